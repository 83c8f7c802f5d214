#pragma once

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <support/random_contact.hpp>
#include <support/random_finding.hpp>
#include <vector>

// Checks the answer to a problem with obstacles through public results alone: equilibrium, no pull,
// no penetration, and the work done.

namespace support {

class ContactCheck {
 public:
  explicit ContactCheck(const ContactProblem& problem) : problem_(problem) {}

  [[nodiscard]] Finding run() const {
    try {
      const cb::Path<> path =
          cb::trace(problem_.structure, {.load_factor = 1, .density = 2, .snap = true});
      const std::vector<cb::State<>>& states = path.states();
      for (std::size_t i = states.size() - 1; i > 0;
           i -= std::min<std::size_t>(i, states.size() / 4 + 1))
        check(states[i]);
      check_work(states);
      check(cb::solve(problem_.structure, 1, {.snap = true}));
      return {Verdict::solved, "", !states.back().snaps().empty()};
    } catch (const Complaint& complaint) {
      return {complaint.verdict, complaint.what()};
    } catch (const cb::Error& error) {
      return {Verdict::solver_error, error.what()};
    }
  }

 private:
  using Point = cb::Point<>;
  using State = cb::State<>;
  static constexpr int samples = 400;
  static constexpr double deepest = 1e-6;  ///< of a member's length

  void check(const State& state) const {
    check_equilibrium(state);
    for (const KnownMember& member : problem_.members) {
      std::vector<double> fractions(samples + 1);
      for (std::size_t i = 0; i < fractions.size(); ++i)
        fractions[i] = static_cast<double>(i) / samples;
      const std::vector<cb::Station<>> stations = state.along(member.handle, fractions);
      for (const KnownObstacle& obstacle : problem_.obstacles)
        check_gap(state, member, obstacle, stations);
      for (const cb::Contact<>& contact : state.contacts(member.handle)) {
        check_cone(contact);
        if (!contact.other) check_push(state, member, contact);
      }
      if (problem_.half_depth) check_members_apart(state, member, stations);
    }
  }

  void check_cone(const cb::Contact<>& contact) const {
    if (contact.from != contact.to) return;
    const double excess = std::hypot(contact.force.x, contact.force.y) -
                          std::hypot(1, problem_.friction) * contact.normal_force;
    require(excess < 1e-6 * (contact.normal_force + problem_.force), "a force leaves its cone by",
            excess / problem_.force);
  }

  /// By the chords of each other member, which may be off by a little.
  void check_members_apart(const State& state, const KnownMember& member,
                           const std::vector<cb::Station<>>& stations) const {
    constexpr double chord_error = 3e-5;
    std::vector<double> fractions;
    fractions.reserve(stations.size());
    for (const cb::Station<>& station : stations) fractions.push_back(station.fraction);
    for (const KnownMember& other : problem_.members) {
      if (other.handle.index() == member.handle.index()) continue;
      std::vector<Point> line;
      for (const cb::Station<>& station : state.along(other.handle, fractions))
        line.push_back(station.position);
      double depth = depth_through_sheet(line, stations, member.length);
      for (std::size_t i = 1; i < line.size(); ++i) {
        for (const cb::Station<>& station : stations) {
          depth = std::max(depth, 2 * *problem_.half_depth -
                                      distance_to_edge(station.position, line[i - 1], line[i]));
        }
      }
      require(depth < chord_error * member.length,
              words("at ", state.load_factor(), " two members overlap by"), depth / member.length);
    }
  }

  static double gap(const State& state, const KnownObstacle& obstacle, const Point& point) {
    return obstacle.distance(point - state.load_factor() * obstacle.travel) - obstacle.offset;
  }

  static void check_gap(const State& state, const KnownMember& member,
                        const KnownObstacle& obstacle, const std::vector<cb::Station<>>& stations) {
    const auto least = std::min_element(stations.begin(), stations.end(), [&](auto& a, auto& b) {
      return gap(state, obstacle, a.position) < gap(state, obstacle, b.position);
    });
    double depth = -gap(state, obstacle, least->position);
    if (depth > -member.length / samples) {
      constexpr int bits = 24;
      const auto at = [&](double x) {
        return gap(state, obstacle, state.at(member.handle, x).position);
      };
      depth = std::max(depth, -boost::math::tools::brent_find_minima(
                                   at, std::max(least->fraction - 1.0 / samples, 0.0),
                                   std::min(least->fraction + 1.0 / samples, 1.0), bits)
                                   .second);
    }
    depth = std::max(depth, depth_through_sheet(obstacle.sheet, stations, member.length));
    require(depth < deepest * member.length, words("at ", state.load_factor(), " it penetrates by"),
            depth / member.length);
  }

  /// How far a member that crosses a sheet is from not doing so, beyond what its chords may be off.
  static double depth_through_sheet(const std::vector<Point>& sheet,
                                    const std::vector<cb::Station<>>& stations, double length) {
    constexpr double chord_error = 1e-4;
    double depth = 0;
    for (std::size_t e = 1; e < sheet.size(); ++e) {
      const double width = cb::detail::size_of(sheet[e] - sheet[e - 1]);
      const auto seen = [&](const cb::Station<>& station) {
        return cb::detail::into_axes(1 / width * (sheet[e] - sheet[e - 1]),
                                     station.position - sheet[e - 1]);
      };
      std::array<double, 2> sides{};
      bool crosses = false;
      for (std::size_t i = 1; i < stations.size(); ++i) {
        const Point a = seen(stations[i - 1]);
        const Point b = seen(stations[i]);
        const double slack = chord_error * length;
        if (b.x > 0 && b.x < width) sides = {std::max(sides[0], b.y), std::max(sides[1], -b.y)};
        const double x = a.x + a.y / (a.y - b.y) * (b.x - a.x);
        crosses = crosses || (a.y * b.y < 0 && x > slack && x < width - slack);
      }
      if (crosses) depth = std::max(depth, std::min(sides[0], sides[1]));
    }
    return depth;
  }

  /// Whether a point is in the corner of a sheet, and is pushed by both faces there.
  static bool is_in_hollow(const KnownObstacle& obstacle, const Point& point, const Point& push,
                           double slack) {
    const std::vector<Point>& corners = obstacle.sheet;
    // The push of one face is at right angles to that, give or take a rounding.
    const auto leans_to = [&](const Point& arm) {
      return cb::detail::dot(push, arm) >= -slack * cb::detail::size_of(push);
    };
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
      if (cb::detail::size_of(point - corners[i]) < slack)
        return leans_to(corners[i - 1] - corners[i]) && leans_to(corners[i + 1] - corners[i]);
    }
    return false;
  }

  /// A contact lies on its obstacle, and its force leads away from that.
  void check_push(const State& state, const KnownMember& member,
                  const cb::Contact<>& contact) const {
    const KnownObstacle& obstacle = problem_.obstacles[contact.obstacle.index()];
    const double apart = gap(state, obstacle, contact.position) / member.length;
    require(apart < deepest, words("at ", state.load_factor(), " a contact is open by"), apart);
    const Point push{contact.force.x, contact.force.y};
    const double size = cb::detail::size_of(push);
    if (size < 1e-7 * problem_.force) return;
    if (is_in_hollow(obstacle, contact.position, push, deepest * member.length)) return;
    const double step = 1e-4 * member.length;
    const double opening = gap(state, obstacle, contact.position + step / size * push) / step;
    // A point has free space all round it.
    require(opening > (contact.from == contact.to ? 0.9 / std::hypot(1, problem_.friction) : 0),
            "a contact pulls or rubs; cosine", opening);
  }

  /// ∫ f(station) ds, in parts that end at the contacts.
  template <class F>
  static double integral(const State& state, const KnownMember& member, const F& f) {
    std::vector<double> cuts{0, 0.25, 0.5, 0.75, 1};
    for (const cb::Contact<>& contact : state.contacts(member.handle))
      cuts.insert(cuts.end(), {contact.from, contact.to});
    std::sort(cuts.begin(), cuts.end());
    using Rule = boost::math::quadrature::gauss<double, 20>;
    std::vector<double> fractions;
    std::vector<double> weights;
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const double half = (cuts[i] - cuts[i - 1]) / 2;
      for (std::size_t j = 0; j < 2 * Rule::abscissa().size(); ++j) {
        fractions.push_back(std::min(
            1.0, cuts[i - 1] + half + (j % 2 == 0 ? half : -half) * Rule::abscissa()[j / 2]));
        weights.push_back(half * Rule::weights()[j / 2] * member.length);
      }
    }
    double sum = 0;
    const std::vector<cb::Station<>> stations = state.along(member.handle, fractions);
    for (std::size_t i = 0; i < stations.size(); ++i) sum += weights[i] * f(stations[i]);
    return sum;
  }

  void check_equilibrium(const State& state) const {
    const Point centre = problem_.structure.position(problem_.members[0].handle.start);
    const double factor = state.load_factor();
    std::array<double, 3> sum{};
    double size = 0;
    const auto add = [&](const Point& at, const cb::Force<>& f) {
      const double moment =
          (f.moment + cb::detail::cross(at - centre, {f.x, f.y})) / problem_.length;
      sum = {sum[0] + f.x, sum[1] + f.y, sum[2] + moment};
      size += std::hypot(f.x, f.y, moment);
    };
    for (const auto& [end, load, is_held] : problem_.ends) {
      const cb::Displacement<> move = state.displacement(end);
      add(problem_.structure.position(end) + Point{move.x, move.y},
          is_held ? state.reaction(end)
                  : cb::Force<>{factor * load.x, factor * load.y, factor * load.moment});
    }
    for (const KnownMember& member : problem_.members) {
      const Point total = factor * member.length * member.spread;
      add({integral(state, member, [](auto& s) { return s.position.x; }) / member.length,
           integral(state, member, [](auto& s) { return s.position.y; }) / member.length},
          {total.x, total.y});
    }
    const std::array<double, 3> without = sum;
    for (const KnownObstacle& obstacle : problem_.obstacles)
      add({}, state.reaction(obstacle.handle));
    const auto is_balanced = [&] {
      const double rest = std::hypot(sum[0], sum[1], sum[2]) / (size + 1e-3 * problem_.force);
      require(rest < (problem_.is_collocated() ? cb::SolveOptions<>{}.accuracy : 1e-6),
              words("at ", factor, " it is out of balance by"), rest);
    };
    is_balanced();
    sum = without;
    for (const KnownMember& member : problem_.members) {
      for (const cb::Contact<>& contact : state.contacts(member.handle))
        add(contact.position, contact.force);
    }
    is_balanced();
  }

  /// What the loads have done at their present size, per unit of load factor.
  [[nodiscard]] double reach(const State& state) const {
    double sum = 0;
    for (const auto& [end, load, is_held] : problem_.ends) {
      const cb::Displacement<> move = state.displacement(end);
      sum += load.x * move.x + load.y * move.y + load.moment * move.rotation;
    }
    for (const KnownMember& member : problem_.members) {
      if (member.spread == Point{}) continue;
      sum += integral(state, member, [&](auto& s) {
        return member.spread.x * s.displacement.x + member.spread.y * s.displacement.y;
      });
    }
    return sum;
  }

  /// The power of the moving supports and obstacles, per unit of load factor.
  [[nodiscard]] double drive(const State& state, const State& last) const {
    double sum = 0;
    for (const auto& [end, load, is_held] : problem_.ends) {
      const cb::Displacement<> move = last.displacement(end);
      if (is_held) sum += state.reaction(end).x * move.x + state.reaction(end).y * move.y;
    }
    for (const KnownObstacle& obstacle : problem_.obstacles) {
      const cb::Force<> push = state.reaction(obstacle.handle);
      sum += push.x * obstacle.travel.x + push.y * obstacle.travel.y;
    }
    return sum;
  }

  /// The total potential energy changes at the rate drive − reach. Between two states that rate is
  /// taken to lie between its ends' values, and half of the allowance that this leaves is used.
  void check_work(const std::vector<State>& states) const {
    double miss = 0;
    double allowance = 0;
    double scale = 1e-12 * problem_.force * problem_.length;  // for members that miss each other
    std::array<double, 2> before{};
    for (std::size_t i = 1; i < states.size(); ++i) {
      const State& state = states[i];
      const double reached = reach(state);
      const std::array<double, 2> now{state.strain_energy() - state.load_factor() * reached,
                                      drive(state, states.back()) - reached};
      const double step = state.load_factor() - states[i - 1].load_factor();
      if (i > 1) miss += now[0] - before[0] - step * (now[1] + before[1]) / 2;
      if (i > 1) allowance += std::abs(step * (now[1] - before[1])) / 4;
      if (state.snaps().size() > states[i - 1].snaps().size()) {
        const double released = state.snaps().back().energy_released;
        require(released > -1e-6 * scale, "a snap gains the energy", -released / scale);
        miss += released;
      }
      scale = std::max({scale, std::abs(now[0]), state.strain_energy()});
      before = now;
    }
    // Friction can only take energy away.
    require((problem_.friction > 0 ? miss : std::abs(miss)) <= allowance + 1e-5 * scale,
            "the work done is not stored, by", miss / scale);
  }

  const ContactProblem& problem_;
};

inline Finding check_contact(std::uint64_t seed, Surfaces surfaces = Surfaces::smooth) {
  try {
    const ContactProblem problem(seed, surfaces);
    return ContactCheck(problem).run();
  } catch (const cb::Error& error) {
    return {Verdict::auxiliary_error, error.what()};
  }
}

}  // namespace support
