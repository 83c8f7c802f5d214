"""The limit loads of the deep arch and of Lee's frame, and the tip of a cantilever.

The meshes and routes are the cheapest that a search found on OpenSees 3.8.0, with the answers in
hand. They are at the edge of what Newton's method can do, and suit no other mesh.
"""

import math
from functools import partial
from typing import NamedTuple

from comparison import Case, Setup, miss, one_mesh, ops, richardson
from plane import (
    CUBIC,
    LINEAR,
    Ramp,
    Route,
    add_chain,
    limit_load,
    stop_after,
    take_steps,
    use_newton,
)


class ArchMesh(NamedTuple):
    """If it `straddles`, the chords cross the arc, and EI makes up for their greater length."""

    element: str
    count: int
    route: Route
    straddles: bool = False


def arch(mesh: ArchMesh) -> list[float]:
    sweep = math.radians(215) / mesh.count
    excess = sweep**2 / 12 if mesh.straddles else 0.0
    points = []
    for i in range(mesh.count + 1):
        radius = 100 * (1 + excess) if 0 < i < mesh.count else 100
        angle = sweep * (i - mesh.count / 2)
        points.append((radius * math.sin(angle), radius * math.cos(angle)))
    add_chain(mesh.element, 1e8, 1e6 * (1 + excess / 2), points)
    ops.fix(0, 1, 1, 0)
    ops.fix(mesh.count, 1, 1, 1)
    ops.load(mesh.count // 2, 0.0, -100.0, 0.0)
    return limit_load(0, 3, mesh.route)


class FrameMesh(NamedTuple):
    """The path is seen by the far pin's rotation, or else by the drop of the load."""

    post: int
    stub: int
    beam: int
    route: Route
    by_far_pin: bool


def lee_frame(mesh: FrameMesh) -> list[float]:
    points = [(0.0, 120 * i / mesh.post) for i in range(mesh.post)]
    points.extend((24 * i / mesh.stub, 120.0) for i in range(mesh.stub))
    loaded = len(points)
    points.extend((24 + 96 * i / mesh.beam, 120.0) for i in range(mesh.beam + 1))
    far = len(points) - 1
    add_chain(CUBIC, 4320.0, 1440.0, points)
    ops.fix(0, 1, 1, 0)
    ops.fix(far, 1, 1, 0)
    ops.load(loaded, 0.0, -1.0, 0.0)
    return limit_load(*((far, 3) if mesh.by_far_pin else (loaded, 2)), mesh.route)


class CantileverMesh(NamedTuple):
    """All load steps but the last get one iteration."""

    count: int
    steps: int
    last_passes: int


def cantilever(mesh: CantileverMesh) -> list[float]:
    grading = 1.2  # finer at the clamp
    points = [((i / mesh.count) ** grading, 0.0) for i in range(mesh.count + 1)]
    add_chain(CUBIC, 1e8, 1.0, points)
    ops.fix(0, 1, 1, 1)
    ops.load(mesh.count, 0.0, -10.0, 0.0)
    use_newton()
    stop_after(1)
    ops.integrator("LoadControl", 1 / mesh.steps)
    ops.analysis("Static")
    take_steps(mesh.steps - 1)
    stop_after(mesh.last_passes)
    take_steps()
    return ops.nodeDisp(mesh.count)


ARCH_MESHES = {
    16: ArchMesh(CUBIC, 16, Route(Ramp(8.86, 2, 0.068), False, 0.0461, 0.0064, 2, 3)),
    24: ArchMesh(CUBIC, 24, Route(Ramp(8.77, 2, 0.00087), False, 0.0472, 3, 2, 3)),
    40: ArchMesh(CUBIC, 40, Route(Ramp(8.73, 2, 0.0028), False, 0.0462, 0.0095, 1, 3)),
}
PLAIN_ARCH = ArchMesh(LINEAR, 2700, Route(None, False, 0.0566, 4))
ROUGH_ARCH = ArchMesh(LINEAR, 54, Route(Ramp(8.62, 3, 1.5), False, 0.0357, 0.33), straddles=True)

FRAME_MESHES = {
    10: FrameMesh(5, 2, 3, Route(Ramp(1.68, 1, 0.003), True, 5.67, 0.005, 1, 3), False),
    20: FrameMesh(10, 4, 6, Route(Ramp(1.8, 1, 0.00023), True, 25.8, 0.0005, 1, 2.4e-7), True),
}
PLAIN_FRAME = FrameMesh(22, 7, 12, Route(Ramp(1.8, 1, 0.003), True, 12.0, 0.0034, 2, 5.3e-7), True)
ROUGH_FRAME = FrameMesh(4, 1, 3, Route(None, True, 21.7, 2), False)

CANTILEVER_MESHES = {3: CantileverMesh(3, 3, 5), 7: CantileverMesh(7, 2, 8)}

ARCH = Case(
    "Deep arch",
    "analysis/deep_arch",
    partial(miss, exact=[8.972949476]),
    best=Setup("cubic, extrapolated", richardson(arch, ARCH_MESHES)),
    plain=Setup("linear", one_mesh(arch, PLAIN_ARCH)),
)
FRAME = Case(
    "Lee's frame",
    "analysis/lee_frame",
    partial(miss, exact=[1.855672754]),
    best=Setup("cubic, extrapolated", richardson(lee_frame, FRAME_MESHES, order=4)),
    plain=Setup("cubic", one_mesh(lee_frame, PLAIN_FRAME)),
)
CANTILEVER = Case(
    "Cantilever",
    "analysis/cantilever",
    partial(miss, exact=[-0.55499559, -0.81060910, -1.43028556]),
    best=Setup("cubic, extrapolated", richardson(cantilever, CANTILEVER_MESHES, order=4)),
    plain=Setup("cubic", one_mesh(cantilever, CantileverMesh(16, 5, 6))),
)

CASES = [ARCH, FRAME, CANTILEVER] + [
    case._replace(best=rough, plain=None, target=1e-3)
    for case, rough in (
        (ARCH, Setup("linear, straddling", one_mesh(arch, ROUGH_ARCH))),
        (FRAME, Setup("cubic", one_mesh(lee_frame, ROUGH_FRAME))),
        (CANTILEVER, Setup("cubic", one_mesh(cantilever, CantileverMesh(3, 2, 6)))),
    )
]
