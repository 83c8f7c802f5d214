"""Pictures and files."""

import csv
import io
import runpy
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import curvebeam as cb
from curvebeam import space as sp
from models import cantilever, deep_arch, toggle


def words_of(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


def spring():
    structure = sp.Structure()
    wire = structure.add(sp.Helix(10, 4, 2), sp.Simplified(cb.Circle(0.5), 2e5, 8e4))
    structure.clamp([wire.start, wire.end])
    structure.move(wire.end, "z", 1)
    structure.mass(wire, 1)
    return structure, wire


def test_pictures_in_a_notebook():
    arch, _ = deep_arch()
    assert 'class="unloaded"' in arch._repr_svg_()
    assert "load factor 4" in words_of(cb.solve(arch, 4)._repr_svg_())
    assert "displacement along y" in words_of(cb.trace(arch, load_factor=8)._repr_svg_())
    assert cb.Structure()._repr_svg_() is None
    coil, _ = spring()
    assert "z of end of member 0" in words_of(cb.trace(coil, load_factor=5)._repr_svg_())
    assert "ω" in words_of(cb.vibrations(coil, 1)[0]._repr_svg_())


def test_pictures_in_files(tmp_path):
    arch, left = deep_arch()
    path = cb.trace(arch, critical_points=1)
    cb.draw(tmp_path / "a.svg", arch, path.states[-1], colour="moment", title="Bogen <1>")
    assert "Bogen <1>" in words_of((tmp_path / "a.svg").read_bytes())
    cb.plot(
        tmp_path / "b.svg", [cb.Series(path, left.start, dof, dof) for dof in "xy"], y_label="P"
    )
    assert "limit" in words_of((tmp_path / "b.svg").read_bytes())
    with pytest.raises(cb.FileError, match="cannot write"):
        cb.draw(tmp_path / "none" / "a.svg", arch)
    with pytest.raises(TypeError, match="other geometry"):
        cb.draw(tmp_path / "a.svg", arch, cb.solve(spring()[0]))


def points_of(ax, label):
    (line,) = (own for own in ax.lines if own.get_label() == label)
    points = np.array(line.get_data_3d()).T if hasattr(line, "get_data_3d") else line.get_xydata()
    return points[np.isfinite(points[:, 0])]


def test_a_state_on_axes():
    structure, beam = cantilever(shape=cb.Line((5, 7), (6, 7)))
    structure.load(beam.end, y=-5)
    structure.contact(beam, structure.obstacle(cb.Disc((5.5, 6.88), 0.05)))
    state = cb.solve(structure)
    ax = Figure().add_subplot()
    cb.draw(ax, structure, state, labels=["bent"])
    assert points_of(ax, "bent")[-1] == approx(state.at(beam, 1).position)
    assert points_of(ax, "unloaded")[-1] == approx((6, 7))
    cb.draw(ax, structure, [state], colour="moment")
    assert ax.collections[0].get_array().min() == approx(state.along(beam).moment.min(), rel=0.02)
    ax.figure.savefig(io.BytesIO())


def test_space_and_modes_on_axes():
    coil, wire = spring()
    state = cb.solve(coil, 10)
    ax = Figure().add_subplot(projection="3d")
    cb.draw(ax, coil, state, labels=["pulled"])
    assert points_of(ax, "pulled")[-1] == approx(state.at(wire, 1).position, abs=1e-9)
    cb.draw(ax, coil, state, colour="torque")
    cb.draw(ax, coil, cb.vibrations(state, 1), labels=["first"])
    assert points_of(ax, "first")[-1] == approx(state.at(wire, 1).position, abs=1e-6)
    ax.figure.savefig(io.BytesIO())
    with pytest.raises(cb.InvalidModel, match="3d"):
        cb.draw(Figure().add_subplot(), coil)


def test_a_path_on_axes():
    half, beam = toggle()
    ax = Figure().add_subplot()
    cb.plot(ax, cb.trace(half, load_factor=40), beam.end, "y")
    (unstable,) = (line for line in ax.lines if line.get_linestyle() == "--")
    assert unstable.get_ydata()[[0, -1]] == approx([33.861233, 31.262583])
    assert ax.get_ylabel() == "load factor"


def test_tables_and_vtk(tmp_path):
    arch, left = deep_arch()
    path = cb.trace(arch, load_factor=3)
    cb.write_csv(tmp_path / "path.csv", path, {left.start: "crown"})
    with (tmp_path / "path.csv").open() as file:
        column = [float(row["crown_v"]) for row in csv.DictReader(file)]
    assert column == path.displacement(left.start).y.tolist()
    cb.write_vtk(tmp_path / "path.pvd", path)
    assert len(list(tmp_path.glob("*.vtp"))) == len(path.states)
    cb.write_csv(tmp_path / "modes.csv", cb.vibrations(spring()[0], 2))
    assert (tmp_path / "modes.csv").read_text().startswith("mode,angular_frequency")


def test_points_from_tables(tmp_path):
    (tmp_path / "points.csv").write_text("b;a\n1,5;2\n3;4,5\n")
    points = cb.read_points(tmp_path / "points.csv", x_column="a", y_column="b")
    assert points.tolist() == [[2, 1.5], [4.5, 3]]
    assert sp.read_points(io.StringIO("1 2 3\n4 5 6\n")).z.tolist() == [3, 6]
    with pytest.raises(cb.FileError) as caught:
        cb.read_points(io.BytesIO(b"0,0\n1,1\n2,\xfe\n3,3\n"))
    assert caught.value.line == 3


def test_text_on_axes_stays_text():
    title = "cost $5 for a_b_c, $6"
    arch, left = deep_arch()
    path = cb.trace(arch, load_factor=2)
    figure = Figure()
    drawn, plotted = figure.subplots(1, 2)
    cb.draw(drawn, arch, path.states[-2:], title=title, labels=["_first", "$a^^$"])
    series = [cb.Series(path, left.end, "y", label=label) for label in ("_first", "second")]
    cb.plot(plotted, series, title=title, x_label="$x__$")
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(picture := io.StringIO(), format="svg")
    shown = [own.text for own in ElementTree.fromstring(picture.getvalue()).iterfind(".//{*}text")]
    wanted = [title, "_first", "$a^^$", "$x__$", "second"]
    assert [shown.count(text) for text in wanted] == [2, 2, 1, 1, 1]


EXAMPLES = sorted((Path(__file__).parent.parent / "examples").glob("*.py"))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_runs_and_draws(example, tmp_path, monkeypatch):
    for drawing in example.parent.glob("*.dxf"):
        (tmp_path / drawing.name).write_bytes(drawing.read_bytes())
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(example))
    assert "<path" in next(tmp_path.glob("*.svg")).read_text(encoding="utf-8")
