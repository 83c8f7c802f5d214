#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/element/field/potential.hpp>
#include <curvebeam/space/element/rod.hpp>
#include <curvebeam/space/element/rod_job.hpp>
#include <memory>
#include <span>
#include <type_traits>

// Potentials in space.

namespace curvebeam {
namespace space {

/// What a potential is told of a section. U is a T with derivatives.
template <class U, Scalar T = double>
struct Here {
  Point<U> position;  ///< where it is now
  Point<U> displacement;
  Axes<U> axes;  ///< as they stand now
  T fraction;    ///< of the member's unloaded length
};

/// A template, such as a generic lambda, from a `Here` to an energy per unloaded length.
template <class F, class T>
concept PotentialFunction = std::copy_constructible<std::decay_t<F>> &&
    requires(const F& energy, const Here<detail::Dual<T, 2>, T>& here) {
  static_cast<detail::Dual<T, 2>>(energy(here));
};

}  // namespace space

namespace detail {

template <Scalar T>
struct Spot<T, Space> {
  T fraction;
  Point3<T> position;  ///< as it is drawn
  Point3<T> shift;
  Frame<T> axes;
};

/// To second order, as the section moves and spins by `way`. It does not slide, as no march in
/// space follows a kink.
template <Scalar T>
space::Here<Dual<T, 2>, T> here_of(const Spot<T, Space>& spot, const Sextet<T>& way,
                                   const T& /*slide*/) {
  using U = Dual<T, 2>;
  const auto line = [](const Point3<T>& value, const Point3<T>& slope) {
    return Point3<U>{Computed{}, make_dual<2>(value.x, slope.x), make_dual<2>(value.y, slope.y),
                     make_dual<2>(value.z, slope.z)};
  };
  const U variable = make_dual<2>(T(0), T(1));
  const U half_square = variable * variable / 2;
  const auto turned = [&](const Point3<T>& axis) {
    if (!way.turns()) return line(axis, {});
    const Point3<T> rate = cross(way.turn, axis);
    return line(axis, rate) + half_square * line(cross(way.turn, rate), {});
  };
  return {line(spot.position + spot.shift, way.linear),
          line(spot.shift, way.linear),
          {turned(spot.axes.x), turned(spot.axes.y), turned(spot.axes.z)},
          spot.fraction};
}

template <Scalar T>
Spot<T, Space> spot_at_rest(const Bar<T, Space>& bar, const T& fraction) {
  const Centreline<T, Space> line(bar, bar.stretches);
  const Place<T> place = line.place_at(fraction);
  return {fraction, line.position(place), {}, bar.axes_at(line, place)};
}

/// The start of a march on which the loads depend on where each section is.
template <Scalar T>
struct RodFieldStart : RodStart<T> {
  /// The fields' share of the loads at one section, linearised, in global axes.
  struct Change {
    const Frame<T>* axes;
    Pull<T, Space> pull{};
    Sextet<T> rate{};  ///< by the load factor

    /// Adds it for one column d, in the span's axes, which that column may move and spin.
    template <std::size_t Entries>
    void add_change(std::size_t column, const Point3<T>& position, const std::array<T, Entries>& d,
                    LoadValues<T, Space>& loads) const {
      const Point3<T> spin = seed_of<T>(column, by_spin);
      const Sextet<T> move =
          from_axes(*axes, Sextet<T>{vector_at(d, at_shift) + cross(spin, position) +
                                         seed_of<T>(column, by_translation),
                                     vector_at(d, at_turn) + spin});
      Sextet<T> change =
          Sextet<T>{{}, T(0.5) * cross(move.turn, pull.force.turn)} - pull.resist(move);
      if (column == by_rod_load_factor) change = change + rate;
      loads = loads + load_of(into_axes(*axes, change));
    }
  };

  std::span<const std::shared_ptr<const ForceField<T, Space>>> fields{};
  Stage stage = Stage::growing_loads;
  Point3<T> drawn{};  ///< the position of the span's start
  Point3<T> shift{};
  Frame<T> unloaded{};
  Frame<T> swing{};
  /// The greatest stiffnesses so far: against translation, between that and rotation, and against
  /// rotation.
  mutable std::array<double, 3> peaks{};

  /// Adds the fields' loads to `loads`.
  template <std::size_t Size>
  Change fields_at(const T& fraction, const Point3<T>& rest, const RodSite<T>& site,
                   const std::array<T, Size>& z, LoadValues<T, Space>& loads) const {
    const Frame<T>& own = this->axes;
    const Spot<T, Space> spot{
        fraction, drawn + from_axes(unloaded, rest),
        shift + from_axes(swing, rest) + from_axes(own, vector_at(z, at_shift)),
        mapped(site.axes, [&](const Point3<T>& axis) { return from_axes(own, axis); })};
    Change sum{&own};
    for (const auto& field : fields) {
      const Pull<T, Space> pull = field->pull(spot);
      const Sloped<T> share = field->share(stage, this->load_factor);
      sum.pull.force = sum.pull.force + share.value * pull.force;
      sum.rate = sum.rate + share.slope * pull.force;
      for (std::size_t i = 0; i < Space::dofs; ++i)
        sum.pull.stiffness[i] = sum.pull.stiffness[i] + share.value * pull.stiffness[i];
    }
    std::array<double, 3> sizes{};
    for (std::size_t i = 0; i < Space::axes; ++i) {
      const auto& k = sum.pull.stiffness;
      sizes = {sizes[0] + size_of(k[i].linear), sizes[1] + size_of(k[i].turn),
               sizes[2] + size_of(k[Space::axes + i].turn)};
    }
    for (std::size_t i = 0; i < sizes.size(); ++i) peaks[i] = std::max(peaks[i], sizes[i]);
    loads = loads + load_of(into_axes(own, sum.pull.force));
    return sum;
  }
};

}  // namespace detail
}  // namespace curvebeam
