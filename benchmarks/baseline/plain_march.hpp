#pragma once

#include <array>
#include <cmath>
#include <numbers>

// The march of Horák, La Malfa Ribolla and Jirásek (2022), line by line as printed, neither tuned
// nor slowed. It shares no code with the library, so it also serves as an independent check.

namespace baseline {

struct Arc {
  double centre_x;
  double centre_y;
  double radius;
  double from_angle;
  double sweep;  ///< Counter-clockwise if positive.

  double length() const { return radius * std::abs(sweep); }
  double polar_angle(double s) const { return from_angle + curvature(s) * s; }
  double x(double s) const { return centre_x + radius * std::cos(polar_angle(s)); }
  double y(double s) const { return centre_y + radius * std::sin(polar_angle(s)); }
  double angle(double s) const {
    return polar_angle(s) + std::copysign(std::numbers::pi / 2, sweep);
  }
  double curvature(double /*s*/) const { return std::copysign(1 / radius, sweep); }
};

/// The consistent law, or without coupling the simplified one. Both are linear, so the same
/// functions turn derivatives of the forces into derivatives of the strains.
struct SectionLaw {
  double axial_stiffness;    ///< EA
  double bending_stiffness;  ///< E·Iκ, or EI without coupling
  bool coupled;

  double strain(double normal, double moment, double curvature) const {
    return (coupled ? normal + curvature * moment : normal) / axial_stiffness;
  }
  double curvature_change(double normal, double moment, double curvature) const {
    const double bending = moment / bending_stiffness;
    return coupled ? bending + curvature * strain(normal, moment, curvature) : bending;
  }
};

/// What the start node puts on the member, in global axes.
struct StartForce {
  double x = 0;
  double y = 0;
  double moment = 0;
};

struct MarchedEnd {
  double u;
  double v;
  double rotation;
  std::array<std::array<double, 3>, 3> jacobian;  ///< Rows (u, v, θ), columns (Fx, Fy, Ma).
};

/// The displacement of the arc's end when its start is held, after `segments` equal steps.
inline MarchedEnd plain_march(const Arc& arc, const SectionLaw& law, int segments,
                              const StartForce& force) {
  using Gradient = std::array<double, 3>;  // d_q is the derivative of q by (Fx, Fy, Ma)
  constexpr Gradient d_force_x{1, 0, 0}, d_force_y{0, 1, 0}, d_start_moment{0, 0, 1};

  const double h = arc.length() / segments;
  const double start_x = arc.x(0), start_y = arc.y(0);
  const double start_cos = std::cos(arc.angle(0)), start_sin = std::sin(arc.angle(0));

  double u = 0, v = 0, rotation = 0, moment = -force.moment;
  double curvature_change =
      law.curvature_change(-force.x * start_cos - force.y * start_sin, moment, arc.curvature(0));
  Gradient d_u{}, d_v{}, d_rotation{}, d_moment{}, d_curvature_change{};
  for (int k = 0; k < 3; ++k) {
    const double d_normal = -d_force_x[k] * start_cos - d_force_y[k] * start_sin;
    d_moment[k] = -d_start_moment[k];
    d_curvature_change[k] = law.curvature_change(d_normal, d_moment[k], arc.curvature(0));
  }

  for (int i = 0; i < segments; ++i) {
    const double mid = (i + 0.5) * h, end = (i + 1) * h;
    const double mid_angle = arc.angle(mid);
    const double mid_curvature = arc.curvature(mid), end_curvature = arc.curvature(end);

    rotation += curvature_change * h / 2;
    const double cos = std::cos(mid_angle + rotation), sin = std::sin(mid_angle + rotation);
    const double normal = -force.x * cos - force.y * sin;
    const double strain = law.strain(normal, moment, mid_curvature);  // M of the segment's start
    u += ((1 + strain) * cos - std::cos(mid_angle)) * h;
    v += ((1 + strain) * sin - std::sin(mid_angle)) * h;
    const double arm_x = arc.x(end) + u - start_x, arm_y = arc.y(end) + v - start_y;
    moment = -force.moment + force.y * arm_x - force.x * arm_y;
    curvature_change = law.curvature_change(normal, moment, end_curvature);  // N of the midpoint
    rotation += curvature_change * h / 2;

    for (int k = 0; k < 3; ++k) {
      d_rotation[k] += d_curvature_change[k] * h / 2;
      const double d_cos = -sin * d_rotation[k], d_sin = cos * d_rotation[k];
      const double d_normal =
          -d_force_x[k] * cos - d_force_y[k] * sin - force.x * d_cos - force.y * d_sin;
      const double d_strain = law.strain(d_normal, d_moment[k], mid_curvature);
      d_u[k] += (d_strain * cos + (1 + strain) * d_cos) * h;
      d_v[k] += (d_strain * sin + (1 + strain) * d_sin) * h;
      d_moment[k] = -d_start_moment[k] + d_force_y[k] * arm_x - d_force_x[k] * arm_y +
                    force.y * d_u[k] - force.x * d_v[k];
      d_curvature_change[k] = law.curvature_change(d_normal, d_moment[k], end_curvature);
      d_rotation[k] += d_curvature_change[k] * h / 2;
    }
  }
  return {u, v, rotation, {d_u, d_v, d_rotation}};
}

}  // namespace baseline
