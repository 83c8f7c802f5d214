#pragma once

#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/section/law.hpp>

// What a section tells, whatever its law.

namespace curvebeam::detail {

template <Scalar T>
struct SectionResult {
  Strains<T> strains;
  T shear_strain;
};

/// The compliances of a section at rest.
struct Softness {
  double to_force;   ///< 1/EA + 1/GA
  double to_moment;  ///< 1/EI
};

/// A prepared section whose type is forgotten.
template <Scalar T>
class AnySection {
 public:
  virtual ~AnySection() = default;
  [[nodiscard]] virtual Response<T> respond(const SectionForces<T>& forces) const = 0;

  T shear_compliance = T(0);
};

template <Scalar T, class Prepared>
class HeldSection final : public AnySection<T> {
 public:
  explicit HeldSection(const Prepared& section) : section_(section) {
    if constexpr (Shears<Prepared>) this->shear_compliance = section.shear_compliance;
  }
  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const override {
    return section_.respond(forces);
  }

 private:
  Prepared section_;
};

}  // namespace curvebeam::detail
