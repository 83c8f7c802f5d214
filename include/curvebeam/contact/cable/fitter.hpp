#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/contact/cable/cables.hpp>
#include <curvebeam/contact/geometry/crossing.hpp>
#include <curvebeam/contact/survey.hpp>
#include <memory>
#include <vector>

namespace curvebeam::detail::contact {

/// Cuts and joins a cable's arcs. The true cable has a kink only on a corner, so any other kink
/// between two arcs measures their error, be that of a catenary or of the edge of a wrap.
template <Scalar T>
class CableFitter {
 public:
  struct Aim {
    double accuracy;
    double motion;
    bool is_falling;  ///< so that its kinks are real, except on something round
    bool may_join;
    bool minds_edges;
  };

  /// The record has been surveyed.
  CableFitter(const Scene<T>& scene, const CableShape<T>& shape, const Record<T>& record,
              const LoadLevel<T>& now, const Aim& aim)
      : scene_(&scene),
        shape_(&shape),
        mesh_(shape.mesh),
        aim_(aim),
        tensions_(tensions_on(shape, record)),
        distances_(shape.distances),
        parts_(mesh_->nodes.size()),
        is_seated_(parts_.size()),
        is_touching_(parts_.size()),
        is_wrapped_(parts_.size()) {
    for (const Tension<T>& own : tensions_) force_ = std::max(force_, to_double(own.force));
    read_contacts(record);
    find_crossings(*record.now);
    mesh_->for_each_arc([&](std::size_t strand, std::size_t node) {
      const CableArc<T> arc = shape.arc(node);
      const std::array<Point<T>, 2> tangents{arc.tangent(0, T(0)), arc.tangent(1, T(1))};
      parts_[node] = std::max({parts_[node], parts_for(strand, {node, node + 2}, tangents),
                               parts_for_loads(strand, node, now)});
      if (width_of({node, node + 2}) <
          2 * std::max(steering::shortest_arc<T>(), aim.accuracy / 5) * length_of(strand))
        parts_[node] = std::min(parts_[node], 1.0);
    });
    is_coarse_ = std::ranges::any_of(parts_, [](double parts) { return parts > 1; });
    if (aim.minds_edges && !is_coarse_) find_edges(record);
  }

  /// Whether that is only to move knots onto the edges of wraps.
  [[nodiscard]] bool moves_knots() const { return moves_knots_; }

  /// Null if the arcs may stay. `state` has the nodes of the old mesh, and gets those of the new.
  [[nodiscard]] std::shared_ptr<const CableMesh<T>> recut(std::vector<T>& state) const {
    auto mesh = std::make_shared<CableMesh<T>>();
    Field<T> field;
    bool has_shrunk = false;
    for (std::size_t strand = 0; strand < scene_->strands.size(); ++strand) {
      const auto add = [&](const T& distance, const Point<T>& position) {
        const CableNode<T>& node =
            mesh->nodes.push_back({distance, scene_->strands[strand].drawn_at(distance)});
        field.push_back({{position - node.drawn}, {}});
      };
      const auto add_end = [&](std::size_t node) {
        mesh->nodes.push_back(mesh_->nodes[node]);
        field.push_back(node_at<T, Plane>(&state[node_size<Plane> * node]));
      };
      const std::size_t last = mesh_->first_node[strand + 1] - 1;
      add_end(mesh_->first_node[strand]);
      for (std::size_t from = mesh_->first_node[strand], to = 0; from < last; from = to) {
        for (to = from + 2; to < last && may_join(strand, {from, to + 2});) to += 2;
        const double parts = to == from + 2 && is_coarse_ && parts_[from] > steering::near_cutting
                                 ? std::min(std::ceil(parts_[from] / steering::near_cutting),
                                            steering::most_arc_parts)
                                 : 1;
        has_shrunk = has_shrunk || has_shrunk_at(from);
        const T& start = distances_[from];
        for (int link = 1; link < 2 * parts; ++link) {
          const T distance = start + static_cast<T>(link / (2 * parts)) * (distances_[to] - start);
          add(distance, shape_->at(strand, distance)[0]);
        }
        if (to < last)
          add(distances_[to], distances_[to] == shape_->distances[to]
                                  ? shape_->positions[to]
                                  : shape_->at(strand, distances_[to])[0]);
      }
      add_end(last);
      mesh->end_strand();
    }
    if (!is_coarse_ && !moves_knots_ && !(has_shrunk && aim_.may_join) &&
        static_cast<double>(mesh->nodes.size()) >
            steering::joined_arcs * static_cast<double>(mesh_->nodes.size()))
      return nullptr;
    const std::vector<T> entries = entries_of(field);
    state.erase(state.begin(), state.begin() + static_cast<std::ptrdiff_t>(node_size<Plane> *
                                                                           mesh_->nodes.size()));
    state.insert(state.begin(), entries.begin(), entries.end());
    return mesh;
  }

 private:
  using Knots = std::array<std::size_t, 2>;

  [[nodiscard]] double length_of(std::size_t strand) const {
    return to_double(scene_->strands[strand].member_length());
  }
  [[nodiscard]] double width_of(const Knots& knots) const {
    return to_double(T(shape_->distances[knots[1]] - shape_->distances[knots[0]]));
  }
  [[nodiscard]] double most_straying(std::size_t strand) const {
    return steering::arc_straying(aim_.accuracy) * length_of(strand);
  }

  /// Whether the flow has taken much of an arc's material, or shared it out unevenly.
  [[nodiscard]] bool has_shrunk_at(std::size_t node) const {
    return std::min(width_of({node, node + 1}), width_of({node + 1, node + 2})) <
           steering::shrunk_link *
               to_double(T(mesh_->nodes[node + 1].home - mesh_->nodes[node].home));
  }

  [[nodiscard]] bool is_slack(std::size_t node) const {
    return !(tensions_[node].force > 0) && !(tensions_[node + 1].force > 0);
  }

  /// How many arcs should take the place of one between two knots, which has these tangents there.
  [[nodiscard]] double parts_for(std::size_t strand, const Knots& knots,
                                 const std::array<Point<T>, 2>& tangents) const {
    const double width = width_of(knots);
    const Strand<T>& own = scene_->strands[strand];
    double kink = 0;
    if (mesh_->is_inner(strand, knots[0]) && !is_seated_[knots[0]] &&
        !(is_slack(knots[0]) && is_slack(knots[0] - 2)))
      kink = size_of(tangents[0] - shape_->arc(knots[0] - 2).tangent(1, T(1)));
    if (mesh_->is_inner(strand, knots[1]) && !is_seated_[knots[1]] &&
        !(is_slack(knots[1]) && is_slack(knots[1] - 2)))
      kink = std::max(kink, size_of(tangents[1] - shape_->arc(knots[1]).tangent(0, T(0))));
    if (aim_.is_falling && !is_wrapped_[knots[0]] && !is_wrapped_[knots[1]] &&
        width < steering::falling_arc * scene_->size)
      return 0;
    const double motion = std::clamp(aim_.motion, steering::least_motion<T>(), 1.0);
    const double lost_length =
        std::max(steering::arc_length_error(aim_.accuracy) * motion, 100 * epsilon<T>()) *
        length_of(strand);
    return std::max(
        {std::sqrt(steering::straying_by_kink * width * kink / most_straying(strand)),
         std::cbrt(steering::length_by_kink * width * kink * kink / lost_length),
         is_slack(knots[0]) ? 0 : size_of(tangents[1] - tangents[0]) / (2 * steering::arc_turning),
         width * steering::first_arcs /
             (2 * to_double(T(own.distance_of(1) - own.distance_of(0))))});
  }

  /// By how far the loads at its three nodes are from a line.
  [[nodiscard]] double parts_for_loads(std::size_t strand, std::size_t node,
                                       const LoadLevel<T>& now) const {
    const AxialPiece<T>& piece = *scene_->strands[strand].piece;
    if (!piece.beam.loads || piece.beam.loads->varying.empty() || !(force_ > 0)) return 0;
    const double width = width_of({node, node + 2});
    const auto at = [&](double share) {
      return now.acting(piece.beam.loads->at(static_cast<T>(
          (to_double(shape_->distances[node]) + share * width) / length_of(strand))));
    };
    const LoadValues<T, Plane> miss = at(0.1) + at(0.9) + scaled(T(-2), at(0.5));
    const double error =
        (size_of(wrench_of(miss).linear) / force_ + magnitude(miss.strain) / length_of(strand)) *
        width;
    return std::cbrt(error / aim_.accuracy);
  }

  [[nodiscard]] bool may_join(std::size_t strand, const Knots& knots) const {
    if (!aim_.may_join || moves_knots_ || is_seated_[knots[1] - 2] ||
        parts_[knots[0]] > steering::joined_arcs / 2 ||
        parts_[knots[1] - 2] > steering::joined_arcs / 2)
      return false;
    for (std::size_t n = knots[0]; n <= knots[1]; ++n) {
      if (is_touching_[n] &&
          (scene_->has_friction || !is_touching_[knots[0]] || !is_touching_[knots[1]]))
        return false;
    }
    const T middle = (shape_->distances[knots[0]] + shape_->distances[knots[1]]) / 2;
    const CableArc<T> arc(shape_->positions[knots[0]], shape_->at(strand, middle)[0],
                          shape_->positions[knots[1]]);
    const std::array<Point<T>, 2> tangents{arc.tangent(0, T(0)), arc.tangent(1, T(1))};
    const double change = size_of(tangents[0] - shape_->arc(knots[0]).tangent(0, T(0))) +
                          size_of(tangents[1] - shape_->arc(knots[1] - 2).tangent(1, T(1)));
    return steering::straying_by_kink * width_of(knots) * change < most_straying(strand) &&
           parts_for(strand, knots, tangents) < steering::joined_arcs;
  }

  void read_contacts(const Record<T>& record) {
    double rubbing = 0;
    for (const ContactPoint<T>& point : record.points) {
      const Pair<T>& pair = scene_->pairs[point.pair];
      if (pair.is_of_cable) rubbing += to_double(T(pair.friction * point.bearing.normal));
    }
    const ContactPoint<T>* last = nullptr;
    for (const ContactPoint<T>& point : record.points) {
      const Pair<T>& pair = scene_->pairs[point.pair];
      if (!pair.is_of_cable) continue;
      const std::size_t strand = scene_->strand_at(pair.parties[0], to_double(point.distances[0]));
      const std::size_t link = shape_->link_at(strand, point.distances[0]);
      const std::size_t arc = arc_at(pair, point.distances[0]);
      double& parts = parts_[arc];
      if (point.grip == Grip::sliding) {
        parts = std::max(parts, to_double(point.gap) < point.cell * steering::seat_slack
                                    ? steering::near_cutting * 2
                                    : 1.0);
        continue;
      }
      const std::size_t node = link + (point.points[0].share == 0 ? 0 : 1);
      is_touching_[node] = is_touching_[node] || point.bearing.normal > 0;
      if (point.grip == Grip::seat) {
        is_seated_[node] = is_seated_[node] || (point.bearing.normal > 0 && point.is_on_point);
        continue;
      }
      is_wrapped_[node] =
          is_wrapped_[node] || (point.bearing.normal > 0 && point.is_round(scene_->size));
      // Friction changes the tension in steps.
      if (node > arc && rubbing > 0 && !aim_.is_falling) {
        parts = std::max(parts,
                         to_double(T(pair.friction * point.bearing.normal)) /
                             (steering::tension_step(aim_.accuracy) * std::max(force_, rubbing)));
      }
      if (last && last->pair == point.pair && last->node + 1 == point.node &&
          last->runs == point.runs && last->is_on_point == point.is_on_point &&
          node > mesh_->first_node[strand]) {
        const std::size_t before = node - 1 - (node - 1 - mesh_->first_node[strand]) % 2;
        parts_[before] = std::max(
            parts_[before], std::sqrt(dip_between(*last, point, before) / most_straying(strand)));
      }
      last = &point;
    }
  }

  /// An arc may bulge through a face between two nodes that touch different things.
  void find_crossings(const Placing<T>& now) {
    for (const Pair<T>& pair : scene_->pairs) {
      if (!pair.is_of_cable || scene_->body(pair, 1).kind == Body<T>::Kind::disc) continue;
      const double depth = most_straying(scene_->parties[pair.parties[0]].strands[0]);
      for_each_crossing(now[pair.parties[0]]->curve, now[pair.parties[1]]->curve, depth, 0,
                        [&](const std::array<double, 2>& place) {
                          double& parts = parts_[arc_at(pair, static_cast<T>(place[0]))];
                          parts = std::max(parts, 2 * steering::near_cutting);
                        });
    }
  }

  /// By its first node.
  [[nodiscard]] std::size_t arc_at(const Pair<T>& pair, const T& distance) const {
    const std::size_t strand = scene_->strand_at(pair.parties[0], to_double(distance));
    const std::size_t link = shape_->link_at(strand, distance);
    return link - (link - mesh_->first_node[strand]) % 2;
  }

  void find_edges(const Record<T>& record) {
    for (const List<const ContactPoint<T>*>& patch : patches_of(*scene_, record)) {
      const Pair<T>& pair = scene_->pairs[patch[0]->pair];
      if (!pair.is_of_cable || patch.size() == 1) continue;
      for (const T& edge : wrap_of(*scene_, record, patch)) {
        const std::size_t strand = scene_->strand_at(pair.parties[0], to_double(edge));
        const std::size_t link = shape_->link_at(strand, edge);
        const std::size_t knot = link + (link - mesh_->first_node[strand]) % 2;
        if (!mesh_->is_inner(strand, knot) || is_seated_[knot] || is_slack(knot) ||
            is_slack(knot - 2) ||
            magnitude(T(edge - distances_[knot])) <=
                steering::edge_slack(aim_.accuracy) * length_of(strand))
          continue;
        distances_[knot] = edge;
        moves_knots_ = true;
      }
    }
  }

  /// How far a link sinks in between its nodes, which are on an arc that starts at `node`.
  [[nodiscard]] double dip_between(const ContactPoint<T>& a, const ContactPoint<T>& b,
                                   std::size_t node) const {
    const double bend =
        to_double(T(a.sense(0) * shape_->arc(node).curvature() +
                    (a.turning() / a.raised_speed() + b.turning() / b.raised_speed()) / 2));
    const double chord = size_of(b.points[0].position - a.points[0].position);
    const double bulge = bend * chord * chord / 2;
    const std::array<double, 2> gaps{std::max(0.0, to_double(a.gap)),
                                     std::max(0.0, to_double(b.gap))};
    if (!(bulge > std::abs(gaps[1] - gaps[0]))) return 0;
    const double share = (1 - (gaps[1] - gaps[0]) / bulge) / 2;
    return std::max(0.0, bulge * share * share - gaps[0]);
  }

  const Scene<T>* scene_;
  const CableShape<T>* shape_;
  const CableMesh<T>* mesh_;
  Aim aim_;
  List<Tension<T>> tensions_;
  double force_ = 0;   ///< the greatest of those
  List<T> distances_;  ///< that the knots are to have
  bool is_coarse_ = false;
  bool moves_knots_ = false;
  List<double> parts_;  ///< that each arc should be cut into, by its first node
  List<bool> is_seated_;
  List<bool> is_touching_;
  List<bool> is_wrapped_;  ///< it bears on something round
};

}  // namespace curvebeam::detail::contact
