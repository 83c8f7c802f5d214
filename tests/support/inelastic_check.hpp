#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/analysis.hpp>
#include <optional>
#include <string>
#include <support/random_inelastic.hpp>
#include <utility>
#include <vector>

// Takes a frame through its programme twice: as it is, and as a twin in other
// units, with every bar split and every leg in two calls, at a tenth of the error.

namespace support {

struct InelasticFinding {
  enum class Verdict { solved, limit, wrong, error, warned, stopped };

  Verdict verdict = Verdict::solved;
  double miss = 0;  ///< of the two from each other, over how sensitive the answer is to the load
  std::size_t iterations = 0;
  std::string complaint;
};

/// One drawing of a frame, on its way through the programme.
class InelasticRun {
 public:
  InelasticRun(const YieldingFrame& frame, const Drawing& drawing, double accuracy,
               curvebeam::Observer<> observer = {})
      : frame_(&frame),
        model_(frame, drawing),
        drawing_(drawing),
        accuracy_(accuracy),
        observer_(std::move(observer)) {}

  std::optional<curvebeam::State<>> state;
  bool is_at_limit = false;
  std::size_t iterations = 0;

  void go_to(double load) {
    if (is_at_limit) return;
    try {
      state = curvebeam::solve(model_.structure, load,
                               {.observer = observer_, .from = state, .accuracy = accuracy_});
    } catch (const curvebeam::LimitReached& limit) {
      state = limit.state();
      is_at_limit = true;
    }
    iterations += state->iterations();
  }

  /// How many hinges each joint may have beside it. A table makes one past its last point.
  [[nodiscard]] std::vector<int> hinges() const {
    using Matter = YieldingFrame::Matter;
    std::vector<int> counts(model_.joints.size());
    const std::size_t parts = drawing_.is_split ? 2 : 1;
    for (std::size_t end = 0; end < 2 * frame_->bars.size(); ++end) {
      const YieldingFrame::Bar& bar = frame_->bars[end / 2];
      const std::size_t side = end % 2;
      const auto strain_at = [&](double z) {
        return std::abs(state->plastic_strain(model_.members[end / 2 * parts + side * (parts - 1)],
                                              static_cast<double>(side), z * drawing_.length));
      };
      const bool is_table = bar.matter == Matter::isotropic || bar.matter == Matter::kinematic;
      if (bar.matter == Matter::perfect ||
          (is_table && std::max(strain_at(bar.depth / 4), strain_at(-bar.depth / 4)) > 1))
        ++counts[side == 0 ? bar.from : bar.to];
    }
    return counts;
  }

  /// The largest error that the state's warnings admit.
  [[nodiscard]] double admitted_error() const {
    const std::string lead = "may be off by ";
    double error = 0;
    for (const std::string& warning : state->warnings()) {
      if (warning.find("half its digits") != std::string::npos)
        error = std::max(error, std::sqrt(accuracy_));
      if (const auto at = warning.find(lead); at != std::string::npos)
        error = std::max(error, std::stod(warning.substr(at + lead.size())));
    }
    return error;
  }

  /// Of all joints, in the units of the frame. One between two hinges may have any rotation.
  [[nodiscard]] std::vector<double> motions(const std::vector<int>& hinges = {}) const {
    std::vector<double> all;
    for (std::size_t joint = 0; joint < model_.joints.size(); ++joint) {
      const auto move = state->displacement(model_.joints[joint]);
      all.insert(all.end(), {move.x / drawing_.length, move.y / drawing_.length,
                             !hinges.empty() && hinges[joint] > 1 ? 0 : move.rotation});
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
  curvebeam::Observer<> observer_;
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

/// The `observer` may stop it.
inline InelasticFinding check_inelastic(const YieldingFrame& frame, double accuracy = 1e-5,
                                        const curvebeam::Observer<>& observer = {}) {
  using Verdict = InelasticFinding::Verdict;
  const double allowed = 10 * accuracy;
  constexpr double last_part = 1e-3;  // of each of the twin's legs, which tells the sensitivity
  InelasticFinding finding;
  double admitted = 0;
  const char* working = "the elastic frame";
  try {
    const double unit = load_of_first_yield(frame);
    InelasticRun plain(frame, {}, accuracy, observer);
    InelasticRun twin(frame, {.length = 37, .modulus = 2e5, .is_split = true}, accuracy / 10,
                      observer);
    std::array<double, 3> largest{};
    std::vector<int> hinges(frame.joints.size());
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
      const InelasticRun earlier = twin;
      twin.go_to(load);
      admitted = std::max(plain.admitted_error(), twin.admitted_error());
      if (plain.is_at_limit || twin.is_at_limit) {
        finding.verdict = Verdict::limit;
        finding.miss = std::max(finding.miss,
                                std::abs(plain.state->load_factor() - twin.state->load_factor()) /
                                    (unit * frame.programme[0]));
        break;
      }
      std::ranges::transform(hinges, twin.hinges(), hinges.begin(), std::ranges::max);
      const std::array ours{plain.motions(hinges), plain.forces(), plain.energies()};
      const std::array theirs{twin.motions(hinges), twin.forces(), twin.energies()};
      for (std::size_t i = 0; i < ours.size(); ++i)
        largest[i] = std::max(largest[i], largest_gap(theirs[i]));
      sensitivity = std::max(
          sensitivity, largest_gap(theirs[0], earlier.motions(hinges)) / (last_part * largest[0]));
      for (std::size_t i = 0; i < ours.size(); ++i)
        finding.miss =
            std::max(finding.miss, largest_gap(ours[i], theirs[i]) / (largest[i] * sensitivity));
    }
  } catch (const curvebeam::Cancelled&) {
    finding.verdict = Verdict::stopped;
    finding.complaint = std::string(working) + " was stopped";
  } catch (const curvebeam::Error& error) {
    finding.verdict = Verdict::error;
    finding.complaint = std::string(working) + ": " + error.what();
  }
  if (finding.miss > allowed && finding.miss < admitted) {
    if (finding.complaint.empty()) finding.verdict = Verdict::warned;
  } else if (!(finding.miss <= allowed)) {
    finding.complaint =
        curvebeam::detail::message({"it misses its twin by ", finding.miss,
                                    finding.verdict == Verdict::limit ? ", at a limit" : ""});
    finding.verdict = Verdict::wrong;
  }
  return finding;
}

}  // namespace support
