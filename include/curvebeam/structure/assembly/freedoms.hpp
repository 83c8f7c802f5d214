#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/nodes.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/joints.hpp>
#include <memory>
#include <utility>

// From joints and supports to numbered unknowns.

namespace curvebeam::detail {

/// Each way in which an end moves is `weight` times one unknown, plus what is imposed.
template <Scalar T, Geometry G = Plane>
struct EndFreedom {
  std::array<int, G::dofs> unknown;  ///< −1 for none
  std::uint32_t joint;               ///< the first end that shares its translation
  std::uint32_t hub;                 ///< the first end that shares its rotation
  std::uint32_t next;                ///< another end at its joint; 0 after the last
  Screw<T, G> weight;
};

/// The supports of one joint's translation, or of one rotation, made into one.
template <Scalar T, Geometry G = Plane>
class Restraint {
 public:
  void add(const Support<T, G>& support) { supports_.push_back(&support); }

  CURVEBEAM_DETAIL_COLD void resolve(const Skeleton<T, G>& skeleton) {
    skeleton_ = &skeleton;
    // A driven rotation holds all the ways of turning, so it stands in for any clamp or axle.
    const bool is_driven = std::any_of(supports_.begin(), supports_.end(), [](const auto* own) {
      return own->direction.turns() && own->kind >= SupportKind::growing_move;
    });
    List<Held> held;
    for (const Support<T, G>* support : supports_) {
      if (!is_driven || support->kind != SupportKind::pin_or_clamp) merge(*support, held);
    }
    for (const Held& own : held) {
      const Screw<T, G> fresh = free_part(own.direction);
      if (size_of(fresh) < std::sqrt(epsilon<T>())) continue;
      const T square = dot(fresh, fresh);
      const auto meet = [&](Screw<T, G>& move, const T& amount) {
        move = move + T((amount - dot(own.direction, move)) / square) * fresh;
      };
      meet(imposed_.growing, own.amount.growing);
      meet(imposed_.constant, own.amount.constant);
      held_.push_back(normalised(fresh));
    }
    for (const Held& own : held) {
      const auto misses = [&](const Screw<T, G>& move, const T& amount) {
        return magnitude(T(dot(own.direction, move) - amount)) >
               std::sqrt(epsilon<T>()) * size_of(move);
      };
      if (misses(imposed_.growing, own.amount.growing) ||
          misses(imposed_.constant, own.amount.constant))
        contradiction(own.end);
    }
    if constexpr (!is_plane<G>) {
      const Screw<T, G>& a = imposed_.growing;
      const Screw<T, G>& b = imposed_.constant;
      if (magnitude(cross(a.turn, b.turn)) > default_tolerance<T>() * size_of(a) * size_of(b))
        refuse({skeleton.name(supports_[0]->end),
                " is turned about two axes; give both turns the same one"});
    }
  }

  /// Gives unknowns, from `count` on, to what it leaves free of the entries `first` to `last`.
  /// Where two are left, they lie along the axes.
  void number(std::size_t first, std::size_t last, EndFreedom<T, G>& end, int& count) const {
    const std::size_t left = last - first - held_.size();
    Screw<T, G> freest;
    for (std::size_t i = first; i < last && left > 0; ++i) {
      const Screw<T, G> part = free_part(Screw<T, G>::unit(i));
      if (size_of(part) > size_of(freest)) freest = part;
      if (left > 1 && size_of(part) > 0) end.unknown[i] = count++;
    }
    if (left != 1) return;
    for (std::size_t i = first; i < last; ++i) {
      end.unknown[i] = count;
      end.weight[i] = normalised(freest)[i];
    }
    ++count;
  }

  [[nodiscard]] const Staged<Screw<T, G>>& imposed() const { return imposed_; }

 private:
  struct Held {
    std::size_t end;
    Screw<T, G> direction;
    Staged<T> amount{T(0), T(0)};
    Staged<bool> stated{};
  };

  /// Of a translation or a rotation.
  static double size_of(const Screw<T, G>& way) { return std::sqrt(to_double(dot(way, way))); }

  static Screw<T, G> normalised(const Screw<T, G>& way) {
    using std::sqrt;
    return T(1 / sqrt(dot(way, way))) * way;
  }

  [[nodiscard]] Screw<T, G> free_part(Screw<T, G> way) const {
    for (const Screw<T, G>& other : held_) way = way - dot(other, way) * other;
    return way;
  }

  [[noreturn]] void contradiction(std::size_t end) const {
    const std::size_t other = supports_[0]->end;
    refuse({"the supports at ", skeleton_->name(end), other == end ? "" : " and ",
            other == end ? "" : skeleton_->name(other),
            " contradict each other; hold or move a joint only once in each direction"});
  }

  CURVEBEAM_DETAIL_COLD void merge(const Support<T, G>& support, List<Held>& held) const {
    auto same = std::find_if(held.begin(), held.end(), [&](const Held& known) {
      return size_of(support.direction - dot(known.direction, support.direction) *
                                             known.direction) < std::sqrt(epsilon<T>());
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

  const Skeleton<T, G>* skeleton_ = nullptr;
  List<const Support<T, G>*> supports_;
  List<Screw<T, G>> held_;  ///< orthonormal
  Staged<Screw<T, G>> imposed_;
};

/// The restraints of those joints that have one.
template <Scalar T, Geometry G = Plane>
class Restraints {
 public:
  explicit Restraints(std::size_t ends) : numbers_(ends) {}

  void add(std::size_t joint, const Support<T, G>& support) {
    if (!find(joint)) {
      all_.emplace_back();
      numbers_[joint] = all_.size();
    }
    find(joint)->add(support);
  }

  Restraint<T, G>* find(std::size_t joint) {
    return numbers_[joint] == 0 ? nullptr : &all_[numbers_[joint] - 1];
  }

 private:
  List<std::size_t> numbers_;  ///< counted from 1
  List<Restraint<T, G>> all_;
};

template <Scalar T, Geometry G = Plane>
struct Freedoms;

/// Stands in for `Freedoms::conform` in a later stage, whose ends start from where they are.
template <Scalar T, Geometry G>
class Seating {
 public:
  virtual ~Seating() = default;
  virtual void conform(const Freedoms<T, G>& freedoms, EndValues<T, G::dofs>& moves,
                       const T& load_factor, Stage stage) const = 0;
};

template <Scalar T, Geometry G>
struct Freedoms {
  static constexpr std::size_t dofs = G::dofs;
  using Chart = RotationChart<T, G>;

  List<EndFreedom<T, G>> ends;
  List<Staged<Screw<T, G>>> imposed;  ///< for each end; empty if nothing is moved
  int count = 0;

  std::size_t placed;   ///< how many of the ends are those of pieces; the others hold multipliers
  int multipliers = 0;  ///< the last of the unknowns
  List<TurningNode> turning;  ///< by their ends
  std::shared_ptr<const Seating<T, G>> seating;

  explicit Freedoms(const Skeleton<T, G>& skeleton)
      : ends(2 * skeleton.pieces.size()), placed(ends.size()) {
    Groups translations = skeleton.translations;
    Groups rotations = skeleton.rotations;
    Restraints<T, G> slides(ends.size());
    Restraints<T, G> spins(ends.size());
    for (const Support<T, G>& support : skeleton.supports) {
      if (support.direction.turns()) {
        spins.add(rotations.find(support.end), support);
      } else {
        slides.add(translations.find(support.end), support);
      }
      if (support.kind == SupportKind::growing_move || support.kind == SupportKind::constant_move) {
        imposed.resize(ends.size());
      }
    }
    for (std::size_t end = 0; end < ends.size(); ++end) {
      EndFreedom<T, G>& own = ends[end] = held_end(translations.find(end), rotations.find(end));
      if (own.joint != end)
        own.next = std::exchange(ends[own.joint].next, static_cast<std::uint32_t>(end));
      number(skeleton, end, own.joint, slides.find(own.joint), 0, G::axes);
      if (skeleton.bends(own.hub))
        number(skeleton, end, own.hub, spins.find(own.hub), G::axes, dofs);
    }
    if constexpr (!is_plane<G>) {
      List<bool> is_sprung(ends.size());
      for (const Spring<T, G>& spring : skeleton.springs)
        is_sprung[ends[spring.end].hub] |= spring.direction.turns();
      for (std::size_t end = 0; end < ends.size(); ++end) {
        const bool is_coaxial = spins.find(ends[end].hub) != nullptr;
        if (is_coaxial || is_sprung[ends[end].hub]) turning.push_back({end, is_coaxial});
      }
    }
  }

  /// Adds an end whose unknowns are the multipliers of these constraints.
  void add_multipliers(const std::array<bool, dofs>& holds) {
    EndFreedom<T, G>& own = ends.push_back(held_end(ends.size(), ends.size()));
    for (std::size_t i = 0; i < dofs; ++i) {
      if (holds[i]) own.unknown[i] = count++;
      multipliers += holds[i] ? 1 : 0;
    }
    if (!imposed.empty()) imposed.resize(ends.size());
  }

  /// With so many more ends, which are free and joined to none. The multipliers stay last.
  [[nodiscard]] Freedoms with_inner_ends(std::size_t more) const {
    Freedoms all = *this;
    int next = count - multipliers;
    for (std::size_t i = dofs * placed; i < dofs * ends.size(); ++i) {
      int& unknown = all.ends[i / dofs].unknown[i % dofs];
      if (unknown >= 0) unknown += static_cast<int>(dofs * more);
    }
    for (std::size_t end = ends.size(); end < ends.size() + more; ++end) {
      for (int& unknown : all.ends.push_back(held_end(end, end)).unknown) unknown = next++;
    }
    all.count += static_cast<int>(dofs * more);
    return all;
  }

  /// Makes joined ends agree to the last bit, and puts supports exactly where they belong.
  void conform(EndValues<T, dofs>& moves, const T& load_factor, Stage stage) const {
    if (seating) return seating->conform(*this, moves, load_factor, stage);
    for (std::size_t end = 0; end < placed; ++end) {
      Screw<T, G> move = free_part(end, screw_of<G>(moves[end]));
      if (!imposed.empty()) {
        move = move + imposed[end].base(stage) + load_factor * imposed[end].rate(stage);
      }
      moves[end] = entries_of(move);
      unrolled<dofs>(
          [&](auto i) { moves[end][i] = moves[i < G::axes ? ends[end].joint : ends[end].hub][i]; });
    }
  }

  /// How each end is moved per unit of load factor; empty if none is.
  [[nodiscard]] EndValues<T, dofs> imposed_rates(Stage stage) const {
    EndValues<T, dofs> rates;
    rates.reserve(imposed.size());
    for (const Staged<Screw<T, G>>& move : imposed) rates.push_back(entries_of(move.rate(stage)));
    return rates;
  }

  /// The part of a displacement or force that lies along the directions in which an end is free.
  [[nodiscard]] Screw<T, G> free_part(std::size_t end, const Screw<T, G>& whole) const {
    const EndFreedom<T, G>& own = ends[end];
    Screw<T, G> part;
    unrolled<dofs>([&](auto i) {
      if (own.unknown[i] < 0) return;
      T sum(0);
      unrolled<dofs>([&](auto j) {
        if (own.unknown[j] == own.unknown[i]) sum += own.weight[j] * whole[j];
      });
      part[i] = own.weight[i] * sum;
    });
    return part;
  }

  /// In how many ways an end can move, or else turn.
  [[nodiscard]] std::size_t ways(std::size_t end, bool of_turning) const {
    const auto& unknown = ends[end].unknown;
    const std::size_t first = of_turning ? G::axes : 0;
    std::size_t found = 0;
    for (std::size_t i = first; i < (of_turning ? dofs : G::axes); ++i)
      found += unknown[i] >= 0 && (i == first || unknown[i] != unknown[i - 1]) ? 1 : 0;
    return found;
  }

 private:
  static EndFreedom<T, G> held_end(std::size_t joint, std::size_t hub) {
    EndFreedom<T, G> made{
        {}, static_cast<std::uint32_t>(joint), static_cast<std::uint32_t>(hub), 0, {}};
    made.unknown.fill(-1);
    for (std::size_t i = 0; i < dofs; ++i) made.weight[i] = T(1);
    return made;
  }

  /// The entries `first` to `last` of an end, which it shares with its `leader`.
  void number(const Skeleton<T, G>& skeleton, std::size_t end, std::size_t leader,
              Restraint<T, G>* restraint, std::size_t first, std::size_t last) {
    if (restraint && leader == end) {
      restraint->resolve(skeleton);
      restraint->number(first, last, ends[end], count);
    } else {
      for (std::size_t i = first; i < last; ++i) {
        ends[end].unknown[i] = leader == end ? count++ : ends[leader].unknown[i];
        ends[end].weight[i] = ends[leader].weight[i];
      }
    }
    if (!restraint || imposed.empty()) return;
    const Staged<Screw<T, G>>& move = restraint->imposed();
    imposed[end] = {imposed[end].growing + move.growing, imposed[end].constant + move.constant};
  }
};

}  // namespace curvebeam::detail
