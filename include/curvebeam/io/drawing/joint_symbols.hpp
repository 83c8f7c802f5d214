#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/io/drawing/symbols.hpp>
#include <vector>

namespace curvebeam::detail {

/// What meets and acts at one joint. It picks the symbols, and turns them away from the members.
struct JointSketch {
  struct Action {
    Point<> force;
    double moment;
    Cause cause;
  };

  Point<> at;
  std::vector<Point<>> arms;  ///< the directions in which members leave
  std::vector<Point<>> held;
  std::vector<Point<>> springs;
  List<Action> actions;
  bool rotation_held = false;
  bool coiled = false;
  bool hinged = false;
  bool has_eye = false;
  bool is_node = false;

  CURVEBEAM_DETAIL_COLD void add_symbols(List<Symbol>& symbols) {
    if (coiled) symbols.push_back({Sign::coil, at});
    add_support(symbols);
    for (const Point<>& line : springs) add_grounded(symbols, Sign::spring, clearer_side(line));
    if (hinged || has_eye || is_node)
      symbols.push_back({hinged ? Sign::hinge : has_eye ? Sign::eye : Sign::node, at});
    const bool walled = rotation_held && !held.empty();
    for (const auto& [force, moment, cause] : actions) {
      if (const double size = std::hypot(force.x, force.y); size > 0) {
        const Point<> along{force.x / size, force.y / size};
        const double behind = crowding(-1.0 * along);
        const bool pulls = behind > 0.8 && crowding(along) < behind;
        symbols.push_back(
            {pulls ? Sign::pull : Sign::push, at, along, cause, 1, walled ? 14.0 : 3.0});
      }
      if (moment != 0) symbols.push_back({Sign::turn, at, {moment > 0 ? 1 : -1, 0}, cause});
    }
  }

 private:
  /// The cosine of the angle to whatever is nearest.
  [[nodiscard]] double crowding(const Point<>& way) const {
    double most = -1;
    for (const Point<>& arm : arms) most = std::max(most, dot(arm, way));
    return most;
  }

  /// Below or to the left, unless the other side is clearly freer.
  [[nodiscard]] Point<> clearer_side(const Point<>& line) const {
    const Point<> usual = (line.y + 1e-3 * line.x > 0 ? -1.0 : 1.0) * line;
    const bool blocked = crowding(usual) > std::max(0.5, crowding(-1.0 * usual));
    return blocked ? -1.0 * usual : usual;
  }

  void add_grounded(List<Symbol>& symbols, Sign sign, const Point<>& way) {
    symbols.push_back({sign, at, way});
    // A wall is thin, and an arrow can stand behind it.
    if (sign != Sign::clamp && sign != Sign::guide) arms.push_back(way);
  }

  CURVEBEAM_DETAIL_COLD void add_support(List<Symbol>& symbols) {
    if (held.empty()) {
      if (rotation_held) symbols.push_back({Sign::no_turn, at});
      return;
    }
    const auto crosses = [&](const Point<>& line) { return std::abs(cross(line, held[0])) > 1e-6; };
    if (std::none_of(held.begin(), held.end(), crosses)) {
      return add_grounded(symbols, rotation_held ? Sign::guide : Sign::roller,
                          clearer_side(held[0]));
    }
    if (!rotation_held) return add_grounded(symbols, Sign::pin, clearer_side({0, 1}));
    Point<> away;
    for (const Point<>& arm : arms) away = away - arm;
    add_grounded(symbols, Sign::clamp,
                 size_of(away) > 0.1 ? (1 / size_of(away)) * away : clearer_side(left_of(arms[0])));
  }
};

}  // namespace curvebeam::detail
