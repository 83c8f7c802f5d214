"""Loads the build of the compiled library that suits this processor."""

from __future__ import annotations

import os
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def _load() -> Any:
    has_avx2 = import_module("._processor", __package__).has_avx2
    is_wanted = os.environ.get("CURVEBEAM_AVX2") != "0"
    takes_avx2 = has_avx2 and is_wanted and find_spec("._avx2", __package__) is not None
    return import_module("._avx2" if takes_avx2 else "._baseline", __package__)


core: Any = _load()
