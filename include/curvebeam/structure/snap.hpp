#pragma once

#include <curvebeam/core/scalar.hpp>

namespace curvebeam {

/// A jump from one stable state to another under the same load.
template <Scalar T = double>
struct Snap {
  T load_factor;
  T energy_released;  ///< what damping takes: the fall in strain energy and the loads' potential
};

}  // namespace curvebeam
