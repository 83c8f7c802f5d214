#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/geometry/box_tree.hpp>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/sides.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <optional>

namespace curvebeam::detail::contact {

/// A party now, and on its way from the last accepted state.
template <Scalar T, Geometry G = Plane>
struct Swept {
  const Placed<T, G>* now;
  const Placed<T, G>* then;
  List<double> travel{};  ///< of each span
  List<Box<G>> boxes{};
  BoxTree<G> tree{};
};

enum class Purpose {
  iteration,
  survey,   ///< anchored skids take the curvature that their gaps now have
  overlaps  ///< places behind a solid's face are found too
};

/// Two spans that are near, one of each party.
using SpanPair = std::array<std::uint32_t, 2>;

/// A node of the first party, by the span that starts at it, which is one past the run's last at
/// its end.
struct Knot {
  std::uint32_t run;
  std::uint32_t node;
};

/// Consecutive spans of one run of the second party.
template <Scalar T>
struct Branch {
  std::uint32_t run;
  std::array<std::uint32_t, 2> spans;  ///< the first and the last
  T seed;                              ///< a distance on it to search from

  /// A foot that has strayed from it is another's.
  template <Geometry G>
  [[nodiscard]] bool holds(const Foot<T, G>& foot) const {
    return foot.on.span >= spans[0] && foot.on.span <= spans[1];
  }
};

/// A point of the first party that touches by itself.
template <Scalar T, Geometry G = Plane>
struct Vertex {
  std::uint32_t run;
  T distance;
  CurvePoint<T, G> point;
  std::array<PointIn<double, G>, 2> arms{};  ///< as in `PairBase::arms_of`, or none on a cable
};

/// The two parties of a pair, and what every kind of contact between them is judged by.
template <Scalar T, Geometry G = Plane>
class PairBase {
 public:
  using Contact = ContactPoint<T, G>;
  using Kind = typename Body<T, G>::Kind;

  /// A gap within `noise` is none.
  PairBase(const Scene<T, G>& scene, std::uint32_t its_index, const List<Swept<T, G>>& parties,
           const Precedents<T, G>& its_precedents, double its_noise, Purpose purpose,
           List<Contact>& all)
      : pair(&scene.pairs[its_index]),
        bodies{&scene.body(*pair, 0), &scene.body(*pair, 1)},
        swept{&parties[pair->parties[0]], &parties[pair->parties[1]]},
        precedents(&its_precedents),
        radius(pair->offsets[0] + pair->offsets[1] + swept[1]->now->radius),
        noise(its_noise),
        keeps_bends(purpose == Purpose::iteration),
        found(&all),
        index(its_index),
        last_radius_(magnitude(T(radius - swept[1]->now->radius + swept[1]->then->radius))),
        takes_all_(purpose == Purpose::overlaps) {}

  const Pair<T>* pair;
  std::array<const Body<T, G>*, 2> bodies;
  std::array<const Swept<T, G>*, 2> swept;
  const Precedents<T, G>* precedents;
  T radius;  ///< how far apart the two curves are where they touch
  double noise;
  bool keeps_bends;
  List<Contact>* found;
  std::uint32_t index;       ///< of the pair
  bool is_in_doubt = false;  ///< something may have gone through unseen

  [[nodiscard]] const Curve<T, G>& curve(std::size_t party) const {
    return swept[party]->now->curve;
  }
  [[nodiscard]] const Curve<T, G>& last_curve(std::size_t party) const {
    return swept[party]->then->curve;
  }

  [[nodiscard]] RunEnd end_of(std::size_t party, std::uint32_t run, std::size_t side) const {
    const bool is_last = run == (side == 0 ? 0 : bodies[party]->runs.size() - 1);
    return is_last && pair->sequels[party][side] ? RunEnd::smooth
                                                 : bodies[party]->runs[run].ends[side];
  }

  [[nodiscard]] bool has_corner(std::size_t party, std::uint32_t run, std::size_t side) const {
    return bodies[party]->runs[run].has_corner[side] && end_of(party, run, side) != RunEnd::smooth;
  }

  /// Calls `visit` for a disc, or for each end of a branch that is a corner.
  template <class Visit>
  void for_each_point(const Branch<T>& branch, const Visit& visit) const {
    if (bodies[1]->kind == Kind::disc) return visit(std::nullopt);
    for (const std::size_t side : {0U, 1U}) {
      if (branch.spans[side] + side == curve(1).first_span[branch.run + side] &&
          has_corner(1, branch.run, side))
        visit(side);
    }
  }

  /// The directions in which a party's curve leaves a corner. The second is zero at a free end.
  [[nodiscard]] std::array<PointIn<double, G>, 2> arms_of(std::size_t party, std::uint32_t run,
                                                          std::size_t side) const {
    const auto& next = bodies[party]->runs[run].neighbours[side];
    const double sign = side == 0 ? 1 : -1;
    return {
        sign * plain(curve(party).end_of(run, side).tangent),
        next ? -sign * plain(curve(party).end_of(*next, 1 - side).tangent) : PointIn<double, G>{}};
  }

  static bool is_in_cone(const std::array<PointIn<double, G>, 2>& arms,
                         const PointIn<double, G>& outwards) {
    return std::max(dot(arms[0], outwards), dot(arms[1], outwards)) <= steering::cone_slack;
  }

  [[nodiscard]] double travel_of(const Contact& point) const {
    return swept[0]->travel[point.points[0].span] + swept[1]->travel[point.points[1].span];
  }

  /// How far a contact may have come since the last iteration.
  [[nodiscard]] double reach_of(const Contact& point) const {
    return 2 * (point.cell + travel_of(point)) + last_radius_;
  }

  void set_normal(Contact& point, const PointIn<T, G>& normal) const {
    point.normal = normal;
    point.gap = dot(normal, point.points[0].position - point.points[1].position) - radius;
  }

  [[nodiscard]] Contact draft(Grip grip, const std::array<std::uint32_t, 2>& runs,
                              const std::array<T, 2>& distances,
                              const std::array<CurvePoint<T, G>, 2>& points,
                              bool is_on_point) const {
    return {index,     grip,   runs,
            distances, points, is_on_point,
            {},        T(0),   curve(0).spans[points[0].span].length()};
  }

  [[nodiscard]] bool is_joined(const Contact& point) const {
    return pair->is_joined({to_double(point.distances[0]), to_double(point.distances[1])}, noise);
  }

  [[nodiscard]] bool is_beyond(std::size_t party, std::uint32_t run, const Foot<T, G>& foot,
                               bool is_hollow = false) const {
    const RunEnd end = is_hollow ? RunEnd::hollow : end_of(party, run, foot.excess < 0 ? 0 : 1);
    const double cell = curve(party).spans[foot.on.span].length();
    const double slack = end == RunEnd::smooth ? steering::sliver * cell
                         : end == RunEnd::hollow
                             ? std::min(steering::sliver * cell + magnitude(foot.across), cell / 2)
                             : noise;
    return std::abs(foot.excess) > slack;
  }

  [[nodiscard]] bool takes_all() const { return takes_all_; }

  /// From a contact's second point to its first, in the last accepted state.
  [[nodiscard]] PointIn<double, G> last_way(const Contact& point) const {
    return plain(last_curve(0).at(point.runs[0], point.distances[0]).position -
                 last_curve(1).at(point.runs[1], point.distances[1]).position);
  }

  [[nodiscard]] double last_radius() const { return last_radius_; }

 private:
  double last_radius_;
  bool takes_all_;
};

// Each geometry has its own of these.

/// That with which side a contact is on, and how sharp it is.
template <Scalar T, Geometry G = Plane>
class PairView;
template <Scalar T, Geometry G>
class VertexSearch;
template <Scalar T, Geometry G>
class SlidingSearch;

/// Unless a skid stands for it, or one of the view's contacts from `first` on is the same.
template <Scalar T, Geometry G>
void add_sliding(PairView<T, G>& view, const ContactPoint<T, G>& point, std::size_t first) {
  // The skid that would stand in for it may be judged by a longer cell nearby, and be refused.
  ContactPoint<T, G> coarse = point;
  const List<CurveSpan<T, G>>& spans = view.curve(0).spans;
  for (const std::size_t next :
       {point.points[0].span - std::size_t{1}, point.points[0].span + std::size_t{1}}) {
    if (next < spans.size()) coarse.cell = std::max(coarse.cell, spans[next].length());
  }
  if (view.sharpness(coarse) < 1 - steering::overlap && (view.radius > 0 || !point.is_on_point))
    return;
  const auto is_same = [&](const ContactPoint<T, G>& known) {
    const double slack = steering::sliver * point.cell;
    return known.runs == point.runs && known.is_on_point == point.is_on_point &&
           dot(known.normal, point.normal) > 0 &&
           magnitude(T(known.distances[0] - point.distances[0])) < slack &&
           view.bodies[1]->way_between(to_double(known.distances[1]),
                                       to_double(point.distances[1])) < slack;
  };
  if (std::none_of(view.found->begin() + first, view.found->end(), is_same))
    view.found->push_back(point);
}

}  // namespace curvebeam::detail::contact
