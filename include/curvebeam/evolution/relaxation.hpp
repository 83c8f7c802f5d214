#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/evolution/firming.hpp>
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
  /// It ends with `Status::stopped` once it has gone farther than `travel`, and has also done
  /// more `work` than that, in the forces times the model's size and the square of its motion, or
  /// has changed the forces by as much as the motion.
  struct Bounds {
    double travel;
    double work = 0;
    bool has_folds = false;  ///< which may have far to go along flats
    bool stays = false;      ///< as for `Firming::stay`
  };

  Relaxation(Corrector<T>& corrector, const Metric& metric, const Drag<T>* drag = nullptr)
      : corrector_(&corrector),
        metric_(metric),
        drag_(drag),
        firming_(metric, corrector.problem().is_delicate()) {}

  Status run(PathPoint<T>& p, const Bounds& bounds) {
    Problem<T>& problem = corrector_->problem();
    const Configuration<T> start = p.state;
    if (bounds.stays) firming_.stay();
    double work = 0;
    double last_size = std::numeric_limits<double>::max();
    double least_size = last_size;
    for (int pass = 0, vain = 0, spare = derivative_order<T>;
         pass < evolution_tuning::most_relaxing &&
         firming_.share() < evolution_tuning::most_firming;
         ++pass) {
      const auto history = p.state.history;
      const Status status = propose(p);
      if (status != Status::ok && status != Status::diverged) return status;
      const double travel = status == Status::ok ? metric_.travel(change_) / metric_.motion() : 0;
      const auto length = status == Status::ok && p.unstable == 0 ? firming_.judge(travel)
                                                                  : Firming::Length::too_long;
      if (length == Firming::Length::hopeless) break;
      if (length == Firming::Length::too_long) {
        const bool is_unstable = status == Status::ok && p.unstable > 0;
        if (is_unstable && firming_.is_still() && firming_.share() >= tuning::usual_firming)
          ridge_ = corrector_->unstable_mode();
        firming_.stiffen(is_unstable, travel);
        p.state.history = history;
        continue;
      }
      problem.plus(p.state, T(1), change_);
      work += firming_.work(travel);
      if (has_gone_too_far(p.state, start, bounds, work)) return Status::stopped;
      const double size = metric_.peak(change_);
      const bool stalls =
          size > tuning::stalling_rate * std::exchange(last_size, size) && firming_.is_slight();
      if ((firming_.has_settled(travel, size, problem.is_steadied()) ||
           (stalls && corrector_->is_at_its_best(p, metric_, change_))) &&
          spare-- <= 0)
        return verdict();
      vain = size < least_size || problem.is_steadied() || bounds.has_folds ? 0 : vain + 1;
      least_size = std::min(least_size, size);
      if (vain > evolution_tuning::most_vain_corrections) break;
      if (!ridge_.empty()) push_off_ridge(p);
      firming_.ease(travel, bounds.has_folds && coast(p, travel));
    }
    return Status::diverged;
  }

  /// Leaves a state that has been stopped out of balance, but with its cells and gaps in order.
  Status halt(PathPoint<T>& p) {
    firming_.brake();
    for (int pass = 0; pass < evolution_tuning::braking_corrections; ++pass) {
      if (const Status status = propose(p); status != Status::ok) return status;
      corrector_->problem().plus(p.state, T(1), change_);
    }
    return verdict();
  }

 private:
  /// A neutral mode neither does work nor changes the forces at the joints.
  [[nodiscard]] bool has_gone_too_far(const Configuration<T>& state, const Configuration<T>& start,
                                      const Bounds& bounds, double work) const {
    const Problem<T>& problem = corrector_->problem();
    const Increment<T> way = problem.minus(state, start);
    if (!(metric_.travel(way) > bounds.travel)) return false;
    return work >= bounds.work ||
           metric_.force_share(problem.outline(state, way)) > bounds.travel / metric_.motion();
  }

  Status propose(PathPoint<T>& p) {
    const Units& units = corrector_->units();
    const double stiffness = units.stiffness * metric_.force() / units.force;
    const Factoring how{tuning::step_accuracy(metric_.tolerance(), 0),
                        evolution_tuning::firming_drag * firming_.share() * stiffness,
                        firming_.share()};
    return corrector_->propose(p, how, drag_, change_);
  }

  [[nodiscard]] Status verdict() const {
    return corrector_->problem().is_in_doubt() ? Status::diverged : Status::ok;
  }

  /// The firming that one flat needs holds back every fold. So while corrections keep their
  /// direction, the state moves on with the speed that it has gathered, as in Nesterov's method.
  /// Returns whether it does.
  bool coast(PathPoint<T>& p, double travel) {
    const auto product = [&](const Increment<T>& a, const Increment<T>& b) {
      return to_double(overlap(metric_.units(), a, b));
    };
    const bool goes_on = !speed_.empty() && firming_.share() >= tuning::usual_firming &&
                         !firming_.is_idle() && travel > evolution_tuning::ridge_step &&
                         product(speed_, change_) >
                             evolution_tuning::same_way *
                                 std::sqrt(product(speed_, speed_) * product(change_, change_));
    if (!std::exchange(is_coasting_, goes_on) || !goes_on) speed_.assign(change_.size(), T(0));
    add_to(speed_, T(1), change_);
    if (!goes_on) return false;
    const double most = evolution_tuning::coasting_step * metric_.motion();
    scale(speed_, static_cast<T>(std::min(1.0, most / metric_.travel(speed_))));
    corrector_->problem().plus(p.state, T(1), speed_);
    return true;
  }

  /// Symmetry would keep it there.
  void push_off_ridge(PathPoint<T>& p) {
    const double length =
        2 * evolution_tuning::ridge_step * metric_.motion() / metric_.travel(ridge_);
    corrector_->problem().plus(
        p.state, static_cast<T>(metric_.dot(ridge_, change_) < 0 ? -length : length), ridge_);
    ridge_.clear();
  }

  Corrector<T>* corrector_;
  Metric metric_;
  const Drag<T>* drag_;
  Firming firming_;
  Increment<T> change_;
  Increment<T> speed_;  ///< the last correction, and any coasting before it
  bool is_coasting_ = false;
  Increment<T> ridge_;  ///< a mode that is unstable in a state that hardly moves
};

}  // namespace curvebeam::detail
