// Checks what is said of obstacles, and adds it to a description.
#pragma once

#include <curvebeam/structure/contact/contact_model.hpp>
#include <curvebeam/structure/editor.hpp>

namespace curvebeam::detail {

template <Scalar T>
ObstacleShape<T> obstacle_shape(const Wall<T>& wall) {
  require_finite(wall.point, "the wall's point");
  require_finite(wall.normal, "the wall's normal");
  const auto size = static_cast<T>(std::max(magnitude(wall.normal.x), magnitude(wall.normal.y)));
  if (size == 0) refuse({"the wall's normal is zero; give the direction into free space"});
  const Point<T> normal{T(wall.normal.x / size), T(wall.normal.y / size)};
  return {ObstacleShape<T>::Kind::wall, wall.point, T(1 / norm(normal)) * normal};
}

template <Scalar T>
ObstacleShape<T> obstacle_shape(const Disc<T>& disc) {
  require_finite(disc.centre, "the disc's centre");
  if (!is_finite(disc.radius) || disc.radius < 0)
    refuse({"the disc's radius is ", disc.radius, "; give a finite one, zero or more"});
  return {ObstacleShape<T>::Kind::disc, disc.centre, {}, disc.radius};
}

template <Scalar T>
Obstacle add_obstacle(Editor<T>& editor, ObstacleShape<T> shape) {
  editor.require_first_stage("an obstacle",
                             "state it in the first, clear of the members, and move it now");
  editor.changed().obstacles.push_back({std::move(shape)});
  editor.serials.obstacles.push_back(editor.revision);
  editor.template use<FeatureKind::contact>();
  return obstacle_handle(editor.serials, editor.obstacles.size() - 1);
}

template <Scalar T>
void add_contact(Editor<T>& editor, const Member& target, const Obstacle& obstacle,
                 const ContactOptions<T>& options) {
  StatedContact<T> contact{index_of(target, editor.serials), index_of(obstacle, editor.serials),
                           options};
  const auto subject = [&] {
    return message({member_name(contact.member), " on ", obstacle_name(contact.obstacle)});
  };
  about(subject, [&] {
    editor.require_first_stage("a contact", "state it in the first, and move the obstacle now");
    if (!is_finite(options.offset) || options.offset < 0)
      refuse({"the offset is ", options.offset, "; give a finite one, zero or more"});
    if (options.stiffness) require_positive(*options.stiffness, "the stiffness");
    if (!editor.bars[contact.member]->is_adaptive())
      refuse({"FiniteDifference cannot touch anything; use the default scheme, Adaptive"});
    for (const StatedContact<T>& known : editor.contacts) {
      if (known.member == contact.member && known.obstacle == contact.obstacle)
        refuse({"the contact has been stated before; state it once"});
    }
  });
  if (options.stiffness) {
    contact.is_tracked =
        editor.obstacles[contact.obstacle].shape.kind != ObstacleShape<T>::Kind::wall;
    contact.load = editor.member_loads.size();
    editor.add_member_load(
        about(subject,
              [&] {
                static_cast<void>(editor.bending_bar(contact.member, "a soft obstacle"));
                return soft_contact_load(editor, contact,
                                         editor.obstacles[contact.obstacle].motion);
              }),
        Loading::constant);
    editor.template use<FeatureKind::fields>();
  }
  editor.changed().contacts.push_back(contact);
  editor.template use<FeatureKind::pieces>();
}

template <Scalar T>
void move_obstacle(Editor<T>& editor, const Obstacle& obstacle, const Displacement<T>& amount,
                   std::optional<Point<T>> pivot, Loading loading) {
  const std::size_t index = index_of(obstacle, editor.serials);
  ObstacleMotion<T> motion = editor.obstacles[index].motion;
  const Triple<T> move{{amount.x, amount.y}, amount.rotation};
  about([&] { return obstacle_name(index); },
        [&] {
          require_finite(move.linear, "the move");
          require_finite(move.turn, "the angle");
          if (!pivot) return;
          require_finite(*pivot, "the pivot");
          const bool has_turned = motion.amount.growing.turns() || motion.amount.constant.turns() ||
                                  motion.amount.held.turns();
          if (has_turned && !(*pivot == motion.pivot))
            refuse({"it turns about ", coordinates_of(motion.pivot), " already; give one pivot"});
          motion.pivot = *pivot;
        });
  Triple<T>& sum = loading == Loading::growing ? motion.amount.growing : motion.amount.constant;
  sum = sum + move;
  for (const StatedContact<T>& contact : editor.contacts) {
    if (contact.obstacle == index && contact.options.stiffness)
      editor.member_loads[contact.load] = soft_contact_load(editor, contact, motion);
  }
  editor.changed().obstacles[index].motion = motion;
  editor.note_load(!is_zero(move), loading);
}

}  // namespace curvebeam::detail
