#pragma once

#include <array>
#include <cstddef>
#include <curvebeam/element/march/equations.hpp>
#include <curvebeam/element/march/lanes.hpp>
#include <curvebeam/element/march/warm_start.hpp>

// The march of Horák, La Malfa Ribolla and Jirásek, line by line as printed.

namespace curvebeam::detail {

/// Besides u, v and θ, it carries these from one segment to the next.
enum SegmentEntry : std::size_t { at_moment = 3, at_curvature_change, at_strain };

template <class U, std::size_t Columns = 3>
using SegmentState = Carried<U, 6, Columns>;

template <class S, class Section>
struct Segment {
  S length;
  Vec<S> middle_tangent;
  Vec<S> end_position;
  Section middle;
  Section end;
};

/// Where the march starts, or passes a kink or a jump, Δκ is taken afresh from the section there.
template <class S, class Section>
struct Restart {
  S share;  ///< 1 in the lanes that restart, 0 in the others
  Vec<S> tangent;
  Section section;
};

template <class S, class Section, class U, std::size_t Columns>
void restart_at(const Restart<S, Section>& restart, const Start<U>& start,
                SegmentState<U, Columns>& z) {
  const auto take = [&](U& old, const U& fresh) {
    old = lift<U>(restart.share) * fresh + lift<U>(S(constant<S>(1) - restart.share)) * old;
  };
  const Heading<U> h = heading(restart.tangent, z.value[at_theta], start.force);
  const auto law = respond<S>(restart.section, SectionForces<U>{h.normal, z.value[at_moment]});
  take(z.value[at_curvature_change], law.strains.curvature_change);
  if constexpr (Columns > 0) {
    unrolled<Columns>([&](auto c) {
      auto& d = z.column[c];
      const S d_normal = heading_change<decltype(c)::value>(h, d[at_theta]).x;
      take(d[at_curvature_change],
           apply<Section::coupled, S>(law.compliance, {d_normal, d[at_moment]}).curvature_change);
    });
  }
}

template <class S, class Section, class U, std::size_t Columns>
void cross_segment(const Segment<S, Section>& segment, const Start<U>& start,
                   SegmentState<U, Columns>& z, LastAnswer<S>& last) {
  const U h = lift<U>(segment.length);
  const U half = lift<U>(S(segment.length * constant<S>(0.5)));
  auto& [u, v, theta, moment, curvature_change, strain] = z.value;

  theta += curvature_change * half;
  const Heading<U> middle = heading(segment.middle_tangent, theta, start.force);
  // M is still that of the segment's start.
  const auto at_middle =
      respond<S>(warm(segment.middle, last), SectionForces<U>{middle.normal, moment});
  strain = at_middle.strains.strain;
  const Vec<U> drift =
      add_strains(middle.change, segment.middle, middle.tangent, strain, middle.shear);
  u += drift.x * h;
  v += drift.y * h;
  const Vec<U> position{U(lift<U>(segment.end_position.x) + u),
                        U(lift<U>(segment.end_position.y) + v)};
  moment = moment_at(start, position);
  // N is still that of the midpoint.
  const auto at_end = respond<S>(warm(segment.end, last), SectionForces<U>{middle.normal, moment});
  curvature_change = at_end.strains.curvature_change;
  theta += curvature_change * half;

  // The same lines again, differentiated.
  if constexpr (Columns > 0) {
    const Vec<S> velocity{S(segment.middle_tangent.x + drift.x),
                          S(segment.middle_tangent.y + drift.y)};
    unrolled<Columns>([&](auto c) {
      constexpr std::size_t column = decltype(c)::value;
      auto& d = z.column[column];
      d[at_theta] += d[at_curvature_change] * half;
      const Vec<S> d_forces = heading_change<column>(middle, d[at_theta]);
      const S d_strain =
          apply<Section::coupled, S>(at_middle.compliance, {d_forces.x, d[at_moment]}).strain;
      const Vec<S> swing{S(-velocity.y * d[at_theta]), S(velocity.x * d[at_theta])};
      const Vec<S> d_drift =
          add_strains(swing, segment.middle, middle.tangent, d_strain, d_forces.y);
      d[at_u] += d_drift.x * h;
      d[at_v] += d_drift.y * h;
      d[at_moment] = moment_change<column>(start, position, d[at_u], d[at_v]);
      d[at_curvature_change] =
          apply<Section::coupled, S>(at_end.compliance, {d_forces.x, d[at_moment]})
              .curvature_change;
      d[at_theta] += d[at_curvature_change] * half;
    });
  }
}

/// u = v = θ = 0 and M = −Ma.
template <class S>
SegmentState<S> first_segment_state(const Start<S>& start) {
  auto z = at_rest<S, SegmentState<S>>();
  z.value[at_moment] = -start.moment;
  z.column[by_moment][at_moment] = constant<S>(-1);
  return z;
}

}  // namespace curvebeam::detail
