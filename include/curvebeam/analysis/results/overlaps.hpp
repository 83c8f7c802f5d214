#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis/queries.hpp>
#include <curvebeam/contact/geometry/box_tree.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/structure/solution.hpp>
#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Finds where centrelines cross. Chords between the stations of a plot show where to look, and
/// ever shorter ones close in.
template <Scalar T>
class OverlapSearch {
 public:
  explicit OverlapSearch(const Solution<T>& solution)
      : solution_(&solution), origin_(solution.model->stated.position(0)) {}

  [[nodiscard]] CURVEBEAM_DETAIL_COLD std::vector<Overlap<T>> run() const {
    std::vector<Overlap<T>> found;
    const List<Crossing> now = crossings(false);
    if (now.empty()) return found;
    // Those that cross as one stage drew them, like a cross-spring pivot's, lie in different
    // planes.
    std::set<Members> exempt;
    for (const Crossing& own : crossings(true)) {
      const auto parts_them = [&](std::size_t start) {
        return own.members.first < start && start <= own.members.second;
      };
      if (std::ranges::none_of(solution_->model->stated.stage_starts, parts_them))
        exempt.insert(own.members);
    }
    for (const StatedPair<T>& pair : solution_->model->stated.pairs)
      exempt.insert(std::minmax(pair.members[0], pair.members[1]));
    for (const auto& [members, fractions] : now) {
      if (exempt.contains(members)) continue;
      const Member first = handle(members.first);
      const auto fraction = static_cast<T>(fractions[0]);
      found.push_back({first, fraction, handle(members.second), static_cast<T>(fractions[1]),
                       Query<T, Plane>::along(*solution_, first, {fraction})[0].position});
    }
    return found;
  }

 private:
  using Members = std::pair<std::size_t, std::size_t>;

  /// Each round cuts a chord and its neighbours into so many parts. The last is 1e-5 of the first.
  static constexpr int parts = 24;
  static constexpr int rounds = 6;

  /// In fractions and radians. Members that meet nearer an end, or at a smaller angle, only touch.
  static constexpr double least_reach = 1e-6;
  static constexpr double least_angle = 1e-3;

  struct Chord {
    std::size_t member;
    std::array<double, 2> fractions;
    std::array<Point<>, 2> ends;
  };

  struct Crossing {
    Members members;
    std::array<double, 2> fractions;
  };

  [[nodiscard]] Member handle(std::size_t member) const {
    return member_handle(solution_->model->serials.members[member], member);
  }

  void add_chords(std::size_t member, const std::vector<Station<T>>& stations, bool as_drawn,
                  List<Chord>& chords) const {
    const auto position = [&](const Station<T>& own) {
      const Point<T> move{own.displacement.x, own.displacement.y};
      return plain(own.position - origin_) - (as_drawn ? plain(move) : Point<>{});
    };
    for (std::size_t i = 1; i < stations.size(); ++i) {
      if (!(stations[i].fraction > stations[i - 1].fraction)) continue;
      chords.push_back({member,
                        {to_double(stations[i - 1].fraction), to_double(stations[i].fraction)},
                        {position(stations[i - 1]), position(stations[i])}});
    }
  }

  /// The fractions at which two chords cross.
  static std::optional<std::array<double, 2>> meeting_of(const Chord& a, const Chord& b) {
    if (a.member == b.member &&
        b.fractions[0] <= a.fractions[1] + least_reach * (a.fractions[1] - a.fractions[0]))
      return std::nullopt;
    const Point<> first = a.ends[1] - a.ends[0];
    const Point<> second = b.ends[1] - b.ends[0];
    const double area = cross(first, second);
    if (!(std::abs(area) > least_angle * size_of(first) * size_of(second))) return std::nullopt;
    const double s = cross(b.ends[0] - a.ends[0], second) / area;
    const double t = cross(b.ends[0] - a.ends[0], first) / area;
    if (std::max(std::abs(s - 0.5), std::abs(t - 0.5)) > 0.5 + least_angle) return std::nullopt;
    const std::array fractions{std::lerp(a.fractions[0], a.fractions[1], s),
                               std::lerp(b.fractions[0], b.fractions[1], t)};
    const double outmost = std::max(std::abs(fractions[0] - 0.5), std::abs(fractions[1] - 0.5));
    return outmost < 0.5 - least_reach ? std::optional(fractions) : std::nullopt;
  }

  [[nodiscard]] List<Chord> parts_around(const Chord& chord, bool as_drawn) const {
    const double length = chord.fractions[1] - chord.fractions[0];
    const double from = std::max(chord.fractions[0] - length, 0.0);
    const double to = std::min(chord.fractions[1] + length, 1.0);
    std::vector<T> fractions;
    for (int i = 0; i <= parts; ++i)
      fractions.push_back(static_cast<T>(std::lerp(from, to, 1.0 * i / parts)));
    List<Chord> chords;
    add_chords(chord.member, Query<T, Plane>::along(*solution_, handle(chord.member), fractions),
               as_drawn, chords);
    return chords;
  }

  /// Nothing if only the chords cross.
  [[nodiscard]] std::optional<std::array<double, 2>> close_in(Chord a, Chord b,
                                                              bool as_drawn) const {
    std::optional<std::array<double, 2>> found = meeting_of(a, b);
    // Shorter chords than the root of the rounding would have no direction.
    for (int round = 0; round < rounds && found &&
                        a.fractions[1] - a.fractions[0] > parts * std::sqrt(epsilon<T>());
         ++round) {
      const List<Chord> first = parts_around(a, as_drawn);
      const List<Chord> second = parts_around(b, as_drawn);
      found.reset();
      for (std::size_t i = 0; i < first.size() * second.size() && !found; ++i)
        found = meeting_of(a = first[i / second.size()], b = second[i % second.size()]);
    }
    return found;
  }

  /// In the order of their members.
  [[nodiscard]] List<Crossing> crossings(bool as_drawn) const {
    List<Chord> chords;
    for (std::size_t m = 0; m < solution_->model->serials.members.size(); ++m)
      add_chords(m, Query<T, Plane>::along(*solution_, handle(m)), as_drawn, chords);
    List<contact::Box<>> boxes;
    for (const Chord& own : chords)
      boxes.push_back(contact::Box<>{own.ends[0], own.ends[0]}
                          .with(own.ends[1])
                          .grown(least_angle * size_of(own.ends[1] - own.ends[0])));
    const contact::BoxTree<> tree(boxes);
    std::set<std::pair<Members, std::array<double, 2>>> ordered;
    tree.for_each_pair(tree, 0, [&](std::uint32_t a, std::uint32_t b) {
      const auto found = a < b ? close_in(chords[a], chords[b], as_drawn) : std::nullopt;
      if (found) ordered.insert({{chords[a].member, chords[b].member}, *found});
    });
    List<Crossing> all;
    for (const auto& [members, fractions] : ordered) {
      // One at the end of a chord is found twice.
      const bool is_known = !all.empty() && all.back().members == members &&
                            std::abs(all.back().fractions[0] - fractions[0]) +
                                    std::abs(all.back().fractions[1] - fractions[1]) <
                                least_angle;
      if (!is_known) all.push_back({members, fractions});
    }
    return all;
  }

  const Solution<T>* solution_;
  Point<T> origin_;
};

}  // namespace curvebeam::detail
