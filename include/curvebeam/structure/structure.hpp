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
#include <curvebeam/structure/editor.hpp>
#include <curvebeam/structure/handles.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/parts/axial_members.hpp>
#include <curvebeam/structure/parts/field_loads.hpp>
#include <curvebeam/structure/parts/member_kinds.hpp>
#include <curvebeam/structure/parts/rigid_members.hpp>
#include <curvebeam/structure/skeleton/near_joints.hpp>
#include <curvebeam/structure/skeleton/pointed_ends.hpp>
#include <curvebeam/structure/skeleton/rigid_loops.hpp>
#include <curvebeam/structure/skeleton/warnings.hpp>
#include <memory>
#include <optional>
#include <string>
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
    return member(inside_.template add_bar<std::remove_cvref_t<S>, std::remove_cvref_t<L>>(
        std::forward<S>(detail::opaque(shape)), std::forward<L>(detail::opaque(law)), scheme,
        jacobian));
  }

  /// The same, for a call that spells out the types of named arguments.
  template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
  Member add(const S& shape, const L& law, const Method& scheme = {}, Jacobian jacobian = {}) {
    return member(inside_.template add_bar<S, L>(detail::opaque(shape), detail::opaque(law), scheme,
                                                 jacobian));
  }

  template <detail::GivenShape S>
  Member add(S&& shape, const Rigid& /*kind*/) {
    const std::size_t index =
        inside_.add_part(detail::opaque(shape), detail::MemberKind::rigid, {}, {});
    allow_rigid();
    return member(index);
  }

  template <detail::GivenShape S, Scalar U>
  Member add(S&& shape, const Truss<U>& truss) {
    return add_axial(detail::opaque(shape), detail::MemberKind::truss,
                     static_cast<T>(truss.axial_stiffness), {});
  }

  /// One that is shorter than its span is stretched to fit, together with the constant loads.
  template <detail::GivenShape S, Scalar U>
  Member add(S&& shape, const Cable<U>& cable) {
    return add_axial(detail::opaque(shape), detail::MemberKind::cable,
                     static_cast<T>(cable.axial_stiffness),
                     cable.length ? std::optional(static_cast<T>(*cable.length)) : std::nullopt);
  }

  /// An end at a fraction of a member's length, to join, support, load or watch.
  End node(const Member& target, const NumberFor<T> auto& fraction) {
    return inside_.add_node(target, detail::given<T>(fraction));
  }

  /// Ends that nearly touch or lie loose on a member, and whatever else may not be meant.
  [[nodiscard]] std::vector<std::string> warnings() const {
    return detail::warnings_of(detail::skeleton_of<T>(inside_));
  }

  [[nodiscard]] std::size_t member_count() const { return inside_.bars.size(); }

  /// The handle that `add` returned for the member of this index.
  [[nodiscard]] Member member(std::size_t index) const {
    if (index >= member_count()) detail::refuse({"there is no member ", index});
    return detail::member_handle(inside_.serials.members[index], index);
  }

  /// Where an end is before any load.
  [[nodiscard]] Point<T> position(const End& end) const {
    return inside_.position(inside_.at(end));
  }

  /// Joins two ends rigidly.
  void join(const End& a, const End& b) { inside_.connect(a, b, true); }

  /// Lets two ends share their translation but not their rotation.
  void hinge(const End& a, const End& b) { inside_.connect(a, b, false); }

  /// A hinge with a spring in it, whose moment is `stiffness` times the relative rotation.
  void hinge(const End& a, const End& b, const NumberFor<T> auto& stiffness) {
    const T checked = inside_.positive(a, static_cast<T>(stiffness), "the hinge's stiffness");
    for (const End& end : {a, b}) inside_.require_rotation(end, "a spring in a hinge");
    hinge(a, b);
    inside_.springs.push_back(
        {inside_.at(a), inside_.at(b), detail::unit_triple<T>(Dof::rotation), checked});
  }

  /// Joins rigidly all ends that touch, of the members added so far, unless a hinge links them.
  void join_coincident() {
    inside_.changed().coincident_members = member_count();
    inside_.coincident_nodes = inside_.nodes.size();
  }

  /// The same for ends within a distance of each other, or of a member's side. It strains nothing.
  void join_coincident(const NumberFor<T> auto& tolerance) {
    const auto distance = detail::given<T>(tolerance);
    if (!detail::is_finite(distance) || distance < 0)
      detail::refuse({"the tolerance of join_coincident is ", distance,
                      "; give a finite distance, zero or more"});
    inside_.join_tolerances.resize(member_count());
    for (double& own : inside_.join_tolerances) own = std::max(own, detail::to_double(distance));
    join_coincident();
    inside_.cut_into_pieces = &detail::cut_into_pieces<T>;
    inside_.join_near_ends = &detail::join_near_ends<T>;
    allow_rigid();
  }

  void pin(const End& end) {
    for (const Dof dof : {Dof::x, Dof::y}) inside_.support(end, dof, T(0), Kind::pin_or_clamp);
  }

  void clamp(const End& end) {
    pin(end);
    inside_.support(end, Dof::rotation, T(0), Kind::pin_or_clamp);
  }

  void fix(const End& end, Dof dof) { inside_.support(end, dof, T(0), Kind::fix); }

  /// Imposes a displacement. On a pin, a clamp or a roller, it is the support that moves.
  void move(const End& end, Dof dof, const NumberFor<T> auto& amount,
            Loading loading = Loading::growing) {
    const T checked = inside_.finite(end, static_cast<T>(amount), "the imposed displacement");
    if (dof == Dof::rotation) inside_.require_rotation(end, "an imposed rotation");
    inside_.support(end, dof, checked,
                    loading == Loading::growing ? Kind::growing_move : Kind::constant_move);
    inside_.note_load(checked != 0, loading);
  }

  /// Lets an end slide only along the direction at `angle` to the x axis.
  void roller(const End& end, const NumberFor<T> auto& angle) {
    const Point<T> along =
        detail::direction(inside_.finite(end, static_cast<T>(angle), "the roller's angle"));
    inside_.changed().supports.push_back(
        {inside_.at(end), {detail::left_of(along), T(0)}, T(0), Kind::pin_or_clamp});
  }

  /// A linear spring to the ground, which keeps its direction.
  void spring(const End& end, Dof dof, const NumberFor<T> auto& stiffness) {
    inside_.ground(end, detail::unit_triple<T>(dof), static_cast<T>(stiffness));
  }

  /// The same along the direction at `angle` to the x axis.
  void inclined_spring(const End& end, const NumberFor<T> auto& angle,
                       const NumberFor<T> auto& stiffness) {
    const T checked = inside_.finite(end, static_cast<T>(angle), "the spring's angle");
    inside_.ground(end, {detail::direction(checked), T(0)}, static_cast<T>(stiffness));
  }

  void load(const End& end, const Force<T>& force, Loading loading = Loading::growing) {
    inside_.load_end(end, force, loading, false);
  }

  /// A load that starts as `force` and turns with its end.
  void follower(const End& end, const Force<T>& force, Loading loading = Loading::growing) {
    inside_.load_end(end, force, loading, true);
    inside_.allow_unsymmetric();
  }

  /// A load at a fraction of a member's length.
  void point_load(const Member& target, const NumberFor<T> auto& fraction, const Force<T>& force,
                  Loading loading = Loading::growing) {
    const auto where = detail::given<T>(fraction);
    if (detail::is_finite(where) && (where == 0 || where == 1)) {
      return load(where == 0 ? target.start : target.end, force, loading);
    }
    inside_.load_member(target, loading, [&](std::size_t index) {
      detail::require_fraction(where, "the point load's position");
      return detail::MemberLoad<T>{index, detail::staged(detail::load_values(force), loading),
                                   where};
    });
  }

  /// Force and moment per unloaded length, in fixed directions.
  void distributed(const Member& target, const Force<T>& per_length,
                   Loading loading = Loading::growing) {
    inside_.load_uniformly(target, per_length, loading);
  }

  /// The same as a function of the fraction of the length. `breaks` are as for `Varying`.
  template <FunctionAlong<T, Force<T>> F>
  void distributed(const Member& target, const F& per_length, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    inside_.template load_variably<Force<T>>(target, per_length, loading, breaks);
  }

  /// The member's own weight, along −y. `unit_weight` is per volume, so the law needs a section.
  void self_weight(const Member& target, const NumberFor<T> auto& unit_weight,
                   Loading loading = Loading::growing) {
    inside_.load_member(target, loading, [&](std::size_t index) {
      return detail::weight_of(inside_, index, detail::given<T>(unit_weight), loading);
    });
  }

  /// Force per current length, normal to the deformed member and towards its left.
  void pressure(const Member& target, const NumberFor<T> auto& per_length,
                Loading loading = Loading::growing) {
    inside_.load_uniformly(target, detail::Pressure<T>{detail::given<T>(per_length)}, loading);
    inside_.allow_unsymmetric();
  }

  void eigenstrain(const Member& target, const Eigenstrain<T>& value,
                   Loading loading = Loading::growing) {
    inside_.load_uniformly(target, value, loading);
  }

  template <FunctionAlong<T, Eigenstrain<T>> F>
  void eigenstrain(const Member& target, const F& value, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    inside_.template load_variably<Eigenstrain<T>>(target, value, loading, breaks);
  }

  /// An elastic bed under a member.
  void foundation(const Member& target, const Foundation<T>& bed) {
    inside_.load_member(target, Loading::constant, [&](std::size_t index) {
      return detail::foundation_load(inside_.bending_bar(index, "a foundation"), index,
                                     detail::opaque(bed));
    });
    inside_.add_fields = &detail::add_fields<T>;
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
    inside_.add_fields = &detail::add_fields<T>;
  }

 private:
  friend struct detail::Access;
  using Kind = detail::SupportKind;

  void allow_rigid() {
    inside_.open_rigid_loops = &detail::open_rigid_loops<T>;
    inside_.add_rigid_parts = &detail::add_rigid_parts<T>;
  }

  template <Shape S>
  Member add_axial(const S& shape, detail::MemberKind kind, const T& stiffness,
                   const std::optional<T>& length) {
    const std::size_t index = inside_.add_part(shape, kind, stiffness, length);
    inside_.add_axial_parts = &detail::add_axial_parts<T>;
    return member(index);
  }

  detail::Editor<T> inside_;
};

}  // namespace curvebeam
