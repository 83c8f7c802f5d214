#include <nanobind/stl/variant.h>

#include <curvebeam/space.hpp>
#include <functional>

#include "laws.hpp"
#include "shapes.hpp"
#include "unlocked.hpp"

namespace curvebeam::python {
namespace {

template <Geometry G>
struct AnyElement {
  using Moves = std::array<double, 2 * G::dofs>;

  double length;
  std::function<ElementResult<double, G>(const Moves&, const ElementState<double, G>&)> evaluate;
  std::function<MarchEnd<>(const Force<>&)> march{};
};

template <Geometry G, class L, Scheme Method>
AnyElement<G> element_of(const SharedShape<G>& shape, const L& law, const Method& scheme) {
  const auto element = [&] {
    if constexpr (detail::is_plane<G>) {
      return Element<SharedShape<G>, L, Method>(shape, law, scheme);
    } else {
      return space::Element<SharedShape<G>, L, Method>(shape, law, scheme);
    }
  }();
  AnyElement<G> any{element.length(), [element](const auto& moves, const auto& state) {
                      return element.evaluate(moves, state);
                    }};
  if constexpr (detail::is_plane<G>)
    any.march = [element](const Force<>& force) { return element.march(force); };
  return any;
}

template <Geometry G>
nb::class_<AnyElement<G>> bind_element(nb::module_& m) {
  using Any = AnyElement<G>;
  using Memory = ElementState<double, G>;
  nb::class_<Memory>(m, "ElementState").def(nb::init<>());
  return nb::class_<Any>(m, "Element")
      .def("__init__",
           [](Any* self, const Shapes<G>& shapes, const LawForm& form, const LawNumbers& numbers,
              const SchemeChoice& scheme) {
             if (form.is_inelastic()) {
               detail::refuse(
                   {"a bare Element keeps no history; add an Inelastic member to a Structure"});
             }
             new (self) Any(with_law<G>(form, numbers, 0, [&](const auto& law) {
               return with_scheme<G>(
                   scheme, [&](const auto& own) { return element_of(shapes.only(), law, own); });
             }));
           })
      .def_ro("length", &Any::length)
      .def("evaluate",
           [](const Any& element, const typename Any::Moves& moves, const Memory& from) {
             const auto result = unlocked([&] { return element.evaluate(moves, from); });
             return nb::make_tuple(Output().add(result.forces, result.stiffness).array(2 * G::dofs),
                                   result.state, static_cast<int>(result.status), result.message,
                                   result.hidden_modes, result.spans, result.iterations);
           });
}

}  // namespace

void bind_elements(nb::module_& plane, nb::module_& space) {
  bind_element<Plane>(plane).def(
      "march", [](const AnyElement<Plane>& element, const std::array<double, 3>& force) {
        const MarchEnd<> end = element.march(force_of<Plane>(force));
        return Output().add(end.displacement, end.jacobian).array(3);
      });
  bind_element<Space>(space);
}

}  // namespace curvebeam::python
