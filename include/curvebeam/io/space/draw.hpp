#pragma once

#include <concepts>
#include <curvebeam/io/draw_modes.hpp>
#include <curvebeam/io/space/export.hpp>
#include <curvebeam/io/space/view.hpp>
#include <curvebeam/space/linkage.hpp>
#include <filesystem>
#include <type_traits>
#include <vector>

namespace curvebeam {

namespace detail {

template <Scalar T>
void draw_states(const std::filesystem::path& file, const space::Structure<T>& structure,
                 const std::vector<space::State<T>>& states, const DrawOptions& options,
                 const space::View& view);
template <Scalar T>
void draw_modes(const std::filesystem::path& file, const space::Structure<T>& structure,
                const std::vector<space::Vibration<T>>& modes, const DrawOptions& options,
                const space::View& view);

}  // namespace detail

/// Writes an SVG of a structure in space, with its supports, joints and loads, and any deformed
/// states.
template <Scalar T>
void draw(const std::filesystem::path& file, const space::Structure<T>& structure,
          const std::type_identity_t<std::vector<space::State<T>>>& states = {},
          const DrawOptions& options = {}, const space::View& view = {}) {
  detail::draw_states(file, structure, states, options, view);
}

/// The same for the shapes of some modes, each laid over the state that it is about.
template <Scalar T, std::same_as<T> U>
void draw(const std::filesystem::path& file, const space::Structure<T>& structure,
          const std::vector<space::Vibration<U>>& modes, const DrawOptions& options = {},
          const space::View& view = {}) {
  detail::draw_modes(file, structure, modes, options, view);
}

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/io/space/pictures.hpp>
#endif
