"""Rods that touch obstacles and each other."""

import pytest
from matplotlib.figure import Figure

import curvebeam as cb
from curvebeam import space as sp

LAW = sp.Simplified(1e8, 0.8, 1, 1)


def cantilever(structure, start=(0, 0, 0), end=(1, 0, 0)):
    rod = structure.add(sp.Line(start, end), LAW)
    structure.clamp(rod.start)
    return rod


def test_a_wedge_lifts_a_tip_as_in_the_plane():
    structure = sp.Structure()
    rod = cantilever(structure)
    wedge = structure.obstacle(sp.Wall((1, 0, 0), (-0.5, 0, 0.75**0.5)))
    structure.contact(rod, wedge, friction=0.3)
    structure.move(wedge, x=-1)
    path = cb.trace(structure, load_factor=0.5)
    state = path.states[-1]
    assert state.reaction(wedge)[:3] == pytest.approx((-0.66830037, 0, 0.62979105), abs=2e-5)
    assert state.displacement(wedge).x == pytest.approx(-0.5)
    (contact,) = state.contacts(rod)
    assert (contact.obstacle, contact.slips) == (wedge, True)
    assert contact.position == pytest.approx(state.at(rod, 1).position)
    assert "travel" in path._repr_svg_()


def test_crossed_rods_press_on_each_other():
    structure = sp.Structure()
    upper = cantilever(structure)
    lower = cantilever(structure, (0.7, -0.6, -0.05), (0.7, 0.4, -0.05))
    structure.load(upper.end, z=-2)
    structure.contact(upper, lower, offset=0.01, other_offset=0.01)
    (contact,) = cb.solve(structure).contacts(upper)
    assert isinstance(contact, sp.Contact)
    assert contact.other == lower
    assert contact.normal_force == pytest.approx(1.5819884, rel=2e-5)


@pytest.mark.parametrize(
    ("solid", "drive"),
    [
        (sp.Sphere((1, 0, -0.5), 0.5), lambda s, o: s.resize(o, 1e-4)),
        (sp.Cylinder((1, 0, -0.5), (0, 1, 0), 0.5), lambda s, o: s.move(o, z=1e-4)),
        (
            sp.Wall((0, 0, -1e-4), (0, 0, 1)),
            lambda s, o: s.turn(o, (0, 1, 0), -2e-4, pivot=(0, 0, 0)),
        ),
        (sp.Channel(sp.Line((0.9, 0, 0.1), (2, 0, 0.1)), 0.1), lambda s, o: s.resize(o, -1e-4)),
    ],
)
def test_each_obstacle_lifts_a_tip_and_is_drawn(solid, drive, tmp_path):
    structure = sp.Structure()
    rod = cantilever(structure)
    obstacle = structure.obstacle(solid)
    structure.contact(rod, obstacle)
    drive(structure, obstacle)
    state = cb.solve(structure)
    lever = state.contacts(rod)[0].start
    assert state.reaction(obstacle).z == pytest.approx(3e-4 / lever**3, rel=2e-3)

    cb.draw(tmp_path / "rod.svg", structure, [state])
    picture = (tmp_path / "rod.svg").read_text(encoding="utf-8")
    assert '"obstacle"' in picture
    assert '"contact"' in picture
    ax = Figure().add_subplot(projection="3d")
    cb.draw(ax, structure, [state])
    assert "gold" in [line.get_color() for line in ax.lines]


def test_calls_that_mix_up_ends_and_obstacles_are_refused():
    structure = sp.Structure()
    rod = cantilever(structure)
    wall = structure.obstacle(sp.Wall((0, 0, -1), (0, 0, 1)))
    with pytest.raises(TypeError, match="no obstacle in space"):
        structure.obstacle(cb.Disc((0, 0), 1))
    with pytest.raises(TypeError, match="pivot"):
        structure.turn(wall, (0, 0, 1), 1)
    with pytest.raises(TypeError, match="a dof and an amount"):
        structure.move(rod.end, z=1)
    with pytest.raises(TypeError, match="by keywords"):
        structure.move(wall, "z", 1)
