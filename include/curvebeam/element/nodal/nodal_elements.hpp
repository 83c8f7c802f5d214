#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/plane.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <optional>

// Elements whose forces follow directly from the displacements of their ends: springs and loads.

namespace curvebeam::detail {

/// What one such element does, at each of its two ends.
template <Scalar T>
struct NodalResponse {
  std::array<Triple<T>, 2> forces{};  ///< on the ends
  std::array<Triple<T>, 2> rates{};   ///< their change with the load factor
  Matrix6<T> stiffness{};
  T strain_energy = T(0);
  T load_potential = T(0);
  bool is_support = false;  ///< its force is part of a reaction
};

/// A motion that meets resistance at rest: of `end` along `direction`, against `other` or the
/// ground.
template <Scalar T>
struct Tie {
  std::size_t end;
  std::optional<std::size_t> other;
  Triple<T> direction;
  Point<T> lever{};  ///< from that end to the point that is held
};

/// Like ones together. They never change, so that results can share them.
template <Scalar T>
class NodalElements {
 public:
  virtual ~NodalElements() = default;

  [[nodiscard]] virtual NodalResponse<T> respond(std::size_t index,
                                                 const std::array<Triple<T>, 2>& moves,
                                                 const T& load_factor, Stage stage) const = 0;

  List<Link> links;
  List<Tie<T>> ties;
  List<std::size_t> pushed_askew;  ///< the ends on which a force without a potential acts
};

}  // namespace curvebeam::detail
