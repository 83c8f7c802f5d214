#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <memory>

// The beam equations in fields: those of `equations.hpp`, with q = −∂W/∂(x, y, rotation) added.

namespace curvebeam::detail {

template <Scalar T>
using FieldState = Carried<T, 6, by_y + 1>;

/// What a march in fields reads at a node of a step.
template <Scalar T>
struct FieldSection {
  static constexpr bool coupled = true;

  std::shared_ptr<const AnySection<T>> law;
  T shear_compliance;
  Spot<T> spot;

  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
    return law->respond(forces);
  }
};

template <Scalar T>
struct ActingField {
  const ForceField<T>* field;
  Sloped<T> share;
  bool is_pressed;  ///< stays as it is throughout a step, so that the equations are smooth
  double touch;
};

/// The largest pull that a step has met.
struct FieldPeaks {
  double force = 0;
  std::array<double, 3> stiffness{};  ///< as for `equivalent_force`
};

template <Scalar T>
struct FieldStart : Start<T> {
  Triple<T> move;  ///< of the span's start
  Point<T> spin;   ///< how far its rotation has moved the axis
  List<ActingField<T>> fields;
  Stage stage = Stage::growing_loads;
  mutable FieldPeaks peaks{};

  [[nodiscard]] Point<T> global(const T& x, const T& y) const {
    return from_axes<T>({this->axis.x, this->axis.y}, {x, y});
  }

  /// The section that is drawn at `rest`, in the span's axes, and that a march has carried z to.
  [[nodiscard]] Spot<T> moved(Spot<T> spot, const Vec<T>& rest, const std::array<T, 6>& z) const {
    spot.move = move + Triple<T>{from_axes<T>(spin, {rest.x, rest.y}) + global(z[at_u], z[at_v]),
                                 z[at_theta]};
    spot.load_factor = this->load_factor;
    spot.stage = stage;
    return spot;
  }

  /// The change of that move in one column.
  [[nodiscard]] Triple<T> move_change(const Vec<T>& rest, const FieldState<T>& z,
                                      std::size_t column) const {
    const std::array<T, 6>& d = z.column[column];
    Triple<T> change{global(d[at_u], d[at_v]), d[at_theta]};
    if (column >= by_x) change[column - by_x] += T(1);
    if (column != by_rotation) return change;
    const Point<T> lever = global(rest.x + z.value[at_u], rest.y + z.value[at_v]);
    return change + Triple<T>{left_of(lever), T(1)};
  }

  /// Adds a load in global axes to the resultant and the moment that a march carries.
  void add_load(const Triple<T>& load, std::array<T, 6>& entries) const {
    const Point<T> local = into_axes<T>({this->axis.x, this->axis.y}, load.linear);
    entries[at_load_x] += local.x;
    entries[at_load_y] += local.y;
    entries[at_load_moment] -= load.turn;
  }

  void note(const Pull<T>& pull, double share) const {
    const auto& k = pull.stiffness;
    const std::array<double, 3> own{size_of(k[0].linear) + size_of(k[1].linear),
                                    size_of(k[2].linear), magnitude(k[2].turn)};
    peaks.force = std::max(peaks.force, share * size_of(pull.force.linear));
    for (std::size_t i = 0; i < 3; ++i)
      peaks.stiffness[i] = std::max(peaks.stiffness[i], share * own[i]);
  }
};

template <Scalar T>
FieldState<T> rates(const Vec<T>& rest, const Vec<T>& unloaded, const FieldSection<T>& section,
                    const Ramp<T>* ramp, const FieldStart<T>& start, const FieldState<T>& z) {
  FieldState<T> rate = rates(rest, unloaded, section, ramp, static_cast<const Start<T>&>(start), z);
  Spot<T> spot = start.moved(section.spot, rest, z.value);
  for (const auto& [field, share, is_pressed, touch] : start.fields) {
    if (!is_pressed) continue;
    spot.touch = touch;
    const Pull<T> pull = field->pull(spot);
    start.note(pull, magnitude(share.value));
    const Triple<T> force = share.value * pull.force;
    start.add_load(force, rate.value);
    for (std::size_t c = 0; c < z.column.size(); ++c) {
      start.add_load(T(-share.value) * pull.resist(start.move_change(rest, z, c)), rate.column[c]);
    }
    start.add_load({T(-1) * left_of(force.linear), T(0)}, rate.column[by_rotation]);
    start.add_load(share.slope * pull.force + share.value * pull.rate, rate.column[by_load_factor]);
  }
  return rate;
}

}  // namespace curvebeam::detail
