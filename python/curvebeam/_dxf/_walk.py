"""Goes through a drawing's entities, and into its blocks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from .._errors import Error, FileError
from ._blocks import Census
from ._curves import READERS, Entity, Unreadable

# What says something about a part, and is none of it.
_NOTES = frozenset(
    [
        "ACAD_TABLE",
        "ARC_DIMENSION",
        "ATTDEF",
        "ATTRIB",
        "DIMENSION",
        "IMAGE",
        "LARGE_RADIAL_DIMENSION",
        "LEADER",
        "MLEADER",
        "MTEXT",
        "MULTILEADER",
        "OLE2FRAME",
        "POINT",
        "TEXT",
        "TOLERANCE",
        "VIEWPORT",
        "WIPEOUT",
    ]
)
_LAYER_CODE = 8


def _decoded(layer: str) -> str:
    """Older files write a letter outside their code page as \\U+043f."""
    try:
        return str(decode_dxf_unicode(layer))
    except ValueError:
        return layer


def _key(layer: str) -> str:
    return _decoded(layer).casefold()


def _layer_of(entity: Any) -> str:
    if entity.dxf.is_supported("layer"):
        return _decoded(entity.dxf.layer)
    # ezdxf keeps an entity of a kind that it does not know as plain tags.
    return _decoded(next((tag.value for tag in entity.xtags if tag.code == _LAYER_CODE), "0"))


def _is_clipped(insert: Any) -> bool:
    filters = insert.get_extension_dict().get("ACAD_FILTER") if insert.has_extension_dict else None
    clip = None if filters is None else filters.get("SPATIAL")
    # An older ezdxf does not read whether it is switched on.
    return clip is not None and bool(getattr(clip.dxf, "is_clipping_enabled", True))


class Walk:
    """`entities` are those that were read, and `skipped` names the others by the reason."""

    def __init__(self, document: Any, layers: Iterable[str] | None) -> None:
        self.entities: list[Entity] = []
        self.skipped: dict[str, list[str]] = {}
        known_layers = {_key(own.dxf.name): own for own in document.layers}
        self._frozen = {name for name, own in known_layers.items() if own.is_frozen()}
        self._hidden = self._frozen | {name for name, own in known_layers.items() if own.is_off()}
        names = None if layers is None else [str(name) for name in layers]
        self._wanted = None if names is None else {_key(name) for name in names}
        self._seen: set[str] = set()
        self._loops = Census(document.modelspace(), self._is_passed_over).loops
        self._visit(document.modelspace(), Matrix44(), [], ())
        known = {name.casefold() for name in self._seen}
        for name in names or ():
            if _key(name) not in known:
                raise FileError(
                    f'the drawing has no geometry on a layer "{name}"; '
                    f"it has some on: {', '.join(sorted(self._seen))}"
                )

    def skip(self, name: str, why: str) -> None:
        self.skipped.setdefault(why, []).append(name)

    def _is_passed_over(self, insert: Any) -> bool:
        """Whatever leads to it. On layer 0 it would take the layer of the insert around it."""
        layer = _layer_of(insert)
        is_frozen = self._wanted is None and layer != "0" and _key(layer) in self._frozen
        return is_frozen or bool(insert.dxf.invisible) or _is_clipped(insert)

    def _visit(
        self, entities: Any, matrix: Matrix44, outer: list[str], blocks: tuple[str, ...]
    ) -> None:
        """`outer` has the layers of the inserts that lead here, and `blocks` their blocks."""
        for entity in entities:
            kind = entity.dxftype()
            if kind in _NOTES:
                continue
            layer = _layer_of(entity)
            if layer == "0" and outer:
                layer = outer[-1]
            self._seen.add(layer)
            within = f" of block {blocks[-1]}" if blocks else ""
            name = f"{kind} #{entity.dxf.handle}{within} on layer {layer}"
            if self._wanted is not None and kind != "INSERT":
                if layer.casefold() not in self._wanted:
                    continue
            elif self._wanted is None and layer.casefold() in (
                self._frozen if kind == "INSERT" else self._hidden
            ):
                self.skip(name, "hidden in the drawing; name the layer in `layers` to read it")
                continue
            if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                self.skip(name, "marked as invisible")
            elif kind == "INSERT":
                self._insert(entity, name, matrix, [*outer, layer], blocks)
            else:
                self._read(entity, name, layer, matrix)

    def _insert(
        self, insert: Any, name: str, matrix: Matrix44, layers: list[str], blocks: tuple[str, ...]
    ) -> None:
        block = insert.block()
        if block is None or block.block.is_xref:
            self.skip(name, f"its block {insert.dxf.name} is not in this file; bind it")
        elif id(insert) in self._loops:
            self.skip(name, f"its block {block.name} contains itself")
        elif _is_clipped(insert):
            self.skip(
                name, "it is clipped, and shows only a part of its block; explode and trim it"
            )
        else:
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                self._visit(block, copy.matrix44() @ matrix, layers, (*blocks, block.name))

    def _read(self, entity: Any, name: str, layer: str, matrix: Matrix44) -> None:
        reader = READERS.get(entity.dxftype())
        if reader is None:
            self.skip(name, "no centreline can be read from that kind; explode it into curves")
            return
        try:
            self.entities.append(Entity(name, layer, reader(entity, matrix)))
        except (Unreadable, Error) as error:
            self.skip(name, str(error))
        except (ValueError, ArithmeticError, IndexError) as error:
            self.skip(name, f"its data are damaged ({error or type(error).__name__})")
