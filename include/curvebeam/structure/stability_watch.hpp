#pragma once

#include <curvebeam/continuation/corrector.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/solution.hpp>
#include <functional>

namespace curvebeam::detail {

/// Judges the states of a structure whose loads have no potential, by its lowest modes.
template <Scalar T, Geometry G>
class StabilityWatch {
 public:
  virtual ~StabilityWatch() = default;

  /// Fills in `growing`, unless the state has no frequencies.
  virtual void judge(Solution<T, G>& solution) = 0;

  /// Adds the points between two others at which flutter starts or ends, in order.
  virtual Status find_flutter(Corrector<T>& corrector, const Parameter<T>& along,
                              const PathPoint<T>& from, const PathPoint<T>& to,
                              List<PathPoint<T>>& found) = 0;

  /// Fills in `growing` and `flutter`, at one of those points.
  virtual void judge_flutter(Solution<T, G>& solution) = 0;

  std::function<Solution<T, G>(const PathPoint<T>&)> solution_at;
  bool starts_at_flutter = false;
};

}  // namespace curvebeam::detail
