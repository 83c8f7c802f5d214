// What a state cannot vouch for, in words.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/field_edges.hpp>
#include <curvebeam/element/mesh/law_doubt.hpp>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// The ends and the middles of a member's smooth parts.
template <Scalar T>
List<Place<T>> telling_places(const Solution<T>& solution, std::size_t member) {
  List<Place<T>> places;
  for (const Step<T>& part : smooth_parts(solution, member)) {
    if (part.from.tau == 0) places.push_back(part.from);
    places.push_back(within(part, T(0.5)));
    places.push_back(part.to);
  }
  return places;
}

template <Scalar T>
std::string doubt_of_ground(const Solution<T>& solution, std::size_t member,
                            const ForceField<T>& ground) {
  const Beam<T>& beam = solution.member(member);
  const Centreline<T> line = beam.centreline();
  const double length = to_double(line.length());
  const List<Place<T>> places = telling_places(solution, member);
  const Field<T> nodes = solution.nodes_at(member, places);
  double deepest = 0;
  bool is_slight = false;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Point<T> tangent = line.at(places[i]).tangent;
    const double depth =
        to_double(ground.depth({T(0), {}, tangent, T(0), nodes[i].displacement}, {}).value);
    const double touch = touch_of(ground, beam, length, tangent, nodes[i]);
    if (depth <= std::max(deepest, touch + tuning::rounding * epsilon<T>() * length)) continue;
    deepest = depth;
    const double doubtful = doubtful_share(beam.bar->resolution.tolerance);
    is_slight = touch > doubtful * depth ||
                ground.stiffness * depth * length < doubtful * size_of(nodes[i].force.linear);
  }
  if (!is_slight) return {};
  return message({member_name(member), " barely presses its ground, by ", deepest,
                  " at most, so that this motion, the frequencies and whether it may buckle away ",
                  "are in doubt; give it a load or a gap that decides"});
}

/// A march halves its way to a jump in the compliance, and so takes its place as fixed.
template <Scalar T>
std::string doubt_of_derivatives(const Solution<T>& solution, std::size_t member) {
  // A jump is halved down to about the tolerance, and a mere bend to its square root at most.
  const double narrow = std::pow(solution.member(member).bar->resolution.tolerance, 0.7);
  for (const Step<T>& part : smooth_parts(solution, member)) {
    if (magnitude(T(part.to.tau - part.from.tau)) >= narrow) continue;
    return message({"the stiffness of ", member_name(member), " jumps at a place along it, so the ",
                    "derivatives of stiffnesses, frequencies and critical loads are in doubt"});
  }
  return {};
}

template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD void add_doubts(const Solution<T, G>& solution,
                                      std::vector<std::string>& warnings) {
  const auto add = [&](const std::string& doubt) {
    if (!doubt.empty()) warnings.push_back(doubt);
  };
  for (const std::string& doubt : solution.doubts) add(doubt);
  if (solution.blur > doubtful_share(solution.model->tolerance)) {
    add("this load is so near a fork that the sway is in doubt, as the least imperfection decides "
        "it; give the model the imperfection that the part has");
  }
  if (solution.model->collocated) {
    for (const std::string& doubt : solution.model->collocated->doubts(solution)) add(doubt);
  }
  if (solution.model->contacts) add(solution.model->contacts->doubt(solution));
  if (solution.model->doubt_of_frequencies) add(solution.model->doubt_of_frequencies(solution));
  if constexpr (is_plane<G>) {
    for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
      if (solution.member(m).bar->may_be_in_doubt) {
        const List<Place<T>> places = telling_places(solution, m);
        add(doubt_of_law(solution.member(m), member_name(m), places, solution.nodes_at(m, places)));
      }
      if constexpr (is_autodiff<T>) {
        if (solution.member(m).bar->may_kink) add(doubt_of_derivatives(solution, m));
      }
      if (!solution.member(m).is_in_field()) continue;
      for (const auto& field : solution.member(m).loads->fields) {
        if (field->is_one_sided && !field->is_obstacle) add(doubt_of_ground(solution, m, *field));
      }
    }
  }
}

}  // namespace curvebeam::detail
