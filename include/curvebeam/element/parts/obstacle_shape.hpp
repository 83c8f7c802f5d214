#pragma once

#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <memory>
#include <string>

namespace curvebeam::detail {

inline std::string obstacle_name(std::size_t index) { return message({"obstacle ", index}); }

/// An obstacle, as it was stated. In space a disc is a sphere, and an outline the axis of a
/// channel.
template <Scalar T, Geometry G = Plane>
struct ObstacleShape {
  enum class Kind { wall, disc, outline, cylinder };

  Kind kind;
  PointIn<T, G> point{};   ///< on a wall or a cylinder's axis, or a disc's centre
  PointIn<T, G> normal{};  ///< of a wall, or that axis
  T radius = T(0);
  std::shared_ptr<const Bar<T, G>> outline{};
};

/// How an obstacle is moved: it turns about the pivot, and is then shifted.
template <Scalar T, Geometry G = Plane>
struct ObstacleMotion {
  Staged<Screw<T, G>> amount{};
  PointIn<T, G> pivot{};
  Staged<T> growth{T(0), T(0), T(0)};  ///< of the radius
};

}  // namespace curvebeam::detail
