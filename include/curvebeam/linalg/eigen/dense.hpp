#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/error.hpp>
#include <curvebeam/core/list.hpp>
#include <vector>

// The eigenpairs of a small matrix, by Eigen.

namespace curvebeam::detail {

template <class Value>
using Rows = List<List<Value>>;

/// Complex ones come in conjugate pairs, side by side.
template <std::floating_point R>
struct DensePair {
  std::complex<R> value;
  List<std::complex<R>> vector;
};

/// By falling magnitude. A pair whose imaginary part is below the share `noise` is taken for a
/// repeated real value. Of a symmetric matrix, only the lower half is read.
template <std::floating_point R>
List<DensePair<R>> dense_eigenpairs(const Rows<R>& rows, bool symmetric, double noise) {
  using Matrix = Eigen::Matrix<R, Eigen::Dynamic, Eigen::Dynamic>;
  const auto size = static_cast<Eigen::Index>(rows.size());
  Matrix a(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < size; ++j) a(i, j) = rows[i][j];
  }
  // A complex pair is a block [a b; −b a], with the real and the imaginary part as its vectors.
  Matrix values;
  Matrix vectors;
  Eigen::ComputationInfo info{};
  if (symmetric) {
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(a);
    info = solver.info();
    values = solver.eigenvalues().asDiagonal();
    vectors = solver.eigenvectors();
  } else if (const Eigen::EigenSolver<Matrix> solver(a); (info = solver.info()) == Eigen::Success) {
    values = solver.pseudoEigenvalueMatrix();
    vectors = solver.pseudoEigenvectors();
  }
  if (info != Eigen::Success) throw Error("the search for modes does not converge");

  List<DensePair<R>> pairs;
  const auto add = [&](Eigen::Index j, R imaginary, R sign) {
    DensePair<R>& pair = pairs.push_back({{values(j, j), sign * imaginary}, {}});
    const Eigen::Index other = sign == 0 ? j : j + 1;
    const R length = std::hypot(vectors.col(j).norm(), sign * vectors.col(other).norm());
    pair.vector.resize(rows.size());
    for (Eigen::Index i = 0; i < size; ++i)
      pair.vector[i] = {vectors(i, j) / length, sign * vectors(i, other) / length};
  };
  for (Eigen::Index j = 0; j < size; ++j) {
    const R imaginary = j + 1 < size ? values(j, j + 1) : 0;
    if (std::abs(imaginary) <= noise * std::abs(values(j, j))) {
      add(j, 0, 0);
    } else {
      add(j, imaginary, 1);
      add(j++, imaginary, -1);
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(), [](const auto& first, const auto& second) {
    return std::norm(first.value) > std::norm(second.value);
  });
  return pairs;
}

#ifdef CURVEBEAM_COMPILED
extern template List<DensePair<double>> dense_eigenpairs(const Rows<double>&, bool, double);
#endif

}  // namespace curvebeam::detail
