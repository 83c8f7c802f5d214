#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <exception>
#include <ostream>
#include <string_view>
#include <support/random_run.hpp>

// A frame and its analyses in words, for looking into one seed.

namespace support {

inline void print_frame(std::ostream& out, const RandomFrame& frame) {
  constexpr std::array footings{"free", "clamp", "pin", "roller", "spring", "moved"};
  constexpr std::array laws{"simplified", "consistent", "Kirchhoff", "Hencky", "sheared",
                            "tapered",    "profiled",   "rigid",     "truss",  "cable"};
  const Setting& s = frame.setting;
  out << "units of length " << s.length << " and force " << s.force << ", turned by " << s.angle
      << ", offset by " << s.offset << '\n';
  for (std::size_t j = 0; j < frame.joints.size(); ++j) {
    const RandomJoint& joint = frame.joints[j];
    out << "joint " << j << " at (" << joint.position.x << ", " << joint.position.y << "), "
        << footings[static_cast<std::size_t>(joint.footing)];
    if (joint.footing == Footing::moved || joint.footing == Footing::spring)
      out << ' ' << joint.amount;
    out << (joint.holds_rotation ? ", cannot turn" : "")
        << (joint.follows ? ", follower (" : ", load (") << joint.load.x << ", " << joint.load.y
        << ", " << joint.load.moment << ")\n";
  }
  for (const RandomMember& m : frame.members) {
    out << "member " << m.joints[0] << '-' << m.joints[1] << ": "
        << laws[static_cast<std::size_t>(m.law)] << ", length " << m.length << ", EI " << m.bending
        << ", depth " << m.depth << " to " << m.depth * m.depth_at(1) << ", "
        << m.profile.notches.size() << " notches, slack " << m.slack << ", spread (" << m.spread.x
        << ", " << m.spread.y << "), bed " << m.bed.normal << " on side "
        << static_cast<int>(m.bed.side) << ", field " << m.field.x << '\n';
  }
}

/// `analyse` returns a `Run` of `built`.
template <class Analysis>
void print_run(std::ostream& out, std::string_view name, const BuiltFrame& built,
               const Analysis& analyse) {
  out << '\n' << name << ": " << std::flush;
  try {
    const Run run = analyse();
    out << name_of(run.answer.verdict) << " at " << run.answer.load_factor << ", after "
        << run.states.size() << " states and " << run.end().iterations() << " iterations";
    if (run.ends_at_fork) out << ", at a fork";
    out << "\n  forks taken:";
    for (const double load_factor : run.end().branch_points()) out << ' ' << load_factor;
    const Answer end = answer_of(built, run.end());
    out << "\n  energy " << end.energy << ", in shares of";
    for (const cb::Member& member : built.model.members)
      out << ' ' << run.end().strain_energy(member) / run.end().strain_energy();
    out << "\n  rotations inside the members:";
    for (std::size_t i = built.joints.size(); i < end.moves.size(); ++i)
      out << ' ' << end.moves[i].rotation;
  } catch (const std::exception& error) {
    out << error.what();
  }
  out << '\n';
}

/// The frame, and the four analyses that the check compares.
inline void print_analyses(std::ostream& out, const RandomFrame& frame) {
  constexpr int digits = 10;
  out.precision(digits);
  print_frame(out, frame);
  for (const Variant variant : {Variant::as_drawn, Variant::split, Variant::reversed}) {
    const BuiltFrame built(frame, variant);
    print_run(out, name_of(variant), built, [&] { return solve_frame(built); });
    if (variant == Variant::as_drawn)
      print_run(out, "the finer trace", built, [&] { return trace_frame(built); });
  }
}

}  // namespace support
