// Handles, as the rows of an array: a serial and an index. The library checks each that it is
// given.
#pragma once

#include <curvebeam/space.hpp>
#include <type_traits>

#include "laws.hpp"
#include "shapes.hpp"

namespace curvebeam::python {

template <Geometry G>
using StructureIn = std::conditional_t<detail::is_plane<G>, Structure<>, space::Structure<>>;

using Handles = Rows<std::uint64_t>;
using Identity = std::array<std::uint64_t, 2>;

/// A member has the identity of its start.
template <class Handle>
Handle handle_of(std::span<const std::uint64_t> id) {
  if constexpr (std::same_as<Handle, Member>) {
    return {handle_of<End>(id), handle_of<End>(Identity{id[0], id[1] + 1})};
  } else {
    return detail::Access::make<Handle>(detail::EndIdentity{id[0], id[1]});
  }
}

template <class Handle>
Handle handle_at(const Handles& handles, std::size_t index) {
  return handle_of<Handle>(row_of(handles, index, 2));
}

template <class Handle>
Identity identity_of(const Handle& handle) {
  const auto& [serial, index] = detail::Access::inside(handle);
  return {serial, index};
}

template <Geometry G>
Member add_beam(StructureIn<G>& structure, const SharedShape<G>& shape, const LawForm& form,
                const LawNumbers& numbers, std::size_t index, const SchemeChoice& scheme);

}  // namespace curvebeam::python
