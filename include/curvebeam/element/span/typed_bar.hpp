#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/span/adaptive_set.hpp>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/element/span/grid.hpp>
#include <curvebeam/element/span/reentrant.hpp>
#include <curvebeam/element/span/segment_set.hpp>
#include <curvebeam/element/span/taper.hpp>
#include <curvebeam/section/energy.hpp>
#include <curvebeam/section/inelastic/strength.hpp>
#include <curvebeam/section/modifiers.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/shape/tightest.hpp>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

[[noreturn]] inline void refuse_inelastic_differences() {
  refuse({"FiniteDifference keeps no history, and so cannot be Inelastic; leave the scheme out"});
}

/// The march depends on the shape through its tables alone, so members of different shapes share
/// this function and with it their lanes.
template <Scalar T, class Prepared, bool IsAdaptive, JacobianMethod Jacobian>
std::unique_ptr<SpanSet<T>> make_span_set(const SpanRequest<T>& request) {
  if constexpr (IsAdaptive) {
    return make_as<SpanSet<T>, AdaptiveSet<T, Prepared, Jacobian, false>>(request);
  } else {
    if (request.spans.size() == 1) {
      return make_as<SpanSet<T>, SegmentSet<T, Prepared, Jacobian, T>>(request);
    }
    using S = typename LaneChoice<T, Prepared>::Number;
    return make_as<SpanSet<T>, SegmentSet<T, Prepared, Jacobian, S>>(request);
  }
}

/// The same for `Adaptive` members with loads along them. A bare element never compiles it.
template <Scalar T, class Prepared, JacobianMethod Jacobian>
std::unique_ptr<SpanSet<T>> make_loaded_span_set(const SpanRequest<T>& request) {
  return make_as<SpanSet<T>, AdaptiveSet<T, Prepared, Jacobian, true>>(request);
}

/// Whether a member's ends can be left free of force, as those of a bare element cannot.
enum class Ends { loaded, may_be_free };

/// A shape and a law of known types, checked and surveyed.
template <Shape S, Law L>
class TypedBar final : public HeldShape<S, SectionedBar<ScalarOf<S>, PreparedOf<L>>> {
  static_assert(std::same_as<ScalarOf<S>, ScalarOf<L>>,
                "a member's shape and law must have the same scalar type: name it in both, as in "
                "Arc<T> and Simplified<T>");
  using T = ScalarOf<S>;
  using Prepared = PreparedOf<L>;

 public:
  template <Scheme Method, JacobianMethod Jacobian>
  TypedBar(S shape, L law, const Method& scheme, Jacobian /*jacobian*/, Ends ends = Ends::loaded)
      : HeldShape<S, SectionedBar<T, Prepared>>(std::move(shape)), law_(std::move(law)) {
    validate(law_);
    if (InelasticLaw<L> && !Method::adaptive) refuse_inelastic_differences();
    this->factory = &make_span_set<T, Prepared, Method::adaptive, Jacobian>;
    if constexpr (!Method::adaptive) this->lay_grid = &grid_beam<T>;
    this->resolution = resolution_of<T>(scheme);
    this->stages = Method::adaptive ? stages_for<T>(this->resolution.tolerance) : 0;
    validate(this->shape());
    try {
      this->stretches = survey<T>(*this);
      examine_law(ends);
    } catch (const InvalidModel& error) {
      if (!is_jagged<T>(*this)) throw;
      refuse({error.what(), "; its curvature zigzags, so if the shape comes from noisy points, ",
              "fit them with smoothed"});
    }
  }

  [[nodiscard]] Prepared section(const Site<T>& site) const override {
    return prepare(law_, asked(site));
  }

  [[nodiscard]] std::unique_ptr<AnySection<T>> any_section(const Site<T>& site) const override {
    return make_as<AnySection<T>, HeldSection<T, Prepared>>(section(site));
  }

  [[nodiscard]] SectionResult<T> section_result(const Site<T>& site, const SectionForces<T>& forces,
                                                const T& shear) const override {
    const Prepared prepared = section(site);
    return {prepared.respond(forces).strains, T(shear_compliance(prepared) * shear)};
  }

  [[nodiscard]] Softness softness(const T& fraction) const override {
    const Prepared straight = section({fraction, T(0)});
    const Symmetric2<T> c = straight.respond(SectionForces<T>{}).compliance;
    return {to_double(T(c.nn + shear_compliance(straight))), to_double(c.mm)};
  }

  [[nodiscard]] T energy_density(const Site<T>& site, const SectionForces<T>& forces,
                                 const T& shear) const override {
    return stored_energy(section(site), forces, shear);
  }

  [[nodiscard]] std::optional<Fibres<T>> fibres(const Site<T>& site, const Strains<T>& strains,
                                                const T& z) const override {
    return fibres_of(law_, asked(site), strains, z);
  }

  [[nodiscard]] std::string peak_hint(const T& fraction) const override {
    return detail::peak_hint(section({fraction, T(0)}));
  }

  [[nodiscard]] std::string doubt([[maybe_unused]] const Site<T>& site,
                                  [[maybe_unused]] const SectionForces<T>& forces) const override {
    if constexpr (MayBeInDoubt<Prepared>) {
      const Prepared prepared = section(site);
      return prepared.doubt(prepared.respond(forces).strains);
    }
    return {};
  }

  [[nodiscard]] std::shared_ptr<const SectionHistory<T, Plane>> unstrained(
      [[maybe_unused]] const Site<T>& site, [[maybe_unused]] int fineness) const override {
    if constexpr (InelasticLaw<L>) return law_.unstrained(site, fineness);
    return nullptr;
  }

 private:
  void examine_law([[maybe_unused]] Ends ends) {
    this->reentrant = is_reentrant<S> && is_reentrant<L>;
    this->varies = varies<L>;
    this->is_inelastic = InelasticLaw<L>;
    this->may_kink = MayKink<Prepared>;
    this->may_be_in_doubt = MayBeInDoubt<Prepared>;
    if constexpr (MayBeInDoubt<Prepared>) this->has_fixed_rule = Prepared::has_fixed_rule;
    if constexpr (varies<L>) {
      const auto compliance = [&](const T& fraction) { return softness(fraction).to_moment; };
      for (const std::size_t end : {0U, 1U}) {
        if (!comes_to_point<T>(end, compliance)) continue;
        if (ends == Ends::loaded) {
          compliance(fraction_from<T>(end, 0));  // If a size is zero, the law itself says which.
          refuse_point(end, "where an element takes its end forces");
        }
        if (InelasticLaw<L>)
          refuse(
              {"its section comes to a point, which an Inelastic one may not; give it some size"});
        if (!this->is_adaptive()) {
          refuse({"its section comes to a point, which FiniteDifference cannot follow; use the ",
                  "default scheme, Adaptive"});
        }
        this->pointed[end] = true;
      }
      split_where_the_law_asks();
      if (this->is_adaptive()) grade_spans<T>(*this, this->stretches, compliance);
    }
    check_sections();
  }

  [[nodiscard]] Site<T> asked(const Site<T>& site) const {
    if constexpr (varies<L>) return {blunted(site.fraction, this->pointed), site.curvature};
    return site;
  }

  static T shear_compliance([[maybe_unused]] const Prepared& prepared) {
    if constexpr (Shears<Prepared>) return prepared.shear_compliance;
    return T(0);
  }

  void split_where_the_law_asks() {
    const auto compliances = [&](const Real<T>& fraction) {
      const Prepared straight = section({T(fraction), T(0)});
      const Symmetric2<T> c = straight.respond(SectionForces<T>{}).compliance;
      // Weight and mass follow the area, which may vary where the stiffness does not.
      const std::optional<T> area = this->area(T(fraction));
      std::array<Real<T>, 2> strength{};
      if constexpr (InelasticLaw<L>) strength = strength_of(*unstrained({T(fraction), T(0)}, 0));
      return typename PanelFinder<Real<T>>::Values{real_part(c.nn),
                                                   real_part(c.mm),
                                                   real_part(shear_compliance(straight)),
                                                   area ? real_part<T>(1 / *area) : Real<T>(0),
                                                   strength[0],
                                                   strength[1]};
    };
    std::vector<T> named = law_.breaks();
    for (const std::size_t end : {0U, 1U}) {
      if (this->pointed[end]) named.push_back(fraction_from<T>(end, finest_taper<T>()));
    }
    split_at<T>(*this, this->stretches,
                find_breaks<T>(named, compliances, Scale::local, "the varying law"));
  }

  void check_sections() {
    const Centreline<T> line(*this, this->stretches);
    for (std::uint32_t i = 0; i < this->stretches.size(); ++i) {
      const int samples = is_uniform<T>(*this, line.stretch(i)) ? 1 : 9;
      const double share = to_double(line.stretch(i).length) / samples;
      for (int k = 0; k < samples; ++k) {
        const Place<T> place{i, T(T(k) / 8)};
        const T curvature = line.at(place).curvature;
        const Prepared prepared =
            section({varies<L> ? line.inner_fraction(place) : T(0), curvature});
        validate_at_rest<T>(prepared);
        this->flexibility += share * bending_compliance<T>(prepared);
        this->turning += share * magnitude(curvature);
      }
      if (!line.stretch(i).circular) {  // Preparing refuses a section that has no room.
        const Place<T> place = tightest_place(line, i);
        static_cast<void>(
            section({varies<L> ? line.inner_fraction(place) : T(0), line.at(place).curvature}));
      }
    }
  }

  L law_;
};

}  // namespace curvebeam::detail
