#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/contact/scene.hpp>
#include <curvebeam/element/axial/axial_parts.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/model.hpp>
#include <map>
#include <numbers>
#include <optional>
#include <span>
#include <utility>

// From the stated obstacles and contacts to their scene. Its parties are the obstacles, in order,
// and then the members that may touch.

namespace curvebeam::detail::contact {

template <Scalar T, Geometry G = Plane>
class SceneMaker {
 public:
  SceneMaker(const Description<T, G>& description, const Model<T, G>& model)
      : description_(&description),
        model_(&model),
        skeleton_(&model.skeleton),
        party_of_(description.bars.size()) {
    if constexpr (is_plane<G>) scene_.beams = model.beams;
    scene_.origin = description.position(0);
    scene_.size = scene_.shortest = model.size;
  }

  Scene<T, G> run() && {
    for (const auto& [shape, motion] : description_->obstacles) {
      scene_.parties.push_back({obstacle_body(shape, scene_.origin, scene_.size),
                                static_cast<std::uint32_t>(scene_.parties.size()), motion,
                                shape.radius});
      Party<T, G>& party = scene_.parties.back();
      if (party.body.kind == Body<T, G>::Kind::tube) party.radius = -party.radius;
    }
    if constexpr (is_plane<G>) add_cables();
    for (const StatedContact<T>& own : description_->contacts) {
      scene_.pairs.push_back({{party_for(own.member), static_cast<std::uint32_t>(own.obstacle)},
                              {own.options.offset, T(0)},
                              own.options.friction,
                              own.options.side});
      if (own.options.stiffness) add_soft(own);
    }
    for (const StatedPair<T>& own : description_->pairs) {
      // A cable finds the contacts, as it bears only on its nodes.
      const std::size_t first =
          description_->bars[own.members[1]]->kind == MemberKind::cable ? 1 : 0;
      scene_.pairs.push_back({{party_for(own.members[first]), party_for(own.members[1 - first])},
                              {own.offsets[first], own.offsets[1 - first]},
                              own.friction});
    }
    for (std::size_t end = 0; end < 2 * skeleton_->drawn; ++end) {
      const Cut<T> place = skeleton_->place_of(end);
      scene_.end_distances.push_back(to_double(place.fraction) *
                                     description_->length(place.member));
      scene_.is_fixed.push_back(model_->freedoms.ways(end, false) == 0);
    }
    for (std::uint32_t p = 0; p < scene_.pairs.size(); ++p) {
      const auto [first, second] = scene_.pairs[p].parties;
      pair_of_[{first, second}] = {p, 0};
      if (first != second) pair_of_[{second, first}] = {p, 1};
      scene_.pairs[p].is_of_cable = scene_.parties[first].is_cable();
      scene_.pairs[p].arm = arm_of(scene_.pairs[p]);
      scene_.has_friction = scene_.has_friction || scene_.pairs[p].friction > 0;
    }
    find_joints();
    return std::move(scene_);
  }

 private:
  /// A sine. Arms that leave a joint together part by their curvature.
  static constexpr double sharpest = 0.05;

  void add_soft([[maybe_unused]] const StatedContact<T>& own) {
    if constexpr (is_plane<G>) {
      scene_.pairs.back().soft = std::static_pointer_cast<const SoftObstacle<T>>(
          description_->member_loads[own.load].field);
    }
  }

  void add_cables() {
    for (std::size_t index = skeleton_->free_drawn; index < skeleton_->drawn; ++index) {
      const AxialPiece<T>& piece =
          static_cast<const AxialParts<T>&>(*model_->axial_parts).piece_at(index);
      const auto count = static_cast<std::uint32_t>(scene_.strands.size());
      Strand<T>& strand = scene_.strands.push_back({&piece, party_for(piece.beam.member), {}});
      std::array<std::uint32_t, 2>& own = scene_.parties[strand.party].strands;
      own = {own[1] > 0 ? own[0] : count, count + 1};
      for (const std::size_t side : {0U, 1U}) {
        strand.shifts[side] = skeleton_->positions[2 * index + side] -
                              piece.beam.centreline().position(piece.beam.place_of(side)) -
                              scene_.origin;
      }
    }
    scene_.first_cable_mesh =
        std::make_shared<const CableMesh<T>>(first_cable_mesh<T>(scene_.strands));
    for (Party<T, G>& party : scene_.parties) {
      if (party.is_cable()) party.body = {.drawn = scene_.as_drawn(party)->curve, .runs = {Run{}}};
    }
  }

  /// A cable bears no moment, and a truss bar no torque.
  [[nodiscard]] T arm_of(const Pair<T>& pair) const {
    const auto is_bar = [&](std::size_t party) {
      return !is_plane<G> && scene_.body(pair, party).drawn.spans[0].carrier == Carrier::bar;
    };
    if (pair.is_of_cable || is_bar(0)) return T(0);
    return is_bar(1) ? T(pair.offsets[0] + pair.offsets[1]) : pair.offsets[0];
  }

  std::uint32_t party_for(std::size_t member) {
    if (party_of_[member]) return *party_of_[member];
    const Bar<T, G>& bar = *description_->bars[member];
    const auto [first, last] = skeleton_->member_pieces[member];
    party_of_[member] = static_cast<std::uint32_t>(scene_.parties.size());
    scene_.shortest = std::min(scene_.shortest, description_->length(member));
    scene_.longest = std::max(scene_.longest, description_->length(member));
    scene_.parties.push_back(
        {.body =
             bar.kind == MemberKind::cable
                 ? Body<T, G>{}
                 : member_body<T, G>(std::span(skeleton_->pieces).subspan(first, last + 1 - first),
                                     first, scene_.origin),
         .index = static_cast<std::uint32_t>(member),
         .has_bays = skeleton_->pieces[first].has_bays && bar.kind == MemberKind::beam,
         .is_shot = first < skeleton_->free_beams});
    return *party_of_[member];
  }

  /// The direction in which a piece leaves one of its ends.
  [[nodiscard]] PointIn<double, G> as_drawn(std::size_t end) const {
    const Beam<T, G>& piece = skeleton_->pieces[end / 2];
    return (end % 2 == 0 ? 1.0 : -1.0) *
           plain(piece.centreline().at(piece.place_of(end % 2)).tangent);
  }

  /// The same as the stage begins.
  [[nodiscard]] PointIn<double, G> inwards(std::size_t end) const {
    return turned(G{}, convert<double>(skeleton_->seat(end).turn), as_drawn(end));
  }

  /// 0 at the start of its member, and 1 at the end.
  [[nodiscard]] std::optional<std::size_t> side_of(std::size_t end) const {
    const std::size_t member = skeleton_->pieces[end / 2].member;
    return skeleton_->member_pieces[member][end % 2] == end / 2 ? std::optional(end % 2)
                                                                : std::nullopt;
  }

  void find_joints() {
    List<List<std::size_t>> at_joint(2 * skeleton_->pieces.size());
    for (std::size_t end = 0; end < 2 * skeleton_->drawn; ++end) {
      if (party_of_[skeleton_->pieces[end / 2].member])
        at_joint[skeleton_->translations.find(end)].push_back(end);
    }
    List<List<std::uint32_t>> pairs_of(scene_.parties.size());
    for (const auto& [parties, pair] : pair_of_) pairs_of[parties.first].push_back(parties.second);
    for (const List<std::size_t>& ends : at_joint) {
      for (const std::size_t a : ends) {
        for (const std::size_t b : ends) {
          if (a != b) join(a, b, pairs_of[*party_of_[skeleton_->pieces[a / 2].member]]);
        }
      }
    }
    for (Pair<T>& pair : scene_.pairs) {
      if (pair.parties[0] != pair.parties[1]) continue;
      const Curve<T, G>& curve = scene_.body(pair, 0).drawn;
      for (std::size_t run = 1; run + 1 < curve.first_span.size(); ++run) {
        const double at = curve.range(run)[0];
        add_junction(pair, {at, at}, -1.0 * plain(curve.end_of(run - 1, 1).tangent),
                     plain(curve.end_of(run, 0).tangent), false);
      }
    }
  }

  /// `partners` are the parties that the member of the end `a` may touch.
  void join(std::size_t a, std::size_t b, const List<std::uint32_t>& partners) {
    const std::uint32_t own = *party_of_[skeleton_->pieces[a / 2].member];
    const std::uint32_t next = *party_of_[skeleton_->pieces[b / 2].member];
    const bool is_smooth =
        skeleton_->bends(a) && skeleton_->bends(b) &&
        skeleton_->rotations.find(a) == skeleton_->rotations.find(b) &&
        size_of(inwards(a) + inwards(b)) <= smooth_turn(skeleton_->pieces[a / 2].centreline());
    if (const auto found = pair_of_.find({own, next});
        found != pair_of_.end() && found->second.second == 0) {
      Pair<T>& pair = scene_.pairs[found->second.first];
      add_junction(pair, {scene_.end_distances[a], scene_.end_distances[b]}, as_drawn(a),
                   as_drawn(b), is_smooth);
      const double half_sine = size_of(as_drawn(a) - as_drawn(b)) / 2;
      if (pair.offsets[0] + pair.offsets[1] > 0 && half_sine > sharpest) {
        pair.junctions.back().senses = {a % 2 == 0 ? 1.0 : -1.0, b % 2 == 0 ? 1.0 : -1.0};
        pair.junctions.back().least_opening = half_sine / 2;
      }
    }
    if (!is_smooth || !side_of(a) || !side_of(b)) return;
    for (const std::uint32_t partner : partners) {
      const auto heir = pair_of_.find({next, partner});
      if (heir == pair_of_.end()) continue;
      const auto [index, party] = pair_of_.at({own, partner});
      Pair<T>& pair = scene_.pairs[index];
      const auto [its_index, its_party] = heir->second;
      if (scene_.pairs[its_index].offsets[its_party] != pair.offsets[party]) continue;
      pair.sequels[party][*side_of(a)] = {its_index, its_party, scene_.end_distances[b]};
      if (own == partner) pair.sequels[1][*side_of(a)] = pair.sequels[0][*side_of(a)];
    }
  }

  /// Two arms that leave a joint at an angle overlap up to r / sin(angle / 2) along both together.
  /// They are let close to half of that angle.
  void add_junction(Pair<T>& pair, const std::array<double, 2>& distances,
                    const PointIn<double, G>& first, const PointIn<double, G>& second,
                    bool is_smooth) const {
    const double half_sine = std::max(size_of(first - second) / 2, sharpest);
    const double radius = to_double(T(pair.offsets[0] + pair.offsets[1]));
    pair.junctions.push_back(
        {distances, 2 * radius / half_sine + steering::sliver * scene_.shortest, is_smooth});
  }

  const Description<T, G>* description_;
  const Model<T, G>* model_;
  const Skeleton<T, G>* skeleton_;
  Scene<T, G> scene_;
  List<std::optional<std::uint32_t>> party_of_;  ///< each member
  /// By two parties: their pair, and which of its two the first is.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::uint32_t, std::size_t>> pair_of_;
};

}  // namespace curvebeam::detail::contact
