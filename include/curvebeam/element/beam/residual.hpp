#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <curvebeam/element/beam/plane_span.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/element/span/span_set.hpp>

// What a march of beams means to path following.

namespace curvebeam::detail {

inline Status status_of(Fault fault) {
  switch (fault) {
    case Fault::none:
      return Status::ok;
    case Fault::too_fine:
      return Status::exhausted;
    case Fault::too_wild:
    case Fault::diverged:
      return Status::diverged;
    default:
      return Status::out_of_range;
  }
}

/// The same, and keeps a failure that tells more than that Newton's method was lost.
inline Status note(const Failure& failure, Failure& telling) {
  const Status status = status_of(failure.fault);
  if (status != Status::diverged) telling = failure;
  return status;
}

/// How far a span is from meeting its end node.
template <Scalar T, Geometry G>
Sizes residual_of(const SpanTangent<T, G>& span, double length) {
  return {size_of(span.mismatch.linear) / length + magnitude(span.mismatch.turn),
          size_of(span.excess.linear) + magnitude(span.excess.turn) / length};
}

/// Whether the spans meet their nodes as well as rounding allows in a state of this size.
template <Scalar T, Geometry G>
bool closes_to_rounding(const Marched<T, G>& marched, const Sizes& size, double length) {
  Sizes left;
  double cancelled = 0;
  for (const SpanTangent<T, G>& span : marched.tangents) {
    const Sizes own = residual_of(span, length);
    left = {std::max(left.motion, own.motion), std::max(left.force, own.force)};
    cancelled = std::max(cancelled, cancelled_turn(span));
  }
  const double rounding = tuning::residual_roundings * epsilon<T>();
  return left.motion <= rounding * (size.motion + std::min(cancelled, 1.0)) &&
         left.force <= rounding * size.force;
}

/// About the force at which a beam buckles between clamped ends, 4π²EI/L².
template <Scalar T, Geometry G>
double buckling_force(const Beam<T, G>& beam) {
  return 40 / (beam.bar->flexibility * to_double(beam.centreline().length()));
}

}  // namespace curvebeam::detail
