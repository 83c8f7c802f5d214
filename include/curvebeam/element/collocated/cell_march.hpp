#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/element/beam/plane_span.hpp>
#include <curvebeam/element/collocated/cell.hpp>
#include <curvebeam/element/dynamic/slice_of.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <limits>

// The beam's equations over one cell, in global axes. With the strains (e, κ) at the Gauss points
// known, each line follows from those above it by Gauss's rule:
//
//   the rotation Q from the drawn axes R₀     Q′ = Q (R₀ κ)×
//   the displacement                          r′ = Q R₀ (e₁ + e)
//   the force from behind                     F′ = q
//   its moment                                M′ = m − r′ × F

namespace curvebeam::detail {

/// The loads at one load factor.
template <Scalar T>
struct LoadLevel {
  T load_factor;
  Stage stage;

  template <Geometry G>
  [[nodiscard]] LoadValues<T, G> acting(const Staged<LoadValues<T, G>>& loads) const {
    return loads.base(stage) + scaled(load_factor, loads.rate(stage));
  }
};

/// A force and a moment per length.
template <Scalar T, Geometry G>
struct LineLoad {
  Screw<T, G> value{};
  Screw<T, G> rate{};  ///< by the load factor
};

template <Scalar T, Geometry G>
class CellMarch {
  using Way = Screw<T, G>;
  using Turn = TurnIn<T, G>;
  using Values = std::array<T, cell_points>;

 public:
  std::array<Slice<T, G>, cell_points> slices{};  ///< without their laws
  std::array<LineLoad<T, G>, cell_points> loads{};

  CellMarch(const Beam<T, G>& beam, const CellShape<T, G>& shape,
            const CellUnknowns<T, G>& unknowns, const LoadLevel<T>& now)
      : beam_(&beam), shape_(&shape), now_(now), start_(unknowns.start) {
    const auto& integrals = CellRule<T>::rule().integrals;
    if (beam.loads) start_.force = start_.force + wrench_of(now.acting(shape.point_load));
    std::array<Way, cell_points> strains;
    for (std::size_t j = 0; j < cell_points; ++j) strains[j] = total(j, unknowns.strains[j]);
    integrate_rotation(strains);
    std::array<PointIn<T, G>, cell_points> velocities;
    for (std::size_t j = 0; j < cell_points; ++j) {
      slices[j].move.turn = turn_at(integrals[j]);
      const PointIn<T, G> drift = orient(j, strains[j], slices[j]);
      velocities[j] = shape.sites[j].drawn.tangent + drift;
      rates_[j].displacement.linear = shape.sites[j].speed * drift;
    }
    for (std::size_t j = 0; j < cell_points && beam.loads; ++j) {
      slices[j].move.linear = sum_to(integrals[j]).displacement.linear;
      loads[j] = load_on(j, slices[j]);
      rates_[j].force = shape.sites[j].speed * loads[j].value;
    }
    for (std::size_t j = 0; j < cell_points; ++j) {
      const PointIn<T, G> force = force_at(integrals[j]).linear;
      rates_[j].force.turn =
          rates_[j].force.turn - shape.sites[j].speed * cross(velocities[j], force);
    }
    for (std::size_t j = 0; j < cell_points; ++j)
      slices[j].force = into_axes(slices[j].axes, force_at(integrals[j]));
  }

  /// At a share of the cell. Its start is just past any point load.
  [[nodiscard]] Node<T, G> node_at(const T& share) const {
    if (share == 0) return start_;
    const CellRule<T>& rule = CellRule<T>::rule();
    const Values weights = share == 1 ? rule.weights : rule.integrals_to(share);
    Node<T, G> node = sum_to(weights);
    node.displacement.turn = turn_at(weights);
    return node;
  }

  /// The section at one of the cell's ends, whose strains are taken from its Gauss points.
  [[nodiscard]] Slice<T, G> end_slice(std::size_t site, const Way& strains) const {
    const Node<T, G> node = node_at(share_of_site<T>(site));
    Slice<T, G> slice{.move = node.displacement};
    orient(site, total(site, strains), slice);
    slice.force = into_axes(slice.axes, node.force);
    return slice;
  }

  /// Also gives the slice its pressure, and the stiffness of any fields.
  LineLoad<T, G> load_on(std::size_t index, Slice<T, G>& slice) const {
    const CellSite<T, G>& site = shape_->sites[index];
    const auto per_length = [&](const LoadValues<T, G>& q) {
      Way load = wrench_of(q);
      if constexpr (is_plane<G>)
        load.linear = load.linear + q.pressure * left_of(from_axes(slice.axes, slice.velocity));
      return load;
    };
    const LoadValues<T, G> acting = now_.acting(site.loads);
    slice.pressure = pressure_in(acting);
    LineLoad<T, G> load{per_length(acting), per_length(site.loads.rate(now_.stage))};
    slice.fraction = site.fraction;
    slice.position = site.position;
    for (const auto& field : beam_->loads->fields) {
      Spot<T, G> spot = spot_of(slice, site.drawn);
      if constexpr (is_plane<G>) {
        spot.load_factor = now_.load_factor;
        spot.stage = now_.stage;
      }
      slice.is_in_field = true;
      if (field->is_one_sided && field->depth(spot, {}).value < 0) continue;
      const Sloped<T> share = field->share(now_.stage, now_.load_factor);
      const Pull<T, G> pull = field->pull(spot);
      load = {load.value + share.value * pull.force,
              load.rate + share.slope * pull.force + share.value * pull.rate};
      add_stiffness(slice, share.value, pull);
    }
    return load;
  }

  /// The forces and the strains at all its sites.
  [[nodiscard]] CellRecord<T, G> record(const CellUnknowns<T, G>& unknowns) const {
    CellRecord<T, G> made;
    for (std::size_t i = 0; i < cell_sites; ++i) {
      const bool is_end = i >= cell_points;
      const Way strains = is_end ? unknowns.strains_at(share_of_site<T>(i)) : unknowns.strains[i];
      made.strains[i] = without_shear(strains);
      made.forces[i] =
          without_shear(T(-1) * (is_end ? end_slice(i, strains).force : slices[i].force));
    }
    return made;
  }

  /// With any eigenstrain.
  [[nodiscard]] Way total(std::size_t site, const Way& strains) const {
    if (!beam_->loads) return strains;
    return strains + eigenstrain_in(now_.acting(shape_->sites[site].loads));
  }

 private:
  /// The rotation from the start's is a vector ψ. In space its rate depends on itself, but not
  /// while its axis stays, so Picard's iteration soon ends.
  void integrate_rotation(const std::array<Way, cell_points>& strains) {
    std::array<Turn, cell_points> spins;
    for (std::size_t j = 0; j < cell_points; ++j) {
      const CellSite<T, G>& site = shape_->sites[j];
      spins[j] = site.speed * from_axes(site.axes, Way{{}, strains[j].turn}).turn;
      rates_[j].displacement.turn = spins[j];
    }
    if constexpr (!is_plane<G>) {
      for (int pass = 0; pass < std::numeric_limits<Real<T>>::digits; ++pass) {
        double change = 0;
        double size = 0;
        for (std::size_t j = 0; j < cell_points; ++j) {
          const Turn rate =
              rotation_rate(G{}, relative_turn(CellRule<T>::rule().integrals[j]), spins[j]);
          change += magnitude(rate - rates_[j].displacement.turn);
          size += magnitude(rate);
          rates_[j].displacement.turn = rate;
        }
        if (!(change > tuning::rounding * epsilon<T>() * size)) break;
      }
    }
  }

  /// Gives a slice that has its rotation its axes and its velocity. Returns r′ less the drawn one.
  PointIn<T, G> orient(std::size_t site, const Way& strains, Slice<T, G>& slice) const {
    const PointIn<T, G> along = along_axis<G>(0, T(1));
    const AxesIn<T, G> change = swung(G{}, slice.move.turn, shape_->sites[site].axes);
    slice.axes = shape_->sites[site].axes + change;
    slice.velocity = along + strains.linear;
    return from_axes(change, along) + from_axes(slice.axes, strains.linear);
  }

  [[nodiscard]] Turn relative_turn(const Values& weights) const {
    Turn sum = Turn();
    for (std::size_t j = 0; j < cell_points; ++j)
      sum = sum + weights[j] * rates_[j].displacement.turn;
    return sum;
  }

  [[nodiscard]] Turn turn_at(const Values& weights) const {
    return after(G{}, start_.displacement.turn, relative_turn(weights));
  }

  [[nodiscard]] Way force_at(const Values& weights) const {
    Way sum;
    for (std::size_t j = 0; j < cell_points; ++j) sum = sum + weights[j] * rates_[j].force;
    return start_.force + sum;
  }

  /// Without the rotation.
  [[nodiscard]] Node<T, G> sum_to(const Values& weights) const {
    PointIn<T, G> sum;
    for (std::size_t j = 0; j < cell_points; ++j)
      sum = sum + weights[j] * rates_[j].displacement.linear;
    return {{start_.displacement.linear + sum}, force_at(weights)};
  }

  const Beam<T, G>* beam_;
  const CellShape<T, G>* shape_;
  LoadLevel<T> now_;
  Node<T, G> start_;
  std::array<Node<T, G>, cell_points> rates_{};  ///< by the share of the cell
};

}  // namespace curvebeam::detail
