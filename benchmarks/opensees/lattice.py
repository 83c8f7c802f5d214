"""The force on the plates that squeeze the smallest lattice of benchmarks/lattice.hpp."""

import itertools
import math
from functools import partial
from typing import NamedTuple

from comparison import Case, Setup, miss, one_mesh, ops, richardson
from plane import LINEAR, Point, start_model, stop_after, take_steps, use_newton

CELLS = 22
RADIUS, RISE, DEPTH, MODULUS = 1.3, 0.1, 0.06, 1700.0
HALF_SWEEP = math.asin(0.5 / RADIUS)


class Mesh(NamedTuple):
    """If it `straddles`, the chords cross the arc, and E makes up for their greater length."""

    count: int  # of elements in a rib
    straddles: bool = False


def inner_points(mesh: Mesh) -> list[Point]:
    """Of a rib from (0, 0) to (1, 0)."""
    sweep = 2 * HALF_SWEEP / mesh.count
    radius = RADIUS * (1 + sweep**2 / 12) if mesh.straddles else RADIUS
    angles = (k * sweep - HALF_SWEEP for k in range(1, mesh.count))
    return [(0.5 + radius * math.sin(a), RISE - RADIUS + radius * math.cos(a)) for a in angles]


def plate_force(mesh: Mesh) -> list[float]:
    inner = inner_points(mesh)
    modulus = MODULUS
    if mesh.straddles:
        chords = map(math.dist, [(0.0, 0.0), *inner], [*inner, (1.0, 0.0)])
        modulus *= sum(chords) / (2 * HALF_SWEEP * RADIUS)
    properties = start_model(LINEAR, modulus * DEPTH, modulus * DEPTH**3 / 12)
    side = CELLS + 1
    for i, j in itertools.product(range(side), repeat=2):
        ops.node(i * side + j, float(i), float(j))
    tags = itertools.count(side * side)

    def add_rib(start: int, end: int, points: list[Point]) -> int:
        """Returns its first element. Each has the tag of the node that it ends on."""
        own = list(itertools.islice(tags, mesh.count))
        for tag, (x, y) in zip(own, points):
            ops.node(tag, x, y)
            ops.element(LINEAR, tag, start, tag, *properties)
            start = tag
        ops.element(LINEAR, own[-1], start, end, *properties)
        return own[0]

    feet = []
    for i, j in itertools.product(range(side), range(CELLS)):
        joint = i * side + j
        bulge = 1 if (i + j) % 2 == 0 else -1
        if i < CELLS and j > 0:
            add_rib(joint, joint + side, [(i + x, j + bulge * y) for x, y in inner])
        upright = add_rib(joint, joint + 1, [(i - bulge * y, j + x) for x, y in inner])
        if j == 0:
            feet.append(upright)
            ops.fix(joint, 1, 1, 1)
            ops.fix(joint + CELLS, 1, 0, 1)
            ops.sp(joint + CELLS, 2, -0.005 * CELLS)
    use_newton("SparseSYM", ("Penalty", 1e12, 1e12))
    stop_after(3)
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    take_steps()
    return [sum(ops.eleForce(foot, 2) for foot in feet)]


LATTICE = Case(
    "Lattice of 968 arcs",
    "analysis/lattice",
    partial(miss, exact=[0.9449106006]),
    # The compliance extrapolates better than the force.
    best=Setup(
        "linear, extrapolated", richardson(plate_force, {n: Mesh(n) for n in (2, 3, 5)}, power=-1)
    ),
    plain=Setup("linear", one_mesh(plate_force, Mesh(113))),
    target=1e-4,
)
ROUGH = Setup("linear, straddling", one_mesh(plate_force, Mesh(5, straddles=True)))
CASES = [LATTICE, LATTICE._replace(best=ROUGH, plain=None, target=1e-3)]
