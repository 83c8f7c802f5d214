#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/shape/concept.hpp>
#include <curvebeam/shape/line.hpp>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

template <class P>
void validate_points(const std::vector<P>& points, std::size_t fewest, const char* shape) {
  if (points.size() < fewest || points.size() > limits::steps) {
    refuse({shape, " has ", points.size(), " points; give from ", fewest, " to ", limits::steps});
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    about(
        [&] {
          return message({shape, "'s point ", i});
        },
        [&] {
          require_finite(points[i], "its position");
          if (i > 0 && points[i] == points[i - 1]) {
            refuse({"it repeats the one before, leaving a piece of zero length; drop one"});
          }
        });
  }
}

}  // namespace detail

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

}  // namespace curvebeam
