#pragma once

#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/structure/structure.hpp>
#include <memory>

namespace curvebeam {
namespace detail {

template <Scalar T, Geometry G>
void begin_stage(Editor<T, G>& next, const std::shared_ptr<const Solution<T, G>>& state);

}  // namespace detail

/// A structure that starts as a state, with its loads and moves held as they are, and a load factor
/// that starts again from zero. Whatever is added to it takes the structure as it now stands. The
/// handles of the state's structure still serve, and displacements still count from the drawing.
template <Scalar T>
Structure<T> next_stage(const State<T>& state) {
  Structure<T> next;
  detail::begin_stage(detail::Access::inside_to_change(next), detail::Access::inside(state));
  return next;
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/structure/stage/begin_stage.hpp>
#endif
