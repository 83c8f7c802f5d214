#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/element/beam/evaluation.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/span/grid.hpp>
#include <memory>
#include <span>

// What curvebeam::compiled holds of this folder. src/element.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_ELEMENT
#define CURVEBEAM_DETAIL_ELEMENT extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_ELEMENT void grid_beam(Mesh<double>&, const Beam<double>&, std::size_t);
CURVEBEAM_DETAIL_ELEMENT Field<double> sample(std::span<const Beam<double>>, const Mesh<double>&,
                                              const Field<double>&, const double&, Stage,
                                              std::size_t, const List<Place<double>>&);
CURVEBEAM_DETAIL_ELEMENT std::shared_ptr<const PreparedMesh<double>> prepare_at_rest(
    const Beam<double>&);
CURVEBEAM_DETAIL_ELEMENT ElementResult<double> evaluate_beam(
    const Beam<double>&, const std::shared_ptr<const PreparedMesh<double>>&,
    const std::array<double, 6>&, const ElementState<double>&);

}  // namespace curvebeam::detail

#endif
