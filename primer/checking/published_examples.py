"""The catalog: every worked example and table cell in the five sources."""

from __future__ import annotations

import csv
import difflib
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING, NamedTuple

from primer.checking.examples import AGREES, EARLY_ROUNDING, MISPRINT, Example
from primer.errors import InputError
from primer.formatting import counted
from primer.stats.docstrings import documented

if TYPE_CHECKING:
    import pandas as pd

_FOLDER = files("primer.checking") / "published"
HEADINGS = ("Source", "Example", "Printed", "Recomputed", "Verdict")


class _Table(NamedTuple):
    source: str
    title: str
    measure: str


TABLES = {
    "nbdpn-poisson-limits": _Table("nbdpn", "Poisson limits", "count"),
    "utah-poisson-factors": _Table("utah", "Poisson factors", "poisson_factors"),
    "utah-t-values": _Table("utah", "t values", "t_value"),
    "fhop-poisson-factors": _Table("fhop", "Poisson factors", "poisson_factors"),
}


@documented(examples="The entries, each with a key of its own.")
class Catalog(Mapping[str, Example]):
    """Examples by key. It prints the verdicts, leaving out the table cells that agree.

    >>> len(catalog())
    499
    """

    def __init__(self, examples: Iterable[Example]) -> None:
        self._examples = {each.key: each for each in examples}

    def __getitem__(self, key: str) -> Example:
        return self._examples[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._examples)

    def __len__(self) -> int:
        return len(self._examples)

    def summary(self) -> str:
        """How many examples and cells have each verdict."""
        said = []
        for noun, in_table in (("worked examples", False), ("table cells", True)):
            tally = Counter(e.verdict for e in self.values() if bool(e.table) == in_table)
            if tally:
                early = tally[EARLY_ROUNDING]
                said.append(
                    f"Of {counted(tally.total(), noun)}, {tally[AGREES]} agree"
                    + (f", {early} differ by early rounding" if early else "")
                    + f" and {tally[MISPRINT]} {'is' if tally[MISPRINT] == 1 else 'are'} "
                    "misprinted in the copy used."
                )
        return " ".join(said)

    def to_frame(self) -> pd.DataFrame:
        """One row an example or cell, by key."""
        import pandas as pd

        columns = ["source", "title", "printed", "recomputed", "verdict", "rounded_step"]
        rows = {
            key: [*row_of(e)[:4], e.verdict, e.rounded_step, e.explanation, e.table]
            for key, e in self.items()
        }
        return pd.DataFrame.from_dict(rows, "index", columns=[*columns, "explanation", "table"])

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        lines = (f"{each.key:<{width}}  {row_of(each)[-1]}" for each in self.notable())
        return "\n".join([self.summary(), *lines])

    def _repr_html_(self) -> str:
        left = ' style="text-align: left"'
        head = "".join(f'<th scope="col"{left}>{text}</th>' for text in HEADINGS)
        body = "".join(
            f"<tr>{''.join(f'<td{left}>{escape(cell)}</td>' for cell in row_of(each))}</tr>"
            for each in self.notable()
        )
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f"<p>{escape(self.summary())}</p>{table}"

    def notable(self) -> list[Example]:
        """Whatever differs, then the worked examples that agree."""
        shown = [each for each in self.values() if not each.table or each.verdict != AGREES]
        return sorted(shown, key=lambda each: each.verdict == AGREES)


@documented("The examples, by key.")
@cache
def catalog() -> Catalog:
    """Every worked example and table cell of the five sources, with its verdict computed.

    >>> catalog()["fhop-poisson-factors-8-low"].verdict
    'misprint'
    """
    return Catalog([*worked_examples().values(), *(c for name in TABLES for c in cells(name))])


def example(key: str) -> Example:
    """One entry of the catalog, or a message that suggests a key."""
    if key in worked_examples():
        return worked_examples()[key]
    if key not in catalog():
        close = difflib.get_close_matches(str(key), catalog(), 1)
        raise InputError(
            f"There is no example called {key!r}."
            + (f" Did you mean {close[0]!r}?" if close else "")
        )
    return catalog()[key]


@cache
def worked_examples() -> dict[str, Example]:
    """The entries that are not table cells."""
    entries = tomllib.loads((_FOLDER / "examples.toml").read_text(encoding="utf-8"))
    return {
        key: Example(key=key, **{"printed": {}, **entry, "numbers": tuple(entry["numbers"])})
        for key, entry in entries.items()
    }


@cache
def cells(name: str) -> tuple[Example, ...]:
    """The cells of one of the ``TABLES``."""
    table = TABLES[name]
    (_, *columns), *rows = csv.reader((_FOLDER / f"{name}.csv").read_text("utf-8").splitlines())
    found = []
    for row, *texts in rows:
        for column, text in zip(columns, texts, strict=True):
            if table.measure == "t_value":
                place = f"{counted(int(row), 'degrees')} of freedom, column {column}"
                numbers, printed = (int(row), float(column)), {"value": text}
            else:
                place = f"{counted(int(row), 'events')}, {'lower' if column == 'low' else 'upper'}"
                numbers, printed = (int(row),), {column: text}  # type: ignore[assignment]
            found.append(
                Example(
                    key=f"{name}-{row}-{column}",
                    source=table.source,
                    title=f"Table of {table.title}: {place}",
                    measure=table.measure,
                    numbers=numbers,
                    printed=printed,
                    table=name,
                )
            )
    return tuple(found)


def row_of(each: Example) -> tuple[str, ...]:
    """An entry's texts, under ``HEADINGS``."""
    verdict = f"{each.verdict} of the {each.rounded_step}" if each.rounded_step else each.verdict
    return each.source, each.title, each.printed_text(), each.recomputed_text(), verdict
