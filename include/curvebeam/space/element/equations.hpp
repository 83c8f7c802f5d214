#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/space/rotation.hpp>
#include <curvebeam/space/section/laws.hpp>

// The rod's equations and their linearisation, in a span's own axes: those of its first section,
// with the origin there. F and M are what the part behind puts on the part ahead, R the section's
// axes, and C its compliance:
//
//   (r′ − R e₁, ω) = −R C Rᵀ (F, M)      R′ = ω × R + what it turns at rest
//   F′ = q                               M′ = −r′ × F + m
//
// What is marched is the rotation Q from the unloaded axes, Q′ = ω × Q. So the unloaded shape
// enters by its axes alone, and may have kinks.

namespace curvebeam::detail {

template <Scalar T>
using Sextet = Screw<T, Space>;

template <Scalar T>
Sextet<T> turned_by(const Point3<T>& rotation, const Sextet<T>& screw) {
  const Quaternion<T> q = quaternion_of(rotation);
  return {q.turned(screw.linear), q.turned(screw.turn)};
}

/// Loads per unloaded length (or at a point), in global axes, and eigenstrains, in the section's.
template <class S>
struct LoadValues<S, Space> {
  Point3<S> force;
  Point3<S> moment;
  S strain;
  Point3<S> curvature;
};

template <Scalar T>
LoadValues<T, Space> operator+(const LoadValues<T, Space>& a, const LoadValues<T, Space>& b) {
  return {a.force + b.force, a.moment + b.moment, T(a.strain + b.strain),
          a.curvature + b.curvature};
}

template <Scalar T>
LoadValues<T, Space> scaled(const T& factor, const LoadValues<T, Space>& q) {
  return {factor * q.force, factor * q.moment, T(factor * q.strain), factor * q.curvature};
}

template <Scalar T>
Screw<T, Space> wrench_of(const LoadValues<T, Space>& q) {
  return {q.force, q.moment};
}

template <Scalar T>
LoadValues<T, Space> load_of(const Screw<T, Space>& wrench) {
  return {wrench.linear, wrench.turn, T(0), {}};
}

template <Scalar T>
Screw<T, Space> eigenstrain_in(const LoadValues<T, Space>& q) {
  return {{q.strain, 0, 0}, q.curvature};
}

template <Scalar T>
T pressure_in(const LoadValues<T, Space>& /*q*/) {
  return T(0);
}

/// A `Screw` that may hold lanes or duals.
template <class U>
struct Pair {
  Point3<U> linear;
  Point3<U> turn;
};

template <class U, class S>
Point3<U> lifted(const Point3<S>& a) {
  return {Computed{}, lift<U>(a.x), lift<U>(a.y), lift<U>(a.z)};
}

/// The compliance of a section that couples nothing.
template <class S>
struct PlainRodSection {
  template <class Lanes>
  using In = PlainRodSection<Lanes>;

  Pair<S> diagonal;

  static PlainRodSection of(const Matrix6<S>& c, const S& /*fraction*/) {
    return {{{Computed{}, c[0][0], c[1][1], c[2][2]}, {Computed{}, c[3][3], c[4][4], c[5][5]}}};
  }

  /// R C Rᵀ, as a function.
  template <class U>
  [[nodiscard]] auto in_axes(const Frame<U>& r) const {
    const auto turned = [&](const Point3<S>& c) {
      const Frame<U> scaled{lift<U>(c.x) * r.x, lift<U>(c.y) * r.y, lift<U>(c.z) * r.z};
      const Point3<U> x = r.x.x * scaled.x + r.y.x * scaled.y + r.z.x * scaled.z;
      const Point3<U> y = r.x.y * scaled.x + r.y.y * scaled.y + r.z.y * scaled.z;
      const U zz = r.x.z * scaled.x.z + r.y.z * scaled.y.z + r.z.z * scaled.z.z;
      return Frame<U>{x, {Computed{}, x.y, y.y, y.z}, {Computed{}, x.z, y.z, zz}};
    };
    return
        [to_force = turned(diagonal.linear), to_moment = turned(diagonal.turn)](const Pair<U>& f) {
          return Pair<U>{into_axes(to_force, f.linear), into_axes(to_moment, f.turn)};
        };
  }
};

template <class S>
struct CoupledRodSection {
  template <class Lanes>
  using In = CoupledRodSection<Lanes>;

  Matrix6<S> compliance;
  S fraction;  ///< of the member, for fields

  static CoupledRodSection of(const Matrix6<S>& c, const S& where) { return {c, where}; }

  template <class U>
  [[nodiscard]] auto in_axes(const Frame<U>& r) const {
    return [this, r](const Pair<U>& f) {
      const Point3<U> force = into_axes(r, f.linear);
      const Point3<U> moment = into_axes(r, f.turn);
      const auto row = [&](std::size_t i) -> U {
        const auto& c = compliance[i];
        return dot(lifted<U, S>({Computed{}, c[0], c[1], c[2]}), force) +
               dot(lifted<U, S>({Computed{}, c[3], c[4], c[5]}), moment);
      };
      return Pair<U>{from_axes<U>(r, {Computed{}, row(0), row(1), row(2)}),
                     from_axes<U>(r, {Computed{}, row(3), row(4), row(5)})};
    };
  }
};

/// What a march starts from.
template <class U>
struct RodStart {
  Pair<U> force;  ///< that the start node puts on the span
  Frame<U> axes;  ///< the span's, in global axes, which is how it sees dead loads
  U load_factor;
};

/// The first columns of the Jacobian by each part of `RodStart`, and by a translation of the span.
enum RodColumn : std::size_t {
  by_rod_force = 0,
  by_rod_moment = 3,
  by_spin = 6,
  by_rod_load_factor = 9,
  by_translation = 10,
  all_rod_columns = 13
};

/// The first entries of the change from the unloaded position, of the rotation and, under loads
/// along the span, of what those have added to F and M.
enum RodEntry : std::size_t { at_shift = 0, at_turn = 3, at_added_force = 6, at_added_moment = 9 };

/// The value holds Q as a quaternion, with its real part less 1 at the end. The columns hold spins.
template <class U, std::size_t Entries, std::size_t Columns>
struct RodCarried {
  using Number = U;

  std::array<U, Entries + 1> value;
  std::array<std::array<U, Entries>, Columns> column;
};

template <class Body, class U, std::size_t Entries, std::size_t Columns, class... Others>
void for_each_number(const Body& body, RodCarried<U, Entries, Columns>& first, Others&... others) {
  unrolled<Entries + 1>([&](auto e) { body(first.value[e], others.value[e]...); });
  if constexpr (Columns > 0) {
    for (std::size_t c = 0; c < Columns; ++c)
      unrolled<Entries>([&](auto e) { body(first.column[c][e], others.column[c][e]...); });
  }
}

template <class U, std::size_t Size>
Point3<U> vector_at(const std::array<U, Size>& entries, std::size_t first) {
  return {Computed{}, entries[first], entries[first + 1], entries[first + 2]};
}

template <class U, std::size_t Size>
void set_vector(std::array<U, Size>& entries, std::size_t first, const Point3<U>& vector) {
  entries[first] = vector.x;
  entries[first + 1] = vector.y;
  entries[first + 2] = vector.z;
}

template <class S, class U, std::size_t Size>
Quaternion<U> quaternion_in(const std::array<U, Size>& value) {
  return {U(value.back() + lift<U>(constant<S>(1))), vector_at(value, at_turn)};
}

template <class S>
Point3<S> moved_along(const Point3<S>& rest, const S& h, const Frame<S>& unloaded) {
  return rest + h * unloaded.x;
}

/// The derivative in a column of the vector whose own columns start at `first`.
template <class S>
Point3<S> seed_of(std::size_t column, std::size_t first) {
  const auto unit = [&](std::size_t i) { return constant<S>(column == first + i ? 1 : 0); };
  return {Computed{}, unit(0), unit(1), unit(2)};
}

/// The loads `share` · base + `factor` · rate, with their force and moment in the span's axes.
template <class S, class U>
LoadValues<U, Space> loads_in_span(const Ramp<S, Space>& ramp, const Frame<U>& axes, const U& share,
                                   const U& factor) {
  const auto now = [&](const Point3<S>& base, const Point3<S>& rate) {
    return share * lifted<U>(base) + factor * lifted<U>(rate);
  };
  const auto& [base, rate] = ramp;
  return {into_axes(axes, now(base.force, rate.force)),
          into_axes(axes, now(base.moment, rate.moment)),
          U(share * lift<U>(base.strain) + factor * lift<U>(rate.strain)),
          now(base.curvature, rate.curvature)};
}

template <class S, class U>
LoadValues<U, Space> acting_loads(const Ramp<S, Space>& ramp, const RodStart<U>& start) {
  return loads_in_span(ramp, start.axes, lift<U>(constant<S>(1)), start.load_factor);
}

/// The derivative of the acting loads `q` in a column by a spin or the load factor.
template <class S>
LoadValues<S, Space> load_change(std::size_t column, const Ramp<S, Space>& ramp,
                                 const RodStart<S>& start, const LoadValues<S, Space>& q) {
  if (column == by_rod_load_factor)
    return loads_in_span(ramp, start.axes, constant<S>(0), constant<S>(1));
  const Point3<S> spin = seed_of<S>(column, by_spin);
  return {cross(q.force, spin), cross(q.moment, spin), constant<S>(0), {}};
}

/// A section, where a march has carried `value`.
template <class U>
struct RodSite {
  Frame<U> axes;
  Point3<U> swing;  ///< of its x from the unloaded one
  Point3<U> position;
  Pair<U> force;

  template <class S, std::size_t Size>
  RodSite(const Point3<S>& rest, const Frame<S>& unloaded, const RodStart<U>& start,
          const std::array<U, Size>& value)
      : axes(mapped(unloaded, lifted<U, S>)),
        position(lifted<U>(rest) + vector_at(value, at_shift)),
        force{start.force.linear, start.force.turn - cross(position, start.force.linear)} {
    const Frame<U> change = quaternion_in<S>(value).swung(axes);
    axes = axes + change;
    swing = change.x;
    if constexpr (Size > at_added_moment)
      force = {force.linear + vector_at(value, at_added_force),
               force.turn + vector_at(value, at_added_moment)};
  }
};

/// The derivative by arc length of everything carried. A start with `fields_at` adds loads that
/// depend on where the section is.
template <class S, class Section, class From, class U, std::size_t Entries, std::size_t Columns>
RodCarried<U, Entries, Columns> rates(const Point3<S>& rest, const Frame<S>& unloaded,
                                      const Section& section,
                                      [[maybe_unused]] const Ramp<S, Space>* ramp,
                                      const From& start, const RodCarried<U, Entries, Columns>& z) {
  constexpr bool loaded = Entries > at_added_force;
  constexpr bool in_field = Columns > by_translation;
  const RodSite<U> site(rest, unloaded, start, z.value);
  const auto comply = section.in_axes(site.axes);
  const Pair<U> strains = comply(site.force);
  Point3<U> drift = site.swing - strains.linear;
  Point3<U> spin = Point3<U>() - strains.turn;
  [[maybe_unused]] LoadValues<U, Space> q{};
  if constexpr (loaded) {
    q = acting_loads<S, U>(*ramp, start);
    drift = drift + q.strain * site.axes.x;
    spin = spin + from_axes(site.axes, q.curvature);
  }
  [[maybe_unused]] const auto field = [&] {
    if constexpr (in_field)
      return start.fields_at(section.fraction, rest, site, z.value, q);
    else
      return nullptr;
  }();
  const Point3<U> velocity = lifted<U>(unloaded.x) + drift;

  RodCarried<U, Entries, Columns> rate;
  const Quaternion<U> turn = quaternion_in<S>(z.value);
  const Point3<U> half = lift<U>(constant<S>(0.5)) * spin;
  set_vector(rate.value, at_shift, drift);
  set_vector(rate.value, at_turn, turn.w * half + cross(half, turn.v));
  rate.value.back() = -dot(half, turn.v);
  if constexpr (loaded) {
    set_vector(rate.value, at_added_force, q.force);
    set_vector(rate.value, at_added_moment,
               q.moment - cross(velocity, vector_at(z.value, at_added_force)));
  }

  // The same lines again, differentiated. The section sees a spin φ as a change F × φ of F.
  if constexpr (Columns > 0) {
    for (std::size_t column = 0; column < Columns; ++column) {
      const auto& d = z.column[column];
      auto& d_rate = rate.column[column];
      const Point3<S> d_spin = vector_at(d, at_turn);
      Pair<S> d_force{
          cross(site.force.linear, d_spin),
          cross(site.force.turn, d_spin) - cross(vector_at(d, at_shift), start.force.linear)};
      if (column < by_rod_moment) {
        const Point3<S> seed = seed_of<S>(column, by_rod_force);
        d_force = {d_force.linear + seed, d_force.turn - cross(site.position, seed)};
      } else if (column < by_spin) {
        d_force.turn = d_force.turn + seed_of<S>(column, by_rod_moment);
      }
      if constexpr (loaded)
        d_force = {d_force.linear + vector_at(d, at_added_force),
                   d_force.turn + vector_at(d, at_added_moment)};
      const Pair<S> d_strains = comply(d_force);
      Pair<S> d_motion{cross(d_spin, velocity) - d_strains.linear, Point3<S>() - d_strains.turn};
      if constexpr (loaded) {
        LoadValues<S, Space> d_q{};
        if (column >= by_spin && column < by_translation) {
          d_q = load_change<S>(column, *ramp, start, q);
          d_motion = {d_motion.linear + d_q.strain * site.axes.x,
                      d_motion.turn + from_axes(site.axes, d_q.curvature)};
        }
        if constexpr (in_field) field.add_change(column, site.position, d, d_q);
        set_vector(d_rate, at_added_force, d_q.force);
        set_vector(d_rate, at_added_moment,
                   d_q.moment - cross(d_motion.linear, vector_at(z.value, at_added_force)) -
                       cross(velocity, vector_at(d, at_added_force)));
      }
      set_vector(d_rate, at_shift, d_motion.linear);
      set_vector(d_rate, at_turn, d_motion.turn);
    }
  }
  return rate;
}

/// Passes a force and moment that act at one point.
template <class S, std::size_t Entries, std::size_t Columns>
void pass_point_load(const Ramp<S, Space>& ramp, const RodStart<S>& start,
                     RodCarried<S, Entries, Columns>& z) {
  const auto add = [](auto& entries, const LoadValues<S, Space>& load) {
    set_vector(entries, at_added_force, vector_at(entries, at_added_force) + load.force);
    set_vector(entries, at_added_moment, vector_at(entries, at_added_moment) + load.moment);
  };
  const LoadValues<S, Space> load = acting_loads(ramp, start);
  add(z.value, load);
  for (std::size_t c = by_spin; c < by_translation; ++c)
    add(z.column[c], load_change(c, ramp, start, load));
}

}  // namespace curvebeam::detail
