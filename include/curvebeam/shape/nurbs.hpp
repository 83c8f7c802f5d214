#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/shape/bezier.hpp>
#include <curvebeam/shape/concept.hpp>
#include <utility>
#include <vector>

namespace curvebeam {

/// A rational B-spline, as CAD files give it: with `degree + 1` more knots than control points.
/// Without knots it is uniform, and runs from the first point to the last. Without weights it is
/// polynomial. Control points and knots may repeat, as long as it makes no cusp.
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
    if (degree > static_cast<int>(limits::degree) || weights_.size() != points_.size() ||
        knots_.size() != points_.size() + degree + 1)
      return;
    for (std::size_t k = degree; k < points_.size(); ++k) {
      if (knots_[k] < knots_[k + 1]) inside_.push_back(span_from(k));
    }
    chain_ = detail::BezierChain<T>(inside_);
  }

  [[nodiscard]] std::size_t piece_count() const { return chain_.pieces.size(); }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const {
    const auto& control = chain_.pieces[piece].control;
    const bool is_line = control.size() == 2 && control[0].weight == control[1].weight;
    return is_line && !detail::is_autodiff<T> ? PieceKind::circular : PieceKind::smooth;
  }

  [[nodiscard]] Jet<T> jet(std::size_t piece, const T& t) const {
    return chain_.pieces[piece].jet(t);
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
    if (knots_[order - 1] == knots_[count])
      refuse({"the inner knots of the NURBS are all equal; spread them"});
    if (chain_.pieces.empty()) {
      refuse({"the NURBS has zero length at ", detail::coordinates_of(points_[0]),
              "; give it two different ends"});
    }
    if (chain_.cusp) detail::refuse_cusp(*chain_.cusp);
  }

 private:
  friend struct detail::Access;

  /// The span that starts at the knot k, by Böhm's insertion of knots at its start and at its end.
  [[nodiscard]] detail::Bezier<T> span_from(std::size_t k) const {
    const auto p = static_cast<std::size_t>(degree_);
    detail::List<detail::Weighted<T>> d(p + 1);
    for (std::size_t j = 0; j <= p; ++j)
      d[j] = weights_[k - p + j] * detail::Weighted<T>{points_[k - p + j] - points_[k], T(1)};
    for (std::size_t left = p; left > 1; --left) {
      for (std::size_t j = 0; j + 1 < left; ++j) {
        const T& from = knots_[k + 1 + j - left];
        d[j] = between(d[j], d[j + 1], T((knots_[k] - from) / (knots_[k + 1 + j] - from)));
      }
    }
    const T width = knots_[k + 1] - knots_[k];
    for (std::size_t level = 1; level < p; ++level) {
      for (std::size_t j = p; j > level; --j)
        d[j] = between(d[j - 1], d[j], T(width / (knots_[k + 1 + j - level] - knots_[k])));
    }
    return {points_[k], std::move(d)};
  }

  int degree_;
  std::vector<Point<T>> points_;
  std::vector<T> knots_;
  std::vector<T> weights_;
  detail::List<detail::Bezier<T>> inside_;  ///< one for each span between two knots
  detail::BezierChain<T> chain_;
};

}  // namespace curvebeam
