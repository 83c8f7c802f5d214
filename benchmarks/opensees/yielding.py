"""Two parts of bilinear steel: a cantilever under a cycle of load, and a thick half ring."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import plane
from comparison import Case, Setup, miss, one_mesh, ops, richardson

TARGET = 1e-4
LOADS = (-0.004, 0.0, 0.003, 0.0)
TIPS = (-1.111179, -4.382631, -0.532813, -3.122059, -0.197883, 1.88877, -0.027600, 0.73127)
FORCE_AND_SET = (258.857, 0.881315)


class Strip(NamedTuple):
    width: float
    depth: float
    modulus: float
    yield_stress: float
    hardening: float  # the slope after yield, over the modulus
    curvature: float = 0.0

    def as_fibres(self, layers: int) -> None:
        """Gauss's two points in each layer. A fibre that is longer as drawn is that much softer."""
        thickness = self.depth / layers
        middles = [(i + 0.5) * thickness - self.depth / 2 for i in range(layers)]
        places = [z + sign * thickness / math.sqrt(12) for z in middles for sign in (-1, 1)]
        for i, z in enumerate(places):
            softened = self.modulus / (1 + self.curvature * z)
            ops.uniaxialMaterial("Steel01", i, self.yield_stress, softened, self.hardening)
        ops.section("Fiber", 1)
        for i, z in enumerate(places):
            ops.fiber(-z, 0.0, self.width * thickness / 2, i)

    def as_bending_law(self, points: int) -> None:
        """The closed form of the moment, as a table. It ignores what the normal force does."""
        curvature = 2 * self.yield_stress / (self.modulus * self.depth)
        moment = self.yield_stress * self.width * self.depth**2 / 6
        ratios = [(points / left) ** 1.5 for left in range(points, 0, -1)]
        table = []
        for k in [own for own in ratios if own < 25] + [40, 100]:
            yielded = (3 - 1 / k**2) / 2
            table += [k * curvature, moment * (yielded + self.hardening * (k - yielded))]
        ops.uniaxialMaterial("MultiLinear", 1, *table)
        ops.uniaxialMaterial("Elastic", 2, self.modulus * self.width * self.depth)
        ops.section("Aggregator", 1, 2, "P", 1, "Mz")


class Plan(NamedTuple):
    element: str
    count: int
    layers: int
    steps: int
    steps_back: int = 1
    grading: float = 1.0  # the power with which the nodes crowd towards the root
    tolerance: float = 1e-3
    has_fibres: bool = True


def build(strip: Strip, plan: Plan, points: Sequence[plane.Point]) -> None:
    """Clamped at its first point, with a unit force along y at its last."""
    plane.start_model(plane.LINEAR, 0, 0)
    (strip.as_fibres if plan.has_fibres else strip.as_bending_law)(plan.layers)
    ops.beamIntegration("Legendre", 1, 1, 2)
    for i, point in enumerate(points):
        ops.node(i, *point)
        if i > 0:
            ops.element(plan.element, i, i - 1, i, 1, 1)
    ops.fix(0, 1, 1, 1)
    ops.load(plan.count, 0.0, 1.0, 0.0)
    plane.use_newton()
    ops.test("NormDispIncr", plan.tolerance, 25)
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")


def load_to(load: float, steps: int) -> None:
    ops.integrator("LoadControl", (load - ops.getTime()) / steps)
    plane.take_steps(steps)


def unload(steps: int) -> None:
    load_to(0.9999 * ops.getTime(), 1)  # Newton's method diverges from the yielding tangent
    load_to(0.0, steps)


def cycle(plan: Plan) -> list[float]:
    points = [(10 * (i / plan.count) ** plan.grading, 0.0) for i in range(plan.count + 1)]
    build(Strip(1.0, 0.1, 1e4, 10.0, 0.05), plan, points)
    tips = []
    for load in LOADS:
        load_to(load, plan.steps) if load else unload(plan.steps_back)
        tips += ops.nodeDisp(plan.count)[:2]
    return tips


def clip(plan: Plan) -> list[float]:
    angles = [math.pi * i / plan.count for i in range(plan.count + 1)]
    points = [(5 * math.sin(angle), -5 * math.cos(angle)) for angle in angles]
    build(Strip(2.0, 2.0, 2e5, 400.0, 0.02, 0.2), plan, points)
    ops.integrator("DisplacementControl", plan.count, 2, 1 / plan.steps)
    plane.take_steps(plan.steps)
    force = ops.getTime()
    unload(plan.steps_back)
    return [force, ops.nodeDisp(plan.count, 2)]


def cycle_miss(found: list[float]) -> float:
    return max(abs(a - b) for a, b in zip(found, TIPS)) / max(map(abs, TIPS))


CYCLE = {n: Plan("dispBeamColumn", n, 29, 32, 8, 1.6) for n in (12, 24)}
TRICK = Plan(plane.CUBIC, 14, 130, 5, 1, 1.2, 3e-3, has_fibres=False)
CLIP = {n: Plan(plane.CUBIC, n, 15, 7) for n in (10, 16)}

CASES = [
    Case(
        "A cantilever's cycle, in fibres",
        "history/cycle",
        cycle_miss,
        Setup("fibres, extrapolated", richardson(cycle, CYCLE)),
        Setup("a bending law", one_mesh(cycle, TRICK)),
        TARGET,
    ),
    Case(
        "A half ring's set",
        "history/clip",
        lambda found: miss(found, FORCE_AND_SET),
        Setup("fibres, extrapolated", richardson(clip, CLIP)),
        target=TARGET,
    ),
]
