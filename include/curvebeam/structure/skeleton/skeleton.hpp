#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/span/beam.hpp>
#include <curvebeam/structure/description.hpp>
#include <curvebeam/structure/skeleton/groups.hpp>
#include <string>
#include <vector>

namespace curvebeam::detail {

/// A structure's members, cut into pieces that meet only at their ends, and the joints of those.
/// Piece p has the ends 2p and 2p + 1. The pieces come by kind: beams, rigid ones, truss bars and
/// cables, and last the rigid links across gaps, which have no bar. So the first end of a joint
/// bends if any does.
template <Scalar T, Geometry G>
struct Skeleton {
  List<Beam<T, G>> pieces;
  std::size_t free_beams = 0;  ///< how many pieces are elastic beams that touch no obstacle
  std::size_t beams = 0;       ///< or beams at all
  std::size_t bending = 0;     ///< or rigid
  std::size_t free_drawn = 0;  ///< or anything but links and cables that may touch
  std::size_t drawn = 0;       ///< or anything but links
  List<std::array<std::uint32_t, 2>> member_pieces;  ///< the first and the last of each member
  List<std::size_t> node_ends;
  std::vector<PointIn<T, G>> positions;  ///< of the ends, as they are drawn
  std::vector<double> lengths;           ///< of the pieces
  // In a later stage:
  List<Screw<T, G>> seats;  ///< how far each end has moved when that starts
  std::size_t inherited_members = 0;

  List<Support<T, G>> supports;
  List<Spring<T, G>> springs;
  List<Pivot<T, G>> pivots;
  List<EndLoad<T, G>> end_loads;
  List<EndMass<T, G>> end_masses;

  Groups translations{0};
  Groups rotations{0};
  List<bool> hinged;                      ///< for the first end of each joint
  List<std::array<bool, G::dofs>> holds;  ///< as in `RigidPiece`; for every piece, if any is rigid

  /// The end that one of the description has become.
  [[nodiscard]] std::size_t end_of(std::size_t stated) const {
    if (stated >= first_node) return node_ends[stated - first_node];
    return 2 * std::size_t{member_pieces[stated / 2][stated % 2]} + stated % 2;
  }

  [[nodiscard]] Screw<T, G> seat(std::size_t end) const {
    return seats.empty() ? Screw<T, G>{} : seats[end];
  }
  /// Where an end is when the stage starts.
  [[nodiscard]] PointIn<T, G> standing(std::size_t end) const {
    return seats.empty() ? positions[end] : positions[end] + seats[end].linear;
  }

  /// Its first piece, whose centreline and loads are those of the whole member.
  [[nodiscard]] const Beam<T, G>& member(std::size_t index) const {
    return pieces[member_pieces[index][0]];
  }

  [[nodiscard]] bool bends(std::size_t end) const { return end < 2 * bending || end >= 2 * drawn; }
  [[nodiscard]] bool is_rigid(std::size_t piece) const {
    return piece >= beams && bends(2 * piece);
  }

  /// Where on its member an end is. That of a link is where the end is that it holds.
  [[nodiscard]] Cut<T> place_of(std::size_t end) const {
    if (end >= 2 * drawn) end = translations.find(end);
    const Beam<T, G>& piece = pieces[end / 2];
    if (end % 2 == 1 && piece.stretches_after == 0) return {piece.member, T(1)};
    const Centreline<T, G> line = piece.centreline();
    return {piece.member,
            T(line.stretch(end % 2 == 0 ? piece.first_stretch : piece.last_stretch() + 1).distance /
              line.length())};
  }

  [[nodiscard]] std::string name(std::size_t end) const { return name_of(place_of(end)); }

  /// For the first end of each joint, whether a support holds that joint's translation.
  [[nodiscard]] List<bool> supported_joints() const {
    List<bool> supported(2 * pieces.size());
    for (const Support<T, G>& support : supports)
      supported[translations.find(support.end)] |= !support.direction.turns();
    return supported;
  }
};

}  // namespace curvebeam::detail
