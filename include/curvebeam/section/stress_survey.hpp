// Cuts a curve of stress against strain into pieces, on each of which one Gauss rule has all the
// digits that the tolerance asks for.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/quadrature.hpp>
#include <curvebeam/core/scalar.hpp>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

namespace curvebeam::detail {

template <class S>
struct FibreStress {
  S stress;
  S slope;
};

/// Where one piece of a stress curve ends and the next begins.
template <Scalar R>
struct CurveBreak {
  R strain = R(0);
  bool is_sharp = false;    ///< a kink or a jump, and no mere end of one rule's reach
  bool is_last = false;     ///< no piece could be found beyond
  R jump = R(0);            ///< of the stress, as the strain grows
  std::optional<R> peak{};  ///< the strain at which the stress stops rising, if it has by here
  R stress = R(0);          ///< by which to tell that the curve has been changed
  std::size_t count = 0;    ///< of the breaks between this one and rest
};

template <Scalar R>
class StressSurvey {
 public:
  /// Not finite where the curve has no value.
  using Curve = std::function<FibreStress<R>(const R&)>;

  /// A curve that is `known` to be analytic needs no search between the samples.
  StressSurvey(Curve curve, bool is_known) : curve_(std::move(curve)), is_known_(is_known) {}

  /// The ends of the piece about rest, in compression and in tension.
  CURVEBEAM_DETAIL_COLD std::array<CurveBreak<R>, 2> first() {
    const double reach = std::sqrt(widest_ratio);
    std::array<CurveBreak<R>, 2> ends{{{R(1 / reach - 1)}, {R(reach - 1)}}};
    if (!is_smooth(ends[0].strain, ends[1].strain)) {
      for (CurveBreak<R>& end : ends) end = piece(R(0), end.strain);
      join_at_rest(ends);
    }
    for (CurveBreak<R>& end : ends) {
      note_peak(R(0), end);
      end.stress = curve_(end.strain).stress;
    }
    return ends;
  }

  /// The next break away from rest. `sense` is −1 in compression and 1 in tension.
  CURVEBEAM_DETAIL_COLD CurveBreak<R> after(const CurveBreak<R>& last, int sense) {
    allow_interruption();
    CurveBreak<R> next =
        piece(last.strain, R((1 + last.strain) * R(std::pow(widest_ratio, sense)) - 1));
    next.count = last.count + 1;
    next.is_last |= next.count >= limits::stress_pieces ||
                    std::abs(std::log2(1 + to_double(next.strain))) > farthest_octave;
    next.peak = last.peak;
    if (!next.peak && last.jump < 0 &&
        magnitude(last.jump) > misfit * magnitude(curve_(last.strain).stress))
      next.peak = last.strain;
    note_peak(last.strain, next);
    next.stress = curve_(next.strain).stress;
    return next;
  }

  bool is_smooth(const R& from, const R& to, double tolerance = default_tolerance<R>()) {
    const std::optional<Series> series = fit(from, to, tolerance);
    return series && !misfit_of(*series);
  }

  /// Whether the curve is still the one that had this break.
  [[nodiscard]] bool still_has(const CurveBreak<R>& at) const {
    return !is_finite(at.stress) || curve_(at.strain).stress == at.stress;
  }

  /// How well a break is located.
  static double rounding(const R& strain) { return 4 * epsilon<R>() * (1 + magnitude(strain)); }

 private:
  /// With the lever squared, the Gauss rule is exact for a polynomial of this degree.
  static constexpr std::size_t degree = 2 * gauss_order<R> - 3;
  /// So many terms are looked at, since two kinks can cancel in fewer.
  static constexpr std::size_t tail = 3;
  /// Of the stretches at a piece's ends: what a rubber's pole at a stretch of zero allows.
  static constexpr double widest_ratio = 1.7;
  /// No fibre passes a stretch of 2⁶, or its inverse, before the beam theory fails.
  static constexpr double farthest_octave = 6;
  /// Of the stress. Formulas that are joined with constants of three digits may step down so far.
  static constexpr double misfit = 1e-3;
  /// A power law takes a few pieces narrower than the tolerance. Noise takes no others.
  static constexpr int most_slivers = 32;
  /// Of a piece. Over less, a jump in a higher derivative would be lost in the tolerance.
  static constexpr double telling_width = 1e-3;

  /// A guess at a kink is exact between two straight lines, and else costs two bisections.
  static constexpr int passes_per_guess = 4;
  /// Probes run from a strain below any yield, each so many times the last. A bump that rejoins the
  /// curve between two is missed.
  static constexpr double least_probe = 1.1e-5;
  static constexpr double probe_ratio = 1.2;
  /// A series may miss its curve by so many times its last terms.
  static constexpr double series_margin = 30;

  /// The Chebyshev series of stress and slope, by their samples.
  struct Series {
    R from;
    R to;
    std::array<FibreStress<R>, degree + 1> samples{};
    FibreStress<double> negligible{};

    [[nodiscard]] bool allows(const FibreStress<R>& miss, double times) const {
      return magnitude(miss.stress) <= times * negligible.stress &&
             magnitude(miss.slope) <= times * negligible.slope;
    }
  };

  /// Nothing unless the last terms are negligible.
  std::optional<Series> fit(const R& from, const R& to, double tolerance = default_tolerance<R>()) {
    Series series{from, to};
    std::array<FibreStress<R>, tail> terms{};
    double stress = 0;
    double lowest = std::numeric_limits<double>::max();
    double highest = -lowest;
    for (std::size_t j = 0; j <= degree; ++j) {
      const FibreStress<R>& found = series.samples[j] = curve_(sample(from, to, j));
      if (!is_finite(found.stress) || !is_finite(found.slope)) return std::nullopt;
      for (std::size_t k = 0; k < tail; ++k) {
        const R weight = cosine(j * (degree - k)) / (j % degree == 0 ? 2 : 1);
        terms[k] = {R(terms[k].stress + weight * found.stress),
                    R(terms[k].slope + weight * found.slope)};
      }
      stress = std::max(stress, magnitude(found.stress));
      lowest = std::min(lowest, to_double(found.slope));
      highest = std::max(highest, to_double(found.slope));
      may_fall_ |= is_flat(found);
    }
    // On a plateau the secant gives the scale. A formula in the stretch rounds the strain.
    const double slope =
        std::max({highest, -lowest, stress / std::max(magnitude(from), magnitude(to))});
    const double blur = rounding(to);
    series.negligible = {tolerance * stress + blur * slope,
                         tolerance * slope + blur * (highest - lowest) / magnitude(R(to - from))};
    for (const FibreStress<R>& term : terms) {
      if (!series.allows(term, degree / 2.0)) return std::nullopt;  // the sum of the weights
    }
    return series;
  }

  /// The samples are far apart beside the slight strains at which most materials change. Returns
  /// the strain nearest rest at which a probe finds the curve off its series.
  [[nodiscard]] std::optional<R> misfit_of(const Series& series) const {
    if (is_known_) return std::nullopt;
    if (is_off(series, R(0))) return R(0);
    const double farthest = std::max(magnitude(series.from), magnitude(series.to));
    for (double probe = least_probe; probe < farthest; probe *= probe_ratio) {
      for (const R& strain : {R(probe), R(-probe)}) {
        if (is_off(series, strain)) return strain;
      }
    }
    return std::nullopt;
  }

  /// By the barycentric formula. Nothing outside the series' range is off.
  [[nodiscard]] bool is_off(const Series& series, const R& strain) const {
    const R width = series.from - series.to;
    const R x = 2 * (strain - series.to) / width - 1;
    if (!(magnitude(x) < 1 - 4 * rounding(strain) / magnitude(width))) return false;
    const FibreStress<R> found = curve_(strain);
    FibreStress<R> miss{R(0), R(0)};
    R sum(0);
    for (std::size_t j = 0; j <= degree; ++j) {
      if (x == cosine(j)) return false;
      const R weight = R(j % 2 == 0 ? 1 : -1) / ((j % degree == 0 ? 2 : 1) * (x - cosine(j)));
      miss.stress += weight * (series.samples[j].stress - found.stress);
      miss.slope += weight * (series.samples[j].slope - found.slope);
      sum += weight;
    }
    return !series.allows(miss, series_margin * magnitude(sum));
  }

  /// A plateau that is interpolated has a slope of noise, of either sign.
  static bool is_flat(const FibreStress<R>& fibre) {
    return to_double(fibre.slope) <= default_tolerance<R>() * magnitude(fibre.stress);
  }

  /// cos(π i / degree).
  static const R& cosine(std::size_t i) {
    static const auto table = [] {
      using std::cos;
      std::array<R, 2 * degree> all;
      for (std::size_t j = 0; j < all.size(); ++j) all[j] = cos(R(pi<R>() * R(j) / R(degree)));
      return all;
    }();
    return table[i % table.size()];
  }

  /// Just clear of `from`, where the piece before may still hold.
  static R sample(const R& from, const R& to, std::size_t j) {
    if (j == 0) return from + R(to > from ? rounding(from) : -rounding(from));
    return to + (from - to) * (1 + cosine(j)) / 2;
  }

  /// The end of the longest piece from `from` towards `goal`. Slivers count as one piece.
  CurveBreak<R> piece(const R& from, const R& goal) {
    CurveBreak<R> end{from};
    for (int slivers = 0; slivers < most_slivers; ++slivers) {
      const CurveBreak<R> next = longest(end.strain, goal);
      const double sliver = std::max(default_tolerance<R>() / 10, 8 * rounding(from));
      if (next.strain == goal || magnitude(R(next.strain - end.strain)) > sliver)
        return slivers == 0 ? next : end;
      end = next;
    }
    end.is_last = true;
    return end;
  }

  CurveBreak<R> longest(const R& from, R goal) {
    for (;;) {
      const CurveBreak<R> end = longest_series(from, goal);
      const std::optional<Series> series = fit(from, end.strain);
      const std::optional<R> misfit_at = series ? misfit_of(*series) : std::nullopt;
      if (!misfit_at) return end;
      goal = *misfit_at;  // The samples of a shorter piece will see it.
    }
  }

  CurveBreak<R> longest_series(const R& from, const R& goal) {
    if (fit(from, goal)) return {goal};
    R low = from;
    R high = goal;
    const auto cut = [&](const R& at) {
      if (!((at - low) * (high - at) > 0)) return;
      const bool is_clear = magnitude(R(at - from)) <= 2 * rounding(from);
      (is_clear || fit(from, at) ? low : high) = at;
    };
    for (int pass = 0; magnitude(R(high - low)) > rounding(low) / 2; ++pass) {
      if (pass % passes_per_guess == 0) {
        const R kink = where_tangents_meet(low == from ? sample(from, goal, 0) : low, high);
        for (const int side : {-1, 1}) cut(R(kink + R(side * rounding(low))));
      }
      cut(R((low + high) / 2));
      // If the curve is smooth about the end too, any place near there will do.
      const double gap = magnitude(R(high - low));
      const double width = magnitude(R(low - from));
      if (gap < width / 4 && gap > telling_width * width && fit(R(2 * low - high), high))
        return {low};
    }
    return sharp_break(low);
  }

  [[nodiscard]] R where_tangents_meet(const R& a, const R& b) const {
    const FibreStress<R> first = curve_(a);
    const FibreStress<R> last = curve_(b);
    return a + (last.stress - first.stress - last.slope * (b - a)) / (first.slope - last.slope);
  }

  [[nodiscard]] CurveBreak<R> sharp_break(const R& strain) const {
    const auto margin = static_cast<R>(rounding(strain));
    const FibreStress<R> before = curve_(R(strain - margin));
    const FibreStress<R> beyond = curve_(R(strain + margin));
    const R jump = beyond.stress - before.stress;
    const double noise =
        default_tolerance<R>() * magnitude(before.stress) +
        4 * to_double(margin) * (magnitude(before.slope) + magnitude(beyond.slope));
    const bool jumps = is_finite(jump) && magnitude(jump) > noise;
    return {.strain = strain, .is_sharp = true, .jump = jumps ? jump : R(0)};
  }

  /// Makes one piece of the two beside rest, or else gives the curve a break there.
  void join_at_rest(std::array<CurveBreak<R>, 2>& ends) {
    // Two pieces that are each just smooth make one at about half their widths.
    for (const double share : {1.0, 0.7, 0.5, 0.3}) {
      const R low = ends[0].strain * R(share);
      const R high = ends[1].strain * R(share);
      if (!is_smooth(low, high)) continue;
      if (share < 1) ends = {{{low}, {high}}};
      return;
    }
    ends[1] = {R(0)};
  }

  void note_peak(const R& from, CurveBreak<R>& end) const {
    if (end.peak || !may_fall_ || end.strain == from) return;
    R low = from;
    for (std::size_t j = 0; j <= degree; ++j) {
      R high = sample(from, end.strain, j);
      if (!is_flat(curve_(high))) {
        low = high;
        continue;
      }
      while (magnitude(R(high - low)) > rounding(low)) {
        const R middle = (low + high) / 2;
        (is_flat(curve_(middle)) ? high : low) = middle;
      }
      end.peak = low;
      return;
    }
  }

  Curve curve_;
  bool is_known_;
  bool may_fall_ = false;  ///< some sample has been flat
};

}  // namespace curvebeam::detail
