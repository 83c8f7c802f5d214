"""Unloaded centrelines in the plane, and what those in space share with them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Described, Rows, Values, brief, count, flat, number, point_list
from ._choices import Closure, number_of
from ._engine import core
from ._errors import InvalidModel
from ._sampling import curve_table
from ._values import Point, Points, columns, points_of

S = TypeVar("S", bound="AnyShape")


class AnyShape(Described):
    """One centreline, or many if it was made from arrays. Many can be indexed and iterated."""

    _side: ClassVar[Any]
    _raw: Any
    _is_many = False
    _origin = ""  # what a shape without arguments of its own shows

    def _make(self, name: str, rows: Rows, *sources: Any) -> None:
        raw = getattr(self._side, name)(*sources, rows.array())
        self.__dict__.update(_raw=raw, _is_many=rows.is_many)

    def _sample(self, functions: Sequence[Callable[[float], float]], *ends: float) -> None:
        start, end = (number(t, "the range of t") for t in ends)
        if not math.isfinite(start + end) or start == end:
            raise InvalidModel(f"t runs from {start} to {end}; give two different, finite ends")
        table = curve_table(lambda t: [real(f(t), "the curve") for f in functions], start, end)
        self._raw = self._side.curve(table)

    @classmethod
    def _of(cls: type[S], raw: Any, is_many: bool, origin: str) -> S:
        shape = cls.__new__(cls)
        shape._raw, shape._is_many, shape._origin = raw, is_many, origin
        return shape

    def __len__(self) -> int:
        if not self._is_many:
            raise TypeError("a single shape has no len(); length(shape) measures it")
        return len(self._raw)

    def __bool__(self) -> bool:
        return True

    def __iter__(self: S) -> Iterator[S]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self: S, which: Any) -> S:
        picked = np.arange(len(self))[which]
        raw = self._raw.pick(picked.reshape(-1).tolist())
        kind = next(k for k in type(self).__mro__ if AnyShape in k.__bases__)
        made: S = kind._of(raw, picked.ndim > 0, f"{self!r}[{brief(which)}]")  # type: ignore[attr-defined]
        return made

    def __deepcopy__(self: S, _: object) -> S:
        return self

    def __repr__(self) -> str:
        return self._origin or super().__repr__()


def real(value: Any, name: str) -> float:
    """What a user's function has returned."""
    return value if type(value) is float else number(value, f"a value of {name}")


def gathered(given: Any, side: Any) -> tuple[Any, bool]:
    """The shapes of one or of a list, and whether they were given as many."""
    if isinstance(given, (list, tuple)):
        return side.gather([gathered(one, side)[0] for one in given]), True
    if not isinstance(given, AnyShape):
        raise TypeError(f"{brief(given)} is not a shape")
    if given._side is side:
        return given._raw, given._is_many
    if side is core.plane:
        raise TypeError(f"{given!r} is a shape in space; use it with curvebeam.space")
    return side.raised(given._raw), given._is_many


def copied(kind: type[S], name: str, shape: Any, state: Callable[[Rows], Rows]) -> S:
    raw, is_many = gathered(shape, kind._side)
    rows = state(Rows(len(raw) if is_many else None))
    inner = brief(shape)
    longest = 200
    return kind._of(
        getattr(kind._side, name)(raw, rows.array()),
        is_many or rows.is_many,
        f"{name}({inner if len(inner) < longest else '...'}, ...)",
    )


class Shape(AnyShape):
    """A centreline in the plane, drawn where it stands; or many, if it was made from arrays."""

    _side = core.plane


SomeShapes = Shape | Sequence[Shape]


class Line(Shape):
    """A straight line between two points."""

    def __init__(self, start: ArrayLike, to: ArrayLike) -> None:
        self._describe(start=start, to=to)
        self._make("line", Rows().points(2, start=start, to=to))


class Arc(Shape):
    """A circular arc, counter-clockwise if `sweep` is positive. Angles are in radians."""

    def __init__(
        self, centre: ArrayLike, radius: ArrayLike, from_angle: ArrayLike, sweep: ArrayLike
    ) -> None:
        sizes = {"radius": radius, "from_angle": from_angle, "sweep": sweep}
        self._describe(centre=centre, **sizes)
        self._make("arc", Rows().points(2, centre=centre).numbers(**sizes))


class Ellipse(Shape):
    """centre + (radius_x cos ψ, radius_y sin ψ), where ψ is the parametric angle."""

    def __init__(
        self,
        centre: ArrayLike,
        radius_x: ArrayLike,
        radius_y: ArrayLike,
        from_angle: ArrayLike,
        sweep: ArrayLike,
    ) -> None:
        sizes = {"radius_x": radius_x, "radius_y": radius_y, "from_angle": from_angle}
        self._describe(centre=centre, **sizes, sweep=sweep)
        self._make("ellipse", Rows().points(2, centre=centre).numbers(**sizes, sweep=sweep))


class Parabola(Shape):
    """y = apex.y + c (x - apex.x)², from `x_from` to `x_to`."""

    def __init__(self, apex: ArrayLike, c: ArrayLike, x_from: ArrayLike, x_to: ArrayLike) -> None:
        sizes = {"c": c, "x_from": x_from, "x_to": x_to}
        self._describe(apex=apex, **sizes)
        self._make("parabola", Rows().points(2, apex=apex).numbers(**sizes))


class LogSpiral(Shape):
    """r = a exp(b · angle) about the pole."""

    def __init__(
        self, pole: ArrayLike, a: ArrayLike, b: ArrayLike, from_angle: ArrayLike, sweep: ArrayLike
    ) -> None:
        sizes = {"a": a, "b": b, "from_angle": from_angle, "sweep": sweep}
        self._describe(pole=pole, **sizes)
        self._make("log_spiral", Rows().points(2, pole=pole).numbers(**sizes))


class Polyline(Shape):
    """Straight legs through the points, with rigid kinks."""

    def __init__(self, points: ArrayLike) -> None:
        self._describe(points=points)
        self._raw = self._side.polyline(point_list(points, 2, "the points"))


class Spline(Shape):
    """The cubic spline through the points. For measured ones, use `smoothed`."""

    def __init__(self, points: ArrayLike, closure: Closure | str = Closure.open) -> None:
        self._describe(points=points, closure=closure)
        self._raw = self._side.spline(
            point_list(points, 2, "the points"), number_of(Closure, closure)
        )


class Nurbs(Shape):
    """It has `degree + 1` more knots than points; by default they are clamped and uniform."""

    def __init__(
        self,
        degree: int,
        control_points: ArrayLike,
        knots: ArrayLike = (),
        weights: ArrayLike = (),
    ) -> None:
        self._describe(degree=degree, control_points=control_points, knots=knots, weights=weights)
        self._raw = self._side.nurbs(
            count(degree, "the degree"),
            point_list(control_points, 2, "the control points"),
            flat(knots, "knots")[0],
            flat(weights, "weights")[0],
        )


class Curve(Shape):
    """(x(t), y(t)) for t from `t_from` to `t_to`. The functions are sampled here, once."""

    def __init__(
        self,
        x_of_t: Callable[[float], float],
        y_of_t: Callable[[float], float],
        t_from: float,
        t_to: float,
    ) -> None:
        self._describe(x_of_t=x_of_t, y_of_t=y_of_t, t_from=t_from, t_to=t_to)
        self._sample((x_of_t, y_of_t), t_from, t_to)


class Chain(Shape):
    """Shapes end to end as one. Each starts where the one before ends, and kinks are rigid."""

    def __init__(self, *shapes: SomeShapes) -> None:
        self._describe(shapes=shapes)
        self._raw = self._side.chain(gathered(shapes, self._side)[0])


def arc_through(a: ArrayLike, b: ArrayLike, c: ArrayLike) -> Shape:
    """The arc from `a` through `b` to `c`."""
    shape = Shape._of(None, False, f"arc_through({brief(a)}, {brief(b)}, {brief(c)})")
    shape._make("arc_through", Rows().points(2, a=a, b=b, c=c))
    return shape


def smoothed(
    points: ArrayLike,
    standard_deviation: float | None = None,
    closure: Closure | str = Closure.open,
) -> Shape:
    """A smooth shape among noisy points. Without a `standard_deviation`, that is estimated."""
    raw = core.plane.smoothed(
        point_list(points, 2, "the points"),
        None if standard_deviation is None else number(standard_deviation, "standard_deviation"),
        number_of(Closure, closure),
    )
    return Shape._of(raw, False, f"smoothed({brief(points)})")


def moved(shape: SomeShapes, offset: ArrayLike) -> Shape:
    """A shifted copy, or one for each row of `offset`."""
    return copied(Shape, "moved", shape, lambda rows: rows.points(2, offset=offset))


def turned(shape: SomeShapes, angle: ArrayLike, pivot: ArrayLike = (0, 0)) -> Shape:
    """A copy that is turned counter-clockwise about `pivot`."""
    return copied(Shape, "turned", shape, lambda r: r.numbers(angle=angle).points(2, pivot=pivot))


def mirrored(shape: SomeShapes, angle: ArrayLike, pivot: ArrayLike = (0, 0)) -> Shape:
    """A copy that is mirrored in the line through `pivot` at `angle` to the x axis."""
    return copied(Shape, "mirrored", shape, lambda r: r.numbers(angle=angle).points(2, pivot=pivot))


def reversed_shape(shape: SomeShapes) -> Shape:
    """The same curve, run from its end to its start."""
    return copied(Shape, "reversed", shape, lambda rows: rows)


def length_in(side: Any, shape: Any) -> Values:
    raw, is_many = gathered(shape, side)
    return columns(side.length(raw), is_many)[0]


def measured(side: Any, name: str, shape: Any, fraction: ArrayLike) -> list[Values]:
    fractions, is_many = flat(fraction, "the fraction")
    return columns(getattr(side, name)(gathered(shape, side)[0], fractions), is_many)


def length(shape: SomeShapes) -> Values:
    """The arc length."""
    return length_in(core.plane, shape)


def point_at(shape: Shape, fraction: ArrayLike) -> Point | Points:
    """The `Point` at a fraction of the length, or `Points` for many."""
    return points_of(Point, measured(core.plane, "point_at", shape, fraction))


def angle_at(shape: Shape, fraction: ArrayLike) -> Values:
    """The tangent's angle to the x axis. It starts between -π and π, and counts whole turns."""
    return measured(core.plane, "angle_at", shape, fraction)[0]


def curvature_at(shape: Shape, fraction: ArrayLike) -> Values:
    """The curvature, which is positive where the shape turns left."""
    return measured(core.plane, "curvature_at", shape, fraction)[0]


def radians(degrees: ArrayLike) -> Values:
    """All angles are in radians."""
    return math.radians(degrees) if isinstance(degrees, (int, float)) else np.radians(degrees)
