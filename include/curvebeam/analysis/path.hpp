#pragma once

#include <any>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/error.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

/// The factor that gives a mode a largest rotation of about 1, and makes its largest translation
/// positive. `length` is the model's size.
template <Scalar T>
double mode_factor(const Increment<T>& mode, double length) {
  constexpr double lever = 1e-3;    // so that rotations decide only if no node moves
  constexpr double margin = 1.001;  // keeps rounding from choosing between two equal humps
  double largest = 0;
  for (std::size_t node = 0; node < mode.size(); node += plane_node_size) {
    for (std::size_t i = 0; i < plane_dofs; ++i) {
      const double value = to_double(mode[node + i]) * (i < 2 ? 1 : lever * length);
      if (std::abs(value) > margin * std::abs(largest)) largest = value;
    }
  }
  return std::copysign(1 / sizes_of(plane_units(length), mode).motion, largest);
}

}  // namespace detail

/// The way in which a structure gives at a critical point. Its largest rotation is about 1.
template <Scalar T = double>
class Mode {
 public:
  [[nodiscard]] Displacement<T> displacement(const End& end) const {
    const std::size_t index = solution_->model->end_of(end);
    const T* move = &shape()[detail::plane_node_size * solution_->node_of(index)];
    const T turn = solution_->model->skeleton.bends(index)
                       ? T(factor_ * move[2])
                       : rate_of([&](const detail::Solution<T>& nudged) {
                           return nudged.own_move_of(index);
                         }).turn;
    return {T(factor_ * move[0]), T(factor_ * move[1]), turn};
  }

  [[nodiscard]] Displacement<T> at(const Member& member, const NumberFor<T> auto& fraction) const {
    detail::require_fraction(static_cast<T>(fraction), "the position along the member");
    const std::size_t index = detail::index_of(member, solution_->model->serials);
    const auto place = solution_->member(index).centreline().place_at(static_cast<T>(fraction));
    const detail::Triple<T> move = rate_of([&](const detail::Solution<T>& nudged) {
      return nudged.nodes_at(index, {place})[0].displacement;
    });
    return {move.xy.x, move.xy.y, move.turn};
  }

 private:
  friend struct detail::Access;
  Mode(std::shared_ptr<const detail::Solution<T>> solution, std::size_t index)
      : solution_(std::move(solution)),
        index_(index),
        factor_(static_cast<T>(detail::mode_factor(shape(), solution_->model->size))) {}

  [[nodiscard]] const detail::Increment<T>& shape() const {
    return solution_->singularity->modes[index_];
  }

  /// A central difference along the mode.
  template <class Move>
  [[nodiscard]] detail::Triple<T> rate_of(const Move& move) const {
    const auto nudge = static_cast<T>(std::cbrt(detail::epsilon<T>()));
    detail::Solution<T> nudged = *solution_;
    const auto at_nudge = [&](const T& amount) {
      detail::Increment<T> entries = entries_of(solution_->field);
      detail::add_to(entries, T(amount * factor_), shape());
      nudged.field = detail::field_of(entries);
      return move(nudged);
    };
    return T(1 / (2 * nudge)) * (at_nudge(nudge) - at_nudge(-nudge));
  }

  std::shared_ptr<const detail::Solution<T>> solution_;
  std::size_t index_;
  T factor_;
};

enum class Critical {
  limit,       ///< the load factor has a maximum or a minimum
  bifurcation  ///< another branch crosses
};

/// A state with a singular tangent. A multiple one is listed once for each of its modes.
template <Scalar T = double>
struct CriticalPoint {
  Critical kind;
  State<T> state;
  Mode<T> mode;
};

/// The states that an analysis went through, in order.
template <Scalar T = double>
class Path {
 public:
  /// Never empty. The critical states are among them.
  [[nodiscard]] const std::vector<State<T>>& states() const& { return states_; }
  [[nodiscard]] std::vector<State<T>> states() && { return std::move(states_); }

  [[nodiscard]] const std::vector<CriticalPoint<T>>& critical_points() const& { return critical_; }
  [[nodiscard]] std::vector<CriticalPoint<T>> critical_points() && { return std::move(critical_); }

 private:
  friend struct detail::Access;
  Path(std::vector<State<T>> states, std::vector<CriticalPoint<T>> critical)
      : states_(std::move(states)), critical_(std::move(critical)) {}

  std::vector<State<T>> states_;
  std::vector<CriticalPoint<T>> critical_;
};

/// An analysis that did not get where it was asked to. Name the scalar if it is not double.
class AnalysisFailed : public Error {
 public:
  template <Scalar T>
  AnalysisFailed(const std::string& why, Path<T> path)
      : Error(why), path_(std::make_shared<const std::any>(std::move(path))) {}

  /// The way up to the last good state.
  template <Scalar T = double>
  [[nodiscard]] const Path<T>& path() const {
    const auto* held = std::any_cast<Path<T>>(path_.get());
    if (!held) throw Error("the analysis had another scalar type; name it, as in path<T>()");
    return *held;
  }

  /// The last good state.
  template <Scalar T = double>
  [[nodiscard]] const State<T>& state() const {
    return path<T>().states().back();
  }

 private:
  std::shared_ptr<const std::any> path_;
};

/// No stable state lies beyond `state()`, which is critical: the structure would snap, and was not
/// allowed to, or it collapses.
class LimitReached : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

/// The observer asked to stop.
class Cancelled : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

}  // namespace curvebeam
