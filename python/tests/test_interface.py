"""Arrays, errors, lifetimes, threads and the bare element."""

import copy
import gc
import inspect
import io
import math
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp
from models import cantilever, deep_arch, toggle


def test_many_members_from_arrays():
    count = 1000
    heights = np.arange(count)
    loads = np.linspace(1, 10, count)
    comb = cb.Structure()
    teeth = comb.add(
        cb.moved(cb.Line((0, 0), (1, 0)), np.column_stack([0 * heights, heights])),
        cb.Simplified(1e8, 2 * np.ones(count)),
    )
    comb.clamp(teeth.start)
    comb.load(teeth.end, y=-2 * loads)
    state = cb.solve(comb)
    assert state.displacement(teeth.end).y[[0, -1]] == approx([-0.30172078, -0.81060910])
    assert state.reaction(teeth.start).y == approx(2 * loads)
    assert comb.position(teeth[heights > 997].end).y.tolist() == [998, 999]
    assert state.strain_energy_of(teeth).sum() == approx(state.strain_energy)
    assert state.compliance(teeth[:2].end).shape == (2, 3, 3)
    assert list(comb.members[-2:]) == [comb.member(998), teeth[999]]
    assert comb.end_at((1, 7.0001)) == teeth[7].end


def test_a_call_that_fails_for_one_changes_nothing():
    structure, beam = cantilever()
    with pytest.raises(cb.InvalidModel, match="member 2"):
        structure.add(cb.Line((0, 1), [(1, 1), (0, 1)]), cb.Simplified(1, 1))
    with pytest.raises(cb.InvalidModel, match="nan"):
        structure.load([beam.end, beam.end], y=[5, math.nan])
    with pytest.raises(cb.InvalidModel, match="there are 3 of y; give 2"):
        structure.load([beam.end, beam.end], y=[1, 2, 3])
    assert structure.member_count == 1
    with pytest.raises(cb.InvalidModel, match="no load at all"):
        cb.solve(structure)


def test_results_along_a_member_and_a_path():
    structure, beam = cantilever(cb.Simplified(cb.Rectangle(12, 1), 1))
    structure.load(beam.end, moment=1)
    path = cb.trace(structure, displacement=(beam.end, "rotation", 0.5))
    assert path.displacement(beam.end).rotation == approx(path.load_factor)
    assert path.reaction(beam.start).moment == approx(-path.load_factor)
    state = path.states[-1]
    along = state.along(beam)
    assert along.moment == approx(0.5)
    assert along.position.shape == (len(along.fraction), 2)
    assert along.position.x == approx(2 * np.sin(along.fraction / 2))
    assert state.at(beam, 1).position == approx(along.position[-1])
    assert state.stress(beam, 0.3, [-0.5, 0.5]) == approx([-0.25, 0.25])
    assert abs(state.peak_stress(beam).stress) == approx(0.25)
    steps = cb.trace(structure, load_factor=0.35, control=(beam.end, cb.Dof.rotation, 0.1))
    assert steps.load_factor == approx([0, 0.1, 0.2, 0.3, 0.35])


def test_results_in_space():
    shaft = sp.Structure()
    rod = shaft.add(sp.Line((0, 0, 0), (2, 0, 0)), sp.Simplified(cb.Circle(0.1), 3e4, 1e4))
    shaft.clamp(rod.start)
    shaft.turn(rod.end, (1, 0, 0), 0.5)
    path = cb.trace(shaft, load_factor=1)
    state, torque = path.states[-1], 1e4 * sp.torsion_constant(cb.Circle(0.1)) / 4
    assert path.reaction(rod.end).moment.x == approx(torque * path.load_factor)
    along = state.along(rod, [0, 1])
    assert along.torque == approx(torque)
    assert along.moment == approx(np.array([[torque, 0, 0]] * 2))
    assert along.curvature_change.x == approx(0.25)
    assert along.axes.y[1] == approx([0, math.cos(0.5), math.sin(0.5)])
    assert state.at(rod, 0.5).displacement.rotation == approx((0.25, 0, 0))
    assert state.torsional_stress(rod, 0.5) == approx(250)
    assert state.peak_torsional_stress(rod).stress == approx(250)


def test_sections_and_laws():
    assert cb.area(cb.Tube([2, 3], 1)) == approx([3 * math.pi, 8 * math.pi])
    assert cb.second_moment(cb.i_section(2, 4, 1, 1)) == approx((2 * 4**3 - 2**3) / 12)
    assert cb.t_section(3, 2, 1, 1).extent == approx((-0.75, 1.25))
    assert cb.trapezoid(2, 1, 3).extent == approx((-4 / 3, 5 / 3))
    law = cb.Hencky(cb.Rectangle(1, 0.4), 100)
    assert law.strains(law.forces((0.1, 0.2), 0.5), 0.5) == approx((0.1, 0.2))
    assert cb.Simplified(3, 5).tangent((0, 0)).tolist() == [[3, 0], [0, 5]]
    moved = cb.convert(((0.1, 0.2), (3, 4)), "standard", "decoupled", 0.5)
    assert (*moved.strains, *moved.forces) == approx((0.1, 0.15, 5, 4))


def test_shapes_and_their_copies():
    quarter = cb.arc_through((1, 0), (math.sqrt(0.5),) * 2, (0, 1))
    half = cb.Chain(quarter, cb.reversed(cb.mirrored(quarter, math.pi / 2)))
    assert cb.length(half) == approx(math.pi)
    assert cb.point_at(cb.turned(half, math.pi / 2), 0.5) == approx((-1, 0))
    assert cb.angle_at(half, [0, 1]) == approx([math.pi / 2, 1.5 * math.pi])
    assert cb.length(cb.Ellipse((0, 0), [1, 2], [1, 2], 0, 1)[1]) == approx(2)
    assert cb.curvature_at(cb.Parabola((0, 0), 3, -1, 1), 0.5) == approx(6)
    points = cb.point_at(half, np.linspace(0, 1, 200))
    assert cb.length([cb.Spline(points), cb.smoothed(points, 1e-6)]) == approx(math.pi, rel=1e-5)
    upright = sp.turned(sp.twisted(sp.oriented(half, (0, 0, -1)), 1), (1, 0, 0), math.pi / 2)
    assert sp.point_at(sp.moved(upright, (1, 2, 3)), 0.5) == approx((1, 2, 4))


def test_the_bare_element():
    element = cb.Element(cb.Line((0, 0), (1, 0)), cb.Simplified(1e8, 1))
    result = element.evaluate([0, 0, 0, -0.05643323, -0.30172078, -0.46135195])
    assert result.converged
    end = element.march(y=1, moment=1 - 0.05643323)
    assert end.displacement == approx((-0.05643323, -0.30172078, -0.46135195))
    again = element.evaluate([0, 0, 0, *end.displacement], result.state)
    assert again.forces[:3] == approx([0, 1, 1 - 0.05643323], abs=1e-6)
    assert np.linalg.inv(again.stiffness[:3, 3:]) == approx(end.jacobian, rel=1e-6)
    assert element.evaluate([math.nan] * 6).status == "invalid_input"
    rod = sp.Element(sp.Line((0, 0, 0), (2, 0, 0)), sp.Simplified(10, 1, 1, 1))
    assert rod.evaluate(np.zeros(12), rod.initial_state).stiffness[0, 0] == approx(5)


def test_a_failure_has_the_last_good_state():
    half, beam = toggle()
    with pytest.raises(cb.LimitReached, match="snap") as caught:
        cb.solve(half, 40)
    assert caught.value.state.load_factor == approx(33.861233)
    assert caught.value.path.displacement(beam.end).y[-1] == approx(-0.23205, rel=1e-4)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(cb.Cancelled) as caught:
        cb.trace(half, load_factor=40, observer=lambda progress: progress.step < 3)
    assert len(caught.value.path.states) == 4


def test_a_failure_in_space_has_it_too():
    structure = sp.Structure()
    rod = structure.add(cb.Line((0, 0), (1, 0)), sp.Simplified(1e6, 1, 1, 1))
    structure.clamp(rod.start)
    structure.load(rod.end, z=1)
    with pytest.raises(cb.AnalysisFailed) as caught:
        cb.trace(structure, load_factor=100, max_steps=2)
    assert caught.value.state.displacement(rod.end).z > 0


def test_loose_ends_are_warned_of():
    structure, beam = cantilever()
    other = structure.add(cb.Line((1.0001, 0), (2, 0)), cb.Simplified(1, 1))
    structure.clamp(other.end)
    structure.load(beam.end, y=1)
    with pytest.warns(cb.ModelWarning, match="member 0") as caught:
        cb.solve(structure)
    assert caught[0].filename == __file__
    assert [str(own.message) for own in caught] == structure.warnings


def test_results_outlive_their_structure():
    arch, left = deep_arch()
    state = cb.solve(arch, 4)
    mode = cb.trace(arch, critical_points=1).critical_points[0].mode
    moments = state.along(left).moment
    expected = moments.copy()
    arch.add(cb.Line((0, 0), (1, 1)), cb.Rigid())
    del arch
    gc.collect()
    assert (state.along(left).moment == expected).all()
    assert "<svg" in state._repr_svg_()
    del state
    assert (moments == expected).all()
    assert mode.displacement(left.start).x != 0


def test_an_observer_may_change_the_structure_and_solve_another():
    structure, beam = cantilever()
    structure.load(beam.end, y=-1)
    before = copy.copy(structure)

    def meddle(_):
        structure.add(cb.Line((0, 0), (1, 1)), cb.Rigid())
        cb.solve(before, 3)

    assert cb.solve(structure, observer=meddle).displacement(beam.end).y == approx(-0.30172078)
    assert before.member_count == 1


def endless():
    """Takes minutes."""
    structure, beam = cantilever(scheme=cb.FiniteDifference(100_000))
    structure.load(beam.end, moment=1)
    cb.trace(structure, load_factor=1e9, density=1000, keep_states=False, max_steps=10**6)


def test_another_thread_runs_during_an_analysis_and_can_interrupt_it():
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            endless()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert cb.solve(deep_arch()[0]).load_factor == 1


@pytest.mark.wheel
def test_the_wide_build_is_loaded_where_it_runs():
    wanted = "_avx2" if import_module("curvebeam._processor").has_avx2 else "_baseline"
    assert import_module("curvebeam._engine").core.__name__ == f"curvebeam.{wanted}"


@pytest.mark.wheel
def test_the_build_for_any_processor_gives_the_same_answer():
    program = (
        "import curvebeam as cb, models;"
        "print(cb.lane_count, cb.trace(models.deep_arch()[0], critical_points=1).load_factor[-1])"
    )
    printed = subprocess.check_output(
        [sys.executable, "-B", "-c", program],
        env={**os.environ, "CURVEBEAM_AVX2": "0"},
        cwd=Path(__file__).parent,
    ).split()
    assert int(printed[0]) <= 2
    assert float(printed[1]) == approx(8.972949476, rel=1e-9)


def test_a_progress_line():
    stream = io.StringIO()
    cb.solve(deep_arch()[0], 4, observer=cb.ProgressLine(stream))
    assert "100%" in stream.getvalue().splitlines()[-1]


def test_reprs():
    arch, left = deep_arch()
    assert repr(arch) == "<Structure of 2 members>"
    assert repr(left.end) == "<end of member 1>"
    assert repr(cb.solve(arch, 2)) == "<State at load factor 2, stable>"
    assert repr(cb.Consistent(cb.Circle(2), 7)) == "Consistent(section=Circle(radius=2), modulus=7)"
    assert repr(cb.Polyline(np.arange(18).reshape(9, 2))) == "Polyline(points=<array (9, 2)>)"
    assert repr(cb.trace(arch, critical_points=1)).endswith("critical points: limit>")


def test_all_that_is_public_has_a_docstring():
    public = [getattr(module, name) for module in (cb, sp) for name in module.__all__]
    assert [own for own in public if callable(own) and not own.__doc__] == []


def test_no_misuse_crashes():
    """Calls all that is public with arguments of every wrong kind."""
    structure, beam = cantilever(cb.Consistent(cb.Circle(0.01), 1e8))
    structure.load(beam.end, y=-1)
    structure.mass(beam, 1)
    rods = sp.Structure()
    rod = rods.add(sp.Helix(1, 1, 1), sp.Simplified(1, 1, 1, 1))
    rods.clamp(rod.start)
    rods.load(rod.end, z=1e-3)
    peg = structure.copy().obstacle(cb.Disc((5, 5), 1))
    path = cb.trace(structure, load_factor=1)
    element = cb.Element(cb.Line((0, 0), (1, 0)), cb.Simplified(1, 1))
    owners = [structure, rods, path, path.states[-1], cb.solve(rods), element, cb.Simplified(1, 1)]
    owners += [cb.vibrations(structure, 1)[0].shape]
    values = [
        *(None, 0, -1, 2, 0.5, 10**30, math.nan, math.inf, 1e-320, 1j, "y", b"\xff", True),
        *((), (1, 2), (1, 2, 3), [[]], [(0, 0), (1, 1), (2, 0)], np.zeros((0, 2)), np.eye(6)),
        *(beam, beam.end, rod, rod.end, peg, structure.members, structure.ends[:0]),
        *(cb.End((1, 2**63 + 5)), cb.Member((2**64 - 1, 2**64 - 1)), cb.Rigid(), cb.Cable(1)),
        *(cb.Line((0, 0), (1, 1)), sp.Helix(1, 1, 1), cb.Circle(1), cb.Polygon(np.zeros((0, 2)))),
        *(abs, lambda *_: None, cb.Wall((0, -9), (0, 1)), cb.FiniteDifference(3), *owners),
    ]
    writers = {"draw", "plot", "write_csv", "write_vtk"}
    calls = [getattr(m, name) for m in (cb, sp) for name in m.__all__ if name not in writers]
    dice = random.Random(1)
    outcomes = {True: 0, False: 0}
    for _ in range(30_000):
        owner = dice.choice(owners)
        owner = owner.copy() if hasattr(owner, "copy") else owner
        name = dice.choice([name for name in dir(type(owner)) if name[0] != "_"])
        call = dice.choice([dice.choice(calls), inspect.getattr_static(owner, name)])
        if not callable(call):
            continue
        arguments = dice.choices(values, k=dice.randrange(5))
        if call not in calls:
            arguments.insert(0, owner)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                call(*arguments)
                outcomes[True] += 1
            except (cb.Error, TypeError, ValueError, LookupError, OverflowError, AttributeError):
                outcomes[False] += 1
    assert min(outcomes.values()) > 500


def test_two_reactions_of_one_joint_are_warned_of():
    fork = cb.Structure()
    tines = fork.add(cb.Line((0, 0), [(1, 1), (-1, 1)]), cb.Simplified(1e8, 1))
    fork.join_coincident()
    fork.clamp(tines.start)
    fork.load(tines.end, y=-1e-3)
    state = cb.solve(fork)
    with pytest.warns(cb.ModelWarning, match="one joint"):
        state.reaction(tines.start)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert state.reaction(tines.start[:1] + tines.end).y.sum() == approx(2e-3)


def test_points_and_forces_are_vectors():
    assert cb.Point(1, 2) - cb.Point(3, 5) == (-2, -3)
    assert 2 * cb.Force(1, 2, 3) + cb.Force(y=1) == (2, 5, 6)
    assert -sp.Force(z=2, moment=sp.Point(0, 4, 0)) / 2 == (0, 0, -1, (0, -2, 0))


def test_a_picture_is_not_written_under_the_name_of_another_format(tmp_path):
    with pytest.raises(cb.InvalidModel, match="SVG"):
        cb.draw(tmp_path / "part.png", cantilever()[0])
