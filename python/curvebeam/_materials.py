"""Materials with a history, and the plane law that takes them."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ._arrays import Described, brief, floats
from ._choices import Hardening, number_of
from ._engine import core
from ._errors import InvalidModel
from ._laws import AnyLaw, Law
from ._sections import Section, checked

# As `LawKind` in C++. A table has a kind for each `Hardening`.
_BILINEAR, _SUPERELASTIC, _TABULATED = range(5, 8)


class Material(Described):
    """What gives a fibre its stress from its strain and its history."""

    _kind: int
    _numbers: dict[str, Any]

    def _state(self, kind: int, **numbers: ArrayLike) -> None:
        self._describe(**numbers)
        self._kind = kind
        self._numbers = {name: self.__dict__[name] for name in numbers}


class Bilinear(Material):
    """Elastic up to the yield stress, and then of a lesser slope, with kinematic hardening."""

    def __init__(
        self, modulus: ArrayLike, yield_stress: ArrayLike, slope_after: ArrayLike = 0
    ) -> None:
        self._state(
            _BILINEAR,
            modulus=modulus,
            yield_stress=yield_stress,
            slope_after=slope_after,
        )


class Tabulated(Material):
    """A stress curve through points (strain, stress).

    The first is where it yields, and so gives the modulus. Beyond the last the stress stays as it
    is.
    """

    def __init__(self, points: ArrayLike, hardening: Hardening | str) -> None:
        table = floats(points, "the stress table")
        if table.ndim != 2 or table.shape[1] != 2:
            raise InvalidModel(f"the stress table is {brief(points)}; give (strain, stress) pairs")
        if len(table) > core.limits.table_points + 1:
            raise InvalidModel(
                f"the stress table has {len(table)} points; the limit is {core.limits.table_points}"
            )
        self._kind = _TABULATED + number_of(Hardening, hardening)
        self._describe(points=table, hardening=Hardening(hardening))
        self._numbers = {f"entry {i}": x for i, x in enumerate(table.reshape(-1).tolist())}


class Superelastic(Material):
    """A shape-memory alloy, alike in tension and compression.

    It transforms on an upper plateau, by `transformation_strain` at most, and comes back on a lower
    one. The two stresses are those at the plateaus' ends of least strain.
    """

    def __init__(
        self,
        modulus: ArrayLike,
        loading_stress: ArrayLike,
        unloading_stress: ArrayLike,
        transformation_strain: ArrayLike,
        plateau_slope: ArrayLike = 0,
    ) -> None:
        self._state(
            _SUPERELASTIC,
            modulus=modulus,
            loading_stress=loading_stress,
            unloading_stress=unloading_stress,
            transformation_strain=transformation_strain,
            plateau_slope=plateau_slope,
        )


def state_inelastic(law: AnyLaw, section: Section, material: object, **moduli: ArrayLike) -> None:
    if not isinstance(material, Material):
        raise TypeError(
            f"the material is {brief(material)}; give a Bilinear, a Tabulated or a Superelastic, "
            "as only C++ takes a material of your own"
        )
    law._describe(section=section, material=material)
    law._state(material._kind, checked(section), **moduli)
    law._numbers = {
        **section._sizes,
        **material._numbers,
        **{k: law._numbers[k] for k in moduli},
    }


class Inelastic(Law):
    """A law with a memory: every fibre follows the material. Until one yields, `Consistent`."""

    def __init__(self, section: Section, material: Material) -> None:
        state_inelastic(self, section, material)
