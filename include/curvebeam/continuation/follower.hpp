#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/continuation/descent.hpp>
#include <curvebeam/continuation/events.hpp>
#include <curvebeam/continuation/landmarks.hpp>
#include <curvebeam/continuation/stepper.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// How the path goes on from a critical point, if not along the branch that it came by.
template <Scalar T>
struct Departure {
  struct Start {
    Parameter<T> along;
    PathPoint<T> point;
  };

  PathPoint<T> to;
  double length;                      ///< of the next step
  std::optional<Start> start{};       ///< if the way there is a step, and not a jump
  std::optional<std::size_t> goal{};  ///< that a jump has ended on
};

/// Is told what the path meets, in order. Any answer but `Status::ok` ends the step.
template <Scalar T>
class Client {
 public:
  virtual ~Client() = default;

  /// They may change whenever one is reached. Of two that fall together, the first is reached.
  [[nodiscard]] virtual std::span<const Constraint<T>> goals() const = 0;
  virtual Status reach(std::size_t goal, const PathPoint<T>& point) = 0;

  /// The end of a step.
  virtual Status pass(const PathPoint<T>& point) = 0;

  /// A critical point, which is passed unless `departure` is set.
  virtual Status meet(const std::shared_ptr<const Singularity<T>>& singularity,
                      std::optional<Departure<T>>& departure) = 0;

  /// May move the end of a step back, to just past the first of several critical points.
  virtual void shorten(const Parameter<T>& /*along*/, PathPoint<T>& /*end*/) {}

  /// Adds regular points between two others that it is to be shown, in order.
  virtual Status mark(const Parameter<T>& /*along*/, const PathPoint<T>& /*from*/,
                      const PathPoint<T>& /*to*/, List<PathPoint<T>>& /*marks*/) {
    return Status::ok;
  }
  virtual Status reach_mark(const PathPoint<T>& /*point*/) { return Status::ok; }

  /// Whether the critical points between two points are worth finding.
  [[nodiscard]] virtual bool minds(const PathPoint<T>& /*from*/, const PathPoint<T>& /*to*/) const {
    return true;
  }

  /// Whether there is any point in going round a closed loop again.
  [[nodiscard]] virtual bool goes_round() const { return false; }
};

/// Follows a path step by step, and locates the events on it.
template <Scalar T>
class Follower {
 public:
  /// `largest_motion` is zero for a path from rest.
  Follower(Problem<T>& problem, Client<T>& client, double largest_motion = 0)
      : client_(&client), corrector_(problem), stepper_(corrector_, largest_motion) {}

  Follower(const Follower&) = delete;
  Follower& operator=(const Follower&) = delete;

  [[nodiscard]] Corrector<T>& corrector() { return corrector_; }
  [[nodiscard]] const Stepper<T>& stepper() const { return stepper_; }

  /// Sets out from a regular point, where the corrector has just found the tangent.
  void start(PathPoint<T> point, double length = tuning::first_step) {
    corrector_.assess(point, tuning::quick_search);
    stepper_.restart(std::move(point), length);
  }

  /// Sets out from a critical point along the branch that it was found on, onwards or back.
  Status start(const Singularity<T>& singularity, bool back) {
    PathPoint<T> from = singularity.point;
    PathPoint<T> to = back ? singularity.bracket->before : singularity.bracket->after;
    to.linearisation = 0;
    if (back) {
      from.reverse();
      to.reverse();
    }
    if (to.state.coordinates.size() != from.state.coordinates.size())
      return go_on_from(std::move(to), tuning::restart_step);
    const Status status = glide({problem(), from, to}, 0, 1, to.unstable);
    return status == Status::ok ? go_on_from(std::move(to), tuning::restart_step) : status;
  }

  /// Leaves a critical point by another way.
  Status depart(Departure<T> departure) {
    Status status = Status::ok;
    if (departure.start) {
      status = travel(departure.start->along, departure.start->point, departure.to);
    } else if (departure.goal) {
      status = client_->reach(*departure.goal, departure.to);
      stepper_.restart(std::move(departure.to), departure.length);
      return status;
    }
    return status == Status::ok ? go_on_from(std::move(departure.to), departure.length) : status;
  }

  /// Readies a jump to an equilibrium that descent has found, from where the load is to rise or
  /// fall. If the jump only stands for a step, it `stops` at any goal on the way.
  Status prepare_jump(const PathPoint<T>& from, bool rises, Departure<T>& jump, bool stops) {
    PathPoint<T>& to = jump.to;
    const std::span<const Constraint<T>> goals = client_->goals();
    for (std::size_t i = 0; stops && i < goals.size(); ++i) {
      const T miss = goals[i].reading(problem(), from) - goals[i].value;
      if (miss == 0 || miss * (goals[i].reading(problem(), to) - goals[i].value) > 0) continue;
      if (const Status status = go_back_to(goals[i], to); status != Status::ok) return status;
      jump.goal = i;
    }
    if (const Status status = corrector_.find_tangent(to); status != Status::ok) return status;
    corrector_.assess(to, tuning::fair_search);
    if (!rises) to.reverse();
    return Status::ok;
  }

  /// Takes one step, or its part up to the first critical points or switch.
  Status step(const StepWish<T>& wish) {
    std::optional<Stride<T>> stride;
    const Status stepped = stepper_.step(wish, stride);
    if (stepped == Status::not_neutral) return slide(stride->along.origin(), std::move(stride->to));
    if (stepped != Status::ok) return stepped;
    const Parameter<T>& along = stride->along;
    const PathPoint<T>& origin = along.origin();
    if (has_switch(origin, stride->to)) return cross_switch(along, std::move(stride->to));
    client_->shorten(along, stride->to);
    if (has_critical_point_between(origin, stride->to) && client_->minds(origin, stride->to)) {
      return stride->has_kink ? cross_kink(along, std::move(stride->to))
                              : cross_critical(along, std::move(stride->to));
    }
    Status status = travel(along, origin, stride->to);
    if (status == Status::ok) status = client_->pass(stride->to);
    if (status == Status::ok) stepper_.advance(std::move(*stride));
    return status;
  }

 private:
  [[nodiscard]] Problem<T>& problem() const { return corrector_.problem(); }

  [[nodiscard]] bool has_switch(const PathPoint<T>& from, const PathPoint<T>& to) const {
    const SwitchTest<T> test(problem());
    return !test.values(to).empty() && test.estimate({problem(), from, to});
  }

  Status go_back_to(const Constraint<T>& goal, PathPoint<T>& p) {
    if (goal.kind == Constraint<T>::Kind::load) {
      return Descent<T>(corrector_, stepper_.largest_motion()).reload(p, goal.value);
    }
    const Status status = corrector_.correct(p, stepper_.measure(p), goal, 0, Finish::state).status;
    return status == Status::ok && p.unstable > 0 ? Status::diverged : status;
  }

  /// What seemed a family of equilibria was only a flat valley, and a step has come to where that
  /// shows. The state slides to the valley's lowest point.
  Status slide(const PathPoint<T>& from, PathPoint<T> to) {
    Departure<T> jump{std::move(to), tuning::restart_step};
    Status status = Descent<T>(corrector_, stepper_.largest_motion()).run(jump.to);
    if (status == Status::ok) status = prepare_jump(from, from.load_slope > 0, jump, true);
    return status == Status::ok ? depart(std::move(jump)) : status;
  }

  Status go_on_from(PathPoint<T> point, double length) {
    const Status status = client_->pass(point);
    stepper_.restart(std::move(point), length);
    return status;
  }

  /// The goal that a span reaches first, each past its own `after`, and up to x = `high`.
  [[nodiscard]] std::optional<std::pair<std::size_t, T>> first_goal(
      const Hermite<T>& span, const std::vector<double>& after, double high) const {
    std::optional<std::pair<std::size_t, T>> first;
    const std::span<const Constraint<T>> goals = client_->goals();
    for (std::size_t i = 0; i < goals.size(); ++i) {
      const std::optional<T> x = GoalTest<T>(problem(), goals[i], after[i]).passage(span, high);
      if (x && (!first || to_double(T(first->second - *x)) > tuning::same_goal)) first = {i, *x};
    }
    return first;
  }

  static double just_past(const Hermite<T>& span, const T& x) {
    return span.from.at + (to_double(x) + tuning::same_goal) * span.width();
  }

  /// Goes between two points with no critical point between them.
  Status travel(const Parameter<T>& along, const PathPoint<T>& from, const PathPoint<T>& to) {
    if (to.at == from.at) return Status::ok;
    List<PathPoint<T>> marks;
    Status status = client_->mark(along, from, to, marks);
    const PathPoint<T>* last = &from;
    for (const PathPoint<T>& mark : marks) {
      if (status == Status::ok) status = reach_goals(along, *std::exchange(last, &mark), mark);
      if (status == Status::ok) status = client_->reach_mark(mark);
    }
    return status == Status::ok ? reach_goals(along, *last, to) : status;
  }

  Status reach_goals(const Parameter<T>& along, const PathPoint<T>& from, const PathPoint<T>& to) {
    if (client_->goals().empty() || to.at == from.at) return Status::ok;
    const Hermite<T> span(problem(), from, to);
    std::vector<double> after(client_->goals().size(), from.at);
    while (const auto first = first_goal(span, after, 1)) {
      const std::size_t i = first->first;
      PathPoint<T> point;
      const Narrowing outcome =
          reach_goal(corrector_, along, span, client_->goals()[i], after[i], point);
      if (outcome == Narrowing::broken) return Status::diverged;
      after[i] = just_past(span, first->second);
      if (outcome == Narrowing::absent) {
        after[i] = std::max(after[i], point.at);
        continue;
      }
      for (const T& test : SwitchTest<T>(problem()).values(point)) {
        if (to_double(test) < -std::sqrt(along.metric().tolerance()))
          return Status::diverged;  // It dipped within the step.
      }
      if (const Status status = client_->reach(i, point); status != Status::ok) return status;
    }
    return Status::ok;
  }

  /// Goes through a part of a narrow bracket, where the interpolant is the path. If the tangent is
  /// regular there, `along` lets a goal be corrected, since the path need not be smooth at a
  /// switch.
  CURVEBEAM_DETAIL_COLD Status glide(const Hermite<T>& span, double low, double high, int unstable,
                                     double blur = 0, const Parameter<T>* along = nullptr) {
    if (span.width() == 0) return Status::ok;
    std::vector<double> after(client_->goals().size(), span.from.at + low * span.width());
    while (const auto first = first_goal(span, after, high)) {
      PathPoint<T> point = span.point_with_tangent(first->second);
      if (along) {
        PathPoint<T> corrected = point;
        const Constraint<T>& goal = client_->goals()[first->first];
        if (lands_within(corrector_, *along, span, goal, span.from.at, corrected))
          point = std::move(corrected);
      }
      point.unstable = unstable;
      point.blur = blur;
      after[first->first] = just_past(span, first->second);
      if (const Status status = client_->reach(first->first, point); status != Status::ok)
        return status;
    }
    return Status::ok;
  }

  /// The step has jumped where the path turns sharply. Shorter ones will follow that turn.
  Status retreat(const Parameter<T>& along, const Bracket<T>& bracket) {
    const double length = tuning::retreat * (bracket.after.at - bracket.before.at);
    Status status = stepper_.check_progress(along.metric(), length);
    if (status == Status::ok && bracket.before.at > 0) status = client_->pass(bracket.before);
    stepper_.restart(bracket.before, length);
    return status;
  }

  /// Shows a critical point to the client. Sets `departed` if the path leaves its branch there.
  Status meet(Singularity<T> found, const Metric& metric, bool& departed) {
    const auto singularity = std::make_shared<const Singularity<T>>(std::move(found));
    std::optional<Departure<T>> departure;
    const Status status = client_->meet(singularity, departure);
    if (status != Status::ok) return status;
    const PathPoint<T>* onwards =
        departure && departure->start ? &departure->start->point : nullptr;
    const Status verdict = landmarks_.visit(problem(), metric, *singularity, onwards);
    if (verdict == Status::retraced || (verdict == Status::closed_loop && !client_->goes_round()))
      return verdict;
    departed = departure.has_value();
    return departed ? depart(std::move(*departure)) : Status::ok;
  }

  Status cross_critical(const Parameter<T>& along, PathPoint<T> end) {
    const double length = end.at;
    const auto bracket = std::make_shared<Bracket<T>>(Bracket<T>{along.origin(), std::move(end)});
    List<Singularity<T>> points = CriticalPointFinder<T>(corrector_, along).find(bracket);
    // A test function may have a pole at the critical point, and be positive again beyond it.
    if (bracket->before.at > 0 && has_switch(along.origin(), bracket->before))
      return cross_switch(along, bracket->before);
    Status status = travel(along, along.origin(), bracket->before);
    if (status != Status::ok) return status;
    if (points.empty()) return retreat(along, *bracket);

    const Hermite<T> span(problem(), bracket->before, bracket->after);
    double lean = 0;
    for (const Singularity<T>& point : points) {
      if (!point.turns) lean = std::max(lean, along.metric().travel(point.lean(problem())));
    }
    const double blur = lean > tuning::rounding * epsilon<T>()
                            ? lean / along.metric().travel(problem().offset(span.from.state))
                            : 0;
    double done = 0;
    for (Singularity<T>& point : points) {
      const double x = (point.point.at - span.from.at) / span.width();
      bool departed = false;
      status = glide(span, std::exchange(done, x), x, point.unstable_before, blur);
      if (status == Status::ok) status = meet(std::move(point), along.metric(), departed);
      if (status != Status::ok || departed) return status;
    }
    status = glide(span, done, 1, span.to.unstable, blur);
    return status == Status::ok ? go_on_from(span.to, tuning::after_event * length) : status;
  }

  /// The path has a corner where the active set switches. If the load turns back there, or the
  /// count of unstable modes changes, that is a critical point as well.
  CURVEBEAM_DETAIL_COLD Status cross_switch(const Parameter<T>& along, PathPoint<T> end) {
    const double length = tuning::after_event * end.at;
    const SwitchTest<T> test(problem());
    Bracket<T> bracket{along.origin(), std::move(end)};
    const Narrowing outcome = narrow<T>(corrector_, along, test, bracket);
    if (has_critical_point_between(along.origin(), bracket.before))
      return cross_critical(along, std::move(bracket.before));
    Status status = travel(along, along.origin(), bracket.before);
    if (status != Status::ok) return status;
    if (outcome != Narrowing::found) return retreat(along, bracket);

    const Hermite<T> span(problem(), bracket.before, bracket.after);
    const Metric& metric = along.metric();
    const auto [events, x] =
        test.first(span, tuning::root_accuracy * metric.tolerance() / span.width(),
                   tuning::same_point(metric.tolerance(), metric.noise()) / span.width());
    status = glide(span, 0, to_double(x), span.from.unstable, 0, &along);
    if (status != Status::ok) return status;
    PathPoint<T> corner = span.point_with_tangent(x);
    problem().accept(corner.state, corner.load);
    PathPoint<T> beyond = corner;
    problem().commit(beyond.state, beyond.load, events);
    status = turn_corner(metric, span.width(), events[0], beyond);
    if (status == Status::out_of_range && bracket.before.at > 0) {
      const Status passed = client_->pass(bracket.before);
      return passed == Status::ok ? status : passed;
    }
    if (status != Status::ok) return status;
    corrector_.assess(beyond, tuning::fair_search);
    if (!has_critical_point_between(span.from, beyond))
      return go_on_from(std::move(beyond), length);
    Increment<T> mode =
        turns_between(span.from, beyond) ? beyond.tangent : corrector_.softest_modes(1, {})[0];
    bool departed = false;
    status =
        meet(at_corner({span.from, beyond}, std::move(corner), std::move(mode)), metric, departed);
    if (status == Status::ok && !departed) stepper_.restart(std::move(beyond), length);
    return status;
  }

  /// Where the count of unstable modes jumps at a kink, no eigenvalue passes zero. The critical
  /// point is where the two straight sides meet.
  CURVEBEAM_DETAIL_COLD Status cross_kink(const Parameter<T>& along, PathPoint<T> end) {
    const PathPoint<T>& origin = along.origin();
    const Metric& metric = along.metric();
    const Hermite<T> span(problem(), origin, end);
    const Increment<T> bend = span.bend();
    const auto width = static_cast<T>(span.width());
    const T way = std::clamp<T>(
        metric.dot(span.blend(T(-1), T(0), width), bend) / metric.dot(bend, bend), T(0), width);
    PathPoint<T> kink = origin;
    problem().plus(kink.state, way, origin.tangent);
    kink.load += way * origin.load_slope;
    kink.at += to_double(way);

    PathPoint<T> less_stable = end.unstable > origin.unstable ? end : origin;
    Status status = corrector_.linearise(less_stable, {metric.tolerance()});
    if (status != Status::ok) return status;
    Increment<T> mode = corrector_.unstable_mode();
    bool departed = false;
    status = glide({problem(), origin, kink}, 0, 1, origin.unstable);
    if (status == Status::ok)
      status = meet(at_corner({origin, end}, kink, std::move(mode)), metric, departed);
    if (status != Status::ok || departed) return status;
    kink.tangent = end.tangent;
    kink.load_slope = end.load_slope;
    status = glide({problem(), kink, end}, 0, 1, end.unstable);
    return status == Status::ok ? go_on_from(std::move(end), tuning::restart_step) : status;
  }

  static Singularity<T> at_corner(const Bracket<T>& ends, PathPoint<T> corner, Increment<T> mode) {
    const bool turns = turns_between(ends.before, ends.after);
    corner.unstable = std::min(ends.before.unstable, ends.after.unstable);
    mode.resize(corner.tangent.size(), T(0));
    return {.point = std::move(corner),
            .bracket = std::make_shared<Bracket<T>>(ends),
            .modes = {std::move(mode)},
            .turns = turns,
            .limit = turns,
            .load_rose = ends.before.load_slope > 0,
            .unstable_before = ends.before.unstable,
            .unstable_after = ends.after.unstable,
            .is_corner = true};
  }

  /// The way on is that in which the new active set is the right one.
  Status turn_corner(const Metric& metric, double width, std::size_t event, PathPoint<T>& beyond) {
    if (const Status status = corrector_.find_tangent(beyond); status != Status::ok) return status;
    const double probe = width / metric.norm(beyond.tangent);
    const auto value = [&](double distance) {
      return SwitchTest<T>(problem()).values(along_tangent(problem(), beyond, distance))[event];
    };
    if (value(probe) < value(-probe)) beyond.scale_tangent(T(-1));
    return Status::ok;
  }

  Client<T>* client_;
  Corrector<T> corrector_;
  Stepper<T> stepper_;
  Landmarks<T> landmarks_;
};

}  // namespace curvebeam::detail
