#pragma once

#include <any>
#include <curvebeam/analysis/mode.hpp>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/core/error.hpp>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam {
enum class Critical {
  limit,        ///< the load factor has a maximum or a minimum
  bifurcation,  ///< another branch crosses
  flutter       ///< a vibration starts or ceases to grow
};

/// A state with a singular tangent, or at the edge of flutter. A multiple one is listed once for
/// each of its modes.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct CriticalPoint {
  Critical kind;
  State<T, G> state;
  Mode<T, G> mode;
};

/// The states that an analysis went through, in order.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class Path {
 public:
  /// Never empty. The critical states are among them.
  [[nodiscard]] const std::vector<State<T, G>>& states() const& { return states_; }
  [[nodiscard]] std::vector<State<T, G>> states() && { return std::move(states_); }

  [[nodiscard]] const std::vector<CriticalPoint<T, G>>& critical_points() const& {
    return critical_;
  }
  [[nodiscard]] std::vector<CriticalPoint<T, G>> critical_points() && {
    return std::move(critical_);
  }

 private:
  friend struct detail::Access;
  Path(std::vector<State<T, G>> states, std::vector<CriticalPoint<T, G>> critical)
      : states_(std::move(states)), critical_(std::move(critical)) {}

  std::vector<State<T, G>> states_;
  std::vector<CriticalPoint<T, G>> critical_;
};

/// An analysis that did not get where it was asked to. Name the scalar if it is not double.
class AnalysisFailed : public Error {
 public:
  template <Scalar T, detail::Geometry G>
  AnalysisFailed(const std::string& why, Path<T, G> path)
      : Error(why), path_(std::make_shared<const std::any>(std::move(path))) {}

  /// The way up to the last good state.
  template <Scalar T = double, detail::Geometry G = detail::Plane>
  [[nodiscard]] const Path<T, G>& path() const {
    const auto* held = std::any_cast<Path<T, G>>(path_.get());
    if (!held)
      throw Error(
          "the analysis had another scalar type, or was in space; name the type, as in path<T>(), "
          "or call space::path_of");
    return *held;
  }

  /// The last good state.
  template <Scalar T = double>
  [[nodiscard]] const State<T>& state() const {
    return path<T>().states().back();
  }

 private:
  std::shared_ptr<const std::any> path_;
};

/// No stable state lies beyond `state()`, which is critical: the structure would snap, and was not
/// allowed to, or it collapses or flutters.
class LimitReached : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

/// The observer asked to stop.
class Cancelled : public AnalysisFailed {
 public:
  using AnalysisFailed::AnalysisFailed;
};

}  // namespace curvebeam
