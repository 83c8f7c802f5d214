#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis/results/energy.hpp>
#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/space/station.hpp>

// Reads stations and energies from a solution in space.

namespace curvebeam::detail {

template <Scalar T>
space::Displacement<T> as_displacement(const Sextet<T>& move) {
  return {move.linear.x, move.linear.y, move.linear.z, move.turn};
}

template <Scalar T>
space::Force<T> as_force(const Sextet<T>& force) {
  return {force.linear.x, force.linear.y, force.linear.z, force.turn};
}

template <Scalar T>
List<Reading<T, Space>> read(const Solution<T, Space>& solution, std::size_t member,
                             const List<Place<T>>& places) {
  const Beam<T, Space>& beam = solution.member(member);
  const Centreline<T, Space> line = beam.centreline();
  const Field<T, Space> nodes = solution.nodes_at(member, places);
  const auto pasts = solution.pasts_at(member, places);
  List<Reading<T, Space>> readings;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Sextet<T>& move = nodes[i].displacement;
    const Frame<T> unloaded = beam.bar->axes_at(line, places[i]);
    const Frame<T> axes = unloaded + quaternion_of(move.turn).swung(unloaded);
    const Sextet<T> global = T(-1) * nodes[i].force;
    const Sextet<T> forces = into_axes(axes, global);
    const T fraction = line.inner_fraction(places[i]);
    const Matrix6<T> compliance = beam.bar->compliance(fraction);
    Sextet<T> elastic;
    for (std::size_t row = 0; row < Space::dofs; ++row)
      elastic[row] = dot(screw_of<Space>(compliance[row]), forces);
    Sextet<T> total = elastic;
    if (pasts[i]) {
      const auto& [strain, twist, about_y, about_z] = pasts[i]->path.back();
      total.linear.x = strain;
      total.turn = {twist, about_y, about_z};
    }
    if (beam.loads) {
      const auto [base, rate] = ramp_of(beam.loads->at(fraction), solution.stage);
      total = total + eigenstrain_in(base) + solution.load * eigenstrain_in(rate);
    }
    readings.push_back({{line.fraction(places[i]),
                         line.position(places[i]) + move.linear,
                         as_displacement(move),
                         {axes.x, axes.y, axes.z},
                         global.linear,
                         global.turn,
                         forces[0],
                         forces[1],
                         forces[2],
                         forces[3],
                         forces[4],
                         forces[5],
                         total.linear,
                         total.turn},
                        fraction,
                        forces,
                        elastic,
                        pasts[i]});
  }
  return readings;
}

template <Scalar T>
T energy_density(const Bar<T, Space>& /*bar*/, const Reading<T, Space>& reading) {
  return dot(reading.forces, reading.elastic) / 2;
}

/// Of the forces and potentials along a member. Moments there have none.
template <Scalar T>
T member_load_potential(const Solution<T, Space>& solution, std::size_t member) {
  const Beam<T, Space>& beam = solution.member(member);
  const auto work = [&](const Staged<LoadValues<T, Space>>& loads, const Point3<T>& shift) -> T {
    return dot(loads.base(solution.stage).force + solution.load * loads.rate(solution.stage).force,
               shift);
  };
  T potential(0);
  integrate(
      solution, member,
      [&](const Place<T>& /*place*/, const Reading<T, Space>& reading, const T& length) {
        const space::Station<T>& s = reading.station;
        const Point3<T> shift{s.displacement.x, s.displacement.y, s.displacement.z};
        potential -= length * work(beam.loads->at(reading.fraction), shift);
        for (const auto& field : beam.loads->fields)
          potential +=
              length * field->share(solution.stage, solution.load).value *
              field
                  ->pull(
                      {reading.fraction, s.position - shift, shift, {s.axes.x, s.axes.y, s.axes.z}})
                  .energy;
      });
  List<Place<T>> starts;
  for (std::uint32_t s = 0; s < beam.loads->at_stretch_start.size(); ++s)
    starts.push_back({s, T(0)});
  const Field<T, Space> nodes = solution.nodes_at(member, starts);
  for (std::size_t s = 0; s < nodes.size(); ++s)
    potential -= work(beam.loads->at_stretch_start[s], nodes[s].displacement.linear);
  return potential;
}

template <Scalar T>
T load_potential_fall(const Solution<T, Space>& before, const Solution<T, Space>& after,
                      std::size_t member) {
  return member_load_potential(before, member) - member_load_potential(after, member);
}

}  // namespace curvebeam::detail
