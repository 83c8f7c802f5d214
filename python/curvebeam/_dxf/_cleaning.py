"""Leaves out what has no length, and what is drawn twice, which would be twice as stiff."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np

from .._arrays import Array
from .._errors import InvalidModel
from .._shapes import Chain, Shape, length, point_at
from ._curves import Entity

# Of the drawing's size: far above the rounding of its coordinates, and far below any feature.
_SAME = 1e-9
# An even number, evenly spaced, has the moments of a circle or an ellipse wherever that starts.
_FRACTIONS = np.concatenate([[0, 1], (np.arange(64) + 0.5) / 64])

Skip = Callable[[str, str], None]


def _traits(shape: Shape) -> Array:
    """Lengths that tell one curve from another, whichever way it runs."""
    whole = length(shape)
    points = np.asarray(point_at(shape, _FRACTIONS))
    ends, within = points[:2], points[2:]
    mean = within.mean(axis=0)
    spread = (within - mean).T @ (within - mean) / (len(within) * whole)
    is_closed = np.linalg.norm(ends[0] - ends[1]) < _SAME * whole
    return np.array([whole, *mean, *(mean if is_closed else ends.mean(axis=0)), *spread.flat])


class _Known:
    """The curves so far, by a coarse place, so that each is compared with few."""

    def __init__(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._by_cell: dict[int, list[tuple[Array, str]]] = {}

    def twin_of(self, traits: Array, name: str) -> str | None:
        # Uneven weights, so that no row of a regular pattern shares one cell.
        cell = int((traits[1] + traits[2] / np.e) // (2 * self._tolerance))
        for near in (cell - 1, cell, cell + 1):
            for other, other_name in self._by_cell.get(near, ()):
                if np.abs(traits - other).max() <= self._tolerance:
                    return other_name
        self._by_cell.setdefault(cell, []).append((traits, name))
        return None


def cleaned(entities: list[Entity], skip: Skip) -> Iterator[tuple[Shape, str]]:
    """Each shape with its layer. A polyline is one, but is parted where a leg is left out."""
    measured: list[tuple[Entity, list[Array]]] = []
    for entity in entities:
        try:
            measured.append((entity, [_traits(segment) for segment in entity.segments]))
        except InvalidModel as error:
            skip(entity.name, str(error))
    every = np.array([traits for _, own in measured for traits in own]).reshape(-1, 9)
    size = max(every[:, 0].max(), np.ptp(every[:, 1:3], axis=0).max()) if len(every) else 0
    known = _Known(_SAME * size)
    for entity, all_traits in measured:
        segments = zip(entity.segments, all_traits, strict=True)
        legs = [own for own in segments if own[1][0] > _SAME * size]
        if not legs:
            skip(entity.name, "zero length")
        twins = [known.twin_of(traits, entity.name) for _, traits in legs]
        for twin, run in groupby(zip(twins, legs, strict=True), lambda pair: pair[0]):
            shapes = [shape for _, (shape, _) in run]
            if twin is not None:
                part = "" if len(shapes) == len(legs) else "a part of "
                skip(f"{part}{entity.name} (as {twin})", "duplicate")
                continue
            yield from ((shape, entity.layer) for shape in _joined(shapes))


def _joined(legs: list[Shape]) -> list[Shape]:
    if len(legs) == 1:
        return legs
    whole = Chain(*legs)
    try:
        length(whole)
    except InvalidModel:
        # It turns right back on itself, which one member cannot.
        return legs
    return [whole]
