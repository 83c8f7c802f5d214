#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/analysis/queries.hpp>
#include <curvebeam/analysis/results/doubts.hpp>
#include <curvebeam/analysis/results/end_results.hpp>
#include <curvebeam/analysis/results/energy.hpp>
#include <curvebeam/analysis/results/modes.hpp>
#include <curvebeam/analysis/results/overlaps.hpp>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/analysis/results/stress.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <string>
#include <utility>
#include <vector>

// The answers to the queries of a `State`.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
std::size_t index_of(const Member& member, const Solution<T, G>& solution) {
  return index_of(member, solution.model->serials);
}

template <Scalar T, Geometry G>
List<Reading<T, G>> readings_at(const Solution<T, G>& solution, const Member& member,
                                const std::vector<T>& fractions) {
  const std::size_t index = index_of(member, solution);
  const Centreline<T, G> line = solution.member(index).centreline();
  List<Place<T>> places;
  for (const T& fraction : fractions) {
    require_fraction(fraction, "the position along the member");
    places.push_back(line.place_at(fraction));
  }
  return read(solution, index, places);
}

template <Scalar T, Geometry G>
std::vector<StationIn<T, G>> stations_in(List<Reading<T, G>> readings) {
  std::vector<StationIn<T, G>> stations;
  for (Reading<T, G>& reading : readings) stations.push_back(std::move(reading.station));
  return stations;
}

template <Scalar T, Geometry G>
T Query<T, G>::load_factor(Solved solution) {
  return solution.stage == Stage::growing_loads ? solution.load : T(0);
}

template <Scalar T, Geometry G>
DisplacementIn<T, G> Query<T, G>::displacement(Solved solution, const End& end) {
  return as_displacement(solution.own_move_of(solution.model->end_of(end)));
}

template <Scalar T, Geometry G>
ForceIn<T, G> Query<T, G>::reaction(Solved solution, const End& end) {
  const Reaction<T, G> reaction = reaction_at(solution, solution.model->end_of(end));
  return as_force(reaction.of_supports + reaction.of_elements);
}

template <Scalar T, Geometry G>
auto Query<T, G>::along(Solved solution, const Member& member, const std::vector<T>& fractions)
    -> Stations {
  Stations stations = stations_in(readings_at(solution, member, fractions));
  for (std::size_t i = 0; i < stations.size(); ++i) stations[i].fraction = fractions[i];
  return stations;
}

template <Scalar T, Geometry G>
auto Query<T, G>::along(Solved solution, const Member& member) -> Stations {
  const std::size_t index = index_of(member, solution);
  return stations_in(read(solution, index, drawing_places(solution, index)));
}

template <Scalar T, Geometry G>
PeakStressIn<T, G> Query<T, G>::peak_stress(Solved solution, const Member& member) {
  return peak_stress_in(solution, index_of(member, solution));
}

template <Scalar T, Geometry G>
T Query<T, G>::strain_energy(Solved solution, const Member& member) {
  return member_energy(solution, index_of(member, solution));
}

template <Scalar T, Geometry G>
T Query<T, G>::strain_energy(Solved solution) {
  return detail::strain_energy(solution);
}

template <Scalar T, Geometry G>
T Query<T, G>::dissipated_energy(Solved solution, const Member& member) {
  return detail::dissipated_energy(solution, index_of(member, solution));
}

template <Scalar T, Geometry G>
T Query<T, G>::dissipated_energy(Solved solution) {
  return detail::dissipated_energy(solution);
}

template <Scalar T, Geometry G>
T Query<T, G>::stiffness(Solved solution, const End& end, std::size_t dof) {
  return stiffness_at(solution, solution.model->end_of(end), dof);
}

template <Scalar T, Geometry G>
auto Query<T, G>::compliance(Solved solution, const End& end) -> Compliance {
  return compliance_at(solution, solution.model->end_of(end));
}

template <Scalar T, Geometry G>
Stability Query<T, G>::stability(Solved solution) {
  if (solution.unstable > 0 || solution.growing > 0) return Stability::unstable;
  return solution.model->conservative || solution.growing ? Stability::stable : Stability::unknown;
}

template <Scalar T, Geometry G>
int Query<T, G>::unstable_modes(Solved solution) {
  if (solution.growing) return std::max(solution.unstable, *solution.growing);
  if (!solution.model->conservative) {
    throw Error(std::string("under ") + without_potential<G> +
                " no static count proves stability; ask stability() instead");
  }
  return solution.unstable;
}

template <Scalar T, Geometry G>
const std::vector<T>& Query<T, G>::branch_points(Solved solution) {
  return solution.branch_points;
}

template <Scalar T, Geometry G>
const std::vector<Snap<T>>& Query<T, G>::snaps(Solved solution) {
  return solution.snaps;
}

template <Scalar T, Geometry G>
std::size_t Query<T, G>::iterations(Solved solution) {
  return solution.iterations;
}

template <Scalar T, Geometry G>
std::size_t Query<T, G>::spans(Solved solution, const Member& member) {
  const Model<T, G>& model = *solution.model;
  const std::size_t index = index_of(member, solution);
  const auto [first, last] = model.skeleton.member_pieces[index];
  if (model.is_track(first)) return model.contacts->spans(solution, index);
  if (model.is_collocated(first)) return smooth_parts(solution, index).size();
  if (first >= model.beams.size()) return last + 1 - first;
  return solution.mesh->first_span[last + 1] - solution.mesh->first_span[first];
}

template <Scalar T, Geometry G>
std::vector<std::string> Query<T, G>::warnings(Solved solution) {
  std::vector<std::string> all = warnings_of(solution.model->skeleton);
  add_doubts(solution, all);
  return all;
}

template <Scalar T, Geometry G>
ForceIn<T, G> Query<T, G>::reaction(Solved solution, const Obstacle& obstacle) {
  const std::size_t index = index_of(obstacle, solution.model->serials);
  return as_force(solution.model->contacts->reaction(solution, index));
}

template <Scalar T, Geometry G>
DisplacementIn<T, G> Query<T, G>::displacement(Solved solution, const Obstacle& obstacle) {
  const std::size_t index = index_of(obstacle, solution.model->serials);
  return as_displacement(solution.model->contacts->travel(solution, index));
}

template <Scalar T, Geometry G>
T Query<T, G>::growth(Solved solution, std::size_t obstacle) {
  const Staged<T>& growth = solution.model->stated.obstacles[obstacle].motion.growth;
  return growth.base(solution.stage) + solution.load * growth.rate(solution.stage);
}

template <Scalar T, Geometry G>
Stroke<T> Query<T, G>::stroke(Solved solution, const Obstacle& obstacle) {
  const std::size_t index = index_of(obstacle, solution.model->serials);
  return solution.model->contacts->stroke(solution, index);
}

template <Scalar T, Geometry G>
std::vector<Contact<T, G>> Query<T, G>::contacts(Solved solution, const Member& member) {
  const std::size_t index = index_of(member, solution);
  const auto& contacts = solution.model->contacts;
  return contacts ? contacts->on_member(solution, index) : std::vector<Contact<T, G>>{};
}

template <Scalar T>
T OwnQuery<T, Plane>::stress(Solved solution, const Member& member, const T& fraction, const T& z) {
  return stress_at(solution, index_of(member, solution),
                   readings_at(solution, member, {fraction})[0], z);
}

template <Scalar T>
T OwnQuery<T, Plane>::plastic_strain(Solved solution, const Member& member, const T& fraction,
                                     const T& z) {
  const Reading<T> reading = readings_at(solution, member, {fraction})[0];
  static_cast<void>(stress_at(solution, index_of(member, solution), reading, z));  // Checks z.
  return reading.past ? reading.past->fibre({T(0), z}).plastic_strain : T(0);
}

template <Scalar T>
std::vector<Overlap<T>> OwnQuery<T, Plane>::overlaps(Solved solution) {
  return OverlapSearch<T>(solution).run();
}

}  // namespace curvebeam::detail
