#pragma once

#include <cstddef>
#include <curvebeam/structure/assembly/freedoms.hpp>
#include <utility>

namespace curvebeam::detail {

/// In a later stage, each end has a *seat*: the displacement that it starts with. A support holds
/// an end to its seat, and ends that are joined move alike from theirs. So the unknowns and the
/// tangent are those of any other structure.
template <Scalar T, Geometry G>
class Seats final : public Seating<T, G> {
  using Turn = TurnIn<T, G>;

 public:
  /// In space, it takes from the freedoms' `turning` those whose rotations no longer add.
  Seats(const Skeleton<T, G>& skeleton, Freedoms<T, G>& freedoms)
      : seats_(skeleton.seats), adds_(seats_.size(), true) {
    if constexpr (!is_plane<G>) sort_rotations(skeleton, freedoms);
  }

  void conform(const Freedoms<T, G>& freedoms, EndValues<T, G::dofs>& moves, const T& load_factor,
               Stage stage) const override {
    for (std::size_t end = 0; end < freedoms.placed; ++end) {
      const auto [joint, hub] = std::pair(freedoms.ends[end].joint, freedoms.ends[end].hub);
      const Screw<T, G>& seat = seats_[end];
      const Screw<T, G> was = screw_of<G>(moves[end]);
      const Screw<T, G> imposed =
          freedoms.imposed.empty()
              ? Screw<T, G>{}
              : freedoms.imposed[end].base(stage) + load_factor * freedoms.imposed[end].rate(stage);
      Screw<T, G> move =
          freedoms.free_part(end, was) + (seat - freedoms.free_part(end, seat)) + imposed;
      if (joint != end) move.linear = (screw_of<G>(moves[joint]) + (seat - seats_[joint])).linear;
      const Screw<T, G> of_hub = screw_of<G>(moves[hub]);
      if (hub != end) move.turn = (of_hub + (seat - seats_[hub])).turn;
      if constexpr (!is_plane<G>) {
        if (!adds_[end]) {
          Turn since = after(G{}, of_hub.turn, T(-1) * seats_[hub].turn);
          if (hub == end) since = freedoms.free_part(end, {{}, since}).turn + imposed.turn;
          move.turn = nearest_branch(G{}, after(G{}, since, seat.turn), was.turn);
        }
      }
      moves[end] = entries_of(move);
    }
  }

 private:
  /// With all its derivatives.
  static bool vanishes(Turn turn, double bound = 0) {
    bool is_small = true;
    for (std::size_t i = 0; i < G::axes; ++i)
      for_each_part(entry(turn, i),
                    [&](const Real<T>& part) { is_small &= magnitude(part) <= bound; });
    return is_small;
  }

  /// The one about which a supported end turns or is turned; zero if it cannot turn.
  static Turn axis_of(const Freedoms<T, G>& freedoms, std::size_t end) {
    Turn axis;
    const auto offer = [&](const Screw<T, G>& way) {
      if (size_of(way.turn) > size_of(axis)) axis = way.turn;
    };
    for (std::size_t i = G::axes; i < G::dofs; ++i)
      offer(freedoms.free_part(end, Screw<T, G>::unit(i)));
    if (!freedoms.imposed.empty()) for_each_staged(offer, freedoms.imposed[end]);
    return axis;
  }

  /// Rotation vectors add only if they are about one axis.
  void sort_rotations(const Skeleton<T, G>& skeleton, Freedoms<T, G>& freedoms) {
    const auto hub_of = [&](std::size_t end) { return freedoms.ends[end].hub; };
    for (std::size_t end = 0; end < seats_.size(); ++end)
      adds_[end] = vanishes(seats_[end].turn - seats_[hub_of(end)].turn);
    const auto is_about_axis = [&](std::size_t end, const Turn& seat) {
      const Turn axis = axis_of(freedoms, end);
      return vanishes(cross(axis, seat), default_tolerance<T>() * size_of(axis) * size_of(seat));
    };
    List<bool> is_coaxial(seats_.size());
    List<TurningNode> turning;
    for (const auto& [end, is_supported] : freedoms.turning) {
      is_coaxial[end] = is_supported && is_about_axis(end, seats_[end].turn) &&
                        is_about_axis(end, seats_[hub_of(end)].turn);
      if (is_supported) adds_[end] = is_coaxial[end];
      if (adds_[end]) turning.push_back({end, is_supported});
    }
    freedoms.turning = std::move(turning);
    for (const Spring<T, G>& spring : skeleton.springs) {
      const std::size_t end = spring.end;
      const bool is_seated =
          is_coaxial[end] ? is_about_axis(end, spring.seat.turn) : vanishes(spring.seat.turn);
      if (spring.direction.turns() && !(adds_[end] && is_seated)) {
        refuse({"the rotational spring at ", skeleton.name(end),
                " cannot count its turns, as that ",
                "end has turned in an earlier stage and may now turn about another axis; keep it ",
                "to one axis, or use a hinge with a spring in it"});
      }
    }
  }

  List<Screw<T, G>> seats_;
  List<bool> adds_;  ///< whether an end's rotation is its seat's plus that since
};

}  // namespace curvebeam::detail
