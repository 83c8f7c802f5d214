#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/square.hpp>
#include <curvebeam/material/concept.hpp>

// A section sees a material as a *fibre*, which is strained in one or two `ways`:
//   respond(step, history)           the stress after a straight step of strain
//   stored_energy(strain, history)
//   dissipated_energy(step, history) in that step
//   watch_kinks(ends, kink)          if present, it is piecewise linear
//   yield_margin(step, history)      if present, it is smooth wherever that keeps its sign
//   is_long(margin)                  with that: whether such a step may make it much less so

namespace curvebeam::detail {

template <class T, std::size_t Ways>
struct StrainStep {
  std::array<T, Ways> from;
  std::array<T, Ways> to;
};

template <class T, std::size_t Ways>
struct FibreResponse {
  std::array<T, Ways> stress;
  Square<T, Ways> slope;
};

template <class M>
concept PiecewiseLinear =
    requires(const M& material, const LayerEnds<typename M::scalar_type, typename M::History>& ends,
             NextKink<typename M::scalar_type>& kink) {
  material.watch_kinks(ends, kink);
};

/// A fibre that only stretches.
template <CustomMaterial M>
struct UniaxialFibre {
  using T = typename M::scalar_type;
  using scalar_type = T;
  using History = typename M::History;
  static constexpr std::size_t ways = 1;

  M material;

  FibreResponse<T, 1> respond(const StrainStep<T, 1>& step, History& history) const {
    const MaterialResponse<T> found = material.respond(step.to[0], history);
    return {{found.stress}, {{{found.slope}}}};
  }

  [[nodiscard]] T stored_energy(const std::array<T, 1>& strain, const History& history) const {
    return material.stored_energy(strain[0], history);
  }

  [[nodiscard]] T dissipated_energy(const StrainStep<T, 1>& step, const History& before) const {
    History after = before;
    respond(step, after);
    return after == before ? T(0) : T(material.dissipated_energy(before, after));
  }

  void watch_kinks(const LayerEnds<T, History>& ends,
                   NextKink<T>& kink) const requires PiecewiseLinear<M> {
    material.watch_kinks(ends, kink);
  }
};

}  // namespace curvebeam::detail
