#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/element/dynamic/dynamic_piece.hpp>
#include <curvebeam/element/mesh/first_mesh.hpp>
#include <curvebeam/structure/dynamics/slicer.hpp>
#include <limits>
#include <numbers>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Where the values of a motion stand: those of each end, and then those of each Gauss point.
template <Scalar T, Geometry G>
struct MotionLayout {
  struct OwnStep {
    Step<T> step;
    AxesIn<T, G> axes;  ///< that its values are in
  };

  std::size_t ends = 0;
  List<OwnStep> steps{};
  List<std::size_t> first_step{0};  ///< of each piece, and one past the last

  /// The index of a step's first value.
  [[nodiscard]] std::size_t entry(std::size_t step) const {
    return G::dofs * (ends + Collocation<T>::size * step);
  }
  [[nodiscard]] std::size_t size() const { return entry(steps.size()); }
};

/// Cuts the pieces of a state into steps and spans that are tame up to some frequency.
template <Scalar T, Geometry G>
class DynamicMesher {
  static constexpr std::size_t dofs = G::dofs;
  using Steps = List<SlicedStep<T, G>>;
  using Way = Screw<T, G>;

 public:
  struct Result {
    List<DynamicPiece<T, G>> pieces;
    MotionLayout<T, G> layout;
    double reach = std::numeric_limits<double>::max();  ///< the largest ω² that it is good for
  };

  /// `force` is the largest in the state.
  DynamicMesher(const Solution<T, G>& solution, double force)
      : solution_(&solution), model_(solution.model.get()), parts_(model_->skeleton.drawn) {
    for (std::size_t piece = 0; piece < parts_.size(); ++piece) {
      const Slicer<T, G>& slicer =
          slicers_.push_back({solution, piece, default_tolerance<T>() * force});
      List<Step<T>> parts;
      add_smooth_parts(solution, piece, parts);
      stays_.push_back(model_->is_track(piece) ? model_->contacts->stays(solution, piece)
                                               : List<Stay<T, G>>{});
      if (!stays_.back().empty()) parts = cut_at_stays(piece, parts);
      for (const Step<T>& part : parts) {
        if (!(part.to.tau > part.from.tau)) continue;
        const WaveDemand& demand =
            parts_[piece].push_back({part, slicer.rough_demand(part)}).demand;
        mass_ += demand.mass + demand.inertia / (model_->size * model_->size);
        phases_ = {phases_[0] + demand.bending_phase(), phases_[1] + demand.sliding_phase()};
      }
    }
  }

  /// Of all members, with rotary inertia counted at the model's size.
  [[nodiscard]] double mass() const { return mass_; }

  /// The ω² at which the members hold so many half waves, and so about as many modes (Weyl).
  [[nodiscard]] double square_for(double half_waves) const {
    const double phase = std::numbers::pi * half_waves;
    const double sum = phases_[0] + std::sqrt(phases_[0] * phases_[0] + 4 * phases_[1] * phase);
    return sum > 0 ? std::pow(2 * phase / sum, 4) : 0;
  }

  [[nodiscard]] Result mesh(double square) const {
    Result result;
    result.layout.ends = model_->freedoms.placed;
    result.pieces.resize(parts_.size());
    for (std::size_t index = 0; index < parts_.size(); ++index) {
      List<Step<T>> parts;
      for (const auto& [part, demand] : parts_[index])
        split(part, demand.steps(square, limits::spans), parts);
      Steps steps = refined(index, parts, square);
      straighten(index, steps);
      slicers_[index].join(steps);
      add_piece(index, steps, square, result);
    }
    return result;
  }

 private:
  struct Part {
    Step<T> step;
    WaveDemand demand;
  };

  static void split(const Step<T>& whole, std::size_t count, List<Step<T>>& parts) {
    for (std::size_t i = 0; i < count; ++i) {
      const auto place = [&](std::size_t k) {
        return k == count ? whole.to : within(whole, T(static_cast<T>(k) / static_cast<T>(count)));
      };
      parts.push_back({place(i), place(i + 1)});
    }
  }

  /// Stays that are nearer than this to a node act on it. That errs by as little, and leaves no
  /// span too stiff for the factors.
  [[nodiscard]] bool is_at(std::size_t piece, const Place<T>& a, const Place<T>& b) const {
    const Centreline<T, G> line = model_->skeleton.pieces[piece].centreline();
    return magnitude(T(line.fraction(a) - line.fraction(b))) < std::sqrt(epsilon<T>());
  }

  /// Both are in order.
  [[nodiscard]] List<Step<T>> cut_at_stays(std::size_t piece, const List<Step<T>>& parts) const {
    List<Step<T>> cut;
    const Stay<T, G>* stay = stays_[piece].begin();
    for (Step<T> part : parts) {
      for (; stay != stays_[piece].end() && precedes(stay->place, part.to); ++stay) {
        if (!precedes(part.from, stay->place) || is_at(piece, part.from, stay->place) ||
            is_at(piece, stay->place, part.to))
          continue;
        cut.push_back({std::exchange(part.from, stay->place), stay->place});
      }
      if (!is_at(piece, part.from, part.to) || cut.empty()) cut.push_back(part);
    }
    return cut;
  }

  /// A curved string would flatten between two stays, and so seem far softer than it is.
  void straighten(std::size_t piece, Steps& steps) const {
    const Stay<T, G>* next = stays_[piece].begin();
    for (SlicedStep<T, G>& step : steps) {
      while (next != stays_[piece].end() && precedes(next->place, within(step.step, T(0.5))))
        ++next;
      if (next == stays_[piece].begin() || !next[-1].chord) continue;
      for (Slice<T, G>& slice : step.slices) slice.axes = *next[-1].chord;
    }
  }

  /// Towards a free end a cable's tension vanishes, and its steps must shrink with it.
  [[nodiscard]] bool is_uneven(std::size_t piece, const SlicedStep<T, G>& step) const {
    constexpr double widest_ratio = 2;
    const double shortest =
        std::sqrt(default_tolerance<T>()) / 10 * model_->skeleton.lengths[piece];
    if (slicers_[piece].kind() != MemberKind::cable || step.demand.length < shortest) return false;
    const auto [least, most] = std::minmax_element(
        step.slices.begin(), step.slices.end(), [](const auto& a, const auto& b) {
          return a.law.softness.to_force < b.law.softness.to_force;
        });
    return most->law.softness.to_force > widest_ratio * least->law.softness.to_force;
  }

  [[nodiscard]] Steps refined(std::size_t piece, List<Step<T>> parts, double square) const {
    const std::size_t most = limits::spans + parts_[piece].size();
    for (;;) {
      if (parts.size() >= most) {
        refuse({member_name(model_->skeleton.pieces[piece].member),
                " would need more than the limit of ", limits::spans,
                " further steps for these modes; ask for fewer"});
      }
      Steps steps = slicers_[piece].slice(parts);
      parts.clear();
      for (const SlicedStep<T, G>& step : steps) {
        const std::size_t count = step.demand.steps(square, limits::spans);
        if (parts.size() < most)
          split(step.step, count == 1 && is_uneven(piece, step) ? 2 : count, parts);
      }
      if (parts.size() == steps.size()) return steps;
    }
  }

  void add_piece(std::size_t index, const Steps& steps, double square, Result& result) const {
    const Slicer<T, G>& slicer = slicers_[index];
    DynamicPiece<T, G>& piece = result.pieces[index];
    const MemberKind kind = slicer.kind();
    const bool is_slack = slicer.axial && slicer.axial->is_slack;
    piece.live = kind == MemberKind::truss ? 1 : kind == MemberKind::cable ? G::axes : dofs;
    piece.axes = steps[0].slices[0].axes;
    if (kind == MemberKind::rigid || is_slack) {
      for (const SlicedStep<T, G>& step : steps)
        result.layout.steps.push_back({step.step, piece.axes});
    } else {
      add_spans(index, steps, square, result);
    }
    result.layout.first_step.push_back(result.layout.steps.size());
    if (kind == MemberKind::truss)
      piece.swinging = slicer.axial->state.mean.x / slicer.axial->state.distance;
    if (kind == MemberKind::beam || (kind == MemberKind::cable && !is_slack)) return;
    for (const SlicedStep<T, G>& step : steps) {
      for (const Slice<T, G>& slice : step.slices) {
        auto& point = piece.carried.push_back(
            {{}, {slice.length * slice.inertia, axes_within(piece.axes, slice.axes)}});
        for (std::size_t j = 0; j < 2 * dofs; ++j)
          point.by_ends[j] = carried(index, slice, j / dofs,
                                     into_axes(piece.axes, Way::unit(j % dofs)), piece.axes);
      }
    }
  }

  /// How a move of one end takes a point along, both in the given axes.
  [[nodiscard]] Way carried(std::size_t index, const Slice<T, G>& slice, std::size_t side,
                            const Way& move, const AxesIn<T, G>& axes) const {
    const auto& axial = slicers_[index].axial;
    if (!axial) {
      const Beam<T, G>& beam = model_->skeleton.pieces[index];
      const PointIn<T, G> start =
          beam.centreline().position(beam.place_of(0)) + solution_->move_of(2 * index).linear;
      return side == 0
                 ? move + Way{swing(move.turn,
                                    into_axes(axes, slice.position + slice.move.linear - start))}
                 : Way{};
    }
    const T share = (slice.fraction - axial->piece->from) / (axial->piece->to - axial->piece->from);
    Way taken{T(side == 0 ? T(1 - share) : share) * move.linear};
    if (axial->is_slack) return taken;
    taken.linear.x = T(0);
    taken.turn =
        cross(along_axis<G, T>(0, T(side == 0 ? -1 : 1) / axial->state.distance), move.linear);
    return taken;
  }

  void add_spans(std::size_t index, const Steps& steps, double square, Result& result) const {
    // A change of 1e-3 tolerances in one sweep leaves far less after it.
    const double tolerance = std::max(model_->tolerance / 1000,
                                      tuning::clear_of_rounding * tuning::rounding * epsilon<T>());
    const auto& stretches = model_->skeleton.pieces[index].stretches();
    DynamicPiece<T, G>& piece = result.pieces[index];
    const Stay<T, G>* stay = stays_[index].begin();
    const auto has_stay = [&](const Place<T>& place) {
      return stay != stays_[index].end() &&
             (!precedes(place, stay->place) || is_at(index, place, stay->place));
    };
    const auto add_stays = [&](const Place<T>& place) {
      if (stays_[index].empty()) return;
      auto& sum = piece.stays.emplace_back();
      for (; has_stay(place); ++stay) {
        for (std::size_t i = 0; i < dofs; ++i) sum[i] = sum[i] + stay->stiffness[i];
      }
    };
    for (std::size_t first = 0, last = 0; first < steps.size(); first = last) {
      add_stays(steps[first].step.from);
      WaveDemand sum = steps[last++].demand;
      for (; last < steps.size(); ++last) {
        const Place<T>& from = steps[last].step.from;
        const WaveDemand more = sum.plus(steps[last].demand);
        // A sliver that stood alone would be too stiff even for wide factors.
        const bool is_sliver = steps[last].demand.length < sliver * sum.length;
        if ((from.tau == 0 && stretches[from.stretch].starts_span) || has_stay(from)) break;
        if (more.load(square) > (is_sliver ? WaveDemand::most_load : WaveDemand::span_load)) break;
        sum = more;
      }
      const DynamicSpan<T, G>& span = piece.spans.push_back(
          {std::span(steps).subspan(first, last - first), sum, piece.live, tolerance});
      for (std::size_t s = first; s < last; ++s)
        result.layout.steps.push_back({steps[s].step, span.axes});
      result.reach = std::min(result.reach, sum.reach());
    }
    add_stays(steps.back().step.to);
  }

  static constexpr double sliver = 1e-3;

  const Solution<T, G>* solution_;
  const Model<T, G>* model_;
  List<Slicer<T, G>> slicers_;
  List<List<Part>> parts_;
  List<List<Stay<T, G>>> stays_;
  double mass_ = 0;
  std::array<double, 2> phases_{};
};

}  // namespace curvebeam::detail
