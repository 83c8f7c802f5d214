#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/skeleton/pointed_ends.hpp>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace curvebeam {
namespace detail {

template <class S>
concept GivenShape = Shape<std::remove_cvref_t<S>>;

template <class L>
concept GivenLaw = Law<std::remove_cvref_t<L>>;

}  // namespace detail

/// A function from the fraction of a member's length to a `Value`.
template <class F, class T, class Value>
concept FunctionAlong = std::copy_constructible<std::decay_t<F>> &&
    requires(const F& function, const T& fraction) {
  { function(fraction) } -> std::convertible_to<Value>;
};

/// Members, and the joints, supports and loads between them. A call that throws `InvalidModel`
/// leaves the structure as it was.
template <Scalar T = double>
class Structure {
 public:
  /// Takes neither shape nor law by value, for the reason that `detail::Passed` gives.
  template <detail::GivenShape S, detail::GivenLaw L, Scheme Method = Adaptive,
            JacobianMethod Jacobian = HandJacobian>
  Member add(S&& shape, L&& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    return add_bar<std::remove_cvref_t<S>, std::remove_cvref_t<L>>(
        std::forward<S>(detail::opaque(shape)), std::forward<L>(detail::opaque(law)), scheme,
        jacobian);
  }

  /// The same, for a call that spells out the types of named arguments.
  template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
  Member add(const S& shape, const L& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    return add_bar<S, L>(detail::opaque(shape), detail::opaque(law), scheme, jacobian);
  }

  [[nodiscard]] std::size_t member_count() const { return inside_.bars.size(); }

  /// The handle that `add` returned for the member of this index.
  [[nodiscard]] Member member(std::size_t index) const {
    if (index >= member_count()) detail::refuse({"there is no member ", index});
    return detail::member_handle(inside_.serials[index], index);
  }

  /// Where an end is before any load.
  [[nodiscard]] Point<T> position(const End& end) const { return inside_.position(at(end)); }

  /// Joins two ends rigidly.
  void join(const End& a, const End& b) { connect(a, b, true); }

  /// Lets two ends share their translation but not their rotation.
  void hinge(const End& a, const End& b) { connect(a, b, false); }

  /// A hinge with a spring in it, whose moment is `stiffness` times the relative rotation.
  void hinge(const End& a, const End& b, const NumberFor<T> auto& stiffness) {
    const T checked = positive(a, static_cast<T>(stiffness), "the hinge's stiffness");
    hinge(a, b);
    inside_.springs.push_back({at(a), at(b), detail::unit_triple<T>(Dof::rotation), checked});
  }

  /// Joins rigidly all ends that touch, of the members added so far, unless a hinge links them.
  void join_coincident() { changed().coincident_members = member_count(); }

  void pin(const End& end) {
    for (const Dof dof : {Dof::x, Dof::y}) support(end, dof, T(0), Kind::pin_or_clamp);
  }

  void clamp(const End& end) {
    pin(end);
    support(end, Dof::rotation, T(0), Kind::pin_or_clamp);
  }

  void fix(const End& end, Dof dof) { support(end, dof, T(0), Kind::fix); }

  /// Imposes a displacement. On a pin, a clamp or a roller, it is the support that moves.
  void move(const End& end, Dof dof, const NumberFor<T> auto& amount,
            Loading loading = Loading::growing) {
    const T checked = finite(end, static_cast<T>(amount), "the imposed displacement");
    support(end, dof, checked,
            loading == Loading::growing ? Kind::growing_move : Kind::constant_move);
    note_load(checked != 0, loading);
  }

  /// Lets an end slide only along the direction at `angle` to the x axis.
  void roller(const End& end, const NumberFor<T> auto& angle) {
    const Point<T> along =
        detail::direction(finite(end, static_cast<T>(angle), "the roller's angle"));
    changed().supports.push_back(
        {at(end), {detail::left_of(along), T(0)}, T(0), Kind::pin_or_clamp});
  }

  /// A linear spring to the ground, which keeps its direction.
  void spring(const End& end, Dof dof, const NumberFor<T> auto& stiffness) {
    ground(end, detail::unit_triple<T>(dof), static_cast<T>(stiffness));
  }

  /// The same along the direction at `angle` to the x axis.
  void inclined_spring(const End& end, const NumberFor<T> auto& angle,
                       const NumberFor<T> auto& stiffness) {
    const T checked = finite(end, static_cast<T>(angle), "the spring's angle");
    ground(end, {detail::direction(checked), T(0)}, static_cast<T>(stiffness));
  }

  void load(const End& end, const Force<T>& force, Loading loading = Loading::growing) {
    load_end(end, force, loading, false);
  }

  /// A load that starts as `force` and turns with its end.
  void follower(const End& end, const Force<T>& force, Loading loading = Loading::growing) {
    load_end(end, force, loading, true);
    allow_unsymmetric();
  }

  /// A load at a fraction of a member's length.
  void point_load(const Member& target, const NumberFor<T> auto& fraction, const Force<T>& force,
                  Loading loading = Loading::growing) {
    const auto where = detail::given<T>(fraction);
    if (detail::is_finite(where) && (where == 0 || where == 1)) {
      return load(where == 0 ? target.start : target.end, force, loading);
    }
    load_member(target, loading, [&](std::size_t index) {
      detail::require_fraction(where, "the point load's position");
      return detail::MemberLoad<T>{index, detail::staged(detail::load_values(force), loading),
                                   where};
    });
  }

  /// Force and moment per unloaded length, in fixed directions.
  void distributed(const Member& target, const Force<T>& per_length,
                   Loading loading = Loading::growing) {
    load_uniformly(target, per_length, loading);
  }

  /// The same as a function of the fraction of the length. `breaks` are as for `Varying`.
  template <FunctionAlong<T, Force<T>> F>
  void distributed(const Member& target, const F& per_length, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    load_variably<Force<T>>(target, per_length, loading, breaks);
  }

  /// The member's own weight, along −y. `unit_weight` is per volume, so the law needs a section.
  void self_weight(const Member& target, const NumberFor<T> auto& unit_weight,
                   Loading loading = Loading::growing) {
    load_member(target, loading, [&](std::size_t index) {
      return detail::weight_of(inside_, index, detail::given<T>(unit_weight), loading);
    });
  }

  /// Force per current length, normal to the deformed member and towards its left.
  void pressure(const Member& target, const NumberFor<T> auto& per_length,
                Loading loading = Loading::growing) {
    load_uniformly(target, detail::Pressure<T>{detail::given<T>(per_length)}, loading);
    allow_unsymmetric();
  }

  void eigenstrain(const Member& target, const Eigenstrain<T>& value,
                   Loading loading = Loading::growing) {
    load_uniformly(target, value, loading);
  }

  template <FunctionAlong<T, Eigenstrain<T>> F>
  void eigenstrain(const Member& target, const F& value, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    load_variably<Eigenstrain<T>>(target, value, loading, breaks);
  }

 private:
  friend struct detail::Access;
  using Kind = detail::SupportKind;

  template <Shape S, Law L, Scheme Method, JacobianMethod Jacobian>
  Member add_bar(S shape, L law, const Method& scheme, Jacobian jacobian) {
    static_assert(std::same_as<typename S::scalar_type, T>,
                  "a member must have its structure's scalar type: name it, as in Arc<T>");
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
      allow_unsymmetric();
    }
    if constexpr (detail::varies<L>) inside_.check_pointed_ends = &detail::check_pointed_ends<T>;
    changed().bars.push_back(std::move(bar));
    inside_.serials.push_back(inside_.revision);
    return member(index);
  }

  [[nodiscard]] std::size_t at(const End& end) const {
    return detail::index_of(end, inside_.serials);
  }

  detail::Description<T>& changed() {
    inside_.revision = detail::fresh_serial();
    return inside_;
  }

  void allow_unsymmetric() {
    inside_.unsymmetric_solvers = detail::unsymmetric_solvers<detail::Real<T>>();
  }

  void note_load(bool acts, Loading loading) {
    (loading == Loading::growing ? inside_.loaded.growing : inside_.loaded.constant) |= acts;
  }

  template <class Value>
  Value finite(const End& end, const Value& value, const char* name) const {
    detail::about([index = at(end)] { return detail::end_name(index); },
                  [&] { detail::require_finite(value, name); });
    return detail::opaque(value);
  }

  T positive(const End& end, const T& value, const char* name) const {
    detail::about([index = at(end)] { return detail::end_name(index); },
                  [&] { detail::require_positive(value, name); });
    return detail::opaque(value);
  }

  void connect(const End& a, const End& b, bool rigid) {
    if (at(a) == at(b)) detail::refuse({detail::end_name(at(a)), " cannot be joined to itself"});
    const Point<T> p = position(a);
    const Point<T> q = position(b);
    const double shorter = std::min(inside_.length(at(a) / 2), inside_.length(at(b) / 2));
    if (detail::size_of(p - q) > detail::meeting_tolerance(p, shorter)) {
      detail::refuse({detail::end_name(at(a)), " at (", p.x, ", ", p.y, ") and ",
                      detail::end_name(at(b)), " at (", q.x, ", ", q.y, ") do not meet: they are ",
                      detail::size_of(p - q), " apart; draw both to the same point"});
    }
    changed().connections.push_back({at(a), at(b), rigid});
  }

  void support(const End& end, Dof dof, const T& amount, Kind kind) {
    const std::size_t index = at(end);
    changed().supports.push_back({index, detail::unit_triple<T>(dof), amount, kind});
  }

  void ground(const End& end, const detail::Triple<T>& direction, const T& stiffness) {
    const T checked = positive(end, stiffness, "the spring's stiffness");
    changed().springs.push_back({at(end), std::nullopt, direction, checked});
  }

  void load_end(const End& end, const Force<T>& given, Loading loading, bool follows) {
    const Force<T> force = finite(end, detail::opaque(given), "the load");
    const detail::Triple<T> load{{force.x, force.y}, force.moment};
    changed().end_loads.push_back({at(end), detail::staged(load, loading), follows});
    note_load(force.x != 0 || force.y != 0 || force.moment != 0, loading);
  }

  template <class Make>
  void load_member(const Member& target, Loading loading, const Make& make) {
    const std::size_t index = detail::index_of(target, inside_.serials);
    auto made = detail::about(
        [&] { return detail::member_name(index); },
        [&] {
          if (!inside_.bars[index]->is_adaptive()) {
            detail::refuse(
                {"FiniteDifference, the paper's march, takes no load or eigenstrain along ",
                 "a member; use the default scheme, Adaptive"});
          }
          return make(index);
        });
    const bool acts = detail::acts(made);
    changed().member_loads.push_back(std::move(made));
    inside_.attach_loads = &detail::attach_loads<T>;
    note_load(acts, loading);
  }

  template <class Value>
  void load_uniformly(const Member& target, const Value& value, Loading loading) {
    load_member(target, loading, [&](std::size_t index) {
      return detail::MemberLoad<T>{index, detail::staged(detail::load_values(value), loading)};
    });
  }

  template <class Value, class F>
  void load_variably(const Member& target, const F& function, Loading loading,
                     const std::vector<T>& breaks) {
    load_member(target, loading, [&](std::size_t index) {
      return detail::varying_load<T>(
          inside_, index,
          [kept = detail::opaque(function), loading](const T& fraction) {
            return detail::staged(detail::load_values(Value(kept(fraction))), loading);
          },
          breaks);
    });
  }

  detail::Description<T> inside_;
};

}  // namespace curvebeam
