"""What `trace` and `vibrations` return, and what an observer is shown."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from ._arrays import Array
from ._choices import Critical
from ._handles import End, Obstacle
from ._state import Mode, StateBase
from ._values import Displacement, Force, Points

if TYPE_CHECKING:
    from . import space
    from ._structure_base import StructureBase

R = TypeVar("R", bound=StateBase)


@dataclass(frozen=True)
class CriticalPoint(Generic[R]):
    """A limit, a bifurcation or the edge of flutter. A multiple one is listed for each mode."""

    kind: Critical
    state: R
    mode: Mode


@dataclass(frozen=True)
class Progress(Generic[R]):
    """What an observer is shown. `fraction` is that of the way, if it can be told.

    While a step takes long, the last state is shown again, as `repeated`.
    """

    state: R
    step: int
    fraction: float | None
    finished: bool
    repeated: bool = False


def _stacked(values: list[Any]) -> Any:
    """One named tuple of arrays from many of numbers and points."""
    parts = (np.array(part) for part in zip(*values, strict=True))
    return type(values[0])(*(part if part.ndim == 1 else part.view(Points) for part in parts))


class Path(Generic[R]):
    """The states that an analysis went through, in order. Its arrays have an entry for each."""

    def __init__(self, raw: Any, structure: StructureBase) -> None:
        self._raw = raw
        self._structure = structure

    def _state(self, raw: Any) -> R:
        state: R = self._structure._state_type(raw, self._structure)
        return state

    @cached_property
    def states(self) -> list[R]:
        """Never empty. The critical states are among them."""
        return list(map(self._structure._state_type, self._raw.states(), repeat(self._structure)))

    @cached_property
    def critical_points(self) -> list[CriticalPoint[R]]:
        return [
            CriticalPoint(list(Critical)[kind], self._state(state), Mode(mode, self._structure))
            for kind, state, mode in self._raw.critical_points()
        ]

    @property
    def load_factor(self) -> Array:
        return np.array([state.load_factor for state in self.states])

    def displacement(self, target: End | Obstacle) -> Displacement | space.Displacement:
        """Each component is an array."""
        moves: Displacement | space.Displacement = self._history("displacement", target)
        return moves

    def reaction(self, target: End | Obstacle) -> Force | space.Force:
        """Each component is an array."""
        forces: Force | space.Force = self._history("reaction", target)
        return forces

    def _history(self, result: str, target: object) -> Any:
        if not isinstance(target, (End, Obstacle)):
            raise TypeError(f"{target!r} is not one End or Obstacle")
        return _stacked([getattr(state, result)(target) for state in self.states])

    def __deepcopy__(self, _: object) -> Path[R]:
        return self

    def __repr__(self) -> str:
        kinds = ", ".join(point.kind for point in self.critical_points[:5])
        more = ", ..." if len(self.critical_points) > 5 else ""
        return (
            f"<Path of {len(self.states)} states to load factor {self.states[-1].load_factor:.9g}"
            f"{'; critical points: ' if kinds else ''}{kinds}{more}>"
        )

    def _repr_svg_(self) -> str:
        from ._pictures import svg_of_path

        return svg_of_path(self)


class Vibration:
    """The small free motion exp(γt) (shape · cos ωt + quadrature · sin ωt), in any amount."""

    def __init__(self, raw: Any, structure: StructureBase) -> None:
        self._raw = raw
        self._structure = structure

    @property
    def angular_frequency(self) -> float:
        """ω; zero for a mode that only grows, or drifts."""
        return float(self._raw.angular_frequency)

    @property
    def growth_rate(self) -> float:
        """γ; positive if the state is unstable."""
        return float(self._raw.growth_rate)

    @property
    def shape(self) -> Mode:
        """Together with the quadrature, it has a mass of 1."""
        return Mode(self._raw.shape(), self._structure)

    @property
    def quadrature(self) -> Mode:
        """Zero unless the mode flutters."""
        return Mode(self._raw.quadrature(), self._structure)

    def __repr__(self) -> str:
        growth = f", growing at {self.growth_rate:.9g}" if self.growth_rate else ""
        return f"<Vibration at an angular frequency of {self.angular_frequency:.9g}{growth}>"

    def _repr_svg_(self) -> str:
        from ._pictures import svg_of_structure

        return svg_of_structure(self._structure, [self])
