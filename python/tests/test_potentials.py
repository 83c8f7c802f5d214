"""A recorded potential means what its function does, or is refused."""

import math

import numpy as np
import pytest
from pytest import approx

import curvebeam as cb

# Of a unit load along the whole cantilever, and along its first half.
WHOLE, HALF = -0.0079577, -0.0011605


def tip(energy):
    structure = cb.Structure()
    beam = structure.add(cb.Line((0, 0), (10, 0)), cb.Simplified(cb.Circle(0.1), 2e9))
    structure.clamp(beam.start)
    structure.potential(beam, lambda here: energy(*here.position, here.displacement.y))
    return cb.solve(structure).displacement(beam.end).y


@pytest.mark.parametrize(
    "energy",
    [
        lambda x, y, v: v if y <= np.sqrt(25 - x * x) else 0,
        lambda x, y, v: v if np.sqrt(25 - x * x) >= y else 0,
        lambda x, y, v: v if y <= np.power(25 - x * x, 0.5) else 0,
        lambda x, y, v: v * (np.log(5 - x) <= 100),
        lambda x, y, v: v * (np.arcsin(x / 5) >= -1),
        lambda x, y, v: np.where(np.sqrt(5 - x) >= 0, v, 0),
    ],
)
def test_nan_compares_as_false(energy):
    assert tip(energy) == approx(HALF, rel=1e-4)


@pytest.mark.parametrize(
    "root", [math.sqrt, lambda x: x**0.5, math.log, lambda x: math.pow(x, 1.5)]
)
def test_a_domain_error_is_not_hidden(root):
    def energy(x, y, v):
        try:
            return 0 if root(25 - x * x) > 1000 else v
        except (ValueError, TypeError):
            return 0

    with pytest.raises(cb.InvalidModel, match="not finite"):
        tip(energy)


def test_a_domain_may_be_tested_for():
    assert tip(lambda x, y, v: v if x < 5 and y < 1 + math.sqrt(25 - x * x) else 0) == approx(
        HALF, rel=1e-4
    )


@pytest.mark.parametrize(
    "energy",
    [
        lambda x, y, v: 0 if not v else v,  # noqa: SIM212
        lambda x, y, v: v or 0,
        lambda x, y, v: v if v > 0 or v < 0 else 0,
        lambda x, y, v: v if abs(v) > 0 else 0,
        lambda x, y, v: v if v * v > 0 else 0,
        lambda x, y, v: v if v**4 > 0 else 0,
        lambda x, y, v: v + v * v * math.log(abs(v)) / 1e6 if v else 0,
        lambda x, y, v: v * v / v if v else 0,
        lambda x, y, v: np.sign(v) * abs(v),
        lambda x, y, v: (v > 0) * v + (v < 0) * v,
    ],
)
def test_a_case_for_one_point_does_not_hide_the_force(energy):
    assert tip(energy) == approx(WHOLE, rel=1e-4)


@pytest.mark.parametrize(
    "energy",
    [
        lambda x, y, v: math.sqrt(2) * np.hypot(1, 1 + v),
        lambda x, y, v: -np.arctan2(1, v),
        lambda x, y, v: -np.arctan2(np.array([1.0, 1.0]), v).sum() / 2,
        lambda x, y, v: np.float64(2) * v / np.float64(2),
    ],
)
def test_numpy_takes_a_plain_number_first(energy):
    assert tip(energy) == approx(WHOLE, rel=1e-2)


@pytest.mark.parametrize(
    "energy",
    [
        lambda x, y, v: v if y <= 0 else 0,
        lambda x, y, v: 0 if y > 0 else v,
        lambda x, y, v: v if np.hypot(y, v) <= 1 else 0,
        lambda x, y, v: v if np.hypot(y, v) < 1 else 0,
        lambda x, y, v: v + ((r - 1) ** 3 if (r := math.hypot(y, v)) > 1 else 0),
        lambda x, y, v: v + np.where(y > 1, (y - 1) ** 2.5, 0),
        lambda x, y, v: v + 1e-3 * (math.hypot(1e3, v) - 1e3),
        lambda x, y, v: v * sum(k > x for k in np.linspace(11, 20, 10)) / 10,
        lambda x, y, v: v * (x >= np.array([-1.0, 11.0])).sum(),
    ],
)
def test_conditions_that_hold_at_rest_and_after(energy):
    assert tip(energy) == approx(WHOLE, rel=1e-4)


def test_a_recording_is_checked_where_the_member_is():
    with pytest.raises(cb.InvalidModel, match="other values"):
        tip(lambda x, y, v: 0 if isinstance(x, float) and x > 5 else v)
