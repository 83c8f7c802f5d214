#pragma once

#include "output.hpp"

// What contact has alike in the plane and in space.

namespace curvebeam::python {

template <Geometry G>
void bind_contact_between(StructureBinder<G>& binder) {
  using Beams = StructureIn<G>;
  binder.type
      .def(
          "contact_pairs",
          [](Beams& structure, const Handles& members, const Handles& others,
             std::optional<double> offset, std::optional<double> other_offset, double friction) {
            const std::size_t count = others.shape(0);
            all_or_none(structure, members.shape(0) * count, [&](Beams& s, std::size_t i) {
              s.contact(handle_at<Member>(members, i / count), handle_at<Member>(others, i % count),
                        {offset, other_offset, friction});
            });
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg())
      .def(
          "contact_among",
          [](Beams& s, const Handles& members, std::optional<double> offset,
             std::optional<double> other_offset, double friction) {
            std::vector<Member> all;
            for (std::size_t i = 0; i < members.shape(0); ++i)
              all.push_back(handle_at<Member>(members, i));
            s.contact(all, {offset, other_offset, friction});
          },
          nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg());
  binder.template on_each<Obstacle>(
      "resize", 1,
      [](Beams& s, const Obstacle& o, Row r, Loading loading) { s.resize(o, r[0], loading); });
}

template <Geometry G>
void bind_contact_results(nb::class_<State<double, G>>& state) {
  using R = const State<double, G>&;
  def_reading<Obstacle>(state, "obstacle_reaction", G::dofs,
                        [](R s, const Obstacle& o) { return s.reaction(o); });
  def_reading<Obstacle>(state, "obstacle_displacement", G::dofs,
                        [](R s, const Obstacle& o) { return s.displacement(o); });
  state.def("contacts", [](R s, const Identity& member) {
    nb::list contacts;
    for (const Contact<double, G>& c : s.contacts(handle_of<Member>(member))) {
      contacts.append(
          nb::make_tuple(Output()
                             .add(c.from, c.to, c.force, c.position, c.normal_force)
                             .array(3 + G::dofs + G::axes),
                         c.other ? identity_of(c.other->start) : identity_of(c.obstacle),
                         c.other.has_value(), c.slips));
    }
    return contacts;
  });
}

template <Geometry G>
void bind_obstacle_series(nb::module_& m) {
  m.def("series_of_obstacle",
        [](const Path<double, G>& path, const Identity& obstacle, const std::string& label) {
          return Series(path, handle_of<Obstacle>(obstacle), label);
        });
}

}  // namespace curvebeam::python
