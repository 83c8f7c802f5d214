#pragma once

#include <cstddef>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/span/span.hpp>
#include <optional>

// Springs and loads on ends, as plain data.

namespace curvebeam::detail {

/// Resists `direction` · (the displacement of `end` less that of `other`, or of the ground).
template <Scalar T, Geometry G = Plane>
struct Spring {
  std::size_t end;
  std::optional<std::size_t> other;
  Screw<T, G> direction;
  T stiffness;
  Screw<T, G> seat{};  ///< that difference, where it is unstressed
};

template <Scalar T, Geometry G = Plane>
struct EndLoad {
  std::size_t end;
  Staged<Screw<T, G>> load;
  bool follows;  ///< turns with its end
};

/// A motion that meets resistance at rest: of `end` along `direction`, against `other` or the
/// ground.
template <Scalar T, Geometry G = Plane>
struct Tie {
  std::size_t end;
  std::optional<std::size_t> other;
  Screw<T, G> direction;
  PointIn<T, G> lever{};  ///< from that end to the point that is held
};

}  // namespace curvebeam::detail
