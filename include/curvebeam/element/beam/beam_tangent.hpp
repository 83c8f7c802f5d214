#pragma once

#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/plane.hpp>
#include <span>
#include <type_traits>

namespace curvebeam::detail {

/// The last march of beams, condensed to their ends in the precision W. Beam b has the ends 2b and
/// 2b + 1.
template <Scalar T, Scalar W>
class BeamTangent final : public GroupTangent<T, W, plane_dofs> {
 public:
  /// `damping` is D per unit of length.
  BeamTangent(const Marcher<T>& marcher, bool symmetric, double damping)
      : marcher_(&marcher), symmetric_(symmetric), damping_(damping) {}

  PivotReport factor(double drag) override {
    if constexpr (!std::is_same_v<T, W>) widen();
    List<Drags> drags;
    for (std::size_t s = 0; drag > 0 && s < marcher_->mesh().spans.size(); ++s) {
      drags.push_back(drags_of(marcher_->prepared()->rest(s).length, drag * damping_));
    }
    return condensation_.factor(marcher_->mesh().first_span, marched(), symmetric_, drags);
  }

  [[nodiscard]] std::span<const Matrix6<W>> blocks() const override {
    return condensation_.stiffness();
  }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, plane_dofs>& end_loads) override {
    const Mesh<T>& mesh = marcher_->mesh();
    read_field(loads, nodes_);
    condensation_.reduce(mesh.first_span, marched(), nodes_, drive);
    for (std::size_t end = 0; end < 2 * mesh.beam_count(); ++end) {
      add_to(end_loads[end], nodes_[node_of(mesh, end)].displacement);
    }
  }

  void recover(const EndValues<W, plane_dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    const Mesh<T>& mesh = marcher_->mesh();
    for (std::size_t end = 0; end < 2 * mesh.beam_count(); ++end) {
      nodes_[node_of(mesh, end)].displacement = triple_of(moves[end]);
    }
    condensation_.recover(mesh.first_span, marched(), nodes_, drive);
    write_field(nodes_, change);
  }

 private:
  [[nodiscard]] const Marched<W>& marched() const {
    if constexpr (std::is_same_v<T, W>) {
      return marcher_->marched();
    } else {
      return widened_;
    }
  }

  /// A span's stiffness is built anew from these, so that no rigid motion meets its rounding.
  void widen() {
    const auto wide = [](const auto& part) { return convert<W>(part); };
    widened_.tangents.clear();
    for (const SpanTangent<T>& span : marcher_->marched().tangents) {
      const auto& rows = span.inverse;
      widened_.tangents.push_back({wide(span.axis),
                                   wide(span.chord),
                                   wide(span.force),
                                   {wide(rows[0]), wide(rows[1]), wide(rows[2])},
                                   wide(span.mismatch),
                                   wide(span.excess)});
    }
    widened_.field_tangents.clear();
    for (const auto& [x, y] : marcher_->marched().field_tangents) {
      widened_.field_tangents.push_back(
          {{{wide(x.start), wide(x.end)}, {wide(y.start), wide(y.end)}}});
    }
    widened_.load_tangents.clear();
    for (const LoadTangent<T>& loads : marcher_->marched().load_tangents) {
      const auto& by = loads.carried_by;
      widened_.load_tangents.push_back(
          {wide(loads.resultant),
           wide(loads.shift_by_rotation),
           wide(loads.shift_by_load_factor),
           {wide(by[0]), wide(by[1]), wide(by[2]), wide(by[3]), wide(by[4])}});
    }
  }

  const Marcher<T>* marcher_;
  bool symmetric_;
  double damping_;
  Marched<W> widened_;
  Condensation<W> condensation_;
  Field<W> nodes_;  ///< from `reduce` to `recover`
};

}  // namespace curvebeam::detail
