"""Published and closed-form cases, one or more of each kind that the C++ tests have."""

import math

import numpy as np
import pytest
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp
from models import cantilever, deep_arch, toggle


def near(value, digits=7):
    return approx(value, rel=10.0**-digits)


def test_deep_arch_by_both_schemes():
    arch, left = deep_arch()
    limit = cb.trace(arch, critical_points=1).critical_points[0]
    assert limit.kind == "limit"
    assert limit.state.load_factor == near(8.972949476, 9)
    assert abs(limit.state.displacement(left.end).rotation) == near(2.266431, 6)
    arch, _ = deep_arch(cb.FiniteDifference(20))
    assert cb.trace(arch, critical_points=1).states[-1].load_factor == approx(8.912915, abs=2e-6)


def test_logarithmic_spiral():
    law = cb.Consistent(cb.Rectangle(1, 1 / 30), 12 * 30**3)
    spring, spiral = cantilever(law, cb.LogSpiral((0, 0), 1, 0.15, 0, 4 * math.pi))
    spring.load(spiral.end, moment=-1)
    assert cb.solve(spring).displacement(spiral.end) == near((-3.482121, 1.843670, -37.656623), 6)


SECTION = cb.Rectangle(1, 0.4)


@pytest.mark.parametrize(
    ("law", "tip"),
    [
        (cb.Simplified(SECTION, 187.5), (0.39791277, 0.33403097, -0.44348365)),
        (cb.Consistent(SECTION, 187.5), (0.39034186, 0.32236881, -0.43346329)),
        (cb.StVenantKirchhoff(SECTION, 187.5), (0.38729242, 0.31789264, -0.42965998)),
        (cb.Hencky(SECTION, 187.5), (0.39406630, 0.32763776, -0.43816087)),
        (
            cb.Hyperelastic(SECTION, lambda s: 187.5 * math.log(s) / s),
            (0.39406630, 0.32763776, -0.43816087),
        ),
    ],
)
def test_half_ring_under_each_law(law, tip):
    ring, beam = cantilever(law, cb.Arc((0, 0), 1, -math.pi / 2, math.pi))
    ring.load(beam.end, y=0.4)
    assert cb.solve(ring).displacement(beam.end) == near(tip)


def test_clamped_column_of_one_member():
    column, beam = cantilever(cb.Simplified(1e10, 1))
    column.fix(beam.end, "y")
    column.fix(beam.end, "rotation")
    column.load(beam.end, x=-1)
    points = cb.trace(column, critical_points=3).critical_points
    assert [p.state.load_factor for p in points] == near([39.478418, 80.762914, 157.91367])
    assert points[0].kind is cb.Critical.bifurcation
    assert np.argmax(points[0].mode.at(beam, np.linspace(0, 1, 11)).y) == 5


def test_bistable_beam_from_a_curve():
    shape = cb.Curve(lambda t: t, lambda t: 0.03 * (1 - np.cos(2 * np.pi * t)), 0, 0.5)
    half, beam = cantilever(cb.Simplified(1.2e5, 1), shape)
    half.clamp(beam.end)
    half.move(beam.end, "y", -1)
    state = cb.solve(half, 0.03)
    assert -2 * state.reaction(beam.end).y == near(30.948595)
    assert state.branch_points == near([0.011946], 4)


def test_shear_follower_and_taper():
    sheared, beam = cantilever(cb.WithShear(cb.Simplified(1e8, 1), 50))
    sheared.load(beam.end, y=1)
    assert cb.solve(sheared).displacement(beam.end) == near((-0.06131566, 0.31781388, 0.45840954))
    followed, beam = cantilever()
    followed.follower(beam.end, y=2)
    assert cb.solve(followed).displacement(beam.end) == near((-0.23263781, 0.57383906, 0.96823880))
    tapered, beam = cantilever(
        cb.Varying(lambda s: cb.Simplified(1e4 * (1 - 0.7 * s), (1 - 0.7 * s) ** 3))
    )
    tapered.load(beam.end, y=-2)
    assert cb.solve(tapered).displacement(beam.end) == near((-0.32602522, -0.61534533, -1.36128808))


@pytest.mark.parametrize(("tip", "sag"), [(1e-2, -0.0183941004), (1e-5, -0.0180394841), (0, None)])
def test_cone_under_its_weight(tip, sag):
    law = cb.Varying(lambda s: cb.Simplified(cb.Circle(0.012 * (1 - s + tip * s)), 1e6))
    cone, beam = cantilever(law, cb.Line((0, 0), (0.2, 0)))
    cone.self_weight(beam, 9810)
    assert cb.solve(cone).displacement(beam.end).y == (near(sag) if sag else near(-0.01803913, 6))


def test_toggle_snaps_and_is_unloaded():
    half, beam = toggle()
    after = cb.solve(half, 40, snap=True)
    assert [snap.load_factor for snap in after.snaps] == near([33.861233])
    back = cb.solve(half, 32.5, start=after, snap=True)
    assert back.displacement(beam.end).y == near(-0.45043799)


def test_cable_truss_and_rigid_arm():
    line = cb.Structure()
    cable = line.add(cb.Line((0, 0), (100, 20)), cb.Cable(1e6, 120))
    line.pin([cable.start, cable.end])
    line.distributed(cable, y=-10)
    assert cb.solve(line).reaction(cable.end)[:2] == near((488.27424, 729.55823))

    shallow = cb.Structure()
    bar = shallow.add(cb.Line((0, 0), (1, 0.1)), cb.Truss(1e3))
    shallow.pin(bar.start)
    shallow.roller(bar.end, math.pi / 2)
    shallow.load(bar.end, y=-1)
    assert cb.trace(shallow, critical_points=1).load_factor[-1] == near(0.19054360)

    frame, _ = cantilever()
    arm = frame.add(cb.Line((1, 0), (1, 0.5)), cb.Rigid())
    frame.join_coincident()
    frame.load(arm.end, y=-3)
    assert cb.solve(frame).displacement(arm.end)[:2] == near((-0.059640158, -1.3682666))


def test_ground_that_only_pushes():
    strip = cb.Structure()
    beam = strip.add(cb.Line((-1, 0), (1, 0)), cb.Simplified(1e8, 1))
    strip.foundation(beam, normal=1000, side="right")
    middle = strip.node(beam, 0.5)
    strip.fix(middle, "x")
    strip.load(middle, y=-100)
    assert cb.solve(strip).displacement(middle).y == near(-0.20746883)


def test_pull_in():
    relay, beam = cantilever()
    relay.potential(beam, lambda here: -(0.05**3) / (0.05 + here.displacement.y))
    assert cb.trace(relay, critical_points=1).states[-1].load_factor == near(1.6815220)


def test_bend_in_space():
    law = sp.Simplified(1e7, 5e6 / 6, 1e7 / 12, 1e7 / 12)
    for own, tip in (
        (law, (13.603966, -23.558528, 53.471763)),
        (sp.WithShear(law, 5e6, 5e6), (13.604521, -23.560240, 53.474859)),
        (
            sp.Anisotropic(np.diag([1e7, 5e6, 5e6, 5e6 / 6, 1e7 / 12, 1e7 / 12])),
            (13.604521, -23.560240, 53.474859),
        ),
    ):
        bend = sp.Structure()
        rod = bend.add(cb.Arc((0, 0), 100, 0, cb.radians(45)), own)
        bend.clamp(rod.start)
        bend.load(rod.end, z=600)
        assert cb.solve(bend).displacement(rod.end)[:3] == near(tip)


def test_helical_spring():
    spring = sp.Structure()
    wire = spring.add(sp.Helix(10, 4, 5), sp.Simplified(cb.Circle(0.5), 2e5, 8e4))
    spring.clamp([wire.start, wire.end])
    spring.move(wire.end, "z", 1)
    assert cb.solve(spring, 0).stiffness(wire.end, sp.Dof.z) == near(0.25119932)
    assert cb.solve(spring, 40).reaction(wire.end).z == near(10.415972)


def test_frequencies_and_flutter():
    bar, beam = cantilever()
    bar.mass(beam, 1)
    bar.mass(beam.end, 0.5)
    found = [mode.angular_frequency for mode in cb.vibrations(bar, 3)]
    assert found == near([2.0162990, 16.901418, 51.700921], 6)
    bar.load(beam.end, y=-3)
    assert cb.vibrations(cb.solve(bar), 1)[0].angular_frequency == near(2.8034873)

    column, beam = cantilever()
    column.mass(beam, 1)
    column.follower(beam.end, x=-1)
    onset = cb.trace(column, critical_points=1).critical_points[0]
    assert (onset.kind, onset.state.load_factor) == ("flutter", near(20.050958, 6))


def test_sliding_over_a_peg():
    bar, beam = cantilever()
    bar.load(beam.end, y=-5)
    peg = bar.obstacle(cb.Disc((0.5, -0.12), 0.05))
    bar.contact(beam, peg)
    state = cb.solve(bar)
    assert state.displacement(beam.end) == near((-0.12416463, -0.37678713, -0.83343796), 5)
    (contact,) = state.contacts(beam)
    assert math.hypot(*contact.force[:2]) == near(8.6881206, 5)
    assert contact.obstacle == peg
    assert state.reaction(peg)[:2] == near(contact.force[:2])


def test_ring_between_plates():
    ring = cb.Structure()
    quarter = ring.add(cb.Arc((0, 0), 1, 0, math.pi / 2), cb.Simplified(1e8, 1))
    ring.roller([quarter.start, quarter.end], [0, math.pi / 2])
    ring.fix(ring.ends, "rotation")
    plate = ring.obstacle(cb.Wall((0, 1), (0, -1)))
    ring.contact(quarter, plate)
    ring.move(plate, y=-0.2)
    state = cb.solve(ring)
    assert -2 * state.reaction(plate).y == near(2.1153003, 5)
    assert state.displacement(plate) == (0, -0.2, 0)
