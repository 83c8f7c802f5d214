"""Drawings are made with ezdxf, whose own flattening says where their curves are."""

import math
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from ezdxf import disassemble, units
from ezdxf.math import Matrix44, Vec3, rational_bspline_from_arc
from pytest import approx

import curvebeam as cb

FRACTIONS = np.linspace(0, 1, 2001)


@pytest.fixture
def drawing():
    return ezdxf.new(units=units.MM)


@pytest.fixture
def read(drawing, tmp_path):
    def save_and_read(form="asc", **options):
        drawing.saveas(tmp_path / "part.dxf", fmt=form)
        return cb.read_dxf(tmp_path / "part.dxf", **options)

    return save_and_read


KINDS = {
    "line": lambda space: space.add_line((1, 2), (4, -1)),
    "arc": lambda space: space.add_arc((1, 2), 3, 300, 100),
    "circle": lambda space: space.add_circle((1, 2), 3),
    "ellipse": lambda space: space.add_ellipse((1, 2), (3, 1), 0.4, 5, 2),
    "bulges": lambda space: space.add_lwpolyline(
        [(0, 0, 0.4), (3, 1, 0), (4, 3, -1.7), (1, 4, 0.2)], "xyb", close=True
    ),
    "old polyline": lambda space: space.add_polyline2d([(0, 0, -0.5), (2, 1, 0), (3, 3, 0)], "xyb"),
    "3d polyline": lambda space: space.add_polyline3d([(0, 0, 0), (2, 1, 0), (3, 3, 0)]),
    "fit points": lambda space: space.add_spline([(0, 0), (1, 2), (3, 1), (5, 3)]),
    "rational": lambda space: space.add_rational_spline(
        [(0, 0), (1, 2), (3, 1), (5, 3), (6, 0)], [1, 2, 0.5, 3, 1]
    ),
}


def assert_same_curve(shape, entity):
    expected = next(disassemble.to_primitives([entity], 1e-4))
    truth = np.array([(point.x, point.y) for point in expected.vertices()])
    points = np.asarray(cb.point_at(shape, FRACTIONS))
    spacing = cb.length(shape) / len(FRACTIONS)
    distances = np.linalg.norm(truth[:, None] - points, axis=2).min(axis=1)
    assert distances.max() < 0.6 * spacing + 2e-3
    assert cb.length(shape) == approx(np.linalg.norm(np.diff(truth, axis=0), axis=1).sum(), 1e-3)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mirror", [1, -1])
def test_each_kind_of_curve(drawing, read, kind, mirror):
    entity = KINDS[kind](drawing.modelspace())
    if mirror < 0:
        entity.transform(Matrix44.y_rotate(math.pi))
    (shape,) = read()
    assert_same_curve(shape, entity)


@pytest.mark.parametrize("kind", KINDS)
def test_blocks_that_are_nested_mirrored_and_stretched(drawing, read, kind):
    KINDS[kind](drawing.modelspace())
    (plain,) = read()
    drawing.modelspace().delete_all_entities()
    KINDS[kind](drawing.blocks.new("inner", base_point=(1, 1)))
    drawing.blocks.new("outer").add_blockref("inner", (2, 0), {"rotation": 90, "xscale": -1})
    drawing.modelspace().add_blockref("outer", (0, 5), {"xscale": 2, "yscale": 0.5})
    (shape,) = read()
    x, y = (np.asarray(cb.point_at(plain, FRACTIONS[::40])) - 1).T
    truth = np.column_stack([2 * (2 - y), 5 - 0.5 * x])
    points = np.asarray(cb.point_at(shape, FRACTIONS))
    distances = np.linalg.norm(truth[:, None] - points, axis=2).min(axis=1)
    assert distances.max() < 0.6 * cb.length(shape) / (len(FRACTIONS) - 1)
    assert points[[0, -1]] == approx(truth[[0, -1]], abs=1e-12)


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_shapes_are_exact(drawing, read, form):
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0, 1), (2, 0, 0), (2, 3, 0)], "xyb")
    space.add_spline().apply_construction_tool(rational_bspline_from_arc(Vec3(9, 9), 2, 0, 270))
    space.add_arc((-3, 0), 1, 0, 90, dxfattribs={"extrusion": (0, 0, -1)})
    shapes = read(form)
    assert cb.length(shapes) == approx([math.pi + 3, 3 * math.pi, math.pi / 2], rel=1e-12)
    assert cb.curvature_at(shapes[1], FRACTIONS) == approx(0.5, rel=1e-9)
    assert cb.point_at(shapes[2], [0, 1]) == approx(np.array([(2, 0), (3, 1)]))
    assert (shapes.units, shapes.metres_per_unit) == ("millimeters", 0.001)


def test_an_array_of_inserts(drawing, read):
    drawing.blocks.new("tooth").add_line((0, 0), (0, 1))
    drawing.modelspace().add_blockref("tooth", (0, 0)).grid((2, 3), (10, 2))
    starts = sorted(cb.point_at(shape, 0) for shape in read())
    assert starts == [(x, y) for x in (0, 2, 4) for y in (0, 10)]


def test_layers(drawing, read):
    drawing.layers.add("Hidden").off()
    block = drawing.blocks.new("part")
    block.add_line((0, 0), (1, 0))
    block.add_line((0, 0), (0, 2), {"layer": "Frame"})
    drawing.modelspace().add_blockref("part", (0, 0), {"layer": "Leaves"})
    drawing.modelspace().add_line((5, 0), (5, 3), {"layer": "Hidden"})
    with pytest.warns(cb.ModelWarning, match="LINE .* on layer Hidden: hidden"):
        assert read().layers == ["Leaves", "Frame"]
    assert cb.length(read(layers=["leaves", "Hidden"])) == approx([1, 3])
    with pytest.raises(cb.FileError, match=r'"Leafs".* Frame, Hidden, Leaves'):
        read(layers="Leafs")


def test_duplicates_and_zero_lengths_are_dropped(drawing, read):
    space = drawing.modelspace()
    space.add_line((1, 0), (2, 0))
    space.add_line((2, 0), (1, 0))
    space.add_circle((0, 5), 1)
    space.add_arc((0, 5), 1, 37, 397)
    space.add_arc((0, 5), 1, 10, 10)
    space.add_line((3, 3), (3, 3 + 1e-13))
    space.add_lwpolyline([(1, 1), (1, 0), (1, 0), (2, 0), (2, 2)])
    with pytest.warns(cb.ModelWarning) as caught:
        shapes = read()
    assert cb.length(shapes) == approx([1, math.tau, 1, 2])
    assert sorted(str(own.message).rpartition(": ")[2] for own in caught) == [
        "duplicate",
        "zero length",
    ]
    assert len(shapes.skipped) == 5


def test_notes_are_passed_over_and_other_geometry_is_named(drawing, read):
    space = drawing.modelspace()
    space.add_line((0, 0), (1, 0))
    space.add_text("leaf")
    space.add_mtext("steel")
    space.add_linear_dim((0, 1), (0, 0), (1, 0)).render()
    assert read().skipped == []
    lost = [
        space.add_solid([(0, 0), (1, 0), (0, 1)]),
        space.add_line((0, 0, 0), (1, 1, 1)),
        space.add_circle((0, 0), 1, {"extrusion": (0, 1, 1)}),
        space.add_blockref("absent", (0, 0)),
    ]
    with pytest.warns(cb.ModelWarning) as caught:
        assert len(read()) == 1
    said = " ".join(str(own.message) for own in caught)
    assert all(f"{entity.dxftype()} #{entity.dxf.handle} " in said for entity in lost)


def test_a_drawing_without_units(tmp_path):
    for version, unit in (("R12", units.M), ("R2010", 0)):
        drawing = ezdxf.new(version, units=unit)
        drawing.modelspace().add_line((0, 0), (1, 0))
        drawing.saveas(tmp_path / "bare.dxf")
        assert cb.read_dxf(tmp_path / "bare.dxf").units is None


def test_files_that_are_no_drawing(drawing, read, tmp_path):
    with pytest.raises(cb.FileError, match="no curves"):
        read()
    for i in range(20):
        drawing.modelspace().add_line((i, 0), (i, 1))
    read()
    whole = (tmp_path / "part.dxf").read_bytes()
    for content, cause in (
        (b"", "is empty"),
        (b"x,y\n1,2\n", "not a DXF"),
        (b"AC1032\0\0", "DWG"),
        (whole[: whole.rindex(b"AcDbLine") - 400], "not a DXF|cut short"),
    ):
        (tmp_path / "bad.dxf").write_bytes(content)
        with pytest.raises(cb.FileError, match=cause):
            cb.read_dxf(tmp_path / "bad.dxf")
    with pytest.raises(cb.FileError, match="cannot read"):
        cb.read_dxf(tmp_path / "absent.dxf")


@pytest.mark.parametrize("ending", [b"\r\n", b"  \n", b"\t\r\n"])
def test_the_ends_of_lines_do_not_matter(ending, tmp_path):
    original = Path(__file__).parent.parent / "examples" / "flexure.dxf"
    file = tmp_path / "padded.dxf"
    file.write_bytes(b"".join(line + ending for line in original.read_bytes().splitlines()))
    expected, found = cb.read_dxf(original), cb.read_dxf(file)
    assert (found.units, found.layers) == (expected.units, expected.layers)
    assert list(cb.length(found)) == list(cb.length(expected))
