#pragma once

#include <cstdint>
#include <curvebeam/contact/geometry/body.hpp>
#include <curvebeam/space/dynamics.hpp>

namespace curvebeam::detail::contact {

/// The curve of a wall is its normal.
template <Scalar T>
Point3<T> wall_normal(Space /*geometry*/, const CurvePoint<T, Space>& on) {
  return on.tangent;
}

/// The point of the circle round one end of a channel that is nearest to a position.
template <Scalar T>
CurvePoint<T, Space> on_rim(CurvePoint<T, Space> end, const T& radius, const Point3<T>& position) {
  const Point3<T> away = normal_part(position - end.position, end.tangent);
  const Point3<T> radial = size_of(away) > epsilon<T>() * to_double(radius)
                               ? unit_vector(away)
                               : axes_along(Space{}, end.tangent).y;
  end.position = end.position + radius * radial;
  end.curvature = T(1 / radius) * end.tangent;
  end.tangent = cross(end.tangent, radial);
  return end;
}

}  // namespace curvebeam::detail::contact

namespace curvebeam::detail {

/// `size` is the model's. It is in the namespace of the shape, where callers for either geometry
/// find it.
template <Scalar T>
contact::Body<T, Space> obstacle_body(const ObstacleShape<T, Space>& shape, const Point3<T>& origin,
                                      double size) {
  using Shape = typename ObstacleShape<T, Space>::Kind;
  using Kind = typename contact::Body<T, Space>::Kind;
  contact::Body<T, Space> body;
  if (shape.kind == Shape::outline) {
    const Centreline<T, Space> line(*shape.outline, shape.outline->stretches);
    const double length = to_double(line.length());
    for (std::uint32_t s = 0; s < shape.outline->stretches.size(); ++s)
      contact::ShapeFollower<T, Space>(line, origin, 2 * length).add(s, {}, body.drawn.spans);
    body.kind = Kind::tube;
    body.is_closed =
        size_of(line.position(line.end()) - line.origin()) <= contact::smooth_turn(line) * length;
    find_runs(body, contact::smooth_turn(line));
    for (contact::Run& run : body.runs) run.has_corner = {};
    return body;
  }
  const Point3<T> point = shape.point - origin;
  const Point3<T> way = static_cast<T>(size) * shape.normal;
  body.kind = shape.kind == Shape::wall   ? Kind::solid
              : shape.kind == Shape::disc ? Kind::disc
                                          : Kind::sheet;
  body.runs.emplace_back();
  // From the point that is nearest to the origin, so that a far one costs no digits.
  const Point3<T> nearest = shape.kind == Shape::wall ? dot(point, shape.normal) * shape.normal
                                                      : normal_part(point, shape.normal);
  body.drawn = {{{0, size, {nearest, way}}}, {0, 1}, shape.kind != Shape::disc};
  return body;
}

}  // namespace curvebeam::detail
