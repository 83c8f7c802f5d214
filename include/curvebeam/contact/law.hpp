#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <curvebeam/contact/record.hpp>
#include <curvebeam/contact/tuning.hpp>
#include <curvebeam/core/scalar.hpp>

// The laws of one contact, with no geometry in them. It has a gap g, a slope a and a slip u, and
// bears a normal force N, a moment M about its place and a friction F. A pad at ξ has the force
// Nᵢ, with N = Σ Nᵢ and M = Σ ξᵢ Nᵢ, and
//
//   0 ≤ Nᵢ  ⟂  g + c N + ξᵢ (a + r M) ≥ 0             (Signorini)
//   |F| ≤ μ N,  and F opposes any u + c (F − F₀)       (Coulomb)
//
// The slight compliance c lets two contacts share one place. It acts on the change from the
// friction F₀ of the last accepted state, so nothing creeps. With the curvature κ of the gap,
// r = κ/N is how a contact gives way to a moment, by rolling.

namespace curvebeam::detail::contact {

template <Geometry G>
inline constexpr std::size_t row_count = G::axes + 1;

/// Of g, a and u, or of N, M and F. In space, the last is followed by what goes across it.
template <Scalar T, Geometry G = Plane>
using Rows = std::array<T, row_count<G>>;

/// The forces as a function of the motions, while the activity stays.
template <Scalar T, Geometry G = Plane>
struct Response {
  std::array<Rows<T, G>, row_count<G>> stiffness{};  ///< −∂forces/∂motions
  Rows<T, G> forces{};                               ///< where the motions are zero
};

/// All that the conditions of a contact ask about.
struct Standing {
  std::array<double, 2> forces{};  ///< of the pads
  std::array<double, 2> gaps{};
  double slip = 0;
  double friction = 0;
};

template <Scalar T, Geometry G = Plane>
struct Law {
  std::size_t pad_count;
  std::array<double, 2> pads{};
  T compliance = T(0);
  T rolling = T(0);
  T coefficient = T(0);  ///< of friction
  T held_friction = T(0);
  bool has_rail = false;  ///< then a is a move that is held, open or closed, with the compliance r
  T last_bound = T(0);    ///< μN in the last iteration
  T held_across = T(0);   ///< F₀ across the way of the friction
  T turning_friction = T(0);  ///< |F|/|u|: how a slip across that way turns it

  [[nodiscard]] bool acts(const Activity& activity) const {
    return has_rail || activity.touches() || activity.is_lagged;
  }

  [[nodiscard]] Response<T, G> response(const Activity& activity) const {
    Response<T, G> made;
    auto& k = made.stiffness;
    if (activity.is_closed[0] && activity.is_closed[1]) {
      k[0][0] = 1 / compliance;
      k[1][1] = 1 / rolling;
    } else if (activity.touches()) {
      const auto arm = static_cast<T>(pads[activity.is_closed[0] ? 0 : 1]);
      k[0][0] = 1 / (compliance + arm * arm * rolling);
      k[0][1] = k[1][0] = arm * k[0][0];
      k[1][1] = arm * k[0][1];
    }
    if (has_rail) k[1][1] = 1 / rolling;
    if (activity.is_lagged ? last_bound == 0 : coefficient == 0 || !activity.touches()) return made;
    if constexpr (!is_plane<G>) {
      k[3][3] = activity.slip == 0 ? T(1 / compliance) : turning_friction;
      made.forces[3] = k[3][3] * compliance * held_across;
    }
    if (activity.slip == 0) {
      k[2][2] = 1 / compliance;
      made.forces[2] = held_friction;
    } else if (activity.is_lagged) {
      made.forces[2] = T(-activity.slip) * last_bound;
    } else {
      for (const std::size_t j : {0U, 1U}) k[2][j] = T(-activity.slip) * coefficient * k[0][j];
    }
    return made;
  }

  [[nodiscard]] Rows<T, G> forces(const Activity& activity, const Rows<T, G>& motions) const {
    if (!acts(activity)) return {};
    auto [k, sum] = response(activity);
    for (std::size_t i = 0; i < 3; ++i)
      sum[i] -= k[i][0] * motions[0] + k[i][1] * motions[1] + k[i][2] * motions[2];
    if constexpr (!is_plane<G>) sum[3] -= k[3][3] * motions[3];
    return sum;
  }

  [[nodiscard]] Standing standing(const Activity& activity, const Rows<T, G>& motions,
                                  const Rows<T, G>& forces) const {
    const double normal = to_double(forces[0]);
    const double moment = to_double(forces[1]);
    Standing made{.slip = to_double(T(motions[2] + compliance * (forces[2] - held_friction))),
                  .friction = to_double(forces[2])};
    for (std::size_t i = 0; i < pad_count; ++i) {
      if (!activity.is_closed[i]) {
        made.gaps[i] = to_double(T(motions[0] + compliance * forces[0])) +
                       pads[i] * to_double(T(motions[1] + rolling * forces[1]));
      } else if (activity.is_closed[1 - i]) {
        made.forces[i] = (moment - pads[1 - i] * normal) / (pads[i] - pads[1 - i]);
      } else {
        made.forces[i] = normal;
      }
    }
    return made;
  }
};

}  // namespace curvebeam::detail::contact
