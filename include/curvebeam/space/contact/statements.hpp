#pragma once

#include <cstddef>
#include <curvebeam/space/contact/overlap.hpp>
#include <curvebeam/space/mechanics.hpp>
#include <curvebeam/space/obstacles.hpp>
#include <curvebeam/structure/contact/statements.hpp>
#include <utility>

namespace curvebeam::detail {

// Checks what is said of contact in space.

template <Scalar T>
void require_touchable(const Bar<T, Space>& bar) {
  if (bar.kind == MemberKind::cable) refuse({"a Cable cannot touch anything in space"});
  constexpr int samples = 7;
  for (int k = 0; k < (bar.varies ? samples : 1); ++k) {
    const Matrix6<T> compliance = bar.compliance(static_cast<T>((k + 0.5) / samples));
    for (const std::size_t shear : {1U, 2U}) {
      for (std::size_t i = 0; i < Space::dofs; ++i) {
        if (i != shear && compliance[shear][i] != 0)
          refuse({"a law that couples shear with any other strain cannot touch anything"});
      }
    }
  }
}

/// The radius of a round section.
template <Scalar T>
T half_depth(const Bar<T, Space>& bar) {
  const auto fibres = bar.fibres(T(0.5));
  if (!fibres) return T(0);
  if (bar.varies) refuse({"the section varies along the member; give its offset"});
  if (!fibres->profile.corners.empty()) refuse({"the section is not round; give its offset"});
  return fibres->profile.radii[1];
}

/// Only rotations about one axis add up.
template <Scalar T>
void require_same_axis(const Staged<Sextet<T>>& known, const Point3<T>& turn) {
  for (const Sextet<T>& own : {known.growing, known.constant, known.held}) {
    if (size_of(cross(own.turn, turn)) > default_tolerance<T>() * size_of(own.turn) * size_of(turn))
      refuse({"it turns about the axis ", coordinates_of(unit_vector(own.turn)),
              " already; give one axis"});
  }
}

template <Scalar T>
void require_smooth_channel(const ObstacleShape<T, Space>& shape) {
  const contact::Body<T, Space> body = obstacle_body(shape, {}, 0);
  if (body.runs.size() > 1 || (body.is_closed && body.runs[0].ends[0] != contact::RunEnd::smooth))
    refuse({"the channel's shape has a corner; round it off"});
  for (std::uint32_t span = 0; span < body.drawn.spans.size(); ++span) {
    if (size_of(body.drawn.in_span(span, T(0.5)).curvature) * to_double(shape.radius) >= 1)
      refuse({"the channel bends more tightly than its own radius; ease the bend"});
  }
}

template <Scalar T>
Obstacle add_checked_obstacle(Editor<T, Space>& editor, ObstacleShape<T, Space> shape) {
  using Kind = typename ObstacleShape<T, Space>::Kind;
  require_finite(shape.point, "the obstacle's point");
  if (!is_finite(shape.radius) || shape.radius < 0)
    refuse({"the obstacle's radius is ", shape.radius, "; give a finite one, zero or more"});
  if (shape.kind == Kind::wall) shape.normal = checked_direction(shape.normal, "the wall's normal");
  if (shape.kind == Kind::cylinder)
    shape.normal = checked_direction(shape.normal, "the cylinder's axis");
  if (shape.kind == Kind::outline) require_smooth_channel(shape);
  return add_obstacle(editor, std::move(shape));
}

template <Scalar T>
void add_rod_contact(Editor<T, Space>& editor, const Member& target, const Obstacle& obstacle,
                     const space::ContactOptions<T>& options) {
  const std::size_t member = index_of(target, editor.serials);
  const T offset =
      about([&] { return member_name(member); },
            [&] { return options.offset ? *options.offset : half_depth(*editor.bars[member]); });
  add_contact(editor, target, obstacle,
              ContactOptions<T>{.offset = offset, .friction = options.friction});
}

}  // namespace curvebeam::detail
