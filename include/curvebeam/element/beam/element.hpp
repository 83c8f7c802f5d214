#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/load_ramp.hpp>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/force.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/element/beam/one_shot.hpp>
#include <curvebeam/element/beam/shooting.hpp>
#include <curvebeam/element/march/policies.hpp>
#include <curvebeam/element/span/explain.hpp>
#include <curvebeam/element/span/typed_bar.hpp>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

namespace curvebeam {

template <Shape S, Law L, Scheme Method, JacobianMethod Jacobian>
class Element;

/// Where a march ends.
template <Scalar T = double>
struct MarchEnd {
  Displacement<T> displacement;
  std::array<std::array<T, 3>, 3> jacobian;  ///< ∂(x, y, rotation)ᵢ / ∂(x, y, moment)ⱼ
};

/// What an element remembers from one evaluation to the next. Cheap to copy, and never changed.
template <Scalar T = double>
class ElementState {
 public:
  /// The unloaded state of any element.
  ElementState() = default;

 private:
  template <Shape S, Law L, Scheme Method, JacobianMethod Jacobian>
  friend class Element;

  std::shared_ptr<const detail::Bar<T>> bar_;
  std::shared_ptr<const detail::PreparedMesh<T>> prepared_;
  detail::Field<T> field_;
};

enum class ElementStatus {
  converged,
  invalid_input,  ///< a displacement is not finite, or the state is another element's
  no_inverse,     ///< the section law cannot carry the forces
  out_of_range,   ///< of the scheme, or of the limits on spans and steps
  not_converged
};

/// The order is x, y, rotation at the start, then the same at the end, in global axes. After a
/// failure the numbers are zero, and `state` is the one that was passed in.
template <Scalar T = double>
struct ElementResult {
  std::array<T, 6> forces{};  ///< that the nodes put on the element
  std::array<std::array<T, 6>, 6> stiffness{};
  ElementState<T> state;
  ElementStatus status = ElementStatus::not_converged;
  std::string message;   ///< why it failed
  int hidden_modes = 0;  ///< unstable between the ends: add them to the host's negative pivots
  int spans = 0;
  int iterations = 0;

  [[nodiscard]] bool converged() const { return status == ElementStatus::converged; }
};

/// One member as a two-noded finite element. Throws `InvalidModel` when built from bad parts.
template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
class Element {
  using T = typename S::scalar_type;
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
        axis_(beam_.centreline().at({0, T(0)}).tangent) {
    const std::span beams(&std::as_const(beam_), 1);
    const auto mesh = std::make_shared<const detail::Mesh<T>>(detail::first_mesh(beams));
    prepared_ =
        std::make_shared<const detail::PreparedMesh<T>>(beams, mesh, detail::Stage::growing_loads);
    shot_ = std::make_shared<const Shot>(beam_, *mesh);
  }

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
    const auto& d = displacements;
    for (const T& value : d) {
      if (!detail::is_finite(value)) {
        return failed(from, ElementStatus::invalid_input, "a displacement is not a finite number");
      }
    }
    if (from.bar_ && from.bar_ != beam_.bar) {
      return failed(from, ElementStatus::invalid_input, "the state belongs to another element");
    }
    detail::Shooting<T> shooting(
        beam_, from.bar_ ? from.prepared_ : prepared_,
        from.bar_ ? from.field_ : detail::Field<T>(prepared_->mesh().node_count()));
    detail::LoadRamp<T> ramp(shooting);
    try {
      const detail::Status status =
          ramp.run(shooting.set_out({{d[0], d[1]}, d[2]}, {{d[3], d[4]}, d[5]}));
      if (status != detail::Status::ok) {
        return failed(from, status, shooting.failure(), detail::to_double(ramp.point().load));
      }
    } catch (const InvalidModel& error) {  // From a finer step, which samples the parts anew.
      return failed(from, ElementStatus::invalid_input, error.what());
    }
    ElementResult<T> result;
    result.state.bar_ = beam_.bar;
    result.state.prepared_ = shooting.prepared();
    result.state.field_ = detail::field_of(ramp.point().state.coordinates);
    for (std::size_t i = 0; i < 3; ++i) {
      result.forces[i] = result.state.field_.front().force[i];
      result.forces[3 + i] = -result.state.field_.back().force[i];
    }
    result.stiffness = shooting.stiffness();
    result.status = ElementStatus::converged;
    result.hidden_modes = ramp.point().negative_pivots;
    result.spans = static_cast<int>(shooting.prepared()->mesh().spans.size());
    result.iterations = static_cast<int>(ramp.linearisations()) - 1;
    return result;
  }

 private:
  /// After the share `progress` of the move.
  static ElementResult<T> failed(const ElementState<T>& from, detail::Status status,
                                 detail::Failure failure, double progress) {
    using detail::Fault;
    using detail::Status;
    if (status == Status::exhausted) failure = {Fault::too_fine};
    if (status == Status::exhausted || status == Status::out_of_range) {
      const bool is_law = failure.fault == Fault::no_inverse || failure.fault == Fault::crushed;
      return failed(from, is_law ? ElementStatus::no_inverse : ElementStatus::out_of_range,
                    explain(failure, "the element"));
    }
    const double share = std::round(1e3 * progress) / 1e3;
    return failed(
        from, ElementStatus::not_converged,
        status == Status::stopped
            ? detail::message({"the element snaps through between its ends at ", share,
                               " of the way to these displacements; use more elements there"})
            : detail::message({"at ", share, " of the way to these displacements, ",
                               detail::explain({Fault::diverged}, "the element")}));
  }

  static ElementResult<T> failed(const ElementState<T>& from, ElementStatus status,
                                 const std::string& reason) {
    ElementResult<T> result;
    result.state = from;
    result.status = status;
    result.message = reason;
    return result;
  }

  detail::Beam<T> beam_;
  Point<T> axis_;
  std::shared_ptr<const detail::PreparedMesh<T>> prepared_;
  std::shared_ptr<const Shot> shot_;
};

template <Shape S, Law L, Scheme Method = Adaptive, JacobianMethod Jacobian = HandJacobian>
Element(S, L, Method = {}, Jacobian = {}) -> Element<S, L, Method, Jacobian>;

}  // namespace curvebeam
