#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/contact/cable/cables.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/structure/contacts.hpp>
#include <curvebeam/structure/solution.hpp>
#include <span>
#include <vector>

namespace curvebeam::detail::contact {

/// Contacts are the last of the parts, and the beams come before those.
template <Scalar T, Geometry G>
const CableMesh<T>& cable_mesh_of(const Solution<T, G>& solution) {
  return *static_cast<const CableMesh<T>*>(
      Layout::of(solution.layout).meshes[solution.model->parts().size()].get());
}

/// A piece of a cable that may touch, in a solution.
template <Scalar T>
class CableView {
 public:
  CableView(const Scene<T>& scene, const Record<T>& record, const Solution<T>& solution,
            std::size_t piece)
      : index_(piece - scene.strands[0].piece->index),
        strand_(&scene.strands[index_]),
        line_(strand_->piece->beam.centreline()),
        now_{solution.load, solution.stage} {
    const CableMesh<T>& mesh = cable_mesh_of(solution);
    const Node<T, Plane>* const nodes =
        &solution.field[solution.node_of(2 * scene.strands[0].piece->index)];
    Field<T> field;
    field.append(std::span(nodes, mesh.nodes.size()));
    shape_ = CableShape<T>::of(mesh, entries_of(field), scene.size);
    tensions_ = tensions_on(shape_, record);
    for (const ContactPoint<T>& point : record.points) {
      if (point.grip == Grip::seat && point.bearing.normal > 0 &&
          scene.pairs[point.pair].parties[0] == strand_->party)
        kinks_.push_back(point.distances[0]);
    }
  }

  [[nodiscard]] Node<T, Plane> node_at(const Place<T>& place) const {
    const T distance = line_.fraction(place) * line_.length();
    const auto [position, tangent] = shape_.at(index_, distance);
    return {{position - line_.position(place) - strand_->shift_at(distance),
             turn_between(Plane{}, line_.at(place).tangent, tangent)},
            {T(-tension_at(distance)) * tangent}};
  }

  /// Its links, cut where a stretch ends.
  void add_parts(List<Step<T>>& parts) const {
    const Beam<T>& beam = strand_->piece->beam;
    Place<T> from = beam.place_of(0);
    for (std::size_t n = first() + 1; n <= last(); ++n) {
      const Place<T> to = n == last() ? beam.place_of(1) : place_at(shape_.distances[n]);
      for (; from.stretch < to.stretch; from = {from.stretch + 1, T(0)})
        parts.push_back({from, {from.stretch, T(1)}});
      if (precedes(from, to)) parts.push_back({std::exchange(from, to), to});
    }
  }

  [[nodiscard]] std::size_t arc_count() const { return (last() - first()) / 2; }

  /// For small motions, a polygon on a row of stays stands for a wrap between two distances. No
  /// mode that can be asked for fits between two of them.
  void add_stays(std::array<T, 2> ends, double compliance, bool sticks,
                 List<Stay<T, Plane>>& stays) const {
    using W = Wide<T>;
    ends = {std::max(ends[0], strand_->distance_of(0)), std::min(ends[1], strand_->distance_of(1))};
    if (!(ends[1] > ends[0])) return;
    double turning = 0;
    for (std::size_t n = first(); n < last(); n += 2) {
      const T width =
          std::min(ends[1], shape_.distances[n + 2]) - std::max(ends[0], shape_.distances[n]);
      turning += std::max(0.0, to_double(width)) * magnitude(shape_.arc(n).curvature());
    }
    const auto count =
        1 + static_cast<int>(
                std::max(turning / steering::stay_turning,
                         2 * limits::modes * to_double(T((ends[1] - ends[0]) / line_.length()))));
    const T width = (ends[1] - ends[0]) / T(count);
    for (int i = 0; i < count; ++i) {
      const std::array<T, 2> distances{T(ends[0] + T(i) * width), T(ends[0] + T(i + 1) * width)};
      const T middle = (distances[0] + distances[1]) / 2;
      const std::array<Point<T>, 2> tangents{shape_.at(index_, distances[0])[1],
                                             shape_.at(index_, distances[1])[1]};
      const Point<T> chord = T(1 / norm(tangents[0] + tangents[1])) * (tangents[0] + tangents[1]);
      const T turn = cross(chord, tangents[1] - tangents[0]);
      const T unstretched = strand_->piece->beam.bar->length_ratio * width;
      const T tension = tension_at(middle);
      // As it slides on a curve, the cable gives way to the force that presses it on.
      const T pressing =
          tension * turn + unstretched * dot(wrench_of(loads_at(middle)).linear, left_of(chord));
      const T along = sticks
                          ? static_cast<T>(1 / compliance)
                          : T(-pressing * turn / (2 * unstretched * stretch_at(middle, tension)));
      for (const std::size_t side : {0U, 1U}) {
        Stay<T, Plane>& stay = stays.push_back({place_at(distances[side]), {}});
        const Triple<W> t{convert<W>(tangents[side])};
        const Triple<W> n{left_of(t.linear)};
        for (std::size_t j = 0; j < Plane::axes; ++j)
          stay.stiffness[j] =
              W(n[j] / static_cast<W>(compliance)) * n + W(t[j] * convert<W>(along)) * t;
        if (side == 0) stay.chord = chord;
      }
    }
  }

 private:
  [[nodiscard]] std::size_t first() const { return shape_.mesh->first_node[index_]; }
  [[nodiscard]] std::size_t last() const { return shape_.mesh->first_node[index_ + 1] - 1; }

  [[nodiscard]] Place<T> place_at(const T& distance) const {
    const Beam<T>& beam = strand_->piece->beam;
    const Place<T> place = line_.place_at(std::clamp<T>(distance / line_.length(), T(0), T(1)));
    return precedes(place, beam.place_of(0))   ? beam.place_of(0)
           : precedes(beam.place_of(1), place) ? beam.place_of(1)
                                               : place;
  }

  [[nodiscard]] LoadValues<T, Plane> loads_at(const T& distance) const {
    const auto& loads = strand_->piece->beam.loads;
    return loads ? now_.acting(loads->at(T(distance / line_.length()))) : LoadValues<T, Plane>{};
  }

  [[nodiscard]] T stretch_at(const T& distance, const T& tension) const {
    return 1 + strand_->piece->prestrain(now_.stage, now_.load_factor)[0] +
           loads_at(distance).strain + tension * strand_->piece->compliance;
  }

  /// At a share of a link. Its own is that at its centroid, and the load along it does the rest.
  [[nodiscard]] T tension_in(std::size_t node, const T& share) const {
    const T& own = tensions_[node].force;
    if (!(own > 0)) return T(0);
    const std::size_t link = (node - first()) % 2;
    const CableArc<T> arc = shape_.arc(node - link);
    const T middle = (shape_.distances[node] + shape_.distances[node + 1]) / 2;
    const Point<T> centroid = T(1) / 6 * (T(4) * arc.way(link, T(0.5)) + arc.chords[link]);
    return own - dot(wrench_of(loads_at(middle)).linear, arc.way(link, share) - centroid) /
                     stretch_at(middle, own);
  }

  /// The steps that friction leaves between links are smoothed out, except on a corner.
  [[nodiscard]] T tension_at(const T& distance) const {
    const std::size_t node = shape_.link_at(index_, distance);
    const T share =
        (distance - shape_.distances[node]) / (shape_.distances[node + 1] - shape_.distances[node]);
    const auto step_at = [&](std::size_t n) {
      const bool is_smooth = shape_.mesh->is_inner(index_, n) &&
                             std::ranges::find(kinks_, shape_.distances[n]) == kinks_.end();
      return is_smooth ? T(tension_in(n, T(0)) - tension_in(n - 1, T(1))) : T(0);
    };
    return std::max<T>(
        tension_in(node, share) + (share * step_at(node + 1) - (1 - share) * step_at(node)) / 2,
        T(0));
  }

  std::size_t index_;
  const Strand<T>* strand_;
  Centreline<T> line_;
  LoadLevel<T> now_;
  CableShape<T> shape_;
  List<Tension<T>> tensions_;
  List<T> kinks_;  ///< the distances at which it is bent over corners
};

}  // namespace curvebeam::detail::contact
