#pragma once

#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <string>

namespace curvebeam::detail {

/// Why the law of a beam, which is called `name`, misses the tolerance at the nodes of some places.
/// Empty if it does not.
template <Scalar T>
CURVEBEAM_DETAIL_COLD std::string doubt_of_law(const Beam<T>& beam, const std::string& name,
                                               const List<Place<T>>& places,
                                               const Field<T>& nodes) {
  const Centreline<T> line = beam.centreline();
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto& [move, force] = nodes[i];
    const LocalShape<T> local = line.at(places[i]);
    const Point<T> tangent = from_axes(direction(move.turn), local.tangent);
    const std::string why = beam.bar->doubt({line.inner_fraction(places[i]), local.curvature},
                                            {T(-dot(tangent, force.linear)), T(-force.turn)});
    if (!why.empty()) return message({"the section law of ", name, " misses the tolerance: ", why});
  }
  return {};
}

}  // namespace curvebeam::detail
