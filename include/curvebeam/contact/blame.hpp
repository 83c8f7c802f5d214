#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/crossing.hpp>
#include <curvebeam/contact/piercing.hpp>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/contact/search/search.hpp>
#include <curvebeam/contact/stencil.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/element/group.hpp>
#include <optional>
#include <string>

namespace curvebeam::detail::contact {

/// Keeps what has gone wrong with contacts, so that a failure can name its parties.
template <Scalar T, Geometry G = Plane>
class Blame {
 public:
  explicit Blame(const Scene<T, G>& scene) : scene_(&scene) {}

  // Of the last linearisation:
  std::optional<std::size_t> shrunk;  ///< an obstacle
  std::optional<std::size_t> pinched_pair;
  std::optional<std::size_t> folded_pair;
  std::optional<std::uint32_t> doubtful_pair;

  /// Whether something may have gone through something else.
  bool finds_doubt(const Placing<T, G>& before, const Placing<T, G>& now,
                   const List<ContactPoint<T, G>>& points, const T& load) {
    if constexpr (is_plane<G>) return finds_crossing(before, now, points, load);
    return doubtful_pair.has_value();
  }

  /// Short steps that close in on a piercing do not clear it.
  void accept(const T& load) {
    if (magnitude(T(load - pierced_load_)) > steering::sliver * magnitude(load))
      pierced_pair_.reset();
  }

  /// The compliance falls as the forces rise, so a contact that a correction gives more than the
  /// force `most`, time after time, has nowhere to go.
  void watch_for_jam(const List<ContactPoint<T, G>>& points, const List<Rows<T, G>>& forces,
                     double most) {
    const Rows<T, G>* const heaviest =
        std::max_element(forces.begin(), forces.begin() + points.size(),
                         [](const auto& a, const auto& b) { return a[0] < b[0]; });
    const bool is_deep = !points.empty() && to_double((*heaviest)[0]) > most;
    deep_corrections_ = is_deep ? deep_corrections_ + 1 : 0;
    if (deep_corrections_ < steering::jammed_corrections) return jammed_.reset();
    name_jam(points[static_cast<std::size_t>(heaviest - forces.begin())]);
  }

  void name_jam(const ContactPoint<T, G>& point) {
    const Pair<T>& pair = scene_->pairs[point.pair];
    const Party<T, G>& own = scene_->parties[pair.parties[0]];
    const double fraction = to_double(point.distances[0]) / own.body.length();
    const bool is_end =
        point.grip == Grip::vertex && std::abs(fraction - std::round(fraction)) < steering::sliver;
    jammed_ = message({is_end ? (fraction < 0.5 ? "the start of " : "the end of ") : "", own.name(),
                       " and ", scene_->parties[pair.parties[1]].name(),
                       " are driven into each other, and neither can give way"});
  }

  [[nodiscard]] std::string explain(Status status) const {
    if (status == Status::out_of_range && pinched_pair) {
      const auto names = scene_->names(scene_->pairs[*pinched_pair]);
      return message({names[1], " would become no wider than ", names[0]});
    }
    if (status == Status::out_of_range && shrunk)
      return message({scene_->parties[*shrunk].name(), " would shrink to less than nothing"});
    if (status == Status::out_of_range && folded_pair) {
      const auto [first, second] = scene_->pairs[*folded_pair].parties;
      return message({scene_->parties[first].name(), " and ", scene_->parties[second].name(),
                      " fold so far at their joint that their depths overlap; give them no "
                      "offsets, or no contact"});
    }
    if (jammed_ && (status == Status::out_of_range || status == Status::diverged)) return *jammed_;
    if (status == Status::diverged && pierced_pair_) {
      const auto [member, obstacle] = scene_->pairs[*pierced_pair_].parties;
      return message({scene_->parties[member].name(),
                      " has sunk halfway to the middle of the soft ",
                      scene_->parties[obstacle].name(),
                      ", and would pass through it; raise the stiffness, or leave it out"});
    }
    if (status != Status::diverged || !doubtful_pair) return {};
    const Pair<T>& pair = scene_->pairs[*doubtful_pair];
    return message({"it cannot be told on which side ", scene_->parties[pair.parties[0]].name(),
                    " passes ", scene_->parties[pair.parties[1]].name()});
  }

 private:
  /// Curves that cross have met between two nodes, or too far from where they were for a search.
  bool finds_crossing(const Placing<T, G>& before, const Placing<T, G>& now,
                      const List<ContactPoint<T, G>>& points, const T& load) {
    for (std::uint32_t p = 0; p < scene_->pairs.size() && !doubtful_pair; ++p) {
      const Pair<T>& pair = scene_->pairs[p];
      if (pair.soft && has_pierced(*scene_, pair, before, now)) {
        pierced_pair_ = p;
        pierced_load_ = load;
        return true;
      }
      if (pair.soft || scene_->body(pair, 1).kind == Body<T, G>::Kind::disc) continue;
      const double noise = Search<T, G>::noise_of(*scene_, p);
      for_each_crossing(now[pair.parties[0]]->curve, now[pair.parties[1]]->curve, noise,
                        pair.offsets[0] + pair.offsets[1] > 0 ? 0 : steering::crossing_depth,
                        [&](const std::array<double, 2>& place) {
                          if (!pair.is_joined(place, noise) &&
                              !is_bulge(p, now[pair.parties[0]]->curve, place[0], points))
                            doubtful_pair = p;
                        });
    }
    for (std::size_t c = 1; c < points.size() && !doubtful_pair; ++c) {
      if (straddle(points[c - 1], points[c])) doubtful_pair = points[c].pair;
    }
    return doubtful_pair.has_value();
  }

  /// Whether neighbouring skids are on either side of one face. The member then goes through that,
  /// however flat the angle.
  static bool straddle(const ContactPoint<T, G>& a, const ContactPoint<T, G>& b) {
    return a.grip == Grip::skid && b.grip == Grip::skid && a.pair == b.pair && a.runs == b.runs &&
           !a.is_on_point && !b.is_on_point && a.bearing.normal + b.bearing.normal > 0 &&
           dot(a.normal, b.normal) < 0 && dot(a.points[1].tangent, b.points[1].tangent) > 0 &&
           magnitude(T(a.distances[1] - b.distances[1])) < a.cell + b.cell &&
           magnitude(T(a.distances[0] - b.distances[0])) < a.cell + b.cell;
  }

  /// A cable's arc may dip into a solid beside a node that bears on that. It is then cut, and its
  /// new nodes are pushed out.
  [[nodiscard]] bool is_bulge(std::uint32_t index, const Curve<T, G>& curve, double distance,
                              const List<ContactPoint<T, G>>& points) const {
    const Pair<T>& pair = scene_->pairs[index];
    if (!pair.is_of_cable || scene_->body(pair, 1).kind != Body<T, G>::Kind::solid) return false;
    const double link = curve.spans[curve.span_at(0, distance)].length();
    return std::ranges::any_of(points, [&](const ContactPoint<T, G>& own) {
      return own.pair == index && own.bearing.normal > 0 &&
             std::abs(to_double(own.distances[0]) - distance) < own.cell + link;
    });
  }

  const Scene<T, G>* scene_;
  std::optional<std::size_t> pierced_pair_;  ///< near the load of the last accepted state
  T pierced_load_ = T(0);
  int deep_corrections_ = 0;
  std::optional<std::string> jammed_;
};

}  // namespace curvebeam::detail::contact
