#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/element/field/here.hpp>
#include <functional>
#include <memory>
#include <utility>

namespace curvebeam::detail {

/// To second order, as the section moves by `way`, and its drawn place by `slide` along the member.
template <Scalar T>
Here<Dual<T, 2>, T> here_of(const Spot<T>& spot, const Triple<T>& way, const T& slide) {
  const Point<T> now = spot.position + spot.move.linear;
  const Point<T> rate = way.linear + slide * spot.tangent;
  return {{make_dual<2>(now.x, rate.x), make_dual<2>(now.y, rate.y)},
          {make_dual<2>(spot.move[0], way[0]), make_dual<2>(spot.move[1], way[1]),
           make_dual<2>(spot.move[2], way[2])},
          spot.fraction};
}

template <Scalar T>
Spot<T> spot_at_rest(const Bar<T>& bar, const T& fraction) {
  const Centreline<T> line(bar, bar.stretches);
  const Place<T> place = line.place_at(fraction);
  const LocalShape<T> local = line.at(place);
  return {fraction, line.position(place), local.tangent, local.curvature};
}

template <Scalar T, Geometry G = Plane>
class Potential final : public ForceField<T, G> {
  using U = Dual<T, 2>;

 public:
  using Argument = decltype(here_of(std::declval<Spot<T, G>>(), Screw<T, G>{}, T(0)));
  using Energy = std::function<U(const Argument&)>;

  Potential(Energy energy, const Bar<T, G>& bar)
      : energy_(std::move(energy)), length_(Centreline<T, G>(bar, bar.stretches).length()) {}

  [[nodiscard]] Pull<T, G> pull(const Spot<T, G>& spot) const override {
    // A turn by a radian counts as a move by the length, so that neither drowns the other.
    std::array<T, G::dofs> unit;
    for (std::size_t i = 0; i < G::dofs; ++i) unit[i] = i < G::axes ? length_ : T(1);
    Pull<T, G> pull;
    std::array<T, G::dofs> bends;
    for (std::size_t i = 0; i < G::dofs; ++i) {
      Screw<T, G> way;
      way[i] = unit[i];
      const U along = energy_(here_of(spot, way, T(0)));
      pull.energy = taylor_part<T>(along, 0);
      pull.force[i] = -taylor_part<T>(along, 1) / unit[i];
      bends[i] = taylor_part<T>(along, 2);
      pull.stiffness[i][i] = 2 * bends[i] / (unit[i] * unit[i]);
      for (std::size_t j = 0; j < i; ++j) {
        Screw<T, G> both = way;
        both[j] = unit[j];
        pull.stiffness[i][j] = pull.stiffness[j][i] =
            (taylor_part<T>(energy_(here_of(spot, both, T(0))), 2) - bends[i] - bends[j]) /
            (unit[i] * unit[j]);
      }
    }
    if (!is_finite(pull.energy)) pull.force[G::axes] = pull.energy;
    return pull;
  }

  [[nodiscard]] T energy_slope(const Spot<T, G>& spot, const Screw<T, G>& rate) const override {
    return taylor_part<T>(energy_(here_of(spot, rate, T(1))), 1);
  }

  [[nodiscard]] std::shared_ptr<const ForceField<T, G>> with(
      const Staged<T>& its_loading) const override {
    Potential copy = *this;
    copy.loading = its_loading;
    return std::make_shared<const Potential>(std::move(copy));
  }

  /// Looks at the unloaded member: refuses what is not finite there, notes the stiffness, and
  /// returns the places where the potential is not smooth.
  List<Break<T>> survey(const Bar<T, G>& bar) {
    const auto sizes = [&](const Real<T>& fraction) {
      const Pull<T, G> at = pull(spot_at_rest(bar, T(fraction)));
      const auto as_force = [&](const T& value, std::size_t i) {
        return i < G::axes ? value : T(value / length_);
      };
      // Sums of the moments and of the stiffnesses have the kinks of all their entries.
      typename PanelFinder<Real<T>>::Values values{};
      T resistance(0);
      double greatest = 0;
      for (std::size_t i = 0; i < G::dofs; ++i) {
        values[std::min(i, G::axes)] += real_part(as_force(at.force[i], i));
        Screw<T, G> row;
        for (std::size_t j = 0; j < G::dofs; ++j)
          row[j] = as_force(as_force(at.stiffness[i][j], i), j);
        for (std::size_t j = 0; j <= i; ++j) resistance += row[j];
        greatest += size_of(row.linear) + (i < G::axes ? 0 : magnitude(row.turn));
      }
      values.back() = real_part<T>(resistance * length_);
      if (!std::all_of(values.begin(), values.end(), is_finite<Real<T>>)) {
        refuse({"the potential, or one of its first two derivatives, is not finite at ", fraction,
                " of its length; give one that is finite on the unloaded member"});
      }
      this->stiffness = std::max(this->stiffness, greatest);
      return values;
    };
    return find_breaks<T>({}, sizes, Scale::overall, "the potential");
  }

 private:
  Energy energy_;
  T length_;
};

}  // namespace curvebeam::detail
