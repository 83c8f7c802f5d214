"""Points, forces and other plain results in space."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from .._arrays import Values
from .._choices import Choice
from .._values import Contact as PlaneContact
from .._values import as_vector


class Dof(Choice):
    """`rotation` stands for all three ways of turning."""

    x = "x"
    y = "y"
    z = "z"
    rotation = "rotation"


@as_vector
class Point(NamedTuple):
    """Wherever a point or a vector is asked for, any triple will do."""

    x: Values
    y: Values
    z: Values


ZERO = Point(0.0, 0.0, 0.0)


@as_vector
class Force(NamedTuple):
    """A force and a moment, in global axes."""

    x: Values = 0.0
    y: Values = 0.0
    z: Values = 0.0
    moment: Any = ZERO


@as_vector
class Displacement(NamedTuple):
    """A displacement, and a rotation as its axis times its angle, in global axes."""

    x: Values = 0.0
    y: Values = 0.0
    z: Values = 0.0
    rotation: Any = ZERO


class Contact(PlaneContact):
    """Where an obstacle or an `other` member presses, as in the plane."""

    force: Force  # type: ignore[assignment]
    position: Point  # type: ignore[assignment]


class Eigenstrain(NamedTuple):
    """What a member takes on free of stress. `curvature` is (twist, y, z), in section axes."""

    strain: Values = 0.0
    curvature: Any = ZERO


class Axes(NamedTuple):
    """A section's three unit vectors. x runs along the member."""

    x: Any
    y: Any
    z: Any


class Here(NamedTuple):
    """What a potential is told of a section: where it is now, and how it came there."""

    position: Point
    displacement: Point
    axes: Axes
    fraction: Values


@dataclass(frozen=True, eq=False)
class Station:
    """One cross-section of a loaded rod, or many as arrays.

    `force` and `moment` are in global axes, and all that follows them is in the section's.
    """

    fraction: Values
    position: Any
    displacement: Displacement
    axes: Axes
    force: Any
    moment: Any
    normal: Values
    shear_y: Values
    shear_z: Values
    torque: Values
    moment_y: Values
    moment_z: Values
    strain: Any
    curvature_change: Any


class PeakStress(NamedTuple):
    """The stress of greatest magnitude in a member, with its sign, and where it is."""

    stress: Values
    fraction: Values
    y: Values
    z: Values
