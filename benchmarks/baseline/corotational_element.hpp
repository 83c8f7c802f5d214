#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <span>

namespace baseline {

struct Point {
  double x;
  double y;
};

struct Stiffness {
  double axial;    ///< EA
  double bending;  ///< EI
};

/// The textbook corotational beam: a linear Euler-Bernoulli element in axes that follow its chord.
/// Its unknowns are (u, v, θ) at the start, then at the end.
class CorotationalElement {
 public:
  struct Response {
    std::array<double, 6> forces;
    std::array<std::array<double, 6>, 6> tangent;  ///< Only the lower triangle is set.
  };

  CorotationalElement(const Point& from, const Point& to, const Stiffness& stiffness)
      : chord_{to.x - from.x, to.y - from.y},
        length_(std::sqrt(chord_.x * chord_.x + chord_.y * chord_.y)),
        axial_(stiffness.axial / length_),
        bending_(stiffness.bending / length_) {}

  Response evaluate(std::span<const double, 6> displacements) const {
    const double du = displacements[3] - displacements[0], dv = displacements[4] - displacements[1];
    const double x = chord_.x + du, y = chord_.y + dv;
    const double length = std::sqrt(x * x + y * y), per_length = 1 / length;
    const double c = x * per_length, s = y * per_length;

    // l − l0 = (l² − l0²)/(l + l0) does not cancel when the element hardly stretches.
    const double elongation = (du * (x + chord_.x) + dv * (y + chord_.y)) / (length + length_);
    const double turn = chord_rotation(x, y, (displacements[2] + displacements[5]) / 2);
    const double start_rotation = displacements[2] - turn, end_rotation = displacements[5] - turn;

    const double normal = axial_ * elongation;
    const double start_moment = bending_ * (4 * start_rotation + 2 * end_rotation);
    const double end_moment = bending_ * (2 * start_rotation + 4 * end_rotation);
    const double shear = (start_moment + end_moment) * per_length;
    const double force_x = normal * c + shear * s, force_y = normal * s - shear * c;

    // K = BᵀDB + (N/l) zzᵀ + ((M1 + M2)/l²)(rzᵀ + zrᵀ), with r along the chord and z across it,
    // multiplied out: it has only seven distinct entries.
    const double across = (12 * bending_ * per_length + normal) * per_length;
    const double mixed = shear * per_length;
    const double xx = axial_ * c * c + across * s * s - 2 * mixed * c * s;
    const double yy = axial_ * s * s + across * c * c + 2 * mixed * c * s;
    const double xy = (axial_ - across) * c * s + mixed * (c * c - s * s);
    const double xr = -6 * bending_ * per_length * s, yr = 6 * bending_ * per_length * c;
    return {{-force_x, -force_y, start_moment, force_x, force_y, end_moment},
            {{{xx},
              {xy, yy},
              {xr, yr, 4 * bending_},
              {-xx, -xy, -xr, xx},
              {-xy, -yy, -yr, xy, yy},
              {xr, yr, 2 * bending_, -xr, -yr, 4 * bending_}}}};
  }

 private:
  /// The chord's rotation, in the same revolution as the nodes', so that it may pass ±π.
  double chord_rotation(double x, double y, double node_rotation) const {
    constexpr double revolution = 2 * std::numbers::pi;
    const double angle = std::atan2(chord_.x * y - chord_.y * x, chord_.x * x + chord_.y * y);
    return angle + revolution * std::rint((node_rotation - angle) * (1 / revolution));
  }

  Point chord_;
  double length_;
  double axial_;    // EA/l0
  double bending_;  // EI/l0
};

}  // namespace baseline
