#pragma once

#include <cstddef>
#include <curvebeam/contact/cable/cables.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// Puts each party of a scene where a state has it.
template <Scalar T>
class Placer {
  static constexpr std::size_t dofs = Plane::dofs;

 public:
  Placer(const Scene<T>& scene, Stage stage)
      : now(scene.parties.size()), scene_(&scene), stage_(stage) {}

  Placing<T> now;
  BaySource<T>* source = nullptr;

  /// As `ElementGroup::meet`.
  void meet(ElementGroup<T, dofs>& other) {
    if (!shot_beams_) shot_beams_ = &other;
    if (BaySource<T>* own = other.bay_source()) source = own;
  }

  /// The cables have their shapes already. Returns whether any mesh is new.
  bool place(std::span<const T> coordinates, const EndValues<T, dofs>& moves, const T& load,
             const Cables<T>& cables) {
    auto bays = source ? source->bays() : nullptr;
    const bool is_remeshed = bays_ != bays || cable_mesh_ != cables.mesh;
    bays_ = std::move(bays);
    cable_mesh_ = cables.mesh;
    for (std::size_t p = 0; p < now.size(); ++p) {
      const Party<T>& party = scene_->parties[p];
      if (party.motion) {
        const bool stands =
            is_zero(party.motion->amount.rate(stage_)) && party.motion->growth.rate(stage_) == 0;
        if (!now[p] || !stands) now[p] = scene_->obstacle_at(party, stage_, load);
      } else if (party.is_shot) {
        now[p] = scene_->shot_beam_at(
            party, *static_cast<const Mesh<T>*>(shot_beams_->mesh().get()), coordinates);
      } else if (party.is_cable()) {
        now[p] = scene_->cable_at(party, cables.shape, cables.ends());
      } else {
        std::span<const Bay<T>> own;
        if (party.has_bays) own = with_key<Bay<T>>(*bays_, party.index, &Bay<T>::member);
        now[p] = scene_->member_at(party, own, moves);
      }
    }
    return is_remeshed;
  }

  [[nodiscard]] bool has_bays() const { return bays_ && !bays_->empty(); }

  /// A disc that has shrunk to less than nothing.
  [[nodiscard]] std::optional<std::size_t> shrunk() const {
    for (std::size_t p = 0; p < now.size(); ++p) {
      if (to_double(now[p]->radius) < -epsilon<T>() * scene_->size) return p;
    }
    return std::nullopt;
  }

  /// One for each span, so that contacts with obstacles never ask for a new one.
  [[nodiscard]] List<Link> links() const {
    List<Link> all;
    for (std::size_t p = 0; p < now.size(); ++p) {
      if (scene_->parties[p].motion || scene_->parties[p].is_shot) continue;
      for (const CurveSpan<T>& span : now[p]->curve.spans) all.push_back(span.nodes);
    }
    return all;
  }

 private:
  const Scene<T>* scene_;
  Stage stage_;
  const ElementGroup<T, dofs>* shot_beams_ = nullptr;
  // The meshes of the last placing:
  std::shared_ptr<const List<Bay<T>>> bays_;
  std::shared_ptr<const CableMesh<T>> cable_mesh_;
};

}  // namespace curvebeam::detail::contact
