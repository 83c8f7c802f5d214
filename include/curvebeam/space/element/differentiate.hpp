#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/space/element/equations.hpp>

namespace curvebeam::detail {

template <class S>
Point3<Dual<S>> dual_vector(const Point3<S>& value, const Point3<S>& slope) {
  return {Computed{}, make_dual(value.x, slope.x), make_dual(value.y, slope.y),
          make_dual(value.z, slope.z)};
}

/// `start` as duals whose variable is that of one column of the Jacobian.
template <class S>
RodStart<Dual<S>> seeded(const RodStart<S>& start, std::size_t column) {
  const Point3<S> spin = from_axes(start.axes, seed_of<S>(column, by_spin));
  return {{dual_vector(start.force.linear, seed_of<S>(column, by_rod_force)),
           dual_vector(start.force.turn, seed_of<S>(column, by_rod_moment))},
          mapped(start.axes,
                 [&](const Point3<S>& axis) { return dual_vector(axis, cross(spin, axis)); }),
          make_dual(start.load_factor, constant<S>(column == by_rod_load_factor ? 1 : 0))};
}

/// As in the plane, for a `step` that returns what it carries and the error of that. A spin φ is
/// the change φq/2 of the quaternion q.
template <JacobianMethod Jacobian, class From, class S, std::size_t Entries, std::size_t Columns,
          class Step>
std::array<RodCarried<S, Entries, Columns>, 2> differentiate(
    const From& start, const RodCarried<S, Entries, Columns>& z, const Step& step) {
  if constexpr (!Jacobian::automatic) {
    return step(start, z);
  } else {
    std::array<RodCarried<S, Entries, Columns>, 2> results;
    for (std::size_t c = 0; c < Columns; ++c) {
      std::array<S, Entries + 1> slope;
      std::copy_n(z.column[c].begin(), Entries, slope.begin());
      const Quaternion<S> change =
          Quaternion<S>{constant<S>(0), constant<S>(0.5) * vector_at(slope, at_turn)} *
          quaternion_in<S>(z.value);
      set_vector(slope, at_turn, change.v);
      slope.back() = change.w;
      RodCarried<Dual<S>, Entries, 0> dual;
      for (std::size_t e = 0; e <= Entries; ++e) dual.value[e] = make_dual(z.value[e], slope[e]);
      const auto stepped = step(seeded(start, c), dual);
      for (std::size_t i = 0; i < results.size(); ++i) {
        for (std::size_t e = 0; e <= Entries; ++e) {
          results[i].value[e] = taylor_part<S>(stepped[i].value[e], 0);
          slope[e] = taylor_part<S>(stepped[i].value[e], 1);
        }
        std::copy_n(slope.begin(), Entries, results[i].column[c].begin());
        const Quaternion<S> half = Quaternion<S>{slope.back(), vector_at(slope, at_turn)} *
                                   quaternion_in<S>(results[0].value).inverse();
        set_vector(results[i].column[c], at_turn, half.v + half.v);
      }
    }
    return results;
  }
}

}  // namespace curvebeam::detail
