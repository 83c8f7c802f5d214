"""Unloaded centrelines in space, with the axes of their sections. A plane shape lies in z = 0."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import IO, Any

from numpy.typing import ArrayLike

from .._arrays import Rows, Values, brief, point_list
from .._choices import Closure, number_of
from .._engine import core
from .._files import File, read_table
from .._shapes import AnyShape, copied, gathered, length_in, measured
from .._values import Points, points_of
from ._values import Point

SomeShapes = AnyShape | Sequence[AnyShape]


class Shape(AnyShape):
    """A centreline in space, drawn where it stands; or many, if it was made from arrays."""

    _side = core.space


class Line(Shape):
    """A straight line between two points."""

    def __init__(self, start: ArrayLike, to: ArrayLike) -> None:
        self._describe(start=start, to=to)
        self._make("line", Rows().points(3, start=start, to=to))


class Helix(Shape):
    """Right-handed about the z axis, from (radius, 0, 0); left-handed for a negative pitch."""

    def __init__(self, radius: ArrayLike, pitch: ArrayLike, turns: ArrayLike) -> None:
        self._describe(radius=radius, pitch=pitch, turns=turns)
        self._make("helix", Rows().numbers(radius=radius, pitch=pitch, turns=turns))


class Polyline(Shape):
    """Straight legs through the points, with rigid kinks."""

    def __init__(self, points: ArrayLike) -> None:
        self._describe(points=points)
        self._raw = self._side.polyline(point_list(points, 3, "the points"))


class Spline(Shape):
    """The cubic spline through the points."""

    def __init__(self, points: ArrayLike, closure: Closure | str = Closure.open) -> None:
        self._describe(points=points, closure=closure)
        self._raw = self._side.spline(
            point_list(points, 3, "the points"), number_of(Closure, closure)
        )


class Curve(Shape):
    """(x(t), y(t), z(t)) for t from `t_from` to `t_to`. The functions are sampled here, once."""

    def __init__(
        self,
        x_of_t: Callable[[float], float],
        y_of_t: Callable[[float], float],
        z_of_t: Callable[[float], float],
        t_from: float,
        t_to: float,
    ) -> None:
        self._describe(x_of_t=x_of_t, y_of_t=y_of_t, z_of_t=z_of_t, t_from=t_from, t_to=t_to)
        self._sample((x_of_t, y_of_t, z_of_t), t_from, t_to)


class Chain(Shape):
    """Shapes end to end. The axes are carried on, except into a helix or an oriented shape."""

    def __init__(self, *shapes: SomeShapes) -> None:
        self._describe(shapes=shapes)
        self._raw = self._side.chain(gathered(shapes, self._side)[0])


def arc_through(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Shape:
    """The arc from `a` through `b` to `c`."""
    shape = Shape._of(None, False, f"arc_through({brief(a)}, {brief(b)}, {brief(c)})")
    shape._make("arc_through", Rows().points(3, a=a, b=b, c=c))
    return shape


def moved(shape: SomeShapes, offset: ArrayLike) -> Shape:
    """A shifted copy, or one for each row of `offset`."""
    return copied(Shape, "moved", shape, lambda rows: rows.points(3, offset=offset))


def turned(
    shape: SomeShapes, axis: ArrayLike, angle: ArrayLike, pivot: ArrayLike = (0, 0, 0)
) -> Shape:
    """A copy that is turned by the right hand about the line along `axis` through `pivot`."""
    return copied(
        Shape,
        "turned",
        shape,
        lambda rows: rows.points(3, axis=axis).numbers(angle=angle).points(3, pivot=pivot),
    )


def oriented(shape: SomeShapes, local_z: ArrayLike) -> Shape:
    """A copy whose section starts with the part of `local_z` that is normal to it as its z."""
    return copied(Shape, "oriented", shape, lambda rows: rows.points(3, local_z=local_z))


def twisted(shape: SomeShapes, angle: ArrayLike) -> Shape:
    """A copy whose section turns evenly about it, by so much in all."""
    return copied(Shape, "twisted", shape, lambda rows: rows.numbers(angle=angle))


def length(shape: SomeShapes) -> Values:
    """The arc length."""
    return length_in(core.space, shape)


def point_at(shape: AnyShape, fraction: ArrayLike) -> Point | Points:
    """The `Point` at a fraction of the length, or `Points` for many."""
    return points_of(Point, measured(core.space, "point_at", shape, fraction))


def read_points(
    file: File | IO[Any],
    *,
    x_column: int | str = 0,
    y_column: int | str = 0,
    z_column: int | str = 0,
    separator: str = "",
    decimal_mark: str = "",
    skip_lines: int = 0,
) -> Points:
    """As in the plane, with three coordinates."""
    columns = x_column, y_column, z_column
    return read_table(core.space, file, columns, separator, decimal_mark, skip_lines)
