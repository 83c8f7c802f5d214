"""What is stated alike in the plane and in space."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Rows, brief, count, flat, number
from ._choices import Choice, Loading, RotaryInertia, number_of
from ._errors import InvalidModel
from ._handles import (
    End,
    Ends,
    Handle,
    Member,
    Members,
    Obstacle,
    SomeEnds,
    SomeMembers,
    identities,
    in_pairs,
)
from ._laws import checked_law
from ._parts import Part, Scheme, raw_scheme
from ._probing import probes_along
from ._sampling import along_member
from ._shapes import gathered
from ._tracing import formula_of
from ._values import Point, Points, columns, points_of

if TYPE_CHECKING:
    from . import space

Own = TypeVar("Own", bound="StructureBase")
State = Callable[[Rows], Rows]


def optional(value: Any, name: str) -> float | None:
    return None if value is None else number(value, name)


def nothing(rows: Rows) -> Rows:
    return rows


class StructureBase:
    """Wherever a call takes an end or a member it takes many, with one number or one for each."""

    _side: ClassVar[Any]
    _axes: ClassVar[int]
    _dof: ClassVar[type[Choice]]
    _point: ClassVar[Any]
    _state_type: ClassVar[Any]
    _is_later_stage = False

    def __init__(self) -> None:
        self._raw = self._side.Structure()
        self._driven: Any = None  # what the load factor moves first, for the picture of a path

    def copy(self: Own) -> Own:
        """One that can be changed apart from this. Handles hold in both."""
        made = type(self).__new__(type(self))
        made.__dict__.update(self.__dict__, _raw=self._side.Structure(self._raw))
        return made

    __copy__ = copy

    def __deepcopy__(self: Own, _: object) -> Own:
        return self.copy()

    def _add_potential(
        self,
        member: SomeMembers,
        energy: Callable[[Any], Any],
        loading: Loading | str,
        here: Callable[..., Any],
    ) -> None:
        members = identities(Member, member)[0]
        if len(members) > 0:
            formula = formula_of(energy, here, probes_along(self._raw, members, self._axes))
            self._raw.potential(members, formula, number_of(Loading, loading))

    def _each(
        self,
        call: str,
        kind: type[Handle],
        target: object,
        state: State = nothing,
        loading: Loading | str = Loading.growing,
    ) -> None:
        ids, _ = identities(kind, target)
        getattr(self._raw, call)(ids, state(Rows(len(ids))).array(), number_of(Loading, loading))

    def _connect(self, call: str, a: SomeEnds, b: SomeEnds, state: State = nothing) -> None:
        first, second = in_pairs(a, b)
        getattr(self._raw, call)(first, second, state(Rows(len(first))).array())

    def _along(
        self,
        call: str,
        member: SomeMembers,
        function: Callable[[float], Sequence[float]],
        loading: Loading | str,
        breaks: ArrayLike,
    ) -> None:
        ids, _ = identities(Member, member)
        sampled = along_member(function, "the varying load", flat(breaks, "breaks")[0])
        getattr(self._raw, call + "_along")(ids, sampled, number_of(Loading, loading))

    def _add(self, shape: Any, law: Any, scheme: Scheme | None) -> Any:
        shapes, is_many = gathered(shape, self._side)
        if isinstance(law, Part):
            if scheme is not None:
                raise InvalidModel(f"a {type(law).__name__} takes no scheme; leave it out")
            ids = law._add(self._raw, shapes)
        else:
            arguments = checked_law(law, self._side)._arguments(len(shapes))
            ids = self._raw.add(shapes, *arguments, raw_scheme(scheme))
        return Members(ids) if is_many else Member(tuple(ids[0]))

    @overload
    def node(self, member: Member, fraction: float) -> End: ...
    @overload
    def node(self, member: SomeMembers, fraction: ArrayLike) -> Ends: ...
    def node(self, member: SomeMembers, fraction: ArrayLike) -> End | Ends:
        """An `End` at a fraction of a member's length, or `Ends` for many of either."""
        ids, is_many = identities(Member, member)
        rows = Rows(len(ids) if is_many else None).numbers(fraction=fraction)
        fractions = rows.array()
        made = self._raw.node(np.resize(ids, (len(fractions), 2)), fractions)
        return Ends(made) if is_many or rows.is_many else End(tuple(made[0]))

    def member(self, index: int) -> Member:
        """The handle that `add` returned for the member of this index."""
        return Member(tuple(self._raw.members(count(index, "the index"), 1)[0]))

    @property
    def member_count(self) -> int:
        return int(self._raw.member_count())

    @property
    def members(self) -> Members:
        """All of them."""
        return Members(self._raw.members(0, self.member_count))

    @property
    def ends(self) -> Ends:
        """The starts of all members, and then their ends."""
        members = self.members
        return members.start + members.end

    @property
    def warnings(self) -> list[str]:
        """Ends that may be meant to be joined, and rigid loops. An analysis warns of them too."""
        return list(self._raw.warnings())

    def position(self, end: SomeEnds) -> Point | space.Point | Points:
        """Where an end is before any load, or as a later stage starts: a `Point`, or `Points`."""
        ids, is_many = identities(End, end)
        return points_of(self._point, columns(self._raw.position(ids), is_many))

    def end_at(self, point: ArrayLike, tolerance: float | None = None) -> End:
        """The member's end that is nearest to a point, and the first of any that coincide.

        It must lie within `tolerance`, which by default is a thousandth of the structure's size.
        """
        share_of_size = 1e-3
        ends = self.ends
        if len(ends) == 0:
            raise InvalidModel("the structure has no members; add one")
        positions = np.asarray(self.position(ends))
        wanted = Rows(1).points(self._axes, point=point).array()
        distances = np.linalg.norm(positions - wanted, axis=1)
        nearest = int(np.argmin(distances))
        if tolerance is None:
            tolerance = share_of_size * np.ptp(np.vstack(self._raw.outlines(4)), axis=0).max()
        if not distances[nearest] <= number(tolerance, "the tolerance"):
            raise InvalidModel(
                f"no member ends at {brief(point)}; the nearest end is at "
                f"{tuple(positions[nearest].round(9).tolist())}, and `node` makes one elsewhere"
            )
        return ends[nearest]

    def join(self, a: SomeEnds, b: SomeEnds) -> None:
        """Joins two ends rigidly. In a later stage, that locks a hinge between them."""
        self._connect("join", a, b)

    def join_coincident(self, tolerance: float | None = None) -> None:
        """Joins all ends that touch. With a tolerance, also those that are so near to each other
        or to a member's side, as a drawing's may be."""
        if tolerance is None:
            self._raw.join_coincident()
        else:
            self._raw.join_within(number(tolerance, "the tolerance"))

    def pin(self, end: SomeEnds) -> None:
        """Holds an end, and lets it turn."""
        self._each("pin", End, end)

    def clamp(self, end: SomeEnds) -> None:
        """Holds an end and its rotation."""
        self._each("clamp", End, end)

    def fix(self, end: SomeEnds, dof: str) -> None:
        """Holds one displacement: a `Dof`, or its name."""
        self._each("fix", End, end, lambda rows: rows.numbers(dof=number_of(self._dof, dof)))

    def release(self, end: SomeEnds, dof: str | None = None) -> None:
        """In a later stage: takes away the supports and moves at an end's joint, or those in one
        direction. Their reaction fades as the load factor goes to 1. Springs stay."""
        if dof is None:
            self._each("release", End, end)
        else:
            way = number_of(self._dof, dof)
            self._each("release_dof", End, end, lambda rows: rows.numbers(dof=way))

    def spring(self, end: SomeEnds, dof: str, stiffness: ArrayLike) -> None:
        """A linear spring to the ground, which keeps its direction."""
        way = number_of(self._dof, dof)
        self._each("spring", End, end, lambda rows: rows.numbers(dof=way, stiffness=stiffness))

    def _move(self, end: SomeEnds, dof: str, amount: ArrayLike, loading: Loading | str) -> None:
        way = number_of(self._dof, dof)
        self._each("move", End, end, lambda rows: rows.numbers(dof=way, amount=amount), loading)
        is_driving = isinstance(end, End) and loading == Loading.growing and np.any(amount)
        if self._driven is None and is_driving:
            self._driven = end, dof

    def _drive(self, obstacle: Obstacle, moves: bool, loading: Loading | str) -> None:
        if self._driven is None and moves and loading == Loading.growing:
            self._driven = (obstacle,)

    def _contact_between(
        self, ids: Any, others: Any, offset: Any, other_offset: Any, friction: float
    ) -> None:
        """Among the members themselves, if `others` is left out."""
        offsets = optional(offset, "the offset"), optional(other_offset, "the other offset")
        if others is ...:
            self._raw.contact_among(ids, *offsets, friction)
            return
        other_ids, _ = identities(Member, others)
        if len(other_ids) == 0:
            raise TypeError("there is nothing to touch; give an obstacle or members")
        self._raw.contact_pairs(ids, other_ids, *offsets, friction)

    def density(
        self,
        member: SomeMembers,
        per_volume: ArrayLike,
        rotary: RotaryInertia | str = RotaryInertia.neglected,
    ) -> None:
        """Mass per volume, so the law needs a section."""
        own = number_of(RotaryInertia, rotary)
        self._each("density", Member, member, lambda r: r.numbers(density=per_volume, rotary=own))

    def gravity(self, acceleration: ArrayLike, loading: Loading | str = Loading.growing) -> None:
        """Gives weight to all masses, whether they are stated before or after."""
        vector = Rows(1).points(self._axes, gravity=acceleration).array()[0].tolist()
        self._raw.gravity(vector, number_of(Loading, loading))

    def __repr__(self) -> str:
        where = " in space" if self._axes == 3 else ""
        members = self.member_count
        return f"<Structure of {members} member{'' if members == 1 else 's'}{where}>"

    def _repr_svg_(self) -> str | None:
        from ._pictures import svg_of_structure

        return svg_of_structure(self, []) if self.member_count else None


def either(given: Any, named: dict[str, Any], kind: Any) -> Any:
    """A value that may be given whole, or by the keywords of its parts."""
    stated = {name: value for name, value in named.items() if value is not None}
    if given is None:
        return kind(**stated)
    if stated:
        raise TypeError(f"give a {kind.__name__} or its parts as keywords, but not both")
    return whole(given, kind)


def whole(given: Any, kind: Any) -> Any:
    """From a named tuple, a dictionary or a sequence of its first parts."""
    if isinstance(given, kind):
        return given
    if isinstance(given, dict):
        return kind(**given)
    if isinstance(given, np.ndarray) and given.ndim in (1, 2):
        given = list(given.T)
    # One number is too easily meant for another direction than x.
    if isinstance(given, (tuple, list)) and 2 <= len(given) <= len(kind._fields):
        return kind(*given)
    parts = ", ".join(kind._fields)
    raise TypeError(f"{brief(given)} is no {kind.__name__}; give ({parts}), or name the parts")


def varying(given: Any, named: dict[str, Any], kind: Any) -> Any:
    """As `either`, but a function of the fraction if the value or any part of it is one."""
    if callable(given) and all(part is None for part in named.values()):
        return given
    value = either(given, named, kind)
    if not any(callable(part) for part in value):
        return value
    return lambda at: kind(*(part(at) if callable(part) else part for part in value))
