"""From counts to figures, by one method or by a guideline's rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from primer import stats
from primer.errors import InputError
from primer.stats.notes import FEW_EVENTS
from primer.tables import headings
from primer.tables.ages import by_age
from primer.tables.figures import CAUTION, NOT_COVERED, REPORT, WITHHOLD
from primer.tables.grid import Codes, Column, Floats, first_rows, group_rows
from primer.tables.notices import Notice, on_lines
from primer.tables.options import Plan
from primer.tables.overlaps import years_in
from primer.tables.pooling import Pooled, pool, repeats
from primer.tables.privacy import telling_totals
from primer.tables.rows import Rows, remark

_FEW = f"There are fewer than {FEW_EVENTS} events, so chance alone can change this figure greatly."
_GIVES_AWAY = "This total is withheld because a withheld count could be worked out from it."


@dataclass(eq=False)
class Estimates:
    """The figures, still beside the counts that may have to be withheld."""

    rows: Rows
    # For each row of the table, the figure that it went into.
    groups: Codes
    years: Any
    notices: list[Notice]
    parts: list[tuple[Codes, stats.Estimate]] = field(default_factory=list)
    notes: list[Column] = field(default_factory=list)

    def __post_init__(self) -> None:
        size = len(self.rows)
        self.value, self.low, self.high = np.full((3, size), np.nan)
        self.private = np.zeros(size, bool)
        self.status = Column(np.zeros(size, np.int8), [NOT_COVERED])
        self.method = self.reason = self.remarks = Column(np.zeros(size, np.int8), [""])


def estimate(rows: Rows, by: Sequence[str] | None, plan: Plan, *, known_only: bool) -> Estimates:
    """A figure for each row, or for each group if ``by`` is given."""
    if plan.age is not None:
        assert by is not None
        pooled, strata = by_age(rows, by, plan.age, known_only=known_only)
        found = Estimates(pooled.rows, pooled.groups, 1, pooled.notices)
        faults = []
        for each in strata:
            try:
                numbers = each.events, each.population, plan.standard
                _apply(found, each.groups, plan, *numbers, ages=each.ages)
            except InputError as fault:
                faults.append(fault)
                found.notes.append(
                    remark(np.isin(np.arange(len(found.rows)), each.groups), str(fault))
                )
        if faults and len(faults) == len(strata):
            raise faults[0]
        found.notices += [Notice(str(fault), warning=True) for fault in faults[:1]]
    else:
        pooled = _each_row(rows) if by is None else pool(rows, by, known_only=known_only)
        years = _years(rows, pooled.groups) if plan.guideline else 1
        found = Estimates(pooled.rows, pooled.groups, years, pooled.notices)
        events, population = found.rows.events, usable_population(found.rows, plan)
        found.notes.append(remark(found.rows.population == 0, "The population is 0: no figure."))
        more = {"years": years} if plan.guideline else {}
        _apply(found, np.arange(len(events)), plan, events, population, **more)
    _finish(found, plan)
    return found


def usable_population(rows: Rows, plan: Plan) -> Floats:
    """NaN where the numbers cannot give a figure, so that ``stats`` refuses no row."""
    over = (rows.events > rows.population) & (plan.measure == "proportion")
    return np.where(rows.faulty | over | (rows.population == 0), np.nan, rows.population)


def _each_row(rows: Rows) -> Pooled:
    notices = []
    if (again := repeats(rows)).any():
        told = f"The labels on {on_lines(rows.lines[again])} repeat an earlier row's."
        notices.append(Notice(f"{told} Check for duplicates, or for a missing column.", True))
    return Pooled(rows, np.arange(len(rows)), notices)


def _years(rows: Rows, groups: Codes) -> Floats:
    """How many years each figure covers, for guidelines that treat pooled years apart."""
    years = np.ones(groups.max() + 1)
    for name, labels in rows.labels.items():
        if headings.is_time(name) and (lengths := years_in(labels.distinct)).any():
            length = lengths[labels.codes]
            first = first_rows(group_rows([groups, rows.keys[name]], len(rows)))
            years = np.maximum(years, np.bincount(groups[first], length[first]))
            # A total across the years covers all that the table lists.
            every = length[first_rows(rows.groups([name]))].sum()
            years[groups[rows.total_across(name)]] = max(every, 1)
    return years


def _apply(found: Estimates, at: Codes, plan: Plan, *numbers: Any, **more: Any) -> None:
    if plan.guideline is None:
        options = {"per": plan.per, "method": plan.method, "confidence": plan.confidence}
        result = plan.function(*numbers, **options, **more).clipped()
        few = found.rows.events[at] < FEW_EVENTS
        texts = {"status": (REPORT, CAUTION), "reason": ("", _FEW), "method": (plan.method,) * 2}
        for name, pair in texts.items():
            _write(found, name, at, Column(few.astype(np.int8), pair))
    else:
        ruling = getattr(plan.guideline, plan.function.__name__)(*numbers, per=plan.per, **more)
        result, found.private[at] = ruling.result, ruling.count_withheld
        for name in ("status", "reason", "method"):
            _write(found, name, at, as_column(getattr(ruling, name)))
    if result is not None:
        found.value[at], found.low[at], found.high[at] = result.value, result.low, result.high
        _write(found, "remarks", at, as_column(result.notes_by_row()))
        found.parts.append((at, result))


def as_column(texts: Any) -> Column:
    codes, distinct = pd.factorize(texts)
    return Column(codes, distinct.tolist())


def _write(found: Estimates, name: str, at: Codes, texts: Column) -> None:
    setattr(found, name, getattr(found, name).with_rows(at, texts))


def _finish(found: Estimates, plan: Plan) -> None:
    rows = found.rows
    unknown = np.isnan(rows.events + usable_population(rows, plan)) & ~found.private
    # Such a row's own note gives the cause, which says more than "an input is missing".
    found.status = found.status.put(unknown, NOT_COVERED)
    found.reason = found.reason.put(unknown, "")
    if (totals := telling_totals(rows, found.private, plan)).any():
        found.private |= totals
        found.status = found.status.put(totals, WITHHOLD)
        found.reason = found.reason.put(totals, _GIVES_AWAY)
        told = "Some totals are withheld too, since a withheld count could be worked out from them."
        found.notices.append(Notice(told))
    for numbers in (found.value, found.low, found.high):
        numbers[found.private] = np.nan
    blank = np.isnan(found.value)
    found.status = found.status.put(rows.caution & ~blank, CAUTION)
    found.method, found.remarks = found.method.put(blank, ""), found.remarks.put(blank, "")
