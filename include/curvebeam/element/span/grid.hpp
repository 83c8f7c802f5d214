#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <queue>
#include <utility>
#include <vector>

// The fixed grid of a `FiniteDifference` member.

namespace curvebeam::detail {

/// Shares out segments among runs of the given lengths, so that the longest segment is shortest.
inline List<std::size_t> share_out(const std::vector<double>& lengths, std::size_t segments) {
  double total = 0;
  for (const double length : lengths) total += length;
  const std::size_t spare = segments - std::min(segments, lengths.size());
  List<std::size_t> counts;
  std::priority_queue<std::pair<double, std::size_t>> longest;
  std::size_t given = 0;
  for (const double length : lengths) {
    counts.push_back(1 + static_cast<std::size_t>(static_cast<double>(spare) * length / total));
    longest.emplace(length / static_cast<double>(counts.back()), counts.size() - 1);
    given += counts.back();
  }
  for (; given < segments; ++given) {
    const std::size_t run = longest.top().second;
    longest.pop();
    longest.emplace(lengths[run] / static_cast<double>(++counts[run]), run);
  }
  return counts;
}

/// Adds equal segments over the stretches `first` to `last`, between which nothing jumps.
template <Scalar T>
void grid_run(Mesh<T>& mesh, const Beam<T>& beam, std::uint32_t first, std::uint32_t last,
              std::size_t count) {
  const Centreline<T> line = beam.centreline();
  const bool by_length = beam.bar->resolution.spacing == Spacing::arc_length;
  const auto measure = [&](std::uint32_t s) {
    return by_length ? line.stretch(s).length : line.stretch(s).t_width;
  };
  T total(0);
  for (std::uint32_t s = first; s <= last; ++s) total += measure(s);
  Place<T> from{first, T(0)};
  T passed(0);
  for (std::size_t i = 1; i < count; ++i) {
    const T wanted = total * static_cast<T>(i) / static_cast<T>(count);
    std::uint32_t s = from.stretch;
    while (!by_length && s < last && passed + measure(s) < wanted) passed += measure(s++);
    const Place<T> to = by_length
                            ? line.place_at((line.stretch(first).distance + wanted) / line.length())
                            : Place<T>{s, T((wanted - passed) / measure(s))};
    mesh.add_step({std::exchange(from, to), to});
  }
  mesh.add_step({from, {last, T(1)}});
}

template <Scalar T>
void grid_beam(Mesh<T>& mesh, const Beam<T>& beam, std::size_t index) {
  const auto& stretches = beam.stretches();
  List<std::uint32_t> firsts;
  std::vector<double> lengths;
  for (std::uint32_t s = 0; s < stretches.size(); ++s) {
    if (stretches[s].sharp) {
      firsts.push_back(s);
      lengths.push_back(0);
    }
    lengths.back() += to_double(stretches[s].length);
  }
  firsts.push_back(static_cast<std::uint32_t>(stretches.size()));
  const List<std::size_t> counts = share_out(lengths, beam.bar->resolution.segments);
  mesh.begin_span(index);
  for (std::size_t run = 0; run < counts.size(); ++run) {
    grid_run(mesh, beam, firsts[run], firsts[run + 1] - 1, counts[run]);
  }
}

}  // namespace curvebeam::detail
