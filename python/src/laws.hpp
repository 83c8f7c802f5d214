// Laws that are chosen while the program runs. Each is a form and a row of numbers: those of the
// section, then the moduli, and last any shear stiffness. A taper has a table in place of the row.
#pragma once

#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/section.hpp>
#include <curvebeam/space/section/laws.hpp>
#include <optional>
#include <variant>
#include <vector>

#include "common.hpp"
#include "table.hpp"

namespace curvebeam::python {

enum class SectionKind { none, rectangle, truncated_rectangle, circle, tube, polygon };
enum class LawKind {
  simplified,
  consistent,
  st_venant_kirchhoff,
  fibres,
  anisotropic,
  // Inelastic, by its material:
  bilinear,
  superelastic,
  isotropic,
  kinematic
};

struct LawForm {
  LawKind kind;
  SectionKind section;
  std::size_t section_size;  ///< of its numbers
  bool has_torsion;          ///< a constant of the user's, which comes last among those
  bool shears;
  std::optional<Table> stress;  ///< and its slope. Without it, fibres follow Hencky's law

  [[nodiscard]] bool is_inelastic() const { return kind >= LawKind::bilinear; }
};

struct Taper {
  Table numbers;
  std::vector<double> breaks;
};

/// The numbers of a law: for each member, or along all of them.
using LawNumbers = std::variant<Numbers, Taper>;

/// The numbers that follow those of a law's section.
inline Row moduli_of(const LawForm& form, Row numbers, std::size_t count, std::size_t shears) {
  if (numbers.size() != form.section_size + count + (form.shears ? shears : 0))
    detail::refuse({"a law has the wrong count of numbers"});
  return numbers.subspan(form.section_size);
}

class AnyCrossSection {
  using Held = std::variant<Rectangle<>, Circle<>, Tube<>, Polygon<>>;

 public:
  using scalar_type = double;

  AnyCrossSection(const LawForm& form, Row numbers)
      : held_(make(form, numbers)),
        is_truncated_(form.section == SectionKind::truncated_rectangle) {
    if (form.has_torsion) torsion_ = numbers[form.section_size - 1];
  }

  [[nodiscard]] Extent<> extent() const {
    return std::visit([](const auto& own) { return own.extent(); }, held_);
  }
  [[nodiscard]] double area() const {
    return std::visit([](const auto& own) { return curvebeam::area(own); }, held_);
  }
  [[nodiscard]] double second_moment(double curvature) const {
    return std::visit([&](const auto& own) { return curvebeam::second_moment(own, curvature); },
                      held_);
  }
  [[nodiscard]] std::optional<std::array<double, 2>> linear_width(const Extent<>& layer) const {
    return std::visit([&](const auto& own) { return detail::linear_width(own, layer); }, held_);
  }
  [[nodiscard]] Inertia inertia() const {
    return is_truncated_ ? Inertia::truncated : Inertia::exact;
  }
  template <std::invocable<double, double> Visit>
  void for_each_fibre(double curvature, Visit&& visit) const {
    std::visit([&](const auto& own) { own.for_each_fibre(curvature, visit); }, held_);
  }
  template <std::invocable<double, double> Visit>
  void for_each_fibre(double curvature, const Extent<>& layer, Visit&& visit) const {
    std::visit([&](const auto& own) { own.for_each_fibre(curvature, layer, visit); }, held_);
  }
  void validate() const {
    std::visit([](const auto& own) { own.validate(); }, held_);
  }

  [[nodiscard]] detail::Profile<double> profile() const {
    return std::visit(
        [&]<class S>(const S& own) -> detail::Profile<double> {
          if (torsion_) return space::WithTorsion(own, *torsion_).profile();
          if constexpr (space::TwistingSection<S>) return detail::checked_profile(own);
          detail::refuse({"a polygon has no torsion constant of its own; give it WithTorsion"});
        },
        held_);
  }

 private:
  static Held make(const LawForm& form, Row numbers) {
    const std::size_t count = form.section_size - (form.has_torsion ? 1 : 0);
    const std::size_t fewest = form.section == SectionKind::circle ? 1 : 2;
    if (form.section_size == 0 || numbers.size() < form.section_size || count < fewest)
      detail::refuse({"a section has too few numbers"});
    switch (form.section) {
      case SectionKind::rectangle:
        return Rectangle{numbers[0], numbers[1]};
      case SectionKind::truncated_rectangle:
        return Rectangle{numbers[0], numbers[1], Inertia::truncated};
      case SectionKind::circle:
        return Circle{numbers[0]};
      case SectionKind::tube:
        return Tube{numbers[0], numbers[1]};
      default:
        std::vector<Point<>> corners;
        for (std::size_t i = 0; i + 1 < count; i += 2)
          corners.push_back(point_at<Plane>(numbers, i));
        return Polygon<>(std::move(corners));
    }
  }

  Held held_;
  bool is_truncated_;
  std::optional<double> torsion_;
};

/// Hencky's material or a sampled one, so that both share one march.
class AnyMaterial {
 public:
  using Number = double;
  static constexpr bool takes_stretch = true;
  static constexpr bool may_kink = true;
  static constexpr bool may_be_rough = false;  ///< sampling has refused such a function

  AnyMaterial(const std::optional<Table>& stress, double modulus) : hencky_{modulus} {
    if (!stress) return;
    stress->require_width(2);
    sampled_ = {{*stress}};
  }

  [[nodiscard]] detail::FibreStress<double> at(double strain) const {
    return sampled_ ? sampled_->at(strain) : hencky_.at(strain);
  }
  void validate() const { sampled_ ? sampled_->validate() : hencky_.validate(); }

 private:
  struct SampledStress {
    Table table;

    detail::Dual<double> operator()(const detail::Dual<double>& stretch) const {
      return detail::make_dual(table.at(stretch[0], 0), table.at(stretch[0], 1) * stretch[1]);
    }
  };

  detail::HenckyMaterial<double> hencky_;
  std::optional<detail::FunctionMaterial<double, SampledStress>> sampled_;
};

/// Calls `visit` with a function from a row of numbers to a law, before any shear.
template <class Visit>
auto with_maker(Plane /*geometry*/, const LawForm& form, const Visit& visit) {
  const auto modulus = [form](Row numbers) { return moduli_of(form, numbers, 1, 1)[0]; };
  switch (form.kind) {
    case LawKind::simplified:
      return visit([=](Row numbers) {
        if (form.section != SectionKind::none)
          return Simplified<>{AnyCrossSection(form, numbers), modulus(numbers)};
        const Row stiffnesses = moduli_of(form, numbers, 2, 1);
        return Simplified<>{stiffnesses[0], stiffnesses[1]};
      });
    case LawKind::consistent:
      return visit([=](Row r) { return Consistent{AnyCrossSection(form, r), modulus(r)}; });
    case LawKind::st_venant_kirchhoff:
      return visit([=](Row r) { return StVenantKirchhoff{AnyCrossSection(form, r), modulus(r)}; });
    case LawKind::fibres:
      return visit([=](Row r) {
        return detail::FibreLaw<AnyCrossSection, AnyMaterial>(AnyCrossSection(form, r),
                                                              {form.stress, modulus(r)});
      });
    default:
      detail::refuse({"that law is for rods in space"});
  }
}

template <class Visit>
auto with_maker(Space /*geometry*/, const LawForm& form, const Visit& visit) {
  constexpr std::size_t size = Space::dofs;
  switch (form.kind) {
    case LawKind::simplified:
      return visit([=](Row numbers) {
        const bool has_section = form.section != SectionKind::none;
        const Row k = moduli_of(form, numbers, has_section ? 2 : 4, 2);
        if (has_section) return space::Simplified<>{AnyCrossSection(form, numbers), k[0], k[1]};
        return space::Simplified<>{k[0], k[1], k[2], k[3]};
      });
    case LawKind::anisotropic:
      return visit([=](Row numbers) {
        const Row entries = moduli_of(form, numbers, size * size, 0);
        detail::Matrix6<double> stiffness{};
        for (std::size_t i = 0; i < entries.size(); ++i) stiffness[i / size][i % size] = entries[i];
        return space::Anisotropic<>{stiffness};
      });
    default:
      detail::refuse({"that law is for the plane"});
  }
}

/// Calls `visit` with the law of member `index`, in its own type: what `plain` makes, with any
/// shear and taper.
template <Geometry G, class Make, class Visit>
auto with_whole_law(const LawForm& form, const LawNumbers& numbers, std::size_t index,
                    const Make& plain, const Visit& visit) {
  const auto with_numbers = [&](const auto& make) {
    if (const auto* rows = std::get_if<Numbers>(&numbers))
      return visit(make(row_of(*rows, rows->shape(0) == 1 ? 0 : index, rows->shape(1))));
    const auto& taper = std::get<Taper>(numbers);
    const auto law_at = [make, table = taper.numbers](double at) { return make(table.along(at)); };
    if constexpr (detail::is_plane<G>) {
      return visit(Varying{law_at, taper.breaks});
    } else {
      return visit(space::Varying{law_at, taper.breaks});
    }
  };
  if constexpr (detail::is_plane<G>) {
    if (form.shears)
      return with_numbers([plain](Row r) {
        const auto law = plain(r);
        return WithShear{law, r.back()};
      });
  } else if constexpr (!decltype(plain(Row{}))::coupled) {
    if (form.shears)
      return with_numbers([plain](Row r) {
        const auto law = plain(r);
        return space::WithShear{law, r[r.size() - 2], r.back()};
      });
  }
  return with_numbers(plain);
}

/// The same for any elastic law.
template <Geometry G, class Visit>
auto with_law(const LawForm& form, const LawNumbers& numbers, std::size_t index,
              const Visit& visit) {
  return with_maker(G{}, form, [&](const auto& make) {
    return with_whole_law<G>(form, numbers, index, make, visit);
  });
}

struct SchemeChoice {
  std::optional<double> tolerance;
  std::optional<std::int64_t> segments;  ///< of `FiniteDifference`
  Spacing spacing;

  [[nodiscard]] Adaptive adaptive() const { return tolerance ? Adaptive(*tolerance) : Adaptive(); }
};

template <Geometry G, class Visit>
auto with_scheme(const SchemeChoice& scheme, const Visit& visit) {
  if (!scheme.segments) return visit(scheme.adaptive());
  if constexpr (detail::is_plane<G>)
    return visit(FiniteDifference(*scheme.segments, scheme.spacing));
  detail::refuse({"FiniteDifference, the paper's march, is for plane members; use Adaptive"});
}

}  // namespace curvebeam::python
