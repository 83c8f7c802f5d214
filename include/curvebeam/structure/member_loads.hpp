#pragma once

#include <algorithm>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/element/field/foundation.hpp>
#include <curvebeam/element/field/here.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/structure/description.hpp>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

// Checks what is said of loads along members.

namespace curvebeam::detail {

template <Scalar T>
struct Pressure {
  T value;
};

template <Scalar T>
LoadValues<T> load_values(Plane /*geometry*/, const Force<T>& load) {
  const Force<T>& force = opaque(load);
  require_finite(force, "the load");
  return {force.x, force.y, force.moment, T(0), T(0), T(0)};
}

template <Scalar T>
LoadValues<T> load_values(Plane /*geometry*/, const Pressure<T>& pressure) {
  require_finite(pressure.value, "the pressure");
  return {T(0), T(0), T(0), pressure.value, T(0), T(0)};
}

template <Scalar T>
LoadValues<T> load_values(Plane /*geometry*/, const Eigenstrain<T>& load) {
  const Eigenstrain<T>& eigenstrain = opaque(load);
  require_finite(eigenstrain.strain, "the eigenstrain");
  require_finite(eigenstrain.curvature, "the eigen-curvature");
  return {T(0), T(0), T(0), T(0), eigenstrain.strain, eigenstrain.curvature};
}

/// Whether a load passes a test in any of its smooth parts.
template <Scalar T, Geometry G, class Test>
bool any_sample(const MemberLoad<T, G>& load, const Test& test) {
  const auto any_part = [&](const Staged<LoadValues<T, G>>& both) {
    return test(both.growing + both.constant + both.held);
  };
  if (!load.varying) return any_part(load.values);
  std::vector<T> cuts;
  for (int i = 0; i <= 32; ++i) cuts.push_back(T(i) / 32);
  for (const Break<T>& found : load.breaks) cuts.push_back(found.fraction);
  std::sort(cuts.begin(), cuts.end());
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    if (any_part(load.varying(T((cuts[i - 1] + cuts[i]) / 2)))) return true;
  }
  return false;
}

/// Whether a load is anything but zero.
template <Scalar T, Geometry G>
bool acts(const MemberLoad<T, G>& load) {
  if (load.field) return !load.field->is_ground;
  return any_sample(load, [](const LoadValues<T, G>& q) {
    return !is_zero(wrench_of(q)) || !is_zero(eigenstrain_in(q)) || pressure_in(q) != 0;
  });
}

template <Scalar T, Geometry G = Plane>
MemberLoad<T, G> varying_load(const Description<T, G>& description, std::size_t member,
                              std::function<Staged<LoadValues<T, G>>(const T&)> function,
                              const std::vector<T>& named_breaks) {
  const T length = description.centreline(member).length();
  // A function gives forces or strains, never both, so the two can share components.
  const auto comparable = [&](const Real<T>& fraction) {
    const Staged<LoadValues<T, G>> both = function(T(fraction));
    const LoadValues<T, G> q = both.growing + both.constant;
    typename PanelFinder<Real<T>>::Values values{};
    for (std::size_t i = 0; i < G::dofs; ++i) {
      const T lever = i < G::axes ? T(1) : length;
      values[i] = real_part<T>(wrench_of(q)[i] / lever + eigenstrain_in(q)[i] * lever);
    }
    return values;
  };
  auto breaks = find_breaks<T>(named_breaks, comparable, Scale::overall, "the varying load");
  return {.member = member, .varying = std::move(function), .breaks = std::move(breaks)};
}

template <Scalar T, Geometry G>
MemberLoad<T, G> weight_of(const Description<T, G>& description, std::size_t member,
                           const T& unit_weight, const PointIn<T, G>& down, Loading loading) {
  require_finite(unit_weight, "the unit weight");
  const auto bar = description.bars[member];
  const auto weight = [bar, unit_weight, down, loading](const T& fraction) {
    const std::optional<T> area = bar->area(fraction);
    if (!area) {
      refuse({"its law has no section, and so no area to weigh; give the law a section, or give ",
              "the weight per length to distributed"});
    }
    return staged(load_of(Screw<T, G>{T(unit_weight * *area) * down}), loading);
  };
  // A varying law has cut the member into smooth stretches already.
  const auto middle = weight(T(0.5));
  if (bar->varies) return {.member = member, .varying = weight};
  return {.member = member, .values = middle};
}

/// Only `add` knows a member's law, so it has to compile the march under loads along the member,
/// whether or not any come. For the default law and Jacobian, that is left to the loads.
template <Scalar T, class Prepared, JacobianMethod Jacobian>
typename Bar<T>::Factory loaded_factory_for() {
  if constexpr (std::same_as<Prepared, LinearSection<T, false>> && !Jacobian::automatic) {
    return nullptr;
  } else {
    return &make_loaded_span_set<T, Prepared, Jacobian>;
  }
}

template <Scalar T>
MemberLoad<T> foundation_load(const Bar<T>& bar, std::size_t member, const Foundation<T>& bed);

template <Scalar T>
MemberLoad<T> potential_load(const Bar<T>& bar, std::size_t member, PlaneEnergy<T> energy,
                             Loading loading);

}  // namespace curvebeam::detail
