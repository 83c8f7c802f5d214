#pragma once

#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/element/field/force_field.hpp>
#include <curvebeam/shape/survey.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/member_loads.hpp>
#include <curvebeam/structure/skeleton/skeleton.hpp>
#include <memory>
#include <utility>

// From the loads that were stated along members to what a march reads.

namespace curvebeam::detail {

template <Scalar T>
typename Bar<T>::Factory default_loaded_factory(const Bar<T>& /*bar*/) {
  return &make_loaded_span_set<T, LinearSection<T, false>, HandJacobian>;
}

/// Everything that is on one member.
template <Scalar T, Geometry G>
std::shared_ptr<const BeamLoads<T, G>> gather_loads(const Bar<T, G>& bar,
                                                    const List<const MemberLoad<T, G>*>& loads) {
  auto all = std::make_shared<BeamLoads<T, G>>();
  all->factory = bar.loaded_factory ? bar.loaded_factory : default_loaded_factory(bar);
  List<Break<T>> breaks;
  List<std::pair<std::size_t, const MemberLoad<T, G>*>> points;
  for (const MemberLoad<T, G>* load : loads) {
    if constexpr (!is_plane<G>) {
      all->has_moments |= any_sample(*load, [](const auto& q) { return wrench_of(q).turns(); });
    }
    if (load->field) {
      all->fields.push_back(load->field);
      all->factory = load->field->factory;
      all->fewest_spans += load->field->fewest_spans;
      breaks.append(load->breaks);
    } else if (load->point) {
      points.emplace_back(breaks.size(), load);
      breaks.push_back({*load->point, true});
    } else if (load->varying) {
      all->varying.push_back(load->varying);
      breaks.append(load->breaks);
    } else {
      all->uniform = all->uniform + load->values;
    }
  }
  all->stretches = bar.stretches;
  const List<std::size_t> starts = split_at(bar, all->stretches, breaks);
  if (!points.empty()) all->at_stretch_start.resize(all->stretches.size());
  for (const auto& [index, load] : points) {
    auto& sum = all->at_stretch_start[starts[index]];
    sum = sum + load->values;
  }
  return all;
}

template <Scalar T, Geometry G = Plane>
void attach_loads(const List<MemberLoad<T, G>>& member_loads, List<Beam<T, G>>& beams) {
  List<List<const MemberLoad<T, G>*>> loads(beams.size());
  for (const MemberLoad<T, G>& load : member_loads) loads[load.member].push_back(&load);
  for (std::size_t b = 0; b < loads.size(); ++b) {
    if (!loads[b].empty()) beams[b].loads = gather_loads(*beams[b].bar, loads[b]);
  }
}

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::member_loads, T, G> final : public Feature<T, G> {
  void make_pieces(const Description<T, G>& description, const List<Cut<T>>& /*cuts*/,
                   Skeleton<T, G>& skeleton) const override {
    attach_loads(description.member_loads, skeleton.pieces);
  }
};

}  // namespace curvebeam::detail
