"""Times the deep arch from Python, in turns with C++: deep_arch.py BENCHMARK_PROGRAM

Both build the model, trace it with default options and read the limit load.
"""

import json
import math
import subprocess
import sys
import tempfile
import timeit

import curvebeam as cb

LIMIT = 8.972949476
ROUNDS = 5


def limit_load() -> float:
    half = cb.radians(107.5)
    law = cb.Simplified(1e8, 1e6)
    arch = cb.Structure()
    right = arch.add(cb.Arc((0, 0), 100, cb.radians(90) - half, half), law)
    left = arch.add(cb.Arc((0, 0), 100, cb.radians(90), half), law)
    arch.join(right.end, left.start)
    arch.clamp(right.start)
    arch.pin(left.end)
    arch.load(right.end, y=-100)
    return cb.trace(arch, critical_points=1).states[-1].load_factor


def seconds_in_python() -> float:
    """The best of as many repetitions, and as long, as the C++ program makes."""
    calls = 60
    return min(timeit.repeat(limit_load, number=calls, repeat=9)) / calls


def seconds_in_cpp(program: str) -> float:
    with tempfile.NamedTemporaryFile("r") as out:
        options = ["--benchmark_filter=analysis/deep_arch/defaults", f"--benchmark_out={out.name}"]
        subprocess.run([program, *options], capture_output=True, check=True)
        runs = json.load(out)["benchmarks"]
    return 1e-9 * min(run["real_time"] for run in runs if run["run_type"] == "iteration")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    python = cpp = math.inf
    for _ in range(ROUNDS):
        python = min(python, seconds_in_python())
        cpp = min(cpp, seconds_in_cpp(sys.argv[1]))
    print(f"Python: {1e6 * python:.0f} us, error {abs(limit_load() / LIMIT - 1):.1e}")
    print(f"C++: {1e6 * cpp:.0f} us")
    print(f"Python over C++: {python / cpp:.2f}  at most 1.3")


if __name__ == "__main__":
    main()
