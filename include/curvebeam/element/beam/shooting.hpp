#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/nodes.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The equations of one beam whose start is held, while its end goes along a route as the load
/// goes from 0 to 1. Only its last layout can be linearised.
template <Scalar T, Geometry G = Plane>
class Shooting final : public Problem<T> {
  using Turn = TurnIn<T, G>;

 public:
  Shooting(const Beam<T, G>& beam, std::shared_ptr<const PreparedMesh<T, G>> prepared,
           Field<T, G> field)
      : marcher_(std::span(&beam, 1), std::move(prepared), Stage::growing_loads),
        field_(std::move(field)),
        length_(to_double(beam.centreline().length())),
        units_(units_of<G>(length_)) {
    units_.force = buckling_force(beam);
    units_.stiffness = units_.force * length_;
    units_.tolerance = beam.bar->resolution.tolerance;
    units_.noise = march_noise * units_.tolerance;
    units_.may_kink = beam.bar->may_kink;
  }

  /// Carries the beam, as it is, to where its start is wanted, and returns that state. The route
  /// to `end` is planned when it is linearised.
  Configuration<T> set_out(const Screw<T, G>& start, const Screw<T, G>& end) {
    const Screw<T, G> old = field_.front().displacement;
    const Turn spin = after(G{}, start.turn, T(-1) * old.turn);
    [[maybe_unused]] const Turn whole_way = (end - start - (field_.back().displacement - old)).turn;
    PointIn<T, G> rest;
    for (std::size_t i = 0; i < field_.size(); ++i) {
      auto& [move, force] = field_[i];
      chord_ = rest + (move.linear - old.linear);
      move = {start.linear + (move.linear - old.linear) + swung(G{}, spin, chord_),
              after(G{}, spin, move.turn)};
      force.linear = force.linear + swung(G{}, spin, force.linear);
      if constexpr (!is_plane<G>) force.turn = force.turn + swung(G{}, spin, force.turn);
      if (i + 1 < field_.size())
        rest = rest + from_axes(prepared()->rest(i).axis, prepared()->rest(i).chord);
    }
    chord_ = chord_ + swung(G{}, spin, chord_);
    first_ = field_.back().displacement;
    last_ = end;
    way_ = {end.linear - first_.linear, after(G{}, end.turn, T(-1) * first_.turn)};
    // The whole turns are those that the given rotations tell.
    if constexpr (!is_plane<G>) way_.turn = nearest_branch(G{}, way_.turn, whole_way);
    return {entries_of(field_)};
  }

  [[nodiscard]] const std::shared_ptr<const PreparedMesh<T, G>>& prepared() const {
    return marcher_.prepared();
  }
  [[nodiscard]] const Block<T, G::dofs>& stiffness() const { return condensation_.stiffness()[0]; }

  /// The last that told more than that Newton's method was lost.
  [[nodiscard]] const Failure& failure() const { return failure_; }

  [[nodiscard]] const Units& units() const override { return units_; }

  Linearisation linearise(Configuration<T>& state, const T& load,
                          const Factoring& /*how*/) override {
    read_field<T>(state.coordinates, field_);
    Screw<T, G>& end = field_.back().displacement;
    [[maybe_unused]] const Turn guess = end.turn;
    end = load * last_ + T(1 - load) * (first_ - load * detour_);
    if constexpr (!is_plane<G>)
      end.turn = nearest_branch(G{}, after(G{}, load * way_.turn, first_.turn), guess);
    write_field<T>(field_, state.coordinates);
    load_ = load;
    chart_.centre(state.coordinates, {});
    if (const Failure failure = marcher_.march(field_, T(0))) return {note(failure, failure_)};
    const PivotReport inertia =
        condensation_.factor(marcher_.mesh().first_span, marcher_.marched());
    if (!std::exchange(is_planned_, true)) plan_route();
    return {Status::ok, inertia.negative_pivots, state.coordinates.size()};
  }

  void solve(Increment<T>& x, const T& closing, const T& load_change) override {
    const Drive<T> drive{closing, T(0)};
    chart_.loads_to_spins(x);
    read_field<T>(x, change_);
    condensation_.reduce(marcher_.mesh().first_span, marcher_.marched(), change_, drive);
    change_.front().displacement = {};
    change_.back().displacement = load_change * (way_ + T(2 * load_ - 1) * detour_);
    condensation_.recover(marcher_.mesh().first_span, marcher_.marched(), change_, drive);
    write_field<T>(change_, x);
    chart_.from_spins(x);
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    return closes_to_rounding(marcher_.marched(), size, length_);
  }

  Status adapt(Configuration<T>& state, const T& /*load*/, const Increment<T>& change) override {
    const auto old = prepared();
    read_field<T>(state.coordinates, field_);
    read_field<T>(change, change_);
    if (const Failure failure = marcher_.remesh(field_, T(0), change_))
      return note(failure, failure_);
    if (prepared() != old) state = {entries_of(field_), nullptr, state.layout + 1};
    if (chart_.wrap(state.coordinates, {})) ++state.layout;
    return Status::ok;
  }

  [[nodiscard]] Increment<T> outline(const Configuration<T>& /*state*/,
                                     const Increment<T>& x) const override {
    return Increment<T>(x.end() - node_size<G>, x.end());
  }

 private:
  /// A straight route would crush a stiff member that only wants to bend. So the change of the
  /// chord's length, beyond what the bending gives at first order, comes with the load's square.
  void plan_route() {
    if (size_of(chord_) < length_ / 2) return;
    const PointIn<T, G> along = T(1 / norm(chord_)) * chord_;
    const Block<T, G::dofs>& k = stiffness();
    const auto pull = [&](const Screw<T, G>& move) {
      T sum(0);
      for (std::size_t i = 0; i < G::axes * G::dofs; ++i)
        sum += entry(along, i / G::dofs) * k[G::dofs + i / G::dofs][G::dofs + i % G::dofs] *
               move[i % G::dofs];
      return to_double(sum);
    };
    const Screw<T, G>& way = way_;
    const double stretch = to_double(dot(along, way.linear));
    const double forced = pull(way) / pull({along});
    if (!is_finite(forced)) return;
    // Bending by an angle shortens the chord by less than its square.
    const double angle = magnitude(cross(along, way.linear)) / length_ + magnitude(way.turn);
    const double bent = std::clamp(stretch, -length_ * angle * angle, length_ * angle * angle);
    const double late = std::clamp(forced, std::min(bent, 0.0), std::max(bent, 0.0));
    detour_ = {static_cast<T>(late) * along};
  }

  Marcher<T, G> marcher_;
  Condensation<T, G> condensation_;
  Field<T, G> field_;
  Field<T, G> change_;
  double length_;
  Units units_;
  PointIn<T, G> chord_;
  Screw<T, G> first_;  ///< the route is λ last + (1 − λ)(first − λ detour)
  Screw<T, G> last_;
  Screw<T, G> way_;
  Screw<T, G> detour_;
  RotationChart<T, G> chart_;
  bool is_planned_ = false;
  T load_ = T(0);
  Failure failure_;
};

}  // namespace curvebeam::detail
