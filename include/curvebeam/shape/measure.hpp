#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <curvebeam/shape/concept.hpp>
#include <curvebeam/shape/survey.hpp>
#include <vector>

// Lengths, points, angles and curvatures of unloaded shapes. Every call surveys its shape, so ask
// for many fractions at once. At a kink or a jump in curvature, the answer is that just past it.

namespace curvebeam {
namespace detail {

template <Shape S>
class Surveyed {
  using T = ScalarOf<S>;

 public:
  explicit Surveyed(const S& shape) : held_(opaque(shape)) {
    validate(shape);
    stretches_ = survey<T>(held_);
  }

  [[nodiscard]] Centreline<T> line() const { return {held_, stretches_}; }

  /// `read(place)` at each fraction.
  template <class Value, class Read>
  [[nodiscard]] std::vector<Value> at(const std::vector<T>& fractions, const Read& read) const {
    std::vector<Value> values;
    values.reserve(fractions.size());
    for (const T& fraction : fractions) {
      require_fraction(fraction, "the position");
      values.push_back(read(line().place_at(fraction)));
    }
    return values;
  }

 private:
  HeldShape<S> held_;
  List<Stretch<T>> stretches_;
};

/// The tangent's angle at a place, with the whole turns that it has made since the angle `before`:
/// that at its stretch's start or, for that start itself, at the end of the stretch before.
template <Scalar T>
T angle_after(const Centreline<T>& line, const Place<T>& place, double before) {
  using std::atan2;
  const LocalShape<T> local = line.at(place);
  const T angle = atan2(local.tangent.y, local.tangent.x);
  // Only a circular stretch can turn by as much as half a circle.
  if (line.stretch(place.stretch).circular) {
    before += to_double(T(local.curvature * local.speed * place.tau));
  }
  const double turns = std::round((before - to_double(angle)) / (2 * pi<double>()));
  return angle + static_cast<T>(2 * turns) * pi<T>();
}

}  // namespace detail

/// The arc length of a shape.
template <Shape S>
detail::ScalarOf<S> length(const S& shape) {
  return detail::Surveyed<S>(shape).line().length();
}

/// The points at fractions of a shape's length.
template <Shape S>
std::vector<Point<detail::ScalarOf<S>>> point_at(
    const S& shape, const std::vector<detail::ScalarOf<S>>& fractions) {
  using T = detail::ScalarOf<S>;
  const detail::Surveyed<S> surveyed(shape);
  return surveyed.template at<Point<T>>(
      fractions, [&](const detail::Place<T>& place) { return surveyed.line().position(place); });
}

/// The angles of its tangent to the x axis. They start between −π and π, and count whole turns.
template <Shape S>
std::vector<detail::ScalarOf<S>> angle_at(const S& shape,
                                          const std::vector<detail::ScalarOf<S>>& fractions) {
  using T = detail::ScalarOf<S>;
  const detail::Surveyed<S> surveyed(shape);
  const detail::Centreline<T> line = surveyed.line();
  std::vector<double> starts;
  double end = 0;
  for (std::uint32_t s = 0; s <= line.end().stretch; ++s) {
    const Point<T> tangent = line.at({s, T(0)}).tangent;
    starts.push_back(s > 0
                         ? detail::to_double(detail::angle_after<T>(line, {s, T(0)}, end))
                         : std::atan2(detail::to_double(tangent.y), detail::to_double(tangent.x)));
    end = detail::to_double(detail::angle_after<T>(line, {s, T(1)}, starts.back()));
  }
  return surveyed.template at<T>(fractions, [&](const detail::Place<T>& place) {
    return detail::angle_after(line, place, starts[place.stretch]);
  });
}

/// Its curvatures, which are positive where it turns left.
template <Shape S>
std::vector<detail::ScalarOf<S>> curvature_at(const S& shape,
                                              const std::vector<detail::ScalarOf<S>>& fractions) {
  using T = detail::ScalarOf<S>;
  const detail::Surveyed<S> surveyed(shape);
  return surveyed.template at<T>(fractions, [&](const detail::Place<T>& place) {
    return surveyed.line().at(place).curvature;
  });
}

// The same three at one fraction.

template <Shape S>
Point<detail::ScalarOf<S>> point_at(const S& shape,
                                    const NumberFor<detail::ScalarOf<S>> auto& fraction) {
  return point_at(shape, {static_cast<detail::ScalarOf<S>>(fraction)})[0];
}

template <Shape S>
detail::ScalarOf<S> angle_at(const S& shape, const NumberFor<detail::ScalarOf<S>> auto& fraction) {
  return angle_at(shape, {static_cast<detail::ScalarOf<S>>(fraction)})[0];
}

template <Shape S>
detail::ScalarOf<S> curvature_at(const S& shape,
                                 const NumberFor<detail::ScalarOf<S>> auto& fraction) {
  return curvature_at(shape, {static_cast<detail::ScalarOf<S>>(fraction)})[0];
}

}  // namespace curvebeam
