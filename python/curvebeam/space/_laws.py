"""The laws of a rod, over (N, Vy, Vz, T, My, Mz) in the section's axes."""

from __future__ import annotations

from collections.abc import Callable

from numpy.typing import ArrayLike

from .._arrays import Values, floats
from .._engine import core
from .._errors import InvalidModel
from .._laws import ANISOTROPIC, SIMPLIFIED, AnyLaw
from .._materials import Material, state_inelastic
from .._sections import Section, checked


class WithTorsion(Section):
    """A section with a torsion constant J that you know. A `Polygon` needs one."""

    _has_torsion = True

    def __init__(self, section: Section, torsion_constant: ArrayLike) -> None:
        self._describe(section=checked(section), torsion_constant=torsion_constant)
        self._kind = section._kind
        self._sizes = {**section._sizes, "J": self.__dict__["torsion_constant"]}


def torsion_constant(section: Section) -> Values:
    """Saint-Venant's J."""
    return checked(section)._ask(core.space.torsion_constant)[0]


class Law(AnyLaw):
    """What relates the forces in a rod's section to its strains."""

    _side = core.space


class Simplified(Law):
    """`Simplified(EA, GJ, EI_y, EI_z)`, or `Simplified(section, E, G)` to get stresses too."""

    def __init__(
        self,
        first: ArrayLike | Section,
        second: ArrayLike,
        third: ArrayLike,
        fourth: ArrayLike | None = None,
        /,
    ) -> None:
        if isinstance(first, Section) and fourth is None:
            self._state(SIMPLIFIED, first, E=second, G=third)
        elif not isinstance(first, Section) and fourth is not None:
            self._state(SIMPLIFIED, EA=first, GJ=second, EI_y=third, EI_z=fourth)
        else:
            raise TypeError("give EA, GJ, EI_y and EI_z; or a section, E and G")


class Anisotropic(Law):
    """The 6 by 6 stiffness of a composite section. It is symmetric and positive definite."""

    def __init__(self, stiffness: ArrayLike) -> None:
        matrix = floats(stiffness, "the stiffness")
        if matrix.shape != (6, 6):
            raise InvalidModel(f"the stiffness has the shape {matrix.shape}; give 6 by 6")
        self._state(ANISOTROPIC)
        self._describe(stiffness=matrix)
        self._numbers = {f"entry {i}": x for i, x in enumerate(matrix.reshape(-1).tolist())}


class Inelastic(Law):
    """A law with a memory: the normal stress of every fibre follows the material.

    A `Circle` or a `Tube` of `Bilinear` also yields in torsion, by von Mises; all other torsion
    stays elastic. Until a fibre yields, it is `Simplified`.
    """

    def __init__(self, section: Section, material: Material, shear_modulus: ArrayLike) -> None:
        state_inelastic(self, section, material, shear_modulus=shear_modulus)


class WithShear(Law):
    """Adds the shear strains Vy/GA_y and Vz/GA_z to a law."""

    def __init__(self, law: Law, shear_y: ArrayLike, shear_z: ArrayLike) -> None:
        self._shear(law, shear_y=shear_y, shear_z=shear_z)


class Varying(Law):
    """A tapered or stepped rod, as in the plane. Its section may not come to a point."""

    def __init__(self, law_at_fraction: Callable[[float], Law], breaks: ArrayLike = ()) -> None:
        self._describe(law_at_fraction=law_at_fraction)
        self._vary(law_at_fraction, breaks)
