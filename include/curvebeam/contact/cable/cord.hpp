#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/point.hpp>

namespace curvebeam::detail::contact {

/// What a cable's link has beside its stiffness: a drag, and springs that are in the tangent alone.
/// Each is a sum of squares of forms in the entries of its two nodes.
struct Cord {
  using Form = std::array<double, 2 * Plane::dofs>;

  std::size_t stencil;
  std::size_t first;  ///< of its two nodes, among the stencil's
  std::size_t node;   ///< and in the mesh
  Point<> chord;
  std::array<double, 2>
      flows;  ///< the share of the link that a unit of flow at each node stands for
  std::array<double, 2> drags;  ///< on the velocity at each node, and on the difference of the two
  double tension;               ///< and some of the load on it
  bool is_slack;
  bool is_borne;  ///< it lies slack on something

  /// Calls `visit(form, weight)`. The drag is on the material, so that a node moves along it for
  /// free. Most is on bending and stretching, so that a slack cable falls in a smooth curve.
  template <class Visit>
  void for_each_drag(const Visit& visit) const {
    for (std::size_t axis = 0; axis < Plane::axes; ++axis) {
      visit(velocity(axis, {1, 0}), drags[0]);
      visit(velocity(axis, {0, 1}), drags[0]);
      visit(velocity(axis, {-1, 1}), drags[1]);
    }
  }

  /// Likewise. It is as stiff as if it had a further share of its own tension. One that is slack
  /// has a trace of that in any case, or else `slack_tension`. With that, all that lie slack shrink
  /// alike, and none is overrun.
  template <class Visit>
  void for_each_spring(double firming, double slack_tension, const Visit& visit) const {
    const double length = size_of(chord);
    const double trace = tension > 0 ? steering::slack_firming * tension : slack_tension;
    const double across = (firming * tension + (is_slack ? trace : 0)) / length;
    for (std::size_t axis = 0; axis < Plane::axes && across > 0; ++axis) {
      Form form{};
      form[axis] = -1;
      form[Plane::dofs + axis] = 1;
      visit(form, across);
    }
    if (across > 0) visit({0, 0, -flows[0] * length, 0, 0, flows[1] * length}, across);
    if (is_borne)
      visit({-chord.x, -chord.y, 0, chord.x, chord.y, 0},
            slack_tension / (length * length * length));
  }

 private:
  [[nodiscard]] Form velocity(std::size_t axis, const std::array<double, 2>& shares) const {
    Form form{};
    for (const std::size_t side : {0U, 1U}) {
      form[Plane::dofs * side + axis] = shares[side];
      form[Plane::dofs * side + Plane::axes] = -shares[side] * flows[side] * entry(chord, axis);
    }
    return form;
  }
};

}  // namespace curvebeam::detail::contact
