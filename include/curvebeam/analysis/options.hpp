#pragma once

#include <cstddef>
#include <curvebeam/analysis/state.hpp>
#include <curvebeam/linalg/solver_choice.hpp>
#include <curvebeam/structure/handles.hpp>
#include <functional>
#include <optional>

namespace curvebeam {

/// What an observer is shown of each new state.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct Progress {
  State<T, G> state;
  std::size_t step = 0;
  std::optional<double> fraction{};  ///< of the way to the goal, if that can be told
  bool finished = false;             ///< this is the last call, because the goal is reached
  bool repeated = false;  ///< nothing is new: a step is taking long, and may be cancelled
};

/// Returns true to go on, or false to cancel.
template <Scalar T = double, detail::Geometry G = detail::Plane>
using Observer = std::function<bool(const Progress<T, G>&)>;

template <Scalar T = double, detail::Geometry G = detail::Plane>
struct SolveOptions {
  Observer<T, G> observer{};
  std::size_t max_steps = 5000;
  SparseSolver<detail::Real<T>> solver{};
  std::optional<State<T, G>> from{};  ///< go on from a state of the same structure, up or down
  bool snap = false;                  ///< at a limit, jump to where a well damped part would land
  double accuracy = detail::default_accuracy;  ///< relative, if anything may yield or touch
};

/// A value of one displacement of one end.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct EndMotion {
  End end;
  typename G::Dof dof;
  T amount;
};

/// What `trace` does at a bifurcation.
enum class Branch {
  same,      ///< stays on its branch
  stable,    ///< leaves a branch that turns unstable for a stable one, wherever there is one
  positive,  ///< leaves at the first bifurcation, along its mode
  negative   ///< the same, against its mode
};

/// The first of the stopping conditions to be met ends the trace; at least one must be given.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct TraceOptions {
  std::optional<T> load_factor{};                   ///< stop on reaching it
  std::optional<EndMotion<T, G>> displacement{};    ///< stop on reaching it
  std::size_t critical_points = 0;                  ///< stop at the last of so many
  std::function<bool(const State<T, G>&)> until{};  ///< stop at the first state that satisfies it

  std::optional<State<T, G>> from{};  ///< go on from a state of the same structure, not from rest
  bool backward = false;  ///< set out back along the way to `from`; from rest, to negative loads
  Branch branch = Branch::same;
  std::size_t mode = 0;  ///< which to leave along, where a bifurcation has several
  /// Report states at equal increments of one displacement, and fail if that turns back.
  std::optional<EndMotion<T, G>> control{};

  double density = 1;       ///< of the states: 1 plots smoothly, 0 takes as few as is safe
  bool keep_states = true;  ///< if not, the path holds only critical states, landings and the last
  Observer<T, G> observer{};
  std::size_t max_steps = 5000;
  SparseSolver<detail::Real<T>> solver{};
  bool snap = false;  ///< keep to stable states as `solve` does, and jump where they end
  double accuracy = detail::default_accuracy;  ///< as for `solve`
};

namespace detail {

/// `solve` is a trace that may not pass an unstable state, and goes whichever way its load lies.
enum class Analysis { solve, trace };

}  // namespace detail
}  // namespace curvebeam
