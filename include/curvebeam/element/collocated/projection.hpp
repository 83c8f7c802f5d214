#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/element/collocated/cell.hpp>
#include <curvebeam/element/collocated/tuning.hpp>
#include <memory>

// Strains alone cannot drive a section in Newton's method, since a tangent near zero throws them
// far off; nor can forces, which a plateau leaves without an answer. So a guess (e₀, S₀) is
// projected onto the law along a spring c:
//
//   S(e) + c K₀ (e − e₀) = S₀
//
// A stiff section then follows its forces, and a soft one its strains.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
struct Projected {
  SectionVector<T, G> strains;
  SectionAnswer<T, G> answer;        ///< there
  SectionVector<T, G> correction{};  ///< that is still to be made
};

template <Scalar T, Geometry G>
class Projection {
  using Vector = SectionVector<T, G>;

 public:
  /// For a section whose last accepted strains are `from`.
  Projection(const RestingSection<T, G>& rest, const SectionHistory<T, G>& section,
             const Vector& from, double spring, double accuracy)
      : rest_(&rest),
        section_(&section),
        from_(from),
        spring_(static_cast<T>(spring)),
        accuracy_(accuracy) {}

  /// By Newton's method with a line search, as it is the minimum of a convex energy. It ends with a
  /// correction of no more than `looseness` times the step.
  [[nodiscard]] Projected<T, G> run(const Vector& guess, const Vector& forces,
                                    double looseness) const {
    const auto lacking = [&](const Projected<T, G>& at) {
      return moved_by(difference(forces, at.answer.forces), spring_,
                      product(rest_->stiffness, difference(guess, at.strains)));
    };
    Projected<T, G> here = at(guess);
    Vector residual = lacking(here);
    for (int trials = 0;;) {
      const Vector way =
          product(inverse_of_sum(here.answer.stiffness, spring_, rest_->stiffness), residual);
      here.correction = way;
      if (!(rest_->size_of(way) > looseness * rest_->size_of(difference(here.strains, from_))) ||
          rest_->size_of_forces(residual) <=
              tuning::residual_roundings * epsilon<T>() * rest_->size_of_forces(forces) ||
          trials >= cell_tuning::most_section_trials)
        return here;

      const Vector origin = here.strains;
      const double first = to_double(inner(residual, way));
      std::array<double, 2> shares{0, 1};
      std::array<double, 2> slopes{first, 0};
      for (double share = 1; trials++ < cell_tuning::most_section_trials;) {
        here = at(moved_by(origin, static_cast<T>(share), way));
        residual = lacking(here);
        const double slope = to_double(inner(residual, way));
        if (!((share == 1 ? -slope : std::abs(slope)) > cell_tuning::line_slope * first)) break;
        shares[slope > 0 ? 0 : 1] = share;
        slopes[slope > 0 ? 0 : 1] = slope;
        // The secant, kept off the ends, where plateaus would hold it.
        share = shares[0] +
                (shares[1] - shares[0]) * std::clamp(slopes[0] / (slopes[0] - slopes[1]), 0.2, 0.8);
      }
    }
  }

 private:
  [[nodiscard]] Projected<T, G> at(const Vector& strains) const {
    return {strains, section_->resist({from_, strains}, accuracy_)};
  }

  const RestingSection<T, G>* rest_;
  const SectionHistory<T, G>* section_;
  Vector from_;
  T spring_;
  double accuracy_;
};

/// Takes a section and its strains on to a new state, of which a guess is known.
template <Scalar T, Geometry G>
SectionAnswer<T, G> advance_section(const RestingSection<T, G>& rest,
                                    std::shared_ptr<const SectionHistory<T, G>>& section,
                                    SectionVector<T, G>& strains, const SectionVector<T, G>& guess,
                                    const SectionVector<T, G>& forces, double spring,
                                    double accuracy) {
  const Projected<T, G> found = Projection<T, G>(rest, *section, strains, spring, accuracy)
                                    .run(guess, forces, cell_tuning::tight_projection(accuracy));
  const SectionStep<T, G> step{strains, moved_by(found.strains, T(1), found.correction)};
  if (found.answer.flows) section = section->after(step, accuracy);
  strains = step.to;
  return found.answer;
}

}  // namespace curvebeam::detail
