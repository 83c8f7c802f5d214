#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "banded_ldlt.hpp"
#include "corotational_element.hpp"

namespace baseline {

constexpr int x_dof(int node) { return 3 * node; }
constexpr int y_dof(int node) { return 3 * node + 1; }
constexpr int rotation_dof(int node) { return 3 * node + 2; }

/// Corotational elements joined end to end, with supports and one point load.
class Chain {
 public:
  using Tangent = BandedLdlt<5>;  // an element couples six consecutive unknowns

  Chain(const std::vector<Point>& nodes, const Stiffness& stiffness) {
    elements_.reserve(nodes.size() - 1);
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      elements_.emplace_back(nodes[i - 1], nodes[i], stiffness);
    }
  }

  void pin(int node) { fixed_.insert(fixed_.end(), {x_dof(node), y_dof(node)}); }
  void clamp(int node) {
    pin(node);
    fixed_.push_back(rotation_dof(node));
  }
  /// Sets the load at a load factor of one.
  void load(int dof, double force) {
    loaded_dof_ = dof;
    load_ = force;
  }

  int nodes() const { return static_cast<int>(elements_.size()) + 1; }
  int dofs() const { return 3 * nodes(); }
  double reference_load(int dof) const { return dof == loaded_dof_ ? load_ : 0; }
  double reference_work(std::span<const double> displacements) const {
    return load_ * displacements[loaded_dof_];
  }

  /// The tangent and the internal forces, with the supports' equations taken out.
  void assemble(std::span<const double> displacements, Tangent& tangent,
                std::vector<double>& forces) const {
    tangent.set_zero();
    std::fill(forces.begin(), forces.end(), 0.0);
    int first = 0;
    for (const CorotationalElement& element : elements_) {
      const auto response = element.evaluate(displacements.subspan(first).first<6>());
#pragma GCC unroll 6
      for (int i = 0; i < 6; ++i) {
        forces[first + i] += response.forces[i];
#pragma GCC unroll 6
        for (int j = 0; j <= i; ++j) tangent(first + i, first + j) += response.tangent[i][j];
      }
      first += 3;
    }
    for (const int dof : fixed_) {
      tangent.isolate(dof);
      forces[dof] = 0;
    }
  }

 private:
  std::vector<CorotationalElement> elements_;
  std::vector<int> fixed_;
  int loaded_dof_ = 0;
  double load_ = 0;
};

}  // namespace baseline
