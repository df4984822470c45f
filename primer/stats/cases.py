"""Counting cases from a line list, in which one infant may have several rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from primer.errors import InputError
from primer.formatting import counted, listed
from primer.stats import inputs
from primer.stats.docstrings import documented
from primer.stats.labels.align import align_entries
from primer.stats.labels.reading import entries
from primer.stats.working import Step, Working

if TYPE_CHECKING:
    import pandas as pd


@documented(
    by_defect="Infants with each defect.",
    by_group="Infants with any defect in each group.",
    by_infant="Each infant's defects.",
    rows="Rows in the list.",
    duplicates="Rows that repeated an earlier one.",
    excluded="Rows with an outcome that does not count.",
    unusable="Rows that lacked an infant or a defect.",
    notes="What a reader must know.",
)
@dataclass(frozen=True, repr=False)
class CaseCounts:
    """A line list's counts.

    An infant counts once for each defect in ``by_defect``, once for each group in ``by_group``
    and once in ``infants``.

    >>> count_cases(["A", "A"], ["ASD", "VSD"]).by_infant
    {'A': ('ASD', 'VSD')}
    """

    by_defect: Mapping[str, int]
    by_group: Mapping[str, int]
    by_infant: Mapping[str, tuple[str, ...]]
    rows: int
    duplicates: int
    excluded: int
    unusable: int
    notes: tuple[str, ...]

    @property
    def cases(self) -> int:
        """All defects in all infants."""
        return sum(self.by_defect.values())

    @property
    def infants(self) -> int:
        """Infants and fetuses with any defect."""
        return len(self.by_infant)

    @cached_property
    def working(self) -> Working:
        """The steps, with the numbers put in."""
        return Working(self._steps())

    def to_frame(self) -> pd.DataFrame:
        """One row for each defect, each group, and all infants."""
        import pandas as pd

        levels = {"defect": self.by_defect, "group": self.by_group}
        rows = [(level, *each) for level, counts in levels.items() for each in counts.items()]
        rows.append(("all", "Any defect", self.infants))
        return pd.DataFrame(rows, columns=["level", "name", "infants"])

    def __repr__(self) -> str:
        return f"{counted(self.cases, 'cases')} in {counted(self.infants, 'infants')}"

    def _repr_html_(self) -> str:
        return f"<p><b>{self}</b>{''.join(f'<br><em>{escape(n)}</em>' for n in self.notes)}</p>"

    def _steps(self) -> Iterator[Step]:
        yield Step("Rows in the list", value=self.rows)
        dropped = {
            "Rows with no infant or no defect named": self.unusable,
            "Rows for a pregnancy outcome that is not counted": self.excluded,
            "Rows that repeat the same defect in the same infant": self.duplicates,
        }
        yield from (Step(label, value=rows) for label, rows in dropped.items() if rows)
        numbers = " − ".join(f"{rows:,}" for rows in (self.rows, *filter(None, dropped.values())))
        yield Step("Cases, one for each defect in each infant", "", numbers, self.cases)
        for defect, infants in self.by_defect.items():
            yield Step(f"Infants with {defect}", value=infants)
        for group, infants in self.by_group.items():
            yield Step(f"Infants with any defect in the group {group}, each once", value=infants)
        yield Step("Infants with any defect, each once", value=self.infants)


@documented(
    "The counts by defect, by group and by infant, with ``notes`` and ``working``.",
    infants="The infant or fetus on each row.",
    defects="The defect on each row.",
    groups="The group of each defect.",
    outcomes="The pregnancy outcome on each row.",
    include="The outcomes that count.",
)
def count_cases(
    infants: Iterable[Any],
    defects: Iterable[Any],
    *,
    groups: Mapping[Any, Any] | Iterable[Any] | None = None,
    outcomes: Iterable[Any] | None = None,
    include: Iterable[Any] | None = None,
) -> CaseCounts:
    """Count a line list that has one row for each report of a defect in an infant or fetus.

    In this invented list, infant A has two heart defects and B was reported twice:

    >>> heart = {"ASD": "Heart", "VSD": "Heart"}
    >>> counts = count_cases(["A", "A", "B", "B"], ["ASD", "VSD", "VSD", "VSD"], groups=heart)
    >>> counts, counts.by_defect, counts.by_group
    (3 cases in 2 infants, {'ASD': 1, 'VSD': 2}, {'Heart': 2})

    ``groups`` is a dict from defect to group, or a column. ``outcomes`` is the column of
    pregnancy outcomes and ``include`` those that count, by default all. Stray spaces never tell
    two entries apart; nor does letter case, except in the infants' identifiers.
    """
    infants, defects, groups, outcomes = align_entries(
        infants=infants, defects=defects, groups=groups, outcomes=outcomes
    )
    who = _column("infants", infants)
    blank = [""] * len(who)
    what = _one_spelling(_column("defects", defects, len(who)))
    if isinstance(groups, Mapping):
        known = {_text(defect).casefold(): group for defect, group in groups.items()}
        groups = [known.get(defect.casefold()) for defect in what]
    kinds = _one_spelling(_column("groups", blank if groups is None else groups, len(who)))
    ends = _one_spelling(_column("outcomes", blank if outcomes is None else outcomes, len(who)))
    if include is not None and outcomes is None:
        raise InputError("include needs outcomes: the pregnancy outcome on each row.")
    wanted = (
        None
        if include is None
        else _column("include", [include] if isinstance(include, str) else include)
    )
    counting = {end.casefold() for end in (ends if wanted is None else wanted)}

    usable = [row for row in zip(who, what, kinds, ends, strict=True) if row[0] and row[1]]
    kept = [row for row in usable if row[3].casefold() in counting]
    by_infant = _members((infant, defect) for infant, defect, _, _ in kept)
    by_defect = _members((defect, infant) for infant, defect, _, _ in kept)
    by_group = _members((group, infant) for infant, _, group, _ in kept if group)
    cases = sum(map(len, by_defect.values()))

    remarks = []
    if cases > len(by_infant):
        remarks.append(
            "Some infants have more than one defect, so the counts by defect do not add up to the "
            "number of infants."
        )
    if len(usable) < len(who):
        remarks.append(
            f"Left out, with no infant or no defect: {counted(len(who) - len(usable), 'rows')}."
        )
    if outcomes is not None:
        remarks += _outcome_notes(usable, counting, wanted or [])
    return CaseCounts(
        by_defect={name: len(each) for name, each in by_defect.items()},
        by_group={name: len(each) for name, each in by_group.items()},
        by_infant=by_infant,
        rows=len(who),
        duplicates=len(kept) - cases,
        excluded=len(usable) - len(kept),
        unusable=len(who) - len(usable),
        notes=tuple(remarks),
    )


def _outcome_notes(
    rows: list[tuple[str, str, str, str]], counting: set[str], wanted: list[str]
) -> Iterator[str]:
    seen = {end.casefold(): end or "not stated" for *_, end in rows}
    for verb, state in (("counted", True), ("left out", False)):
        if names := [name for key, name in seen.items() if (key in counting) == state]:
            yield f"Pregnancy outcomes {verb}: {listed(names)}."
    if absent := [name for name in wanted if name.casefold() not in seen]:
        yield f"No row has the outcome {listed(absent, 'or')}: check the spelling."
    ends = _members((infant, end) for infant, _, _, end in rows if end)
    if mixed := sum(len(each) > 1 for each in ends.values()):
        yield f"Reports disagree on the pregnancy outcome of {counted(mixed, 'infants')}."


def _members(pairs: Iterable[tuple[str, str]]) -> dict[str, tuple[str, ...]]:
    """Each key's distinct values, in the order first seen."""
    found: dict[str, list[str]] = {}
    for key, value in dict.fromkeys(pairs):
        found.setdefault(key, []).append(value)
    return {key: tuple(values) for key, values in found.items()}


def _column(name: str, given: Any, rows: int | None = None) -> list[str]:
    table = hasattr(type(given), "columns")
    if table or isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        found = "a whole table" if table else repr(given)
        raise InputError(f"{name} must be a list with one entry a row, but it is {found}.")
    cells = [_text(cell) for cell in entries(given)]
    if rows is not None and len(cells) != rows:
        raise InputError(f"{name} has {counted(len(cells), 'rows')}, but infants has {rows:,}.")
    return cells


def _text(cell: Any) -> str:
    if inputs.is_missing(cell) or cell != cell:
        return ""
    # A column of whole numbers turns into floats when one of them is missing.
    whole = isinstance(cell, float) and cell.is_integer()
    return " ".join(str(int(cell) if whole else cell).split())


def _one_spelling(cells: list[str]) -> list[str]:
    first: dict[str, str] = {}
    return [first.setdefault(cell.casefold(), cell) for cell in cells]
