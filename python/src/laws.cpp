#include "laws.hpp"

#include <nanobind/stl/variant.h>

#include <curvebeam/space.hpp>

#include "materials.hpp"
#include "members.hpp"

namespace curvebeam::python {
namespace {

using Pair = std::array<double, 2>;

/// Binds a question to a law that has neither shear nor a taper.
template <class Ask>
void def_question(nb::module_& m, const char* name, std::size_t width, Ask ask) {
  m.def(name, [=](const LawForm& form, const std::vector<double>& numbers, const Numbers& rows) {
    return with_maker(Plane{}, form, [&](const auto& make) {
      const auto law = make(numbers);
      Output answers;
      for (std::size_t i = 0; i < rows.shape(0); ++i) ask(law, row_of(rows, i, 3), answers);
      return answers.array(width);
    });
  });
}

template <class Make>
void def_polygon(nb::module_& m, const char* name, Make make) {
  m.def(name, [=](const std::array<double, 4>& sizes) {
    const Polygon<> polygon = make(sizes);
    Output corners;
    for (const Point<>& corner : *detail::Access::inside(polygon)) corners.add(corner.x, -corner.y);
    return corners.array(2);
  });
}

void bind_choices(nb::module_& m) {
  nb::class_<LawForm>(m, "LawForm")
      .def(
          "__init__",
          [](LawForm* self, int kind, int section, std::size_t size, bool has_torsion, bool shears,
             const std::optional<Table>& stress) {
            new (self) LawForm{choice(kind, LawKind::kinematic),
                               choice(section, SectionKind::polygon),
                               size,
                               has_torsion,
                               shears,
                               stress};
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  nb::class_<Taper>(m, "Taper").def(nb::init<Table, std::vector<double>>());
  nb::class_<SchemeChoice>(m, "Scheme")
      .def(
          "__init__",
          [](SchemeChoice* self, std::optional<double> tolerance,
             std::optional<std::int64_t> segments, int spacing) {
            new (self) SchemeChoice{tolerance, segments, choice(spacing, Spacing::parameter)};
          },
          nb::arg().none(), nb::arg().none(), nb::arg());
}

}  // namespace

template <Geometry G>
Member add_beam(StructureIn<G>& structure, const SharedShape<G>& shape, const LawForm& form,
                const LawNumbers& numbers, std::size_t index, const SchemeChoice& scheme) {
  if (form.is_inelastic()) {
    if (scheme.segments) detail::refuse_inelastic_differences();
    return with_whole_law<G>(form, numbers, index, inelastic_maker<G>(form), [&](const auto& law) {
      return structure.add(shape, law, scheme.adaptive());
    });
  }
  return with_law<G>(form, numbers, index, [&](const auto& law) {
    return with_scheme<G>(scheme, [&](const auto& own) { return structure.add(shape, law, own); });
  });
}

template Member add_beam<Plane>(StructureIn<Plane>&, const SharedShape<Plane>&, const LawForm&,
                                const LawNumbers&, std::size_t, const SchemeChoice&);
template Member add_beam<Space>(StructureIn<Space>&, const SharedShape<Space>&, const LawForm&,
                                const LawNumbers&, std::size_t, const SchemeChoice&);

void bind_laws(nb::module_& plane, nb::module_& space) {
  using Sizes = const std::array<double, 4>&;
  bind_choices(plane);
  def_question(plane, "strains", 2, [](const auto& law, Row r, Output& out) {
    const Strains<> found = law.strains({r[0], r[1]}, r[2]);
    out.add(found.strain, found.curvature_change);
  });
  def_question(plane, "forces", 2, [](const auto& law, Row r, Output& out) {
    const SectionForces<> found = law.forces({r[0], r[1]}, r[2]);
    out.add(found.normal, found.moment);
  });
  def_question(plane, "tangent", 4, [](const auto& law, Row r, Output& out) {
    out.add(law.tangent({r[0], r[1]}, r[2]));
  });
  plane.def("convert", [](const Pair& strains, const Pair& forces, int from, int to, double bend) {
    const SectionState<> state =
        convert<double>({strains, forces}, choice(from, Formulation::decoupled),
                        choice(to, Formulation::decoupled), bend);
    return std::array{state.strains, state.forces};
  });
  plane.def("measure_section", [](const LawForm& form, const Numbers& rows, double curvature) {
    Output measures;
    for (std::size_t i = 0; i < rows.shape(0); ++i) {
      const AnyCrossSection section(form, row_of(rows, i, form.section_size));
      section.validate();
      measures.add(area(section), second_moment(section, curvature), section.extent().low,
                   section.extent().high);
    }
    return measures.array(4);
  });
  space.def("torsion_constant", [](const LawForm& form, const Numbers& rows) {
    Output constants;
    for (std::size_t i = 0; i < rows.shape(0); ++i)
      constants.add(
          AnyCrossSection(form, row_of(rows, i, form.section_size)).profile().torsion_constant);
    return constants.array(1);
  });
  def_polygon(plane, "trapezoid", [](Sizes s) { return trapezoid(s[0], s[1], s[2]); });
  def_polygon(plane, "t_section", [](Sizes s) { return t_section(s[0], s[1], s[2], s[3]); });
  def_polygon(plane, "i_section", [](Sizes s) { return i_section(s[0], s[1], s[2], s[3]); });
}

}  // namespace curvebeam::python
