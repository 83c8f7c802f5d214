#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/branch_switch.hpp>
#include <curvebeam/continuation/descent.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/inlining.hpp>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Whether a stable path ends at a critical point.
template <Scalar T>
bool loses_stability(const Singularity<T>& singularity) {
  const bool ends_branch = singularity.turns && !singularity.limit;
  return singularity.point.unstable == 0 && (ends_branch || singularity.unstable_after > 0);
}

enum class Fate {
  carries_on,  ///< along a stable branch
  snaps,
  collapses,  ///< it gives way, and comes to rest nowhere
  unknown
};

/// Why a real part may not carry on, though its perfect model does.
enum class Hazard {
  none,
  one_sided,   ///< the fork's other side is not stable
  slight_snap  ///< it passes a limit point, with a jump that cannot be told from noise
};

template <Scalar T>
struct StableWay {
  Fate fate;
  std::optional<Departure<T>> departure{};  ///< onto that branch, or to where it lands
  Status cause = Status::ok;                ///< of a collapse, or of not knowing
  Hazard hazard = Hazard::none;
};

/// A stable point from which no step succeeds, taken as a fork that noise has blurred.
template <Scalar T>
Singularity<T> as_fork(Corrector<T>& corrector, const PathPoint<T>& point) {
  return {.point = point,
          .bracket = std::make_shared<const Bracket<T>>(Bracket<T>{point, point}),
          .modes = corrector.softest_modes(1, {}),
          .load_rose = point.load_slope > 0};
}

/// Finds what a slowly loaded part does where its path loses stability.
///
/// If no single mode leads to a stable branch, descent has the last word, however many critical
/// points crowd together. The part is loaded a little past the point, and then unloaded as far
/// before it. If it has not come back by then, it has snapped.
template <Scalar T>
class StableWayFinder {
 public:
  StableWayFinder(Follower<T>& follower, const Singularity<T>& from)
      : follower_(&follower),
        from_(&from),
        metric_(follower.stepper().measure(from.point).metric()),
        descent_(follower.corrector(), metric_.motion()) {
    const double scale = std::max({metric_.units().load_size(from.point.load),
                                   magnitude(T(from.bracket->before.load - from.point.load)),
                                   tuning::least_load_scale * follower.stepper().largest_load()});
    // By the state alone, so that no verdict depends on the steps that led here.
    const Metric own(metric_.units(), metric_.state_size(),
                     std::min(metric_.motion(), tuning::least_linear_range));
    const double change = tuning::overload(own.noise(), from.limit) * scale;
    overload_ = static_cast<T>(from.load_rose ? change : -change);
  }

  /// Where nothing favours either side of the first mode, it tries that of the sign `side` first.
  /// Without `lands`, a snap is not followed to its end.
  CURVEBEAM_DETAIL_COLD StableWay<T> find(const StepWish<T>& wish, int side, bool lands) {
    Increment<T> push = lean();
    const bool leans = !push.empty();
    if (!leans) push = from_->modes[0];
    if (leans) side = overlap(metric_.units(), push, from_->modes[0]) < 0 ? -1 : 1;
    BranchSwitch<T> branches(*follower_, *from_, wish);
    // No branch leaves a kink along a mode, since the stiffness depends on the way that it goes.
    const bool is_kink = from_->is_corner && metric_.units().may_kink;
    if (auto step = is_kink ? std::nullopt : branches.stably(side, leans)) {
      const Hazard hazard = branches.is_one_sided(*step) ? Hazard::one_sided : Hazard::none;
      return {Fate::carries_on, std::move(step), Status::ok, hazard};
    }

    const double size = from_->turns ? 0 : tuning::quiet_distance(metric_.noise(), false);
    scale(push, static_cast<T>((leans ? 1 : side) * size / metric_.peak(push)));
    StableWay<T> way = overload(push, lands);
    if (from_->limit && way.fate == Fate::carries_on) way.hazard = Hazard::slight_snap;
    const bool is_alone = from_->bracket->after.unstable <= 1;
    if (way.fate == Fate::carries_on || from_->turns ||
        (leans && is_alone && way.fate != Fate::unknown))
      return way;
    scale(push, T(-1));
    StableWay<T> other = overload(push, lands);
    if (other.fate == Fate::carries_on && way.fate != Fate::unknown)
      other.hazard = Hazard::one_sided;
    const bool is_better = other.fate == Fate::carries_on || way.fate == Fate::unknown ||
                           (other.departure && !way.departure);
    return is_better ? other : way;
  }

 private:
  [[nodiscard]] Problem<T>& problem() const { return follower_->corrector().problem(); }

  /// From the critical point.
  [[nodiscard]] double distance(const PathPoint<T>& p) const {
    const Configuration<T>& critical = from_->point.state;
    if (p.state.layout == critical.layout) return metric_.peak(problem().minus(p.state, critical));
    return metric_.peak(problem().apart(p.state, critical));
  }

  /// Empty if it is lost in rounding.
  [[nodiscard]] Increment<T> lean() const {
    if (from_->turns || from_->is_corner) return {};
    const Increment<T> sum = from_->lean(problem());
    const double width = from_->bracket->after.at - from_->bracket->before.at;
    const bool tells = metric_.norm(sum) * width > tuning::telling_lean * metric_.noise();
    return tells ? sum : Increment<T>{};
  }

  /// Gives the part a push under a little more load.
  CURVEBEAM_DETAIL_COLD StableWay<T> overload(Increment<T> push, bool lands) {
    const T& load = from_->point.load;
    PathPoint<T> past{.state = from_->point.state, .load = load};
    const Status fell =
        descent_.reload(past, load + overload_, std::move(push),
                        lands ? std::numeric_limits<double>::max() : tuning::sure_snap);
    if (fell == Status::stopped) return {Fate::snaps};
    if (fell != Status::ok) {
      const bool gave_way = from_->limit || distance(past) > tuning::sure_collapse;
      return {gave_way ? Fate::collapses : Fate::unknown, std::nullopt, fell};
    }

    // A limit point is located well enough to be believed, if the part falls farther than noise.
    PathPoint<T> back = past;
    Status status = from_->limit ? descent_.reload(back, load) : Status::ok;
    const bool has_fallen = from_->limit && distance(back) > tuning::least_snap(metric_.noise());
    if (status == Status::ok && !has_fallen) status = descent_.reload(back, load - overload_);
    if (status != Status::ok) return {Fate::unknown, std::nullopt, status};
    if (!has_fallen && has_come_back(back)) {
      const double length = std::min(distance(past), tuning::restart_step);
      Departure<T> departure{std::move(past), length};
      status = follower_->prepare_jump(from_->point, from_->load_rose, departure, true);
      if (status != Status::ok) return {Fate::unknown, std::nullopt, status};
      return {Fate::carries_on, std::move(departure)};
    }
    if (!lands) return {Fate::snaps};
    Departure<T> landing{std::move(past), tuning::restart_step};
    status = descent_.reload(landing.to, load);
    if (status == Status::ok)
      status = follower_->prepare_jump(from_->point, from_->load_rose, landing, false);
    if (status != Status::ok) return {Fate::unknown, std::nullopt, status};
    return {Fate::snaps, std::move(landing)};
  }

  /// Whether it is about as near as the path was on its way here, at the same load.
  CURVEBEAM_DETAIL_COLD bool has_come_back(const PathPoint<T>& back) {
    PathPoint<T> before = from_->bracket->before;
    const double share = magnitude(T(overload_ / (from_->point.load - before.load)));
    double then = distance(before) * (from_->turns ? std::sqrt(share) : share);
    // An imperfection's part grows as the point comes nearer.
    if (const Increment<T> bent = lean(); !bent.empty()) then += metric_.peak(bent) / share;
    // Descent is safe away from the critical point, and the power law is safe towards it.
    if (!(share < 1)) {
      const bool rests = descent_.reload(before, back.load) == Status::ok;
      // If that has jumped as well, it is no measure.
      const double most =
          std::max(tuning::plain_snap, tuning::quiet_distance(metric_.noise(), true));
      then = rests ? std::min(distance(before), most) : 0;
    }
    return distance(back) <=
           std::max(tuning::come_back * then, tuning::least_return(metric_.noise()));
  }

  Follower<T>* follower_;
  const Singularity<T>* from_;
  Metric metric_;
  Descent<T> descent_;
  T overload_;  ///< in the direction that the load went
};

}  // namespace curvebeam::detail
