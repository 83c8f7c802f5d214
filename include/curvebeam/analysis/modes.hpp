#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/beam/metric.hpp>
#include <curvebeam/structure/assembly.hpp>
#include <limits>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Follows the eigenvector of the tangent stiffness whose eigenvalue is nearest zero, by inverse
/// iteration. Rotations and translations over `length` weigh alike, so eigenvalues are moments.
template <Scalar T>
class SoftestMode {
 public:
  explicit SoftestMode(Assembly<T>& assembly)
      : assembly_(&assembly), per_area_(static_cast<T>(1 / std::pow(assembly.model().size, 2))) {}

  [[nodiscard]] const Field<T>& mode() const { return mode_; }

  [[nodiscard]] T overlap(const Field<T>& a, const Field<T>& b) const {
    T sum(0);
    for (std::size_t i = 0; i < a.size(); ++i)
      sum += dot(weighed(a[i].displacement), b[i].displacement);
    return sum / static_cast<T>(static_cast<double>(a.size()));
  }

  /// Mixes in a little of everything, lest symmetry keep a mode out of the iteration for ever.
  void stir(double share) {
    const Mesh<T>& mesh = assembly_->mesh();
    if (mode_.size() != mesh.node_count() || share >= 1) {
      mode_.assign(mesh.node_count(), {});
      share = 1;
    }
    for (std::size_t s = 0; s < mesh.spans.size(); ++s) {
      const auto draw = [&] {
        phase_ = phase_ * 1664525U + 1013904223U;
        return static_cast<T>(share * (phase_ / 2147483648.0 - 1));
      };
      // In the span's own axes, so that turning the model changes nothing.
      const Point<T> slide{draw(), draw()};
      const Triple<T> kick{static_cast<T>(assembly_->model().size) *
                               from_axes(assembly_->marcher().prepared()->rest(s).axis, slide),
                           draw()};
      Triple<T>& move = mode_[mesh.spans[s].node + 1].displacement;
      move = move + kick;
      if (s == mesh.first_span[mesh.spans[s].beam])
        mode_[mesh.spans[s].node].displacement.turn += draw();
    }
  }

  /// The eigenvalue of the factors, among the modes orthogonal to `known`. Stops early once a pass
  /// turns the mode by less than `settled`. Infinite if nothing is free to move.
  double iterate(int passes, double settled = 0, std::span<const Field<T>> known = {}) {
    using std::sqrt;
    double eigenvalue = 0;
    for (int pass = 0, spare = derivative_order<T>; pass < passes; ++pass) {
      deflate(mode_, known);
      next_.resize(mode_.size());
      const auto share = static_cast<T>(unit_ / static_cast<double>(mode_.size()));
      for (std::size_t i = 0; i < mode_.size(); ++i) {
        next_[i] = {share * weighed(mode_[i].displacement), {}};
      }
      assembly_->solve(next_, T(0), T(0));
      deflate(next_, known);
      const T square = overlap(next_, next_);
      if (!(square > 0) || !is_finite(square)) return std::numeric_limits<double>::infinity();
      const T size = sqrt(square);
      const double cosine = to_double(T(overlap(next_, mode_) / size));
      eigenvalue = unit_ * cosine / to_double(size);
      scale(next_, T((cosine < 0 ? -1 : 1) / size));
      std::swap(mode_, next_);
      if (settled > 0) {
        add_to(next_, T(-1), mode_);
        if (to_double(overlap(next_, next_)) < settled * settled && spare-- <= 0) break;
      }
    }
    return eigenvalue;
  }

  /// The Rayleigh quotient, which stays accurate where rounding has spoilt the factors.
  [[nodiscard]] T accurate_eigenvalue() { return assembly_->quadratic_form(mode_); }

  /// Takes the mode out of x.
  void remove_from(Field<T>& x) const { add_to(x, T(-overlap(mode_, x)), mode_); }

  /// Looks only among the modes orthogonal to another's, or among all again.
  void exclude(const SoftestMode* other) { excluded_ = other; }

  /// A typical moment, which keeps the iterates near 1 in any units.
  void set_unit(double moment) { unit_ = moment; }

 private:
  void deflate(Field<T>& x, std::span<const Field<T>> known) const {
    if (excluded_) excluded_->remove_from(x);
    for (const Field<T>& other : known) add_to(x, T(-overlap(other, x)), other);
  }

  [[nodiscard]] Triple<T> weighed(const Triple<T>& move) const {
    return {per_area_ * move.xy, move.turn};
  }

  Assembly<T>* assembly_;
  const SoftestMode* excluded_ = nullptr;
  T per_area_;
  double unit_ = 1;
  Field<T> mode_;
  Field<T> next_;
  std::uint32_t phase_ = 1;
};

}  // namespace curvebeam::detail
