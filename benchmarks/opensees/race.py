"""Times curvebeam and OpenSees in turns, at equal accuracy.

race.py BENCHMARKS   beside curvebeam's benchmark program; fails if either misses the accuracy
race.py --search     looks for OpenSees' cheapest set-ups in space and in vibration
"""

import math
import os
import re
import subprocess
import sys
import time
from typing import NamedTuple

import arch_modes
import bend
import frames
import lattice
import yielding
from comparison import Case, Setup, ops

ROUNDS = 3
SECONDS_A_ROUND = 0.3


class Result(NamedTuple):
    seconds: float
    error: float


def theirs(case: Case, setup: Setup) -> Result:
    """The fastest of as many runs as fit in a round."""
    best = math.inf
    end = time.perf_counter() + SECONDS_A_ROUND
    while best == math.inf or time.perf_counter() < end:
        answer, seconds = setup.run()
        best = min(best, seconds)
    return Result(best, case.error_of(answer))


def ours(case: Case, program: str) -> dict[str, Result]:
    name = f"{case.benchmark}/(defaults|coarse)"
    command = [program, f"--benchmark_filter={name}"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    found = re.findall(rf"{name} +(\S+) us, error (\S+)", output)
    return {options: Result(1e-6 * float(us), float(error)) for options, us, error in found}


def race(case: Case, program: str) -> bool:
    """Prints the case, and tells whether every answer was accurate enough."""
    setups = {f"OpenSees at its best ({case.best.name})": case.best}
    if case.plain:
        setups[f"OpenSees, one mesh ({case.plain.name})"] = case.plain
    rounds = [
        {name: theirs(case, setup) for name, setup in setups.items()} | ours(case, program)
        for _ in range(ROUNDS)
    ]
    best = {name: min(own[name] for own in rounds) for name in (*setups, "defaults", "coarse")}
    print(f"{case.title}, to {case.target:.0e}")
    for name, (seconds, error) in best.items():
        label = name if name in setups else f"curvebeam, {name}"
        line = f"  {label:50} {1e3 * seconds:10.3f} ms  error {error:.1e}"
        if name not in setups:
            ratios = (f"{best[other].seconds / seconds:.1f}" for other in setups)
            line += f"  {' and '.join(ratios)} times as fast"
        print(line + ("" if error <= case.target else "  NOT ACCURATE ENOUGH"), flush=True)
    return all(error <= case.target for _, error in best.values())


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    ops.logFile(os.devnull, "-noEcho")
    if sys.argv[1] == "--search":
        bend.search()
        arch_modes.search()
        return 0
    print(f"OpenSees {ops.version()}")
    cases = frames.CASES + lattice.CASES + bend.CASES + arch_modes.CASES + yielding.CASES
    outcomes = [
        race(case, sys.argv[1]) for case in sorted(cases, key=lambda own: own.target > 1e-4)
    ]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
