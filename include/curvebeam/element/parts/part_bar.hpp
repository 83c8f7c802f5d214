#pragma once

#include <cmath>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
void require_straight(const Bar<T, G>& bar) {
  const Centreline<T, G> line(bar, bar.stretches);
  const PointIn<T, G> axis = line.at({0, T(0)}).tangent;
  const double noise =
      meeting_tolerance(line.origin(), to_double(line.length())) / to_double(line.length());
  for (std::uint32_t s = 0; s < bar.stretches.size(); ++s) {
    for (const double tau : {0.0, 0.382, 1.0}) {  // Uneven, so that no whole turn hides between.
      if (size_of(line.at({s, static_cast<T>(tau)}).tangent - axis) > noise)
        refuse(
            {"a Truss must be straight, and its shape is curved; give it a Line, or make it a "
             "beam"});
    }
  }
}

/// Surveys the shape of a member that has no section law, and checks its numbers. A rigid one has
/// neither of those.
template <Scalar T, Geometry G>
void make_part(Bar<T, G>& bar, MemberKind kind, const std::optional<T>& stiffness,
               const std::optional<T>& length) {
  bar.kind = kind;
  bar.resolution = resolution_of<T>(Adaptive{});
  bar.stages = stages_for<T>(bar.resolution.tolerance);
  bar.stretches = survey<T, G>(bar);
  if (stiffness) {
    require_positive(*stiffness, "EA");
    bar.axial_compliance = 1 / *stiffness;
  }
  if (length) {
    require_positive(*length, "the cable's length");
    bar.length_ratio = *length / Centreline<T, G>(bar, bar.stretches).length();
  }
  if (kind == MemberKind::truss) require_straight(bar);
}

/// A member that has no section law: a rigid one, a truss bar or a cable.
template <Scalar T, Geometry G = Plane>
class PartBar;

template <Scalar T>
class PartBar<T, Plane> : public Bar<T> {
 public:
  [[nodiscard]] std::unique_ptr<AnySection<T>> any_section(const Site<T>& /*site*/) const override {
    return make_as<AnySection<T>, HeldSection<T, Axial>>(section());
  }
  [[nodiscard]] SectionResult<T> section_result(const Site<T>& /*site*/,
                                                const SectionForces<T>& forces,
                                                const T& /*shear*/) const override {
    return {section().respond(forces).strains, T(0)};
  }
  [[nodiscard]] Softness softness(const T& /*fraction*/) const override {
    return {to_double(this->axial_compliance), 0};
  }
  [[nodiscard]] T energy_density(const Site<T>& /*site*/, const SectionForces<T>& forces,
                                 const T& /*shear*/) const override {
    return this->axial_compliance * forces.normal * forces.normal / 2;
  }
  [[nodiscard]] std::optional<Fibres<T>> fibres(const Site<T>& /*site*/,
                                                const Strains<T>& /*strains*/,
                                                const T& /*z*/) const override {
    return std::nullopt;
  }

 private:
  struct Axial {
    T compliance = T(0);

    [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
      return {{T(compliance * forces.normal), T(0)}, {compliance, T(0), T(0)}};
    }
  };

  [[nodiscard]] Axial section() const { return {this->axial_compliance}; }
};

template <Shape S>
std::shared_ptr<Bar<ScalarOf<S>>> part_bar(Plane /*geometry*/, const S& shape, MemberKind kind,
                                           const std::optional<ScalarOf<S>>& stiffness,
                                           const std::optional<ScalarOf<S>>& length) {
  auto bar = std::make_shared<HeldShape<S, PartBar<ScalarOf<S>>>>(shape);
  validate(bar->shape());
  make_part<ScalarOf<S>, Plane>(*bar, kind, stiffness, length);
  return bar;
}

}  // namespace curvebeam::detail
