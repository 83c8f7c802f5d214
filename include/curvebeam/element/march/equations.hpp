#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/march/turn.hpp>
#include <curvebeam/section/law.hpp>

// The beam equations and their linearisation, in a span's own axes: the origin at its start, and x
// along its tangent there. Both schemes are built from these parts.

namespace curvebeam::detail {

/// What a march starts from.
template <class S>
struct Start {
  Vec<S> force;  ///< that the start node puts on the span
  S moment;
  Vec<S> axis;  ///< the span's x axis in global axes, which is how it sees dead loads
  S load_factor;
};

/// The columns of the Jacobian: derivatives by the parts of `Start`. Without loads along the span,
/// only the first three are carried. Only a field makes it matter where the start is.
enum Column : std::size_t {
  by_force_x,
  by_force_y,
  by_moment,
  by_rotation,
  by_load_factor,
  by_x,
  by_y
};

/// What a march carries: the changes u, v, θ from the unloaded shape and, under loads along the
/// span, their resultant so far and its part in M.
enum Entry : std::size_t { at_u, at_v, at_theta, at_load_x, at_load_y, at_load_moment };

template <class U, std::size_t Entries, std::size_t Columns>
struct Carried {
  using Number = U;

  std::array<U, Entries> value;
  std::array<std::array<U, Entries>, Columns> column;
};

template <class S, bool Loaded>
using CarriedBy = Carried<S, Loaded ? 6 : 3, Loaded ? 5 : 3>;

/// Calls `body` with the matching numbers of each argument, value and derivatives alike.
template <class Body, class U, std::size_t Entries, std::size_t Columns, class... Others>
void for_each_number(const Body& body, Carried<U, Entries, Columns>& first, Others&... others) {
  unrolled<Entries>([&](auto e) {
    body(first.value[e], others.value[e]...);
    unrolled<Columns>([&](auto c) { body(first.column[c][e], others.column[c][e]...); });
  });
}

template <class S, class State>
State at_rest() {
  State state;
  for_each_number([](S& number) { number = constant<S>(0); }, state);
  return state;
}

/// Loads per unloaded length (or at a point), in global axes, and eigenstrains.
template <class S, Geometry G = Plane>
struct LoadValues;

template <class S>
struct LoadValues<S, Plane> {
  S x;
  S y;
  S moment;
  S pressure;
  S strain;
  S curvature;
};

/// The loads that act are `base + load_factor * rate`.
template <class S, Geometry G = Plane>
struct Ramp {
  LoadValues<S, G> base;
  LoadValues<S, G> rate;
};

template <class U>
LoadValues<U> into_span_axes(const Vec<U>& axis, LoadValues<U> q) {
  const Vec<U> global{q.x, q.y};
  q.x = axis.x * global.x + axis.y * global.y;
  q.y = axis.x * global.y - axis.y * global.x;
  return q;
}

template <class S, class U>
LoadValues<U> acting_loads(const Ramp<S>& ramp, const Start<U>& start) {
  const auto now = [&](S LoadValues<S>::*part) -> U {
    return lift<U>(ramp.base.*part) + start.load_factor * lift<U>(ramp.rate.*part);
  };
  using L = LoadValues<S>;
  return into_span_axes<U>(start.axis, {now(&L::x), now(&L::y), now(&L::moment), now(&L::pressure),
                                        now(&L::strain), now(&L::curvature)});
}

/// The derivative of the acting loads `q` in column C: by the rotation or the load factor.
template <std::size_t C, class S>
LoadValues<S> load_change(const Ramp<S>& ramp, const Start<S>& start, const LoadValues<S>& q) {
  const S zero = constant<S>(0);
  if constexpr (C == by_rotation) return {q.y, S(-q.x), zero, zero, zero, zero};
  return into_span_axes(start.axis, ramp.rate);
}

/// Where the unloaded member is after the arc length h.
template <class S>
Vec<S> moved_along(const Vec<S>& rest, const S& h, const Vec<S>& tangent) {
  return {S(rest.x + h * tangent.x), S(rest.y + h * tangent.y)};
}

/// The tangent of a section that has turned by θ, and the forces along and across it.
template <class U>
struct Heading {
  Vec<U> change;  ///< (cos φ − cos φ0, sin φ − sin φ0)
  Vec<U> tangent;
  U normal;
  U shear;
};

template <class S, class U>
Heading<U> heading(const Vec<S>& unloaded, const U& theta, const Vec<U>& force) {
  const Vec<U> t0{lift<U>(unloaded.x), lift<U>(unloaded.y)};
  const Vec<U> r = turn<S>(theta);
  const Vec<U> change{U(t0.x * r.x - t0.y * r.y), U(t0.y * r.x + t0.x * r.y)};
  const Vec<U> t{U(t0.x + change.x), U(t0.y + change.y)};
  return {change, t, U(-(force.x * t.x + force.y * t.y)), U(force.x * t.y - force.y * t.x)};
}

/// dN and dV in column C, as far as they come from dθ and the start force.
template <std::size_t C, class S>
Vec<S> heading_change(const Heading<S>& h, const S& d_theta) {
  Vec<S> d{S(h.shear * d_theta), S(-h.normal * d_theta)};
  if constexpr (C == by_force_x) d = {S(d.x - h.tangent.x), S(d.y + h.tangent.y)};
  if constexpr (C == by_force_y) d = {S(d.x - h.tangent.y), S(d.y - h.tangent.x)};
  return d;
}

/// M = −Ma + Fy x − Fx y.
template <class U>
U moment_at(const Start<U>& start, const Vec<U>& position) {
  return start.force.y * position.x - start.moment - start.force.x * position.y;
}

template <std::size_t C, class S>
S moment_change(const Start<S>& start, const Vec<S>& position, const S& d_u, const S& d_v) {
  const S seed = C == by_force_x ? S(-position.y) : C == by_force_y ? position.x : constant<S>(-1);
  if constexpr (C > by_moment) return start.force.y * d_u - start.force.x * d_v;
  return seed + start.force.y * d_u - start.force.x * d_v;
}

/// The law's answer. On duals, a law with an inner iteration is differentiated implicitly.
template <class S, class Section, class U>
auto respond(const Section& section, const SectionForces<U>& forces) {
  struct DualResponse {
    Strains<U> strains;
  };
  if constexpr (std::is_same_v<S, U>) {
    return section.respond(forces);
  } else if constexpr (requires { section.dual_strains(forces); }) {
    return DualResponse{section.dual_strains(forces)};
  } else {
    const auto part = [&](std::size_t power) {
      return SectionForces<S>{taylor_part<S>(forces.normal, power),
                              taylor_part<S>(forces.moment, power)};
    };
    const Response<S> value = section.respond(part(0));
    const Strains<S> slope = apply<Section::coupled>(value.compliance, part(1));
    return DualResponse{{make_dual(value.strains.strain, slope.strain),
                         make_dual(value.strains.curvature_change, slope.curvature_change)}};
  }
}

/// Adds ε t + γ n to `rate`, where γ = V/GA if the section shears.
template <class Section, class U>
Vec<U> add_strains(const Vec<U>& rate, const Section& section, const Vec<U>& t, const U& strain,
                   [[maybe_unused]] const U& shear) {
  Vec<U> sum{U(rate.x + strain * t.x), U(rate.y + strain * t.y)};
  if constexpr (Shears<Section>) {
    const U slip = lift<U>(section.shear_compliance) * shear;
    sum = {U(sum.x - slip * t.y), U(sum.y + slip * t.x)};
  }
  return sum;
}

/// The derivative by arc length of everything carried, at a point whose unloaded position and
/// tangent are `rest` and `unloaded`.
template <class S, class Section, class U, std::size_t Entries, std::size_t Columns>
Carried<U, Entries, Columns> rates(const Vec<S>& rest, const Vec<S>& unloaded,
                                   const Section& section, [[maybe_unused]] const Ramp<S>* ramp,
                                   const Start<U>& start, const Carried<U, Entries, Columns>& z) {
  constexpr bool loaded = Entries > at_load_x;
  const auto& value = z.value;
  const Vec<U> position{U(lift<U>(rest.x) + value[at_u]), U(lift<U>(rest.y) + value[at_v])};
  Vec<U> force = start.force;
  U moment = moment_at(start, position);
  [[maybe_unused]] LoadValues<U> q{};
  if constexpr (loaded) {
    q = acting_loads(*ramp, start);
    force = {U(force.x + value[at_load_x]), U(force.y + value[at_load_y])};
    moment += value[at_load_moment];
  }
  const Heading<U> h = heading(unloaded, value[at_theta], force);
  auto law = respond<S>(section, SectionForces<U>{h.normal, moment});
  if constexpr (loaded) {
    law.strains.strain += q.strain;
    law.strains.curvature_change += q.curvature;
  }
  const Vec<U> drift = add_strains(h.change, section, h.tangent, law.strains.strain, h.shear);
  const Vec<U> velocity{U(lift<U>(unloaded.x) + drift.x), U(lift<U>(unloaded.y) + drift.y)};

  Carried<U, Entries, Columns> rate;
  rate.value[at_u] = drift.x;
  rate.value[at_v] = drift.y;
  rate.value[at_theta] = law.strains.curvature_change;
  if constexpr (loaded) {
    rate.value[at_load_x] = q.x - q.pressure * velocity.y;
    rate.value[at_load_y] = q.y + q.pressure * velocity.x;
    rate.value[at_load_moment] =
        value[at_load_y] * velocity.x - value[at_load_x] * velocity.y - q.moment;
  }

  // The same lines again, differentiated.
  if constexpr (Columns > 0) {
    unrolled<Columns>([&](auto c) {
      constexpr std::size_t column = decltype(c)::value;
      const auto& d = z.column[column];
      auto& d_rate = rate.column[column];
      Vec<S> d_forces = heading_change<column>(h, d[at_theta]);
      S d_moment = moment_change<column>(start, position, d[at_u], d[at_v]);
      if constexpr (loaded) {
        d_forces.x -= d[at_load_x] * h.tangent.x + d[at_load_y] * h.tangent.y;
        d_forces.y += d[at_load_x] * h.tangent.y - d[at_load_y] * h.tangent.x;
        d_moment += d[at_load_moment];
      }
      Strains<S> d_law = apply<Section::coupled, S>(law.compliance, {d_forces.x, d_moment});
      [[maybe_unused]] LoadValues<S> d_q{};
      if constexpr (column == by_rotation || column == by_load_factor) {
        d_q = load_change<column>(*ramp, start, q);
        d_law = {S(d_law.strain + d_q.strain), S(d_law.curvature_change + d_q.curvature)};
      }
      const Vec<S> swing{S(-velocity.y * d[at_theta]), S(velocity.x * d[at_theta])};
      const Vec<S> d_drift = add_strains(swing, section, h.tangent, d_law.strain, d_forces.y);
      d_rate[at_u] = d_drift.x;
      d_rate[at_v] = d_drift.y;
      d_rate[at_theta] = d_law.curvature_change;
      if constexpr (loaded) {
        d_rate[at_load_x] = -q.pressure * d_drift.y;
        d_rate[at_load_y] = q.pressure * d_drift.x;
        d_rate[at_load_moment] = d[at_load_y] * velocity.x + value[at_load_y] * d_drift.x -
                                 d[at_load_x] * velocity.y - value[at_load_x] * d_drift.y;
      }
      if constexpr (column == by_rotation || column == by_load_factor) {
        d_rate[at_load_x] += d_q.x - d_q.pressure * velocity.y;
        d_rate[at_load_y] += d_q.y + d_q.pressure * velocity.x;
        d_rate[at_load_moment] -= d_q.moment;
      }
    });
  }
  return rate;
}

/// Passes a force and moment that act at one point.
template <class S, std::size_t Columns>
void pass_point_load(const Ramp<S>& ramp, const Start<S>& start, Carried<S, 6, Columns>& z) {
  const auto add = [](std::array<S, 6>& entries, const LoadValues<S>& load) {
    entries[at_load_x] += load.x;
    entries[at_load_y] += load.y;
    entries[at_load_moment] -= load.moment;
  };
  const LoadValues<S> load = acting_loads(ramp, start);
  add(z.value, load);
  add(z.column[by_rotation], load_change<by_rotation>(ramp, start, load));
  add(z.column[by_load_factor], load_change<by_load_factor>(ramp, start, load));
}

}  // namespace curvebeam::detail
