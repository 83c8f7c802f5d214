"""Samples a Python function of one number once, so that no march has to call it.

The function is cut at its jumps and kinks, and each piece becomes a Chebyshev series.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from ._arrays import Array
from ._engine import core
from ._errors import InvalidModel

Function = Callable[[float], Sequence[float]]

_EPSILON = float(np.finfo(float).eps)
_ORDER = 32
_NODES = chebyshev.chebpts1(_ORDER)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _ORDER - 1))
# A thousandth of the march's tolerance, and room for a function that loses three digits.
_TOLERANCE = 1e-13
# As many as C++ looks at, so that both find any feature that is 1/300 wide.
_PROBES = 433
# Enough for a table of as many points, and for a few seconds of sampling.
_MOST_PIECES = 2000
# Of the range. A pole takes about one piece for each decade below this; noise takes no others.
_SLIVER = 1e-9
_MOST_SLIVERS_IN_A_ROW = 64
# A series is rounded to its largest value, so that may be only so many times its least.
_WIDEST_SPREAD = 16
# Of a piece. Over less, a jump in the third derivative would be lost in the tolerance.
_TELLING_WIDTH = 1e-4


class _TooRough(InvalidModel):
    pass


@dataclass
class Piece:
    start: float
    end: float
    series: Array  # a column for each component

    def derivative(self) -> Array:
        """By the share of the way through the piece."""
        return np.asarray(chebyshev.chebder(self.series, scl=2))


class _Sampler:
    def __init__(
        self, function: Function, name: str, edges: Sequence[float], is_local: bool
    ) -> None:
        self._function = function
        self._name = name
        self._is_local = is_local
        self._range = edges[-1] - edges[0]
        self._rounding = 2 * _EPSILON * max(abs(edges[0]), abs(edges[-1]))
        self._places = edges[0] + (np.arange(_PROBES) + 0.5) / _PROBES * self._range
        self._probes = self._values(self._places)
        self._scale = np.abs(self._probes).max(axis=0)

    def _values(self, places: Array) -> Array:
        values = np.array([self._function(x) for x in places.tolist()], np.float64)
        if not np.isfinite(values).all():
            where = places[np.argmin(np.isfinite(values).all(axis=1))]
            raise InvalidModel(f"{self._name} is not finite at {where:.9g}")
        return values

    def _fit(self, start: float, end: float) -> Array | None:
        """The series of a piece, if it is smooth."""
        half = (end - start) / 2
        places = start + (_NODES + 1) * half
        values = self._values(places)
        series = _TO_SERIES @ values
        slopes = np.abs(np.gradient(values, _NODES, axis=0)) / half
        if self._is_local:
            scale = (np.abs(values) + slopes * self._range).min(axis=0)
            if (np.abs(values).max(axis=0) > _WIDEST_SPREAD * scale).any():
                return None
        else:
            scale = np.maximum(self._scale, np.abs(values).max(axis=0))
        allowed = _TOLERANCE * scale + self._rounding * np.median(slopes, axis=0)
        noise = np.abs(series[-_ORDER // 8 :]).max(axis=0)
        if (noise > allowed).any():
            return None
        # What lies between the nodes, or beyond the outermost, may have been missed.
        inside = (self._places > start) & (self._places < end)
        rims = np.array([start + self._rounding, end - self._rounding])
        shares = (np.concatenate([self._places[inside], rims]) - start) / half - 1
        truth = np.concatenate([self._probes[inside], self._values(rims)])
        if (np.abs(chebyshev.chebvander(shares, _ORDER - 1) @ series - truth) > 10 * allowed).any():
            return None
        # Derivatives would magnify the terms that are only noise.
        floor = np.maximum(3 * noise, 2 * _EPSILON * np.abs(values).max(axis=0))
        is_kept = np.logical_or.accumulate((np.abs(series) > floor)[::-1])[::-1]
        return np.asarray((series * is_kept)[: max(1, int(is_kept.any(axis=1).sum()))])

    def _longest(self, start: float, end: float) -> tuple[Piece, bool]:
        """The longest smooth piece from `start`, and whether there is one at all."""
        series = self._fit(start, end)
        if series is not None:
            return Piece(start, end, series), True
        low, high = start, end
        while high - low > 4 * self._rounding:
            middle = (low + high) / 2
            tried = self._fit(start, middle) if middle - start > 4 * self._rounding else None
            if tried is None:
                high = middle
            else:
                low, series = middle, tried
            gap = high - low
            is_near = _TELLING_WIDTH * (low - start) < gap < (low - start) / 4
            if is_near and series is not None and self._fit(low - gap, high) is not None:
                return Piece(start, low, series), True
        if series is None:
            return Piece(start, high, self._values(np.array([(start + high) / 2]))), False
        return Piece(start, high, series), True

    def pieces(self, edges: Sequence[float]) -> list[Piece]:
        pieces: list[Piece] = []
        slivers = 0
        for start, end in pairwise(edges):
            while end - start > 8 * self._rounding:
                piece, is_smooth = self._longest(start, end)
                slivers = slivers + 1 if piece.end - start < _SLIVER * self._range else 0
                if slivers > _MOST_SLIVERS_IN_A_ROW or len(pieces) == _MOST_PIECES:
                    raise _TooRough(
                        f"{self._name} is too rough near {start:.9g}; give a function that is "
                        "smooth, to 13 digits, between its jumps"
                    )
                if is_smooth:
                    pieces.append(piece)
                start = piece.end
        if not pieces:
            raise InvalidModel(f"{self._name} has no range; give it two different ends")
        return pieces


def sample(
    function: Function, name: str, edges: Sequence[float], *, is_local: bool = False
) -> list[Piece]:
    """Pieces that cover the first of `edges` to the last, and end at each.

    If it `is_local`, each component keeps its digits even where it is small, as far as the
    function itself does.
    """
    try:
        return _Sampler(function, name, edges, is_local).pieces(edges)
    except _TooRough as error:
        if not is_local:
            raise InvalidModel(*error.args) from None
    return sample(function, name, edges)


def table_of(pieces: list[Piece], edges: Sequence[float], *more: list[Array]) -> Any:
    """`more` has further components for each piece."""
    bounds = [edges[0], *(piece.start for piece in pieces[1:]), edges[-1]]
    parts = zip([piece.series for piece in pieces], *more, strict=True)
    return core.Table(bounds, [[c for part in own for c in part.T.tolist()] for own in parts])


def along_member(
    function: Function, name: str, breaks: Sequence[float], *, is_local: bool = False
) -> Any:
    """A function of the fraction of a member's length."""
    for fraction in breaks:
        if not 0 <= fraction <= 1:
            raise InvalidModel(f"a break is {fraction}; give a fraction of the length, from 0 to 1")
    edges = sorted({0.0, 1.0, *breaks})
    table = table_of(sample(function, name, edges, is_local=is_local), edges)
    return core.plane.Taper(table, list(breaks))


def curve_table(position: Function, start: float, end: float) -> Any:
    """With the velocity and the acceleration in each piece."""
    edges = sorted((start, end))
    pieces = sample(position, "the curve", edges)
    if end < start:
        signs = (-1.0) ** np.arange(_ORDER)[:, None]
        pieces = [
            Piece(-p.end, -p.start, p.series * signs[: len(p.series)]) for p in reversed(pieces)
        ]
        edges = [-start, -end]
    velocities = [Piece(p.start, p.end, p.derivative()) for p in pieces]
    return table_of(
        pieces, edges, [v.series for v in velocities], [v.derivative() for v in velocities]
    )


def _rising_range(stress: Callable[[float], float], sense: int) -> float:
    """How far from a stretch of 1 the stress is defined and rises, and a step more if it turns."""
    # No section's fibres pass a stretch of 2⁶, or its inverse, before the theory fails.
    octaves, steps = 6, 64
    stretch, last = 1.0, stress(1.0)
    for i in range(1, octaves * steps + 1):
        tried = 2.0 ** (sense * i / steps)
        try:
            with np.errstate(all="ignore"):
                value = stress(tried)
        except (ValueError, ArithmeticError, TypeError):
            # Beyond its domain, a formula fails as `math` does, or turns complex.
            if i == 1:
                raise
            break
        if not math.isfinite(value):
            break
        stretch = tried
        if sense * (value - last) <= 0:
            break
        last = value
    return stretch


def stress_table(stress: Callable[[float], float]) -> Any:
    """With its slope. Short pieces beside a stretch of 1 keep the digits of small strains."""
    near = 1 / 16
    low, high = _rising_range(stress, -1), _rising_range(stress, 1)
    edges = sorted({low, high, *(x for x in (1 - near, 1.0, 1 + near) if low < x < high)})
    pieces = sample(lambda x: (stress(x),), "the stress", edges, is_local=True)
    rest = stress(1.0)
    for piece in pieces:
        if 1.0 in (piece.start, piece.end):
            side = 1.0 if piece.end == 1 else -1.0
            piece.series[0] += rest - chebyshev.chebval(side, piece.series[:, 0])
    return table_of(pieces, edges, [p.derivative() / (p.end - p.start) for p in pieces])
