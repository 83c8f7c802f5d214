#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/element/equations.hpp>
#include <curvebeam/element/lanes.hpp>
#include <curvebeam/element/policies.hpp>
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

/// Runs `step(start, z)`, which returns an array of what it carries. By hand, it carries all the
/// columns at once. Automatically, it carries none, and runs on duals once for each.
template <JacobianMethod Jacobian, class S, std::size_t Entries, std::size_t Columns, class Step>
auto differentiate(const Start<S>& start, const Carried<S, Entries, Columns>& z, const Step& step) {
  if constexpr (!Jacobian::automatic) {
    return step(start, z);
  } else {
    using Plain = Carried<Dual<S>, Entries, 0>;
    constexpr std::size_t count = std::tuple_size_v<decltype(step(seeded(start, 0), Plain{}))>;
    std::array<Carried<S, Entries, Columns>, count> results;
    for (std::size_t c = 0; c < Columns; ++c) {
      Plain dual;
      unrolled<Entries>([&](auto e) { dual.value[e] = make_dual(z.value[e], z.column[c][e]); });
      const auto stepped = step(seeded(start, c), dual);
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

}  // namespace curvebeam::detail
