#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/nodal/on_ends.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/bar.hpp>

// Elements whose forces follow directly from the displacements of their ends: springs and loads.

namespace curvebeam::detail {

/// What one such element does, at each of its two ends.
template <Scalar T, Geometry G = Plane>
struct NodalResponse {
  std::array<Screw<T, G>, 2> forces{};  ///< on the ends
  std::array<Screw<T, G>, 2> rates{};   ///< their change with the load factor
  Block<T, G::dofs> stiffness{};
  T strain_energy = T(0);
  T load_potential = T(0);
  bool is_support = false;  ///< its force is part of a reaction
};

/// Like ones together. They never change, so that results can share them.
template <Scalar T, Geometry G = Plane>
class NodalElements {
 public:
  virtual ~NodalElements() = default;

  [[nodiscard]] virtual NodalResponse<T, G> respond(std::size_t index,
                                                    const std::array<Screw<T, G>, 2>& moves,
                                                    const T& load_factor, Stage stage) const = 0;

  List<Link> links;
  List<Tie<T, G>> ties;
  List<std::size_t> pushed_askew;  ///< the ends on which a force without a potential acts
  List<std::size_t> turned_askew;  ///< or a moment, which has one only about a fixed axis
  bool fades = false;              ///< they do nothing past a load factor of 1
};

}  // namespace curvebeam::detail
