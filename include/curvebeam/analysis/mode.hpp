#pragma once

#include <curvebeam/analysis/state.hpp>
#include <utility>

namespace curvebeam {

/// A shape of small motions. That of a limit or a bifurcation has a largest rotation of about 1,
/// and that of a vibration or of flutter has a mass of 1.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class Mode {
 public:
  [[nodiscard]] detail::DisplacementIn<T, G> displacement(const End& end) const {
    return detail::Query<T, G>::displacement(inside_, end);
  }

  [[nodiscard]] detail::DisplacementIn<T, G> at(const Member& member,
                                                const NumberFor<T> auto& fraction) const {
    return detail::Query<T, G>::displacement(inside_, member, static_cast<T>(fraction));
  }

 private:
  friend struct detail::Access;
  explicit Mode(detail::ModeSource<T, G> source) : inside_(std::move(source)) {}

  detail::ModeSource<T, G> inside_;
};

/// A small free motion about a state: e^{γt} (shape · cos ωt + quadrature · sin ωt), in any amount.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct Vibration {
  T angular_frequency;    ///< ω; zero for a mode that only grows, or drifts
  T growth_rate;          ///< γ; positive if the state is unstable
  Mode<T, G> shape;       ///< together with the next, it has a mass of 1
  Mode<T, G> quadrature;  ///< zero unless the mode flutters
};

}  // namespace curvebeam
