#pragma once

#include <concepts>
#include <cstddef>
#include <curvebeam/core/dual.hpp>
#include <curvebeam/shape/concept.hpp>
#include <curvebeam/space/geometry.hpp>
#include <optional>
#include <utility>

namespace curvebeam {
namespace space {

template <Scalar T = double>
using Jet = curvebeam::Jet<T, detail::Space>;

/// As in the plane, with points in space.
template <class S>
concept ParametricShape = Scalar<typename S::scalar_type> &&
    requires(const S& shape, const detail::Dual<typename S::scalar_type, 2>& t) {
  { shape.position(t) } -> std::same_as<Point<detail::Dual<typename S::scalar_type, 2>>>;
};

template <class S>
concept PiecewiseShape = Scalar<typename S::scalar_type> &&
    requires(const S& shape, std::size_t piece, const typename S::scalar_type& t) {
  { shape.piece_count() } -> std::convertible_to<std::size_t>;
  { shape.piece_kind(piece) } -> std::same_as<PieceKind>;
  { shape.jet(piece, t) } -> std::same_as<Jet<typename S::scalar_type>>;
};

/// An unloaded centreline, with its section's axes. A plane one lies in z = 0.
template <class S>
concept Shape = PiecewiseShape<S> || ParametricShape<S> || curvebeam::Shape<S>;

}  // namespace space

namespace detail {

/// How the section's axes stand on one piece of a shape.
template <Scalar T>
struct Bearing {
  std::optional<Point3<T>> z{};  ///< at its start, if the shape starts there
  bool is_fixed = false;         ///< that z holds even where another shape comes before
  T roll = T(0);                 ///< about the tangent, from that z
  T twist = T(0);                ///< per length, against axes that are carried along without any
  std::optional<T> torsion{};    ///< if that, the curvature and the speed are constant
  bool is_flat = false;
};

/// Any shape, seen as pieces in space.
template <space::Shape S>
class Pieces {
  using T = ScalarOf<S>;

 public:
  explicit Pieces(const S& shape) : shape_(&shape) {}

  [[nodiscard]] std::size_t count() const {
    if constexpr (has_pieces) return shape_->piece_count();
    return 1;
  }

  [[nodiscard]] PieceKind kind([[maybe_unused]] std::size_t piece) const {
    if constexpr (has_pieces) return shape_->piece_kind(piece);
    return PieceKind::general;
  }

  [[nodiscard]] space::Jet<T> jet([[maybe_unused]] std::size_t piece, const T& t) const {
    if constexpr (space::PiecewiseShape<S>) {
      return shape_->jet(piece, t);
    } else if constexpr (space::ParametricShape<S>) {
      const auto at = shape_->position(make_dual<2>(t, T(1)));
      const auto part = [&](std::size_t power) {
        return Point3<T>{taylor_part<T>(at.x, power), taylor_part<T>(at.y, power),
                         taylor_part<T>(at.z, power)};
      };
      return {part(0), part(1), T(2) * part(2)};
    } else {
      const Jet<T> flat = jet_of(*shape_, piece, t);
      const auto raised = [](const Point<T>& p) { return Point3<T>{Computed{}, p.x, p.y, T(0)}; };
      return {raised(flat.position), raised(flat.velocity), raised(flat.acceleration)};
    }
  }

  [[nodiscard]] Bearing<T> bearing(std::size_t piece) const {
    if constexpr (requires { shape_->bearing(piece); }) {
      return shape_->bearing(piece);
    } else {
      return plain_bearing(piece);
    }
  }

  /// For a shape that says nothing of its axes.
  [[nodiscard]] Bearing<T> plain_bearing(std::size_t piece) const {
    Bearing<T> made{.is_flat = Shape<S>};
    if (piece == 0) made.z = axes_along(Space{}, unit_vector(jet(0, T(0)).velocity)).z;
    if (kind(piece) == PieceKind::circular) made.torsion = T(0);
    return made;
  }

 private:
  static constexpr bool has_pieces = space::PiecewiseShape<S> || PiecewiseShape<S>;

  const S* shape_;
};

template <Scalar T>
class AnyRodShape : public AnyShape<T, Space> {
 public:
  [[nodiscard]] virtual Bearing<T> bearing(std::size_t piece) const = 0;
};

/// Implements an interface with the functions of `AnyRodShape`, by a shape of known type.
template <space::Shape S, class Interface = AnyRodShape<ScalarOf<S>>>
class HeldRodShape : public Interface {
  using T = ScalarOf<S>;

 public:
  explicit HeldRodShape(S shape) : shape_(std::move(shape)) { validate(shape_); }
  [[nodiscard]] std::size_t piece_count() const final { return Pieces(shape_).count(); }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const final {
    return Pieces(shape_).kind(piece);
  }
  [[nodiscard]] space::Jet<T> jet(std::size_t piece, const T& t) const final {
    return Pieces(shape_).jet(piece, t);
  }
  [[nodiscard]] Bearing<T> bearing(std::size_t piece) const final {
    return Pieces(shape_).bearing(piece);
  }

 private:
  S shape_;
};

/// What the shapes share that are made of another.
template <space::Shape S>
class Derived {
 public:
  using scalar_type = ScalarOf<S>;

  [[nodiscard]] std::size_t piece_count() const { return source().count(); }
  [[nodiscard]] PieceKind piece_kind(std::size_t piece) const { return source().kind(piece); }
  [[nodiscard]] space::Jet<scalar_type> jet(std::size_t piece, const scalar_type& t) const {
    return source().jet(piece, t);
  }
  void validate() const { detail::validate(shape_); }

 protected:
  explicit Derived(const S& shape) : shape_(opaque(shape)) {}
  [[nodiscard]] Pieces<S> source() const { return Pieces(shape_); }

 private:
  S shape_;
};

}  // namespace detail
}  // namespace curvebeam
