#pragma once

#include <array>
#include <curvebeam/element/beam/evaluation.hpp>
#include <curvebeam/space/element/typed_rod.hpp>
#include <curvebeam/space/linkage.hpp>
#include <memory>

#ifndef CURVEBEAM_DETAIL_SPACE_DECLARATIONS_ONLY
#include <curvebeam/element/beam/evaluate.hpp>
#include <curvebeam/space/chart.hpp>
#endif

namespace curvebeam::space {

template <Scalar T = double>
using ElementState = curvebeam::ElementState<T, detail::Space>;

/// Its stiffness is by spins about the global axes, so it has a skew part: half the cross product
/// with each end's moment. A host whose loads have a potential may drop that.
template <Scalar T = double>
using ElementResult = curvebeam::ElementResult<T, detail::Space>;

/// One rod as a two-noded finite element. Throws `InvalidModel` when built from bad parts.
template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
class Element {
  using T = typename S::scalar_type;
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  static_assert(!detail::InelasticLaw<L>,
                "a bare Element keeps no history; add an Inelastic member to a Structure");

 public:
  using scalar_type = T;

  Element(detail::Passed<S> shape, detail::Passed<L> law, const Method& scheme = {},
          Jacobian jacobian = {})
      : beam_{std::make_shared<const detail::TypedRod<S, L>>(detail::taken(shape),
                                                             detail::taken(law), scheme, jacobian),
              nullptr},
        prepared_(detail::prepare_at_rest(beam_)) {}

  [[nodiscard]] T length() const { return beam_.centreline().length(); }
  [[nodiscard]] ElementState<T> initial_state() const { return {}; }

  /// End forces and tangent at the total translation and rotation vector of each end, reached from
  /// `from`. The ends turn against each other the shorter way, unless those vectors say otherwise.
  [[nodiscard]] ElementResult<T> evaluate(const std::array<T, 12>& displacements,
                                          const ElementState<T>& from) const {
    return detail::evaluate_beam(beam_, prepared_, displacements, from);
  }

 private:
  detail::Beam<T, detail::Space> beam_;
  std::shared_ptr<const detail::PreparedMesh<T, detail::Space>> prepared_;
};

template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
Element(S, L, Method = {}, Jacobian = {}) -> Element<S, L, Method, Jacobian>;

}  // namespace curvebeam::space
