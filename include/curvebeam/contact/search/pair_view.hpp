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

namespace curvebeam::detail::contact {

/// A party now, and on its way from the last accepted state.
template <Scalar T>
struct Swept {
  const Placed<T>* now;
  const Placed<T>* then;
  List<double> travel{};  ///< of each span
  List<Box> boxes{};
  BoxTree tree{};
};

enum class Purpose {
  iteration,
  survey,   ///< anchored skids take the curvature that their gaps now have
  overlaps  ///< places behind a solid's face are found too
};

/// Two spans that are near, one of each party.
using SpanPair = std::array<std::uint32_t, 2>;

/// The two parties of a pair, and what every kind of contact between them is judged by.
template <Scalar T>
class PairView {
 public:
  using Contact = ContactPoint<T>;
  using Kind = typename Body<T>::Kind;

  /// A gap within `noise` is none.
  PairView(const Scene<T>& scene, std::uint32_t its_index, const List<Swept<T>>& parties,
           const Precedents<T>& its_precedents, double its_noise, Purpose purpose,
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
        last_radius_(to_double(T(radius - swept[1]->now->radius + swept[1]->then->radius))),
        takes_all_(purpose == Purpose::overlaps) {}

  const Pair<T>* pair;
  std::array<const Body<T>*, 2> bodies;
  std::array<const Swept<T>*, 2> swept;
  const Precedents<T>* precedents;
  T radius;  ///< how far apart the two curves are where they touch
  double noise;
  bool keeps_bends;
  List<Contact>* found;
  std::uint32_t index;       ///< of the pair
  bool is_in_doubt = false;  ///< something may have gone through unseen

  [[nodiscard]] const Curve<T>& curve(std::size_t party) const { return swept[party]->now->curve; }
  [[nodiscard]] const Curve<T>& last_curve(std::size_t party) const {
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

  /// The directions in which a party's curve leaves a corner. The second is zero at a free end.
  [[nodiscard]] std::array<Point<>, 2> arms_of(std::size_t party, std::uint32_t run,
                                               std::size_t side) const {
    const auto& next = bodies[party]->runs[run].neighbours[side];
    const double sign = side == 0 ? 1 : -1;
    return {sign * plain(curve(party).end_of(run, side).tangent),
            next ? -sign * plain(curve(party).end_of(*next, 1 - side).tangent) : Point<>{}};
  }

  static bool is_in_cone(const std::array<Point<>, 2>& arms, const Point<>& outwards) {
    return std::max(dot(arms[0], outwards), dot(arms[1], outwards)) <= steering::cone_slack;
  }

  /// Of a point of one party against a run of the other.
  [[nodiscard]] Passage passage_of(const Contact& point, std::size_t on, const Foot<T>& now) const {
    const std::uint32_t run = point.runs[on];
    const Point<T> then =
        last_curve(1 - on).at(point.runs[1 - on], point.distances[1 - on]).position;
    // A kink of a member leads nothing on, as it is no ridge to the other party.
    const auto is_open = [&](std::size_t side) {
      return !curve(on).is_endless &&
             end_of(on, run, side) <= (on == 0 ? RunEnd::blunt : RunEnd::open);
    };
    return Passage::of(last_curve(on).foot(run, then, now.distance), now, curve(on).range(run),
                       {is_open(0), is_open(1)});
  }

  [[nodiscard]] double travel_of(const Contact& point) const {
    return swept[0]->travel[point.points[0].span] + swept[1]->travel[point.points[1].span];
  }

  /// How far a contact may have come since the last iteration.
  [[nodiscard]] double reach_of(const Contact& point) const {
    return 2 * (point.cell + travel_of(point)) + last_radius_;
  }

  void set_normal(Contact& point, const Point<T>& normal) const {
    point.normal = normal;
    point.gap = dot(normal, point.points[0].position - point.points[1].position) - radius;
  }

  [[nodiscard]] Contact draft(Grip grip, const std::array<std::uint32_t, 2>& runs,
                              const std::array<T, 2>& distances,
                              const std::array<CurvePoint<T>, 2>& points, bool is_on_point) const {
    return {index,     grip,   runs,
            distances, points, is_on_point,
            {},        T(0),   curve(0).spans[points[0].span].length()};
  }

  [[nodiscard]] bool is_joined(const Contact& point) const {
    return pair->is_joined({to_double(point.distances[0]), to_double(point.distances[1])}, noise);
  }

  /// Gives a contact its side, and tells whether it holds. Its normal is the left one of party
  /// `on`, whose foot is given; `side` is the sign that the shapes allow, or zero for either.
  bool takes_side(Contact& point, std::size_t on, const Foot<T>& foot, int side) {
    if (is_joined(point)) return false;
    const double travel = travel_of(point);
    const auto gap_on = [&](int own) {
      return to_double(T(T(own) * (point.gap + radius) - radius));
    };
    int known = precedents->side_of(point, reach_of(point));
    // Nothing sinks in by twice its travel, which is that of the nodes, unless a cable has been
    // cut.
    if (!pair->is_of_cable &&
        gap_on(known) < -2 * travel - steering::crossing_depth * point.cell - noise)
      known = 0;
    // What lies on one side of a sheet may seem to be just on the other.
    if (side * known < 0 && radius == 0 && own_side() == 0 && on == 0) return false;
    const bool is_clear = side != 0 && gap_on(side) > noise;
    bool holds = is_clear || (known != 0 && side * known >= 0);
    if (holds) {
      side = side != 0 ? side : known;
    } else {
      const double entry = (on == 0 ? -1 : 1) * passage_of(point, on, foot).entry();
      if (side == 0) side = std::abs(entry) > noise ? (entry > 0 ? 1 : -1) : drawn_side(on);
      holds = side * entry >= -noise || takes_all_;
    }
    set_normal(point, T(side) * point.normal);
    return holds && to_double(point.least_gap()) < steering::margin(point.cell, travel);
  }

  /// For what is drawn right on something without thickness.
  [[nodiscard]] int drawn_side(std::size_t on) const {
    return on == 0 && pair->side == Side::left ? -1 : 1;
  }

  void check_way(const Contact& point, std::size_t on, const Foot<T>& foot, bool is_one_sided) {
    if (is_in_doubt || is_joined(point) || precedents->touches_near(point, reach_of(point))) return;
    const Passage passage = passage_of(point, on, foot);
    const double way =
        std::hypot(passage.across[1] - passage.across[0], passage.along[1] - passage.along[0]);
    is_in_doubt = (!is_one_sided || passage.across[0] > 0) &&
                  passage.may_have_struck(std::max(to_double(radius), last_radius_), noise,
                                          steering::swerve * way);
  }

  /// Of a vertex, against a face of a solid that does not bear on it.
  void check_cut(const Contact& point, const Foot<T>& foot) {
    if (is_in_doubt || own_side() == 0 || pair->is_of_cable || curve(1).is_endless) return;
    const auto is_convex = [&](std::size_t side) {
      return end_of(1, point.runs[1], side) != RunEnd::hollow;
    };
    is_in_doubt = passage_of(point, 1, foot)
                      .has_cut_through(to_double(radius), noise, {is_convex(0), is_convex(1)});
  }

  /// Above 1 where the member slides on the second party, and below that where a skid bears on it.
  [[nodiscard]] double sharpness(const Contact& point) const {
    const double turning = to_double(point.turning());
    if (!(turning > 0)) return 0;
    const double rounding = to_double(T(point.speed() + radius * point.turning())) / turning;
    const double reach = point.cell + travel_of(point);
    return std::min(reach / (steering::sharp_turning * rounding + noise),
                    (1 + rounding * to_double(point.curvature())) / steering::wrapped_share);
  }

  [[nodiscard]] bool is_beyond(std::size_t party, std::uint32_t run, const Foot<T>& foot,
                               bool is_hollow = false) const {
    const RunEnd end = is_hollow ? RunEnd::hollow : end_of(party, run, foot.excess < 0 ? 0 : 1);
    const double cell = curve(party).spans[foot.on.span].length();
    const double slack = end == RunEnd::smooth ? steering::sliver * cell
                         : end == RunEnd::hollow
                             ? std::min(steering::sliver * cell + magnitude(foot.across), cell / 2)
                             : noise;
    return std::abs(foot.excess) > slack;
  }

  /// Whether a foot is past a corner of a sheet that is hollow on the side where it has touched.
  [[nodiscard]] bool is_past_hollow(const Contact& point, const Foot<T>& foot) const {
    if (foot.excess == 0 || own_side() != 0) return false;
    const Point<> next = arms_of(1, point.runs[1], foot.excess < 0 ? 0 : 1)[1];
    const double rise = dot(next, plain(point.normal));
    return rise * precedents->side_of(point, reach_of(point)) > 0;
  }

  [[nodiscard]] bool takes_all() const { return takes_all_; }

  [[nodiscard]] int own_side() const { return bodies[1]->kind == Kind::solid ? 1 : 0; }

  /// From a contact's second point to its first, in the last accepted state.
  [[nodiscard]] Point<> last_way(const Contact& point) const {
    return plain(last_curve(0).at(point.runs[0], point.distances[0]).position -
                 last_curve(1).at(point.runs[1], point.distances[1]).position);
  }

 private:
  double last_radius_;
  bool takes_all_;
};

}  // namespace curvebeam::detail::contact
