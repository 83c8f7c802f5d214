"""Drawings as programs really write them: nothing is changed or dropped without being named."""

import codecs
import math

import ezdxf
import pytest
from ezdxf import units
from pytest import approx

import curvebeam as cb


def text_of(*sections):
    return "".join(f"{word}\n" for section in sections for word in section.split("|")) + "0\nEOF\n"


def section(name, content):
    return f"0|SECTION|2|{name}|{content}|0|ENDSEC"


def line(x, layer="0", handle=None):
    return f"0|LINE{f'|5|{handle}' if handle else ''}|8|{layer}|10|0|20|0|11|{x}|21|0.5"


FORMS = {
    "clean": lambda text: text.encode(),
    "padded": lambda text: text.replace("\n", "  \r\n").encode(),
    "ended": lambda text: text.rstrip().encode() + b"\x1a",
    "marked": lambda text: codecs.BOM_UTF8 + text.encode(),
}


@pytest.fixture(params=FORMS)
def read_text(request, tmp_path):
    def write_and_read(*sections, **options):
        (tmp_path / "part.dxf").write_bytes(FORMS[request.param](text_of(*sections)))
        return cb.read_dxf(tmp_path / "part.dxf", **options)

    return write_and_read


@pytest.fixture
def drawing():
    return ezdxf.new(units=units.MM)


@pytest.fixture
def read(drawing, tmp_path):
    def save_and_read(**options):
        drawing.saveas(tmp_path / "part.dxf")
        return cb.read_dxf(tmp_path / "part.dxf", **options)

    return save_and_read


@pytest.mark.parametrize("number", ["12,75", "0.1275D+02", "12.75mm", "12 .75"])
def test_a_number_that_is_not_one_is_refused_with_its_line(read_text, number):
    assert cb.point_at(read_text(section("ENTITIES", line(12.75)))[0], 1) == (12.75, 0.5)
    with pytest.raises(cb.FileError, match=r"floating point value.* line:? \d+"):
        read_text(section("ENTITIES", line(number)))


def test_entities_that_share_a_handle_are_all_read(read_text):
    lines = "|".join(line(x, handle="A1") for x in (1, 2, 3))
    header = section("HEADER", "9|$ACADVER|1|AC1009")
    assert [cb.point_at(own, 1).x for own in read_text(header, section("ENTITIES", lines))] == [
        1,
        2,
        3,
    ]


def test_a_bad_entity_is_named(read_text):
    spline = "0|SPLINE|5|B2|100|AcDbEntity|8|0|100|AcDbSpline|71|3|10|0|20|0|10|1|20|1"
    with pytest.warns(cb.ModelWarning, match="SPLINE #B2"):
        assert len(read_text(section("ENTITIES", f"{line(1)}|{spline}"))) == 1


@pytest.mark.parametrize("tags", ["100|AcDbEntity|8|leaves|100|AcDbFancy", "8|leaves"])
def test_an_unknown_entity_on_a_chosen_layer_is_named(read_text, tags):
    unknown = f"0|FANCYCURVE|5|C3|{tags}|10|0|20|0"
    sections = (
        section("HEADER", "9|$ACADVER|1|AC1015"),
        section("ENTITIES", f"{line(1, 'leaves')}|{line(2, 'frame')}|{unknown}"),
    )
    with pytest.warns(cb.ModelWarning, match="FANCYCURVE #C3 on layer leaves"):
        read_text(*sections, layers="leaves")
    assert read_text(*sections, layers="frame").skipped == []


def test_a_layer_with_escaped_letters_is_found(read_text):
    entities = section("ENTITIES", line(1, r"\U+043f\U+0440") + "|" + line(2))
    for name in ("пр", "ПР", r"\U+043f\U+0440"):
        assert read_text(entities, layers=name).layers == ["пр"]


@pytest.mark.parametrize("version", ["AC1009", "AC1015"])
@pytest.mark.parametrize(
    ("code", "name", "metres"),
    [
        (1, "inches", 0.0254),
        (9, "mils", 2.54e-5),
        (8, "microinches", 2.54e-8),
        (77, "unit 77", None),
    ],
)
def test_units_that_are_stated(read_text, version, code, name, metres):
    header = section("HEADER", f"9|$ACADVER|1|{version}|9|$INSUNITS|70|{code}")
    found = read_text(header, section("ENTITIES", line(1)))
    assert (found.units, found.metres_per_unit) == (name, metres)


def test_a_file_without_a_header_has_no_units(read_text):
    assert read_text(section("ENTITIES", line(1))).units is None


def test_a_clipped_block_is_named(drawing, read):
    xclip = pytest.importorskip("ezdxf.xclip")
    drawing.blocks.new("long").add_line((0, 0), (10, 0))
    drawing.modelspace().add_line((0, 1), (1, 1))
    insert = drawing.modelspace().add_blockref("long", (0, 0))
    clip = xclip.XClip(insert)
    clip.set_block_clipping_path([(-1, -1), (4, 1)])
    with pytest.warns(cb.ModelWarning, match=f"INSERT #{insert.dxf.handle} .*clipped"):
        assert len(read()) == 1
    clip.disable_clipping()
    assert cb.length(read()) == approx([1, 10])


@pytest.mark.parametrize("tangent", ["start_tangent", "end_tangent"])
def test_a_spline_with_one_tangent_is_named(drawing, read, tangent):
    drawing.modelspace().add_line((0, 1), (1, 1))
    drawing.modelspace().add_spline([(0, 0), (1, 2), (3, 1)], dxfattribs={tangent: (0, -1, 0)})
    with pytest.warns(cb.ModelWarning, match="only one tangent"):
        assert len(read()) == 1


def test_straight_edges_that_are_written_as_splines(drawing, read):
    corners = [(0, 0), (3, 0), (3, 4), (0, 0)]
    points = [corner for corner in corners for _ in range(3)][1:-1]
    drawing.modelspace().add_open_spline(points, 3, [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 3])
    assert cb.length(read()) == approx([12], rel=1e-14)


def nest(drawing, levels, copies):
    drawing.blocks.new("b0").add_line((0, 0), (1, 0))
    for level in range(1, levels + 1):
        block = drawing.blocks.new(f"b{level}")
        for i in range(copies):
            block.add_blockref(f"b{level - 1}", (0, i * copies**level))
    return drawing.modelspace().add_blockref(f"b{levels}", (0, 0))


@pytest.mark.parametrize(
    ("levels", "copies", "grid", "cause"),
    [(9, 10, 1, "over 1000000"), (0, 0, 30000, "over 1000000"), (2000, 1, 1, "100 deep")],
)
def test_too_many_blocks_are_refused_unexpanded(
    drawing, read, monkeypatch, levels, copies, grid, cause
):
    nest(drawing, levels, copies).grid((grid, grid), (2, 2))
    monkeypatch.delattr(ezdxf.entities.Insert, "matrix44")
    with pytest.raises(cb.FileError, match=cause):
        read()


def test_blocks_that_are_frozen_are_not_counted(drawing, read):
    drawing.layers.add("frozen").freeze()
    drawing.modelspace().add_line((0, 1), (1, 1))
    nest(drawing, 9, 10).dxf.layer = "frozen"
    with pytest.warns(cb.ModelWarning, match="hidden"):
        assert len(read()) == 1


def test_a_block_that_contains_itself_is_read_once(drawing, read):
    nest(drawing, 2, 1)
    drawing.blocks["b0"].add_blockref("b2", (0, 1), {"rotation": math.degrees(1)})
    with pytest.warns(cb.ModelWarning, match="b2 contains itself"):
        assert len(read()) == 1
