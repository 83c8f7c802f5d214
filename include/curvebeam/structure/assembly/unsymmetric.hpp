#pragma once

#include <curvebeam/linalg/default_solvers.hpp>
#include <curvebeam/structure/features.hpp>
#include <curvebeam/structure/model.hpp>

namespace curvebeam::detail {

template <Scalar T, Geometry G>
class FeatureOf<FeatureKind::unsymmetric_tangent, T, G> final : public Feature<T, G> {
  void add_elements(ModelDraft<T, G>& draft) const override {
    draft.model.unsymmetric_solvers = unsymmetric_solvers<Real<T>>();
  }
};

}  // namespace curvebeam::detail
