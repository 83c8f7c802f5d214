#pragma once

#include <cstddef>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/continuation/stepper.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <span>

// Irreversible steps along a path. Unlike a `Follower`, an evolution never goes back: it closes in
// on an event from one side, and tries each step before it accepts it.

namespace curvebeam::detail {

/// How a state was moving. Its own tangent is that of unloading, and does not tell.
template <Scalar T>
struct Onward {
  Increment<T> tangent{};  ///< empty if that is not known
  T load_slope = T(0);
  int unstable = 0;
  Sizes largest{};            ///< of the states so far
  bool has_met_fork = false;  ///< a bifurcation, or one that the errors have rounded off

  /// For other loads.
  [[nodiscard]] std::shared_ptr<const Onward> halted() const {
    return std::make_shared<const Onward>(Onward{.largest = largest, .has_met_fork = has_met_fork});
  }
};

/// What a step has come to.
template <Scalar T>
struct Arrival {
  Status status = Status::ok;
  std::optional<std::size_t> goal{};
  std::shared_ptr<const Singularity<T>> singularity{};  ///< it lies within the accuracy behind
  bool is_collapse = false;  ///< the load stays as it is from here on, however far the motion goes
  bool is_minor = false;     ///< it is one of the short steps towards a critical point
  bool is_mark = false;      ///< what is watched has changed within the accuracy behind
  bool is_interpolated = false;  ///< it is the critical point itself
  bool lacks_drift = false;      ///< its derivatives leave out that the mark moves
  bool is_rough =
      false;  ///< it has fallen from a firmed state, so that only the energy tells a snap
};

/// Places that steps are to close in on.
template <Scalar T>
struct Marks {
  using Point = const PathPoint<T>&;

  std::function<bool(Point from, Point to)> differ;       ///< one lies between two accepted states
  std::function<T(Point from, Point to, Point at)> test;  ///< what changes sign at that
};

template <Scalar T>
using GoalList = std::span<const Constraint<T>>;

/// Programs without history do not compile what lies behind this.
template <Scalar T>
class Evolution {
 public:
  virtual ~Evolution() = default;

  /// The last accepted point. Its tangent leads on.
  [[nodiscard]] virtual const PathPoint<T>& here() const = 0;
  [[nodiscard]] virtual std::shared_ptr<const Onward<T>> onward() const = 0;

  /// Accepts an equilibrium that was found by other means. Gives it its tangent by the load.
  virtual Status adopt(PathPoint<T>& point, bool is_passed) = 0;

  /// Whether a stable rest lies within less than a snap.
  [[nodiscard]] virtual bool is_near_rest(PathPoint<T> point) const = 0;

  /// Lets a state that is slack or loose creep to rest at its load, in steps of about `travel`. The
  /// `drag` is that of the first. It ends with `Status::stopped` if it never does.
  virtual Status settle(PathPoint<T>& point, double drag, double travel) = 0;

  /// Sets out along the tangent of a point. Unless that `flows` on as it came, the point was
  /// linearised last.
  virtual Status start(PathPoint<T> point, bool flows, const Onward<T>& before,
                       GoalList<T> goals) = 0;

  virtual void watch(Marks<T> marks) = 0;

  virtual Arrival<T> step(GoalList<T> goals, const StepWish<T>& wish, bool minds_collapse) = 0;

  /// The last accepted point, as a limit from which no step leads on.
  [[nodiscard]] virtual Singularity<T> dead_end() = 0;

  /// Leaves a bifurcation along a mode. With `rises`, only onto a stable branch on which the load
  /// does so, or else falls. Nothing changes if it fails.
  virtual Arrival<T> branch(const Increment<T>& mode, std::optional<bool> rises,
                            GoalList<T> goals) = 0;

  /// Lets the state creep to rest at a load just beyond its own, with a push along `mode`. Unless
  /// it `may_snap` or is rough, it ends with `Status::stopped` rather than go far. Nothing changes
  /// if it fails.
  virtual Arrival<T> fall(const Increment<T>& mode, bool rises, bool may_snap,
                          GoalList<T> goals) = 0;
};

}  // namespace curvebeam::detail
