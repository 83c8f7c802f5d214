#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <string>
#include <support/random_inelastic.hpp>
#include <vector>

// Takes a frame through its programme twice: as it is with default options, and as a twin in other
// units, with every bar split and every leg in two calls, at a tenth of the error.

namespace support {

struct InelasticFinding {
  enum class Verdict { solved, limit, wrong, error, warned };

  Verdict verdict = Verdict::solved;
  double miss = 0;  ///< of the two from each other, over how sensitive the answer is to the load
  std::size_t iterations = 0;
  std::string complaint;
};

/// One drawing of a frame, on its way through the programme.
class InelasticRun {
 public:
  InelasticRun(const YieldingFrame& frame, const Drawing& drawing, double accuracy)
      : frame_(&frame), model_(frame, drawing), drawing_(drawing), accuracy_(accuracy) {}

  std::optional<curvebeam::State<>> state;
  bool is_at_limit = false;
  std::size_t iterations = 0;

  void go_to(double load) {
    if (is_at_limit) return;
    try {
      state = curvebeam::solve(model_.structure, load, {.from = state, .accuracy = accuracy_});
    } catch (const curvebeam::LimitReached& limit) {
      state = limit.state();
      is_at_limit = true;
    }
    iterations += state->iterations();
  }

  /// Of all joints, in the units of the frame. One between two hinges may have any rotation.
  [[nodiscard]] std::vector<double> motions() const {
    std::vector<double> all;
    for (std::size_t joint = 0; joint < model_.joints.size(); ++joint) {
      const auto move = state->displacement(model_.joints[joint]);
      const auto hinges = std::ranges::count_if(frame_->bars, [&](const YieldingFrame::Bar& bar) {
        return (bar.from == joint || bar.to == joint) &&
               bar.matter == YieldingFrame::Matter::perfect;
      });
      all.insert(all.end(), {move.x / drawing_.length, move.y / drawing_.length,
                             hinges > 1 ? 0 : move.rotation});
    }
    return unmirrored(all);
  }

  [[nodiscard]] std::vector<double> forces() const {
    std::vector<double> all;
    for (const curvebeam::End& joint : model_.joints) {
      const auto force = state->reaction(joint);
      all.insert(all.end(), {force.x / model_.force(), force.y / model_.force(),
                             force.moment / (model_.force() * drawing_.length)});
    }
    return unmirrored(all);
  }

  /// The dissipated one, then the stored.
  [[nodiscard]] std::vector<double> energies() const {
    const double unit = model_.force() * drawing_.length;
    return {state->dissipated_energy() / unit, state->strain_energy() / unit};
  }

 private:
  /// A symmetric frame may buckle to either side.
  [[nodiscard]] std::vector<double> unmirrored(std::vector<double> values) const {
    if (!frame_->is_regular) return values;
    for (double& value : values) value = std::abs(value);
    std::sort(values.begin(), values.end());
    return values;
  }

  const YieldingFrame* frame_;
  YieldingStructure model_;
  Drawing drawing_;
  double accuracy_;
};

inline double largest_gap(const std::vector<double>& a, const std::vector<double>& b = {}) {
  double gap = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    gap = std::max(gap, std::abs(a[i] - (b.empty() ? 0 : b[i])));
  return gap;
}

inline double load_of_first_yield(const YieldingFrame& frame) {
  constexpr double slight = 1e-7;
  const YieldingStructure elastic(frame, {.is_elastic = true});
  const auto state = curvebeam::solve(elastic.structure, slight);
  double stress = 0;
  for (const curvebeam::Member& member : elastic.members)
    stress = std::max(stress, std::abs(state.peak_stress(member).stress));
  return slight * frame.yield_strain / stress;
}

inline InelasticFinding check_inelastic(const YieldingFrame& frame) {
  using Verdict = InelasticFinding::Verdict;
  constexpr double accuracy = 1e-5;
  constexpr double allowed = 10 * accuracy;
  constexpr double last_part = 1e-3;  // of each of the twin's legs, which tells the sensitivity
  InelasticFinding finding;
  const char* working = "the elastic frame";
  try {
    const double unit = load_of_first_yield(frame);
    InelasticRun plain(frame, {}, accuracy);
    InelasticRun twin(frame, {.length = 37, .modulus = 2e5, .is_split = true}, accuracy / 10);
    std::array<double, 3> largest{};
    double sensitivity = 1;
    double before = 0;
    for (const double level : frame.programme) {
      const double load = unit * level;
      const double nearly =
          load - last_part * std::copysign(unit * frame.programme[0], load - before);
      before = load;
      working = "the frame";
      plain.go_to(load);
      finding.iterations = plain.iterations;
      working = "its twin";
      twin.go_to(nearly);
      const std::vector<double> earlier = twin.motions();
      twin.go_to(load);
      if (plain.is_at_limit || twin.is_at_limit) {
        finding.verdict = Verdict::limit;
        finding.miss = std::max(finding.miss,
                                std::abs(plain.state->load_factor() - twin.state->load_factor()) /
                                    (unit * frame.programme[0]));
        break;
      }
      const std::array ours{plain.motions(), plain.forces(), plain.energies()};
      const std::array theirs{twin.motions(), twin.forces(), twin.energies()};
      for (std::size_t i = 0; i < ours.size(); ++i)
        largest[i] = std::max(largest[i], largest_gap(theirs[i]));
      sensitivity =
          std::max(sensitivity, largest_gap(theirs[0], earlier) / (last_part * largest[0]));
      for (std::size_t i = 0; i < ours.size(); ++i)
        finding.miss =
            std::max(finding.miss, largest_gap(ours[i], theirs[i]) / (largest[i] * sensitivity));
    }
    const bool is_in_doubt = !plain.state->warnings().empty() || !twin.state->warnings().empty();
    if (is_in_doubt && finding.miss > allowed && finding.miss < std::sqrt(accuracy)) {
      finding.verdict = Verdict::warned;
    } else if (!(finding.miss <= allowed)) {
      finding.verdict = Verdict::wrong;
      finding.complaint = curvebeam::detail::message(
          {"it misses its twin by ", finding.miss, plain.is_at_limit ? ", and is at a limit" : "",
           twin.is_at_limit ? ", which is at a limit" : ""});
    }
  } catch (const curvebeam::Error& error) {
    finding.verdict = Verdict::error;
    finding.complaint = std::string(working) + ": " + error.what();
  }
  return finding;
}

}  // namespace support
