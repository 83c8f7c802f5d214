#include "contact.hpp"
#include "output.hpp"

// For Matplotlib, which paints what the SVG would show.
#include <curvebeam/io/space/pictures.hpp>

namespace curvebeam::python {
namespace {

using Rods = space::Structure<>;

space::Point<> vector_at(Row row, std::size_t first = 0) { return point_at<Space>(row, first); }

void bind_rod_obstacles(StructureBinder<Space>& binder) {
  binder.type
      .def("add_wall",
           [](Rods& s, const std::array<double, 6>& r) {
             return identity_of(s.obstacle(space::Wall<>{vector_at(r), vector_at(r, 3)}));
           })
      .def("add_sphere",
           [](Rods& s, const std::array<double, 4>& r) {
             return identity_of(s.obstacle(space::Sphere<>{vector_at(r), r[3]}));
           })
      .def("add_cylinder",
           [](Rods& s, const std::array<double, 7>& r) {
             return identity_of(s.obstacle(space::Cylinder<>{vector_at(r), vector_at(r, 3), r[6]}));
           })
      .def("add_channel",
           [](Rods& s, const Shapes<Space>& shape, double radius) {
             return identity_of(s.obstacle(space::Channel{shape.only(), radius}));
           })
      .def(
          "contact",
          [](Rods& structure, const Handles& members, const Identity& obstacle,
             std::optional<double> offset, double friction) {
            all_or_none(structure, members.shape(0), [&](Rods& s, std::size_t i) {
              s.contact(handle_at<Member>(members, i), handle_of<Obstacle>(obstacle),
                        {offset, friction});
            });
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  bind_contact_between(binder);
  binder.on_each<Obstacle>("move_obstacle", 6,
                           [](Rods& s, const Obstacle& o, Row r, Loading loading) {
                             s.move(o, {r[0], r[1], r[2], vector_at(r, 3)}, loading);
                           });
  binder.on_each<Obstacle>("turn_obstacle", 7,
                           [](Rods& s, const Obstacle& o, Row r, Loading loading) {
                             s.turn(o, vector_at(r), vector_at(r, 3), r[6], loading);
                           });
}

void bind_rod_structure(nb::module_& m) {
  StructureBinder<Space> b(m);
  using E = const End&;
  using M = const Member&;
  b.on_pairs("ball", 0, [](Rods& s, E first, E second, Row) { s.ball(first, second); });
  b.on_pairs("hinge", 3,
             [](Rods& s, E first, E second, Row r) { s.hinge(first, second, vector_at(r)); });
  b.on_pairs("sprung_hinge", 4,
             [](Rods& s, E first, E second, Row r) { s.hinge(first, second, vector_at(r), r[3]); });
  b.on_each<End>("turn", 4, [](Rods& s, E e, Row r, Loading loading) {
    s.turn(e, vector_at(r), r[3], loading);
  });
  b.on_each<End>("axle", 3, [](Rods& s, E e, Row r, Loading) { s.axle(e, vector_at(r)); });
  b.on_each<End>("sleeve", 3, [](Rods& s, E e, Row r, Loading) { s.sleeve(e, vector_at(r)); });
  b.on_each<End>("roller", 3, [](Rods& s, E e, Row r, Loading) { s.roller(e, vector_at(r)); });
  b.on_each<End>("fork", 0, [](Rods& s, E e, Row, Loading) { s.fork(e); });
  b.on_each<End>("inclined_spring", 4,
                 [](Rods& s, E e, Row r, Loading) { s.inclined_spring(e, vector_at(r), r[3]); });
  b.on_each<End>("end_mass", 4,
                 [](Rods& s, E e, Row r, Loading) { s.mass(e, r[0], vector_at(r, 1)); });
  b.on_each<Member>("mass", 4,
                    [](Rods& s, M own, Row r, Loading) { s.mass(own, r[0], vector_at(r, 1)); });
  b.on_each<End>("even_end_mass", 2, [](Rods& s, E e, Row r, Loading) { s.mass(e, r[0], r[1]); });
  b.on_each<Member>("even_mass", 2,
                    [](Rods& s, M own, Row r, Loading) { s.mass(own, r[0], r[1]); });
  b.on_each<Member>("self_weight", 4, [](Rods& s, M own, Row r, Loading loading) {
    s.self_weight(own, r[0], vector_at(r, 1), loading);
  });
  b.along_each<Formula>("potential", [](Rods& s, M own, const Formula& energy, Loading loading) {
    const auto of_here = [energy](const space::Here<Formula::Number>& here) {
      const auto& [p, d, axes, fraction] = here;
      const auto& [x, y, z] = axes;
      return energy(std::array{p.x, p.y, p.z, d.x, d.y, d.z, x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y,
                               z.z, Formula::Number(fraction)});
    };
    s.potential(own, of_here, loading);
  });
  bind_rod_obstacles(b);
}

void bind_rod_results(nb::module_& m) {
  using R = const space::State<>&;
  const auto numbers = [](const space::PeakStress<>& peak) {
    return std::array{peak.stress, peak.fraction, peak.y, peak.z};
  };
  nb::class_<space::State<>> state = bind_state<Space>(m);
  bind_contact_results(state);
  def_reading<Member>(state, "peak_stress", 4,
                      [=](R s, const Member& own) { return numbers(s.peak_stress(own)); });
  def_reading<Member>(state, "peak_torsional_stress", 4, [=](R s, const Member& own) {
    return numbers(s.peak_torsional_stress(own));
  });
  state.def("torsional_stress", [](R s, const Identity& member, const std::vector<double>& at) {
    Output stresses;
    for (const double own : at) stresses.add(s.torsional_stress(handle_of<Member>(member), own));
    return stresses.array(1);
  });
  bind_analyses<Space>(m);
}

/// The wires of obstacles, each with whether it has moved on, and the lines of contacts.
nb::tuple wires_of(const Rods& structure, const std::vector<space::State<>>& states,
                   const DrawOptions& options) {
  const auto& description = detail::Access::inside(structure);
  detail::check_drawing(description, states, options);
  const detail::ContactSketch<double> sketch(description, states, options.magnification);
  const auto placed = [&](const std::vector<space::Point<>>& points) {
    Output all;
    for (const space::Point<>& point : points) all.add(description.position(0) + point);
    return all.array(3);
  };
  nb::list wires;
  for (const auto& wire : sketch.wires)
    wires.append(nb::make_tuple(placed(wire.points), sketch.has_moved_on(wire)));
  nb::list contacts;
  for (const auto& line : sketch.contacts) contacts.append(placed(line));
  return nb::make_tuple(wires, contacts);
}

void bind_rod_output(nb::module_& m) {
  using Options = const DrawOptions&;
  bind_files<Space>(m);
  bind_series<Space>(m);
  bind_obstacle_series<Space>(m);
  m.def("draw", [](File file, const Rods& s, const std::vector<space::State<>>& states,
                   Options options, double azimuth, double elevation) {
    draw(file, s, states, options, {azimuth, elevation});
  });
  m.def("draw_modes", [](File file, const Rods& s, const std::vector<space::Vibration<>>& modes,
                         Options options, double azimuth, double elevation) {
    draw(file, s, modes, options, {azimuth, elevation});
  });
  m.def("sketch", &wires_of);
  // Seen along the x axis, the depth is x and the page has y and z.
  m.def("strands", [](const Rods& s, const space::State<>& state, Options options) {
    const auto& solution = *detail::Access::inside(state);
    const detail::Camera camera({.azimuth = 0, .elevation = 0});
    nb::list strands;
    for (const detail::Strand& own :
         detail::strands_of(detail::Access::inside(s), solution, {}, camera, options)) {
      Output points;
      for (std::size_t i = 0; i < own.points.size(); ++i) points.add(own.depths[i], own.points[i]);
      strands.append(nb::make_tuple(points.array(3), own.values));
    }
    return strands;
  });
}

}  // namespace

void bind_space(nb::module_& space) {
  bind_rod_structure(space);
  bind_rod_results(space);
  bind_rod_output(space);
}

}  // namespace curvebeam::python
