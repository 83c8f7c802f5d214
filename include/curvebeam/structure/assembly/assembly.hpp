#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/continuation/softest_mode.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/one_sided.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/structure/assembly/joint_equations.hpp>
#include <curvebeam/structure/assembly/layout.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// What a structure's first linearisation, at rest, tells of it.
struct Scales {
  double force = 0;     ///< about the lowest buckling load; zero until it is known
  double rounding = 0;  ///< of the assembled matrix, beside the softest mode's stiffness
};

/// The equations of a whole structure: groups of elements, whose ends a numbering ties together.
template <Scalar T, Numbering N>
class Assembly final : public Problem<T> {
  static constexpr std::size_t dofs = N::dofs;

 public:
  using Groups = List<std::unique_ptr<ElementGroup<T, dofs>>>;

  struct Setup {
    Stage stage;
    Units units;  ///< but for force and stiffness
    double size;
    SolverChoice<Real<T>> solvers;
    Scales scales{};
    std::uint64_t layout = 0;  ///< of the states that have the groups' present nodes
    bool has_events = false;
  };

  Assembly(const N& numbering, Groups groups, const Setup& setup)
      : numbering_(&numbering),
        groups_(std::move(groups)),
        setup_(setup),
        imposed_rates_(numbering.imposed_rates(setup.stage)),
        moves_(numbering.ends.size()) {
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      if (!groups_[g]->one_sided()) continue;
      one_sided_ = groups_[one_sided_group_ = g]->one_sided();
      for (std::size_t before = 0; before < g; ++before) groups_[g]->meet(*groups_[before]);
    }
    lay_out();
    set_force(setup.scales.force);
  }

  [[nodiscard]] Stage stage() const { return setup_.stage; }
  [[nodiscard]] const Scales& scales() const { return setup_.scales; }
  [[nodiscard]] const Units& units() const override { return setup_.units; }

  [[nodiscard]] Configuration<T> at_rest() const {
    return {std::vector<T>(layout_->firsts.back(), T(0)), layout_, setup_.layout};
  }

  /// Puts the ends where the joints and supports want them, and gives the state the finest steps
  /// that its nodes have had.
  void conform(Configuration<T>& state, const T& load) {
    if (state.layout == setup_.layout) state.context = layout_;
    const List<std::uint32_t>& slots = Layout::of(state).slots;
    for (std::size_t end = 0; end < slots.size(); ++end) {
      std::copy_n(&state.coordinates[slots[end]], dofs, moves_[end].begin());
    }
    numbering_->conform(moves_, load, setup_.stage);
    for (std::size_t end = 0; end < slots.size(); ++end) {
      std::copy_n(moves_[end].begin(), dofs, &state.coordinates[slots[end]]);
    }
  }

  Linearisation linearise(Configuration<T>& state, const T& load, const Factoring& how) override {
    if (state.layout != setup_.layout) use_layout_of(state);
    conform(state, load);
    chart_.centre(state.coordinates, turning_nodes());
    if (one_sided_) {
      moves_ = all_moves(state, state.coordinates);
      size_ = sizes_of(units(), state.coordinates);
      one_sided_->prepare(state.history, state.coordinates, size_);
    }
    unbalanced_.assign(moves_.size(), {});
    Status status = Status::ok;
    for (std::size_t g = 0; g < groups_.size() && status == Status::ok; ++g) {
      status = groups_[g]->linearise(part(state.coordinates, g), moves_, load, unbalanced_);
    }
    lay_out();
    state.context = layout_;
    if (status != Status::ok) return {status};
    if (std::exchange(is_rescaled_, false)) set_scales(stiffness_range());
    if (one_sided_) return factor_one_sided(how, state.coordinates.size());
    const Factoring dragged{how.accuracy, how.drag + least_drag_};
    const std::optional<PivotReport> inertia =
        setup_.scales.force > 0 ? factor(dragged) : measure(dragged);
    if (!inertia) return {Status::diverged};
    return {Status::ok, inertia->negative_pivots, state.coordinates.size(),
            is_wide_ ? 0 : setup_.scales.rounding * inertia->growth};
  }

  void solve(Increment<T>& x, const T& closing, const T& load_change) override {
    chart_.loads_to_spins(x);
    solve(x, {closing, load_change}, imposed_rates_, load_change);
    chart_.from_spins(x);
  }

  Revision revise(Configuration<T>& state, Increment<T>& change,
                  const std::optional<T>& load_change, int& negative_pivots) override {
    EndValues<T, dofs> moves = all_changes(state, change);
    Revision revision = one_sided_->revise(moves, load_change.value_or(T(0)));
    // At a fixed load, the joints alone tell the active set.
    const auto find_set = [&](auto& equations) {
      while (revision == Revision::changed) {
        allow_interruption();
        const std::optional<PivotReport> inertia = equations.refactor(one_sided_group_);
        if (!inertia) return void(revision = Revision::failed);
        negative_pivots = inertia->negative_pivots;
        if (load_change) return;
        const auto& found = equations.solve_joints();
        for (std::size_t i = 0; i < dofs * moves.size(); ++i)
          moves[i / dofs][i % dofs] = convert<T>(found[i / dofs][i % dofs]);
        revision = one_sided_->revise(moves, T(0));
        if (revision == Revision::stands) {
          equations.recover(change, layout_->firsts);
          chart_.from_spins(change);
        }
      }
    };
    is_wide_ ? find_set(*wide_) : find_set(*working_);
    if (revision != Revision::stands) return revision;
    state.history = one_sided_->corrected();
    negative_pivots = without_slip_pairs(negative_pivots);
    return revision;
  }

  [[nodiscard]] bool is_in_doubt() const override {
    return one_sided_ && one_sided_->is_in_doubt();
  }

  [[nodiscard]] bool is_delicate() const override {
    return one_sided_ && one_sided_->is_delicate();
  }

  [[nodiscard]] bool is_steadied() const override {
    return one_sided_ && one_sided_->is_steadied();
  }

  [[nodiscard]] OneSided<T, dofs>* one_sided() const { return one_sided_; }

  /// What coordinates or an increment of a state's layout have at all ends, with the inner ones.
  [[nodiscard]] EndValues<T, dofs> all_moves(const Configuration<T>& state,
                                             const Increment<T>& x) const {
    const Layout& layout = Layout::of(state);
    EndValues<T, dofs> moves = layout.moves<T, dofs>(x);
    moves.resize(numbering_->ends.size());
    for (const std::uint32_t slot : layout.inner_slots)
      std::copy_n(&x[slot], dofs, moves.emplace_back().begin());
    return moves;
  }

  /// The same for an increment of the state that was linearised last, with its rotations as spins.
  [[nodiscard]] EndValues<T, dofs> all_changes(const Configuration<T>& state,
                                               const Increment<T>& x) const {
    if constexpr (dofs == Plane::dofs) return all_moves(state, x);
    Increment<T> spins = x;
    chart_.to_spins(spins);
    return all_moves(state, spins);
  }

  /// Brings the contacts of a state that has the present mesh up to date with its coordinates.
  void survey(Configuration<T>& state, const T& load, bool is_accepted) const {
    if (!one_sided_) return;
    state.history = one_sided_->surveyed(
        state.history, state.coordinates, all_moves(state, state.coordinates),
        Layout::of(state).template forces<T, dofs>(state.coordinates), load, is_accepted);
  }

  /// Solves for loads on the ends in `x`, and for moves of the supports. Its rotations are spins.
  /// Returns xᵀKx.
  T probe(Increment<T>& x, EndValues<T, dofs> imposed) {
    if (!imposed.empty()) imposed.resize(moves_.size());
    solve(x, {T(0), T(0)}, imposed, T(1));
    return is_wide_ ? wide_->quadratic_form() : working_->quadratic_form();
  }

  void apply_damping(Increment<T>& x) const override {
    chart_.to_spins(x);
    for (std::size_t g = 0; g < groups_.size(); ++g) groups_[g]->apply_damping(part(x, g));
    chart_.loads_from_spins(x);
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    double force = size.force;
    for (const auto& group : groups_) {
      if (!group->is_at_rounding(size)) return false;
      force = std::max(force, group->rounded_force(size));
    }
    std::vector<T> sums(static_cast<std::size_t>(numbered().count), T(0));
    for (std::size_t i = 0; i < dofs * moves_.size(); ++i) {
      const auto& end = numbered().ends[i / dofs];
      const auto as_force = static_cast<T>(std::sqrt(units().weights[dofs + i % dofs]));
      if (end.unknown[i % dofs] < 0) continue;
      sums[end.unknown[i % dofs]] +=
          as_force * end.weight[i % dofs] * unbalanced_[i / dofs][i % dofs];
    }
    return std::all_of(sums.begin(), sums.end(), [&](const T& sum) {
      return magnitude(sum) <= tuning::residual_roundings * epsilon<T>() * force;
    });
  }

  Status adapt(Configuration<T>& state, const T& load, const Increment<T>& change) override {
    const Status status = remesh(state, load, [&](std::size_t g, const auto& own, auto& carried) {
      return groups_[g]->adapt(own, part(change, g), carried);
    });
    if (chart_.wrap(state.coordinates, turning_nodes()))
      state.layout = setup_.layout = fresh_serial();
    return status;
  }

  [[nodiscard]] Increment<T> apart(const Configuration<T>& to,
                                   const Configuration<T>& from) const override {
    Increment<T> x = outline(to, to.coordinates);
    const Increment<T> origin = outline(from, from.coordinates);
    chart_.align(x, origin);
    add_to(x, T(-1), origin);
    return x;
  }

  /// The node of each end in turn.
  [[nodiscard]] Increment<T> outline(const Configuration<T>& state,
                                     const Increment<T>& x) const override {
    Increment<T> ends;
    ends.reserve(units().node_size * moves_.size());
    for (const std::uint32_t slot : Layout::of(state).slots) {
      ends.insert(ends.end(), &x[slot], &x[slot] + units().node_size);
    }
    return ends;
  }

  [[nodiscard]] std::size_t index_of(const Configuration<T>& state,
                                     std::size_t entry) const override {
    return Layout::of(state).slots[entry / units().node_size] + entry % units().node_size;
  }

  [[nodiscard]] std::vector<T> events(const Configuration<T>& state, const T& load) const override {
    std::vector<T> tests;
    if (!setup_.has_events) return tests;
    for_each_group(state, load, [&](std::size_t g, const GroupState<T, dofs>& own) {
      groups_[g]->add_events(own, tests);
    });
    return tests;
  }

  void commit(Configuration<T>& state, const T& load, Events which) override {
    auto layout = std::make_shared<Layout>(Layout::of(state));
    std::size_t first = 0;
    for_each_group(state, load, [&](std::size_t g, const GroupState<T, dofs>& own) {
      layout->meshes[g] = groups_[g]->commit(own, which, first);
    });
    state.context = std::move(layout);
    state.layout = fresh_serial();
  }

  void accept(Configuration<T>& state, const T& load) const override { survey(state, load, true); }

  /// Takes a force as its scale, for a structure that has no stiffness yet to find one by.
  void rescale(double force) {
    set_force(force);
    is_rescaled_ = true;
  }

  void set_preload(double load) { setup_.units.preload = load; }

  /// The next linearisation is to find the scales anew.
  void forget_scales() { setup_.scales = {}; }

  /// Adds a drag to every tangent, but not to the residual, so that a part which nothing holds
  /// stays where it is.
  void keep_drag(double drag) { least_drag_ = drag; }

  /// Why the path could not be followed.
  [[nodiscard]] std::string explain(Status status) const {
    if (one_sided_) {
      if (std::string why = groups_[one_sided_group_]->explain(status); !why.empty()) return why;
    }
    for (const auto& group : groups_) {
      if (std::string why = group->explain(status); !why.empty()) return why;
    }
    return "Newton's method does not converge";
  }

  [[nodiscard]] const Groups& groups() const { return groups_; }

  /// Calls `visit(index, its state)`. Only groups with events are told the moves and the force.
  template <class Visit>
  void for_each_group(const Configuration<T>& state, const T& load, const Visit& visit) const {
    const Layout& layout = Layout::of(state);
    const EndValues<T, dofs> moves =
        setup_.has_events ? layout.moves<T, dofs>(state.coordinates) : EndValues<T, dofs>{};
    const double force =
        setup_.has_events ? units().force + sizes_of(units(), state.coordinates).force : 0;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      visit(g, {layout.part(state.coordinates, g), layout.meshes[g], state.history.get(), moves,
                load, force});
    }
  }

  /// Lets `work(index, its state, carried)` change each group's mesh, as `ElementGroup::adapt`
  /// does.
  template <class Work>
  Status remesh(Configuration<T>& state, const T& load, const Work& work) {
    List<std::vector<T>> carried(groups_.size());
    Status status = Status::ok;
    for_each_group(state, load, [&](std::size_t g, const GroupState<T, dofs>& own) {
      if (status == Status::ok) status = work(g, own, carried[g]);
    });
    if (std::all_of(carried.begin(), carried.end(), [](const auto& own) { return own.empty(); })) {
      return status;
    }
    std::vector<T> coordinates;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      const std::span<const T> own = carried[g].empty() ? part(state.coordinates, g) : carried[g];
      coordinates.insert(coordinates.end(), own.begin(), own.end());
    }
    lay_out();
    setup_.layout = fresh_serial();
    state = {std::move(coordinates), layout_, setup_.layout, state.history};
    return status;
  }

 private:
  template <class Entries>
  [[nodiscard]] auto part(Entries& x, std::size_t group) const {
    return layout_->part(x, group);
  }

  [[nodiscard]] const N& numbered() const { return extended_ ? *extended_ : *numbering_; }

  /// Links and inner ends change with the mesh and the contacts, and the stiffest with the forces.
  Linearisation factor_one_sided(const Factoring& how, std::size_t size) {
    std::uint64_t wiring = 0;
    for (const auto& group : groups_) wiring += group->wiring();
    if (std::exchange(wiring_, wiring) != wiring) {
      working_.reset();
      wide_.reset();
      extended_ =
          std::make_unique<const N>(numbering_->with_inner_ends(layout_->inner_slots.size()));
      if (!imposed_rates_.empty()) imposed_rates_.resize(moves_.size());
    }
    const double drag = how.drag + least_drag_ + one_sided_->steadying_drag();
    one_sided_->firm(how.firming.value_or(is_delicate() ? tuning::usual_firming : 0));
    std::optional<PivotReport> inertia;
    if (setup_.scales.force > 0) {
      set_scales(stiffness_range());
      // Rounding that the drag or the forces outweigh blurs nothing.
      const double outweighed = drag / units().stiffness / tuning::clear_of_rounding;
      const double allowed =
          is_delicate() ? outweighed
                        : std::max(how.accuracy * (1 + size_.force / units().force), outweighed);
      inertia = factor({allowed, drag});
    } else {
      inertia = measure({how.accuracy, drag});
    }
    if (!inertia) return {Status::diverged};
    return {Status::ok, without_slip_pairs(inertia->negative_pivots), size,
            is_wide_ ? 0 : setup_.scales.rounding * inertia->growth};
  }

  std::optional<PivotReport> refactor_one_sided() {
    return is_wide_ ? wide_->refactor(one_sided_group_) : working_->refactor(one_sided_group_);
  }

  /// A slip makes the tangent unsymmetric, so that pivots may turn negative in pairs which mean
  /// nothing. What counts is the sign of its determinant, and the modes that are unstable in stick.
  int without_slip_pairs(int negative_pivots) {
    if (negative_pivots < 2 || !one_sided_->let_slip(true)) return negative_pivots;
    one_sided_->let_slip(false);
    const int stuck = refactor_one_sided().value_or(PivotReport{}).negative_pivots;
    one_sided_->let_slip(true);
    refactor_one_sided();
    return stuck + (stuck + negative_pivots) % 2;
  }

  [[nodiscard]] List<TurningNode> turning_nodes() const {
    List<TurningNode> nodes = numbering_->turning;
    for (TurningNode& own : nodes) own.node = layout_->slots[own.node] / units().node_size;
    return nodes;
  }

  /// Notes the groups' meshes, if any is new.
  void lay_out() {
    bool is_known = layout_ != nullptr;
    for (std::size_t g = 0; is_known && g < groups_.size(); ++g) {
      is_known = groups_[g]->mesh() == layout_->meshes[g];
    }
    if (is_known) return;
    auto layout = std::make_shared<Layout>();
    layout->slots.resize(numbering_->placed);
    for (const auto& group : groups_) {
      layout->meshes.push_back(group->mesh());
      layout->firsts.push_back(layout->firsts.back());
      group->add_inner_ends(layout->firsts.back(), layout->inner_slots);
      group->lay_out(layout->firsts.back(), layout->slots);
    }
    layout_ = std::move(layout);
  }

  void use_layout_of(const Configuration<T>& state) {
    layout_ = std::static_pointer_cast<const Layout>(state.context);
    setup_.layout = state.layout;
    for (std::size_t g = 0; g < groups_.size(); ++g) groups_[g]->use(layout_->meshes[g]);
  }

  void set_force(double force) {
    setup_.units.force = force;
    setup_.units.stiffness = force * setup_.size;
    for (const auto& group : groups_) group->rescale(force);
  }

  void set_scales(const StiffnessRange& range) {
    setup_.scales = {units().force, epsilon<T>() * range.stiffest / units().force};
  }

  [[nodiscard]] StiffnessRange stiffness_range() const {
    StiffnessRange range;
    for (const auto& group : groups_) range = range.with(group->stiffness_range());
    return range;
  }

  /// Rigid members alone have no force of their own. That of their springs or loads stands in.
  double borrowed_force(const Factoring& how) {
    if (units().force > 0) return units().force;
    if (const double stiffest = stiffness_range().stiffest; stiffest > 0) return stiffest;
    set_force(1);  // Any will do, since statics alone gives the answer.
    Increment<T> rate(layout_->firsts.back(), T(0));
    if (factor(how)) solve(rate, T(0), T(1));
    const double force = sizes_of(units(), rate).force;
    return force > 0 ? force : 1;
  }

  template <Scalar W, class Tangent>
  auto equations(const Tangent& tangent, typename CountingSolver<Real<W>>::Factory solver) const {
    List<typename JointEquations<T, W, N>::Group> parts;
    for (const auto& group : groups_) parts.push_back({((*group).*tangent)(), group->links()});
    return std::make_unique<JointEquations<T, W, N>>(numbered(), std::move(parts), solver);
  }

  /// In the working precision if that is accurate enough, and else in the wide one.
  std::optional<PivotReport> factor(const Factoring& how) {
    using Group = ElementGroup<T, dofs>;
    const double rounding = setup_.scales.rounding;
    if (rounding <= how.accuracy) {
      if (!working_) working_ = equations<T>(&Group::tangent, setup_.solvers.working);
      is_wide_ = false;
      const std::optional<PivotReport> inertia = working_->factor(how.drag);
      if (inertia && rounding * inertia->growth <= how.accuracy) return inertia;
    }
    if (!wide_) wide_ = equations<Wide<T>>(&Group::wide_tangent, setup_.solvers.wide);
    is_wide_ = true;
    const double root_epsilon = std::sqrt(epsilon<Wide<T>>());
    const std::optional<PivotReport> inertia = wide_->factor(how.drag);
    if (inertia && inertia->growth * root_epsilon <= 1) return inertia;
    // Some joints are singular on their own. A trace of drag cures that, for half of these digits.
    return wide_->factor(how.drag + root_epsilon * units().stiffness);
  }

  /// The same at rest, where it also finds the scales.
  std::optional<PivotReport> measure(const Factoring& how) {
    const double buckling = stiffness_range().buckling;
    set_force(buckling < StiffnessRange{}.buckling ? buckling : borrowed_force(how));
    // If the softest mode asks for wide factors, then it was itself misjudged without them.
    for (std::optional<PivotReport> inertia;;) {
      set_scales(stiffness_range());
      if (inertia && (is_wide_ || setup_.scales.rounding * inertia->growth <= how.accuracy)) {
        return inertia;
      }
      inertia = factor(how);
      if (!inertia) return inertia;
      const auto softest =
          SoftestMode<T>().find(*this, layout_->firsts.back(), tuning::rest_search);
      set_force(std::min(buckling, magnitude(softest.eigenvalue) / setup_.size));
    }
  }

  void solve(Increment<T>& x, const Drive<T>& drive, const EndValues<T, dofs>& imposed,
             const T& share) {
    if (is_wide_) {
      wide_->solve(x, {drive, unbalanced_, imposed, share, layout_->firsts});
    } else {
      working_->solve(x, {drive, unbalanced_, imposed, share, layout_->firsts});
    }
  }

  const N* numbering_;
  Groups groups_;
  Setup setup_;
  EndValues<T, dofs> imposed_rates_;
  EndValues<T, dofs> moves_;
  EndValues<T, dofs> unbalanced_;
  std::shared_ptr<const Layout> layout_;
  typename N::Chart chart_;
  std::unique_ptr<JointEquations<T, T, N>> working_;
  std::unique_ptr<JointEquations<T, Wide<T>, N>> wide_;
  bool is_wide_ = false;  ///< which of them holds the present factors
  bool is_rescaled_ = false;
  double least_drag_ = 0;

  // If a group is one-sided:
  OneSided<T, dofs>* one_sided_ = nullptr;
  std::size_t one_sided_group_ = 0;
  std::uint64_t wiring_ = 0;
  std::unique_ptr<const N> extended_;  ///< the numbering with the inner ends
  Sizes size_;                         ///< of the state that was linearised last
};

}  // namespace curvebeam::detail
