"""`draw` and `plot`, to an SVG file or on Matplotlib axes, and the pictures in a notebook."""

from __future__ import annotations

import pathlib
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._arrays import brief, number
from ._choices import Colour, number_of
from ._engine import core
from ._errors import InvalidModel
from ._files import name_of
from ._handles import End, Obstacle, identity
from ._paths import Path, Vibration
from ._state import StateBase
from ._structure_base import StructureBase


def _is_axes(target: object) -> bool:
    return hasattr(target, "add_collection")


def _svg_name(target: Any) -> str:
    name = name_of(target)
    if pathlib.Path(name).suffix.lower() in (".png", ".jpg", ".jpeg", ".pdf", ".eps"):
        raise InvalidModel(f'"{name}" would hold SVG; name it so, or draw on Matplotlib axes')
    return name


def _raws(structure: StructureBase, shown: Sequence[Any]) -> list[Any]:
    is_modes = bool(shown) and isinstance(shown[0], Vibration)
    for one in shown:
        if not isinstance(one, Vibration if is_modes else StateBase):
            raise TypeError(f"{brief(one)} cannot be drawn; give states, or else vibrations")
        if one._structure._side is not structure._side:
            raise TypeError(f"{one!r} is of the other geometry than {structure!r}")
    return [one._raw for one in shown]


def draw(
    target: Any,
    structure: StructureBase,
    states: StateBase | Vibration | Sequence[StateBase] | Sequence[Vibration] = (),
    *,
    title: str = "",
    colour: Colour | str = Colour.state,
    colour_label: str = "",
    labels: Sequence[str] = (),
    length_unit: str = "",
    magnification: float = 1,
    width: float = 560,
    height: float = 480,
    azimuth: float = -1.0,
    elevation: float = 0.4,
) -> None:
    """Draws a structure with its supports and loads, and any states or vibrations of it.

    `target` is the name of an SVG file, or Matplotlib axes; for a structure in space, 3D ones.
    `colour` may be "moment", "normal", "stress", "torque" or "plastic_strain". `width` and
    `height`, in pixels, and the direction from which space is seen are for files.
    """
    if not isinstance(structure, StructureBase):
        raise TypeError(f"{brief(structure)} is not a Structure")
    if isinstance(states, Path):
        raise TypeError("draw some of a path's states, as in path.states[-1], or plot the path")
    shown: list[Any] = [states] if isinstance(states, (StateBase, Vibration)) else list(states)
    raws = _raws(structure, shown)
    texts = [labels] if isinstance(labels, str) else [str(label) for label in labels]
    sizes = {"magnification": magnification, "width": width, "height": height}
    options = core.DrawOptions(
        str(title),
        number_of(Colour, colour),
        str(colour_label),
        texts,
        str(length_unit),
        *(number(value, name) for name, value in sizes.items()),
    )
    if _is_axes(target):
        from ._axes import Style, draw_on

        style = Style(title, Colour(colour), colour_label, texts, length_unit, magnification)
        draw_on(target, structure, shown, options, style)
        return
    side = structure._side
    call = side.draw_modes if shown and isinstance(shown[0], Vibration) else side.draw
    view = (
        () if side is core.plane else (number(azimuth, "azimuth"), number(elevation, "elevation"))
    )
    call(_svg_name(target), structure._raw, raws, options, *view)


class Series:
    """One line of a plot.

    Series(path, end, dof)    the load factor against a displacement
    Series(path, obstacle)    the force that drives it against its travel
    Series(path, x, y)        any two functions of a state
    """

    def __init__(
        self,
        path: Path[Any],
        x: End | Obstacle | Callable[[Any], float],
        y: str | Callable[[Any], float] | None = None,
        label: str = "",
    ) -> None:
        if not isinstance(path, Path):
            raise TypeError(f"{brief(path)} is not a Path")
        structure, self.label = path._structure, str(label)
        side = structure._side
        if isinstance(x, End):
            way = number_of(structure._dof, y)
            self._raw = side.series_of_end(path._raw, identity(End, x), way, self.label)
        elif isinstance(x, Obstacle) and not callable(y):
            self.label = self.label or y or ""
            self._raw = side.series_of_obstacle(path._raw, identity(Obstacle, x), self.label)
        elif callable(x) and callable(y):

            def reader(function: Callable[[Any], float]) -> Callable[[Any], float]:
                return lambda state: number(function(path._state(state)), "a point to plot")

            self._raw = side.series(path._raw, reader(x), reader(y), self.label)
        else:
            raise TypeError("plot an end and a dof, an obstacle, or two functions of a state")

    def __repr__(self) -> str:
        return f"<Series {self.label!r} of {len(self._raw.parts()[0])} points>"


def plot(
    target: Any,
    series: Path[Any] | Series | Sequence[Series],
    *what: Any,
    title: str = "",
    x_label: str = "",
    y_label: str = "",
    width: float = 560,
    height: float = 380,
) -> None:
    """Plots paths, with unstable stretches dashed, snaps as arrows, and critical points marked.

    `target` is the name of an SVG file, or Matplotlib axes. After it comes a list of `Series`, or
    the arguments of one: `plot(target, path, end, "y")`.
    """
    if isinstance(series, Path) and what:
        lines: list[Any] = [Series(series, *what)]
    else:
        lines = [series] if isinstance(series, (Series, Path)) else list(series)
        if what or not all(isinstance(line, Series) for line in lines):
            raise TypeError("plot a list of Series, or a path and what to show of it")
    words = str(title), str(x_label), str(y_label)
    if _is_axes(target):
        from ._axes import plot_on

        plot_on(target, [(line.label, *line._raw.parts()) for line in lines], *words)
    else:
        sizes = number(width, "width"), number(height, "height")
        core.plot(_svg_name(target), [line._raw for line in lines], *words, *sizes)


def _svg(write: Callable[[pathlib.Path], None]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        file = pathlib.Path(folder, "picture.svg")
        write(file)
        text = file.read_text(encoding="utf-8")
    return text[text.index("<svg") :]


def svg_of_structure(structure: StructureBase, shown: Sequence[Any]) -> str:
    return _svg(lambda file: draw(file, structure, shown))


def svg_of_path(path: Path[Any]) -> str:
    """Force against travel if the load factor moves something, and else the load factor against
    the largest displacement."""
    driven = path._structure._driven
    if driven and isinstance(driven[0], Obstacle):
        return _svg(lambda file: plot(file, path, *driven))
    if driven:
        end, dof = driven
        force = "moment" if dof == "rotation" else dof
        x: Any = lambda state: getattr(state.displacement(end), dof)  # noqa: E731
        y: Any = lambda state: getattr(state.reaction(end), force)  # noqa: E731
        names = f"{dof} of {repr(end)[1:-1]}", "reaction there"
    else:
        member, fraction, axis = _largest_move(path)
        x = lambda state: state.at(member, fraction).displacement[axis]  # noqa: E731
        y = lambda state: state.load_factor  # noqa: E731
        where = f"{fraction:g} of member {member.index}"
        names = f"displacement along {'xyz'[axis]} at {where}", "load factor"
    return _svg(lambda file: plot(file, path, x, y, x_label=names[0], y_label=names[1]))


def _largest_move(path: Path[Any]) -> tuple[Any, float, int]:
    most_members = 200
    fractions = [0, 0.25, 0.5, 0.75, 1]
    structure = path._structure
    members = structure.members[:: 1 + structure.member_count // most_members]
    state = max(reversed(path.states), key=lambda own: abs(own.load_factor))
    moves = [state.along(member, fractions).displacement[: structure._axes] for member in members]
    which, axis, place = np.unravel_index(np.argmax(np.abs(moves)), np.shape(moves))
    return members[int(which)], fractions[place], int(axis)
