#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/contact/geometry/nearest.hpp>
#include <curvebeam/element/field/ground.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>

namespace curvebeam::detail::contact {

/// An obstacle of soft ground. It pushes a section out along its normal, in proportion to how far
/// that has sunk in, so it is a field like any other.
template <Scalar T>
class SoftObstacle final : public ForceField<T> {
 public:
  SoftObstacle(const ObstacleShape<T>& shape, const ObstacleMotion<T>& motion, const T& offset,
               const T& modulus, const Bar<T>& bar)
      : origin_(Centreline<T>(bar, bar.stretches).origin()),
        length_(to_double(Centreline<T>(bar, bar.stretches).length())),
        body_(obstacle_body(shape, origin_, length_)),
        amount_(motion.amount),
        pivot_(motion.pivot - origin_),
        radius_(shape.radius + offset),
        stiffness_(modulus),
        // Behind an open outline, it is half its length.
        half_width_(to_double(radius_) + (body_.drawn.is_endless              ? length_
                                          : body_.kind == Body<T>::Kind::disc ? 0
                                          : body_.is_closed                   ? half_width_of(body_)
                                                            : body_.length() / 2)) {
    this->is_ground = this->is_one_sided = this->is_obstacle = true;
    make_as_stiff_as_ground(*this, modulus, bar);
    // No span may reach right across it.
    constexpr double most_spans = 1000;
    if (!(half_width_ * most_spans > length_)) {
      refuse({"a soft obstacle must be wider than a thousandth of the member; make it larger, or ",
              "leave the stiffness out"});
    }
    this->fewest_spans =
        std::max(this->fewest_spans, static_cast<std::size_t>(length_ / half_width_));
  }

  [[nodiscard]] Pull<T> pull(const Spot<T>& spot) const override {
    const Nearest<T> own = nearest(spot);
    const T depth = -own.distance - static_cast<T>(spot.touch);
    const Point<T> tangent = left_of(own.normal);
    const auto resist = [&](const Point<T>& move) {
      return Triple<T>{T(stiffness_ * dot(own.normal, move)) * own.normal -
                       T(stiffness_ * depth * own.bend * dot(tangent, move)) * tangent};
    };
    const Point<T> force = T(stiffness_ * depth) * own.normal;
    return {
        T(stiffness_ * depth * depth / 2),
        {force},
        {resist({1, 0}), resist({0, 1}), {}},
        resist(velocity(spot).linear) + Triple<T>{amount_.rate(spot.stage).turn * left_of(force)}};
  }

  [[nodiscard]] Sloped<T> depth(const Spot<T>& spot, const Triple<T>& rate) const override {
    const Nearest<T> own = nearest(spot);
    return {T(-own.distance - static_cast<T>(spot.touch)),
            T(-dot(own.normal, spot.tangent + rate.linear))};
  }

  /// Within a corner, the force jumps from one facet's normal to the other's.
  [[nodiscard]] T energy_slope(const Spot<T>& spot, const Triple<T>& rate) const override {
    const Sloped<T> sunk = depth(spot, rate);
    return stiffness_ * sunk.value * sunk.slope;
  }

  [[nodiscard]] Triple<T> velocity(const Spot<T>& spot) const override {
    const Triple<T> rate = amount_.rate(spot.stage);
    const Point<T> arm = spot.position - origin_ + spot.move.linear - pivot_ - move_at(spot).linear;
    return {rate.linear + swing(rate.turn, arm)};
  }

  /// Whether a point that goes straight between two places comes halfway to the middle, from where
  /// it could be pressed through. They count from `origin`, with the obstacle as it is drawn.
  [[nodiscard]] bool is_pierced(const Point<T>& origin, const Point<T>& from,
                                const Point<T>& to) const {
    constexpr double thinnest = 1.0 / 8;  // of its half width: the tip of a corner may be cut off
    constexpr double deepening =
        1.9;  // a point twice as far in is deeper by this, or has a middle between
    const auto depth_at = [&](const Point<T>& point) {
      const Nearest<T> own = nearest_on(body_, point);
      return std::pair(to_double(T(radius_ - own.distance)), own.normal);
    };
    const double length = size_of(to - from);
    for (double way = 0; has_middle();) {
      const Point<T> point =
          origin - origin_ + to + static_cast<T>(length > 0 ? way / length : 0) * (from - to);
      const auto [depth, normal] = depth_at(point);
      if (depth > thinnest * half_width_ &&
          depth_at(point - static_cast<T>(depth) * normal).first < deepening * depth)
        return true;
      way += std::max(-depth, thinnest * half_width_);
      if (!(way < length)) break;
    }
    return false;
  }

  [[nodiscard]] bool has_middle() const {
    return body_.is_closed || body_.kind == Body<T>::Kind::disc;
  }
  [[nodiscard]] double half_width() const { return half_width_; }

 private:
  [[nodiscard]] Triple<T> move_at(const Spot<T>& spot) const {
    return amount_.base(spot.stage) + spot.load_factor * amount_.rate(spot.stage);
  }

  /// Its distance is the gap.
  [[nodiscard]] Nearest<T> nearest(const Spot<T>& spot) const {
    const Triple<T> move = move_at(spot);
    const Point<T> axis = direction(move.turn);
    const Nearest<T> seen =
        nearest_on(body_, pivot_ + into_axes(axis, spot.position - origin_ + spot.move.linear -
                                                       pivot_ - move.linear));
    return {T(seen.distance - radius_), from_axes(axis, seen.normal), seen.bend};
  }

  Point<T> origin_;
  double length_;
  Body<T> body_;
  Staged<Triple<T>> amount_;
  Point<T> pivot_;
  T radius_;  ///< from its curve, or its centre, to where it starts to push
  T stiffness_;
  double half_width_;
};

}  // namespace curvebeam::detail::contact
