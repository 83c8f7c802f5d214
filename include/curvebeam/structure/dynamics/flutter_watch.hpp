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
#include <curvebeam/structure/stability_watch.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

// Flutter starts where two frequencies meet and turn complex. The square of their gap passes
// smoothly through zero there, and is the test function.

namespace curvebeam::detail {

/// Of ω². At a flutter point, the two that meet lie about the root of the tolerance apart.
inline double flutter_gap(double tolerance) { return 10 * std::sqrt(tolerance); }

template <Scalar T, Geometry G>
class FlutterWatch final : public StabilityWatch<T, G>, EventTest<T> {
  using Modes = List<NaturalMode<T, G>>;

 public:
  void judge(Solution<T, G>& solution) override {
    if (const Modes modes = modes_at(solution); !modes.empty())
      solution.growing = count_growing(modes, solution);
  }

  void judge_flutter(Solution<T, G>& solution) override {
    const Modes modes = lowest_modes(solution, limits::watched_modes, Wanted::shapes);
    const NaturalMode<T, G>& mode = modes[narrowest(modes).second];
    solution.flutter = {mode.rough.real(), mode.shape};
    solution.growing = count_growing(modes, solution);
  }

  Status find_flutter(Corrector<T>& corrector, const Parameter<T>& along, const PathPoint<T>& from,
                      const PathPoint<T>& to, List<PathPoint<T>>& found) override {
    Search search{&corrector, &along, &found};
    if (std::exchange(this->starts_at_flutter, false))
      search.after = from.at + std::sqrt(along.metric().tolerance()) * (to.at - from.at);
    return look_between(search, from, to, 0);
  }

 private:
  /// Halvings of a step. A range of flutter that is shorter than the last may be passed.
  static constexpr int deepest = 12;
  /// Of the sum of two neighbours. If either moves more, three points do not tell how.
  static constexpr double most_change = 0.25;
  /// Of three points round a gap that closes and opens evenly, one has at most half another's.
  static constexpr double steady_gap = 0.6;
  /// Before a crossing is located, lest an earlier one lie in the same step.
  static constexpr int least_depth = 3;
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
    Modes modes;
  };

  /// None where a state has no frequencies, as when a cable is slack.
  Modes modes_at(const Solution<T, G>& solution) const {
    std::vector<T> entries = entries_of(solution.field);
    for (const Known& own : known_) {
      if (own.load == solution.load && own.entries == entries) return own.modes;
    }
    Modes modes = find_modes(solution, Wanted::rough_squares);
    if (known_.size() == memory) known_.erase(known_.begin(), known_.begin() + 1);
    known_.push_back({solution.load, std::move(entries), modes});
    return modes;
  }

  static Modes find_modes(const Solution<T, G>& solution, Wanted wanted) {
    require_dynamics(*solution.model);
    try {
      return lowest_modes(solution, limits::watched_modes, wanted);
    } catch (const InvalidModel&) {
      return {};
    }
  }

  Modes modes_at(const PathPoint<T>& point) const { return modes_at(this->solution_at(point)); }

  static int count_growing(const Modes& modes, const Solution<T, G>& solution) {
    const double noise = flutter_gap(solution.model->tolerance);
    // At a critical point, one ω² is only nearly zero.
    const auto* const ringing = std::find_if(
        modes.begin(), modes.end(), [](const auto& mode) { return mode.rough.real() > 0; });
    const double zero = ringing == modes.end() ? 0 : -noise * noise * ringing->rough.real();
    const int own = solution.singularity ? static_cast<int>(solution.singularity->modes.size()) : 0;
    int growing = 0;
    for (const NaturalMode<T, G>& mode : modes) {
      const std::complex<double> square = mode.square.rough();
      if (solution.flutter &&
          std::abs(square - solution.flutter->square) <= noise * std::abs(square))
        continue;
      const auto nearer = std::count_if(modes.begin(), modes.end(), [&](const auto& other) {
        return std::abs(other.square.rough()) < std::abs(square);
      });
      if (square.imag() < 0 || (square.imag() == 0 && square.real() < zero && nearer >= own))
        ++growing;
    }
    return growing;
  }

  /// (ωⱼ² − ωᵢ²)² over (ωⱼ² + ωᵢ²)², for j = i + 1: negative if they are a complex pair.
  static T squared_gap(const Modes& modes, std::size_t i) {
    using std::abs;
    const Complex<T>& a = modes[i].square;
    const Complex<T>& b = modes[i + 1].square;
    if (a.imaginary != 0)
      return -a.imaginary * a.imaginary / (a.real * a.real + a.imaginary * a.imaginary);
    if (modes[i].rough == modes[i + 1].rough) return T(0);
    const T gap = (b.real - a.real) / (abs(a.real) + abs(b.real));
    return gap * gap;
  }

  /// The least of those, and its i, leaving out the copies of a repeated frequency.
  static std::pair<T, std::size_t> narrowest(const Modes& modes) {
    std::pair<T, std::size_t> least{T(1), 0};
    for (std::size_t i = 0; i + 1 < modes.size(); ++i) {
      if (const T gap = squared_gap(modes, i); gap != 0 && gap < least.first) least = {gap, i};
    }
    return least;
  }

  T test(const PathPoint<T>& point) const { return narrowest(modes_at(point)).first; }

  [[nodiscard]] std::optional<double> estimate(const Hermite<T>& span) const override {
    const double first = to_double(test(span.from));
    const double last = to_double(test(span.to));
    return (first < 0) != (last < 0) ? std::optional(first / (first - last)) : std::nullopt;
  }

  /// Whether two frequencies may have met and parted, given the start, the middle and the end.
  static bool is_doubtful(const std::array<Modes, 3>& seen, double tolerance) {
    for (std::size_t i = 0; i + 1 < std::min({seen[0].size(), seen[1].size(), seen[2].size()});
         ++i) {
      const auto square = [&](std::size_t where, std::size_t j) {
        return seen[where][j].rough.real();
      };
      const double scale = std::abs(square(1, i)) + std::abs(square(1, i + 1));
      for (const std::size_t where : {0U, 2U}) {
        if (seen[1][i].rough != seen[1][i + 1].rough &&
            std::abs(square(where, i) - square(1, i)) > most_change * scale)
          return true;
      }
      const auto gap = [&](std::size_t where) { return square(where, i + 1) - square(where, i); };
      const auto [least, most] = std::minmax({gap(0), gap(1), gap(2)});
      if (least < steady_gap * most && most > flutter_gap(tolerance) * scale) return true;
    }
    return false;
  }

  Status look_between(const Search& search, const PathPoint<T>& from, const PathPoint<T>& to,
                      int depth) {
    const bool flutters = test(from) < 0;
    if (flutters && test(to) < 0) return Status::ok;
    const Hermite<T> span(search.corrector->problem(), from, to);
    PathPoint<T> middle;
    if (depth < deepest &&
        !probe_at(*search.corrector, *search.along, span, 0.5, false, middle).failed()) {
      const bool crosses = flutters || test(middle) < 0 || test(to) < 0;
      const bool returns = crosses && flutters == (test(to) < 0);
      if (returns ||
          is_doubtful({modes_at(from), modes_at(middle), modes_at(to)},
                      search.along->metric().tolerance()) ||
          (crosses && depth < least_depth)) {
        const Status status = look_between(search, from, middle, depth + 1);
        return status == Status::ok ? look_between(search, middle, to, depth + 1) : status;
      }
    }
    return estimate(span) ? locate(search, {from, to}) : Status::ok;
  }

  Status locate(const Search& search, Bracket<T> bracket) {
    const Narrowing outcome = narrow<T>(*search.corrector, *search.along, *this, bracket);
    if (outcome != Narrowing::found)
      return outcome == Narrowing::broken ? Status::diverged : Status::ok;
    const Hermite<T> span(search.corrector->problem(), bracket.before, bracket.after);
    if (!estimate(span)) return Status::ok;
    const T x = find_zero<T>(
        [&](const T& at) {
          return narrowest(find_modes(this->solution_at(span.point(at)), Wanted::squares)).first;
        },
        {0, 1}, {real_part(test(span.from)), real_part(test(span.to))},
        tuning::root_accuracy * search.along->metric().tolerance() / span.width());
    PathPoint<T> point = span.point_with_tangent(x);
    point.unstable = span.from.unstable;
    // Two modes that grow may meet as well, and that changes nothing.
    const Modes modes = modes_at(point);
    if (modes.empty() || modes[narrowest(modes).second].rough.real() <= 0) return Status::ok;
    if (!search.after || point.at > *search.after) search.found->push_back(std::move(point));
    return Status::ok;
  }

  mutable List<Known> known_;
};

template <Scalar T, Geometry G>
std::unique_ptr<StabilityWatch<T, G>> make_flutter_watch() {
  return make_as<StabilityWatch<T, G>, FlutterWatch<T, G>>();
}

}  // namespace curvebeam::detail
