#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/contact/tangent.hpp>
#include <curvebeam/linalg/wide.hpp>

// Small motions neither open a closed contact nor make it slip, but one without friction slides.

namespace curvebeam::detail::contact {

inline Activity held(Activity activity) {
  activity.slip = 0;
  return activity;
}

/// Of a contact with an obstacle, for the motions of the member's section. It is made symmetric.
template <Scalar W, Scalar T, Geometry G>
std::array<Screw<W, G>, G::dofs> section_stiffness(const ContactPoint<T, G>& point,
                                                   const Pair<T>& pair, double compliance) {
  constexpr std::size_t rows = row_count<G>;
  const SectionContact<T, G> sections(point, pair.arm);
  const auto k =
      law_of(point, pair.friction, compliance, 0).response(held(point.bearing.activity)).stiffness;
  std::array<Screw<W, G>, G::dofs> sum;
  const auto add = [&](const SectionForm<T, G>& wrench, const T& factor,
                       const SectionForm<T, G>& form) {
    const Screw<W, G> a = convert<W>(T(factor / 2)) * convert<W>(wrench.parts[0]);
    const Screw<W, G> b = convert<W>(form.parts[0]);
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = sum[i] + a[i] * b + b[i] * a;
  };
  for (const auto& [wrench, form] : sections.geometric) add(wrench, T(-1), form);
  for (std::size_t i = 0; i < rows * rows; ++i)
    add(sections.wrenches[i / rows], k[i / rows][i % rows], sections.motions[i % rows]);
  return sum;
}

/// Of the closed contacts that no beam takes part in.
template <Scalar T, Geometry G>
void add_unbending_blocks(const Scene<T, G>& scene, const Record<T, G>& record, List<Link>& links,
                          List<Block<Wide<T>, G::dofs>>& blocks) {
  LinearContacts<T, G> linear;
  for (const ContactPoint<T, G>& point : record.points) {
    const Pair<T>& pair = scene.pairs[point.pair];
    const auto [first, second] = pair.parties;
    if (!(point.bearing.normal > 0) || pair.is_of_cable || scene.parties[first].has_bays ||
        scene.parties[second].has_bays)
      continue;
    const SectionContact<T, G> sections(point, pair.arm);
    linear.stencils.push_back(
        stencil_of(point, sections, {(*record.before)[first].get(), (*record.before)[second].get()},
                   linear.geometric));
    linear.laws.push_back(law_of(point, pair.friction, record.compliance, 0));
    linear.active.entries.emplace_back().activity = held(point.bearing.activity);
  }
  linear.find_blocks();
  Tangent<T, Wide<T>, G> tangent(linear);
  tangent.factor(0);
  links.append(linear.links);
  for (const auto& block : tangent.blocks()) make_symmetric(blocks.push_back(block));
}

}  // namespace curvebeam::detail::contact
