#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/group.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// What the coordinates of a structure's state mean: they are the nodes of each group in turn.
struct Layout {
  List<std::shared_ptr<const void>> meshes;  ///< of each group
  List<std::size_t> firsts{0};               ///< where each group starts, then the end
  List<std::uint32_t> slots;                 ///< where each end's node starts
  List<std::uint32_t> inner_slots;           ///< and each inner end's

  template <class Entries>
  [[nodiscard]] auto part(Entries& x, std::size_t group) const {
    return std::span(x).subspan(firsts[group], firsts[group + 1] - firsts[group]);
  }

  template <Scalar T, std::size_t Dofs>
  [[nodiscard]] EndValues<T, Dofs> moves(const std::vector<T>& coordinates) const {
    return at_ends<T, Dofs>(coordinates, 0);
  }

  /// The forces from behind.
  template <Scalar T, std::size_t Dofs>
  [[nodiscard]] EndValues<T, Dofs> forces(const std::vector<T>& coordinates) const {
    return at_ends<T, Dofs>(coordinates, Dofs);
  }

  template <Scalar T>
  static const Layout& of(const Configuration<T>& state) {
    return *static_cast<const Layout*>(state.context.get());
  }

 private:
  template <Scalar T, std::size_t Dofs>
  [[nodiscard]] EndValues<T, Dofs> at_ends(const std::vector<T>& coordinates,
                                           std::size_t first) const {
    EndValues<T, Dofs> all(slots.size());
    for (std::size_t end = 0; end < slots.size(); ++end)
      std::copy_n(&coordinates[slots[end] + first], Dofs, all[end].begin());
    return all;
  }
};

}  // namespace curvebeam::detail
