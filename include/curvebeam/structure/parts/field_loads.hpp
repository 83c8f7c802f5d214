#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/field/field_set.hpp>
#include <curvebeam/element/field/ground.hpp>
#include <curvebeam/element/field/potential.hpp>
#include <curvebeam/element/parts/load_gauge.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>
#include <memory>
#include <utility>

// Foundations and potentials: from the user's words to what a model needs of them.

namespace curvebeam::detail {

template <Scalar T, class Kind>
MemberLoad<T> field_load(std::size_t member, Kind field, List<Break<T>> breaks) {
  field.factory = &make_field_set<T>;
  return {.member = member,
          .breaks = std::move(breaks),
          .field = std::make_shared<const Kind>(std::move(field))};
}

template <Scalar T>
MemberLoad<T> foundation_load(const Bar<T>& bar, std::size_t member, const Foundation<T>& bed) {
  return field_load<T>(member, Ground<T>(bed, bar), {});
}

template <Scalar T>
MemberLoad<T> potential_load(const Bar<T>& bar, std::size_t member, PlaneEnergy<T> energy,
                             Loading loading) {
  Potential<T> field(std::move(energy), bar);
  field.loading = staged(T(1), loading);
  List<Break<T>> breaks = field.survey(bar);
  return field_load<T>(member, std::move(field), std::move(breaks));
}

/// About the largest force that any one dead load comes to.
template <Scalar T, Geometry G>
double largest_load(const Skeleton<T, G>& skeleton) {
  double largest = 0;
  for (const EndLoad<T, G>& own : skeleton.end_loads) {
    for_each_staged(
        [&](const Screw<T, G>& part) { largest = std::max(largest, size_of(part.linear)); },
        own.load);
  }
  for (std::size_t index = 0; index < skeleton.drawn; ++index) {
    const auto& loads = skeleton.pieces[index].loads;
    if (!loads) continue;
    const auto size = [](const Staged<LoadValues<T, G>>& q) {
      return size_of(wrench_of(q.growing).linear) + size_of(wrench_of(q.constant + q.held).linear);
    };
    largest = std::max(largest, size(loads->at(T(0.5))) * skeleton.lengths[index]);
    for (const auto& point : loads->at_stretch_start) largest = std::max(largest, size(point));
  }
  return largest;
}

/// Tells a model what its fields hold, and what they may do.
template <Scalar T, Geometry G = Plane>
void add_fields(Model<T, G>& model, List<Tie<T, G>>& ties) {
  // In √(k EI). A long beam feels a field over a few of its waves, and no farther.
  constexpr double felt = 30;
  // A potential that has no stiffness at rest, as buoyancy above the water, comes to match the
  // loads.
  const double load = largest_load(model.skeleton);
  Staged<double> gauge;
  for (std::size_t index = 0; index < model.skeleton.bending; ++index) {
    const Beam<T, G>& piece = model.skeleton.pieces[index];
    if (!piece.loads) continue;
    const double length = to_double(piece.centreline().length());
    for (const auto& field : piece.loads->fields) {
      field->add_ties(piece, 2 * index, ties);
      double force = field->stiffness * length * model.size;
      if (piece.bar->flexibility > 0)
        force =
            std::min(force, felt * std::sqrt(field->stiffness * length / piece.bar->flexibility));
      if (force == 0) force = load;
      model.may_be_slack |= field->is_one_sided;
      model.has_potentials |= !field->is_ground;
      if (field->is_ground) model.least_force = std::min(model.least_force, force);
      gauge = {std::max(gauge.growing, to_double(field->loading.growing) * force),
               std::max(gauge.constant, to_double(field->loading.constant) * force)};
    }
  }
  if (gauge.growing + gauge.constant > 0)
    model.gauge = std::make_shared<const LoadGauge<T, G>>(gauge);
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::fields, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override { add_fields(draft.model, draft.ties); }
};

}  // namespace curvebeam::detail
