#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/shape/concept.hpp>
#include <optional>

namespace curvebeam::detail {

/// A point in homogeneous coordinates.
template <Scalar T>
struct Weighted {
  Point<T> point{};
  T weight = T(0);

  [[nodiscard]] Point<T> projected() const { return T(1 / weight) * point; }

  friend Weighted operator-(const Weighted& a, const Weighted& b) {
    return {a.point - b.point, T(a.weight - b.weight)};
  }
  friend Weighted operator*(const T& factor, const Weighted& a) {
    return {factor * a.point, T(factor * a.weight)};
  }
};

template <Scalar T>
Weighted<T> between(const Weighted<T>& a, const Weighted<T>& b, const T& share) {
  return share == 1 && !is_autodiff<T> ? b : a - share * (a - b);
}

/// A rational Bézier curve.
template <Scalar T>
struct Bezier {
  Point<T> origin;  ///< that the control points count from, so that a far one costs no digits
  List<Weighted<T>> control;

  /// De Casteljau's algorithm, whose last two levels also give the derivatives.
  [[nodiscard]] Jet<T> jet(const T& t) const {
    List<Weighted<T>> d = control;
    const auto degree = static_cast<int>(d.size()) - 1;
    Weighted<T> first{};
    Weighted<T> second{};
    for (std::size_t left = d.size() - 1; left > 0; --left) {
      if (left == 2) second = T(degree * (degree - 1)) * ((d[2] - d[1]) - (d[1] - d[0]));
      if (left == 1) first = T(degree) * (d[1] - d[0]);
      for (std::size_t j = 0; j < left; ++j) d[j] = between(d[j], d[j + 1], t);
    }
    const T inverse = 1 / d[0].weight;
    const Point<T> offset = inverse * d[0].point;
    const Point<T> velocity = inverse * (first.point - first.weight * offset);
    return {origin + offset, velocity,
            inverse * (second.point - T(2 * first.weight) * velocity - second.weight * offset)};
  }

  /// The first half (0) or the second (1).
  [[nodiscard]] Bezier half(std::size_t which) const {
    Bezier made = *this;
    List<Weighted<T>> d = control;
    for (std::size_t left = d.size(); left-- > 0;) {
      made.control[which == 0 ? d.size() - 1 - left : left] = d[which == 0 ? 0 : left];
      for (std::size_t j = 0; j < left; ++j) d[j] = between(d[j], d[j + 1], T(0.5));
    }
    return made.from_own_start();
  }

  [[nodiscard]] Bezier from_own_start() const {
    const Point<T> start = control.front().projected();
    Bezier made{origin + start, control};
    for (Weighted<T>& own : made.control) own.point = own.point - own.weight * start;
    return made;
  }

  [[nodiscard]] Bezier chord() const {
    return {origin, {{control.front().projected(), T(1)}, {control.back().projected(), T(1)}}};
  }

  /// From its start (0) or its end (1) to the control point that is so many places on.
  [[nodiscard]] Point<T> arm(std::size_t end, std::size_t places) const {
    const std::size_t last = control.size() - 1;
    return control[end == 0 ? places : last - places].projected() - control[end * last].projected();
  }

  /// Of the control polygon, which is at least as long as the curve.
  [[nodiscard]] double size() const {
    double sum = 0;
    for (std::size_t i = 1; i < control.size(); ++i) sum += size_of(arm(0, i) - arm(0, i - 1));
    return sum;
  }

  /// Whether the control points lie on the chord, in order, to within `slack`.
  [[nodiscard]] bool is_straight(double slack) const {
    const Point<T> whole = arm(0, control.size() - 1);
    const double allowed = slack * size_of(whole);
    for (std::size_t i = 1; i < control.size(); ++i) {
      if (magnitude(cross(arm(0, i), whole)) >= allowed ||
          to_double(dot(arm(0, i) - arm(0, i - 1), whole)) < -allowed)
        return false;
    }
    return true;
  }

  /// The unit vector along which it leaves an end: to the first control point that is not there.
  [[nodiscard]] Point<T> heading_from(std::size_t end) const {
    const double least = std::sqrt(epsilon<T>()) * size();
    std::size_t places = 1;
    while (places + 1 < control.size() && size_of(arm(end, places)) <= least) ++places;
    return T(1 / norm(arm(end, places))) * arm(end, places);
  }
};

/// The spans of a spline, as pieces that a survey can follow. Drawing programs write spans without
/// length, and ends at which the parameter stands still while the curve has a tangent.
template <Scalar T>
class BezierChain {
 public:
  List<Bezier<T>> pieces;
  std::optional<Point<T>> cusp;  ///< where it stands still, and then turns right back

  BezierChain() = default;
  explicit BezierChain(const List<Bezier<T>>& spans) {
    double whole = 0;
    for (const Bezier<T>& span : spans) whole += span.size();
    for (const Bezier<T>& span : spans) {
      const double rounding = 16 * epsilon<T>() * (whole + size_of(span.origin));
      // The gap that it leaves is within the tolerance.
      if (span.size() > default_tolerance<T>() * whole + rounding)
        add(span.from_own_start(), rounding, 0);
    }
  }

 private:
  /// Of a piece's size. The velocity at the end of a shorter handle has too few digits to survey.
  static constexpr double shortest_handle = 1.0 / 256;

  /// Halves a piece towards any end where it stands still. The curvature has no bound there, so a
  /// chord takes the place of the last part. For a share δ of the parameter, it is off by δ³.
  void add(const Bezier<T>& piece, double rounding, int halvings) {
    const double least = shortest_handle * piece.size();
    const bool moves = size_of(piece.arm(0, 1)) >= least && size_of(piece.arm(1, 1)) >= least;
    // A straight piece may have derivatives that bend it.
    const bool is_chord = !moves && ((!is_autodiff<T> && piece.is_straight(rounding)) ||
                                     std::pow(0.125, halvings) < default_tolerance<T>());
    if (!moves && !is_chord) {
      for (const std::size_t half : {0U, 1U}) add(piece.half(half), rounding, halvings + 1);
      return;
    }
    if (!pieces.empty() && size_of(piece.heading_from(0) - back_) < std::sqrt(epsilon<T>()))
      cusp = piece.origin;
    back_ = piece.heading_from(1);
    pieces.push_back(is_chord ? piece.chord() : piece);
  }

  Point<T> back_{};  ///< the heading from the end of the last piece
};

}  // namespace curvebeam::detail
