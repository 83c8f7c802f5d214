// An end moment straightens a thick split ring, and twice that moment closes it the other way.

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/curvebeam.hpp>
#include <string>
#include <tuple>

#include "comparison.hpp"

namespace cb = curvebeam;

namespace {

/// With R = EI = 1. It is straight at a load factor of 1.
template <cb::Law Law, cb::Scheme Scheme = cb::Adaptive>
cb::Structure<> split_ring(const Law& law, const Scheme& scheme = {}) {
  cb::Structure ring;
  const auto arc = ring.add(cb::Arc{{0, 1}, 1, cb::radians(-90), cb::radians(360)}, law, scheme);
  ring.clamp(arc.start);
  ring.load(arc.end, {.moment = -1.010207303});
  return ring;
}

cb::Displacement<> moved(const cb::Structure<>& ring, double load_factor, double fraction) {
  return cb::solve(ring, load_factor).at(ring.member(0), fraction).displacement;
}

}  // namespace

int main() {
  const cb::Rectangle section{1, 0.4, cb::Inertia::truncated};
  const cb::Consistent law{section, 187.5};
  const auto ring = split_ring(law);

  Comparison table;
  Comparison::heading("Travel of the midpoint along the diameter", "paper");
  for (const auto& [n, straight, closed] :
       {std::tuple{4, 2.221453, 4.383040}, {16, 2.012914, 3.971593}, {256, 2.000050, 3.946221}}) {
    const auto coarse = split_ring(law, cb::FiniteDifference{n});
    table.row(std::to_string(n) + " segments, straight", -moved(coarse, 1, 0.5).y, straight, 2e-5);
    table.row(std::to_string(n) + " segments, closed", -moved(coarse, 2, 0.5).y, closed, 2e-5);
  }
  table.row("default scheme, straight", -moved(ring, 1, 0.5).y, 2, 1e-6);
  table.row("default scheme, closed", -moved(ring, 2, 0.5).y, 3.9461223, 1e-6);

  const auto slender = split_ring(cb::Simplified{section, 187.5});
  const std::array gaps{0.0660, 0.1780, 0.2279, 0.1726, 0.1256};
  Comparison::heading("Error of the simplified law at the free end", "paper");
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const double factor = 0.4 * static_cast<double>(i + 1);
    const auto a = moved(ring, factor, 1), b = moved(slender, factor, 1);
    table.row(std::to_string(40 * (i + 1)) + "% of the straightening moment",
              std::hypot(a.x - b.x, a.y - b.y), gaps[i], 1e-4);
  }

  cb::draw("unfolding_ring.svg", ring,
           {cb::solve(ring, 0.5), cb::solve(ring, 1), cb::solve(ring, 1.5), cb::solve(ring, 2)});
  return table.exit_code();
}
