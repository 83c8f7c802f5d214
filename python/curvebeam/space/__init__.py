"""Rods in space: shapes, laws and structures.

`solve`, `trace`, `vibrations`, pictures, files, sections and parts are those of `curvebeam`.
"""

from .._paths import CriticalPoint, Path, Vibration
from .._state import Mode
from ._laws import (
    Anisotropic,
    Inelastic,
    Law,
    Simplified,
    Varying,
    WithShear,
    WithTorsion,
    torsion_constant,
)
from ._obstacles import Channel, Cylinder, Sphere, Wall
from ._shapes import (
    Chain,
    Curve,
    Helix,
    Line,
    Polyline,
    Shape,
    Spline,
    arc_through,
    length,
    moved,
    oriented,
    point_at,
    read_points,
    turned,
    twisted,
)
from ._state import State
from ._structure import Element, Structure
from ._values import (
    Axes,
    Contact,
    Displacement,
    Dof,
    Eigenstrain,
    Force,
    Here,
    PeakStress,
    Point,
    Station,
)

__all__ = [
    "Anisotropic",
    "Axes",
    "Chain",
    "Channel",
    "Contact",
    "CriticalPoint",
    "Curve",
    "Cylinder",
    "Displacement",
    "Dof",
    "Eigenstrain",
    "Element",
    "Force",
    "Helix",
    "Here",
    "Inelastic",
    "Law",
    "Line",
    "Mode",
    "Path",
    "PeakStress",
    "Point",
    "Polyline",
    "Shape",
    "Simplified",
    "Sphere",
    "Spline",
    "State",
    "Station",
    "Structure",
    "Varying",
    "Vibration",
    "Wall",
    "WithShear",
    "WithTorsion",
    "arc_through",
    "length",
    "moved",
    "oriented",
    "point_at",
    "read_points",
    "torsion_constant",
    "turned",
    "twisted",
]
