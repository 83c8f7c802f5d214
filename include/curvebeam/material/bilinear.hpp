#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/material/concept.hpp>

namespace curvebeam {
namespace detail {

/// A spring in series with a dry slider, and a second spring beside both.
template <Scalar T>
struct Slider {
  using scalar_type = T;
  using History = std::array<T, 1>;  ///< how far it has slid

  T stiffness;
  T yield_strain;
  T slope_after;  ///< the second spring

  [[nodiscard]] MaterialResponse<T> respond(const T& strain, History& slip) const {
    T elastic = strain - slip[0];
    const bool slides = elastic > yield_strain || elastic < -yield_strain;
    if (slides) {
      elastic = elastic > 0 ? yield_strain : T(-yield_strain);
      slip[0] = strain - elastic;
    }
    return {T(stiffness * elastic + slope_after * strain),
            slides ? slope_after : T(stiffness + slope_after)};
  }

  [[nodiscard]] T stored_energy(const T& strain, const History& slip) const {
    const T elastic = strain - slip[0];
    return (stiffness * elastic * elastic + slope_after * strain * strain) / 2;
  }

  [[nodiscard]] T dissipated_energy(const History& before, const History& after) const {
    using std::abs;
    return stiffness * yield_strain * abs(T(after[0] - before[0]));
  }

  void watch_kinks(const LayerEnds<T, History>& ends, NextKink<T>& kink) const {
    for (const T& limit : {yield_strain, T(-yield_strain)})
      kink.watch([&](std::size_t i) -> T { return ends.strain[i] - ends.history[i][0] - limit; });
  }
};

/// Refuses the slope of a stress curve beyond its elastic range, unless it is from 0 to E.
template <Scalar T>
void require_hardening(const T& slope, const T& modulus, const char* name) {
  require_finite(slope, name);
  if (slope < 0) {
    refuse({name, " is ", slope,
            ", but a falling stress curve has no one answer in a beam; give zero or more"});
  }
  if (slope > modulus) refuse({name, " is ", slope, ", above the modulus E, ", modulus});
}

}  // namespace detail

/// Elastic up to the yield stress, and then of a lesser slope, with kinematic hardening.
template <Scalar T = double>
class Bilinear {
 public:
  using scalar_type = T;

  template <NumberFor<T> Slope = int>
  Bilinear(const NumberFor<T> auto& modulus, const NumberFor<T> auto& yield_stress,
           const Slope& slope_after = 0)
      : modulus_(detail::given<T>(modulus)),
        yield_stress_(detail::given<T>(yield_stress)),
        slope_after_(detail::given<T>(slope_after)) {}

  void validate() const {
    detail::require_positive(modulus_, "the modulus E");
    detail::require_positive(yield_stress_, "the yield stress");
    detail::require_hardening(slope_after_, modulus_, "the slope after yield");
  }

  [[nodiscard]] detail::List<detail::Slider<T>> components() const { return {bilinear()}; }

  [[nodiscard]] detail::Slider<T> bilinear() const {
    return {T(modulus_ - slope_after_), T(yield_stress_ / modulus_), slope_after_};
  }

 private:
  T modulus_;
  T yield_stress_;
  T slope_after_;
};

template <detail::ScalarOrInteger... Numbers>
Bilinear(Numbers...) -> Bilinear<detail::Promoted<Numbers...>>;

}  // namespace curvebeam
