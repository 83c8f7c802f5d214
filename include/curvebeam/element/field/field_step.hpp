#pragma once

#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/field_equations.hpp>
#include <curvebeam/element/march/extrapolation.hpp>
#include <curvebeam/element/span/step_preparation.hpp>
#include <memory>
#include <vector>

namespace curvebeam::detail {

/// Shape, section and loads at the nodes of one step in fields. Node 0 is its start and 1 its end.
template <Scalar T>
struct FieldStep {
  Step<T> step;
  Advance<T> advance;  ///< in the span's axes
  int stages;          ///< of its extrapolation
  double flexibility = 0;
  List<Vec<T>> tangents;
  List<NodeSection<T, FieldSection<T>>> sections;  ///< only the ends, if the others are the same
  List<Ramp<T>> loads;

  /// `axis` is the span's tangent at its start, as drawn.
  FieldStep(const Beam<T>& beam, const Step<T>& part, const Point<T>& axis, Stage stage)
      : step(part),
        advance(beam.centreline().advance(part.from, part.to)),
        stages(beam.bar->stages) {
    const Centreline<T> line = beam.centreline();
    const bool uniform = is_uniform(*beam.bar, line.stretch(step.from.stretch));
    const std::vector<T>& nodes = ExtrapolationRule<T>::with(stages).nodes;
    advance.chord = into_axes(axis, advance.chord);
    tangents.reserve(nodes.size());
    const bool is_alike = uniform && !beam.is_in_field() && beam.loads->varying.empty();
    const std::size_t distinct = is_alike ? 2 : nodes.size();
    sections.reserve(distinct);
    std::shared_ptr<const AnySection<T>> law;
    double compliance = 0;
    LocalShape<T> local;
    bool is_straight = false;
    for (const T& node : nodes) {
      if (sections.size() == distinct) {
        tangents.push_back(is_straight
                               ? Vec<T>(tangents[0])
                               : as_vec(into_axes(axis, line.at(within(step, node)).tangent)));
        continue;
      }
      const Place<T> place = within(step, node);
      if (tangents.empty() || !is_straight) local = line.at(place);
      is_straight = !is_autodiff<T> && local.curvature == 0 && line.stretch(place.stretch).circular;
      const T fraction = line.inner_fraction(place);
      if (!law || !uniform) {
        law = beam.bar->any_section({fraction, local.curvature});
        compliance = bending_compliance<T>(*law);
      }
      if (loads.empty() || !beam.loads->varying.empty())
        loads.push_back(ramp_of(beam.loads->at(fraction), stage));
      tangents.push_back(as_vec(into_axes(axis, local.tangent)));
      sections.push_back({T(local.speed * (step.to.tau - step.from.tau)),
                          {law,
                           law->shear_compliance,
                           {fraction, beam.is_in_field() ? line.position(place) : Point<T>{},
                            local.tangent, local.curvature}}});
      flexibility += magnitude(sections.back().speed) * compliance / static_cast<double>(distinct);
    }
  }

  [[nodiscard]] StepNodes<T, FieldSection<T>> nodes() const {
    return {tangents.data(), sections.data(), sections.size() == tangents.size() ? 1U : 0U,
            loads.data(), loads.size() > 1 ? 1U : 0U};
  }
};

}  // namespace curvebeam::detail
