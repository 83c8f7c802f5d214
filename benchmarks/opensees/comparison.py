"""What the comparisons with OpenSees share."""

import math
import re
import subprocess
import sys
import time
from collections.abc import Callable

import opensees as ops

TARGET = 1e-6
ROUNDS = 3


def best_of(repetitions: int, analysis: Callable[[], list[float]]) -> tuple[list[float], float]:
    """The answer and the least time that it took."""
    best = math.inf
    for _ in range(repetitions):
        ops.wipe()
        start = time.perf_counter()
        answer = analysis()
        best = min(best, time.perf_counter() - start)
    return answer, best


def extrapolated(answers: dict[int, list[float]]) -> list[float]:
    """By Richardson's method in 1/n², from the answer on each mesh."""
    weights = [math.prod(1 / (1 - (m / n) ** 2) for m in answers if m != n) for n in answers]
    return [sum(w * x for w, x in zip(weights, values)) for values in zip(*answers.values())]


def race(
    title: str,
    run_meshes: Callable[[], dict[int, tuple[list[float], float]]],
    error_of: Callable[[dict[int, list[float]]], float],
    program: str,
    benchmark_filter: str,
    pattern: str,
) -> None:
    """Times both in turns. `pattern` finds each name and its microseconds in our output."""
    theirs = math.inf
    ours: dict[str, float] = {}
    for _ in range(ROUNDS):
        runs = run_meshes()
        theirs = min(theirs, sum(seconds for _, seconds in runs.values()))
        command = [program, f"--benchmark_filter={benchmark_filter}"]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        for name, micros in re.findall(pattern, output):
            ours[name] = min(ours.get(name, math.inf), 1e-6 * float(micros))
    error = error_of({count: answer for count, (answer, _) in runs.items()})
    print(f"{title}: {1e6 * theirs:.0f} us, error {error:.1e}")
    for name, seconds in ours.items():
        print(f"curvebeam, {name}: {1e6 * seconds:.0f} us, {theirs / seconds:.1f} times as fast")


def main(usage: str | None, search: Callable[[], None], compare: Callable[[str], None]) -> None:
    if len(sys.argv) != 2:
        sys.exit(usage)
    if sys.argv[1] == "--search":
        search()
    else:
        compare(sys.argv[1])
