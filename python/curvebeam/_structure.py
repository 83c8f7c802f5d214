"""A structure in the plane."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from types import EllipsisType
from typing import Any, overload

from numpy.typing import ArrayLike

from ._arrays import Rows, brief, number
from ._choices import Dof, Loading, Side, number_of
from ._engine import core
from ._handles import End, Member, Obstacle, SomeEnds, SomeMembers, identities, identity, is_of
from ._laws import Law
from ._parts import Part, Scheme, Solid
from ._shapes import SomeShapes, real
from ._state import State
from ._structure_base import StructureBase, either, optional, varying, whole
from ._values import Displacement, Eigenstrain, Force, Here, Point


def _sampled(function: Callable[[float], Any], kind: Any) -> Callable[[float], Sequence[float]]:
    return lambda at: [real(part, "the load") for part in whole(function(at), kind)]


def _here(*n: Any) -> Here:
    return Here(Point(*n[:2]), Displacement(*n[2:5]), n[5])


class Structure(StructureBase):
    """Members in the plane, and the joints, supports and loads between them.

    Wherever a call takes an end or a member it takes many, with one number or one for each. A call
    that raises leaves the structure as it was. Loads grow with the load factor, unless they are
    given `loading="constant"`.
    """

    _side = core.plane
    _axes = 2
    _dof = Dof
    _point = Point
    _state_type = State

    def add(self, shape: SomeShapes, law: Law | Part, scheme: Scheme | None = None) -> Any:
        """Adds a `Member`. A list of shapes, or a shape made from arrays, adds `Members`."""
        return self._add(shape, law, scheme)

    def hinge(self, a: SomeEnds, b: SomeEnds, stiffness: ArrayLike | None = None) -> None:
        """Lets two ends share their translation alone, with a rotational spring if one is given."""
        if stiffness is None:
            self._connect("hinge", a, b)
        else:
            self._connect("sprung_hinge", a, b, lambda rows: rows.numbers(stiffness=stiffness))

    def roller(self, end: SomeEnds, angle: ArrayLike) -> None:
        """Lets an end slide only along the direction at `angle` to the x axis."""
        self._each("roller", End, end, lambda rows: rows.numbers(angle=angle))

    def inclined_spring(self, end: SomeEnds, angle: ArrayLike, stiffness: ArrayLike) -> None:
        """A spring to the ground, along the direction at `angle` to the x axis."""
        self._each("inclined_spring", End, end, lambda r: r.numbers(angle=angle, k=stiffness))

    @overload
    def move(
        self, target: SomeEnds, dof: str, amount: ArrayLike, loading: Loading | str = ...
    ) -> None: ...
    @overload
    def move(
        self,
        target: Obstacle,
        dof: Sequence[float] | None = ...,
        *,
        x: float = ...,
        y: float = ...,
        rotation: float = ...,
        loading: Loading | str = ...,
    ) -> None: ...
    def move(
        self,
        target: Any,
        dof: Any = None,
        amount: Any = None,
        loading: Loading | str = Loading.growing,
        *,
        x: float | None = None,
        y: float | None = None,
        rotation: float | None = None,
    ) -> None:
        """`move(end, dof, amount)` imposes a displacement. `move(obstacle, y=…)` shifts one."""
        parts = {"x": x, "y": y, "rotation": rotation}
        if not isinstance(target, Obstacle):
            if amount is None or any(part is not None for part in parts.values()):
                raise TypeError('move an end with a dof and an amount, as in move(end, "y", -1)')
            self._move(target, dof, amount, loading)
            return
        if amount is not None:
            raise TypeError("move an obstacle by keywords, as in move(obstacle, y=-1)")
        shift = either(dof, parts, Displacement)._asdict()
        self._each("move_obstacle", Obstacle, target, lambda r: r.numbers(**shift), loading)
        self._drive(target, any(shift.values()), loading)

    def turn(
        self,
        obstacle: Obstacle,
        pivot: ArrayLike,
        angle: float,
        loading: Loading | str = Loading.growing,
    ) -> None:
        """Turns an obstacle about a pivot, which any shift takes along."""
        self._each(
            "turn", Obstacle, obstacle, lambda r: r.points(2, pivot=pivot).numbers(a=angle), loading
        )
        self._drive(obstacle, angle != 0, loading)

    def resize(
        self, disc: Obstacle, change: float, loading: Loading | str = Loading.growing
    ) -> None:
        """Changes the radius of a disc."""
        self._each("resize", Obstacle, disc, lambda r: r.numbers(change=change), loading)
        self._drive(disc, change != 0, loading)

    def _push(
        self, call: str, kind: Any, target: Any, force: Force, loading: Loading | str, **first: Any
    ) -> None:
        self._each(call, kind, target, lambda r: r.numbers(**first, **force._asdict()), loading)

    def load(
        self,
        end: SomeEnds,
        force: ArrayLike | None = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A force and a moment in fixed directions: `load(end, y=-100)`."""
        self._push("load", End, end, _force(force, x, y, moment), loading)

    def follower(
        self,
        end: SomeEnds,
        force: ArrayLike | None = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A load that starts as given, and turns with its end."""
        self._push("follower", End, end, _force(force, x, y, moment), loading)

    def point_load(
        self,
        member: SomeMembers,
        fraction: ArrayLike,
        force: ArrayLike | None = None,
        loading: Loading | str = Loading.growing,
        *,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        moment: ArrayLike | None = None,
    ) -> None:
        """A load at a fraction of a member's length."""
        own = _force(force, x, y, moment)
        self._push("point_load", Member, member, own, loading, fraction=fraction)

    def distributed(
        self,
        member: SomeMembers,
        force: ArrayLike | Callable[[float], Any] | None = None,
        loading: Loading | str = Loading.growing,
        breaks: ArrayLike = (),
        *,
        x: Any = None,
        y: Any = None,
        moment: Any = None,
    ) -> None:
        """Force and moment per unloaded length, in fixed directions.

        The force, or any of its parts, may be a function of the fraction of the length. That is
        sampled here, once. Name in `breaks` any jumps that are closer than 1/300 of the length.
        """
        parts = {"x": x, "y": y, "moment": moment}
        self._spread("distributed", member, varying(force, parts, Force), Force, loading, breaks)

    def eigenstrain(
        self,
        member: SomeMembers,
        value: ArrayLike | Callable[[float], Any] | None = None,
        loading: Loading | str = Loading.growing,
        breaks: ArrayLike = (),
        *,
        strain: Any = None,
        curvature: Any = None,
    ) -> None:
        """A strain and a change of curvature free of stress, as heat gives. They may be functions,
        as for `distributed`."""
        own = varying(value, {"strain": strain, "curvature": curvature}, Eigenstrain)
        self._spread("eigenstrain", member, own, Eigenstrain, loading, breaks)

    def _spread(
        self, call: str, member: Any, value: Any, kind: Any, loading: Loading | str, breaks: Any
    ) -> None:
        if callable(value):
            self._along(call, member, _sampled(value, kind), loading, breaks)
        else:
            self._push(call, Member, member, value, loading)

    def self_weight(
        self, member: SomeMembers, unit_weight: ArrayLike, loading: Loading | str = Loading.growing
    ) -> None:
        """Weight per volume, along -y. The law needs a section."""
        self._each("self_weight", Member, member, lambda r: r.numbers(weight=unit_weight), loading)

    def pressure(
        self, member: SomeMembers, per_length: ArrayLike, loading: Loading | str = Loading.growing
    ) -> None:
        """Force per current length, normal to the deformed member and towards its left."""
        self._each("pressure", Member, member, lambda r: r.numbers(pressure=per_length), loading)

    def foundation(
        self,
        member: SomeMembers,
        *,
        normal: ArrayLike = 0,
        tangential: ArrayLike = 0,
        side: Side | str = Side.both,
    ) -> None:
        """A bed of springs: force per displacement and unloaded length, along the unloaded axes.
        Ground on one `side` only pushes."""
        parts = {"normal": normal, "tangential": tangential, "side": number_of(Side, side)}
        self._each("foundation", Member, member, lambda rows: rows.numbers(**parts))

    def potential(
        self,
        member: SomeMembers,
        energy: Callable[[Here], Any],
        loading: Loading | str = Loading.growing,
    ) -> None:
        """Loads that derive from an energy per unloaded length, which is a function of a `Here`.

        It must be pure, and made of operators, conditions, and elementary functions from `math` or
        NumPy. It is called here, mostly with stand-ins for the numbers, and never again.
        """
        self._add_potential(member, energy, loading, _here)

    def mass(self, target: SomeMembers | SomeEnds, mass: ArrayLike, inertia: ArrayLike = 0) -> None:
        """Per unloaded length of a member, or a small body on an end; with its rotary inertia."""
        call, kind = ("end_mass", End) if is_of(End, target) else ("mass", Member)
        self._each(call, kind, target, lambda rows: rows.numbers(mass=mass, inertia=inertia))

    def obstacle(self, solid: Solid) -> Obstacle:
        """A `Wall`, a `Disc` or an `Outline` that members may touch, once `contact` says so."""
        if not isinstance(solid, Solid):
            raise TypeError(f"{brief(solid)} is no obstacle; give a Wall, a Disc or an Outline")
        return Obstacle(tuple(getattr(self._raw, solid._call)(solid._raw)))

    def contact(
        self,
        member: SomeMembers,
        obstacle: Obstacle | SomeMembers | EllipsisType = ...,
        *,
        offset: ArrayLike | None = None,
        stiffness: float | None = None,
        side: Side | str = Side.both,
        friction: float = 0,
        other_offset: float | None = None,
    ) -> None:
        """Keeps members out of an obstacle, out of other members, or else out of each other.

        A surface is `offset` from its centreline: by default 0 against an obstacle, and half the
        depth of the section against members. `friction` is Coulomb's coefficient.

        A `stiffness`, per sinking and unloaded length, makes an obstacle soft. `side` is the side
        of the member that a disc of no radius is on, if it is drawn right on it.
        """
        ids, _ = identities(Member, member)
        coefficient = number(friction, "the friction")
        if obstacle is ... or is_of(Member, obstacle):
            if stiffness is not None or number_of(Side, side) != number_of(Side, Side.both):
                raise TypeError("stiffness and side are for an obstacle; leave them out")
            self._contact_between(ids, obstacle, offset, other_offset, coefficient)
            return
        if other_offset is not None:
            raise TypeError("other_offset is for another member; an obstacle has none")
        self._raw.contact(
            ids,
            identity(Obstacle, obstacle),
            Rows(len(ids)).numbers(offset=0 if offset is None else offset).array(),
            optional(stiffness, "the stiffness"),
            number_of(Side, side),
            coefficient,
        )


def _force(force: Any, x: Any, y: Any, moment: Any) -> Any:
    return either(force, {"x": x, "y": y, "moment": moment}, Force)
