#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <span>
#include <utility>

// The spans and steps of unloaded members.

namespace curvebeam::detail {

/// The angle, or ℓ√(|F|/EI), that one step of a bar's march can be expected to cover: where the
/// first Taylor term that it drops reaches the tolerance.
template <Scalar T, Geometry G>
double step_reach(const Bar<T, G>& bar) {
  double term = bar.resolution.tolerance;
  for (int i = 2; i <= 2 * bar.stages; ++i) term *= i;
  return std::pow(term, 0.5 / bar.stages);
}

/// Even without force, a much-curved member gets several spans, and so does each of very few
/// members: they fill the lanes, and save remeshing later.
template <Scalar T, Geometry G>
std::size_t fewest_spans(const Beam<T, G>& beam, std::size_t beam_count) {
  const Bar<T, G>& bar = *beam.bar;
  const auto for_turning = static_cast<std::size_t>(std::min(bar.turning / 1.7, 15.0)) + 1;
  const std::size_t most = bar.stretches.size() < 16 ? 4 : 8;
  return std::max(
      {for_turning, std::min(most, 8 / beam_count), beam.loads ? beam.loads->fewest_spans : 0});
}

/// Adds `count` equal steps that cover `whole`.
template <Scalar T>
void add_even_steps(Mesh<T>& mesh, const Step<T>& whole, std::size_t count) {
  Place<T> from = whole.from;
  for (std::size_t i = 1; i <= count; ++i) {
    const T share = static_cast<T>(static_cast<double>(i) / static_cast<double>(count));
    const Place<T> to{from.stretch, T(whole.from.tau + share * (whole.to.tau - whole.from.tau))};
    mesh.add_step({std::exchange(from, to), i == count ? whole.to : to});
  }
}

/// A part's share of a beam's spans, by length.
inline std::size_t spans_for_share(std::size_t spans, double share) {
  return std::max<std::size_t>(
      1, static_cast<std::size_t>(std::lround(share * static_cast<double>(spans))));
}

/// Covers the stretches `first` to `last` with their share of the beam's spans.
template <Scalar T, Geometry G>
void mesh_adaptive_run(Mesh<T>& mesh, const Beam<T, G>& beam, std::size_t index,
                       std::uint32_t first, std::uint32_t last, std::size_t beam_spans) {
  const Centreline<T, G> line = beam.centreline();
  const T origin = line.stretch(first).distance;
  const T run_length = line.stretch(last).distance + line.stretch(last).length - origin;
  const std::size_t spans = spans_for_share(beam_spans, to_double(T(run_length / line.length())));
  const double span_length = to_double(run_length) / static_cast<double>(spans);
  const double reach = step_reach(*beam.bar);
  std::size_t begun = 1;
  mesh.begin_span(index);
  for (std::uint32_t s = first; s <= last; ++s) {
    const double start = to_double(T(line.stretch(s).distance - origin));
    const double length = to_double(line.stretch(s).length);
    const double turning = magnitude(line.at({s, T(0.5)}).curvature) * length;
    for (double from = 0; from < 1;) {
      // A span ends at a stretch's end if that is near enough.
      const double ahead = static_cast<double>(begun) * span_length - start;
      const bool ends = begun < spans && ahead < length + 0.1 * span_length;
      const double to = ends && ahead < length - 0.1 * span_length ? ahead / length : 1;
      add_even_steps<T>(mesh, {{s, static_cast<T>(from)}, {s, static_cast<T>(to)}},
                        1 + static_cast<std::size_t>(turning * (to - from) / reach));
      from = to;
      if (ends) {
        mesh.begin_span(index);
        ++begun;
      }
    }
  }
}

template <Scalar T, Geometry G>
void mesh_adaptive_beam(Mesh<T>& mesh, const Beam<T, G>& beam, std::size_t index,
                        std::size_t spans) {
  const auto& stretches = beam.stretches();
  for (std::uint32_t first = beam.first_stretch, s = first; s <= beam.last_stretch(); ++s) {
    if (s == beam.last_stretch() || stretches[s + 1].starts_span) {
      mesh_adaptive_run(mesh, beam, index, std::exchange(first, s + 1), s, spans);
    }
  }
}

template <Scalar T, Geometry G>
void mesh_unloaded_beam(Mesh<T>& mesh, std::span<const Beam<T, G>> beams, std::size_t index) {
  const Beam<T, G>& beam = beams[index];
  if (!beam.is_adaptive()) return beam.bar->lay_grid(mesh, beam, index);
  mesh_adaptive_beam(mesh, beam, index, fewest_spans(beam, beams.size()));
}

template <Scalar T, Geometry G = Plane>
Mesh<T> first_mesh(std::span<const Beam<T, G>> beams) {
  Mesh<T> mesh;
  for (std::size_t b = 0; b < beams.size(); ++b) {
    mesh_unloaded_beam(mesh, beams, b);
    mesh.end_beam();
  }
  return mesh;
}

}  // namespace curvebeam::detail
