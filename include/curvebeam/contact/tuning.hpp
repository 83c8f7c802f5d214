#pragma once

#include <algorithm>
#include <curvebeam/core/scalar.hpp>

// Every number that steers contact. A *cell* is the length of the span that a contact lies in, and
// *travel* how far its two sides have moved since the last accepted state.

namespace curvebeam::detail::contact::steering {

// Geometry

/// The most that a span of a rigid shape turns, and its error over the shape's length.
inline constexpr double most_turning = 0.3;
inline constexpr double shape_error = 1e-9;

/// A rigid member has at least so many spans, as each of its nodes carries one contact.
inline constexpr double fewest_spans = 4;

/// The cosine of the turn from which a corner no longer leads a contact on to the next face.
inline constexpr double sharp_corner = 0.2;

/// Newton's method finds a foot in three passes, unless it has far to go round a curve.
inline constexpr int most_passes = 24;

/// Near a centre of curvature any foot will do, so the distance counts as at least this convex.
inline constexpr double least_focus = 0.2;

// The search

/// How near a place must be to get a contact, which the next correction may close.
inline double margin(double cell, double travel) { return 0.1 * cell + 0.25 * travel; }

/// Of the travel: how far a true path may lie from the straight one, if it turns by 0.8 at most.
inline constexpr double swerve = 0.1;

/// A sine. A contact that slides over convex faces cuts through them at less, as a step turns it by
/// a radian at most.
inline constexpr double steep_cut = 0.5;

/// A surface that turns by more over a cell and the travel is sharp. The member slides on it at one
/// point, unless that is bent round it by more than the second share.
inline constexpr double sharp_turning = 0.3;
inline constexpr double wrapped_share = 0.5;

/// Both kinds of contact are admitted within this share of those limits, so that none is lost.
inline constexpr double overlap = 0.1;

/// Of a cell. A skid stays so far off a corner, which has a contact of its own, and goes so far
/// past a smooth joint.
inline constexpr double sliver = 1e-3;

/// Of its width: how far an anchored skid stays off one.
inline constexpr double clear_of_corner = 0.3;

/// A gap is clearly convex over a skid if its least curvature there is this share of its greatest,
/// and the second share of the member's own.
inline constexpr double even_bend = 0.4;
inline constexpr double least_bend = 0.02;

/// In radians. A skid that ends at a steeper slope than this leaves the contact to what lies
/// beyond.
inline constexpr double steepest_skid = 0.02;

/// In radians: how far outside its cone of normals a corner is still watched.
inline constexpr double cone_slack = 0.05;

/// Of a cell. A contact with a smaller gap vouches for the side of those near it.
inline constexpr double touching = 2e-3;

/// The least cosine between their normals.
inline constexpr double same_side = 0.2;

/// In the noises of a gap: up to this, a member counts as lying on, so that a slight bulge does not
/// break a stretch in two.
inline constexpr double lying = 8;

/// Of a cell. Curves without thickness that cross by more have gone through each other; a contact
/// sinks in far less.
inline constexpr double crossing_depth = 0.02;

/// Of a beam, and of the force on it: the most that a support beside a pressure leaves bare, and
/// takes.
inline constexpr double bare_end = 0.01;

// The law

/// How far the greatest force sinks in, over the motion. Any less, and rounding would decide how
/// two contacts share a force.
template <Scalar T>
double give() {
  return std::max(1e-8, 300 * epsilon<T>());
}

/// In radians or sizes. A model that has moved less counts as if it had, for the same reason.
template <Scalar T>
double least_motion() {
  return std::clamp(5e4 * epsilon<T>() / give<T>(), 1e-3, 1.0);
}

/// Of that sinking. An open contact stays open down to this, so that rounding closes none.
inline constexpr double closing_depth = 0.01;

/// Of the greatest force: what a skid is taken to bear until it has borne anything.
inline constexpr double first_force = 1e-3;

/// In sinkings. A contact that stays deeper for so many corrections is being driven in.
inline constexpr double jammed_depth = 30;
inline constexpr int jammed_corrections = 3;

/// Of the model's unit of force. So is one that bears more, since no member is that stiff.
inline constexpr double jammed_force = 1e15;

/// Of the forces, for a move by the model's size: the drag in the tangent that keeps a part which
/// is free to slide or roll in its place. It is not in the residual, so it changes no result.
inline constexpr double steadying = 1e-4;

/// While a state relaxes, of its firming: the bend that a skid gets once that is more than usual,
/// lest it run from end to end, and the tension of a slack link.
inline constexpr double firm_skids = 3;
inline constexpr double firm_links = 0.1;

/// Of the lowest buckling load. A member with less thrust is stable on any part of a flat.
inline constexpr double delicate_thrust = 0.25;

/// Of the forces: a residual that such a part may be left with.
template <Scalar T>
double idle_force() {
  return std::max(1e-7, 100 * epsilon<T>());
}

// In space

/// A sine. Curves that cross at more have a common normal, whose sign tells their sides.
inline constexpr double least_crossing = 0.02;

/// Of the radius. A point whose straight way passes a centreline closer than this has gone through
/// it, and not round.
inline constexpr double head_on = 0.5;

/// Of a channel's radius: how far outside a point may have been and still count as within.
inline constexpr double channel_slack = 0.1;

/// A step extrapolates the way of a slip to its end, and so misses about this times the slip and
/// the square of its turn.
inline constexpr double turning_slip = 0.1;

/// And about this share of what its chord is off a steady turn, as later slip forgets most of it.
inline constexpr double unsteady_turn = 0.04;

// Cables

/// A piece starts with so many arcs. None turns by more than the second number, or is farther from
/// the drawing than that share of the cable.
inline constexpr double first_arcs = 4;
inline constexpr double arc_turning = 0.5;
inline constexpr double drawn_arc_error = 1e-8;

/// Of the cable. Only a fold asks for such arcs, and then errs by as little.
template <Scalar T>
double shortest_arc() {
  return std::max(2e-6, 1e4 * epsilon<T>());
}

/// An arc of the length h with a kink ψ at an end is off the true cable by about this times h ψ,
/// and has the wrong length by the second times h ψ².
inline constexpr double straying_by_kink = 0.06;
inline constexpr double length_by_kink = 0.08;

/// Of the cable's length: what those may be, the second for a motion of 1. A taut cable turns the
/// error in its length into a force, and all arcs add to that.
inline double arc_straying(double accuracy) { return accuracy / 50; }
inline double arc_length_error(double accuracy) { return accuracy / 1e4; }

/// Of the cable: how far a knot may be from the edge of a wrap, as stiffnesses err by as much. One
/// step moves knots there so often at most.
inline double edge_slack(double accuracy) { return accuracy / 10; }
inline constexpr int most_edge_moves = 2;

/// Of the greatest tension: what friction may change at one node. That errs by a tenth of its
/// square.
inline double tension_step(double accuracy) { return 3 * std::sqrt(accuracy); }

/// Of the length that would just do: what an arc is cut to, and what two must be within to be
/// joined. One round cuts it into so many at most.
inline constexpr double near_cutting = 0.8;
inline constexpr double joined_arcs = 0.6;
inline constexpr double most_arc_parts = 4;

/// Of the model: arcs that are shorter are left as they are while a cable falls.
inline constexpr double falling_arc = 1.0 / 12;

/// Of a beam's drag: that on a cable as it slides along, or moves without bending.
inline constexpr double sliding_drag = 0.1;

/// A link is firmed as if it had so many times its load as a tension, since that load may tip its
/// arc over. A slack one always has the second share of this.
inline constexpr double firming_loads = 4;
inline constexpr double slack_firming = 1e-3;

/// Of its free length: a link with a shorter chord is slack, however it is bent.
inline constexpr double slack_chord = 0.9;

/// Of its length when it was cut: a link that is shorter asks for a new mesh.
inline constexpr double shrunk_link = 0.5;

/// Of a link: how far a knot may be beside a seat that it does not touch.
inline constexpr double seat_slack = 0.05;

/// In radians, between two stays of a wrap. Frequencies err by a fortieth of its square.
inline constexpr double stay_turning = 0.01;

// The active set

/// Rounds in which all that fail are switched at once, unless they cycle. Then they are switched
/// one at a time, in this many rounds for each contact and this many more.
inline constexpr int block_rounds = 20;
inline constexpr int rounds_per_contact = 6;
inline constexpr int spare_rounds = 30;

/// Of the largest gap or force. Those that start at zero are given a different share of this each,
/// so that no two switch together.
inline constexpr double head_start = 1e-3;

}  // namespace curvebeam::detail::contact::steering
