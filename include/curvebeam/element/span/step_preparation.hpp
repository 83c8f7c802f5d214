#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <curvebeam/shape/centreline.hpp>

// Evaluates shape, section and loads at the nodes of one extrapolated step.

namespace curvebeam::detail {

template <Scalar T>
Vec<T> as_vec(const Point<T>& point) {
  return {point.x, point.y};
}

template <Scalar T>
Place<T> within(const Step<T>& step, const T& share) {
  return {step.from.stretch, T(step.from.tau + share * (step.to.tau - step.from.tau))};
}

template <Scalar T, class Source>
auto section_at(const Source& bar, const Centreline<T, Plane, Source>& line, const Place<T>& place,
                const T& curvature) {
  return bar.section({bar.varies ? line.inner_fraction(place) : T(0), curvature});
}

template <Scalar T, class Section>
double bending_compliance(const Section& section) {
  return to_double(section.respond(SectionForces<T>{}).compliance.mm);
}

template <Scalar T>
struct StepSummary {
  Point<T> chord;  ///< in the span's axes
  double length;
  double flexibility;
  double last_compliance;  ///< 1/EI at rest, at the step's end
};

/// Whether one `NodeSection` serves the whole step.
template <Scalar T>
bool is_uniform(const Bar<T>& bar, const Stretch<T>& stretch) {
  return stretch.circular && !bar.varies;
}

/// On a circle the tangent turns evenly, and the later stages' nodes include all the others. So a
/// uniform step is known by its *seeds*: its first tangent, then the turn in a substep of each.
template <Scalar T>
std::size_t seed_count(const ExtrapolationRule<T>& rule) {
  return 1 + (rule.stages.size() + 1) / 2;
}

template <Scalar T, class S>
void grow_tangents(const ExtrapolationRule<T>& rule, const Vec<S>* seeds, Vec<S>* tangents) {
  for (std::size_t i = 1; i < seed_count(rule); ++i) {
    const Vec<S> r = seeds[i];
    Vec<S> t = seeds[0];
    for (const std::size_t node : rule.stages[rule.stages.size() - i].nodes) {
      tangents[node] = t;
      t = {S(t.x + (r.x * t.x - r.y * t.y)), S(t.y + (r.y * t.x + r.x * t.y))};
    }
  }
}

/// Fills `tangents`, in the axes of the span, and `sections`: only its first if they are uniform.
/// With `seeds_only`, a uniform step gets its seeds instead of its tangents.
template <Scalar T, class Source, class Section>
StepSummary<T> prepare_step(const Source& bar, const Centreline<T, Plane, Source>& line,
                            const Step<T>& step, const Point<T>& axis,
                            const ExtrapolationRule<T>& rule, Vec<T>* tangents,
                            NodeSection<T, Section>* sections, bool seeds_only = false) {
  const bool uniform = is_uniform<T>(bar, line.stretch(step.from.stretch));
  const T share = step.to.tau - step.from.tau;
  const std::size_t count = uniform ? 1 : rule.nodes.size();
  double flexibility = 0;
  T curvature(0);
  for (std::size_t node = 0; node < count; ++node) {
    const Place<T> place = within(step, rule.nodes[node]);
    const LocalShape<T> local = line.at(place);
    curvature = local.curvature;
    tangents[node] = as_vec(into_axes(axis, local.tangent));
    sections[node] = {T(local.speed * share), section_at(bar, line, place, curvature)};
    flexibility += magnitude(sections[node].speed) * bending_compliance<T>(sections[node].section);
  }
  if (uniform) {
    std::array<Vec<T>, 2 + most_stages<T> / 2> seeds{tangents[0]};
    for (std::size_t i = 1; i < seed_count(rule); ++i) {
      seeds[i] =
          turn<T>(T(curvature * sections[0].speed * rule.stages[rule.stages.size() - i].substep));
    }
    std::copy_n(seeds.begin(), seed_count(rule), tangents);
    if (!seeds_only) grow_tangents(rule, seeds.data(), tangents);
  }
  const Advance<T> advance = line.advance(step.from, step.to);
  return {into_axes(axis, advance.chord), to_double(advance.length),
          flexibility / static_cast<double>(count),
          bending_compliance<T>(sections[uniform ? 0 : 1].section)};
}

template <Scalar T, Geometry G>
Ramp<T, G> ramp_of(const Staged<LoadValues<T, G>>& loads, Stage stage) {
  return {loads.base(stage), loads.rate(stage)};
}

/// The loads per length at a share of a step.
template <Scalar T, Geometry G>
Ramp<T, G> loads_in_step(const Beam<T, G>& beam, const Step<T>& step, const T& share, Stage stage) {
  if (beam.loads->varying.empty()) return ramp_of(beam.loads->uniform, stage);
  return ramp_of(beam.loads->at(beam.centreline().inner_fraction(within(step, share))), stage);
}

template <Scalar T, Geometry G>
Ramp<T, G> point_load_at(const Beam<T, G>& beam, const Place<T>& place, Stage stage) {
  const auto& points = beam.loads->at_stretch_start;
  return points.empty() || place.tau > 0 ? Ramp<T, G>{} : ramp_of(points[place.stretch], stage);
}

}  // namespace curvebeam::detail
