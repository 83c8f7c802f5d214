#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/continuation/stepper.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/model.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// The load and the displacement that an analysis stops at, then the control's next increment.
template <Scalar T, Geometry G = Plane>
class Goals {
 public:
  Goals(const Model<T, G>& model, const Problem<T>& problem, const TraceOptions<T, G>& options)
      : problem_(&problem), options_(&options) {
    if (options.load_factor) all_.push_back(Constraint<T>::load(*options.load_factor));
    if (options.displacement) all_.push_back(watch(model, *options.displacement));
    stops_ = all_.size();
    if (options.control) all_.push_back(watch(model, *options.control));
  }

  [[nodiscard]] std::span<const Constraint<T>> all() const { return all_; }
  [[nodiscard]] bool is_control(std::size_t goal) const { return goal == stops_; }
  [[nodiscard]] std::size_t increments() const { return increments_; }

  void begin(const PathPoint<T>& start) {
    for (const Constraint<T>& goal : all_) origins_.push_back(goal.reading(*problem_, start));
    if (options_->control) aim_control(1);
  }

  void next_increment() {
    ++increments_;
    aim_control(aim_ + 1);
  }

  /// Aims the control at its first increment past a point that was jumped to.
  void resume_control(const PathPoint<T>& point) {
    if (!options_->control) return;
    aim_control(std::floor(to_double(T(way_gone(stops_, point) / options_->control->amount))) + 1);
  }

  /// Whether there is a control, and the path runs against it at a point.
  [[nodiscard]] bool opposes_control(const PathPoint<T>& point) const {
    return options_->control &&
           !(all_.back().slope(*problem_, point) * options_->control->amount > 0);
  }

  /// A plot gets its points on the way to a stop, or on the longest detour so far.
  StepWish<T> wish(const PathPoint<T>& here) {
    const double density = options_->density;
    StepWish<T> wish{density, tuning::longest_step(density)};
    if (!options_->control) wish.load = options_->load_factor;
    for (std::size_t i = 0; i < stops_ && density > 0; ++i) {
      const double way = ways_[i] = std::max(
          {ways_[i], magnitude(T(all_[i].value - origins_[i])), magnitude(way_gone(i, here))});
      if (!lies_ahead(i, here)) continue;
      const double load_rate = magnitude(T(here.load_slope / all_[i].slope(*problem_, here)));
      wish.most_load = std::min(wish.most_load, load_rate * way / (tuning::plot_points * density));
    }
    return wish;
  }

  /// Whether only these goals can end the analysis, and the path leads away from them all.
  [[nodiscard]] bool recede_from(const PathPoint<T>& here) const {
    for (std::size_t i = 0; i < stops_; ++i) {
      if (lies_ahead(i, here)) return false;
    }
    return !options_->until && options_->critical_points == 0;
  }

  /// Whether a stop is as good as met at a critical point.
  [[nodiscard]] bool is_met_at(const PathPoint<T>& point) const {
    const double slack = tuning::end_error * problem_->units().tolerance;
    for (std::size_t i = 0; i < stops_; ++i) {
      if (magnitude(miss(i, point)) <= slack * magnitude(all_[i].value)) return true;
    }
    return false;
  }

  /// Whether a jump passes a stop.
  [[nodiscard]] bool is_met_between(const PathPoint<T>& from, const PathPoint<T>& to) const {
    for (std::size_t i = 0; i < stops_; ++i) {
      if (miss(i, from) != 0 && miss(i, from) * miss(i, to) <= 0) return true;
    }
    return false;
  }

  /// Whether a jump from the start passes a displacement that is to be stopped at or reported.
  [[nodiscard]] bool is_skipped_by(const PathPoint<T>& to) const {
    for (std::size_t i = 0; i < all_.size(); ++i) {
      const T way = all_[i].value - origins_[i];
      if (all_[i].kind != Constraint<T>::Kind::load && way != 0 && way * miss(i, to) >= 0)
        return true;
    }
    return false;
  }

  /// The share of the way to the nearest stop, if that can be told.
  [[nodiscard]] std::optional<double> progress(const PathPoint<T>& point) const {
    std::optional<double> share;
    for (std::size_t i = 0; i < stops_; ++i) {
      const T way = all_[i].value - origins_[i];
      share = std::max(share.value_or(0), way == 0 ? 0 : to_double(T(way_gone(i, point) / way)));
    }
    return share;
  }

  /// For an analysis that gives up at a point: which way it was going, if that was the wrong one.
  [[nodiscard]] std::string direction_hint(const PathPoint<T>& here, bool set_out_away) const {
    if (stops_ == 0 || !set_out_away || lies_ahead(0, here)) return "";
    const bool is_load = options_->load_factor.has_value();
    const char* remedy = options_->control    ? "change the sign of the control's increment"
                         : options_->backward ? "leave backward out"
                                              : "set backward";
    return message({". The ", is_load ? "load factor" : "displacement",
                    miss(0, here) > 0 ? " was rising" : " was falling", ", away from ",
                    all_[0].value, "; to set out the other way, ", remedy});
  }

  [[nodiscard]] bool first_lies_ahead(const PathPoint<T>& here) const {
    return stops_ > 0 && lies_ahead(0, here);
  }

 private:
  CURVEBEAM_DETAIL_COLD static Constraint<T> watch(const Model<T, G>& model,
                                                   const EndMotion<T, G>& motion) {
    const std::size_t end = model.end_of(motion.end);
    const bool turns = motion.dof == G::Dof::rotation;
    if (turns && !is_plane<G>)
      refuse({"in space a trace cannot watch a rotation; choose x, y or z, or stop with until"});
    if (turns && !model.skeleton.bends(end))
      refuse({model.skeleton.name(end),
              " is pin-ended, and has no rotation for the trace to watch; choose x or y"});
    const auto dof = static_cast<std::size_t>(motion.dof);
    const Freedoms<T, G>& freedoms = model.freedoms;
    const bool is_moved = !freedoms.imposed.empty() && freedoms.imposed[end].growing[dof] != 0;
    if (!is_moved &&
        magnitude(freedoms.free_part(end, Screw<T, G>::unit(dof))[dof]) < epsilon<T>()) {
      refuse({model.skeleton.name(end),
              " is held in the direction that the trace is to watch; choose one in ",
              "which it can move"});
    }
    return Constraint<T>::displacement(node_size<G> * end + dof, motion.amount);
  }

  void aim_control(double multiple) {
    aim_ = multiple;
    all_.back().value = origins_.back() + static_cast<T>(multiple) * options_->control->amount;
  }

  [[nodiscard]] T miss(std::size_t goal, const PathPoint<T>& point) const {
    return all_[goal].reading(*problem_, point) - all_[goal].value;
  }
  [[nodiscard]] T way_gone(std::size_t goal, const PathPoint<T>& point) const {
    return all_[goal].reading(*problem_, point) - origins_[goal];
  }
  [[nodiscard]] bool lies_ahead(std::size_t goal, const PathPoint<T>& point) const {
    const T slope = all_[goal].slope(*problem_, point);
    return miss(goal, point) < 0 ? slope > 0 : miss(goal, point) > 0 && slope < 0;
  }

  const Problem<T>* problem_;
  const TraceOptions<T, G>* options_;
  List<Constraint<T>> all_;
  std::vector<T> origins_;
  std::array<double, 2> ways_{};  ///< for each stop
  std::size_t stops_ = 0;
  std::size_t increments_ = 0;  ///< that were reached
  double aim_ = 0;              ///< the control's next goal, in increments from its origin
};

}  // namespace curvebeam::detail
