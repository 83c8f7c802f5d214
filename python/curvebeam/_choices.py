"""Named choices. Each is equal to its name, which may be given in its place."""

from __future__ import annotations

from enum import Enum
from functools import cache

from ._errors import InvalidModel


class Choice(str, Enum):
    """The values of each stand in the order that they have in C++."""

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"

    def __str__(self) -> str:
        return self.name


@cache
def _names_of(kind: type[Choice]) -> list[str]:
    return list(kind.__members__)


def number_of(kind: type[Choice], given: object) -> int:
    names = _names_of(kind)
    if isinstance(given, str) and given in names:
        return names.index(given)
    raise InvalidModel(f"{given!r} is no {kind.__name__}; give one of {', '.join(names)}")


class Dof(Choice):
    """One of the three ways in which a point of a plane member can move."""

    x = "x"
    y = "y"
    rotation = "rotation"


class Loading(Choice):
    """Whether a load grows with the load factor, or is there in full before that rises."""

    growing = "growing"
    constant = "constant"


class Side(Choice):
    """As seen along a member, from its start to its end."""

    both = "both"
    left = "left"
    right = "right"


class Closure(Choice):
    """Whether a spline runs on from its last point to its first."""

    open = "open"
    closed = "closed"


class Inertia(Choice):
    """Which curved second moment a rectangle has: `truncated` is the paper's series."""

    exact = "exact"
    truncated = "truncated"


class RotaryInertia(Choice):
    """Whether `density` gives the sections a rotary inertia."""

    neglected = "neglected"
    included = "included"


class Spacing(Choice):
    """How the grid points of a `FiniteDifference` member are spread."""

    arc_length = "arc_length"
    parameter = "parameter"


class Formulation(Choice):
    """Ways to measure the strains of a section."""

    standard = "standard"
    simo_fox = "simo_fox"
    true_curvature = "true_curvature"
    decoupled = "decoupled"


class Branch(Choice):
    """What `trace` does at a bifurcation."""

    same = "same"
    stable = "stable"
    positive = "positive"
    negative = "negative"


class Stability(Choice):
    """It is `unknown` under follower loads, unless there is mass."""

    stable = "stable"
    unstable = "unstable"
    unknown = "unknown"


class Critical(Choice):
    """The kind of a critical point."""

    limit = "limit"
    bifurcation = "bifurcation"
    flutter = "flutter"


class Colour(Choice):
    """What the colour of a deformed member shows. `torque` is for rods in space."""

    state = "state"
    moment = "moment"
    normal = "normal"
    stress = "stress"
    torque = "torque"
    plastic_strain = "plastic_strain"


class Hardening(Choice):
    """Whether yielding widens the range of stress in which a fibre is elastic, or shifts it."""

    isotropic = "isotropic"
    kinematic = "kinematic"


class ElementStatus(Choice):
    """How the evaluation of a bare element ended."""

    converged = "converged"
    invalid_input = "invalid_input"
    no_inverse = "no_inverse"
    out_of_range = "out_of_range"
    not_converged = "not_converged"
