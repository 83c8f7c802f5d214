"""The ten lowest frequencies of the deep arch, at rest and under load."""

import itertools
import math
from functools import partial
from typing import NamedTuple

from comparison import TARGET, Case, Setup, best_of, extrapolated, miss, ops, richardson

# By curvebeam, on a finer mesh than it is timed with.
EXACT = {
    "rest": (0.1938640310, 0.5372067722, 1.061586663, 1.711536148, 2.523412301,
             3.458361968, 4.551972906, 5.768810285, 7.143158337, 8.640984146),
    "loaded": (0.1379683788, 0.3997582739, 0.6464666816, 1.377675989, 2.158574954,
               3.061553061, 4.154189277, 5.395175864, 6.768496090, 8.255671247),
}  # fmt: skip
LOAD = {"rest": 0.0, "loaded": 600.0}


class Mesh(NamedTuple):
    """Each half has `count` elements. A load comes on in `steps`, and `passes` then converge."""

    element: str
    consistent_mass: bool
    count: int
    steps: int = 0
    passes: int = 0


BEST = {
    "rest": tuple(Mesh("dispBeamColumnNL", False, count) for count in (12, 14, 15, 16, 17)),
    "loaded": tuple(
        Mesh("elasticBeamColumn", False, *plan)
        for plan in ((12, 3, 14), (13, 4, 14), (14, 3, 14), (16, 4, 14), (18, 3, 13))
    ),
}


def frequencies(case: str, mesh: Mesh) -> list[float]:
    """Builds the model, loads it, and finds its modes."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational" if LOAD[case] else "Linear", 1)
    properties: tuple[object, ...] = (1e8, 1.0, 1e6, 1)
    if mesh.element != "elasticBeamColumn":
        ops.section("Elastic", 1, 1.0, 1e8, 1e6)
        ops.beamIntegration("Legendre", 1, 1, 2)
        properties = (1, 1)
    properties += ("-mass", 1.0, "-cMass") if mesh.consistent_mass else ("-mass", 1.0)
    for i in range(2 * mesh.count + 1):
        angle = math.radians(197.5 - 107.5 * i / mesh.count)
        ops.node(i, 100 * math.cos(angle), 100 * math.sin(angle))
    for i in range(1, 2 * mesh.count + 1):
        ops.element(mesh.element, i, i - 1, i, *properties)
    ops.fix(0, 1, 1, 0)
    ops.fix(2 * mesh.count, 1, 1, 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    if LOAD[case]:
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(mesh.count, 0.0, -LOAD[case], 0.0)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 1 / mesh.steps)
        ops.test("FixedNumIter", 2)
        ops.analysis("Static")
        failed = ops.analyze(mesh.steps - 1) if mesh.steps > 1 else 0
        ops.test("FixedNumIter", mesh.passes)
        if failed or ops.analyze(1):
            return [math.inf] * 10
    return [math.sqrt(abs(square)) for square in ops.eigen(10)]


def timed(case: str, mesh: Mesh, repetitions: int) -> tuple[list[float], float]:
    def analysis() -> list[float]:
        try:
            return frequencies(case, mesh)
        except ops.OpenSeesError:
            return [math.inf] * 10

    return best_of(repetitions, analysis)


def error_of(case: str, answers: dict[int, list[float]]) -> float:
    return miss(extrapolated(answers), EXACT[case])


def cheapest_way(case: str, mesh: Mesh, converged: list[float]) -> tuple[float, Mesh]:
    """The steps that leave a mesh's answer within a tenth of the target."""
    plans = list(itertools.product(range(1, 7), range(2, 16))) if LOAD[case] else [(0, 0)]
    for steps, passes in sorted(plans, key=lambda plan: 2 * plan[0] + plan[1]):
        own = mesh._replace(steps=steps, passes=passes)
        if miss(timed(case, own, 1)[0], converged) < TARGET / 10:
            return timed(case, own, 9)[1], own
    return math.inf, mesh


def search() -> None:
    counts = (*range(6, 20), 20, 22, 24, 28, 32, 40, 48, 64)
    elements = ("elasticBeamColumn", "dispBeamColumnNL")
    for case, element, mass in itertools.product(EXACT, elements, (False, True)):
        meshes = {n: Mesh(element, mass, n, 12, 12) for n in counts}
        converged = {n: timed(case, meshes[n], 1)[0] for n in counts}
        sets = [own for size in (1, 2, 3, 4, 5) for own in itertools.combinations(counts, size)]
        good = [own for own in sets if error_of(case, {n: converged[n] for n in own}) < TARGET]
        good = sorted(good, key=sum)[:3]
        ways = {n: cheapest_way(case, meshes[n], converged[n]) for n in set(itertools.chain(*good))}
        for own in good:
            seconds = sum(ways[n][0] for n in own)
            print(f"{case} {1e6 * seconds:8.0f} us", [tuple(ways[n][1]) for n in own])


CASES = [
    Case(
        f"Ten modes of the arch, {'at rest' if case == 'rest' else case}",
        f"vibration/arch/{case}",
        partial(miss, exact=EXACT[case]),
        best=Setup(
            "lumped mass, extrapolated",
            richardson(partial(frequencies, case), {mesh.count: mesh for mesh in BEST[case]}),
        ),
    )
    for case in BEST
]
