"""Loading in stages."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp


def bent_cantilever():
    structure = cb.Structure()
    beam = structure.add(cb.Line((0, 0), (1, 0)), cb.Simplified(1e8, 1))
    structure.clamp(beam.start)
    structure.load(beam.end, y=-3)
    return cb.solve(structure), beam


def test_a_bent_cantilever_is_clamped_and_loaded_anew():
    bent, beam = bent_cantilever()
    locked = cb.next_stage(bent)
    locked.clamp(beam.end)
    locked.point_load(beam, 0.5, y=-20)
    state = cb.solve(locked)
    assert state.at(beam, 0.5).displacement == approx((-0.06658798, -0.21406045, -0.79654313), 1e-7)
    assert state.reaction(beam.end)[:2] == approx((-22.962421, 31.403134), 1e-7)


def test_a_bar_is_added_where_the_tip_is():
    bent, beam = bent_cantilever()
    tied = cb.next_stage(bent)
    tip = bent.at(beam, 1).position
    assert tied.end_at(tip) == beam.end
    tie = tied.add(cb.Line(tip, (0, -1)), cb.Truss(100))
    tied.join_coincident()
    tied.pin(tie.end)
    tied.load(beam.end, y=3)
    assert cb.solve(tied).at(tie, 0.5).normal == approx(2.0939376, 1e-7)


def test_many_ends_are_released_or_none():
    bent, beam = bent_cantilever()
    locked = cb.next_stage(bent)
    middle = locked.node(beam, 0.5)
    locked.clamp(beam.end)
    locked.load(beam.end, y=3)
    freed = cb.next_stage(cb.solve(locked))
    with pytest.raises(cb.InvalidModel, match=r"node at 0\.5 of member 0 cannot be released"):
        freed.release([beam.end, middle])
    freed.release(beam.end, "x")
    freed.release(beam.end)
    assert cb.solve(freed).displacement(beam.end) == approx((0, 0, 0), abs=1e-9)
    with pytest.raises(TypeError, match="not a State"):
        cb.next_stage(freed)


def test_a_twisted_wire_is_let_go():
    structure = sp.Structure()
    wire = structure.add(sp.Line((0, 0, 0), (1, 0, 0)), sp.Simplified(1e4, 0.8, 1, 1))
    structure.clamp(wire.start)
    structure.turn(wire.end, (1, 0, 0), 1)
    freed = cb.next_stage(cb.solve(structure))
    assert isinstance(freed, sp.Structure)
    freed.release(wire.end, "rotation")
    assert cb.solve(freed, 0.25).at(wire, 0.5).torque == approx(0.6, 1e-9)


def test_axes_show_the_stage_as_it_starts():
    bent, beam = bent_cantilever()
    later = cb.next_stage(bent)
    later.load(beam.end, y=0.01)
    state = cb.solve(later)
    ax = Figure().add_subplot()
    cb.draw(ax, later, state, magnification=10)
    outline, shown = ax.lines[:2]
    assert outline.get_label() == "start of the stage"
    start, end = (np.array(own.at(beam, 1).position) for own in (bent, state))
    assert outline.get_xydata()[-2] == approx(start)
    assert shown.get_xydata()[-2] == approx(start + 10 * (end - start))
