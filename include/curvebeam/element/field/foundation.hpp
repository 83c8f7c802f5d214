#pragma once

#include <curvebeam/core/scalar.hpp>
#include <curvebeam/element/field/side.hpp>

namespace curvebeam {

/// An elastic bed: force per displacement and unloaded length, along the member's unloaded axes.
template <Scalar T = double>
struct Foundation {
  T normal = T(0);
  T tangential = T(0);
  Side side = Side::both;  ///< ground on one side only pushes
};

}  // namespace curvebeam
