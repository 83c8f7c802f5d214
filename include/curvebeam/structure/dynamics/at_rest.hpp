#pragma once

#include <cstddef>
#include <cstdint>
#include <curvebeam/structure/assembly/assemble.hpp>
#include <curvebeam/structure/dynamics/slicer.hpp>
#include <memory>
#include <optional>
#include <utility>

// The state of a structure that is to vibrate without any load.

namespace curvebeam::detail {

/// Mass resists a motion as a spring would.
template <Scalar T, Geometry G>
void add_inertia_ties(const Model<T, G>& model, List<Tie<T, G>>& ties) {
  const auto add = [&](std::size_t end, const BodyInertia<T, G>& inertia, const AxesIn<T, G>& axes,
                       const PointIn<T, G>& lever) {
    for (std::size_t i = 0; i < G::dofs; ++i) {
      if (i < G::axes ? inertia.mass > 0 : entry(inertia.rotary, i - G::axes) > 0)
        ties.push_back({end, std::nullopt, from_axes(axes, Screw<T, G>::unit(i)), lever});
    }
  };
  const AxesIn<T, G> global = turned_axes(Screw<T, G>{});
  for (const auto& [end, inertia] : model.skeleton.end_masses) add(end, inertia, global, {});
  for (std::size_t index = 0; index < model.skeleton.drawn; ++index) {
    const Beam<T, G>& piece = model.skeleton.pieces[index];
    const Centreline<T, G> line = piece.centreline();
    const BodyInertia<T, G> inertia = model.member_masses[piece.member].at(*piece.bar, T(0.5));
    for (const std::size_t end : {2 * index, 2 * index + 1}) add(end, {inertia.mass}, global, {});
    for (std::uint32_t s = piece.first_stretch;
         s <= piece.last_stretch() && index < model.skeleton.bending; ++s) {
      for (const double tau : {0.382, 0.71}) {  // Uneven, so that no whole turn makes two alike.
        const Place<T> place{s, static_cast<T>(tau)};
        add(2 * index, inertia, section_axes(piece, place, line.at(place), Screw<T, G>{}),
            line.advance(piece.place_of(0), place).chord);
      }
    }
  }
}

/// A structure without any load, which need not be held where it has mass.
template <Scalar T, Geometry G>
std::shared_ptr<const Solution<T, G>> solution_at_rest(std::shared_ptr<const Model<T, G>> model) {
  const Configuration<T> state =
      assemble<T, G>(*model, Stage::growing_loads, nullptr, {})->at_rest();
  return std::make_shared<const Solution<T, G>>(
      Solution<T, G>{.model = std::move(model),
                     .mesh = beam_mesh(state),
                     .field = field_of<G>(state.coordinates),
                     .load = T(0),
                     .stage = Stage::growing_loads,
                     .unstable = 0,
                     .iterations = 0,
                     .layout = {{}, state.context, state.layout},
                     .scales = {},
                     .largest_motion = 0,
                     .load_rises = true,
                     .neutral = false,
                     .singularity = nullptr});
}

}  // namespace curvebeam::detail
