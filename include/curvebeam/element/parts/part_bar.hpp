#pragma once

#include <cmath>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// A member that has no section law: a rigid one, a truss bar or a cable.
template <Scalar T>
class PartBar : public Bar<T> {
 public:
  [[nodiscard]] std::unique_ptr<AnySection<T>> any_section(const Site<T>& /*site*/) const override {
    return make_as<AnySection<T>, HeldSection<T, Axial>>(section_);
  }
  [[nodiscard]] SectionResult<T> section_result(const Site<T>& /*site*/,
                                                const SectionForces<T>& forces,
                                                const T& /*shear*/) const override {
    return {section_.respond(forces).strains, T(0)};
  }
  [[nodiscard]] Softness softness(const T& /*fraction*/) const override {
    return {to_double(section_.compliance), 0};
  }
  [[nodiscard]] T energy_density(const Site<T>& /*site*/, const SectionForces<T>& forces,
                                 const T& /*shear*/) const override {
    return section_.compliance * forces.normal * forces.normal / 2;
  }
  [[nodiscard]] std::optional<Fibres<T>> fibres(const Site<T>& /*site*/,
                                                const Strains<T>& /*strains*/,
                                                const T& /*z*/) const override {
    return std::nullopt;
  }

  /// Surveys its shape, and checks its numbers. A rigid one has neither of those.
  void make(MemberKind its_kind, const std::optional<T>& stiffness,
            const std::optional<T>& length) {
    this->kind = its_kind;
    this->resolution = resolution_of<T>(Adaptive{});
    this->stages = stages_for<T>(this->resolution.tolerance);
    this->stretches = survey<T>(*this);
    if (stiffness) {
      require_positive(*stiffness, "EA");
      section_.compliance = 1 / *stiffness;
    }
    if (length) {
      require_positive(*length, "the cable's length");
      this->length_ratio = *length / Centreline<T>(*this, this->stretches).length();
    }
    if (its_kind == MemberKind::truss) require_straight();
  }

 private:
  struct Axial {
    T compliance = T(0);

    [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
      return {{T(compliance * forces.normal), T(0)}, {compliance, T(0), T(0)}};
    }
  };

  void require_straight() const {
    const Centreline<T> line(*this, this->stretches);
    const Point<T> axis = line.at({0, T(0)}).tangent;
    const double noise =
        meeting_tolerance(line.origin(), to_double(line.length())) / to_double(line.length());
    for (std::uint32_t s = 0; s < this->stretches.size(); ++s) {
      for (const double tau : {0.0, 0.382, 1.0}) {  // Uneven, so that no whole turn hides between.
        if (size_of(line.at({s, static_cast<T>(tau)}).tangent - axis) > noise)
          refuse(
              {"a Truss must be straight, and its shape is curved; give it a Line, or make it a "
               "beam"});
      }
    }
  }

  Axial section_;
};

}  // namespace curvebeam::detail
