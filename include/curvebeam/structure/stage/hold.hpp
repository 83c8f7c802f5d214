#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/structure/solution.hpp>
#include <utility>

// From the description of one stage to that of the next, in which all its loads are held.

namespace curvebeam::detail {

template <class Value, Scalar T>
Staged<Value> held_at(const T& load, const Staged<Value>& value) {
  return {.held = Value(value.base(Stage::growing_loads) + load * value.growing)};
}

template <Scalar T, Geometry G>
Staged<LoadValues<T, G>> held_at(const T& load, const Staged<LoadValues<T, G>>& values) {
  return {.held = values.base(Stage::growing_loads) + scaled(load, values.growing)};
}

/// What has been taken off leaves rounding, which would still count as a load: one without a
/// potential, say, or one that a cable hangs under.
template <Scalar T, class Value>
Value sum_of_held(const Value& a, const Value& b) {
  Value sum = a + b;
  const auto size = [](const Value& own) {
    if constexpr (std::same_as<Value, T>) {
      return magnitude(own);
    } else {
      return size_of(own);
    }
  };
  if (!is_autodiff<T> && size(sum) <= default_tolerance<T>() * size(a)) sum = Value{};
  return sum;
}

/// One load is left for each end, and one follower.
template <Scalar T, Geometry G>
void hold_end_loads(const T& load, List<EndLoad<T, G>>& loads) {
  const auto key = [](const EndLoad<T, G>& own) { return std::pair(own.end, own.follows); };
  std::stable_sort(loads.begin(), loads.end(),
                   [&](const auto& a, const auto& b) { return key(a) < key(b); });
  List<EndLoad<T, G>> sums;
  for (const EndLoad<T, G>& own : loads) {
    if (sums.empty() || key(sums.back()) != key(own)) sums.push_back({own.end, {}, own.follows});
    Screw<T, G>& sum = sums.back().load.held;
    const Screw<T, G> more = held_at(load, own.load).held;
    sum = {sum_of_held<T>(sum.linear, more.linear), sum_of_held<T>(sum.turn, more.turn)};
  }
  loads = std::move(sums);
}

/// The first even load on each member takes over from the others.
template <Scalar T, Geometry G>
void gather_even_loads(Description<T, G>& next) {
  List<LoadValues<T, G>*> firsts(next.bars.size());
  for (MemberLoad<T, G>& own : next.member_loads) {
    if (own.point || own.varying || own.field) continue;
    LoadValues<T, G>*& first = firsts[own.member];
    if (!first) {
      first = &own.values.held;
      continue;
    }
    const LoadValues<T, G> more = std::exchange(own.values.held, {});
    LoadValues<T, G> sum = *first + more;
    sum.moment = sum_of_held<T>(first->moment, more.moment);
    if constexpr (is_plane<G>) {
      for (T LoadValues<T>::*part :
           {&LoadValues<T>::x, &LoadValues<T>::y, &LoadValues<T>::pressure})
        sum.*part = sum_of_held<T>(first->*part, more.*part);
    } else {
      sum.force = sum_of_held<T>(first->force, more.force);
    }
    *first = sum;
  }
}

template <Scalar T, Geometry G>
void hold_member_load(const T& load, MemberLoad<T, G>& own) {
  if (std::exchange(own.is_inherited, true)) return;
  own.values = held_at(load, own.values);
  if (own.varying) {
    own.varying = [load, varying = std::move(own.varying)](const T& fraction) {
      return held_at(load, varying(fraction));
    };
  }
  if (own.field && !own.field->is_ground)
    own.field = own.field->with(held_at(load, own.field->loading));
}

/// Joints and supports are no longer found from how things were drawn, but from `earlier`.
template <Scalar T, Geometry G>
void hold_joints(const Solution<T, G>& earlier, Description<T, G>& next) {
  const Skeleton<T, G>& skeleton = earlier.model->skeleton;
  for (Connection& own : next.connections) own.is_inherited = true;
  next.coincident_members = next.coincident_nodes = 0;
  if (!next.join_tolerances.empty()) {
    for (std::size_t piece = 0; piece < skeleton.drawn; ++piece) {
      if (skeleton.pieces[piece].first_stretch > 0)
        next.inherited_cuts.push_back(skeleton.place_of(2 * piece));
    }
    next.join_tolerances.clear();
  }
  for (Support<T, G>& own : next.supports)
    own = {own.end, own.direction, T(0), SupportKind::pin_or_clamp};
  for (std::size_t i = 0; i < next.pivots.size(); ++i)
    next.pivots[i].moment = earlier.pivot_node(i).force.turn;
  next.releases.clear();
}

template <Scalar T, Geometry G>
Description<T, G> held_description(const Solution<T, G>& earlier) {
  const T& load = earlier.load;
  Description<T, G> next = earlier.model->stated;
  hold_joints(earlier, next);
  if (load < 1) next.end_loads.append(earlier.model->fading);
  hold_end_loads(load, next.end_loads);
  for (MemberLoad<T, G>& own : next.member_loads) hold_member_load(load, own);
  gather_even_loads(next);
  for (StatedObstacle<T, G>& own : next.obstacles) {
    own.motion.amount = held_at(load, own.motion.amount);
    own.motion.growth = held_at(load, own.motion.growth);
  }
  // The weight of a mass that is added now has yet to come on.
  for (Gravity<T, G>& own : next.gravities) {
    own = {(own.loading == Loading::growing ? load : T(1)) * own.acceleration, Loading::constant};
  }
  next.loaded = {.held = true};
  next.features.take(&Feature<T, G>::begin_stage, next);
  return next;
}

}  // namespace curvebeam::detail
