"""Points, forces and other plain results in the plane."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ._arrays import Array, Values
from ._handles import Member, Obstacle

P = TypeVar("P")


def as_vector(kind: type[P]) -> type[P]:
    """Makes a named tuple add and scale by its parts. A tuple would grow longer."""
    make: Any = kind

    def by_parts(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        return lambda a, b: make(*(operation(x, y) for x, y in zip(a, b, strict=True)))

    make.__add__ = make.__radd__ = by_parts(operator.add)
    make.__sub__, make.__rsub__ = by_parts(operator.sub), by_parts(lambda x, y: y - x)
    make.__mul__ = make.__rmul__ = lambda a, factor: make(*(x * factor for x in a))
    make.__truediv__ = lambda a, divisor: make(*(x / divisor for x in a))
    make.__neg__ = lambda a: a * -1
    return kind


@as_vector
class Point(NamedTuple):
    """Wherever a point is asked for, any pair will do."""

    x: Values
    y: Values


class Points(np.ndarray[Any, np.dtype[np.float64]]):
    """An array with a point in each row, whose columns also have names."""

    @property
    def x(self) -> Array:
        return np.asarray(self)[..., 0]

    @property
    def y(self) -> Array:
        return np.asarray(self)[..., 1]

    @property
    def z(self) -> Array:
        if self.shape[-1] < 3:
            raise AttributeError("points in the plane have no z")
        return np.asarray(self)[..., 2]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        # What is computed from points need not be points.
        if array.shape == self.shape and array.dtype == self.dtype:
            return array.view(Points)
        return np.asarray(array)[()]


def columns(rows: Array, is_many: bool) -> list[Values]:
    return list(rows.T) if is_many else list(rows[0].tolist())


def points_of(kind: Callable[..., P], values: list[Values]) -> P | Points:
    """One point of a kind from floats, or `Points` from columns."""
    if isinstance(values[0], float):
        return kind(*values)
    return np.column_stack(values).view(Points)


@as_vector
class Force(NamedTuple):
    """A force and a counter-clockwise moment, in global axes."""

    x: Values = 0.0
    y: Values = 0.0
    moment: Values = 0.0


@as_vector
class Displacement(NamedTuple):
    """A displacement and a counter-clockwise rotation in radians, in global axes."""

    x: Values = 0.0
    y: Values = 0.0
    rotation: Values = 0.0


class Eigenstrain(NamedTuple):
    """A strain and a change of curvature that a member takes on free of stress."""

    strain: Values = 0.0
    curvature: Values = 0.0


class Here(NamedTuple):
    """What a potential is told of a section: where it is now, and how it came there."""

    position: Point
    displacement: Displacement
    fraction: Values


@dataclass(frozen=True, eq=False)
class Station:
    """One cross-section of a loaded member, or many as arrays.

    `normal` is positive in tension, `shear` towards the member's left, and `moment` where it turns
    the member left. The strains include any eigenstrain.
    """

    fraction: Values
    position: Any
    displacement: Displacement
    normal: Values
    shear: Values
    moment: Values
    strain: Values
    curvature_change: Values
    shear_strain: Values


class PeakStress(NamedTuple):
    """The stress of greatest magnitude in a member, with its sign, and where it is."""

    stress: Values
    fraction: Values
    z: Values


class Snap(NamedTuple):
    """A jump, and the fall in total potential energy that damping takes."""

    load_factor: float
    energy_released: float


class _ContactTuple(NamedTuple):
    start: float
    to: float
    force: Force
    position: Point
    obstacle: Obstacle | None


class Contact(_ContactTuple):
    """Where an obstacle or an `other` member presses, between two fractions.

    The moment is about `position`. `normal_force`, `slips` and `other` are not part of the tuple.
    """

    slips: bool = False
    other: Member | None = None
    _normal_force: float | None = None

    @property
    def normal_force(self) -> float:
        """The size of the force without its friction."""
        if self._normal_force is None:
            return float(np.linalg.norm(np.array(self.force[: len(self.position)])))
        return self._normal_force


class Overlap(NamedTuple):
    """Where the centrelines of two members cross, or that of one crosses itself."""

    member: Member
    fraction: float
    other: Member
    other_fraction: float
    position: Point
