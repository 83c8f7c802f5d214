#pragma once

#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/io/drawing/options.hpp>
#include <curvebeam/io/file_error.hpp>
#include <curvebeam/structure/structure.hpp>
#include <filesystem>
#include <type_traits>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T>
void draw_states(const std::filesystem::path& file, const Structure<T>& structure,
                 const std::vector<State<T>>& states, const DrawOptions& options);

}  // namespace detail

/// Writes an SVG of a structure, with its supports, joints and loads, and any deformed states.
template <Scalar T>
void draw(const std::filesystem::path& file, const Structure<T>& structure,
          const std::type_identity_t<std::vector<State<T>>>& states = {},
          const DrawOptions& options = {}) {
  detail::draw_states(file, structure, states, options);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/drawing/state_picture.hpp>
#endif
