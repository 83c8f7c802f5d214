#pragma once

#include <algorithm>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/evolution/tuning.hpp>
#include <utility>

namespace curvebeam::detail {

/// Chooses the firming of each correction in a relaxation, and tells when that has settled. Travels
/// are over the motion.
class Firming {
 public:
  Firming(const Metric& metric, bool is_delicate)
      : tolerance_(metric.tolerance()),
        motion_(metric.motion()),
        share_(is_delicate ? tuning::usual_firming : 0) {}

  [[nodiscard]] double share() const { return share_; }

  /// Neutral modes are to stay where they are, unless more drives them than the cells' errors do.
  void stay() { least_ = share_ = usual_ = evolution_tuning::strong_firming; }

  [[nodiscard]] bool is_slight() const { return share_ <= usual_; }

  /// Whether a mode that creeps is being left where it is.
  [[nodiscard]] bool is_idle() const { return is_idle_; }

  /// Whether the last correction has hardly moved.
  [[nodiscard]] bool is_still() const { return last_ > 0 && last_ < evolution_tuning::ridge_step; }

  /// The work of the force that the firming bears, beyond what the cells alone may leave. The first
  /// correction only mends the guess.
  [[nodiscard]] double work(double travel) const {
    return last_ > 0 && !is_idle_ ? evolution_tuning::telling_work(share_, travel) : 0;
  }

  enum class Length { fair, too_long, hopeless };

  /// No firming shortens what only closes a gap.
  Length judge(double travel) {
    if (travel <= evolution_tuning::relaxing_step) return Length::fair;
    const double before =
        std::exchange(refused_, share_ > evolution_tuning::strong_firming ? travel : 0);
    if (!(before > 0 && travel > tuning::diverging_rate * before)) return Length::too_long;
    if (travel < evolution_tuning::widest_gap) return Length::fair;
    return travel > evolution_tuning::neutral_rate * before ? Length::hopeless : Length::too_long;
  }

  /// After a correction that was refused.
  void stiffen(bool is_unstable, double travel) {
    const double rise = std::max(evolution_tuning::firming_rise,
                                 is_unstable ? 0 : travel / evolution_tuning::relaxing_step);
    share_ = std::max(rise * share_, evolution_tuning::least_firming);
    if (share_ < usual_ && (is_unstable || !is_still())) share_ = usual_;
    if (is_still()) least_ = std::min(share_, usual_);
    patience_ = evolution_tuning::coasting_corrections;
  }

  /// The force that the firming bears is what the state is out of balance by. With `may_creep`, a
  /// mode may be neutral; without, such corrections are those of a part that is slipping off.
  bool has_settled(double travel, double size, bool may_creep) {
    if (share_ > usual_ && !is_idle_) return false;
    const double calm = std::max(tuning::calm_step, tolerance_);
    const bool is_calm =
        travel <= calm && size - travel <= std::max(evolution_tuning::calm_size, tolerance_);
    const double rate = last_ > 0 ? travel / last_ : 1;
    if (is_idle_ && share_ * travel * motion_ > evolution_tuning::most_idle_force) {
      is_idle_ = false;  // more than the cells drive it after all
      return false;
    }
    if (is_idle_) {
      if (travel > calm && rate > tuning::diverging_rate)
        share_ *= travel / calm * evolution_tuning::firming_fall;
      return is_calm;
    }
    const double noise = evolution_tuning::noisy_travel * tolerance_;
    if (last_ > 0 && rate > evolution_tuning::neutral_rate) crept_ += travel;
    const double idle = std::max(idle_force(rate), noise);
    const bool creeps = last_ > 0 && rate > tuning::stalling_rate &&
                        (share_ + evolution_tuning::least_firming) * travel * motion_ <= idle;
    // If not, less firming may yet bring the end nearer.
    const bool is_at_its_best = least_ > 0 || share_ <= evolution_tuning::least_firming ||
                                size < evolution_tuning::noisy_size * tolerance_ || travel < noise;
    if (creeps && is_at_its_best && (may_creep || travel < noise)) {
      if (is_calm || !may_creep) return is_calm;
      // The mode stays where it is, and enough firming to keep it calm lets the others finish.
      is_idle_ = true;
      share_ = evolution_tuning::firming_fall * (share_ + evolution_tuning::least_firming) *
               std::max(travel / calm, 1.0);
      share_ = std::max(share_, usual_);
    }
    return size * std::min(rate, 1.0) <= tolerance_;
  }

  /// After a correction that was made. One that `coasts` gathers speed as it is.
  void ease(double travel, bool coasts) {
    const double drive = std::exchange(borne_, share_ * travel);
    last_ = travel;
    refused_ = 0;
    if (is_idle_ || (patience_-- > 0 && coasts)) return;
    // What the last one bore has driven this one, which tells the firming that would be critical.
    const double critical = drive > 0 ? share_ - drive / travel : 0;
    if (share_ <= usual_) {
      share_ /= evolution_tuning::slight_firming_fall;
      if (share_ < evolution_tuning::least_firming) share_ = 0;
      share_ = std::max(share_, least_);
      return;
    }
    const double growth =
        std::min(evolution_tuning::firming_fall, evolution_tuning::wished_step / travel);
    share_ = std::max(usual_, critical > 0 ? critical + share_ / growth
                                           : share_ / evolution_tuning::firming_fall);
  }

  /// For corrections that only put the shape in order.
  void brake() {
    share_ = evolution_tuning::braking * std::max(share_, evolution_tuning::strong_firming);
  }

 private:
  /// What a mode may be left with, if its corrections shrink at a rate.
  [[nodiscard]] double idle_force(double rate) const {
    if (usual_ > tuning::usual_firming) {
      if (rate < evolution_tuning::neutral_rate) return evolution_tuning::idle_force;
      if (crept_ > evolution_tuning::most_creep) return evolution_tuning::most_idle_force;
    }
    return least_ > 0 ? evolution_tuning::rough_idle_force : evolution_tuning::idle_force;
  }

  double tolerance_;
  double motion_;
  double share_;
  double usual_ = tuning::usual_firming;
  double least_ = 0;    ///< of that, once less has failed in a state that hardly moves
  double last_ = 0;     ///< the travel of the last correction
  double borne_ = 0;    ///< that times its firming
  double refused_ = 0;  ///< the travel of one that has been too long since
  double crept_ = 0;    ///< the travel of all that have hardly shrunk
  int patience_ = 0;    ///< corrections for which it stays, after a refusal
  bool is_idle_ = false;
};

}  // namespace curvebeam::detail
