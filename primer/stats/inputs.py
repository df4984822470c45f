"""Checks on arguments, with messages that name the argument, the value and its position."""

import math
import sys
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from primer.errors import InputError
from primer.formatting import listed, typed

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
# A number, list or array; a pandas, polars or Arrow column or table; or a dict by label.
Values: TypeAlias = ArrayLike | Mapping[Any, Any]

# Whole numbers stop being exact in floating point near 9e15, and no real count comes close.
LARGEST = 1e15


def numbers(name: str, given: Any) -> Floats:
    """Copy a scalar, list, array or Series as floats. Missing values become NaN."""
    try:
        array = np.array(given := _unmasked(given))
    except ValueError:
        raise InputError(f"{name} has rows of different lengths.") from None
    if array.dtype.kind in "iuf":
        return np.asarray(array, dtype=float)
    cells = np.array(given, dtype=object)
    converted = np.empty(cells.shape)
    for position, cell in np.ndenumerate(cells):
        converted[position] = _number(name, cell, position)
    return converted


def amounts(name: str, given: Values) -> Floats:
    """Counts and denominators: finite, and 0 or more."""
    if type(given) in (int, float) and 0 <= given <= LARGEST:  # type: ignore[operator]
        return np.array(given, dtype=float)  # A slider's move checks dozens of plain numbers.
    array = numbers(name, given)
    refuse(array < 0, f"{name} must be 0 or more", {name: array})
    refuse(array > LARGEST, f"{name} must be finite, {typed(LARGEST)} at most", {name: array})
    return array


def positives(name: str, given: Values) -> Floats:
    """Like ``amounts``, but 0 is refused too."""
    array = numbers(name, given)
    refuse(array <= 0, f"{name} must be more than 0", {name: array})
    return amounts(name, array)


def together(**arrays: Floats) -> tuple[Floats, ...]:
    """Broadcast to one shape."""
    if not any(array.ndim for array in arrays.values()):
        return tuple(arrays.values())
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = listed(
            f"{name} has {' × '.join(map(str, array.shape))}"
            for name, array in arrays.items()
            if array.ndim
        )
        raise InputError(f"The inputs must have the same number of values, but {shapes}.") from None


def events_in(
    events: Values, population: Values, names: tuple[str, str] = ("events", "population")
) -> tuple[Floats, Floats]:
    """A count and the population it arose in."""
    top, bottom = names
    x, n = together(**{top: amounts(top, events), bottom: amounts(bottom, population)})
    refuse((n == 0) & (x > 0), f"{bottom} cannot be 0 when there are events", {top: x, bottom: n})
    return x, n


def events_out_of(
    events: Values, total: Values, names: tuple[str, str] = ("events", "total")
) -> tuple[Floats, Floats]:
    """A count and the total that includes it."""
    top, bottom = names
    x, n = events_in(events, total, names)
    refuse(x > n, f"{top} cannot be more than {bottom} in a proportion", {top: x, bottom: n})
    return x, n


def refuse(bad: Mask, rule: str, shown: Mapping[str, Floats]) -> None:
    """Raise for the first position that breaks ``rule``, showing the values found there."""
    if not bad.any():
        return
    position = tuple(int(i) for i in np.argwhere(bad)[0])
    if len(shown) == 1:
        found = f"it is {_short(next(iter(shown.values()))[position])}"
    else:
        found = listed(f"{name} is {_short(array[position])}" for name, array in shown.items())
    raise InputError(f"{rule}, but {found}{_at(position)}.")


def level(confidence: float) -> float:
    """A confidence level, as a fraction."""
    if not _is_real(confidence):
        raise InputError(f"confidence must be one number, such as 0.95, but it is {confidence!r}.")
    if not 0 < confidence < 1:
        hint = f" For {confidence:g}%, write {confidence / 100:g}." if 1 < confidence < 100 else ""
        raise InputError(f"confidence must be between 0 and 1, but it is {confidence:g}.{hint}")
    return float(confidence)


def multiplier(per: float) -> float:
    """The 1,000 in "per 1,000"."""
    if not _is_real(per) or not 0 < per <= LARGEST:
        raise InputError(f"per must be one number above 0, such as 1_000, but it is {per!r}.")
    return float(per)


def choice(name: str, given: object, allowed: Iterable[str]) -> str:
    """One of a few words."""
    if not isinstance(given, str) or given not in allowed:
        raise InputError(f"{name} must be {listed(map(repr, allowed), 'or')}, but it is {given!r}.")
    return given


def finite(name: str, given: Values) -> Floats:
    """Measurements, which may be negative."""
    array = numbers(name, given)
    rule = f"{name} must be finite, {typed(LARGEST)} at most in size"
    refuse(np.abs(array) > LARGEST, rule, {name: array})
    return array


def _is_real(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def is_masked(value: object) -> bool:
    # NumPy loads its masked arrays on first use, which takes time.
    return "numpy.ma" in sys.modules and isinstance(value, np.ma.MaskedArray)


def is_missing(cell: object) -> bool:
    # pandas' NA and NaT are known by name, so that pandas need not be imported.
    if cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(cell, float) and math.isnan(cell)


def _unmasked(given: Any) -> Any:
    """NumPy reads the value hidden under a mask, or 0, unless it is replaced first."""
    if is_masked(given):
        numeric = given.dtype.kind in "iuf"
        return np.where(np.ma.getmaskarray(given), np.nan if numeric else None, given.data)
    if isinstance(given, list | tuple) and not {int, float}.issuperset(map(type, given)):
        return [_unmasked(each) for each in given]
    return given


def _number(name: str, cell: Any, position: tuple[int, ...]) -> float:
    if is_missing(cell):
        return math.nan
    if not isinstance(cell, str | bytes | bool | np.bool_):
        try:
            return float(cell)
        except OverflowError:
            return math.inf
        except (TypeError, ValueError):
            pass
    raise InputError(f"{name} must be a number, but it is {cell!r}{_at(position)}.")


def _short(number: float) -> str:
    return typed(number) if abs(number) < 1e18 or math.isinf(number) else f"{number:g}"


def _at(position: tuple[int, ...]) -> str:
    if not position:
        return ""
    return f" at position {position[0] if len(position) == 1 else position}"
