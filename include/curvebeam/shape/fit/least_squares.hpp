#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/linalg/block_matrix.hpp>
#include <curvebeam/linalg/ldu.hpp>
#include <curvebeam/shape/nurbs.hpp>
#include <optional>
#include <utility>
#include <vector>

// The B-spline with given knots that is nearest to points with given parameters.

namespace curvebeam::detail {

/// With it, the curvature has two continuous derivatives, and an arc needs few pieces.
inline constexpr std::size_t fit_degree = 5;

template <Scalar T>
struct Measured {
  T at;  ///< the parameter: about the arc length
  Point<T> point;
};

/// In the order of their parameters. A closed curve's first point comes again at the end.
template <Scalar T>
struct Measurements {
  List<Measured<T>> all;
  bool closed;

  [[nodiscard]] std::size_t count() const { return all.size() - (closed ? 1 : 0); }
};

/// Where a spline's pieces meet.
struct Partition {
  std::size_t degree;
  List<std::size_t> firsts;  ///< the measurement at which each piece starts, then the last one

  [[nodiscard]] std::size_t pieces() const { return firsts.size() - 1; }
  [[nodiscard]] std::size_t unknowns(bool closed) const { return pieces() + (closed ? 0 : degree); }
};

/// Calls `visit(piece, measurement)` for every measurement.
template <Scalar T, class Visit>
void for_each_measured(const Measurements<T>& data, const Partition& partition,
                       const Visit& visit) {
  for (std::size_t i = 0, piece = 0; i < data.count(); ++i) {
    if (i == partition.firsts[piece + 1] && piece + 1 < partition.pieces()) ++piece;
    visit(piece, data.all[i]);
  }
}

/// An open curve repeats its outer knots, and a closed one carries on round.
template <Scalar T>
std::vector<T> knots_of(const Measurements<T>& data, const Partition& partition) {
  const auto pieces = static_cast<std::ptrdiff_t>(partition.pieces());
  const auto degree = static_cast<std::ptrdiff_t>(partition.degree);
  const T period = data.all.back().at - data.all.front().at;
  std::vector<T> knots;
  for (std::ptrdiff_t k = -degree; k <= pieces + degree; ++k) {
    const std::ptrdiff_t own =
        data.closed ? (k + degree * pieces) % pieces : std::clamp<std::ptrdiff_t>(k, 0, pieces);
    const std::ptrdiff_t laps = data.closed ? (k - own) / pieces : 0;
    knots.push_back(data.all[partition.firsts[own]].at + static_cast<T>(laps) * period);
  }
  return knots;
}

/// The B-splines that are not zero on a piece, by Cox and de Boor's recurrence.
template <Scalar T>
std::array<T, fit_degree + 1> b_splines(const std::vector<T>& knots, std::size_t degree,
                                        std::size_t piece, const T& at) {
  std::array<T, fit_degree + 1> values;
  values.fill(T(0));
  values[0] = T(1);
  for (std::size_t d = 1; d <= degree; ++d) {
    for (std::size_t j = d; j-- > 0;) {
      const T& low = knots[degree + piece + 1 + j - d];
      const T rising = values[j] * (at - low) / (knots[degree + piece + 1 + j] - low);
      values[j + 1] += rising;
      values[j] -= rising;
    }
  }
  return values;
}

/// Nothing if the points do not determine it.
template <Scalar T>
std::optional<Nurbs<T>> least_squares(const Measurements<T>& data, const Partition& partition) {
  constexpr std::size_t size = fit_degree + 1;
  const std::size_t degree = partition.degree;
  const std::size_t unknowns = partition.unknowns(data.closed);
  std::vector<T> knots = knots_of(data, partition);
  for (std::size_t piece = 0; piece < partition.pieces(); ++piece) {
    if (!(knots[degree + piece] < knots[degree + piece + 1])) return std::nullopt;
  }

  List<int> places(size * partition.pieces(), -1);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i % size <= degree) places[i] = static_cast<int>((i / size + i % size) % unknowns);
  }
  BlockMatrix<T, size> normal(static_cast<int>(unknowns), places,
                              &make_solver<Real<T>, Ldu<Real<T>, true, BandOrder>>);
  normal.clear();
  const Point<T>& origin = data.all[0].point;
  std::vector<T> right_x(unknowns, T(0));
  std::vector<T> right_y(unknowns, T(0));
  for_each_measured(data, partition, [&](std::size_t piece, const Measured<T>& measured) {
    const std::array<T, size> values = b_splines(knots, degree, piece, measured.at);
    normal.add_square(piece, values);
    for (std::size_t j = 0; j <= degree; ++j) {
      right_x[places[size * piece + j]] += values[j] * (measured.point.x - origin.x);
      right_y[places[size * piece + j]] += values[j] * (measured.point.y - origin.y);
    }
  });
  const std::optional<PivotReport> report = normal.factor();
  if (!report || report->negative_pivots > 0) return std::nullopt;
  std::vector<T> x;
  std::vector<T> y;
  normal.solve(right_x, x);
  normal.solve(right_y, y);

  std::vector<Point<T>> controls;
  for (std::size_t i = 0; i < partition.pieces() + degree; ++i) {
    controls.push_back(origin + Point<T>{x[i % unknowns], y[i % unknowns]});
  }
  return Nurbs<T>(static_cast<int>(degree), std::move(controls), std::move(knots));
}

/// The fitted curve at a parameter, with derivatives by that parameter.
template <Scalar T>
Jet<T> fitted_jet(const Nurbs<T>& curve, const Measurements<T>& data, const Partition& partition,
                  const T& at) {
  const auto start = [&](std::size_t first) -> const T& { return data.all[first].at; };
  const std::size_t* after =
      std::upper_bound(partition.firsts.begin() + 1, partition.firsts.end() - 1, at,
                       [&](const T& value, std::size_t first) { return value < start(first); });
  const T rate = 1 / (start(after[0]) - start(after[-1]));
  const Jet<T> jet =
      Access::inside(curve)[static_cast<std::size_t>(after - 1 - partition.firsts.begin())].jet(
          T((at - start(after[-1])) * rate));
  return {jet.position, rate * jet.velocity, T(rate * rate) * jet.acceleration};
}

}  // namespace curvebeam::detail
