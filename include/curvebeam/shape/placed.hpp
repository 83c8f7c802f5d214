#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/shape/concept.hpp>
#include <utility>

namespace curvebeam {
namespace detail {

/// p ↦ to + axis · (p − from), where p − from is first mirrored in the x axis if `mirrors`.
template <Scalar T>
struct Placement {
  Point<T> from{};
  Point<T> to{};
  Point<T> axis{1, 0};
  bool mirrors = false;
  bool reverses = false;
};

}  // namespace detail

/// A copy of a shape, as `moved`, `turned`, `mirrored` and `reversed` return it.
template <Shape S>
class Placed {
 public:
  using scalar_type = detail::ScalarOf<S>;

  Placed(S shape, const detail::Placement<scalar_type>& placement)
      : shape_(std::move(shape)), placement_(placement) {}

  [[nodiscard]] std::size_t piece_count() const { return detail::piece_count_of(shape_); }

  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const {
    return detail::piece_kind_of(shape_, original(piece));
  }

  [[nodiscard]] Jet<scalar_type> jet(std::size_t piece, const scalar_type& t) const {
    using T = scalar_type;
    const Jet<T> source =
        detail::jet_of(shape_, original(piece), placement_.reverses ? T(1 - t) : t);
    const auto map = [&](const Point<T>& p) {
      return detail::from_axes(placement_.axis, {p.x, placement_.mirrors ? T(-p.y) : p.y});
    };
    return {placement_.to + map(source.position - placement_.from),
            T(placement_.reverses ? -1 : 1) * map(source.velocity), map(source.acceleration)};
  }

  void validate() const {
    detail::validate(shape_);
    detail::require_finite(placement_.to, "the shape's offset or pivot");
    detail::require_finite(placement_.axis, "the direction of the shape's turn or mirror");
  }

 private:
  [[nodiscard]] std::size_t original(std::size_t piece) const {
    return placement_.reverses ? piece_count() - 1 - piece : piece;
  }

  S shape_;
  detail::Placement<scalar_type> placement_;
};

template <Shape S>
Placed<S> moved(S shape, const Point<detail::ScalarOf<S>>& offset) {
  return {std::move(shape), {.to = offset}};
}

/// Turned counter-clockwise by `angle` about `pivot`.
template <Shape S>
Placed<S> turned(S shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                 const Point<detail::ScalarOf<S>>& pivot = {}) {
  const auto axis = detail::direction(static_cast<detail::ScalarOf<S>>(angle));
  return {std::move(shape), {.from = pivot, .to = pivot, .axis = axis}};
}

/// Mirrored in the line that runs at `angle` to the x axis through `pivot`.
template <Shape S>
Placed<S> mirrored(S shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                   const Point<detail::ScalarOf<S>>& pivot = {}) {
  using T = detail::ScalarOf<S>;
  const auto axis = detail::direction<T>(2 * static_cast<T>(angle));
  return {std::move(shape), {.from = pivot, .to = pivot, .axis = axis, .mirrors = true}};
}

/// The same curve, run from its end to its start.
template <Shape S>
Placed<S> reversed(S shape) {
  return {std::move(shape), {.reverses = true}};
}

}  // namespace curvebeam
