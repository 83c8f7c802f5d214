#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam {

/// centre + (radius_x cos ψ, radius_y sin ψ), for ψ from `from_angle` to `from_angle + sweep`. As
/// in CAD files, ψ is the parametric angle, which is the polar one only on the axes.
template <Scalar T = double>
class Ellipse : public detail::OnePiece<T, PieceKind::smooth> {
 public:
  Ellipse(const Point<T>& centre, const NumberFor<T> auto& radius_x,
          const NumberFor<T> auto& radius_y, const NumberFor<T> auto& from_angle,
          const NumberFor<T> auto& sweep)
      : centre_(detail::opaque(centre)),
        radii_(radius_x, radius_y),
        from_angle_(detail::given<T>(from_angle)),
        sweep_(detail::given<T>(sweep)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    const auto stretched = [&](const Point<T>& p) {
      return Point<T>{T(radii_.x * p.x), T(radii_.y * p.y)};
    };
    const Point<T> unit = detail::direction<T>(from_angle_ + t * sweep_);
    return {centre_ + stretched(unit), sweep_ * stretched(detail::left_of(unit)),
            T(-sweep_ * sweep_) * stretched(unit)};
  }

  void validate() const {
    detail::require_finite(centre_, "the ellipse's centre");
    detail::require_positive(radii_.x, "the ellipse's radius along x");
    detail::require_positive(radii_.y, "the ellipse's radius along y");
    detail::require_finite(from_angle_, "the ellipse's first angle");
    detail::require_finite(sweep_, "the ellipse's sweep");
  }

 private:
  Point<T> centre_;
  Point<T> radii_;
  T from_angle_;
  T sweep_;
};

}  // namespace curvebeam
