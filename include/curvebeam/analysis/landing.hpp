#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis/corrector.hpp>
#include <curvebeam/analysis/crossing.hpp>
#include <optional>
#include <utility>

// Finding the point of a leg at which the load factor or a displacement takes a given value.

namespace curvebeam::detail {

template <Scalar T>
T value_at(const Mesh<T>& mesh, const Mark<T>& mark, const PathPoint<T>& point) {
  return mark.end ? point.field[node_of(mesh, *mark.end)].displacement[mark.dof] : point.load;
}

/// The first x after `low`, and up to `high`, at which a leg's cubic reaches the mark.
template <Scalar T>
std::optional<T> first_passage(const Mesh<T>& mesh, const Leg<T>& leg, const Mark<T>& mark,
                               double low = 0, double high = 1) {
  const Cubic<T> curve =
      mark.end ? leg.displacement(node_of(mesh, *mark.end), mark.dof) : leg.load();
  const auto miss = [&](double x) {
    return real_part<T>((x == 1 ? value_at(mesh, mark, leg.to) : curve(static_cast<T>(x))) -
                        mark.value);
  };
  // The cubic is monotonic between its extremes.
  const double a = 3 * to_double(curve.c[3]);
  const double b = to_double(curve.c[2]);
  const double c = to_double(curve.c[1]);
  const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
  std::array<double, 3> stops{q / a, c / q, high};
  for (double& stop : stops) stop = stop > low && stop < high ? stop : high;
  std::sort(stops.begin(), stops.end());
  for (const double stop : stops) {
    const Real<T> first = miss(low);
    const Real<T> last = miss(stop);
    if (first != 0 && last == 0 && stop == 1) return T(1);
    if (first != 0 && (last == 0 || (first < 0) != (last < 0)))
      return curve.solve(mark.value, low, stop);
    low = stop;
  }
  return std::nullopt;
}

/// Solves for the passage near x of a leg without critical points. Nothing if it turns out that
/// the path only comes close; `failure` says if it could not be told.
template <Scalar T>
std::optional<PathPoint<T>> land(Corrector<T>& corrector, const Leg<T>& whole, const Mark<T>& mark,
                                 T x, Failure& failure) {
  std::array<PathPoint<T>, 2> ends{whole.from, whole.to};
  const Leg<T> leg{ends[0], ends[1]};
  for (int round = 0; round < 30; ++round) {
    PathPoint<T> point = leg.point(x);
    const double slack = 0.01 * leg.width();
    if (!corrector.correct(point, 1 + leg.width(), false, &mark) &&
        point.at > leg.from.at - slack && point.at < leg.to.at + slack &&
        !turns_between(point, whole.to)) {
      point.unstable = whole.to.unstable;
      return point;
    }
    // Next to a fork, Newton's method has nothing to hold on to, and the cubic is as good.
    if (leg.width() < 10 * std::sqrt(corrector.noise())) {
      point = leg.point_with_tangent(x);
      point.unstable = whole.to.unstable;
      return point;
    }
    PathPoint<T> middle;
    if (!CrossingFinder<T>(corrector).probe(leg, 0.5, middle)) break;
    const Mesh<T>& mesh = corrector.assembly().mesh();
    auto passage = first_passage<T>(mesh, {leg.from, middle}, mark);
    ends[passage ? 1 : 0] = std::move(middle);
    if (!passage) passage = first_passage(mesh, leg, mark);
    if (!passage) return std::nullopt;
    x = *passage;
  }
  failure = {Fault::diverged};
  return std::nullopt;
}

}  // namespace curvebeam::detail
