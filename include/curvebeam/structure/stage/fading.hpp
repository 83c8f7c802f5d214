#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/element/parts/load_gauge.hpp>
#include <curvebeam/evolution/evolution.hpp>
#include <curvebeam/structure/reaction.hpp>
#include <curvebeam/structure/stage/earlier_state.hpp>
#include <memory>
#include <utility>

// A support that is released leaves its reaction behind, as a load that the load factor takes off.

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class FadingReactions final : public NodalElements<T, G> {
 public:
  explicit FadingReactions(List<EndLoad<T, G>> loads) : loads_(std::move(loads)) {
    this->links = loads_.links;
    this->fades = true;
  }

  [[nodiscard]] NodalResponse<T, G> respond(std::size_t index,
                                            const std::array<Screw<T, G>, 2>& moves,
                                            const T& load_factor, Stage stage) const override {
    NodalResponse<T, G> response = loads_.respond(index, moves, load_factor, stage);
    response.is_support = true;
    return response;
  }

 private:
  EndLoads<T, G> loads_;
};

template <Scalar T, Geometry G>
void add_fading_reactions(const Description<T, G>& description, Model<T, G>& model) {
  const Solution<T, G>& earlier = *description.earlier->solution;
  const double noise = march_noise * earlier.model->coarsest * largest_force(earlier);
  List<EndLoad<T, G>> loads;
  for (const auto& [stated, turns, of_forks] : description.releases) {
    const auto was = earlier_end(earlier.model->skeleton, description.place_of(stated));
    if (!was) continue;
    const std::size_t end = model.skeleton.end_of(stated);
    const Screw<T, G> whole = reaction_at(earlier, *was).of_supports;
    const Screw<T, G> lost =
        model.freedoms.free_part(end, turns ? Screw<T, G>{{}, TurnIn<T, G>(whole.turn + of_forks)}
                                            : Screw<T, G>{whole.linear});
    const double force = size_of(lost.linear) + magnitude(lost.turn) / model.size;
    // Like any moment that is fixed in space, it has no potential if its axis is free to turn.
    if (turns && force > noise && model.freedoms.ways(end, true) > 1)
      model.conservative = model.symmetric = false;
    const Staged<Screw<T, G>> fading{.growing = T(-1) * lost, .held = lost};
    model.fading.push_back({stated, fading, false});
    loads.push_back({end, fading, false});
  }
  if (loads.empty()) return;
  model.nodal_elements.push_back(std::make_shared<const FadingReactions<T, G>>(std::move(loads)));
  // The load factor may change nothing else that a path could be measured by: the reactions may be
  // mere noise, and they end.
  Staged<double> gauge;
  if (model.gauge) gauge = static_cast<const LoadGauge<T, G>&>(*model.gauge).force();
  // With a history, errors count against the largest force so far, which it must not swamp.
  const double borne = earlier.onward ? earlier.onward->largest.force : 0;
  gauge.growing = std::max(gauge.growing, borne > 0 ? borne : force_scale(earlier));
  model.gauge = std::make_shared<const LoadGauge<T, G>>(gauge);
}

}  // namespace curvebeam::detail
