#pragma once

#include <cmath>
#include <curvebeam/structure.hpp>
#include <vector>

namespace bench {

/// About `members` curved ribs in a square grid, between plates that close by `strain`. Adds the
/// ends on the lower plate to `feet`.
template <curvebeam::Law L>
curvebeam::Structure<> lattice_of(const L& law, int members, double strain,
                                  const curvebeam::Adaptive& scheme = {},
                                  std::vector<curvebeam::End>* feet = nullptr) {
  namespace cb = curvebeam;
  const auto cells = static_cast<int>(std::lround(std::sqrt(members / 2.0)));
  cb::Structure structure;
  for (int i = 0; i <= cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      const cb::Point<> node{i, j};
      const double side = (i + j) % 2 == 0 ? 0.1 : -0.1;
      const auto rib = [&](const cb::Point<>& middle, const cb::Point<>& end) {
        return structure.add(cb::arc_through(node, node + middle, node + end), law, scheme);
      };
      if (i < cells && j > 0) rib({0.5, side}, {1, 0});
      const auto upright = rib({-side, 0.5}, {0, 1});
      if (j == 0) structure.clamp(upright.start);
      if (j == 0 && feet) feet->push_back(upright.start);
      if (j < cells - 1) continue;
      structure.clamp(upright.end);
      structure.move(upright.end, cb::Dof::y, -strain * cells);
    }
  }
  structure.join_coincident();
  return structure;
}

/// The same with an elastic law.
inline curvebeam::Structure<> lattice(int members, double strain,
                                      const curvebeam::Adaptive& scheme = {},
                                      std::vector<curvebeam::End>* feet = nullptr) {
  const curvebeam::Simplified law{curvebeam::Rectangle{1, 0.06}, 1700};
  return lattice_of(law, members, strain, scheme, feet);
}

}  // namespace bench
