#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/beam_loads.hpp>
#include <memory>

namespace curvebeam::detail {

/// A bar with the loads along it, or the piece of one between two joints.
template <Scalar T, Geometry G>
struct Beam {
  std::shared_ptr<const Bar<T, G>> bar;
  std::shared_ptr<const BeamLoads<T, G>> loads;  ///< null if there are none
  std::shared_ptr<const List<Stretch<T, G>>>
      cut{};  ///< the whole bar's stretches, if it is in pieces
  std::uint32_t member = 0;
  std::uint32_t first_stretch = 0;
  std::uint32_t stretches_after = 0;
  bool has_bays = false;  ///< it is collocated, and may touch something

  [[nodiscard]] const List<Stretch<T, G>>& stretches() const {
    return cut ? *cut : loads ? loads->stretches : bar->stretches;
  }
  [[nodiscard]] std::uint32_t last_stretch() const {
    return static_cast<std::uint32_t>(stretches().size() - 1 - stretches_after);
  }
  /// Of its start (0) or its end (1).
  [[nodiscard]] Place<T> place_of(std::size_t side) const {
    return side == 0 ? Place<T>{first_stretch, T(0)} : Place<T>{last_stretch(), T(1)};
  }
  [[nodiscard]] bool is_in_field() const { return loads && !loads->fields.empty(); }
  [[nodiscard]] Centreline<T, G> centreline() const { return {*bar, stretches()}; }
  [[nodiscard]] bool is_reentrant() const {
    return bar->reentrant && (!loads || loads->varying.empty());
  }
  [[nodiscard]] bool is_adaptive() const { return bar->is_adaptive(); }
};

}  // namespace curvebeam::detail
