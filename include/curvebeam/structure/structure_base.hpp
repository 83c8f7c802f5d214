#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/structure/editor.hpp>
#include <curvebeam/structure/masses.hpp>
#include <curvebeam/structure/parts/member_kinds.hpp>
#include <curvebeam/structure/release.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace curvebeam {

/// A function from the fraction of a member's length to a `Value`.
template <class F, class T, class Value>
concept FunctionAlong = std::copy_constructible<std::decay_t<F>> &&
    requires(const F& function, const T& fraction) {
  { function(fraction) } -> std::convertible_to<Value>;
};

namespace detail {

template <class S, Geometry G>
inline constexpr bool is_shape = false;

template <class S, class G>
concept GivenShape = is_shape<std::remove_cvref_t<S>, G>;

/// What is stated alike in the plane and in space. `Strain` is the type of an eigenstrain.
template <Scalar T, Geometry G, class Strain>
class StructureBase {
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);

 public:
  template <GivenShape<G> S>
  Member add(S&& shape, const Rigid& /*kind*/) {
    const std::size_t index = inside_.add_part(opaque(shape), MemberKind::rigid, {}, {});
    allow_rigid();
    return member(index);
  }

  template <GivenShape<G> S, Scalar U>
  Member add(S&& shape, const Truss<U>& truss) {
    return add_axial(opaque(shape), MemberKind::truss, static_cast<T>(truss.axial_stiffness), {});
  }

  /// One that is shorter than its span is stretched to fit, together with the constant loads.
  template <GivenShape<G> S, Scalar U>
  Member add(S&& shape, const Cable<U>& cable) {
    return add_axial(opaque(shape), MemberKind::cable, static_cast<T>(cable.axial_stiffness),
                     cable.length ? std::optional(static_cast<T>(*cable.length)) : std::nullopt);
  }

  /// An end at a fraction of a member's length, to join, support, load or watch.
  End node(const Member& target, const NumberFor<T> auto& fraction) {
    return inside_.add_node(target, given<T>(fraction));
  }

  /// Ends that nearly touch or lie loose on a member, and whatever else may not be meant.
  [[nodiscard]] std::vector<std::string> warnings() const { return warnings_about<T, G>(inside_); }

  [[nodiscard]] std::size_t member_count() const { return inside_.bars.size(); }

  /// The handle that `add` returned for the member of this index.
  [[nodiscard]] Member member(std::size_t index) const {
    if (index >= member_count()) refuse({"there is no member ", index});
    return member_handle(inside_.serials.members[index], index);
  }

  /// Where an end is before any load, or as a later stage starts.
  [[nodiscard]] PointIn<T, G> position(const End& end) const {
    return inside_.standing(inside_.at(end));
  }

  /// Joins two ends rigidly. In a later stage, that locks a hinge between them.
  void join(const End& a, const End& b) {
    inside_.connect(a, b, true);
    if constexpr (!is_plane<G>) take_out_locked_hinges(inside_, inside_.at(a), inside_.at(b));
  }

  /// Joins rigidly all ends that touch, of the members added so far, unless a hinge links them.
  void join_coincident() {
    inside_.changed().coincident_members = member_count();
    inside_.coincident_nodes = inside_.nodes.size();
  }

  /// The same for ends within a distance of each other, or of a member's side. It strains nothing.
  void join_coincident(const NumberFor<T> auto& tolerance) {
    const auto distance = given<T>(tolerance);
    inside_.require_first_stage("joints across gaps",
                                "leave the tolerance out, and bridge each gap with a Rigid member");
    if (!is_finite(distance) || distance < 0)
      refuse({"the tolerance of join_coincident is ", distance,
              "; give a finite distance, zero or more"});
    inside_.join_tolerances.resize(member_count());
    for (double& own : inside_.join_tolerances) own = std::max(own, to_double(distance));
    join_coincident();
    inside_.template use<FeatureKind::pieces, FeatureKind::near_joints>();
    allow_rigid();
  }

  void pin(const End& end) {
    for (std::size_t i = 0; i < G::axes; ++i)
      inside_.support(end, Screw<T, G>::unit(i), T(0), Kind::pin_or_clamp);
  }

  /// In a later stage: takes away the supports and moves at an end's joint. Their reaction fades as
  /// the load factor goes to 1. Springs stay.
  void release(const End& end) { release_end(inside_, end, std::nullopt); }

  /// The same for those in one direction.
  void release(const End& end, typename G::Dof dof) {
    release_end(inside_, end, static_cast<std::size_t>(dof));
  }

  void load(const End& end, const ForceIn<T, G>& force, Loading loading = Loading::growing) {
    inside_.load_end(end, force, loading, false);
  }

  /// A load that starts as `force` and turns with its end.
  void follower(const End& end, const ForceIn<T, G>& force, Loading loading = Loading::growing) {
    inside_.load_end(end, force, loading, true);
    inside_.allow_unsymmetric();
  }

  /// A load at a fraction of a member's length.
  void point_load(const Member& target, const NumberFor<T> auto& fraction,
                  const ForceIn<T, G>& force, Loading loading = Loading::growing) {
    const auto where = given<T>(fraction);
    if (is_finite(where) && (where == 0 || where == 1)) {
      return load(where == 0 ? target.start : target.end, force, loading);
    }
    inside_.load_member(target, loading, [&](std::size_t index) {
      require_fraction(where, "the point load's position");
      return MemberLoad<T, G>{index, staged(load_values(G{}, force), loading), where};
    });
  }

  /// Force and moment per unloaded length, in fixed directions.
  void distributed(const Member& target, const ForceIn<T, G>& per_length,
                   Loading loading = Loading::growing) {
    inside_.load_uniformly(target, per_length, loading);
  }

  /// The same as a function of the fraction of the length. `breaks` are as for `Varying`.
  template <FunctionAlong<T, ForceIn<T, G>> F>
  void distributed(const Member& target, const F& per_length, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    inside_.template load_variably<ForceIn<T, G>>(target, per_length, loading, breaks);
  }

  void eigenstrain(const Member& target, const Strain& value, Loading loading = Loading::growing) {
    inside_.load_uniformly(target, value, loading);
  }

  template <FunctionAlong<T, Strain> F>
  void eigenstrain(const Member& target, const F& value, Loading loading = Loading::growing,
                   const std::vector<T>& breaks = {}) {
    inside_.template load_variably<Strain>(target, value, loading, breaks);
  }

  /// Mass per volume, so the law needs a section.
  void density(const Member& target, const NumberFor<T> auto& per_volume,
               RotaryInertia rotary = RotaryInertia::neglected) {
    add_mass(target, [&](std::size_t index) {
      return mass_by_density(*inside_.bars[index], given<T>(per_volume), rotary);
    });
  }

  /// Gives weight to all masses, whether they are stated before or after.
  void gravity(const PointIn<T, G>& acceleration, Loading loading = Loading::growing) {
    require_finite(opaque(acceleration), "gravity");
    inside_.add_weights = &add_weights<T, G>;
    inside_.add_weights(inside_, inside_.changed().masses,
                        inside_.gravities.push_back({opaque(acceleration), loading}));
  }

 protected:
  friend struct Access;
  using Kind = SupportKind;

  void allow_rigid() {
    inside_.template use<FeatureKind::rigid_members, FeatureKind::constraints>();
  }

  template <class S>
  Member add_axial(const S& shape, MemberKind kind, const T& stiffness,
                   const std::optional<T>& length) {
    const std::size_t index = inside_.add_part(shape, kind, stiffness, length);
    inside_.template use<FeatureKind::axial_members>();
    return member(index);
  }

  void add_uniform_mass(const Member& target, const BodyInertia<T, G>& per_length) {
    add_mass(target, [&](std::size_t index) { return uniform_mass(inside_, index, per_length); });
  }

  void add_end_mass(const End& end, const BodyInertia<T, G>& inertia) {
    const std::size_t index = inside_.at(end);
    about([&] { return inside_.name(end); }, [&] { check_inertia(inertia); });
    if (magnitude(inertia.rotary) > 0) inside_.require_rotation(end, "rotary inertia");
    add_masses({.at_ends = {{index, inertia}}});
  }

  Editor<T, G> inside_;  // NOLINT(readability-identifier-naming): `Access` knows it by this name

 private:
  template <class Make>
  void add_mass(const Member& target, const Make& make) {
    const std::size_t index = index_of(target, inside_.serials);
    add_masses({.along_members = {{index, about([&] { return member_name(index); },
                                                [&] {
                                                  require_room_for_mass(*inside_.bars[index]);
                                                  return make(index);
                                                })}}});
  }

  void add_masses(const Masses<T, G>& more) {
    inside_.changed().masses.along_members.append(more.along_members);
    inside_.masses.at_ends.append(more.at_ends);
    inside_.template use<FeatureKind::mass>();
    for (const Gravity<T, G>& own : inside_.gravities) inside_.add_weights(inside_, more, own);
  }
};

}  // namespace detail
}  // namespace curvebeam
