#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <utility>

// From joints and supports to numbered unknowns.

namespace curvebeam::detail {

/// An end's x, y and rotation are each `weight` times one unknown, plus what is imposed.
template <Scalar T>
struct EndFreedom {
  std::array<int, 3> unknown;  ///< −1 for none
  std::uint32_t joint;         ///< the first end that shares its translation
  std::uint32_t hub;           ///< the first end that shares its rotation
  std::uint32_t next;          ///< another end at its joint; 0 after the last
  Triple<T> weight;
};

/// The supports of one joint's translation, or of one rotation, made into one.
template <Scalar T>
class Restraint {
 public:
  void add(const Support<T>& support) { supports_.push_back(&support); }

  /// Returns the number of independent directions that are held.
  int resolve(const Skeleton<T>& skeleton) {
    skeleton_ = &skeleton;
    List<Held> held;
    for (const Support<T>* support : supports_) merge(*support, held);
    first_ = held[0].direction;
    if (held.size() == 1) {
      imposed_ = {held[0].amount.growing * first_, held[0].amount.constant * first_};
      return 1;
    }
    const auto meet = [&](T Staged<T>::*part) {
      const Point<T>& a = held[0].direction.xy;
      const Point<T>& b = held[1].direction.xy;
      const Point<T> point = T(1 / cross(a, b)) * (held[1].amount.*part * left_of(a) -
                                                   held[0].amount.*part * left_of(b));
      for (const Held& other : held) {
        if (magnitude(T(dot(other.direction.xy, point) - other.amount.*part)) >
            std::sqrt(epsilon<T>()) * size_of(point)) {
          contradiction(other.end);
        }
      }
      return Triple<T>{point, T(0)};
    };
    imposed_ = {meet(&Staged<T>::growing), meet(&Staged<T>::constant)};
    return 2;
  }

  [[nodiscard]] const Triple<T>& first_direction() const { return first_; }
  [[nodiscard]] const Staged<Triple<T>>& imposed() const { return imposed_; }

 private:
  struct Held {
    std::size_t end;
    Triple<T> direction;
    Staged<T> amount{T(0), T(0)};
    Staged<bool> stated{};
  };

  [[noreturn]] void contradiction(std::size_t end) const {
    const std::size_t other = supports_[0]->end;
    refuse({"the supports at ", skeleton_->name(end), other == end ? "" : " and ",
            other == end ? "" : skeleton_->name(other),
            " contradict each other; hold or move a joint only once in each direction"});
  }

  void merge(const Support<T>& support, List<Held>& held) const {
    auto same = std::find_if(held.begin(), held.end(), [&](const Held& known) {
      return magnitude(cross(known.direction.xy, support.direction.xy)) < std::sqrt(epsilon<T>());
    });
    if (same == held.end()) same = &held.push_back({support.end, support.direction});
    const T amount =
        dot(same->direction, support.direction) < 0 ? T(-support.amount) : support.amount;
    const auto state = [&](T& value, bool& stated) {
      if (stated && value != amount) contradiction(support.end);
      value = amount;
      stated = true;
    };
    if (support.kind == SupportKind::fix || support.kind == SupportKind::growing_move) {
      state(same->amount.growing, same->stated.growing);
    }
    if (support.kind == SupportKind::fix || support.kind == SupportKind::constant_move) {
      state(same->amount.constant, same->stated.constant);
    }
  }

  const Skeleton<T>* skeleton_ = nullptr;
  List<const Support<T>*> supports_;
  Triple<T> first_;
  Staged<Triple<T>> imposed_;
};

/// The restraints of those joints that have one.
template <Scalar T>
class Restraints {
 public:
  explicit Restraints(std::size_t ends) : numbers_(ends) {}

  void add(std::size_t joint, const Support<T>& support) {
    if (!find(joint)) {
      all_.emplace_back();
      numbers_[joint] = all_.size();
    }
    find(joint)->add(support);
  }

  Restraint<T>* find(std::size_t joint) {
    return numbers_[joint] == 0 ? nullptr : &all_[numbers_[joint] - 1];
  }

 private:
  List<std::size_t> numbers_;  ///< counted from 1
  List<Restraint<T>> all_;
};

template <Scalar T>
struct Freedoms {
  static constexpr std::size_t dofs = plane_dofs;

  List<EndFreedom<T>> ends;
  List<Staged<Triple<T>>> imposed;  ///< for each end; empty if nothing is moved
  int count = 0;

  std::size_t placed;   ///< how many of the ends are those of pieces; the others hold multipliers
  int multipliers = 0;  ///< the last of the unknowns

  explicit Freedoms(const Skeleton<T>& skeleton)
      : ends(2 * skeleton.pieces.size()), placed(ends.size()) {
    Groups translations = skeleton.translations;
    Groups rotations = skeleton.rotations;
    Restraints<T> slides(ends.size());
    Restraints<T> spins(ends.size());
    for (const Support<T>& support : skeleton.supports) {
      if (support.direction.turn != 0) {
        spins.add(rotations.find(support.end), support);
      } else {
        slides.add(translations.find(support.end), support);
      }
      if (support.kind == SupportKind::growing_move || support.kind == SupportKind::constant_move) {
        imposed.resize(ends.size());
      }
    }
    for (std::size_t end = 0; end < ends.size(); ++end) {
      EndFreedom<T>& own = ends[end];
      own = {{-1, -1, -1},
             static_cast<std::uint32_t>(translations.find(end)),
             static_cast<std::uint32_t>(rotations.find(end)),
             0,
             {{1, 1}, T(1)}};
      Restraint<T>* const slide = slides.find(own.joint);
      Restraint<T>* const spin = spins.find(own.hub);
      if (own.joint != end) {
        own.unknown = ends[own.joint].unknown;
        own.weight = ends[own.joint].weight;
        own.next = std::exchange(ends[own.joint].next, static_cast<std::uint32_t>(end));
      } else if (!slide) {
        own.unknown = {count, count + 1, -1};
        count += 2;
      } else if (slide->resolve(skeleton) == 1) {
        own.unknown = {count, count, -1};
        own.weight.xy = left_of(slide->first_direction().xy);
        ++count;
      }
      if (own.hub == end && spin) spin->resolve(skeleton);
      own.unknown[2] = spin || !skeleton.bends(own.hub) ? -1
                       : own.hub == end                 ? count++
                                                        : ends[own.hub].unknown[2];
      if (slide) impose(end, slide->imposed());
      if (spin) impose(end, spin->imposed());
    }
  }

  /// Adds an end whose unknowns are the multipliers of these constraints.
  void add_multipliers(const std::array<bool, 3>& holds) {
    const auto end = static_cast<std::uint32_t>(ends.size());
    EndFreedom<T>& own = ends.push_back({{-1, -1, -1}, end, end, 0, {{1, 1}, T(1)}});
    for (std::size_t i = 0; i < dofs; ++i) {
      if (holds[i]) own.unknown[i] = count++;
      multipliers += holds[i] ? 1 : 0;
    }
    if (!imposed.empty()) imposed.resize(ends.size());
  }

  /// Makes joined ends agree to the last bit, and puts supports exactly where they belong.
  void conform(EndValues<T, dofs>& moves, const T& load_factor, Stage stage) const {
    for (std::size_t end = 0; end < placed; ++end) {
      Triple<T> move = free_part(end, triple_of(moves[end]));
      if (!imposed.empty()) {
        move = move + imposed[end].base(stage) + load_factor * imposed[end].rate(stage);
      }
      moves[end] = entries_of(move);
      moves[end] = {moves[ends[end].joint][0], moves[ends[end].joint][1], moves[ends[end].hub][2]};
    }
  }

  /// How each end is moved per unit of load factor; empty if none is.
  [[nodiscard]] EndValues<T, dofs> imposed_rates(Stage stage) const {
    EndValues<T, dofs> rates;
    rates.reserve(imposed.size());
    for (const Staged<Triple<T>>& move : imposed) rates.push_back(entries_of(move.rate(stage)));
    return rates;
  }

  /// The part of a displacement or force that lies along the directions in which an end is free.
  [[nodiscard]] Triple<T> free_part(std::size_t end, const Triple<T>& whole) const {
    const EndFreedom<T>& own = ends[end];
    Triple<T> part{whole.xy, own.unknown[2] < 0 ? T(0) : whole.turn};
    if (own.unknown[0] < 0) {
      part.xy = {};
    } else if (own.unknown[0] == own.unknown[1]) {
      part.xy = dot(own.weight.xy, whole.xy) * own.weight.xy;
    }
    return part;
  }

 private:
  void impose(std::size_t end, const Staged<Triple<T>>& move) {
    if (imposed.empty()) return;
    imposed[end] = {imposed[end].growing + move.growing, imposed[end].constant + move.constant};
  }
};

}  // namespace curvebeam::detail
