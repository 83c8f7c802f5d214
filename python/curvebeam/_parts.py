"""What may stand in place of a law, the schemes, and obstacles."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from ._arrays import Described, Rows, brief, count, number
from ._choices import Spacing, number_of
from ._engine import core
from ._shapes import Shape, gathered


class Part(Described):
    """A member that is no beam."""

    _call: str

    def _add(self, structure: Any, shapes: Any) -> Any:
        numbers = {k: v for k, v in self.__dict__.items() if k[0] != "_" and v is not None}
        return getattr(structure, self._call)(shapes, Rows(len(shapes)).numbers(**numbers).array())


class Rigid(Part):
    """A member of any shape that does not deform. Those that are joined make one body."""

    _call = "add_rigid"


class Truss(Part):
    """A straight, pin-ended bar, with N = EA (l/L - 1)."""

    _call = "add_truss"

    def __init__(self, axial_stiffness: ArrayLike) -> None:
        self._describe(axial_stiffness=axial_stiffness)


class Cable(Part):
    """No bending and no compression. Without an unstretched `length`, it has that of its shape."""

    def __init__(self, axial_stiffness: ArrayLike, length: ArrayLike | None = None) -> None:
        self._describe(axial_stiffness=axial_stiffness, length=length)
        self._call = "add_cable" if length is None else "add_cable_of_length"


class Scheme(Described):
    """How a member is marched."""

    _raw: Any


class Adaptive(Scheme):
    """The default: a march of high order, with error control."""

    def __init__(self, tolerance: float | None = None) -> None:
        self._describe(tolerance=tolerance)
        own = None if tolerance is None else number(tolerance, "the tolerance")
        self._raw = core.plane.Scheme(own, None, 0)


class FiniteDifference(Scheme):
    """The paper's march, of second order and in one shot. It is for the plane."""

    def __init__(self, segments: int, spacing: Spacing | str = Spacing.arc_length) -> None:
        self._describe(segments=segments, spacing=spacing)
        self._raw = core.plane.Scheme(
            None, count(segments, "segments"), number_of(Spacing, spacing)
        )


_DEFAULT_SCHEME = Adaptive()


def raw_scheme(scheme: object) -> Any:
    if scheme is None:
        return _DEFAULT_SCHEME._raw
    if not isinstance(scheme, Scheme):
        raise TypeError(f"{brief(scheme)} is not a scheme; give Adaptive() or FiniteDifference(n)")
    return scheme._raw


class Solid(Described):
    """The form of an obstacle."""

    _call: str
    _raw: Any


class Wall(Solid):
    """Half of the plane. The normal points into free space."""

    _call = "add_wall"

    def __init__(self, point: ArrayLike, normal: ArrayLike) -> None:
        self._describe(point=point, normal=normal)
        self._raw = Rows(1).points(2, point=point, normal=normal).array()[0].tolist()


class Disc(Solid):
    """A round peg. Its radius may be zero."""

    _call = "add_disc"

    def __init__(self, centre: ArrayLike, radius: float) -> None:
        self._describe(centre=centre, radius=radius)
        self._raw = Rows(1).points(2, centre=centre).numbers(radius=radius).array()[0].tolist()


class Outline(Solid):
    """A body that is solid on the right of a shape, which may be open or closed."""

    _call = "add_outline"

    def __init__(self, shape: Shape) -> None:
        self._describe(shape=shape)
        self._raw = gathered(shape, core.plane)[0]
