#pragma once

#include <cstddef>
#include <curvebeam/space/element/typed_rod.hpp>
#include <curvebeam/space/linkage.hpp>
#include <curvebeam/space/obstacles.hpp>
#include <curvebeam/structure/structure_base.hpp>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/space/contact/statements.hpp>
#include <curvebeam/space/dynamics.hpp>
#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/structure/dynamics/mass_feature.hpp>
#include <curvebeam/structure/history/collocated_pieces.hpp>
#include <curvebeam/structure/statics.hpp>
#endif

namespace curvebeam {
namespace detail {

template <class S>
inline constexpr bool is_shape<S, Space> = space::Shape<S>;

template <class L>
concept GivenRodLaw = space::Law<std::remove_cvref_t<L>>;

template <Scalar T>
LoadValues<T, Space> load_values(Space /*geometry*/, const space::Force<T>& load) {
  const space::Force<T>& force = opaque(load);
  const Point3<T> linear{force.x, force.y, force.z};
  require_finite(linear, "the load's force");
  require_finite(force.moment, "the load's moment");
  return {linear, force.moment, T(0), {}};
}

template <Scalar T>
LoadValues<T, Space> load_values(Space /*geometry*/, const space::Eigenstrain<T>& load) {
  const space::Eigenstrain<T>& eigenstrain = opaque(load);
  require_finite(eigenstrain.strain, "the eigenstrain");
  require_finite(eigenstrain.curvature, "the eigen-curvature");
  return {{}, {}, eigenstrain.strain, eigenstrain.curvature};
}

template <Scalar T>
MemberLoad<T, Space> rod_potential_load(const Bar<T, Space>& bar, std::size_t member,
                                        typename Potential<T, Space>::Energy energy,
                                        Loading loading) {
  Potential<T, Space> field(std::move(energy), bar);
  field.loading = staged(T(1), loading);
  field.factory = field_rod_factory<T>();
  List<Break<T>> breaks = field.survey(bar);
  return {.member = member,
          .breaks = std::move(breaks),
          .field = std::make_shared<const Potential<T, Space>>(std::move(field))};
}

}  // namespace detail

namespace space {

/// Rods in space, and the joints, supports and loads between them. A call that throws
/// `InvalidModel` leaves the structure as it was.
template <Scalar T = double>
class Structure : public detail::StructureBase<T, detail::Space, Eigenstrain<T>> {
  using G = detail::Space;
  using Base = detail::StructureBase<T, G, Eigenstrain<T>>;

 public:
  using Base::add;

  Structure() { inside_.allow_unsymmetric(); }

  template <detail::GivenShape<G> S, detail::GivenRodLaw L, Scheme Method = Adaptive,
            JacobianMethod Jacobian = HandJacobian>
  Member add(S&& shape, L&& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    using Own = std::remove_cvref_t<L>;
    detail::Editor<T, G>::template require_own_scalar<std::remove_cvref_t<S>>();
    auto bar =
        detail::about([&] { return detail::member_name(this->member_count()); },
                      [&] {
                        return std::make_shared<detail::TypedRod<std::remove_cvref_t<S>, Own>>(
                            std::forward<S>(detail::opaque(shape)),
                            std::forward<L>(detail::opaque(law)), scheme, jacobian);
                      });
    // For the default law and Jacobian, that is left to the loads.
    if constexpr (Own::coupled || Jacobian::automatic)
      bar->loaded_factory = &detail::make_rod_set<T, Own::coupled, Jacobian, detail::Along::loads>;
    inside_.template allow_history<Own>();
    return this->member(inside_.add_member(std::move(bar)));
  }

  /// Lets two ends share their translation, and turn freely.
  void ball(const End& a, const End& b) { inside_.connect(a, b, false); }

  /// Lets two ends turn against each other about one axis, which turns with them.
  void hinge(const End& a, const End& b, const Point<T>& axis) { add_hinge(a, b, axis, T(0)); }

  /// The same with a spring in it, whose moment is `stiffness` times the angle.
  void hinge(const End& a, const End& b, const Point<T>& axis, const NumberFor<T> auto& stiffness) {
    add_hinge(a, b, axis, inside_.positive(a, static_cast<T>(stiffness), "the hinge's stiffness"));
  }

  void clamp(const End& end) {
    this->pin(end);
    for_each_way(Dof::rotation,
                 [&](const Way& way) { inside_.support(end, way, T(0), Kind::pin_or_clamp); });
  }

  void fix(const End& end, Dof dof) {
    for_each_way(dof, [&](const Way& way) { inside_.support(end, way, T(0), Kind::fix); });
  }

  /// Imposes a translation. On a pin, a clamp or a roller, it is the support that moves.
  void move(const End& end, Dof dof, const NumberFor<T> auto& amount,
            Loading loading = Loading::growing) {
    const T checked = inside_.finite(end, static_cast<T>(amount), "the imposed displacement");
    if (dof == Dof::rotation)
      detail::refuse(
          {inside_.name(end), ": a rotation in space needs an axis; impose it with turn"});
    for_each_way(dof, [&](const Way& way) { impose(end, way, checked, loading); });
  }

  /// Holds an end's rotation, and drives it about an axis, through any number of turns.
  void turn(const End& end, const Point<T>& axis, const NumberFor<T> auto& angle,
            Loading loading = Loading::growing) {
    const Point<T> rotation = inside_.finite(end, static_cast<T>(angle), "the imposed angle") *
                              axes_at(end, axis, "the axis of the turn").x;
    inside_.require_rotation(end, "an imposed rotation");
    for_each_way(Dof::rotation, [&](const Way& way) {
      impose(end, way, detail::dot(way.turn, rotation), loading);
    });
  }

  /// Pins an end, and lets it turn about one axis alone.
  void axle(const End& end, const Point<T>& axis) {
    keep_axis(end, axis);
    this->pin(end);
  }

  /// The same, but lets it slide along that axis too.
  void sleeve(const End& end, const Point<T>& axis) {
    keep_axis(end, axis);
    roller(end, axis);
  }

  /// Lets an end slide only along one direction.
  void roller(const End& end, const Point<T>& direction) {
    const detail::Frame<T> axes = axes_at(end, direction, "the roller's direction");
    for (const Point<T>& way : {axes.y, axes.z})
      inside_.support(end, {way}, T(0), Kind::pin_or_clamp);
  }

  /// Keeps an end from twisting about its member, and leaves all else free.
  void fork(const End& end) {
    inside_.require_rotation(end, "a fork");
    const detail::Cut<T> place = inside_.place_of(inside_.at(end));
    const auto line = inside_.centreline(place.member);
    const Way tangent{line.at(line.place_at(place.fraction)).tangent};
    add_pivot({inside_.at(end), std::nullopt,
               detail::turned_by(inside_.seat_at(place).turn, tangent).linear});
  }

  /// A linear spring to the ground, which keeps its direction. Against rotation, its moment is
  /// `stiffness` times the rotation vector.
  void spring(const End& end, Dof dof, const NumberFor<T> auto& stiffness) {
    for_each_way(dof, [&](const Way& way) { inside_.ground(end, way, static_cast<T>(stiffness)); });
  }

  /// The same along any direction.
  void inclined_spring(const End& end, const Point<T>& direction,
                       const NumberFor<T> auto& stiffness) {
    inside_.ground(end, {axes_at(end, direction, "the spring's direction").x},
                   static_cast<T>(stiffness));
  }

  /// The member's own weight, along −z. `unit_weight` is per volume, so the law needs a section.
  void self_weight(const Member& target, const NumberFor<T> auto& unit_weight,
                   Loading loading = Loading::growing) {
    self_weight(target, unit_weight, Point<T>{0, 0, -1}, loading);
  }

  /// The same along the direction `down`.
  void self_weight(const Member& target, const NumberFor<T> auto& unit_weight, const Point<T>& down,
                   Loading loading = Loading::growing) {
    inside_.load_member(target, loading, [&](std::size_t index) {
      return detail::weight_of(inside_, index, detail::given<T>(unit_weight),
                               detail::checked_direction(down, "the weight's direction"), loading);
    });
  }

  /// Per unloaded length: mass, and the rotary inertia of the sections about each of y and z. That
  /// about x is their sum.
  template <NumberFor<T> Rotary = int>
  void mass(const Member& target, const NumberFor<T> auto& per_length,
            const Rotary& rotary_per_length = 0) {
    const auto rotary = detail::given<T>(rotary_per_length);
    mass(target, per_length, Point<T>{T(2 * rotary), rotary, rotary});
  }

  /// The same, with the rotary inertia about the section's x, y and z.
  void mass(const Member& target, const NumberFor<T> auto& per_length,
            const Point<T>& rotary_per_length) {
    this->add_uniform_mass(target,
                           {detail::given<T>(per_length), detail::opaque(rotary_per_length)});
  }

  /// A small body on an end, with one moment of inertia about every axis through that end.
  template <NumberFor<T> Rotary = int>
  void mass(const End& end, const NumberFor<T> auto& amount, const Rotary& inertia = 0) {
    mass(end, amount, Point<T>{inertia, inertia, inertia});
  }

  /// The same with principal axes that start as the global ones, and turn with the end.
  void mass(const End& end, const NumberFor<T> auto& amount, const Point<T>& inertia) {
    this->add_end_mass(end, {detail::given<T>(amount), detail::opaque(inertia)});
  }

  /// Loads that derive from a smooth energy per unloaded length, which is a function of a `Here`.
  template <PotentialFunction<T> F>
  void potential(const Member& target, const F& energy, Loading loading = Loading::growing) {
    using U = detail::Dual<T, 2>;
    inside_.load_member(target, loading, [&](std::size_t index) {
      return detail::rod_potential_load<T>(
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
    return add_obstacle({Body::wall, wall.point, wall.normal});
  }

  Obstacle obstacle(const Sphere<T>& sphere) {
    return add_obstacle({Body::disc, sphere.centre, {}, sphere.radius});
  }

  Obstacle obstacle(const Cylinder<T>& cylinder) {
    return add_obstacle({Body::cylinder, cylinder.point, cylinder.axis, cylinder.radius});
  }

  template <Shape S>
  Obstacle obstacle(const Channel<S>& channel) {
    detail::Editor<T, G>::template require_own_scalar<S>();
    auto axis = detail::about([] { return "the channel's shape"; },
                              [&] {
                                return part_bar(G{}, detail::opaque(channel.shape),
                                                detail::MemberKind::rigid, {}, {});
                              });
    return add_obstacle({Body::outline, {}, {}, channel.radius, std::move(axis)});
  }

  /// Keeps a member out of an obstacle, or within a channel.
  void contact(const Member& target, const Obstacle& obstacle,
               const ContactOptions<T>& options = {}) {
    detail::add_rod_contact(inside_, target, obstacle, detail::opaque(options));
  }

  /// Keeps two members out of each other, or one out of itself. They count as round.
  void contact(const Member& target, const Member& other,
               const MemberContactOptions<T>& options = {}) {
    detail::add_pairs<T>(inside_, {{target, other}}, detail::opaque(options));
  }

  /// The same for each of some members with each, and with itself. All have the `offset`.
  void contact(const std::vector<Member>& members, const MemberContactOptions<T>& options = {}) {
    detail::add_pairs_among<T>(inside_, members, detail::opaque(options));
  }

  /// Changes the radius of a sphere, a cylinder or a channel.
  void resize(const Obstacle& obstacle, const NumberFor<T> auto& change,
              Loading loading = Loading::growing) {
    detail::resize_obstacle<T>(inside_, obstacle, detail::given<T>(change), loading);
  }

  /// Shifts an obstacle. A rotation is about the origin, unless `turn` has named a pivot.
  void move(const Obstacle& obstacle, const Displacement<T>& amount,
            Loading loading = Loading::growing) {
    const Displacement<T>& own = detail::opaque(amount);
    detail::move_obstacle<T, G>(inside_, obstacle, {{own.x, own.y, own.z}, own.rotation}, {},
                                loading);
  }

  /// Turns an obstacle about an axis through a pivot, which any shift takes along. It has one axis.
  void turn(const Obstacle& obstacle, const Point<T>& pivot, const Point<T>& axis,
            const NumberFor<T> auto& angle, Loading loading = Loading::growing) {
    const Point<T> unit = detail::checked_direction(axis, "the axis of the turn");
    detail::move_obstacle<T, G>(inside_, obstacle, {{}, detail::given<T>(angle) * unit},
                                detail::opaque(pivot), loading);
  }

 private:
  friend struct detail::Access;
  using Base::inside_;
  using Kind = detail::SupportKind;
  using Way = detail::Screw<T, G>;
  using Body = typename detail::ObstacleShape<T, G>::Kind;

  Obstacle add_obstacle(const detail::ObstacleShape<T, G>& shape) {
    return detail::add_checked_obstacle(inside_, detail::opaque(shape));
  }

  template <class Visit>
  static void for_each_way(Dof dof, const Visit& visit) {
    const auto first = static_cast<std::size_t>(dof);
    for (std::size_t i = first; i < (dof == Dof::rotation ? G::dofs : first + 1); ++i)
      visit(Way::unit(i));
  }

  /// With x along a direction that was given for an end.
  [[nodiscard]] detail::Frame<T> axes_at(const End& end, const Point<T>& direction,
                                         const char* what) const {
    static_cast<void>(inside_.at(end));
    return detail::about(
        [&] { return inside_.name(end); },
        [&] { return axes_along(G{}, detail::checked_direction(direction, what)); });
  }

  void impose(const End& end, const Way& way, const T& amount, Loading loading) {
    inside_.support(end, way, amount,
                    loading == Loading::growing ? Kind::growing_move : Kind::constant_move);
    inside_.note_load(amount != 0, loading);
  }

  void keep_axis(const End& end, const Point<T>& axis) {
    const detail::Frame<T> axes = axes_at(end, axis, "the axis");
    for (const Point<T>& way : {axes.y, axes.z})
      inside_.support(end, {{}, way}, T(0), Kind::pin_or_clamp);
  }

  void add_hinge(const End& a, const End& b, const Point<T>& axis, const T& stiffness) {
    const Point<T> checked = axes_at(a, axis, "the hinge's axis").x;
    for (const End& end : {a, b}) inside_.require_rotation(end, "a hinge about an axis");
    ball(a, b);
    add_pivot({inside_.at(a), inside_.at(b), checked, stiffness});
  }

  void add_pivot(detail::Pivot<T, G> pivot) {
    if (pivot.other) pivot.seats[0] = inside_.seat_of(*pivot.other).turn;
    pivot.seats[1] = inside_.seat_of(pivot.end).turn;
    inside_.changed().pivots.push_back(pivot);
    inside_.template use<detail::FeatureKind::pivots, detail::FeatureKind::constraints>();
  }
};

}  // namespace space
}  // namespace curvebeam
