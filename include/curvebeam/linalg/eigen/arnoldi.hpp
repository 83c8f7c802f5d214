#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/eigen/dense.hpp>
#include <curvebeam/linalg/eigen/pencil.hpp>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Arnoldi's method, which for a symmetric pencil is that of Lanczos. What converges is *locked*,
/// and later runs keep orthogonal to it. So they find the copies of a repeated eigenvalue, and
/// those that a far larger θ has drowned.
template <std::floating_point R>
class Arnoldi {
  using Matrix = Eigen::Matrix<R, Eigen::Dynamic, Eigen::Dynamic>;
  using Vector = Eigen::Matrix<R, Eigen::Dynamic, 1>;
  using Index = Eigen::Index;

 public:
  struct Run {
    List<std::complex<R>> locked{};  ///< the new θ
    std::optional<std::complex<R>>
        unfinished{};  ///< roughly the next, if its steps ran out on that
  };

  Arnoldi(Pencil& pencil, const EigenRequest& request)
      : pencil_(&pencil),
        request_(request),
        size_(static_cast<Index>(pencil.size())),
        basis_(size_, 0) {}

  /// Locks the largest θ of the last factors: up to about `wanted`, and none below `floor`.
  Run run(std::size_t wanted, R floor) {
    const Index first_check = 3 * static_cast<Index>(wanted) / 2 + 6;
    const Index most = std::min(size_ - locked_, 2 * first_check + 30);
    if (most == 0) return {};
    if (basis_.cols() < locked_ + most) basis_.conservativeResize(size_, locked_ + most);
    Vector next(size_);
    for (Index i = 0; i < size_; ++i)
      next[i] = static_cast<R>(dice_()) / std::minstd_rand::max() - R(0.5);
    Vector shares(locked_ + most);
    R length = orthogonalise(next, locked_, shares);

    Matrix hessenberg = Matrix::Zero(most + 1, most);
    for (Index steps = 1, check = std::min(first_check, most);; ++steps) {
      const Index last = locked_ + steps - 1;
      basis_.col(last) = next / length;
      pencil_->apply({basis_.col(last).data(), pencil_->size()}, {next.data(), pencil_->size()});
      length = hessenberg(steps, steps - 1) = orthogonalise(next, last + 1, shares);
      hessenberg.col(steps - 1).head(steps) = shares.segment(locked_, steps);
      const bool is_invariant =
          last + 1 == size_ || length <= request_.epsilon * shares.segment(locked_, steps).norm();
      if (steps < check && !is_invariant) continue;

      Matrix schur;
      Run found = converged(hessenberg.topLeftCorner(steps, steps), is_invariant ? 0 : length,
                            floor, schur);
      if (found.locked.size() >= wanted) found.unfinished.reset();
      if (found.unfinished && steps < most) {
        check = std::min(most, steps + std::max<Index>(3, steps / 5));
        continue;
      }
      const auto count = static_cast<Index>(found.locked.size());
      basis_.middleCols(locked_, count) =
          (basis_.middleCols(locked_, steps) * schur.leftCols(count)).eval();
      locked_ += count;
      return found;
    }
  }

  /// In the order in which they were locked.
  [[nodiscard]] std::vector<double> vector(std::size_t index) const {
    const R* const first = basis_.col(static_cast<Index>(index)).data();
    return {first, first + size_};
  }

 private:
  /// Takes the first `count` columns out of x, and returns the length that is left.
  R orthogonalise(Vector& x, Index count, Vector& shares) const {
    constexpr R kept = 0.7;  // of its length; a pass that leaves less is repeated (Kahan)
    constexpr int most_passes = 5;
    shares.head(count).setZero();
    // Most of it lies along the last two, after which one whole pass tends to do.
    for (Index j = std::max(locked_, count - 2); j < count; ++j) {
      shares[j] = basis_.col(j).dot(x);
      x -= shares[j] * basis_.col(j);
    }
    R length = x.norm();
    for (int pass = 0; pass < most_passes && count > 0; ++pass) {
      const Vector more = basis_.leftCols(count).transpose() * x;
      x.noalias() -= basis_.leftCols(count) * more;
      shares.head(count) += more;
      const R before = std::exchange(length, x.norm());
      if (length >= kept * before) break;
    }
    return length;
  }

  /// The leading Ritz values that are done, with an orthonormal basis of their vectors.
  Run converged(const Matrix& hessenberg, R coupling, R floor, Matrix& schur) const {
    // The error of a symmetric eigenvalue is the square of its residual; only shapes need more.
    const R tolerance = request_.symmetric ? request_.same() : request_.tolerance;
    const Index size = hessenberg.rows();
    Rows<R> rows(static_cast<std::size_t>(size));
    for (Index i = 0; i < size * size; ++i)
      rows[i / size].push_back(hessenberg(i / size, i % size));
    const auto pairs = dense_eigenpairs(rows, request_.symmetric, request_.same());
    // What is much smaller than the largest has been lost in its rounding.
    floor = std::max(floor, std::abs(pairs[0].value) * request_.epsilon / request_.tolerance * 10);
    schur.resize(size, size);
    Run found;
    bool is_second = false;  // of a complex pair
    for (Index j = 0; j < size && std::abs(pairs[j].value) >= floor; ++j) {
      const auto& [value, vector] = pairs[j];
      for (Index i = 0; i < size; ++i)
        schur(i, j) = is_second ? vector[i].imag() : vector[i].real();
      for (Index i = 0; i < 2 * j && !request_.symmetric; ++i)
        schur.col(j) -= schur.col(i % j).dot(schur.col(j)) * schur.col(i % j);
      schur.col(j).normalize();
      if (!(coupling * std::abs(schur(size - 1, j)) <= tolerance * std::abs(value))) {
        if (is_second) found.locked.pop_back();
        found.unfinished = value;
        break;
      }
      found.locked.push_back(value);
      is_second = !is_second && value.imag() != 0;
    }
    return found;
  }

  Pencil* pencil_;
  EigenRequest request_;
  Index size_;
  Index locked_ = 0;
  Matrix basis_;  ///< the locked columns, then those of the present run
  std::minstd_rand dice_;
};

}  // namespace curvebeam::detail
