"""Cross-sections. A size may be an array, with an entry for each of many members."""

from __future__ import annotations

from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ._arrays import Described, Rows, Values, brief, number, point_list
from ._choices import Inertia, number_of
from ._engine import core
from ._values import columns

# As `SectionKind` in C++.
NO_SECTION, _RECTANGLE, _TRUNCATED_RECTANGLE, _CIRCLE, _TUBE, _POLYGON = range(6)


class Extent(NamedTuple):
    """The range of z, from the centroid towards the member's right, that a section covers."""

    low: Values
    high: Values


class Section(Described):
    """The base of all sections."""

    _kind: int
    _sizes: dict[str, Any]
    _has_torsion = False

    def _state(self, kind: int, **sizes: ArrayLike) -> None:
        self._describe(**sizes)
        self._kind = kind
        self._sizes = {name: self.__dict__[name] for name in sizes}

    def _ask(self, question: Any, *more: float) -> list[Values]:
        rows = Rows().numbers(**self._sizes)
        form = core.plane.LawForm(0, self._kind, len(self._sizes), self._has_torsion, False, None)
        return columns(question(form, rows.array(), *more), rows.is_many)

    @property
    def extent(self) -> Extent:
        return Extent(*self._ask(core.plane.measure_section, 0.0)[2:])


def checked(section: object) -> Section:
    if not isinstance(section, Section):
        raise TypeError(f"{brief(section)} is not a section")
    return section


class Rectangle(Section):
    """`depth` lies in the plane of bending."""

    def __init__(
        self, width: ArrayLike, depth: ArrayLike, inertia: Inertia | str = Inertia.exact
    ) -> None:
        kind = _TRUNCATED_RECTANGLE if number_of(Inertia, inertia) else _RECTANGLE
        self._state(kind, width=width, depth=depth)
        self._describe(inertia=None if kind == _RECTANGLE else inertia)


class Circle(Section):
    """A round bar."""

    def __init__(self, radius: ArrayLike) -> None:
        self._state(_CIRCLE, radius=radius)


class Tube(Section):
    """A hollow round bar."""

    def __init__(self, outer_radius: ArrayLike, inner_radius: ArrayLike) -> None:
        self._state(_TUBE, outer_radius=outer_radius, inner_radius=inner_radius)


class Polygon(Section):
    """By its corners, in either order and from any origin. Their y points to the member's left."""

    def __init__(self, corners: ArrayLike) -> None:
        self._describe(corners=corners)
        self._kind = _POLYGON
        coordinates = point_list(corners, 2, "the corners").reshape(-1).tolist()
        self._sizes = {f"coordinate {i}": x for i, x in enumerate(coordinates)}


def _polygon(name: str, **sizes: float) -> Polygon:
    checked_sizes = [number(size, key) for key, size in sizes.items()]
    return Polygon(getattr(core.plane, name)([*checked_sizes, 0.0][:4]))


def trapezoid(left_width: float, right_width: float, depth: float) -> Polygon:
    """The widths are those on the member's left and right."""
    return _polygon("trapezoid", left_width=left_width, right_width=right_width, depth=depth)


def t_section(width: float, depth: float, flange_thickness: float, web_thickness: float) -> Polygon:
    """The flange is on the member's left."""
    return _polygon(
        "t_section", width=width, depth=depth, flange=flange_thickness, web=web_thickness
    )


def i_section(width: float, depth: float, flange_thickness: float, web_thickness: float) -> Polygon:
    """With two equal flanges."""
    return _polygon(
        "i_section", width=width, depth=depth, flange=flange_thickness, web=web_thickness
    )


def area(section: Section) -> Values:
    """A."""
    return checked(section)._ask(core.plane.measure_section, 0.0)[0]


def second_moment(section: Section, curvature: float = 0) -> Values:
    """∫ z² / (1 + z · curvature) dA, which is the ordinary I of a straight member."""
    return checked(section)._ask(core.plane.measure_section, number(curvature, "the curvature"))[1]
