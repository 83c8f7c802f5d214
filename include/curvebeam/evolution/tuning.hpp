#pragma once

#include <algorithm>
#include <array>
#include <cmath>

// Every number that steers an evolution. The *size* of a change is its largest motion over the
// largest so far, up to a radian, plus its largest force over the largest so far.

namespace curvebeam::detail::evolution_tuning {

/// In accuracies. What Newton's method leaves in each step stays in the history.
inline constexpr double newton_tolerance = 1e-3;

/// Newton's tolerance for a state that leaves no history and is only passed through, and the same
/// at the end of a step of some size. A firmed one always has the first, as its neutral modes
/// creep.
inline constexpr double rough_tolerance = 1e-3;
inline double passing_tolerance(double size) {
  constexpr double of_step = 0.01;  // so that the error is not taken for a bend in the path
  return std::min(rough_tolerance, of_step * size);
}

/// Of what the forces would move an elastic model by, the least that counts as its motion; and the
/// other way round.
inline constexpr double least_scale = 1e-4;

/// The same if nothing yields. Forces may then start from nothing at any time, as a contact closes.
inline constexpr double least_elastic_scale = 0.03;

/// In radians, where a part may roll or slide at no cost: the rounding of its shape spins it by a
/// few thousandths of this in each correction, however little else has moved.
inline constexpr double least_delicate_motion = 1e-3;

// The first step

/// In radians, and of the force at which the model stops being linear.
inline constexpr double first_travel = 0.3;
inline constexpr double first_force = 0.5;

/// Of the way to first yield. Just past it, a section is still nearly as stiff.
inline constexpr double past_yield = 1.8;

/// The size of a first step that flows from its start.
inline constexpr double flowing_step = 0.1;

/// Of the first try: the search for first yield goes no further down.
inline constexpr double least_first_step = 1e-9;

// Step control

/// In the longest steps that a follower would take, whose lengths are means and not peaks.
inline constexpr double longest_step = 1.5;

/// In radians. Past this a step may leap a snap.
inline double most_travel(double density) { return 0.4 / std::max(1.0, 3 * density); }

/// The size of a step's miss from its guess. Unlike a share of the step, it lets a kink pass.
/// Fibres that turn twice within a step leave no sign at its ends, so a fine accuracy shortens
/// every step.
inline double most_defect(double accuracy, double density) {
  return std::min(0.25, 4.5 * std::pow(accuracy, 0.25)) / (1 + 10 * density);
}

/// The path's error in one step. Those of all steps add up, so each has the share of its size. A
/// short one may borrow to get past a kink, but the less the more `debt` there is already.
inline double path_error(double accuracy, double size, double debt) {
  return accuracy * std::max(size, 0.1 / (1 + debt * debt));
}

/// A force that moves over cells which yield makes their strains ripple, and no step is short
/// enough to follow that. One of this size errs by less than the accuracy even across a corner.
inline double ripple_step(double accuracy) { return std::sqrt(accuracy); }

/// Of its bound. That much may lie inside members, where the joints do not show it.
inline constexpr double least_effect = 0.01;

/// Of the lesser of the load's slopes at a step's ends. A kink never takes the mean below both.
inline constexpr double least_mean_slope = 0.8;

inline constexpr double safety = 0.8;
inline constexpr double most_growth = 2.5;
inline constexpr double most_shrinking = 0.2;
inline constexpr double after_failure = 0.3;
inline constexpr double after_dip = 0.6;

/// A plot's wish for points on the way to a goal has no meaning below this size.
inline constexpr double least_plot_step = 1e-3;

/// In steps. A goal that lies farther than that was only guessed to be near.
inline constexpr double farthest_goal = 2;

/// A shorter step changes nothing that the accuracy could tell.
inline double shortest_step(double accuracy) { return accuracy / 100; }

/// A hinge takes a round for each decade or two of its cells, and so do a section's rays.
inline constexpr int most_refinements = 60;

/// Beside a motion, how well a force or the load holds a point while its mesh changes. On a plateau
/// they do not at all.
inline constexpr double force_as_grip = 0.1;

/// Of the load, for a step of size 1. While it changes by more, steps are taken by the load, which
/// unlike a length along the tangent leads past any corner at which it goes on rising.
inline constexpr double brisk_load = 0.1;

/// The same from a firmed state, whose tangent says little about the length of the way.
inline constexpr double brisk_firmed_load = 0.01;

/// A size. Over a shorter step, forces change more by how contacts share them than by the path.
inline constexpr double least_forced_step = 0.01;

/// Of a step. One that ends farther from every way with a single corner may have jumped.
inline constexpr double most_jump = 0.15;

/// Likewise, how far a firmed state may relax. A flat that buckles moves little, and would hide in
/// more.
inline constexpr double most_firmed_jump = 0.03;

// Critical points

/// In accuracies: the change of load over the step that ends just past one.
inline constexpr double critical_load = 0.3;

/// Among firmed states, whose cells leave critical points of their own at closer range.
inline constexpr double firmed_accuracy = 1e-3;

/// The size of the longest step from a firmed state to one that is not.
inline constexpr double lifting_step = 0.1;

/// The size of the step that ends past one. At a smooth peak, the load has twice its digits.
inline double critical_step(double accuracy) { return std::sqrt(accuracy) / 10; }

/// If nothing has a history: the size of the longest step that a smooth one is interpolated in, and
/// in how many of those the states before it are made as good as any.
inline double interpolated_step(double accuracy) { return std::sqrt(accuracy); }
inline constexpr double nearing = 8;

/// The size of the way to either side over which the slope of an event's test is taken.
inline double drift_bracket(double accuracy) { return 4 * critical_step(accuracy); }

/// In those brackets: how far past a bifurcation its point is tried. The last adds some four
/// accuracies to its load.
inline constexpr std::array drift_asides{0.0, 1.0 / 128, 1.0 / 16};

/// Of its slope: a test that bends by more over that way has a kink or a jump.
inline constexpr double smooth_bend = 0.02;

/// A sine. Over the step that passes a critical point, a smooth path turns by far less.
inline constexpr double corner_turn = 0.2;

/// After so many steps towards a point that was critical, it is tried again, as it may have gone.
inline constexpr int steps_between_probes = 3;

/// Of the way there: how far that try goes beyond it, as sizes change a little with each step.
inline constexpr double past_fence = 0.05;

/// The size of the first step from a critical point, past which fibres soon turn back.
inline constexpr double after_critical = 0.02;

/// In radians or sizes of the model: a plateau that is longer is a collapse.
inline constexpr double longest_plateau = 1;

/// In accuracies: a change of load that tells a stable branch or a snap from noise.
inline constexpr double telling_load = 3;

/// The tries for a branch grow by this from a size of `telling_load`, up to this travel.
inline constexpr double branch_growth = 4;
inline constexpr double branch_travel = 0.1;

// Relaxing

/// Corrections. A fold that moves along a flat takes one for each cell.
inline constexpr int most_relaxing = 150;

/// Without neutral modes, so many that are none the smaller are going round in a cycle.
inline constexpr int most_vain_corrections = 25;

/// In the forces. More tension than the first holds all still, and less than the second is none.
/// Beyond the third, it would have shortened any correction that it can.
inline constexpr double most_firming = 1e6;
inline constexpr double least_firming = 1e-4;
inline constexpr double strong_firming = 0.1;

/// What a refusal multiplies it by, and what a correction divides it by, above the usual and below.
/// The first two differ, so that they do not undo each other for ever.
inline constexpr double firming_rise = 4;
inline constexpr double firming_fall = 3;
inline constexpr double slight_firming_fall = 10;

/// Of the firming: a drag for what no tension holds, such as a part that slides as a whole.
inline constexpr double firming_drag = 0.1;

/// Of the motion: the longest correction, and the longest that only closes a gap.
inline constexpr double relaxing_step = 0.3;
inline constexpr double widest_gap = 2;

/// Likewise. A state that moves less and is unstable lies on a ridge.
inline constexpr double ridge_step = 1e-3;

/// The change of forces in a correction whose square is far below any accuracy.
inline constexpr double calm_size = 1e-4;

/// Of the forces: what a mode that creeps may be left with, and what one may that the cells have
/// made unstable.
inline constexpr double idle_force = 1e-7;
inline constexpr double rough_idle_force = 4e-7;

/// Likewise: the most with which the cells alone drive a neutral mode off their nodes, the most
/// that it is left with, and the share of the motion that it is let creep before that.
inline constexpr double cell_force = 1e-4;
inline constexpr double most_idle_force = 2e-5;
inline constexpr double most_creep = 3e-4;

/// Under a strong firming, the corrections of a mode that is not neutral shrink faster than this.
inline constexpr double neutral_rate = 0.9;

/// In Newton's tolerances: a travel and a size that tell nothing.
inline constexpr double noisy_travel = 10;
inline constexpr double noisy_size = 100;

/// Of the motion: what a correction that runs away is let grow to, and the most that is coasted.
inline constexpr double wished_step = 0.2;
inline constexpr double coasting_step = 0.1;

/// The least cosine between corrections that coast, and how many do before a firming that has just
/// been raised is eased again.
inline constexpr double same_way = 0.5;
inline constexpr int coasting_corrections = 3;

/// So much more firming halts a state, and so many corrections then remove what the last has left.
inline constexpr double braking = 10;
inline constexpr int braking_corrections = 2;

/// Of a stiffness over a travel, less what the errors of the cells could have done.
inline double telling_work(double stiffness, double travel) {
  constexpr double idle = 5 * cell_force;  // those of a passing state are coarser
  return std::max(0.0, stiffness * travel - idle) * travel;
}

/// Of the work of the forces. A fold may move far and release less, which is no snap.
inline constexpr double least_snap_energy = 1e-5;

// Falling

/// A size. A fall that is shorter is no snap: a hinge that moves over the cells leaves such dips.
inline constexpr double least_snap = 0.03;

/// The same if nothing yields, and no mode is neutral. Only a new mesh then makes a state jump, and
/// by a tenth of this at most.
inline constexpr double least_clean_snap = 5e-3;

/// Of the strain energy: what a fall from a firmed state must release, as its mesh errs by a tenth
/// of that.
inline constexpr double least_rough_snap = 1e-3;

/// The size of a step of a fall. Fibres that turn back within one are missed, but a real fall is
/// not that of any one damping either.
inline constexpr double falling_step = 0.04;

/// The same if nothing has a history to miss.
inline constexpr double elastic_falling_step = 0.15;

/// Of the softest stiffness at rest, and the most by which it changes in one step.
inline constexpr double first_drag = 0.03;
inline constexpr double drag_change = 3;

/// If a new mesh has no step so often, the fault was that of the step which asked for it.
inline constexpr int refusals_on_new_mesh = 4;

/// A straight bar on a plateau is unstable in every shape, yet stable against any small push. So a
/// fall that led nowhere is followed by one that is `branch_growth` times as bold, but only so
/// often.
inline constexpr int most_vain_falls = 6;

/// Of a fall: one that goes back so far, with the load, has undone it.
inline constexpr double undone_fall = 0.5;

/// So often a fall goes on with the mesh that its end has asked for.
inline constexpr int most_landings = 6;

/// Of a step: the push off an unstable rest.
inline constexpr double ridge_push = 0.1;

/// After a shorter step, the mesh still serves if contacts find no balance on a new one.
inline constexpr double slight_step = 3e-3;

/// In the stiffness at rest. Against more drag, contacts would only be blamed for its forces.
inline constexpr double most_drag = 1e9;

}  // namespace curvebeam::detail::evolution_tuning
