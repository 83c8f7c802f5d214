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

/// The way in which a structure gives at a critical point. Its largest rotation is about 1.
template <Scalar T = double>
class Mode {
 public:
  [[nodiscard]] Displacement<T> displacement(const End& end) const {
    const std::size_t index = detail::index_of(end, solution_->model->serials);
    const detail::Triple<T>& move = shape()[node_of(*solution_->mesh, index)].displacement;
    return {move.xy.x, move.xy.y, move.turn};
  }

  [[nodiscard]] Displacement<T> at(const Member& member, const NumberFor<T> auto& fraction) const {
    detail::require_fraction(static_cast<T>(fraction), "the position along the member");
    const std::size_t index = detail::index_of(member, solution_->model->serials);
    const auto place =
        solution_->model->beams[index].centreline().place_at(static_cast<T>(fraction));
    // A central difference of the march, along the mode.
    const auto nudge = static_cast<T>(std::cbrt(detail::epsilon<T>()));
    const auto nudged = [&](const T& amount) {
      detail::Field<T> field = solution_->field;
      add_to(field, amount, shape());
      return detail::sample<T>(solution_->model->beams, *solution_->mesh, field, solution_->load,
                               solution_->stage, index, {place})[0]
          .displacement;
    };
    const detail::Triple<T> move = T(1 / (2 * nudge)) * (nudged(nudge) - nudged(-nudge));
    return {move.xy.x, move.xy.y, move.turn};
  }

 private:
  friend struct detail::Access;
  Mode(std::shared_ptr<const detail::Solution<T>> solution, std::size_t index)
      : solution_(std::move(solution)), index_(index) {}

  [[nodiscard]] const detail::Field<T>& shape() const { return solution_->fork->modes[index_]; }

  std::shared_ptr<const detail::Solution<T>> solution_;
  std::size_t index_;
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

/// No stable state lies beyond `state()`, which is critical: the structure would snap or collapse.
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
