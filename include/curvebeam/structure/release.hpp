#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/structure/editor.hpp>
#include <optional>

// The statements of a later stage that take something out of a description.

namespace curvebeam::detail {

/// Whether an end is another, or was at its joint in the stage before.
template <Scalar T, Geometry G>
bool is_at(const Description<T, G>& description, std::size_t end, std::size_t other,
           bool in_turning) {
  return end == other || description.earlier->were_joined(description.place_of(end),
                                                          description.place_of(other), in_turning);
}

/// Returns whether any passed the test.
template <class Value, class Test>
bool take_out(List<Value>& list, const Test& test) {
  const std::size_t size = list.size();
  list.erase(std::remove_if(list.begin(), list.end(), test), list.end());
  return list.size() < size;
}

/// Takes out the supports of an end's joint against turning, or else against moving: along one
/// `axis`, or along any. Returns whether there were some.
template <Scalar T, Geometry G>
bool take_out_supports(Description<T, G>& description, std::size_t end, bool turns,
                       std::optional<std::size_t> axis = {}) {
  const auto is_there = [&](std::size_t other) { return is_at(description, other, end, turns); };
  const bool had_supports = take_out(description.supports, [&](const Support<T, G>& own) {
    Screw<T, G> across = own.direction;
    if (axis) across[*axis] = T(0);
    return own.direction.turns() == turns &&
           (!axis || size_of(across.linear) < std::sqrt(epsilon<T>())) && is_there(own.end);
  });
  Release<T, G> release{end, turns};
  const bool had_forks = take_out(description.pivots, [&](const Pivot<T, G>& own) {
    if (!turns || own.other || !is_there(own.end)) return false;
    release.of_forks = release.of_forks + own.moment;
    return true;
  });
  if (!had_supports && !had_forks) return false;
  if (std::none_of(
          description.releases.begin(), description.releases.end(),
          [&](const Release<T, G>& own) { return own.turns == turns && is_there(own.end); }))
    description.releases.push_back(release);
  return true;
}

/// Frees an end's joint in one way, or in all.
template <Scalar T, Geometry G>
void release_end(Editor<T, G>& editor, const End& end, std::optional<std::size_t> dof) {
  const std::size_t index = editor.at(end);
  if (!editor.earlier) {
    refuse({editor.name(end), " cannot be released in a first stage; leave its support out, or ",
            "release it in the structure that next_stage gives"});
  }
  const bool is_of_axis = dof && *dof < G::axes;
  const bool moves = (is_of_axis || !dof) && take_out_supports(editor, index, false, dof);
  const bool turns = !is_of_axis && take_out_supports(editor, index, true);
  if (!moves && !turns) {
    constexpr std::array<const char*, 3> axes{"x", "y", "z"};
    refuse({editor.name(end), " cannot be released, as no support or move holds it",
            is_of_axis ? message({" straight along ", axes[*dof]})
            : dof      ? " against turning"
                       : ""});
  }
  editor.changed().loaded.growing = true;
}

/// A hinge in space whose ends are joined in a later stage has nothing left to hold.
template <Scalar T, Geometry G>
void take_out_locked_hinges(Description<T, G>& description, std::size_t a, std::size_t b) {
  if (!description.earlier) return;
  take_out(description.pivots, [&](const Pivot<T, G>& own) {
    const auto links = [&](std::size_t first, std::size_t second) {
      return is_at(description, own.end, first, true) &&
             is_at(description, *own.other, second, true);
    };
    return own.other && own.stiffness == 0 && (links(a, b) || links(b, a));
  });
}

}  // namespace curvebeam::detail
