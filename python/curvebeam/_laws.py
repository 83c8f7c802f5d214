"""Section laws in the plane, and what those in space share with them.

A number in a law may be an array, with an entry for each of many members.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextvars import ContextVar
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, Described, Rows, Values, brief, flat, number
from ._choices import Formulation, number_of
from ._engine import core
from ._errors import InvalidModel
from ._sampling import along_member, stress_table
from ._sections import NO_SECTION, Section, checked
from ._shapes import real
from ._values import columns

# As `LawKind` in C++.
SIMPLIFIED, _CONSISTENT, _ST_VENANT_KIRCHHOFF, _FIBRES, ANISOTROPIC = range(5)


class SectionForces(NamedTuple):
    """N is positive in tension, and M where it turns the member left."""

    normal: Values = 0.0
    moment: Values = 0.0


class Strains(NamedTuple):
    """The centreline's strain and change of curvature, per unloaded length."""

    strain: Values = 0.0
    curvature_change: Values = 0.0


class SectionState(NamedTuple):
    """Two strains, axial then bending, and the two forces that do work on them."""

    strains: Sequence[float]
    forces: Sequence[float]


# A taper makes its law hundreds of times, and only one of those needs its material sampled.
_is_in_taper = ContextVar("is_in_taper", default=False)


class _Material:
    """A user's stress. It is sampled at once, since what it refers to may change."""

    def __init__(self, stress: Callable[[float], float]) -> None:
        self._stress = stress
        self._table: Any = None
        if not _is_in_taper.get():
            self.table()

    def table(self) -> Any:
        if self._table is None:
            self._table = stress_table(lambda stretch: real(self._stress(stretch), "the stress"))
        return self._table

    def __eq__(self, other: object) -> bool:
        """A taper may write one lambda anew for each section."""
        if not isinstance(other, _Material):
            return NotImplemented
        if self._stress == other._stress:
            return True
        parts = ("__code__", "__closure__", "__defaults__", "__kwdefaults__")
        return hasattr(self._stress, "__code__") and all(
            getattr(self._stress, part) == getattr(other._stress, part, None) for part in parts
        )


class Form(NamedTuple):
    """All of a law but its numbers."""

    kind: int
    section: int = NO_SECTION
    section_size: int = 0
    has_torsion: bool = False
    shears: bool = False
    material: _Material | None = None

    def raw(self) -> Any:
        return core.plane.LawForm(*self[:-1], self.material and self.material.table())


class AnyLaw(Described):
    _side: ClassVar[Any]
    _form: Form
    _numbers: dict[str, Any]
    _taper: Any = None
    _function: Any = None  # of a taper, with its breaks

    def _state(self, kind: int, section: object = None, **moduli: ArrayLike) -> None:
        self._describe(section=section, **moduli)
        self.__dict__.update(_numbers={k: self.__dict__[k] for k in moduli}, _form=Form(kind))
        if section is not None:
            own = checked(section)
            self._form = Form(kind, own._kind, len(own._sizes), own._has_torsion)
            self._numbers = {**own._sizes, **self._numbers}

    def _shear(self, law: object, **stiffnesses: ArrayLike) -> None:
        inner = checked_law(law, self._side)
        if inner._form.shears or inner._form.kind == ANISOTROPIC:
            raise InvalidModel("the law has its shear already; give it once")
        self._describe(law=law, **stiffnesses)
        if inner._function is None:
            self._form = inner._form._replace(shears=True)
            self._numbers = {**inner._numbers, **{k: self.__dict__[k] for k in stiffnesses}}
            return
        law_at, breaks = inner._function
        kind: Any = type(self)
        self._vary(lambda fraction: kind(law_at(fraction), *stiffnesses.values()), breaks)

    def _vary(self, law_at: Callable[[float], Any], breaks: ArrayLike) -> None:
        form = checked_law(law_at(0.5), self._side)._form

        def numbers_at(fraction: float) -> list[float]:
            token = _is_in_taper.set(True)
            try:
                law = checked_law(law_at(fraction), self._side)
            finally:
                _is_in_taper.reset(token)
            if law._function is not None or law._form != form:
                raise InvalidModel(
                    f"at {fraction:.3g} of its length the law is of another kind than in the "
                    "middle, or varies itself; vary only its numbers, or make two members"
                )
            return [real(value, name) for name, value in law._numbers.items()]

        self._form = form
        self._function = law_at, breaks
        self._taper = along_member(
            numbers_at, "the varying law", flat(breaks, "breaks")[0], is_local=True
        )

    def _arguments(self, members: int) -> tuple[Any, Any]:
        return self._form.raw(), self._taper or Rows(members).numbers(**self._numbers).array()


def checked_law(law: object, side: Any) -> AnyLaw:
    if not isinstance(law, AnyLaw):
        hint = f"; call it, as in {law.__name__}(...)" if isinstance(law, type) else ""
        raise TypeError(f"{brief(law)} is not a law{hint}")
    if law._side is not side:
        wanted = "curvebeam" if side is core.plane else "curvebeam.space"
        raise TypeError(f"{law!r} is of the other geometry; use a law from {wanted}")
    return law


class Law(AnyLaw):
    """What relates the forces in a plane section to its strains."""

    _side = core.plane


class _PlainLaw(Law):
    def _ask(self, name: str, given: Sequence[ArrayLike], curvature: ArrayLike) -> list[Values]:
        axial, bending = given
        rows = Rows().numbers(axial=axial, bending=bending, unloaded_curvature=curvature)
        numbers = [number(value, key) for key, value in self._numbers.items()]
        found = getattr(core.plane, name)(self._form.raw(), numbers, rows.array())
        return columns(found, rows.is_many)

    def strains(self, forces: Sequence[ArrayLike], unloaded_curvature: ArrayLike = 0) -> Strains:
        """For (N, M). Raises `NoInverse` if no strains give those."""
        return Strains(*self._ask("strains", forces, unloaded_curvature))

    def forces(
        self, strains: Sequence[ArrayLike], unloaded_curvature: ArrayLike = 0
    ) -> SectionForces:
        """For a strain and a change of curvature."""
        return SectionForces(*self._ask("forces", strains, unloaded_curvature))

    def tangent(self, strains: Sequence[ArrayLike], unloaded_curvature: ArrayLike = 0) -> Array:
        """The 2 by 2 derivative of the forces by the strains."""
        entries = np.array(self._ask("tangent", strains, unloaded_curvature)).T
        return entries.reshape(*entries.shape[:-1], 2, 2)


class Simplified(_PlainLaw):
    """`Simplified(EA, EI)`, for slender members. `Simplified(section, E)` also gives stresses."""

    def __init__(self, axial: ArrayLike | Section, bending: ArrayLike, /) -> None:
        if isinstance(axial, Section):
            self._state(SIMPLIFIED, axial, E=bending)
        else:
            self._state(SIMPLIFIED, EA=axial, EI=bending)


class Consistent(_PlainLaw):
    """A stress of E (λ - 1) in every fibre of a curved bar: for hooks and thick rings."""

    def __init__(self, section: Section, modulus: ArrayLike) -> None:
        self._state(_CONSISTENT, checked(section), modulus=modulus)


class StVenantKirchhoff(_PlainLaw):
    """A stress of E (λ³ - λ)/2, down to a stretch λ of 1/√3."""

    def __init__(self, section: Section, modulus: ArrayLike) -> None:
        self._state(_ST_VENANT_KIRCHHOFF, checked(section), modulus=modulus)


class Hencky(_PlainLaw):
    """A stress of E ln(λ)/λ, up to a stretch λ of e."""

    def __init__(self, section: Section, modulus: ArrayLike) -> None:
        self._state(_FIBRES, checked(section), modulus=modulus)


class Hyperelastic(_PlainLaw):
    """Any stress, per unloaded area, that is zero and rising at a stretch of 1.

    The function is sampled once, as far as it rises, between stretches of 1/64 and 64.
    """

    def __init__(self, section: Section, stress_of_stretch: Callable[[float], float]) -> None:
        if not callable(stress_of_stretch):
            raise TypeError(f"the stress is {brief(stress_of_stretch)}; give a function")
        self._state(_FIBRES, checked(section))
        self._describe(stress_of_stretch=stress_of_stretch)
        self._form = self._form._replace(material=_Material(stress_of_stretch))
        self._numbers["modulus"] = 1.0


class WithShear(Law):
    """Adds the shear strain V/GA to a law. GA includes any correction factor."""

    def __init__(self, law: Law, shear_stiffness: ArrayLike) -> None:
        self._shear(law, shear_stiffness=shear_stiffness)


class Varying(Law):
    """A tapered or stepped member: a function from the fraction of the length to a law.

    It is sampled here, once. Name in `breaks` any steps that are closer than 1/300 of the length.
    """

    def __init__(self, law_at_fraction: Callable[[float], Law], breaks: ArrayLike = ()) -> None:
        self._describe(law_at_fraction=law_at_fraction)
        self._vary(law_at_fraction, breaks)


def convert(
    state: tuple[Sequence[float], Sequence[float]],
    start: Formulation | str,
    to: Formulation | str,
    unloaded_curvature: float = 0,
) -> SectionState:
    """The same (strains, forces) of a section in another formulation."""
    strains, forces = Rows().points(2, strains=state[0], forces=state[1]).array().reshape(2, 2)
    found = core.plane.convert(
        strains.tolist(),
        forces.tolist(),
        number_of(Formulation, start),
        number_of(Formulation, to),
        number(unloaded_curvature, "the curvature"),
    )
    return SectionState(*map(tuple, found))
