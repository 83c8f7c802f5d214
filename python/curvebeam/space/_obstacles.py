"""The forms of obstacles in space."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from .._arrays import Described, Rows, number
from .._engine import core
from .._shapes import AnyShape, gathered


class Solid(Described):
    """The form of an obstacle in space."""

    _call: str
    _arguments: tuple[Any, ...]

    def _keep(self, rows: Rows) -> None:
        self._arguments = (rows.array()[0].tolist(),)


class Wall(Solid):
    """Half of space. The normal points into free space."""

    _call = "add_wall"

    def __init__(self, point: ArrayLike, normal: ArrayLike) -> None:
        self._describe(point=point, normal=normal)
        self._keep(Rows(1).points(3, point=point, normal=normal))


class Sphere(Solid):
    """A ball."""

    _call = "add_sphere"

    def __init__(self, centre: ArrayLike, radius: float) -> None:
        self._describe(centre=centre, radius=radius)
        self._keep(Rows(1).points(3, centre=centre).numbers(radius=radius))


class Cylinder(Solid):
    """A solid one without ends, about an axis through a point."""

    _call = "add_cylinder"

    def __init__(self, point: ArrayLike, axis: ArrayLike, radius: float) -> None:
        self._describe(point=point, axis=axis, radius=radius)
        self._keep(Rows(1).points(3, point=point, axis=axis).numbers(radius=radius))


class Channel(Solid):
    """The inside of a tube along a smooth shape. It is open at both ends, and has no outside."""

    _call = "add_channel"

    def __init__(self, shape: AnyShape, radius: float) -> None:
        self._describe(shape=shape, radius=radius)
        self._arguments = gathered(shape, core.space)[0], number(radius, "the radius")
