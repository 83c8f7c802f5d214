#pragma once

#include <algorithm>
#include <curvebeam/element/contact/contact_survey.hpp>
#include <curvebeam/element/contact/sequel.hpp>

namespace curvebeam::detail {

/// The touches of a state, while they are being changed.
template <Scalar T>
class PatternDraft {
 public:
  struct Entry {
    Touch touch;
    TouchValues<T> values;
    bool is_dropped = false;
  };

  explicit PatternDraft(const ContactSurvey<T>& survey) : survey_(&survey) {
    for (std::size_t k = 0; k < survey.state.pattern->touches.size(); ++k)
      entries.push_back({survey.state.pattern->touches[k], survey.state.values(k)});
  }

  List<Entry> entries;

  /// A touch at a vertex, without force, beside another.
  [[nodiscard]] Entry at_vertex(Entry entry, std::uint32_t vertex) const {
    entry.touch.role = Role::vertex;
    entry.touch.run = vertex;
    entry.values.distance = static_cast<T>(scene().track_of(entry.touch.pair).vertices[vertex]);
    return entry;
  }

  /// Puts them in order, finds the rows, and ties the touches within those. If it is
  /// `cautious`, a row's ends are tied too, so that only exchanges move it.
  void arrange(bool cautious = false) {
    entries.erase(std::remove_if(entries.begin(), entries.end(),
                                 [](const Entry& entry) { return entry.is_dropped; }),
                  entries.end());
    std::stable_sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
      return a.touch.pair != b.touch.pair ? a.touch.pair < b.touch.pair
                                          : a.values.distance < b.values.distance;
    });
    for (std::size_t k = 0; k < entries.size(); ++k) {
      Touch& touch = entries[k].touch;
      touch.lies = {lies(k, 0), lies(k, 1)};
      if (touch.role == Role::vertex) continue;
      const bool is_tied =
          cautious ? touch.lies[0] || touch.lies[1] : touch.lies[0] && touch.lies[1];
      touch.role = is_tied && !is_sharp(touch) ? Role::tied : Role::sliding;
      const double* const run = &scene().track_of(touch.pair).vertices[touch.run];
      touch.row = {};
      touch.share = (distance(k) - run[0]) / (run[1] - run[0]);
    }
    if (cautious) return;
    for (const Row& row : rows()) {
      for (std::size_t k = row.tied[0]; k < row.tied[1]; ++k) {
        entries[k].touch.row = row.ends;
        entries[k].touch.share = (distance(k) - row.range[0]) / (row.range[1] - row.range[0]);
      }
    }
  }

  /// Whether it is on a facet that is a mere point.
  [[nodiscard]] bool is_sharp(const Touch& touch) const {
    const Surface<T>& surface = scene().surface_of(touch.pair);
    return surface.is_round(touch.facet) &&
           to_double(T(surface.facets[touch.facet].radius + scene().pairs[touch.pair].offset)) <
               scene().sag_of(touch.pair);
  }

  /// Where a track lies on a facet, between two touches that are not tied or vertices.
  struct Row {
    std::size_t touch;  ///< any of it
    std::uint32_t run;
    std::array<std::optional<std::uint32_t>, 2> ends;
    std::array<double, 2> range;
    std::array<std::size_t, 2> tied;  ///< the first, and one past the last
  };

  [[nodiscard]] List<Row> rows() const {
    List<Row> all;
    const auto add = [&](std::size_t k, std::uint32_t run, std::optional<std::uint32_t> start) {
      const std::vector<double>& vertices = scene().track_of(entries[k].touch.pair).vertices;
      Row row{k, run, {start}, {start ? distance(*start) : vertices[run], vertices[run + 1]}, {}};
      std::size_t next = row.tied[0] = start ? k + 1 : k;
      for (; next < entries.size() && (next == k || is_next(next - 1)); ++next) {
        if (entries[next].touch.role == Role::tied) continue;
        row.ends[1] = static_cast<std::uint32_t>(next);
        row.range[1] = distance(next);
        break;
      }
      row.tied[1] = next;
      all.push_back(row);
    };
    for (std::uint32_t k = 0; k < entries.size(); ++k) {
      const Touch& touch = entries[k].touch;
      if (touch.lies[0] && !(k > 0 && is_next(k - 1)))
        add(k, touch.run - (touch.role == Role::vertex ? 1 : 0), std::nullopt);
      if (touch.lies[1] && touch.role != Role::tied) add(k, touch.run, k);
    }
    return all;
  }

  [[nodiscard]] double distance(std::size_t k) const {
    return to_double(entries[k].values.distance);
  }

  struct Neighbour {
    std::size_t entry;
    double way;                    ///< along the track
    double bulge;                  ///< the greatest gap on that way
    std::optional<RunEnd> beyond;  ///< the end of its run, if the way leads through that
  };

  /// The nearest of the first `count` entries on the same facet, backwards (0) or onwards (1): in
  /// the same run, or else in its sequel.
  [[nodiscard]] std::optional<Neighbour> neighbour(const Entry& entry, std::size_t side,
                                                   std::size_t count) const {
    const Touch& touch = entry.touch;
    const double at = to_double(entry.values.distance);
    const RunEnd end{touch.pair, touch.run, side};
    if (const auto near = nearest_from(at, end, touch.facet, count)) return near;
    const std::optional<RunEnd> sequel = sequel_of(scene(), end);
    if (!sequel) return std::nullopt;
    std::optional<Neighbour> far =
        nearest_from(distance_of(scene(), *sequel), sequel->reversed(), touch.facet, count, true);
    if (!far) return std::nullopt;
    const double vertex = distance_of(scene(), end);
    return Neighbour{far->entry, far->way + std::abs(vertex - at),
                     std::max(far->bulge, bulge(touch.pair, touch.facet, at, vertex)), sequel};
  }

  /// Gives them to a pattern, and adds their nodes to the others of a state.
  void write(ContactPattern<T>& pattern, std::vector<T>& coordinates) const {
    pattern.touches.clear();
    for (const auto& [touch, values, is_dropped] : entries) {
      pattern.touches.push_back(touch);
      coordinates.resize(coordinates.size() + node_size<Plane>);
      write_touch(values, scene().surface_of(touch.pair).is_round(touch.facet),
                  &coordinates[coordinates.size() - node_size<Plane>]);
    }
  }

 private:
  [[nodiscard]] const ContactScene<T>& scene() const { return *survey_->state.scene; }

  [[nodiscard]] double bulge(std::uint32_t pair, std::uint32_t facet, double a, double b) const {
    return survey_->clearances[pair].gaps(facet, std::min(a, b), std::max(a, b))[1];
  }

  /// On the way from a place towards the end of its run. From the run's other end, none is behind.
  [[nodiscard]] std::optional<Neighbour> nearest_from(double at, const RunEnd& end,
                                                      std::uint32_t facet, std::size_t count,
                                                      bool is_other_end = false) const {
    std::optional<Neighbour> nearest;
    for (std::size_t k = 0; k < count; ++k) {
      const Touch& touch = entries[k].touch;
      const double way = (end.side == 0 ? -1 : 1) * (distance(k) - at);
      const bool is_ahead = is_other_end ? is_in_run(touch, end) || is_in_run(touch, end.reversed())
                                         : is_in_run(touch, end) && way > 0;
      if (is_ahead && !entries[k].is_dropped && touch.facet == facet &&
          (!nearest || way < nearest->way))
        nearest = {k, way, bulge(end.pair, facet, at, distance(k)), std::nullopt};
    }
    return nearest;
  }

  /// Whether the touch after k is on the same facet and run.
  [[nodiscard]] bool is_next(std::size_t k) const {
    return k + 1 < entries.size() && share_a_run(entries[k].touch, entries[k + 1].touch);
  }

  [[nodiscard]] bool lies(std::size_t k, std::size_t side) const {
    const Touch& touch = entries[k].touch;
    const Track<T>& track = scene().track_of(touch.pair);
    const Clearance& clearance = survey_->clearances[touch.pair];
    const bool is_vertex = touch.role == Role::vertex;
    if (is_vertex && touch.run == (side == 0 ? 0 : track.runs())) return false;
    double end = track.vertices[touch.run + side - (is_vertex && side == 0 ? 1 : 0)];
    if (side == 0 ? k > 0 && is_next(k - 1) : is_next(k)) {
      end = distance(k + 2 * side - 1);
    } else if (!clearance.has_sample(touch.facet, end) || is_about_to_pass(k, side, end)) {
      return false;
    }
    return bulge(touch.pair, touch.facet, end, distance(k)) <= scene().rise_of(touch.pair);
  }

  /// Whether the track rises before it comes to a touch in the sequel, or to the end of that.
  [[nodiscard]] bool rises_on(const RunEnd& sequel, std::size_t k, std::size_t side) const {
    const std::optional<Neighbour> next = neighbour(entries[k], side, entries.size());
    const double highest =
        next ? next->bulge
             : bulge(sequel.pair, entries[k].touch.facet, distance_of(scene(), sequel),
                     distance_of(scene(), sequel.reversed()));
    return highest > scene().rise_of(sequel.pair);
  }

  /// Right before a vertex a track has no room to rise. That it lifts off shows in its sequel, or
  /// else in a touch that bears far more than the next one.
  [[nodiscard]] bool is_about_to_pass(std::size_t k, std::size_t side, double vertex) const {
    constexpr double far_more = 3;
    const Touch& touch = entries[k].touch;
    if (touch.role == Role::vertex) return false;
    const Track<T>& track = scene().track_of(touch.pair);
    const double force = to_double(entries[k].values.force);
    const bool has_next = side == 0 ? is_next(k) : k > 0 && is_next(k - 1);
    const double next = has_next ? magnitude(entries[k + 1 - 2 * side].values.force) : 0;
    const std::optional<RunEnd> sequel = sequel_of(scene(), {touch.pair, touch.run, side});
    if (sequel ? !rises_on(*sequel, k, side) : force <= far_more * next) return false;
    const double softness =
        track.beam.bar->softness(static_cast<T>(vertex) / track.length).to_moment;
    return force * std::pow(std::abs(vertex - distance(k)), 3) * softness / 6 <
           2 * scene().rise_of(touch.pair);
  }

  const ContactSurvey<T>* survey_;
};

}  // namespace curvebeam::detail
