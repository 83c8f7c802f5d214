#pragma once

#include <concepts>
#include <cstddef>
#include <curvebeam/shape/arc.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/space/rotation.hpp>
#include <curvebeam/space/shape/concept.hpp>
#include <tuple>
#include <vector>

// Shapes that are made of others, and measures of any shape.

namespace curvebeam {
namespace detail {

template <space::Shape S>
class SurveyedRod {
  using T = ScalarOf<S>;

 public:
  explicit SurveyedRod(const S& shape) : held_(opaque(shape)), stretches(survey<T, Space>(held_)) {}
  [[nodiscard]] Centreline<T, Space> line() const { return {held_, stretches}; }

 private:
  HeldRodShape<S> held_;

 public:
  List<Stretch<T, Space>> stretches;
};

/// p ↦ to + axes · (p − from).
template <Scalar T>
struct RodPlacement {
  Point3<T> from{};
  Point3<T> to{};
  Frame<T> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  bool carries_section = true;  ///< or else its axes are those of a shape that was drawn there
};

}  // namespace detail

namespace space {

/// A copy of a shape, as `moved` and `turned` return it. Its section's axes go with it.
template <Shape S>
class Placed : public detail::Derived<S> {
  using T = detail::ScalarOf<S>;

 public:
  Placed(const S& shape, const detail::RodPlacement<T>& placement)
      : detail::Derived<S>(shape), placement_(detail::opaque(placement)) {}

  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    const auto [position, velocity, acceleration] = this->source().jet(piece, t);
    return {placement_.to + map(position - placement_.from), map(velocity), map(acceleration)};
  }

  [[nodiscard]] detail::Bearing<T> bearing(std::size_t piece) const {
    if (!placement_.carries_section) return detail::Pieces<Placed>(*this).plain_bearing(piece);
    detail::Bearing<T> own = this->source().bearing(piece);
    if (own.z) own.z = map(*own.z);
    return own;
  }

 private:
  [[nodiscard]] Point<T> map(const Point<T>& way) const { return from_axes(placement_.axes, way); }

  detail::RodPlacement<T> placement_;
};

template <Shape S>
Placed<S> moved(const S& shape, const Point<detail::ScalarOf<S>>& offset) {
  detail::require_finite(offset, "the shape's offset");
  return {shape, {.to = detail::opaque(offset)}};
}

/// Turned by `angle`, by the right hand, about the line along `axis` through `pivot`.
template <Shape S>
Placed<S> turned(const S& shape, const Point<detail::ScalarOf<S>>& axis,
                 const NumberFor<detail::ScalarOf<S>> auto& angle,
                 const Point<detail::ScalarOf<S>>& pivot = {}) {
  using T = detail::ScalarOf<S>;
  detail::require_finite(static_cast<T>(angle), "the angle of the shape's turn");
  detail::require_finite(pivot, "the shape's pivot");
  detail::RodPlacement<T> placement{detail::opaque(pivot), detail::opaque(pivot)};
  const auto q = detail::quaternion_of(
      static_cast<T>(angle) * detail::checked_direction(axis, "the axis of the shape's turn"));
  placement.axes = placement.axes + q.swung(placement.axes);
  return {shape, placement};
}

/// The arc from `a` through `b` to `c`. Throws `InvalidModel` if there is none.
template <Scalar T = double>
Placed<Arc<T>> arc_through(const Point<T>& a, const Point<T>& b, const Point<T>& c) {
  using namespace detail;  // NOLINT(google-build-using-namespace)
  for (const Point3<T>& point : {a, b, c}) require_finite(point, "a point of arc_through");
  const Point3<T> normal = cross(b - a, c - a);
  if (!(size_of(normal) > 0))
    refuse({"the points of arc_through lie on one line or coincide; use a Line"});
  const Frame<T> axes = axes_with(unit_vector(c - a), unit_vector(normal));
  const auto flat = [&](const Point3<T>& p) {
    return curvebeam::Point<T>{dot(axes.x, p - a), dot(axes.y, p - a)};
  };
  return {curvebeam::arc_through<T>({}, flat(b), flat(c)),
          {.to = a, .axes = axes, .carries_section = false}};
}

/// A shape whose section starts with a chosen z, as `oriented` returns it.
template <Shape S>
class Oriented : public detail::Derived<S> {
  using T = detail::ScalarOf<S>;

 public:
  Oriented(const S& shape, const Point<T>& local_z)
      : detail::Derived<S>(shape), z_(detail::checked_direction(local_z, "the section's z axis")) {}

  [[nodiscard]] detail::Bearing<T> bearing(std::size_t piece) const {
    const detail::Bearing<T> own = this->source().bearing(piece);
    return piece > 0 ? own
                     : detail::Bearing<T>{z_, true, T(0), own.twist, own.torsion, own.is_flat};
  }

 private:
  Point<T> z_;
};

/// At the start, the section's z is the part of `local_z` that is normal to the member.
template <Shape S>
Oriented<S> oriented(const S& shape, const Point<detail::ScalarOf<S>>& local_z) {
  return {shape, local_z};
}

/// A shape whose section turns evenly about it, as `twisted` returns it.
template <Shape S>
class Twisted : public detail::Derived<S> {
  using T = detail::ScalarOf<S>;

 public:
  Twisted(const S& shape, const NumberFor<T> auto& angle) : detail::Derived<S>(shape) {
    const auto whole = detail::given<T>(angle);
    if (!(detail::is_finite(whole) &&
          detail::magnitude(whole) <= static_cast<double>(limits::spans)))
      detail::refuse({"the shape's twist is ", whole, "; give at most ", limits::spans,
                      " radians either way"});
    const detail::SurveyedRod<S> surveyed(shape);
    rate_ = whole / surveyed.line().length();
    for (const auto& stretch : surveyed.stretches) {
      if (stretch.piece == distances_.size()) distances_.push_back(stretch.distance);
    }
  }

  [[nodiscard]] detail::Bearing<T> bearing(std::size_t piece) const {
    detail::Bearing<T> own = this->source().bearing(piece);
    own.roll += rate_ * distances_[piece];
    own.twist += rate_;
    return own;
  }

 private:
  T rate_;
  std::vector<T> distances_;  ///< to the start of each piece
};

/// Twisted at rest, by the right hand, so that the last section has turned by `angle` more.
template <Shape S>
Twisted<S> twisted(const S& shape, const NumberFor<detail::ScalarOf<S>> auto& angle) {
  return {shape, angle};
}

/// Shapes laid end to end as one. The section's axes are carried on from one to the next, unless
/// that is oriented, or a helix.
template <Shape First, Shape... Rest>
requires(std::same_as<detail::ScalarOf<First>, detail::ScalarOf<Rest>>&&...) class Chain {
  using T = detail::ScalarOf<First>;

 public:
  using scalar_type = T;

  explicit Chain(detail::Passed<First> first, detail::Passed<Rest>... rest)
      : shapes_(detail::taken(first), detail::taken(rest)...) {}

  [[nodiscard]] std::size_t piece_count() const {
    return std::apply([](const auto&... shape) { return (detail::Pieces(shape).count() + ...); },
                      shapes_);
  }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const {
    return visit(piece, [](const auto& pieces, std::size_t i) { return pieces.kind(i); });
  }
  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    return visit(piece, [&](const auto& pieces, std::size_t i) { return pieces.jet(i, t); });
  }
  [[nodiscard]] detail::Bearing<T> bearing(std::size_t piece) const {
    return visit(piece, [](const auto& pieces, std::size_t i) { return pieces.bearing(i); });
  }

  void validate() const {
    std::apply([](const auto&... shape) { (detail::validate(shape), ...); }, shapes_);
  }

 private:
  template <std::size_t Index = 0, class Action>
  [[nodiscard]] auto visit(std::size_t piece, const Action& action) const {
    const detail::Pieces pieces(std::get<Index>(shapes_));
    if constexpr (Index < sizeof...(Rest)) {
      if (piece >= pieces.count()) return visit<Index + 1>(piece - pieces.count(), action);
    }
    return action(pieces, piece);
  }

  std::tuple<First, Rest...> shapes_;
};

template <Shape First, Shape... Rest>
Chain(First, Rest...) -> Chain<First, Rest...>;

/// The arc length of a shape.
template <Shape S>
detail::ScalarOf<S> length(const S& shape) {
  return detail::SurveyedRod<S>(shape).line().length();
}

/// The point at a fraction of a shape's length.
template <Shape S>
Point<detail::ScalarOf<S>> point_at(const S& shape,
                                    const NumberFor<detail::ScalarOf<S>> auto& fraction) {
  const auto where = static_cast<detail::ScalarOf<S>>(fraction);
  detail::require_fraction(where, "the position");
  const detail::SurveyedRod<S> surveyed(shape);
  return surveyed.line().position(surveyed.line().place_at(where));
}

}  // namespace space
}  // namespace curvebeam
