// From a state to the shape of a track and to its equations. A beam's spans are marched from touch
// to touch, so that each force acts exactly where it is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <curvebeam/element/contact/cable/draped_cable.hpp>
#include <curvebeam/element/contact/placed_touch.hpp>
#include <curvebeam/element/contact/sequel.hpp>
#include <curvebeam/element/field/field_walk.hpp>
#include <curvebeam/element/mesh/sampling.hpp>
#include <optional>
#include <tuple>

namespace curvebeam::detail {

/// One step of a march, linearised in its own axes.
template <Scalar T>
struct Passage {
  Step<T> step;
  Node<T> start;
  Point<T> axis;
  Point<T> chord;
  Point<T> force;
  FieldState<T> carried;
};

/// A span of a beam, or the whole of another track.
template <Scalar T>
struct TouchedSpan {
  List<Passage<T>> passages{};
  std::array<std::size_t, 2> touches{};  ///< the first, and one past the last
  Point<T> position{};                   ///< of its start
  Point<T> chord{};
  Triple<T> mismatch{};
  Triple<T> excess{};
  double length = 0;
  double flexibility = 0;
  double force = 0;  ///< the largest, with what fields amount to
  double turn = 0;
  double stiffness = 0;  ///< the greatest, against moving an end
};

template <Scalar T>
struct MarchedTrack {
  List<PlacedTouch<T>> touches;  ///< in the order of the march
  List<TouchedSpan<T>> spans;
  std::array<Triple<T>, 2> pushes{};  ///< that it puts on its two ends
  Trail trail{};
  Failure failure{};
};

template <Scalar T>
class TrackMarch {
 public:
  TrackMarch(const ContactState<T>& state, std::size_t track)
      : state_(&state),
        index_(track),
        track_(&state.scene->tracks[track]),
        line_(track_->beam.centreline()) {}

  MarchedTrack<T> run() && {
    place_touches();
    if (track_->kind() == MemberKind::beam) {
      march_beam();
    } else {
      carry();
    }
    return std::move(out_);
  }

 private:
  struct Bearing {
    Point<T> velocity;
    Point<T> acceleration;
    Point<T> axis;  ///< the section's
    Softness softness;
  };

  [[nodiscard]] std::uint32_t run_of(const PlacedTouch<T>& touch) const {
    return std::min(state_->pattern->touches[touch.index].run, track_->runs() - 1);
  }

  void place_touches() {
    const List<Touch>& touches = state_->pattern->touches;
    for (std::uint32_t k = 0; k < touches.size(); ++k) {
      if (state_->scene->pairs[touches[k].pair].track != index_) continue;
      PlacedTouch<T>& placed = out_.touches.push_back(placed_touch(*state_, k));
      if (placed.role == Role::vertex) {
        placed.place = track_->vertex_place(touches[k].run);
      } else {
        std::tie(placed.place, placed.excess) =
            place_within(line_, track_->stretches(touches[k].run), placed.values.distance);
      }
    }
    std::stable_sort(out_.touches.begin(), out_.touches.end(),
                     [](const auto& a, const auto& b) { return precedes(a.place, b.place); });
  }

  /// Notes the track's side of a touch, from the section at `position`.
  static void meet(PlacedTouch<T>& touch, const Point<T>& position, const Point<T>& velocity,
                   const Point<T>& acceleration) {
    const T& e = touch.excess;
    touch.arm = e * velocity + T(e * e / 2) * acceleration;
    touch.miss = position + touch.arm - touch.surface.position;
    touch.velocity = velocity + e * acceleration;
    touch.acceleration = acceleration;
  }

  /// A rigid piece goes with its start, and any other lies between its ends.
  void carry() {
    const std::array<Triple<T>, 2> moves{state_->end_move(index_, 0), state_->end_move(index_, 1)};
    const Point<T> start = track_->ends[0] + moves[0].linear;
    const Point<T> chord = track_->ends[1] + moves[1].linear - start;
    const std::array<double, 2> range{track_->vertices.front(), track_->vertices.back()};
    const Point<T> axis = direction(moves[0].turn);
    const bool is_rigid = track_->kind() == MemberKind::rigid;
    const T first = line_.stretch(track_->beam.first_stretch).distance;
    const T length = line_.advance(track_->beam.place_of(0), track_->beam.place_of(1)).length;
    for (PlacedTouch<T>& touch : out_.touches) {
      if (is_rigid) {
        const LocalShape<T> local = line_.at(touch.place);
        const Point<T> lever =
            from_axes(axis, line_.advance(track_->beam.place_of(0), touch.place).chord);
        const Point<T> tangent = from_axes(axis, local.tangent);
        meet(touch, start + lever, tangent, local.curvature * left_of(tangent));
        touch.arm = touch.arm + lever;
        out_.pushes[0] = out_.pushes[0] + Triple<T>{touch.push(), cross(touch.arm, touch.push())};
      } else {
        touch.share =
            (line_.fraction(touch.place) * track_->length + touch.excess - first) / length;
        touch.excess = T(0);
        meet(touch, start + touch.share * chord, T(1 / length) * chord, {});
        out_.pushes[0].linear = out_.pushes[0].linear + T(1 - touch.share) * touch.push();
        out_.pushes[1].linear = out_.pushes[1].linear + touch.share * touch.push();
      }
    }
    out_.spans.push_back({.touches = {0, out_.touches.size()},
                          .position = start,
                          .chord = chord,
                          .length = to_double(length)});
    if (is_rigid) {
      out_.trail =
          track_->drawn.placed(plain(axis), plain(start - from_axes(axis, track_->ends[0])));
    } else if (track_->cable) {
      out_.trail = DrapedCable<T>(*state_, index_).trail();
    } else {
      out_.trail.arcs.push_back({range[0], range[1], {plain(start), plain(chord)}});
    }
  }

  void march_beam() {
    const List<TrackNode<T>>& nodes = state_->pattern->nodes[index_];
    const std::size_t last = nodes.size() - 1;
    Node<T> start = state_->node(index_, 0);
    out_.pushes = {T(-1) * start.force, state_->node(index_, last).force};
    Triple<T> before;  // the touches so far, about the origin
    for (std::size_t j = 0; j < last && !out_.failure; ++j) {
      TouchedSpan<T>& span = out_.spans.push_back({.touches = {next_, next_}});
      here_ = start;
      place_ = nodes[j].place;
      distance_ = to_double(nodes[j].distance);
      span_length_ = to_double(nodes[j + 1].distance) - distance_;
      drawn_ = nodes[j].position;
      span.position = drawn_ + start.displacement.linear;
      for (; next_ < out_.touches.size() && !out_.failure; ++next_) {
        PlacedTouch<T>& touch = out_.touches[next_];
        if (run_of(touch) != nodes[j].run || precedes(nodes[j + 1].place, touch.place)) break;
        advance(span, touch.place);
        pass(span, touch);
        before = before + touch.about({});
      }
      advance(span, nodes[j + 1].place);
      start = state_->node(index_, j + 1);
      const Point<T> position = nodes[j + 1].position + start.displacement.linear;
      if (j + 1 < last) {
        start.force =
            start.force + Triple<T>{before.linear, T(before.turn - cross(position, before.linear))};
      }
      span.touches[1] = next_;
      span.chord = position - span.position;
      span.mismatch = start.displacement - here_.displacement;
      span.excess = here_.force - start.force;
    }
  }

  [[nodiscard]] bool is_on_sequel(const PlacedTouch<T>& touch) const {
    const Touch& own = state_->pattern->touches[touch.index];
    return touch.excess != 0 &&
           sequel_of(*state_->scene, {own.pair, own.run, touch.excess < 0 ? 0U : 1U});
  }

  void pass(const TouchedSpan<T>& span, PlacedTouch<T>& touch) {
    touch.passages = span.passages.size();
    // A sheared beam has a kink there, and slides as the mean of its two sides would.
    const Bearing mean =
        bearing({here_.displacement, here_.force + Triple<T>{T(0.5) * touch.push()}});
    meet(touch, drawn_ + here_.displacement.linear, mean.velocity, mean.acceleration);
    touch.shear_compliance = shear_compliance_;
    if (is_on_sequel(touch)) touch.overhang_compliance = static_cast<T>(mean.softness.to_moment);
    const Overhang<T> overhang(touch);
    overhang.bend(touch, here_.force.linear);
    // As if it were clamped at the nearest touch or node, and as far off on its other side.
    const double at = to_double(touch.values.distance);
    double reach = 2 * span_length_;
    if (!track_->sequels[0]) reach = std::min(reach, at - track_->vertices.front());
    if (!track_->sequels[1]) reach = std::min(reach, track_->vertices.back() - at);
    for (const std::size_t other : {next_ - 1, next_ + 1}) {
      if (other < out_.touches.size())
        reach = std::min(reach, std::abs(to_double(out_.touches[other].values.distance) - at));
    }
    touch.yielding = std::max(reach, 0.0) * mean.softness.to_moment / 9;
    const Triple<T> push{touch.push(), cross(touch.arm, touch.push())};
    here_ = {here_.displacement + overhang.back(push), here_.force + push};
  }

  /// Of the section at the present place.
  Bearing bearing(const Node<T>& node) {
    const Beam<T>& beam = track_->beam;
    const LocalShape<T> local = line_.at(place_);
    const bool needs_fraction = beam.bar->varies || !beam.loads->varying.empty();
    const T fraction = needs_fraction ? line_.inner_fraction(place_) : T(0.5);
    if (!law_ || beam.bar->varies || law_curvature_ != local.curvature) {
      law_ = beam.bar->any_section({fraction, law_curvature_ = local.curvature});
      shear_compliance_ = law_->shear_compliance;
    }
    const Point<T> tangent = from_axes(direction(node.displacement.turn), local.tangent);
    const Point<T> force = into_axes(tangent, node.force.linear);
    const auto [strains, compliance] = law_->respond({T(-force.x), T(-node.force.turn)});
    const auto [base, rate] = ramp_of(beam.loads->at(fraction), state_->stage);
    const LoadValues<T> q = base + scaled(state_->load, rate);
    const Point<T> velocity =
        from_axes(tangent, {T(1 + strains.strain + q.strain), T(-shear_compliance_ * force.y)});
    const T curvature = local.curvature + strains.curvature_change + q.curvature;
    const T shearing = curvature * force.x - cross(tangent, {q.x, q.y}) - q.pressure;
    return {velocity,
            curvature * left_of(velocity) + T(shear_compliance_ * shearing) * left_of(tangent),
            tangent,
            {to_double(T(compliance.nn + shear_compliance_)), to_double(compliance.mm)}};
  }

  void advance(TouchedSpan<T>& span, const Place<T>& to) {
    while (precedes(place_, to) && !out_.failure) {
      if (place_.tau >= 1) {
        place_ = {place_.stretch + 1, T(0)};
      } else {
        cross_step(span,
                   {place_, place_.stretch < to.stretch ? Place<T>{place_.stretch, T(1)} : to});
      }
    }
  }

  void cross_step(TouchedSpan<T>& span, const Step<T>& step) {
    const Beam<T>& beam = track_->beam;
    SpanRest<T> rest;
    const List<FieldStep<T>> steps =
        prepare_walk(beam, std::span(&step, 1), state_->stage, rest, fewer_stages(step));
    // Errors count against the whole span, since a step may be as short as its rounding.
    const double parts = rest.length > 0 ? span_length_ / rest.length : 1;
    FieldWalk<T> walk(beam, {rest.axis, rest.chord, span_length_, parts * rest.flexibility}, here_,
                      state_->load, state_->stage);
    const auto crossing = walk.cross(steps[0]);
    const auto& z = walk.carried().value;
    const Fault fault = is_finite(z[at_theta]) ? crossing.fault : Fault::no_inverse;
    if (fault != Fault::none) {
      out_.failure = {fault, beam.member, 0, to_double(line_.fraction(step.from))};
      return;
    }
    last_step_ = {rest.length, crossing.error, crossing.stages};
    const FieldStart<T>& start = walk.start();
    const Point<T> drift{z[at_u], z[at_v]};
    const Passage<T>& passage = span.passages.push_back({step,
                                                         here_,
                                                         {start.axis.x, start.axis.y},
                                                         rest.chord + drift,
                                                         {start.force.x, start.force.y},
                                                         walk.carried()});
    const Ramp<T> point_load = point_load_at(beam, step.from, state_->stage);
    const Bearing first =
        bearing({here_.displacement, here_.force + wrench_of(point_load.base) +
                                         state_->load * wrench_of(point_load.rate)});
    const Point<> origin = plain(drawn_ + here_.displacement.linear);

    here_ = {here_.displacement +
                 Triple<T>{from_axes(start.spin, rest.chord) + from_axes(passage.axis, drift),
                           z[at_theta]},
             here_.force + Triple<T>{start.global(z[at_load_x], z[at_load_y]),
                                     T(-cross(passage.chord, passage.force) - z[at_load_moment])}};
    drawn_ = drawn_ + from_axes(rest.axis, rest.chord);
    place_ = step.to;
    const Bearing second = bearing(here_);
    if (!(dot(second.velocity, second.axis) > 0))
      out_.failure = {Fault::crushed, beam.member, 0, to_double(line_.fraction(step.to))};

    span.length += rest.length;
    span.flexibility += rest.length * std::max(first.softness.to_moment, second.softness.to_moment);
    span.stiffness = std::max(1 / (span.length * second.softness.to_force),
                              12 / (span.flexibility * span.length * span.length));
    span.turn += magnitude(z[at_theta]);
    const double force = std::max(size_of(passage.force), size_of(here_.force.linear));
    span.force =
        std::max(span.force, force * (1 + force * second.softness.to_force) +
                                 equivalent_force(crossing.mean.stiffness, second.softness));
    extend_trail(origin, first, second, rest.length);
  }

  /// Steps in a row are far shorter than their error asks for, and each is much like the last.
  [[nodiscard]] int fewer_stages(const Step<T>& step) const {
    constexpr int fewest_stages = 3;
    constexpr double gain_of_stage = 1e4;  // in the error, on a step that is short
    const Bar<T>& bar = *track_->beam.bar;
    if (!state_->may_vary_order || !(last_step_.length > 0)) return 0;
    const double growth = (distance_to(line_, step.to) - distance_) / last_step_.length;
    double error = std::max(last_step_.error, epsilon<T>()) *
                   std::pow(growth, 2 * last_step_.stages - 1) / bar.resolution.tolerance;
    int stages = last_step_.stages - (error * gain_of_stage < 1 ? 1 : 0);
    for (; error > 1 && stages < bar.stages; error /= gain_of_stage) ++stages;
    return bar.stages - std::max(stages, fewest_stages);
  }

  void extend_trail(const Point<>& origin, const Bearing& first, const Bearing& second,
                    double length) {
    const double from = std::exchange(distance_, distance_ + length);
    // A shorter arc would be all rounding, and its neighbours cover it.
    if (length < std::sqrt(epsilon<double>()) * to_double(track_->length)) return;
    const auto point = [](const Point<>& position, const Bearing& own) {
      return TrailPoint{position, plain(own.velocity), plain(own.acceleration)};
    };
    out_.trail.arcs.push_back(Quintic::between(
        from, point({}, first), distance_,
        point(plain(from_axes(last_passage().axis, last_passage().chord)), second)));
    out_.trail.arcs.back().c[0] = origin;
  }

  [[nodiscard]] const Passage<T>& last_passage() const { return out_.spans.back().passages.back(); }

  const ContactState<T>* state_;
  std::size_t index_;
  const Track<T>* track_;
  Centreline<T> line_;
  MarchedTrack<T> out_;
  std::size_t next_ = 0;  ///< the first touch that has not been passed
  // Where the march is:
  Node<T> here_;
  Place<T> place_{};
  double distance_ = 0;
  double span_length_ = 0;
  Point<T> drawn_;
  struct {
    double length = 0;
    double error = 0;
    int stages = 0;
  } last_step_;
  std::unique_ptr<AnySection<T>> law_;
  T law_curvature_ = T(0);
  T shear_compliance_ = T(0);
};

}  // namespace curvebeam::detail
