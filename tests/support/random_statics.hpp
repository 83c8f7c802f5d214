#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <support/random_build.hpp>
#include <utility>
#include <vector>

namespace support {

/// Places and weights on the interval from 0 to 1.
inline constexpr std::array<std::pair<double, double>, 3> gauss_rule{
    {{0.11270166537925831, 5.0 / 18}, {0.5, 8.0 / 18}, {0.88729833462074169, 5.0 / 18}}};

/// Sums of the loads on a frame that was built as drawn, in the drawn axes and units.
class Statics {
 public:
  /// The integrals along members are fitted to `sample`. A panel takes in up to `stride` of the
  /// intervals at which it would be plotted, and ends at every jump.
  Statics(const BuiltFrame& built, const cb::State<>& sample, std::size_t stride = 1)
      : built_(&built), frame_(&built.frame) {
    for (std::size_t i = 0; i < frame_->members.size(); ++i) {
      const RandomMember& m = frame_->members[i];
      if (!m.has_spread() && m.eigenstrain.strain == 0 && m.bed.normal == 0 && !m.has_field())
        continue;
      const auto drawn = sample.along(built.model.members[i]);
      GaussPoints& points = rules_.emplace_back(GaussPoints{i});
      for (std::size_t first = 0, k = 1; k < drawn.size(); ++k) {
        const bool must_end = k + 1 == drawn.size() || drawn[k + 1].fraction == drawn[k].fraction;
        if (k - first < stride && !must_end) continue;
        const double from = drawn[std::exchange(first, k)].fraction;
        const double width = drawn[k].fraction - from;
        for (const auto& [place, weight] : gauss_rule) {
          points.fractions.push_back(std::clamp(from + width * place, 0.0, 1.0));
          points.lengths.push_back(m.length * width * weight);
        }
      }
    }
  }

  /// The resultant of the loads and reactions, over the sum of their sizes.
  [[nodiscard]] double imbalance(const cb::State<>& state) const {
    const double factor = state.load_factor();
    Tally tally;
    for (std::size_t j = 0; j < frame_->joints.size(); ++j) {
      const RandomJoint& joint = frame_->joints[j];
      const auto move = move_of(state, j);
      const cb::Point<> at = joint.position + cb::Point{move.x, move.y};
      const auto force = Setting{.angle = joint.follows ? move.rotation : 0}.direction(
          {joint.load.x, joint.load.y});
      tally.add(at, times(factor, {force.x, force.y, joint.load.moment}));
      tally.add(at, reaction_at(state, j));
    }
    integrate(state, [&](const RandomMember& m, const cb::Station<>& s, double length) {
      tally.add(drawn_position(s), times(factor * length * m.spread_at(s.fraction), m.spread));
      tally.add(drawn_position(s),
                times(length, field_force(m, built_->model.original(s.displacement), factor)));
    });
    for (std::size_t i = 0; i < frame_->members.size(); ++i) {
      const RandomMember& m = frame_->members[i];
      if (!m.point_load && m.pressure == 0) continue;
      const auto at = [&](double fraction) {
        return drawn_position(state.at(built_->model.members[i], fraction));
      };
      if (m.point_load) tally.add(at(m.point_load->first), times(factor, m.point_load->second));
      // Pressure has the resultant that it would have on the chord.
      const cb::Point<> chord = at(1) - at(0);
      tally.add(0.5 * (at(0) + at(1)), times(factor * m.pressure, {-chord.y, chord.x}));
    }
    return std::hypot(tally.sum.x, tally.sum.y, tally.sum.moment) / tally.size;
  }

  /// Minus the derivative of the total potential by the load factor: what it does work on.
  /// With `of_loads`, imposed moves and eigenstrains are left out.
  [[nodiscard]] double conjugate(const cb::State<>& state, bool of_loads) const {
    const Setting& unit = frame_->setting;
    const auto work = [](const cb::Force<>& f, const cb::Displacement<>& d) {
      return f.x * d.x + f.y * d.y + f.moment * d.rotation;
    };
    double sum = 0;
    for (std::size_t j = 0; j < frame_->joints.size(); ++j) {
      const RandomJoint& joint = frame_->joints[j];
      sum += work(joint.load, move_of(state, j));
      if (joint.footing != Footing::moved || of_loads) continue;
      sum -= joint.amount *
             work(reaction_at(state, j), {std::cos(joint.angle), std::sin(joint.angle)});
    }
    integrate(state, [&](const RandomMember& m, const cb::Station<>& s, double length) {
      sum +=
          length * m.spread_at(s.fraction) * work(m.spread, built_->model.original(s.displacement));
      if (m.has_field()) {
        const cb::Displacement<> move = built_->model.original(s.displacement);
        sum -= length * m.field_energy(move.x, move.y, move.rotation);
      }
      if (of_loads) return;
      sum += length *
             (m.eigenstrain.strain * s.normal + m.eigenstrain.curvature * s.moment / unit.length) /
             unit.force;
    });
    for (std::size_t i = 0; i < frame_->members.size(); ++i) {
      const auto& load = frame_->members[i].point_load;
      if (load)
        sum += work(
            load->second,
            built_->model.original(state.at(built_->model.members[i], load->first).displacement));
    }
    return sum;
  }

 private:
  struct GaussPoints {
    std::size_t member;
    std::vector<double> fractions{};
    std::vector<double> lengths{};
  };

  struct Tally {
    cb::Force<> sum;
    double size = 0;

    void add(const cb::Point<>& at, const cb::Force<>& f) {
      sum = {sum.x + f.x, sum.y + f.y, sum.moment + f.moment + at.x * f.y - at.y * f.x};
      size += std::hypot(f.x, f.y, f.moment);
    }
  };

  /// Calls `visit(member, station, length)` at the Gauss points of every loaded member.
  template <class Visit>
  void integrate(const cb::State<>& state, const Visit& visit) const {
    for (const auto& [member, fractions, lengths] : rules_) {
      const auto stations = state.along(built_->model.members[member], fractions);
      for (std::size_t k = 0; k < stations.size(); ++k)
        visit(frame_->members[member], stations[k], lengths[k]);
    }
  }

  [[nodiscard]] cb::Displacement<> move_of(const cb::State<>& state, std::size_t joint) const {
    return built_->model.original(state.displacement(built_->joints[joint]));
  }

  [[nodiscard]] cb::Point<> drawn_position(const cb::Station<>& station) const {
    const Setting& s = frame_->setting;
    return (1 / s.length) * s.original(station.position) - cb::Point{s.offset, 0.7 * s.offset};
  }

  [[nodiscard]] cb::Force<> reaction_at(const cb::State<>& state, std::size_t joint) const {
    const Case reader{frame_->setting, {}, built_->joints[joint]};
    return reader.reaction(state);
  }

  /// Of the foundation and the potential, per length.
  [[nodiscard]] cb::Force<> field_force(const RandomMember& m, const cb::Displacement<>& move,
                                        double factor) const {
    const cb::Point<> chord =
        frame_->joints[m.joints[1]].position - frame_->joints[m.joints[0]].position;
    const cb::Point<> axis = (1 / m.length) * chord;
    cb::Point<> local = cb::detail::into_axes(axis, {move.x, move.y});
    if (m.bed.side == (local.y > 0 ? cb::Side::right : cb::Side::left)) local.y = 0;
    const cb::Point<> bed =
        cb::detail::from_axes<double>(axis, {m.bed.tangential * local.x, m.bed.normal * local.y});
    return {-bed.x - factor * m.field.x * move.x, -bed.y - factor * m.field.y * move.y,
            -factor * m.field.rotation * std::sin(move.rotation)};
  }

  static cb::Force<> times(double factor, const cb::Force<>& f) {
    return {factor * f.x, factor * f.y, factor * f.moment};
  }

  const BuiltFrame* built_;
  const RandomFrame* frame_;
  std::vector<GaussPoints> rules_;
};

}  // namespace support
