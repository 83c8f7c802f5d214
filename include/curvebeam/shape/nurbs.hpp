#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/shape/concept.hpp>
#include <utility>
#include <vector>

namespace curvebeam {

/// A rational B-spline, as CAD files give it: with `degree + 1` more knots than control points.
/// Without knots it is uniform, and runs from the first point to the last. Without weights it is
/// polynomial.
template <Scalar T = double>
class Nurbs {
 public:
  using scalar_type = T;

  Nurbs(int degree, std::vector<Point<T>> control_points, std::vector<T> knots = {},
        std::vector<T> weights = {})
      : degree_(degree),
        points_(std::move(control_points)),
        knots_(std::move(knots)),
        weights_(std::move(weights)) {
    const auto count = static_cast<std::ptrdiff_t>(points_.size());
    if (degree < 1 || degree >= count) return;  // `validate` says so, with a member to name.
    if (weights_.empty()) weights_.assign(points_.size(), T(1));
    if (knots_.empty()) {
      for (std::ptrdiff_t i = -degree; i <= count; ++i) {
        knots_.push_back(static_cast<T>(std::clamp<std::ptrdiff_t>(i, 0, count - degree)));
      }
    }
    for (std::size_t k = degree; k < points_.size() && k + 1 < knots_.size(); ++k) {
      if (knots_[k] < knots_[k + 1]) intervals_.push_back(k);
    }
  }

  [[nodiscard]] std::size_t piece_count() const { return intervals_.size(); }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const {
    const std::size_t k = intervals_[piece];
    const bool is_line = degree_ == 1 && weights_[k - 1] == weights_[k];
    return is_line && !detail::is_autodiff<T> ? PieceKind::circular : PieceKind::smooth;
  }

  /// De Boor's algorithm, whose last two levels also give the derivatives.
  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    const std::size_t k = intervals_[piece];
    const auto p = static_cast<std::size_t>(degree_);
    // Knots and points count from this interval, so that a far origin costs no digits.
    const T width = knots_[k + 1] - knots_[k];
    const auto knot = [&](std::size_t i) -> T { return (knots_[i] - knots_[k]) / width; };
    detail::List<Weighted> d(p + 1);
    for (std::size_t j = 0; j <= p; ++j) {
      d[j] = weights_[k - p + j] * Weighted{points_[k - p + j] - points_[k], T(1)};
    }
    Weighted first{};
    Weighted second{};
    for (std::size_t left = p; left > 0; --left) {
      if (left == 1) first = T(degree_) * (d[1] - d[0]);
      if (left == 2) {
        second = T(degree_ * (degree_ - 1)) *
                 (T(1 / knot(k + 2)) * (d[2] - d[1]) - T(1 / (1 - knot(k - 1))) * (d[1] - d[0]));
      }
      for (std::size_t j = 0; j < left; ++j) {
        const T from = knot(k + 1 + j - left);
        d[j] = d[j] - T((t - from) / (knot(k + 1 + j) - from)) * (d[j] - d[j + 1]);
      }
    }
    const T inverse = 1 / d[0].weight;
    const Point<T> offset = inverse * d[0].point;
    const Point<T> velocity = inverse * (first.point - first.weight * offset);
    return {points_[k] + offset, velocity,
            inverse * (second.point - T(2 * first.weight) * velocity - second.weight * offset)};
  }

  void validate() const {
    using detail::refuse;
    if (degree_ < 1 || degree_ > static_cast<int>(limits::degree)) {
      refuse({"the NURBS has degree ", degree_, "; give from 1 to ", limits::degree});
    }
    const std::size_t count = points_.size();
    const std::size_t order = static_cast<std::size_t>(degree_) + 1;
    if (count < order) {
      refuse({"the NURBS has ", count, " control points; its degree needs at least ", order});
    }
    if (knots_.size() != count + order) {
      refuse({"the NURBS has ", knots_.size(), " knots; its degree and control points need ",
              count + order, knots_.size() + 2 == count + order ? ": repeat the outer two" : ""});
    }
    if (weights_.size() != count) {
      refuse({"the NURBS has ", weights_.size(), " weights for ", count,
              " control points; give one for each, or none"});
    }
    for (std::size_t i = 0; i < count; ++i) {
      detail::require_finite(points_[i], "a control point of the NURBS");
      detail::require_positive(weights_[i], "a weight of the NURBS");
    }
    for (std::size_t i = 0; i < knots_.size(); ++i) {
      detail::require_finite(knots_[i], "a knot of the NURBS");
      if (i > 0 && knots_[i] < knots_[i - 1]) {
        refuse({"the knots of the NURBS fall from ", knots_[i - 1], " to ", knots_[i],
                "; give them in rising order"});
      }
    }
    if (intervals_.empty()) refuse({"the inner knots of the NURBS are all equal; spread them"});
  }

 private:
  /// A point in homogeneous coordinates.
  struct Weighted {
    Point<T> point{};
    T weight = T(0);

    friend Weighted operator-(const Weighted& a, const Weighted& b) {
      return {a.point - b.point, T(a.weight - b.weight)};
    }
    friend Weighted operator*(const T& factor, const Weighted& a) {
      return {factor * a.point, T(factor * a.weight)};
    }
  };

  int degree_;
  std::vector<Point<T>> points_;
  std::vector<T> knots_;
  std::vector<T> weights_;
  detail::List<std::size_t> intervals_;  ///< the knots at which pieces start
};

}  // namespace curvebeam
