"""The analyses, and `next_stage`. Other threads run during an analysis, and Ctrl-C stops it."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO, overload

from ._arrays import brief, count, number
from ._choices import Branch, number_of
from ._engine import core
from ._errors import AnalysisFailed, ModelWarning
from ._handles import End, identity
from ._paths import Path, Progress, Vibration
from ._state import State, StateBase
from ._structure import Structure
from ._structure_base import StructureBase

if TYPE_CHECKING:
    from . import space

Observer = Callable[[Progress[Any]], Any]


class EndMotion(NamedTuple):
    """A value of one displacement of one end. Any such triple will do."""

    end: End
    dof: str
    amount: float


def _own_copy(structure: object) -> StructureBase:
    if not isinstance(structure, StructureBase):
        raise TypeError(f"{brief(structure)} is not a Structure")
    return structure.copy()


def _run(call: Any, structure: StructureBase, *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except AnalysisFailed as failure:
        # One that comes from a user's function has its path already.
        if failure.path is not None and not isinstance(failure.path, Path):
            failure.path = Path(failure.path, structure)
        raise


def _warn(raw_state: Any) -> None:
    for text in raw_state.warnings():
        warnings.warn(text, ModelWarning, stacklevel=3)


def _options(
    structure: StructureBase, observer: Observer | None, max_steps: int, start: Any, snap: bool
) -> dict[str, Any]:
    options: dict[str, Any] = {"max_steps": count(max_steps, "max_steps"), "snap": bool(snap)}
    if start is not None:
        if not isinstance(start, structure._state_type):
            raise TypeError(f"start is {brief(start)}; give a State of this structure")
        options["start"] = start._raw
    if observer is not None:

        def observe(state: Any, *progress: Any) -> bool:
            answer = observer(Progress(structure._state_type(state, structure), *progress))
            return answer is None or bool(answer)

        options["observer"] = observe
    return options


@overload
def solve(
    structure: Structure,
    load_factor: float = ...,
    *,
    observer: Observer | None = ...,
    max_steps: int = ...,
    start: State | None = ...,
    snap: bool = ...,
    accuracy: float = ...,
) -> State: ...
@overload
def solve(
    structure: space.Structure,
    load_factor: float = ...,
    *,
    observer: Observer | None = ...,
    max_steps: int = ...,
    start: space.State | None = ...,
    snap: bool = ...,
    accuracy: float = ...,
) -> space.State: ...
def solve(
    structure: StructureBase,
    load_factor: float = 1,
    *,
    observer: Observer | None = None,
    max_steps: int = 5000,
    start: StateBase | None = None,
    snap: bool = False,
    accuracy: float = 1e-5,
) -> Any:
    """The state that the structure reaches when it is loaded slowly, from rest or from `start`.

    At a bifurcation it takes a stable branch. If there is none, or a limit comes first, it raises
    `LimitReached`; or with `snap` it jumps to where a well damped part would land. An `observer`
    gets a `Progress` for each state, and cancels the analysis by returning False. `accuracy` is the
    relative error aimed at, if any member has a history.
    """
    own = _own_copy(structure)
    options = _options(own, observer, max_steps, start, snap)
    options["load_factor"] = number(load_factor, "the load factor")
    options["accuracy"] = number(accuracy, "the accuracy")
    raw = _run(own._side.solve, own, own._raw, options)
    _warn(raw)
    return own._state_type(raw, own)


def trace(
    structure: StructureBase,
    *,
    load_factor: float | None = None,
    displacement: tuple[End, str, float] | None = None,
    critical_points: int = 0,
    until: Callable[[Any], Any] | None = None,
    start: StateBase | None = None,
    backward: bool = False,
    branch: Branch | str = Branch.same,
    mode: int = 0,
    control: tuple[End, str, float] | None = None,
    density: float = 1,
    keep_states: bool = True,
    observer: Observer | None = None,
    max_steps: int = 5000,
    snap: bool = False,
    accuracy: float = 1e-5,
) -> Path[Any]:
    """Follows the equilibrium path, stable or not, until the first of these stops it:

    load_factor      on reaching it
    displacement     on reaching (end, dof, amount)
    critical_points  at the last of so many
    until            at the first state for which it returns true

    The other options:

    start        a state of the same, unchanged structure to go on from
    backward     set out back along the way to `start`; from rest, to negative loads
    branch       at a bifurcation: "same", "stable", or "positive" or "negative" along `mode`
    control      (end, dof, increment): report states at equal steps of that displacement
    density      of the states: 1 plots smoothly, 0 takes as few steps as are safe
    keep_states  if false, keep only critical states, landings and the last
    observer     gets a `Progress` for each state, and cancels by returning False
    snap         keep to stable states, and jump where they end
    accuracy     the relative error aimed at, if any member has a history
    """
    own = _own_copy(structure)
    options = _options(own, observer, max_steps, start, snap)
    options.update(
        critical_points=count(critical_points, "critical_points"),
        backward=bool(backward),
        branch=number_of(Branch, branch),
        mode=count(mode, "the mode"),
        density=number(density, "the density"),
        keep_states=bool(keep_states),
        accuracy=number(accuracy, "the accuracy"),
    )
    if load_factor is not None:
        options["load_factor"] = number(load_factor, "the load factor")
    for name, motion in (("displacement", displacement), ("control", control)):
        if motion is None:
            continue
        if not isinstance(motion, (tuple, list)) or len(motion) != len(EndMotion._fields):
            raise TypeError(f"{name} is {brief(motion)}; give (end, dof, amount)")
        end, dof, amount = motion
        options[name] = identity(End, end), number_of(own._dof, dof), number(amount, name)
    if until is not None:
        options["until"] = lambda state: bool(until(own._state_type(state, own)))
    raw = _run(own._side.trace, own, own._raw, options)
    _warn(raw.last())
    return Path(raw, own)


@overload
def next_stage(state: State) -> Structure: ...
@overload
def next_stage(state: space.State) -> space.Structure: ...
def next_stage(state: StateBase) -> Any:
    """A structure that starts as a state, with its loads and moves held as they are.

    Its load factor starts again from zero, and whatever is added to it takes the structure as it
    now stands. The old handles still serve, and displacements still count from the drawing.
    """
    if not isinstance(state, StateBase):
        raise TypeError(f"{brief(state)} is not a State; give what solve returns")
    made = type(state._structure).__new__(type(state._structure))
    raw = made._side.next_stage(state._raw)
    made.__dict__.update(state._structure.__dict__, _raw=raw, _driven=None, _is_later_stage=True)
    return made


def vibrations(about: StateBase | StructureBase, modes: int) -> list[Vibration]:
    """So many of the lowest modes about a state, or about a structure at a load factor of zero."""
    own = about._structure if isinstance(about, StateBase) else _own_copy(about)
    source = about._raw if isinstance(about, StateBase) else own._raw
    found = _run(own._side.vibrations, own, source, count(modes, "the number of modes"))
    if not isinstance(about, StateBase):
        _warn(found[0].state())
    return [Vibration(raw, own) for raw in found]


class ProgressLine:
    """An observer that writes a bar to a stream, which by default is `sys.stderr`.

    It redraws one line if `in_place`, which by default it does at a terminal, and reports at most
    once in so many `seconds`.
    """

    def __init__(
        self,
        stream: TextIO | None = None,
        *,
        in_place: bool | None = None,
        seconds: float | None = None,
    ) -> None:
        self._stream = sys.stderr if stream is None else stream
        self._text = core.ProgressText(
            self._stream.isatty() if in_place is None else bool(in_place),
            None if seconds is None else number(seconds, "seconds"),
        )

    def __call__(self, progress: Progress[Any]) -> bool:
        text = self._text.show(
            progress.step,
            progress.state.load_factor,
            progress.fraction,
            progress.finished,
            progress.repeated,
        )
        if text:
            self._stream.write(text)
            self._stream.flush()
        return True
