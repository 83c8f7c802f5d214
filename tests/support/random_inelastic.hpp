#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/analysis.hpp>
#include <numbers>
#include <optional>
#include <support/dice.hpp>
#include <tuple>
#include <utility>
#include <vector>

// Random frames that yield, as plain data, so that each can be built in several ways.

namespace support {

inline constexpr std::array inelastic_families{"chain", "portal", "arch", "continuous", "ring"};

struct YieldingFrame {
  enum class Matter { elastic, perfect, hardening, isotropic, kinematic, superelastic };
  enum class Hold { clamp, pin, roller };

  struct Bar {
    std::size_t from;
    std::size_t to;
    double sweep = 0;
    Matter matter = Matter::perfect;
    std::size_t section = 0;  ///< a rectangle, a circle or a T
    double depth = 0;
    double hardening = 0;  ///< of the modulus
    double weight = 0;     ///< per length
    double pressure = 0;
    double curling = 0;  ///< an eigen-curvature
    bool shears = false;
    bool tapers = false;
  };

  std::vector<curvebeam::Point<>> joints;
  std::vector<Bar> bars;
  std::vector<std::pair<std::size_t, Hold>> supports;
  std::size_t loaded = 0;  ///< a joint
  curvebeam::Force<> load;
  bool is_driven = false;   ///< that joint is moved along y, in place of all loads
  bool is_regular = false;  ///< as real frames often are, with equal parts and symmetric loads
  double yield_strain = 0;
  std::array<double, 3> programme{};  ///< in the load factors of first yield
};

inline YieldingFrame random_yielding_frame(std::uint64_t seed) {
  using Hold = YieldingFrame::Hold;
  Dice dice(seed);
  YieldingFrame frame;
  const bool is_regular = frame.is_regular = dice.chance(0.3);
  const auto vary = [&](double value) {
    return is_regular ? value : value * dice.between(0.7, 1.3);
  };
  const auto foot = [&] { return is_regular || dice.chance(0.6) ? Hold::clamp : Hold::pin; };
  const auto link = [&](std::size_t from, std::size_t to, double sweep = 0) {
    frame.bars.push_back({from, to, sweep});
  };
  switch (seed % inelastic_families.size()) {
    case 0:
      frame.joints = {{0, 0}};
      for (std::size_t i = 0, count = 1 + dice.below(3); i < count; ++i) {
        const double angle = dice.between(-1.2, 1.2);
        frame.joints.push_back(frame.joints.back() +
                               vary(1) * curvebeam::Point{std::cos(angle), std::sin(angle)});
        link(i, i + 1, dice.chance(0.5) ? dice.between(-2.5, 2.5) : 0);
      }
      frame.supports = {{0, Hold::clamp}};
      frame.loaded = frame.bars.size();
      break;
    case 1: {
      const double span = vary(2);
      frame.joints = {{0, 0}, {0, vary(1)}, {vary(span / 2), vary(1)}, {span, vary(1)}, {span, 0}};
      for (std::size_t i = 0; i < 4; ++i) link(i, i + 1);
      frame.supports = {{0, foot()}, {4, foot()}};
      frame.loaded = 2;
      break;
    }
    case 2: {
      const double rise = dice.between(0.15, 0.9);
      const double sweep = -2 * std::atan(rise);
      frame.joints = {{0, 0}, {vary(1), rise}, {2, 0}};
      link(0, 1, sweep);
      link(1, 2, sweep);
      frame.supports = {{0, foot()}, {2, foot()}};
      frame.loaded = 1;
      break;
    }
    case 3:
      frame.joints = {{0, 0}, {vary(0.5), 0}, {1, 0}, {vary(2), 0}};
      for (std::size_t i = 0; i < 3; ++i) link(i, i + 1);
      frame.supports = {
          {0, foot()}, {2, Hold::roller}, {3, dice.chance(0.5) ? foot() : Hold::roller}};
      frame.loaded = 1;
      break;
    default:
      frame.joints = {{0, 0}, {0, 1}};
      link(0, 1, vary(std::numbers::pi));
      link(1, 0, vary(std::numbers::pi));
      frame.supports = {{0, Hold::clamp}};
      frame.loaded = 1;
  }

  frame.is_driven = dice.chance(0.5);
  frame.yield_strain = dice.decades(-3, -2.2);
  const double depth = dice.decades(-2, -1.2);
  for (std::size_t i = 0; i < frame.bars.size(); ++i) {
    YieldingFrame::Bar& bar = frame.bars[i];
    if (is_regular && i > 0) {
      const YieldingFrame::Bar own = std::exchange(bar, frame.bars[0]);
      std::tie(bar.from, bar.to, bar.sweep) = std::tie(own.from, own.to, own.sweep);
      continue;
    }
    bar.matter = static_cast<YieldingFrame::Matter>(i == 0 || dice.chance(0.5) ? 1 + dice.below(5)
                                                                               : dice.below(6));
    bar.section = dice.below(3);
    bar.depth = vary(depth);
    bar.hardening = dice.decades(-3, -1);
    const bool is_bilinear = bar.matter == YieldingFrame::Matter::perfect ||
                             bar.matter == YieldingFrame::Matter::hardening;
    if (!is_bilinear && bar.section == 1) bar.section = 0;
    bar.shears = is_bilinear && dice.chance(0.2);
    bar.tapers = is_bilinear && !is_regular && dice.chance(0.2);
    if (dice.chance(0.3)) bar.weight = dice.between(-3, 1);
    if (dice.chance(0.1)) bar.pressure = dice.between(-2, 2);
    if (dice.chance(0.1)) bar.curling = dice.between(-3, 3);
  }
  frame.load = {is_regular ? 0 : dice.between(-1, 1), dice.chance(0.8) ? -1.0 : 1.0,
                is_regular || dice.chance(0.7) ? 0 : dice.between(-0.3, 0.3)};
  const double peak = frame.is_driven ? dice.between(2, 8) : dice.between(1.2, 2);
  frame.programme = {peak, peak * dice.between(-1, 0.3), 0};
  return frame;
}

/// How a frame is drawn.
struct Drawing {
  double length = 1;  ///< of its unit
  double modulus = 1;
  bool is_split = false;  ///< each bar is two members
  bool is_elastic = false;
};

struct YieldingStructure {
  curvebeam::Structure<> structure;
  std::vector<curvebeam::Member> members;
  std::vector<curvebeam::End> joints;

  YieldingStructure(const YieldingFrame& frame, const Drawing& drawing)
      : frame_(&frame), drawing_(drawing) {
    namespace cb = curvebeam;
    std::vector<std::optional<cb::End>> ends(frame.joints.size());
    for (const YieldingFrame::Bar& bar : frame.bars) {
      constexpr double cut = 0.37;
      const cb::Member first = add(bar, 0, drawing.is_split ? cut : 1);
      ends[bar.from] = first.start;
      ends[bar.to] = drawing.is_split ? add(bar, cut, 1).end : first.end;
    }
    for (const auto& end : ends) joints.push_back(end.value());
    structure.join_coincident();
    for (const auto& [joint, hold] : frame.supports) {
      if (hold == YieldingFrame::Hold::clamp) structure.clamp(joints[joint]);
      if (hold == YieldingFrame::Hold::pin) structure.pin(joints[joint]);
      if (hold == YieldingFrame::Hold::roller) structure.roller(joints[joint], 0);
    }
    if (frame.is_driven) {
      structure.move(joints[frame.loaded], cb::Dof::y, frame.load.y * drawing.length);
    } else {
      structure.load(joints[frame.loaded], {frame.load.x * force(), frame.load.y * force(),
                                            frame.load.moment * force() * drawing.length});
    }
  }

  /// The unit of the loads: about what bends a bar by a radian.
  [[nodiscard]] double force() const {
    return drawing_.modulus * std::pow(frame_->bars[0].depth, 4) / 12 * drawing_.length *
           drawing_.length;
  }

 private:
  curvebeam::Member add(const YieldingFrame::Bar& bar, double from, double to) {
    namespace cb = curvebeam;
    const cb::Point<> start = drawing_.length * frame_->joints[bar.from];
    const cb::Point<> chord = drawing_.length * frame_->joints[bar.to] - start;
    if (bar.sweep == 0)
      return load(bar,
                  add_section(bar, cb::Line{start + from * chord, start + to * chord}, from, to));
    const cb::Point<> centre =
        start + 0.5 * chord + 0.5 / std::tan(bar.sweep / 2) * cb::Point{-chord.y, chord.x};
    const cb::Point<> arm = start - centre;
    const cb::Arc arc{centre, std::hypot(arm.x, arm.y), std::atan2(arm.y, arm.x) + from * bar.sweep,
                      (to - from) * bar.sweep};
    return load(bar, add_section(bar, arc, from, to));
  }

  /// Only rectangles of the two bilinear materials taper or shear, to save compiling.
  template <class Shape>
  curvebeam::Member add_section(const YieldingFrame::Bar& bar, const Shape& shape, double from,
                                double to) {
    namespace cb = curvebeam;
    using Matter = YieldingFrame::Matter;
    const double depth = bar.depth * drawing_.length;
    const double modulus = drawing_.modulus;
    const double strain = frame_->yield_strain;
    const double stress = modulus * strain * (drawing_.is_elastic ? 1e6 : 1);
    const double slope = bar.matter == Matter::perfect ? 0 : modulus * bar.hardening;
    const cb::Bilinear<> steel{modulus, stress, slope};
    if (bar.matter == Matter::perfect || bar.matter == Matter::hardening || drawing_.is_elastic) {
      if (bar.tapers || bar.shears) {
        const auto law = [=](double at) {
          const double taper = bar.tapers ? 1.2 - 0.4 * (from + at * (to - from)) : 1;
          return cb::Inelastic{cb::Rectangle{depth, depth * taper}, steel};
        };
        return structure.add(shape, cb::WithShear{cb::Varying{law}, modulus * depth * depth *
                                                                        (bar.shears ? 0.3 : 30)});
      }
      if (bar.section == 1)
        return structure.add(shape, cb::Inelastic{cb::Circle{depth / 2}, steel});
    }
    const cb::Polygon<> section = bar.section == 2
                                      ? cb::t_section(depth, depth, depth / 4, depth / 4)
                                      : cb::trapezoid(depth, depth, depth);
    if (bar.matter == Matter::elastic)
      return structure.add(shape, cb::Consistent{section, modulus});
    if (bar.matter < Matter::isotropic || drawing_.is_elastic)
      return structure.add(shape, cb::Inelastic{section, steel});
    if (bar.matter == Matter::superelastic) {
      const cb::Superelastic<> alloy{modulus, stress, stress / 2, 6 * strain,
                                     bar.section == 0 ? 0 : slope};
      return structure.add(shape, cb::Inelastic{section, alloy});
    }
    const cb::Tabulated<> table{
        {{strain, stress},
         {3 * strain, 1.25 * stress},
         {40 * strain, 1.25 * stress + 37 * strain * slope}},
        bar.matter == Matter::isotropic ? cb::Hardening::isotropic : cb::Hardening::kinematic};
    return structure.add(shape, cb::Inelastic{section, table});
  }

  curvebeam::Member load(const YieldingFrame::Bar& bar, const curvebeam::Member& member) {
    members.push_back(member);
    if (frame_->is_driven) return member;
    const double per_length = force() / drawing_.length;
    if (bar.weight != 0) structure.distributed(member, {.y = bar.weight * per_length});
    if (bar.pressure != 0) structure.pressure(member, bar.pressure * per_length);
    if (bar.curling != 0)
      structure.eigenstrain(member, {.curvature = bar.curling / drawing_.length});
    return member;
  }

  const YieldingFrame* frame_;
  Drawing drawing_;
};

}  // namespace support
