#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/element/axial/axial_group.hpp>
#include <curvebeam/element/parts/parts.hpp>
#include <memory>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// The truss bars and cables of a model, which are consecutive pieces.
template <Scalar T, Geometry G = Plane>
class AxialParts final : public Parts<T, G> {
 public:
  /// The group of the contacts has those from `free` on, which are cables that may touch.
  AxialParts(List<AxialPiece<T, G>> pieces, std::size_t free)
      : pieces_(std::move(pieces)), free_(free) {}

  [[nodiscard]] std::unique_ptr<ElementGroup<T, G::dofs>> group(
      const GroupSetting& setting) const override {
    return make_as<ElementGroup<T, G::dofs>, AxialGroup<T, G>>(std::span(pieces_).first(free_),
                                                               setting);
  }

  [[nodiscard]] const AxialPiece<T, G>& piece_at(std::size_t index) const {
    return pieces_[index - pieces_[0].index];
  }

  [[nodiscard]] Field<T, G> nodes_at(const PieceState<T, G>& at,
                                     const List<Place<T>>& places) const override {
    const AxialPiece<T, G>& piece = piece_at(at.piece);
    const Centreline<T, G> line = piece.beam.centreline();
    const Hanging shape(piece, at);
    const AxesIn<T, G>& axis = shape.state.axis;
    // Where a point lies beside the chord is reckoned apart, so that the ends come out exactly.
    const auto beside_chord = [&](const Place<T>& place, const T& fraction) {
      const PointIn<T, G> drawn = line.advance(piece.beam.place_of(0), place).chord;
      if (!shape.catenary) return PointIn<T, G>{} - drawn;
      const auto reach = shape.catenary->reach(shape.mean, fraction);
      return from_axes(axis, reach.drift + along_axis<G>(0, reach.free_length)) - drawn;
    };
    const PointIn<T, G> whole = beside_chord(piece.beam.place_of(1), piece.to);
    Field<T, G> nodes;
    for (const Place<T>& place : places) {
      const T fraction = line.fraction(place);
      const T share = (fraction - piece.from) / (piece.to - piece.from);
      const PointIn<T, G> move = at.ends[0].displacement.linear + beside_chord(place, fraction) +
                                 share * (shape.state.shift - whole);
      PointIn<T, G> heading = from_axes(axis, along_axis<G>(0, T(1)));
      T tension = piece.is_cable() && shape.mean.x < 0 ? T(0) : shape.mean.x;
      if (shape.catenary) {
        const auto tension_at = [&](const T& x) {
          return shape.catenary->tension(shape.mean, place.stretch, x)[0];
        };
        PointIn<T, G> t = tension_at(fraction);
        tension = shape.is_slack ? T(0) : piece.length_of(t);
        // A free end has no tension to lie along, but the cable just beside it has.
        const auto nudge = static_cast<T>(std::sqrt(epsilon<T>()));
        if (size_of(t) < to_double(nudge) * shape.catenary->weight())
          t = tension_at(fraction + (share < T(0.5) ? nudge : T(-nudge)));
        if (size_of(t) > 0) heading = from_axes(axis, T(1 / norm(t)) * t);
      }
      nodes.push_back(
          {{move, turn_between(G{}, line.at(place).tangent, heading)}, {T(-tension) * heading}});
    }
    return nodes;
  }

  void add_smooth_parts(const PieceState<T, G>& at, List<Step<T>>& parts) const override {
    constexpr int finest = 12;  // halvings, which leave a fold too short to matter in any integral
    const AxialPiece<T, G>& piece = piece_at(at.piece);
    const Hanging shape(piece, at);
    for (std::uint32_t s = piece.beam.first_stretch; s <= piece.beam.last_stretch(); ++s) {
      const std::array<T, 2> ends = piece.fractions_of(s);
      const auto add = [&](const T& from, const T& to) {
        const T width = ends[1] - ends[0];
        parts.push_back({{s, T((from - ends[0]) / width)}, {s, T((to - ends[0]) / width)}});
      };
      if (shape.catenary && ends[1] > ends[0]) {
        shape.catenary->for_each_part(shape.mean, s, ends[0], ends[1], finest, add);
      } else {
        parts.push_back({{s, T(0)}, {s, T(1)}});
      }
    }
  }

 private:
  /// A slack cable without any load has no shape of its own. It is given that of a vanishing one.
  struct Hanging {
    AxialState<T, G> state;
    PointIn<T, G> mean;
    std::optional<Catenary<T, G>> catenary{};  ///< unless it is straight
    bool is_slack = false;

    Hanging(const AxialPiece<T, G>& piece, const PieceState<T, G>& at)
        : state(piece, at.ends, at.stage, at.load_factor), mean(state.mean) {
      if (!piece.is_cable()) return;
      catenary.emplace(piece, state.axis, at.stage, at.load_factor);
      if (catenary->weight() > 0) return;
      is_slack = to_double(T(state.stretch / piece.length)) < -default_tolerance<T>();
      if (!is_slack) {
        catenary.reset();
        return;
      }
      PointIn<T, G> down = into_axes(state.axis, along_axis<G>(G::axes - 1, T(-1)));
      down.x = T(0);
      catenary->hang_towards(size_of(down) > 0 ? T(1 / norm(down)) * down
                                               : along_axis<G>(1, T(-1)));
      mean = catenary->compatible(state.stretch);
    }
  };

  List<AxialPiece<T, G>> pieces_;
  std::size_t free_;
};

}  // namespace curvebeam::detail
