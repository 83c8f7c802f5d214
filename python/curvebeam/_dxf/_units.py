"""The unit of length that a drawing states."""

from __future__ import annotations

from typing import Any

_SURVEY_FOOT = 1200 / 3937
# With their metres, in the order of their codes from 1 on. ezdxf lacks some, and rounds others.
_UNITS = (
    ("inches", 0.0254),
    ("feet", 0.3048),
    ("miles", 1609.344),
    ("millimeters", 1e-3),
    ("centimeters", 1e-2),
    ("meters", 1.0),
    ("kilometers", 1e3),
    ("microinches", 2.54e-8),
    ("mils", 2.54e-5),
    ("yards", 0.9144),
    ("angstroms", 1e-10),
    ("nanometers", 1e-9),
    ("microns", 1e-6),
    ("decimeters", 0.1),
    ("decameters", 10.0),
    ("hectometers", 100.0),
    ("gigameters", 1e9),
    ("astronomicalunits", 149_597_870_700.0),
    ("lightyears", 9_460_730_472_580_800.0),
    ("parsecs", 3.085_677_581_491_367e16),
    ("ussurveyfeet", _SURVEY_FOOT),
    ("ussurveyinch", _SURVEY_FOOT / 12),
    ("ussurveyyard", _SURVEY_FOOT * 3),
    ("ussurveymile", _SURVEY_FOOT * 5280),
)


def units_of(document: Any) -> tuple[str | None, float | None]:
    """Its name, and its length in metres."""
    # For a file without a header, ezdxf makes one up: of R12, but with later versions' variables.
    is_made_up = document.loaded_dxfversion <= "AC1009" and "$CAMERADISPLAY" in document.header
    code = 0 if is_made_up else document.header.get("$INSUNITS", 0)
    if not code:
        return None, None
    return dict(enumerate(_UNITS, 1)).get(code, (f"unit {code}", None))
