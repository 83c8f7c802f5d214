#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/space/element/rod_span.hpp>

namespace curvebeam::detail {

/// Where the march of a span sets out.
template <Scalar T>
struct RodOrigin {
  RodStart<T> start;
  Quaternion<T> turn;
  Frame<T> swing;  ///< how far that has moved each of the span's axes
};

template <Scalar T>
struct MarchJob<T, Space> : MarchOrder<T, Space> {
  using Order = MarchOrder<T, Space>;
  using Order::fail, Order::field, Order::load_factor, Order::mesh, Order::out, Order::rests;

  [[nodiscard]] RodOrigin<T> begin(std::size_t span) const {
    const Node<T, Space>& node = field[mesh.spans[span].node];
    const Quaternion<T> turn = quaternion_of(node.displacement.turn);
    const Frame<T> swing = turn.swung(rests[span].axis);
    const Frame<T> axes = rests[span].axis + swing;
    const Sextet<T> force = into_axes(axes, node.force);
    out.failures[span] = {};
    return {{{force.linear, force.turn}, axes, load_factor}, turn, swing};
  }

  template <std::size_t Size>
  void record(std::size_t span, std::size_t step, const RodOrigin<T>& origin, const Point3<T>& rest,
              const std::array<T, Size>& z) const {
    const Arrival end = arrival(span, origin, rest, z);
    out.records[step] = {
        {field[mesh.spans[span].node].displacement.linear + end.shift, rotation_of(end.turn)},
        end.force};
  }

  template <std::size_t Entries, std::size_t Columns>
  void finish(std::size_t span, const RodOrigin<T>& origin,
              const RodCarried<T, Entries, Columns>& z) const {
    const SpanRest<T, Space>& rest = rests[span];
    const Node<T, Space>& first = field[mesh.spans[span].node];
    const Node<T, Space>& last = (&first)[1];
    const Arrival end = arrival(span, origin, rest.chord, z.value);

    SpanTangent<T, Space>& tangent = out.tangents[span];
    tangent.axis = origin.start.axes;
    tangent.chord = rest.chord + vector_at(z.value, at_shift);
    tangent.force = {origin.start.force.linear, origin.start.force.turn};
    tangent.mismatch = into_axes(
        tangent.axis,
        Sextet<T>{last.displacement.linear - first.displacement.linear - end.shift,
                  rotation_of(quaternion_of(last.displacement.turn) * end.turn.inverse())});
    tangent.excess = end.force - last.force;
    if (rest.flexibility > 0) invert_flexibility(span, z.column);
    if constexpr (Columns > by_spin) {
      LoadTangent<T, Space>& loads = out.load_tangents[span];
      loads.added = sextet_at(z.value, at_added_force);
      for (std::size_t c = 0; c < by_translation; ++c) {
        loads.added_by[c] = sextet_at(z.column[c], at_added_force);
        if (c >= by_spin) loads.shift_by[c - by_spin] = sextet_at(z.column[c], at_shift);
      }
    }
    if constexpr (Columns > by_translation) {
      for (std::size_t i = 0; i < Space::axes && !out.field_tangents.empty(); ++i) {
        const Point3<T> way = into_axes(tangent.axis, along_axis<Space>(i, T(1)));
        const auto along_way = [&](std::size_t entry) {
          const auto* const by = &z.column[by_translation];
          return way.x * sextet_at(by[0], entry) + way.y * sextet_at(by[1], entry) +
                 way.z * sextet_at(by[2], entry);
        };
        out.field_tangents[span][i] = tangent.close(
            &out.load_tangents[span], T(-1) * along_way(at_shift), {{}, along_way(at_added_force)});
      }
    }
  }

 private:
  /// In global axes.
  struct Arrival {
    Point3<T> shift;  ///< since the span's start
    Quaternion<T> turn;
    Sextet<T> force;
  };

  template <std::size_t Size>
  static Sextet<T> sextet_at(const std::array<T, Size>& entries, std::size_t first) {
    return {vector_at(entries, first), vector_at(entries, first + Space::axes)};
  }

  /// Where a march has carried z to the unloaded position `rest`.
  template <std::size_t Size>
  [[nodiscard]] Arrival arrival(std::size_t span, const RodOrigin<T>& origin, const Point3<T>& rest,
                                const std::array<T, Size>& z) const {
    const Frame<T>& axes = origin.start.axes;
    const Point3<T> drift = vector_at(z, at_shift);
    Sextet<T> added{{}, cross(origin.start.force.linear, rest + drift)};
    if constexpr (Size > at_added_moment) added = added + sextet_at(z, at_added_force);
    const Quaternion<T> own = quaternion_in<T>(z);
    return {from_axes(origin.swing, rest) + from_axes(axes, drift),
            origin.turn * Quaternion<T>{own.w, from_axes(rests[span].axis, own.v)},
            field[mesh.spans[span].node].force + from_axes(axes, added)};
  }

  /// Scaled, so that no unit can overflow. The moments go first: a tame span cannot sway, so their
  /// block has its pivots.
  template <class Columns>
  void invert_flexibility(std::size_t span, const Columns& columns) const {
    const SpanRest<T, Space>& rest = rests[span];
    const auto per_length = static_cast<T>(1 / rest.length);
    const auto per_flexibility = static_cast<T>(1 / rest.flexibility);
    const auto scaled = [&](const T& number, std::size_t i, std::size_t j) -> T {
      const T once = i < Space::axes ? T(number * per_length) : number;
      return (j < Space::axes ? T(once * per_length) : once) * per_flexibility;
    };
    Matrix6<T> g;
    for (std::size_t i = 0; i < Space::dofs; ++i) {
      for (std::size_t j = 0; j < Space::dofs; ++j) g[j][i] = scaled(columns[j][i], i, j);
    }
    invert(g);
    SpanTangent<T, Space>& tangent = out.tangents[span];
    for (std::size_t j = 0; j < Space::dofs; ++j) {
      unrolled<Space::dofs>([&](auto i) { tangent.inverse[j][i] = scaled(g[j][i], i, j); });
      if (!is_finite(g[j][j])) fail(span, mesh.spans[span].first_step, Fault::diverged);
    }
    tangent.bending = 1 / rest.flexibility;
  }
};

}  // namespace curvebeam::detail
