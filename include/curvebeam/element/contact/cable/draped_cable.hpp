#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/element/contact/cable/drape.hpp>
#include <curvebeam/linalg/inverse.hpp>
#include <vector>

namespace curvebeam::detail {

/// A wrap's node holds its three unknowns, and the first of a cable's also holds the other two.
template <Scalar T>
void write_wraps(const std::vector<T>& unknowns, T* nodes) {
  const auto share = static_cast<T>(unseen);
  const std::size_t count = unknowns.size() / 3;
  std::fill_n(nodes, node_size<Plane> * count, T(0));
  for (std::size_t i = 0; i < 3 * count; ++i)
    nodes[node_size<Plane> * (i / 3) + i % 3] = share * unknowns[2 + i];
  for (std::size_t i = 0; i < 2 && count > 0; ++i) nodes[Plane::dofs + i] = share * unknowns[i];
}

/// A cable that may touch, in a state.
template <Scalar T>
class DrapedCable {
 public:
  using Matrix = std::vector<std::vector<T>>;

  /// The changes of the unknowns, and then of the two tensions, by the moves of the two ends, the
  /// closing and the load factor.
  static constexpr std::size_t by_closing = 4;
  static constexpr std::size_t by_load = 5;
  using Response = List<std::array<T, 6>>;

  DrapedCable(const ContactState<T>& state, std::size_t track)
      : march(*state.scene, track, state.stage, state.load),
        scene_(state.scene),
        track_(track),
        stage_(state.stage),
        load_(state.load) {
    for (const std::size_t side : {0U, 1U})
      ends[side] = scene_->tracks[track].ends[side] + state.end_move(track, side).linear;
    const ContactPattern<T>& pattern = *state.pattern;
    draping.is_slack = pattern.is_slack[track];
    draping.wraps = pattern.wraps[track];
    const auto whole = static_cast<T>(1 / unseen);
    const T* const nodes = state.own.data() + node_size<Plane> * pattern.wrap_node(track);
    for (std::size_t i = 0; i < 3 * draping.wraps.size(); ++i)
      draping.unknowns.push_back(whole * nodes[node_size<Plane> * (i / 3) + i % 3]);
    if (draping.wraps.empty()) {
      start_free(T(-1) * state.node(track, 0).force.linear);
    } else {
      for (const std::size_t i : {0U, 1U}) draping.unknowns[i] = whole * nodes[Plane::dofs + i];
    }
    run();
  }

  DrapedCable(const DrapedCable&) = delete;
  DrapedCable& operator=(const DrapedCable&) = delete;

  CableMarch<T> march;
  std::array<Point<T>, 2> ends;
  Draping<T> draping;
  Drape<T> drape;

  void run() { drape = march.run(draping, ends); }

  /// A cable that is to hang has no shape until its load comes on.
  [[nodiscard]] bool has_shape() const {
    return !march.hangs() || march.weight() > 0 || !draping.wraps.empty();
  }

  [[nodiscard]] double miss() const {
    double sum = 0;
    for (const T& own : drape.misses) sum += magnitude(own);
    return sum;
  }

  /// By central differences, which keep two thirds of the digits. The equations themselves are
  /// exact.
  [[nodiscard]] Response respond() const {
    const std::size_t count = draping.unknowns.size();
    Matrix jacobian(count, std::vector<T>(count));
    List<std::vector<T>> by_unknown;
    for (std::size_t j = 0; j < count; ++j) {
      const double unit = unit_of(j);
      by_unknown.push_back(slope(unit, [&](Draping<T>& own, auto& /*ends*/, T& /*load*/,
                                           const T& h) { own.unknowns[j] += h; }));
      for (std::size_t i = 0; i < count; ++i)
        jacobian[i][j] = by_unknown[j][i] * static_cast<T>(unit);
    }
    const Matrix inverse = inverse_of(std::move(jacobian));
    Response response(count + 4);
    for (std::size_t c = 0; c <= by_load; ++c) {
      std::vector<T> direct = drape.misses;
      direct.resize(count + 4, T(0));
      if (c != by_closing) {
        direct = slope(c < by_closing ? length()
                       : load_ == 0   ? 1
                                      : magnitude(load_),
                       [&](Draping<T>& /*own*/, auto& moved, T& load, const T& h) {
                         (c < by_closing ? entry(moved[c / 2], c % 2) : load) += h;
                       });
      }
      for (std::size_t i = 0; i < 4; ++i) response[count + i][c] = direct[count + i];
      for (std::size_t j = 0; j < count; ++j) {
        T& change = response[j][c] = T(0);
        for (std::size_t i = 0; i < count; ++i) change -= inverse[j][i] * direct[i];
        change *= static_cast<T>(unit_of(j));
        for (std::size_t i = 0; i < 4; ++i)
          response[count + i][c] += by_unknown[j][count + i] * change;
      }
    }
    return response;
  }

  /// The size of an unknown over which the shape changes.
  [[nodiscard]] double unit_of(std::size_t unknown) const {
    constexpr double telling_strain = 1;  // a straight cable is linear in its tension
    constexpr double smoothness = 20;     // and a hanging one nearly so
    if (unknown == Draping<T>::heading) return 1;
    if (unknown == Draping<T>::tension) {
      if (march.weight() > 0)
        return smoothness * (magnitude(draping.unknowns[unknown]) + march.weight() / smoothness);
      return draping.is_slack
                 ? 1
                 : telling_strain / to_double(scene_->tracks[track_].cable->compliance);
    }
    const Wrap& wrap = draping.wraps[(unknown - 2) / 3];
    const std::size_t which = (unknown - 2) % 3;
    return which > 0 && scene_->surface_of(wrap.pair).is_round(wrap.facets[which - 1]) ? 1
                                                                                       : length();
  }

  [[nodiscard]] CablePoint<T> at(const T& distance) const {
    const CablePart<T>* part =
        std::find_if(drape.parts.begin(), drape.parts.end() - 1,
                     [&](const auto& own) { return distance < own.ends[1].distance; });
    return march.at(*part, distance);
  }

  /// Calls `visit(part, from, to)` for steps over which it turns little.
  template <class Visit>
  void for_each_step(const Visit& visit) const {
    const double shortest = std::sqrt(epsilon<T>()) * length();
    for (const CablePart<T>& part : drape.parts) {
      if (to_double(T(part.ends[1].distance - part.ends[0].distance)) > shortest)
        halve(part, part.ends[0], part.ends[1], shortest, visit);
    }
  }

  [[nodiscard]] Trail trail() const {
    if (!has_shape()) return scene_->tracks[track_].drawn;
    Trail found;
    for_each_step(
        [&](const CablePart<T>& part, const CablePoint<T>& from, const CablePoint<T>& to) {
          const auto point = [&](const CablePoint<T>& own, std::size_t side) {
            const T speed = march.speed_at(own);
            Point<T> bend = march.sagging(own);
            if (part.wrap) {
              const SurfacePoint<T> on = march.surface_at(*part.wrap, part.facet, part.taus[side]);
              bend = T(-speed * speed * on.turning / on.speed) * on.normal;
            }
            return TrailPoint{plain(own.position), plain(speed * own.tangent), plain(bend)};
          };
          found.arcs.push_back(Quintic::between(to_double(from.distance), point(from, 0),
                                                to_double(to.distance), point(to, 1)));
        });
    return found.arcs.empty() ? scene_->tracks[track_].drawn : found;
  }

  /// What an obstacle puts on a part of a wrap, with the moment about the origin.
  [[nodiscard]] Triple<T> push_on(const CablePart<T>& part) const {
    const auto pull = [&](const CablePoint<T>& point) {
      return Triple<T>{march.force_at(point), cross(point.position, march.force_at(point))};
    };
    Triple<T> push = pull(part.ends[0]) - pull(part.ends[1]);
    if (march.weight() == 0 || part.ends[0].distance == part.ends[1].distance) return push;
    for_each_gauss_point(
        part.ends[0].distance, part.ends[1].distance, [&](const T& distance, const T& width) {
          const Point<T> load = width * march.load_at(distance);
          push = push - Triple<T>{load, cross(march.at(part, distance).position, load)};
        });
    return push;
  }

  [[nodiscard]] double length() const { return to_double(T(march.range()[1] - march.range()[0])); }

 private:
  /// Without weight it is taken to be straight, as it would be if it were drawn in.
  void start_free(Point<T> tension) {
    using std::atan2;
    const Point<T> chord = ends[1] - ends[0];
    T size = AxialPiece<T>::length_of(tension);
    if (march.weight() == 0) {
      size = draping.is_slack && !march.hangs()
                 ? T(AxialPiece<T>::length_of(chord) / scene_->tracks[track_].cable->length)
                 : size;
      tension = chord;
    }
    draping.unknowns = {size, size_of(tension) > 0 ? T(atan2(tension.y, tension.x)) : T(0)};
  }

  /// Of the misses and then the tensions.
  template <class Nudge>
  [[nodiscard]] std::vector<T> slope(double unit, const Nudge& nudge) const {
    const auto h = static_cast<T>(std::cbrt(epsilon<T>()) * unit);
    std::vector<T> sum(draping.unknowns.size() + 4, T(0));
    for (const T& step : {h, T(-h)}) {
      Draping<T> own = draping;
      std::array<Point<T>, 2> moved = ends;
      T load = load_;
      nudge(own, moved, load, step);
      Drape<T> found = CableMarch<T>(*scene_, track_, stage_, load).run(own, moved);
      for (const Point<T>& tension : found.tensions)
        found.misses.insert(found.misses.end(), {tension.x, tension.y});
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += found.misses[i] / (2 * step);
    }
    return sum;
  }

  template <class Visit>
  void halve(const CablePart<T>& part, const CablePoint<T>& from, const CablePoint<T>& to,
             double shortest, const Visit& visit) const {
    constexpr double most_change = 0.1;  // of the tension, over which a quintic is as good as exact
    constexpr double most_turning = 0.05;  // likewise, where the curvature may change fast
    const Point<T> change = march.force_at(to) - march.force_at(from);
    const bool is_uneven = part.wrap ? size_of(to.tangent - from.tangent) > most_turning
                                     : size_of(change) > most_change * magnitude(from.tension);
    if (!is_uneven || to_double(T(to.distance - from.distance)) < 2 * shortest)
      return visit(part, from, to);
    if (part.wrap) {
      for (const CablePart<T>& half : march.halves(part))
        halve(half, half.ends[0], half.ends[1], shortest, visit);
      return;
    }
    const CablePoint<T> middle = march.at(part, (from.distance + to.distance) / 2);
    halve(part, from, middle, shortest, visit);
    halve(part, middle, to, shortest, visit);
  }

  const ContactScene<T>* scene_;
  std::size_t track_;
  Stage stage_;
  T load_;
};

}  // namespace curvebeam::detail
