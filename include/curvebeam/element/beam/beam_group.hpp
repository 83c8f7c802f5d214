#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/make_as.hpp>
#include <curvebeam/element/beam/beam_tangent.hpp>
#include <curvebeam/element/beam/residual.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/mesh/marcher.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace curvebeam::detail {

/// Beams, as the assembly sees them. Displacements and span forces are both unknowns, so every span
/// is marched once per iteration, and never iterated on its own.
template <Scalar T, Geometry G = Plane>
class BeamGroup final : public ElementGroup<T, G::dofs> {
 public:
  BeamGroup(std::span<const Beam<T, G>> beams, std::shared_ptr<const Mesh<T>> mesh,
            const GroupSetting& setting)
      : beams_(beams),
        marcher_(beams,
                 std::make_shared<const PreparedMesh<T, G>>(beams, std::move(mesh), setting.stage),
                 setting.stage),
        size_(setting.size),
        symmetric_(setting.symmetric),
        damping_(setting.damping) {}

  [[nodiscard]] List<Link> links() const override {
    List<Link> all(beams_.size());
    for (std::size_t b = 0; b < all.size(); ++b) all[b] = link_of(2 * b, 2 * b + 1);
    return all;
  }

  Status linearise(std::span<const T> own, const EndValues<T, G::dofs>& /*moves*/, const T& load,
                   EndValues<T, G::dofs>& forces) override {
    read_field(own, field_);
    if (const Failure failure = marcher_.march(field_, load)) return note(failure, failure_);
    for (std::size_t end = 0; end < 2 * beams_.size(); ++end) {
      add_to(forces[end], T(end % 2 == 0 ? -1 : 1) * field_[node_of(marcher_.mesh(), end)].force);
    }
    return Status::ok;
  }

  [[nodiscard]] std::unique_ptr<GroupTangent<T, T, G::dofs>> tangent() const override {
    return make_as<GroupTangent<T, T, G::dofs>, BeamTangent<T, T, G>>(marcher_, symmetric_,
                                                                      damping_);
  }
  [[nodiscard]] std::unique_ptr<GroupTangent<T, Wide<T>, G::dofs>> wide_tangent() const override {
    return make_as<GroupTangent<T, Wide<T>, G::dofs>, BeamTangent<T, Wide<T>, G>>(
        marcher_, symmetric_, damping_);
  }

  [[nodiscard]] StiffnessRange stiffness_range() const override {
    StiffnessRange range;
    for (const Beam<T, G>& beam : beams_)
      range.buckling = std::min(range.buckling, buckling_force(beam));
    for (const SpanTangent<T, G>& span : marcher_.marched().tangents) {
      range.stiffest = std::max(range.stiffest, stiffness_of(span, size_));
    }
    return range;
  }

  [[nodiscard]] bool is_at_rounding(const Sizes& size) const override {
    return closes_to_rounding(marcher_.marched(), size, size_);
  }

  [[nodiscard]] std::string explain(Status status) const override {
    if (status != Status::diverged) {
      if (!failure_) return "";
      const Beam<T, G>& beam = beams_[failure_.beam];
      return detail::explain(failure_, member_name(beam.member), *beam.bar);
    }
    if (beams_.empty()) return "";
    return message({detail::explain({Fault::diverged}, ""), ", and ",
                    member_name(beams_[stiffest_beam()].member), " is the stiffest",
                    fixed_grid_hint()});
  }

  void lay_out(std::size_t& size, List<std::uint32_t>& slots) const override {
    for (std::size_t end = 0; end < 2 * beams_.size(); ++end) {
      slots[end] = static_cast<std::uint32_t>(size + node_size<G> * node_of(marcher_.mesh(), end));
    }
    size += node_size<G> * marcher_.mesh().node_count();
  }

  [[nodiscard]] std::shared_ptr<const void> mesh() const override {
    return marcher_.prepared()->shared_mesh();
  }
  void use(const std::shared_ptr<const void>& mesh) override {
    if (mesh != this->mesh()) marcher_.use(std::static_pointer_cast<const Mesh<T>>(mesh));
  }

  Status adapt(const GroupState<T, G::dofs>& state, std::span<const T> change,
               std::vector<T>& carried) override {
    const std::shared_ptr<const void> old = mesh();
    read_field(state.own, field_);
    Field<T, G> way;
    read_field(change, way);
    if (const Failure failure = marcher_.remesh(field_, state.load, way))
      return note(failure, failure_);
    if (mesh() != old) carried = entries_of(field_);
    return Status::ok;
  }

  void apply_damping(std::span<T> x) const override {
    List<Drags> sums(marcher_.mesh().node_count());
    for (std::size_t s = 0; s < marcher_.mesh().spans.size(); ++s) {
      const Drags own = drags_of(marcher_.prepared()->rest(s).length, damping_);
      for (Drags& sum : std::span(sums).subspan(marcher_.mesh().spans[s].node, 2)) {
        sum = {sum.translation + own.translation, sum.rotation + own.rotation};
      }
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] *= static_cast<T>(sums[i / node_size<G>].template on<G>(i % node_size<G>));
    }
  }

 private:
  [[nodiscard]] std::size_t stiffest_beam() const {
    const auto& spans = marcher_.marched().tangents;
    const auto found =
        std::max_element(spans.begin(), spans.end(), [&](const auto& a, const auto& b) {
          return stiffness_of(a, size_) < stiffness_of(b, size_);
        });
    const auto index = static_cast<std::size_t>(found - spans.begin());
    return index < marcher_.mesh().spans.size() ? marcher_.mesh().spans[index].beam : 0;
  }

  /// Newton's method may give out on a one-shot member before its march reports anything.
  [[nodiscard]] std::string fixed_grid_hint() const {
    for (std::size_t b = 0; b < beams_.size(); ++b) {
      const Beam<T, G>& beam = beams_[b];
      const double force = size_of(field_[marcher_.mesh().first_node(b)].force.linear);
      const double omega =
          std::sqrt(force * beam.bar->flexibility * to_double(beam.centreline().length()));
      if (!beam.is_adaptive() && omega > tame_omega) {
        return message({". The force in ", member_name(beam.member),
                        " may be too large for FiniteDifference; ",
                        "use the default scheme, Adaptive"});
      }
    }
    return "";
  }

  std::span<const Beam<T, G>> beams_;
  Marcher<T, G> marcher_;
  double size_;
  bool symmetric_;
  double damping_;
  Field<T, G> field_;
  Failure failure_;  ///< the last that told more than that Newton's method was lost
};

}  // namespace curvebeam::detail
