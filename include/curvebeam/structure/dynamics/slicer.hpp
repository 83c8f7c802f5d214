#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/axial/axial_parts.hpp>
#include <curvebeam/element/dynamic/dynamic_span.hpp>
#include <curvebeam/element/dynamic/slice_of.hpp>
#include <curvebeam/element/field/field_edges.hpp>
#include <curvebeam/structure/solution.hpp>
#include <optional>
#include <span>

// Reads a state at Gauss points.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class Slicer {
  static constexpr std::size_t order = Collocation<T>::size;
  using Way = Screw<T, G>;

 public:
  /// What a piece's ends do to it, if it is a truss bar or a cable.
  struct Axial {
    const AxialPiece<T, G>* piece;
    AxialState<T, G> state;
    bool is_slack;
  };

  /// A cable is slack below the tension `noise`, unless it hangs.
  Slicer(const Solution<T, G>& solution, std::size_t piece, double noise)
      : solution_(&solution),
        index_(piece),
        beam_(&solution.model->skeleton.pieces[piece]),
        line_(beam_->centreline()),
        mass_(&solution.model->member_masses[beam_->member]) {
    if (!is_pin_ended(kind())) return;
    const auto& own =
        static_cast<const AxialParts<T, G>&>(*solution.model->axial_parts).piece_at(piece);
    AxialState<T, G> state(own, solution.state_of(piece).ends, solution.stage, solution.load);
    const double weight = own.weight.base(solution.stage) +
                          magnitude(solution.load) * own.weight.rate(solution.stage);
    // The ends of one that is wrapped round something may pull any way.
    if (solution.model->is_track(piece) && own.is_cable())
      state.mean = along_axis<G>(0, own.length_of(solution.state_of(piece).ends[0].force.linear));
    axial.emplace(
        Axial{&own, state, own.is_cable() && weight == 0 && to_double(state.mean.x) <= noise});
    if (axial->is_slack && mass_->uniform.mass > 0)
      complain(
          "has mass but no tension, and so no frequencies; tighten it, or let gravity act, as a "
          "constant load or in a solved state");
  }

  std::optional<Axial> axial;

  [[nodiscard]] MemberKind kind() const { return beam_->bar->kind; }

  /// Of a part, from its middle alone and without the state.
  [[nodiscard]] WaveDemand rough_demand(const Step<T>& part) const {
    const T fraction = beam_->bar->varies ? line_.inner_fraction(within(part, T(0.5))) : T(0.5);
    const BodyInertia<T, G> inertia = mass_->at(*beam_->bar, fraction);
    const double length =
        to_double(T(beam_->bar->length_ratio * line_.stretch(part.from.stretch).length *
                    (part.to.tau - part.from.tau)));
    Softness softness = beam_->bar->softness(fraction);
    if (kind() == MemberKind::cable && !axial->is_slack)
      softness.to_force += 1 / (size_of(axial->state.mean) + size_of(axial->state.lumps[0]) +
                                size_of(axial->state.lumps[1]));
    return {length, length * softness.to_moment, length * softness.to_force,
            length * to_double(inertia.mass), length * magnitude(inertia.rotary)};
  }

  [[nodiscard]] List<SlicedStep<T, G>> slice(const List<Step<T>>& parts) const {
    List<Place<T>> places;
    for (const Step<T>& part : parts) {
      for (const T& point : Collocation<T>::rule().points) places.push_back(within(part, point));
      if (!is_plane<G>) places.push_back(part.from);
    }
    const bool is_still = solution_->model->is_at_rest;
    const Field<T, G> nodes =
        is_still ? Field<T, G>(places.size()) : solution_->nodes_in(index_, places);
    List<SlicedStep<T, G>> steps(parts.size());
    for (std::size_t s = 0, n = 0; s < parts.size(); ++s) {
      SlicedStep<T, G>& step = steps[s];
      step.step = parts[s];
      for (std::size_t j = 0; j < order; ++j, ++n) {
        const T share = Collocation<T>::rule().weights[j] * (parts[s].to.tau - parts[s].from.tau);
        fill(step.slices[j], places[n], share, nodes[n]);
      }
      if constexpr (!is_plane<G>) {
        step.moment = nodes[n++].force.turn;
        if (beam_->loads)
          step.point_couple =
              wrench_of(acting(point_load_at(*beam_, parts[s].from, solution_->stage))).turn;
      }
      step.demand = demand_of(step.slices);
    }
    return steps;
  }

  /// Once the steps are final: what lies between their Gauss points.
  void join(List<SlicedStep<T, G>>& steps) const {
    for (std::size_t n = 1; n < order * steps.size(); ++n) {
      const std::array<Slice<T, G>*, 2> pair{&steps[(n - 1) / order].slices[(n - 1) % order],
                                             &steps[n / order].slices[n % order]};
      if (kind() == MemberKind::cable && dot(heading(*pair[0]), heading(*pair[1])) < 0)
        complain("is folded where it has no tension, and so has no frequencies; part its ends");
      if constexpr (is_plane<G>) {
        if (!beam_->is_in_field()) continue;
        add_jumps(pair, {within(steps[(n - 1) / order].step,
                                Collocation<T>::rule().points[(n - 1) % order]),
                         within(steps[n / order].step, Collocation<T>::rule().points[n % order])});
      }
    }
  }

 private:
  [[noreturn]] void complain(const char* trouble) const {
    refuse({member_name(beam_->member), ", a Cable, ", trouble});
  }

  [[nodiscard]] static PointIn<T, G> heading(const Slice<T, G>& slice) {
    return from_axes(slice.axes, along_axis<G>(0, T(1)));
  }

  [[nodiscard]] LoadValues<T, G> acting(const Ramp<T, G>& ramp) const {
    return ramp.base + scaled(solution_->load, ramp.rate);
  }

  void fill(Slice<T, G>& slice, const Place<T>& place, const T& share,
            const Node<T, G>& node) const {
    const Bar<T, G>& bar = *beam_->bar;
    const LocalShape<T, G> drawn = line_.at(place);
    slice.length = bar.length_ratio * share * drawn.speed;
    // Finding a fraction takes an integral, and most members have no use for it.
    if (bar.varies || beam_->loads || axial) slice.fraction = line_.inner_fraction(place);
    if (kind() == MemberKind::rigid || beam_->is_in_field()) slice.position = line_.position(place);
    slice.move = node.displacement;
    slice.axes = section_axes(*beam_, place, drawn, node.displacement);
    slice.inertia = mass_->at(bar, slice.fraction);
    const LoadValues<T, G> loads =
        beam_->loads ? acting(ramp_of(beam_->loads->at(slice.fraction), solution_->stage))
                     : LoadValues<T, G>{};
    if (axial) return fill_axial(slice, node, eigenstrain_in(loads)[0]);
    if (kind() == MemberKind::rigid) return;
    slice.force = into_axes(slice.axes, node.force);
    slice.law = elasticity_of(bar, slice.fraction, drawn.curvature, slice.force);
    // A yielded section vibrates as stiffly as it unloads.
    if (bar.is_inelastic)
      slice.law.strains = solution_->model->collocated->strains_at(*solution_, index_, place);
    slice.law.strains = slice.law.strains + eigenstrain_in(loads);
    slice.velocity = along_axis<G>(0, T(1)) + slice.law.strains.linear;
    slice.couple = wrench_of(loads).turn;
    slice.pressure = pressure_in(loads);
    if (beam_->is_in_field()) add_fields(slice, spot_of(slice, drawn), node);
  }

  /// A cable lies along its tension T, so that a force across it turns it by that force over T.
  void fill_axial(Slice<T, G>& slice, const Node<T, G>& node, const T& eigenstrain) const {
    const AxialPiece<T, G>& piece = *axial->piece;
    // A joint that was made across a gap changes the length, but not the mass.
    const T lengthened = piece.length / (piece.per_fraction * (piece.to - piece.from));
    const T along = lengthened * piece.compliance;
    T across = along;
    if (piece.is_cable() && !axial->is_slack) {
      const T tension = AxialPiece<T, G>::length_of(node.force.linear);
      const T prestrain = piece.prestrain(solution_->stage, solution_->load)[0];
      across += lengthened * (1 + eigenstrain + prestrain) / tension;
      slice.tilt = along_axis<G>(0, T(-1 / tension));
    } else {
      slice.axes = axial->state.axis;
    }
    for (std::size_t i = 0; i < G::dofs; ++i)
      slice.law.compliance[i][i] = i == 0        ? along
                                   : i < G::axes ? across
                                                 : T(across / (piece.length * piece.length));
    slice.law.softness = {to_double(across), 0};
  }

  void add_fields(Slice<T, G>& slice, Spot<T, G> spot, const Node<T, G>& node) const {
    slice.is_in_field = true;
    for (const auto& field : beam_->loads->fields) {
      if constexpr (is_plane<G>) {
        const double length = to_double(line_.length());
        spot.load_factor = solution_->load;
        spot.stage = solution_->stage;
        spot.touch = touch_of(*field, *beam_, length, spot.tangent, node);
        const double rounding = tuning::rounding * epsilon<T>() * length;
        if (field->is_one_sided && to_double(field->depth(spot, {}).value) <= rounding) continue;
      }
      add_stiffness(slice, field->share(solution_->stage, solution_->load).value,
                    field->pull(spot));
    }
  }

  /// The steps shrink towards a jump in a potential's force, so that it lies between close points.
  void add_jumps(const std::array<Slice<T, G>*, 2>& pair,
                 const std::array<Place<T>, 2>& places) const {
    const double whole = to_double(line_.length());
    const double apart = to_double(T(pair[0]->length + pair[1]->length));
    const double tolerance = beam_->bar->resolution.tolerance;
    if (apart > std::sqrt(tolerance) * whole) return;
    std::array<SpotMotion<T>, 2> ends;
    for (const std::size_t side : {0U, 1U}) {
      const Slice<T, G>& slice = *pair[side];
      const LocalShape<T> drawn = line_.at(places[side]);
      ends[side] = {
          spot_of(slice, drawn),
          {from_axes(slice.axes, slice.velocity) - drawn.tangent, slice.law.strains.turn}};
    }
    for (const auto& field : beam_->loads->fields) {
      const auto jump = jump_between(*field, ends, T(apart), whole, tolerance);
      const T share = field->share(solution_->stage, solution_->load).value / pair[1]->length;
      for (std::size_t i = 0; jump && i < G::dofs; ++i)
        pair[1]->stiffness[i] = pair[1]->stiffness[i] + share * jump->resist(Way::unit(i));
    }
  }

  [[nodiscard]] WaveDemand demand_of(const std::array<Slice<T, G>, order>& slices) const {
    WaveDemand sum;
    for (const Slice<T, G>& slice : slices) {
      const double length = to_double(slice.length);
      const Softness& softness = slice.law.softness;
      std::array<double, 3> stiffness{};
      for (std::size_t i = 0; i < G::dofs && slice.is_in_field; ++i) {
        stiffness[i < G::axes ? 0 : 1] += size_of(slice.stiffness[i].linear);
        if (i >= G::axes) stiffness[2] += magnitude(slice.stiffness[i].turn);
      }
      const double force =
          size_of(slice.force.linear) * size_of(slice.velocity) + slice.law.moment_as_force +
          (slice.is_in_field ? equivalent_force({0, stiffness[1], stiffness[2]}, softness) : 0);
      const double turn = &slice == slices.data() || softness.to_moment == 0
                              ? 0
                              : size_of(heading(slice) - heading((&slice)[-1]));
      sum =
          sum.plus({length, length * softness.to_moment, length * softness.to_force,
                    length * to_double(slice.inertia.mass),
                    length * magnitude(slice.inertia.rotary), length * stiffness[0], turn, force});
    }
    return sum;
  }

  const Solution<T, G>* solution_;
  std::size_t index_;
  const Beam<T, G>* beam_;
  Centreline<T, G> line_;
  const MemberMass<T, G>* mass_;
};

}  // namespace curvebeam::detail
