#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/linkage.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/element/beam/evaluation.hpp>
#include <curvebeam/element/beam/one_shot.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <memory>
#include <type_traits>

#ifndef CURVEBEAM_DETAIL_DECLARATIONS_ONLY
#include <curvebeam/element/beam/evaluate.hpp>
#endif

namespace curvebeam {

/// Where a march ends.
template <Scalar T = double>
struct MarchEnd {
  Displacement<T> displacement;
  std::array<std::array<T, 3>, 3> jacobian;  ///< ∂(x, y, rotation)ᵢ / ∂(x, y, moment)ⱼ
};

/// One member as a two-noded finite element. Throws `InvalidModel` when built from bad parts.
template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
class Element {
  using T = typename S::scalar_type;
  CURVEBEAM_DETAIL_REQUIRE_DEFINITIONS(T);
  static_assert(!detail::InelasticLaw<L>,
                "a bare Element keeps no history; add an Inelastic member to a Structure");
  using Bar = detail::TypedBar<S, L>;
  using Shot =
      std::conditional_t<Method::adaptive, detail::AdaptiveShot<T, detail::PreparedOf<L>, Jacobian>,
                         detail::SegmentShot<T, detail::PreparedOf<L>, Jacobian>>;

 public:
  using scalar_type = T;

  Element(detail::Passed<S> shape, detail::Passed<L> law, const Method& scheme = {},
          Jacobian jacobian = {})
      : beam_{std::make_shared<const Bar>(detail::taken(shape), detail::taken(law), scheme,
                                          jacobian),
              nullptr},
        axis_(beam_.centreline().at({0, T(0)}).tangent),
        prepared_(detail::prepare_at_rest(beam_)),
        shot_(std::make_shared<const Shot>(beam_, prepared_->mesh())) {}

  [[nodiscard]] T length() const { return beam_.centreline().length(); }
  [[nodiscard]] ElementState<T> initial_state() const { return {}; }

  /// Holds the start, which puts `force` on the member, and marches to the end. Throws `NoInverse`
  /// where the law cannot carry the force.
  [[nodiscard]] MarchEnd<T> march(const Force<T>& force) const {
    using namespace detail;  // NOLINT(google-build-using-namespace)
    require_finite(force, "the start force");
    const Start<T> start{as_vec(into_axes(axis_, {force.x, force.y})), force.moment, as_vec(axis_),
                         T(0)};
    const auto z = shot_->march(static_cast<const Bar&>(*beam_.bar), start);
    const auto global = [&](const std::array<T, 3>& local) {
      return Triple<T>{from_axes(axis_, {local[at_u], local[at_v]}), local[at_theta]};
    };
    const Triple<T> end = global(z.value);
    const std::array<Triple<T>, 3> by{global(z.column[0]), global(z.column[1]),
                                      global(z.column[2])};
    MarchEnd<T> result{{end[0], end[1], end[2]}, {}};
    for (std::size_t i = 0; i < 3; ++i) {
      const Point<T> by_force = from_axes(axis_, {by[by_force_x][i], by[by_force_y][i]});
      result.jacobian[i] = {by_force.x, by_force.y, by[by_moment][i]};
      if (!is_finite(T(by_force.x + by_force.y + by[by_moment][i]))) throw_march_overflow();
    }
    return result;
  }

  /// End forces and tangent at the given total displacements of the two ends, reached from `from`.
  [[nodiscard]] ElementResult<T> evaluate(const std::array<T, 6>& displacements,
                                          const ElementState<T>& from) const {
    return detail::evaluate_beam(beam_, prepared_, displacements, from);
  }

 private:
  detail::Beam<T> beam_;
  Point<T> axis_;
  std::shared_ptr<const detail::PreparedMesh<T>> prepared_;
  std::shared_ptr<const Shot> shot_;
};

template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
Element(S, L, Method = {}, Jacobian = {}) -> Element<S, L, Method, Jacobian>;

}  // namespace curvebeam
