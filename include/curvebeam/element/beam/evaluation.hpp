#pragma once

#include <array>
#include <curvebeam/core/access.hpp>
#include <curvebeam/element/mesh/prepared_mesh.hpp>
#include <memory>
#include <string>
#include <utility>

// What a bare element takes and returns.

namespace curvebeam {

namespace detail {

template <Scalar T, Geometry G = Plane>
struct ShotState {
  std::shared_ptr<const Bar<T, G>> bar;  ///< null at rest
  std::shared_ptr<const PreparedMesh<T, G>> prepared;
  Field<T, G> field;
};

}  // namespace detail

/// What an element remembers from one evaluation to the next. Cheap to copy, and never changed.
template <Scalar T = double, detail::Geometry G = detail::Plane>
class ElementState {
 public:
  /// The unloaded state of any element.
  ElementState() = default;

 private:
  friend struct detail::Access;
  explicit ElementState(detail::ShotState<T, G> state) : inside_(std::move(state)) {}

  detail::ShotState<T, G> inside_;
};

enum class ElementStatus {
  converged,
  invalid_input,  ///< a displacement is not finite, or the state is another element's
  no_inverse,     ///< the section law cannot carry the forces
  out_of_range,   ///< of the scheme, or of the limits on spans and steps
  not_converged
};

/// The order is translation and rotation at the start, then the same at the end, in global axes.
/// After a failure the numbers are zero, and `state` is the one that was passed in.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct ElementResult {
  std::array<T, 2 * G::dofs> forces{};  ///< that the nodes put on the element
  std::array<std::array<T, 2 * G::dofs>, 2 * G::dofs> stiffness{};
  ElementState<T, G> state;
  ElementStatus status = ElementStatus::not_converged;
  std::string message;   ///< why it failed, or else why it is in doubt
  int hidden_modes = 0;  ///< unstable between the ends: add them to the host's negative pivots
  int spans = 0;
  int iterations = 0;

  [[nodiscard]] bool converged() const { return status == ElementStatus::converged; }
};

namespace detail {

template <Scalar T, Geometry G>
std::shared_ptr<const PreparedMesh<T, G>> prepare_at_rest(const Beam<T, G>& beam);

template <Scalar T, Geometry G>
ElementResult<T, G> evaluate_beam(const Beam<T, G>& beam,
                                  const std::shared_ptr<const PreparedMesh<T, G>>& at_rest,
                                  const std::array<T, 2 * G::dofs>& d,
                                  const ElementState<T, G>& from);

}  // namespace detail

}  // namespace curvebeam
