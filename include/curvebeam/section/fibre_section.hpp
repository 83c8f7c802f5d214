// Sums a material's stress over a section, layer by layer between the breaks of its curve.
//
// A material has `at(strain)`, also for batches `Number` of fibres; `validate()`; and the flags
// `takes_stretch`, `may_kink` and `may_be_rough`.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/section/curve_pieces.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/section.hpp>
#include <exception>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Below this, a formula in the stretch has lost more than two digits of the strain.
inline constexpr double slight_strain = 1e-2;

/// Simpson's rule on the slope loses none. The two must agree to the formula's rounding, or the
/// curve bends too sharply for the rule.
template <class Material, class S>
S restored_stress(const Material& material, const S& strain, const FibreStress<S>& fibre) {
  if constexpr (Material::takes_stretch) {
    const auto beside_rest = static_cast<S>((strain < 0 ? -2 : 2) * epsilon<S>());  // may kink at 0
    const S simpson =
        strain *
        (material.at(beside_rest).slope + 4 * material.at(S(strain / 2)).slope + fibre.slope) / 6;
    if (magnitude(S(simpson - fibre.stress)) < 8 * epsilon<S>() * magnitude(fibre.slope))
      return simpson;
  }
  return fibre.stress;
}

template <class Material, Scalar T>
T fibre_stress(const Material& material, const T& strain) {
  const FibreStress<T> fibre = material.at(strain);
  return magnitude(strain) < slight_strain ? restored_stress(material, strain, fibre)
                                           : fibre.stress;
}

template <Section S, class Material>
struct FibreModel {
  S section;
  Material material;
};

template <Section S, class Material>
struct FibreSection {
  using T = typename S::scalar_type;
  using R = Real<T>;
  static constexpr bool coupled = true;
  static constexpr bool may_kink = Material::may_kink;
  static constexpr bool has_fixed_rule = !LayeredSection<S>;
  static constexpr bool may_be_in_doubt = Material::may_be_rough || has_fixed_rule;

  Box<FibreModel<S, Material>> model;
  std::shared_ptr<const CurvePieces<R>> pieces;
  T curvature;
  Symmetric2<T> rest;

  /// Kept out of the march, which would hold a dozen copies of it.
  [[nodiscard]] CURVEBEAM_DETAIL_RARE Resistance<T> resist(const Strains<T>& strains) const {
    const Extent<T> outer = outer_strains(strains);
    const bool is_slight = std::max(magnitude(outer.low), magnitude(outer.high)) < slight_strain;
    Resistance<T> sum{{}, {T(0), T(0), T(0)}};
    const auto add = [&](const Resistance<T>& part) {
      const Symmetric2<T>& k = sum.stiffness;
      sum = {
          {T(sum.forces.normal + part.forces.normal), T(sum.forces.moment + part.forces.moment)},
          {T(k.nn + part.stiffness.nn), T(k.nm + part.stiffness.nm), T(k.mm + part.stiffness.mm)}};
    };
    for_each_layer(
        strains, outer, [&](const auto& rule) { add(sum_over(rule, strains, is_slight)); },
        [&](const CurveBreak<R>& at) {
          add({{}, stiffness_of_jump(strains, outer, at)});
        });
    return sum;
  }

  /// A bar that is pulled just to its yield stress has all its fibres on the kink, and rounding
  /// would pick a side for each. They all get the side that is nearer to rest.
  CURVEBEAM_DETAIL_RARE void steady_at_kink(const Strains<T>& strains,
                                            Symmetric2<T>& compliance) const requires may_kink {
    static const double blur = inversion_noise<T>();
    const Extent<T> outer = outer_strains(strains);
    const double size = magnitude(outer.low);
    if (!(magnitude(T(outer.high - outer.low)) < blur && size > 4 * blur)) return;
    const R strain = real_part(outer.low);
    const auto share = static_cast<R>(1 - 3 * blur / size);
    const Strains<T> before{T(share * strains.strain), T(share * strains.curvature_change)};
    pieces->for_each_break(surveyor(), R(strain - R(blur)), R(strain + R(blur)),
                           [&](const CurveBreak<R>& at) {
                             if (at.is_sharp) compliance = resist(before).stiffness.inverse();
                           });
  }

  /// Whether the stress rises all the way from rest to every fibre's strain.
  [[nodiscard]] CURVEBEAM_DETAIL_RARE bool admits(const Strains<T>& strains) const {
    const auto rises = [&](const T& strain) {
      if (!(strain > -1) || strain == 0) return strain == 0;
      const CurveBreak<R>& end = pieces->beyond(surveyor(), real_part(strain));
      if (end.peak) return magnitude(strain) < magnitude(*end.peak);
      return !end.is_last || model->material.at(strain).slope > 0;
    };
    const Extent<T> outer = outer_strains(strains);
    return rises(outer.low) && rises(outer.high);
  }

  [[nodiscard]] Response<T> respond(const SectionForces<T>& forces) const {
    return invert(*this, forces);
  }

  /// Per unloaded length.
  [[nodiscard]] T energy(const Strains<T>& strains) const {
    T sum(0);
    const auto add = [&](const T& z, const T& share) {
      sum += share * (1 + z * curvature) * work_up_to(fibre_strain(strains, curvature, z));
    };
    for_each_layer(
        strains, outer_strains(strains), [&](const auto& rule) { rule(add); },
        [](const CurveBreak<R>& /*jump*/) {});
    return sum;
  }

  [[nodiscard]] bool is_current() const { return pieces->is_current(surveyor()); }

  /// The strains at which the stress stops rising.
  [[nodiscard]] CURVEBEAM_DETAIL_COLD std::vector<double> peaks() const {
    std::vector<double> found;
    for (const double farthest : {-1.0, double{std::numeric_limits<float>::max()}}) {
      if (const auto& peak = pieces->beyond(surveyor(), R(farthest)).peak)
        found.push_back(to_double(*peak));
    }
    return found;
  }

  /// Why the sum over the fibres may miss the tolerance at these strains; empty if it does not.
  [[nodiscard]] std::string doubt(const Strains<T>& strains) const {
    // A curve that is noisier than the tolerance has no better answer than its noise.
    constexpr double noise = 1e-6;
    const Extent<T> outer = outer_strains(strains);
    const R least = real_part(std::min(outer.low, outer.high));
    const R most = real_part(std::max(outer.low, outer.high));
    if (!(least < most)) return {};
    if constexpr (LayeredSection<S>) {
      for (const R& strain : {least, most}) {
        const CurveBreak<R>& end = pieces->beyond(surveyor(), strain);
        if (magnitude(strain) > magnitude(end.strain) &&
            !surveyor()().is_smooth(end.strain, strain, std::max(noise, default_tolerance<T>())))
          return message({"its stress is too rough to integrate beyond a strain of ", end.strain});
      }
      return {};
    } else {
      bool is_broken = false;
      pieces->for_each_break(surveyor(), least, most, [&](const auto&) { is_broken = true; });
      if (!is_broken || has_only_faces() || suits_fixed_rule(least, most)) return {};
      return message({"its stress bends too sharply, between the strains of ", least, " and ", most,
                      ", for its section's fixed rule; give the section a for_each_fibre that ",
                      "takes a layer"});
    }
  }

 private:
  [[nodiscard]] auto surveyor() const {
    return [this] {
      return StressSurvey<R>(
          [this](const R& strain) -> FibreStress<R> {
            try {
              const FibreStress<T> fibre = model->material.at(T(strain));
              return {real_part(fibre.stress), real_part(fibre.slope)};
            } catch (const std::exception&) {
              // A survey looks ahead of the fibres. If one does get there, the exception is the
              // user's.
              return {std::numeric_limits<R>::quiet_NaN(), R(0)};
            }
          },
          !Material::may_be_rough);
    };
  }

  /// At the section's `low` and `high`. The strain is monotonic in z.
  [[nodiscard]] Extent<T> outer_strains(const Strains<T>& strains) const {
    const Extent<T> extent = model->section.extent();
    return {fibre_strain(strains, curvature, extent.low),
            fibre_strain(strains, curvature, extent.high)};
  }

  /// Calls `visit(rule)` for each layer in which the stress is smooth, where `rule(add)` calls
  /// `add(z, area)` for its fibres; and `pass_jump(break)` where the stress jumps between two.
  template <class Visit, class PassJump>
  void for_each_layer(const Strains<T>& strains, [[maybe_unused]] const Extent<T>& outer,
                      const Visit& visit, [[maybe_unused]] const PassJump& pass_jump) const {
    if constexpr (LayeredSection<S>) {
      const Extent<T> extent = model->section.extent();
      const bool grows = outer.low < outer.high;
      T from = grows ? extent.low : extent.high;
      bool is_cut = false;
      pieces->for_each_break(surveyor(), real_part(grows ? outer.low : outer.high),
                             real_part(grows ? outer.high : outer.low),
                             [&](const CurveBreak<R>& at) {
                               const T to = level_of(strains, strain_of(at));
                               visit(rule_between(std::exchange(from, to), to));
                               if (at.jump != 0) pass_jump(at);
                               is_cut = true;
                             });
      if (is_cut) return visit(rule_between(from, grows ? extent.high : extent.low));
    }
    visit([this](const auto& add) { model->section.for_each_fibre(curvature, add); });
  }

  [[nodiscard]] auto rule_between(const T& a, const T& b) const {
    return [this, layer = Extent<T>{std::min(a, b), std::max(a, b)}](const auto& add) {
      if (layer.low < layer.high) model->section.for_each_fibre(curvature, layer, add);
    };
  }

  template <class Rule>
  [[nodiscard]] CURVEBEAM_DETAIL_RARE Resistance<T> sum_over(const Rule& rule,
                                                             const Strains<T>& strains,
                                                             bool is_slight) const {
    return inlined<T>([&]() -> Resistance<T> {
      using Number = typename Material::Number;
      constexpr std::size_t lanes = width<Number>;
      // Fibres wait in a queue, so that a batch is not read just as its parts are being stored.
      constexpr std::size_t room = lanes == 1 ? 1 : 8 * lanes;
      std::array<T, room> places;
      std::array<T, room> shares;
      std::size_t count = 0;
      const auto zero = Number(T(0));
      Resistance<Number> sum{{zero, zero}, {zero, zero, zero}};
      const auto add_waiting = [&] {
        for (; count % lanes != 0; ++count) places[count] = shares[count] = T(0);
        for (std::size_t i = 0; i < count; i += lanes) {
          add_fibre(strains, is_slight, load_lanes<Number>(&places[i]),
                    load_lanes<Number>(&shares[i]), sum);
        }
        count = 0;
      };
      rule([&](const T& z, const T& share) {
        places[count] = z;
        shares[count] = share;
        if (++count == room) add_waiting();
      });
      add_waiting();
      const auto& [forces, k] = sum;
      return {{sum_of_lanes(forces.normal), sum_of_lanes(forces.moment)},
              {sum_of_lanes(k.nn), sum_of_lanes(k.nm), sum_of_lanes(k.mm)}};
    });
  }

  /// The z of the fibre that has a strain, or of the nearest.
  [[nodiscard]] T level_of(const Strains<T>& strains, const T& strain) const {
    const Extent<T> extent = model->section.extent();
    const T z = (strain - strains.strain) / (strains.curvature_change - strain * curvature);
    return z > extent.low ? std::min(z, extent.high) : extent.low;
  }

  /// A kink lies where the two sides meet, and so has derivatives by whatever they depend on.
  [[nodiscard]] T strain_of(const CurveBreak<R>& at) const {
    T strain(at.strain);
    for (int pass = 0; pass < derivative_order<T> && at.is_sharp && at.jump == 0; ++pass) {
      const auto margin = static_cast<R>(StressSurvey<R>::rounding(at.strain));
      const FibreStress<T> before = model->material.at(T(strain - margin));
      const FibreStress<T> beyond = model->material.at(T(strain + margin));
      const T bend = before.slope - beyond.slope;
      if (!(magnitude(bend) > std::sqrt(epsilon<T>()) * magnitude(before.slope))) break;
      const T shift = (beyond.stress - before.stress) / bend;
      strain += shift - real_part(shift);
    }
    return strain;
  }

  /// A jump moves through the depth, and acts as a steep slope over a thin layer would.
  [[nodiscard]] CURVEBEAM_DETAIL_RARE Symmetric2<T> stiffness_of_jump(
      const Strains<T>& strains, const Extent<T>& outer, const CurveBreak<R>& at) const {
    const auto half =
        static_cast<R>(magnitude(T(outer.high - outer.low)) * std::cbrt(epsilon<T>()));
    Symmetric2<T> k{T(0), T(0), T(0)};
    if constexpr (LayeredSection<S>) {
      rule_between(level_of(strains, T(R(at.strain - half))),
                   level_of(strains, T(R(at.strain + half))))([&](const T& z, const T& share) {
        const T own = share * R(at.jump / (2 * half)) / (1 + z * curvature);
        k = {T(k.nn + own), T(k.nm + own * z), T(k.mm + own * z * z)};
      });
    }
    return k;
  }

  template <class Number>
  void add_fibre(const Strains<T>& strains, bool is_slight, const Number& z, const Number& share,
                 Resistance<Number>& sum) const {
    const auto one = Number(T(1));
    const Number per_length = one / (one + z * Number(curvature));
    const Number strain =
        (Number(strains.strain) + z * Number(strains.curvature_change)) * per_length;
    FibreStress<Number> fibre = model->material.at(strain);
    if (is_slight) fibre.stress = restored_stress(model->material, strain, fibre);
    const Number force = share * fibre.stress;
    const Number stiffness = share * fibre.slope * per_length;
    sum.forces.normal += force;
    sum.forces.moment += force * z;
    sum.stiffness.nn += stiffness;
    sum.stiffness.nm += stiffness * z;
    sum.stiffness.mm += stiffness * z * z;
  }

  /// ∫σ de, from rest.
  [[nodiscard]] T work_up_to(const T& strain) const {
    const bool stretches = strain > 0;
    T from = stretches ? T(0) : strain;
    T sum(0);
    const auto add_up_to = [&](const T& to) {
      for_each_gauss_point(std::exchange(from, to), to, [&](const T& e, const T& de) {
        sum += de * fibre_stress(model->material, e);
      });
    };
    pieces->for_each_break(surveyor(), real_part(from), stretches ? real_part(strain) : R(0),
                           [&](const CurveBreak<R>& at) { add_up_to(strain_of(at)); });
    add_up_to(stretches ? strain : T(0));
    return stretches ? sum : T(-sum);
  }

  /// A rule of many fibres is taken to be as good as several Gauss rules side by side.
  [[nodiscard]] bool suits_fixed_rule(const R& least, const R& most) const {
    int fibres = 0;
    model->section.for_each_fibre(curvature, [&](const T& /*z*/, const T& /*share*/) { ++fibres; });
    const int parts = std::max(fibres / static_cast<int>(gauss_order<R>), 1);
    const auto end = [&](int part) { return R(least + (most - least) * R(part) / R(parts)); };
    for (int part = 0; part < parts; ++part) {
      if (!surveyor()().is_smooth(end(part), end(part + 1))) return false;
    }
    return true;
  }

  /// Such a section, a sandwich, is its fibres and no rule for something else.
  [[nodiscard]] bool has_only_faces() const {
    const Extent<T> extent = model->section.extent();
    bool is_hollow = true;
    model->section.for_each_fibre(curvature, [&](const T& z, const T& /*share*/) {
      is_hollow = is_hollow && !(z > extent.low && z < extent.high);
    });
    return is_hollow;
  }
};

}  // namespace curvebeam::detail
