#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/parallel.hpp>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/element/span/span.hpp>
#include <span>

// What goes into the marches of many spans and what comes out, whatever the scheme and the law.

namespace curvebeam::detail {

/// Why a march, or an iteration built on marches, gave no answer.
enum class Fault {
  none,
  no_inverse,      ///< the law has no strains for the forces
  crushed,         ///< the centreline has lost all its length
  buckled_inside,  ///< a one-shot member has passed a buckling load between its ends
  too_taut,        ///< a one-shot member's errors have outgrown its digits
  too_wild,        ///< the forces have outgrown the spans
  too_fine,        ///< more spans or steps are needed than are allowed
  no_energy,       ///< a potential is not finite, or has a pole
  kinked,          ///< a potential in space is not smooth
  diverged
};

struct Failure {
  Fault fault = Fault::none;
  std::uint32_t beam = 0;
  std::uint32_t step = 0;
  double fraction = 0;  ///< roughly where along the beam

  explicit operator bool() const { return fault != Fault::none; }
};

/// What the choice of steps and spans needs to know of a step.
struct StepReport {
  double error = 0;
  double length = 0;
  double flexibility = 0;  ///< ∫ds/EI, with the present tangent stiffness
  double force = 0;        ///< |F|
  double stretch = 1;      ///< how much strain raises the effect of |F| on bending
  double turn = 0;         ///< how far it has bent
  bool is_halved = false;  ///< the march has met the tolerance in parts; `error` is the whole's
};

/// The outcome of marching every span once.
template <Scalar T, Geometry G = Plane>
struct Marched {
  List<SpanTangent<T, G>> tangents;
  List<LoadTangent<T, G>> load_tangents;  ///< empty if no beam has loads along it
  /// The answers to a translation of a whole span along each axis; empty if no beam is in a field.
  List<std::array<ForceChange<T, G>, G::axes>> field_tangents;
  List<Failure> failures;  ///< for each span
  List<StepReport> steps;
  Field<T, G> records;             ///< the end of each step, instead of all else if `records_only`
  List<Step<T>>* parts = nullptr;  ///< if given, gets the steps of one span as kinks have cut them

  [[nodiscard]] std::size_t span_count() const { return tangents.size(); }
  /// Whether the spans' forces change while their nodes stay put.
  [[nodiscard]] bool is_driven(const Drive<T>& drive) const {
    return drive.closing != 0 || (drive.load_change != 0 && !load_tangents.empty());
  }

  [[nodiscard]] ForceChange<T, G> respond(std::size_t span, const Screw<T, G>& start_move,
                                          const Screw<T, G>& end_move, const T& closing,
                                          const T& load_change) const {
    ForceChange<T, G> change =
        tangents[span].respond(loads_on(span), start_move, end_move, closing, load_change);
    for (std::size_t i = 0; i < G::axes && !field_tangents.empty(); ++i) {
      const ForceChange<T, G>& own = field_tangents[span][i];
      change = {change.start + start_move[i] * own.start, change.end + start_move[i] * own.end};
    }
    return change;
  }

  [[nodiscard]] const LoadTangent<T, G>* loads_on(std::size_t span) const {
    return load_tangents.empty() ? nullptr : &load_tangents[span];
  }
};

/// One march of every span from the forces in `field`.
template <Scalar T, Geometry G>
struct MarchOrder {
  const Mesh<T>& mesh;
  const List<SpanRest<T, G>>& rests;
  const Field<T, G>& field;
  const T& load_factor;
  bool records_only;
  Marched<T, G>& out;

  void fail(std::size_t span, std::size_t step, Fault fault) const {
    if (out.failures[span]) return;
    out.failures[span] = {fault, mesh.spans[span].beam, static_cast<std::uint32_t>(step)};
  }

  void check_strain(std::size_t span, std::size_t step, const T& strain, const T& theta) const {
    if (!is_finite(strain) || !is_finite(theta)) fail(span, step, Fault::no_inverse);
    if (strain <= -1) fail(span, step, Fault::crushed);
  }
};

/// The same, with the way into a span's own axes and back. The sets call it lane by lane.
template <Scalar T, Geometry G = Plane>
struct MarchJob;

template <Scalar T>
struct MarchJob<T, Plane> : MarchOrder<T, Plane> {
  using Order = MarchOrder<T, Plane>;
  using Order::fail, Order::field, Order::load_factor, Order::mesh, Order::out, Order::rests;

  [[nodiscard]] Start<T> begin(std::size_t span) const {
    const Node<T>& node = field[mesh.spans[span].node];
    const Vec<T> spin = turn<T>(node.displacement.turn);
    SpanTangent<T>& tangent = out.tangents[span];
    // Until `finish`, the chord holds how far the start's rotation moves the axis.
    tangent.chord = from_axes(rests[span].axis, {spin.x, spin.y});
    tangent.axis = rests[span].axis + tangent.chord;
    tangent.force = into_axes(tangent.axis, node.force.linear);
    out.failures[span] = {};
    return {{tangent.force.x, tangent.force.y},
            node.force.turn,
            {tangent.axis.x, tangent.axis.y},
            load_factor};
  }

  /// The displacement since the span's start, and the force, in global axes, where a march has
  /// carried z to the unloaded position `rest`.
  template <std::size_t Entries>
  [[nodiscard]] Node<T> gain(std::size_t span, const Point<T>& rest,
                             const std::array<T, Entries>& z) const {
    const SpanTangent<T>& tangent = out.tangents[span];
    const Triple<T>& start_force = field[mesh.spans[span].node].force;

    const Point<T> drift{z[at_u], z[at_v]};
    Triple<T> force{start_force.linear, T(start_force.turn - cross(rest + drift, tangent.force))};
    if constexpr (Entries > at_load_x) {
      force = force + Triple<T>{from_axes(tangent.axis, {z[at_load_x], z[at_load_y]}),
                                T(-z[at_load_moment])};
    }
    return {{from_axes(tangent.chord, rest) + from_axes(tangent.axis, drift), z[at_theta]}, force};
  }

  template <std::size_t Entries>
  void record(std::size_t span, std::size_t step, const Vec<T>& rest,
              const std::array<T, Entries>& z) const {
    Node<T> node = gain(span, {rest.x, rest.y}, z);
    node.displacement = node.displacement + field[mesh.spans[span].node].displacement;
    out.records[step] = node;
  }

  template <std::size_t Entries, std::size_t Columns>
  void finish(std::size_t span, const Carried<T, Entries, Columns>& z) const {
    const SpanRest<T>& rest = rests[span];
    const std::size_t node = mesh.spans[span].node;
    const Node<T> marched = gain(span, rest.chord, z.value);
    const Triple<T> mismatch =
        field[node + 1].displacement - field[node].displacement - marched.displacement;

    SpanTangent<T>& tangent = out.tangents[span];
    tangent.chord = rest.chord + Point<T>{z.value[at_u], z.value[at_v]};
    tangent.mismatch = {into_axes(tangent.axis, mismatch.linear), mismatch.turn};
    tangent.excess = marched.force - field[node + 1].force;
    const auto part = [&](std::size_t column, std::size_t first) {
      return Triple<T>{{z.column[column][first], z.column[column][first + 1]},
                       z.column[column][first + 2]};
    };
    invert(span, {part(by_force_x, at_u), part(by_force_y, at_u), part(by_moment, at_u)});
    if constexpr (Columns > by_rotation) {
      LoadTangent<T>& loads = out.load_tangents[span];
      loads.resultant = {z.value[at_load_x], z.value[at_load_y]};
      loads.shift_by_rotation = part(by_rotation, at_u);
      loads.shift_by_load_factor = part(by_load_factor, at_u);
      for (std::size_t c = 0; c <= by_load_factor; ++c) loads.carried_by[c] = part(c, at_load_x);
    }
  }

 private:
  /// G⁻¹ from G's columns, by cofactors, scaled so that no unit can overflow the determinant.
  void invert(std::size_t span, std::array<Triple<T>, 3> g) const {
    const auto per_length = static_cast<T>(1 / rests[span].length);
    const auto per_flexibility = static_cast<T>(1 / rests[span].flexibility);
    const std::array<T, 3> column_unit{T(per_length * per_flexibility),
                                       T(per_length * per_flexibility), per_flexibility};
    unrolled<3>([&](auto c) {
      g[c] = column_unit[c] * Triple<T>{per_length * g[c].linear, g[c].turn};
    });
    const auto normal_to = [](const Triple<T>& a, const Triple<T>& b) {
      return Triple<T>{a.turn * left_of(b.linear) - b.turn * left_of(a.linear),
                       cross(a.linear, b.linear)};
    };
    auto& rows = out.tangents[span].inverse;
    rows = {normal_to(g[1], g[2]), normal_to(g[2], g[0]), normal_to(g[0], g[1])};
    const T scale = 1 / dot(rows[0], g[0]);
    if (!is_finite(scale)) fail(span, mesh.spans[span].first_step, Fault::diverged);
    unrolled<3>([&](auto c) {
      rows[c] = T(column_unit[c] * scale) * Triple<T>{per_length * rows[c].linear, rows[c].turn};
    });
  }
};

/// Spans that are alike enough to share lanes. Within each batch, the longest come first.
template <Scalar T, Geometry G>
struct SpanRequest {
  std::span<const Beam<T, G>> beams;
  const Mesh<T>& mesh;
  std::span<const std::uint32_t> spans;
  Stage stage;
  List<SpanRest<T, G>>& rests;  ///< the set fills in those of its spans

  [[nodiscard]] const Beam<T, G>& beam(std::size_t span) const {
    return beams[mesh.spans[span].beam];
  }

  /// Runs `sample(batch)` for every batch of `lanes` spans. Those that would call a function of the
  /// user's, which may keep a cache, stay on the calling thread.
  template <class Sample>
  void sample_batches(std::size_t lanes, std::size_t work, const Sample& sample) const {
    const std::size_t count = (spans.size() + lanes - 1) / lanes;
    const auto reentrant = [&](std::size_t batch) {
      const auto own = spans.subspan(batch * lanes, std::min(lanes, spans.size() - batch * lanes));
      return std::all_of(own.begin(), own.end(),
                         [&](std::size_t span) { return beam(span).is_reentrant(); });
    };
    std::atomic<bool> any_left = false;
    parallel_for(count, work, [&](std::size_t batch) {
      if (reentrant(batch)) {
        sample(batch);
      } else {
        any_left.store(true, std::memory_order_relaxed);
      }
    });
    for (std::size_t batch = 0; any_left && batch < count; ++batch) {
      if (!reentrant(batch)) sample(batch);
    }
  }
};

/// The prepared marches of such spans.
template <Scalar T, Geometry G>
class SpanSet {
 public:
  virtual ~SpanSet() = default;
  virtual void march(const MarchJob<T, G>& job) const = 0;
};

/// The lanes in which a prepared section can run, and its form there.
template <Scalar T, class Section>
struct LaneChoice {
  using Number = T;
  template <class S>
  using In = Section;
};

template <Scalar T, class Section>
requires requires { typename Section::template In<T>; }
struct LaneChoice<T, Section> {
  using Number = Lanes<T>;
  template <class S>
  using In = typename Section::template In<S>;
};

}  // namespace curvebeam::detail
