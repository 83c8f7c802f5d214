#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/beam/metric.hpp>
#include <curvebeam/element/beam/newton.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <memory>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Finds the forces of one beam whose ends are moved, in as many stages as that takes.
template <Scalar T>
class Shooting {
 public:
  Shooting(const Beam<T>& beam, std::shared_ptr<const PreparedMesh<T>> prepared, Field<T> field)
      : beam_(&beam),
        marcher_(std::span(&beam, 1), std::move(prepared), Stage::growing_loads),
        field_(std::move(field)),
        length_(to_double(beam.centreline().length())) {}

  Failure move_ends(const Triple<T>& start, const Triple<T>& end) {
    move_rigidly(start);
    if (const Failure failure = linearise(field_)) return failure;
    plan_route(end);
    double done = 0;
    double stride = 1;
    Failure failure;
    for (int attempt = 0; done < 1; ++attempt) {
      if (attempt == 2000 || stride < 1e-9 * std::max(done, 1e-3)) {
        // Even the smallest share of this move would need more spans than are allowed.
        if (done == 0 && failure.fault == Fault::too_wild) return {Fault::too_fine};
        return failure ? failure : Failure{Fault::diverged};
      }
      const double goal = done + 1.2 * stride >= 1 ? 1 : done + stride;
      const Failure outcome = advance(done, goal);
      if (outcome.fault == Fault::too_fine) return outcome;
      stride = (goal - done) * (outcome ? 0.3 : 2);
      if (!outcome) {
        progress_ = done = goal;
        continue;
      }
      if (!failure || outcome.fault < Fault::too_wild) failure = outcome;
      if (const Failure lost = linearise(field_)) return lost;
      if (failure.fault == Fault::no_inverse && is_at_stress_peak()) return failure;
    }
    return settle();
  }

  [[nodiscard]] const Field<T>& field() const { return field_; }
  [[nodiscard]] const std::shared_ptr<const PreparedMesh<T>>& prepared() const {
    return marcher_.prepared();
  }
  [[nodiscard]] const Condensation<T>& condensation() const { return condensation_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  /// The share of the move that was made.
  [[nodiscard]] double progress() const { return progress_; }

 private:
  /// Carries the beam, as it is, to where its start is wanted.
  void move_rigidly(const Triple<T>& start) {
    const Triple<T> old = field_.front().displacement;
    const Vec<T> r = turn<T>(T(start.turn - old.turn));
    const Point<T> spin{r.x, r.y};
    Point<T> rest;
    for (std::size_t i = 0; i < field_.size(); ++i) {
      auto& [move, force] = field_[i];
      chord_ = rest + (move.xy - old.xy);
      move = {start.xy + (move.xy - old.xy) + from_axes(spin, chord_),
              T(start.turn + (move.turn - old.turn))};
      force.xy = force.xy + from_axes(spin, force.xy);
      if (i + 1 < field_.size())
        rest = rest + from_axes(prepared()->rest(i).axis, prepared()->rest(i).chord);
    }
    chord_ = chord_ + from_axes(spin, chord_);
  }

  /// The end goes by `end − (1 − t) linear − (1 − t²) quadratic`. The quadratic part is the change
  /// of the chord's length beyond what the bending gives at first order: a straight route would
  /// crush a stiff member that only wants to bend.
  void plan_route(const Triple<T>& end) {
    end_ = end;
    linear_ = end - field_.back().displacement;
    if (size_of(chord_) < length_ / 2) return;
    const Point<T> along = T(1 / norm(chord_)) * chord_;
    const Matrix6<T>& k = condensation_.stiffness(0);
    const auto pull = [&](const Triple<T>& move) {
      T sum(0);
      for (std::size_t j = 0; j < 3; ++j)
        sum += (along.x * k[3][3 + j] + along.y * k[4][3 + j]) * move[j];
      return to_double(sum);
    };
    const double stretch = to_double(dot(along, linear_.xy));
    const double forced = pull(linear_) / pull({along, T(0)});
    if (!std::isfinite(forced)) return;
    const double late = std::clamp(forced, std::min(stretch, 0.0), std::max(stretch, 0.0));
    quadratic_ = {static_cast<T>(late) * along, T(0)};
    linear_ = linear_ - quadratic_;
  }

  /// The last stride's spans also had to suit its start. Far too many would cost the tangent
  /// digits.
  Failure settle() {
    const auto old_prepared = prepared();
    if (const Failure failure = marcher_.remesh(field_, T(0), Field<T>(field_.size())))
      return failure;
    if (prepared() == old_prepared) return {};
    if (const Failure failure = linearise(field_)) return failure;
    return advance(1, 1);
  }

  /// Towards a stress peak the stiffness vanishes, and closing in would take ever more spans.
  [[nodiscard]] bool is_at_stress_peak() const {
    double flexibility = 0;
    for (const StepReport& step : marcher_.marched().steps) flexibility += step.flexibility;
    return flexibility > 1e4 * beam_->bar->flexibility;
  }

  Failure linearise(const Field<T>& field) {
    const Failure failure = marcher_.march(field, T(0));
    if (!failure) condensation_.factor(marcher_.mesh(), marcher_.marched());
    return failure;
  }

  /// The change of every node when the end moves, and the mismatches close if `closing` is 1.
  [[nodiscard]] Field<T> response(const Triple<T>& end_move, const T& closing) const {
    Field<T> x(field_.size());
    condensation_.reduce(marcher_.mesh(), marcher_.marched(), x, closing, T(0));
    x.front().displacement = {};
    x.back().displacement = end_move;
    condensation_.recover(marcher_.mesh(), marcher_.marched(), x, closing, T(0));
    return x;
  }

  Failure advance(double from, double to) {
    const Triple<T> move =
        static_cast<T>(to - from) * (linear_ + static_cast<T>(2 * from) * quadratic_);
    const Metric metric{length_, 1,
                        10 / (beam_->bar->flexibility * length_) + peaks_of(field_, length_).force};
    Field<T> change = response(move, T(0));
    const Peaks expected = peaks_of(change, length_);
    if (!(expected.rotation < 1 && expected.force < 3 * metric.force)) return {Fault::too_wild};
    const auto old_prepared = prepared();
    if (const Failure failure = marcher_.remesh(field_, T(0), change)) return failure;
    if (prepared() != old_prepared) {
      if (const Failure failure = linearise(field_)) return failure;
      change = response(move, T(0));
    }
    const bool was_stable = condensation_.hidden_modes(0) == 0;
    const Triple<T> goal =
        end_ - static_cast<T>(1 - to) * linear_ - static_cast<T>(1 - to * to) * quadratic_;
    Field<T> trial = field_;
    add_to(trial, T(1), change);
    const NewtonOutcome outcome = newton<T>(
        {beam_->bar->resolution.tolerance, 3, to == 1},
        [&](double& size) {
          if (const Failure failure = linearise(trial)) return failure;
          change = response(goal - trial.back().displacement, T(1));
          add_to(trial, T(1), change);
          size = metric.peak(change);
          return Failure{};
        },
        [&] { return closes_to_rounding(marcher_.marched(), trial, metric); });
    iterations_ += outcome.iterations;
    if (outcome.failure) return outcome.failure;
    // Short strides keep an imperfect member on its stable branch, if it has one.
    if (was_stable && condensation_.hidden_modes(0) > 0 && to - from > 1e-4 * to) {
      return {Fault::diverged};
    }
    field_ = std::move(trial);
    return {};
  }

  const Beam<T>* beam_;
  Marcher<T> marcher_;
  Condensation<T> condensation_;
  Field<T> field_;
  double length_;
  Point<T> chord_;
  Triple<T> end_;
  Triple<T> linear_;
  Triple<T> quadratic_;
  double progress_ = 0;
  int iterations_ = 0;
};

}  // namespace curvebeam::detail
