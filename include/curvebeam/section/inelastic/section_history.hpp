#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/square.hpp>
#include <curvebeam/material/fibre.hpp>
#include <memory>
#include <span>

namespace curvebeam::detail {

/// The ways of straining that fibres resist: stretching, then each way of turning. Shear is apart.
template <Geometry G>
inline constexpr std::size_t fibre_ways = 1 + G::dofs - G::axes;

/// A section's strains in those ways, or its forces.
template <Scalar T, Geometry G>
using SectionVector = std::array<T, fibre_ways<G>>;

template <Scalar T, Geometry G>
using SectionStep = StrainStep<T, fibre_ways<G>>;

/// A section at the end of a step.
template <Scalar T, Geometry G>
struct SectionAnswer {
  SectionVector<T, G> forces{};
  Square<T, fibre_ways<G>> stiffness{};
  SectionVector<T, G> doubt{};  ///< how far the forces are from those of half as many lines
  bool flows = false;           ///< the step changes its history
};

/// One fibre. In the plane, its place is (0, z).
template <Scalar T>
struct FibreState {
  Point<T> place{};
  T stress = T(0);
  T plastic_strain = T(0);
  T shear_stress = T(0);
  T plastic_size = T(0);  ///< von Mises's equivalent, with any shear
};

/// A section of an inelastic material, with all that its fibres remember. It never changes.
template <Scalar T, Geometry G>
class SectionHistory {
 public:
  using Vector = SectionVector<T, G>;

  virtual ~SectionHistory() = default;

  /// The step is straight, and starts within the section's elastic range.
  [[nodiscard]] virtual SectionAnswer<T, G> resist(const SectionStep<T, G>& step,
                                                   double accuracy) const = 0;

  /// The section after that step.
  [[nodiscard]] virtual std::shared_ptr<const SectionHistory> after(const SectionStep<T, G>& step,
                                                                    double accuracy) const = 0;

  /// Per length.
  [[nodiscard]] virtual T stored_energy(const Vector& strains) const = 0;

  /// The fibre at a place, once the section has been led from rest through these strains.
  [[nodiscard]] virtual FibreState<T> fibre(std::span<const Vector> path,
                                            const Point<T>& place) const = 0;

  /// Where the stress is least, and where it is greatest.
  [[nodiscard]] virtual std::array<Point<T>, 2> extremes(const Vector& strains) const = 0;

  T dissipated_energy = T(0);  ///< per length
};

/// What a section of a state has been through.
template <Scalar T, Geometry G>
struct SectionPast {
  List<SectionVector<T, G>> path;  ///< its strains, less any eigenstrain, up to the present ones
  std::shared_ptr<const SectionHistory<T, G>> section;

  [[nodiscard]] FibreState<T> fibre(const Point<T>& place) const {
    return section->fibre(path, place);
  }

  /// That of the least stress, or else of the greatest.
  [[nodiscard]] FibreState<T> extreme(bool greatest) const {
    return fibre(section->extremes(path.back())[greatest ? 1 : 0]);
  }
};

}  // namespace curvebeam::detail
