#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/material/bilinear.hpp>
#include <curvebeam/material/concept.hpp>

namespace curvebeam {
namespace detail {

/// σ = E (strain − e). The size of e grows at a stress of `loading` + H |e|, up to `most`, and
/// shrinks at `unloading` + H |e|.
template <Scalar T>
struct Transformation {
  using scalar_type = T;
  using History = std::array<T, 1>;  ///< e

  T modulus;
  T loading;
  T unloading;
  T most;
  T hardening;  ///< H

  [[nodiscard]] MaterialResponse<T> respond(const T& strain, History& history) const {
    using std::abs;
    const T sign(strain < 0 ? -1 : 1);
    const T size = abs(strain);
    const T e =
        std::clamp(T(sign * history[0]), on_plateau(size, loading), on_plateau(size, unloading));
    const bool is_on_plateau = e != sign * history[0] && e > 0 && e < most;
    history[0] = sign * e;
    return {T(sign * modulus * (size - e)),
            is_on_plateau ? T(modulus * hardening / (modulus + hardening)) : modulus};
  }

  /// The phase that is formed holds the work of the stress midway between the plateaus.
  [[nodiscard]] T stored_energy(const T& strain, const History& history) const {
    using std::abs;
    const T& e = history[0];
    return (modulus * (strain - e) * (strain - e) + (loading + unloading) * abs(e) +
            hardening * e * e) /
           2;
  }

  [[nodiscard]] T dissipated_energy(const History& before, const History& after) const {
    using std::abs;
    return (loading - unloading) / 2 * abs(T(after[0] - before[0]));
  }

  void watch_kinks(const LayerEnds<T, History>& ends, NextKink<T>& kink) const {
    for (const int sign : {1, -1}) {
      const auto e = [&](std::size_t i) -> T { return sign * ends.history[i][0]; };
      // Where the plateau at `stress` has the transformation `level(end)`.
      const auto watch = [&](const T& stress, const auto& level) {
        kink.watch([&](std::size_t i) -> T {
          return sign * modulus * ends.strain[i] - stress - (modulus + hardening) * level(i);
        });
      };
      const auto none = [](std::size_t /*end*/) { return T(0); };
      watch(loading, none);
      watch(loading, [&](std::size_t /*end*/) { return most; });
      if (e(0) <= 0 && e(1) <= 0) continue;
      watch(loading, e);
      watch(unloading, e);
      watch(unloading, none);
    }
  }

 private:
  /// The transformation of a fibre that is on a plateau, or beyond one of its ends.
  [[nodiscard]] T on_plateau(const T& strain, const T& stress) const {
    return std::clamp(T((modulus * strain - stress) / (modulus + hardening)), T(0), most);
  }
};

}  // namespace detail

/// A shape-memory alloy, alike in tension and compression. It transforms on an upper plateau, by
/// `transformation_strain` at most, and comes back on a lower one.
template <Scalar T = double>
class Superelastic {
 public:
  using scalar_type = T;

  /// The two stresses are those at the plateaus' ends of least strain.
  template <NumberFor<T> Slope = int>
  Superelastic(const NumberFor<T> auto& modulus, const NumberFor<T> auto& loading_stress,
               const NumberFor<T> auto& unloading_stress,
               const NumberFor<T> auto& transformation_strain, const Slope& plateau_slope = 0)
      : modulus_(detail::given<T>(modulus)),
        loading_(detail::given<T>(loading_stress)),
        unloading_(detail::given<T>(unloading_stress)),
        transformation_(detail::given<T>(transformation_strain)),
        slope_(detail::given<T>(plateau_slope)) {}

  void validate() const {
    detail::require_positive(modulus_, "the modulus E");
    detail::require_positive(loading_, "the stress of the loading plateau");
    detail::require_finite(unloading_, "the stress of the unloading plateau");
    if (unloading_ < 0 || unloading_ > loading_) {
      detail::refuse({"the unloading plateau, at a stress of ", unloading_, ", lies ",
                      unloading_ < 0 ? "below zero" : "above the loading one", "; give from 0 to ",
                      loading_});
    }
    detail::require_positive(transformation_, "the transformation strain");
    detail::require_hardening(slope_, modulus_, "the plateau's slope");
    detail::require_positive<T>(modulus_ - slope_, "the modulus E less the plateau's slope");
  }

  [[nodiscard]] detail::List<detail::Transformation<T>> components() const {
    return {{modulus_, loading_, unloading_, transformation_,
             T(modulus_ * slope_ / (modulus_ - slope_))}};
  }

 private:
  T modulus_;
  T loading_;
  T unloading_;
  T transformation_;
  T slope_;
};

template <detail::ScalarOrInteger... Numbers>
Superelastic(Numbers...) -> Superelastic<detail::Promoted<Numbers...>>;

}  // namespace curvebeam
