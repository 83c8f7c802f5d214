// Rods in space with scalars other than double.

#undef CURVEBEAM_DOUBLE_ONLY  // in case the build sets it, as this file has other scalars

#include <doctest/doctest.h>

#include <array>
#include <boost/math/differentiation/autodiff.hpp>
#include <support/rods.hpp>

namespace cb = curvebeam;
namespace sp = curvebeam::space;

using support::near;

namespace {

/// Of a spring with a hinged arm: the tip's lift, the torque in the wire, and a frequency.
template <class T>
std::array<T, 3> answers(const T& pitch, const T& width, const T& twist) {
  sp::Structure<T> s;
  const auto shape = sp::twisted(sp::Helix<T>{1, pitch, 0.7}, twist);
  const auto wire = s.add(shape, sp::Simplified<T>{cb::Rectangle<T>{width, 0.2}, 1e5, 4e4});
  const auto arm =
      s.add(sp::Line<T>{sp::point_at(shape, 1), {0, 0, 1}}, sp::Simplified<T>{1e4, 2, 3, 4});
  s.clamp(wire.start);
  s.hinge(wire.end, arm.start, {1, 1, 0}, 5);
  s.load(arm.end, {T(0.1), T(0), T(-0.5)});
  s.density(wire, 1, cb::RotaryInertia::included);
  const sp::State<T> state = cb::solve(s);
  return {state.displacement(arm.end).z, state.at(wire, 0.4).torque,
          cb::vibrations(state, 2)[1].angular_frequency};
}

}  // namespace

TEST_CASE("an autodiff scalar gives the derivatives by a shape, a section and a twist") {
  const auto along = [](const auto& x) {
    using T = std::decay_t<decltype(x)>;
    return answers<T>(0.8 + x, 0.1 + 0.2 * x, 1 - 3 * x);
  };
  constexpr double step = 1e-5;
  const auto found = along(boost::math::differentiation::make_fvar<double, 1>(0));
  for (std::size_t i = 0; i < found.size(); ++i) {
    CHECK(found[i].derivative(0) == near(along(0.0)[i], 1e-9));
    CHECK(found[i].derivative(1) == near((along(step)[i] - along(-step)[i]) / (2 * step), 1e-6));
  }
}

TEST_CASE("an autodiff scalar gives the derivative of a contact's force by a cylinder's place") {
  const auto force = [](const auto& place) {
    using T = std::decay_t<decltype(place)>;
    sp::Structure<T> s;
    const auto rod = s.add(sp::Line<T>{{0, 0, 0}, {1, 0, 0}}, sp::Simplified<T>{1e6, 1, 1, 1});
    s.clamp(rod.start);
    s.load(rod.end, {T(0), T(0), T(-1)});
    const auto bar = s.obstacle(sp::Cylinder<T>{{place, T(0), T(-0.07)}, {0.3, 1, 0}, 0.05});
    s.contact(rod, bar);
    return cb::solve(s, 1, {.accuracy = 1e-7}).reaction(bar).z;
  };
  CHECK(force(boost::math::differentiation::make_fvar<double, 1>(0.5)).derivative(1) ==
        near((force(0.501) - force(0.499)) / 0.002, 1e-4));
}
