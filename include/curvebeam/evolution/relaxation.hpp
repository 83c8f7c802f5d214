#pragma once

#include <algorithm>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/evolution/tuning.hpp>
#include <limits>
#include <utility>

namespace curvebeam::detail {

/// Finds a stable rest at a fixed load where Newton's method cannot. Contacts along a stretch leave
/// modes with next to no stiffness of either sign, and active sets that are unstable over a hair's
/// breadth. So each correction gets about the least firming that makes it go downhill, as in the
/// method of Levenberg and Marquardt, and a mode that costs no force is left where it is.
template <Scalar T>
class Relaxation {
 public:
  /// It ends with `Status::stopped` once it has gone farther than `travel`, and has also released
  /// more than `energy`.
  struct Bounds {
    double travel;
    double energy = 0;  ///< in the forces, times the size of the model and the square of its motion
  };

  Relaxation(Corrector<T>& corrector, const Metric& metric, const Bounds& bounds)
      : corrector_(&corrector), metric_(metric), bounds_(bounds) {}

  Status run(PathPoint<T>& p, const Drag<T>* drag = nullptr) {
    Problem<T>& problem = corrector_->problem();
    const Configuration<T> start = p.state;
    firming_ = problem.is_delicate() ? tuning::usual_firming : 0;
    Increment<T> change;
    double released = 0;
    double last_size = std::numeric_limits<double>::max();
    for (int pass = 0, spare = derivative_order<T>;
         pass < evolution_tuning::most_relaxing && firming_ < evolution_tuning::most_firming;
         ++pass) {
      const auto history = p.state.history;
      const Status status = corrector_->propose(p, factoring(), drag, change);
      if (status != Status::ok && status != Status::diverged) return status;
      const double travel = status == Status::ok ? metric_.travel(change) / metric_.motion() : 0;
      if (status != Status::ok || p.unstable > 0 || is_too_long(travel)) {
        stiffen(status == Status::ok && p.unstable > 0);
        p.state.history = history;
        continue;
      }
      problem.plus(p.state, T(1), change);
      if (last_ > 0) released += firming_ * travel * travel;
      if (released >= bounds_.energy &&
          metric_.travel(problem.minus(p.state, start)) > bounds_.travel)
        return Status::stopped;
      const double size = metric_.peak(change);
      const bool stalls = size > tuning::stalling_rate * std::exchange(last_size, size) &&
                          firming_ <= tuning::usual_firming;
      if ((has_settled(travel, size) ||
           (stalls && corrector_->is_at_its_best(p, metric_, change))) &&
          spare-- <= 0)
        return problem.is_in_doubt() ? Status::diverged : Status::ok;
      if (!ridge_.empty()) push_off_ridge(p, change);
      ease(travel);
    }
    return Status::diverged;
  }

 private:
  [[nodiscard]] Factoring factoring() const {
    const Units& units = corrector_->units();
    const double stiffness = units.stiffness * metric_.force() / units.force;
    return {tuning::step_accuracy(metric_.tolerance(), 0),
            evolution_tuning::firming_drag * firming_ * stiffness, firming_};
  }

  /// No firming shortens what only closes a gap.
  bool is_too_long(double travel) {
    if (travel <= evolution_tuning::relaxing_step) return false;
    const double before =
        std::exchange(refused_, firming_ > evolution_tuning::strong_firming ? travel : 0);
    return !(before > 0 && travel > tuning::diverging_rate * before &&
             travel < evolution_tuning::widest_gap);
  }

  void stiffen(bool is_unstable) {
    const bool is_still = last_ > 0 && last_ < evolution_tuning::ridge_step;
    if (is_unstable && is_still && firming_ >= tuning::usual_firming)
      ridge_ = corrector_->unstable_mode();
    firming_ = std::max(evolution_tuning::firming_rise * firming_, evolution_tuning::least_firming);
    if (firming_ < tuning::usual_firming && (is_unstable || !is_still))
      firming_ = tuning::usual_firming;
    if (is_still) least_ = std::min(firming_, tuning::usual_firming);
  }

  /// The force that the firming bears is what the state is out of balance by.
  bool has_settled(double travel, double size) {
    if (firming_ > tuning::usual_firming && !is_idle_) return false;
    const double radians = travel * metric_.motion();
    const bool is_calm =
        radians <= evolution_tuning::calm_step && size - travel <= evolution_tuning::calm_size;
    if (is_idle_) return is_calm;
    const double rate = last_ > 0 ? travel / last_ : 1;
    const double noise = evolution_tuning::noisy_travel * metric_.tolerance();
    const double idle = std::max(
        least_ > 0 ? evolution_tuning::rough_idle_force : evolution_tuning::idle_force, noise);
    const bool creeps = last_ > 0 && rate > tuning::stalling_rate &&
                        (firming_ + evolution_tuning::least_firming) * radians <= idle;
    // If not, less firming may yet bring the end nearer.
    const bool is_at_its_best = least_ > 0 || firming_ <= evolution_tuning::least_firming ||
                                size < evolution_tuning::noisy_size * metric_.tolerance() ||
                                travel < noise;
    // Where no mode is neutral, such corrections are those of a part that is slipping off.
    const bool may_rest = travel < noise || corrector_->problem().is_steadied();
    if (creeps && is_at_its_best && may_rest) {
      if (is_calm) return true;
      // The mode stays where it is, and enough firming to keep it calm lets the others finish.
      is_idle_ = true;
      firming_ = evolution_tuning::firming_fall * idle / evolution_tuning::calm_step;
    }
    return size * std::min(rate, 1.0) <= metric_.tolerance();
  }

  /// Symmetry would keep it there.
  void push_off_ridge(PathPoint<T>& p, const Increment<T>& way) {
    const double length =
        2 * evolution_tuning::ridge_step * metric_.motion() / metric_.travel(ridge_);
    corrector_->problem().plus(
        p.state, static_cast<T>(metric_.dot(ridge_, way) < 0 ? -length : length), ridge_);
    ridge_.clear();
  }

  void ease(double travel) {
    last_ = travel;
    refused_ = 0;
    if (is_idle_) return;
    firming_ = firming_ > tuning::usual_firming
                   ? std::max(firming_ / evolution_tuning::firming_fall, tuning::usual_firming)
                   : firming_ / evolution_tuning::slight_firming_fall;
    if (firming_ < evolution_tuning::least_firming) firming_ = 0;
    firming_ = std::max(firming_, least_);
  }

  Corrector<T>* corrector_;
  Metric metric_;
  Bounds bounds_;
  double firming_ = 0;
  double least_ = 0;    ///< of that, once less has failed in a state that hardly moves
  double last_ = 0;     ///< the travel of the last correction, over the motion
  double refused_ = 0;  ///< and of one that has been too long since
  bool is_idle_ = false;
  Increment<T> ridge_;  ///< a mode that is unstable in a state that hardly moves
};

}  // namespace curvebeam::detail
