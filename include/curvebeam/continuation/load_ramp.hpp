#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/continuation/branch_switch.hpp>
#include <curvebeam/continuation/follower.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// The plainest client: it raises the load from 0 to 1 along one branch, stable or not, and stops
/// where the load turns back.
template <Scalar T>
class LoadRamp final : public Client<T> {
 public:
  explicit LoadRamp(Problem<T>& problem) : problem_(&problem), follower_(problem, *this, 1) {}

  /// On success, the problem was last linearised within the tolerance of `point()`.
  Status run(Configuration<T> start) {
    Corrector<T>& corrector = follower_.corrector();
    point_ = {std::move(start)};
    Status status = corrector.find_tangent(point_);
    if (status != Status::ok) return status;
    const double way = metric().peak(point_.tangent);
    if (way * epsilon<T>() > tuning::farthest_ramp) return Status::exhausted;
    if (way > problem_->units().tolerance) {
      follower_.start(point_);
      for (int step = 0; step < tuning::most_ramp_steps && status == Status::ok; ++step) {
        status = follower_.step({.load = T(1)});
      }
      if (!has_arrived_) return status == Status::ok ? Status::diverged : status;
      // The last step's mesh also had to suit its start. Far too fine a one would cost digits.
      status = problem_->adapt(point_.state, T(1), Increment<T>(point_.tangent.size(), T(0)));
      if (status != Status::ok) return status;
    }
    point_.load = T(1);
    return corrector.balance(point_, metric(), tuning::reach(0), nullptr, Finish::tangent).status;
  }

  /// As far as it got.
  [[nodiscard]] const PathPoint<T>& point() const { return point_; }
  [[nodiscard]] std::size_t linearisations() { return follower_.corrector().linearisations(); }

 private:
  [[nodiscard]] Metric metric() const {
    const Units& units = problem_->units();
    return {units, sizes_of(units, problem_->offset(point_.state)), 1};
  }

  [[nodiscard]] std::span<const Constraint<T>> goals() const override { return goal_; }

  Status reach(std::size_t /*goal*/, const PathPoint<T>& point) override {
    point_ = point;
    has_arrived_ = true;
    return Status::stopped;
  }

  Status pass(const PathPoint<T>& point) override {
    point_.load = point.load;
    return Status::ok;
  }

  /// Finding the first keeps an imperfect problem on its stable branch, if it has one.
  [[nodiscard]] bool minds(const PathPoint<T>& from, const PathPoint<T>& to) const override {
    return from.unstable == 0 || turns_between(from, to);
  }

  Status meet(const std::shared_ptr<const Singularity<T>>& singularity,
              std::optional<Departure<T>>& departure) override {
    point_.load = singularity->point.load;
    if (!singularity->turns) return Status::ok;
    // A buckled branch that ends on the one it came from goes on along that.
    if (!singularity->limit) departure = BranchSwitch<T>(follower_, *singularity, {}).along(0, 1);
    return departure ? Status::ok : Status::stopped;
  }

  Problem<T>* problem_;
  Follower<T> follower_;
  std::array<Constraint<T>, 1> goal_{Constraint<T>::load(T(1))};
  PathPoint<T> point_;
  bool has_arrived_ = false;
};

}  // namespace curvebeam::detail
