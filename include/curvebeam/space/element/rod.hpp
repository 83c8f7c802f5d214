#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <curvebeam/element/span/bar.hpp>
#include <curvebeam/space/element/equations.hpp>
#include <curvebeam/space/shape/framing.hpp>
#include <optional>

namespace curvebeam::detail {

/// How readily a section gives, to each of a force and a moment, in whatever direction.
struct RodSoftness {
  double to_force = 0;
  double to_moment = 0;
  double second = 0;  ///< to a moment about the next softest axis
};

/// Bounds by Gershgorin's discs, which are exact where nothing is coupled.
template <Scalar T>
RodSoftness softness_of(const Matrix6<T>& c) {
  RodSoftness found;
  const auto row = [&](std::size_t i, std::size_t first) {
    return Point3<double>{to_double(c[i][first]), to_double(c[i][first + 1]),
                          to_double(c[i][first + 2])};
  };
  const auto sum = [](const Point3<double>& a) {
    return std::abs(a.x) + std::abs(a.y) + std::abs(a.z);
  };
  double product = 0;  // of the two greatest eigenvalues, which is the adjugate's greatest
  for (std::size_t i = 0; i < 3; ++i) {
    found.to_force = std::max(found.to_force, sum(row(i, 0)));
    found.to_moment = std::max(found.to_moment, sum(row(3 + i, 3)));
    product = std::max(product, sum(cross(row(3 + (i + 1) % 3, 3), row(3 + (i + 2) % 3, 3))));
  }
  if (product > 0) found.second = product / found.to_moment;
  return found;
}

/// A member in space, with its types forgotten.
template <Scalar T>
class Bar<T, Space> : public BarBase<T, Space> {
 public:
  [[nodiscard]] virtual Bearing<T> bearing(std::size_t piece) const = 0;

  /// The defaults are those of a member without a law.
  [[nodiscard]] virtual Matrix6<T> compliance(const T& /*fraction*/) const {
    return diagonal_matrix<T>({this->axial_compliance, T(0), T(0), T(0), T(0), T(0)});
  }
  [[nodiscard]] virtual std::optional<RodFibres<T>> fibres(const T& /*fraction*/) const {
    return std::nullopt;
  }

  [[nodiscard]] Softness softness(const T& fraction) const final {
    const RodSoftness own = softness_of(compliance(fraction));
    return {own.to_force, own.to_moment};
  }

  [[nodiscard]] std::optional<T> area(const T& fraction) const final {
    const auto found = fibres(fraction);
    return found ? std::optional(found->profile.area) : std::nullopt;
  }

  /// The unloaded axes of a section.
  [[nodiscard]] Frame<T> axes_at(const Centreline<T, Space>& line, const Place<T>& place) const {
    return framing.at(*this, line.stretch(place.stretch), place.tau);
  }

  Framing<T> framing;
};

/// About the section's x, y and z.
template <Scalar T>
Point3<T> second_moments(const Bar<T, Space>& bar, const T& fraction) {
  const Profile<T> profile = bar.fibres(fraction)->profile;
  return {T(profile.inertia_y + profile.inertia_z), profile.inertia_y, profile.inertia_z};
}

}  // namespace curvebeam::detail
