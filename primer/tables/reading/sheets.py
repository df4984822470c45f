"""Cells as the file has them, before anything is known of headings or numbers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice, zip_longest

import numpy as np

from primer.tables.columns import Cell, Codes, Column, Mask, blank, clean, coded
from primer.tables.notices import Progress
from primer.tables.size_limits import SizeLimits

_BATCH = 2_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """Every row of a file or sheet, with the line on which each begins and its number of cells."""

    columns: list[Column]
    lines: Codes
    widths: Codes
    delimiter: str = ""

    def __len__(self) -> int:
        return len(self.lines)

    def row(self, index: int) -> list[Cell]:
        return [cells[codes[index]] for cells, codes in self._plain]

    @cached_property
    def blanks(self) -> list[Mask]:
        return [blank(column) for column in self.columns]

    @cached_property
    def _plain(self) -> list[tuple[Sequence[Cell], Codes]]:
        return [(column.categories.to_numpy(), column.codes) for column in self.columns]


def collect(
    rows: Iterable[tuple[int, Sequence[Cell]]],
    limits: SizeLimits,
    progress: Progress,
    delimiter: str = "",
) -> Sheet:
    """Gather numbered rows of any lengths into columns, a batch at a time."""
    lookups: list[defaultdict[Cell, int]] = []
    codes: list[list[Codes]] = []
    lines, widths = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
    done, rows = 0, iter(rows)
    while batch := list(islice(rows, _BATCH)):
        numbers, cells = zip(*batch, strict=True)
        lines.append(np.array(numbers, np.int32))
        widths.append(np.fromiter(map(len, cells), np.int32, len(cells)))
        width = max(len(lookups), int(widths[-1].max()))
        limits.check_shape(done + len(batch), width)
        while len(lookups) < width:
            lookups.append(defaultdict(count(1).__next__, {"": 0}))
            codes.append([np.zeros(done, np.int32)])
        turned = zip_longest(*cells, fillvalue="")
        for lookup, parts in zip(lookups, codes, strict=True):
            column = next(turned, ("",) * len(batch))
            parts.append(np.fromiter(map(lookup.__getitem__, column), np.int32, len(batch)))
        done += len(batch)
        progress(f"Reading: {done:,} rows")
    columns = [
        coded(np.concatenate(parts), list(map(clean, lookup)))
        for lookup, parts in zip(lookups, codes, strict=True)
    ]
    return Sheet(columns, np.concatenate(lines), np.concatenate(widths), delimiter)
