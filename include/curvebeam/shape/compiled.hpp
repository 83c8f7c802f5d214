#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/shape/fit/smoothed.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/shape/tightest.hpp>
#include <optional>
#include <vector>

// What curvebeam::compiled holds of this folder. src/element.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_SHAPE
#define CURVEBEAM_DETAIL_SHAPE extern template
#endif

namespace curvebeam::detail {

CURVEBEAM_DETAIL_SHAPE List<Stretch<double>> survey(const AnyShape<double>&);
CURVEBEAM_DETAIL_SHAPE List<std::size_t> split_at(const AnyShape<double>&, List<Stretch<double>>&,
                                                  const List<Break<double>>&);
CURVEBEAM_DETAIL_SHAPE List<Break<double>> find_breaks(const std::vector<double>&,
                                                       const PanelFinder<double>::Function&, Scale,
                                                       const char*);
CURVEBEAM_DETAIL_SHAPE Nurbs<> smooth(const std::vector<Point<>>&, std::optional<double>, Closure);
CURVEBEAM_DETAIL_SHAPE bool is_jagged(const AnyShape<double>&);
CURVEBEAM_DETAIL_SHAPE Place<double> tightest_place(const Centreline<double>&, std::uint32_t);

}  // namespace curvebeam::detail

#endif
