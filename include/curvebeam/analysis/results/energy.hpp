#pragma once

#include <cstddef>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/analysis/results/read.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <vector>

namespace curvebeam::detail {

/// Calls `visit(place, reading, length)` at the Gauss points of each step of a member's march.
template <Scalar T, Geometry G, class Visit>
void integrate(const Solution<T, G>& solution, std::size_t member, const Visit& visit) {
  const Centreline<T, G> line = solution.member(member).centreline();
  List<Place<T>> places;
  std::vector<T> lengths;
  const T stretching = solution.member(member).bar->length_ratio;
  for (const Step<T>& part : smooth_parts(solution, member)) {
    for_each_gauss_point(part.from.tau, part.to.tau, [&](const T& tau, const T& weight) {
      places.push_back({part.from.stretch, tau});
      lengths.push_back(weight * stretching * line.at(places.back()).speed);
    });
  }
  const auto readings = read(solution, member, places);
  for (std::size_t i = 0; i < readings.size(); ++i) visit(places[i], readings[i], lengths[i]);
}

template <Scalar T>
T energy_density(const Bar<T>& bar, const Reading<T>& reading) {
  const Station<T>& s = reading.station;
  return bar.energy_density(reading.site, {s.normal, s.moment}, s.shear);
}

/// The elastic energy in a member.
template <Scalar T, Geometry G>
T member_energy(const Solution<T, G>& solution, std::size_t member) {
  const Bar<T, G>& bar = *solution.member(member).bar;
  if (bar.is_inelastic) return solution.model->collocated->energies(solution, member).stored;
  T energy(0);
  integrate(solution, member, [&](const Place<T>&, const Reading<T, G>& reading, const T& length) {
    energy += length * energy_density(bar, reading);
  });
  return energy;
}

template <Scalar T, Geometry G>
T dissipated_energy(const Solution<T, G>& solution, std::size_t member) {
  if (!solution.member(member).bar->is_inelastic) return T(0);
  return solution.model->collocated->energies(solution, member).dissipated;
}

template <Scalar T, Geometry G>
T dissipated_energy(const Solution<T, G>& solution) {
  T energy(0);
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m)
    energy += dissipated_energy(solution, m);
  return energy;
}

/// The energy of a member's foundations, or else that of its potentials.
template <Scalar T>
T field_energy(const Solution<T>& solution, std::size_t member, bool of_ground) {
  const Beam<T>& beam = solution.member(member);
  const Centreline<T> line = beam.centreline();
  T energy(0);
  if (!beam.is_in_field()) return energy;
  integrate(
      solution, member, [&](const Place<T>& place, const Reading<T>& reading, const T& length) {
        const Displacement<T>& move = reading.station.displacement;
        const Spot<T> spot{reading.site.fraction,
                           line.position(place),
                           line.at(place).tangent,
                           reading.site.curvature,
                           {{move.x, move.y}, move.rotation},
                           0,
                           solution.load,
                           solution.stage};
        for (const auto& field : beam.loads->fields) {
          if (field->is_ground != of_ground ||
              (field->is_one_sided && field->depth(spot, {}).value <= 0))
            continue;
          energy +=
              length * field->share(solution.stage, solution.load).value * field->pull(spot).energy;
        }
      });
  return energy;
}

template <Scalar T, Geometry G>
T strain_energy(const Solution<T, G>& solution) {
  T energy(0);
  for (std::size_t m = 0; m < solution.model->serials.members.size(); ++m) {
    energy += member_energy(solution, m);
    if constexpr (is_plane<G>) energy += field_energy(solution, m, true);
  }
  solution.for_each_response(
      [](const Link&) { return true; },
      [&](const Link&, const NodalResponse<T, G>& response) { energy += response.strain_energy; });
  return energy;
}

/// The potential of the loads along a member. That of pressure is p times the area which the member
/// sweeps as seen from its unloaded start: ½∫r × r′ ds.
template <Scalar T>
CURVEBEAM_DETAIL_COLD T member_load_potential(const Solution<T>& solution, std::size_t member) {
  const Beam<T>& beam = solution.member(member);
  const Centreline<T> line = beam.centreline();
  const auto work = [&](const Staged<LoadValues<T>>& loads, const Triple<T>& move) -> T {
    const auto of = [&](const LoadValues<T>& q) { return dot({{q.x, q.y}, q.moment}, move); };
    return of(loads.base(solution.stage)) + solution.load * of(loads.rate(solution.stage));
  };
  T potential = field_energy(solution, member, false);
  integrate(solution, member,
            [&](const Place<T>& place, const Reading<T>& reading, const T& length) {
              const Station<T>& s = reading.station;
              const Triple<T> move{{s.displacement.x, s.displacement.y}, s.displacement.rotation};
              const Point<T> tangent = from_axes(direction(move.turn), line.at(place).tangent);
              const T swept = cross(s.position - line.origin(),
                                    from_axes(tangent, {T(1 + s.strain), s.shear_strain}));
              potential += length * (solution.pressure(member) * swept / 2 -
                                     work(beam.loads->at(reading.site.fraction), move));
            });
  List<Place<T>> starts;
  for (std::uint32_t s = 0; s < beam.loads->at_stretch_start.size(); ++s)
    starts.push_back({s, T(0)});
  const Field<T> nodes = solution.nodes_at(member, starts);
  for (std::size_t s = 0; s < nodes.size(); ++s) {
    potential -= work(beam.loads->at_stretch_start[s], nodes[s].displacement);
  }
  return potential;
}

/// Of the loads along the member m.
template <Scalar T>
CURVEBEAM_DETAIL_COLD T load_potential_fall(const Solution<T>& before, const Solution<T>& after,
                                            std::size_t m) {
  // The ways of its two ends close the area between the two shapes.
  const Centreline<T> line = before.member(m).centreline();
  const auto swept_by = [&](std::size_t stated, const Point<T>& rest) {
    const std::size_t end = before.model->skeleton.end_of(stated);
    return cross(rest + before.move_of(end).linear, rest + after.move_of(end).linear);
  };
  const T closure =
      swept_by(2 * m + 1, line.position(line.end()) - line.origin()) - swept_by(2 * m, {});
  return member_load_potential(before, m) - member_load_potential(after, m) +
         before.pressure(m) * closure / 2;
}

/// The fall in total potential energy between two states under the same loads, less what
/// the material has dissipated on the way.
template <Scalar T, Geometry G>
CURVEBEAM_DETAIL_COLD T energy_released(const Solution<T, G>& before, const Solution<T, G>& after) {
  T fall = strain_energy(before) - strain_energy(after) +
           (dissipated_energy(before) - dissipated_energy(after));
  for (const Solution<T, G>* solution : {&before, &after}) {
    const T sign(solution == &before ? 1 : -1);
    solution->for_each_response([](const Link&) { return true; },
                                [&](const Link&, const NodalResponse<T, G>& response) {
                                  fall += sign * response.load_potential;
                                });
  }
  for (std::size_t m = 0; m < before.model->serials.members.size(); ++m) {
    if (!before.member(m).loads) continue;
    fall += load_potential_fall(before, after, m);
  }
  return fall;
}

}  // namespace curvebeam::detail
