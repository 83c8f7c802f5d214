// The test functions of a cable's wraps, and what becomes of those when one fails.
#pragma once

#include <algorithm>
#include <cmath>
#include <curvebeam/core/interruption.hpp>
#include <curvebeam/element/contact/cable/draped_cable.hpp>
#include <limits>
#include <span>

namespace curvebeam::detail {

/// After one test of whether the cable is slack, these of each wrap. Those that come in pairs are
/// for its start and its end.
enum WrapTest : std::size_t {
  has_length,
  presses,
  stays_before_next,
  keeps_its_end,
  stays_after_facet = keeps_its_end + 2,
  stays_before_facet = stays_after_facet + 2,
  wrap_tests = stays_before_facet + 2
};

template <Scalar T>
class WrapSwitch {
  using Own = Draping<T>;

 public:
  WrapSwitch(const ContactState<T>& state, std::size_t track)
      : cable(state, track), state_(&state), scene_(state.scene), track_(track) {}

  DrapedCable<T> cable;

  /// `force` is the size of those in the state.
  void add_tests(double force, std::vector<T>& tests) const {
    const T& tension = cable.draping.unknowns[Own::tension];
    const auto noise = static_cast<T>(default_tolerance<T>());
    const T looseness = cable.march.free_stretch(cable.march.range()[0]) - tension;
    tests.push_back(cable.march.hangs()      ? T(1)
                    : cable.draping.is_slack ? T(looseness + noise)
                                             : T(tension / static_cast<T>(force) + noise));
    for (std::size_t w = 0; w < wraps().size(); ++w) {
      for (std::size_t test = 0; test < wrap_tests; ++test) tests.push_back(value(w, test));
    }
  }

  /// `events` count from the first of those tests, and ascend.
  void commit(std::span<const std::size_t> events) {
    for (std::size_t i = events.size(); i-- > 0;) {
      if (events[i] == 0) {
        cable.draping.is_slack = !cable.draping.is_slack;
        cable.draping.unknowns[Own::tension] =
            cable.draping.is_slack ? cable.march.free_stretch(cable.march.range()[0]) : T(0);
      } else if (i == 0 || (events[i - 1] + wrap_tests - 1) / wrap_tests !=
                               (events[i] + wrap_tests - 1) / wrap_tests) {
        change((events[i] - 1) / wrap_tests, (events[i] - 1) % wrap_tests);
      }
    }
    cable.run();
  }

  /// Adds a wrap where the cable has gone in. `last` is the pair's in the last accepted state.
  void close(std::uint32_t pair, const Approach& approach, const Clearance& last) {
    const auto distance = static_cast<T>(approach.distance);
    std::size_t w = 0;
    while (w < wraps().size() && cable.drape.wrap_ends[w][1].distance < distance) ++w;
    if (w < wraps().size() && cable.drape.wrap_ends[w][0].distance <= distance) return;
    const Own before = cable.draping;
    const auto tau = static_cast<T>(approach.tau);
    const Point<T> tangent = cable.at(distance).tangent;
    insert(w, {pair, {approach.facet, approach.facet}}, {distance, tau, tau});
    const SurfacePoint<T> met = cable.march.surface_at(w, approach.facet, tau);
    wraps()[w].sense = dot(tangent, met.tangent()) > 0 ? 1 : -1;
    const Own touching = cable.draping;
    if (before.wraps.empty() && lay_as_drawn(pair, last)) return;
    cable.draping = touching;
    const bool is_laid = press_in(w, approach.gap * plain(met.normal));
    if (!is_laid) cable.draping = before;
    cable.run();
    // The step must fail now, or each of its rounds would try the same again.
    if (!is_laid) cable.draping.unknowns[Own::heading] = std::numeric_limits<T>::quiet_NaN();
  }

 private:
  [[nodiscard]] List<Wrap>& wraps() { return cable.draping.wraps; }
  [[nodiscard]] const List<Wrap>& wraps() const { return cable.draping.wraps; }
  [[nodiscard]] T& tau(std::size_t w, std::size_t side) {
    return cable.draping.unknowns[Own::tau_of(w, side)];
  }
  [[nodiscard]] const T& tau(std::size_t w, std::size_t side) const {
    return cable.draping.unknowns[Own::tau_of(w, side)];
  }
  [[nodiscard]] SurfacePoint<T> edge(std::size_t w, std::size_t side) const {
    return cable.march.surface_at(w, wraps()[w].facets[side], tau(w, side));
  }
  [[nodiscard]] double sag(std::size_t w) const { return scene_->sag_of(wraps()[w].pair); }

  /// Of the gap of the free cable, by its own length, where that meets a point of the surface.
  [[nodiscard]] double curving(const CablePoint<T>& point, const SurfacePoint<T>& on) const {
    const double speed = to_double(cable.march.speed_at(point));
    return to_double(dot(on.normal, cable.march.sagging(point))) / (speed * speed) +
           to_double(on.turning) / std::max(to_double(on.speed), scene_->sag * cable.length());
  }

  [[nodiscard]] T value(std::size_t w, std::size_t test) const {
    const Wrap& wrap = wraps()[w];
    const Surface<T>& surface = scene_->surface_of(wrap.pair);
    const auto margin = static_cast<T>(scene_->margin());
    const auto per_length = static_cast<T>(1 / cable.length());
    const auto per_tau = [&](std::size_t side) {
      return surface.is_round(wrap.facets[side]) ? T(1) : per_length;
    };
    if (test == has_length)
      return wrap.crossings > 0 ? T(1)
                                : T(T(wrap.sense) * (tau(w, 1) - tau(w, 0)) * per_tau(0) + margin);
    if (test == presses) return static_cast<T>(1 - bridge(w).height / sag(w));
    if (test == stays_before_next) {
      if (w + 1 == wraps().size() || wraps()[w + 1].pair != wrap.pair) return T(1);
      return (cable.drape.wrap_ends[w + 1][0].distance - cable.drape.wrap_ends[w][1].distance) *
             per_length;
    }
    const std::size_t side = (test - keeps_its_end) % 2;
    if (test < stays_after_facet) return end_test(w, side);
    const std::size_t bound = test < stays_before_facet ? 0 : 1;
    const Facet<T>& facet = surface.facets[wrap.facets[side]];
    if (std::abs(facet.range[bound]) >= Facet<T>::endless) return T(1);
    T inside = (bound == 0 ? 1 : -1) * (tau(w, side) - static_cast<T>(facet.range[bound])) *
                   per_tau(side) +
               margin;
    // It does not leave a corner for a facet that it would not press on.
    const bool grows = (bound == side) == (wrap.sense > 0);
    if (const std::optional<std::uint32_t> next = facet.neighbours[bound];
        next && grows && surface.is_round(wrap.facets[side])) {
      const SurfacePoint<T> on =
          cable.march.surface_at(w, *next, static_cast<T>(surface.facets[*next].range[1 - bound]));
      if (curving(cable.drape.wrap_ends[w][side], on) * cable.length() < scene_->sag) return T(1);
    }
    return inside;
  }

  /// A wrap goes to the cable's end while that is on the surface too.
  [[nodiscard]] T end_test(std::size_t w, std::size_t side) const {
    if (w != (side == 0 ? 0 : wraps().size() - 1)) return T(1);
    const SurfacePoint<T> on = edge(w, side);
    const CablePoint<T>& point = cable.drape.wrap_ends[w][side];
    const auto unit = static_cast<T>(1 / sag(w));
    if (wraps()[w].is_at_end[side])
      return 4 - unit * dot(on.normal, cable.ends[side] - on.position);
    const double least =
        std::sqrt(2 * sag(w) / std::max(curving(point, on), 1 / (100 * cable.length())));
    const T free = (side == 0 ? -1 : 1) * (cable.march.range()[side] - point.distance) *
                   cable.march.speed_at(point);
    return (free - static_cast<T>(least)) / static_cast<T>(cable.length());
  }

  /// Where a wrap pulls, and by how much the cable would rise there if it did not.
  struct Bridge {
    double height = 0;
    const CablePart<T>* first = nullptr;
    const CablePart<T>* last = nullptr;
  };

  [[nodiscard]] Bridge bridge(std::size_t w) const {
    Bridge highest;
    Bridge open;
    double turning = 0;
    for (const CablePart<T>& part : cable.drape.parts) {
      if (part.wrap != w) continue;
      const double bend =
          curving(part.ends[1], cable.march.surface_at(w, part.facet, part.taus[1]));
      if (bend >= 0) {
        open = {};
        turning = 0;
        continue;
      }
      open = {0, open.first ? open.first : &part, &part};
      turning -= bend * size_of(part.ends[1].position - part.ends[0].position);
      open.height = turning * size_of(part.ends[1].position - open.first->ends[0].position) / 8;
      if (open.height > highest.height) highest = open;
    }
    return highest;
  }

  void insert(std::size_t w, const Wrap& wrap, const std::array<T, 3>& unknowns) {
    wraps().insert(wraps().begin() + w, wrap);
    std::vector<T>& z = cable.draping.unknowns;
    z.insert(z.begin() + static_cast<std::ptrdiff_t>(Own::start_of(w)), unknowns.begin(),
             unknowns.end());
  }

  void erase(std::size_t w) {
    wraps().erase(wraps().begin() + w, wraps().begin() + w + 1);
    const auto first =
        cable.draping.unknowns.begin() + static_cast<std::ptrdiff_t>(Own::start_of(w));
    cable.draping.unknowns.erase(first, first + 3);
  }

  void change(std::size_t w, std::size_t test) {
    if (test == has_length) return erase(w);
    if (test == presses) return split(w);
    if (test == stays_before_next) return join(w);
    const std::size_t side = (test - keeps_its_end) % 2;
    if (test < stays_after_facet) return switch_end(w, side);
    cross_facets(w, side, test < stays_before_facet ? 0 : 1);
  }

  /// How many times a wrap would cross from one facet to the next between two.
  [[nodiscard]] int crossings(const Wrap& wrap, std::uint32_t from, std::uint32_t to) const {
    const List<Facet<T>>& facets = scene_->surface_of(wrap.pair).facets;
    std::optional<std::uint32_t> here = from;
    for (std::size_t count = 0; here && count < facets.size(); ++count) {
      if (*here == to) return static_cast<int>(count);
      here = facets[*here].neighbours[wrap.sense > 0 ? 1 : 0];
    }
    return -1;
  }

  void join(std::size_t w) {
    if (w + 1 == wraps().size()) return;
    Wrap& wrap = wraps()[w];
    const Wrap& next = wraps()[w + 1];
    if (const int count = crossings(wrap, wrap.facets[0], next.facets[1]); count >= 0) {
      wrap.crossings = count;
      wrap.facets[1] = next.facets[1];
      wrap.is_at_end[1] = next.is_at_end[1];
      tau(w, 1) = tau(w + 1, 1);
    }
    erase(w + 1);
  }

  /// The cable leaves the surface from where the pull starts to where it ends.
  void split(std::size_t w) {
    const Bridge gap = bridge(w);
    if (!gap.first) return;
    const Wrap whole = wraps()[w];
    Wrap rest = whole;
    rest.facets[0] = gap.last->facet;
    rest.is_at_end[0] = false;
    rest.crossings = crossings(whole, gap.last->facet, whole.facets[1]);
    insert(w + 1, rest, {gap.last->ends[1].distance, gap.last->taus[1], tau(w, 1)});
    wraps()[w].facets[1] = gap.first->facet;
    wraps()[w].is_at_end[1] = false;
    wraps()[w].crossings = crossings(whole, whole.facets[0], gap.first->facet);
    tau(w, 1) = gap.first->taus[0];
    if (gap.last->ends[1].distance == cable.drape.wrap_ends[w][1].distance) erase(w + 1);
    if (gap.first->ends[0].distance == cable.drape.wrap_ends[w][0].distance) erase(w);
  }

  void switch_end(std::size_t w, std::size_t side) {
    const SurfacePoint<T> on = edge(w, side);
    const CablePoint<T>& point = cable.drape.wrap_ends[w][side];
    const T outwards(side == 0 ? -1 : 1);
    T way = (cable.march.range()[side] - point.distance) * cable.march.speed_at(point);
    if (wraps()[w].is_at_end[side]) {
      const double height = to_double(dot(on.normal, cable.ends[side] - on.position));
      way = -outwards *
            static_cast<T>(std::min(
                std::sqrt(2 * height / std::max(curving(point, on), scene_->sag / cable.length())),
                size_of(cable.drape.wrap_ends[w][1].position -
                        cable.drape.wrap_ends[w][0].position)));
    }
    wraps()[w].is_at_end[side] = !wraps()[w].is_at_end[side];
    if (on.speed > 0) tau(w, side) += T(wraps()[w].sense) * way / on.speed;
    if (side == 0) cable.draping.unknowns[Own::start_of(w)] += way / cable.march.speed_at(point);
  }

  void cross_facets(std::size_t w, std::size_t side, std::size_t bound) {
    Wrap& wrap = wraps()[w];
    const List<Facet<T>>& facets = scene_->surface_of(wrap.pair).facets;
    const std::optional<std::uint32_t> next = facets[wrap.facets[side]].neighbours[bound];
    const int more = (bound == side) == (wrap.sense > 0) ? 1 : -1;
    if (!next || wrap.crossings + more < 0) {
      if (!next) return erase(w);
      // The whole of it has slid off.
      wrap.facets[1 - side] = *next;
      tau(w, 1 - side) = static_cast<T>(facets[*next].range[1 - bound]);
    } else {
      wrap.crossings += more;
    }
    wrap.facets[side] = *next;
    tau(w, side) = static_cast<T>(facets[*next].range[1 - bound]);
  }

  /// Newton's method, with the ends held.
  bool settle() {
    constexpr int most_passes = 12;
    constexpr double farthest = 0.5;  // in units: a longer step leaves what the slopes know
    for (int pass = 0; pass < most_passes; ++pass) {
      allow_interruption();
      cable.run();
      if (cable.miss() < scene_->sag) return true;
      if (!is_finite(cable.miss())) return false;
      const auto response = cable.respond();
      std::vector<T>& z = cable.draping.unknowns;
      double size = 0;
      for (std::size_t j = 0; j < z.size(); ++j) {
        const double unit =
            j == Own::tension && cable.march.weight() > 0 ? magnitude(z[j]) : cable.unit_of(j);
        size = std::max(size, magnitude(response[j][DrapedCable<T>::by_closing]) / unit);
      }
      const auto share = static_cast<T>(std::min(1.0, farthest / size));
      for (std::size_t j = 0; j < z.size(); ++j)
        z[j] += share * response[j][DrapedCable<T>::by_closing];
    }
    return false;
  }

  /// The same, with the wraps that then hold. The wrap that has retreated stays.
  bool settle_wraps() {
    for (int round = 0; round < tuning::most_switches; ++round) {
      if (!settle()) return false;
      std::optional<std::size_t> failed;
      for (std::size_t i = wrap_tests * wraps().size(); i-- > 0;) {
        if (value(i / wrap_tests, i % wrap_tests) < 0) failed = i;
      }
      const bool tightens =
          cable.draping.is_slack && !cable.march.hangs() &&
          cable.draping.unknowns[Own::tension] > cable.march.free_stretch(cable.march.range()[0]);
      if (!failed || tightens) return true;
      change(*failed / wrap_tests, *failed % wrap_tests);
    }
    return false;
  }

  /// A cable has no stiffness to slow it, so it may be far in. The surface is drawn back until it
  /// only touches, and brought in again by steps.
  bool press_in(std::size_t w, const Point<>& retreat) {
    constexpr double shortest = 1e-6;
    constexpr int most_steps = 60;
    wraps()[w].retreat = retreat;
    double left = 1;
    double step = 1;
    for (int count = 0; left > 0; ++count) {
      if (step < shortest * left || count == most_steps) return false;
      const Own last = cable.draping;
      const double next = std::max(left - step, 0.0);
      for (Wrap& wrap : wraps()) wrap.retreat = next / left * wrap.retreat;
      if (settle_wraps()) {
        left = next;
        step *= 2;
      } else {
        cable.draping = last;
        step = std::min(step, left) / 4;
      }
    }
    return true;
  }

  /// A cable that was lying on a round facet starts from there, however far round that it goes.
  bool lay_as_drawn(std::uint32_t pair, const Clearance& last) {
    const Surface<T>& surface = scene_->surface_of(pair);
    const std::uint32_t facet = wraps()[0].facets[0];
    if (!surface.is_round(facet)) return false;
    std::vector<double> places;
    for (const GapSample& sample : last.samples) {
      if (sample.facet == facet && std::abs(sample.gap) < scene_->rise_of(pair))
        places.push_back(sample.distance);
    }
    std::sort(places.begin(), places.end());
    if (places.empty() || places.back() - places.front() < std::sqrt(scene_->sag) * cable.length())
      return false;
    const Point<> centre = plain(surface.facets[facet].point);
    const TrailPoint first = last.trail.at(places.front());
    const double radius = size_of(first.position - centre);
    const int sense = wraps()[0].sense =
        cross(first.position - centre, first.velocity) < 0 ? 1 : -1;
    const double start = surface.angle_of(facet, unit_along(first.position - centre));
    const Point<T> heading =
        from_axes(scene_->pose(scene_->pairs[pair].obstacle, state_->stage, state_->load).axis,
                  Point<T>{static_cast<T>(last.trail.arcs[0].c[1].x),
                           static_cast<T>(last.trail.arcs[0].c[1].y)});
    const T& tension = cable.draping.unknowns[Own::tension];
    cable.draping.unknowns = {
        cable.draping.is_slack && !cable.march.hangs() ? T(1) : tension,
        static_cast<T>(std::atan2(to_double(heading.y), to_double(heading.x))),
        static_cast<T>(places.front()), static_cast<T>(start),
        static_cast<T>(start + sense * (places.back() - places.front()) / radius)};
    return settle_wraps();
  }

  const ContactState<T>* state_;
  const ContactScene<T>* scene_;
  std::size_t track_;
};

}  // namespace curvebeam::detail
