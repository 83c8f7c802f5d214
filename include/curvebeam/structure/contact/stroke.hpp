#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/structure/obstacles.hpp>

namespace curvebeam::detail {

/// Of an obstacle that puts a `push` on the structure, with its moment about the origin.
template <Scalar T, Geometry G>
Stroke<T> stroke_under(const Screw<T, G>& push, const ObstacleMotion<T, G>& motion,
                       std::size_t obstacle, Stage stage, const T& load) {
  using std::sqrt;
  const Screw<T, G>& rate = motion.amount.growing;
  if (is_zero(rate)) {
    refuse({obstacle_name(obstacle),
            " does not travel with the load factor; plot its reaction with a Series of two "
            "functions"});
  }
  const Screw<T, G> move = motion.amount.base(stage) + load * motion.amount.rate(stage);
  const TurnIn<T, G> moment = push.turn - cross(motion.pivot + move.linear, push.linear);
  const bool only_turns = size_of(rate.linear) == 0;
  const T speed = only_turns ? T(sqrt(dot(rate.turn, rate.turn))) : norm(rate.linear);
  return {T(stage == Stage::growing_loads ? T(load * speed) : T(0)),
          T(dot(rate, {push.linear, moment}) / speed), only_turns};
}

}  // namespace curvebeam::detail
