#include "contact.hpp"
#include "output.hpp"

// For Matplotlib, which paints what the SVG would show.
#include <curvebeam/io/drawing/state_picture.hpp>

namespace curvebeam::python {
namespace {

using Beams = Structure<>;

Side side_of(double index) { return choice(static_cast<int>(index), Side::right); }

void bind_obstacles(StructureBinder<Plane>& binder) {
  using Four = const std::array<double, 4>&;
  binder.type
      .def("add_wall",
           [](Beams& s, Four r) {
             return identity_of(s.obstacle(Wall<>{{r[0], r[1]}, {r[2], r[3]}}));
           })
      .def("add_disc",
           [](Beams& s, const std::array<double, 3>& r) {
             return identity_of(s.obstacle(Disc<>{{r[0], r[1]}, r[2]}));
           })
      .def("add_outline",
           [](Beams& s, const Shapes<Plane>& shape) {
             return identity_of(s.obstacle(Outline{shape.only()}));
           })
      .def(
          "contact",
          [](Beams& structure, const Handles& members, const Identity& obstacle,
             const Numbers& offsets, std::optional<double> stiffness, int side, double friction) {
            all_or_none(structure, members.shape(0), [&](Beams& s, std::size_t i) {
              s.contact(handle_at<Member>(members, i), handle_of<Obstacle>(obstacle),
                        {row_of(offsets, i, 1)[0], stiffness, side_of(side), friction});
            });
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  bind_contact_between(binder);
  binder.on_each<Obstacle>("move_obstacle", 3,
                           [](Beams& s, const Obstacle& o, Row r, Loading loading) {
                             s.move(o, {r[0], r[1], r[2]}, loading);
                           });
  binder.on_each<Obstacle>("turn", 3, [](Beams& s, const Obstacle& o, Row r, Loading loading) {
    s.turn(o, {r[0], r[1]}, r[2], loading);
  });
}

void bind_frame_structure(nb::module_& m) {
  StructureBinder<Plane> b(m);
  using E = const End&;
  using M = const Member&;
  b.on_pairs("hinge", 0, [](Beams& s, E first, E second, Row) { s.hinge(first, second); });
  b.on_pairs("sprung_hinge", 1,
             [](Beams& s, E first, E second, Row r) { s.hinge(first, second, r[0]); });
  b.on_each<End>("roller", 1, [](Beams& s, E e, Row r, Loading) { s.roller(e, r[0]); });
  b.on_each<End>("inclined_spring", 2,
                 [](Beams& s, E e, Row r, Loading) { s.inclined_spring(e, r[0], r[1]); });
  b.on_each<End>("end_mass", 2, [](Beams& s, E e, Row r, Loading) { s.mass(e, r[0], r[1]); });
  b.on_each<Member>("mass", 2, [](Beams& s, M own, Row r, Loading) { s.mass(own, r[0], r[1]); });
  b.on_each<Member>("self_weight", 1, [](Beams& s, M own, Row r, Loading loading) {
    s.self_weight(own, r[0], loading);
  });
  b.on_each<Member>("pressure", 1, [](Beams& s, M own, Row r, Loading loading) {
    s.pressure(own, r[0], loading);
  });
  b.on_each<Member>("foundation", 3, [](Beams& s, M own, Row r, Loading) {
    s.foundation(own, {r[0], r[1], side_of(r[2])});
  });
  b.along_each<Formula>("potential", [](Beams& s, M own, const Formula& energy, Loading loading) {
    const auto of_here = [energy](const Here<Formula::Number>& here) {
      const auto& [at, move, fraction] = here;
      return energy(
          std::array{at.x, at.y, move.x, move.y, move.rotation, Formula::Number(fraction)});
    };
    s.potential(own, of_here, loading);
  });
  bind_obstacles(b);
}

void bind_frame_results(nb::module_& m) {
  using R = const State<>&;
  nb::class_<State<>> state = bind_state<Plane>(m);
  bind_contact_results(state);
  def_reading<Member>(state, "peak_stress", 3, [](R s, const Member& member) {
    const PeakStress<> peak = s.peak_stress(member);
    return std::array{peak.stress, peak.fraction, peak.z};
  });
  state.def("overlaps", [](R s) {
    nb::list found;
    for (const Overlap<>& own : overlaps(s)) {
      found.append(nb::make_tuple(identity_of(own.member.start), own.fraction,
                                  identity_of(own.other.start), own.other_fraction, own.position.x,
                                  own.position.y));
    }
    return found;
  });
  bind_analyses<Plane>(m);
}

/// What `draw` would show of supports, loads, obstacles and contacts, in the model's coordinates.
nb::tuple sketch_of(const Beams& structure, const std::vector<State<>>& states,
                    const DrawOptions& options) {
  const detail::Description<double>& description = detail::Access::inside(structure);
  detail::check_drawing(description, states, options);
  detail::Scene scene = detail::Sketcher<double>(description).scene();
  for (const State<>& state : states) {
    scene.states.emplace_back();
    detail::add_contacts_of(state, description, options, scene);
  }
  const Point<> origin = description.position(0);
  const auto placed = [&](const std::vector<Point<>>& points) {
    Output all;
    for (const Point<>& point : points) all.add(origin + point);
    return all.array(2);
  };
  Output symbols;
  for (const detail::Symbol& own : scene.symbols) {
    symbols.add(static_cast<double>(own.sign), origin + own.at, own.direction,
                static_cast<double>(own.cause), own.share);
  }
  nb::list solids;
  for (const detail::Solid& own : scene.solids)
    solids.append(nb::make_tuple(placed(own.points), own.is_wall, own.has_moved_on));
  nb::list contacts;
  for (const detail::Strand& own : scene.contacts) contacts.append(placed(own.points));
  return nb::make_tuple(symbols.array(7), solids, contacts);
}

void bind_frame_output(nb::module_& m) {
  using Options = const DrawOptions&;
  bind_files<Plane>(m);
  bind_series<Plane>(m);
  bind_obstacle_series<Plane>(m);
  m.def("draw", [](File file, const Beams& s, const std::vector<State<>>& states, Options options) {
    draw(file, s, states, options);
  });
  m.def("draw_modes", [](File file, const Beams& s, const std::vector<Vibration<>>& modes,
                         Options options) { draw(file, s, modes, options); });
  m.def("sketch", &sketch_of);
  m.def("strands", [](const Beams& s, const State<>& state, Options options) {
    nb::list strands;
    for (const detail::Strand& own :
         detail::strands_of(detail::Access::inside(s), state, Point<>{}, options))
      strands.append(nb::make_tuple(Output().add(own.points).array(2), own.values));
    return strands;
  });
}

}  // namespace

void bind_plane(nb::module_& plane) {
  bind_frame_structure(plane);
  bind_frame_results(plane);
  bind_frame_output(plane);
}

}  // namespace curvebeam::python
