"""Python functions as curves, tapers, loads, materials and potentials."""

import functools
import math
from math import cos

import numpy as np
import pytest
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp
from models import cantilever


def tip_under(state_loads, law=None, shape=None):
    structure, beam = cantilever(law, shape)
    state_loads(structure, beam)
    return cb.solve(structure).displacement(beam.end)


def pushed(structure, beam):
    structure.load(beam.end, x=0.1, y=-0.7)


@pytest.mark.parametrize("library", [math, np])
@pytest.mark.parametrize(("first", "last"), [(0.3, 9.0), (9.0, 0.3)])
def test_a_curve_is_the_arc_that_it_draws(library, first, last):
    curve = cb.Curve(lambda t: 5 + library.cos(t), lambda t: library.sin(t), first, last)
    arc = cb.Arc((5, 0), 1, first, last - first)
    fractions = np.linspace(0, 1, 50)
    assert cb.point_at(curve, fractions) == approx(cb.point_at(arc, fractions), abs=1e-12)
    assert cb.curvature_at(curve, fractions) == approx(cb.curvature_at(arc, fractions), rel=1e-9)


def test_the_kinks_of_a_curve_are_found():
    xs, ys = [0, 0.31, 0.5, 0.503, 1], [0, 0.2, -0.1, -0.1, 0.05]
    curve = cb.Curve(lambda t: t, lambda t: np.interp(t, xs, ys), 0, 1)
    legs = cb.Polyline(np.column_stack([xs, ys]))
    assert tip_under(pushed, shape=curve) == approx(tip_under(pushed, shape=legs), rel=1e-9)


def test_a_curve_with_a_gap_is_refused():
    with pytest.raises(cb.InvalidModel, match="gap"):
        cantilever(shape=cb.Curve(lambda t: t, lambda t: 0.1 * (t > 0.4), 0, 1))


def test_a_curve_in_space():
    rise = 4 / math.tau
    curve = sp.Curve(lambda t: 10 * cos(t), lambda t: 10 * math.sin(t), lambda t: rise * t, 0, 30)
    helix = sp.Helix(10, 4, 30 / math.tau)
    assert sp.length(curve) == approx(sp.length(helix), rel=1e-12)
    assert sp.point_at(curve, 0.37) == approx(sp.point_at(helix, 0.37), abs=1e-10)


@pytest.mark.parametrize(
    ("start", "end", "breaks"), [(0.3, 0.55, ()), (0.3, 0.3001, (0.3, 0.3001))]
)
def test_a_patch_of_load(start, end, breaks):
    weight = 1 / (end - start)

    def as_function(structure, beam):
        structure.distributed(beam, y=lambda s: -weight if start < s < end else 0, breaks=breaks)

    parts = cb.Structure()
    stops = np.array([(0, 0), (start, 0), (end, 0), (1, 0)])
    beams = parts.add(cb.Line(stops[:-1], stops[1:]), cb.Simplified(1e8, 1))
    parts.join_coincident()
    parts.clamp(beams[0].start)
    parts.distributed(beams[1], y=-weight)
    assert tip_under(as_function) == approx(cb.solve(parts).displacement(beams[2].end), rel=1e-8)


def test_a_load_function_may_return_any_form_of_force():
    forms = [
        lambda s: cb.Force(y=-math.sqrt(s)),
        lambda s: (0, -np.sqrt(s)),
        lambda s: np.array([0, -(s**0.5), 0]),
        lambda s: {"y": -math.sqrt(s)},
    ]
    for form in forms:
        structure, beam = cantilever()
        structure.distributed(beam, form)
        assert cb.solve(structure).reaction(beam.start).y == approx(2 / 3, rel=1e-9)
    with pytest.raises(TypeError, match="no Force"):
        structure.distributed(beam, lambda s: -s)


def test_an_eigenstrain_that_varies():
    tip = tip_under(lambda structure, beam: structure.eigenstrain(beam, curvature=math.exp))
    assert tip.rotation == approx(math.e - 1, rel=1e-10)


def test_a_stepped_and_sheared_taper():
    stepped = cb.Varying(lambda s: cb.Consistent(cb.Rectangle(1, 0.2 if s < 0.37 else 0.1), 1e4))
    parts = cb.Structure()
    beams = parts.add(
        cb.Line([(0, 0), (0.37, 0)], [(0.37, 0), (1, 0)]),
        cb.WithShear(cb.Consistent(cb.Rectangle(1, [0.2, 0.1]), 1e4), 300),
    )
    parts.join_coincident()
    parts.clamp(beams[0].start)
    pushed(parts, beams[1])
    expected = cb.solve(parts).displacement(beams[1].end)
    assert tip_under(pushed, cb.WithShear(stepped, 300)) == approx(expected, rel=1e-9)


def test_a_taper_keeps_its_digits_where_it_is_thin():
    law = cb.Varying(lambda s: cb.Simplified(1e8, (1.001 - s) ** 4))
    structure, beam = cantilever(law)
    structure.load(beam.end, y=1)
    exact = (0.001**-3 - 1.001**-3) / 3
    assert cb.solve(structure, 0).compliance(beam.end)[2, 2] == approx(exact, rel=1e-8)


def test_a_taper_may_not_change_its_kind():
    section = cb.Circle(0.1)
    with pytest.raises(cb.InvalidModel, match="another kind"):
        cb.Varying(lambda s: (cb.Consistent if s < 0.7 else cb.Hencky)(section, 1))
    with pytest.raises(cb.InvalidModel, match="another kind"):
        cb.Varying(lambda s: cb.Hyperelastic(section, lambda x: (1 + s) * (x - 1)))


@pytest.mark.parametrize("load", [1e-9, 1e-4, 1])
def test_a_material_keeps_the_digits_of_small_strains(load):
    def pulled(structure, beam):
        structure.load(beam.end, x=50 * load, y=-0.1 * load)

    def taper(make):
        return cb.Varying(lambda s: make(cb.Rectangle(1, 0.2 - 0.1 * s)))

    sampled = taper(lambda own: cb.Hyperelastic(own, lambda x: 1e3 * (x**3 - x) / 2))
    exact = taper(lambda own: cb.StVenantKirchhoff(own, 1e3))
    assert tip_under(pulled, sampled) == approx(tip_under(pulled, exact), rel=1e-9, abs=0)


def bilinear(slope_after):
    def stress(stretch):
        strain = abs(stretch - 1)
        return math.copysign(min(110e3 * strain, 550 + slope_after * (strain - 0.005)), stretch - 1)

    return stress


def test_a_kinked_material_keeps_its_digits():
    law = cb.Hyperelastic(cb.Rectangle(1, 0.2), bilinear(2000))
    assert law.forces((0, 0.5)).moment == approx(4536.5 / 750, rel=1e-10)
    structure, beam = cantilever(law)
    structure.load(beam.end, moment=4536.5 / 750)
    state = cb.solve(structure)
    assert state.at(beam, 0.3).curvature_change == approx(0.5, rel=1e-9)


@pytest.mark.parametrize("slope_after", [0, -500])
def test_a_material_says_where_it_stops_rising(slope_after):
    with pytest.raises(cb.NoInverse, match=r"strains of -0\.005 and 0\.005"):
        cb.Hyperelastic(cb.Rectangle(1, 0.2), bilinear(slope_after)).strains((0, 5))


def test_a_material_ends_with_its_domain():
    gent = cb.Hyperelastic(cb.Rectangle(1, 1), lambda x: -math.log(1 - (x - 1) / 2))
    assert gent.strains((1, 0)).strain == approx(2 * (1 - math.exp(-1)), rel=1e-11)
    with pytest.raises(cb.NoInverse):
        gent.strains((100, 0))


def test_functions_are_not_called_after_they_are_given():
    calls = []

    def counted(value):
        calls.append(value)
        return value

    def stress(stretch):
        return 1e4 * counted(stretch - 1)

    law = cb.Varying(lambda s: cb.Hyperelastic(cb.Circle(0.1 + 0.1 * counted(s)), stress))
    structure, beam = cantilever(law, cb.Curve(counted, math.sin, 0, 1))
    structure.distributed(beam, y=counted)
    structure.potential(beam, lambda here: counted(here.position.y))
    calls.clear()
    cb.solve(structure).along(beam)
    assert calls == []


def height(here):
    return 3 * here.position.y


class Field:
    def energy(self, here):
        return math.log(math.exp(height(here)))

    __call__ = energy


@pytest.mark.parametrize(
    "energy",
    [
        height,
        Field(),
        Field().energy,
        functools.partial(lambda k, here: k * here.displacement[1], 3),
        lambda here: np.dot([0, 3], here.position),
        lambda here: np.float64(3) * np.tan(np.arctan(here.position.y)),
        lambda here: 3 * (math.hypot(here.position.y + 5, 0) - cos(0)),
        lambda here: 3 * np.sqrt(np.square(here.position.y + 5)),
        lambda here: 3 * math.atanh(math.tanh(here.position.y)) + math.atan2(1, 2),
    ],
)
def test_a_potential_is_the_weight_that_it_describes(energy):
    weight = tip_under(lambda structure, beam: structure.distributed(beam, y=-3))
    assert tip_under(lambda s, beam: s.potential(beam, energy)) == approx(weight, rel=1e-8)


@pytest.mark.parametrize(
    "energy",
    [
        lambda here: 3 * here.position.y if here.fraction > 0.4 else 0,
        lambda here: np.where(here.fraction <= 0.4, 0, 3 * here.position.y),
        lambda here: (here.fraction >= 0.4) * 3 * here.position.y,
    ],
)
def test_a_potential_may_have_conditions(energy):
    patch = tip_under(lambda s, beam: s.distributed(beam, y=lambda at: -3 * (at > 0.4)))
    assert tip_under(lambda s, beam: s.potential(beam, energy)) == approx(patch, rel=1e-8)


def test_a_potential_that_is_one_sided_ground():
    def on(state_ground):
        def loads(structure, beam):
            state_ground(structure, beam)
            structure.point_load(beam, 0.4, y=-10)
            structure.load(beam.end, y=1)

        return tip_under(loads)

    def energy(here):
        return 50 * min(here.displacement.y, 0) ** 2

    assert on(lambda s, beam: s.potential(beam, energy, "constant")) == approx(
        on(lambda s, beam: s.foundation(beam, normal=100, side="right")), rel=1e-7
    )


def test_a_potential_in_space():
    def tip(state_load):
        structure = sp.Structure()
        rod = structure.add(sp.Line((0, 0, 0), (1, 0, 0)), sp.Simplified(1e6, 1, 1, 2))
        structure.clamp(rod.start)
        state_load(structure, rod)
        return cb.solve(structure).displacement(rod.end)[:3]

    weight = tip(lambda s, rod: s.distributed(rod, lambda at: (0, -1, -2)))
    field = tip(lambda s, rod: s.potential(rod, lambda h: h.position.y + 2 * h.position.z))
    assert field == approx(weight, rel=1e-8)


def test_a_potential_that_would_lose_its_derivatives_is_refused():
    structure, beam = cantilever()
    with pytest.raises(cb.InvalidModel, match="plain number"):
        structure.potential(beam, lambda here: float(here.position.y))
    with pytest.raises(cb.InvalidModel, match="plain number"):
        structure.potential(beam, lambda here: math.gamma(here.position.x))


def test_a_rough_function_is_refused():
    noise = np.random.default_rng(1)
    structure, beam = cantilever()
    with pytest.raises(cb.InvalidModel, match="too rough"):
        structure.distributed(beam, y=lambda s: noise.random())
    with pytest.raises(cb.InvalidModel, match="not finite"):
        structure.distributed(beam, y=lambda s: math.inf if s > 0.9 else 1)


class Mine(Exception):
    pass


def test_an_exception_in_a_function_comes_back_as_itself():
    mine = Mine()

    def fail(*_):
        raise mine

    structure, beam = cantilever()
    structure.load(beam.end, y=-1)

    def solve_in_field():
        own = structure.copy()
        own.potential(beam, lambda here: fail() if here.displacement.y < -0.1 else 0)
        cb.solve(own)

    for attempt in (
        lambda: cb.Curve(fail, fail, 0, 1),
        lambda: cb.Varying(fail),
        lambda: structure.distributed(beam, fail),
        lambda: structure.potential(beam, fail),
        lambda: cantilever(cb.Hyperelastic(cb.Circle(1), fail)),
        lambda: cb.solve(structure, observer=fail),
        lambda: cb.trace(structure, until=fail),
        lambda: cb.Series(cb.trace(structure, load_factor=1), fail, fail),
        solve_in_field,
    ):
        with pytest.raises(Mine) as caught:
            attempt()
        assert caught.value is mine
    assert cb.solve(structure).displacement(beam.end).y == approx(-0.30172078)


def test_a_material_is_sampled_when_it_is_given():
    laws = [cb.Hyperelastic(cb.Rectangle(1, 1), lambda x: k * (x - 1)) for k in (1, 2)]  # noqa: B023
    assert [law.strains((0.1, 0)).strain for law in laws] == approx([0.1, 0.05], rel=1e-11)


@pytest.mark.parametrize(
    ("energy", "cause"),
    [
        (lambda here: here.position.y if np.isscalar(here.position.y) else 0, "other values"),
        (lambda here: here.position.y * np.random.default_rng().random(), "other values"),
        (lambda here: 0 if here.position.y == 0 else here.position.y, "=="),
    ],
)
def test_a_potential_that_would_be_misread_is_refused(energy, cause):
    structure, beam = cantilever()
    with pytest.raises(cb.InvalidModel, match=cause):
        structure.potential(beam, energy)


def test_a_potential_may_take_a_sign():
    structure, beam = cantilever()
    structure.potential(beam, lambda here: 1e-4 * np.sign(here.position.y + 1) * here.position.y)
    assert cb.solve(structure).displacement(beam.end).y == approx(-1e-4 / 8, rel=1e-7)
