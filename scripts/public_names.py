"""Lists what the headers make public, and checks that nothing of a release has gone or moved.

public_names.py list INCLUDE_FOLDER
public_names.py compare RELEASED_INCLUDE_FOLDER INCLUDE_FOLDER
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from clang.cindex import AccessSpecifier, Cursor, CursorKind, Diagnostic, Index, TranslationUnit

CLASSES = (CursorKind.CLASS_DECL, CursorKind.STRUCT_DECL, CursorKind.CLASS_TEMPLATE)
FUNCTIONS = (
    CursorKind.FUNCTION_DECL,
    CursorKind.FUNCTION_TEMPLATE,
    CursorKind.CXX_METHOD,
    CursorKind.CONSTRUCTOR,
    CursorKind.CONVERSION_FUNCTION,
)
# Concepts, variable templates and deduction guides are "unexposed".
OTHERS = (
    CursorKind.VAR_DECL,
    CursorKind.TYPE_ALIAS_DECL,
    CursorKind.TYPE_ALIAS_TEMPLATE_DECL,
    CursorKind.UNEXPOSED_DECL,
)
HIDDEN = (AccessSpecifier.PRIVATE, AccessSpecifier.PROTECTED)


@dataclass(frozen=True)
class Name:
    text: str  # with a field's position, or an enumerator's value
    parameters: tuple[str, ...] | None = None  # of a function; "?" ends one that has a default

    def __str__(self) -> str:
        return self.text + ("" if self.parameters is None else f"({', '.join(self.parameters)})")

    def uses(self) -> set[str]:
        """The ways in which a program can depend on it."""
        if self.parameters is None:
            return {self.text}
        needed = sum(not parameter.endswith("?") for parameter in self.parameters)
        counts = range(needed, len(self.parameters) + 1)
        return {f"{self.text} with {count} arguments" for count in counts}


def parameters_of(function: Cursor) -> tuple[str, ...]:
    return tuple(
        (child.spelling or "_") + "?" * any(token.spelling == "=" for token in child.get_tokens())
        for child in function.get_children()
        if child.kind == CursorKind.PARM_DECL
    )


def bases_of(record: Cursor) -> Iterator[Cursor]:
    for child in record.get_children():
        if child.kind == CursorKind.CXX_BASE_SPECIFIER and child.access_specifier not in HIDDEN:
            references = (CursorKind.TEMPLATE_REF, CursorKind.TYPE_REF)
            yield next(part.referenced for part in child.get_children() if part.kind in references)


def is_internal(member: Cursor) -> bool:
    """Whether it takes or returns a class of `detail`, not just an alias for the user's type."""
    aliases = r"Passed|Promoted|Real|ScalarOf|\w+In\b"
    return bool(re.search(rf"detail::(?!{aliases})", member.type.spelling))


def names_in(scope: Cursor, prefix: str, inherited: bool = False) -> Iterator[Name]:
    fields = 0
    for child in scope.get_children():
        # A constructor is spelt with its class's parameters, and a deduction guide all in brackets.
        word = re.sub(r"(?<!operator)<.*>", "", child.spelling)
        name = prefix + word
        if child.access_specifier in HIDDEN or word == "detail":
            continue
        if child.kind == CursorKind.NAMESPACE:
            yield from names_in(child, name + "::")
        elif child.kind == CursorKind.FRIEND_DECL:
            friends = (part for part in child.get_children() if part.kind in FUNCTIONS)
            yield from (Name(prefix + part.spelling, parameters_of(part)) for part in friends)
        elif child.kind in CLASSES:
            yield Name(name)
            yield from names_in(child, name + "::")
        elif child.kind == CursorKind.ENUM_DECL:
            yield Name(name)
            for part in child.get_children():
                if part.kind == CursorKind.ENUM_CONSTANT_DECL:
                    yield Name(f"{name}::{part.spelling} = {part.enum_value}")
        elif child.kind == CursorKind.FIELD_DECL:
            yield Name(f"{name} [{fields}]")
            fields += 1
        elif child.kind in FUNCTIONS and word:
            is_constructor = word == scope.spelling
            if not (scope.kind in CLASSES and is_internal(child) or inherited and is_constructor):
                yield Name(name, parameters_of(child))
        elif child.kind in OTHERS and word:
            yield Name(name)
    for base in bases_of(scope):
        if base.semantic_parent.spelling == "detail":
            yield from names_in(base, prefix, inherited=True)
        else:
            yield Name(f"{prefix.removesuffix('::')} : {base.spelling}")


def public_names(folder: Path) -> set[Name]:
    headers = [f"<curvebeam/{header.name}>" for header in (folder / "curvebeam").glob("*.hpp")]
    eigen = os.environ.get("EIGEN3_INCLUDE_DIR", "/usr/include/eigen3")
    unit = Index.create().parse(
        "all.cpp",
        ["-std=c++20", f"-I{folder}", f"-isystem{eigen}"],
        [("all.cpp", "".join(f"#include {header}\n" for header in headers))],
        TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD,
    )
    for diagnostic in unit.diagnostics:
        if diagnostic.severity >= Diagnostic.Error:
            sys.exit(str(diagnostic))
    names = {Name(header) for header in headers}
    for child in unit.cursor.get_children():
        if child.spelling == "curvebeam" and child.kind == CursorKind.NAMESPACE:
            names.update(names_in(child, ""))
        elif re.match("CURVEBEAM_(?!DETAIL_)", child.spelling):
            names.add(Name(child.spelling))
    return names


def uses_in(folder: str) -> set[str]:
    return {use for name in public_names(Path(folder)) for use in name.uses()}


def main(arguments: list[str]) -> int:
    if len(arguments) == 2 and arguments[0] == "list":
        print(*sorted(map(str, public_names(Path(arguments[1])))), sep="\n")
        return 0
    if len(arguments) == 3 and arguments[0] == "compare":
        lost = sorted(uses_in(arguments[1]) - uses_in(arguments[2]))
        for use in lost:
            print(f"error: the release has {use}, which is gone or has moved", file=sys.stderr)
        return 1 if lost else 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
