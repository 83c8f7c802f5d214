#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/geometry.hpp>

namespace curvebeam::detail {

/// A symmetric map between vectors, such as a cable's flexibility.
template <Scalar T, Geometry G>
struct Tensor {
  using Vector = PointIn<T, G>;

  std::array<Vector, G::axes> rows{};

  /// With one value along x, and another across it.
  static Tensor diagonal(const T& along, const T& across) {
    return of([&](std::size_t i) { return along_axis<G>(i, i == 0 ? along : across); });
  }

  /// abᵀ + baᵀ.
  static Tensor paired(const Vector& a, const Vector& b) {
    return of([&](std::size_t i) { return entry(a, i) * b + entry(b, i) * a; });
  }

  /// |a|² I − aaᵀ, without cancellation.
  static Tensor crosswise(const Vector& a) {
    return of([&](std::size_t i) {
      Vector others = a;
      entry(others, i) = T(0);
      return along_axis<G>(i, dot(others, others)) - entry(a, i) * others;
    });
  }

  friend Tensor operator+(const Tensor& a, const Tensor& b) {
    return of([&](std::size_t i) { return a.rows[i] + b.rows[i]; });
  }
  friend Tensor operator*(const T& factor, const Tensor& a) {
    return of([&](std::size_t i) { return factor * a.rows[i]; });
  }

  [[nodiscard]] Vector times(const Vector& x) const {
    Vector product;
    for (std::size_t i = 0; i < G::axes; ++i) entry(product, i) = dot(rows[i], x);
    return product;
  }

  /// By Gauss and Jordan. It must be positive definite.
  [[nodiscard]] Tensor inverse() const {
    Tensor left = *this;
    Tensor right = diagonal(T(1), T(1));
    for (std::size_t p = 0; p < G::axes; ++p) {
      const T scale = 1 / entry(left.rows[p], p);
      left.rows[p] = scale * left.rows[p];
      right.rows[p] = scale * right.rows[p];
      for (std::size_t i = 0; i < G::axes; ++i) {
        const T factor = i == p ? T(0) : entry(left.rows[i], p);
        left.rows[i] = left.rows[i] - factor * left.rows[p];
        right.rows[i] = right.rows[i] - factor * right.rows[p];
      }
    }
    return right;
  }

 private:
  template <class Row>
  static Tensor of(const Row& row) {
    Tensor made;
    for (std::size_t i = 0; i < G::axes; ++i) made.rows[i] = row(i);
    return made;
  }
};

}  // namespace curvebeam::detail
