#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>
#include <limits>

// Every number that steers path following. Lengths are those of `Metric`, in which 1 is a change as
// large as the state itself. Travel is the largest motion, in radians. Noise is the relative
// imperfection that the problem's own errors amount to.

namespace curvebeam::detail::tuning {

// The corrector

/// Quadratic convergence needs one more for each doubling of the digits; these leave room for a
/// slow start.
template <Scalar T>
inline constexpr int most_iterations =
    10 + std::numeric_limits<Real<T>>::digits10 / 8 + derivative_order<T>;

/// What a good guess takes.
template <Scalar T>
inline constexpr int usual_iterations =
    5 + std::numeric_limits<Real<T>>::digits10 / 16 + derivative_order<T>;

/// The forces of a stiff member may need this many to catch up before the corrections shrink.
inline constexpr int grace_iterations = 3;

/// Of the motions. The factors' rounding in a larger correction would show in the ninth digit.
inline constexpr double first_correction = 1e-5;

/// By how much a rate of convergence may exceed the square of the last. It is seldom above 2.
inline constexpr double quadratic_margin = 4;

/// Slower than this, Newton's method may have reached the rounding.
inline constexpr double stalling_rate = 0.3;

/// A residual of so many roundings is as small as the sums in a march let it be.
inline constexpr double residual_roundings = 200;

/// In tolerances. Beside the error of the equations themselves, such a residual changes nothing.
inline constexpr double negligible_residual = 0.01;

/// Even at a triple root it converges at 2/3, so slower than this it goes nowhere.
inline constexpr double diverging_rate = 0.7;

/// The largest correction to a guess at this distance. One node may move far more than the mean.
inline double reach(double length) { return 1 + 10 * length; }

/// The rounding that factors may have in their softest mode. It blurs a critical point by as much,
/// which must be little beside the step, and it limits the rate of convergence. At best it leaves
/// a tangent good enough for the interpolant in a narrow bracket.
inline double step_accuracy(double tolerance, double length) {
  return std::max(std::min(1e-5, 1e-3 * length), std::sqrt(tolerance) / 100);
}

/// An eigenvalue must be so many times that rounding for its sign and its mode to be trusted.
inline constexpr double clear_of_rounding = 30;

/// For a linearisation whose factors are not used.
inline constexpr double any_accuracy = 1;

/// Of the softest stiffness at rest. A mode with less counts as having none. With few digits the
/// margin shrinks, or every soft mode would.
inline double neutral_stiffness(double noise) { return std::min(100 * noise, 1e-5 + noise / 3); }

// Eigenvalues

struct Search {
  int passes;
  double settled;  ///< stop once a pass turns the mode by less
};

/// For a trend from step to step, where the last mode is a good start.
inline constexpr Search quick_search{2, 0};

/// After a step so short that the mode has hardly turned, one pass does as well.
inline Search search_after(double step) { return step < 0.2 ? Search{1, 0} : quick_search; }

/// For the order of magnitude, from a random start.
inline constexpr Search rest_search{3, 0};

/// For a secant towards a zero, near which the mode stands out.
inline constexpr Search fair_search{6, 1e-3};

/// For a mode that is reported or deflated.
inline constexpr Search exact_search{20, 1e-7};

/// The share of random motions in each start, lest symmetry keep a mode out for ever.
inline constexpr double stirring = 0.05;

/// In roundings of the load. A smaller answer to it comes of a structure in which nothing is free.
inline constexpr double least_answer = 100;

// Step control

inline constexpr double first_step = 0.5;

/// From a point about which nothing is known but that a critical one is near.
inline constexpr double restart_step = 0.1;

/// The forces may grow 2.5-fold in one step, which a fresh mesh has room for. A plot wants ten
/// points on the way.
inline double longest_step(double density) { return 1.5 / std::max(1.0, 10 * density); }

/// Past this, a sine is no cubic. A plot wants six points on the way.
inline double most_travel(double density) { return 0.8 / std::max(1.0, 6 * density); }

/// Shorter steps are lost in the rounding of a state of this size.
template <Scalar T>
double shortest_step(double size) {
  return 100 * epsilon<T>() * std::max(size, epsilon<T>());
}

/// The error ratio that a step aims at. Higher ones cost more in retaken steps than they save.
inline constexpr double safety = 0.65;
inline constexpr double most_growth = 2.5;     ///< the predictor is no good any farther
inline constexpr double most_shrinking = 0.1;  ///< a ratio far above 1 says little

/// The error ratios that stand for a failed corrector, a doubt, and a slow corrector. They shorten
/// the step to 0.4, 0.5 and 0.8.
inline constexpr double failed_ratio = safety / 0.4;
inline constexpr double doubtful_ratio = safety / 0.5;
inline constexpr double slow_ratio = 1 / 0.8;

/// Of the tangent: under 40°, so that the path crosses each plane of the step only once.
inline constexpr double most_bend = 0.8;

/// Of the step. A circular arc with the largest bend has about half of this.
inline constexpr double most_defect = 0.08;

/// In tolerances: how far off the end of a step may be.
inline constexpr double end_error = 10;

/// Motions that grow more slowly than this beside the forces are measured as if they did.
inline constexpr double least_pace = 0.2;

/// The relative change of load that the inexact tangents of a step may be wrong by.
inline double load_slack(double tolerance) { return std::sqrt(tolerance) / 10; }

/// Over a shorter way, noise can decide what pivots and eigenvalues seem to do.
inline double shortest_telling_step(double noise) { return 30 * std::sqrt(noise); }

/// A turn within so short a step is a kink. No snap that can be told from noise fits in it.
inline double kink_width(double tolerance) { return std::sqrt(tolerance) / 10; }

/// Of a step's defect: how far its chord may be from its last tangent, if it starts at a kink. On a
/// smooth path it is farther than the defect itself.
inline constexpr double straight_past_kink = 0.03;

/// Each doubles the spans, so these allow for a stiffness that falls 65 000-fold at a kink.
inline constexpr int most_kink_refinements = 8;

/// Of the softest modes past a kink, so many are searched for one that is unstable.
inline constexpr int most_kink_modes = 16;

/// In distances to an eigenvalue's expected zero: well past it, but short of a parabola's second.
inline constexpr double overshoot = 1.6;

/// The most that it may shorten the next step, since an estimate that jumps would stall the path.
inline constexpr double most_braking = 0.05;

/// The step over which the slope of a test function is taken.
inline constexpr double slope_step = 1e-4;
/// The cubic predicts up to this many of its own widths ahead: a little more than `most_growth`.
inline constexpr double farthest_extrapolation = 2.6;

/// If it misses the step's length by this share, the tangent is the better guess.
inline constexpr double predictor_drift = 0.3;

/// A step is stretched by this much to land on a load, rather than leave a scrap.
inline constexpr double landing_stretch = 1.1;

/// A load that is hard to land on may be critical. It is passed instead, and found from both sides.
inline constexpr int most_missed_landings = 2;

/// The edge of the problem's range is approached to this share of the state, and is blamed for a
/// failure within so many steps of having been met.
inline constexpr double closest_to_range = 1e-5;
inline constexpr int range_memory = 8;

/// For a smooth plot: the bend of a step, and the change of its load's slope as shares of the
/// largest load and of that slope.
inline constexpr double plot_bend = 0.2;
inline constexpr double plot_load_bend = 0.05;
inline constexpr double plot_slope_bend = 0.25;

/// And the fewest points on the way to a goal, however straight that is.
inline constexpr double plot_points = 20;

// Giving up

/// What it costs to locate a critical point, in steps.
inline constexpr double steps_per_event = 10;

/// And what it costs to get past a point from which no step succeeds.
inline constexpr double steps_per_rescue = 100;

/// An analysis may take so many iterations for each step that it is allowed. An ordinary step takes
/// three, and settling some hundreds.
inline constexpr std::size_t iterations_per_step = 200;

/// A path that leads away from its goals runs away once its mesh has grown so many times, and its
/// forces by the square of that. It may yet turn, so it goes on, but in the longest steps, and each
/// counts as the ordinary ones that it costs.
inline constexpr std::size_t runaway_growth = 16;
inline double runaway_work(std::size_t nodes) {
  return std::max(1.0, static_cast<double>(nodes) / 10);
}

/// Enough for a ramp to roll a member up a hundred times.
inline constexpr int most_ramp_steps = 2000;

/// In roundings of its whole way. A ramp that is longer than this cannot tell its first step from
/// none.
inline constexpr double farthest_ramp = 1e4;

// The scale of motions

/// A column hardly moves before it buckles, but its buckled shapes are of ordinary size.
inline constexpr double least_linear_range = 0.01;

/// If the first step has had to become this short, and motion is at least this share of it, then
/// the scale of motions was too large.
inline constexpr double short_first_step = 0.1;
inline constexpr double telling_motion = 0.3;

// Hairpins

/// A leap is tried once it is this short, and moves by no more than this share of the motions.
inline constexpr double longest_leap = 0.5;
inline constexpr double leap_motion = 0.01;

/// Of a leap: the step after it, which starts near the hairpin.
inline constexpr double after_leap = 0.25;

/// The relative change of the softest eigenvalue that shows no critical point to be near.
inline constexpr double same_stiffness = 0.1;

// Locating events

/// Enough to halve an interval down to the rounding of any scalar in use.
inline constexpr int most_bisections = 200;

/// A cubic's root has settled after a relative change of this size, or one of so many roundings.
/// Each further pass of Newton's method doubles its digits, up to 100.
inline constexpr double settled_root = 1e-7;
inline constexpr double rounding = 4;
inline constexpr int polishing_passes = 4;

/// The largest share of a step that a bracket may keep on either side of its event.
inline constexpr double widest_share = 1.0 / 16;

/// The share at which the interpolant's slope, of third order, is as good as the tolerance.
inline double exact_share(double tolerance) {
  return std::min(5 * std::cbrt(tolerance), widest_share);
}

/// The distance from a bifurcation at which noise no longer bends the path. Where the load `turns`,
/// the eigenvalue is quadratic in that distance, not linear.
inline double quiet_distance(double noise, bool turns) {
  return 3 * (turns ? std::cbrt(noise) : std::sqrt(noise));
}

/// Of that clearance: a probe that is nearer has missed its aim.
inline constexpr double least_clearance = 0.25;

/// A bracket is narrow once the clearance is this share of it. At a half, rounding would decide.
inline constexpr double narrow_enough = 0.35;

/// Of the bracket: a probe that is corrected by more is on another branch.
inline constexpr double probe_drift = 0.05;

/// The defect that one smooth branch may have in a bracket: from inexact tangents, from its own
/// curvature, and from noise.
inline double bracket_defect(double width, double step, double noise) {
  const double share = width / step;
  return width * (1e-3 + std::min(0.5 * share * share, 0.01)) + 8 * noise / width;
}

/// In tolerances: how well a zero is found on the interpolant.
inline constexpr double root_accuracy = 0.1;

/// Of the bracket: far above the rounding of a test function, and too short for its curvature.
inline constexpr double secant_half_width = 1e-3;

/// Critical points that are closer cannot be told apart, and make one multiple point.
inline double same_point(double tolerance, double noise) {
  return std::max(100 * tolerance, noise);
}

/// Of a step: goals that are closer fall together.
inline constexpr double same_goal = 1e-6;

/// Of a step: how far outside it a goal may be found, since its ends are not exact.
inline constexpr double landing_slack = 0.01;

/// The share of a broken bracket that the next step takes. It is no simple fraction, so that the
/// same probes do not come again.
inline constexpr double retreat = 0.37;

/// Another event is often near, so the step after one is shorter.
inline constexpr double after_event = 0.5;

/// Two critical points are one if this close. Along its mode, each is known only to √noise.
inline double same_landmark(double noise) { return std::sqrt(noise); }

/// The cosine between two tangents of one branch: within 2.5°.
inline constexpr double same_direction = 0.999;

// More iterations

/// Further ones that a good guess may take, while sections find out which of their fibres yield.
inline constexpr int yielding_iterations = 4;

/// Likewise, while contacts find their places and get their forces.
inline constexpr int touching_iterations = 5;

/// And more in a fall, where no shorter step helps sections that stop yielding one at a time.
inline constexpr int falling_iterations = 8;

// Switching branch

/// The first try: a travel at which a sine is still its argument to 0.1%, or this share of the
/// forces. Each further try is shorter by `branch_shrinking`.
inline constexpr double branch_travel = 0.06;
inline constexpr double branch_force = 0.1;
inline constexpr double branch_shrinking = 0.25;

/// Of the first try, in a cluster of forks: about the root of a narrow bracket's width.
inline constexpr double crowded_branch = 1.0 / 16;

/// Of the load. A first try seldom passes a fork that is farther than the one, and a step as short
/// as the other can still be told from noise.
inline constexpr double near_fork = 0.1;
inline constexpr double nearest_fork = 1e-3;

/// The step is on a branch from the bifurcation if it bends by half of `most_bend` at most, and
/// does not run almost along the planes of its constraint.
inline constexpr double branch_bend = 0.4;
inline constexpr double branch_speed = 30;

/// Or if a parabola through it leaves within this angle of the mode.
inline constexpr double branch_swerve = 0.03;

/// The range, about 1 and 2, of the power of the distance by which the load may rise.
inline constexpr double least_power = 0.5;
inline constexpr double most_power = 2.3;

/// Above this, the load rises on the other side too, but for a dip of under 1e-5 of it.
inline constexpr double symmetric_power = 1.9;

/// The travel in which a mode with ordinary stiffness has gained far more than a neutral one may.
inline double neutral_travel(double noise) { return 10 * std::sqrt(neutral_stiffness(noise)); }

// Descent

/// Of the softest stiffness at rest: about what is left of it in a narrow bracket.
inline double first_drag(double noise) { return quiet_distance(noise, false); }

/// Of the first correction. A damped step is only a way point, and needs no more.
inline constexpr double descent_tolerance = 1e-3;

/// Of the first correction, the most that the others may add up to.
inline constexpr double descent_bend = 0.3;
/// Of the longest step: one that a linkage may take however much its forces bend.
inline constexpr double linkage_step = 0.05;
/// A cable's tension climbs a decade in six iterations, and slack crosses a net by a piece in each.
inline int linkage_patience(std::size_t pieces) {
  return 40 + static_cast<int>(2 * std::sqrt(pieces));
}
/// In noises of the softest stiffness. Less drag than this is none.
inline constexpr double least_drag = 1e-3;
/// How often one step may switch back what it has switched. A shorter one meets fewer switches.
inline constexpr int most_switches = 8;

/// Of the motions so far, the most that one step may travel.
inline constexpr double descent_travel = 0.2;

/// In last steps. While the drag falls, a part that is coming to rest has less than this to go.
inline constexpr double settling_reach = 3;

/// Enough for some twenty full turns.
inline constexpr int most_descent_steps = 1000;

/// So many in a row raise the drag by twelve decades or more.
inline constexpr int most_refusals = 40;

/// In noises. A step that travels less has not yet left the state that it set out from.
inline constexpr double ridge_width = 100;

/// Of the drag or stiffness that it starts with. A part that needs more to hold it back is falling
/// into a pole of its energy, as onto an electrode, and every further step costs more than the
/// last.
inline constexpr double most_drag = 1e12;

/// Of the load, or of the forces at which anything could give way: where a structure that may start
/// slack is let settle. Less would drown its forces in the rounding of stiff members.
inline constexpr double settling_load = 1e-4;
/// A part that has travelled so far to settle, in radians or sizes of the model, will never stop.
inline constexpr double farthest_settling = 30;
/// Of the stiffness that the load gives: a drag that stays while it settles, and that no mode
/// counts as neutral beside. A mode with less than `held_by_drag` times that is held by nothing
/// else.
inline double settling_drag(double noise) { return 3 * neutral_stiffness(noise); }
inline constexpr double held_by_drag = 5;

/// Of the load that a trace ends at: the most that it may start from. It starts from that share
/// again, so many times, while the start lies past a displacement that it is to report.
inline constexpr double settling_share = 1e-3;
inline constexpr int most_resettlings = 2;
/// Of the load. Noise shifts a critical load by its power 2/3, so a snap whose hysteresis is less
/// cannot be told from none. At a bifurcation the overload must also lead clear of the noise.
/// With few digits it is capped, since a false limit is a lesser evil than a snap that goes unseen.
inline double overload(double noise, bool limit) {
  return std::max(std::min((limit ? 1 : 10) * std::cbrt(noise * noise), 1e-3), 3 * noise);
}

/// Of the largest load so far: what stands in for a critical load near zero.
inline constexpr double least_load_scale = 0.01;

/// Noise can break a fork into a fold and a branch beside it, but no farther apart than this.
/// However few the digits, a jump of `plain_snap` counts.
inline constexpr double plain_snap = 0.03;
inline double least_snap(double noise) {
  return std::min(2 * quiet_distance(noise, true), plain_snap);
}

/// A part that is this near a critical point has come back to it.
inline double least_return(double noise) {
  return std::min(quiet_distance(noise, false), plain_snap);
}

/// In noises. A slighter imperfection is most likely the march's own, and picks no side.
inline constexpr double telling_lean = 0.1;

/// In the distances that the path had at the same load. A part that is farther has not come back.
inline constexpr double come_back = 4;

/// No stable branch travels this far under so slight an overload.
inline constexpr double sure_snap = 0.5;

/// A descent that fails this far away has at least shown that the part gives way.
inline constexpr double sure_collapse = 0.2;

/// Of the forces: the tension that the tangent of a member is given where it lies along a flat
/// under thrust. It outweighs what the cells leave of a neutral mode, and delays a buckling by as
/// much.
inline constexpr double usual_firming = 1e-2;

/// Corrections that stall below this size are left to a relaxation, since the step was not too
/// long.
inline constexpr double stalled_size = 1e-2;

/// Contacts that lie side by side share their force by motions as slight as rounding. So a stalled
/// correction is done with once it moves less than this share of the motion, and changes the forces
/// by less than the second.
inline constexpr double settled_motion = 1e-7;
inline constexpr double shared_force = 1e-4;

/// Of the motion. A longer correction may leave contacts out of balance, however little drove it.
inline constexpr double calm_step = 1e-4;

}  // namespace curvebeam::detail::tuning
