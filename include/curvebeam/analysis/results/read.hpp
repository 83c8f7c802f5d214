#pragma once

#include <cstddef>
#include <curvebeam/analysis/results/places.hpp>
#include <curvebeam/analysis/station.hpp>
#include <curvebeam/element/span/explain.hpp>

// Reads stations from a plane solution.

namespace curvebeam::detail {

template <Scalar T>
List<Reading<T>> read(const Solution<T>& solution, std::size_t member,
                      const List<Place<T>>& places) {
  const Beam<T>& beam = solution.member(member);
  const Centreline<T> line = beam.centreline();
  const Field<T> nodes = solution.nodes_at(member, places);
  const auto pasts = solution.pasts_at(member, places);
  List<Reading<T>> readings;
  readings.reserve(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto& [move, force] = nodes[i];
    const LocalShape<T> local = line.at(places[i]);
    const Point<T> tangent = from_axes(direction(move.turn), local.tangent);
    const Site<T> site{line.inner_fraction(places[i]), local.curvature};
    const SectionForces<T> forces{T(-dot(tangent, force.linear)), T(-force.turn)};
    const T shear = -cross(tangent, force.linear);
    const SectionResult<T> section = beam.bar->section_result(site, forces, shear);
    if (!is_finite(section.strains.strain)) {
      throw NoInverse(explain({Fault::no_inverse, 0, 0, to_double(site.fraction)},
                              member_name(member), *beam.bar));
    }
    Strains<T> total = section.strains;
    if (pasts[i]) total = {pasts[i]->path.back()[0], pasts[i]->path.back()[1]};
    if (beam.loads) {
      const auto [base, rate] = ramp_of(beam.loads->at(site.fraction), solution.stage);
      total.strain += base.strain + solution.load * rate.strain;
      total.curvature_change += base.curvature + solution.load * rate.curvature;
    }
    readings.push_back({{line.fraction(places[i]),
                         line.position(places[i]) + move.linear,
                         {move.linear.x, move.linear.y, move.turn},
                         forces.normal,
                         shear,
                         forces.moment,
                         total.strain,
                         total.curvature_change,
                         section.shear_strain},
                        site,
                        section.strains,
                        pasts[i]});
  }
  return readings;
}

template <Scalar T>
Displacement<T> as_displacement(const Triple<T>& move) {
  return {move.linear.x, move.linear.y, move.turn};
}

}  // namespace curvebeam::detail
