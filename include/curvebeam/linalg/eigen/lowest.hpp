#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/error.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/linalg/eigen/arnoldi.hpp>
#include <curvebeam/linalg/eigen/pencil.hpp>
#include <functional>
#include <limits>
#include <optional>

namespace curvebeam::detail {

/// Finds the lowest eigenvalues of a pencil, and makes sure that none is missed: by counting pivots
/// if it is symmetric, and else by searching until the next lies farther out. Complex ones are the
/// lower, the nearer zero they are.
template <std::floating_point R>
class LowestEigenvalues {
 public:
  /// Is called while the pencil has the factors of the request's shift, and again if more turn up.
  using Harvest = std::function<void(const Eigenspace&)>;

  LowestEigenvalues(Pencil& pencil, const EigenRequest& request)
      : pencil_(&pencil), request_(request), arnoldi_(pencil, request) {}

  EigenReport find(const Harvest& harvest) {
    const int unstable = factor(request_.shift);
    extend(request_.count);
    const auto lacks_some = [&] {
      const int missing = unstable - count_below(request_.shift);
      return request_.symmetric ? missing > 0 : missing % 2 != 0;
    };
    const std::size_t most =
        request_.count + (request_.symmetric ? 2 * limits::modes : farther_unsymmetric);
    while (request_.seeks_growth && lacks_some()) {
      if (farthest() > request_.reach) return {EigenOutcome::out_of_reach, farthest()};
      if (is_exhausted_ || values_.size() >= most) {
        // One that has come back from infinity leaves the determinant's sign as it was.
        if (!request_.symmetric && count_below(request_.shift) > 0) break;
        return {EigenOutcome::unstable_without_mass, 0};
      }
      extend(std::min(2 * values_.size(), most));
      if (!request_.symmetric) request_.count = values_.size();
    }
    bool is_doubted = !request_.symmetric;
    for (double margin = request_.same(); margin < widest_margin;) {
      if (radius() > request_.reach) return {EigenOutcome::out_of_reach, radius()};
      const int known = count_below(edge(margin));
      const double rate = request_.guarded ? search_to(guard)
                          : is_doubted     ? search_to(1 - margin)
                                           : 0;
      // If the count asked for more and there are none, it was taken too near an eigenvalue.
      if (is_doubted && request_.symmetric && known == count_below(edge(margin))) margin *= 30;
      factor(request_.shift);
      harvest(space(rate));
      if (!request_.symmetric || values_.empty() ||
          factor(edge(margin)) == count_below(edge(margin)))
        return {EigenOutcome::found, radius()};
      is_doubted = true;
    }
    throw Error("the frequencies that were found do not agree with their count");
  }

 private:
  /// The eigenvalues up to so many times the wanted ones give subspace iteration a fair rate.
  static constexpr double guard = 3;
  /// Of the highest eigenvalue: how far below it the count may be taken.
  static constexpr double widest_margin = 0.1;
  /// Of the way to an eigenvalue in a crowd. A shift so near spreads the crowd out.
  static constexpr double approach = 0.95;
  /// Further modes among which one that grows is looked for, where each costs much more.
  static constexpr std::size_t farther_unsymmetric = 64;
  static constexpr int most_stalls = 12;

  int factor(double shift) {
    if (shift_ == shift) return below_;
    const std::optional<int> below = pencil_->factor(shift);
    if (!below) {
      throw InvalidModel(
          "a part has neither stiffness nor mass, and so no definite motion; support it, or give "
          "it mass");
    }
    shift_ = shift;
    return below_ = *below;
  }

  [[nodiscard]] double distance(const std::complex<R>& value) const {
    return std::abs(value - request_.shift);
  }

  [[nodiscard]] int count_below(double bound) const {
    return static_cast<int>(std::count_if(values_.begin(), values_.end(),
                                          [&](const auto& value) { return value.real() < bound; }));
  }

  [[nodiscard]] double farthest(std::size_t count = std::size_t(-1)) const {
    double largest = 0;
    for (std::size_t i = 0; i < std::min(count, values_.size()); ++i)
      largest = std::max(largest, distance(values_[i]));
    return largest;
  }

  [[nodiscard]] double radius() const { return farthest(request_.count); }

  /// Just below the highest that is wanted, where its copies need not all be known.
  [[nodiscard]] double edge(double margin) const {
    if (values_.empty()) return 0;
    const double top = values_[std::min(request_.count, values_.size()) - 1].real();
    return top - margin * std::max(std::abs(top), -request_.shift);
  }

  [[nodiscard]] Eigenspace space(double rate) const {
    Eigenspace made{.rate = rate};
    const double needed = request_.symmetric && !request_.guarded ? radius() : farthest();
    for (std::size_t i = 0; i < distances_.size(); ++i) {
      if (distances_[i] <= needed) made.basis.push_back(arnoldi_.vector(i));
    }
    return made;
  }

  /// Locks more until there are so many. Returns the distance of the nearest new one.
  double extend(std::size_t count) {
    double nearest = std::numeric_limits<double>::max();
    double shift = request_.shift;
    for (int stalls = 0; values_.size() < count && !is_exhausted_;) {
      factor(shift);
      // What is left beside the locked vectors is their rounding, squared.
      const auto run =
          arnoldi_.run(count - values_.size(), std::pow(request_.epsilon, 1.4) * largest_theta_);
      is_exhausted_ = run.locked.empty() && !run.unfinished;
      for (const std::complex<R>& theta : run.locked) {
        std::complex<R>& value = values_.push_back(shift + R(1) / theta);
        // Out there, a pencil has false eigenvalues of either sign. They must not pass for low.
        if (distance(value) > request_.reach) value = distance(value);
        nearest = std::min(nearest, distances_.push_back(distance(value)));
        largest_theta_ = std::max(largest_theta_, 1 / distance(value));
      }
      if (run.unfinished)
        shift = std::clamp(shift + approach * (R(1) / *run.unfinished).real(), -request_.reach,
                           request_.reach);
      stalls = run.locked.empty() ? stalls + 1 : 0;
      if (stalls > most_stalls) throw Error("the search for modes does not converge");
    }
    std::stable_sort(values_.begin(), values_.end(), [&](const auto& a, const auto& b) {
      return request_.symmetric ? a.real() < b.real() : distance(a) < distance(b);
    });
    return nearest;
  }

  /// Searches until nothing is left within a multiple of the radius, or a crowd stands in the way.
  /// Returns the radius over the distance of what is left.
  double search_to(double multiple) {
    const std::size_t most = values_.size() + 3 * request_.count + 40;
    for (;;) {
      const double next = extend(values_.size() + 1);
      if (next >= multiple * radius() || (multiple > 1 && values_.size() > most))
        return radius() / next;
    }
  }

  Pencil* pencil_;
  EigenRequest request_;
  Arnoldi<R> arnoldi_;
  List<std::complex<R>> values_;  ///< λ, with the wanted ones first
  List<double> distances_;        ///< from the shift, in the order of locking
  std::optional<double> shift_;   ///< of the present factors
  int below_ = 0;
  double largest_theta_ = 1 / request_.scale;
  bool is_exhausted_ = false;
};

template <std::floating_point R>
EigenReport lowest_eigenspace(Pencil& pencil, const EigenRequest& request,
                              const std::function<void(const Eigenspace&)>& harvest) {
  return LowestEigenvalues<R>(pencil, request).find(harvest);
}

#ifdef CURVEBEAM_COMPILED
extern template EigenReport lowest_eigenspace<double>(
    Pencil&, const EigenRequest&, const std::function<void(const Eigenspace&)>&);
#endif

}  // namespace curvebeam::detail
