#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <stdexcept>
#include <string>
#include <support/random_build.hpp>
#include <vector>

// What must be true of any frame's solution, checked through the public results alone.

namespace support {

enum class Verdict { solved, limit, no_inverse, failed };

struct Finding {
  Verdict verdict;
  std::string complaint{};
};

class FrameCheck {
 public:
  explicit FrameCheck(std::uint64_t seed)
      : frame_(random_frame(seed)), built_(frame_, Variant::as_drawn) {}

  /// Throws if anything is amiss.
  [[nodiscard]] Verdict run() const {
    const Outcome outcome = analyse(built_);
    if (outcome.verdict == Verdict::limit) check_limit(outcome.state);
    check_equilibrium(outcome.state);
    if (outcome.verdict != Verdict::no_inverse) check_energy(outcome.state);
    for (const Variant variant : {Variant::split, Variant::reversed}) compare(outcome, variant);
    return outcome.verdict;
  }

 private:
  struct Outcome {
    Verdict verdict;
    cb::State<> state;
  };

  /// The loads on the structure as they act now, in the drawn axes and units.
  struct Tally {
    cb::Force<> sum;
    double size = 0;

    void add(const cb::Point<>& at, const cb::Force<>& f) {
      sum = {sum.x + f.x, sum.y + f.y, sum.moment + f.moment + at.x * f.y - at.y * f.x};
      size += std::hypot(f.x, f.y, f.moment);
    }
  };

  static void require(bool holds, const char* what, double value) {
    if (!holds) throw std::runtime_error(cb::detail::message({what, ": ", value}));
  }

  static Outcome analyse(const BuiltFrame& built) {
    try {
      return {Verdict::solved, cb::solve(built.model.structure)};
    } catch (const cb::LimitReached& limit) {
      return {Verdict::limit, limit.state()};
    } catch (const cb::AnalysisFailed& failure) {
      if (std::string(failure.what()).find("no inverse") == std::string::npos) throw;
      return {Verdict::no_inverse, failure.state()};
    }
  }

  /// Calls `visit(member, station, length)` at Gauss points, in panels that end at every jump.
  template <class Visit>
  void integrate(const cb::State<>& state, const Visit& visit) const {
    for (std::size_t i = 0; i < frame_.members.size(); ++i) {
      const RandomMember& m = frame_.members[i];
      if (m.spread.x == 0 && m.pressure == 0 && m.eigenstrain.strain == 0) continue;
      const auto drawn = state.along(built_.model.members[i]);
      std::vector<double> fractions;
      std::vector<double> lengths;
      for (std::size_t k = 1; k < drawn.size(); ++k) {
        const double middle = (drawn[k - 1].fraction + drawn[k].fraction) / 2;
        const double half = drawn[k].fraction - middle;
        for (const double x : {-std::sqrt(0.6), 0.0, std::sqrt(0.6)}) {
          fractions.push_back(std::clamp(middle + half * x, 0.0, 1.0));
          lengths.push_back(m.length * half * (x == 0 ? 8 : 5) / 9);
        }
      }
      const auto stations = state.along(built_.model.members[i], fractions);
      for (std::size_t k = 0; k < stations.size(); ++k) visit(m, stations[k], lengths[k]);
    }
  }

  [[nodiscard]] cb::Displacement<> move_of(const cb::State<>& state, std::size_t joint) const {
    return built_.model.original(state.displacement(built_.joints[joint]));
  }

  [[nodiscard]] cb::Point<> drawn_position(const cb::Station<>& station) const {
    const Setting& s = frame_.setting;
    return (1 / s.length) * s.original(station.position) - cb::Point{s.offset, 0.7 * s.offset};
  }

  [[nodiscard]] cb::Force<> reaction_at(const cb::State<>& state, std::size_t joint) const {
    const Case reader{frame_.setting, {}, built_.joints[joint]};
    return reader.reaction(state);
  }

  static cb::Force<> times(double factor, const cb::Force<>& f) {
    return {factor * f.x, factor * f.y, factor * f.moment};
  }

  void check_equilibrium(const cb::State<>& state) const {
    const double factor = state.load_factor();
    Tally tally;
    for (std::size_t j = 0; j < frame_.joints.size(); ++j) {
      const RandomJoint& joint = frame_.joints[j];
      const auto move = move_of(state, j);
      const cb::Point<> at = joint.position + cb::Point{move.x, move.y};
      const auto force = cb::detail::from_axes(
          cb::detail::direction(joint.follows ? move.rotation : 0), {joint.load.x, joint.load.y});
      tally.add(at, times(factor, {force.x, force.y, joint.load.moment}));
      tally.add(at, reaction_at(state, j));
    }
    integrate(state, [&](const RandomMember& m, const cb::Station<>& s, double length) {
      tally.add(drawn_position(s),
                times(factor * length * (1 + m.spread_slope * s.fraction), m.spread));
    });
    for (std::size_t i = 0; i < frame_.members.size(); ++i) {
      const RandomMember& m = frame_.members[i];
      const auto at = [&](double fraction) {
        return drawn_position(state.at(built_.model.members[i], fraction));
      };
      if (m.point_load) tally.add(at(m.point_load->first), times(factor, m.point_load->second));
      // Pressure has the resultant that it would have on the chord.
      const cb::Point<> push = factor * m.pressure * cb::detail::left_of(at(1) - at(0));
      tally.add(0.5 * (at(0) + at(1)), {push.x, push.y});
    }
    const double left = std::hypot(tally.sum.x, tally.sum.y, tally.sum.moment) / tally.size;
    require(left < 1e-8, "out of equilibrium by", left);
  }

  /// Minus the derivative of the total potential by the load factor: what it does work on.
  [[nodiscard]] double conjugate(const cb::State<>& state, bool of_loads) const {
    const Setting& unit = frame_.setting;
    const auto work = [](const cb::Force<>& f, const cb::Displacement<>& d) {
      return f.x * d.x + f.y * d.y + f.moment * d.rotation;
    };
    double sum = 0;
    for (std::size_t j = 0; j < frame_.joints.size(); ++j) {
      const RandomJoint& joint = frame_.joints[j];
      sum += work(joint.load, move_of(state, j));
      if (joint.footing != Footing::moved || of_loads) continue;
      sum -= joint.amount *
             work(reaction_at(state, j), {std::cos(joint.angle), std::sin(joint.angle)});
    }
    integrate(state, [&](const RandomMember& m, const cb::Station<>& s, double length) {
      sum += length * (1 + m.spread_slope * s.fraction) *
             work(m.spread, built_.model.original(s.displacement));
      if (of_loads) return;
      sum += length *
             (m.eigenstrain.strain * s.normal + m.eigenstrain.curvature * s.moment / unit.length) /
             unit.force;
    });
    for (std::size_t i = 0; i < frame_.members.size(); ++i) {
      const auto& load = frame_.members[i].point_load;
      if (load)
        sum += work(load->second, built_.model.original(
                                      state.at(built_.model.members[i], load->first).displacement));
    }
    return sum;
  }

  /// The work done along the path, by parts: λ times the loads' travel, less ∫ conjugate dλ. The
  /// integral is the trapezoidal rule on the traced states, with the rule on every other state as
  /// the measure of its error. Loads without a potential do not allow it.
  void check_energy(const cb::State<>& end) const {
    const auto unruly = [](const RandomMember& m) { return m.pressure != 0; };
    if (std::ranges::any_of(frame_.members, unruly) ||
        std::ranges::any_of(frame_.joints, &RandomJoint::follows))
      return;
    const double last = end.load_factor() * (end.load_factor() < 1 ? 0.999 : 1);
    const auto states =
        cb::trace(
            built_.model.structure,
            {.load_factor = last, .branch = cb::Branch::stable, .density = 4, .max_steps = 50000})
            .states();
    for (const auto& state : states) {
      require(state.unstable_modes() == 0, "a finer trace is unstable on the way, at",
              state.load_factor());
    }
    std::vector<double> values;
    values.reserve(states.size());
    for (const auto& state : states) values.push_back(conjugate(state, false));
    double integral = 0;
    double doubt = 0;
    for (std::size_t i = 1; i < states.size(); ++i) {
      const double step = states[i].load_factor() - states[i - 1].load_factor();
      integral += step * (values[i] + values[i - 1]) / 2;
      if (i < 2) continue;
      const double before = states[i - 1].load_factor() - states[i - 2].load_factor();
      doubt +=
          std::abs(before * (values[i] - values[i - 1]) - step * (values[i - 1] - values[i - 2])) /
          2;
    }
    const double work = last * conjugate(states.back(), true) - integral;
    const double energy =
        states.back().strain_energy() / (frame_.setting.force * frame_.setting.length);
    require(std::abs(work - energy) <= doubt + 1e-7 * (energy + std::abs(integral)),
            "energy over work, less 1", energy / work - 1);
    if (last == 1 && end.branch_points().empty())
      same_moves(end, states.back(), built_, 1e-7, "trace and solve differ by");
  }

  /// A limit is right if a much finer trace meets the same critical point and no stable way on.
  void check_limit(const cb::State<>& critical) const {
    const auto path =
        cb::trace(built_.model.structure,
                  {.load_factor = 1,
                   .until = [](const auto& s) { return s.stability() == cb::Stability::unstable; },
                   .branch = cb::Branch::stable,
                   .density = 3,
                   .max_steps = 50000});
    require(!path.critical_points().empty() &&
                path.states().back().stability() == cb::Stability::unstable,
            "a finer trace passes the limit at", critical.load_factor());
    const double ratio = path.critical_points().back().state.load_factor() / critical.load_factor();
    require(std::abs(ratio - 1) < 1e-6, "a finer trace finds another limit, in the ratio", ratio);
    // A limit point may owe itself to the frame's own slight imperfection, which ours would undo.
    const bool forks = path.critical_points().back().kind == cb::Critical::bifurcation;
    if (forks && critical.branch_points().empty()) check_imperfect_limit(critical.load_factor());
  }

  /// A slightly imperfect frame has no forks, so it finds any stable way on without branching.
  void check_imperfect_limit(double load_factor) const {
    RandomFrame imperfect = frame_;
    Dice dice(0);
    for (RandomMember& m : imperfect.members) {
      const double moment = 1e-6 * dice.between(0.5, 1) * m.bending / m.length / load_factor;
      if (!m.point_load) m.point_load = {dice.between(0.1, 0.4), {.moment = moment}};
    }
    const double reached = analyse(BuiltFrame(imperfect, Variant::as_drawn)).state.load_factor();
    require(reached < 1.01 * load_factor, "an imperfect frame passes the limit, in the ratio",
            reached / load_factor);
  }

  void same_moves(const cb::State<>& a, const cb::State<>& b, const BuiltFrame& other,
                  double allowed, const char* what) const {
    double largest = 0;
    double difference = 0;
    for (std::size_t j = 0; j < frame_.joints.size(); ++j) {
      const auto p = move_of(a, j);
      const auto q = other.model.original(b.displacement(other.joints[j]));
      largest = std::max(largest, std::hypot(p.x, p.y, p.rotation));
      difference = std::max(difference, std::hypot(p.x - q.x, p.y - q.y, p.rotation - q.rotation));
    }
    // Rounding of the drawn coordinates moves even a frame that the loads hardly do.
    require(difference <= allowed * largest + 1e-13 * (1 + frame_.setting.offset), what,
            difference / largest);
  }

  void compare(const Outcome& outcome, Variant variant) const {
    const BuiltFrame other(frame_, variant);
    const Outcome again = analyse(other);
    require(again.verdict == outcome.verdict, "another verdict when split or reversed, at",
            again.state.load_factor());
    const double ratio = again.state.load_factor() / outcome.state.load_factor();
    require(std::abs(ratio - 1) < (outcome.verdict == Verdict::no_inverse ? 1e-2 : 1e-6),
            "another load when split or reversed, in the ratio", ratio);
    if (outcome.verdict != Verdict::solved) return;
    // A perfect frame may buckle to either side, but stores the same energy.
    if (outcome.state.branch_points().empty()) {
      same_moves(outcome.state, again.state, other, 1e-7,
                 "split or reversed, it moves differently by");
    }
    const double change = again.state.strain_energy() / outcome.state.strain_energy() - 1;
    require(std::abs(change) < 1e-7 || !outcome.state.branch_points().empty(),
            "split or reversed, its energy changes by", change);
  }

  RandomFrame frame_;
  BuiltFrame built_;
};

inline Finding check_frame(std::uint64_t seed) {
  try {
    return {FrameCheck(seed).run()};
  } catch (const std::exception& error) {
    return {Verdict::failed, error.what()};
  }
}

}  // namespace support
