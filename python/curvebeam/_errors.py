"""What the library raises, and warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from . import space
    from ._paths import Path
    from ._state import State


class Error(RuntimeError):
    """The base of everything that the library raises."""


class InvalidModel(Error, ValueError):
    """Input that describes no structure or no analysis. The structure is left as it was."""


class NoInverse(Error):
    """Forces that a section cannot carry: its law has no strains that give them."""


class FileError(Error):
    """A file that cannot be read, understood or written. `line` counts from 1, or is 0."""

    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class AnalysisFailed(Error):
    """An analysis that did not get where it was asked to. `path` is the way so far."""

    def __init__(self, message: str, path: Any = None) -> None:
        super().__init__(message)
        self.path: Path[Any] = path

    @property
    def state(self) -> State | space.State | None:
        """The last good state."""
        last: State | space.State | None = None if self.path is None else self.path.states[-1]
        return last

    def __reduce__(self) -> tuple[Any, ...]:
        # Another process gets the message, since a path cannot be pickled.
        return type(self), self.args


class LimitReached(AnalysisFailed):
    """No stable state lies beyond `state`: the structure would snap, collapse or flutter."""


class Cancelled(AnalysisFailed):
    """The observer asked to stop."""


class ModelWarning(UserWarning):
    """Something in a structure or a drawing that may not be meant."""
