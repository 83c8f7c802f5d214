#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/mesh/remesh.hpp>
#include <curvebeam/element/span/adaptive_set.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/element/span/segment_set.hpp>
#include <span>
#include <vector>

// One march over a whole member, one lane wide, with no allocation and no virtual call.

namespace curvebeam::detail {

template <Scalar T>
[[noreturn]] void throw_march_failure(const Bar<T>& bar, Fault fault, double fraction) {
  const std::string why = explain({fault, 0, 0, fraction}, "the element", bar);
  if (fault == Fault::no_inverse || fault == Fault::crushed) throw NoInverse(why);
  throw Error(why);
}

[[noreturn]] inline void throw_march_overflow() {
  throw Error("the march overflows under this much tension; use evaluate, which cuts it up");
}

template <Scalar T, class Prepared, JacobianMethod Jacobian>
class SegmentShot {
 public:
  SegmentShot(const Beam<T>& beam, const Mesh<T>& mesh) {
    List<SpanRest<T>> rests(1);
    const std::uint32_t span = 0;
    table_ = SegmentTable<T, Prepared, T>(
        {std::span(&beam, 1), mesh, std::span(&span, 1), Stage::growing_loads, rests});
  }

  template <class Source>
  [[nodiscard]] CarriedBy<T, false> march(const Source& bar, const Start<T>& start) const {
    SegmentState<T> z = first_segment_state(start);
    const std::size_t count = table_.size();
    for (std::size_t done = 0; done < count;) {
      const std::size_t next = std::min(count, done + 4 + count / 16);
      z = table_.template march<Jacobian>(start, z, std::exchange(done, next), next);
      const double where = static_cast<double>(done) / static_cast<double>(count);
      if (!is_finite(z.value[at_theta])) throw_march_failure<T>(bar, Fault::no_inverse, where);
      if (z.value[at_strain] <= -1) throw_march_failure<T>(bar, Fault::crushed, where);
    }
    return kinematic_part(z);
  }

 private:
  SegmentTable<T, Prepared, T> table_;
};

/// Takes the prepared steps, and splits on the stack any that the force makes too long.
template <Scalar T, class Prepared, JacobianMethod Jacobian>
class AdaptiveShot {
 public:
  AdaptiveShot(const Beam<T>& beam, const Mesh<T>& mesh)
      : rule_(&ExtrapolationRule<T>::with(beam.bar->stages)),
        axis_(beam.centreline().at({0, T(0)}).tangent),
        steps_(mesh.steps),
        tangents_(steps_.size() * rule_->nodes.size()),
        sections_(tangents_.size()) {
    using Source = SectionedBar<T, Prepared>;
    const auto& bar = static_cast<const Source&>(*beam.bar);
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const std::size_t first = i * rule_->nodes.size();
      chords_.push_back(prepare_step(bar, Centreline<T, Plane, Source>(bar, bar.stretches),
                                     steps_[i], axis_, *rule_, &tangents_[first], &sections_[first])
                            .chord);
    }
  }

  template <class Source>
  [[nodiscard]] CarriedBy<T, false> march(const Source& bar, const Start<T>& start) const {
    Walk<Source> walk{bar, {bar, bar.stretches}, start};
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const std::size_t first = i * rule_->nodes.size();
      cross_step(walk, steps_[i], &tangents_[first], &sections_[first], chords_[i]);
    }
    return walk.z;
  }

 private:
  static constexpr std::size_t most_nodes = most_stages<T> * most_stages<T> + 2;

  template <class Source>
  struct Walk {
    const Source& bar;
    Centreline<T, Plane, Source> line;
    const Start<T>& start;
    CarriedBy<T, false> z = at_rest<T, CarriedBy<T, false>>();
    Point<T> rest{};
    std::size_t steps_taken = 0;
    std::array<Vec<T>, most_nodes> tangents{};
    std::array<NodeSection<T, Prepared>, most_nodes> sections{};
  };

  template <class Source>
  void cross_step(Walk<Source>& walk, const Step<T>& step, const Vec<T>* tangents,
                  const NodeSection<T, Prepared>* sections, const Point<T>& chord) const {
    const Bar<T>& bar = walk.bar;
    const std::size_t stride = is_uniform(bar, walk.line.stretch(step.from.stretch)) ? 0 : 1;
    const StepNodes<T, Prepared> nodes{tangents, sections, stride, nullptr, 0};
    const auto stepped = take_step<Jacobian>(*rule_, nodes, as_vec(walk.rest), walk.start, walk.z);
    const auto& end = stepped[0].value;
    const Point<T> position = walk.rest + chord + Point<T>{end[at_u], end[at_v]};
    const T strain = sections[stride]
                         .section
                         .respond({heading(tangents[1], end[at_theta], walk.start.force).normal,
                                   moment_at(walk.start, as_vec(position))})
                         .strains.strain;
    const double error = std::sqrt(to_double(
        squared_error<T>(stepped, 1 / walk.line.length(), static_cast<T>(1 / bar.flexibility))));
    const auto fail = [&](Fault fault) {
      throw_march_failure<T>(bar, fault, to_double(walk.line.fraction(step.to)));
    };
    if (++walk.steps_taken > limits::steps) fail(Fault::too_fine);
    // In one shot the errors of all the steps add up, so each gets a share of the tolerance.
    if (error <= bar.resolution.tolerance / 4 && is_finite(strain)) {
      if (strain <= -1) fail(Fault::crushed);
      walk.z = stepped[0];
      walk.rest = walk.rest + chord;
      return;
    }
    // Across a kink, the error falls only in proportion to the step.
    const double shortest =
        MayKink<Prepared> && is_finite(error) ? jump_width<T>() : std::sqrt(epsilon<T>());
    if (magnitude(T(step.to.tau - step.from.tau)) < shortest) {
      if (is_finite(strain) && !is_finite(error)) throw_march_overflow();
      fail(is_finite(strain) ? Fault::too_fine : Fault::no_inverse);
    }
    const double needed = steps_needed(bar, error);
    const int parts = needed > 2 ? static_cast<int>(std::min(needed + 0.5, 16.0)) : 2;
    for (int i = 0; i < parts; ++i) {
      const Step<T> part{within<T>(step, T(i) / T(parts)), within<T>(step, T(i + 1) / T(parts))};
      const auto made = prepare_step(walk.bar, walk.line, part, axis_, *rule_, walk.tangents.data(),
                                     walk.sections.data());
      cross_step(walk, part, walk.tangents.data(), walk.sections.data(), made.chord);
    }
  }

  const ExtrapolationRule<T>* rule_;
  Point<T> axis_;
  List<Step<T>> steps_;
  std::vector<Point<T>> chords_;
  List<Vec<T>> tangents_;
  List<NodeSection<T, Prepared>> sections_;
};

}  // namespace curvebeam::detail
