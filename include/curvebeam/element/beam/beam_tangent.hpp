#pragma once

#include <cstddef>
#include <curvebeam/core/inlining.hpp>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/beam/condensation.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/nodes.hpp>
#include <span>
#include <type_traits>

namespace curvebeam::detail {

/// The last march of beams, condensed to their ends in the precision W. Beam b has the ends 2b and
/// 2b + 1.
template <Scalar T, Scalar W, Geometry G = Plane>
class BeamTangent final : public GroupTangent<T, W, G::dofs> {
 public:
  /// `damping` is D per unit of length.
  BeamTangent(const Marcher<T, G>& marcher, bool symmetric, double damping)
      : marcher_(&marcher), symmetric_(symmetric), damping_(damping) {}

  PivotReport factor(double drag) override {
    if constexpr (!std::is_same_v<T, W>) widen();
    List<Drags> drags;
    for (std::size_t s = 0; drag > 0 && s < marcher_->mesh().spans.size(); ++s) {
      drags.push_back(drags_of(marcher_->prepared()->rest(s).length, drag * damping_));
    }
    return condensation_.factor(marcher_->mesh().first_span, marched(), symmetric_, drags);
  }

  [[nodiscard]] std::span<const Block<W, G::dofs>> blocks() const override {
    return condensation_.stiffness();
  }

  void reduce(std::span<const T> loads, const Drive<W>& drive,
              EndValues<W, G::dofs>& end_loads) override {
    const Mesh<T>& mesh = marcher_->mesh();
    read_field(loads, nodes_);
    condensation_.reduce(mesh.first_span, marched(), nodes_, drive);
    for (std::size_t end = 0; end < 2 * mesh.beam_count(); ++end) {
      add_to(end_loads[end], nodes_[node_of(mesh, end)].displacement);
    }
  }

  void recover(const EndValues<W, G::dofs>& moves, const Drive<W>& drive,
               std::span<T> change) override {
    const Mesh<T>& mesh = marcher_->mesh();
    for (std::size_t end = 0; end < 2 * mesh.beam_count(); ++end) {
      nodes_[node_of(mesh, end)].displacement = screw_of<G>(moves[end]);
    }
    condensation_.recover(mesh.first_span, marched(), nodes_, drive);
    write_field(nodes_, change);
  }

 private:
  [[nodiscard]] const Marched<W, G>& marched() const {
    if constexpr (std::is_same_v<T, W>) {
      return marcher_->marched();
    } else {
      return widened_;
    }
  }

  /// A span's stiffness is built anew from these, so that no rigid motion meets its rounding.
  CURVEBEAM_DETAIL_COLD void widen() {
    const Marched<T, G>& narrow = marcher_->marched();
    widened_.tangents.clear();
    for (const SpanTangent<T, G>& span : narrow.tangents)
      widened_.tangents.push_back(widened<W>(span));
    widened_.load_tangents.clear();
    for (const LoadTangent<T, G>& loads : narrow.load_tangents)
      widened_.load_tangents.push_back(widened<W>(loads));
    widened_.field_tangents.resize(narrow.field_tangents.size());
    for (std::size_t i = 0; i < G::axes * narrow.field_tangents.size(); ++i) {
      const ForceChange<T, G>& own = narrow.field_tangents[i / G::axes][i % G::axes];
      widened_.field_tangents[i / G::axes][i % G::axes] = {convert<W>(own.start),
                                                           convert<W>(own.end)};
    }
  }

  const Marcher<T, G>* marcher_;
  bool symmetric_;
  double damping_;
  Marched<W, G> widened_;
  Condensation<W, G> condensation_;
  Field<W, G> nodes_;  ///< from `reduce` to `recover`
};

}  // namespace curvebeam::detail
