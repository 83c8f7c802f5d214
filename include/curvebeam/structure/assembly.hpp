#pragma once

#include <cstddef>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/beam/metric.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/structure/joint_matrix.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// The equations of a whole structure, linearised about a field. Displacements and span forces are
/// both unknowns, so every span is marched once per iteration, and never iterated on its own.
template <Scalar T>
class Assembly {
 public:
  Assembly(const Model<T>& model, std::shared_ptr<const Mesh<T>> mesh, Stage stage,
           typename JointSolver<Real<T>>::Factory solver = nullptr)
      : model_(&model),
        stage_(stage),
        marcher_(model.beams,
                 std::make_shared<const PreparedMesh<T>>(model.beams, std::move(mesh), stage),
                 stage),
        matrix_(model, solver) {
    for (const auto& move : model.freedoms.imposed) imposed_rate_.push_back(move.rate(stage));
  }

  [[nodiscard]] const Model<T>& model() const { return *model_; }
  [[nodiscard]] Stage stage() const { return stage_; }
  [[nodiscard]] Marcher<T>& marcher() { return marcher_; }
  [[nodiscard]] const Mesh<T>& mesh() const { return marcher_.mesh(); }

  /// How many linearisations there have been, which also names the last.
  [[nodiscard]] std::size_t linearisations() const { return linearisations_; }
  [[nodiscard]] int negative_pivots() const { return negative_pivots_; }

  /// Makes joined ends agree to the last bit, and puts supports exactly where they belong.
  void conform(Field<T>& field, const T& load_factor) const {
    const Freedoms<T>& freedoms = model_->freedoms;
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      const EndFreedom<T>& own = freedoms.ends[end];
      Triple<T>& move = field[node_of(mesh(), end)].displacement;
      move = freedoms.free_part(end, move);
      if (!freedoms.imposed.empty()) {
        move = move + freedoms.imposed[end].base(stage_) + load_factor * imposed_rate_[end];
      }
      move = {field[node_of(mesh(), own.joint)].displacement.xy,
              field[node_of(mesh(), own.hub)].displacement.turn};
    }
  }

  Failure linearise(Field<T>& field, const T& load_factor) {
    ++linearisations_;
    conform(field, load_factor);
    if (const Failure failure = marcher_.march(field, load_factor)) return failure;
    condensation_.factor(mesh(), marcher_.marched(), model_->symmetric);
    balance_joints(field, load_factor);
    matrix_.clear();
    negative_pivots_ = 0;
    for (std::size_t b = 0; b < model_->beams.size(); ++b) {
      matrix_.add_beam(b, condensation_.stiffness(b));
      negative_pivots_ += condensation_.hidden_modes(b);
    }
    for (const Coupling& c : couplings_) matrix_.add_coupling(c.pushed, c.force, c.moved, c.move);
    const auto negative = matrix_.factor();
    if (!negative) return {Fault::diverged};
    negative_pivots_ += *negative;
    return {};
  }

  /// Solves the linearised equations. On entry the displacements of `x` hold extra loads on the
  /// nodes. `closing` is 1 to remove the residual too, or 0.
  void solve(Field<T>& x, const T& closing, const T& load_change) {
    solve(x, closing, load_change, load_change, imposed_rate_);
  }

  /// The same, with the supports moved by `share` times `imposed`, which has an entry for each end.
  void solve(Field<T>& x, const T& closing, const T& load_change, const T& share,
             const std::vector<Triple<T>>& imposed) {
    const Freedoms<T>& freedoms = model_->freedoms;
    const bool moves = share != 0 && !imposed.empty();
    condensation_.reduce(mesh(), marcher_.marched(), x, closing, load_change);
    right_.resize(unbalanced_.size());
    for (std::size_t i = 0; i < right_.size(); ++i) right_[i] = closing * unbalanced_[i];
    for (const auto& [end, rate] : load_rates_) freedoms.gather(end, load_change * rate, right_);
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      Triple<T> force = x[node_of(mesh(), end)].displacement;
      for (std::size_t i = 0; moves && i < 18; ++i) {
        force[i / 6] -= share * condensation_.stiffness(end / 2)[3 * (end % 2) + i / 6][i % 6] *
                        imposed[end - end % 2 + i / 3 % 2][i % 3];
      }
      freedoms.gather(end, force, right_);
    }
    for (std::size_t i = 0; moves && i < couplings_.size(); ++i) {
      const Coupling& c = couplings_[i];
      freedoms.gather(c.pushed, T(-share * dot(c.move, imposed[c.moved])) * c.force, right_);
    }
    matrix_.solve(right_, unknowns_);
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      Triple<T>& move = x[node_of(mesh(), end)].displacement;
      move = freedoms.spread(end, unknowns_);
      if (moves) move = move + share * imposed[end];
    }
    condensation_.recover(mesh(), marcher_.marched(), x, closing, load_change);
  }

  /// The loads that a linear change `x` leaves unbalanced, as the displacements of the result. They
  /// are found span by span, free of the rounding in the assembled matrix. Renews x's forces.
  [[nodiscard]] Field<T> imbalance(Field<T>& x, const T& load_change,
                                   const T& closing = T(0)) const {
    Field<T> left(x.size());
    for (std::size_t s = 0; s < mesh().spans.size(); ++s) {
      const std::size_t n = mesh().spans[s].node;
      const ForceChange<T> change = marcher_.marched().respond(
          s, x[n].displacement, x[n + 1].displacement, closing, load_change);
      x[n].force = change.start;
      x[n + 1].force = change.end;
      left[n].displacement = left[n].displacement - change.start;
      left[n + 1].displacement = change.end;
    }
    const auto add = [&](std::size_t end, const Triple<T>& force) {
      Triple<T>& sum = left[node_of(mesh(), end)].displacement;
      sum = sum + force;
    };
    for (std::size_t end = 0; closing != 0 && end < model_->freedoms.ends.size(); ++end) {
      // Once for each joint.
      const EndFreedom<T>& own = model_->freedoms.ends[end];
      const Triple<T> force = closing * model_->freedoms.spread(end, unbalanced_);
      add(end, {own.joint == end ? force.xy : Point<T>{}, own.hub == end ? force.turn : T(0)});
    }
    for (const auto& [end, rate] : load_rates_) add(end, load_change * rate);
    for (const Coupling& c : couplings_) {
      add(c.pushed, T(-dot(c.move, x[node_of(mesh(), c.moved)].displacement)) * c.force);
    }
    return left;
  }

  /// xᵀKx.
  [[nodiscard]] T quadratic_form(Field<T>& x) const {
    const Field<T> left = imbalance(x, T(0));
    T sum(0);
    for (std::size_t i = 0; i < x.size(); ++i) sum -= dot(left[i].displacement, x[i].displacement);
    return sum;
  }

  /// Whether the last residual is no more than rounding in a field of this size.
  [[nodiscard]] bool is_at_rounding(const Field<T>& field, const Metric& metric) const {
    Field<T> joints;
    for (std::size_t end = 0; end < model_->freedoms.ends.size(); ++end) {
      joints.push_back({{}, model_->freedoms.spread(end, unbalanced_)});
    }
    // A stiff spring turns the rounding of a displacement into a force.
    const double moved = peaks_of(field, metric.length).rotation;
    double force = metric.force;
    for (const Spring<T>& spring : model_->springs) {
      const double lever = spring.direction.turn != 0 ? 1 / metric.length : metric.length;
      force = std::max(force, to_double(spring.stiffness) * moved * lever);
    }
    return peaks_of(joints, metric.length).force <= 200 * epsilon<T>() * force &&
           closes_to_rounding(marcher_.marched(), field, metric);
  }

 private:
  /// A stiffness outside the members: see `JointMatrix::add_coupling`.
  struct Coupling {
    std::size_t pushed;
    Triple<T> force;
    std::size_t moved;
    Triple<T> move;
  };

  void balance_joints(const Field<T>& field, const T& load_factor) {
    const Freedoms<T>& freedoms = model_->freedoms;
    unbalanced_.assign(static_cast<std::size_t>(freedoms.count), T(0));
    couplings_.clear();
    load_rates_.clear();
    for (std::size_t end = 0; end < freedoms.ends.size(); ++end) {
      freedoms.gather(end, T(-1) * force_on_member(mesh(), field, end), unbalanced_);
    }
    auto load = model_->loads.begin();
    model_->for_each_load(
        mesh(), field, load_factor, stage_, [&](std::size_t end, const Triple<T>& force) {
          freedoms.gather(end, force, unbalanced_);
          const T& rotation = field[node_of(mesh(), end)].displacement.turn;
          load_rates_.emplace_back(end, Model<T>::acting(*load, load->load.rate(stage_), rotation));
          if (load++->follows) {
            couplings_.push_back(
                {end, {T(-1) * left_of(force.xy), T(0)}, end, unit_triple<T>(Dof::rotation)});
          }
        });
    model_->for_each_spring_force(
        mesh(), field, [&](std::size_t end, const Triple<T>& force, const Spring<T>& spring) {
          freedoms.gather(end, force, unbalanced_);
          const Triple<T> own = spring.stiffness * spring.direction;
          couplings_.push_back({end, own, end, spring.direction});
          if (spring.other) {
            couplings_.push_back(
                {end, T(-1) * own, spring.end + *spring.other - end, spring.direction});
          }
        });
  }

  const Model<T>* model_;
  Stage stage_;
  Marcher<T> marcher_;
  Condensation<T> condensation_;
  JointMatrix<T> matrix_;
  std::vector<Triple<T>> imposed_rate_;
  std::vector<std::pair<std::size_t, Triple<T>>> load_rates_;
  std::vector<Coupling> couplings_;
  std::vector<T> unbalanced_;
  std::vector<T> right_;
  std::vector<T> unknowns_;
  std::size_t linearisations_ = 0;
  int negative_pivots_ = 0;
};

}  // namespace curvebeam::detail
