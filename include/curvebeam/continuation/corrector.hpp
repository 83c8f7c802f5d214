#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/path_point.hpp>
#include <curvebeam/continuation/softest_mode.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/list.hpp>
#include <optional>
#include <span>

namespace curvebeam::detail {

/// The one equation that picks a point of the path.
template <Scalar T>
struct Constraint {
  enum class Kind { arclength, load, displacement };

  Kind kind;
  T value;
  std::size_t entry = 0;  ///< of the outline, for a displacement

  static Constraint arclength(const T& value) { return {Kind::arclength, value}; }
  static Constraint load(const T& value) { return {Kind::load, value}; }
  static Constraint displacement(std::size_t entry, const T& value) {
    return {Kind::displacement, value, entry};
  }

  /// What a constraint on the load or a displacement measures, and its slope along the path.
  [[nodiscard]] T reading(const Problem<T>& problem, const PathPoint<T>& p) const {
    return kind == Kind::load ? p.load : problem.offset(p.state)[problem.index_of(p.state, entry)];
  }
  [[nodiscard]] T slope(const Problem<T>& problem, const PathPoint<T>& p) const {
    return kind == Kind::load ? p.load_slope : p.tangent[problem.index_of(p.state, entry)];
  }
};

/// How far Newton's method goes.
enum class Finish {
  state,   ///< until its rate of convergence vouches for the correction just made
  tangent  ///< until the last linearisation, too, is within the tolerance of the answer
};

/// A viscous force, `coefficient` · D (anchor − state).
template <Scalar T>
struct Drag {
  const Configuration<T>& anchor;
  double coefficient;
  bool is_rough = true;  ///< the step is only a way to somewhere, and leaves nothing behind
};

struct Correction {
  Status status = Status::ok;
  int iterations = 0;
  int guess_unstable = 0;    ///< the count of unstable modes at the guess
  double first = 0;          ///< the size of the first correction
  double later = 0;          ///< and of all the others
  bool has_stalled = false;  ///< near the answer, in a delicate state

  [[nodiscard]] bool failed() const { return status != Status::ok; }
};

/// Brings guesses onto the path by Newton's method, and finds the tangent and the stability there.
template <Scalar T>
class Corrector {
 public:
  explicit Corrector(Problem<T>& problem) : problem_(&problem) {}

  [[nodiscard]] Problem<T>& problem() const { return *problem_; }
  [[nodiscard]] const Units& units() const { return problem_->units(); }

  /// Corrects a guess that lies some `length` from the nearest known point. Its `at` and its
  /// tangent are then those of `along`.
  Correction correct(PathPoint<T>& p, const Parameter<T>& along, const Constraint<T>& constraint,
                     double length, Finish finish) {
    const Metric& metric = along.metric();
    double accuracy =
        tuning::step_accuracy(metric.tolerance(), finish == Finish::tangent ? 0 : length);
    const double softness = std::abs(along.origin().eigenvalue) / units().stiffness;
    if (softness > 0) accuracy = std::min(accuracy, softness / tuning::clear_of_rounding);
    // A goal may be the answer, so it takes no promise of quadratic convergence.
    const bool is_on_the_way = constraint.kind == Kind::arclength;
    Correction done =
        iterate(p, metric, constraint, &along, nullptr,
                {tuning::reach(length), accuracy, finish, is_on_the_way ? softness : 0});
    if (done.failed()) return done;
    if (constraint.kind == Kind::load) respond(p.tangent, T(0), T(1));
    if (constraint.kind != Kind::arclength) p.at = to_double(along.of(p));
    p.load_slope = T(1);
    p.scale_tangent(1 / along.change(p.tangent, T(1)));
    if (!is_finite(p.load_slope)) done.status = Status::diverged;
    return done;
  }

  /// Corrects a guess at a load or a displacement. Its tangent is then the change per unit of load.
  Correction hold(PathPoint<T>& p, const Metric& metric, const Constraint<T>& constraint) {
    const Correction done =
        iterate(p, metric, constraint, nullptr, nullptr,
                {tuning::reach(1), tuning::step_accuracy(metric.tolerance(), 0), Finish::state});
    if (!done.failed() && constraint.kind == Kind::load) respond(p.tangent, T(0), T(1));
    p.load_slope = T(1);
    return done;
  }

  /// Corrects a guess at its own load, against a drag if there is one. It gets no tangent.
  Correction balance(PathPoint<T>& p, const Metric& metric, double reach,
                     const Drag<T>* drag = nullptr, Finish finish = Finish::state) {
    return iterate(p, metric, Constraint<T>::load(p.load), nullptr, drag,
                   {reach, tuning::step_accuracy(metric.tolerance(), 0), finish});
  }

  /// Finds one correction at the load of a point. The drag of `how` is in the tangent alone.
  Status propose(PathPoint<T>& p, Factoring how, const Drag<T>* drag, Increment<T>& change) {
    if (drag) how.drag += drag->coefficient;
    const Status status = linearise(p, how);
    if (status != Status::ok) return status;
    const auto load = Constraint<T>::load(p.load);
    return find_suited_correction(p, load, nullptr, drag, change) ? Status::ok : Status::diverged;
  }

  /// Whether a correction comes of rounding, which a soft mode may magnify.
  bool is_at_its_best(const PathPoint<T>& p, const Metric& metric, const Increment<T>& change) {
    const double size = metric.peak(change);
    if (units().is_one_sided) {
      const double travel = metric.travel(change) / metric.motion();
      if (size <= tuning::shared_force && travel <= tuning::settled_motion) return true;
      if (travel > std::max(tuning::calm_step, metric.tolerance())) return false;
    }
    if (problem_->is_at_rounding({metric.travel(problem_->offset(p.state)), metric.force()}))
      return true;
    if (size > std::sqrt(metric.tolerance())) return false;
    const double softness = softest(tuning::quick_search).distance / units().stiffness;
    return size * softness < tuning::negligible_residual * metric.tolerance();
  }

  /// Factors the tangent stiffness at a point, and counts its unstable modes.
  Status linearise(PathPoint<T>& p, const Factoring& how) {
    allow_interruption();
    ++linearisations_;
    const Linearisation found = problem_->linearise(p.state, p.load, how);
    if (found.status != Status::ok) return found.status;
    p.linearisation = linearisations_;
    size_ = found.size;
    rounding_ = found.rounding;
    neutral_.clear();
    neutral_eigenvalue_ = 0;
    if (p.neutral) {
      neutral_eigenvalue_ =
          to_double(neutral_search_.find(*problem_, size_, tuning::exact_search).eigenvalue);
      neutral_.push_back(neutral_search_.mode());
    }
    p.negative_pivots = found.negative_pivots;
    p.unstable = unstable_modes(p);
    return Status::ok;
  }

  /// Of the point that was linearised last.
  [[nodiscard]] int unstable_modes(const PathPoint<T>& p) const {
    const int negative = std::max(0, p.negative_pivots - (neutral_eigenvalue_ < 0 ? 1 : 0));
    return units().conservative ? negative : negative % 2;
  }

  /// Linearises at an equilibrium. Its tangent is then the change per unit of load.
  Status find_tangent(PathPoint<T>& p) {
    const Status status = linearise(p, {tuning::step_accuracy(units().tolerance, 0)});
    if (status != Status::ok) return status;
    respond(p.tangent, T(0), T(1));
    p.load_slope = T(1);
    p.exact = false;
    return Status::ok;
  }

  /// Whether the present factors are those of a point.
  [[nodiscard]] bool is_at(const PathPoint<T>& p) const {
    return p.linearisation == linearisations_ && linearisations_ > 0;
  }

  [[nodiscard]] std::size_t linearisations() const { return linearisations_; }

  /// The eigenvalue nearest zero in the present factors. Each search goes on from the last.
  typename SoftestMode<T>::Estimate softest(const tuning::Search& search) {
    return softest_.find(*problem_, size_, search, neutral_);
  }

  /// Gives that eigenvalue to the point that was linearised last.
  void assess(PathPoint<T>& p, const tuning::Search& search) {
    p.eigenvalue = to_double(softest(search).eigenvalue);
  }

  /// So many of the softest modes, orthogonal to `known` and to each other, after `known`.
  List<Increment<T>> softest_modes(std::size_t count, List<Increment<T>> known) {
    List<Increment<T>> avoided = neutral_;
    avoided.append(known);
    for (std::size_t i = 0; i < count; ++i) {
      softest_.forget();
      softest_.find(*problem_, size_, tuning::exact_search, avoided);
      known.push_back(avoided.push_back(softest_.mode()));
    }
    return known;
  }

  /// A soft mode of negative stiffness in the present factors; failing that, the softest.
  Increment<T> unstable_mode() {
    List<Increment<T>> avoided = neutral_;
    for (int i = 0; i < tuning::most_kink_modes; ++i) {
      softest_.forget();
      if (softest_.find(*problem_, size_, tuning::exact_search, avoided).eigenvalue < 0)
        return softest_.mode();
      avoided.push_back(softest_.mode());
    }
    return avoided[neutral_.size()];
  }

 private:
  using Kind = typename Constraint<T>::Kind;

  struct Effort {
    double reach;  ///< a larger correction means that the guess was too far off
    double accuracy;
    Finish finish;
    double softness = 0;  ///< of the softest mode nearby, beside that at rest; zero if not known
  };

  /// The rate of convergence squares, down to what the rounding in the factors allows.
  [[nodiscard]] double next_rate(double rate, const Effort& effort) const {
    if (effort.softness == 0) return rate;
    return std::min(rate, tuning::quadratic_margin * rate * rate +
                              (rounding_ + units().noise) / effort.softness);
  }

  /// The library's one Newton loop.
  Correction iterate(PathPoint<T>& p, const Metric& metric, const Constraint<T>& constraint,
                     const Parameter<T>* along, const Drag<T>* drag, const Effort& effort) {
    if (constraint.kind == Kind::load) p.load = constraint.value;
    Correction done;
    Increment<T>& change = change_;
    bool converged = false;
    double previous = 0;
    const int patience = (drag ? units().patience : 0) + units().hidden_iterations +
                         (drag && !drag->is_rough ? tuning::falling_iterations : 0);
    for (int spare = derivative_order<T>;
         done.iterations < tuning::most_iterations<T> + patience;) {
      done.status = linearise(p, {effort.accuracy, drag ? drag->coefficient : 0});
      if (done.failed()) return done;
      ++done.iterations;
      const auto left_out = find_suited_correction(p, constraint, along, drag, change);
      if (!left_out) break;
      problem_->plus(p.state, T(1), change);
      const double size = metric.peak(change);

      // A contact that has just been found may take any force.
      if ((units().is_one_sided ? metric.travel(change) / metric.motion() : size) > effort.reach)
        break;

      const bool is_first = done.iterations == 1;
      if (is_first) done.guess_unstable = p.unstable;
      (is_first ? done.first : done.later) += size;

      const double rate = is_first ? 1 : size / previous;
      const double tolerance = std::max(
          metric.tolerance(), drag && drag->is_rough ? tuning::descent_tolerance * done.first : 0);
      const bool is_vouched_for = effort.finish == Finish::state && !is_autodiff<T> && !p.neutral &&
                                  size * next_rate(rate, effort) <= tolerance;
      const bool stalls = !is_first && rate > tuning::stalling_rate;
      // Where forces drown tiny motions, a first correction may be small and yet be most of them.
      const bool is_small =
          (size <= tolerance || is_vouched_for) &&
          (!is_first || metric.travel(change) <=
                            tuning::first_correction * metric.travel(problem_->offset(p.state)));
      converged = converged || is_small || (stalls && is_at_its_best(p, metric, change));
      if (converged && spare-- <= 0) {
        p.exact = effort.finish == Finish::tangent;
        if (!is_truly_neutral(metric, *left_out)) done.status = Status::not_neutral;
        if (problem_->is_in_doubt()) done.status = Status::diverged;
        return done;
      }
      if (!converged && done.iterations > tuning::grace_iterations + patience &&
          rate > tuning::diverging_rate)
        break;
      done.has_stalled =
          !converged && stalls && size < tuning::stalled_size && !drag && problem_->is_delicate();
      if (done.has_stalled) break;
      previous = size;
    }
    done.status = Status::diverged;
    return done;
  }

  /// Finds corrections until one suits the active set. Nothing if none ever does.
  std::optional<double> find_suited_correction(PathPoint<T>& p, const Constraint<T>& constraint,
                                               const Parameter<T>* along, const Drag<T>* drag,
                                               Increment<T>& change) {
    for (const T load = p.load;; p.load = load) {
      const double left_out = find_correction(p, constraint, along, drag, change);
      if (!units().is_one_sided) return left_out;
      const auto load_change =
          constraint.kind == Kind::load ? std::nullopt : std::optional<T>(p.load - load);
      const Revision revision = problem_->revise(p.state, change, load_change, p.negative_pivots);
      p.unstable = unstable_modes(p);
      if (revision == Revision::stands) return left_out;
      if (revision == Revision::failed) return std::nullopt;
    }
  }

  /// Changes the load of `p`, and gives the change of its state. Returns the part of that along a
  /// neutral mode, which is left out.
  double find_correction(PathPoint<T>& p, const Constraint<T>& constraint,
                         const Parameter<T>* along, const Drag<T>* drag, Increment<T>& change) {
    change.assign(size_, T(0));
    if (drag) {
      change = problem_->minus(drag->anchor, p.state);
      problem_->apply_damping(change);
      scale(change, static_cast<T>(drag->coefficient));
    }
    problem_->solve(change, T(1), T(0));
    const double left_out = p.neutral ? magnitude(overlap(units(), neutral_[0], change)) : 0;
    if (p.neutral) deflate(units(), neutral_[0], change);
    if (constraint.kind == Kind::load) return left_out;

    respond(p.tangent, T(0), T(1));
    T load_change(0);
    if (constraint.kind == Kind::arclength) {
      load_change = (constraint.value - along->of(p) - along->change(change, T(0))) /
                    along->change(p.tangent, T(1));
    } else {
      const std::size_t i = problem_->index_of(p.state, constraint.entry);
      load_change =
          (constraint.value - constraint.reading(*problem_, p) - change[i]) / p.tangent[i];
    }
    // A stiff contact would feel the rounding of the load.
    if (units().is_one_sided) load_change = T(p.load + load_change) - p.load;
    add_to(change, load_change, p.tangent);
    p.load += load_change;
    return left_out;
  }

  void respond(Increment<T>& x, const T& closing, const T& load_change) {
    x.assign(size_, T(0));
    problem_->solve(x, closing, load_change);
    for (const Increment<T>& mode : neutral_) deflate(units(), mode, x);
  }

  /// A mode that was left out must indeed have had neither stiffness nor load.
  [[nodiscard]] bool is_truly_neutral(const Metric& metric, double left_out) const {
    const double stiffness = std::abs(neutral_eigenvalue_) / units().stiffness;
    return stiffness * std::max(1.0, left_out / metric.motion()) <=
           tuning::neutral_stiffness(metric.noise());
  }

  Problem<T>* problem_;
  std::size_t linearisations_ = 0;
  std::size_t size_ = 0;  ///< of an increment where the present factors were made
  double rounding_ = 0;   ///< and their accuracy
  Increment<T> change_;   ///< kept to save allocating it
  SoftestMode<T> softest_;
  SoftestMode<T> neutral_search_;
  List<Increment<T>> neutral_;  ///< that mode there, or none
  double neutral_eigenvalue_ = 0;
};

}  // namespace curvebeam::detail
