#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/access.hpp>
#include <curvebeam/section/polygon.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <curvebeam/section/round.hpp>
#include <curvebeam/space/geometry.hpp>
#include <optional>
#include <vector>

// What a rod needs of a cross-section. The depth of a plane one lies along y, and its width along
// z.

namespace curvebeam {
namespace detail {

template <Scalar T>
struct Profile {
  T area;
  T inertia_y;
  T inertia_z;
  T torsion_constant;
  std::optional<T> torsion_modulus{};  ///< a torque over its greatest shear stress
  std::array<T, 2> radii{T(0), T(0)};  ///< inner and outer, if it is round
  std::vector<Point<T>> corners{};     ///< (y, z), if it is not
};

template <Scalar T>
Profile<T> round_profile(const T& area, const T& inertia, const T& outer) {
  using std::sqrt;
  const T bore = outer * outer - area / pi<T>();
  const bool is_solid = to_double(T(bore / (outer * outer))) < default_tolerance<T>();
  return {area,
          inertia,
          inertia,
          T(2 * inertia),
          T(2 * inertia / outer),
          {is_solid ? T(0) : T(sqrt(bore)), outer}};
}

template <Scalar T>
Profile<T> profile_of(const Circle<T>& circle) {
  return round_profile(circle.area(), circle.second_moment(T(0)), circle.extent().high);
}

template <Scalar T>
Profile<T> profile_of(const Tube<T>& tube) {
  return round_profile(tube.area(), tube.second_moment(T(0)), tube.extent().high);
}

/// Σ term(n) over n = 1, 1 + stride, …, for terms that fall at least as e⁻ⁿ.
template <Scalar T, class Term>
T falling_sum(int stride, const Term& term) {
  T sum(0);
  for (int n = 1; n < -std::log(epsilon<T>()); n += stride) {
    const T next = term(T(n));
    sum += next;
    if (magnitude(next) < epsilon<T>()) break;
  }
  return sum;
}

/// By Saint-Venant's series.
template <Scalar T>
Profile<T> profile_of(const Rectangle<T>& rectangle) {
  using std::exp;
  const T depth = 2 * rectangle.extent().high;
  const T width = rectangle.area() / depth;
  const T thin = std::min(depth, width);
  const T wide = std::max(depth, width);
  const auto fifth = [](const T& x) -> T { return x * x * x * x * x; };
  // ζ(5), by Plouffe's series.
  static const T zeta = fifth(pi<T>()) / 294 - falling_sum<T>(1, [&](const T& n) -> T {
                          const T power = exp(T(2 * pi<T>() * n));
                          return (72 / (power - 1) + 2 / (power + 1)) / (35 * fifth(n));
                        });
  const auto decay = [&](const T& n) -> T { return exp(T(-n * pi<T>() * wide / (2 * thin))); };
  // Σ tanh(nπa/2b)/n⁵ and Σ 1/(n² cosh(nπa/2b)), over odd n.
  const T tanhs = 31 * zeta / 32 - falling_sum<T>(2, [&](const T& n) -> T {
                    const T square = decay(n) * decay(n);
                    return 2 * square / ((1 + square) * fifth(n));
                  });
  const T sechs = falling_sum<T>(
      2, [&](const T& n) -> T { return 2 * decay(n) / ((1 + decay(n) * decay(n)) * n * n); });
  const T constant =
      wide * thin * thin * thin * (1 - 192 * thin * tanhs / (fifth(pi<T>()) * wide)) / 3;
  const Point<T> a{T(depth / 2), T(width / 2)};
  const Point<T> b{a.x, T(-a.y)};
  return {rectangle.area(),
          T(rectangle.area() * width * width / 12),
          T(rectangle.area() * depth * depth / 12),
          constant,
          T(constant / (thin * (1 - 8 * sechs / (pi<T>() * pi<T>())))),
          {T(0), T(0)},
          {a, b, T(-1) * a, T(-1) * b}};
}

/// Without a torsion constant. Its corners' x is the section's z.
template <Scalar T>
Profile<T> outline_of(const Polygon<T>& polygon) {
  Profile<T> made{polygon.area(), T(0), T(0), T(0)};
  for (const Point<T>& corner : *Access::inside(polygon))
    made.corners.push_back({T(-corner.y), corner.x});
  const auto mean = [&](const auto& integrand) -> T {
    T sum(0);
    T area(0);
    for (std::size_t i = 0; i < made.corners.size(); ++i) {
      const Point<T>& a = made.corners[i];
      const Point<T>& b = made.corners[(i + 1) % made.corners.size()];
      // The middles of a triangle's sides give any quadratic exactly.
      sum += cross(a, b) *
             (integrand(T(0.5) * a) + integrand(T(0.5) * b) + integrand(T(0.5) * (a + b))) / 3;
      area += cross(a, b);
    }
    return sum / area;
  };
  const T centroid = mean([](const Point<T>& p) { return p.y; });
  for (Point<T>& corner : made.corners) corner.y -= centroid;
  made.inertia_y = made.area * mean([](const Point<T>& p) -> T { return p.y * p.y; });
  made.inertia_z = made.area * mean([](const Point<T>& p) -> T { return p.x * p.x; });
  const T product = made.area * mean([](const Point<T>& p) -> T { return p.x * p.y; });
  if (magnitude(product) > default_tolerance<T>() * to_double(T(made.inertia_y + made.inertia_z))) {
    refuse({"the polygon's product of inertia is ", product,
            ", so y and z are not its principal axes; draw it in those and orient the member, or "
            "use Anisotropic"});
  }
  return made;
}

template <class S>
requires requires(const S& section) { profile_of(section); }
auto outline_of(const S& section) -> Profile<typename S::scalar_type> {
  return profile_of(section);
}

}  // namespace detail

namespace space {

/// A section with a torsion constant J that the user knows. A `Polygon` needs one.
template <Section S>
class WithTorsion {
 public:
  using scalar_type = typename S::scalar_type;

  WithTorsion(detail::Passed<S> section, const NumberFor<scalar_type> auto& torsion_constant)
      : section_(detail::taken(section)), constant_(detail::given<scalar_type>(torsion_constant)) {}

  [[nodiscard]] detail::Profile<scalar_type> profile() const {
    detail::validate_section(section_);
    detail::require_positive(constant_, "the torsion constant");
    detail::Profile<scalar_type> made = detail::outline_of(section_);
    made.torsion_constant = constant_;
    made.torsion_modulus.reset();
    return made;
  }

 private:
  S section_;
  scalar_type constant_;
};

template <Section S, class Constant>
WithTorsion(S, Constant) -> WithTorsion<S>;

/// A `Circle`, a `Tube`, a `Rectangle`, or any of those or a `Polygon` `WithTorsion`.
template <class S>
concept TwistingSection = requires(const S& section) {
  section.profile();
}
|| requires(const S& section) { detail::profile_of(section); };

}  // namespace space

namespace detail {

template <space::TwistingSection S>
Profile<typename S::scalar_type> checked_profile(const S& section) {
  if constexpr (requires { section.profile(); }) {
    return section.profile();
  } else {
    validate_section(section);
    return profile_of(section);
  }
}

}  // namespace detail

namespace space {

/// Saint-Venant's J.
template <TwistingSection S>
typename S::scalar_type torsion_constant(const S& section) {
  return detail::checked_profile(section).torsion_constant;
}

}  // namespace space
}  // namespace curvebeam
