// Inelastic laws. In their row of numbers the material follows the section, and then G in space.
#pragma once

#include <curvebeam/material.hpp>
#include <curvebeam/space/section/inelastic.hpp>
#include <optional>
#include <variant>
#include <vector>

#include "laws.hpp"

namespace curvebeam::python {

/// Any of the library's materials, so that all share one member.
class AnyInelasticMaterial {
  using Held = std::variant<Bilinear<>, Tabulated<>, Superelastic<>>;
  using Components =
      detail::EitherComponents<detail::Slider<double>, detail::IsotropicCurve<double>,
                               detail::Transformation<double>>;

 public:
  using scalar_type = double;

  AnyInelasticMaterial(LawKind kind, Row numbers) : held_(make(kind, numbers)) {}

  void validate() const {
    std::visit([](const auto& own) { own.validate(); }, held_);
  }

  [[nodiscard]] Components components() const {
    const auto widened = [](const auto& list) { return Components(list); };
    return std::visit([&](const auto& own) { return detail::with_components(own, widened); },
                      held_);
  }

  [[nodiscard]] std::optional<detail::Slider<double>> bilinear() const {
    const auto* own = std::get_if<Bilinear<>>(&held_);
    return own ? std::optional(own->bilinear()) : std::nullopt;
  }

 private:
  static Held make(LawKind kind, Row n) {
    if (kind == LawKind::bilinear && n.size() == 3) return Bilinear{n[0], n[1], n[2]};
    if (kind == LawKind::superelastic && n.size() == 5)
      return Superelastic{n[0], n[1], n[2], n[3], n[4]};
    if ((kind != LawKind::isotropic && kind != LawKind::kinematic) || n.size() % 2 != 0)
      detail::refuse({"a material has the wrong count of numbers"});
    std::vector<Point<>> points;
    for (std::size_t i = 0; i < n.size(); i += 2) points.push_back(point_at<Plane>(n, i));
    return Tabulated<>(std::move(points),
                       kind == LawKind::isotropic ? Hardening::isotropic : Hardening::kinematic);
  }

  Held held_;
};

/// A function from a row of numbers to the law, before any shear.
template <Geometry G>
auto inelastic_maker(const LawForm& form) {
  return [form](Row numbers) {
    const std::size_t others = form.section_size + (form.shears ? G::axes - 1 : 0) + G::axes - 2;
    if (numbers.size() < others) detail::refuse({"a law has the wrong count of numbers"});
    const std::size_t count = numbers.size() - others;
    const AnyCrossSection section(form, numbers);
    const AnyInelasticMaterial material(form.kind, numbers.subspan(form.section_size, count));
    if constexpr (detail::is_plane<G>) {
      return Inelastic{section, material};
    } else {
      return space::Inelastic{section, material, numbers[form.section_size + count]};
    }
  };
}

}  // namespace curvebeam::python
