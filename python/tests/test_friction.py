"""Friction, contact between members, discs that grow, and overlaps."""

import math

import pytest

import curvebeam as cb

LAW = cb.Simplified(1e8, 1)


def cantilever(structure, start, end):
    member = structure.add(cb.Line(start, end), LAW)
    structure.clamp(member.start)
    return member


def leaves():
    structure = cb.Structure()
    upper = cantilever(structure, (0, 0), (1, 0))
    lower = cantilever(structure, (0, -0.02), (0.6, -0.02))
    structure.load(upper.end, y=-3)
    return structure, upper, lower


def test_a_wedge_lifts_a_tip_which_slips_up_and_down_it():
    structure = cb.Structure()
    arm = cantilever(structure, (0, 0), (1, 0))
    wedge = structure.obstacle(cb.Wall((1, 0), (-0.5, 0.75**0.5)))
    structure.contact(arm, wedge, friction=0.3)
    structure.move(wedge, x=-1)
    pushed = cb.solve(structure, 0.5)
    assert pushed.reaction(wedge)[:2] == pytest.approx((-0.66830037, 0.62979105), rel=2e-5)
    (contact,) = pushed.contacts(arm)
    assert contact.slips
    assert contact.other is None
    start, to, _, _, obstacle = contact
    assert (start, to, obstacle) == (1, 1, wedge)
    back = cb.solve(structure, 0.25, start=pushed)
    assert back.reaction(wedge)[:2] == pytest.approx((-0.09582450, 0.40534229), rel=2e-5)


@pytest.mark.parametrize("among", [False, True])
def test_a_long_leaf_bears_on_a_short_one(among):
    structure, upper, lower = leaves()
    if among:
        structure.contact([upper, lower], offset=0.01, friction=0.2)
    else:
        structure.contact(upper, lower, offset=0.01, other_offset=0.01, friction=0.2)
    state = cb.solve(structure)
    assert state.displacement(upper.end).y == pytest.approx(-0.42579456, rel=2e-5)
    contact = state.contacts(upper)[-1]
    assert (contact.other, contact.obstacle) == (lower, None)
    assert contact.normal_force == pytest.approx(2.7202975, rel=2e-5)
    assert cb.overlaps(state) == []


def test_without_a_contact_they_overlap_and_the_picture_says_so(tmp_path):
    structure, upper, lower = leaves()
    state = cb.solve(structure)
    (overlap,) = cb.overlaps(state)
    assert (overlap.member, overlap.other) == (upper, lower)
    assert overlap.position == pytest.approx((0.6 * overlap.other_fraction, -0.02), abs=1e-9)
    cb.draw(tmp_path / "leaves.svg", structure, [state])
    assert "passes through" in (tmp_path / "leaves.svg").read_text(encoding="utf-8")


def test_a_rope_on_a_rough_drum_obeys_the_law_of_the_capstan():
    structure = cb.Structure()
    route = cb.Chain(
        cb.Line((-0.1, -1), (-0.1, 0)),
        cb.Arc((0, 0), 0.1, math.pi, -math.pi),
        cb.Line((0.1, 0), (0.1, -1)),
    )
    rope = structure.add(route, cb.Cable(1e3))
    structure.pin(rope.start)
    structure.contact(rope, structure.obstacle(cb.Disc((0, 0), 0.1)), friction=0.2)
    structure.load(rope.end, y=-1)
    held = cb.solve(structure).reaction(rope.start).y
    assert held == pytest.approx(-math.exp(-0.2 * math.pi), rel=2e-5)


def test_a_disc_that_grows_lifts_a_member():
    structure = cb.Structure()
    arm = cantilever(structure, (0, 0), (1, 0))
    disc = structure.obstacle(cb.Disc((0.5, -0.1), 0.1))
    structure.contact(arm, disc)
    structure.resize(disc, 1e-5)
    assert cb.solve(structure).reaction(disc).y == pytest.approx(24e-5, rel=1e-4)


def test_bad_contacts_are_refused_and_leave_the_structure_whole():
    structure, upper, lower = leaves()
    wall = structure.obstacle(cb.Wall((0, -2), (0, 1)))
    with pytest.raises(cb.InvalidModel, match="member 0 on member 1: the coefficient of friction"):
        structure.contact(upper, lower, friction=-1)
    with pytest.raises(cb.InvalidModel, match="stated before"):
        structure.contact(upper, [lower, lower])
    with pytest.raises(TypeError, match="stiffness and side are for an obstacle"):
        structure.contact(upper, lower, stiffness=1)
    with pytest.raises(TypeError, match="other_offset is for another member"):
        structure.contact(upper, wall, other_offset=1)
    with pytest.raises(TypeError, match="None is not an Obstacle"):
        structure.contact(upper, None)
    with pytest.raises(TypeError, match="nothing to touch"):
        structure.contact(upper, [])
    with pytest.raises(TypeError, match="not the State"):
        cb.overlaps(structure)
    assert len(cb.overlaps(cb.solve(structure))) == 1
