#pragma once

#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/opaque.hpp>
#include <curvebeam/shape/concept.hpp>
#include <type_traits>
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

  Placed(detail::Passed<S> shape, const detail::Placement<scalar_type>& placement)
      : shape_(detail::taken(shape)), placement_(detail::opaque(placement)) {}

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

namespace detail {

template <class S>
concept TemporaryShape = Shape<S> && !std::is_const_v<S>;

template <Scalar T>
Placement<T> turning(const T& angle, const Point<T>& pivot, bool mirrors = false) {
  return {.from = opaque(pivot), .to = opaque(pivot), .axis = direction(angle), .mirrors = mirrors};
}

}  // namespace detail

// Each copies a named shape and moves a temporary one. `detail::Passed` says why none is by value.

template <Shape S>
Placed<S> moved(const S& shape, const Point<detail::ScalarOf<S>>& offset) {
  return {shape, {.to = detail::opaque(offset)}};
}

template <detail::TemporaryShape S>
Placed<S> moved(S&& shape, const Point<detail::ScalarOf<S>>& offset) {
  return {std::forward<S>(shape), {.to = detail::opaque(offset)}};
}

/// Turned counter-clockwise by `angle` about `pivot`.
template <Shape S>
Placed<S> turned(const S& shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                 const Point<detail::ScalarOf<S>>& pivot = {}) {
  return {shape, detail::turning(static_cast<detail::ScalarOf<S>>(angle), pivot)};
}

template <detail::TemporaryShape S>
Placed<S> turned(S&& shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                 const Point<detail::ScalarOf<S>>& pivot = {}) {
  return {std::forward<S>(shape), detail::turning(static_cast<detail::ScalarOf<S>>(angle), pivot)};
}

/// Mirrored in the line that runs at `angle` to the x axis through `pivot`.
template <Shape S>
Placed<S> mirrored(const S& shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                   const Point<detail::ScalarOf<S>>& pivot = {}) {
  return {shape, detail::turning<detail::ScalarOf<S>>(2 * static_cast<detail::ScalarOf<S>>(angle),
                                                      pivot, true)};
}

template <detail::TemporaryShape S>
Placed<S> mirrored(S&& shape, const NumberFor<detail::ScalarOf<S>> auto& angle,
                   const Point<detail::ScalarOf<S>>& pivot = {}) {
  return {std::forward<S>(shape), detail::turning<detail::ScalarOf<S>>(
                                      2 * static_cast<detail::ScalarOf<S>>(angle), pivot, true)};
}

/// The same curve, run from its end to its start.
template <Shape S>
Placed<S> reversed(const S& shape) {
  return {shape, {.reverses = true}};
}

template <detail::TemporaryShape S>
Placed<S> reversed(S&& shape) {
  return {std::forward<S>(shape), {.reverses = true}};
}

}  // namespace curvebeam
