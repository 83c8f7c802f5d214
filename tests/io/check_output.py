"""Reads the library's files with readers that are not ours, and compares them with closed forms.

Usage: check_output.py IO_TESTS [--vtk]
IO_TESTS is the test program that writes the samples. --vtk adds VTK's own reader.
"""

import csv
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

AWKWARD = '=1+1,"<b>&]]>   café λ'
SERIES = "roll & 'curl'.pvd"


def near(value: float, wanted: float, tolerance: float = 1e-7) -> bool:
    return math.isclose(value, wanted, rel_tol=tolerance, abs_tol=tolerance)


def read_rows(file: Path) -> list[dict[str, str]]:
    with file.open(newline="", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, strict=True))
    assert rows and all(None not in row and None not in row.values() for row in rows), file
    return rows


def check_path(folder: Path) -> None:
    rows = read_rows(folder / "path.csv")
    assert [int(row["step"]) for row in rows] == list(range(len(rows)))
    peak, dip = (i for i, row in enumerate(rows) if row["critical"] == "limit")
    assert near(float(rows[peak]["load_factor"]), 33.861233)
    assert near(float(rows[dip][f"'{AWKWARD}_v"]), -0.39169, 1e-5)
    for i, row in enumerate(rows):
        assert row["stability"] == ("unstable" if peak < i < dip else "stable")
        assert near(float(row["member0_start_reaction_y"]), float(row["load_factor"]) / 2, 1e-6)


def check_fields(folder: Path) -> None:
    """A unit cantilever in two members, which a moment of 2 rolls into a circle."""
    rows = read_rows(folder / "fields.csv")
    assert {row["member"] for row in rows} == {"0", "1"}
    for row in rows:
        s = (int(row["member"]) + float(row["fraction"])) / 2
        x, y = math.sin(2 * s) / 2, (1 - math.cos(2 * s)) / 2
        wanted = dict(x=x, y=y, u=x - s, v=y, rotation=2 * s, normal=0, shear=0, moment=2, strain=0)
        wanted.update(curvature_change=2, shear_strain=0, stress_left=-12e4, stress_right=12e4)
        for name, value in wanted.items():
            assert near(float(row[name]), value), (name, row)
    assert all(row["stress_left"] == "" for row in read_rows(folder / "no_section.csv"))


def check_modes(folder: Path) -> None:
    """The same cantilever, with a mass of 1."""
    for row in read_rows(folder / "modes.csv"):
        root = (1.875104068712, 4.694091132974)[int(row["mode"])]
        ratio = (math.cosh(root) + math.cos(root)) / (math.sinh(root) + math.sin(root))
        x = root * float(row["x"])
        shape = math.cosh(x) - math.cos(x) - ratio * (math.sinh(x) - math.sin(x))
        assert near(float(row["angular_frequency"]), root**2)
        assert near(abs(float(row["shape_v"])), abs(shape)), row
        assert float(row["growth_rate"]) == float(row["quadrature_v"]) == 0


def check_pictures(folder: Path) -> None:
    for name in ("plot.svg", "drawing.svg"):
        root = ElementTree.parse(folder / name).getroot()
        tags = {element.tag.removeprefix("{http://www.w3.org/2000/svg}") for element in root.iter()}
        assert tags == {"svg", "title", "rect", "path", "text"}, tags
        assert sum(AWKWARD in text for text in root.itertext()) == 5, name


def series_files(folder: Path) -> list[Path]:
    entries = ElementTree.parse(folder / SERIES).findall("Collection/DataSet")
    assert len(entries) > 2
    assert [int(entry.attrib["timestep"]) for entry in entries] == list(range(len(entries)))
    return [folder / entry.attrib["file"] for entry in entries]


def check_series(folder: Path) -> None:
    for file in series_files(folder):
        assert ElementTree.parse(file).getroot().attrib["type"] == "PolyData"


def check_with_vtk(folder: Path) -> None:
    from vtkmodules.vtkCommonDataModel import vtkPolyData
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    def read(file: Path) -> vtkPolyData:
        reader = vtkXMLPolyDataReader()
        reader.SetFileName(str(file))
        reader.Update()
        return reader.GetOutput()

    series = [read(file) for file in series_files(folder)]
    for data in series:
        load = data.GetFieldData().GetArray("load_factor").GetValue(0)
        assert data.GetNumberOfLines() == 2
        assert all(near(end, load) for end in data.GetPointData().GetArray("moment").GetRange())

    # Both formats keep every digit, so they agree exactly.
    last, rows = series[-1], read_rows(folder / "fields.csv")
    arrays = last.GetPointData()
    assert last.GetNumberOfPoints() == len(rows) and arrays.GetNumberOfArrays() == 11
    for i, row in enumerate(rows):
        assert last.GetPoint(i) == (float(row["x"]), float(row["y"]), 0)
        assert arrays.GetArray("displacement").GetTuple(i) == (float(row["u"]), float(row["v"]), 0)
        for name in row.keys() - {"member", "x", "y", "u", "v"}:
            assert arrays.GetArray(name).GetValue(i) == float(row[name]), name
    for member in range(2):
        cell = last.GetCell(member)
        points = [cell.GetPointId(i) for i in range(cell.GetNumberOfPoints())]
        assert points == [i for i, row in enumerate(rows) if row["member"] == str(member)]
        assert last.GetCellData().GetArray("member").GetValue(member) == member

    modes, rows = read(folder / "modes.vtp"), read_rows(folder / "modes.csv")
    assert near(modes.GetFieldData().GetArray("angular_frequency").GetValue(1), 22.034492)
    second = [float(row["shape_v"]) for row in rows if row["mode"] == "1"]
    shape = modes.GetPointData().GetArray("shape_1")
    assert [shape.GetTuple(i)[1] for i in range(modes.GetNumberOfPoints())] == second

    bare = read(folder / "no_section.vtp").GetPointData()
    assert bare.HasArray("moment") and not bare.HasArray("stress_left")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(sys.argv[1]).resolve()
        subprocess.run([program, "--test-case=samples are written*"], cwd=scratch, check=True)
        checks = [check_path, check_fields, check_modes, check_pictures, check_series]
        for check in checks + ([check_with_vtk] if "--vtk" in sys.argv[2:] else []):
            check(Path(scratch) / "samples")
            print(check.__name__, "passed")


if __name__ == "__main__":
    main()
