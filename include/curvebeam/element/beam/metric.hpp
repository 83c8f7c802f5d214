#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/span_set.hpp>

namespace curvebeam::detail {

/// x += factor · y.
template <Scalar T>
void add_to(Field<T>& x, const T& factor, const Field<T>& y) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i].displacement = x[i].displacement + factor * y[i].displacement;
    x[i].force = x[i].force + factor * y[i].force;
  }
}

template <Scalar T>
void scale(Field<T>& x, const T& factor) {
  for (Node<T>& node : x) node = {factor * node.displacement, factor * node.force};
}

/// The largest rotation and force in a field, counting translations over `length` as rotations
/// and moments over it as forces.
struct Peaks {
  double rotation = 0;
  double force = 0;
};

template <Scalar T>
Peaks peaks_of(const Field<T>& x, double length) {
  const auto square = [](const T& number) { return to_double(number) * to_double(number); };
  const double per_area = 1 / (length * length);
  Peaks peaks;
  double poison = 0;  // std::max would drop a NaN.
  for (const auto& [move, force] : x) {
    const double rotation = square(move.turn) + (square(move.xy.x) + square(move.xy.y)) * per_area;
    const double push = square(force.xy.x) + square(force.xy.y) + square(force.turn) * per_area;
    peaks = {std::max(peaks.rotation, rotation), std::max(peaks.force, push)};
    poison += 0 * (rotation + push);
  }
  return {std::sqrt(peaks.rotation) + poison, std::sqrt(peaks.force) + poison};
}

/// Makes fields dimensionless by the model's own length, rotation and force. Forces count as much
/// as displacements, because a stiff member changes its state while it hardly moves.
struct Metric {
  double length = 1;
  double rotation = 1;
  double force = 1;

  /// a · (b − origin), as a mean over the nodes.
  template <Scalar T>
  [[nodiscard]] T dot(const Field<T>& a, const Field<T>& b,
                      const Field<T>* origin = nullptr) const {
    // In float, the squares of forces could overflow.
    using Wide = std::conditional_t<std::is_same_v<T, float>, double, T>;
    Wide translations(0);
    Wide rotations(0);
    Wide forces(0);
    Wide moments(0);
    const auto product = [](const T& x, const T& y) -> Wide { return Wide(x) * Wide(y); };
    for (std::size_t i = 0; i < a.size(); ++i) {
      const Node<T>& p = a[i];
      Node<T> q = b[i];
      if (origin) q = {q.displacement - (*origin)[i].displacement, q.force - (*origin)[i].force};
      translations += product(p.displacement.xy.x, q.displacement.xy.x) +
                      product(p.displacement.xy.y, q.displacement.xy.y);
      rotations += product(p.displacement.turn, q.displacement.turn);
      forces += product(p.force.xy.x, q.force.xy.x) + product(p.force.xy.y, q.force.xy.y);
      moments += product(p.force.turn, q.force.turn);
    }
    const Wide per_area(1 / (length * length));
    const auto count = static_cast<double>(a.size());
    return static_cast<T>((rotations + translations * per_area) *
                              Wide(1 / (rotation * rotation * count)) +
                          (forces + moments * per_area) * Wide(1 / (force * force * count)));
  }

  template <Scalar T>
  [[nodiscard]] double norm(const Field<T>& x) const {
    return std::sqrt(to_double(dot(x, x)));
  }

  /// The largest value at any node.
  template <Scalar T>
  [[nodiscard]] double peak(const Field<T>& x) const {
    const Peaks peaks = peaks_of(x, length);
    return peaks.rotation / rotation + peaks.force / force;
  }
};

/// Whether the spans meet their nodes as well as rounding allows in a field of this size.
template <Scalar T>
bool closes_to_rounding(const Marched<T>& marched, const Field<T>& field, const Metric& metric) {
  Field<T> residual;
  double cancelled = 0;  // The rotation that one term of the moment would give on its own.
  for (const SpanTangent<T>& span : marched.tangents) {
    residual.push_back({span.mismatch, span.excess});
    cancelled =
        std::max(cancelled, magnitude(T(4 * span.force.x * span.chord.y / span.inverse[2].turn)));
  }
  const Peaks left = peaks_of(residual, metric.length);
  const double noise = 200 * epsilon<T>();
  return left.rotation <=
             noise * (peaks_of(field, metric.length).rotation + std::min(cancelled, 1.0)) &&
         left.force <= noise * metric.force;
}

}  // namespace curvebeam::detail
