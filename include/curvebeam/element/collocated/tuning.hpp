#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>

// Every number that steers the collocated member. A *share* is a length over that of the member.

namespace curvebeam::detail::cell_tuning {

/// Of a section's elastic stiffness: about how the rest of the member resists a strain that one
/// Gauss point of a cell takes alone.
inline double spring(double share) { return share / 4; }

/// Of that spring, when results are read. They are then as exact as the forces.
inline constexpr double reading_spring = 0.01;

/// Of the elastic stiffness: what is added to a tangent that may be zero. It is the same in all but
/// the shortest cells, so that a bar flows evenly. A hinge gets a thousandth of the accuracy of its
/// member's stiffness, since with more the tangent would load its neighbours as they unload.
template <Scalar T>
double least_slope(double share, double accuracy) {
  return std::min(std::pow(epsilon<T>(), 0.6), accuracy * share / 1000);
}

/// In the strains of a step: the most by which the forces that a section lacks may move it in one
/// iteration. Without that, neighbours on a plateau throw each other off it in turns.
inline constexpr double trusted_steps = 3;

/// Of a step's strain: a section that is nearer to its forces is linearised where it is.
inline constexpr double loose_projection = 0.1;

/// The same before its history is changed. One more correction follows, which squares this.
inline double tight_projection(double accuracy) { return std::sqrt(accuracy) / 10; }

/// Enough to halve the way down from the strain of a hinge to the elastic range, twice over.
inline constexpr int most_section_trials = 80;

/// A line search ends once the slope has fallen to this share.
inline constexpr double line_slope = 0.5;

/// A member starts with so many cells, and none turns by more.
inline constexpr double first_cells = 4;
inline constexpr double first_turn = 0.8;

/// A hinge lies 7% of its cell from where it should, which is an error of about half of this.
inline double shortest_share(double accuracy) { return accuracy; }

/// A hinge that turns about a fibre off its axis stretches that axis many times over, or turns it
/// inside out, however short its cell. Between fixed ends, the axial force has erred by 7 times
/// that share.
inline double hinge_error(double stretched_share) { return 8 * stretched_share; }

/// A section necks if, stretched by this share of its elastic strain, it shows less than this share
/// of its elastic stiffness. A tenth of the slope that the manual advises counts as none.
inline constexpr double trial_pull = 0.1;
inline constexpr double necking_stiffness = 1e-5;

/// The error of a cell's rotation, over its length times the miss of the strain at an end. It is
/// some 0.02 at a yield front, 0.1 at a kink and 0.15 at a jump.
inline constexpr double end_weight = 0.1;

/// Of a cell whose angle, or ℓ√(|F|/EI), is θ. Gauss's rule errs by 6e-10 θ⁸ at its end, which adds
/// up and so counts a hundredfold, and by 2e-5 θ⁴ of its length inside it.
inline double phase_error(double phase, double share) {
  const double fourth = phase * phase * phase * phase;
  return std::max(6e-8 * fourth * fourth, 2e-5 * fourth * share);
}

/// Of the elastic modulus: the least tangent for which cells are made short enough to buckle.
inline constexpr double least_modulus = 0.01;

/// Once any cell must be split, so is each that is this near to it, to save the next round.
inline constexpr double near_splitting = 0.4;

/// A cell whose strain at one outer Gauss point is so many times that at the next is cut near it,
/// and once more for each doubling of that, down to this share of the cell.
inline constexpr double steep_strain = 2;
inline constexpr double least_cut = 0.05;

/// A piece that bears less than this share of what another does counts as if it did.
inline constexpr double least_scale = 1e-3;

/// Of the motion, likewise. A part that only moves or swells has no forces but noise.
inline constexpr double least_turning = 1e-4;

/// The error of a section's lines, which is of third order, over their difference from half as
/// many.
inline constexpr double line_weight = 0.125;

/// Each doubles the rays of a section in space.
inline constexpr int first_fineness = 1;
inline constexpr int most_fineness = 6;

/// In accuracies. If that many rays, or a hinge, leave a greater error, the state gets a warning.
inline constexpr double doubtful_error = 10;

/// In accuracies: a residual that changes nothing.
inline constexpr double noise = 0.01;

/// The search for first yield shortens a step by this in each try.
inline constexpr double towards_yield = 0.7;

/// Of a step: how far each end's tangent is followed to see what the chord has missed. That is the
/// whole error of a parabola which turns back at its middle.
inline constexpr double detour = 0.25;

/// Of a section's mean pace in a step. If it is faster at both ends, it may have turned back twice.
inline constexpr double hasty_ends = 2;

/// Cells are condensed in runs of this share of their piece, but of no more than this phase, for
/// such a run cannot buckle by itself.
inline constexpr double run_share = 0.24;
inline constexpr double run_phase = 2.5;

// Members that may touch

/// An elastic cell errs by so many times less than the accuracy, as that costs it little.
inline constexpr double elastic_margin = 10;

/// Of elastic states that are only passed through, which then err by some 1e-4.
inline constexpr double passing_accuracy = 1e-3;

/// Of the forces that nodes have in a state.
inline constexpr double inner_force_weight = 0.01;

/// Of the member. A shorter bay would be too stiff for the factors, and mend too little.
inline constexpr double shortest_bay = 3e-4;

/// Of the motion: how far a cell may be from the cubic that contacts see. Results err by some
/// twenty times as much.
inline double sag(double accuracy) { return accuracy / 200; }

/// Likewise: the slope that a point force may miss by acting beside a node.
inline double slope_error(double accuracy) { return accuracy / 50; }

/// In those slopes: what a stiffness may err by for that reason, or a derivative.
template <Scalar T>
inline constexpr double stiffness_slack = is_autodiff<T> ? 1 : 25;

/// In radians or sizes: the least that counts as the motion there.
inline constexpr double least_motion = 1e-3;

/// Of the motion: the turn that a force may give a cell as it passes along a flat. Away from the
/// force, cells may be longer by the second share of their distance.
inline constexpr double passing_turn = 0.03;
inline constexpr double grading = 0.1;

/// Of the member. A force that shear spreads over less is left a point, as cells could not follow.
inline constexpr double least_patch = 5e-3;

/// Of all that a member bears: what a support beside a pressure may take in its place. It takes
/// about as much anyway, as the member cannot sink in there.
inline constexpr double lost_pressure = 2e-3;

/// A contact that bears so many times what any beside it does is a point force, and gets a node.
inline constexpr double point_force = 1.5;

/// Of a cell: contacts within these shares are at a node, act as one force, and are beside each
/// other.
inline constexpr double same_place = 0.25;
inline constexpr double one_force = 0.6;
inline constexpr double beside = 1.6;

/// Of the length that would just do: what a cell is cut to, and what two must be within to be
/// joined. One round cuts it into so many at most, since only a part of it may need that.
inline constexpr double cut_share = 0.75;
inline constexpr double joined_share = 0.6;
inline constexpr double most_parts = 4;

/// Nodes follow the point forces so often in one step. Where forces lie close together, each new
/// mesh may share them out anew.
inline constexpr int most_recuts = 4;

}  // namespace curvebeam::detail::cell_tuning
