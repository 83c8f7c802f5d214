#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/limits.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/smooth_panels.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <curvebeam/shape/concept.hpp>
#include <numeric>
#include <utility>

namespace curvebeam::detail {

/// Cuts a shape into stretches on which one Gauss rule is exact, and refuses shapes that no beam
/// can have.
template <Scalar T, Geometry G = Plane>
class Survey {
 public:
  explicit Survey(const AnyShape<T, G>& shape) : shape_(&shape) {}

  List<Stretch<T, G>> run() {
    if (shape_->piece_count() < 1 || shape_->piece_count() > limits::steps) {
      refuse({"the shape has ", shape_->piece_count(), " pieces; give from 1 to ", limits::steps});
    }
    stretches_.reserve(shape_->piece_count());
    for (piece_ = 0; piece_ < shape_->piece_count(); ++piece_) {
      const PieceKind kind = shape_->piece_kind(piece_);
      if (kind == PieceKind::general) {
        cover_panels();
      } else {
        cover(T(0), T(1), kind == PieceKind::circular, 0);
      }
    }
    for (std::size_t i = 0; i < stretches_.size(); ++i) {
      if (i > 0) check_meeting(i);
      if (!stretches_[i].circular) check_chord(i);
    }
    stretches_.front().sharp = true;
    return std::move(stretches_);
  }

 private:
  [[nodiscard]] Jet<T, G> checked_jet(const T& t) const {
    Jet<T, G> jet = shape_->jet(piece_, t);
    require_finite(jet.position, "a point of the shape");
    if (!is_finite(dot(jet.velocity, jet.velocity)) || !is_finite(size_of(jet.acceleration))) {
      refuse({"the shape has no finite slope and curvature at ", coordinates_of(jet.position),
              "; describe it by another parameter"});
    }
    return jet;
  }

  void cover_panels() {
    using R = Real<T>;
    const auto derivatives = [&](const R& t) {
      const Jet<T, G> jet = checked_jet(T(t));
      typename PanelFinder<R>::Values values{};
      for (std::size_t i = 0; i < G::axes; ++i) {
        values[i] = real_part(entry(jet.velocity, i));
        values[G::axes + i] = real_part(entry(jet.acceleration, i));
      }
      return values;
    };
    for (const Panel<R>& panel : PanelFinder<R>(derivatives, Scale::overall, "the shape").find()) {
      cover(T(panel.from), T(R(panel.to - panel.from)), false, 0);
    }
  }

  /// Whether the velocity stays near its value at the middle, and halving gains no digit.
  [[nodiscard]] bool is_resolved(const T& from, const T& width, const Advance<T, G>& whole) const {
    const PointIn<T, G> middle = checked_jet(T(from + width / 2)).velocity;
    for (const T& t : {from, T(from + width)}) {
      if (!(size_of(checked_jet(t).velocity - middle) < 0.6 * size_of(middle))) return false;
    }
    const auto first = advance_along<T, G>(*shape_, piece_, false, from, width / 2);
    const auto second = advance_along<T, G>(*shape_, piece_, false, from + width / 2, width / 2);
    const double error = size_of(first.chord + second.chord - whole.chord) +
                         magnitude(T(first.length + second.length - whole.length));
    return error <= std::pow(epsilon<T>(), 0.8) * to_double(whole.length);
  }

  void cover(const T& from, const T& width, bool circular, int depth) {
    const Jet<T, G> start = checked_jet(from);
    if (!(size_of(start.velocity) > 0)) {
      if (start.position == checked_jet(T(from + width / 3)).position) {
        refuse({"the shape has zero length at ", coordinates_of(start.position),
                "; give it two different ends"});
      }
      refuse_cusp(start.position);
    }
    const Advance<T, G> whole = advance_along<T, G>(*shape_, piece_, circular, from, width);
    if (!circular && !is_resolved(from, width, whole)) {
      if (depth == deepest) refuse_cusp(start.position);
      cover(from, width / 2, false, depth + 1);
      cover(from + width / 2, width / 2, false, depth + 1);
      return;
    }
    const double turning = magnitude(local_shape(start, width).curvature) * to_double(whole.length);
    if (stretches_.size() == limits::steps || turning > static_cast<double>(limits::spans)) {
      refuse({"the shape is too intricate for one member; cut it into several"});
    }
    stretches_.push_back({from, width, distance_, whole.length, offset_,
                          static_cast<std::uint32_t>(piece_), circular, false});
    distance_ += whole.length;
    offset_ = offset_ + whole.chord;
  }

  /// A march follows the velocity alone, so a leap in position would pass unnoticed.
  void check_chord(std::size_t index) const {
    const Centreline<T, G> line(*shape_, stretches_);
    const PointIn<T, G> from = line.position({static_cast<std::uint32_t>(index), T(0)});
    const PointIn<T, G> to = line.position({static_cast<std::uint32_t>(index), T(1)});
    const PointIn<T, G>& next =
        index + 1 < stretches_.size() ? stretches_[index + 1].offset : offset_;
    const double gap = size_of((to - from) - (next - stretches_[index].offset));
    if (gap > meeting_tolerance(to, to_double(distance_))) {
      refuse({"the shape has a gap of ", gap, " between ", coordinates_of(from), " and ",
              coordinates_of(to),
              "; its position must be continuous, and its velocity the derivative"});
    }
  }

  void check_meeting(std::size_t index) {
    const Centreline<T, G> line(*shape_, stretches_);
    const Place<T> before{static_cast<std::uint32_t>(index - 1), T(1)};
    const Place<T> after{static_cast<std::uint32_t>(index), T(0)};
    const PointIn<T, G> where = line.position(before);
    const double length = to_double(distance_);
    const double gap = size_of(line.position(after) - where);
    if (gap > meeting_tolerance(where, length)) {
      refuse({"the shape has a gap of ", gap, " at ", coordinates_of(where),
              "; each part must start where the one before ends"});
    }
    const LocalShape<T, G> a = line.at(before);
    const LocalShape<T, G> b = line.at(after);
    const double noise = std::sqrt(epsilon<T>());
    if (size_of(a.tangent + b.tangent) < noise) refuse_cusp(where);
    stretches_[index].sharp = size_of(a.tangent - b.tangent) > noise ||
                              magnitude(TurnIn<T, G>(a.curvature - b.curvature)) >
                                  noise * (1 / length + magnitude(a.curvature));
  }

  static constexpr int deepest = 22;

  const AnyShape<T, G>* shape_;
  std::size_t piece_ = 0;
  T distance_ = T(0);
  PointIn<T, G> offset_;
  List<Stretch<T, G>> stretches_;
};

/// Splits stretches so that one starts at each break. Returns the index of that stretch for each
/// break, or the number of stretches for a break at the very end.
template <Scalar T, Geometry G = Plane>
List<std::size_t> split_at(const AnyShape<T, G>& shape, List<Stretch<T, G>>& stretches,
                           const List<Break<T>>& breaks) {
  List<std::size_t> order(breaks.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return breaks[a].fraction < breaks[b].fraction; });
  List<std::size_t> starts(breaks.size());
  for (const std::size_t i : order) {
    const Centreline<T, G> line(shape, stretches);
    const Place<T> place = line.place_at(breaks[i].fraction);
    const Advance<T, G> head = line.advance({place.stretch, T(0)}, place);
    starts[i] = place.stretch;
    if (breaks[i].fraction >= 1) {
      starts[i] = stretches.size();
      continue;
    }
    // A break that carries a derivative needs a boundary of its own, even on top of another.
    if (is_autodiff<T> || head.length > 2 * jump_width<T>() * line.length()) {
      Stretch<T, G>& first = stretches[place.stretch];
      Stretch<T, G> second = first;
      first.t_width *= place.tau;
      first.length = head.length;
      second.t_from += first.t_width;
      second.t_width -= first.t_width;
      second.distance += head.length;
      second.length -= head.length;
      second.offset = second.offset + head.chord;
      second.sharp = false;
      second.starts_span = false;
      stretches.insert(stretches.begin() + static_cast<std::ptrdiff_t>(++starts[i]), second);
    }
    if (breaks[i].sharp) stretches[starts[i]].sharp = true;
  }
  return starts;
}

template <Scalar T, Geometry G = Plane>
List<Stretch<T, G>> survey(const AnyShape<T, G>& shape) {
  return Survey<T, G>(shape).run();
}

/// Whether the curvature zigzags from piece to piece, as that of a spline through noisy points
/// does.
template <Scalar T>
CURVEBEAM_DETAIL_COLD bool is_jagged(const AnyShape<T>& shape) {
  constexpr std::size_t fewest_pieces = 8;  // fewer may zigzag by design
  if (shape.piece_count() < fewest_pieces) return false;
  const auto curvature = [&](std::size_t piece) {
    if (shape.piece_kind(piece) == PieceKind::circular) return 0.0;
    return to_double(local_shape(shape.jet(piece, T(0)), T(1)).curvature);
  };
  double zigzag = 0;
  double size = 0;
  for (std::size_t i = 1; i + 1 < shape.piece_count(); ++i) {
    zigzag += std::abs(curvature(i - 1) - 2 * curvature(i) + curvature(i + 1));
    size += std::abs(curvature(i));
  }
  return zigzag > size;
}

}  // namespace curvebeam::detail
