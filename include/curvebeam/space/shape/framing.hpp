#pragma once

#include <cmath>
#include <cstdint>
#include <curvebeam/shape/centreline.hpp>
#include <curvebeam/space/rotation.hpp>
#include <curvebeam/space/shape/concept.hpp>

namespace curvebeam::detail {

/// The section's axes along an unloaded member. Unless its shape says otherwise they turn as little
/// as the tangent lets them, across kinks too.
template <Scalar T>
class Framing {
 public:
  Framing() = default;

  /// For a shape with the functions of `AnyRodShape`, as it was surveyed.
  template <class Source>
  Framing(const Source& shape, const List<Stretch<T, Space>>& stretches) {
    Frame<T> last;
    for (const Stretch<T, Space>& stretch : stretches) {
      const bool starts_piece = parts_.empty() || parts_.back().piece != stretch.piece;
      Part part{stretch.piece,
                stretch.t_from,
                local_shape(shape.jet(stretch.piece, stretch.t_from), T(1)),
                {},
                starts_piece ? shape.bearing(stretch.piece) : parts_.back().bearing};
      const Point3<T>& tangent = part.start.tangent;
      if (parts_.empty() || (starts_piece && part.bearing.is_fixed)) {
        if (size_of(cross(*part.bearing.z, tangent)) < std::sqrt(epsilon<T>()))
          refuse({"the section's z axis runs along the member, at ",
                  coordinates_of(shape.jet(stretch.piece, T(0)).position),
                  "; give oriented a direction across it"});
        part.z = rolled(axes_with(tangent, *part.bearing.z), part.bearing.roll).z;
      } else {
        part.z = axes_with(tangent, carried(last.z, last.x, tangent)).z;
      }
      last = axes_in(shape, parts_.push_back(part), stretch.t_width);
      twisting += magnitude(T(part.bearing.twist * stretch.length));
    }
  }

  double twisting = 0;  ///< in all

  /// In a stretch that was surveyed, or was cut from one.
  [[nodiscard]] Frame<T> at(const AnyShape<T, Space>& shape, const Stretch<T, Space>& stretch,
                            const T& tau) const {
    const Part& part = part_of(stretch);
    return axes_in(shape, part, stretch.t_from - part.t_from + tau * stretch.t_width);
  }

  /// Whether its speed is constant there.
  [[nodiscard]] bool is_even(const Stretch<T, Space>& stretch) const {
    return part_of(stretch).bearing.torsion.has_value();
  }

 private:
  struct Part {
    std::uint32_t piece;
    T t_from;
    LocalShape<T, Space> start;  ///< its speed is by t
    Point3<T> z;
    Bearing<T> bearing;
  };

  [[nodiscard]] const Part& part_of(const Stretch<T, Space>& stretch) const {
    const T middle = stretch.t_from + stretch.t_width / 2;
    return std::partition_point(parts_.begin() + 1, parts_.end(), [&](const Part& part) {
      return part.piece != stretch.piece ? part.piece < stretch.piece : part.t_from <= middle;
    })[-1];
  }

  /// A normal of `from`, after the least rotation that takes that to `to`.
  static Point3<T> carried(const Point3<T>& normal, const Point3<T>& from, const Point3<T>& to) {
    const Point3<T> halfway = from + to;
    return normal - T(2 * dot(normal, to) / dot(halfway, halfway)) * halfway;
  }

  static Frame<T> rolled(const Frame<T>& axes, const T& angle) {
    if (!is_autodiff<T> && angle == 0) return axes;
    const Point<T> r = direction(angle);
    return {axes.x, r.x * axes.y + r.y * axes.z, r.x * axes.z - r.y * axes.y};
  }

  /// At `way` past a part's start, in its piece's parameter.
  static Frame<T> axes_in(const AnyShape<T, Space>& shape, const Part& part, const T& way) {
    const Point3<T>& first = part.start.tangent;
    const Bearing<T>& bearing = part.bearing;
    if (bearing.torsion) {
      // Frenet's axes turn evenly, about Darboux's vector.
      const T length = way * part.start.speed;
      const Quaternion<T> q =
          quaternion_of(length * (part.start.curvature + *bearing.torsion * first));
      const Point3<T> x = q.turned(first);
      const Point3<T> z = q.turned(part.z);
      return rolled({x, cross(z, x), z}, (bearing.twist - *bearing.torsion) * length);
    }
    // The least rotation from the first tangent t₁ spins about the tangent t at −t₁·(t × t′)/(1 +
    // t₁·t).
    T angle(0);
    if (!bearing.is_flat || is_autodiff<T> || bearing.twist != 0) {
      for_each_gauss_point(T(0), way, [&](const T& t, const T& weight) {
        const LocalShape<T, Space> local =
            local_shape(shape.jet(part.piece, T(part.t_from + t)), weight);
        angle += local.speed *
                 (bearing.twist + dot(first, local.curvature) / (1 + dot(first, local.tangent)));
      });
    }
    const Point3<T> x = unit_vector(shape.jet(part.piece, T(part.t_from + way)).velocity);
    const Point3<T> z = carried(part.z, first, x);
    return rolled({x, cross(z, x), z}, angle);
  }

  List<Part> parts_;
};

}  // namespace curvebeam::detail
