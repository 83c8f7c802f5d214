// Checks what is said of obstacles, and adds it to a description.
#pragma once

#include <curvebeam/structure/contact/contact_model.hpp>
#include <curvebeam/structure/editor.hpp>
#include <set>
#include <vector>

namespace curvebeam::detail {

inline constexpr const char* soft_and_resized =
    "a soft obstacle cannot be resized; leave out the one or the stiffness";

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

template <Scalar T, Geometry G>
Obstacle add_obstacle(Editor<T, G>& editor, ObstacleShape<T, G> shape) {
  editor.require_first_stage("an obstacle",
                             "state it in the first, clear of the members, and move it now");
  editor.changed().obstacles.push_back({std::move(shape)});
  editor.serials.obstacles.push_back(editor.revision);
  editor.template use<FeatureKind::contact>();
  return obstacle_handle(editor.serials, editor.obstacles.size() - 1);
}

template <Scalar T>
void require_offset(const T& offset) {
  if (!is_finite(offset) || offset < 0)
    refuse({"the offset is ", offset, "; give a finite one, zero or more"});
}

template <Scalar T>
void require_friction(const T& coefficient) {
  if (!is_finite(coefficient) || coefficient < 0)
    refuse({"the coefficient of friction is ", coefficient, "; give a finite one, zero or more"});
  if (is_autodiff<T> && coefficient > 0)
    refuse({"friction gives no derivatives; use plain numbers"});
}

template <Scalar T>
void require_touchable(const Bar<T>& bar) {
  if (!bar.is_adaptive())
    refuse({"FiniteDifference cannot touch anything; use the default scheme, Adaptive"});
}

/// Whatever may touch anything hard is collocated.
template <Scalar T, Geometry G>
void collocate_contacts(Editor<T, G>& editor) {
  editor.template use<FeatureKind::history, FeatureKind::contact, FeatureKind::pieces>();
}

template <Scalar T, Geometry G>
void add_contact(Editor<T, G>& editor, const Member& target, const Obstacle& obstacle,
                 const ContactOptions<T>& options) {
  StatedContact<T> contact{index_of(target, editor.serials), index_of(obstacle, editor.serials),
                           options};
  const auto subject = [&] {
    return message({member_name(contact.member), " on ", obstacle_name(contact.obstacle)});
  };
  about(subject, [&] {
    editor.require_first_stage("a contact", "state it in the first, and move the obstacle now");
    require_offset(options.offset);
    require_friction(options.friction);
    if (options.stiffness && options.friction > 0)
      refuse({"a soft obstacle has no friction; leave out the one or the stiffness"});
    if (options.stiffness) require_positive(*options.stiffness, "the stiffness");
    const Staged<T>& growth = editor.obstacles[contact.obstacle].motion.growth;
    if (options.stiffness && (growth.growing != 0 || growth.constant != 0))
      refuse({soft_and_resized});
    require_touchable(*editor.bars[contact.member]);
    for (const StatedContact<T>& known : editor.contacts) {
      if (known.member == contact.member && known.obstacle == contact.obstacle)
        refuse({"the contact has been stated before; state it once"});
    }
  });
  if constexpr (is_plane<G>) {
    if (options.stiffness) {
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
  }
  editor.changed().contacts.push_back(contact);
  editor.template use<FeatureKind::pieces>();
  if (!options.stiffness) collocate_contacts(editor);
  if (options.friction > 0) editor.allow_unsymmetric();
}

/// How far a member's section reaches from its centreline.
template <Scalar T>
T half_depth(const Bar<T>& bar) {
  const auto fibres = bar.fibres({T(0.5), T(0)}, {}, T(0));
  if (!fibres) return T(0);
  if (bar.varies) refuse({"the section of one varies along it; give its offset"});
  const auto& [low, high] = fibres->extent;
  if (magnitude(T(low + high)) > default_tolerance<T>() * to_double(high))
    refuse({"the section of one is not symmetric; give its offset on the side that touches"});
  return high;
}

template <Scalar T, Geometry G>
void add_pairs(Editor<T, G>& editor, const std::vector<std::array<Member, 2>>& pairs,
               const MemberContactOptions<T>& options) {
  std::set<std::pair<std::size_t, std::size_t>> known;
  for (const StatedPair<T>& own : editor.pairs)
    known.insert(std::minmax(own.members[0], own.members[1]));
  List<StatedPair<T>> checked;
  for (const auto& [first, second] : pairs) {
    StatedPair<T>& pair =
        checked.push_back({{index_of(first, editor.serials), index_of(second, editor.serials)},
                           {},
                           options.friction});
    about(
        [&] {
          return message({member_name(pair.members[0]), " on ", member_name(pair.members[1])});
        },
        [&] {
          editor.require_first_stage("a contact", "state it in the first");
          require_friction(options.friction);
          const auto is_cable = [&](std::size_t member) {
            return editor.bars[member]->kind == MemberKind::cable;
          };
          if (std::ranges::all_of(pair.members, is_cable))
            refuse(
                {"a Cable cannot touch a Cable; state its contacts with the other members one by "
                 "one"});
          for (const std::size_t side : {0U, 1U}) {
            const Bar<T, G>& bar = *editor.bars[pair.members[side]];
            require_touchable(bar);
            const bool is_same = pair.members[0] == pair.members[1] && !options.other_offset;
            const std::optional<T>& given =
                side == 0 || is_same ? options.offset : options.other_offset;
            require_offset(pair.offsets[side] = given ? *given : half_depth(bar));
          }
          if (!known.insert(std::minmax(pair.members[0], pair.members[1])).second)
            refuse({"the contact has been stated before; state it once"});
        });
  }
  if (checked.empty()) return;
  editor.changed().pairs.append(checked);
  collocate_contacts(editor);
  if (options.friction > 0) editor.allow_unsymmetric();
}

template <Scalar T, Geometry G>
void require_hard(const Editor<T, G>& editor, std::size_t obstacle) {
  for (const StatedContact<T>& contact : editor.contacts) {
    if (contact.obstacle == obstacle && contact.options.stiffness) refuse({soft_and_resized});
  }
}

template <Scalar T, Geometry G>
void resize_obstacle(Editor<T, G>& editor, const Obstacle& obstacle, const T& change,
                     Loading loading) {
  const std::size_t index = index_of(obstacle, editor.serials);
  about([&] { return obstacle_name(index); },
        [&] {
          require_finite(change, "the change of radius");
          using Kind = typename ObstacleShape<T, G>::Kind;
          const Kind kind = editor.obstacles[index].shape.kind;
          if (is_plane<G> && kind != Kind::disc)
            refuse({"only a Disc can be resized; move the others"});
          if (kind == Kind::wall) refuse({"a Wall has no radius; move it"});
          require_hard(editor, index);
        });
  Staged<T>& growth = editor.changed().obstacles[index].motion.growth;
  (loading == Loading::growing ? growth.growing : growth.constant) += change;
  editor.note_load(change != 0, loading);
}

template <Scalar T, Geometry G>
void move_obstacle(Editor<T, G>& editor, const Obstacle& obstacle, const Screw<T, G>& move,
                   std::optional<PointIn<T, G>> pivot, Loading loading) {
  const std::size_t index = index_of(obstacle, editor.serials);
  ObstacleMotion<T, G> motion = editor.obstacles[index].motion;
  about([&] { return obstacle_name(index); },
        [&] {
          require_finite(move.linear, "the move");
          require_finite(move.turn, "the angle");
          if constexpr (!is_plane<G>) require_same_axis(motion.amount, move.turn);
          if (!pivot) return;
          require_finite(*pivot, "the pivot");
          const bool has_turned = motion.amount.growing.turns() || motion.amount.constant.turns() ||
                                  motion.amount.held.turns();
          if (has_turned && !(*pivot == motion.pivot))
            refuse({"it turns about ", coordinates_of(motion.pivot), " already; give one pivot"});
          motion.pivot = *pivot;
        });
  Screw<T, G>& sum = loading == Loading::growing ? motion.amount.growing : motion.amount.constant;
  sum = sum + move;
  if constexpr (is_plane<G>) {
    for (const StatedContact<T>& contact : editor.contacts) {
      if (contact.obstacle == index && contact.options.stiffness)
        editor.member_loads[contact.load] = soft_contact_load(editor, contact, motion);
    }
  }
  editor.changed().obstacles[index].motion = motion;
  editor.note_load(!is_zero(move), loading);
}

}  // namespace curvebeam::detail
