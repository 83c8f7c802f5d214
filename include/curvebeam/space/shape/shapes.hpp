#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/shape/curve.hpp>
#include <curvebeam/shape/polyline.hpp>
#include <curvebeam/shape/spline.hpp>
#include <curvebeam/space/shape/concept.hpp>
#include <utility>
#include <vector>

// Shapes that stand by themselves.

namespace curvebeam::space {

template <Scalar T = double>
class Line : public detail::OnePiece<T, PieceKind::circular> {
 public:
  Line(const Point<T>& from, const Point<T>& to)
      : from_(detail::opaque(from)), to_(detail::opaque(to)) {}

  [[nodiscard]] Jet<T> jet(std::size_t /*piece*/, const T& t) const {
    return {T(1 - t) * from_ + t * to_, to_ - from_, {}};
  }

  void validate() const {
    detail::require_finite(from_, "the line's start");
    detail::require_finite(to_, "the line's end");
  }

 private:
  Point<T> from_;
  Point<T> to_;
};

/// Right-handed about the z axis, from (radius, 0, 0), and left-handed for a negative pitch. The
/// section's y points at the axis.
template <Scalar T = double>
class Helix {
 public:
  using scalar_type = T;

  /// It rises by `pitch` in each turn.
  Helix(const NumberFor<T> auto& radius, const NumberFor<T> auto& pitch,
        const NumberFor<T> auto& turns)
      : radius_(detail::given<T>(radius)),
        rise_(detail::given<T>(pitch) / (2 * detail::pi<T>())),
        turns_(detail::given<T>(turns)) {}

  /// One Gauss rule is exact on a sixth of a turn.
  [[nodiscard]] std::size_t piece_count() const {
    return static_cast<std::size_t>(std::ceil(6 * detail::to_double(turns_)));
  }
  [[nodiscard]] static PieceKind piece_kind(std::size_t /*piece*/) { return PieceKind::smooth; }

  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    const T sweep = 2 * detail::pi<T>() * turns_ / static_cast<T>(piece_count());
    const T angle = sweep * (static_cast<T>(piece) + t);
    const auto arm = radius_ * detail::direction(angle);
    return {{arm.x, arm.y, T(rise_ * angle)},
            sweep * Point<T>{T(-arm.y), arm.x, rise_},
            T(-sweep * sweep) * Point<T>{arm.x, arm.y, 0}};
  }

  [[nodiscard]] detail::Bearing<T> bearing(std::size_t piece) const {
    const T torsion = rise_ / (radius_ * radius_ + rise_ * rise_);
    return {.z = detail::unit_vector<T>({0, T(-rise_), radius_}),
            .is_fixed = piece == 0,
            .twist = torsion,
            .torsion = torsion};
  }

  void validate() const {
    constexpr std::size_t most_turns = limits::spans / 5;  // each takes some spans under any load
    detail::require_positive(radius_, "the helix's radius");
    detail::require_finite(rise_, "the helix's pitch");
    detail::require_positive(turns_, "the helix's number of turns");
    if (turns_ > static_cast<T>(most_turns))
      detail::refuse({"the helix has ", turns_, " turns; give at most ", most_turns});
  }

 private:
  T radius_;
  T rise_;  ///< in a radian
  T turns_;
};

template <detail::ScalarOrInteger R, detail::ScalarOrInteger P, detail::ScalarOrInteger N>
Helix(R, P, N) -> Helix<detail::Promoted<R, P, N>>;

/// Straight legs through the points, joined rigidly at the kinks.
template <Scalar T = double>
class Polyline {
 public:
  using scalar_type = T;

  explicit Polyline(std::vector<Point<T>> points) : points_(std::move(points)) {}

  [[nodiscard]] std::size_t piece_count() const { return points_.size() - 1; }
  [[nodiscard]] static PieceKind piece_kind(std::size_t /*piece*/) { return PieceKind::circular; }
  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    return Line<T>{points_[piece], points_[piece + 1]}.jet(0, t);
  }
  void validate() const { detail::validate_points(points_, 2, "the polyline"); }

 private:
  std::vector<Point<T>> points_;
};

/// The cubic spline through the points, as in the plane.
template <Scalar T = double>
class Spline : public detail::CubicSpline<T, detail::Space> {
 public:
  explicit Spline(std::vector<Point<T>> points, Closure closure = Closure::open)
      : detail::CubicSpline<T, detail::Space>(std::move(points), closure) {}
};

/// The curve (x(t), y(t), z(t)), for t from `t_from` to `t_to`.
template <Scalar T, GenericFunction<T> X, GenericFunction<T> Y, GenericFunction<T> Z>
class Curve {
 public:
  using scalar_type = T;

  Curve(detail::Passed<X> x_of_t, detail::Passed<Y> y_of_t, detail::Passed<Z> z_of_t,
        const NumberFor<T> auto& t_from, const NumberFor<T> auto& t_to)
      : plan_(detail::taken(x_of_t), detail::taken(y_of_t), t_from, t_to),
        z_(detail::taken(z_of_t)),
        from_(detail::given<T>(t_from)),
        to_(detail::given<T>(t_to)) {}

  template <Scalar U>
  [[nodiscard]] Point<U> position(const U& fraction) const {
    const auto below = plan_.position(fraction);
    return {below.x, below.y, U(z_(U(U(from_) + fraction * U(T(to_ - from_)))))};
  }

  void validate() const { plan_.validate(); }

 private:
  curvebeam::Curve<T, X, Y> plan_;
  Z z_;
  T from_;
  T to_;
};

template <class X, class Y, class Z, class From, class To>
Curve(X, Y, Z, From, To) -> Curve<detail::Promoted<From, To>, X, Y, Z>;

}  // namespace curvebeam::space
