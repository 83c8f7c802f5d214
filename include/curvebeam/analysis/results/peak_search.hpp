#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis/results/places.hpp>
#include <vector>

namespace curvebeam::detail {

/// Finds a member's largest stress by sampling, then homes in on each hump that could hold it.
template <Scalar T, Geometry G>
class PeakSearch {
  using Peak = PeakStressIn<T, G>;

 public:
  /// The greatest or the least stress in a section.
  using Measure = Peak (*)(const Solution<T, G>&, std::size_t member, const Reading<T, G>&,
                           bool side);

  PeakSearch(const Solution<T, G>& solution, std::size_t member, Measure measure)
      : solution_(&solution), member_(member), measure_(measure) {}

  Peak run() const {
    const auto places = drawing_places(*solution_, member_);
    const auto readings = read(*solution_, member_, places);
    List<Hump> humps;
    for (const bool side : {false, true}) {
      std::vector<double> sizes;
      sizes.reserve(readings.size());
      for (const auto& reading : readings) {
        sizes.push_back(magnitude(measure_(*solution_, member_, reading, side).stress));
      }
      for (std::size_t i = 0; i < sizes.size(); ++i) {
        const std::size_t low = i - (i > 0 ? 1 : 0);
        const std::size_t high = i + (i + 1 < sizes.size() ? 1 : 0);
        // Across a jump, the two neighbours stand at one place, and each is a hump of its own.
        const auto tops = [&](std::size_t other) {
          return sizes[i] >= sizes[other] ||
                 readings[other].station.fraction == readings[i].station.fraction;
        };
        if (!tops(low) || !tops(high)) continue;
        humps.push_back({sizes[i], side, places[low], places[i], places[high]});
      }
    }
    std::sort(humps.begin(), humps.end(),
              [](const Hump& a, const Hump& b) { return a.size > b.size; });
    Peak best = stress_at({humps[0].top}, humps[0].side)[0];
    for (std::size_t i = 0; i < std::min<std::size_t>(humps.size(), 12); ++i) {
      const Hump& hump = humps[i];
      if (hump.size < 0.98 * humps[0].size) break;
      // The top may lie in the stretch before the sample, its own, or the one after.
      for (std::uint32_t s = hump.low.stretch; s <= hump.high.stretch; ++s) {
        const Peak found = climb({{s, s == hump.low.stretch ? hump.low.tau : T(0)},
                                  {s, s == hump.high.stretch ? hump.high.tau : T(1)}},
                                 hump.side);
        if (magnitude(found.stress) > magnitude(best.stress)) best = found;
      }
    }
    return best;
  }

 private:
  struct Hump {
    double size;
    bool side;
    Place<T> low;
    Place<T> top;
    Place<T> high;
  };

  [[nodiscard]] List<Peak> stress_at(const List<Place<T>>& places, bool side) const {
    List<Peak> stresses;
    for (const auto& reading : read(*solution_, member_, places)) {
      stresses.push_back(measure_(*solution_, member_, reading, side));
    }
    return stresses;
  }

  /// Newton's method on the slope, by central differences. Unlike a search by comparison, it gives
  /// an autodiff scalar the derivative of the peak's position.
  [[nodiscard]] Peak climb(const Step<T>& part, bool side) const {
    const double spacing = std::pow(default_tolerance<T>(), 0.25);
    const auto gap = static_cast<T>(spacing);
    T x(0.5);
    for (int pass = 0; pass < 6 + derivative_order<T>; ++pass) {
      const T centre = std::clamp<T>(x, gap, 1 - gap);
      const auto s = stress_at(
          {within<T>(part, centre - gap), within(part, centre), within<T>(part, centre + gap)},
          side);
      const T sign(s[1].stress < 0 ? -1 : 1);
      const T rise = sign * (s[2].stress - s[0].stress);
      const T bend = sign * (s[2].stress - 2 * s[1].stress + s[0].stress);
      x = bend < 0 ? T(centre - gap * rise / (2 * bend)) : T(rise > 0 ? 1 : 0);
      x = std::clamp(x, T(0), T(1));
      if (pass > 0 && magnitude(T(x - centre)) >= spacing * 0.999 && (x == 0 || x == 1)) break;
    }
    return stress_at({x == 1 ? part.to : within(part, x)}, side)[0];
  }

  const Solution<T, G>* solution_;
  std::size_t member_;
  Measure measure_;
};

}  // namespace curvebeam::detail
