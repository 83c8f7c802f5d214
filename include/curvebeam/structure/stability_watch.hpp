#pragma once

#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/solution.hpp>
#include <functional>

namespace curvebeam::detail {

inline constexpr const char* abrupt_transition =
    "stability changes at a stroke, so that the load there has no derivatives";

/// Judges the states of a structure whose loads have no potential, by its lowest modes.
template <Scalar T, Geometry G>
class StabilityWatch {
 public:
  virtual ~StabilityWatch() = default;

  /// Fills in `growing`, unless the state has no frequencies.
  virtual void judge(Solution<T, G>& solution) = 0;

  /// The determinant's sign does not tell how many critical points a step has passed. If the modes
  /// tell of several, this moves the step's end to just past the first.
  virtual void shorten(Corrector<T>& corrector, const Parameter<T>& along, PathPoint<T>& end) = 0;

  /// Adds the points of transitions between two others, in order.
  virtual Status find_transitions(Corrector<T>& corrector, const Parameter<T>& along,
                                  const PathPoint<T>& from, const PathPoint<T>& to,
                                  List<PathPoint<T>>& found) = 0;

  /// Whether one lies between two states.
  virtual bool differ(const PathPoint<T>& from, const PathPoint<T>& to) = 0;

  /// What changes sign between two such states, at a third.
  virtual T test(const PathPoint<T>& from, const PathPoint<T>& to, const PathPoint<T>& at) = 0;

  /// Takes the second of two such states, which are close, for its point.
  virtual void note_transition(const PathPoint<T>& from, const PathPoint<T>& to) = 0;

  /// What happens at the next of those.
  virtual Transition<T, G> take_transition() = 0;

  std::function<Solution<T, G>(const PathPoint<T>&)> solution_at;
  bool starts_at_transition = false;
};

}  // namespace curvebeam::detail
