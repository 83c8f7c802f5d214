#pragma once

#include <curvebeam/core/scalar.hpp>

namespace curvebeam {

/// A force and a counter-clockwise moment, in global axes.
template <Scalar T = double>
struct Force {
  T x = T(0);
  T y = T(0);
  T moment = T(0);
};

/// A displacement and a counter-clockwise rotation in radians, in global axes.
template <Scalar T = double>
struct Displacement {
  T x = T(0);
  T y = T(0);
  T rotation = T(0);
};

/// One of the three ways in which a point of a member can move.
enum class Dof { x, y, rotation };

}  // namespace curvebeam
