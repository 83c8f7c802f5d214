#pragma once

#include <cstddef>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/any_section.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/element/span/taper.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <memory>
#include <optional>
#include <string>

// A member with its types forgotten. Virtual calls prepare tables and read results; no march makes
// one.

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
class SpanSet;
template <Scalar T, Geometry G = Plane>
struct SpanRequest;
template <Scalar T, Geometry G = Plane>
struct Beam;

template <Scalar T, Geometry G>
class SectionHistory;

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

  /// For the end of a complaint that the law has no inverse.
  [[nodiscard]] virtual std::string peak_hint(const T& /*fraction*/) const { return {}; }

  /// A section that nothing has happened to, if the law is inelastic.
  [[nodiscard]] virtual std::shared_ptr<const SectionHistory<T, G>> unstrained(
      const Site<T>& /*site*/, int /*fineness*/) const {
    return nullptr;
  }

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
  bool varies = false;           ///< the law changes along the member
  bool reentrant = false;        ///< many threads may sample its shape and law at once
  bool may_kink = false;         ///< its law may, at places that move with the forces
  bool may_be_in_doubt = false;  ///< its law may miss the tolerance
  bool has_fixed_rule = false;   ///< even for a material that is free of noise
  bool is_inelastic = false;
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

  /// Why the law may miss the tolerance under these forces; empty if it does not.
  [[nodiscard]] virtual std::string doubt(const Site<T>& /*site*/,
                                          const SectionForces<T>& /*forces*/) const {
    return {};
  }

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

}  // namespace curvebeam::detail
