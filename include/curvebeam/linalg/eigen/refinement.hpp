#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/error.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/eigen/dense.hpp>
#include <curvebeam/linalg/inverse.hpp>
#include <limits>
#include <span>
#include <utility>

// Eigenpairs of a small matrix in any scalar. They are found in doubles, and Newton's method adds
// the further digits and the derivatives.

namespace curvebeam::detail {

/// Whether T has more to it than a double.
template <Scalar T>
inline constexpr bool needs_refinement =
    is_autodiff<T> || std::numeric_limits<Real<T>>::digits > std::numeric_limits<double>::digits;

/// `std::complex` is for the built-in types alone.
template <Scalar T>
struct Complex {
  T real = T(0);
  T imaginary = T(0);

  static Complex of(const std::complex<double>& z) {
    return {static_cast<T>(z.real()), static_cast<T>(z.imag())};
  }
  [[nodiscard]] std::complex<double> rough() const {
    return {to_double(real), to_double(imaginary)};
  }
  [[nodiscard]] Complex reciprocal() const {
    if (to_double(imaginary) == 0) return {T(1 / real), T(0)};
    const T scale = 1 / (real * real + imaginary * imaginary);
    return {T(scale * real), T(-scale * imaginary)};
  }

  friend Complex operator+(const Complex& a, const Complex& b) {
    return {T(a.real + b.real), T(a.imaginary + b.imaginary)};
  }
  friend Complex operator-(const Complex& a, const Complex& b) {
    return {T(a.real - b.real), T(a.imaginary - b.imaginary)};
  }
  friend Complex operator*(const Complex& a, const Complex& b) {
    return {T(a.real * b.real - a.imaginary * b.imaginary),
            T(a.real * b.imaginary + a.imaginary * b.real)};
  }
};

template <Scalar T>
struct Eigenpair {
  Complex<T> value;
  List<Complex<T>> vector;
  std::complex<double> cluster;  ///< the rough value, which copies of a repeated one share
};

/// The invariant subspace H S = S B of a simple or repeated eigenvalue.
template <Scalar T>
class ClusterRefinement {
 public:
  ClusterRefinement(const Rows<T>& matrix, std::span<Eigenpair<T>> pairs)
      : matrix_(&matrix), pairs_(pairs), block_(pairs.size(), List<Complex<T>>(pairs.size())) {
    for (std::size_t c = 0; c < pairs.size(); ++c) block_[c][c] = pairs[c].value;
  }

  void run(bool symmetric, double same) {
    // A pass gains the digits that a double has beyond the closest gap, and one derivative.
    constexpr int passes = 1 + derivative_order<T> + std::numeric_limits<Real<T>>::digits10 / 6;
    const Rows<std::complex<double>> inverse = inverse_of(jacobian());
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t c = 0; c < pairs_.size(); ++c) correct(c, inverse);
    }
    for (std::size_t c = 0; c < pairs_.size(); ++c) pairs_[c].value = block_[c][c];
    if (pairs_.size() > 1) split(symmetric, same);
  }

 private:
  [[nodiscard]] double scale() const { return std::abs(pairs_[0].cluster); }

  /// [H − θ, −S; Sᴴ, 0], over |θ|.
  [[nodiscard]] Rows<std::complex<double>> jacobian() const {
    const std::size_t size = matrix_->size();
    const std::size_t all = size + pairs_.size();
    Rows<std::complex<double>> made(all, List<std::complex<double>>(all));
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) made[i][j] = to_double((*matrix_)[i][j]) / scale();
      made[i][i] -= pairs_[0].cluster / scale();
      for (std::size_t c = 0; c < pairs_.size(); ++c) {
        made[i][size + c] = -pairs_[c].vector[i].rough();
        made[size + c][i] = std::conj(pairs_[c].vector[i].rough());
      }
    }
    return made;
  }

  void correct(std::size_t column, const Rows<std::complex<double>>& inverse) {
    const std::size_t size = matrix_->size();
    List<Complex<T>> residual(size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j)
        residual[i] = residual[i] + Complex<T>{(*matrix_)[i][j]} * pairs_[column].vector[j];
      for (std::size_t c = 0; c < pairs_.size(); ++c)
        residual[i] = residual[i] - pairs_[c].vector[i] * block_[c][column];
    }
    for (std::size_t i = 0; i < inverse.size(); ++i) {
      Complex<T>& unknown = i < size ? pairs_[column].vector[i] : block_[i - size][column];
      for (std::size_t j = 0; j < size; ++j)
        unknown = unknown - Complex<T>::of(inverse[i][j] / (i < size ? scale() : 1)) * residual[j];
    }
  }

  /// The first derivative of B − B₀₀ that is more than noise, or else its value.
  [[nodiscard]] std::pair<Rows<double>, bool> splitting(double same) const {
    const std::size_t count = pairs_.size();
    std::size_t part_count = 0;
    T common = block_[0][0].real;
    for_each_part(common, [&](const Real<T>& /*x*/) { ++part_count; });
    List<Rows<double>> parts(part_count, Rows<double>(count, List<double>(count)));
    List<double> largest(parts.size());
    for (std::size_t i = 0; i < count * count; ++i) {
      T entry =
          block_[i / count][i % count].real - (i / count == i % count ? block_[0][0].real : T(0));
      std::size_t part = 0;
      for_each_part(entry, [&](const Real<T>& x) {
        largest[part] = std::max(largest[part], magnitude(x));
        parts[part++][i / count][i % count] = to_double(x);
      });
    }
    std::size_t part = 0;
    std::size_t chosen = 0;
    for_each_part(common, [&](const Real<T>& x) {
      if (chosen == 0 && part > 0 && largest[part] > std::sqrt(same) * magnitude(x)) chosen = part;
      ++part;
    });
    return {parts[chosen], chosen > 0};
  }

  /// Takes the basis in which B is diagonal, with the largest first.
  void split(bool symmetric, double same) {
    const auto [change, is_derivative] = splitting(same);
    if (pairs_[0].cluster.imag() != 0) {
      if (!is_derivative) return;
      throw Error(
          "the variable splits a repeated pair of fluttering modes, whose derivatives "
          "are not found; make the two differ");
    }
    List<DensePair<double>> ways = dense_eigenpairs(change, symmetric, 0);
    std::stable_sort(ways.begin(), ways.end(),
                     [](const auto& a, const auto& b) { return a.value.real() > b.value.real(); });
    Rows<std::complex<double>> right;
    for (const DensePair<double>& way : ways) {
      if (way.value.imag() != 0) return;
      right.push_back(way.vector);
    }
    const Rows<std::complex<double>> left = inverse_of(right);
    List<Eigenpair<T>> turned;
    for (std::size_t c = 0; c < pairs_.size(); ++c) {
      Eigenpair<T>& own =
          turned.push_back({block_[0][0], List<Complex<T>>(matrix_->size()), pairs_[0].cluster});
      for (std::size_t j = 0; j < pairs_.size(); ++j) {
        const Complex<T> share = Complex<T>::of(right[c][j]);
        for (std::size_t i = 0; i < own.vector.size(); ++i)
          own.vector[i] = own.vector[i] + share * pairs_[j].vector[i];
        for (std::size_t i = 0; i < pairs_.size(); ++i)
          own.value = own.value + Complex<T>::of(left[i][c]) * share *
                                      (i == j ? block_[i][j] - block_[0][0] : block_[i][j]);
      }
    }
    std::move(turned.begin(), turned.end(), pairs_.begin());
  }

  const Rows<T>* matrix_;
  std::span<Eigenpair<T>> pairs_;
  Rows<Complex<T>> block_;
};

/// By falling magnitude, of a matrix that is nearly triangular. `same` is the share within which
/// two values count as one.
template <Scalar T>
List<Eigenpair<T>> eigenpairs_of(const Rows<T>& matrix, bool symmetric, double same) {
  // Without the noise that ties them to far larger ones, small values keep their own digits.
  constexpr double far = 1e3;
  Rows<double> rough(matrix.size());
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      const double entry = to_double(matrix[i][j]);
      const double larger = std::max(magnitude(matrix[i][i]), magnitude(matrix[j][j]));
      const double smaller = std::min(magnitude(matrix[i][i]), magnitude(matrix[j][j]));
      const bool is_noise = i > j && larger > far * smaller && std::abs(entry) < same * larger;
      rough[i].push_back(is_noise ? 0 : entry);
    }
  }
  List<Eigenpair<T>> pairs;
  for (const auto& [value, vector] : dense_eigenpairs(rough, symmetric, same)) {
    const auto is_same = [&, own = value](const Eigenpair<T>& known) {
      return std::abs(known.cluster - own) <= same * std::abs(own);
    };
    auto* place = std::find_if(pairs.begin(), pairs.end(), is_same);
    Eigenpair<T> pair{Complex<T>::of(value), {}, place == pairs.end() ? value : place->cluster};
    for (const std::complex<double>& entry : vector) pair.vector.push_back(Complex<T>::of(entry));
    while (place != pairs.end() && place->cluster == pair.cluster) ++place;
    pairs.insert(place, std::move(pair));
  }
  return pairs;
}

/// Gives those all the digits and derivatives of T.
template <Scalar T>
void refine(const Rows<T>& matrix, bool symmetric, double same, List<Eigenpair<T>>& pairs) {
  for (auto *first = pairs.begin(), *last = first; first != pairs.end(); first = last) {
    while (last != pairs.end() && last->cluster == first->cluster) ++last;
    ClusterRefinement<T>(matrix, {first, last}).run(symmetric, same);
  }
}

}  // namespace curvebeam::detail
