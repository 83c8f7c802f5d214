#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/corrector.hpp>
#include <curvebeam/analysis/path_point.hpp>
#include <curvebeam/analysis/step_quality.hpp>
#include <limits>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// What the caller asks of the next step.
template <Scalar T>
struct StepWish {
  double density = 0;                  ///< 1 for a smooth plot, 0 for as few steps as are safe
  const Mark<T>* load_mark = nullptr;  ///< a load factor to land on if the step would pass it
  double most_load = std::numeric_limits<double>::infinity();  ///< change in one step
};

/// Takes steps along the path, as long as still leaves no doubt that they stay on it.
template <Scalar T>
class Stepper {
 public:
  explicit Stepper(Corrector<T>& corrector) : corrector_(&corrector) {}

  /// The point that the next step starts from.
  [[nodiscard]] PathPoint<T>& here() { return here_; }

  /// Goes on from a point that does not continue the last step.
  void restart(PathPoint<T> point, std::optional<double> length = std::nullopt) {
    here_ = std::move(point);
    before_.reset();
    leap_ = 0;
    if (length) length_ = *length;
  }

  void advance(PathPoint<T> point) { before_ = std::exchange(here_, std::move(point)); }

  /// Finds the next point, and leaves `here` as the origin of the corrector's planes.
  Failure step(const StepWish<T>& wish, PathPoint<T>& next) {
    double length = 0;
    if (const Failure failure = prepare(wish, length)) return failure;
    const double leap = std::exchange(leap_, 0) / magnitude(here_.load_slope);
    if (leap > 0 && leap < 0.5 && step_by_load(wish, leap, next)) return {};
    const Mark<T>* mark = wish.load_mark;
    for (;;) {
      if (length < 1e-4 / thinning(wish) && step_by_load(wish, 10 * length, next)) return {};
      const double to_mark = distance_to(mark);
      const bool lands = to_mark > 0 && to_mark < 1.1 * length;
      double shrink = 0.4;
      next = predict(lands ? to_mark : length);
      Failure failure = corrector_->correct(next, 1 + 10 * length, false, lands ? mark : nullptr);
      if (!failure) {
        shrink = judge(next, wish);
        if (shrink >= 1) corrector_->assess(next, 2);
        if (shrink >= 1 && (may_hide_a_pair(next) || corrector_->may_have_jumped(here_, next))) {
          shrink = 0.5;
        } else if (shrink >= 1 && lands && has_critical_point_between(here_, next)) {
          shrink = 0.99;
        } else if (shrink >= 1 && !lands && is_on_a_bifurcation(next)) {
          shrink = 0.8;
        }
        if (shrink >= 1) break;
      }
      if (failure.fault == Fault::too_fine) return failure;
      if (failure && failure.fault < Fault::too_wild) cause_ = {failure, 8};
      // A mark that is hard to land on is passed instead, and found from both sides.
      if (lands && failure.fault == Fault::diverged && ++missed_landings_ > 1) shrink = 0.99;
      if (lands) length = std::min(length, 1.3 * to_mark);
      if (lands && shrink > 0.9) mark = nullptr;
      length *= shrink;
      if (const Failure stuck = check_progress(length)) return stuck;
      if (is_first_) rescale_rotation(shrink, length);
    }
    is_first_ = false;
    cause_.second -= 1;
    plan_next(next);
    return {};
  }

  /// Fails once steps have become too short to get anywhere.
  [[nodiscard]] Failure check_progress(double length) const {
    const double size = corrector_->metric.norm(here_.field);
    if (cause_.second > 0 && length < 1e-5 * size) return cause_.first;
    const bool is_stuck = length < 100 * epsilon<T>() * std::max(size, epsilon<T>());
    return is_stuck ? (cause_.second > 0 ? cause_.first : Failure{Fault::diverged}) : Failure{};
  }

 private:
  static double thinning(const StepWish<T>& wish) { return std::max(1.0, 10 * wish.density); }

  /// Along the tangent. Not positive if there is no mark ahead.
  [[nodiscard]] double distance_to(const Mark<T>* load_mark) const {
    return load_mark ? to_double(T((load_mark->value - here_.load) / here_.load_slope)) : 0;
  }

  /// Measures the step's start, picks its length, and fits the spans to it.
  Failure prepare(const StepWish<T>& wish, double& length) {
    Assembly<T>& assembly = corrector_->assembly();
    corrector_->measure_at(here_.field);
    end_at_ = here_.at;
    speed_ = corrector_->start_at(here_);
    const double rotation_rate = peaks_of(here_.slope, corrector_->metric.length).rotation;
    length = std::min({length_, 1.5 / thinning(wish),
                       0.8 / std::max(1.0, 6 * wish.density) / rotation_rate,
                       wish.most_load / magnitude(here_.load_slope)});
    const double to_mark = distance_to(wish.load_mark);
    const double reach = to_mark > 0 ? std::min(length, to_mark) : length;
    if (here_.linearised != assembly.linearisations()) {
      if (const Failure failure = corrector_->linearise(here_)) return failure;
    }
    Field<T> change = here_.slope;
    scale(change, static_cast<T>(reach));
    const auto old_mesh = assembly.marcher().prepared()->shared_mesh();
    if (const Failure failure = assembly.marcher().remesh(here_.field, here_.load, change))
      return failure;
    return old_mesh == assembly.marcher().prepared()->shared_mesh()
               ? Failure{}
               : renew_tangent(*old_mesh, change);
  }

  /// After a remesh. The members' ends are nodes of both meshes, and tell which way is forward.
  Failure renew_tangent(const Mesh<T>& old_mesh, const Field<T>& old_slope) {
    const int unstable = here_.unstable;
    const bool rises = here_.load_slope > 0;
    if (const Failure failure = corrector_->visit(here_)) return failure;
    const Mesh<T>& mesh = corrector_->assembly().mesh();
    Field<T> before;
    Field<T> after;
    for (std::size_t end = 0; end < 2 * mesh.beam_count(); ++end) {
      before.push_back(old_slope[node_of(old_mesh, end)]);
      after.push_back(here_.slope[node_of(mesh, end)]);
    }
    if (corrector_->metric.dot(before, after) < 0) scale(here_.slope, T(-1));
    here_.load_slope = T(rises ? 1 : -1);
    corrector_->start_at(here_);
    corrector_->assess(here_, 3);
    here_.unstable = unstable;
    here_.exact = false;
    before_.reset();
    return {};
  }

  /// Extends the last step's cubic if there is one, and else the tangent.
  PathPoint<T> predict(double length) {
    const double last_width = before_ ? end_at_ - before_->at : 0;
    if (length < 2.6 * last_width * speed_) {
      // The cubic needs the tangent and the position that `here` had as that step's end.
      here_.at = end_at_;
      const auto stretch_tangent = [&](double factor) {
        scale(here_.slope, static_cast<T>(factor));
        here_.load_slope *= static_cast<T>(factor);
      };
      stretch_tangent(speed_);
      PathPoint<T> guess =
          Leg<T>{*before_, here_}.point(static_cast<T>(1 + length / (last_width * speed_)));
      stretch_tangent(1 / speed_);
      here_.at = 0;
      guess.at = to_double(corrector_->distance(guess));
      if (std::abs(guess.at - length) < 0.3 * length) return guess;
    }
    return along_tangent(length);
  }

  [[nodiscard]] PathPoint<T> along_tangent(double length) const {
    PathPoint<T> guess;
    guess.field = here_.field;
    add_to(guess.field, static_cast<T>(length), here_.slope);
    guess.load = here_.load + static_cast<T>(length) * here_.load_slope;
    guess.at = length;
    return guess;
  }

  /// Where a taut member passes through slack, its force turns round in a hairpin that may be too
  /// tight to follow. Nothing is singular there, and against the load it is a mere parabola. So
  /// this step is good if it turns little, is smooth in the load, and keeps the stiffness.
  bool step_by_load(const StepWish<T>& wish, double length, PathPoint<T>& next) {
    length = std::min(length, wish.most_load / magnitude(here_.load_slope));
    const Metric& metric = corrector_->metric;
    if (length * peaks_of(here_.slope, metric.length).rotation > 0.01 * metric.rotation)
      return false;
    const double to_mark = distance_to(wish.load_mark);
    const bool lands = to_mark > 0 && to_mark < 1.1 * length;
    corrector_->by_load = true;
    next = along_tangent(lands ? to_mark : length);
    if (!corrector_->correct(next, 1, false, lands ? wish.load_mark : nullptr)) {
      corrector_->assess(next, 2);
      const double way = next.at * std::max(1.0, metric.norm(next.slope));
      if (next.unstable == here_.unstable && !may_hide_a_pair(next) && is_as_stiff(next) &&
          way < 1 && metric.norm(Leg<T>{here_, next}.defect()) < 0.08 * way) {
        length_ = way / 4;
        is_first_ = false;
        return true;
      }
    }
    corrector_->by_load = false;
    return false;
  }

  [[nodiscard]] bool is_as_stiff(const PathPoint<T>& next) const {
    return std::abs(next.eigenvalue / here_.eigenvalue - 1) < 0.1;
  }

  /// At least 1 if the step is good, or else the factor by which to shorten it.
  double judge(const PathPoint<T>& next, const StepWish<T>& wish) {
    if (!(next.at > 0)) return 0.4;
    const auto [strain, bend, load_bend, load_slope] =
        quality_of<T>({here_, next}, corrector_->metric, corrector_->tolerance());
    largest_load_ = std::max(largest_load_, magnitude(next.load));
    const double coarseness =
        wish.density *
        std::max(bend / 0.2, std::sqrt(load_bend / (0.05 * largest_load_ + load_slope / 4)));
    growth_ = std::min({2.5, 0.65 / strain, 1 / coarseness});
    if (corrector_->last_iterations() >
        5 + derivative_order<T> + std::numeric_limits<Real<T>>::digits10 / 16) {
      growth_ = std::min(growth_, 0.8);
    }
    return strain <= 1 ? 1 : std::max(0.1, 0.6 / strain);
  }

  /// Without a potential, two critical points in one step cancel in the determinant's sign. The
  /// pivots still show them, but can also change in pairs for no reason; a short step passes.
  [[nodiscard]] bool may_hide_a_pair(const PathPoint<T>& next) const {
    return !corrector_->assembly().model().conservative &&
           std::abs(next.negative_pivots - here_.negative_pivots) > 1 &&
           next.at > corrector_->shortest_telling_step();
  }

  /// Right on a bifurcation, rounding decides the tangent.
  [[nodiscard]] bool is_on_a_bifurcation(const PathPoint<T>& next) const {
    const double near = std::sqrt(corrector_->noise());
    return next.at > 20 * near &&
           std::abs(next.eigenvalue) * next.at <
               near * std::abs(here_.eigenvalue - next.eigenvalue) &&
           magnitude(next.load_slope) > 0.1 * magnitude(here_.load_slope);
  }

  /// A stiff structure leaves its linear range at tiny rotations. The first step finds out which.
  void rescale_rotation(double shrink, double& length) {
    Scales& scales = corrector_->scales;
    const double share =
        peaks_of(here_.slope, corrector_->metric.length).rotation / scales.rotation;
    if (share < 0.3 || length > 0.1 || scales.rotation < std::sqrt(epsilon<T>())) return;
    scales.rotation *= shrink;
    corrector_->measure_at(here_.field);
    length *= corrector_->start_at(here_);
  }

  /// An eigenvalue that heads for zero is not to be passed by much: it might cross and come back.
  void plan_next(const PathPoint<T>& next) {
    length_ = next.at * growth_;
    // Before a hairpin, the state's change per unit of load falls linearly to zero.
    const double speeding = to_double(T(next.load_slope / here_.load_slope)) - 1;
    if (speeding > 0 && is_as_stiff(next))
      leap_ = 2 * magnitude(T(next.load - here_.load)) / speeding;
    const double fall = here_.eigenvalue / next.eigenvalue - 1;
    if (fall > 0 && corrector_->assembly().model().conservative) {
      const double shortest = std::max(length_ / 4, corrector_->shortest_telling_step());
      length_ = std::min(length_, std::max(1.6 * next.at / fall, shortest));
    }
  }

  Corrector<T>* corrector_;
  PathPoint<T> here_;
  std::optional<PathPoint<T>> before_;
  double end_at_ = 0;  ///< where `here` lay in the last step
  double speed_ = 1;   ///< and the length of its tangent there, in the present metric
  double length_ = 0.5;
  double growth_ = 1;
  double leap_ = 0;  ///< the change of load that would lead as far past a hairpin as it lies ahead
  double largest_load_ = 0;
  bool is_first_ = true;
  int missed_landings_ = 0;
  std::pair<Failure, int> cause_{};  ///< the last telling failure, and for how many steps it counts
};

}  // namespace curvebeam::detail
