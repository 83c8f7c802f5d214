"""A structure in space, and the bare element."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Rows, floats
from .._choices import Loading
from .._element import ElementBase
from .._engine import core
from .._errors import InvalidModel
from .._handles import End, Member, SomeEnds, SomeMembers, is_of
from .._parts import Part, Scheme
from .._shapes import AnyShape
from .._structure_base import StructureBase, either, varying, whole
from ._laws import Law
from ._shapes import SomeShapes
from ._state import State
from ._values import Axes, Dof, Eigenstrain, Force, Here, Point


def _columns(rows: Rows, value: Any) -> Rows:
    """A force or an eigenstrain: numbers, and last a vector."""
    *numbers, (name, vector) = value._asdict().items()
    return rows.numbers(**dict(numbers)).points(3, **{name: vector})


def _force(force: Any, x: Any, y: Any, z: Any, moment: Any) -> Any:
    return either(force, {"x": x, "y": y, "z": z, "moment": moment}, Force)


def _here(*numbers: Any) -> Here:
    position, displacement, *axes = (Point(*numbers[i : i + 3]) for i in range(0, 15, 3))
    return Here(position, displacement, Axes(*axes), numbers[15])


class Structure(StructureBase):
    """Rods in space, and the joints, supports and loads between them.

    Calls take many ends or members, and `loading`, as in the plane.
    """

    _side = core.space
    _axes = 3
    _dof = Dof
    _point = Point
    _state_type = State

    def add(self, shape: SomeShapes, law: Law | Part, scheme: Scheme | None = None) -> Any:
        """Adds a `Member`. A list of shapes, or a shape made from arrays, adds `Members`."""
        return self._add(shape, law, scheme)

    def ball(self, a: SomeEnds, b: SomeEnds) -> None:
        """Lets two ends share their translation, and turn freely."""
        self._connect("ball", a, b)

    def hinge(
        self, a: SomeEnds, b: SomeEnds, axis: ArrayLike, stiffness: ArrayLike | None = None
    ) -> None:
        """Lets two ends turn against each other about an axis, with a spring if one is given."""
        spring = {} if stiffness is None else {"stiffness": stiffness}
        call = "sprung_hinge" if spring else "hinge"
        self._connect(call, a, b, lambda rows: rows.points(3, axis=axis).numbers(**spring))

    def move(
        self, end: SomeEnds, dof: str, amount: ArrayLike, loading: Loading | str = Loading.growing
    ) -> None:
        """Imposes a translation. On a pin, a clamp or a roller, it is the support that moves."""
        self._move(end, dof, amount, loading)

    def turn(
        self,
        end: SomeEnds,
        axis: ArrayLike,
        angle: ArrayLike,
        loading: Loading | str = Loading.growing,
    ) -> None:
        """Holds an end's rotation, and drives it about an axis, through any number of turns."""
        self._each("turn", End, end, lambda r: r.points(3, axis=axis).numbers(angle=angle), loading)

    def axle(self, end: SomeEnds, axis: ArrayLike) -> None:
        """Pins an end, and lets it turn about one axis alone."""
        self._each("axle", End, end, lambda rows: rows.points(3, axis=axis))

    def sleeve(self, end: SomeEnds, axis: ArrayLike) -> None:
        """As `axle`, but it also slides along the axis."""
        self._each("sleeve", End, end, lambda rows: rows.points(3, axis=axis))

    def roller(self, end: SomeEnds, direction: ArrayLike) -> None:
        """Lets an end slide only along one direction."""
        self._each("roller", End, end, lambda rows: rows.points(3, direction=direction))

    def fork(self, end: SomeEnds) -> None:
        """Keeps an end from twisting about its member, and leaves all else free."""
        self._each("fork", End, end)

    def inclined_spring(self, end: SomeEnds, direction: ArrayLike, stiffness: ArrayLike) -> None:
        """A spring to the ground, along any direction."""
        self._each(
            "inclined_spring",
            End,
            end,
            lambda rows: rows.points(3, direction=direction).numbers(stiffness=stiffness),
        )

    def load(
        self,
        end: SomeEnds,
        force: Any = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A force and a moment in fixed directions: `load(end, z=600, moment=(1, 0, 0))`."""
        own = _force(force, x, y, z, moment)
        self._each("load", End, end, lambda rows: _columns(rows, own), loading)

    def follower(
        self,
        end: SomeEnds,
        force: Any = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A load that starts as given, and turns with its end."""
        own = _force(force, x, y, z, moment)
        self._each("follower", End, end, lambda rows: _columns(rows, own), loading)

    def point_load(
        self,
        member: SomeMembers,
        fraction: ArrayLike,
        force: Any = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        z: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A load at a fraction of a member's length."""
        own = _force(force, x, y, z, moment)
        self._each(
            "point_load",
            Member,
            member,
            lambda rows: _columns(rows.numbers(fraction=fraction), own),
            loading,
        )

    def distributed(
        self,
        member: SomeMembers,
        force: Any = None,
        loading: Loading | str = Loading.growing,
        breaks: ArrayLike = (),
        *,
        x: Any = None,
        y: Any = None,
        z: Any = None,
        moment: Any = None,
    ) -> None:
        """Force and moment per unloaded length. They may be functions, as in the plane."""
        own = varying(force, {"x": x, "y": y, "z": z, "moment": moment}, Force)
        self._spread("distributed", member, own, Force, loading, breaks)

    def eigenstrain(
        self,
        member: SomeMembers,
        value: Any = None,
        loading: Loading | str = Loading.growing,
        breaks: ArrayLike = (),
        *,
        strain: Any = None,
        curvature: Any = None,
    ) -> None:
        """A strain and a `curvature` (twist, y, z) free of stress. They may be functions."""
        own = varying(value, {"strain": strain, "curvature": curvature}, Eigenstrain)
        self._spread("eigenstrain", member, own, Eigenstrain, loading, breaks)

    def _spread(
        self, call: str, member: Any, value: Any, kind: Any, loading: Loading | str, breaks: Any
    ) -> None:
        if not callable(value):
            self._each(call, Member, member, lambda rows: _columns(rows, value), loading)
            return

        def numbers_at(fraction: float) -> Any:
            return _columns(Rows(1), whole(value(fraction), kind)).array()[0]

        self._along(call, member, numbers_at, loading, breaks)

    def self_weight(
        self,
        member: SomeMembers,
        unit_weight: ArrayLike,
        down: ArrayLike = (0, 0, -1),
        loading: Loading | str = Loading.growing,
    ) -> None:
        """Weight per volume. The law needs a section."""
        self._each(
            "self_weight",
            Member,
            member,
            lambda rows: rows.numbers(unit_weight=unit_weight).points(3, down=down),
            loading,
        )

    def mass(self, target: SomeMembers | SomeEnds, mass: ArrayLike, inertia: ArrayLike = 0) -> None:
        """Per unloaded length of a member, or a small body on an end.

        `inertia` is one number, or three: about a section's x, y and z, or about the global axes
        for a body. One number on a member is about y and z, with twice that about x.
        """
        call, kind = ("end_mass", End) if is_of(End, target) else ("mass", Member)
        if np.ndim(floats(inertia, "the inertia")) == 0:
            self._each("even_" + call, kind, target, lambda r: r.numbers(mass=mass, i=inertia))
        elif np.shape(inertia)[-1] == len(Point._fields):
            self._each(call, kind, target, lambda r: r.numbers(mass=mass).points(3, i=inertia))
        else:
            raise InvalidModel("give one inertia for all, or rows of three")

    def potential(
        self,
        member: SomeMembers,
        energy: Callable[[Here], Any],
        loading: Loading | str = Loading.growing,
    ) -> None:
        """Loads that derive from a smooth energy per unloaded length, as in the plane."""
        self._add_potential(member, energy, loading, _here)


class Element(ElementBase):
    """One rod, with twelve displacements: each end's translation and rotation vector."""

    _side = core.space
    _size = 12

    def __init__(self, shape: AnyShape, law: Law, scheme: Scheme | None = None) -> None:
        self._build(shape, law, scheme)
