#pragma once

#include <cstddef>
#include <curvebeam/shape/concept.hpp>
#include <curvebeam/shape/polyline.hpp>
#include <utility>
#include <vector>

// Boost.Math's twice-differentiable splines need even spacing, so the second derivatives of this
// one are solved for here.

namespace curvebeam {

/// Whether a spline returns smoothly to its first point.
enum class Closure { open, closed };

namespace detail {

/// The rows lower·x[i−1] + diagonal·x[i] + upper·x[i+1] = right, diagonally dominant.
template <Scalar T, Geometry G = Plane>
struct SplineRow {
  T lower;
  T diagonal;
  T upper;
  PointIn<T, G> right;
};

/// Thomas's algorithm, ignoring the first row's `lower` and the last row's `upper`.
template <Scalar T, Geometry G>
std::vector<PointIn<T, G>> solve_tridiagonal(std::vector<SplineRow<T, G>> rows) {
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const T factor = rows[i].lower / rows[i - 1].diagonal;
    rows[i].diagonal -= factor * rows[i - 1].upper;
    rows[i].right = rows[i].right - factor * rows[i - 1].right;
  }
  std::vector<PointIn<T, G>> x(rows.size() + 1);
  for (std::size_t i = rows.size(); i-- > 0;) {
    x[i] = T(1 / rows[i].diagonal) * (rows[i].right - rows[i].upper * x[i + 1]);
  }
  x.pop_back();
  return x;
}

template <Scalar T, Geometry G = Plane>
class CubicSpline {
 public:
  using scalar_type = T;

  CubicSpline(std::vector<PointIn<T, G>> points, Closure closure)
      : points_(std::move(points)), closed_(closure == Closure::closed) {
    if (closed_ && points_.size() > 1) close();
    bends_.resize(points_.size());
    if (points_.size() < 3) return;
    std::vector<SplineRow<T, G>> rows;
    for (std::size_t i = 1; i < piece_count(); ++i) rows.push_back(continuity(i - 1, i));
    if (closed_) {
      solve_periodic(std::move(rows));
    } else {
      solve_not_a_knot(std::move(rows));
    }
  }

  [[nodiscard]] std::size_t piece_count() const { return points_.size() - 1; }
  [[nodiscard]] static PieceKind piece_kind(std::size_t /*piece*/) { return PieceKind::smooth; }

  [[nodiscard]] Jet<T, G> jet(std::size_t piece, const T& t) const {
    const PointIn<T, G> chord = points_[piece + 1] - points_[piece];
    const T scale = dot(chord, chord) / 6;
    const PointIn<T, G> a = scale * bends_[piece];
    const PointIn<T, G> b = scale * bends_[piece + 1];
    const T r = 1 - t;
    return {
        r * points_[piece] + t * points_[piece + 1] + T(r * r * r - r) * a + T(t * t * t - t) * b,
        chord + T(1 - 3 * r * r) * a + T(3 * t * t - 1) * b, T(6 * r) * a + T(6 * t) * b};
  }

  void validate() const {
    validate_points(points_, closed_ ? 4 : 2,
                    closed_ ? "the closed spline, with its first point twice," : "the spline");
  }

 private:
  void close() {
    const double gap = size_of(points_.back() - points_.front());
    const double first_leg = size_of(points_[1] - points_[0]);
    if (is_finite(gap) && gap <= meeting_tolerance(points_.front(), first_leg)) points_.pop_back();
    points_.push_back(points_.front());
  }

  [[nodiscard]] T gap(std::size_t piece) const { return norm(points_[piece + 1] - points_[piece]); }

  /// The slope is continuous where two pieces meet.
  [[nodiscard]] SplineRow<T, G> continuity(std::size_t before, std::size_t after) const {
    const auto slope = [&](std::size_t i) { return T(6 / gap(i)) * (points_[i + 1] - points_[i]); };
    return {gap(before), T(2 * (gap(before) + gap(after))), gap(after),
            slope(after) - slope(before)};
  }

  /// The two pieces at each end are one cubic, so the ends keep the curvature of the data.
  void solve_not_a_knot(std::vector<SplineRow<T, G>> rows) {
    const std::size_t last = piece_count();
    if (last == 2) {
      bends_.assign(3, T(2 / (3 * rows[0].diagonal)) * rows[0].right);
      return;
    }
    const T head = gap(0) / gap(1);
    const T tail = gap(last - 1) / gap(last - 2);
    rows.front().diagonal += gap(0) * (1 + head);
    rows.front().upper -= gap(0) * head;
    rows.back().diagonal += gap(last - 1) * (1 + tail);
    rows.back().lower -= gap(last - 1) * tail;
    const auto inner = solve_tridiagonal(std::move(rows));
    for (std::size_t i = 1; i < last; ++i) bends_[i] = inner[i - 1];
    bends_[0] = bends_[1] + head * (bends_[1] - bends_[2]);
    bends_[last] = bends_[last - 1] + tail * (bends_[last - 1] - bends_[last - 2]);
  }

  /// The inner values are linear in the one at the seam, which the seam's own row then gives.
  void solve_periodic(std::vector<SplineRow<T, G>> rows) {
    const auto fixed = solve_tridiagonal(rows);
    for (auto& row : rows) row.right = {};
    rows.front().right.x -= rows.front().lower;
    rows.back().right.x -= rows.back().upper;
    const auto share = solve_tridiagonal(std::move(rows));
    const auto seam = continuity(piece_count() - 1, 0);
    const T pivot = seam.diagonal + seam.lower * share.back().x + seam.upper * share.front().x;
    bends_.front() =
        T(1 / pivot) * (seam.right - seam.lower * fixed.back() - seam.upper * fixed.front());
    bends_.back() = bends_.front();
    for (std::size_t i = 0; i < fixed.size(); ++i) {
      bends_[i + 1] = fixed[i] + share[i].x * bends_.front();
    }
  }

  std::vector<PointIn<T, G>> points_;
  std::vector<PointIn<T, G>> bends_;  ///< second derivatives at the points
  bool closed_;
};

}  // namespace detail

/// The cubic spline through measured points, with continuous curvature. Its parameter is the
/// distance from point to point, so the points may be unevenly spaced.
template <Scalar T = double>
class Spline : public detail::CubicSpline<T> {
 public:
  /// A closed spline's last point may repeat its first or be left out.
  explicit Spline(std::vector<Point<T>> points, Closure closure = Closure::open)
      : detail::CubicSpline<T>(std::move(points), closure) {}
};

}  // namespace curvebeam
