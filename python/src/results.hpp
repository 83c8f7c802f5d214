// The analyses, and what they give alike in the plane and in space.
#pragma once

#include <nanobind/stl/tuple.h>

#include "structure.hpp"
#include "unlocked.hpp"

namespace curvebeam::python {

inline void add_station(const Station<>& s, Output& out) {
  out.add(s.fraction, s.position, s.displacement, s.normal, s.shear, s.moment, s.strain,
          s.curvature_change, s.shear_strain);
}

inline void add_station(const space::Station<>& s, Output& out) {
  out.add(s.fraction, s.position, s.displacement, s.axes.x, s.axes.y, s.axes.z, s.force, s.moment,
          s.normal, s.shear_y, s.shear_z, s.torque, s.moment_y, s.moment_z, s.strain,
          s.curvature_change);
}

/// Binds `read(result, handle)` for many handles, with a row for each.
template <class Handle, class Result, class Read>
void def_reading(nb::class_<Result>& type, const char* name, std::size_t width, Read read) {
  type.def(name, [=](const Result& result, const Handles& handles) {
    Output values;
    for (std::size_t i = 0; i < handles.shape(0); ++i)
      values.add(read(result, handle_at<Handle>(handles, i)));
    return values.array(width);
  });
}

/// Binds `read(state, member, fraction, place...)` for many fibres of a member.
template <Geometry G, class Read>
void def_fibre_reading(nb::class_<State<double, G>>& type, const char* name, Read read) {
  type.def(name, [=](const State<double, G>& state, const Identity& id, const Numbers& rows) {
    Output values;
    for (std::size_t i = 0; i < rows.shape(0); ++i) {
      const Row r = row_of(rows, i, G::axes);
      if constexpr (detail::is_plane<G>) {
        values.add(read(state, handle_of<Member>(id), r[0], r[1]));
      } else {
        values.add(read(state, handle_of<Member>(id), r[0], r[1], r[2]));
      }
    }
    return values.array(1);
  });
}

template <Geometry G>
nb::class_<State<double, G>> bind_state(nb::module_& m) {
  using R = State<double, G>;
  constexpr std::size_t station_size = detail::is_plane<G> ? 12 : 37;
  nb::class_<R> type(m, "State");
  def_reading<End>(type, "displacement", G::dofs,
                   [](const R& s, const End& e) { return s.displacement(e); });
  def_reading<End>(type, "reaction", G::dofs,
                   [](const R& s, const End& e) { return s.reaction(e); });
  def_reading<End>(type, "compliance", G::dofs * G::dofs,
                   [](const R& s, const End& e) { return s.compliance(e); });
  def_reading<Member>(type, "member_energy", 1,
                      [](const R& s, const Member& own) { return s.strain_energy(own); });
  def_reading<Member>(type, "member_dissipation", 1,
                      [](const R& s, const Member& own) { return s.dissipated_energy(own); });
  def_fibre_reading(type, "stress", [](const R& s, const auto&... at) { return s.stress(at...); });
  def_fibre_reading(type, "plastic_strain",
                    [](const R& s, const auto&... at) { return s.plastic_strain(at...); });
  def_reading<Member>(type, "spans", 1, [](const R& s, const Member& own) {
    return static_cast<double>(s.spans(own));
  });
  return type.def("load_factor", &R::load_factor)
      .def("strain_energy", [](const R& s) { return s.strain_energy(); })
      .def("dissipated_energy", [](const R& s) { return s.dissipated_energy(); })
      .def("stability", [](const R& s) { return static_cast<int>(s.stability()); })
      .def("unstable_modes", &R::unstable_modes)
      .def("iterations", &R::iterations)
      .def("warnings", &R::warnings)
      .def("branch_points", [](const R& s) { return Output().add(s.branch_points()).array(1); })
      .def("snaps",
           [](const R& s) {
             Output snaps;
             for (const Snap<double>& snap : s.snaps())
               snaps.add(snap.load_factor, snap.energy_released);
             return snaps.array(2);
           })
      .def("stiffness", [](const R& s, const Identity& end,
                           int dof) { return s.stiffness(handle_of<End>(end), dof_of<G>(dof)); })
      .def(
          "along",
          [](const R& s, const Identity& id, const std::optional<std::vector<double>>& fractions) {
            const auto member = handle_of<Member>(id);
            Output stations;
            for (const auto& own : fractions ? s.along(member, *fractions) : s.along(member))
              add_station(own, stations);
            return stations.array(station_size);
          },
          nb::arg(), nb::arg().none());
}

template <Geometry G>
void bind_paths(nb::module_& m) {
  using Shape = Mode<double, G>;
  using Way = Path<double, G>;
  using Own = Vibration<double, G>;
  nb::class_<Shape> mode(m, "Mode");
  def_reading<End>(mode, "displacement", G::dofs,
                   [](const Shape& shape, const End& e) { return shape.displacement(e); });
  mode.def("at", [](const Shape& shape, const Identity& member, const std::vector<double>& at) {
    Output moves;
    for (const double fraction : at) moves.add(shape.at(handle_of<Member>(member), fraction));
    return moves.array(G::dofs);
  });
  nb::class_<Way>(m, "Path")
      .def("states", [](const Way& path) { return path.states(); })
      .def("last", [](const Way& path) { return path.states().back(); })
      .def("critical_points", [](const Way& path) {
        nb::list points;
        for (CriticalPoint<double, G> own : path.critical_points()) {
          points.append(nb::make_tuple(static_cast<int>(own.kind), std::move(own.state),
                                       std::move(own.mode)));
        }
        return points;
      });
  nb::class_<Own>(m, "Vibration")
      .def_ro("angular_frequency", &Own::angular_frequency)
      .def_ro("growth_rate", &Own::growth_rate)
      .def("shape", [](const Own& own) { return own.shape; })
      .def("quadrature", [](const Own& own) { return own.quadrature; })
      .def("state", [](const Own& own) {
        return detail::Access::make<State<double, G>>(detail::Access::inside(own.shape).solution);
      });
}

/// The options that a dictionary has. `observer` and `until` refer to what is in it.
template <Geometry G>
TraceOptions<double, G> options_of(const nb::dict& given) {
  using R = State<double, G>;
  TraceOptions<double, G> options;
  const auto read = [&]<class Value>(const char* name, Value& value) {
    if (given.contains(name)) value = nb::cast<Value>(given[name]);
  };
  const auto motion = [&](const char* name) -> std::optional<EndMotion<double, G>> {
    if (!given.contains(name)) return std::nullopt;
    const auto [end, dof, amount] = nb::cast<std::tuple<Identity, int, double>>(given[name]);
    return EndMotion<double, G>{handle_of<End>(end), dof_of<G>(dof), amount};
  };
  read("load_factor", options.load_factor);
  read("critical_points", options.critical_points);
  read("start", options.from);
  read("backward", options.backward);
  read("mode", options.mode);
  read("density", options.density);
  read("keep_states", options.keep_states);
  read("max_steps", options.max_steps);
  read("snap", options.snap);
  read("accuracy", options.accuracy);
  options.displacement = motion("displacement");
  options.control = motion("control");
  if (given.contains("branch"))
    options.branch = choice(nb::cast<int>(given["branch"]), Branch::negative);
  if (given.contains("until")) {
    options.until = [call = nb::handle(nb::object(given["until"]))](R state) {
      const nb::gil_scoped_acquire lock;
      return nb::cast<bool>(call(std::move(state)));
    };
  }
  if (given.contains("observer")) {
    options.observer = [call = nb::handle(nb::object(given["observer"]))](Progress<double, G> now) {
      const nb::gil_scoped_acquire lock;
      return nb::cast<bool>(
          call(std::move(now.state), now.step, now.fraction, now.finished, now.repeated));
    };
  }
  return options;
}

/// Each is given a copy of the structure, which no other thread has.
template <Geometry G>
void bind_analyses(nb::module_& m) {
  using S = StructureIn<G>;
  bind_paths<G>(m);
  m.def("trace", [](const S& structure, const nb::dict& given) {
    const auto options = options_of<G>(given);
    return unlocked([&] { return trace(structure, options); });
  });
  m.def("solve", [](const S& structure, const nb::dict& given) {
    const auto all = options_of<G>(given);
    const SolveOptions<double, G> options{all.observer, all.max_steps, {},
                                          all.from,     all.snap,      all.accuracy};
    return unlocked([&] { return solve(structure, all.load_factor.value_or(1), options); });
  });
  m.def("next_stage", [](const State<double, G>& state) { return next_stage(state); });
  m.def("vibrations", [](const S& structure, std::int64_t count) {
    return unlocked([&] { return vibrations(structure, count); });
  });
  m.def("vibrations", [](const State<double, G>& state, std::int64_t count) {
    return unlocked([&] { return vibrations(state, count); });
  });
}

}  // namespace curvebeam::python
