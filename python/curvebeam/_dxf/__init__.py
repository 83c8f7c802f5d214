"""Shapes from a CAD drawing, through ezdxf."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

from .._errors import FileError, ModelWarning
from .._files import File, name_of
from .._shapes import Shape

# Of one kind. More would bury the others.
_MOST_NAMED = 5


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


def _open(name: str) -> tuple[Any, list[str]]:
    """With what had to be mended to read it."""
    try:
        import ezdxf
        from ezdxf import recover
    except ImportError as error:
        raise ImportError("read_dxf needs ezdxf; get it with: pip install ezdxf") from error
    try:
        content = Path(name).read_bytes()
    except OSError as error:
        raise FileError(f'cannot read "{name}": {error.strerror}') from None
    if not content.strip():
        raise FileError(f'"{name}" is empty')
    if content.startswith(b"AC1"):
        raise FileError(f'"{name}" is a DWG file; save it as DXF')
    # ezdxf fails in many ways on what is no drawing.
    try:
        return ezdxf.readfile(name), []  # type: ignore[attr-defined,unused-ignore]
    except Exception as first:
        cause = str(first) or type(first).__name__
    try:
        # Editors and other programs may pad the lines.
        trimmed = b"".join(line.rstrip() + b"\n" for line in content.splitlines())
        document, audit = recover.read(BytesIO(trimmed))
    except Exception as error:
        raise FileError(f'"{name}" is not a DXF file that can be read: {error}') from None
    if len(document.modelspace()) == 0:
        raise FileError(f'"{name}" is not a DXF file that can be read: {cause}')
    if b"EOF" not in content[-1024:].upper():
        raise FileError(f'"{name}" is cut short, so geometry may be missing; save it again')
    return document, [entry.message for entry in (*audit.errors, *audit.fixes) if entry.entity]


def _units_of(document: Any) -> tuple[str | None, float | None]:
    from ezdxf import units
    from ezdxf.enums import InsertUnits

    code = document.header.get("$INSUNITS", 0)
    # In a file as old as R12, ezdxf makes up the header that it lacks.
    if not code or (document.loaded_dxfversion or "") <= "AC1009":
        return None, None
    try:
        name = units.unit_name(code).lower()
        return name, float(f"{units.conversion_factor(code, InsertUnits.Meters):.9g}")
    except (ValueError, TypeError, IndexError):
        return f"unit {code}", None


def read_dxf(file: File, layers: str | Iterable[str] | None = None) -> Drawing:
    """The lines, arcs, circles, ellipses, polylines and splines of a drawing, as exact shapes.

    Blocks are expanded. `layers` chooses by name; without it, all that are visible are read.
    Duplicates, entities without length and geometry that cannot be read are left out with a
    `ModelWarning` that names them. Text and dimensions are passed over.
    """
    name = name_of(file)
    document, mended = _open(name)
    from ._cleaning import cleaned
    from ._walk import Walk

    walk = Walk(document, [layers] if isinstance(layers, str) else layers)
    drawing = Drawing()
    drawing.units, drawing.metres_per_unit = _units_of(document)
    for shape, layer in cleaned(walk.entities, walk.skip):
        drawing.append(shape)
        drawing.layers.append(layer)
    for text in mended:
        walk.skip("a part of the file", f"damaged: {text}")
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
