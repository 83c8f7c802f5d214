"""From each kind of entity to exact shapes. A block's matrix may mirror, stretch and shear them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ezdxf.math import Matrix44, Vec3

from .._arrays import Array
from .._shapes import Arc, Ellipse, Line, Nurbs, Shape, turned

# Of an entity's size. Programs write at least so many digits.
_ROUNDING = 1e-9
# Radii that differ by less are one, but for the rounding of a turn.
_ROUNDNESS = 1e-14
# A flatter arc has its centre so far off that it would miss its own ends; its chord is as good.
_FLATTEST_BULGE = 1e-7


class Unreadable(Exception):
    pass


class Entity(NamedTuple):
    name: str
    layer: str
    segments: list[Shape]  # end to end; none if it has no length


def _flat(points: Sequence[Vec3]) -> Array:
    """Their x and y. An entity at any one height lies in the plane."""
    array = np.array([point.xyz for point in points], np.float64)
    if not np.isfinite(array).all():
        raise Unreadable("its coordinates are not finite")
    size = np.ptp(array, axis=0)
    if size[2] > _ROUNDING * max(size[0], size[1], np.abs(array[:, 2]).max()):
        raise Unreadable("it is not parallel to the xy plane; flatten the drawing")
    return array[:, :2]


def _straight(start: Vec3, end: Vec3) -> list[Shape]:
    a, b = _flat([start, end]).tolist()
    return [] if a == b else [Line(tuple(a), tuple(b))]


def _conic(matrix: Matrix44, centre: Vec3, u: Vec3, v: Vec3, first: float, sweep: float) -> Any:
    """centre + u cos t + v sin t."""
    u, v = matrix.transform_direction(u), matrix.transform_direction(v)
    axes = _flat([Vec3(), u, v])[1:].T
    middle = tuple(_flat([matrix.transform(centre)])[0].tolist())
    # axes = left · diag(radii) · right, where `left` is made to turn and `right` may mirror.
    left, radii, right = np.linalg.svd(axes)
    if sweep == 0 or radii[0] == 0:
        return []
    if np.linalg.det(left) < 0:
        left[:, 1] *= -1
        right[1] *= -1
    start = right @ [math.cos(first), math.sin(first)]
    angle = math.atan2(start[1], start[0])
    sweep = math.copysign(1, np.linalg.det(right)) * sweep
    tilt = math.atan2(left[1, 0], left[0, 0])
    if radii[0] - radii[1] <= _ROUNDNESS * radii[0]:
        return [Arc(middle, float(radii.mean()), math.remainder(angle + tilt, math.tau), sweep)]
    return [turned(Ellipse(middle, float(radii[0]), float(radii[1]), angle, sweep), tilt, middle)]


def _own_axes(entity: Any, matrix: Matrix44) -> Matrix44:
    """Flat entities are drawn in axes of their own, which is how a mirrored one is stored."""
    ocs = entity.ocs()
    return Matrix44.ucs(ocs.ux, ocs.uy, ocs.uz) @ matrix


def _round(matrix: Matrix44, centre: Vec3, radius: float, first: float, sweep: float) -> Any:
    return _conic(matrix, centre, Vec3(radius, 0), Vec3(0, radius), first, sweep)


def _sweep(first: float, last: float, turn: float) -> float:
    """Counter-clockwise. Ends a whole turn apart make a whole turn, and equal ones none."""
    sweep = (last - first) % turn
    is_whole = min(sweep, turn - sweep) < _ROUNDING * turn < abs(last - first)
    return math.tau if is_whole else sweep * math.tau / turn


def _line(entity: Any, matrix: Matrix44) -> list[Shape]:
    return _straight(matrix.transform(entity.dxf.start), matrix.transform(entity.dxf.end))


def _circle(entity: Any, matrix: Matrix44) -> Any:
    return _round(_own_axes(entity, matrix), entity.dxf.center, abs(entity.dxf.radius), 0, math.tau)


def _arc(entity: Any, matrix: Matrix44) -> Any:
    dxf = entity.dxf
    sweep = _sweep(dxf.start_angle, dxf.end_angle, 360)
    first = math.radians(dxf.start_angle)
    return _round(_own_axes(entity, matrix), dxf.center, abs(dxf.radius), first, sweep)


def _ellipse(entity: Any, matrix: Matrix44) -> Any:
    dxf = entity.dxf
    if dxf.major_axis.is_null:
        return []
    # Few programs write 2π to all its digits.
    rough_turn = 1e-5
    is_whole = abs(abs(dxf.end_param - dxf.start_param) - math.tau) < rough_turn
    sweep = math.tau if is_whole else _sweep(dxf.start_param, dxf.end_param, math.tau)
    return _conic(matrix, dxf.center, dxf.major_axis, entity.minor_axis, dxf.start_param, sweep)


def _legs(matrix: Matrix44, corners: list[tuple[Vec3, float]], is_closed: bool) -> list[Shape]:
    """A corner's bulge is the tangent of a quarter of the angle that the next leg turns by."""
    legs: list[Shape] = []
    for (a, bulge), (b, _) in pairwise(corners + corners[:1] * is_closed):
        if abs(bulge) < _FLATTEST_BULGE or a == b:
            legs += _straight(matrix.transform(a), matrix.transform(b))
            continue
        centre = a.lerp(b) + (b - a).orthogonal() * (1 / bulge - bulge) / 4
        arm = a - centre
        legs += _round(matrix, centre, arm.magnitude, arm.angle, 4 * math.atan(bulge))
    return legs


def _light_polyline(entity: Any, matrix: Matrix44) -> list[Shape]:
    height = entity.dxf.elevation
    corners = [(Vec3(x, y, height), float(bulge)) for x, y, bulge in entity.get_points("xyb")]
    return _legs(_own_axes(entity, matrix), corners, entity.closed)


def _polyline(entity: Any, matrix: Matrix44) -> list[Shape]:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise Unreadable("it is a mesh, which has no centreline")
    vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & v.SPLINE_FRAME_CONTROL_POINT]
    if entity.is_3d_polyline:
        return _legs(matrix, [(v.location, 0.0) for v in vertices], entity.is_closed)
    height = entity.dxf.elevation.z
    corners = [(v.location.replace(z=height), v.bulge) for v in vertices]
    return _legs(_own_axes(entity, matrix), corners, entity.is_closed)


def _spline(entity: Any, matrix: Matrix44) -> list[Shape]:
    if len(entity.control_points) == 0:
        if entity.closed:
            raise Unreadable("it is closed and has only fit points; save it with control points")
        if entity.dxf.hasattr("start_tangent") != entity.dxf.hasattr("end_tangent"):
            raise Unreadable("it has fit points and only one tangent; save it with control points")
        curve = entity.construction_tool()
        degree, control = curve.degree, curve.control_points
        knots, weights = curve.knots(), curve.weights()
    else:
        degree, control = entity.dxf.degree, entity.control_points
        knots, weights = entity.knots, entity.weights
    points = _flat([matrix.transform(Vec3(point)) for point in control])
    if not np.ptp(points, axis=0).any():
        return []
    return [Nurbs(degree, points, list(knots), list(weights))]


READERS: dict[str, Callable[[Any, Matrix44], list[Shape]]] = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
