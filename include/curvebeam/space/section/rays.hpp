#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/list.hpp>
#include <curvebeam/section/inelastic/line_section.hpp>
#include <curvebeam/space/geometry.hpp>
#include <curvebeam/space/section/profile.hpp>
#include <tuple>
#include <vector>

namespace curvebeam::detail {

/// In space, a section's lines are rays from a centre to its outline, where u is 1. A kink of the
/// stress is then followed exactly along each, whichever way the section bends or twists. Each step
/// of `fineness` doubles them.
template <Scalar T>
class Rays final : public SectionLines<T, Space> {
  using Rows = typename SectionLines<T, Space>::Rows;

 public:
  /// `torsion` is GJ, or zero if the fibres carry the torque.
  Rays(const Profile<T>& profile, const T& torsion, int fineness) : fineness_(fineness) {
    this->elastic[1] = torsion;
    this->range = {T(0), T(1)};
    if (profile.corners.empty()) {
      add_round(profile.radii);
    } else if (is_star_shaped(profile.corners)) {
      add_fan(profile.corners, {});
    } else {
      add_trapezoids(profile.corners);
    }
  }

  /// An area grows as u du.
  [[nodiscard]] std::array<T, 3> weights(const T& from, const T& to) const override {
    std::array<T, 3> own;
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i] = (to - from) * layer_weight<T>(i) * (from + layer_nodes<T>()[i + 1] * (to - from));
    return own;
  }

  [[nodiscard]] Point<T> place(std::size_t line, const T& u) const override {
    const auto& own = this->lines[line];
    const SectionVector<T, Space> row = moved_by(own.base[0], u, own.slope[0]);
    return {T(-row[3]), row[2]};
  }

  /// Over the strain, the twist and the curvatures about y and z. The shear is γ/√3.
  [[nodiscard]] Rows rows_at(const Point<T>& place) const override {
    using std::sqrt;
    return {{{T(1), T(0), place.y, T(-place.x)}, {T(0), T(norm(place) / sqrt(T(3))), T(0), T(0)}}};
  }

 private:
  static constexpr std::size_t fewest_rays = 16;

  void add_ray(const Point<T>& centre, const Point<T>& rim, const T& weight, const T& coarse) {
    const Rows base = rows_at(centre);
    const Rows end = rows_at(rim);
    this->lines.push_back(
        {base, {difference(end[0], base[0]), difference(end[1], base[1])}, weight, coarse});
  }

  /// By the trapezoidal rule.
  void add_round(const std::array<T, 2>& radii) {
    this->range[0] = radii[0] / radii[1];
    const std::size_t count = fewest_rays << fineness_;
    const T angle = 2 * pi<T>() / static_cast<T>(count);
    const T weight = angle * radii[1] * radii[1];
    for (std::size_t i = 0; i < count; ++i) {
      add_ray({}, radii[1] * direction(T(static_cast<T>(i) * angle)), weight,
              i % 2 == 0 ? T(2 * weight) : T(0));
    }
  }

  static bool is_star_shaped(const std::vector<Point<T>>& corners) {
    std::array<bool, 2> has_sense{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const T area = cross(corners[i], corners[(i + 1) % corners.size()]);
      if (area != 0) has_sense[area > 0 ? 1 : 0] = true;
    }
    return has_sense[0] != has_sense[1];
  }

  /// By Simpson's rule along each edge. The many short edges of a curve share the rays out.
  void add_fan(const std::vector<Point<T>>& corners, const Point<T>& centre) {
    using std::abs;
    const std::size_t gaps =
        4 * std::max<std::size_t>(1, (fewest_rays << fineness_) / (4 * corners.size()));
    const auto simpson = [&](std::size_t i, std::size_t stride) {
      const std::size_t share = i % gaps == 0         ? 1
                                : i % stride != 0     ? 0
                                : i / stride % 2 == 1 ? 4
                                                      : 2;
      return T(static_cast<T>(share * stride) / static_cast<T>(3 * gaps));
    };
    for (std::size_t c = 0; c < corners.size(); ++c) {
      const Point<T>& a = corners[c];
      const Point<T>& b = corners[(c + 1) % corners.size()];
      const T twice_area = abs(cross(a - centre, b - centre));
      for (std::size_t i = 0; i <= gaps && twice_area > 0; ++i) {
        add_ray(centre, a + T(static_cast<T>(i) / static_cast<T>(gaps)) * (b - a),
                twice_area * simpson(i, 1), twice_area * simpson(i, 2));
      }
    }
  }

  /// Cuts an outline at the level of each corner.
  void add_trapezoids(const std::vector<Point<T>>& corners) {
    std::vector<T> levels;
    levels.reserve(corners.size());
    for (const Point<T>& corner : corners) levels.push_back(corner.x);
    std::sort(levels.begin(), levels.end());
    for (std::size_t k = 1; k < levels.size(); ++k) {
      const T& low = levels[k - 1];
      const T& high = levels[k];
      std::vector<std::array<T, 3>> sides;  // twice its middle, then its ends
      for (std::size_t c = 0; c < corners.size() && high > low; ++c) {
        const Point<T>& a = corners[c];
        const Point<T>& b = corners[(c + 1) % corners.size()];
        if ((a.x <= low) == (b.x <= low)) continue;
        const auto at = [&](const T& x) -> T {
          return a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x);
        };
        sides.push_back({T(at(low) + at(high)), at(low), at(high)});
      }
      std::sort(sides.begin(), sides.end());
      for (std::size_t s = 0; s + 1 < sides.size(); s += 2) {
        const auto& [first, second] = std::tie(sides[s], sides[s + 1]);
        add_fan({{low, first[1]}, {high, first[2]}, {high, second[2]}, {low, second[1]}},
                {T((low + high) / 2), T((first[0] + second[0]) / 4)});
      }
    }
  }

  int fineness_;
};

}  // namespace curvebeam::detail
