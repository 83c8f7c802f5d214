"""Turns a potential into a formula that C++ can differentiate.

A function of several numbers cannot be sampled. So it is called with stand-ins that note the
arithmetic done on them, once for each way through its conditions.
"""

from __future__ import annotations

import functools
import math
import numbers
import types
from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import Array
from ._engine import core
from ._errors import InvalidModel
from ._probing import compare, nudges_of

# Each `if`, `abs`, `min` or `max` may double them, and a loop on a condition has no end.
_MOST_BRANCHES = 256
_MOST_CONDITIONS = 64


class _Untraceable(BaseException):
    """No `except Exception` in the user's function is to take it for its own."""


class _Tape:
    """One run, whose first conditions come out as `decisions` says, and all others as true."""

    def __init__(self, arguments: int, decisions: list[bool]) -> None:
        self.steps: list[tuple[str, int, int, float]] = []
        self.decisions = decisions
        self._arguments = arguments
        self._asked = 0
        self.ordered: list[int] = []  # the numbers that were compared by < or >
        self.guards: list[Traced] = []  # each is zero, or NaN where Python would have raised
        self.maybe_complex: set[int] = set()  # what comes of a power, and may not be compared

    def guarded(self, value: Any) -> Any:
        """For a step at which Python raises outside its domain. No comparison may hide that."""
        self.guards.append(0 * value.floor())
        return value

    def note(self, operation: str, a: int = 0, b: int = 0, constant: float = 0.0) -> Traced:
        doubtful = self.maybe_complex.intersection((a, b))
        is_comparison = operation in ("less", "less_equal")
        for index in doubtful if is_comparison else ():
            self.guarded(Traced(self, index))
        self.steps.append((operation, a, b, constant))
        made = Traced(self, self._arguments + len(self.steps) - 1)
        if doubtful and not is_comparison:
            self.maybe_complex.add(made.index)
        return made

    def index_of(self, value: object) -> int:
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, Traced):
            if value.tape is not self:
                raise _Untraceable("keeps a value from one call to the next; it must be pure")
            return value.index
        if not isinstance(value, (numbers.Real, np.bool_)):
            raise TypeError(f"the potential works with {value!r}, which is no real number")
        return self.note("constant", constant=float(value)).index

    def decide(self, condition: int) -> bool:
        if self._asked == _MOST_CONDITIONS:
            raise _Untraceable(f"tests more than {_MOST_CONDITIONS} conditions in one call")
        if self._asked == len(self.decisions):
            self.decisions.append(True)
        outcome = self.decisions[self._asked]
        self._asked += 1
        self.note("require", condition, constant=float(outcome))
        return outcome


def _binary(operation: str, is_reflected: bool = False) -> Callable[[Traced, Any], Any]:
    def apply(self: Traced, other: Any) -> Any:
        if isinstance(other, np.ndarray) and other.ndim > 0:
            return NotImplemented
        own, others = self.tape.index_of(self), self.tape.index_of(other)
        if operation == "less":
            self.tape.ordered.append(own)
        return self.tape.note(operation, *((others, own) if is_reflected else (own, others)))

    return apply


def _unary(operation: str) -> Callable[[Traced], Traced]:
    return lambda self: self.tape.note(operation, self.tape.index_of(self))


class Traced:
    """Stands in for a number. NumPy's functions call its methods of the same names."""

    def __init__(self, tape: _Tape, index: int) -> None:
        self.tape = tape
        self.index = index

    __add__ = __radd__ = _binary("add")
    __mul__ = __rmul__ = __and__ = __rand__ = _binary("multiply")
    __sub__, __rsub__ = _binary("subtract"), _binary("subtract", True)
    __truediv__, __rtruediv__ = _binary("divide"), _binary("divide", True)
    __lt__, __gt__ = _binary("less"), _binary("less", True)
    __le__, __ge__ = _binary("less_equal"), _binary("less_equal", True)
    _equals = _binary("equal")
    __hash__ = None  # type: ignore[assignment]
    arctan2 = _binary("atan2")
    exp, log, expm1, log1p = _unary("exp"), _unary("log"), _unary("expm1"), _unary("log1p")
    sin, cos, arcsin = _unary("sin"), _unary("cos"), _unary("asin")
    sinh, tanh, arcsinh = _unary("sinh"), _unary("tanh"), _unary("asinh")
    erf = _unary("erf")
    floor = __floor__ = _unary("floor")

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        """NumPy would ask the first of two numbers for the function, and a float has none."""
        if method == "__call__" and not options and all(np.ndim(x) == 0 for x in inputs):
            if ufunc is np.power and inputs[0] is self:
                return self._power(inputs[1])
            # Its own result would be a bool, and so cost a case.
            if ufunc in (np.less, np.less_equal, np.greater, np.greater_equal):
                options = {"dtype": object}
        if ufunc in (np.hypot, np.arctan2):
            lift = np.frompyfunc(lambda x: Traced(self.tape, self.tape.index_of(x)), 1, 1)
            inputs = (lift(np.asarray(inputs[0], object)), *inputs[1:])
        plain = (np.asarray(x, object) if isinstance(x, Traced) else x for x in inputs)
        return getattr(ufunc, method)(*plain, **options)

    def __eq__(self, other: Any) -> Any:
        # `np.sign` asks this last, after < and >.
        if self.tape.ordered[-2:] != [self.index] * 2:
            raise _Untraceable(
                "tests with ==, which would hide the force at that point; use < or >"
            )
        return self._equals(other)

    def __ne__(self, other: Any) -> Any:
        return 1 - (self == other)

    def __or__(self, other: Any) -> Any:
        return self + other - self * other

    __ror__ = __or__

    def __bool__(self) -> bool:
        return not self.tape.decide(self._equals(0).index)

    def __neg__(self) -> Any:
        return 0 - self

    def __pos__(self) -> Traced:
        return self

    def __abs__(self) -> Any:
        return self * (1 - 2 * (self < 0))

    fabs = __abs__

    def __mod__(self, other: Any) -> Any:
        return self - other * (self / other).floor()

    def __pow__(self, power: Any) -> Any:
        raised = self._power(power)
        if isinstance(power, Traced) or not float(power).is_integer():
            self.tape.maybe_complex.add(raised.index)
        return raised

    def _power(self, power: Any) -> Any:
        """As NumPy has it: NaN where Python's would be complex."""
        if isinstance(power, Traced):
            return (self.log() * power).exp()
        return self.tape.note("power", self.tape.index_of(self), constant=float(power))

    def __rpow__(self, base: float) -> Any:
        return (self * math.log(base)).exp()

    def __float__(self) -> float:
        raise _Untraceable(
            "needs a plain number for a part of `here`, whose derivatives would be lost; write it "
            "with operators and the elementary functions of NumPy"
        )

    def __int__(self) -> int:
        return int(float(self))

    __index__ = __int__

    def __format__(self, _: str) -> str:
        return "<a part of here>"

    def __repr__(self) -> str:
        return format(self)


_DERIVED: dict[str, Callable[..., Any]] = {
    "sqrt": lambda x: x._power(0.5),
    "tan": lambda x: x.sin() / x.cos(),
    "arccos": lambda x: math.pi / 2 - x.arcsin(),
    "arctan": lambda x: x.arctan2(1),
    "cosh": lambda x: (x.exp() + (-x).exp()) / 2,
    "arccosh": lambda x: (x + (x * x - 1).sqrt()).log(),
    "arctanh": lambda x: (x.log1p() - (-x).log1p()) / 2,
    "log10": lambda x: x.log() / math.log(10),
    "log2": lambda x: x.log() / math.log(2),
    "erfc": lambda x: 1 - x.erf(),
    "hypot": lambda *parts: sum(x * x for x in parts).sqrt(),
    "radians": lambda x: x * (math.pi / 180),
    "degrees": lambda x: x * (180 / math.pi),
    "pow": lambda x, power: x**power,
    "conjugate": lambda x: x,
}
for _name, _formula in _DERIVED.items():
    setattr(Traced, _name, _formula)


def _traceable(name: str, plain: Callable[..., Any]) -> Callable[..., Any]:
    own = "arc" + name[1:] if name[0] == "a" and hasattr(Traced, "arc" + name[1:]) else name

    def call(*arguments: Any) -> Any:
        traced = next((x for x in arguments if isinstance(x, Traced)), None)
        if traced is None or not hasattr(Traced, own):
            return plain(*arguments)
        if name == "log" and len(arguments) == 2:
            return call(arguments[0]) / call(arguments[1])
        first = Traced(traced.tape, traced.tape.index_of(arguments[0]))
        return traced.tape.guarded(getattr(first, own)(*arguments[1:]))

    return call


_MATH = types.SimpleNamespace(
    **{
        name: _traceable(name, value) if callable(value) and hasattr(Traced, own) else value
        for name, value in vars(math).items()
        for own in ["arc" + name[1:] if name[0] == "a" else name]
        if name[0] != "_"
    }
)


def _names_in(code: types.CodeType) -> set[str]:
    inner = (_names_in(c) for c in code.co_consts if isinstance(c, types.CodeType))
    return set(code.co_names).union(*inner)


def _without_math(value: Any, done: dict[int, Any]) -> Any:
    """`math` takes only floats. So a function is copied with a stand-in for it, as are the
    functions that it names; the originals stay as they are."""
    if value is math:
        return _MATH
    if isinstance(value, types.BuiltinFunctionType) and value.__module__ == "math":
        return getattr(_MATH, value.__name__)
    if isinstance(value, types.MethodType):
        return types.MethodType(_without_math(value.__func__, done), value.__self__)
    if isinstance(value, functools.partial):
        return functools.partial(_without_math(value.func, done), *value.args, **value.keywords)
    if not isinstance(value, types.FunctionType):
        return value
    if id(value) not in done:
        names = dict(value.__globals__)
        cells = tuple(types.CellType() for _ in value.__closure__ or ())
        copy = types.FunctionType(value.__code__, names, value.__name__, None, cells)
        done[id(value)] = copy
        copy.__defaults__ = tuple(_without_math(x, done) for x in value.__defaults__ or ())
        copy.__kwdefaults__ = value.__kwdefaults__
        for name in _names_in(value.__code__) & names.keys():
            names[name] = _without_math(names[name], done)
        for cell, original in zip(cells, value.__closure__ or (), strict=True):
            if original != types.CellType():
                cell.cell_contents = _without_math(original.cell_contents, done)
    return done[id(value)]


def formula_of(energy: Callable[[Any], Any], here: Callable[..., Any], probes: Array) -> Any:
    """`here` makes the function's argument from numbers, such as those in each of the `probes`."""
    arguments = probes.shape[-1]
    if not callable(energy):
        raise TypeError(f"the potential is {energy!r}; give a function of `here`")
    is_object = isinstance(getattr(type(energy), "__call__", None), types.FunctionType)  # noqa: B004
    function = _without_math(energy.__call__ if is_object else energy, {})  # type: ignore[operator,unused-ignore]
    branches: list[tuple[Any, Exception | None]] = []
    decisions: list[bool] = []
    while True:
        tape = _Tape(arguments, decisions)
        try:
            result = function(here(*(Traced(tape, i) for i in range(arguments))))
            tape.note("copy", tape.index_of(sum(tape.guards, result)))
            branches.append((tape.steps, None))
        except _Untraceable as problem:
            raise InvalidModel(f"the potential {problem}") from None
        except Exception as error:
            branches.append((tape.steps, error))  # to be raised if a member ever gets there
        while decisions and not decisions[-1]:
            decisions.pop()
        if not decisions:
            formula = core.Formula(nudges_of(probes), branches)
            compare(formula, lambda place: energy(here(*place)), probes)
            return formula
        decisions[-1] = False
        if len(branches) == _MOST_BRANCHES:
            raise InvalidModel(f"the potential has more than {_MOST_BRANCHES} cases; give fewer")
