#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/continuation/descent.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/evolution/evolution.hpp>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <limits>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Finds the start of a path that has no tangent at zero load, because cables, ground or a
/// mechanism are slack there. Under a slight load, the structure creeps to where it comes to rest.
template <Scalar T, Geometry G = Plane>
class Settler {
 public:
  CURVEBEAM_DETAIL_COLD Settler(const Model<T, G>& model, ModelAssembly<T, G>& assembly,
                                Corrector<T>& corrector, Evolution<T>* evolution,
                                const PathPoint<T>& start)
      : model_(&model),
        assembly_(&assembly),
        corrector_(&corrector),
        evolution_(evolution),
        start_(&start),
        force_(model.least_force) {
    const double carried =
        assembly.scales().force + sizes_of(assembly.units(), start.state.coordinates).force;
    if (carried > 0) force_ = std::min(force_, carried);
    const bool has_scale = force_ < std::numeric_limits<double>::max();
    if (!has_scale) force_ = 1;
    assembly.rescale(force_);
    PathPoint<T> probe = start;
    const double drag = force_ * model.size;
    status_ = corrector.linearise(probe, {tuning::step_accuracy(model.tolerance, 0), drag});
    if (status_ != Status::ok) return;
    Increment<T> rate(probe.state.coordinates.size(), T(0));
    assembly.solve(rate, T(0), T(1));
    const Sizes sizes = sizes_of(assembly.units(), rate);
    per_load_ = sizes.force + force_ * sizes.motion;
    // Rigid members alone hang alike under any load.
    if (!has_scale && per_load_ > 0) force_ = per_load_;
  }

  /// Whether the load factor moves anything at all.
  [[nodiscard]] bool is_needed() const { return status_ != Status::ok || per_load_ > 0; }

  /// The load factor that is too slight to make anything give way.
  [[nodiscard]] double slight_load() const {
    return per_load_ > 0 ? tuning::settling_load * force_ / per_load_ : 1;
  }

  /// Gives `rest` its tangent too, unless it has contacts. Ends with `Status::not_neutral` if some
  /// part is left without stiffness, and with `Status::stopped` if one never comes to rest.
  CURVEBEAM_DETAIL_COLD Status run(const T& load, PathPoint<T>& rest) {
    if (status_ != Status::ok) return status_;
    rest = {.state = start_->state, .load = load};
    assembly_->rescale(magnitude(load) * per_load_);
    const double stiffness = assembly_->units().stiffness;

    const double least_drag = tuning::settling_drag(assembly_->units().noise) * stiffness;
    assembly_->keep_drag(least_drag);

    // First the forces come to match the load, while a strong drag holds the motions.
    const auto pieces = static_cast<double>(model_->skeleton.drawn);
    const Drag<T> hold{start_->state, pieces * stiffness / tuning::settling_load};
    Status status =
        corrector_->balance(rest, metric_at(rest, 1), std::numeric_limits<double>::max(), &hold)
            .status;
    if (status == Status::ok) {
      // The first step is short beside one piece, since each may go slack or taut in it.
      const double travel = tuning::descent_travel * model_->length / pieces / model_->size;
      const double pull =
          hold.coefficient *
          sizes_of(assembly_->units(), assembly_->minus(rest.state, start_->state)).motion;
      const double drag = std::clamp(pull, stiffness, pieces * stiffness) / travel;
      status = assembly_->units().is_one_sided
                   ? evolution_->settle(rest, drag, travel)
                   : Descent<T>(*corrector_, 1, drag).run(rest, {}, tuning::farthest_settling);
    }
    if (status != Status::ok) return status;

    if (!model_->may_drift() && (rest.neutral || corrector_->softest(tuning::fair_search).distance <
                                                     tuning::held_by_drag * least_drag)) {
      // The growing loads may yet hold what the constant ones leave free.
      const bool may_wait = assembly_->stage() == Stage::constant_loads && model_->loaded.growing;
      return may_wait ? Status::ok : Status::not_neutral;
    }

    assembly_->keep_drag(0);

    if (model_->may_drift()) {
      assembly_->rescale(force_);
    } else {
      assembly_->forget_scales();
    }
    if (assembly_->units().is_one_sided) return Status::ok;
    if (status = corrector_->find_tangent(rest); status != Status::ok) return status;
    status = corrector_
                 ->balance(rest, metric_at(rest, tuning::least_linear_range), tuning::reach(0),
                           nullptr, Finish::tangent)
                 .status;
    return status == Status::ok ? corrector_->find_tangent(rest) : status;
  }

 private:
  [[nodiscard]] Metric metric_at(const PathPoint<T>& point, double largest_motion) const {
    return {assembly_->units(), sizes_of(assembly_->units(), point.state.coordinates),
            largest_motion};
  }

  const Model<T, G>* model_;
  ModelAssembly<T, G>* assembly_;
  Corrector<T>* corrector_;
  Evolution<T>* evolution_;  ///< if the model may yield or touch
  const PathPoint<T>* start_;
  double force_;
  double per_load_ = 0;  ///< the force that a unit of the load factor stands for
  Status status_ = Status::ok;
};

}  // namespace curvebeam::detail
