#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/law.hpp>
#include <curvebeam/contact/record.hpp>

// A contact, linearised. Let each party's section there move by δp and turn by φ. Let the contact
// move by ξ along t on the first, and by η along each principal direction e of the second, whose
// `speed` and `turning` are σ and ω. With the height h, the curvature k of the first towards n, and
// w = e · (δp₁ − δp₂ − h φ₂ × n):
//
//   the normal changes by       φ₂ × n + Σ ω η e
//   the points stay on it       w + ξ t · e = (σ + h ω) η
//   the slope changes by        (φ₁ − φ₂) · (t × n) + k ξ + Σ ω η t · e
//   the gap changes by          n · (δp₁ − δp₂)

namespace curvebeam::detail::contact {

/// A linear form in the motions of the two sections, or a wrench on each.
template <Scalar T, Geometry G = Plane>
struct SectionForm {
  using Turn = TurnIn<T, G>;

  std::array<Screw<T, G>, 2> parts{};

  friend SectionForm operator+(const SectionForm& a, const SectionForm& b) {
    return {{a.parts[0] + b.parts[0], a.parts[1] + b.parts[1]}};
  }
  friend SectionForm operator*(const T& factor, const SectionForm& a) {
    return {{factor * a.parts[0], factor * a.parts[1]}};
  }

  /// A vector on the first and its opposite on the second, with a moment on each.
  static SectionForm of(const PointIn<T, G>& vector, const Turn& first = Turn(),
                        const Turn& second = Turn()) {
    return {{Screw<T, G>{vector, first}, Screw<T, G>{T(-1) * vector, second}}};
  }
};

/// A contact between its two sections.
template <Scalar T, Geometry G = Plane>
class SectionContact {
  using Form = SectionForm<T, G>;
  using Turn = TurnIn<T, G>;
  static constexpr std::size_t ways = G::axes - 1;

 public:
  std::array<Form, row_count<G>> motions;   ///< g, a and u
  std::array<Form, row_count<G>> wrenches;  ///< of N, M and F
  /// The forces that it bears change by the sum of each of these wrenches times its form.
  std::array<std::array<Form, 2>, 2 * ways + 1> geometric;

  /// Friction acts at an `arm` from the first party's centreline.
  SectionContact(const ContactPoint<T, G>& point, const T& arm) {
    const PointIn<T, G>& n = point.normal;
    const T height = point.height();
    const auto principals = point.principals();
    const auto rub = [&](const PointIn<T, G>& way) {
      return Form::of(way, Turn(-arm * cross(n, way)), Turn((arm - height) * cross(n, way)));
    };
    motions[0] = Form::of(n);
    motions[2] = rub(point.rubbing_way());
    if constexpr (!is_plane<G>) motions[3] = rub(cross(n, point.rubbing_way()));
    wrenches = motions;

    const Turn tipping = cross(point.tangent(), n);
    Form slope = Form::of({}, tipping, Turn(T(-1) * tipping));
    std::array<Form, ways> other;  // w, and then η
    for (std::size_t k = 0; k < ways; ++k)
      other[k] = Form::of(principals[k].way, Turn(), Turn(-height * cross(n, principals[k].way)));
    const Form slide = other[0];
    Form own;
    if (point.grip == Grip::sliding) {
      own = keep_tangent(point, slope, other);
    } else {
      for (std::size_t k = 0; k < ways; ++k) {
        other[k] = T(1 / principals[k].raised(height)) * other[k];
        slope = slope + T(principals[k].turning * point.cosine(principals[k])) * other[k];
      }
    }
    if (point.grip == Grip::skid) bear_moment(point, slope);
    if constexpr (is_plane<G>) {
      if (point.is_railed || point.bearing.rail != 0) {
        // It goes with the centre of curvature, so that a pulley turns under it.
        const T& turning = principals[0].turning;
        motions[1] = wrenches[1] =
            turning > 0 ? Form::of(point.tangent(), T(0), T(-point.speed() / turning)) : slide;
      }
    }
    if (point.grip == Grip::seat) return;
    const PointIn<T, G> force = point.force();
    geometric[0] = {Form::of({}, cross(point.tangent(), force)), own};
    for (std::size_t k = 0; k < ways; ++k) {
      const auto& [way, speed, turning] = principals[k];
      const Turn axis = cross(n, way);
      geometric[1 + k] = {Form::of(swing(axis, force)),
                          Form::of({}, Turn(), axis) + turning * other[k]};
      geometric[1 + ways + k] = {Form::of({}, Turn(), Turn(-speed * cross(way, force))), other[k]};
    }
  }

 private:
  /// The ξ that keeps the slope as it is. Turns each w into its η, also where σ + h ω is zero.
  static Form keep_tangent(const ContactPoint<T, G>& point, Form tilt,
                           std::array<Form, ways>& other) {
    const auto principals = point.principals();
    const T height = point.height();
    T bend(0);
    for (std::size_t k = 0; k + 1 < ways; ++k) {
      const T cosine = point.cosine(principals[k]);
      const T rate = principals[k].turning * cosine / principals[k].raised(height);
      tilt = tilt + rate * other[k];
      bend += rate * cosine;
    }
    const Principal<T, G>& last = principals.back();
    const T speed = last.raised(height);
    const T cosine = point.cosine(last);
    const T convex = speed * bend + last.turning * cosine * cosine;
    const T exact = speed * point.curvature() + convex;
    const T rate = std::max<T>(exact, convex * T(steering::least_focus));
    const Form own =
        T(-1 / rate) * (speed * tilt + T(cosine * (last.turning + (rate - exact))) * other.back());
    other.back() = T(1 / rate) * (T(point.curvature() + bend) * other.back() + T(-cosine) * tilt);
    for (std::size_t k = 0; k + 1 < ways; ++k) {
      other[k] =
          T(1 / principals[k].raised(height)) * (other[k] + point.cosine(principals[k]) * own);
    }
    return own;
  }

  /// The moment of a skid moves its force along, which turns the friction with the surface.
  void bear_moment(const ContactPoint<T, G>& point, const Form& slope) {
    const Bearing<T, G>& bearing = point.bearing;
    motions[1] = wrenches[1] = slope;
    if (bearing.normal > 0 && bearing.friction != 0) {
      const T along = bearing.friction * dot(point.rubbing_way(), point.tangent());
      wrenches[1] =
          slope + Form::of(T(-point.surface_bend() * along / bearing.normal) * point.normal);
    }
    motions[0] = motions[0] + point.shift * motions[1];
    wrenches[0] = wrenches[0] + point.shift * wrenches[1];
  }
};

/// A skid that bears nothing yet is taken to bear `first_force`.
template <Scalar T, Geometry G>
Law<T, G> law_of(const ContactPoint<T, G>& point, const T& coefficient, double compliance,
                 double first_force) {
  const Bearing<T, G>& bearing = point.bearing;
  Law<T, G> law{.pad_count = 1,
                .compliance = static_cast<T>(compliance),
                .rolling = static_cast<T>(compliance),
                .coefficient = coefficient,
                .held_friction = bearing.held_friction,
                .has_rail = point.is_railed};
  if (point.is_railed) return law;
  const bool has_pads = point.pads[0] < point.pads[1];
  const double half_width = has_pads ? (point.pads[1] - point.pads[0]) / 2 : point.cell;
  const T force = bearing.normal > 0 ? bearing.normal : static_cast<T>(first_force);
  law.pad_count = has_pads ? 2 : 1;
  law.pads = point.pads;
  law.rolling = (point.grip == Grip::skid ? point.bend() : T(0)) / force +
                static_cast<T>(compliance / (half_width * half_width));
  if constexpr (!is_plane<G>) {
    const T bound = coefficient * force;
    law.held_across = dot(bearing.rubbing.held, cross(point.normal, point.rubbing_way()));
    if (bound > 0)
      law.turning_friction = bound / std::max<T>(bearing.rubbing.pace, law.compliance * bound);
  }
  return law;
}

}  // namespace curvebeam::detail::contact
