#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/structure/editor.hpp>
#include <curvebeam/structure/obstacles.hpp>
#include <optional>
#include <vector>

namespace curvebeam::detail {

// What the structures of both geometries call to state contacts.

template <Scalar T, Geometry G>
Obstacle add_obstacle(Editor<T, G>& editor, ObstacleShape<T, G> shape);
template <Scalar T, Geometry G>
void add_contact(Editor<T, G>& editor, const Member& target, const Obstacle& obstacle,
                 const ContactOptions<T>& options);
template <Scalar T, Geometry G>
void add_pairs(Editor<T, G>& editor, const std::vector<std::array<Member, 2>>& pairs,
               const MemberContactOptions<T>& options);
template <Scalar T, Geometry G>
void resize_obstacle(Editor<T, G>& editor, const Obstacle& obstacle, const T& change,
                     Loading loading);
template <Scalar T, Geometry G>
void move_obstacle(Editor<T, G>& editor, const Obstacle& obstacle, const Screw<T, G>& move,
                   std::optional<PointIn<T, G>> pivot, Loading loading);

/// Each of some members with each, and with itself.
template <Scalar T, Geometry G>
void add_pairs_among(Editor<T, G>& editor, const std::vector<Member>& members,
                     MemberContactOptions<T> options) {
  if (options.other_offset)
    refuse({"among several members none is the other; give the offset alone"});
  options.other_offset = options.offset;
  std::vector<std::array<Member, 2>> pairs;
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (std::size_t j = i; j < members.size(); ++j) pairs.push_back({members[i], members[j]});
  }
  add_pairs(editor, pairs, options);
}

}  // namespace curvebeam::detail
