"""Columns of cells, and groups of rows.

Labels and counts repeat, so a column is a ``pandas.Categorical``. Cleaning, parsing and matching
then cost one step for each distinct cell, and one array lookup for all the rows. A blank cell is
an empty text, never a missing value.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

# Text, or a float where a workbook or DataFrame says that the cell is a number.
Cell = str | float
Column: TypeAlias = pd.Categorical
Mask = NDArray[np.bool_]
Codes = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200b\u200e\u200f\u2060\ufeff]")


def text_of(cell: Cell) -> str:
    """A cell as a label: the year 2020.0 is ``2020``."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def clean(cell: Cell) -> Cell:
    """Drop stray spaces, line breaks, invisible marks and Excel's ``="01001"`` wrapping."""
    if not isinstance(cell, str) or cell.isdecimal():
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    cell = " ".join(cell.split())
    if cell[:2] == '="' and cell[-1] == '"' and cell.count('"') == 2:
        return cell[2:-1].strip()
    return cell


def coded(codes: ArrayLike, cells: Sequence[Cell]) -> Column:
    """The column whose row ``i`` holds ``cells[codes[i]]``. A cell may be listed twice."""
    places, kept = pd.factorize(np.array(cells, dtype=object))
    rows = places.astype(np.int32)[np.asarray(codes).astype(np.int32, copy=False)]
    return pd.Categorical.from_codes(rows, pd.Index(kept, dtype=object), validate=False)


def column_of(cells: Any) -> Column:
    codes, kept = pd.factorize(np.asarray(cells, dtype=object))
    return coded(codes, kept)


def stacked(columns: Sequence[Column]) -> Column:
    """One column under another."""
    return columns[0] if len(columns) == 1 else pd.api.types.union_categoricals(list(columns))


def distinct(column: Column) -> list[Any]:
    """The cells that the column may hold. After ``taken``, just those that it does."""
    return list(column.categories.to_numpy())


def taken(column: Column, rows: Codes | Mask | slice = slice(None)) -> Column:
    """Some of the rows, with their own cells alone, in order of appearance."""
    codes, used = pd.factorize(column.codes[rows])
    return pd.Categorical.from_codes(codes, column.categories[used], validate=False)


def mapped(column: Column, change: Callable[[Any], Cell]) -> Column:
    """Change every cell. Unlike ``Categorical.map``, cells that become equal become one."""
    cells = distinct(column)
    changed = [change(cell) for cell in cells]
    return column if changed == cells else coded(column.codes, changed)


def looked_up(column: Column, value: Callable[[Any], Any], kind: type = float) -> NDArray[Any]:
    """A number for each row, worked out once for each distinct cell."""
    cells = distinct(column)
    return np.asarray(np.fromiter(map(value, cells), kind, len(cells))[column.codes])


def where(column: Column, test: Callable[[Any], object]) -> Mask:
    """The rows whose cell passes the test."""
    return looked_up(column, lambda cell: bool(test(cell)), bool)


def blank(column: Column) -> Mask:
    return np.asarray(column == "")


def put(column: Column, rows: Codes | Mask, cells: Cell | Column) -> Column:
    """The same column with one cell, or a column of them, written into some rows."""
    new = coded([0], [cells]) if isinstance(cells, str | float) else cells
    codes = column.codes.astype(np.int32)
    codes[rows] = new.codes.astype(np.int32) + len(column.categories)
    return coded(codes, [*distinct(column), *distinct(new)])


def sample(column: Column, size: int = 300) -> list[Cell]:
    """Filled cells, evenly spread over the distinct ones."""
    cells = column.categories.to_numpy()
    return [cell for cell in cells[:: max(1, len(cells) // size)] if cell != ""]


def any_of(masks: Iterable[Mask], rows: int) -> Mask:
    found = np.zeros(rows, bool)
    for mask in masks:
        found |= mask
    return found


def any_in(groups: Codes, mask: Mask) -> Mask:
    """For each row, whether any row of its group is in the mask."""
    return np.asarray((np.bincount(groups, mask) > 0)[groups])


def group_rows(keys: Iterable[Codes], rows: int) -> Codes:
    """Number the distinct combinations of some codes, in their order of appearance."""
    combined, size = np.zeros(rows, np.int64), 1
    for key in keys:
        levels = int(key.max(initial=0)) + 1
        if size * levels >= 2**62:
            combined, seen = pd.factorize(combined)
            size = len(seen)
        combined, size = combined * levels + key, size * levels
    return np.asarray(pd.factorize(combined)[0])


def first_rows(groups: Codes) -> Codes:
    """The first row of each group, for groups numbered from 0 with none skipped."""
    first = np.full(int(groups.max(initial=-1)) + 1, len(groups))
    np.minimum.at(first, groups, np.arange(len(groups)))
    return first


def greatest(groups: Codes, values: Floats | Codes) -> Floats:
    """Each group's largest known value, or NaN."""
    found = np.full(int(groups.max(initial=-1)) + 1, np.nan)
    np.fmax.at(found, groups, values)
    return found


def determines(one: Codes, other: Codes) -> bool:
    """Whether rows that agree on one code agree on the other, as a county fixes its state."""
    partner = np.zeros(int(one.max(initial=0)) + 1, other.dtype)
    partner[one] = other
    return bool((partner[one] == other).all())
