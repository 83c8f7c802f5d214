#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/taper.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <functional>
#include <memory>
#include <optional>

// A member with its types forgotten. Virtual calls prepare tables and read results; no march makes
// one.

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
class SpanSet;
template <Scalar T, Geometry G = Plane>
struct SpanRequest;
template <Scalar T, Geometry G = Plane>
struct Beam;
template <Scalar T, Geometry G = Plane>
class ForceField;

template <Scalar T>
struct SectionResult {
  Strains<T> strains;
  T shear_strain;
};

/// The compliances of a section at rest.
struct Softness {
  double to_force;   ///< 1/EA + 1/GA
  double to_moment;  ///< 1/EI
};

/// A prepared section whose type is forgotten.
template <Scalar T>
class AnySection {
 public:
  virtual ~AnySection() = default;
  [[nodiscard]] virtual Response<T> respond(const SectionForces<T>& forces) const = 0;

  T shear_compliance = T(0);
};

template <Scalar T, class Prepared>
class HeldSection final : public AnySection<T> {
 public:
  explicit HeldSection(const Prepared& section) : section_(section) {
    if constexpr (Shears<Prepared>) this->shear_compliance = section.shear_compliance;
  }
  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const override {
    return section_.respond(forces);
  }

 private:
  Prepared section_;
};

enum class MemberKind { beam, rigid, truss, cable };

/// Whether such a member passes no moment to its joints.
inline bool is_pin_ended(MemberKind kind) { return kind >= MemberKind::truss; }

/// Shape, law and scheme, but for what only results need.
template <Scalar T, Geometry G = Plane>
class BarBase : public AnyShape<T, G> {
 public:
  /// Prepares the marches of spans that are alike. Bars with the same one can share lanes.
  using Factory = std::unique_ptr<SpanSet<T, G>> (*)(const SpanRequest<T, G>&);

  [[nodiscard]] virtual Softness softness(const T& fraction) const = 0;
  /// Of the section, if the law has one.
  [[nodiscard]] virtual std::optional<T> area(const T& fraction) const = 0;

  [[nodiscard]] bool is_adaptive() const { return resolution.segments == 0; }

  MemberKind kind = MemberKind::beam;
  T length_ratio =
      T(1);  ///< its unstretched length over its shape's, which only a cable may choose
  T axial_compliance = T(0);  ///< 1/EA of a truss bar or a cable
  Factory factory = nullptr;
  Factory loaded_factory = nullptr;  ///< for loads along it, unless the loads bring their own
  void (*lay_grid)(Mesh<T>&, const Beam<T, G>&, std::size_t) = nullptr;  ///< if it has a fixed one
  Resolution resolution{};
  int stages = 0;  ///< of the extrapolation; zero for a fixed grid
  List<Stretch<T, G>> stretches;
  bool varies = false;     ///< the law changes along the member
  bool reentrant = false;  ///< many threads may sample its shape and law at once
  PointedEnds pointed{};
  double flexibility = 0;  ///< roughly ∫ds/EI
  double turning = 0;      ///< roughly ∫|κ0| ds
};

template <Scalar T, Geometry G = Plane>
class Bar;

template <Scalar T>
class Bar<T, Plane> : public BarBase<T> {
 public:
  [[nodiscard]] virtual SectionResult<T> section_result(const Site<T>& site,
                                                        const SectionForces<T>& forces,
                                                        const T& shear) const = 0;
  [[nodiscard]] virtual std::unique_ptr<AnySection<T>> any_section(const Site<T>& site) const = 0;
  [[nodiscard]] virtual T energy_density(const Site<T>& site, const SectionForces<T>& forces,
                                         const T& shear) const = 0;
  [[nodiscard]] virtual std::optional<Fibres<T>> fibres(const Site<T>& site,
                                                        const Strains<T>& strains,
                                                        const T& z) const = 0;

  [[nodiscard]] std::optional<T> area(const T& fraction) const final {
    const auto found = fibres({fraction, T(0)}, {}, T(0));
    return found ? std::optional(found->area) : std::nullopt;
  }
};

template <Scalar T, class Section>
class SectionedBar : public Bar<T> {
 public:
  [[nodiscard]] virtual Section section(const Site<T>& site) const = 0;
};

/// Constant loads come on first, as the load factor of a stage of their own goes from 0 to 1.
enum class Stage { constant_loads, growing_loads };

/// Something that has a part that grows with the load factor and a part that does not.
template <class Value>
struct Staged {
  Value growing{};
  Value constant{};

  [[nodiscard]] Value base(Stage stage) const {
    return stage == Stage::growing_loads ? constant : Value{};
  }
  [[nodiscard]] const Value& rate(Stage stage) const {
    return stage == Stage::growing_loads ? growing : constant;
  }
};

template <Scalar T>
LoadValues<T> operator+(const LoadValues<T>& a, const LoadValues<T>& b) {
  return {T(a.x + b.x),           T(a.y + b.y),
          T(a.moment + b.moment), T(a.pressure + b.pressure),
          T(a.strain + b.strain), T(a.curvature + b.curvature)};
}

template <Scalar T>
LoadValues<T> scaled(const T& factor, const LoadValues<T>& q) {
  return {T(factor * q.x),        T(factor * q.y),      T(factor * q.moment),
          T(factor * q.pressure), T(factor * q.strain), T(factor * q.curvature)};
}

template <Scalar T>
Triple<T> wrench_of(const LoadValues<T>& q) {
  return {{q.x, q.y}, q.moment};
}

template <Scalar T>
LoadValues<T> load_of(const Triple<T>& wrench) {
  return {wrench.linear.x, wrench.linear.y, wrench.turn, T(0), T(0), T(0)};
}

/// In the section's axes.
template <Scalar T>
Triple<T> eigenstrain_in(const LoadValues<T>& q) {
  return {{q.strain, T(0)}, q.curvature};
}

template <Scalar T>
T pressure_in(const LoadValues<T>& q) {
  return q.pressure;
}

template <Scalar T, Geometry G>
Staged<LoadValues<T, G>> operator+(const Staged<LoadValues<T, G>>& a,
                                   const Staged<LoadValues<T, G>>& b) {
  return {a.growing + b.growing, a.constant + b.constant};
}

template <Scalar T, Geometry G = Plane>
struct BeamLoads {
  using Values = Staged<LoadValues<T, G>>;

  typename Bar<T, G>::Factory factory;
  Values uniform;
  List<std::function<Values(const T&)>> varying;  ///< of the fraction of the length
  List<Values> at_stretch_start;                  ///< point loads; empty if there are none
  List<Stretch<T, G>> stretches;                  ///< the bar's, split where the loads ask
  List<std::shared_ptr<const ForceField<T, G>>> fields;
  std::size_t fewest_spans = 0;  ///< that its foundations leave tame
  bool has_moments = false;

  [[nodiscard]] Values at(const T& fraction) const {
    Values sum = uniform;
    for (const auto& part : varying) sum = sum + part(fraction);
    return sum;
  }
};

/// A bar with the loads along it, or the piece of one between two joints.
template <Scalar T, Geometry G>
struct Beam {
  std::shared_ptr<const Bar<T, G>> bar;
  std::shared_ptr<const BeamLoads<T, G>> loads;  ///< null if there are none
  std::shared_ptr<const List<Stretch<T, G>>>
      cut{};  ///< the whole bar's stretches, if it is in pieces
  std::uint32_t member = 0;
  std::uint32_t first_stretch = 0;
  std::uint32_t stretches_after = 0;

  [[nodiscard]] const List<Stretch<T, G>>& stretches() const {
    return cut ? *cut : loads ? loads->stretches : bar->stretches;
  }
  [[nodiscard]] std::uint32_t last_stretch() const {
    return static_cast<std::uint32_t>(stretches().size() - 1 - stretches_after);
  }
  /// Of its start (0) or its end (1).
  [[nodiscard]] Place<T> place_of(std::size_t side) const {
    return side == 0 ? Place<T>{first_stretch, T(0)} : Place<T>{last_stretch(), T(1)};
  }
  [[nodiscard]] bool is_in_field() const { return loads && !loads->fields.empty(); }
  [[nodiscard]] Centreline<T, G> centreline() const { return {*bar, stretches()}; }
  [[nodiscard]] bool is_reentrant() const {
    return bar->reentrant && (!loads || loads->varying.empty());
  }
  [[nodiscard]] bool is_adaptive() const { return bar->is_adaptive(); }
};

}  // namespace curvebeam::detail
