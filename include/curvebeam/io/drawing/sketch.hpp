#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/io/drawing/joint_symbols.hpp>
#include <curvebeam/io/drawing/outline.hpp>
#include <curvebeam/io/drawing/scene.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <optional>
#include <utility>

// From a structure as it was stated to the plain numbers of its picture.

namespace curvebeam::detail {

/// Where a point of an obstacle gets to, as that turns about a pivot and is then shifted.
inline Point<> posed(const Point<>& point, const Point<>& pivot, const Triple<double>& move) {
  return pivot + from_axes(direction(move.turn), point - pivot) + move.linear;
}

/// Of a disc, clockwise.
inline std::vector<Point<>> rim_of(const Point<>& centre, double radius) {
  constexpr int parts = 180;
  if (!(radius > 0)) return {centre};
  std::vector<Point<>> points;
  for (int i = 0; i <= parts; ++i)
    points.push_back(centre + radius * direction(-2 * pi<double>() * i / parts));
  return points;
}

template <Scalar T>
Triple<double> plain(const Triple<T>& move) {
  return {plain(move.linear), to_double(move.turn)};
}

/// Positions count from the first member's start, so that a far origin costs no digits.
template <Scalar T>
class Sketcher {
 public:
  explicit Sketcher(const Description<T>& description)
      : description_(description),
        skeleton_(skeleton_of(description)),
        origin_(description.position(0)) {}

  CURVEBEAM_DETAIL_COLD Scene scene() && {
    scene_.is_later_stage = description_.earlier != nullptr;
    for (std::size_t m = 0; m < description_.bars.size(); ++m) {
      scene_.unloaded.push_back(
          {points_of(description_.centreline(m), m), {}, description_.bars[m]->kind});
      longest_ = std::max(longest_, description_.length(m));
    }
    for (const auto& [shape, motion] : description_.obstacles) {
      Solid& solid = scene_.solids.push_back(solid_of(shape, motion.growth.held));
      if (is_zero(motion.amount.held)) continue;
      for (Point<>& point : solid.points)
        point = posed(point, plain(motion.pivot - origin_), plain(motion.amount.held));
    }
    add_member_loads();
    for (const auto& mass : skeleton_.end_masses)
      scene_.symbols.push_back({Sign::mass, plain(skeleton_.standing(mass.end) - origin_)});
    add_joints();
    for (const NearMiss<T>& miss : loose_ends(skeleton_))
      scene_.symbols.push_back({Sign::loose, plain(skeleton_.standing(miss.joint) - origin_)});
    return std::move(scene_);
  }

 private:
  [[nodiscard]] CURVEBEAM_DETAIL_COLD std::vector<Point<>> points_of(
      const Centreline<T>& line, std::optional<std::size_t> member = {}) const {
    const auto point_at = [&](const Place<T>& place) {
      const Point<T> drawn = line.position(place) - origin_;
      return plain(member ? drawn + seat_at(description_, *member, place).linear : drawn);
    };
    std::vector<Point<>> points{point_at({0, T(0)})};
    for (std::uint32_t s = 0; s <= line.end().stretch; ++s) {
      double turning = 0;
      for (const double tau : {0.0, 0.3, 0.7, 1.0}) {
        const LocalShape<T> local = line.at({s, static_cast<T>(tau)});
        turning = std::max(turning, magnitude(T(local.curvature * local.speed)));
      }
      const int count = 1 + static_cast<int>(std::min(turning / 0.03, 1e4)) +
                        (member ? parts_as_it_stands(description_, *member, s) : 0);
      for (int i = 1; i <= count; ++i) points.push_back(point_at({s, T(T(i) / T(count))}));
    }
    return points;
  }

  [[nodiscard]] CURVEBEAM_DETAIL_COLD Solid solid_of(const ObstacleShape<T>& shape,
                                                     const T& growth) const {
    if (shape.outline) return {points_of({*shape.outline, shape.outline->stretches})};
    const Point<> point = plain(shape.point - origin_);
    if (shape.kind == ObstacleShape<T>::Kind::wall)
      return {{point, point - longest_ * left_of(plain(shape.normal))}, true};
    return {rim_of(point, to_double(T(shape.radius + growth)))};
  }

  CURVEBEAM_DETAIL_COLD void add_joints() {
    List<JointSketch> sketches(2 * skeleton_.drawn);
    const auto joint = [&](std::size_t end) -> JointSketch& {
      return sketches[skeleton_.translations.find(end)];
    };
    for (std::size_t end = 0; end < sketches.size(); ++end) {
      const Centreline<T> line = skeleton_.pieces[end / 2].centreline();
      const Place<T> place = skeleton_.pieces[end / 2].place_of(end % 2);
      joint(end).at = plain(skeleton_.standing(end) - origin_);
      joint(end).has_eye |= !skeleton_.bends(end);
      joint(end).arms.push_back((end % 2 == 0 ? 1.0 : -1.0) *
                                turned_at(end, line.at(place).tangent));
      joint(end).hinged |= skeleton_.hinged[end];
    }
    for (const std::size_t end : skeleton_.node_ends) joint(end).is_node = true;
    for (const auto& [end, direction, amount, kind] : skeleton_.supports) {
      if (amount != 0) {
        const double sense = amount > 0 ? 1 : -1;
        joint(end).actions.push_back({sense * plain(direction.linear),
                                      sense * to_double(direction.turn), Cause::imposed_move});
      } else if (direction.turn != 0) {
        joint(end).rotation_held |= skeleton_.bends(skeleton_.rotations.find(end));
      } else {
        joint(end).held.push_back(plain(direction.linear));
      }
    }
    for (const Spring<T>& spring : skeleton_.springs) {
      if (spring.direction.turn != 0) {
        joint(spring.end).coiled = true;
      } else {
        joint(spring.end).springs.push_back(plain(spring.direction.linear));
      }
    }
    for (const EndLoad<T>& load : skeleton_.end_loads) {
      for_each_part(load.load, [&](const Triple<T>& part, Cause cause) {
        joint(load.end).actions.push_back(
            {load.follows ? turned_at(load.end, part.linear) : plain(part.linear),
             to_double(part.turn), cause});
      });
    }
    for (JointSketch& sketch : sketches) sketch.add_symbols(scene_.symbols);
  }

  [[nodiscard]] Point<> turned_at(std::size_t end, const Point<T>& way) const {
    return from_axes(direction(to_double(skeleton_.seat(end).turn)), plain(way));
  }

  template <class Value, class Visit>
  static void for_each_part(const Staged<Value>& staged, const Visit& visit) {
    visit(staged.growing, Cause::growing_load);
    visit(staged.base(Stage::growing_loads), Cause::constant_load);
  }

  CURVEBEAM_DETAIL_COLD void add_member_loads() {
    const double most_arrows = description_.bars.size() <= 8     ? 14
                               : description_.bars.size() <= 200 ? 4
                                                                 : 1;
    for (const MemberLoad<T>& load : description_.member_loads) {
      const double share = description_.length(load.member) / longest_;
      const int count = load.point ? 1 : static_cast<int>(std::ceil(most_arrows * share));
      if (load.field) add_field(load.member, *load.field, count);
      for (int i = 0; i < count && !load.field; ++i) {
        add_load_at(load, load.point.value_or(static_cast<T>((i + 0.5) / count)));
      }
    }
    scale_spread_loads(scene_.symbols);
  }

  CURVEBEAM_DETAIL_COLD void add_field(std::size_t member, const ForceField<T>& field, int count) {
    if (field.is_obstacle) return;
    if (!field.is_ground) {
      scene_.in_field.push_back(member);
      return;
    }
    const Centreline<T> line = description_.centreline(member);
    for (int i = 0; i < count; ++i) {
      const auto fraction = static_cast<T>((i + 0.5) / count);
      const Place<T> place = line.place_at(fraction);
      const Point<T> tangent = line.at(place).tangent;
      const Spot<T> leftwards{fraction, {}, tangent, T(0), {left_of(tangent), T(0)}};
      const double side = field.depth(leftwards, {}).value > 0 ? 1 : -1;
      scene_.symbols.push_back(
          {Sign::bed, plain(line.position(place) - origin_), side * left_of(plain(tangent))});
    }
  }

  CURVEBEAM_DETAIL_COLD void add_load_at(const MemberLoad<T>& load, const T& fraction) {
    const Centreline<T> line = description_.centreline(load.member);
    const Place<T> place = line.place_at(fraction);
    const Triple<T> seat = description_.seat_at({load.member, fraction});
    const Point<> at = plain(line.position(place) - origin_ + seat.linear);
    const Point<> left =
        left_of(from_axes(direction(to_double(seat.turn)), plain(line.at(place).tangent)));
    const auto values = load.varying ? load.varying(fraction) : load.values;
    for_each_part(values, [&](const LoadValues<T>& q, Cause cause) {
      const Point<> force = Point<>{to_double(q.x), to_double(q.y)} + to_double(q.pressure) * left;
      if (const double size = std::hypot(force.x, force.y); size > 0) {
        scene_.symbols.push_back({load.point ? Sign::push : Sign::spread, at,
                                  Point<>{force.x / size, force.y / size}, cause, size});
      }
      if (q.moment != 0) {
        scene_.symbols.push_back({Sign::turn, at, {q.moment > 0 ? 1 : -1, 0}, cause});
      }
      const bool listed = !scene_.strained.empty() && scene_.strained.back() == load.member;
      if ((q.strain != 0 || q.curvature != 0) && !listed) scene_.strained.push_back(load.member);
    });
  }

  const Description<T>& description_;
  Skeleton<T> skeleton_;
  Point<T> origin_;
  double longest_ = 0;
  Scene scene_;
};

}  // namespace curvebeam::detail
