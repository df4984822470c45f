"""The figures as CSV, unrounded."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from primer.tables.columns import Cell, Column, Floats, mapped
from primer.tables.notices import Progress
from primer.tables.writing.figures import Figures

_BATCH = 20_000
_FORMULA = re.compile(r"[=@＝＋－＠]|[-+](?!$|\d+(\.\d+)?$)")
# A semicolon too: where it is the separator, Excel would start a new cell after it.
_NEEDS_QUOTES = re.compile('[",;]')


def _field(cell: Cell) -> str:
    """Text that a spreadsheet will not run as a formula. Cells have no line breaks by now."""
    text = f"'{cell}" if _FORMULA.match(str(cell)) else str(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def csv_text(figures: Figures, progress: Progress, newline: str = "\n") -> Iterator[str]:
    """The file a piece at a time. Each distinct text is quoted once, not once for every row."""
    columns = figures.columns()
    ready = [
        mapped(each, _field) if isinstance(each, pd.Categorical) else each
        for each in columns.values()
    ]
    yield ",".join(map(_field, columns)) + newline
    for start in range(0, len(figures), _BATCH):
        rows = zip(*(_cells(each, start) for each in ready), strict=True)
        yield newline.join(map(",".join, rows)) + newline
        progress(f"Writing: {min(start + _BATCH, len(figures)):,} of {len(figures):,} rows")


def _cells(column: Column | Floats, start: int) -> Iterable[str]:
    part = column[start : start + _BATCH]
    if isinstance(part, pd.Categorical):
        return list(np.asarray(part).tolist())
    if (np.nan_to_num(part) % 1 == 0).all():  # Counts repeat, so each is written once.
        numbers, codes = np.unique(part, return_inverse=True)
        return list(
            np.array([f"{x:.0f}" if x == x else "" for x in numbers.tolist()], object)[
                codes
            ].tolist()
        )
    return [repr(x).removesuffix(".0") if x == x else "" for x in part.tolist()]
