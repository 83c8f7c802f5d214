// From the stated obstacles and contacts to the scene that their group works in.
#pragma once

#include <algorithm>
#include <curvebeam/element/axial/axial_parts.hpp>
#include <curvebeam/element/contact/geometry/core.hpp>
#include <curvebeam/element/contact/touch.hpp>
#include <curvebeam/element/rigid/rigid_piece.hpp>
#include <curvebeam/structure/contact/overlap.hpp>
#include <curvebeam/structure/model.hpp>
#include <optional>

namespace curvebeam::detail {

template <Scalar T>
class SceneBuilder {
 public:
  SceneBuilder(const Description<T>& description, const Model<T>& model,
               std::optional<double> given_sag)
      : description_(&description),
        skeleton_(&model.skeleton),
        axial_(static_cast<const AxialParts<T>*>(model.axial_parts.get())) {
    // Of a member's length. The errors that this causes in results are some twenty times as large.
    constexpr double sag = 5e-8;
    constexpr double clear_of_rounding = 200;
    scene_.origin = description.position(0);
    scene_.size = scene_.shortest = model.size;
    for (const StatedContact<T>& contact : description.contacts)
      scene_.shortest = std::min(scene_.shortest, description.length(contact.member));
    scene_.sag =
        given_sag.value_or(std::max({sag, 10 * model.coarsest,
                                     clear_of_rounding * epsilon<T>() *
                                         (model.size + size_of(scene_.origin)) / scene_.shortest}));
  }

  ContactScene<T> run() && {
    for (const auto& [shape, motion] : description_->obstacles) {
      scene_.surfaces.push_back({shape, scene_.origin, scene_.trail_error() * scene_.shortest});
      scene_.motions.push_back({motion.amount, motion.pivot - scene_.origin});
    }
    List<List<const StatedContact<T>*>> of_member(description_->bars.size());
    for (const StatedContact<T>& contact : description_->contacts)
      of_member[contact.member].push_back(&contact);
    for (std::size_t piece = 0; piece < skeleton_->drawn; ++piece) {
      const List<const StatedContact<T>*>& own = of_member[skeleton_->pieces[piece].member];
      if (own.empty()) continue;
      add_track(piece);
      const std::size_t pairs = scene_.pairs.size();
      for (const StatedContact<T>* contact : own) add_pair(*contact);
      if (scene_.pairs.size() == pairs) scene_.tracks.pop_back();
    }
    find_sequels();
    return std::move(scene_);
  }

 private:
  void add_track(std::size_t piece) {
    const Beam<T>& beam = skeleton_->pieces[piece];
    Track<T>& track = scene_.tracks.push_back(
        {beam.bar->kind == MemberKind::beam ? marched_beam(beam, true) : beam, beam, piece});
    const Centreline<T> line = track.beam.centreline();
    track.length = line.length();
    if (track.kind() == MemberKind::cable) track.cable = &axial_->piece_at(piece);
    for (const std::size_t side : {0U, 1U})
      track.ends[side] = skeleton_->positions[2 * piece + side] - scene_.origin;
    for (std::uint32_t s = beam.first_stretch; s <= beam.last_stretch(); ++s) {
      const bool is_vertex =
          line.stretch(s).sharp && !line.is_sliver(s) && !is_pin_ended(track.kind());
      if (s == beam.first_stretch || is_vertex) {
        track.first_stretch.push_back(s);
        track.vertices.push_back(distance_to(line, {s, T(0)}));
      }
      follow_shape<T>(line, {{s, T(0)}, {s, T(1)}}, scene_.origin,
                      scene_.trail_error() * to_double(track.length),
                      [&](const Step<T>& /*step*/, const Quintic& arc) {
                        if (!line.is_sliver(s)) track.drawn.arcs.push_back(arc);
                      });
    }
    track.first_stretch.push_back(beam.last_stretch() + 1);
    track.vertices.push_back(distance_to(line, beam.place_of(1)));
  }

  void add_pair(const StatedContact<T>& contact) {
    const std::size_t pair = scene_.pairs.size();
    const auto track = static_cast<std::uint32_t>(scene_.tracks.size() - 1);
    const auto obstacle = static_cast<std::uint32_t>(contact.obstacle);
    scene_.pairs.push_back({track, obstacle, contact.options.offset, obstacle});
    scene_.at_rest.push_back(about(
        [&] {
          return message({member_name(contact.member), " on ", obstacle_name(contact.obstacle)});
        },
        [&] { return clearance_at_rest(scene_, pair, contact.options.side); }));
    if (!contact.options.stiffness) return;
    scene_.pairs.pop_back();
    scene_.at_rest.pop_back();
    if (!contact.is_tracked) return;
    scene_.pairs.push_back({track, obstacle, T(contact.options.offset / 2), core_for(obstacle)});
    scene_.at_rest.push_back(clearance_at_rest(scene_, pair, Side::both));
  }

  std::uint32_t core_for(std::uint32_t obstacle) {
    cores_.resize(scene_.motions.size());
    if (cores_[obstacle] == 0) {
      cores_[obstacle] = static_cast<std::uint32_t>(scene_.surfaces.size());
      scene_.surfaces.push_back(Surface<T>(core_of(scene_.surfaces[obstacle])));
    }
    return cores_[obstacle];
  }

  void find_sequels() {
    List<List<std::size_t>> at_hub(2 * skeleton_->pieces.size());
    for (std::size_t end = 0; end < 2 * scene_.tracks.size(); ++end) {
      const std::size_t own = 2 * scene_.tracks[end / 2].piece + end % 2;
      if (skeleton_->bends(own)) at_hub[skeleton_->rotations.find(own)].push_back(end);
    }
    const auto outwards = [&](std::size_t end) {
      const Track<T>& track = scene_.tracks[end / 2];
      return (end % 2 == 0 ? -1.0 : 1.0) *
             plain(track.beam.centreline().at(track.beam.place_of(end % 2)).tangent);
    };
    const auto seat = [&](std::size_t end) {
      return skeleton_->seat(2 * scene_.tracks[end / 2].piece + end % 2);
    };
    for (const List<std::size_t>& ends : at_hub) {
      for (const std::size_t a : ends) {
        for (const std::size_t b : ends) {
          if (size_of(outwards(a) + outwards(b)) < scene_.sag && is_zero(seat(a) - seat(b)))
            scene_.tracks[a / 2].sequels[a % 2] = b;
        }
      }
    }
  }

  const Description<T>* description_;
  const Skeleton<T>* skeleton_;
  const AxialParts<T>* axial_;
  ContactScene<T> scene_;
  List<std::uint32_t> cores_;  ///< the surface of each obstacle's, or zero until it has one
};

}  // namespace curvebeam::detail
