#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <curvebeam/element/parts/part_bar.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Checks each statement about a structure, and only then adds it to the description.
template <Scalar T, Geometry G>
class Editor : public Description<T, G> {
 public:
  /// Goes on from another description.
  void take_over(Description<T, G> description) {
    static_cast<Description<T, G>&>(*this) = std::move(description);
    changed();
    nodes_on_.assign(this->bars.size(), {});
    for (std::size_t k = 0; k < this->nodes.size(); ++k)
      nodes_on_[this->nodes[k].member].push_back(k);
  }

  /// Returns the index of the member.
  template <class S>
  std::size_t add_part(const S& shape, MemberKind kind, const std::optional<T>& stiffness,
                       const std::optional<T>& length) {
    require_own_scalar<S>();
    auto bar = about([&] { return member_name(this->bars.size()); },
                     [&] { return part_bar(G{}, shape, kind, stiffness, length); });
    use<FeatureKind::pieces>();
    return add_member(std::move(bar));
  }

  End add_node(const Member& target, const T& fraction) {
    const std::size_t member = index_of(target, this->serials);
    about([&] { return member_name(member); },
          [&] { require_fraction(fraction, "the node's position"); });
    if (fraction == 0 || fraction == 1) return fraction == 0 ? target.start : target.end;
    about([&] { return member_name(member); }, [&] { require_room_for_node(*this->bars[member]); });
    nodes_on_.resize(this->bars.size());
    List<std::size_t>& own = nodes_on_[member];
    const auto* node = std::find_if(
        own.begin(), own.end(), [&](std::size_t k) { return this->nodes[k].fraction == fraction; });
    if (node == own.end()) {
      node = &own.push_back(this->nodes.size());
      changed().nodes.push_back({member, fraction});
      this->serials.nodes.push_back(this->revision);
      use<FeatureKind::pieces>();
    }
    return Access::make<End>(EndIdentity{this->serials.nodes[*node], first_node + *node});
  }

  /// Refuses `what` at an end of a truss bar or a cable.
  void require_rotation(const End& end, const char* what) const {
    about([&] { return name(end); },
          [&] { static_cast<void>(bending_bar(this->place_of(at(end)).member, what)); });
  }

  /// The same along a member.
  [[nodiscard]] const Bar<T, G>& bending_bar(std::size_t member, const char* what) const {
    const Bar<T, G>& bar = *this->bars[member];
    if (is_pin_ended(bar.kind)) {
      refuse({bar.kind == MemberKind::truss ? "a Truss" : "a Cable",
              " does not bend, and cannot take ", what, "; give that to a beam or a Rigid member"});
    }
    return bar;
  }

  [[nodiscard]] std::size_t at(const End& end) const { return index_of(end, this->serials); }

  Description<T, G>& changed() {
    this->revision = fresh_serial();
    return *this;
  }

  template <FeatureKind... Kinds>
  void use() {
    this->features.template add<Kinds...>();
  }

  void allow_unsymmetric() { use<FeatureKind::unsymmetric_tangent>(); }

  void note_load(bool acts, Loading loading) {
    (loading == Loading::growing ? this->loaded.growing : this->loaded.constant) |= acts;
  }

  template <class Value>
  Value finite(const End& end, const Value& value, const char* what) const {
    static_cast<void>(at(end));
    about([&] { return name(end); }, [&] { require_finite(value, what); });
    return opaque(value);
  }

  T positive(const End& end, const T& value, const char* what) const {
    static_cast<void>(at(end));
    about([&] { return name(end); }, [&] { require_positive(value, what); });
    return opaque(value);
  }

  void connect(const End& a, const End& b, bool rigid) {
    if (at(a) == at(b)) refuse({name(a), " cannot be joined to itself"});
    const PointIn<T, G> p = this->standing(at(a));
    const PointIn<T, G> q = this->standing(at(b));
    const double shorter = std::min(this->length(this->place_of(at(a)).member),
                                    this->length(this->place_of(at(b)).member));
    if (size_of(p - q) > meeting_tolerance(p, shorter)) {
      refuse({name(a), " at ", coordinates_of(p), " and ", name(b), " at ", coordinates_of(q),
              " do not meet: they are ", size_of(p - q), " apart; draw both to the same point"});
    }
    changed().connections.push_back({at(a), at(b), rigid});
  }

  /// Refuses `what` in a later stage.
  void require_first_stage(const char* what, const char* remedy) const {
    if (this->earlier) refuse({what, " cannot be added in a later stage; ", remedy});
  }

  void support(const End& end, const Screw<T, G>& direction, const T& amount, SupportKind kind) {
    const std::size_t index = at(end);
    changed().supports.push_back({index, direction, amount, kind});
  }

  void ground(const End& end, const Screw<T, G>& direction, const T& stiffness) {
    const T checked = positive(end, stiffness, "the spring's stiffness");
    if (direction.turns()) require_rotation(end, "a rotational spring");
    changed().springs.push_back(
        {at(end), std::nullopt, direction, checked, this->seat_of(at(end))});
  }

  void load_end(const End& end, const ForceIn<T, G>& given, Loading loading, bool follows) {
    static_cast<void>(at(end));
    Screw<T, G> load =
        about([&] { return name(end); }, [&] { return wrench_of(load_values(G{}, given)); });
    if (follows || load.turns()) require_rotation(end, follows ? "a follower load" : "a moment");
    // A follower is kept as it would point before its end had turned at all.
    if (follows && this->earlier)
      load = turned_by(TurnIn<T, G>(T(-1) * this->seat_of(at(end)).turn), load);
    changed().end_loads.push_back({at(end), staged(load, loading), follows});
    note_load(!is_zero(load), loading);
  }

  template <class Make>
  void load_member(const Member& target, Loading loading, const Make& make) {
    const std::size_t index = index_of(target, this->serials);
    auto made = about(
        [&] { return member_name(index); },
        [&] {
          if (!this->bars[index]->is_adaptive()) {
            refuse({"FiniteDifference, the paper's march, takes no load or eigenstrain along ",
                    "a member; use the default scheme, Adaptive"});
          }
          MemberLoad<T, G> load = make(index);
          if (this->bars[index]->kind != MemberKind::beam) check_load_on_part(load);
          return load;
        });
    add_member_load(std::move(made), loading);
  }

  void add_member_load(MemberLoad<T, G> load, Loading loading) {
    const bool acts = detail::acts(load);
    changed().member_loads.push_back(std::move(load));
    use<FeatureKind::member_loads>();
    note_load(acts, loading);
  }

  template <class Value>
  void load_uniformly(const Member& target, const Value& value, Loading loading) {
    load_member(target, loading, [&](std::size_t index) {
      return MemberLoad<T, G>{index, staged(load_values(G{}, value), loading)};
    });
  }

  template <class Value, class F>
  void load_variably(const Member& target, const F& function, Loading loading,
                     const std::vector<T>& breaks) {
    load_member(target, loading, [&](std::size_t index) {
      return varying_load<T, G>(
          *this, index,
          [kept = opaque(function), loading](const T& fraction) {
            return staged(load_values(G{}, Value(kept(fraction))), loading);
          },
          breaks);
    });
  }

  template <class S>
  static void require_own_scalar() {
    static_assert(std::same_as<typename S::scalar_type, T>,
                  "a member must have its structure's scalar type: name it, as in Arc<T>");
  }

  /// For a member of this law. Autodiff scalars are refused, and so compile nothing of it.
  template <class L>
  void allow_history() {
    if constexpr (InelasticLaw<L> && !is_autodiff<T>)
      use<FeatureKind::pieces, FeatureKind::history>();
  }

  std::size_t add_member(std::shared_ptr<const Bar<T, G>> bar) {
    changed().bars.push_back(std::move(bar));
    this->serials.members.push_back(this->revision);
    return this->bars.size() - 1;
  }

  [[nodiscard]] std::string name(const End& end) const { return name_of(this->place_of(at(end))); }

 private:
  void check_load_on_part(const MemberLoad<T, G>& load) const {
    const bool is_rigid = this->bars[load.member]->kind == MemberKind::rigid;
    any_sample(load, [&](const LoadValues<T, G>& q) {
      if (is_rigid && !is_zero(eigenstrain_in(q)))
        refuse({"a Rigid member cannot take an eigenstrain; make it a stiff beam"});
      const char* what = pressure_in(q) != 0         ? "pressure"
                         : wrench_of(q).turns()      ? "a moment"
                         : eigenstrain_in(q).turns() ? "an eigen-curvature"
                                                     : nullptr;
      if (what) static_cast<void>(bending_bar(load.member, what));
      return false;
    });
  }

  List<List<std::size_t>> nodes_on_;  ///< each member, up to the last that has any
};

}  // namespace curvebeam::detail
