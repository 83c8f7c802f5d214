#pragma once

#include <curvebeam/element/span/typed_bar.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/modifiers.hpp>
#include <curvebeam/section/st_venant_kirchhoff.hpp>
#include <memory>

// What curvebeam::compiled holds of this folder. src/marches.cpp makes these lines definitions.

#ifdef CURVEBEAM_COMPILED
#ifndef CURVEBEAM_DETAIL_SPAN
#define CURVEBEAM_DETAIL_SPAN extern template
#endif

namespace curvebeam::detail {

#define CURVEBEAM_DETAIL_MARCHES(...)                                                  \
  CURVEBEAM_DETAIL_SPAN std::unique_ptr<SpanSet<double>>                               \
  make_span_set<double, __VA_ARGS__, true, HandJacobian>(const SpanRequest<double>&);  \
  CURVEBEAM_DETAIL_SPAN std::unique_ptr<SpanSet<double>>                               \
  make_span_set<double, __VA_ARGS__, false, HandJacobian>(const SpanRequest<double>&); \
  CURVEBEAM_DETAIL_SPAN std::unique_ptr<SpanSet<double>>                               \
  make_loaded_span_set<double, __VA_ARGS__, HandJacobian>(const SpanRequest<double>&)

// Simplified and Consistent, without and with shear, and StVenantKirchhoff, of any section.
CURVEBEAM_DETAIL_MARCHES(LinearSection<double, false>);
CURVEBEAM_DETAIL_MARCHES(LinearSection<double, true>);
CURVEBEAM_DETAIL_MARCHES(ShearSection<LinearSection<double, false>, double>);
CURVEBEAM_DETAIL_MARCHES(ShearSection<LinearSection<double, true>, double>);
CURVEBEAM_DETAIL_MARCHES(KirchhoffSection<double>);

#undef CURVEBEAM_DETAIL_MARCHES

}  // namespace curvebeam::detail

#endif
