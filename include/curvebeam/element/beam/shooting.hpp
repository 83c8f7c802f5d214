#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/plane.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The equations of one beam whose start is held, while its end goes along a route as the load
/// goes from 0 to 1. Only its last layout can be linearised.
template <Scalar T>
class Shooting final : public Problem<T> {
 public:
  Shooting(const Beam<T>& beam, std::shared_ptr<const PreparedMesh<T>> prepared, Field<T> field)
      : marcher_(std::span(&beam, 1), std::move(prepared), Stage::growing_loads),
        field_(std::move(field)),
        length_(to_double(beam.centreline().length())),
        units_(plane_units(length_)) {
    units_.force = buckling_force(beam);
    units_.stiffness = units_.force * length_;
    units_.tolerance = beam.bar->resolution.tolerance;
    units_.noise = march_noise * units_.tolerance;
  }

  /// Carries the beam, as it is, to where its start is wanted, and returns that state. The route
  /// to `end` is planned when it is linearised.
  Configuration<T> set_out(const Triple<T>& start, const Triple<T>& end) {
    const Triple<T> old = field_.front().displacement;
    const Vec<T> r = turn<T>(T(start.turn - old.turn));
    const Point<T> spin{r.x, r.y};
    Point<T> rest;
    for (std::size_t i = 0; i < field_.size(); ++i) {
      auto& [move, force] = field_[i];
      chord_ = rest + (move.xy - old.xy);
      move = {start.xy + (move.xy - old.xy) + from_axes(spin, chord_),
              T(start.turn + (move.turn - old.turn))};
      force.xy = force.xy + from_axes(spin, force.xy);
      if (i + 1 < field_.size())
        rest = rest + from_axes(prepared()->rest(i).axis, prepared()->rest(i).chord);
    }
    chord_ = chord_ + from_axes(spin, chord_);
    first_ = field_.back().displacement;
    last_ = end;
    return {entries_of(field_)};
  }

  [[nodiscard]] const std::shared_ptr<const PreparedMesh<T>>& prepared() const {
    return marcher_.prepared();
  }
  [[nodiscard]] const Matrix6<T>& stiffness() const { return condensation_.stiffness()[0]; }

  /// The last that told more than that Newton's method was lost.
  [[nodiscard]] const Failure& failure() const { return failure_; }

  [[nodiscard]] const Units& units() const override { return units_; }

  Linearisation linearise(Configuration<T>& state, const T& load,
                          const Factoring& /*how*/) override {
    read_field<T>(state.coordinates, field_);
    field_.back().displacement = load * last_ + T(1 - load) * (first_ - load * detour_);
    write_field<T>(field_, state.coordinates);
    load_ = load;
    if (const Failure failure = marcher_.march(field_, T(0))) return {note(failure, failure_)};
    const PivotReport inertia =
        condensation_.factor(marcher_.mesh().first_span, marcher_.marched());
    if (!std::exchange(is_planned_, true)) plan_route();
    return {Status::ok, inertia.negative_pivots, state.coordinates.size()};
  }

  void solve(Increment<T>& x, const T& closing, const T& load_change) override {
    const Drive<T> drive{closing, T(0)};
    read_field<T>(x, change_);
    condensation_.reduce(marcher_.mesh().first_span, marcher_.marched(), change_, drive);
    change_.front().displacement = {};
    change_.back().displacement = load_change * (last_ - first_ + T(2 * load_ - 1) * detour_);
    condensation_.recover(marcher_.mesh().first_span, marcher_.marched(), change_, drive);
    write_field<T>(change_, x);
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
    return Status::ok;
  }

  [[nodiscard]] Increment<T> outline(const Configuration<T>& /*state*/,
                                     const Increment<T>& x) const override {
    return Increment<T>(x.end() - plane_node_size, x.end());
  }

 private:
  /// A straight route would crush a stiff member that only wants to bend. So the change of the
  /// chord's length, beyond what the bending gives at first order, comes with the load's square.
  void plan_route() {
    if (size_of(chord_) < length_ / 2) return;
    const Point<T> along = T(1 / norm(chord_)) * chord_;
    const Matrix6<T>& k = stiffness();
    const auto pull = [&](const Triple<T>& move) {
      T sum(0);
      for (std::size_t j = 0; j < 3; ++j)
        sum += (along.x * k[3][3 + j] + along.y * k[4][3 + j]) * move[j];
      return to_double(sum);
    };
    const Triple<T> way = last_ - first_;
    const double stretch = to_double(dot(along, way.xy));
    const double forced = pull(way) / pull({along, T(0)});
    if (!is_finite(forced)) return;
    // Bending by an angle shortens the chord by less than its square.
    const double angle = magnitude(cross(along, way.xy)) / length_ + magnitude(way.turn);
    const double bent = std::clamp(stretch, -length_ * angle * angle, length_ * angle * angle);
    const double late = std::clamp(forced, std::min(bent, 0.0), std::max(bent, 0.0));
    detour_ = {static_cast<T>(late) * along, T(0)};
  }

  Marcher<T> marcher_;
  Condensation<T> condensation_;
  Field<T> field_;
  Field<T> change_;
  double length_;
  Units units_;
  Point<T> chord_;
  Triple<T> first_;  ///< the route is λ last + (1 − λ)(first − λ detour)
  Triple<T> last_;
  Triple<T> detour_;
  bool is_planned_ = false;
  T load_ = T(0);
  Failure failure_;
};

}  // namespace curvebeam::detail
