"""Shapes from a CAD drawing, through ezdxf."""

from __future__ import annotations

import warnings
from codecs import BOM_UTF8
from collections import Counter
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from .._errors import FileError, ModelWarning
from .._files import File, name_of
from .._shapes import Shape
from ._units import units_of

# Of one kind. More would bury the others.
_MOST_NAMED = 5
_PADDING = b" \t\x1a"  # DOS ended a text with the last
_BINARY = b"AutoCAD Binary DXF"


class Drawing(list[Shape]):
    """The shapes of a drawing, in its own coordinates and units.

    units            their name, such as "millimeters"; None if the drawing does not say
    metres_per_unit  likewise
    layers           the layer of each shape
    skipped          each entity that was left out, and why; but no text or dimension
    """

    def __init__(self) -> None:
        super().__init__()
        self.units: str | None = None
        self.metres_per_unit: float | None = None
        self.layers: list[str] = []
        self.skipped: list[str] = []

    def __repr__(self) -> str:
        layers = ", ".join(f"{name} ({n})" for name, n in Counter(self.layers).items())
        return f"<Drawing of {len(self)} shapes in {self.units or 'no unit'}; layers: {layers}>"


def _load(content: bytes) -> Any:
    """By ezdxf's strict reader. Its forgiving one changes numbers and drops entities."""
    import ezdxf

    # Editors and other programs may pad the lines of a text, and begin it with a byte order mark.
    if not content.startswith(_BINARY):
        content = b"".join(
            line.rstrip(_PADDING) + b"\n" for line in content.removeprefix(BOM_UTF8).splitlines()
        )
    with TemporaryDirectory() as folder:
        copy = Path(folder, "drawing.dxf")
        copy.write_bytes(content)
        return ezdxf.readfile(copy)  # type: ignore[attr-defined,unused-ignore]


def _open(name: str) -> Any:
    if find_spec("ezdxf") is None:
        raise ImportError("read_dxf needs ezdxf; get it with: pip install ezdxf")
    try:
        content = Path(name).read_bytes()
    except OSError as error:
        raise FileError(f'cannot read "{name}": {error.strerror}') from None
    try:
        return _load(content)
    # ezdxf fails in many ways on what is no drawing.
    except Exception as error:
        if not content.strip():
            raise FileError(f'"{name}" is empty') from None
        if content.startswith(b"AC1"):
            raise FileError(f'"{name}" is a DWG file; save it as DXF') from None
        is_foreign = "is not a DXF file" in str(error)
        cause = "" if is_foreign else f" that can be read: {str(error) or 'it is cut short'}"
        raise FileError(f'"{name}" is not a DXF file{cause}') from None


def read_dxf(file: File, layers: str | Iterable[str] | None = None) -> Drawing:
    """The lines, arcs, circles, ellipses, polylines and splines of a drawing, as exact shapes.

    Blocks are expanded. `layers` chooses by name; without it, all that are visible are read.
    Duplicates, entities without length and geometry that cannot be read are left out with a
    `ModelWarning` that names them. Text and dimensions are passed over.
    """
    name = name_of(file)
    document = _open(name)
    from ._cleaning import cleaned
    from ._walk import Walk

    walk = Walk(document, [layers] if isinstance(layers, str) else layers)
    drawing = Drawing()
    drawing.units, drawing.metres_per_unit = units_of(document)
    for shape, layer in cleaned(walk.entities, walk.skip):
        drawing.append(shape)
        drawing.layers.append(layer)
    for why, which in walk.skipped.items():
        drawing.skipped += [f"{own}: {why}" for own in which]
        more = f" and {len(which) - _MOST_NAMED} more" if len(which) > _MOST_NAMED else ""
        text = f'"{name}": left out {", ".join(which[:_MOST_NAMED])}{more}: {why}'
        warnings.warn(text, ModelWarning, stacklevel=2)
    if not drawing:
        reasons = "".join(f"; {own}" for own in drawing.skipped[:_MOST_NAMED])
        where = "model space" if layers is None else "those layers"
        raise FileError(f'"{name}" has no curves that can be read in {where}{reasons}')
    return drawing
