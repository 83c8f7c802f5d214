#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <string>
#include <support/random_build.hpp>
#include <vector>

// Checks the vibrations of a random frame against its statics, and against itself when split.

namespace support {

struct VibrationFinding {
  bool is_checked = false;
  bool is_critical = false;
  std::string complaint{};
};

/// Gives every member a mass that follows its section. A weightless cable gets none, since it may
/// be slack.
inline void add_masses(BuiltFrame& built) {
  cb::Structure<>& structure = built.model.structure;
  const double unit = built.frame.setting.length;
  for (std::size_t i = 0; i < built.model.members.size(); ++i) {
    const RandomMember& m = built.frame.members[built.drawn_index(i)];
    const double mass = (built.variant == Variant::split && m.splits_lengthwise() ? 0.5 : 1) *
                        m.depth * m.depth * unit * unit;
    if (m.law < LawKind::rigid) {
      structure.density(
          built.model.members[i], 1,
          m.law == LawKind::sheared ? cb::RotaryInertia::included : cb::RotaryInertia::neglected);
    } else if (m.law != LawKind::cable || m.has_spread()) {
      structure.mass(built.model.members[i], mass);
    }
  }
  structure.mass(built.joints.back(), std::pow(built.frame.members[0].depth * unit, 3));
}

inline std::vector<double> squares_at(const cb::State<>& state, std::size_t count) {
  std::vector<double> squares;
  for (const auto& mode : cb::vibrations(state, count))
    squares.push_back(std::pow(mode.angular_frequency, 2) - std::pow(mode.growth_rate, 2));
  return squares;
}

/// The first critical point, or else the full load. Nothing if statics does not get there.
inline std::optional<cb::Path<>> way_up(const cb::Structure<>& structure, double load_factor) {
  try {
    return cb::trace(structure, {.load_factor = load_factor, .critical_points = 1, .density = 0});
  } catch (const cb::AnalysisFailed&) {
    return std::nullopt;
  }
}

inline RandomFrame conservative(RandomFrame frame) {
  for (RandomJoint& joint : frame.joints) joint.follows = false;
  for (RandomMember& member : frame.members) member.pressure = 0;
  return frame;
}

inline VibrationFinding check_vibrations(const RandomFrame& drawn) {
  constexpr double far = 30;  // times its loads, so that most frames give way
  constexpr double allowed = 1e-6;
  const RandomFrame frame = conservative(drawn);
  const bool is_flexible = std::ranges::any_of(frame.members, [](const RandomMember& m) {
    return m.law != LawKind::rigid && (m.law != LawKind::cable || m.has_spread());
  });
  const std::size_t count = is_flexible ? 5 : 1;
  BuiltFrame whole(frame, Variant::as_drawn);
  BuiltFrame split(frame, Variant::split);
  add_masses(whole);
  add_masses(split);
  const std::optional<cb::Path<>> path = way_up(whole.model.structure, far);
  if (!path) return {};
  const cb::State<>& last = path->states().back();
  const bool is_critical = !path->critical_points().empty();
  const double midway = (is_critical ? 0.7 : 1 / far) * last.load_factor();
  const auto before = way_up(whole.model.structure, midway);
  const auto other = way_up(split.model.structure, midway);
  if (!before || !other || !before->critical_points().empty() || !other->critical_points().empty())
    return {};

  VibrationFinding finding{true, is_critical};
  const auto compare = [&](const char* what, double found, double expected, double scale) {
    if (std::abs(found - expected) > allowed * scale)
      finding.complaint =
          cb::detail::message({what, ": ", found, " for ", expected, ", against ", scale});
  };
  const std::vector<double> stable = squares_at(before->states().back(), count);
  // The halves of a truss bar lie side by side, and can also ring against each other.
  const bool has_twins = std::ranges::any_of(
      frame.members, [](const RandomMember& m) { return m.law == LawKind::truss; });
  const std::vector<double> halves =
      squares_at(other->states().back(), has_twins ? 2 * count : count);
  for (std::size_t i = 0, j = 0; i < count; ++i, ++j) {
    while (j + count < halves.size() + i && halves[j] < (1 - allowed) * stable[i]) ++j;
    compare("when split", halves[j], stable[i], stable[i]);
  }
  if (stable[0] <= 0) finding.complaint = "a stable state has a mode that grows";
  // Where a cable goes slack, stiffness is lost at a stroke.
  const bool is_smooth = std::ranges::none_of(frame.members, [](const RandomMember& m) {
    return m.law == LawKind::cable || m.bed.side != cb::Side::both;
  });
  finding.is_critical = is_critical && is_smooth;
  if (finding.is_critical) compare("at the critical point", squares_at(last, 1)[0], 0, stable[0]);
  return finding;
}

}  // namespace support
