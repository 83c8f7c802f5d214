"""Pictures on Matplotlib axes, in the model's own coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps, colors
from matplotlib.collections import LineCollection
from mpl_toolkits.mplot3d.art3d import Line3DCollection  # type: ignore[import-untyped]

from ._arrays import Array
from ._axes_symbols import draw_sketch, draw_wires
from ._choices import Colour
from ._engine import core
from ._errors import InvalidModel
from ._paths import Vibration
from ._structure_base import StructureBase

# A member that fills the picture needs more points than one of a lattice.
_FEW_MEMBERS = 30


class Style(NamedTuple):
    title: str
    colour: Colour
    colour_label: str
    labels: Sequence[str]
    length_unit: str
    magnification: float


def _literal(text: str) -> str:
    """Matplotlib would take what is between two dollar signs for a formula."""
    return text.replace("$", r"\$")


def _legend(ax: Any, given: Sequence[str]) -> None:
    """Matplotlib would leave out those of the given labels that start with an underscore."""
    handles, labels = ax.get_legend_handles_labels()
    hidden = [line for line in ax.lines if line.get_label() in given and line not in handles]
    pairs = [*zip(handles, labels, strict=True), *((own, own.get_label()) for own in hidden)]
    order = {line: i for i, line in enumerate(ax.lines)}
    pairs.sort(key=lambda pair: order.get(pair[0], len(order)))
    legend = ax.legend([handle for handle, _ in pairs], ["-"] * len(pairs))
    for text, (_, label) in zip(legend.get_texts(), pairs, strict=True):
        text.set_text(label)


def _moves(displacement: Any, axes: int) -> Array:
    return np.column_stack(displacement[:axes])


def _line(ax: Any, strands: Sequence[Array], **style: Any) -> None:
    gap = np.full((1, strands[0].shape[1]), np.nan)
    ax.plot(*np.concatenate([part for strand in strands for part in (strand, gap)]).T, **style)


def _coloured(ax: Any, strands: list[Array], values: list[Array], style: Style) -> None:
    segments = np.concatenate([np.stack([s[:-1], s[1:]], axis=1) for s in strands])
    means = np.concatenate([(v[:-1] + v[1:]) / 2 for v in values])
    known = means[np.isfinite(means)]
    is_signed = known.size > 0 and known.min() < 0
    kind = LineCollection if segments.shape[2] == 2 else Line3DCollection
    lines = kind(
        list(segments),
        array=means,
        cmap=colormaps["coolwarm" if is_signed else "viridis"].with_extremes(bad="0.5"),
        norm=colors.CenteredNorm() if is_signed else colors.Normalize(0),
        linewidths=2.5,
        capstyle="round",
    )
    ax.add_collection(lines, autolim=False)
    _line(ax, strands, alpha=0)  # for the limits of the axes
    # 3D axes put their labels beyond their own box.
    pad = 0.12 if ax.name == "3d" else 0.05
    label = style.colour_label or style.colour.name.replace("_", " ")
    ax.figure.colorbar(lines, ax=ax, pad=pad, label=label)


def _draw_states(
    ax: Any, structure: StructureBase, states: list[Any], options: Any, style: Style
) -> None:
    drawn = [structure._side.strands(structure._raw, state._raw, options) for state in states]
    if style.colour is not Colour.state and states:
        strands = [strand for own in drawn for strand in own]
        values = [np.array(own or [np.nan] * len(points)) for points, own in strands]
        _coloured(ax, [points for points, _ in strands], values, style)
        return
    for i, (state, strands) in enumerate(zip(states, drawn, strict=True)):
        label = style.labels[i] if style.labels else f"load factor {state.load_factor:.4g}"
        _line(ax, [points for points, _ in strands], label=label, linewidth=2)


def _draw_modes(ax: Any, structure: StructureBase, modes: list[Vibration], style: Style) -> None:
    widest_move = 0.1  # of the structure's size, as in a file
    if style.colour is not Colour.state:
        raise InvalidModel("a mode has no size, and so no forces to colour by; leave colour out")
    members = structure.members
    fractions = np.linspace(0, 1, 129 if len(members) <= _FEW_MEMBERS else 17)
    for i, mode in enumerate(modes):
        state = structure._state_type(mode._raw.state(), structure)
        about = np.array([state.along(member, fractions).position for member in members])
        shape = mode.shape
        moves = np.array([_moves(shape.at(m, fractions), structure._axes) for m in members])
        size = np.ptp(about, axis=(0, 1)).max()
        largest = np.linalg.norm(moves, axis=2).max()
        factor = style.magnification * widest_move * size / largest if largest > 0 else 0
        label = style.labels[i] if style.labels else f"ω = {mode.angular_frequency:.4g}"
        _line(ax, list(about + factor * moves), label=label, linewidth=2)


def draw_on(
    ax: Any, structure: StructureBase, shown: list[Any], options: Any, style: Style
) -> None:
    is_plane = structure._side is core.plane
    if is_plane == hasattr(ax, "set_zlim"):
        wanted = "plain axes" if is_plane else 'axes with projection="3d"'
        raise InvalidModel(f"{structure!r} is drawn on {wanted}")
    texts: dict[str, Any] = {
        name: _literal(getattr(style, name)) for name in ("title", "colour_label", "length_unit")
    }
    style = style._replace(labels=[_literal(label) for label in style.labels], **texts)
    is_modes = bool(shown) and isinstance(shown[0], Vibration)
    raws = [one._raw.state() if is_modes else one._raw for one in shown]
    sketch = structure._side.sketch(structure._raw, raws, options)
    start = "start of the stage" if structure._is_later_stage else "unloaded"
    _line(
        ax,
        structure._raw.outlines(64 if structure.member_count <= _FEW_MEMBERS else 8),
        color="0.55" if shown else "black",
        linewidth=1 if shown else 2,
        label=start if shown else None,
    )
    if is_modes:
        _draw_modes(ax, structure, shown, style)
    else:
        _draw_states(ax, structure, shown, options, style)
    if is_plane:
        draw_sketch(ax, *sketch)
    else:
        draw_wires(ax, *sketch)
    ax.set_aspect("equal", adjustable="datalim")
    unit = f" ({style.length_unit})" if style.length_unit else ""
    for name in "xyz"[: structure._axes]:
        getattr(ax, f"set_{name}label")(name + unit)
    if style.title:
        ax.set_title(style.title)
    if shown and style.colour is Colour.state:
        _legend(ax, style.labels)


def _plot_line(ax: Any, label: str, points: Array, critical: Array) -> None:
    # By `Stability` and by `Critical`.
    dashes, markers = ("-", "--", "-."), "oD^"
    colour = ax.plot([], [], label=label or None)[0].get_color()

    def kind(i: int) -> int:
        """A critical state counts as its more stable side, so the other end of a step tells."""
        return -1 if points[i + 1, 3] > points[i, 3] else int(points[i : i + 2, 2].max())

    for own, group in groupby(range(len(points) - 1), kind):
        steps = list(group)
        run = points[steps[0] : steps[-1] + 2, :2]
        if own >= 0:
            ax.plot(*run.T, dashes[own], color=colour)
            continue
        ax.plot(*run.T, ":", color=colour)
        arrow = {"arrowstyle": "-|>", "color": colour, "linewidth": 0}
        ax.annotate("", run[-1], run[-2], arrowprops=arrow)
    for x, y, own in critical:
        ax.plot(x, y, markers[int(own)], color=colour)


def plot_on(ax: Any, lines: list[Any], title: str, x_label: str, y_label: str) -> None:
    if not lines:
        raise InvalidModel("there is nothing to plot; give at least one series")
    for label, points, critical, _, _ in lines:
        _plot_line(ax, _literal(label), points, critical)
    x_names, y_names = ({line[i] for line in lines} for i in (3, 4))
    for name, given, known in (("x", x_label, x_names), ("y", y_label, y_names)):
        if text := given or (known.pop() if len(known) == 1 else ""):
            getattr(ax, f"set_{name}label")(_literal(text))
    if title:
        ax.set_title(_literal(title))
    if any(line[0] for line in lines):
        _legend(ax, [_literal(line[0]) for line in lines])
