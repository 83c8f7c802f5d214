#pragma once

#include <complex>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <optional>
#include <span>
#include <vector>

namespace curvebeam::detail {

/// The eigenproblem K u = λ LᵀL u, for x = L u. With a shift σ, the operator L (K − σ LᵀL)⁻¹ Lᵀ has
/// the eigenvalues θ = 1/(λ − σ). Whatever has no mass drops out, and K may be singular.
class Pencil {
 public:
  virtual ~Pencil() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Returns how many eigenvalues lie below the shift, or nothing if it is one. Unless K is
  /// symmetric, only the parity of that is right.
  virtual std::optional<int> factor(double shift) = 0;
  /// With the last factors.
  virtual void apply(std::span<const double> x, std::span<double> image) = 0;
};

struct EigenRequest {
  std::size_t count;
  double shift;      ///< a little below zero
  double scale;      ///< of the lowest eigenvalues, within some orders of magnitude
  double reach;      ///< the largest |λ| for which the pencil can be trusted
  double tolerance;  ///< of the eigenvalues
  double epsilon;    ///< of the pencil's arithmetic
  bool symmetric;
  bool guarded;       ///< with enough further vectors for subspace iteration to converge
  bool seeks_growth;  ///< it goes on until it has the negative ones that the pivots tell of

  /// The share within which two eigenvalues count as one.
  [[nodiscard]] double same() const { return 100 * tolerance; }
};

/// An invariant subspace.
struct Eigenspace {
  /// Orthonormal. Every first few span an invariant subspace too, and if the pencil is symmetric
  /// each does.
  List<std::vector<double>> basis{};
  double rate = 0;  ///< by which a pass of subspace iteration cuts the error
};

enum class EigenOutcome { found, out_of_reach, unstable_without_mass };

struct EigenReport {
  EigenOutcome outcome;
  double radius;  ///< the largest |λ| that is wanted
};

}  // namespace curvebeam::detail
