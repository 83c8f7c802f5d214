#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/element/field/field_set.hpp>
#include <functional>
#include <type_traits>
#include <utility>

namespace curvebeam {

/// What a potential is told of a section. U is a T with derivatives.
template <class U, Scalar T = double>
struct Here {
  Point<U> position;  ///< where it is now
  Displacement<U> displacement;
  T fraction;  ///< of the member's unloaded length
};

/// A template, such as a generic lambda, from a `Here` to an energy per unloaded length.
template <class F, class T>
concept PotentialFunction = std::copy_constructible<std::decay_t<F>> &&
    requires(const F& energy, const Here<detail::Dual<T, 2>, T>& here) {
  static_cast<detail::Dual<T, 2>>(energy(here));
};

namespace detail {

template <Scalar T>
class Potential final : public ForceField<T> {
  using U = Dual<T, 2>;

 public:
  using Energy = std::function<U(const Here<U, T>&)>;

  Potential(Energy energy, const Bar<T>& bar)
      : energy_(std::move(energy)), length_(Centreline<T>(bar, bar.stretches).length()) {}

  [[nodiscard]] Pull<T> pull(const Spot<T>& spot) const override {
    // A turn by a radian counts as a move by the length, so that neither drowns the other.
    const std::array<T, 3> unit{length_, length_, T(1)};
    Pull<T> pull;
    std::array<T, 3> bends;
    for (std::size_t i = 0; i < 3; ++i) {
      Triple<T> way;
      way[i] = unit[i];
      const U along = series(spot, way, {});
      pull.energy = taylor_part<T>(along, 0);
      pull.force[i] = -taylor_part<T>(along, 1) / unit[i];
      bends[i] = taylor_part<T>(along, 2);
      pull.stiffness[i][i] = 2 * bends[i] / (unit[i] * unit[i]);
      for (std::size_t j = 0; j < i; ++j) {
        Triple<T> both = way;
        both[j] = unit[j];
        pull.stiffness[i][j] = pull.stiffness[j][i] =
            (taylor_part<T>(series(spot, both, {}), 2) - bends[i] - bends[j]) / (unit[i] * unit[j]);
      }
    }
    if (!is_finite(pull.energy)) pull.force.turn = pull.energy;
    return pull;
  }

  [[nodiscard]] T energy_slope(const Spot<T>& spot, const Triple<T>& rate) const override {
    return taylor_part<T>(series(spot, rate, spot.tangent), 1);
  }

  /// Looks at the unloaded member: refuses what is not finite there, notes the stiffness, and
  /// returns the places where the potential is not smooth.
  List<Break<T>> survey(const Bar<T>& bar) {
    const Centreline<T> line(bar, bar.stretches);
    const auto sizes = [&](const Real<T>& fraction) {
      const Place<T> place = line.place_at(T(fraction));
      const LocalShape<T> local = line.at(place);
      const Pull<T> at = pull({T(fraction), line.position(place), local.tangent, local.curvature});
      const auto& k = at.stiffness;
      const T turning = (k[2][0] + k[2][1] + k[2][2] / length_) / length_;
      const T resistance = k[0][0] + k[0][1] + k[1][1] + turning;
      if (!is_finite(T(at.force.xy.x + at.force.xy.y + at.force.turn + resistance))) {
        refuse({"the potential, or one of its first two derivatives, is not finite at ", fraction,
                " of its length; give one that is finite on the unloaded member"});
      }
      this->stiffness =
          std::max(this->stiffness, size_of(k[0].xy) + size_of(k[1].xy) + magnitude(turning));
      return typename PanelFinder<Real<T>>::Values{
          real_part(at.force.xy.x), real_part(at.force.xy.y), real_part<T>(at.force.turn / length_),
          real_part<T>(resistance * length_)};
    };
    return find_breaks<T>({}, sizes, Scale::overall, "the potential");
  }

 private:
  /// The energy to second order, as the section moves by `way` and its drawn place by `slide`.
  [[nodiscard]] U series(const Spot<T>& spot, const Triple<T>& way, const Point<T>& slide) const {
    const Point<T> now = spot.position + spot.move.xy;
    const Point<T> rate = way.xy + slide;
    return energy_({{make_dual<2>(now.x, rate.x), make_dual<2>(now.y, rate.y)},
                    {make_dual<2>(spot.move[0], way[0]), make_dual<2>(spot.move[1], way[1]),
                     make_dual<2>(spot.move[2], way[2])},
                    spot.fraction});
  }

  Energy energy_;
  T length_;
};

}  // namespace detail
}  // namespace curvebeam
