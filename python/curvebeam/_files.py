"""CSV and VTK files of results, and tables of points."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import IO, Any

from ._arrays import brief, count
from ._engine import core
from ._errors import FileError, InvalidModel
from ._handles import End, identity
from ._paths import Path, Vibration
from ._state import StateBase
from ._values import Points

File = str | os.PathLike[str]
Result = StateBase | Path[Any] | Sequence[Vibration]


def name_of(file: Any) -> str:
    if not isinstance(file, (str, bytes, os.PathLike)):
        raise TypeError(f"{brief(file)} is not the name of a file")
    name = os.fsdecode(file)
    if "\0" in name:
        raise FileError(f"{name!r} is no name of a file, since it has a null character")
    return name


def _raw_of(result: Any) -> tuple[Any, Any]:
    """With the functions for its geometry."""
    if isinstance(result, (StateBase, Path)):
        return result._raw, result._structure._side
    modes = [result] if isinstance(result, Vibration) else result
    if not isinstance(modes, (list, tuple)) or not all(isinstance(m, Vibration) for m in modes):
        raise TypeError(f"{brief(result)} is not a state, a path or a list of vibrations")
    if not modes:
        raise InvalidModel("there are no modes to write; give at least one")
    return [mode._raw for mode in modes], modes[0]._structure._side


def write_csv(
    file: File, result: Result, ends: Sequence[End | tuple[End, str]] | Mapping[End, str] = ()
) -> None:
    """A row for each station of a state or of some modes, or for each state of a path.

    A path has columns for each of `ends`, which may be given names: `{beam.end: "tip"}`.
    """
    raw, side = _raw_of(result)
    given: Any = ends.items() if isinstance(ends, Mapping) else ends
    pairs = [own if isinstance(own, tuple) else (own, "") for own in given]
    named = [(identity(End, end), str(name)) for end, name in pairs]
    if isinstance(result, Path):
        side.write_csv(name_of(file), raw, named)
    elif named:
        raise InvalidModel("only the table of a path has columns for ends; leave them out")
    else:
        side.write_csv(name_of(file), raw)


def write_vtk(file: File, result: Result) -> None:
    """A `.vtp` file of a state or of some modes, or a `.pvd` series of a path, for ParaView."""
    raw, side = _raw_of(result)
    side.write_vtk(name_of(file), raw)


def read_table(
    side: Any, file: Any, columns: tuple[Any, ...], separator: str, decimal_mark: str, skip: int
) -> Points:
    chosen = [c if isinstance(c, str) else count(c, "a column") for c in columns]
    options = core.ReadOptions(*chosen, separator, decimal_mark, count(skip, "skip_lines"))
    if hasattr(file, "read"):
        text = file.read()
        found = side.read_bytes(text.encode() if isinstance(text, str) else bytes(text), options)
    else:
        found = side.read_points(name_of(file), options)
    points: Points = found.view(Points)
    return points


def read_points(
    file: File | IO[Any],
    *,
    x_column: int | str = 0,
    y_column: int | str = 0,
    separator: str = "",
    decimal_mark: str = "",
    skip_lines: int = 0,
) -> Points:
    """The points in a table, as spreadsheets and instruments write them.

    Whatever is left out is worked out from the file. A column is a name in the header, or a number
    counted from 1.
    """
    columns = x_column, y_column, 0
    return read_table(core.plane, file, columns, separator, decimal_mark, skip_lines)
