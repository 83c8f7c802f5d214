#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/scene.hpp>
#include <curvebeam/io/drawing/sketch.hpp>
#include <curvebeam/io/fields.hpp>
#include <curvebeam/io/write_file.hpp>
#include <curvebeam/structure/structure.hpp>
#include <filesystem>
#include <vector>

// Pictures of a plane structure and its states.

namespace curvebeam::detail {

[[noreturn]] inline void refuse_stress_colour(std::size_t member) {
  refuse({member_name(member), ": its law has no section, and so no stress to colour by; ",
          "build the law from a section and a modulus, or colour by moment"});
}

template <Scalar T>
double colour_value(const FieldPoint<T>& point, Colour colour, std::size_t member) {
  if (colour == Colour::moment) return to_double(point.station.moment);
  if (colour == Colour::normal) return to_double(point.station.normal);
  if (colour == Colour::plastic_strain)
    return std::max(magnitude(point.plastic_strain[0]), magnitude(point.plastic_strain[1]));
  if (!point.stress) refuse_stress_colour(member);
  return std::max(magnitude((*point.stress)[0]), magnitude((*point.stress)[1]));
}

template <Scalar T>
Point<> drawn_position(const Description<T>& description, std::size_t member,
                       const Station<T>& station, const Point<T>& origin,
                       const DrawOptions& options) {
  const Point<T> move{station.displacement.x, station.displacement.y};
  return plain(station.position - origin) +
         plain(exaggeration(description, {member, station.fraction}, move, options.magnification));
}

template <Scalar T>
CURVEBEAM_DETAIL_COLD List<Strand> strands_of(const Description<T>& description,
                                              const State<T>& state, const Point<T>& origin,
                                              const DrawOptions& options) {
  List<Strand> strands(member_count_of(state));
  // A member that fills the page needs more points than one of a lattice.
  const int parts = strands.size() <= 30 ? 4 : 1;
  for (std::size_t m = 0; m < strands.size(); ++m) {
    strands[m].kind = Access::inside(state)->member(m).bar->kind;
    const bool has_values =
        options.colour != Colour::state &&
        (options.colour != Colour::stress || strands[m].kind == MemberKind::beam);
    for (const FieldPoint<T>& point : fields_along(state, m, parts)) {
      strands[m].points.push_back(drawn_position(description, m, point.station, origin, options));
      if (has_values) strands[m].values.push_back(colour_value(point, options.colour, m));
    }
  }
  return strands;
}

/// Adds where a state has the obstacles that move, its contacts and its overlaps.
template <Scalar T>
CURVEBEAM_DETAIL_COLD void add_contacts_of(const State<T>& state, const Description<T>& description,
                                           const DrawOptions& options, Scene& scene) {
  constexpr int parts = 32;
  const Serials& serials = Access::inside(state)->model->serials;
  const Point<T> origin = description.position(0);
  for (std::size_t o = 0; o < std::min(serials.obstacles.size(), description.obstacles.size());
       ++o) {
    const Displacement<T> whole = state.displacement(obstacle_handle(serials, o));
    const ObstacleMotion<T>& motion = description.obstacles[o].motion;
    const Triple<T> move = Triple<T>{{whole.x, whole.y}, whole.rotation} - motion.amount.held;
    const T growth = Query<T, Plane>::growth(*Access::inside(state), o) - motion.growth.held;
    if (is_zero(move) && growth == 0) continue;
    const Point<> pivot = plain(motion.pivot - origin + motion.amount.held.linear);
    scene.solids[o].has_moved_on = true;
    Solid& moved = scene.solids.push_back(
        {scene.solids[o].points, scene.solids[o].is_wall, false, scene.states.size() - 1});
    if (growth != 0) {
      const ObstacleShape<T>& disc = description.obstacles[o].shape;
      moved.points = rim_of(posed(plain(disc.point - origin), plain(motion.pivot - origin),
                                  plain(motion.amount.held)),
                            to_double(T(disc.radius + motion.growth.held)) +
                                options.magnification * to_double(growth));
    }
    for (Point<>& point : moved.points)
      point = point + options.magnification * (posed(point, pivot, plain(move)) - point);
  }
  for (std::size_t m = 0; m < serials.members.size(); ++m) {
    const Member member = member_handle(serials.members[m], m);
    for (const Contact<T>& contact : state.contacts(member)) {
      std::vector<T> fractions{contact.from};
      for (int i = 1; i <= parts && contact.to > contact.from; ++i)
        fractions.push_back(
            std::min<T>(contact.from + (contact.to - contact.from) * T(i) / T(parts), T(1)));
      std::vector<Point<>>& points = scene.contacts.emplace_back().points;
      for (const Station<T>& station : state.along(member, fractions))
        points.push_back(drawn_position(description, m, station, origin, options));
    }
  }
  for (const Overlap<T>& own : overlaps(state)) {
    scene.symbols.push_back(
        {Sign::overlap, drawn_position(description, own.member.index(),
                                       state.at(own.member, own.fraction), origin, options)});
  }
}

template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD void check_drawing(const Description<T, G>& description,
                                         const std::vector<State<T, G>>& drawn,
                                         const DrawOptions& options) {
  const std::size_t states = drawn.size();
  require_page_size(options.width, options.height);
  if (!is_within(options.magnification, 0, 1e30) || options.magnification == 0) {
    refuse({"the magnification is ", options.magnification, "; give a positive one, up to 1e30"});
  }
  if (!options.labels.empty() && options.labels.size() != states) {
    refuse({"there are ", options.labels.size(), " labels for ", states,
            " states; give one for each, or none"});
  }
  if (is_plane<G> && options.colour == Colour::torque)
    refuse({"a plane member has no torque to colour by; colour by moment"});
  if (description.bars.empty()) refuse({"the structure has no members to draw; add one"});
  for (const State<T, G>& state : drawn) {
    // The state of an earlier stage lacks the members that have been added since.
    const auto& own = Access::inside(state)->model->serials.members;
    const auto& all = description.serials.members;
    const bool may_lack = description.earlier && own.size() <= description.earlier->members;
    if (!(own.size() == all.size() || may_lack) ||
        !std::equal(own.begin(), own.end(), all.begin())) {
      refuse({"a state to draw has other members than the structure; ",
              "draw it with the structure that it was found for"});
    }
  }
}

template <Scalar T>
CURVEBEAM_DETAIL_COLD void draw_states(const std::filesystem::path& file,
                                       const Structure<T>& structure,
                                       const std::vector<State<T>>& states,
                                       const DrawOptions& options) {
  const Description<T>& description = Access::inside(structure);
  check_drawing(description, states, options);
  Scene scene = Sketcher<T>(description).scene();
  for (const State<T>& state : states) {
    scene.states.push_back(strands_of(description, state, description.position(0), options));
    add_contacts_of(state, description, options, scene);
    scene.load_factors.push_back(to_double(state.load_factor()));
  }
  write_file(file, ScenePainter(scene, options).document());
}

}  // namespace curvebeam::detail
