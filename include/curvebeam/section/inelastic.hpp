#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/material/concept.hpp>
#include <curvebeam/section/inelastic/line_section.hpp>
#include <curvebeam/section/inelastic/linear_width.hpp>
#include <curvebeam/section/inversion.hpp>
#include <curvebeam/section/law.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/section.hpp>
#include <memory>
#include <optional>

namespace curvebeam {
namespace detail {

/// The slope of a material's stress at rest.
template <Material M>
typename M::scalar_type modulus_of(const M& material) {
  using T = typename M::scalar_type;
  return with_components(material, []<class Component>(const List<Component>& components) {
    T sum(0);
    for (const Component& component : components) {
      typename Component::History history{};
      const MaterialResponse<T> rest = component.respond(T(0), history);
      if (rest.stress != 0)
        refuse({"the material's stress at rest is ", rest.stress, ", not zero"});
      sum += rest.slope;
    }
    return sum;
  });
}

template <Material M>
void validate_material(const M& material) {
  if constexpr (is_autodiff<typename M::scalar_type>) {
    refuse({"an Inelastic law gives no derivatives by an autodiff scalar; use a plain one, and ",
            "take differences at a fine accuracy"});
  }
  validate(material);
  require_positive(modulus_of(material), "the material's slope at rest");
}

/// A plane section is one line. With u = z/(1 + zκ), a fibre's strain is ε + u (Δκ − κε), and it
/// counts by its unloaded volume, (1 + zκ) dA.
template <LayeredSection S>
class DepthLine final : public SectionLines<typename S::scalar_type, Plane> {
  using T = typename S::scalar_type;
  using Rows = typename SectionLines<T, Plane>::Rows;

 public:
  DepthLine(const S& section, const T& curvature)
      : section_(section), extent_(section.extent()), curvature_(curvature) {
    this->lines.push_back({{{{T(1), T(0)}}}, {{{T(-curvature), T(1)}}}});
    this->range = {u_of(extent_.low), u_of(extent_.high)};
  }

  [[nodiscard]] std::array<T, 3> weights(const T& from, const T& to) const override {
    std::array<T, 3> sums{};
    if (!(to > from)) return sums;
    const T per_width = 1 / (to - from);
    const auto add = [&](const T& u, const T& volume) {
      // In a sliver, rounding could put a fibre far outside.
      const T share = std::clamp(T((u - from) * per_width), T(0), T(1));
      inlined<T>([&] { sums = moved_by(sums, volume, gauss_basis(share)); });
    };
    const Extent<T> layer{z_of(from), z_of(to)};
    if (!(layer.high > layer.low)) return sums;
    if (const auto widths = linear_width(section_, layer)) {
      const T flare = ((*widths)[1] - (*widths)[0]) / (layer.high - layer.low);
      const auto volume = [&](const T& u) -> T {
        const T stretch = 1 / (1 - curvature_ * u);
        return ((*widths)[0] + flare * (u * stretch - layer.low)) * stretch * stretch * stretch;
      };
      const double bend = magnitude(T(curvature_ * (to - from) / (1 - curvature_ * from)));
      if (bend < gentle_bend) {
        for (std::size_t i = 0; i < sums.size(); ++i) {
          sums[i] = (to - from) * layer_weight<T>(i) *
                    volume(from + layer_nodes<T>()[i + 1] * (to - from));
        }
        return sums;
      }
      if (bend < moderate_bend) {
        for_each_gauss_point<T, 7>(from, to,
                                   [&](const T& u, const T& du) { add(u, du * volume(u)); });
        return sums;
      }
    }
    section_.for_each_fibre(curvature_, layer, [&](const T& z, const T& area) {
      add(u_of(z), area * (1 + z * curvature_));
    });
    return sums;
  }

  [[nodiscard]] Point<T> place(std::size_t /*line*/, const T& u) const override {
    return {T(0), z_of(u)};
  }

  [[nodiscard]] Rows rows_at(const Point<T>& place) const override {
    const T u = u_of(place.y);
    return {{{T(1 - curvature_ * u), u}}};
  }

 private:
  // The most that 1 + zκ may change over a layer for three Gauss points to give ten
  // digits, or seven.
  static constexpr double gentle_bend = 0.01;
  static constexpr double moderate_bend = 0.5;

  [[nodiscard]] T u_of(const T& z) const { return z / (1 + z * curvature_); }
  [[nodiscard]] T z_of(const T& u) const {
    if (u <= this->range[0]) return extent_.low;
    return u >= this->range[1] ? extent_.high : T(u / (1 - curvature_ * u));
  }

  S section_;
  Extent<T> extent_;
  T curvature_;
};

}  // namespace detail

/// A law with a memory: every fibre of the section follows the material. Until one yields, it is
/// `Consistent`.
template <Section S, Material M>
class Inelastic {
  using T = typename S::scalar_type;
  static_assert(std::same_as<T, typename M::scalar_type>,
                "a section and its material must have the same scalar type");
  static_assert(detail::LayeredSection<S>,
                "Inelastic sums over layers, so its section needs for_each_fibre(curvature, "
                "layer, visit)");

 public:
  using scalar_type = T;

  Inelastic(detail::Passed<S> section, detail::Passed<M> material)
      : section_(detail::taken(section)), material_(detail::taken(material)) {}

  void validate() const {
    detail::validate_nonlinear_section(section_);
    detail::validate_material(material_);
  }

  // As it is at rest, and for small motions:
  [[nodiscard]] detail::LinearSection<T, true> prepared(const detail::Site<T>& site) const {
    return elastic().prepared(site);
  }
  [[nodiscard]] std::optional<detail::Fibres<T>> fibres(const detail::Site<T>& site,
                                                        const Strains<T>& e, const T& z) const {
    return elastic().fibres(site, e, z);
  }

  [[nodiscard]] std::shared_ptr<const detail::SectionHistory<T, detail::Plane>> unstrained(
      const detail::Site<T>& site, int /*fineness*/) const {
    return detail::uniaxial_section<detail::Plane>(
        std::make_shared<const detail::DepthLine<S>>(section_, site.curvature), material_);
  }

 private:
  [[nodiscard]] Consistent<S> elastic() const { return {section_, detail::modulus_of(material_)}; }

  S section_;
  M material_;
};

template <Section S, Material M>
Inelastic(S, M) -> Inelastic<S, M>;

}  // namespace curvebeam
