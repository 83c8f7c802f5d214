#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <curvebeam/continuation/locator.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/structure/dynamics/spectrum.hpp>
#include <curvebeam/structure/dynamics/verdict.hpp>
#include <curvebeam/structure/stability_watch.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Halves each step until its frequencies change evenly, and locates what changes the verdict.
template <Scalar T, Geometry G>
class FlutterWatch final : public StabilityWatch<T, G> {
  using Seen = ModeVerdict<T, G>;

 public:
  void judge(Solution<T, G>& solution) override {
    if (solution.transition) {
      solution.growing = solution.transition->growing;
      return;
    }
    Seen seen = look_at(solution);
    if (seen.modes.empty()) return;
    // The modes of a critical point are only just giving way.
    std::sort(seen.modes.begin(), seen.modes.end(),
              [](const auto& a, const auto& b) { return std::abs(a.rough) < std::abs(b.rough); });
    const std::size_t own = solution.singularity ? solution.singularity->modes.size() : 0;
    for (std::size_t i = 0; i < seen.modes.size(); ++i) {
      if (i < own || seen.modes[i].is_nearly_zero) seen.modes[i].square = {};
    }
    solution.growing = seen.growing();
  }

  void shorten(Corrector<T>& corrector, const Parameter<T>& along, PathPoint<T>& end) override {
    const Seen first = look_at(along.origin());
    // Two that diverge may have gone on to meet.
    const auto passed = [&](const PathPoint<T>& point) {
      const Seen seen = look_at(point);
      return seen.modes.empty()
                 ? 0
                 : std::abs(seen.diverging() - first.diverging()) + 2 * seen.fluttering();
    };
    if (first.modes.empty() || first.fluttering() > 0 || passed(end) <= 1) return;
    Bracket<T> bracket{along.origin(), end};
    for (int depth = 0; depth < 2 * deepest; ++depth) {
      if (depth >= deepest / 2 && look_at(bracket.after).fluttering() > 0) return;
      const Hermite<T> span(corrector.problem(), bracket.before, bracket.after);
      PathPoint<T> middle;
      if (probe_at(corrector, along, span, 0.5, true, middle).failed()) {
        // The step has jumped across a sharp turn. A shorter one will follow that.
        const double length = tuning::retreat * span.width();
        middle = along_tangent(corrector.problem(), bracket.before, length);
        const auto constraint = Constraint<T>::arclength(static_cast<T>(middle.at));
        if (corrector.correct(middle, along, constraint, length, Finish::tangent).failed()) return;
        corrector.assess(middle, tuning::fair_search);
        if (passed(middle) == 0) {
          end = std::move(middle);
          return;
        }
      }
      const int count = passed(middle);
      if (count == 1 && has_critical_point_between(along.origin(), middle)) {
        end = std::move(middle);
        return;
      }
      (count == 0 ? bracket.before : bracket.after) = std::move(middle);
    }
  }

  Status find_transitions(Corrector<T>& corrector, const Parameter<T>& along,
                          const PathPoint<T>& from, const PathPoint<T>& to,
                          List<PathPoint<T>>& found) override {
    transitions_.clear();
    Search search{&corrector, &along, &found};
    if (std::exchange(this->starts_at_transition, false))
      search.after = from.at + std::sqrt(along.metric().tolerance()) * (to.at - from.at);
    return look_between(search, from, to, 0);
  }

  bool differ(const PathPoint<T>& from, const PathPoint<T>& to) override {
    if (std::exchange(this->starts_at_transition, false)) return false;
    const Seen first = look_at(from);
    const Seen last = look_at(to);
    // One ω² that passes through zero belongs to a critical point of statics.
    const bool is_static =
        first.fluttering() + last.fluttering() == 0 && first.diverging() + last.diverging() == 1;
    return !is_static && differ(first, last);
  }

  T test(const PathPoint<T>& from, const PathPoint<T>& to, const PathPoint<T>& at) override {
    const Seen first = look_at(from);
    return find_modes(this->solution_at(at), Wanted::squares)
        .test(change_between(first, look_at(to)), first);
  }

  void note_transition(const PathPoint<T>& from, const PathPoint<T>& to) override {
    const Seen first = look_at(from);
    const Solution<T, G> solution = this->solution_at(to);
    const Seen last = find_modes(solution, Wanted::shapes);
    transitions_ = {describe(change_between(first, last), last,
                             first.diverging() + last.diverging(), solution.model->tolerance)};
    transitions_[0].growing = std::min(first.growing(), last.growing());
  }

  Transition<T, G> take_transition() override {
    Transition<T, G> first = std::move(transitions_.front());
    transitions_.erase(transitions_.begin(), transitions_.begin() + 1);
    return first;
  }

 private:
  /// Halvings of a step. A range of flutter that is shorter than the last may be passed.
  static constexpr int deepest = 12;
  /// Before a meeting is located, lest an earlier one lie in the same step.
  static constexpr int least_depth = 3;
  /// Of the sum of two neighbours. If either moves more, three points do not tell how.
  static constexpr double most_change = 0.25;
  /// Of the least of three gaps. If it has closed and opened, their second difference is twice
  /// that.
  static constexpr double most_bend = 0.5;
  /// Of a test function at the ends of a bracket. If more is left at its zero, it has jumped.
  static constexpr double most_left = 1e-3;
  static constexpr std::size_t memory = 2 * deepest + 4;

  struct Search {
    Corrector<T>* corrector;
    const Parameter<T>* along;
    List<PathPoint<T>>* found;
    std::optional<double> after{};  ///< up to here, it is the point that the path started from
  };

  struct Known {
    T load;
    std::vector<T> entries;
    Seen seen;
  };

  /// The zero of one test function.
  class Test final : public EventTest<T> {
   public:
    Test(FlutterWatch& watch, Change change, Seen near)
        : watch_(&watch), change_(change), near_(std::move(near)) {}

    [[nodiscard]] T of(const Seen& seen) const { return seen.test(change_, near_); }
    [[nodiscard]] Real<T> at(const PathPoint<T>& point) const {
      return real_part(of(watch_->look_at(point)));
    }

    [[nodiscard]] std::optional<double> estimate(const Hermite<T>& span) const override {
      const double first = to_double(at(span.from));
      const double last = to_double(at(span.to));
      return (first < 0) != (last < 0) ? std::optional(first / (first - last)) : std::nullopt;
    }

   private:
    FlutterWatch* watch_;
    Change change_;
    Seen near_;
  };

  static Seen find_modes(const Solution<T, G>& solution, Wanted wanted) {
    require_dynamics(*solution.model);
    try {
      return {lowest_modes(solution, limits::watched_modes, wanted, Lowest::by_size)};
    } catch (const InvalidModel&) {
      return {};
    }
  }

  Seen look_at(const Solution<T, G>& solution) {
    std::vector<T> entries = entries_of(solution.field);
    for (const Known& own : known_) {
      if (own.load == solution.load && own.entries == entries) return own.seen;
    }
    Seen seen = find_modes(solution, Wanted::rough_squares);
    if (known_.size() == memory) known_.erase(known_.begin(), known_.begin() + 1);
    known_.push_back({solution.load, std::move(entries), seen});
    return seen;
  }

  Seen look_at(const PathPoint<T>& point) { return look_at(this->solution_at(point)); }

  /// Whether the one flutters, or grows at all, and the other does not.
  static bool differ(const Seen& a, const Seen& b) {
    return !a.modes.empty() && !b.modes.empty() &&
           ((a.fluttering() > 0) != (b.fluttering() > 0) || (a.growing() > 0) != (b.growing() > 0));
  }

  static Change change_between(const Seen& a, const Seen& b) {
    return a.fluttering() + b.fluttering() > 0 ? Change::meeting : Change::zero;
  }

  /// Whether two frequencies may have met and parted, given the start, the middle and the end.
  static bool is_doubtful(const std::array<Seen, 3>& seen, double tolerance) {
    const auto square = [&](std::size_t where, std::size_t j) {
      return seen[where].modes[j].rough.real();
    };
    const std::size_t count =
        std::min({seen[0].modes.size(), seen[1].modes.size(), seen[2].modes.size()});
    for (std::size_t i = 0; i + 1 < count; ++i) {
      const double scale = std::abs(square(1, i)) + std::abs(square(1, i + 1));
      const double change =
          std::max(std::abs(square(0, i) - square(1, i)), std::abs(square(2, i) - square(1, i)));
      if (square(1, i) != square(1, i + 1) && change > most_change * scale) return true;
      const auto gap = [&](std::size_t where) { return square(where, i + 1) - square(where, i); };
      const double bend = std::abs(gap(0) - 2 * gap(1) + gap(2));
      if (bend > most_bend * std::min({gap(0), gap(1), gap(2)}) &&
          bend > meeting_gap(tolerance) * scale)
        return true;
    }
    return false;
  }

  /// Of ω². At a flutter point, the two that meet lie about the root of the tolerance apart.
  static double meeting_gap(double tolerance) { return 10 * std::sqrt(tolerance); }

  Status look_between(const Search& search, const PathPoint<T>& from, const PathPoint<T>& to,
                      int depth) {
    const Seen first = look_at(from);
    const Seen last = look_at(to);
    if (first.fluttering() > 0 && last.fluttering() > 0) return Status::ok;
    const Hermite<T> span(search.corrector->problem(), from, to);
    PathPoint<T> middle;
    if (depth < deepest &&
        !probe_at(*search.corrector, *search.along, span, 0.5, false, middle).failed()) {
      const Seen between = look_at(middle);
      if ((differ(first, between) && differ(between, last)) ||
          (differ(first, last) &&
           (depth < least_depth || first.fluttering() + last.fluttering() == 0)) ||
          is_doubtful({first, between, last}, search.along->metric().tolerance())) {
        const Status status = look_between(search, from, middle, depth + 1);
        return status == Status::ok ? look_between(search, middle, to, depth + 1) : status;
      }
    }
    return differ(first, last) ? locate(search, {from, to}, first, last) : Status::ok;
  }

  Status locate(const Search& search, Bracket<T> bracket, const Seen& first, const Seen& last) {
    const int diverging = first.diverging() + last.diverging();
    const Change change = first.fluttering() + last.fluttering() > 0 ? Change::meeting
                          : diverging % 2 == 1 && bracket.before.unstable == bracket.after.unstable
                              ? Change::infinite
                              : Change::zero;
    const Test test(*this, change, first);
    const Narrowing outcome = narrow<T>(*search.corrector, *search.along, test, bracket);
    // Next to a critical point of statics the equations are singular, and the point is its to find.
    if (outcome == Narrowing::broken)
      return change == Change::meeting ? Status::diverged : Status::ok;
    const Hermite<T> span(search.corrector->problem(), bracket.before, bracket.after);
    if (!test.estimate(span)) return Status::ok;
    const std::array<Real<T>, 2> ends{test.at(span.from), test.at(span.to)};
    const T x = find_zero<T>(
        [&](const T& at) {
          return test.of(find_modes(this->solution_at(span.point(at)), Wanted::squares));
        },
        {0, 1}, ends, tuning::root_accuracy * search.along->metric().tolerance() / span.width());
    PathPoint<T> point = span.point_with_tangent(x);
    point.unstable = span.from.unstable;
    if (search.after && point.at <= *search.after) return Status::ok;

    const Seen seen = find_modes(this->solution_at(point), Wanted::shapes);
    if (seen.modes.empty()) return Status::ok;
    const double left = magnitude(test.of(seen)) / magnitude(Real<T>(ends[0] - ends[1]));
    // One ω² that passes through zero belongs to a critical point of statics.
    if (change == Change::infinite && left > 1) return Status::ok;
    Transition<T, G> transition =
        describe(change, seen, diverging, search.along->metric().tolerance());
    transition.growing = std::min(first.growing(), last.growing());
    // Two modes that grow may meet as well, and that changes nothing.
    if (change == Change::meeting && transition.square < 0 && transition.growing > 0)
      return Status::ok;
    if (is_autodiff<T> && left > most_left) throw Error(abrupt_transition);
    transitions_.push_back(std::move(transition));
    search.found->push_back(std::move(point));
    return Status::ok;
  }

  static Transition<T, G> describe(Change change, const Seen& seen, int diverging,
                                   double tolerance) {
    constexpr double widest = 1e-2;  // of ω²; two that are farther apart have not met here
    const List<NaturalMode<T, G>>& modes = seen.modes;
    const auto nearer = [](const auto& a, const auto& b) {
      return std::abs(a.rough) < std::abs(b.rough);
    };
    Transition<T, G> made;
    if (change == Change::meeting) {
      const auto [gap, i] = seen.narrowest();
      // Another mesh parts them a little differently.
      const double share = std::max(meeting_gap(tolerance), 10 * std::sqrt(magnitude(gap)));
      made.square = modes[i].rough.real();
      made.radius = share < widest ? share * made.square : 0;
      made.modes.push_back(modes[i].shape);
    } else if (change == Change::zero && modes[0].is_nearly_zero) {
      made.is_static = true;
      for (std::size_t i = 0; i < std::min(static_cast<std::size_t>(diverging), modes.size()); ++i)
        made.modes.push_back(modes[i].shape);
    } else {
      made.modes.push_back(std::max_element(modes.begin(), modes.end(), nearer)->shape);
    }
    return made;
  }

  List<Known> known_;
  List<Transition<T, G>> transitions_;  ///< of the points that were found last
};

template <Scalar T, Geometry G>
std::unique_ptr<StabilityWatch<T, G>> make_flutter_watch() {
  return make_as<StabilityWatch<T, G>, FlutterWatch<T, G>>();
}

}  // namespace curvebeam::detail
