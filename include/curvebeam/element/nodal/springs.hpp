#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/nodal/nodal_elements.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

template <Scalar T, Geometry G = Plane>
class Springs final : public NodalElements<T, G> {
 public:
  explicit Springs(List<Spring<T, G>> springs) : springs_(std::move(springs)) {
    for (const Spring<T, G>& spring : springs_) {
      this->links.push_back(link_of(spring.end, spring.other.value_or(spring.end)));
      this->ties.push_back({spring.end, spring.other, spring.direction});
    }
  }

  [[nodiscard]] NodalResponse<T, G> respond(std::size_t index,
                                            const std::array<Screw<T, G>, 2>& moves,
                                            const T& /*load_factor*/,
                                            Stage /*stage*/) const override {
    const Spring<T, G>& spring = springs_[index];
    // The extension is the sum of these times the moves.
    const std::array<Screw<T, G>, 2> by{spring.direction,
                                        T(spring.other ? -1 : 0) * spring.direction};
    const Screw<T, G> move = moves[0] - spring.seat;
    const T extension = dot(by[0], move) + dot(by[1], moves[1]);
    const T pull = -spring.stiffness * extension;
    NodalResponse<T, G> response{.forces = {pull * by[0], pull * by[1]},
                                 .strain_energy = -pull * extension / 2,
                                 .is_support = !spring.other};
    constexpr std::size_t dofs = G::dofs;
    for (std::size_t i = 0; i < 2 * dofs; ++i) {
      for (std::size_t j = 0; j < 2 * dofs; ++j) {
        response.stiffness[i][j] =
            spring.stiffness * by[i / dofs][i % dofs] * by[j / dofs][j % dofs];
      }
    }
    if constexpr (!is_plane<G>) {
      if (spring.direction.turns()) stiffen_against_spins(move.turn, response);
    }
    return response;
  }

 private:
  List<Spring<T, G>> springs_;
};

}  // namespace curvebeam::detail
