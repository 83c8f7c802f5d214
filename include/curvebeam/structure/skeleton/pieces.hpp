#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/skeleton/skeleton.hpp>
#include <memory>
#include <span>
#include <utility>

// Cuts members at their nodes, and sorts the pieces by kind.

namespace curvebeam::detail {

/// Adds the pieces of a member to a list. The cuts ascend.
template <Scalar T, Geometry G = Plane>
void add_pieces(Beam<T, G> piece, std::span<const Cut<T>> cuts, List<Beam<T, G>>& pieces) {
  List<std::uint32_t> starts{0};
  if (!cuts.empty()) {
    BeamLoads<T, G> loads = piece.loads ? *piece.loads : BeamLoads<T, G>{};
    loads.stretches = piece.stretches();
    double last = 0;
    for (const Cut<T>& cut : cuts) {
      const double fraction = to_double(cut.fraction);
      if (fraction - last <= same_cut<T>() || 1 - fraction <= same_cut<T>()) continue;
      last = fraction;
      const std::size_t start =
          split_at<T, G>(*piece.bar, loads.stretches, {{cut.fraction, true}})[0];
      auto& points = loads.at_stretch_start;
      if (!points.empty() && points.size() < loads.stretches.size())
        points.insert(points.begin() + start, {});
      starts.push_back(static_cast<std::uint32_t>(start));
    }
    if (piece.loads) {
      piece.loads = std::make_shared<const BeamLoads<T, G>>(std::move(loads));
    } else {
      piece.cut = std::make_shared<const List<Stretch<T, G>>>(std::move(loads.stretches));
    }
  }
  const std::uint32_t count =
      starts.push_back(static_cast<std::uint32_t>(piece.stretches().size()));
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    piece.first_stretch = starts[i];
    piece.stretches_after = count - starts[i + 1];
    pieces.push_back(piece);
  }
}

/// The end at a place where a member was cut.
template <Scalar T, Geometry G>
std::size_t end_at(const Skeleton<T, G>& skeleton, const Cut<T>& cut) {
  std::size_t low = skeleton.member_pieces[cut.member][0];
  std::size_t high = skeleton.member_pieces[cut.member][1];
  if (1 - to_double(cut.fraction) <= same_cut<T>()) return 2 * high + 1;
  while (low < high) {
    const std::size_t middle = (low + high + 1) / 2;
    if (to_double(T(skeleton.place_of(2 * middle).fraction - cut.fraction)) > same_cut<T>() / 2) {
      high = middle - 1;
    } else {
      low = middle;
    }
  }
  return 2 * low;
}

/// On entry the skeleton's pieces are the whole members.
template <Scalar T, Geometry G = Plane>
void cut_into_pieces(const Description<T, G>& description, List<Cut<T>> cuts,
                     Skeleton<T, G>& skeleton) {
  cuts.append(description.nodes);
  // Where a cable's load starts or stops, one side may go slack while the other hangs.
  for (const MemberLoad<T, G>& load : description.member_loads) {
    if (description.bars[load.member]->kind != MemberKind::cable) continue;
    if (load.point) cuts.push_back({load.member, *load.point});
    for (const Break<T>& found : load.breaks) {
      if (found.sharp) cuts.push_back({load.member, found.fraction});
    }
  }
  List<List<Cut<T>>> of_member(description.bars.size());
  for (const Cut<T>& cut : cuts) of_member[cut.member].push_back(cut);

  List<Beam<T, G>> members = std::move(skeleton.pieces);
  // Beams that are inelastic or may touch belong to the group of the cells, and cables that may
  // touch to that of the contacts.
  List<bool> is_apart(members.size());
  for (const Beam<T, G>& member : members) is_apart[member.member] = member.bar->is_inelastic;
  for (const StatedContact<T>& contact : description.contacts) {
    const MemberKind kind = members[contact.member].bar->kind;
    is_apart[contact.member] |=
        !contact.options.stiffness && (kind == MemberKind::beam || kind == MemberKind::cable);
  }
  for (const StatedPair<T>& pair : description.pairs) {
    for (const std::size_t member : pair.members)
      is_apart[member] |= members[member].bar->kind == MemberKind::beam ||
                          members[member].bar->kind == MemberKind::cable;
  }
  const auto give_bays = [&](std::size_t member) { members[member].has_bays = is_apart[member]; };
  for (const StatedContact<T>& contact : description.contacts) give_bays(contact.member);
  for (const StatedPair<T>& pair : description.pairs)
    std::ranges::for_each(pair.members, give_bays);
  const auto add_all = [&](MemberKind lowest, MemberKind highest, bool apart) {
    for (const Beam<T, G>& member : members) {
      if (member.bar->kind < lowest || member.bar->kind > highest ||
          is_apart[member.member] != apart)
        continue;
      List<Cut<T>>& own = of_member[member.member];
      std::sort(own.begin(), own.end(),
                [](const Cut<T>& a, const Cut<T>& b) { return a.fraction < b.fraction; });
      const auto first = static_cast<std::uint32_t>(skeleton.pieces.size());
      add_pieces<T, G>(member, own, skeleton.pieces);
      skeleton.member_pieces[member.member] = {
          first, static_cast<std::uint32_t>(skeleton.pieces.size() - 1)};
    }
    return skeleton.pieces.size();
  };
  skeleton.free_beams = add_all(MemberKind::beam, MemberKind::beam, false);
  skeleton.beams = add_all(MemberKind::beam, MemberKind::beam, true);
  skeleton.bending = add_all(MemberKind::rigid, MemberKind::rigid, false);
  skeleton.free_drawn = add_all(MemberKind::truss, MemberKind::cable, false);
  skeleton.drawn = add_all(MemberKind::cable, MemberKind::cable, true);
  for (const Cut<T>& node : description.nodes) skeleton.node_ends.push_back(end_at(skeleton, node));
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::pieces, T, G> final : public Feature<T, G> {
  void make_pieces(const Description<T, G>& description, const List<Cut<T>>& cuts,
                   Skeleton<T, G>& skeleton) const override {
    cut_into_pieces(description, cuts, skeleton);
  }
};

}  // namespace curvebeam::detail
