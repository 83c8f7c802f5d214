#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/io/drawing/joint_symbols.hpp>
#include <curvebeam/io/drawing/outline.hpp>
#include <curvebeam/io/space/camera.hpp>
#include <curvebeam/space/structure.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// From a structure in space, as it was stated, to what a camera sees of it.
template <Scalar T>
class SpaceSketcher {
 public:
  SpaceSketcher(const Description<T, Space>& description, const Camera& camera)
      : description_(description),
        camera_(camera),
        skeleton_(skeleton_of(description)),
        origin_(description.position(0)) {}

  Scene scene() && {
    scene_.relief = &camera_;
    scene_.is_later_stage = description_.earlier != nullptr;
    for (std::size_t m = 0; m < description_.bars.size(); ++m) add_member(m);
    for (const MemberLoad<T, Space>& load : description_.member_loads) add_member_load(load);
    scale_spread_loads(scene_.symbols);
    for (const auto& mass : skeleton_.end_masses)
      scene_.symbols.push_back({Sign::mass, at(skeleton_.standing(mass.end))});
    add_joints();
    for (const NearMiss<T>& miss : loose_ends(skeleton_))
      scene_.symbols.push_back({Sign::loose, at(skeleton_.standing(miss.joint))});
    return std::move(scene_);
  }

 private:
  /// Of a direction. One that is seen shorter points at the viewer.
  static constexpr double least_seen = 0.05;

  [[nodiscard]] Point<> at(const Point3<T>& position) const {
    return camera_.seen(position - origin_);
  }

  /// As a unit vector on the page.
  [[nodiscard]] Point<> heading(const Point3<T>& way) const {
    const Point<> seen = camera_.seen(way);
    return size_of(seen) > least_seen * size_of(way) ? (1 / size_of(seen)) * seen : Point<>{0, -1};
  }

  [[nodiscard]] bool is_seen(const Point3<T>& way) const {
    return size_of(camera_.seen(way)) > least_seen * size_of(way);
  }

  void add_member(std::size_t member) {
    constexpr double widest_turn = 0.05;
    const Bar<T, Space>& bar = *description_.bars[member];
    const Centreline<T, Space> line(bar, bar.stretches);
    Strand& strand = scene_.unloaded.push_back({{}, {}, bar.kind});
    for (std::uint32_t s = 0; s < bar.stretches.size(); ++s) {
      const double turning =
          to_double(line.stretch(s).length) * (size_of(line.at({s, T(0.5)}).curvature) +
                                               magnitude(bar.bearing(line.stretch(s).piece).twist));
      const int count = (line.stretch(s).circular ? 1 : 4) +
                        static_cast<int>(turning / widest_turn) +
                        parts_as_it_stands(description_, member, s);
      for (int i = 0; i <= count; ++i) {
        const Place<T> place{s, T(T(i) / T(count))};
        const Sextet<T> seat = seat_at(description_, member, place);
        const Point3<T> position = line.position(place) + seat.linear;
        strand.points.push_back(at(position));
        strand.depths.push_back(camera_.depth(position - origin_));
        strand.across.push_back(
            camera_.seen(quaternion_of(seat.turn).turned(bar.axes_at(line, place).y)));
      }
    }
  }

  /// One that points at the viewer is a small circle, or for a moment a curved arrow.
  void add_end_on(const Point<>& where, const Sextet<T>& action, Cause cause) {
    if (size_of(action.linear) > 0 && !is_seen(action.linear))
      scene_.symbols.push_back({Sign::eye, where});
    if (!action.turns()) return;
    const Point<> sense{camera_.depth(action.turn) > 0 ? 1 : -1, 0};
    scene_.symbols.push_back(is_seen(action.turn)
                                 ? Symbol{Sign::twist, where, heading(action.turn), cause}
                                 : Symbol{Sign::turn, where, sense, cause});
  }

  void add_member_load(const MemberLoad<T, Space>& load) {
    if (load.field) scene_.in_field.push_back(load.member);
    const int count = load.field ? 0 : load.point ? 1 : description_.bars.size() <= 8 ? 10 : 2;
    const Centreline<T, Space> line = description_.centreline(load.member);
    for (int i = 0; i < count; ++i) {
      const T fraction = load.point.value_or(static_cast<T>((i + 0.5) / count));
      const Point<> where = at(line.position(line.place_at(fraction)) +
                               description_.seat_at({load.member, fraction}).linear);
      const auto values = load.varying ? load.varying(fraction) : load.values;
      for (const Cause cause : {Cause::growing_load, Cause::constant_load}) {
        const LoadValues<T, Space> q =
            cause == Cause::growing_load ? values.growing : values.base(Stage::growing_loads);
        if (is_seen(q.force))
          scene_.symbols.push_back({load.point ? Sign::push : Sign::spread, where, heading(q.force),
                                    cause, size_of(q.force)});
        add_end_on(where, wrench_of(q), cause);
        if (i == 0 && !is_zero(eigenstrain_in(q))) scene_.strained.push_back(load.member);
      }
    }
  }

  void add_joints() {
    List<JointSketch> sketches(2 * skeleton_.drawn);
    List<List<Point3<T>>> held(sketches.size());
    List<int> held_turns(sketches.size());
    const auto first = [&](std::size_t end) { return skeleton_.translations.find(end); };
    const auto act = [&](std::size_t end, const Sextet<T>& action, Cause cause) {
      JointSketch& joint = sketches[first(end)];
      if (is_seen(action.linear)) joint.actions.push_back({heading(action.linear), 0, cause});
      add_end_on(joint.at, action, cause);
    };
    for (std::size_t end = 0; end < sketches.size(); ++end) {
      const Beam<T, Space>& piece = skeleton_.pieces[end / 2];
      JointSketch& joint = sketches[first(end)];
      joint.at = at(skeleton_.standing(end));
      joint.has_eye |= !skeleton_.bends(end);
      joint.hinged |= skeleton_.hinged[end];
      const Point3<T> tangent = piece.centreline().at(piece.place_of(end % 2)).tangent;
      joint.arms.push_back(heading(T(end % 2 == 0 ? 1 : -1) *
                                   quaternion_of(skeleton_.seat(end).turn).turned(tangent)));
    }
    for (const std::size_t end : skeleton_.node_ends) sketches[first(end)].is_node = true;
    List<Sextet<T>> moves(sketches.size());
    for (const auto& [end, direction, amount, kind] : skeleton_.supports) {
      moves[first(end)] = moves[first(end)] + amount * direction;
      if (direction.turns() && skeleton_.bends(end)) ++held_turns[first(end)];
      if (!direction.turns() && amount == 0) held[first(end)].push_back(direction.linear);
    }
    for (const Spring<T, Space>& spring : skeleton_.springs) {
      JointSketch& joint = sketches[first(spring.end)];
      joint.coiled |= spring.direction.turns();
      if (!spring.direction.turns()) joint.springs.push_back(heading(spring.direction.linear));
    }
    for (const Pivot<T, Space>& pivot : skeleton_.pivots) {
      sketches[first(pivot.end)].coiled |= pivot.stiffness > 0;
      if (!pivot.other)
        scene_.symbols.push_back(
            {Sign::fork, at(skeleton_.standing(pivot.end)), heading(pivot.axis)});
    }
    for (const EndLoad<T, Space>& load : skeleton_.end_loads) {
      const Point3<T> turn = load.follows ? skeleton_.seat(load.end).turn : Point3<T>{};
      act(load.end, turned_by(turn, load.load.growing), Cause::growing_load);
      act(load.end, turned_by(turn, load.load.base(Stage::growing_loads)), Cause::constant_load);
    }
    for (std::size_t end = 0; end < sketches.size(); ++end) {
      act(end, moves[end], Cause::imposed_move);
      sketches[end].rotation_held = held_turns[end] >= 3;
      sketches[end].held = seen_supports(held[end]);
    }
    for (JointSketch& sketch : sketches) sketch.add_symbols(scene_.symbols);
  }

  /// Both directions of the page for a joint that cannot move, and else one in which it cannot.
  [[nodiscard]] std::vector<Point<>> seen_supports(const List<Point3<T>>& ways) const {
    if (ways.empty()) return {};
    Point3<T> slide;
    for (const Point3<T>& way : ways) {
      if (size_of(slide) > least_seen && magnitude(dot(slide, way)) > least_seen)
        return {{1, 0}, {0, 1}};
      if (size_of(slide) <= least_seen) slide = cross(ways[0], way);
    }
    return {size_of(slide) > least_seen ? left_of(heading(slide)) : heading(ways[0])};
  }

  const Description<T, Space>& description_;
  const Camera& camera_;
  Skeleton<T, Space> skeleton_;
  Point3<T> origin_;
  Scene scene_;
};

}  // namespace curvebeam::detail
