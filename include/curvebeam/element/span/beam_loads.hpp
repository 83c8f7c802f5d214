#pragma once

#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/staged.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/span.hpp>
#include <functional>
#include <memory>

// The loads along a member, as a march reads them.

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
class ForceField;

template <Scalar T>
LoadValues<T> operator+(const LoadValues<T>& a, const LoadValues<T>& b) {
  return {T(a.x + b.x),           T(a.y + b.y),
          T(a.moment + b.moment), T(a.pressure + b.pressure),
          T(a.strain + b.strain), T(a.curvature + b.curvature)};
}

template <Scalar T>
LoadValues<T> scaled(const T& factor, const LoadValues<T>& q) {
  return {T(factor * q.x),        T(factor * q.y),      T(factor * q.moment),
          T(factor * q.pressure), T(factor * q.strain), T(factor * q.curvature)};
}

template <Scalar T>
Triple<T> wrench_of(const LoadValues<T>& q) {
  return {{q.x, q.y}, q.moment};
}

template <Scalar T>
LoadValues<T> load_of(const Triple<T>& wrench) {
  return {wrench.linear.x, wrench.linear.y, wrench.turn, T(0), T(0), T(0)};
}

/// In the section's axes.
template <Scalar T>
Triple<T> eigenstrain_in(const LoadValues<T>& q) {
  return {{q.strain, T(0)}, q.curvature};
}

template <Scalar T>
T pressure_in(const LoadValues<T>& q) {
  return q.pressure;
}

template <Scalar T, Geometry G>
Staged<LoadValues<T, G>> operator+(const Staged<LoadValues<T, G>>& a,
                                   const Staged<LoadValues<T, G>>& b) {
  return {a.growing + b.growing, a.constant + b.constant, a.held + b.held};
}

template <Scalar T, Geometry G = Plane>
struct BeamLoads {
  using Values = Staged<LoadValues<T, G>>;

  typename Bar<T, G>::Factory factory;
  Values uniform;
  List<std::function<Values(const T&)>> varying;  ///< of the fraction of the length
  List<Values> at_stretch_start;                  ///< point loads; empty if there are none
  List<Stretch<T, G>> stretches;                  ///< the bar's, split where the loads ask
  List<std::shared_ptr<const ForceField<T, G>>> fields;
  std::size_t fewest_spans = 0;  ///< that its foundations leave tame
  bool has_moments = false;

  [[nodiscard]] Values at(const T& fraction) const {
    Values sum = uniform;
    for (const auto& part : varying) sum = sum + part(fraction);
    return sum;
  }
};

}  // namespace curvebeam::detail
