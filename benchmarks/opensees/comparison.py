"""What the comparisons with OpenSees share."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, Optional, TypeVar

try:
    import opensees as ops
except ModuleNotFoundError:
    import openseespy.opensees as ops

TARGET = 1e-6

Mesh = TypeVar("Mesh")
Timed = tuple[list[float], float]  # an answer, and the seconds that it took


class Setup(NamedTuple):
    """One way to use OpenSees. `run` builds the models, solves them and reads the answer."""

    name: str
    run: Callable[[], Timed]


class Case(NamedTuple):
    """`benchmark` is its name in curvebeam's program, and `plain` one mesh without any trick."""

    title: str
    benchmark: str
    error_of: Callable[[list[float]], float]
    best: Setup
    plain: Optional[Setup] = None
    target: float = TARGET


def best_of(repetitions: int, analysis: Callable[[], list[float]]) -> Timed:
    """Clearing the last model away is not counted."""
    best = math.inf
    for _ in range(repetitions):
        ops.wipe()
        start = time.perf_counter()
        answer = analysis()
        best = min(best, time.perf_counter() - start)
    return answer, best


def miss(found: Sequence[float], exact: Sequence[float]) -> float:
    """The largest relative error."""
    return max(abs(a / b - 1) for a, b in zip(found, exact))


def extrapolated(answers: dict[int, list[float]], order: int = 2, power: int = 1) -> list[float]:
    """By Richardson's method in 1/n^order, from a power of the answer on each mesh."""
    weights = [math.prod(1 / (1 - (m / n) ** order) for m in answers if m != n) for n in answers]
    return [
        sum(w * x**power for w, x in zip(weights, values)) ** (1 / power)
        for values in zip(*answers.values())
    ]


def one_mesh(analysis: Callable[[Mesh], list[float]], mesh: Mesh) -> Callable[[], Timed]:
    return lambda: best_of(1, lambda: analysis(mesh))


def richardson(
    analysis: Callable[[Mesh], list[float]], meshes: dict[int, Mesh], order: int = 2, power: int = 1
) -> Callable[[], Timed]:
    """`meshes` are keyed by how fine they are."""

    def run() -> Timed:
        runs = {n: one_mesh(analysis, mesh)() for n, mesh in meshes.items()}
        answers = {n: answer for n, (answer, _) in runs.items()}
        return extrapolated(answers, order, power), sum(seconds for _, seconds in runs.values())

    return run
