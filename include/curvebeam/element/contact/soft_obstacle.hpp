#pragma once

#include <algorithm>
#include <curvebeam/element/contact/geometry/core.hpp>
#include <curvebeam/element/field/ground.hpp>

namespace curvebeam::detail {

/// An obstacle of soft ground. It pushes a section out along its normal, in proportion to how far
/// that has sunk in, so it is a field like any other.
template <Scalar T>
class SoftObstacle final : public ForceField<T> {
 public:
  SoftObstacle(const ObstacleShape<T>& shape, const ObstacleMotion<T>& motion, const T& offset,
               const T& modulus, const Bar<T>& bar)
      : origin_(Centreline<T>(bar, bar.stretches).origin()),
        length_(to_double(Centreline<T>(bar, bar.stretches).length())),
        surface_(shape, origin_, std::sqrt(default_tolerance<double>()) * length_),
        motion_{motion.amount, motion.pivot - origin_},
        offset_(offset),
        stiffness_(modulus) {
    this->is_ground = this->is_one_sided = this->is_obstacle = true;
    make_as_stiff_as_ground(*this, modulus, bar);
    // No span may reach right across it.
    constexpr double most_spans = 1000;
    const double width = to_double(offset) + half_width();
    if (!(width * most_spans > length_)) {
      refuse({"a soft obstacle must be wider than a thousandth of the member; make it larger, or ",
              "leave the stiffness out"});
    }
    this->fewest_spans = std::max(this->fewest_spans, static_cast<std::size_t>(length_ / width));
  }

  [[nodiscard]] Pull<T> pull(const Spot<T>& spot) const override {
    const auto [point, gap, pose] = nearest(spot);
    const T depth = -gap - static_cast<T>(spot.touch);
    const Point<T> tangent = point.tangent();
    // The normal turns by this for each move along the surface.
    const T bend = point.turning / (point.speed + gap * point.turning);
    const auto resist = [&, normal = point.normal](const Point<T>& move) {
      return Triple<T>{T(stiffness_ * dot(normal, move)) * normal -
                       T(stiffness_ * depth * bend * dot(tangent, move)) * tangent};
    };
    const Point<T> force = T(stiffness_ * depth) * point.normal;
    return {T(stiffness_ * depth * depth / 2),
            {force},
            {resist({1, 0}), resist({0, 1}), {}},
            resist(pose.velocity(position_of(spot))) + Triple<T>{pose.rate.turn * left_of(force)}};
  }

  [[nodiscard]] Sloped<T> depth(const Spot<T>& spot, const Triple<T>& rate) const override {
    const auto [point, gap, pose] = nearest(spot);
    return {T(-gap - static_cast<T>(spot.touch)),
            T(-dot(point.normal, spot.tangent + rate.linear))};
  }

  /// Within a corner, the force jumps from one facet's normal to the other's.
  [[nodiscard]] T energy_slope(const Spot<T>& spot, const Triple<T>& rate) const override {
    const Sloped<T> sunk = depth(spot, rate);
    return stiffness_ * sunk.value * sunk.slope;
  }

  [[nodiscard]] Triple<T> velocity(const Spot<T>& spot) const override {
    return {Pose<T>(motion_, spot.stage, spot.load_factor).velocity(position_of(spot))};
  }

 private:
  struct Nearest {
    SurfacePoint<T> point;
    T gap;
    Pose<T> pose;
  };

  /// The radius of the largest disc that fits in. Behind an open outline, that is half its length.
  [[nodiscard]] double half_width() const {
    if (surface_.sectors.size() == 1 && surface_.sectors[0].is_endless) return length_;
    double widest = 0;
    for (const Ball& ball : core_of(surface_)) widest = std::max(widest, 2 * ball.radius);
    for (const Sector& sector : surface_.sectors)
      widest += sector.is_back ? (sector.arc.to - sector.arc.from) / 2 : 0;
    return widest;
  }

  [[nodiscard]] Point<T> position_of(const Spot<T>& spot) const {
    return spot.position - origin_ + spot.move.linear;
  }

  [[nodiscard]] Nearest nearest(const Spot<T>& spot) const {
    const Pose<T> pose(motion_, spot.stage, spot.load_factor);
    const Point<T> seen = pose.seen(position_of(spot));
    const SurfaceSpot rough = nearest_spot(surface_, plain(seen));
    auto tau = static_cast<T>(rough.tau);
    SurfacePoint<T> point = surface_.at(rough.facet, tau);
    // Newton's method, from the digits that the search has.
    for (int pass = 0; pass < 2 + std::numeric_limits<Real<T>>::digits10 / 16 + derivative_order<T>;
         ++pass) {
      const Point<T> away = seen - point.position;
      const T rate = point.speed + dot(away, point.normal) * point.turning;
      if (!(rate > 0)) break;
      point = surface_.at(rough.facet, tau += dot(away, point.tangent()) / rate);
    }
    return {pose.place(point, offset_), T(dot(seen - point.position, point.normal) - offset_),
            pose};
  }

  Point<T> origin_;
  double length_;
  Surface<T> surface_;
  ObstacleMotion<T> motion_;
  T offset_;
  T stiffness_;
};

}  // namespace curvebeam::detail
