#pragma once

#include <curvebeam/element/parts/parts.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/obstacles.hpp>
#include <span>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// A contact on a beam or a cable, as small motions feel it.
template <Scalar T, Geometry G>
struct Stay {
  Place<T> place;
  std::array<Screw<Wide<T>, G>, G::dofs> stiffness;
  std::optional<AxesIn<T, G>> chord{};  ///< of a cable that lies on something up to the next stay
};

/// A model's obstacles and the pieces that may touch them, its *tracks*. Programs without any do
/// not compile what lies behind this.
template <Scalar T, Geometry G>
class Contacts : public Parts<T, G> {
 public:
  [[nodiscard]] virtual bool is_track(std::size_t piece) const = 0;

  /// Fills in their part of a stage's first state, from what it was in an earlier solution.
  virtual void carry(const Solution<T, G>& earlier, std::span<const T> known,
                     std::span<T> own) const = 0;

  // Of a track:
  [[nodiscard]] virtual Field<T, G> nodes_in(const Solution<T, G>& solution, std::size_t piece,
                                             const List<Place<T>>& places) const = 0;
  virtual void add_parts(const Solution<T, G>& solution, std::size_t piece,
                         List<Step<T>>& parts) const = 0;
  [[nodiscard]] virtual List<Stay<T, G>> stays(const Solution<T, G>& solution,
                                               std::size_t piece) const = 0;
  /// What contacts put on an end beside the force in its node.
  [[nodiscard]] virtual Screw<T, G> push_on(const Solution<T, G>& solution,
                                            std::size_t end) const = 0;

  /// Adds what closed contacts on rigid pieces and truss bars are to small motions.
  virtual void add_blocks(const Solution<T, G>& solution, List<Link>& links,
                          List<Block<Wide<T>, G::dofs>>& blocks) const = 0;

  /// About small motions, or nothing.
  [[nodiscard]] virtual std::string doubt(const Solution<T, G>& solution) const = 0;

  // As `State` describes them:
  [[nodiscard]] virtual std::size_t spans(const Solution<T, G>& solution,
                                          std::size_t member) const = 0;
  [[nodiscard]] virtual std::vector<Contact<T, G>> on_member(const Solution<T, G>& solution,
                                                             std::size_t member) const = 0;
  [[nodiscard]] virtual Screw<T, G> reaction(const Solution<T, G>& solution,
                                             std::size_t obstacle) const = 0;
  [[nodiscard]] virtual Screw<T, G> travel(const Solution<T, G>& solution,
                                           std::size_t obstacle) const = 0;
  [[nodiscard]] virtual Stroke<T> stroke(const Solution<T, G>& solution,
                                         std::size_t obstacle) const = 0;
};

}  // namespace curvebeam::detail
