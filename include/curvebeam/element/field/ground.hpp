#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/element/field/field_set.hpp>
#include <curvebeam/element/field/foundation.hpp>
#include <curvebeam/element/mesh/remesh.hpp>
#include <memory>
#include <numbers>
#include <optional>

namespace curvebeam::detail {

/// Gives a field the stiffness of ground with a modulus, and the spans that keep that tame.
template <Scalar T>
void make_as_stiff_as_ground(ForceField<T>& field, const T& modulus, const Bar<T>& bar) {
  constexpr double omega_of_span = 1.5;  // leaves room for uneven spans, and for the loads
  // At any slope, this bounds the sum that a march takes of the stiffness's rows.
  field.stiffness = std::numbers::sqrt2 * to_double(modulus);
  if (bar.kind != MemberKind::beam) return;
  const Centreline<T> line(bar, bar.stretches);
  double steepest = 0;
  for (std::uint32_t s = 0; s < 2 * bar.stretches.size(); ++s) {
    const Softness softness = bar.softness(line.inner_fraction({s / 2, T(s % 2)}));
    steepest = std::max(steepest,
                        equivalent_force({field.stiffness, 0, 0}, softness) * softness.to_moment);
  }
  const double omega =
      to_double(line.length()) * std::sqrt(steepest * (bar.varies ? varying_demand : 1));
  if (!(omega < omega_of_span * limits::spans)) {
    refuse({"the foundation is too stiff for its thinnest section, and would need more than the ",
            "limit of ", limits::spans, " spans"});
  }
  field.fewest_spans = 1 + static_cast<std::size_t>(omega / omega_of_span);
}

template <Scalar T>
class Ground final : public ForceField<T> {
 public:
  Ground(const Foundation<T>& bed, const Bar<T>& bar) : bed_(bed) {
    for (const T& value : {bed.normal, bed.tangential}) {
      if (!is_finite(value) || value < 0 || (bed.normal == 0 && bed.tangential == 0))
        refuse({"the foundation's stiffness is ", value, "; give a positive, finite number"});
    }
    if (bed.side != Side::both && bed.tangential != 0) {
      refuse({"ground that only pushes has no tangential stiffness, which would be friction; ",
              "give that to a second foundation, on both sides"});
    }
    this->is_ground = true;
    this->is_one_sided = bed.side != Side::both;
    make_as_stiff_as_ground(*this, T(bed.normal + bed.tangential), bar);
  }

  [[nodiscard]] Pull<T> pull(const Spot<T>& spot) const override {
    const auto resist = [&](const Point<T>& move) {
      const Point<T> local = into_axes(spot.tangent, move);
      return Triple<T>{
          from_axes<T>(spot.tangent, {bed_.tangential * local.x, bed_.normal * local.y}), T(0)};
    };
    const Point<T> sinking =
        spot.move.linear - static_cast<T>(sign() * spot.touch) * left_of(spot.tangent);
    const Triple<T> resistance = resist(sinking);
    return {T(dot(resistance.linear, sinking) / 2),
            T(-1) * resistance,
            {resist({1, 0}), resist({0, 1}), {}}};
  }

  [[nodiscard]] Sloped<T> depth(const Spot<T>& spot, const Triple<T>& rate) const override {
    const auto side = static_cast<T>(sign());
    return {T(side * cross(spot.tangent, spot.move.linear) - static_cast<T>(spot.touch)),
            T(side * (cross(spot.tangent, rate.linear) -
                      spot.curvature * dot(spot.tangent, spot.move.linear)))};
  }

  void add_ties(const Beam<T>& piece, std::size_t end, List<Tie<T>>& ties) const override {
    const Centreline<T> line = piece.centreline();
    for (std::uint32_t s = piece.first_stretch; s <= piece.last_stretch(); ++s) {
      // Uneven, so that no whole turn of an arc makes two of them alike.
      for (const double tau : {0.0, 0.382, 1.0}) {
        const Place<T> place{s, static_cast<T>(tau)};
        const Point<T> tangent = line.at(place).tangent;
        const Point<T> lever = line.advance(piece.place_of(0), place).chord;
        if (bed_.normal > 0) ties.push_back({end, std::nullopt, {left_of(tangent), T(0)}, lever});
        if (bed_.tangential > 0) ties.push_back({end, std::nullopt, {tangent, T(0)}, lever});
      }
    }
  }

 private:
  [[nodiscard]] int sign() const { return bed_.side == Side::left ? 1 : -1; }

  Foundation<T> bed_;
};

}  // namespace curvebeam::detail
