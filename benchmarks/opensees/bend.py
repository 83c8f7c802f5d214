"""Bathe and Bolourchi's bend in space: the displacement of its tip."""

import itertools
import math
from typing import NamedTuple

from comparison import TARGET, Case, Setup, best_of, extrapolated, ops, richardson

EXACT = (13.603966, -23.558528, 53.471763)


class Mesh(NamedTuple):
    """Corotational elements. Each load step but the last gets `passes` iterations."""

    element: str
    count: int
    steps: int
    passes: int
    last_passes: int


BEST = tuple(
    Mesh("elasticBeamColumn", *plan)
    for plan in ((3, 2, 1, 7), (4, 2, 1, 7), (6, 3, 1, 6), (7, 4, 1, 5))
)


def tip(mesh: Mesh) -> list[float]:
    """Builds the model and solves it."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
    section = (1.0, 1e7, 5e6, 1 / 6, 1 / 12, 1 / 12)  # A, E, G, J, Iy, Iz
    properties: tuple[float, ...] = (*section, 1)
    if mesh.element != "elasticBeamColumn":
        ops.section("Elastic", 1, 1e7, 1.0, 1 / 12, 1 / 12, 5e6, 1 / 6)
        ops.beamIntegration("Legendre", 1, 1, 2)
        properties = (1, 1)
    for i in range(mesh.count + 1):
        angle = math.pi / 4 * i / mesh.count
        ops.node(i, 100 * math.cos(angle), 100 * math.sin(angle), 0.0)
    for i in range(1, mesh.count + 1):
        ops.element(mesh.element, i, i - 1, i, *properties)
    ops.fix(0, 1, 1, 1, 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(mesh.count, 0.0, 0.0, 600.0, 0.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("ProfileSPD")
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / mesh.steps)
    ops.test("FixedNumIter", mesh.passes)
    ops.analysis("Static")
    failed = ops.analyze(mesh.steps - 1) if mesh.steps > 1 else 0
    ops.test("FixedNumIter", mesh.last_passes)
    return [math.inf] * 3 if failed or ops.analyze(1) else ops.nodeDisp(mesh.count)[:3]


def timed(mesh: Mesh, repetitions: int) -> tuple[list[float], float]:
    return best_of(repetitions, lambda: tip(mesh))


def miss(found: list[float]) -> float:
    return math.dist(found, EXACT) / math.hypot(*EXACT)


def cheapest_way(element: str, count: int, converged: list[float]) -> tuple[float, Mesh]:
    """The steps that leave a mesh's answer within a tenth of the target."""
    plans = itertools.product(range(1, 9), range(1, 4), range(2, 13))
    for steps, passes, last in sorted(plans, key=lambda plan: (plan[0] - 1) * plan[1] + plan[2]):
        mesh = Mesh(element, count, steps, passes, last)
        if math.dist(timed(mesh, 1)[0], converged) < TARGET / 10 * math.hypot(*EXACT):
            return timed(mesh, 9)[1], mesh
    return math.inf, mesh


def search() -> None:
    for element in ("elasticBeamColumn", "dispBeamColumnNL", "forceBeamColumn"):
        counts = (2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 32)
        converged = {n: timed(Mesh(element, n, 10, 6, 12), 1)[0] for n in counts}
        sets = [own for size in (1, 2, 3, 4) for own in itertools.combinations(counts, size)]
        good = [own for own in sets if miss(extrapolated({n: converged[n] for n in own})) < TARGET]
        good = sorted(good, key=sum)[:5]
        ways = {n: cheapest_way(element, n, converged[n]) for n in set(itertools.chain(*good))}
        for own in good:
            seconds = sum(ways[n][0] for n in own)
            print(f"{1e6 * seconds:8.0f} us", [tuple(ways[n][1]) for n in own])


CASES = [
    Case(
        "Bend in space",
        "space/bend",
        miss,
        best=Setup("linear, extrapolated", richardson(tip, {mesh.count: mesh for mesh in BEST})),
    )
]
