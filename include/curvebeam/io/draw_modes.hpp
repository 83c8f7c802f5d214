#pragma once

#include <concepts>
#include <curvebeam/analysis/vibrations.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/io/draw.hpp>
#include <filesystem>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T>
void draw_modes(const std::filesystem::path& file, const Structure<T>& structure,
                const std::vector<Vibration<T>>& modes, const DrawOptions& options);

}  // namespace detail

/// Writes an SVG of the shapes of some modes, each laid over the state that it is about.
template <Scalar T, std::same_as<T> U>
void draw(const std::filesystem::path& file, const Structure<T>& structure,
          const std::vector<Vibration<U>>& modes, const DrawOptions& options = {}) {
  detail::draw_modes(file, structure, modes, options);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/io/drawing/mode_picture.hpp>
#endif
