"""Handles of members, ends and obstacles. They hold in a structure, its copies and its results."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar, Generic, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ._arrays import brief
from ._errors import InvalidModel

Identity = tuple[int, int]
Identities = NDArray[np.uint64]

_FIRST_NODE = 2**63


class Handle:
    __slots__ = ("_id",)

    def __init__(self, identity: Identity) -> None:
        self._id = identity

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and other._id == self._id

    def __hash__(self) -> int:
        return hash(self._id)


class End(Handle):
    """One of a member's two ends, or a node along it."""

    __slots__ = ()

    def __repr__(self) -> str:
        index = self._id[1]
        if index >= _FIRST_NODE:
            return f"<node {index - _FIRST_NODE}>"
        return f"<{'end' if index % 2 else 'start'} of member {index // 2}>"


class Member(Handle):
    """What `add` returns. Members count from 0, and messages name them by their `index`."""

    __slots__ = ()

    @property
    def start(self) -> End:
        return End(self._id)

    @property
    def end(self) -> End:
        return End((self._id[0], self._id[1] + 1))

    @property
    def index(self) -> int:
        return self._id[1] // 2

    def __repr__(self) -> str:
        return f"<member {self.index}>"


class Obstacle(Handle):
    """What `obstacle` returns."""

    __slots__ = ()

    @property
    def index(self) -> int:
        return self._id[1]

    def __repr__(self) -> str:
        return f"<obstacle {self.index}>"


H = TypeVar("H", End, Member)
Many = TypeVar("Many", bound="Handles[Any]")


class Handles(Generic[H]):
    """Indexed like a flat NumPy array: by a number, a slice, an array of numbers or a mask."""

    _one: ClassVar[Any]

    def __init__(self, identities: Any) -> None:
        self._ids: Identities = np.array(identities, np.uint64).reshape(-1, 2)

    def __len__(self) -> int:
        return len(self._ids)

    def __iter__(self) -> Iterator[H]:
        return (self._one(tuple(identity)) for identity in self._ids.tolist())

    @overload
    def __getitem__(self, which: int | np.integer[Any]) -> H: ...
    @overload
    def __getitem__(self: Many, which: slice | Sequence[int] | NDArray[Any]) -> Many: ...
    def __getitem__(self, which: Any) -> Any:
        picked = self._ids[which, :]
        return self._one(tuple(picked.tolist())) if picked.ndim == 1 else type(self)(picked)

    def __add__(self: Many, other: Many) -> Many:
        if not isinstance(other, type(self)):
            return NotImplemented
        return type(self)(np.concatenate([self._ids, other._ids]))

    def __repr__(self) -> str:
        return f"<{len(self)} {type(self).__name__.lower()}>"


class Ends(Handles[End]):
    """Many ends, which are supported, loaded and read in one call."""

    _one = End


class Members(Handles[Member]):
    """Many members, as `add` returns them for many shapes."""

    _one = Member

    @property
    def start(self) -> Ends:
        return Ends(self._ids)

    @property
    def end(self) -> Ends:
        return Ends(self._ids + np.array([0, 1], np.uint64))

    @property
    def index(self) -> NDArray[np.intp]:
        return self._ids[:, 1].astype(np.intp) // 2


SomeEnds = End | Ends | Sequence[End]
SomeMembers = Member | Members | Sequence[Member]


def is_of(kind: type[Handle], given: object) -> bool:
    """Whether it is one or many of a kind."""
    if isinstance(given, Handles):
        return given._one is kind
    if isinstance(given, (list, tuple)):
        return all(isinstance(one, kind) for one in given)
    return isinstance(given, kind)


def _complaint(kind: type[Handle], given: object) -> TypeError:
    hint = "; give its .start or .end" if kind is End and is_of(Member, given) else ""
    article = "a" if kind is Member else "an"
    return TypeError(f"{brief(given)} is not {article} {kind.__name__}{hint}")


def identity(kind: type[Handle], given: object) -> Identity:
    if not isinstance(given, kind):
        raise _complaint(kind, given)
    return given._id


def identities(kind: type[Handle], given: Any) -> tuple[Identities, bool]:
    """A row for each, and whether they were given as many."""
    if isinstance(given, kind):
        return np.array([given._id], np.uint64), False
    if not is_of(kind, given):
        raise _complaint(kind, given)
    if isinstance(given, Handles):
        return given._ids, True
    return np.array([one._id for one in given], np.uint64).reshape(-1, 2), True


def in_pairs(first: SomeEnds, second: SomeEnds) -> tuple[Identities, Identities]:
    """A single end on one side goes with each on the other."""
    (a, many_a), (b, many_b) = identities(End, first), identities(End, second)
    if many_a and many_b and len(a) != len(b):
        raise InvalidModel(f"there are {len(a)} ends to connect to {len(b)}; give as many, or one")
    if many_a != many_b:
        a, b = (np.ascontiguousarray(own) for own in np.broadcast_arrays(a, b))
    return a, b
