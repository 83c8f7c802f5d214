#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <tuple>

namespace curvebeam::detail {

/// `start` as duals whose variable is that of one column of the Jacobian.
template <class S>
Start<Dual<S>> seeded(const Start<S>& start, std::size_t column) {
  const auto unit = [&](std::size_t wanted) { return constant<S>(column == wanted ? 1 : 0); };
  return {{make_dual(start.force.x, unit(by_force_x)), make_dual(start.force.y, unit(by_force_y))},
          make_dual(start.moment, unit(by_moment)),
          {make_dual<1, S>(start.axis.x, -start.axis.y * unit(by_rotation)),
           make_dual<1, S>(start.axis.y, start.axis.x * unit(by_rotation))},
          make_dual(start.load_factor, unit(by_load_factor))};
}

/// The values of z as duals whose derivatives are one of its columns.
template <class S, std::size_t Entries, std::size_t Columns>
Carried<Dual<S>, Entries, 0> dual_column(const Carried<S, Entries, Columns>& z,
                                         std::size_t column) {
  Carried<Dual<S>, Entries, 0> dual;
  unrolled<Entries>([&](auto e) { dual.value[e] = make_dual(z.value[e], z.column[column][e]); });
  return dual;
}

/// Runs `step(start, z)`, which returns an array of what it carries. By hand, it carries all the
/// columns at once. Automatically, it carries none, and runs on duals once for each.
template <JacobianMethod Jacobian, class S, std::size_t Entries, std::size_t Columns, class Step>
auto differentiate(const Start<S>& start, const Carried<S, Entries, Columns>& z, const Step& step) {
  if constexpr (!Jacobian::automatic) {
    return step(start, z);
  } else {
    constexpr std::size_t count =
        std::tuple_size_v<decltype(step(seeded(start, 0), dual_column(z, 0)))>;
    std::array<Carried<S, Entries, Columns>, count> results;
    for (std::size_t c = 0; c < Columns; ++c) {
      const auto stepped = step(seeded(start, c), dual_column(z, c));
      for (std::size_t i = 0; i < count; ++i) {
        unrolled<Entries>([&](auto e) {
          results[i].value[e] = taylor_part<S>(stepped[i].value[e], 0);
          results[i].column[c][e] = taylor_part<S>(stepped[i].value[e], 1);
        });
      }
    }
    return results;
  }
}

/// The same for a `step` that changes z in place.
template <JacobianMethod Jacobian, class S, std::size_t Entries, std::size_t Columns, class Step>
void carry(const Start<S>& start, Carried<S, Entries, Columns>& z, const Step& step) {
  if constexpr (!Jacobian::automatic) {
    step(start, z);
  } else {
    // Unrolled, the passes overlap, and the compiler finds that their values are the same.
    unrolled<Columns>([&](auto c) {
      auto dual = dual_column(z, c);
      step(seeded(start, c), dual);
      unrolled<Entries>([&](auto e) {
        z.column[c][e] = taylor_part<S>(dual.value[e], 1);
        if (c + 1 == Columns) z.value[e] = taylor_part<S>(dual.value[e], 0);
      });
    });
  }
}

}  // namespace curvebeam::detail
