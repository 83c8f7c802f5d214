#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/load_ramp.hpp>
#include <curvebeam/core/access.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/element/beam/evaluation.hpp>
#include <curvebeam/element/beam/shooting.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/element/mesh/law_doubt.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <span>
#include <string>
#include <utility>

// What a bare element does whatever its shape and law.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
ElementResult<T, G> failed(const ElementState<T, G>& from, ElementStatus status,
                           const std::string& reason) {
  ElementResult<T, G> result;
  result.state = from;
  result.status = status;
  result.message = reason;
  return result;
}

/// After the share `progress` of the move.
template <Scalar T, Geometry G>
ElementResult<T, G> failed(const ElementState<T, G>& from, const Bar<T, G>& bar, Status status,
                           Failure failure, double progress) {
  if (status == Status::exhausted) failure = {Fault::too_fine};
  if (status == Status::exhausted || status == Status::out_of_range) {
    const bool is_law = failure.fault == Fault::no_inverse || failure.fault == Fault::crushed;
    return failed(from, is_law ? ElementStatus::no_inverse : ElementStatus::out_of_range,
                  explain(failure, "the element", bar));
  }
  const double share = std::round(1e3 * progress) / 1e3;
  return failed(from, ElementStatus::not_converged,
                status == Status::stopped
                    ? message({"the element snaps through between its ends at ", share,
                               " of the way to these displacements; use more elements there"})
                    : message({"at ", share, " of the way to these displacements, ",
                               explain({Fault::diverged}, "the element")}));
}

template <Scalar T, Geometry G>
std::shared_ptr<const PreparedMesh<T, G>> prepare_at_rest(const Beam<T, G>& beam) {
  const std::span beams(&beam, 1);
  return std::make_shared<const PreparedMesh<T, G>>(
      beams, std::make_shared<const Mesh<T>>(first_mesh(beams)), Stage::growing_loads);
}

/// At the ends of the steps.
template <Scalar T>
CURVEBEAM_DETAIL_COLD std::string doubt_of(const Beam<T>& beam, const PreparedMesh<T>& prepared,
                                           const Field<T>& field) {
  List<Place<T>> places{beam.place_of(0)};
  for (const Step<T>& step : prepared.mesh().steps) places.push_back(step.to);
  return doubt_of_law(beam, "the element", places,
                      sample<T>(std::span(&beam, 1), prepared.mesh(), field, T(0),
                                Stage::growing_loads, 0, places));
}

template <Scalar T, Geometry G>
ElementResult<T, G> evaluate_beam(const Beam<T, G>& beam,
                                  const std::shared_ptr<const PreparedMesh<T, G>>& at_rest,
                                  const std::array<T, 2 * G::dofs>& d,
                                  const ElementState<T, G>& from) {
  const ShotState<T, G>& last = Access::inside(from);
  for (const T& value : d) {
    if (!is_finite(value)) {
      return failed(from, ElementStatus::invalid_input, "a displacement is not a finite number");
    }
  }
  if (last.bar && last.bar != beam.bar) {
    return failed(from, ElementStatus::invalid_input, "the state belongs to another element");
  }
  Shooting<T, G> shooting(beam, last.bar ? last.prepared : at_rest,
                          last.bar ? last.field : Field<T, G>(at_rest->mesh().node_count()));
  LoadRamp<T> ramp(shooting);
  const auto [start, end] = node_at<T, G>(d.data());
  try {
    const Status status = ramp.run(shooting.set_out(start, end));
    if (status != Status::ok) {
      return failed(from, *beam.bar, status, shooting.failure(), to_double(ramp.point().load));
    }
  } catch (const InvalidModel& error) {  // From a finer step, which samples the parts anew.
    return failed(from, ElementStatus::invalid_input, error.what());
  }
  ElementResult<T, G> result;
  Field<T, G> field = field_of<G>(ramp.point().state.coordinates);
  if constexpr (is_plane<G>) {
    if (beam.bar->has_fixed_rule) result.message = doubt_of(beam, *shooting.prepared(), field);
  }
  field.front().displacement = start;  // with their whole turns, for the next evaluation
  field.back().displacement = end;
  for (std::size_t i = 0; i < G::dofs; ++i) {
    result.forces[i] = field.front().force[i];
    result.forces[G::dofs + i] = -field.back().force[i];
  }
  result.state = Access::make<ElementState<T, G>>(
      ShotState<T, G>{beam.bar, shooting.prepared(), std::move(field)});
  result.stiffness = shooting.stiffness();
  result.status = ElementStatus::converged;
  result.hidden_modes = ramp.point().negative_pivots;
  result.spans = static_cast<int>(shooting.prepared()->mesh().spans.size());
  result.iterations = static_cast<int>(ramp.linearisations()) - 1;
  return result;
}

}  // namespace curvebeam::detail
