#pragma once

#include <cstddef>
#include <curvebeam/element/parts/parts.hpp>
#include <curvebeam/section/inelastic/section_history.hpp>
#include <memory>
#include <optional>
#include <string>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
struct Solution;
template <Scalar T>
class Corrector;
template <Scalar T>
class Evolution;

template <Scalar T>
struct Energies {
  T stored;
  T dissipated;
};

/// A section that yields in tension through its whole depth, with no stiffness left.
struct Neck {
  std::size_t member;
  bool is_hinge;  ///< and not one of many that flow alike
};

/// A model's collocated pieces, which are those that may yield or touch. Programs without any do
/// not compile what lies behind this.
template <Scalar T, Geometry G>
class Collocated : public Parts<T, G> {
 public:
  /// What takes steps with a corrector of this model's assembly.
  [[nodiscard]] virtual std::unique_ptr<Evolution<T>> evolution(Corrector<T>& corrector,
                                                                double accuracy) const = 0;

  /// The mesh with which a later stage starts. `nodes` gets the group's part of that state.
  [[nodiscard]] virtual std::shared_ptr<const void> carried(const Solution<T, G>& earlier,
                                                            Field<T, G>& nodes) const = 0;

  // Of a piece:
  [[nodiscard]] virtual Field<T, G> nodes_in(const Solution<T, G>& solution, std::size_t piece,
                                             const List<Place<T>>& places) const = 0;
  virtual void add_cells(const Solution<T, G>& solution, std::size_t piece,
                         List<Step<T>>& cells) const = 0;
  [[nodiscard]] virtual bool shears(const Solution<T, G>& solution, std::size_t piece) const = 0;
  /// As the Gauss points have them, with no regard for the forces there. Without eigenstrains.
  [[nodiscard]] virtual Screw<T, G> strains_at(const Solution<T, G>& solution, std::size_t piece,
                                               const Place<T>& place) const = 0;

  // Of a member:
  [[nodiscard]] virtual List<std::shared_ptr<const SectionPast<T, G>>> pasts(
      const Solution<T, G>& solution, std::size_t member, const List<Place<T>>& places) const = 0;
  [[nodiscard]] virtual Energies<T> energies(const Solution<T, G>& solution,
                                             std::size_t member) const = 0;

  [[nodiscard]] virtual List<std::string> doubts(const Solution<T, G>& solution) const = 0;
  [[nodiscard]] virtual std::optional<Neck> neck(const Solution<T, G>& solution) const = 0;
};

}  // namespace curvebeam::detail
