#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/plane_view.hpp>
#include <optional>
#include <span>

namespace curvebeam::detail::contact {

/// A cable bears only on its nodes, so whatever is sharp would pass between them. Each such thing
/// draws the nearest knot onto itself, and is its *seat*. Once the cable bears on something round,
/// its nodes take over as vertices. On a corner the knot stays.
template <Scalar T>
class SeatSearch {
  using Contact = ContactPoint<T>;

 public:
  /// The view's contacts from `first` on are the places where the cable would slide.
  SeatSearch(PairView<T>& view, std::size_t first)
      : view_(&view), beads_(&view.swept[0]->now->beads) {
    List<Contact>& found = *view.found;
    List<Contact> sliding;
    sliding.append(std::span(found).subspan(first));
    found.erase(found.begin() + first, found.end());
    constexpr double far = std::numeric_limits<double>::max();
    const std::span<const Contact> last = view.precedents->between(view.index, -far, far);
    // The nearest gets the knot, but none takes it from another before it touches.
    std::ranges::sort(sliding, {}, [&](const Contact& own) {
      const bool had_knot = std::ranges::any_of(last, [&](const Contact& known) {
        return known.grip == Grip::seat && is_same_place(known, own);
      });
      return had_knot ? std::min(to_double(own.gap), 0.0) : to_double(own.gap);
    });
    for (const Contact& known : last) {
      if (!known.bearing.activity.touches()) continue;
      if (is_corner(known) && known.grip == Grip::seat) keep_seat(known);
      if (!is_corner(known)) loaded_.push_back(&known);
    }
    for (const Contact& point : sliding) offer(point);
  }

  /// Adds its own contacts, and takes out the vertices from `first` on that they outdo.
  void finish(std::size_t first) {
    List<Contact>& found = *view_->found;
    const auto is_outdone = [&](const Contact& vertex) {
      return std::ranges::any_of(seats_, [&](const Contact& seat) {
        const bool has_gone_through = vertex.is_on_point && is_same_place(vertex, seat) &&
                                      vertex.gap < 0 &&
                                      dot(vertex.normal, seat.normal) < T(steering::wrapped_share);
        return seat.grip == Grip::seat &&
               (has_gone_through || (vertex.home == seat.home && is_beside(vertex, seat)));
      });
    };
    List<Contact> vertices;
    vertices.append(std::span(found).subspan(first));
    found.erase(found.begin() + first, found.end());
    for (const Contact& vertex : vertices) {
      if (!is_outdone(vertex) && !has_rounded_corner(vertex, vertices)) found.push_back(vertex);
    }
    found.append(seats_);
  }

 private:
  [[nodiscard]] bool is_corner(const Contact& point) const {
    return point.is_on_point && to_double(view_->radius) <= view_->noise;
  }

  [[nodiscard]] static bool is_same_place(const Contact& a, const Contact& b) {
    return a.runs[1] == b.runs[1] && a.is_on_point == b.is_on_point &&
           a.distances[1] == b.distances[1];
  }

  /// A node that has flowed round a convex corner is behind the face that it has left. But it is
  /// nearer to the next, or clear of that while the cable bears close by.
  [[nodiscard]] bool has_rounded_corner(const Contact& vertex, const List<Contact>& all) const {
    if (vertex.is_on_point || !(to_double(vertex.gap) < -view_->noise) || view_->own_side() == 0)
      return false;
    return std::ranges::any_of(std::array{0U, 1U}, [&](std::size_t side) {
      const auto& next = view_->bodies[1]->runs[vertex.runs[1]].neighbours[side];
      if (!next || view_->end_of(1, vertex.runs[1], side) >= RunEnd::hollow) return false;
      const CurvePoint<T> corner = view_->curve(1).end_of(*next, 1 - side);
      const bool is_clear =
          cross(corner.tangent, vertex.points[0].position - corner.position) > view_->radius;
      return (is_clear && view_->precedents->touches_near(vertex, view_->reach_of(vertex))) ||
             std::ranges::any_of(all, [&](const Contact& other) {
               return other.node == vertex.node && !other.is_on_point && other.runs[1] == *next &&
                      other.gap > vertex.gap;
             });
    });
  }

  /// On the seat's run, or on the other one that meets at its corner.
  [[nodiscard]] bool is_beside(const Contact& vertex, const Contact& seat) const {
    const auto& neighbours = view_->bodies[1]->runs[seat.runs[1]].neighbours;
    return vertex.runs[1] == seat.runs[1] ||
           (seat.is_on_point && vertex.runs[1] == neighbours[seat.points[1].share == 0 ? 0 : 1]);
  }

  [[nodiscard]] std::optional<std::uint32_t> nearest_knot(double distance) const {
    const std::uint32_t span = view_->curve(0).span_at(0, distance);
    std::optional<std::uint32_t> nearest;
    const auto way_to = [&](std::uint32_t node) {
      return magnitude(T((*beads_)[node].distance - distance));
    };
    for (std::uint32_t node = std::max(span, 2U) - 2; node <= span + 3 && node < beads_->size();
         ++node) {
      if ((*beads_)[node].is_knot && (!nearest || way_to(node) < way_to(*nearest))) nearest = node;
    }
    return nearest;
  }

  [[nodiscard]] Contact seat_of(std::uint32_t node, const Contact& on,
                                const CurvePoint<T>& point) const {
    const Bead<T>& bead = (*beads_)[node];
    Contact seat = view_->draft(Grip::seat, {0, on.runs[1]}, {bead.distance, on.distances[1]},
                                {bead.point, point}, on.is_on_point);
    seat.home = bead.home;
    seat.node = node;
    return seat;
  }

  /// The cable's force lies along the bisector of its kink.
  void keep_seat(const Contact& known) {
    const bool is_same_mesh =
        known.node < beads_->size() && (*beads_)[known.node].home == known.home;
    const std::optional<std::uint32_t> node =
        is_same_mesh ? known.node : nearest_knot(to_double(known.distances[0]));
    if (!node || !(*beads_)[*node].is_knot) return;
    Contact seat = seat_of(
        *node, known, view_->curve(1).end_of(known.runs[1], known.points[1].share == 0 ? 0 : 1));
    view_->set_normal(seat, known.sense(0) * left_of(seat.points[0].tangent));
    seat.aside = dot(seat.tangent(), seat.points[0].position - seat.points[1].position);
    seats_.push_back(seat);
  }

  /// The nearest. If that has a seat, what has sunk in takes the next on its side.
  [[nodiscard]] std::optional<std::uint32_t> free_knot(const Contact& point) const {
    const auto seat_at = [&](std::uint32_t node) {
      return std::ranges::find_if(seats_, [&](const Contact& known) {
        return known.grip == Grip::seat && known.node == node;
      });
    };
    const std::optional<std::uint32_t> nearest = nearest_knot(to_double(point.distances[0]));
    if (!nearest || seat_at(*nearest) == seats_.end()) return nearest;
    const Point<T> way = point.points[1].position - seat_at(*nearest)->points[1].position;
    const std::uint32_t next = dot(way, point.points[0].tangent) > 0 ? *nearest + 2 : *nearest - 2;
    const bool has_sunk = to_double(point.gap) < -steering::crossing_depth * point.cell / 2;
    return has_sunk && (*beads_)[next].is_knot && seat_at(next) == seats_.end()
               ? std::optional(next)
               : std::nullopt;
  }

  void offer(const Contact& point) {
    const double rounding = to_double(T(point.speed() / point.turning() + view_->radius));
    const auto is_on_it = [&](const Contact* known) {
      return point.is_on_point
                 ? is_same_place(*known, point)
                 : view_->bodies[1]->way_between(to_double(known->distances[1]),
                                                 to_double(point.distances[1])) < 2 * rounding;
    };
    const auto is_near = [&](const Contact& known) {
      return magnitude(T(known.distances[0] - point.distances[0])) <
             view_->reach_of(point) + 4 * rounding;
    };
    if (std::ranges::any_of(
            loaded_, [&](const Contact* known) { return is_on_it(known) && is_near(*known); }) ||
        std::ranges::any_of(
            seats_, [&](const Contact& known) { return is_on_it(&known) && is_near(known); }))
      return;
    const std::optional<std::uint32_t> node = free_knot(point);
    if (!node) {
      // It waits for a finer mesh.
      seats_.push_back(point).home = (*beads_)[point.points[0].span].home;
      if (to_double(point.gap) < -steering::crossing_depth * point.cell) view_->is_in_doubt = true;
      return;
    }
    Contact seat = seat_of(*node, point, point.points[1]);
    view_->set_normal(seat, point.normal);
    const T aside = dot(seat.tangent(), seat.points[0].position - seat.points[1].position);
    // It need not chase what it does not touch.
    const auto slack = static_cast<T>(
        point.gap < 0 ? 0 : std::max(steering::seat_slack * point.cell, to_double(point.gap)));
    seat.aside = aside - std::clamp<T>(aside, T(-slack), slack);
    seats_.push_back(seat);
  }

  PairView<T>* view_;
  const List<Bead<T>>* beads_;
  List<const Contact*> loaded_;  ///< in the last iteration, on anything but a corner
  List<Contact> seats_;          ///< and the places that have found no knot
};

}  // namespace curvebeam::detail::contact
