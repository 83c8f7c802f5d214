#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/parts/part_bar.hpp>
#include <curvebeam/element/span/taper.hpp>
#include <curvebeam/section/inelastic/strength.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/space/element/rod_set.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace curvebeam::detail {

template <Scalar T>
bool has_points(const Bar<T, Space>& bar) {
  const auto compliance = [&](const T& fraction) { return bar.softness(fraction).to_moment; };
  return comes_to_point<T>(0, compliance) || comes_to_point<T>(1, compliance);
}

/// Surveys the shape of a rod and, if that varies, its law, with the `breaks` that are named.
template <Scalar T>
void survey_rod(Bar<T, Space>& bar, const std::vector<T>& breaks) {
  bar.stretches = survey<T, Space>(bar);
  bar.framing = Framing<T>(bar, bar.stretches);
  if (bar.varies) {
    if (has_points(bar))
      refuse(
          {"its section comes to a point, which only a plane member may; give the tip some size"});
    const std::optional<T> middle = bar.area(T(0.5));
    const auto diagonal = [&](const Real<T>& fraction) {
      const Matrix6<T> c = bar.compliance(T(fraction));
      typename PanelFinder<Real<T>>::Values values{};
      for (std::size_t i = 0; i < values.size(); ++i) values[i] = real_part(c[i][i]);
      // Weight and mass follow the area, which may vary where the stiffness does not.
      if (middle)
        values[1] += real_part<T>(c[0][0] * *middle / bar.area(T(fraction)).value_or(*middle));
      if (bar.is_inelastic) {
        const auto [work, stored] = strength_of(*bar.unstrained({T(fraction), T(0)}, 1));
        values[0] *= work;
        values[3] *= stored;
      }
      return values;
    };
    split_at<T, Space>(bar, bar.stretches,
                       find_breaks<T>(breaks, diagonal, Scale::local, "the varying law"));
    grade_spans<T, Space>(bar, bar.stretches,
                          [&](const T& fraction) { return bar.softness(fraction).to_moment; });
  }
  const Centreline<T, Space> line(bar, bar.stretches);
  bar.turning = bar.framing.twisting;
  for (std::uint32_t s = 0; s < bar.stretches.size(); ++s) {
    const int samples = bar.varies || !line.stretch(s).circular ? 5 : 1;
    const double share = to_double(line.stretch(s).length) / samples;
    for (int k = 0; k < samples; ++k) {
      const Place<T> place{s, T(T(k) / 4)};
      bar.flexibility +=
          share * bar.softness(bar.varies ? line.inner_fraction(place) : T(0)).to_moment;
      bar.turning += share * size_of(line.at(place).curvature);
    }
  }
}

/// A shape and a law of known types, checked and surveyed.
template <space::Shape S, space::Law L>
class TypedRod final : public HeldRodShape<S, Bar<ScalarOf<S>, Space>> {
  static_assert(std::same_as<ScalarOf<S>, ScalarOf<L>>,
                "a member's shape and law must have the same scalar type: name it in both, as in "
                "Line<T> and Simplified<T>");
  using T = ScalarOf<S>;

 public:
  template <Scheme Method, JacobianMethod Jacobian>
  TypedRod(S shape, L law, const Method& scheme, Jacobian /*jacobian*/)
      : HeldRodShape<S, Bar<T, Space>>(std::move(shape)), law_(std::move(law)) {
    static_assert(Method::adaptive,
                  "FiniteDifference, the paper's march, is for plane members; use Adaptive");
    validate(law_);
    this->factory = &make_rod_set<T, L::coupled, Jacobian, Along::nothing>;
    this->resolution = resolution_of<T>(scheme);
    this->stages = stages_for<T>(this->resolution.tolerance);
    this->varies = varies<L>;
    this->is_inelastic = InelasticLaw<L>;
    if constexpr (varies<L>) {
      survey_rod(*this, law_.breaks());
    } else {
      survey_rod<T>(*this, {});
    }
  }

  [[nodiscard]] Matrix6<T> compliance(const T& fraction) const override {
    return law_.compliance({fraction, T(0)});
  }
  [[nodiscard]] std::optional<RodFibres<T>> fibres(const T& fraction) const override {
    return law_.fibres({fraction, T(0)});
  }

  [[nodiscard]] std::shared_ptr<const SectionHistory<T, Space>> unstrained(
      [[maybe_unused]] const Site<T>& site, [[maybe_unused]] int fineness) const override {
    if constexpr (InelasticLaw<L>) return law_.unstrained(site, fineness);
    return nullptr;
  }

 private:
  L law_;
};

template <space::Shape S>
std::shared_ptr<Bar<ScalarOf<S>, Space>> part_bar(Space /*geometry*/, const S& shape,
                                                  MemberKind kind,
                                                  const std::optional<ScalarOf<S>>& stiffness,
                                                  const std::optional<ScalarOf<S>>& length) {
  using T = ScalarOf<S>;
  auto bar = std::make_shared<HeldRodShape<S, Bar<T, Space>>>(shape);
  make_part<T, Space>(*bar, kind, stiffness, length);
  bar->framing = Framing<T>(*bar, bar->stretches);
  return bar;
}

}  // namespace curvebeam::detail
