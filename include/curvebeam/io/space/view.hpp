#pragma once

namespace curvebeam::space {

/// Where a structure is seen from, in radians. The projection is parallel, with z up.
struct View {
  double azimuth = -1.0;   ///< from the x axis towards the y axis
  double elevation = 0.4;  ///< above the plane z = 0
};

}  // namespace curvebeam::space
