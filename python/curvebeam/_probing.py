"""Checks a recorded potential against its function, where its members are and may go."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import InvalidModel

# Of a member's length, or in radians: from rest to far off.
_REACHES = (0, 1e-6, 1e-3, 0.1, 1)
_PLACES = 32  # at each reach
# Of the largest value at one reach.
_AGREEMENT = 1e-6
# Of the largest at any. Near rest, a function may be a difference of far larger terms.
_ROUNDING = 1e-9
# Of an argument's range: about the tolerance, and still far above its rounding.
_NUDGE = 1e-10


def probes_along(raw_structure: Any, members: Any, axes: int) -> Array:
    """The numbers of a `Here`, by reach and by place."""
    random = np.random.default_rng(0)
    shape = (len(_REACHES), _PLACES)
    fractions = random.uniform(size=shape)
    chosen = members[random.integers(len(members), size=fractions.size)]
    drawn = raw_structure.places(chosen, fractions.reshape(-1, 1)).reshape(*shape, axes + 1)
    reaches = np.reshape(_REACHES, (-1, 1, 1))
    moves = reaches * drawn[..., axes:] * random.uniform(-1, 1, (*shape, axes))
    if axes == 2:
        turns = np.pi * reaches * random.uniform(-1, 1, (*shape, 1))
    else:
        frames = np.linalg.qr(random.normal(size=(*shape, axes, axes)))[0]
        turns = (frames * np.linalg.det(frames)[..., None, None]).reshape(*shape, -1)
    return np.concatenate([drawn[..., :axes] + moves, moves, turns, fractions[..., None]], axis=2)


def nudges_of(probes: Array) -> list[float]:
    """Along a slant that no condition is likely to have. The fraction comes last, and stays."""
    ranges = np.ptp(probes, axis=(0, 1))[:-1]
    return [*(_NUDGE * ranges * np.sqrt(2 + np.arange(len(ranges)))).tolist(), 0.0]


def compare(formula: Any, energy: Callable[[list[float]], Any], probes: Array) -> None:
    """A function may tell a stand-in from a float, or answer differently each time."""
    largest = 0.0
    differences = []
    for places in probes.tolist():
        pairs = []
        for place in places:
            # The member may never get there, so the function need not be defined.
            with contextlib.suppress(Exception), np.errstate(all="ignore"):
                value = complex(energy(place))
                pairs.append((np.nan if value.imag else value.real, formula.value(place)))
        both = np.array([pair for pair in pairs if np.isfinite(pair).all()]).reshape(-1, 2)
        size = np.abs(both).max(initial=0)
        largest = max(largest, size)
        differences.append(np.abs(both[:, 0] - both[:, 1]).max(initial=0) - _AGREEMENT * size)
    if max(differences) > _ROUNDING * largest:
        raise InvalidModel(
            "the potential gives other values for floats than for their stand-ins; it must be "
            "pure, and must not ask for their type"
        )
