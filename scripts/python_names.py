"""Lists what the Python package makes public, and checks that nothing of a release has gone.

python_names.py list FOLDER
python_names.py compare RELEASED_FOLDER FOLDER

Each folder holds the package's source. Its extension need not be built.
"""

from __future__ import annotations

import enum
import importlib
import inspect
import sys
from collections.abc import Iterator
from inspect import Parameter
from unittest import mock

PACKAGES = ("curvebeam", "curvebeam.space")
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
NAMED = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
SPECIAL_METHODS = ("__call__", "__getitem__", "__iter__", "__len__", "__array__", "_repr_svg_")

Names = dict[str, "list[Parameter] | None"]  # with the parameters of what can be called


def parameters_of(thing: object) -> list[Parameter] | None:
    if not callable(thing) or isinstance(thing, (mock.Mock, enum.EnumMeta)):
        return None
    try:
        return list(inspect.signature(thing).parameters.values())
    except ValueError:  # It is built in, as the constructor of an exception is.
        return None


def members_of(kind: type) -> Iterator[tuple[str, object]]:
    for base in kind.__mro__:
        if base is not kind and not base.__name__.startswith("_") and base is not object:
            yield f"<{base.__name__}>", None
        if base.__module__.startswith("curvebeam"):
            for name in [*vars(base), *vars(base).get("__annotations__", ())]:
                if not name.startswith("_") or name in SPECIAL_METHODS:
                    yield name, getattr(kind, name, None)


def public_names(folder: str) -> Names:
    names: Names = {}
    importlib.import_module("numpy")  # It cannot be imported twice, so it must outlive the patch.
    with mock.patch.dict(sys.modules, {"curvebeam._engine": mock.MagicMock()}):
        sys.path.insert(0, folder)
        for package in map(importlib.import_module, PACKAGES):
            for word in package.__all__:
                thing = getattr(package, word)
                name = f"{package.__name__}.{word}"
                names[name] = parameters_of(thing)
                for part, member in members_of(thing) if inspect.isclass(thing) else ():
                    names[f"{name}.{part}"] = parameters_of(member)
        sys.path.remove(folder)
    return names


def is_needed(parameter: Parameter) -> bool:
    return parameter.default is Parameter.empty and parameter.kind in POSITIONAL + NAMED


def offers(names: Names) -> Iterator[str]:
    """The ways in which a program can depend on them."""
    for name, parameters in names.items():
        yield name
        for place, parameter in enumerate(parameters or ()):
            if parameter.kind in POSITIONAL:
                yield f"{name} with {parameter.name} in place {place}"
            if parameter.kind in NAMED:
                yield f"{name} with the keyword {parameter.name}"
            if parameter.kind not in POSITIONAL + NAMED:
                yield f"{name} with {parameter.kind.description} arguments"


def demands(names: Names) -> set[tuple[str, str]]:
    return {(name, p.name) for name, own in names.items() for p in own or () if is_needed(p)}


def spelling(parameter: Parameter) -> str:
    """A "?" ends one that has a default, and a "=" one that can only be named."""
    bare = str(Parameter(parameter.name, parameter.kind))
    is_named = parameter.kind == Parameter.KEYWORD_ONLY
    return bare + "=" * is_named + "?" * (parameter.default is not Parameter.empty)


def breaks(released: Names, names: Names) -> Iterator[str]:
    for use in sorted(set(offers(released)) - set(offers(names))):
        yield f"the release has {use}, which is gone or has moved"
    for name, parameter in sorted(demands(names) - demands(released)):
        if name in released:
            yield f"{name} now needs {parameter}, which the release did not"


def main(arguments: list[str]) -> int:
    if len(arguments) == 2 and arguments[0] == "list":
        for name, own in sorted(public_names(arguments[1]).items()):
            print(name + ("" if own is None else f"({', '.join(map(spelling, own))})"))
        return 0
    if len(arguments) == 3 and arguments[0] == "compare":
        found = list(breaks(public_names(arguments[1]), public_names(arguments[2])))
        for complaint in found:
            print(f"error: {complaint}", file=sys.stderr)
        return 1 if found else 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
