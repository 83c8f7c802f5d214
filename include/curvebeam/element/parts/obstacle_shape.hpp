#pragma once

#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <memory>
#include <string>

namespace curvebeam::detail {

inline std::string obstacle_name(std::size_t index) { return message({"obstacle ", index}); }

/// A wall, a disc or an outline, as it was stated.
template <Scalar T>
struct ObstacleShape {
  enum class Kind { wall, disc, outline };

  Kind kind;
  Point<T> point{};   ///< on a wall, or a disc's centre
  Point<T> normal{};  ///< of a wall
  T radius = T(0);
  std::shared_ptr<const Bar<T>> outline{};
};

/// How an obstacle is moved: it turns about the pivot, and is then shifted.
template <Scalar T>
struct ObstacleMotion {
  Staged<Triple<T>> amount{};
  Point<T> pivot{};
  Staged<T> growth{T(0), T(0), T(0)};  ///< of a disc's radius
};

}  // namespace curvebeam::detail
