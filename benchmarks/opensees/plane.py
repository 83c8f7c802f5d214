"""Plane models of corotational elements in OpenSees, and ways to drive them."""

from collections.abc import Sequence
from typing import NamedTuple, Optional, Union

from comparison import ops

# With two Gauss points the second is of fourth order on straight members; with three it locks.
LINEAR = "elasticBeamColumn"
CUBIC = "dispBeamColumnNL"

Point = tuple[float, float]
# So many iterations if it is an int, and else a tolerance on the increment of energy.
Stop = Union[int, float]


def start_model(element: str, ea: float, ei: float) -> tuple[float, ...]:
    """Returns what an element takes after its nodes."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    if element == CUBIC:
        ops.section("Elastic", 1, 1.0, ea, ei)
        ops.beamIntegration("Legendre", 1, 1, 2)
        return (1, 1)
    return (ea, 1.0, ei, 1)


def add_chain(element: str, ea: float, ei: float, points: Sequence[Point]) -> None:
    """A model whose node i is at point i."""
    properties = start_model(element, ea, ei)
    ops.node(0, *points[0])
    for i in range(1, len(points)):
        ops.node(i, *points[i])
        ops.element(element, i, i - 1, i, *properties)


def use_newton(system: str = "ProfileSPD", constraints: tuple[object, ...] = ("Plain",)) -> None:
    ops.constraints(*constraints)
    ops.numberer("Plain")
    ops.system(system)
    ops.algorithm("Newton")


def stop_after(stop: Stop) -> None:
    if isinstance(stop, int):
        ops.test("FixedNumIter", stop)
    else:
        ops.test("EnergyIncr", stop, 25)


def take_steps(count: int = 1) -> None:
    if ops.analyze(count) != 0:
        raise RuntimeError("OpenSees did not converge")


class Ramp(NamedTuple):
    load: float
    steps: int
    stop: Stop


class Route(NamedTuple):
    """To a limit load: perhaps a ramp, then steps until the load falls, then moves to its top."""

    ramp: Optional[Ramp]
    by_arc_length: bool
    step: float
    stop: Stop
    moves: int = 0
    last_stop: Stop = 0


def summit(path: Sequence[Point]) -> Point:
    """Of the parabola through the last three points."""
    (x0, y0), (x1, y1), (x2, y2) = path[-3:]
    first, second = (y1 - y0) / (x1 - x0), (y2 - y1) / (x2 - x1)
    curvature = (second - first) / (x2 - x0)
    x = (x1 + x2 - second / curvature) / 2
    return x, y2 - curvature * (x2 - x) ** 2


def limit_load(node: int, dof: int, route: Route) -> list[float]:
    """The path is seen, and may be driven, by one displacement."""
    most_steps = 200
    path = [(0.0, 0.0)]

    def step() -> None:
        take_steps()
        path.append((ops.nodeDisp(node, dof), ops.getTime()))

    use_newton()
    if route.ramp:
        stop_after(route.ramp.stop)
        ops.integrator("LoadControl", route.ramp.load / route.ramp.steps)
        ops.analysis("Static")
        for _ in range(route.ramp.steps):
            step()
    stop_after(route.stop)
    if route.by_arc_length:
        ops.integrator("ArcLength", route.step, 0.0)
    else:
        ops.integrator("DisplacementControl", node, dof, route.step)
    if not route.ramp:
        ops.analysis("Static")
    for _ in range(most_steps):
        step()
        if len(path) > 2 and path[-1][1] < path[-2][1]:
            break
    else:
        raise RuntimeError("OpenSees found no limit point")
    if route.moves:
        stop_after(route.last_stop)
    for _ in range(route.moves):
        ops.integrator("DisplacementControl", node, dof, summit(path)[0] - path[-1][0])
        step()
    return [summit(path)[1]]
