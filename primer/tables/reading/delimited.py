"""Text to rows of cells: CSV, TSV, or a block pasted from a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from operator import methodcaller

import numpy as np
import pandas as pd

from primer.errors import InputError
from primer.tables.columns import clean, coded
from primer.tables.notices import Notice, Progress, on_lines
from primer.tables.reading.numbers import is_figure
from primer.tables.reading.sheets import Sheet, collect
from primer.tables.size_limits import SizeLimits

# In order of preference: a comma is the likeliest to be part of a label or a number.
_DELIMITERS = "\t;|,"
_MANY_LINES = 2_000
_VAST_LINE, _MARKS_IN_A_CELL = 1_000_000, 100
_DECLARED = re.compile(r'"?sep=(.)"?[,;\s]*$', re.IGNORECASE)
_MARKUP = re.compile(r"\s*(<(\?xml|!doctype|html|table|head|meta|div|style)\b|\[?\s*\{\s*\")", re.I)


def split(text: str, limits: SizeLimits, progress: Progress) -> tuple[Sheet, list[Notice]]:
    """Find the delimiter and cut the text into cells."""
    if _MARKUP.match(text[:200]):
        raise InputError(
            "The file holds a web page, XML or JSON, whatever its name says. "
            "Open it in a spreadsheet and save it as CSV or .xlsx."
        )
    text = re.sub("\r+\n?", "\n", text) if "\r" in text else text
    text = text.rstrip("\n\x00\x1a")
    limits.check_shape(text.count("\n"))
    lines = text.split("\n")
    # Cutting a vast line into cells takes many times its size in memory, so count them first.
    if max(map(len, lines)) > _VAST_LINE:
        limits.check_shape(1, max(map(max(lines, key=len).count, _DELIMITERS)) // _MARKS_IN_A_CELL)
    if declared := _DECLARED.match(lines[0]):
        delimiter, lines[0] = declared[1], ""
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(lines[:300], candidate))
    if len(lines) > _MANY_LINES and not declared and '"' not in text and "\x00" not in text:
        return _plain(text, lines, delimiter, limits, progress), []
    mended: list[int] = []
    grid = collect(_records(lines, delimiter, mended), limits, progress, delimiter)
    if not mended:
        return grid, []
    problem = f"A quotation mark is never closed on {on_lines(mended)}. It was ignored."
    return grid, [Notice(problem, warning=True)]


def _plain(
    text: str, lines: list[str], delimiter: str, limits: SizeLimits, progress: Progress
) -> Sheet:
    """With no quotation marks each line is a row, and pandas reads those several times faster."""
    widths = np.fromiter(map(methodcaller("count", delimiter), lines), np.int32, len(lines)) + 1
    limits.check_shape(len(lines), width := int(widths.max()))
    progress(f"Reading: {len(lines):,} rows")
    lines.clear()
    # A full first row, lest a short one be taken for the width of them all.
    file = io.BytesIO(f"{delimiter * (width - 1) or ' '}\n".encode() + text.encode())
    frame = pd.read_csv(
        file, sep=delimiter, header=None, dtype="category", na_filter=False, skip_blank_lines=False
    )
    columns = [
        coded(cells.cat.codes.to_numpy()[1:], [*map(clean, cells.cat.categories.tolist()), ""])
        for _, cells in frame.items()
    ]
    return Sheet(columns, np.arange(1, len(widths) + 1, dtype=np.int32), widths, delimiter)


def _fit(lines: Sequence[str], delimiter: str) -> tuple[int, int]:
    """How much like a table of figures this delimiter makes the lines.

    ``csv.Sniffer`` wants every line alike, so a title, a footnote or a decimal comma misleads it.
    """
    rows = [row for _, row in islice(_records(lines, delimiter, []), 200) if len(row) > 1]
    figures = [sum(is_figure(cell.strip()) for cell in row[:50]) for row in rows]
    return sum(min(found, 2) for found in figures), len(rows)


def _records(
    lines: Sequence[str], delimiter: str, mended: list[int]
) -> Iterator[tuple[int, list[str]]]:
    """Each record with its line number. An unclosed quote spoils no line but its own."""
    done = width = 0
    while done < len(lines):
        start = done
        rest = (lines[i] + "\n" for i in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True)
        try:
            for row in reader:
                end = start + reader.line_num
                if end == len(lines) and row and row[-1].endswith("\n"):
                    break
                if end - done > 1 and _are_rows(lines[done:end], delimiter, width):
                    break
                yield done + 1, row
                done, width = end, len(row) or width
            else:
                return
        except csv.Error:
            pass  # The cell outgrew the csv module's limit: the same fault, met in a long file.
        if '"' in lines[done]:
            mended.append(done + 1)
        yield done + 1, _unquoted(lines[done], delimiter)
        done += 1


def _are_rows(lines: Sequence[str], delimiter: str, width: int) -> bool:
    """Whether the lines of one record are really rows of their own, not a cell with breaks."""
    whole = (line for line in lines if line.count(delimiter) >= max(width - 1, 2))
    with_figures = (line for line in whole if any(map(is_figure, line.split(delimiter))))
    return len(list(islice(with_figures, 2))) == 2


def _unquoted(line: str, delimiter: str) -> list[str]:
    return line.replace('"', "").split(delimiter)
