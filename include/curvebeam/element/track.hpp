#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <curvebeam/core/list.hpp>
#include <curvebeam/core/point.hpp>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/element/group.hpp>
#include <memory>

// What cells and contacts know of each other. A collocated member that may touch is cut into
// *bays*, whose nodes the assembly sees as ends. Contacts act on those nodes alone, and see the
// cubic between them.

namespace curvebeam::detail {

/// A vector, after a finite rotation.
template <Scalar T>
Point<T> turned(Plane /*geometry*/, const T& rotation, const Point<T>& vector) {
  return from_axes(direction(rotation), vector);
}

template <Scalar T, Geometry G = Plane>
struct Bay {
  std::uint32_t member;
  Link nodes;
  std::array<double, 2> distances;  ///< along the unloaded member
  // As they are drawn. The tangents also have the mean shear strain of the node's two sides.
  std::array<PointIn<T, G>, 2> positions;
  std::array<PointIn<T, G>, 2> tangents;
  double shear_compliance;
  double shear_length;  ///< √(12 EI/GA): a shorter bay sways more by shear than by bending
};

/// The cubic with a chord and two unit tangents that is nearest to a circle's arc.
template <Scalar T, Geometry G = Plane>
struct BayCurve {
  PointIn<T, G> chord;
  std::array<PointIn<T, G>, 2> velocities;

  BayCurve(const PointIn<T, G>& its_chord, const std::array<PointIn<T, G>, 2>& tangents)
      : chord(its_chord) {
    using std::sqrt;
    // The chord over cos²(θ/4), for an arc that turns by θ.
    const T speed = 2 * norm(chord) / (1 + sqrt(T((1 + dot(tangents[0], tangents[1])) / 2)));
    velocities = {speed * tangents[0], speed * tangents[1]};
  }

  /// Of a bay whose nodes have moved.
  BayCurve(const Bay<T, G>& bay, const Screw<T, G>& start, const Screw<T, G>& end)
      : BayCurve(
            bay.positions[1] - bay.positions[0] + (end.linear - start.linear),
            {turned(G{}, start.turn, bay.tangents[0]), turned(G{}, end.turn, bay.tangents[1])}) {}

  /// Of the powers 1 to 3 of the share.
  [[nodiscard]] std::array<PointIn<T, G>, 3> coefficients() const {
    const auto& [a, b] = velocities;
    return {a, T(3) * chord - T(2) * a - b, a + b - T(2) * chord};
  }
};

/// Where something touches a member, or nearly does.
struct Footprint {
  std::uint32_t member;
  double distance;
  double gap;
  double force;
  bool is_flat;  ///< the gap is not clearly convex there
  double bend;   ///< of that gap
};

/// The part of a state's contacts that its cells are fitted to.
struct Footprints {
  List<Footprint> all;       ///< by member, and then along it
  bool is_delicate = false;  ///< as `OneSided::is_delicate`
};

/// A group whose members have bays.
template <Scalar T>
class BaySource {
 public:
  /// A `List` of those of its present mesh, by member and then along it, or null if it has none.
  /// The pointer changes whenever they do.
  [[nodiscard]] virtual std::shared_ptr<const void> bays() = 0;

  /// The greatest in its last linearisation.
  [[nodiscard]] virtual double thrust() const = 0;

  /// As `Factoring::firming`, for its next factors.
  virtual void firm(double share) = 0;

 protected:
  ~BaySource() = default;
};

}  // namespace curvebeam::detail
