"""A structure in equilibrium, and the shapes of its small motions."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Rows, Values, brief, flat
from ._choices import Stability, number_of
from ._errors import ModelWarning
from ._handles import End, Member, Obstacle, SomeEnds, SomeMembers, identities, identity
from ._values import (
    Contact,
    Displacement,
    Force,
    Overlap,
    PeakStress,
    Point,
    Snap,
    Station,
    columns,
    points_of,
)

if TYPE_CHECKING:
    from . import space
    from ._structure_base import StructureBase


def read(call: Any, kind: Any, target: object) -> list[Values]:
    ids, is_many = identities(kind, target)
    return columns(call(ids), is_many)


SomeContact = TypeVar("SomeContact", bound=Contact)


def contacts_on(
    raw: Any, member: Member, kind: type[SomeContact], parts: Callable[[Any], tuple[Any, Any]]
) -> list[SomeContact]:
    """`parts` makes the force and the position out of their numbers."""
    found = []
    for numbers, party, is_member, slips in raw.contacts(identity(Member, member)):
        start, to, *middle, normal_force = numbers.tolist()[0]
        made = kind(start, to, *parts(middle), None if is_member else Obstacle(tuple(party)))
        made._normal_force, made.slips = normal_force, slips
        made.other = Member(tuple(party)) if is_member else None
        found.append(made)
    return found


class StateBase:
    """What states tell alike in the plane and in space."""

    def __init__(self, raw: Any, structure: StructureBase) -> None:
        self._raw = raw
        self._structure = structure  # a copy that no one changes

    @staticmethod
    def _displacement_of(values: list[Values]) -> Any:
        raise NotImplementedError

    def _reactions(self, ends: SomeEnds) -> list[Values]:
        values = read(self._raw.reaction, End, ends)
        if np.ndim(values[0]) > 0:
            rows = np.column_stack([*values, self._structure.position(ends)])
            rows = rows[np.any(values, axis=0)]
            if len(np.unique(rows, axis=0)) < len(rows):
                text = (
                    "some of these ends are at one joint, and each has its whole reaction; for a "
                    "sum, give one end of each joint"
                )
                warnings.warn(text, ModelWarning, stacklevel=3)
        return values

    def _stations(self, member: Member, fractions: ArrayLike | None) -> list[Values]:
        at, is_many = (None, True) if fractions is None else flat(fractions, "the fraction")
        return columns(self._raw.along(identity(Member, member), at), is_many)

    @staticmethod
    def _fibres(call: Any, member: Member, **place: ArrayLike) -> Values:
        rows = Rows().numbers(**place)
        return columns(call(identity(Member, member), rows.array()), rows.is_many)[0]

    @property
    def load_factor(self) -> float:
        return float(self._raw.load_factor())

    def stiffness(self, end: End, dof: str) -> float:
        """The rate of force against displacement at an end, or of its reaction if it is held."""
        way = number_of(self._structure._dof, dof)
        return float(self._raw.stiffness(identity(End, end), way))

    def compliance(self, end: SomeEnds) -> Array:
        """The rate of displacement i against a further force j there; zero where it is held."""
        ids, is_many = identities(End, end)
        size = 3 * (self._structure._axes - 1)
        matrices: Array = self._raw.compliance(ids).reshape(-1, size, size)
        return matrices if is_many else matrices[0]

    @property
    def strain_energy(self) -> float:
        """In all members, springs and foundations."""
        return float(self._raw.strain_energy())

    def strain_energy_of(self, member: SomeMembers) -> Values:
        """In a member."""
        return read(self._raw.member_energy, Member, member)[0]

    @property
    def dissipated_energy(self) -> float:
        """What the materials have turned into heat so far."""
        return float(self._raw.dissipated_energy())

    def dissipated_energy_of(self, member: SomeMembers) -> Values:
        """In a member."""
        return read(self._raw.member_dissipation, Member, member)[0]

    @property
    def stability(self) -> Stability:
        return list(Stability)[int(self._raw.stability())]

    @property
    def unstable_modes(self) -> int:
        """Raises under follower loads, unless there is mass."""
        return int(self._raw.unstable_modes())

    @property
    def branch_points(self) -> Array:
        """The load factors at which the way here left one branch for another."""
        points: Array = self._raw.branch_points()[:, 0]
        return points

    @property
    def snaps(self) -> list[Snap]:
        """The jumps on the way here."""
        return [Snap(*row) for row in self._raw.snaps().tolist()]

    @property
    def warnings(self) -> list[str]:
        """Those of its structure."""
        return list(self._raw.warnings())

    @property
    def iterations(self) -> int:
        """How often the analysis had linearised the structure when it got here."""
        return int(self._raw.iterations())

    def spans(self, member: SomeMembers) -> Values:
        """How many spans a member is cut into."""
        spans = read(self._raw.spans, Member, member)[0]
        return int(spans) if isinstance(spans, float) else spans.astype(int)

    def __deepcopy__(self, _: object) -> StateBase:
        return self

    def __repr__(self) -> str:
        stability = self.stability
        known = "stability unknown" if stability is Stability.unknown else stability
        return f"<State at load factor {self.load_factor:.9g}, {known}>"

    def _repr_svg_(self) -> str:
        from ._pictures import svg_of_structure

        return svg_of_structure(self._structure, [self])


class State(StateBase):
    """A plane structure in equilibrium. It never changes, and outlives the structure.

    Asked about many ends, members or fractions, it answers with arrays.
    """

    @staticmethod
    def _displacement_of(values: list[Values]) -> Displacement:
        return Displacement(*values)

    def displacement(self, target: SomeEnds | Obstacle) -> Displacement:
        """Of an end, or how far an obstacle has been shifted and turned."""
        if isinstance(target, Obstacle):
            return Displacement(*read(self._raw.obstacle_displacement, Obstacle, target))
        return Displacement(*read(self._raw.displacement, End, target))

    def reaction(self, target: SomeEnds | Obstacle) -> Force:
        """What the supports and springs put on an end's joint; or what an obstacle puts on the
        structure, with the moment about the origin."""
        if isinstance(target, Obstacle):
            return Force(*read(self._raw.obstacle_reaction, Obstacle, target))
        return Force(*self._reactions(target))

    def contacts(self, member: Member) -> list[Contact]:
        """Where obstacles and other members press on a member, from its start to its end."""
        return contacts_on(self._raw, member, Contact, lambda n: (Force(*n[:3]), Point(*n[3:])))

    def at(self, member: Member, fraction: ArrayLike) -> Station:
        """The section at a fraction of a member's length: just past any kink or point load."""
        return self.along(member, fraction)

    def along(self, member: Member, fractions: ArrayLike | None = None) -> Station:
        """Sections as arrays. Without `fractions`, enough to plot, with both sides of each jump."""
        n = self._stations(member, fractions)
        return Station(n[0], points_of(Point, n[1:3]), Displacement(*n[3:6]), *n[6:])

    def stress(self, member: Member, fraction: ArrayLike, z: ArrayLike) -> Values:
        """The normal stress at z from the centroid towards the member's right."""
        return self._fibres(self._raw.stress, member, fraction=fraction, z=z)

    def plastic_strain(self, member: Member, fraction: ArrayLike, z: ArrayLike) -> Values:
        """What that fibre's strain would be without its stress and any eigenstrain."""
        return self._fibres(self._raw.plastic_strain, member, fraction=fraction, z=z)

    def peak_stress(self, member: SomeMembers) -> PeakStress:
        """The stress of greatest magnitude, and where it is."""
        return PeakStress(*read(self._raw.peak_stress, Member, member))


def overlaps(state: State) -> list[Overlap]:
    """Where members have passed through each other, or one through itself, for want of a contact.

    Those that cross as drawn are taken to lie in different planes.
    """
    if not isinstance(state, State):
        raise TypeError(f"{brief(state)} is not the State of a plane structure")
    return [
        Overlap(Member(tuple(first)), fraction, Member(tuple(other)), other_fraction, Point(x, y))
        for first, fraction, other, other_fraction, x, y in state._raw.overlaps()
    ]


class Mode:
    """A shape of small motions.

    That of a limit or a bifurcation has a largest rotation of about 1, and that of a vibration a
    mass of 1.
    """

    def __init__(self, raw: Any, structure: StructureBase) -> None:
        self._raw = raw
        self._displacement_of: Callable[[list[Values]], Displacement | space.Displacement]
        self._displacement_of = structure._state_type._displacement_of

    def displacement(self, end: SomeEnds) -> Displacement | space.Displacement:
        """Of one end, or arrays for many."""
        return self._displacement_of(read(self._raw.displacement, End, end))

    def at(self, member: Member, fraction: ArrayLike) -> Displacement | space.Displacement:
        """The displacement at one fraction of a member's length, or at many."""
        fractions, is_many = flat(fraction, "the fraction")
        moves = self._raw.at(identity(Member, member), fractions)
        return self._displacement_of(columns(moves, is_many))

    def __repr__(self) -> str:
        return "<Mode>"
