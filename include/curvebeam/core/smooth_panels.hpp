#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/scalar.hpp>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

// A function that a user supplies may jump or bend anywhere, and a high-order step can pass over
// that unaware. So each is cut beforehand into panels on which it is as good as a polynomial.

namespace curvebeam::detail {

template <Scalar R>
struct Panel {
  R from;
  R to;
  bool after_jump = false;
};

/// What a function's roughness is measured against.
enum class Scale {
  local,   ///< each component's own size on the panel
  overall  ///< the largest size of any component anywhere
};

/// The width to which a jump is located.
template <Scalar T>
double jump_width() {
  return 8 * epsilon<T>();
}

/// The shortest share of a member over which a taper can be followed. A section that changes by
/// its own size over less is moved past the tolerance by the mere rounding of the fraction.
template <Scalar T>
double finest_taper() {
  return epsilon<T>() / default_tolerance<T>();
}

template <Scalar R>
class PanelFinder {
 public:
  /// Those that a function leaves out are zero.
  using Values = std::array<R, 6>;
  using Function = std::function<Values(const R&)>;

  /// The function is asked at `origin + t * width`, for t from 0 to 1.
  PanelFinder(Function function, Scale scale, const char* subject, const R& origin = R(0),
              const R& width = R(1))
      : function_(std::move(function)),
        scale_(scale),
        subject_(subject),
        origin_(origin),
        width_(width) {
    if (scale == Scale::local) return;
    for (int i = 0; i <= samples; ++i) {
      for (const R& value : function_(argument(R(i) / samples)))
        floor_ = std::max(floor_, magnitude(value));
    }
  }

  /// Panels that cover t from 0 to 1, but for a gap of at most `jump_width` at each jump.
  List<Panel<R>> find() {
    // The boundaries avoid round numbers, where users put their kinks.
    const auto boundary = [](int i) { return R((i + 0.3 * std::sin(i)) / base_panels()); };
    for (int i = 0; i < base_panels(); ++i) {
      cover(boundary(i), i + 1 == base_panels() ? R(1) : boundary(i + 1));
    }
    return std::move(panels_);
  }

 private:
  static constexpr int samples = 432;  ///< so that none is 1/300 from the next
  static constexpr int most_tests = 400'000;
  /// In own sizes per `finest_taper`. At that distance from a point, 1/xᵖ has a slope of p, and p
  /// is 4 for a cone; a function passes this one only on its way to a pole.
  static constexpr double steepest = 32;

  struct Sample {
    R place;
    R weight;
  };

  static int order() { return 2 * static_cast<int>(1 - 0.55 * std::log10(default_tolerance<R>())); }
  static int base_panels() { return std::max(32, samples / order()); }

  /// A divided difference on [0, 1], scaled like a plain one. Its points are a little uneven,
  /// because on even ones two equal steps can cancel.
  static List<Sample> make_stencil() {
    const int n = order();
    List<Sample> stencil;
    for (int i = 0; i <= n; ++i) {
      stencil.push_back({R((i + (i < n ? 0.04 * std::sin(i * i) : 0)) / n), R(1)});
    }
    for (Sample& sample : stencil) {
      int factor = 0;
      for (const Sample& other : stencil) {
        if (&other != &sample) sample.weight *= R(++factor) / (R(n) * (sample.place - other.place));
      }
    }
    return stencil;
  }

  [[nodiscard]] R argument(const R& t) const { return origin_ + t * width_; }

  /// Whether a difference of high order over the panel is negligible, or no more than the rounding
  /// of the argument explains.
  bool is_smooth(const R& from, const R& to) {
    if (++tests_ > most_tests) {
      refuse({subject_, " is too rough near ", argument(from),
              " of the way along; give a function that is ",
              "smooth, to the scalar's precision, between its jumps"});
    }
    Values difference{};
    Values previous{};
    std::array<double, std::tuple_size_v<Values>> size{};
    size.fill(floor_);
    auto least_rise = size;  // The least, so that a jump does not count as a slope.
    least_rise.fill(std::numeric_limits<double>::max());
    double weights = 0;
    static const List<Sample> stencil = make_stencil();
    for (const auto& [place, weight] : stencil) {
      const Values values = function_(argument(place == 1 ? to : R(from + (to - from) * place)));
      for (std::size_t c = 0; c < values.size(); ++c) {
        difference[c] += weight * values[c];
        size[c] = std::max(size[c], magnitude(values[c]));
        if (place > 0)
          least_rise[c] = std::min(least_rise[c], magnitude(R(values[c] - previous[c])));
      }
      previous = values;
      weights += magnitude(weight);
    }
    const double spacing = to_double(R((to - from) * width_)) / order();
    for (std::size_t c = 0; c < size.size(); ++c) {
      // Against an overall scale, rounding is far below the tolerance.
      const double slope = scale_ == Scale::local ? least_rise[c] / spacing : 0;
      if (slope * finest_taper<R>() > steepest * size[c]) {
        refuse({subject_, " has a section that vanishes, or changes too steeply to follow, near ",
                argument(from),
                " of the way along; only a free end may come to a point, so leave a neck there"});
      }
      const double allowed = 10 * default_tolerance<R>() * size[c] + weights * epsilon<R>() * slope;
      if (!(magnitude(difference[c]) <= allowed)) return false;
    }
    return true;
  }

  void cover(const R& from, const R& to) {
    if (is_smooth(from, to)) {
      if (!jumped_ && !panels_.empty() && is_smooth(panels_.back().from, to)) {
        panels_.back().to = to;
      } else {
        panels_.push_back({from, to, std::exchange(jumped_, false)});
      }
    } else if (to_double(R(to - from)) <= jump_width<R>()) {
      jumped_ = true;
    } else {
      const R middle = (from + to) / 2;
      cover(from, middle);
      cover(middle, to);
    }
  }

  Function function_;
  Scale scale_;
  const char* subject_;
  R origin_;
  R width_;
  double floor_ = 0;
  int tests_ = 0;
  bool jumped_ = false;
  List<Panel<R>> panels_;
};

/// A point along a member at which the march must end a step.
template <Scalar T>
struct Break {
  T fraction;
  bool sharp;  ///< something jumps here
};

/// The breaks that the user names, then those that `function` of the fraction turns out to need.
template <Scalar T>
List<Break<T>> find_breaks(const std::vector<T>& named,
                           const typename PanelFinder<Real<T>>::Function& function, Scale scale,
                           const char* subject) {
  using R = Real<T>;
  List<Break<T>> breaks;
  std::vector<R> ends{R(0), R(1)};
  for (const T& fraction : named) {
    require_fraction(fraction, "a break");
    breaks.push_back({fraction, true});
    ends.insert(std::upper_bound(ends.begin(), ends.end(), real_part(fraction)),
                real_part(fraction));
  }
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    const auto margin = static_cast<R>(jump_width<T>());
    const R from = ends[i] + margin;
    const R width = ends[i + 1] - margin - from;
    if (!(width > 0)) continue;
    List<Panel<R>> panels;
    try {
      panels = PanelFinder<R>(function, scale, subject, from, width).find();
    } catch (const InvalidModel&) {
      // A taper that runs out at an end looks rough before it, but has a clearer complaint there.
      function(ends[i]);
      function(ends[i + 1]);
      throw;
    }
    for (std::size_t p = 1; p < panels.size(); ++p) {
      breaks.push_back({T(R(from + panels[p].from * width)), panels[p].after_jump});
    }
  }
  return breaks;
}

}  // namespace curvebeam::detail
