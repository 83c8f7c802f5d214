"""A structure in space, and the bare element."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import EllipsisType
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Rows, brief, floats, number
from .._choices import Loading
from .._element import ElementBase
from .._engine import core
from .._errors import InvalidModel
from .._handles import End, Member, Obstacle, SomeEnds, SomeMembers, identities, identity, is_of
from .._parts import Part, Scheme
from .._shapes import AnyShape
from .._structure_base import StructureBase, either, optional, varying, whole
from ._laws import Law
from ._obstacles import Solid
from ._shapes import SomeShapes
from ._state import State
from ._values import Axes, Displacement, Dof, Eigenstrain, Force, Here, Point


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
        self,
        end: SomeEnds | Obstacle,
        dof: str | Sequence[Any] | None = None,
        amount: ArrayLike | None = None,
        loading: Loading | str = Loading.growing,
        *,
        x: float | None = None,
        y: float | None = None,
        z: float | None = None,
        rotation: ArrayLike | None = None,
    ) -> None:
        """`move(end, dof, amount)` imposes a translation: on a pin, a clamp or a roller, it is the
        support that moves. `move(obstacle, z=…)` shifts an obstacle."""
        parts = {"x": x, "y": y, "z": z, "rotation": rotation}
        if isinstance(end, Obstacle):
            if amount is not None:
                raise TypeError("move an obstacle by keywords, as in move(obstacle, z=-1)")
            shift = either(dof, parts, Displacement)
            self._each("move_obstacle", Obstacle, end, lambda rows: _columns(rows, shift), loading)
            self._drive(end, any(shift[:3]) or any(shift.rotation), loading)
        elif amount is None or any(part is not None for part in parts.values()):
            raise TypeError('move an end with a dof and an amount, as in move(end, "z", -1)')
        else:
            self._move(end, cast(str, dof), amount, loading)

    def turn(
        self,
        end: SomeEnds | Obstacle,
        axis: ArrayLike,
        angle: ArrayLike,
        loading: Loading | str = Loading.growing,
        *,
        pivot: ArrayLike | None = None,
    ) -> None:
        """Holds an end's rotation, and drives it about an axis, through any number of turns. An
        obstacle turns about an axis through a `pivot`, which any shift takes along."""
        if isinstance(end, Obstacle) != (pivot is not None):
            raise TypeError("an obstacle turns about a pivot, and an end has none")

        def columns(rows: Rows) -> Rows:
            about = {} if pivot is None else {"pivot": pivot}
            return rows.points(3, **about, axis=axis).numbers(angle=angle)

        if isinstance(end, Obstacle):
            self._each("turn_obstacle", Obstacle, end, columns, loading)
            self._drive(end, bool(np.any(angle)), loading)
        else:
            self._each("turn", End, end, columns, loading)

    def resize(
        self, obstacle: Obstacle, change: float, loading: Loading | str = Loading.growing
    ) -> None:
        """Changes the radius of a sphere, a cylinder or a channel."""
        self._each("resize", Obstacle, obstacle, lambda rows: rows.numbers(change=change), loading)
        self._drive(obstacle, change != 0, loading)

    def obstacle(self, solid: Solid) -> Obstacle:
        """A rigid body that members may touch, once `contact` says so."""
        if not isinstance(solid, Solid):
            raise TypeError(
                f"{brief(solid)} is no obstacle in space; give a Wall, a Sphere, a Cylinder or a "
                "Channel of curvebeam.space"
            )
        return Obstacle(tuple(getattr(self._raw, solid._call)(*solid._arguments)))

    def contact(
        self,
        member: SomeMembers,
        obstacle: Obstacle | SomeMembers | EllipsisType = ...,
        *,
        offset: float | None = None,
        friction: float = 0,
        other_offset: float | None = None,
    ) -> None:
        """Keeps members out of an obstacle, out of other members, or else out of each other.

        Members count as round. A surface is `offset` from its centreline: by default the radius of
        a round section. `friction` is Coulomb's coefficient.
        """
        ids, _ = identities(Member, member)
        coefficient = number(friction, "the friction")
        if obstacle is ... or is_of(Member, obstacle):
            self._contact_between(ids, obstacle, offset, other_offset, coefficient)
        elif other_offset is not None:
            raise TypeError("other_offset is for another member; an obstacle has none")
        else:
            own = identity(Obstacle, obstacle)
            self._raw.contact(ids, own, optional(offset, "the offset"), coefficient)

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
