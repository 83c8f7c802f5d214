"""A structure in space, in equilibrium."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays import Values, flat
from .._handles import End, Member, Obstacle, SomeEnds, SomeMembers, identity
from .._state import StateBase, contacts_on, read
from .._values import columns, points_of
from ._values import Axes, Contact, Displacement, Force, PeakStress, Point, Station


def _force_of(n: list[Values]) -> Force:
    return Force(n[0], n[1], n[2], points_of(Point, n[3:6]))


class State(StateBase):
    """Rods in equilibrium. It never changes, and outlives the structure.

    Asked about many ends, members or fractions, it answers with arrays.
    """

    @staticmethod
    def _displacement_of(values: list[Values]) -> Displacement:
        return Displacement(values[0], values[1], values[2], points_of(Point, values[3:]))

    def displacement(self, end: SomeEnds | Obstacle) -> Displacement:
        """Of an end or an obstacle. Its rotation counts whole turns on an axle, or under `turn`."""
        if isinstance(end, Obstacle):
            return self._displacement_of(read(self._raw.obstacle_displacement, Obstacle, end))
        return self._displacement_of(read(self._raw.displacement, End, end))

    def reaction(self, end: SomeEnds | Obstacle) -> Force:
        """What the supports and springs put on an end's joint; or what an obstacle puts on the
        structure, with the moment about the origin."""
        if isinstance(end, Obstacle):
            return _force_of(read(self._raw.obstacle_reaction, Obstacle, end))
        return _force_of(self._reactions(end))

    def contacts(self, member: Member) -> list[Contact]:
        """Where obstacles and other members press on a member, from its start to its end."""
        return contacts_on(self._raw, member, Contact, lambda n: (_force_of(n), Point(*n[6:])))

    def at(self, member: Member, fraction: ArrayLike) -> Station:
        """The section at a fraction of a member's length: just past any kink or point load."""
        return self.along(member, fraction)

    def along(self, member: Member, fractions: ArrayLike | None = None) -> Station:
        """Sections as arrays. Without `fractions`, enough to plot, with both sides of each jump."""
        n = self._stations(member, fractions)
        position, x, y, z, force, moment, strain, curvature = (
            points_of(Point, n[i : i + 3]) for i in (1, 10, 13, 16, 19, 22, 31, 34)
        )
        move = self._displacement_of(n[4:10])
        parts = (n[0], position, move, Axes(x, y, z), force, moment, *n[25:31], strain, curvature)
        return Station(*parts)

    def stress(self, member: Member, fraction: ArrayLike, y: ArrayLike, z: ArrayLike) -> Values:
        """The normal stress at (y, z) in the section's axes."""
        return self._fibres(self._raw.stress, member, fraction=fraction, y=y, z=z)

    def plastic_strain(
        self, member: Member, fraction: ArrayLike, y: ArrayLike, z: ArrayLike
    ) -> Values:
        """What that fibre's normal strain would be without its stress and any eigenstrain."""
        return self._fibres(self._raw.plastic_strain, member, fraction=fraction, y=y, z=z)

    def torsional_stress(self, member: Member, fraction: ArrayLike) -> Values:
        """The greatest shear stress that the torque causes in a section, with its sign."""
        fractions, is_many = flat(fraction, "the fraction")
        return columns(self._raw.torsional_stress(identity(Member, member), fractions), is_many)[0]

    def peak_stress(self, member: SomeMembers) -> PeakStress:
        """The normal stress of greatest magnitude, and where it is."""
        return PeakStress(*read(self._raw.peak_stress, Member, member))

    def peak_torsional_stress(self, member: SomeMembers) -> PeakStress:
        """The same for `torsional_stress`."""
        return PeakStress(*read(self._raw.peak_torsional_stress, Member, member))
