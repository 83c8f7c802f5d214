"""Loads the build of the compiled library that suits this processor."""

from __future__ import annotations

import os
from importlib import import_module
from typing import Any


def _load() -> Any:
    has_avx2 = import_module("._processor", __package__).has_avx2
    is_wanted = os.environ.get("CURVEBEAM_AVX2") != "0"
    return import_module("._avx2" if has_avx2 and is_wanted else "._baseline", __package__)


core: Any = _load()
