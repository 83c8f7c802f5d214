#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/search/pair_view.hpp>

namespace curvebeam::detail::contact {

/// In the plane, a curve has two sides and may have no thickness.
template <Scalar T>
class PairView<T, Plane> : public PairBase<T> {
  using Base = PairBase<T>;
  using Contact = ContactPoint<T>;
  using Kind = typename Body<T>::Kind;

 public:
  using Base::arms_of, Base::bodies, Base::curve, Base::end_of, Base::found, Base::is_in_cone,
      Base::is_in_doubt, Base::is_joined, Base::last_curve, Base::last_way, Base::noise, Base::pair,
      Base::precedents, Base::radius, Base::reach_of, Base::set_normal, Base::travel_of;
  using Base::Base;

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
      holds = side * entry >= -noise || this->takes_all();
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
                  passage.may_have_struck(std::max(to_double(radius), this->last_radius()), noise,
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

  /// Whether a foot is past a corner of a sheet that is hollow on the side where it has touched.
  [[nodiscard]] bool is_past_hollow(const Contact& point, const Foot<T>& foot) const {
    if (foot.excess == 0 || own_side() != 0) return false;
    const Point<> next = arms_of(1, point.runs[1], foot.excess < 0 ? 0 : 1)[1];
    const double rise = dot(next, plain(point.normal));
    return rise * precedents->side_of(point, reach_of(point)) > 0;
  }

  [[nodiscard]] int own_side() const { return bodies[1]->kind == Kind::solid ? 1 : 0; }

  /// Gives a skid its normal, and returns its side unless it has none. Zero is a `side` not known.
  int orient_skid(Contact& point, const Foot<T>& foot, int side) const {
    const Point<T> away = point.points[0].position - foot.on.position;
    if (point.is_on_point && !(size_of(away) > 0)) return 0;
    set_normal(point, point.is_on_point ? T(1 / norm(away)) * away : left_of(foot.on.tangent));
    if (side == 0) side = point.is_on_point ? 1 : rough_side(point, foot);
    set_normal(point, T(side) * point.normal);
    return side;
  }

  void add_skid(Contact& point, const Branch<T>& branch, const Foot<T>& foot, int side) {
    if (sharpness(point) > 1 + steering::overlap) return;
    if (!point.is_on_point) {
      set_normal(point, left_of(foot.on.tangent));
      if (branch.holds(foot) && takes_side(point, 1, foot, side)) found->push_back(point);
      return;
    }
    const Point<> normal = plain(point.normal);
    const std::size_t end = point.points[1].share == 0 ? 0 : 1;
    if (is_joined(point) ||
        (bodies[1]->kind != Kind::disc && !is_in_cone(arms_of(1, branch.run, end), normal)))
      return;
    if (point.gap < 0 && dot(last_way(point), normal) < 0) is_in_doubt = true;
    if (to_double(point.least_gap()) < steering::margin(point.cell, travel_of(point)))
      found->push_back(point);
  }

 private:
  /// To search on. `takes_side` has the last word.
  [[nodiscard]] int rough_side(const Contact& point, const Foot<T>& foot) const {
    if (own_side() != 0) return own_side();
    const int known = precedents->side_of(point, reach_of(point));
    return known != 0 ? known : passage_of(point, 1, foot).entry() >= -noise ? 1 : -1;
  }
};

}  // namespace curvebeam::detail::contact
