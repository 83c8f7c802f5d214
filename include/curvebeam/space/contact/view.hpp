#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/pair_view.hpp>
#include <curvebeam/space/contact/bodies.hpp>

namespace curvebeam::detail::contact {

/// The spans of a member that may be within `reach` of a line without ends.
template <Scalar T>
List<SpanPair> near_line(const Swept<T, Space>& own, const Swept<T, Space>& line, double reach) {
  const CurvePoint<T, Space> on = line.now->curve.end_of(0, 0);
  List<SpanPair> near;
  for (std::uint32_t i = 0; i < own.boxes.size(); ++i) {
    const auto& [low, high] = own.boxes[i];
    const Point3<double> away = 0.5 * (low + high) - plain(on.position);
    if (size_of(normal_part(away, plain(on.tangent))) <=
        reach + size_of(high - low) / 2 + line.travel[0])
      near.push_back({i, 0});
  }
  return near;
}

/// In space all is round, so any point has a gap and nothing has a side but a wall or a channel.
template <Scalar T>
class PairView<T, Space> : public PairBase<T, Space> {
  using Base = PairBase<T, Space>;
  using Contact = ContactPoint<T, Space>;
  using Kind = typename Body<T, Space>::Kind;

 public:
  using Base::Base;
  using Base::bodies, Base::curve, Base::is_in_doubt, Base::last_curve, Base::noise, Base::radius,
      Base::travel_of;

  [[nodiscard]] Kind kind() const { return bodies[1]->kind; }

  /// Of a channel, in the last accepted state (0) or now (1).
  [[nodiscard]] T bore(std::size_t when) const {
    return -(when == 0 ? this->swept[1]->then : this->swept[1]->now)->radius;
  }

  /// Gives a contact a normal, and the gap and the surface that go with it.
  void face(Contact& point, const Point3<T>& n, bool is_on_rim = false) const {
    this->set_normal(point, n);
    if (is_on_rim) point.gap -= bore(1);
    const Point3<T> along = normal_part(point.points[0].tangent, n);
    const Point3<T> t =
        size_of(along) > std::sqrt(epsilon<T>()) ? unit_vector(along) : axes_along(Space{}, n).y;
    point.surface.tangent = point.bearing.rubbing.way = t;
    CurvePoint<T, Space>& other = point.points[1];
    if (kind() == Kind::solid) {
      other.tangent = t;
      point.surface.ways = {{{t, T(1), T(0)}, {cross(n, t), T(1), T(0)}}};
    } else if (point.is_on_point) {
      point.surface.ways = {{{cross(n, t), T(0), T(1)}, {t, T(0), T(1)}}};
    } else {
      const Point3<T> e = unit_vector(normal_part(other.tangent, n));
      point.surface.ways = {
          {{e, T(1), T(-dot(n, swing(other.curvature, e)))}, {cross(n, e), T(0), T(1)}}};
    }
  }

  /// The same from where its two points are. Fails if they leave the normal open.
  bool orient(Contact& point, bool is_on_rim = false) const {
    CurvePoint<T, Space>& other = point.points[1];
    const Point3<T>& own = point.points[0].position;
    if (kind() == Kind::solid) {
      const CurvePoint<T, Space> wall = curve(1).end_of(0, 0);
      other.position = own - dot(wall.tangent, own - wall.position) * wall.tangent;
      point.distances[1] = T(0);
      face(point, wall.tangent);
      return true;
    }
    const Point3<T> away = apart(own, other, point.is_on_point);
    const bool is_within = kind() == Kind::tube && !is_on_rim;
    if (!(size_of(away) > steering::sliver * (is_within ? magnitude(radius) : noise))) return false;
    face(point, T(is_within ? -1 : 1) * unit_vector(away), is_on_rim);
    return true;
  }

  int orient_skid(Contact& point, const Foot<T, Space>& /*foot*/, int /*side*/) const {
    return orient(point) ? 1 : 0;
  }

  void add_skid(Contact& point, const Branch<T>& branch, const Foot<T, Space>& foot, int /*side*/) {
    if (sharpness(point) > 1 + steering::overlap) return;
    if (point.is_on_point ? is_beyond_end(point) : branch.holds(foot)) {
      if (admits(point)) this->found->push_back(point);
    }
  }

  /// Whether a contact with a point of the second party does not lie beside its curve.
  [[nodiscard]] bool is_beyond_end(const Contact& point) const {
    const std::size_t end = point.points[1].share == 0 ? 0 : 1;
    return kind() == Kind::disc ||
           this->is_in_cone(this->arms_of(1, point.runs[1], end), plain(point.normal));
  }

  /// Whether a contact may close. One that has come through gets the normal that it came in by.
  bool admits(Contact& point) {
    if (this->is_joined(point)) return false;
    const double travel = travel_of(point);
    if (kind() != Kind::solid && kind() != Kind::tube && to_double(point.gap) < travel)
      catch_up(point);
    return to_double(point.least_gap()) < steering::margin(point.cell, travel) &&
           (kind() != Kind::tube || was_within(point));
  }

  /// Above 1 where the member slides on the second party, and below that where a skid bears on it.
  [[nodiscard]] double sharpness(const Contact& point) const {
    if (kind() == Kind::solid || kind() == Kind::tube) return point.grip == Grip::sliding ? 2 : 0;
    double turning = 0;  // of the normal, as the member passes at the height at which it touches
    double convex = 0;
    for (const Principal<T, Space>& own : point.surface.ways) {
      const double rate = std::max(0.0, to_double(T(own.turning / own.raised(radius))));
      turning += magnitude(point.cosine(own)) * rate;
      convex += std::pow(to_double(point.cosine(own)), 2) * rate;
    }
    if (!(convex > 0)) return 0;
    return std::min((point.cell + travel_of(point)) * turning / steering::sharp_turning,
                    (1 + to_double(point.curvature()) / convex) / steering::wrapped_share);
  }

 private:
  static Point3<T> apart(const Point3<T>& own, const CurvePoint<T, Space>& other, bool is_point) {
    return is_point ? own - other.position : normal_part(own - other.position, other.tangent);
  }

  [[nodiscard]] Point3<T> last_place(const Contact& point) const {
    return last_curve(0).at(point.runs[0], point.distances[0]).position;
  }

  /// A point that has entered by a mouth counts where it did so.
  [[nodiscard]] bool was_within(const Contact& point) const {
    const Point3<T> place = last_place(point);
    const Foot<T, Space> then = last_curve(1).foot(point.runs[1], place, point.distances[1]);
    Point3<double> away = plain(apart(place, then.on, false));
    if (then.excess != 0) {
      const double way = std::abs(then.excess) + magnitude(T(point.distances[1] - then.distance));
      const Point3<double> now = plain(apart(point.points[0].position, point.points[1], false));
      away = away + std::abs(then.excess) / way * (now - away);
    }
    return size_of(away) <=
           (1 + steering::channel_slack) * to_double(bore(0)) + steering::touching * point.cell;
  }

  void catch_up(Contact& point) {
    Point3<T> then;
    if (!point.is_on_point) {
      const Point3<T> place = last_place(point);
      const Foot<T, Space> foot = last_curve(1).foot(point.runs[1], place, point.distances[1]);
      if (foot.excess != 0) return;
      then = normal_part(place - foot.on.position, point.points[1].tangent);
    } else {
      const Point3<T> centre = last_curve(1).at(point.runs[1], point.distances[1]).position;
      then =
          point.grip == Grip::vertex
              ? last_place(point) - centre
              : last_curve(0).foot(point.runs[0], centre, point.distances[0]).on.position - centre;
    }
    const Point3<T> now = apart(point.points[0].position, point.points[1], point.is_on_point);
    if (!(dot(then, now) < 0)) return;
    const Point3<T> heading = unit_vector(now - then);
    const Point3<T> miss = normal_part(now, heading);
    if (!(size_of(miss) < steering::head_on * to_double(radius))) return;
    using std::sqrt;
    is_in_doubt = true;
    face(point, unit_vector(miss - T(sqrt(T(radius * radius - dot(miss, miss)))) * heading));
    point.shift = T(0);
  }
};

/// Finds where one vertex of the first party of a pair meets the second.
template <Scalar T>
class VertexSearch<T, Space> {
  using Kind = typename Body<T, Space>::Kind;

 public:
  explicit VertexSearch(PairView<T, Space>& view) : view_(&view) {}

  void meet(const Vertex<T, Space>& vertex, const Branch<T>& branch) {
    const Curve<T, Space>& other = view_->curve(1);
    const auto draft = [&](const T& distance, const CurvePoint<T, Space>& on, bool is_on_point) {
      return view_->draft(Grip::vertex, {vertex.run, branch.run}, {vertex.distance, distance},
                          {vertex.point, on}, is_on_point);
    };
    if (view_->kind() == Kind::disc) return add(draft(T(0), other.end_of(0, 0), true));
    const Foot<T, Space> foot = other.foot(branch.run, vertex.point.position, branch.seed);
    const std::size_t side = foot.excess < 0 ? 0 : 1;
    if (!branch.holds(foot)) return;
    if (!view_->is_beyond(1, branch.run, foot)) return add(draft(foot.distance, foot.on, false));
    if (view_->has_corner(1, branch.run, side))
      return add(draft(foot.distance, other.end_of(branch.run, side), true));
    if (view_->kind() != Kind::tube || view_->bodies[1]->is_closed ||
        !(view_->pair->offsets[0] > 0))
      return;
    auto point =
        draft(foot.distance, on_rim(foot.on, view_->bore(1), vertex.point.position), false);
    if (view_->orient(point, true) &&
        to_double(point.gap) < steering::margin(point.cell, view_->travel_of(point)))
      view_->found->push_back(point);
  }

 private:
  void add(ContactPoint<T, Space> point) {
    if (view_->orient(point) && view_->admits(point)) view_->found->push_back(point);
  }

  PairView<T, Space>* view_;
};

}  // namespace curvebeam::detail::contact
