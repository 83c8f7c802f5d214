#pragma once

#include <cstddef>
#include <curvebeam/contact/cable/cable_part.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/element/group.hpp>
#include <curvebeam/element/track.hpp>
#include <memory>
#include <optional>
#include <span>
#include <utility>

namespace curvebeam::detail::contact {

/// Puts each party of a scene where a state has it.
template <Scalar T, Geometry G = Plane>
class Placer {
  static constexpr std::size_t dofs = G::dofs;

 public:
  Placer(const Scene<T, G>& scene, Stage stage)
      : now(scene.parties.size()), scene_(&scene), stage_(stage) {}

  Placing<T, G> now;
  BaySource<T>* source = nullptr;

  /// As `ElementGroup::meet`.
  void meet(ElementGroup<T, dofs>& other) {
    if (!shot_beams_) shot_beams_ = &other;
    if (BaySource<T>* own = other.bay_source()) source = own;
  }

  /// The cables have their shapes already. Returns whether any mesh is new.
  bool place([[maybe_unused]] std::span<const T> coordinates, const EndValues<T, dofs>& moves,
             const T& load, const CablePart<T, G>& cables) {
    auto bays = std::static_pointer_cast<const List<Bay<T, G>>>(source ? source->bays() : nullptr);
    const bool is_remeshed = bays_ != bays || cable_mesh_ != cables.mesh;
    bays_ = std::move(bays);
    cable_mesh_ = cables.mesh;
    for (std::size_t p = 0; p < now.size(); ++p) {
      const Party<T, G>& party = scene_->parties[p];
      if (party.motion) {
        const bool stands =
            is_zero(party.motion->amount.rate(stage_)) && party.motion->growth.rate(stage_) == 0;
        if (!now[p] || !stands) now[p] = scene_->obstacle_at(party, stage_, load);
      } else if (!party.is_shot && !party.is_cable()) {
        std::span<const Bay<T, G>> own;
        if (party.has_bays) own = with_key<Bay<T, G>>(*bays_, party.index, &Bay<T, G>::member);
        now[p] = scene_->member_at(party, own, moves);
      } else if constexpr (is_plane<G>) {
        const auto& mesh = *static_cast<const Mesh<T>*>(shot_beams_->mesh().get());
        now[p] = party.is_shot ? scene_->shot_beam_at(party, mesh, coordinates)
                               : scene_->cable_at(party, cables.shape, cables.ends());
      }
    }
    return is_remeshed;
  }

  [[nodiscard]] bool has_bays() const { return bays_ != nullptr; }

  /// An obstacle that has shrunk to less than nothing.
  [[nodiscard]] std::optional<std::size_t> shrunk() const {
    for (std::size_t p = 0; p < now.size(); ++p) {
      const double outwards = scene_->parties[p].body.kind == Body<T, G>::Kind::tube ? -1 : 1;
      if (outwards * to_double(now[p]->radius) < -epsilon<T>() * scene_->size) return p;
    }
    return std::nullopt;
  }

  /// A pair whose channel has become no wider than its member.
  [[nodiscard]] std::optional<std::size_t> pinched() const {
    for (std::size_t p = 0; !is_plane<G> && p < scene_->pairs.size(); ++p) {
      const Pair<T>& pair = scene_->pairs[p];
      if (scene_->body(pair, 1).kind == Body<T, G>::Kind::tube &&
          !(pair.offsets[0] + now[pair.parties[1]]->radius < 0))
        return p;
    }
    return std::nullopt;
  }

  /// One for each span, so that contacts with obstacles never ask for a new one.
  [[nodiscard]] List<Link> links() const {
    List<Link> all;
    for (std::size_t p = 0; p < now.size(); ++p) {
      if (scene_->parties[p].motion || scene_->parties[p].is_shot) continue;
      for (const CurveSpan<T, G>& span : now[p]->curve.spans) all.push_back(span.nodes);
    }
    return all;
  }

 private:
  const Scene<T, G>* scene_;
  Stage stage_;
  const ElementGroup<T, dofs>* shot_beams_ = nullptr;
  // The meshes of the last placing:
  std::shared_ptr<const List<Bay<T, G>>> bays_;
  std::shared_ptr<const CableMesh<T>> cable_mesh_;
};

}  // namespace curvebeam::detail::contact
