#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/scalar.hpp>
#include <functional>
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

template <Scalar R>
class PanelFinder {
 public:
  using Values = std::array<R, 4>;
  using Function = std::function<Values(const R&)>;

  PanelFinder(Function function, Scale scale, const char* subject)
      : function_(std::move(function)), subject_(subject) {
    if (scale == Scale::local) return;
    for (int i = 0; i <= samples; ++i) {
      for (const R& value : function_(R(i) / samples)) floor_ = std::max(floor_, magnitude(value));
    }
  }

  /// Panels that cover [0, 1], but for a gap of at most `jump_width` at each jump.
  std::vector<Panel<R>> find() {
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

  struct Sample {
    R place;
    R weight;
  };

  static int order() { return 2 * static_cast<int>(1 - 0.55 * std::log10(default_tolerance<R>())); }
  static int base_panels() { return std::max(32, samples / order()); }

  /// A divided difference on [0, 1], scaled like a plain one. Its points are a little uneven,
  /// because on even ones two equal steps can cancel.
  static std::vector<Sample> make_stencil() {
    const int n = order();
    std::vector<Sample> stencil;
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

  /// Whether a difference of high order over the panel is negligible.
  bool is_smooth(const R& from, const R& to) {
    if (++tests_ > most_tests) {
      refuse({subject_, " is too rough near ", from, " of the way along; give a function that is ",
              "smooth, to the scalar's precision, between its jumps"});
    }
    Values difference{};
    std::array<double, 4> size{floor_, floor_, floor_, floor_};
    static const std::vector<Sample> stencil = make_stencil();
    for (const auto& [place, weight] : stencil) {
      const Values values = function_(place == 1 ? to : R(from + (to - from) * place));
      for (std::size_t c = 0; c < values.size(); ++c) {
        difference[c] += weight * values[c];
        size[c] = std::max(size[c], magnitude(values[c]));
      }
    }
    for (std::size_t c = 0; c < size.size(); ++c) {
      if (!(magnitude(difference[c]) <= 10 * default_tolerance<R>() * size[c])) return false;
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
  const char* subject_;
  double floor_ = 0;
  int tests_ = 0;
  bool jumped_ = false;
  std::vector<Panel<R>> panels_;
};

/// A point along a member at which the march must end a step.
template <Scalar T>
struct Break {
  T fraction;
  bool sharp;  ///< something jumps here
};

/// The breaks that the user names, then those that `function` of the fraction turns out to need.
template <Scalar T>
std::vector<Break<T>> find_breaks(const std::vector<T>& named,
                                  const typename PanelFinder<Real<T>>::Function& function,
                                  Scale scale, const char* subject) {
  using R = Real<T>;
  std::vector<Break<T>> breaks;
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
    const auto between = [&](const R& t) { return function(R(from + t * width)); };
    std::vector<Panel<R>> panels;
    try {
      panels = PanelFinder<R>(between, scale, subject).find();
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
