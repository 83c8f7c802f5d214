"""One member as a two-noded finite element, for a program that does its own assembly."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from numpy.typing import ArrayLike

from ._arrays import Array, Described, Rows, brief
from ._choices import ElementStatus
from ._engine import core
from ._laws import Law, checked_law
from ._parts import Scheme, raw_scheme
from ._shapes import Shape, gathered
from ._structure_base import either
from ._values import Displacement, Force


class ElementState:
    """What an element remembers from one evaluation to the next. It never changes."""

    def __init__(self, raw: Any) -> None:
        self._raw = raw

    def __repr__(self) -> str:
        return "<ElementState>"


@dataclass(frozen=True, eq=False)
class ElementResult:
    """The forces that the nodes put on the element, and their tangent, in global axes.

    After a failure they are zero, and `state` is the one that was passed in. Add `hidden_modes` to
    the negative pivots of your own matrix.
    """

    forces: Array
    stiffness: Array
    state: ElementState
    status: ElementStatus
    message: str
    hidden_modes: int
    spans: int
    iterations: int

    @property
    def converged(self) -> bool:
        return self.status is ElementStatus.converged


class MarchEnd(NamedTuple):
    """Where a march ends, and the derivative of that by the start's force and moment."""

    displacement: Displacement
    jacobian: Array


class ElementBase(Described):
    _side: ClassVar[Any]
    _size: ClassVar[int]

    def _build(self, shape: Any, law: Any, scheme: Scheme | None) -> None:
        self._describe(shape=shape, law=law, scheme=scheme)
        arguments = checked_law(law, self._side)._arguments(1)
        shapes, _ = gathered(shape, self._side)
        self._raw = self._side.Element(shapes, *arguments, raw_scheme(scheme))

    @property
    def length(self) -> float:
        return float(self._raw.length)

    @property
    def initial_state(self) -> ElementState:
        return ElementState(self._side.ElementState())

    def evaluate(
        self, displacements: ArrayLike, state: ElementState | None = None
    ) -> ElementResult:
        """At the total translation and rotation of the start and then of the end, as they are
        reached from `state`, or from rest. It reports a failure in its result."""
        start = self.initial_state if state is None else state
        if not isinstance(getattr(start, "_raw", None), self._side.ElementState):
            raise TypeError(f"{brief(state)} is not a state of this element")
        moves = Rows(1).points(self._size, displacements=displacements).array()[0].tolist()
        numbers, reached, status, *rest = self._raw.evaluate(moves, start._raw)
        return ElementResult(
            numbers[0], numbers[1:], ElementState(reached), list(ElementStatus)[status], *rest
        )


class Element(ElementBase):
    """One plane member, with six displacements."""

    _side = core.plane
    _size = 6

    def __init__(self, shape: Shape, law: Law, scheme: Scheme | None = None) -> None:
        self._build(shape, law, scheme)

    def march(
        self,
        force: ArrayLike | None = None,
        *,
        x: float | None = None,
        y: float | None = None,
        moment: float | None = None,
    ) -> MarchEnd:
        """Holds the start, which puts that force on the member, and marches to the end."""
        own = either(force, {"x": x, "y": y, "moment": moment}, Force)
        found = self._raw.march(Rows(1).numbers(**own._asdict()).array()[0].tolist())
        return MarchEnd(Displacement(*found[0].tolist()), found[1:])
