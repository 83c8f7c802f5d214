#pragma once

#include <concepts>
#include <cstddef>
#include <curvebeam/core/checks.hpp>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/core/geometry.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <utility>

namespace curvebeam {

/// A point of a curve with its first two derivatives by the parameter.
template <Scalar T = double, detail::Geometry G = detail::Plane>
struct Jet {
  detail::PointIn<T, G> position;
  detail::PointIn<T, G> velocity;
  detail::PointIn<T, G> acceleration;
};

/// What a shape promises about one of its pieces. A stronger promise saves work.
enum class PieceKind {
  general,  ///< may hide kinks or jumps in curvature, which the library will look for
  smooth,
  circular  ///< a line or an arc, traced at constant speed
};

/// A shape given by `position(t)`, a template, for t from 0 to 1 at any speed.
template <class S>
concept ParametricShape = Scalar<typename S::scalar_type> &&
    requires(const S& shape, const detail::Dual<typename S::scalar_type, 2>& t) {
  { shape.position(t) } -> std::same_as<Point<detail::Dual<typename S::scalar_type, 2>>>;
};

/// A shape of pieces, laid end to end, that gives its own derivatives. Each piece has its own t
/// from 0 to 1.
template <class S>
concept PiecewiseShape = Scalar<typename S::scalar_type> &&
    requires(const S& shape, std::size_t piece, const typename S::scalar_type& t) {
  { shape.piece_count() } -> std::convertible_to<std::size_t>;
  { shape.piece_kind(piece) } -> std::same_as<PieceKind>;
  { shape.jet(piece, t) } -> std::same_as<Jet<typename S::scalar_type>>;
};

/// An unloaded centreline, drawn where it stands.
template <class S>
concept Shape = PiecewiseShape<S> || ParametricShape<S>;

namespace detail {

template <class Policy>
using ScalarOf = typename Policy::scalar_type;

template <Shape S>
std::size_t piece_count_of(const S& shape) {
  if constexpr (PiecewiseShape<S>) {
    return shape.piece_count();
  } else {
    return 1;
  }
}

template <Shape S>
PieceKind piece_kind_of(const S& shape, [[maybe_unused]] std::size_t piece) {
  if constexpr (PiecewiseShape<S>) {
    return shape.piece_kind(piece);
  } else {
    return PieceKind::general;
  }
}

template <Shape S>
Jet<ScalarOf<S>> jet_of(const S& shape, [[maybe_unused]] std::size_t piece, const ScalarOf<S>& t) {
  using T = ScalarOf<S>;
  if constexpr (PiecewiseShape<S>) {
    return shape.jet(piece, t);
  } else {
    const auto position = shape.position(make_dual<2>(t, T(1)));
    const auto part = [&](std::size_t power) {
      return Point<T>{taylor_part<T>(position.x, power), taylor_part<T>(position.y, power)};
    };
    return {part(0), part(1), T(2) * part(2)};
  }
}

template <class Position>
[[noreturn]] void refuse_cusp(const Position& where) {
  refuse({"the shape has a cusp, or stands still, at ", coordinates_of(where),
          "; round it off, or make two members of it"});
}

/// The part of `PiecewiseShape` that every shape of one piece shares.
template <Scalar T, PieceKind Kind>
struct OnePiece {
  using scalar_type = T;
  [[nodiscard]] static std::size_t piece_count() { return 1; }
  [[nodiscard]] static PieceKind piece_kind(std::size_t /*piece*/) { return Kind; }
};

/// A shape whose type is forgotten.
template <Scalar T, Geometry G = Plane>
class AnyShape {
 public:
  using scalar_type = T;
  virtual ~AnyShape() = default;
  [[nodiscard]] virtual std::size_t piece_count() const = 0;
  [[nodiscard]] virtual PieceKind piece_kind(std::size_t piece) const = 0;
  [[nodiscard]] virtual Jet<T, G> jet(std::size_t piece, const T& t) const = 0;
};

/// Implements `AnyShape`, or an interface derived from it, by a shape of known type.
template <Shape S, class Interface = AnyShape<ScalarOf<S>>>
class HeldShape : public Interface {
 public:
  explicit HeldShape(S shape) : shape_(std::move(shape)) {}
  [[nodiscard]] std::size_t piece_count() const final { return piece_count_of(shape_); }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const final {
    return piece_kind_of(shape_, piece);
  }
  [[nodiscard]] Jet<ScalarOf<S>> jet(std::size_t piece, const ScalarOf<S>& t) const final {
    return jet_of(shape_, piece, t);
  }
  [[nodiscard]] const S& shape() const { return shape_; }

 private:
  S shape_;
};

}  // namespace detail
}  // namespace curvebeam
