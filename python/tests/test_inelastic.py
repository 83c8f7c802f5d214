"""Members with a history."""

import csv

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp

STEEL = cb.Bilinear(1e4, 10, 500)
STRIP = cb.Rectangle(1, 0.1)
CURVE = [(0.001, 1), (0.003, 2), (0.013, 3)]


def cantilever(law):
    structure = cb.Structure()
    beam = structure.add(cb.Line((0, 0), (10, 0)), law)
    structure.clamp(beam.start)
    structure.load(beam.end, y=1)
    return structure, beam


@pytest.mark.parametrize(
    "law",
    [
        cb.Inelastic(STRIP, STEEL),
        cb.Inelastic(STRIP, cb.Tabulated([(0.001, 10), (1.001, 510)], "kinematic")),
        cb.WithShear(cb.Varying(lambda _: cb.Inelastic(STRIP, STEEL)), 1e9),
    ],
)
def test_a_cantilever_keeps_a_set(law):
    structure, beam = cantilever(law)
    loaded = cb.solve(structure, -0.004)
    assert loaded.displacement(beam.end).y == approx(-4.382631, 2e-5)
    free = cb.solve(structure, 0, start=loaded)
    assert free.displacement(beam.end).y == approx(-3.122059, 2e-5)
    assert free.dissipated_energy == free.dissipated_energy_of(beam) > 0
    depths = np.array([-0.05, 0.05])
    strains = free.at(beam, 0.1).strain + depths * free.at(beam, 0.1).curvature_change
    elastic = free.stress(beam, 0.1, depths) / 1e4
    assert free.plastic_strain(beam, 0.1, depths) == approx(strains - elastic)


@pytest.mark.parametrize(
    ("material", "stress"),
    [
        (cb.Tabulated(CURVE, "isotropic"), 2),
        (cb.Tabulated(np.array(CURVE), cb.Hardening.kinematic), 2),
        (cb.Superelastic(1000, 2, 0.5, 0.02), 2),
        (cb.Bilinear(1000, 1), 1),
    ],
)
def test_each_material_in_a_bar(material, stress):
    structure = cb.Structure()
    bar = structure.add(cb.Line((0, 0), (1, 0)), cb.Inelastic(cb.Circle(1), material))
    structure.clamp(bar.start)
    structure.fix(bar.end, "y")
    structure.move(bar.end, "x", 1)
    pulled = cb.solve(structure, 0.003)
    eased = cb.solve(structure, 0.0025, start=pulled)
    assert pulled.stress(bar, 0.5, 0) == approx(stress)
    assert eased.stress(bar, 0.5, 0) == approx(stress - 0.5)


def test_many_members_take_an_array_of_yield_stresses():
    structure = cb.Structure()
    law = cb.Inelastic(STRIP, cb.Bilinear(1e4, [10, 20]))
    bars = structure.add(cb.Line([(0, 0), (0, 1)], [(1, 0), (1, 1)]), law)
    structure.clamp(bars.start)
    structure.move(bars.end, "x", 0.01)
    assert cb.solve(structure).reaction(bars.end).x == approx([1, 2])


def test_accuracy_reaches_both_analyses():
    structure, _ = cantilever(cb.Inelastic(STRIP, STEEL))
    rough = cb.solve(structure, 0.004, accuracy=1e-2)
    assert rough.iterations < cb.solve(structure, 0.004).iterations
    with pytest.raises(cb.InvalidModel, match="accuracy"):
        cb.trace(structure, load_factor=0.004, accuracy=2)


def test_a_wire_yields_in_torsion(tmp_path):
    structure = sp.Structure()
    law = sp.Inelastic(cb.Circle(1), cb.Bilinear(2e5, 400), 8e4)
    wire = structure.add(sp.Line((0, 0, 0), (100, 0, 0)), sp.WithShear(law, 1e5, 1e5))
    structure.clamp(wire.start)
    structure.turn(wire.end, (1, 0, 0), 1)
    state = cb.solve(structure)
    assert state.reaction(wire.end).moment.x == approx(480.77095, 1e-5)
    assert state.plastic_strain(wire, 0.5, 1, 0) == approx(0, abs=1e-9)
    assert state.dissipated_energy > 0
    cb.write_csv(tmp_path / "wire.csv", state)
    root = next(csv.DictReader((tmp_path / "wire.csv").read_text().splitlines()))
    assert float(root["plastic_strain"]) == approx((0.01 - 400 / 3**0.5 / 8e4) / 3**0.5, 1e-5)


def test_plastic_strain_is_drawn_and_exported(tmp_path):
    structure, beam = cantilever(cb.Inelastic(STRIP, STEEL))
    path = cb.trace(structure, load_factor=0.004)
    state = path.states[-1]
    cb.draw(tmp_path / "set.svg", structure, state, colour="plastic_strain")
    assert "plastic strain" in (tmp_path / "set.svg").read_text()
    figure = Figure()
    cb.draw(figure.subplots(), structure, state, colour="plastic_strain")
    assert figure.axes[1].get_ylabel() == "plastic strain"

    cb.write_csv(tmp_path / "state.csv", state)
    root = next(csv.DictReader((tmp_path / "state.csv").read_text().splitlines()))
    assert float(root["plastic_strain_right"]) == approx(state.plastic_strain(beam, 0, 0.05))
    cb.write_csv(tmp_path / "path.csv", path, {beam.end: "tip"})
    *_, last = csv.DictReader((tmp_path / "path.csv").read_text().splitlines())
    assert float(last["dissipated_energy"]) == approx(state.dissipated_energy)
    cb.write_vtk(tmp_path / "state.vtp", state)
    assert 'Name="plastic_strain_left"' in (tmp_path / "state.vtp").read_text()


def test_what_is_wrong_is_named():
    law = cb.Inelastic(STRIP, STEEL)
    line = cb.Line((0, 0), (1, 0))
    with pytest.raises(cb.InvalidModel, match="yield stress"):
        cantilever(cb.Inelastic(STRIP, cb.Bilinear(1e4, -1)))
    with pytest.raises(cb.InvalidModel, match="pairs"):
        cb.Tabulated([1, 2, 3], "isotropic")
    with pytest.raises(cb.InvalidModel, match="Hardening"):
        cb.Tabulated(CURVE, "mixed")
    with pytest.raises(TypeError, match="Bilinear"):
        cb.Inelastic(STRIP, 2e5)
    with pytest.raises(cb.InvalidModel, match="Element keeps no history"):
        cb.Element(line, law)
    with pytest.raises(cb.InvalidModel, match="FiniteDifference"):
        cb.Structure().add(line, law, cb.FiniteDifference(8))
