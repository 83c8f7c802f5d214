#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include "chain.hpp"

namespace baseline {

/// Moves a chain along its equilibrium path by full Newton iteration, under load or displacement
/// control. Only the constructor allocates.
///
/// A step ends when the work of a correction, δu·r, is below tolerance² times that of the load,
/// f·u. A test on r alone stalls on rounding in fine meshes, and one on δu alone is fooled by the
/// false tension that stiffens a slender member between iterations.
class Newton {
 public:
  explicit Newton(Chain chain)
      : chain_(std::move(chain)),
        tangent_(chain_.dofs()),
        displacements_(chain_.dofs()),
        saved_displacements_(chain_.dofs()),
        forces_(chain_.dofs()),
        solutions_(chain_.dofs()) {
    linearise();
  }

  void step_to_load(double target, double tolerance) {
    step(load_factor_, target, tolerance, [&](double goal) { return goal - load_factor_; });
  }

  void step_to_displacement(int dof, double target, double tolerance) {
    step(displacements_[dof], target, tolerance, [&](double goal) {
      return (goal - displacements_[dof] - solutions_[dof][residual]) / solutions_[dof][load];
    });
  }

  double load_factor() const { return load_factor_; }
  double displacement(int dof) const { return displacements_[dof]; }
  /// How many times the tangent was assembled and factorised.
  int iterations() const { return iterations_; }

 private:
  static constexpr int residual = 0, load = 1;  // the two right sides
  static constexpr int max_iterations_per_step = 25, max_halvings = 8;

  struct Correction {
    double work = 0;
    double rotation = 0;  // the largest
  };

  /// A step that fails is taken again in two halves. Newton's reach depends on the mesh, so this
  /// lets steps that were tuned for one mesh serve any other.
  template <class LoadChange>
  void step(double from, double to, double tolerance, const LoadChange& load_change,
            int halvings = 0) {
    saved_displacements_ = displacements_;
    const double saved_load_factor = load_factor_;
    if (converge(to, tolerance, load_change)) return;
    if (halvings == max_halvings) throw std::runtime_error("Newton's method did not converge");
    displacements_ = saved_displacements_;
    load_factor_ = saved_load_factor;
    linearise();
    step(from, (from + to) / 2, tolerance, load_change, halvings + 1);
    step((from + to) / 2, to, tolerance, load_change, halvings + 1);
  }

  /// The predictor reuses the last factorisation of the step before, so it costs no assembly.
  template <class LoadChange>
  bool converge(double goal, double tolerance, const LoadChange& load_change) {
    correct(load_change(goal));
    for (int i = 0; i < max_iterations_per_step; ++i) {
      linearise();
      const Correction correction = correct(load_change(goal));
      // Past half a turn it could settle with a node wound through a whole one.
      if (correction.rotation > std::numbers::pi || !std::isfinite(correction.work)) return false;
      const double load_work = load_factor_ * chain_.reference_work(displacements_);
      if (std::abs(correction.work) <= tolerance * tolerance * std::abs(load_work)) return true;
    }
    return false;
  }

  void linearise() {
    chain_.assemble(displacements_, tangent_, forces_);
    for (int dof = 0; dof < chain_.dofs(); ++dof) {
      const double reference = chain_.reference_load(dof);
      solutions_[dof] = Eigen::Array2d(load_factor_ * reference - forces_[dof], reference);
    }
    tangent_.factorise();
    tangent_.solve(solutions_);
    ++iterations_;
  }

  /// Adds K⁻¹(residual + load_change · load), which uses up the residual.
  Correction correct(double load_change) {
    load_factor_ += load_change;
    Correction correction;
    for (int node = 0; node < chain_.nodes(); ++node) {
      double work = 0;
      for (int dof = x_dof(node); dof <= rotation_dof(node); ++dof) {
        const double change =
            std::exchange(solutions_[dof][residual], 0.0) + load_change * solutions_[dof][load];
        displacements_[dof] += change;
        work += change * (load_factor_ * chain_.reference_load(dof) - forces_[dof]);
        if (dof == rotation_dof(node)) {
          correction.rotation = std::max(correction.rotation, std::abs(change));
        }
      }
      correction.work += work;
    }
    return correction;
  }

  Chain chain_;
  Chain::Tangent tangent_;
  std::vector<double> displacements_;
  std::vector<double> saved_displacements_;
  std::vector<double> forces_;
  std::vector<Eigen::Array2d> solutions_;  // K⁻¹ times the residual and the reference load
  double load_factor_ = 0;
  int iterations_ = 0;
};

}  // namespace baseline
