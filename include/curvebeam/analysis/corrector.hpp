#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/modes.hpp>
#include <curvebeam/analysis/path_point.hpp>
#include <curvebeam/analysis/refinement.hpp>
#include <curvebeam/element/beam/newton.hpp>
#include <curvebeam/structure/assembly.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// A value that the load factor, or one displacement of one end, is to take.
template <Scalar T>
struct Mark {
  T value;
  std::optional<std::size_t> end{};
  std::size_t dof = 0;
};

/// The sizes by which a model's paths are measured.
struct Scales {
  double rotation = 0;   ///< the largest so far, up to 1
  double force = 0;      ///< about the lowest buckling load
  bool stiff = false;    ///< rounding in the factors matters
  bool swamped = false;  ///< and may swamp the softest modes
  /// The branch is one of a continuous family, like the ovals of a buckled ring. One mode then has
  /// no stiffness all the way, and is left out of every correction and every count.
  bool neutral = false;
};

/// Brings guesses onto the path, and finds the tangent and the stability there.
template <Scalar T>
class Corrector {
 public:
  Corrector(Assembly<T>& assembly, const Scales& known)
      : assembly_(&assembly), softest_(assembly), neutral_(assembly) {
    metric.length = assembly.model().size;
    set_scales(known);
  }

  void set_scales(const Scales& known) {
    scales = known;
    softest_.set_unit(scales.force * metric.length);
    neutral_.set_unit(scales.force * metric.length);
  }

  Scales scales;
  Metric metric;
  /// Until the next `start_at`, the planes are those of equal load factor.
  bool by_load = false;

  [[nodiscard]] Assembly<T>& assembly() { return *assembly_; }
  [[nodiscard]] SoftestMode<T>& softest() { return softest_; }
  [[nodiscard]] double tolerance() const { return assembly_->model().tolerance; }

  /// The size of imperfection that the library's own errors could pass for.
  [[nodiscard]] double noise() const {
    const Model<T>& model = assembly_->model();
    return std::max(30 * model.coarsest, model.imperfection / metric.rotation);
  }

  /// Over a shorter way, that noise can decide what pivots and eigenvalues seem to do.
  [[nodiscard]] double shortest_telling_step() const { return 30 * std::sqrt(noise()); }

  void measure_at(const Field<T>& field) {
    const Peaks peaks = peaks_of(field, metric.length);
    scales.rotation = std::clamp(peaks.rotation, scales.rotation, 1.0);
    metric.rotation = scales.rotation;
    metric.force = scales.force + peaks.force;
  }

  /// Makes `origin` the start of a step: its tangent gets length 1 and becomes the normal of the
  /// planes on which points are sought. Returns the length that it had.
  double start_at(PathPoint<T>& origin) {
    const double length = metric.norm(origin.slope);
    scale(origin.slope, static_cast<T>(1 / length));
    origin.load_slope *= static_cast<T>(1 / length);
    origin.at = 0;
    origin_ = &origin;
    by_load = false;
    normal_square_ = metric.dot(origin.slope, origin.slope);
    return length;
  }

  /// How far along the origin's tangent a point lies.
  [[nodiscard]] T distance(const PathPoint<T>& p) const {
    if (by_load) return (p.load - origin_->load) / origin_->load_slope;
    return metric.dot(origin_->slope, p.field, &origin_->field) / normal_square_;
  }

  /// Corrects `p` onto the plane at `p.at`, or onto `mark` if there is one. `drift` has no value,
  /// but gives the plane's position derivatives.
  Failure correct(PathPoint<T>& p, double reach, bool strict, const Mark<T>* mark = nullptr,
                  const T& drift = T(0)) {
    const bool holds_load = mark && !mark->end;
    if (holds_load) p.load = mark->value;
    guess_unstable_ = -1;
    const NewtonOutcome outcome = newton<T>(
        {tolerance(), reach, strict},
        [&](double& size) {
          if (const Failure failure = linearise(p)) return failure;
          if (guess_unstable_ < 0) guess_unstable_ = count(0);
          respond(change_, T(1), T(0));
          if (!holds_load) {
            respond(p.slope, T(0), T(1));
            const T load_change = missing_load(p, mark, drift);
            add_to(change_, load_change, p.slope);
            p.load += load_change;
          }
          add_to(p.field, T(1), change_);
          size = metric.peak(change_);
          p.exact = size <= tolerance() || strict;
          return Failure{};
        },
        [&] { return assembly_->is_at_rounding(p.field, metric); });
    iterations_ = outcome.iterations;
    if (outcome.failure) return outcome.failure;
    assembly_->conform(p.field, p.load);
    if (holds_load) respond(p.slope, T(0), T(1));
    if (mark) {
      p.at = to_double(distance(p));
      p.exact = false;
    }
    normalise_tangent(p);
    p.unstable = count(0);
    // A mode that was left out must indeed have had no stiffness.
    const bool is_false =
        std::abs(neutral_eigenvalue_) > 100 * noise() * metric.force * metric.length;
    return is_finite(p.load_slope) && !is_false ? Failure{} : Failure{Fault::diverged};
  }

  Failure linearise(PathPoint<T>& p) {
    if (const Failure failure = assembly_->linearise(p.field, p.load)) return failure;
    p.linearised = assembly_->linearisations();
    p.negative_pivots = assembly_->negative_pivots();
    softest_.exclude(scales.neutral ? &neutral_ : nullptr);
    if (scales.neutral) neutral_.stir(0.05);
    neutral_eigenvalue_ = scales.neutral ? neutral_.iterate(20, 1e-7) : 0;
    return {};
  }

  /// Linearises at an equilibrium. Its slope is then the change per unit of load factor.
  Failure visit(PathPoint<T>& p) {
    if (const Failure failure = linearise(p)) return failure;
    respond(p.slope, T(0), T(1));
    p.load_slope = T(1);
    p.unstable = count(0);
    return {};
  }

  /// Finds the eigenvalue nearest zero at the point that was linearised last. Where rounding in
  /// the factors has given it the wrong sign, mends the count.
  void assess(PathPoint<T>& p, int passes) {
    softest_.stir(0.05);
    p.eigenvalue = softest_.iterate(passes, passes > 2 ? 1e-3 : 0);
    if (!scales.stiff || !std::isfinite(p.eigenvalue)) return;
    const double factored = softest_.iterate(8, 1e-4);
    p.eigenvalue = to_double(softest_.accurate_eigenvalue());
    p.unstable = mended_count(factored, p.eigenvalue);
  }

  [[nodiscard]] int mended_count(double factored, double accurate) const {
    return count(static_cast<int>(accurate < 0) - static_cast<int>(factored < 0));
  }

  [[nodiscard]] int last_iterations() const { return iterations_; }

  /// Whether the last guess lay past a critical point that neither `from` nor its correction `to`
  /// has passed. A minor strut may then have buckled to the wrong side, and hardly show in the
  /// metric. Over a short way, or in swamped factors, the count is too unsure to tell.
  [[nodiscard]] bool may_have_jumped(const PathPoint<T>& from, const PathPoint<T>& to) const {
    return guess_unstable_ > std::max(from.unstable, to.unstable) && !scales.swamped &&
           to.at - from.at > shortest_telling_step();
  }

 private:
  /// Without a potential, only the sign of the determinant means anything.
  [[nodiscard]] int count(int flips) const {
    const int negative =
        std::max(0, assembly_->negative_pivots() + flips - (neutral_eigenvalue_ < 0 ? 1 : 0));
    return assembly_->model().conservative ? negative : negative % 2;
  }

  [[nodiscard]] T along(const Field<T>& change, int load_change) const {
    if (by_load) return T(load_change) / origin_->load_slope;
    return metric.dot(origin_->slope, change) / normal_square_;
  }

  void respond(Field<T>& x, const T& closing, const T& load_change) {
    x.assign(assembly_->mesh().node_count(), {});
    assembly_->solve(x, closing, load_change);
    if (scales.neutral) neutral_.remove_from(x);
    if (scales.swamped) refine_response(x, closing, load_change);
  }

  void refine_response(Field<T>& x, const T& closing, const T& load_change) {
    const auto imbalance = [&] { return assembly_->imbalance(x, load_change, closing); };
    refine(*assembly_, x, imbalance, scales.neutral ? &neutral_ : nullptr);
  }

  /// The change of load with which `change_` meets the constraint.
  T missing_load(const PathPoint<T>& p, const Mark<T>* mark, const T& drift) {
    if (!mark)
      return (static_cast<T>(p.at) + drift - distance(p) - along(change_, 0)) / along(p.slope, 1);
    const std::size_t node = node_of(assembly_->mesh(), *mark->end);
    const auto pick = [&](const Field<T>& x) { return x[node].displacement[mark->dof]; };
    return (mark->value - pick(p.field) - pick(change_)) / pick(p.slope);
  }

  /// From the change per unit of load to that per unit of `at`.
  void normalise_tangent(PathPoint<T>& p) {
    if (scales.stiff && !scales.swamped) refine_response(p.slope, T(0), T(1));
    p.load_slope = 1 / along(p.slope, 1);
    scale(p.slope, p.load_slope);
    if (!scales.neutral) return;
    // Any share of the neutral mode gives a tangent. The origin's keeps the path from swerving.
    const T share = neutral_.overlap(neutral_.mode(), origin_->slope);
    const T rest = 1 - share * along(neutral_.mode(), 0);
    scale(p.slope, rest);
    p.load_slope *= rest;
    add_to(p.slope, share, neutral_.mode());
  }

  Assembly<T>* assembly_;
  SoftestMode<T> softest_;
  SoftestMode<T> neutral_;
  double neutral_eigenvalue_ = 0;
  const PathPoint<T>* origin_ = nullptr;
  T normal_square_ = T(1);
  Field<T> change_;

  int iterations_ = 0;
  int guess_unstable_ = 0;
};

/// A model's scales, from the unloaded structure, at which `assembly` is linearised.
template <Scalar T>
Scales scales_at_rest(Assembly<T>& assembly) {
  const Model<T>& model = assembly.model();
  double force = std::numeric_limits<double>::infinity();
  for (const Beam<T>& beam : model.beams) {
    force = std::min(force, 40 / (beam.bar->flexibility * to_double(beam.centreline().length())));
  }
  SoftestMode<T> softest(assembly);
  softest.set_unit(force * model.size);
  softest.stir(1);
  const double eigenvalue = std::abs(softest.iterate(3));
  if (eigenvalue > 0) force = std::min(force, eigenvalue / model.size);
  double stiffest = 0;
  for (const SpanTangent<T>& span : assembly.marcher().marched().tangents) {
    stiffest = std::max({stiffest, size_of(span.inverse[0].xy), size_of(span.inverse[1].xy)});
  }
  for (const Spring<T>& spring : model.springs) {
    const double lever = spring.direction.turn != 0 ? model.size : 1;
    stiffest = std::max(stiffest, to_double(spring.stiffness) / (lever * lever));
  }
  // The error of the factors, relative to the softest mode's stiffness.
  const double rounding = epsilon<T>() * stiffest * model.size / force;
  return {0, force, rounding > std::sqrt(model.tolerance) / 100, rounding > 1e-4};
}

}  // namespace curvebeam::detail
