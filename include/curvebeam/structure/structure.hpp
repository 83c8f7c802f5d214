#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <curvebeam/structure/contact_calls.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/editor.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/parts/member_kinds.hpp>
#include <curvebeam/structure/structure_base.hpp>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

template <class S>
inline constexpr bool is_shape<S, Plane> = Shape<S>;

template <class L>
concept GivenLaw = Law<std::remove_cvref_t<L>>;

// What is said of obstacles. structure/contact/statements.hpp checks it.

template <Scalar T>
ObstacleShape<T> obstacle_shape(const Wall<T>& wall);
template <Scalar T>
ObstacleShape<T> obstacle_shape(const Disc<T>& disc);

}  // namespace detail

/// Members, and the joints, supports and loads between them. A call that throws `InvalidModel`
/// leaves the structure as it was.
template <Scalar T = double>
class Structure : public detail::StructureBase<T, detail::Plane, Eigenstrain<T>> {
  using Base = detail::StructureBase<T, detail::Plane, Eigenstrain<T>>;

 public:
  using Base::add;

  /// Takes neither shape nor law by value, for the reason that `detail::Passed` gives.
  template <detail::GivenShape<detail::Plane> S, detail::GivenLaw L, Scheme Method = Adaptive,
            JacobianMethod Jacobian = HandJacobian>
  Member add(S&& shape, L&& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    return this->member(add_bar<std::remove_cvref_t<S>, std::remove_cvref_t<L>>(
        std::forward<S>(detail::opaque(shape)), std::forward<L>(detail::opaque(law)), scheme,
        jacobian));
  }

  /// The same, for a call that spells out the types of named arguments.
  template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
  Member add(const S& shape, const L& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    return this->member(
        add_bar<S, L>(detail::opaque(shape), detail::opaque(law), scheme, jacobian));
  }

  /// Lets two ends share their translation but not their rotation.
  void hinge(const End& a, const End& b) { inside_.connect(a, b, false); }

  /// A hinge with a spring in it, whose moment is `stiffness` times the relative rotation.
  void hinge(const End& a, const End& b, const NumberFor<T> auto& stiffness) {
    const T checked = inside_.positive(a, static_cast<T>(stiffness), "the hinge's stiffness");
    for (const End& end : {a, b}) inside_.require_rotation(end, "a spring in a hinge");
    hinge(a, b);
    inside_.springs.push_back({inside_.at(a), inside_.at(b), unit(Dof::rotation), checked,
                               inside_.seat_of(inside_.at(a)) - inside_.seat_of(inside_.at(b))});
  }

  void clamp(const End& end) {
    this->pin(end);
    inside_.support(end, unit(Dof::rotation), T(0), Kind::pin_or_clamp);
  }

  void fix(const End& end, Dof dof) { inside_.support(end, unit(dof), T(0), Kind::fix); }

  /// Imposes a displacement. On a pin, a clamp or a roller, it is the support that moves.
  void move(const End& end, Dof dof, const NumberFor<T> auto& amount,
            Loading loading = Loading::growing) {
    const T checked = inside_.finite(end, static_cast<T>(amount), "the imposed displacement");
    if (dof == Dof::rotation) inside_.require_rotation(end, "an imposed rotation");
    inside_.support(end, unit(dof), checked,
                    loading == Loading::growing ? Kind::growing_move : Kind::constant_move);
    inside_.note_load(checked != 0, loading);
  }

  /// Lets an end slide only along the direction at `angle` to the x axis.
  void roller(const End& end, const NumberFor<T> auto& angle) {
    const Point<T> along =
        detail::direction(inside_.finite(end, static_cast<T>(angle), "the roller's angle"));
    inside_.support(end, {detail::left_of(along), T(0)}, T(0), Kind::pin_or_clamp);
  }

  /// A linear spring to the ground, which keeps its direction.
  void spring(const End& end, Dof dof, const NumberFor<T> auto& stiffness) {
    inside_.ground(end, unit(dof), static_cast<T>(stiffness));
  }

  /// The same along the direction at `angle` to the x axis.
  void inclined_spring(const End& end, const NumberFor<T> auto& angle,
                       const NumberFor<T> auto& stiffness) {
    const T checked = inside_.finite(end, static_cast<T>(angle), "the spring's angle");
    inside_.ground(end, {detail::direction(checked), T(0)}, static_cast<T>(stiffness));
  }

  /// The member's own weight, along −y. `unit_weight` is per volume, so the law needs a section.
  void self_weight(const Member& target, const NumberFor<T> auto& unit_weight,
                   Loading loading = Loading::growing) {
    inside_.load_member(target, loading, [&](std::size_t index) {
      return detail::weight_of(inside_, index, detail::given<T>(unit_weight), {0, -1}, loading);
    });
  }

  /// Per unloaded length: mass, and the rotary inertia of the sections.
  template <NumberFor<T> Rotary = int>
  void mass(const Member& target, const NumberFor<T> auto& per_length,
            const Rotary& rotary_per_length = 0) {
    this->add_uniform_mass(target,
                           {detail::given<T>(per_length), detail::given<T>(rotary_per_length)});
  }

  /// A small body on an end, with its moment of inertia about that end.
  template <NumberFor<T> Rotary = int>
  void mass(const End& end, const NumberFor<T> auto& amount, const Rotary& inertia = 0) {
    this->add_end_mass(end, {detail::given<T>(amount), detail::given<T>(inertia)});
  }

  /// Force per current length, normal to the deformed member and towards its left.
  void pressure(const Member& target, const NumberFor<T> auto& per_length,
                Loading loading = Loading::growing) {
    inside_.load_uniformly(target, detail::Pressure<T>{detail::given<T>(per_length)}, loading);
    inside_.allow_unsymmetric();
  }

  /// An elastic bed under a member.
  void foundation(const Member& target, const Foundation<T>& bed) {
    inside_.load_member(target, Loading::constant, [&](std::size_t index) {
      if (inside_.earlier && index < inside_.earlier->members)
        inside_.require_first_stage("a foundation", "state it in the stage that adds the member");
      return detail::foundation_load(inside_.bending_bar(index, "a foundation"), index,
                                     detail::opaque(bed));
    });
    inside_.template use<detail::FeatureKind::fields>();
  }

  /// Loads that derive from an energy per unloaded length, which is a function of a `Here`.
  template <PotentialFunction<T> F>
  void potential(const Member& target, const F& energy, Loading loading = Loading::growing) {
    using U = detail::Dual<T, 2>;
    inside_.load_member(target, loading, [&](std::size_t index) {
      return detail::potential_load<T>(
          inside_.bending_bar(index, "a potential"), index,
          [kept = detail::opaque(energy)](const Here<U, T>& here) {
            return static_cast<U>(kept(here));
          },
          loading);
    });
    inside_.template use<detail::FeatureKind::fields>();
  }

  /// A rigid body that members may touch, once `contact` says so.
  Obstacle obstacle(const Wall<T>& wall) {
    return detail::add_obstacle(inside_, detail::obstacle_shape(detail::opaque(wall)));
  }

  Obstacle obstacle(const Disc<T>& disc) {
    return detail::add_obstacle(inside_, detail::obstacle_shape(detail::opaque(disc)));
  }

  template <Shape S>
  Obstacle obstacle(const Outline<S>& outline) {
    detail::Editor<T>::template require_own_scalar<S>();
    return detail::add_obstacle(
        inside_,
        detail::about([] { return "the obstacle's outline"; },
                      [&] {
                        return detail::ObstacleShape<T>{
                            .kind = detail::ObstacleShape<T>::Kind::outline,
                            .outline = part_bar(detail::Plane{}, detail::opaque(outline.shape),
                                                detail::MemberKind::rigid, {}, {})};
                      }));
  }

  /// Keeps a member out of an obstacle.
  void contact(const Member& target, const Obstacle& obstacle,
               const ContactOptions<T>& options = {}) {
    detail::add_contact(inside_, target, obstacle, detail::opaque(options));
  }

  /// Keeps two members out of each other, or one out of itself. Their ends are round.
  void contact(const Member& target, const Member& other,
               const MemberContactOptions<T>& options = {}) {
    detail::add_pairs<T>(inside_, {{target, other}}, detail::opaque(options));
  }

  /// The same for each of some members with each, and with itself. All have the `offset`.
  void contact(const std::vector<Member>& members, MemberContactOptions<T> options = {}) {
    detail::add_pairs_among<T>(inside_, members, detail::opaque(options));
  }

  /// Changes the radius of a disc.
  void resize(const Obstacle& disc, const NumberFor<T> auto& change,
              Loading loading = Loading::growing) {
    detail::resize_obstacle<T>(inside_, disc, detail::given<T>(change), loading);
  }

  /// Shifts an obstacle. A rotation is about the origin, unless `turn` has named a pivot.
  void move(const Obstacle& obstacle, const Displacement<T>& amount,
            Loading loading = Loading::growing) {
    const Displacement<T>& own = detail::opaque(amount);
    detail::move_obstacle<T, detail::Plane>(inside_, obstacle, {{own.x, own.y}, own.rotation}, {},
                                            loading);
  }

  /// Turns an obstacle about a pivot, which any shift takes along.
  void turn(const Obstacle& obstacle, const Point<T>& pivot, const NumberFor<T> auto& angle,
            Loading loading = Loading::growing) {
    detail::move_obstacle<T, detail::Plane>(inside_, obstacle, {{}, detail::given<T>(angle)},
                                            detail::opaque(pivot), loading);
  }

 private:
  friend struct detail::Access;
  using Base::inside_;
  using Kind = detail::SupportKind;

  static detail::Triple<T> unit(Dof dof) {
    return detail::Triple<T>::unit(static_cast<std::size_t>(dof));
  }

  template <Shape S, Law L, Scheme Method, JacobianMethod Jacobian>
  std::size_t add_bar(S shape, L law, const Method& scheme, Jacobian jacobian) {
    detail::Editor<T>::template require_own_scalar<S>();
    const std::size_t index = inside_.bars.size();
    auto bar = detail::about([&] { return detail::member_name(index); },
                             [&] {
                               return std::make_shared<detail::TypedBar<S, L>>(
                                   std::move(shape), std::move(law), scheme, jacobian,
                                   detail::Ends::may_be_free);
                             });
    if constexpr (Method::adaptive) {
      bar->loaded_factory = detail::loaded_factory_for<T, detail::PreparedOf<L>, Jacobian>();
    } else {
      inside_.allow_unsymmetric();
    }
    if constexpr (detail::varies<L>) inside_.template use<detail::FeatureKind::pointed_ends>();
    inside_.template allow_history<L>();
    return inside_.add_member(std::move(bar));
  }
};

}  // namespace curvebeam

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/structure/definitions.hpp>
#endif
