#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>

namespace curvebeam {

/// A circular arc. `from_angle` is the direction of its start as seen from the centre, and a
/// positive `sweep` runs counter-clockwise.
template <Scalar T = double>
class Arc : public detail::OnePiece<T, PieceKind::circular> {
 public:
  Arc(const Point<T>& centre, const NumberFor<T> auto& radius, const NumberFor<T> auto& from_angle,
      const NumberFor<T> auto& sweep)
      : centre_(detail::opaque(centre)),
        radius_(detail::given<T>(radius)),
        from_angle_(detail::given<T>(from_angle)),
        sweep_(detail::given<T>(sweep)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    const Point<T> arm = radius_ * detail::direction<T>(from_angle_ + t * sweep_);
    return {centre_ + arm, sweep_ * detail::left_of(arm), T(-sweep_ * sweep_) * arm};
  }

  void validate() const {
    detail::require_finite(centre_, "the arc's centre");
    detail::require_positive(radius_, "the arc's radius");
    detail::require_finite(from_angle_, "the arc's first angle");
    detail::require_finite(sweep_, "the arc's sweep");
  }

 private:
  Point<T> centre_;
  T radius_;
  T from_angle_;
  T sweep_;
};

/// The arc from `a` through `b` to `c`. Throws `InvalidModel` if there is none.
template <Scalar T = double>
Arc<T> arc_through(const Point<T>& a, const Point<T>& b, const Point<T>& c) {
  using detail::cross;
  using detail::dot;
  using std::atan2;
  for (const Point<T>& point : {a, b, c}) detail::require_finite(point, "a point of arc_through");
  const Point<T> first = b - a;
  const Point<T> second = c - b;
  const Point<T> chord = c - a;
  const T twice_area = cross(first, second);
  // Flatter than this, the centre is so far off that the arc would miss its own points.
  const double least_sine = 16 * std::sqrt(detail::epsilon<T>());
  if (!(detail::magnitude(twice_area) >
        least_sine * detail::size_of(first) * detail::size_of(second))) {
    detail::refuse({"the points of arc_through lie on one line or coincide; use a Line"});
  }
  // The path a, b, c turns by half the sweep.
  const T sweep = 2 * atan2(twice_area, dot(first, second));
  const Point<T> to_centre =
      T(0.5) * (chord + T(dot(first, second) / twice_area) * detail::left_of(chord));
  return {a + to_centre, detail::norm(to_centre), T(atan2(T(-to_centre.y), T(-to_centre.x))),
          sweep};
}

}  // namespace curvebeam
