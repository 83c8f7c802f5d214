#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/branch_switch.hpp>
#include <curvebeam/continuation/descent.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <limits>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Whether a stable path ends at a critical point.
template <Scalar T>
bool loses_stability(const Singularity<T>& singularity) {
  return singularity.point.unstable == 0 && (singularity.turns || singularity.unstable_after > 0);
}

enum class Fate {
  carries_on,  ///< along a stable branch
  snaps,
  collapses,  ///< it gives way, and comes to rest nowhere
  unknown
};

template <Scalar T>
struct StableWay {
  Fate fate;
  std::optional<Departure<T>> departure{};  ///< onto that branch, or to where it lands
  Status cause = Status::ok;                ///< of a collapse, or of not knowing
};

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
    const Bracket<T>& bracket = *from.bracket;
    double change = tuning::least_overload(metric_.noise(), from.limit) * magnitude(from.point.load);
    for (const PathPoint<T>* end : {&bracket.before, &bracket.after}) {
      change = std::max(change, magnitude(T(end->load - from.point.load)));
      width_ = std::max(width_, distance(*end));
    }
    overload_ = static_cast<T>(from.load_rose ? change : -change);
  }

  /// Without `lands`, a snap is not followed to its end.
  StableWay<T> find(const StepWish<T>& wish, std::span<const Constraint<T>> goals, bool lands) {
    if (auto step = BranchSwitch<T>(*follower_, *from_, wish).stably())
      return {Fate::carries_on, std::move(step)};
    std::optional<StableWay<T>> first;
    for (const int sign : {1, -1}) {
      StableWay<T> way = overload(sign, goals, lands);
      if (way.fate == Fate::carries_on || from_->turns) return way;
      if (!first || way.fate < first->fate) first = std::move(way);
    }
    return std::move(*first);
  }

 private:
  [[nodiscard]] Problem<T>& problem() const { return follower_->corrector().problem(); }

  /// From the critical point.
  [[nodiscard]] double distance(const PathPoint<T>& p) const {
    const Configuration<T>& critical = from_->point.state;
    if (p.state.layout == critical.layout) return metric_.peak(problem().minus(p.state, critical));
    Increment<T> apart = problem().outline(p.state, problem().offset(p.state));
    add_to(apart, T(-1), problem().outline(critical, problem().offset(critical)));
    return metric_.peak(apart);
  }

  /// Changes the load of a state, and lets it come to rest.
  Status reload(PathPoint<T>& p, const T& load) {
    p.load = load;
    return descent_.run(p);
  }

  /// Pushes along the first mode, or against it, under a little more load.
  StableWay<T> overload(int sign, std::span<const Constraint<T>> goals, bool lands) {
    const T& load = from_->point.load;
    PathPoint<T> past{.state = from_->bracket->after.state, .load = load + overload_};
    Increment<T> push = from_->modes[0];
    scale(push, static_cast<T>(from_->turns ? 0 : sign * width_ / metric_.peak(push)));
    const Status fell = descent_.run(
        past, std::move(push), lands ? std::numeric_limits<double>::max() : tuning::sure_snap);
    if (fell == Status::stopped) return {Fate::snaps};
    if (fell != Status::ok) {
      const bool gave_way = from_->limit || distance(past) > tuning::sure_collapse * width_;
      return {gave_way ? Fate::collapses : Fate::unknown, std::nullopt, fell};
    }

    PathPoint<T> back = past;
    if (const Status status = reload(back, load - overload_); status != Status::ok)
      return {Fate::unknown, std::nullopt, status};
    if (has_come_back(back)) return carry_on(std::move(past), goals);
    if (!lands) return {Fate::snaps};
    if (const Status status = reload(past, load); status != Status::ok)
      return {Fate::unknown, std::nullopt, status};
    return {Fate::snaps, heading_on(std::move(past), tuning::restart_step)};
  }

  /// Whether it is about as near as the path was on its way here, at the same load.
  bool has_come_back(const PathPoint<T>& back) {
    if (distance(back) <= tuning::come_back * width_) return true;
    PathPoint<T> before = from_->bracket->before;
    return reload(before, back.load) == Status::ok &&
           distance(back) <= tuning::come_back * distance(before);
  }

  Departure<T> heading_on(PathPoint<T> p, double length) {
    if (!from_->load_rose) p.reverse();
    Corrector<T>& corrector = follower_->corrector();
    corrector.assess(p, tuning::fair_search);
    return {std::move(p), length};
  }

  /// The way to `past` is no step, so a goal that lies on it is reached from there.
  StableWay<T> carry_on(PathPoint<T> past, std::span<const Constraint<T>> goals) {
    const double length = std::min(distance(past), tuning::restart_step);
    std::optional<std::size_t> reached;
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const auto miss = [&](const PathPoint<T>& p) -> T {
        return goals[i].reading(problem(), p) - goals[i].value;
      };
      if (miss(from_->point) == 0 || miss(from_->point) * miss(past) > 0) continue;
      if (const Status status = go_back_to(goals[i], past); status != Status::ok)
        return {Fate::unknown, std::nullopt, status};
      reached = i;
    }
    if (const Status status = follower_->corrector().find_tangent(past); status != Status::ok)
      return {Fate::unknown, std::nullopt, status};
    Departure<T> departure = heading_on(std::move(past), length);
    departure.goal = reached;
    return {Fate::carries_on, std::move(departure)};
  }

  Status go_back_to(const Constraint<T>& goal, PathPoint<T>& p) {
    if (goal.kind == Constraint<T>::Kind::load) return reload(p, goal.value);
    Corrector<T>& corrector = follower_->corrector();
    const Status status =
        corrector.correct(p, follower_->stepper().measure(p), goal, 0, Finish::state).status;
    return status == Status::ok && p.unstable > 0 ? Status::diverged : status;
  }

  Follower<T>* follower_;
  const Singularity<T>* from_;
  Metric metric_;
  Descent<T> descent_;
  double width_ = 0;  ///< how far the ends of its bracket are from the critical point
  T overload_;        ///< and how far their loads, in the direction that the load went
};

}  // namespace curvebeam::detail
