"""Counts what a drawing's blocks expand to, before any is expanded."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .._errors import FileError

# Blocks within blocks can ask for more copies than any machine holds.
MOST_ENTITIES = 1_000_000
# Far beyond any assembly, and well within Python's own limit on calls.
DEEPEST_NESTING = 100


class Census:
    """`loops` has the identities of the inserts that lead back into a block around them."""

    def __init__(self, entities: Any, is_passed_over: Callable[[Any], bool]) -> None:
        self._is_passed_over = is_passed_over
        self.loops: set[int] = set()
        self._open: set[str] = set()
        self._counted: dict[str, tuple[int, int]] = {}
        if self._measure(entities)[0] > MOST_ENTITIES:
            raise FileError(f"with its blocks, the drawing has over {MOST_ENTITIES} entities")

    def _measure(self, entities: Any) -> tuple[int, int]:
        """How many they are with their blocks, and how deep those are nested."""
        count = depth = 0
        for entity in entities:
            count += 1
            block = entity.block() if entity.dxftype() == "INSERT" else None
            if block is None or self._is_passed_over(entity):
                continue
            if block.name in self._open:
                self.loops.add(id(entity))
                continue
            inner_count, inner_depth = self._measure_block(block)
            # ezdxf goes through every place of an array, even where they all fall together.
            places = max(entity.dxf.row_count, 1) * max(entity.dxf.column_count, 1)
            count += places * (1 + inner_count)
            depth = max(depth, 1 + inner_depth)
        return count, depth

    def _measure_block(self, block: Any) -> tuple[int, int]:
        if len(self._open) + 1 + self._counted.get(block.name, (0, 0))[1] > DEEPEST_NESTING:
            raise FileError(f"the drawing's blocks are nested more than {DEEPEST_NESTING} deep")
        if block.name not in self._counted:
            self._open.add(block.name)
            self._counted[block.name] = self._measure(block)
            self._open.remove(block.name)
        return self._counted[block.name]
