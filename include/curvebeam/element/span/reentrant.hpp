#pragma once

#include <curvebeam/section/hyperelastic.hpp>
#include <curvebeam/section/linear.hpp>
#include <curvebeam/section/modifiers.hpp>
#include <curvebeam/section/polygon.hpp>
#include <curvebeam/section/rectangle.hpp>
#include <curvebeam/section/round.hpp>
#include <curvebeam/section/st_venant_kirchhoff.hpp>
#include <curvebeam/shape/arc.hpp>
#include <curvebeam/shape/chain.hpp>
#include <curvebeam/shape/ellipse.hpp>
#include <curvebeam/shape/line.hpp>
#include <curvebeam/shape/log_spiral.hpp>
#include <curvebeam/shape/nurbs.hpp>
#include <curvebeam/shape/parabola.hpp>
#include <curvebeam/shape/placed.hpp>
#include <curvebeam/shape/polyline.hpp>
#include <curvebeam/shape/spline.hpp>

namespace curvebeam::detail {

/// Whether many threads may sample a shape, section or law at once: it holds no code of the user's,
/// or only what a march calls, which must be pure. A type that is not listed merely loses speed.
template <class Policy>
inline constexpr bool is_reentrant = CustomLaw<Policy> && !ProvidedLaw<Policy>;

template <class T>
inline constexpr bool is_reentrant<Line<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Arc<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Parabola<T>> = true;
template <class T>
inline constexpr bool is_reentrant<LogSpiral<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Polyline<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Spline<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Ellipse<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Nurbs<T>> = true;
template <class S>
inline constexpr bool is_reentrant<Placed<S>> = is_reentrant<S>;
template <class First, class... Rest>
inline constexpr bool is_reentrant<Chain<First, Rest...>> = (is_reentrant<First> && ... &&
                                                             is_reentrant<Rest>);

template <class T>
inline constexpr bool is_reentrant<Rectangle<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Circle<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Tube<T>> = true;
template <class T>
inline constexpr bool is_reentrant<Polygon<T>> = true;

template <class T>
inline constexpr bool is_reentrant<Simplified<T>> = true;
template <class S>
inline constexpr bool is_reentrant<Consistent<S>> = is_reentrant<S>;
template <class S>
inline constexpr bool is_reentrant<StVenantKirchhoff<S>> = is_reentrant<S>;
template <class S>
inline constexpr bool is_reentrant<Hencky<S>> = is_reentrant<S>;
template <class S, class Stress>
inline constexpr bool is_reentrant<Hyperelastic<S, Stress>> = is_reentrant<S>;
template <class L>
inline constexpr bool is_reentrant<WithShear<L>> = is_reentrant<L>;

}  // namespace curvebeam::detail
