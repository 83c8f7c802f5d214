#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/curve.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/element/parts/obstacle_shape.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/shape/centreline.hpp>
#include <optional>
#include <span>

// A member or an obstacle as it is drawn.

namespace curvebeam::detail::contact {

/// How a run ends.
enum class RunEnd {
  open,    ///< freely, or at a sharp corner
  blunt,   ///< at a corner that leads a contact on to the next run
  hollow,  ///< in a corner of a solid, behind which it may be thought to go on
  smooth   ///< at the seam of a closed curve
};

struct Run {
  std::array<RunEnd, 2> ends{};
  std::uint32_t ridge = 0;  ///< the same for runs with no open end between them
  /// The runs that meet it, and whether each of its ends stands for that corner.
  std::array<std::optional<std::uint32_t>, 2> neighbours{};
  std::array<bool, 2> has_corner{};
};

template <Scalar T, Geometry G = Plane>
struct Body {
  enum class Kind {
    solid,  ///< on the right of its curve
    sheet,  ///< an open outline or a member, which may be touched from both sides
    disc,   ///< or a sphere, whose curve is one span of no length
    tube    ///< in space, the inside of a channel round its curve
  };

  Kind kind = Kind::sheet;
  Curve<T, G> drawn;
  List<Run> runs;
  bool is_closed = false;

  [[nodiscard]] double length() const { return drawn.spans.back().to; }

  /// The way between two distances, which may be over the seam.
  [[nodiscard]] double way_between(double a, double b) const {
    return is_closed ? std::min(std::abs(a - b), std::abs(length() - std::abs(a - b)))
                     : std::abs(a - b);
  }

  /// Gives spans of another mesh their runs.
  void sort_into_runs(Curve<T, G>& curve) const {
    curve.first_span.assign(1, 0);
    std::uint32_t run = 0;
    for (std::uint32_t i = 0; i < curve.spans.size(); ++i) {
      CurveSpan<T, G>& span = curve.spans[i];
      for (; run + 1 < runs.size() && (span.from + span.to) / 2 > drawn.range(run)[1]; ++run)
        curve.first_span.push_back(i);
      span.run = run;
    }
    curve.first_span.push_back(static_cast<std::uint32_t>(curve.spans.size()));
  }
};

template <Scalar T, Geometry G>
double distance_along(const Centreline<T, G>& line, const Place<T>& place) {
  return to_double(T(line.fraction(place) * line.length()));
}

/// Follows a shape with quintics. Positions count from `origin`.
template <Scalar T, Geometry G = Plane>
class ShapeFollower {
 public:
  ShapeFollower(const Centreline<T, G>& line, const PointIn<T, G>& origin, double longest)
      : line_(line), origin_(origin), longest_(longest) {}

  /// Adds the spans of a stretch, which are like `model` but for their place.
  void add(std::uint32_t stretch, const CurveSpan<T, G>& model,
           List<CurveSpan<T, G>>& spans) const {
    if (!line_.is_sliver(stretch)) add({stretch, T(0)}, {stretch, T(1)}, model, spans);
  }

 private:
  void add(const Place<T>& from, const Place<T>& to, CurveSpan<T, G> span,
           List<CurveSpan<T, G>>& spans) const {
    span.from = distance_along(line_, from);
    span.to = distance_along(line_, to);
    const auto [chord, h] = line_.advance(from, to);
    const LocalShape<T, G> a = line_.at(from);
    const LocalShape<T, G> b = line_.at(to);
    const PointIn<T, G> first = h * a.tangent;
    const PointIn<T, G> second = T(h * h / 2) * swing(a.curvature, a.tangent);
    const PointIn<T, G> gain = chord - first - second;
    const PointIn<T, G> slope = h * b.tangent - first - T(2) * second;
    const PointIn<T, G> bend = T(h * h / 2) * swing(b.curvature, b.tangent) - second;
    span.c = {line_.position(from) - origin_,
              first,
              second,
              T(10) * gain - T(4) * slope + bend,
              T(7) * slope - T(15) * gain - T(2) * bend,
              T(6) * gain - T(3) * slope + bend};

    const Place<T> middle{from.stretch, T((from.tau + to.tau) / 2)};
    const LocalShape<T, G> truth = line_.at(middle);
    const auto [way, length] = line_.advance(from, middle);
    const auto guess = span.jet(T(length / h));
    const double miss = magnitude(cross(truth.tangent, guess[0] - span.c[0] - way)) +
                        magnitude(cross(truth.tangent, guess[1])) / 4;
    const double rounding = 16 * epsilon<T>() * (size_of(line_.position(middle)) + span.to);
    const double turning =
        span.length() *
        std::max({magnitude(a.curvature), magnitude(truth.curvature), magnitude(b.curvature)});
    if (span.length() <= rounding ||
        (miss <= steering::shape_error * to_double(line_.length()) + rounding &&
         turning <= steering::most_turning && span.length() <= longest_)) {
      spans.push_back(span);
      return;
    }
    add(from, middle, span, spans);
    add(middle, to, span, spans);
  }

  Centreline<T, G> line_;
  PointIn<T, G> origin_;
  double longest_;
};

/// Finds the runs and corners of a body that has its spans, its kind and its closure. Tangents that
/// differ by less than `smooth` make no corner.
template <Scalar T, Geometry G>
void find_runs(Body<T, G>& body, double smooth) {
  Curve<T, G>& curve = body.drawn;
  const auto count = static_cast<std::uint32_t>(curve.spans.size());
  const auto end_between = [&](std::uint32_t before, std::uint32_t after) {
    const PointIn<T, G> from = curve.in_span(before, T(1)).tangent;
    const PointIn<T, G> to = curve.in_span(after, T(0)).tangent;
    const double cosine = to_double(dot(from, to));
    if (cosine > 0 && magnitude(cross(from, to)) <= smooth) return RunEnd::smooth;
    if constexpr (is_plane<G>) {
      if (body.kind == Body<T>::Kind::solid && cross(from, to) > 0) return RunEnd::hollow;
    }
    return cosine > steering::sharp_corner ? RunEnd::blunt : RunEnd::open;
  };
  const auto link = [&](std::uint32_t before, std::uint32_t after, RunEnd end) {
    body.runs[before].ends[1] = body.runs[after].ends[0] = end;
    body.runs[before].neighbours[1] = after;
    body.runs[after].neighbours[0] = before;
    body.runs[before].has_corner[1] = false;
    body.runs[after].has_corner[0] = end < RunEnd::hollow;
  };
  for (std::uint32_t i = 0; i < count; ++i) {
    const RunEnd end = i == 0 ? RunEnd::open : end_between(i - 1, i);
    if (end != RunEnd::smooth) {
      const auto run = static_cast<std::uint32_t>(body.runs.size());
      const bool goes_on =
          i > 0 && dot(curve.in_span(i - 1, T(1)).tangent, curve.in_span(i, T(0)).tangent) >
                       static_cast<T>(steering::sharp_corner);
      const std::uint32_t ridge = goes_on ? body.runs.back().ridge : run;
      body.runs.push_back({.ridge = ridge, .has_corner = {true, true}});
      curve.first_span.push_back(i);
      if (i > 0) link(run - 1, run, end);
    }
    curve.spans[i].run = static_cast<std::uint32_t>(body.runs.size() - 1);
  }
  curve.first_span.push_back(count);
  if (!body.is_closed) return;
  const RunEnd seam = end_between(count - 1, 0);
  link(static_cast<std::uint32_t>(body.runs.size() - 1), 0, seam);
  const std::uint32_t last = body.runs.back().ridge;
  for (Run& run : body.runs) run.ridge = seam != RunEnd::open && run.ridge == last ? 0 : run.ridge;
}

template <Scalar T, Geometry G>
double smooth_turn(const Centreline<T, G>& line) {
  return meeting_tolerance(line.origin(), to_double(line.length())) / to_double(line.length());
}

template <Scalar T>
Point<T> wall_normal(Plane /*geometry*/, const CurvePoint<T>& on) {
  return left_of(on.tangent);
}

/// `size` is the model's.
template <Scalar T>
Body<T> obstacle_body(const ObstacleShape<T>& shape, const Point<T>& origin, double size) {
  Body<T> body;
  const Point<T> point = shape.point - origin;
  if (shape.kind == ObstacleShape<T>::Kind::outline) {
    const Centreline<T> line(*shape.outline, shape.outline->stretches);
    const double length = to_double(line.length());
    for (std::uint32_t s = 0; s < shape.outline->stretches.size(); ++s)
      ShapeFollower<T>(line, origin, 2 * length).add(s, {}, body.drawn.spans);
    body.is_closed =
        size_of(line.position(line.end()) - line.origin()) <= smooth_turn(line) * length;
    if (body.is_closed) body.kind = Body<T>::Kind::solid;
    find_runs(body, smooth_turn(line));
    return body;
  }
  const bool is_wall = shape.kind == ObstacleShape<T>::Kind::wall;
  body.kind = is_wall ? Body<T>::Kind::solid : Body<T>::Kind::disc;
  body.runs.emplace_back();
  body.drawn = {{{0, size, {point}}}, {0, 1}, is_wall};
  if (is_wall) {
    body.drawn.spans[0].c = {dot(point, shape.normal) * shape.normal,
                             static_cast<T>(-size) * left_of(shape.normal)};
  }
  return body;
}

/// Of the pieces of one member, the first of which has the index `first`.
template <Scalar T, Geometry G>
Body<T, G> member_body(std::span<const Beam<T, G>> pieces, std::size_t first,
                       const PointIn<T, G>& origin) {
  Body<T, G> body;
  const Centreline<T, G> line = pieces[0].centreline();
  const bool is_bar = is_pin_ended(pieces[0].bar->kind);
  // A little more than that share, lest rounding halve the spans once more.
  const double longest = to_double(line.length()) / (steering::fewest_spans - steering::sliver);
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const std::size_t start = 2 * (first + p);
    const CurveSpan<T, G> model{.carrier = Carrier::body,
                                .nodes = link_of(start, start + (is_bar ? 1 : 0)),
                                .hub = line.position(pieces[p].place_of(0)) - origin};
    for (std::uint32_t s = pieces[p].first_stretch; s <= pieces[p].last_stretch(); ++s)
      ShapeFollower<T, G>(line, origin, longest).add(s, model, body.drawn.spans);
  }
  if (is_bar) {
    CurveSpan<T, G> bar = body.drawn.spans[0];
    bar.to = body.length();
    bar.c = {bar.c[0], body.drawn.spans.back().end() - bar.c[0]};
    bar.carrier = Carrier::bar;
    body.drawn.spans = {bar};
  }
  find_runs(body, smooth_turn(line));
  return body;
}

}  // namespace curvebeam::detail::contact
