#pragma once

#include <curvebeam/structure/dynamics/flutter_watch.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::mass, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override {
    Model<T, G>& model = draft.model;
    model.member_masses.resize(draft.description.bars.size());
    for (const auto& [member, mass] : draft.description.masses.along_members)
      model.member_masses[member].add(mass);
    model.make_watch = &make_flutter_watch<T, G>;
  }
};

}  // namespace curvebeam::detail
