"""Supports, loads, obstacles and contacts, on Matplotlib axes."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Polygon
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from ._arrays import Array

# As `Sign` in C++.
_SIGNS = [
    "clamp",
    "pin",
    "roller",
    "guide",
    "no_turn",
    "fork",
    "spring",
    "coil",
    "hinge",
    "eye",
    "node",
    "mass",
    "loose",
    "bed",
    "push",
    "pull",
    "spread",
    "turn",
    "twist",
    "overlap",
]
_IMPOSED_MOVE, _CONSTANT_LOAD = 2, 1


def _outline(*strokes: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*(Path(stroke) for stroke in strokes))


_WALL = [(0.0, -0.6), (0.0, 0.6)]
_TRIANGLE = [(0.0, 0.0), (0.8, -0.5), (0.8, 0.5), (0.0, 0.0)]
_ZIGZAG = [(0.0, 0.0), (0.2, 0.0), (0.3, 0.2), (0.5, -0.2), (0.7, 0.2), (0.8, 0.0), (1.0, 0.0)]
# With x towards the ground, and a size in points.
_SUPPORTS = {
    "clamp": (_outline(_WALL, *([(0.0, y), (0.3, y - 0.3)] for y in (-0.3, 0.0, 0.3, 0.6))), 20),
    "pin": (_outline(_TRIANGLE), 22),
    "roller": (_outline(_TRIANGLE, [(1.0, -0.6), (1.0, 0.6)]), 27),
    "guide": (_outline(_WALL, [(0.25, -0.6), (0.25, 0.6)]), 18),
    "spring": (_outline(_ZIGZAG, [(1.0, -0.25), (1.0, 0.25)]), 44),
    "bed": (_outline(_ZIGZAG), 22),
}
_MARKS: dict[str, dict[str, Any]] = {
    "no_turn": {"marker": "s", "markersize": 6},
    "coil": {"marker": "$@$", "markersize": 12},
    "hinge": {"marker": "o", "markerfacecolor": "white"},
    "eye": {"marker": "o", "markerfacecolor": "white", "markersize": 4},
    "node": {"marker": "."},
    "mass": {"marker": "o", "markerfacecolor": "0.6", "markersize": 10},
    "loose": {"marker": "o", "markerfacecolor": "none", "markeredgecolor": "red", "markersize": 12},
    "overlap": {"marker": "x", "markeredgecolor": "red", "markeredgewidth": 2, "markersize": 12},
}


def _arrow(ax: Any, sign: str, at: Array, direction: Array, cause: int, share: float) -> None:
    colour = "0.5" if cause == _CONSTANT_LOAD else "black"
    face = "white" if cause == _IMPOSED_MOVE else colour
    reach = (14 * share + 4 if sign == "spread" else 32) * direction / np.hypot(*direction)
    style = {"arrowstyle": "<|-" if sign == "pull" else "-|>", "edgecolor": colour, "fc": face}
    offset = reach if sign == "pull" else -reach
    ax.annotate("", at, offset, textcoords="offset points", arrowprops=style)


def _symbol(ax: Any, row: Array) -> None:
    sign, at, direction = _SIGNS[int(row[0])], row[1:3], row[3:5]
    if sign in _SUPPORTS:
        path, size = _SUPPORTS[sign]
        turn = Affine2D().rotate(math.atan2(direction[1], direction[0]))
        marker = MarkerStyle(path, "none", turn)
        ax.plot(*at, marker=marker, markersize=size, color="black")
    elif sign in _MARKS:
        ax.plot(*at, color="black", **_MARKS[sign])
    elif sign == "turn":
        ax.plot(*at, marker="$↺$" if direction[0] > 0 else "$↻$", markersize=18, color="black")
    else:
        _arrow(ax, sign, at, direction, int(row[5]), row[6])


def _solid(ax: Any, points: Array, is_wall: bool, has_moved_on: bool) -> None:
    colour = "0.8" if has_moved_on else "0.3"
    if is_wall:
        ax.axline(*points, color=colour)
    elif len(points) == 1:
        ax.plot(*points.T, "o", color=colour, markersize=4)
    elif np.allclose(points[0] - points[-1], 0, atol=1e-6 * np.ptp(points, axis=0).max()):
        ax.add_patch(Polygon(points, fill=False, hatch="////", edgecolor=colour))
    else:
        ax.plot(*points.T, color=colour)


def _contact(ax: Any, points: Array) -> None:
    marker = "o" if len(points) == 1 else None
    ax.plot(*points.T, marker=marker, color="gold", linewidth=6, zorder=1.9)


def draw_wires(ax: Any, wires: list[tuple[Array, bool]], contacts: list[Array]) -> None:
    """The obstacles and contacts of a structure in space."""
    for points, has_moved_on in wires:
        marker = "o" if len(points) == 1 else None
        ax.plot(*points.T, marker=marker, color="0.8" if has_moved_on else "0.3", linewidth=0.5)
    for points in contacts:
        _contact(ax, points)


def draw_sketch(ax: Any, symbols: Array, solids: list[Any], contacts: list[Array]) -> None:
    for solid in solids:
        _solid(ax, *solid)
    for points in contacts:
        _contact(ax, points)
    for row in symbols:
        _symbol(ax, row)
    ax.margins(0.12)  # for the symbols, whose size is in points
