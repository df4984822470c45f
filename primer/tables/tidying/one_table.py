"""From the described rows to the one long table that every figure is made from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from primer.errors import InputError
from primer.formatting import counted
from primer.tables.columns import Mask, clean, distinct, first_rows, greatest, group_rows, taken
from primer.tables.describing import description as d
from primer.tables.describing.denominators import is_part_of_a_year, year_of
from primer.tables.describing.whole_table import Described
from primer.tables.notices import GRAVE, Notice, named, on_lines, quoted
from primer.tables.options import Options, as_filters, as_names
from primer.tables.reading.table import Table, find_column
from primer.tables.rows import Rows, remark
from primer.tables.tidying.count_cases import count_cases
from primer.tables.tidying.join_populations import join_populations, one_spelling


class Names(NamedTuple):
    """The columns that the options name, spelled as the rows have them."""

    by: list[str]
    where: dict[str, list[str]]
    age: str | None
    share_of: str | None
    trend: str | None


class Tidy(NamedTuple):
    """``rows`` are all of them, and ``kept`` those that pass the filters."""

    rows: Rows
    kept: Mask
    names: Names
    notices: list[Notice]


def tidy(table: Table, described: Described, options: Options) -> Tidy:
    rows, people = described
    notices: list[Notice] = []
    names = _names(table, rows, options, notices)
    rows = one_spelling(rows)
    if rows.description.shape == d.LINE_LIST:
        rows, names = _counted(rows, people, names, notices)
    elif rows.description.joined_ages:
        rows = _with_ages_joined(rows, notices)
    if not options.needs_population:
        rows = replace(rows, counts_only=True)
    elif people is not None:
        rows = join_populations(rows, people, notices)
    elif shared := rows.description.shared:
        years = (year_of(rows, name) for name in shared if name in rows.description.periods)
        rows = replace(rows, people=group_rows([rows.beside(*shared), *years], len(rows)))
        parts = [name for name in shared if is_part_of_a_year(rows, name)]
        rows = rows.described(part_of_year="".join(parts[:1]))
    if not rows.counts_only:
        rows = _check_sizes(rows, options.measure == "proportion", notices)
    # A share is of all the values of its column, whichever of them are then shown.
    filters = {name: values for name, values in names.where.items() if name != names.share_of}
    kept = select(rows, filters)
    if filters:
        notices.append(Notice(f"The filters kept {kept.sum():,} of {counted(len(rows), 'rows')}."))
    return Tidy(rows, kept, names, notices)


def _names(table: Table, rows: Rows, options: Options, notices: list[Notice]) -> Names:
    made = [name for name in rows.labels if name not in table.cells]
    spread = rows.description.stands_for

    def find(name: str) -> str:
        found = find_column(
            name, [*(n for n in table.columns if n not in spread), *made], table.layout.tiers
        )
        if found not in rows.labels:
            raise InputError(f"{quoted(found)} holds figures, so it cannot also label the rows.")
        return found

    by = list(dict.fromkeys(map(find, as_names(options.by))))
    where: dict[str, list[str]] = {}
    for name, values in as_filters(options.where).items():
        where.setdefault(find(name), []).extend(values)
    age, share_of, trend = (
        None if n is None else find(n) for n in (options.age, options.share_of, options.trend)
    )
    if age is None and options.adjusts:
        ages = [name for name in rows.labels if rows.role(name) == d.AGE]
        if len(ages) != 1:
            raise InputError(
                "Say which column holds the age groups (--age). The columns are "
                f"{named(table.columns, 30)}."
            )
        age = ages[0]
        notices.append(Notice(f"Took {quoted(age)} as the age groups."))
    if age in by:
        raise InputError(f"{quoted(age)} is adjusted for, so it cannot also be pooled by.")
    return Names(_apart(rows, by, notices), where, age, share_of, trend)


def _apart(rows: Rows, by: list[str], notices: list[Notice]) -> list[str]:
    """Add what tells two places of one name apart."""
    found = list(by)
    for name in by:
        if (other := rows.description.namesakes.get(name)) and other not in found:
            found.insert(found.index(name) + 1, other)
            told = f"Different values of {quoted(other)} share one {quoted(name)}"
            notices.append(
                Notice(f"{told}. They are different places, and were kept apart.", True, weight=0)
            )
    return found


def _counted(
    rows: Rows, people: Rows | None, names: Names, notices: list[Notice]
) -> tuple[Rows, Names]:
    """By default a list is counted by what the populations have, or by place and year."""
    found = rows.description
    paired = [name for pairing in found.pairings for name in pairing.ours]
    paired += [found.codes[name] for name in paired if name in found.codes]
    dated = [name for name, each in found.periods.items() if any(p.year for p in each.values())]
    years = [name for name in dated if name in paired] or sorted(dated, key=lambda n: n != "Year")[
        :1
    ]
    if not names.by:
        places = [name for name in rows.labels if rows.role(name) == d.PLACE][:1]
        by = [n for n in rows.labels if n in (*(paired or places), *years) and n != names.age]
        by = [name for name in by if not (names.trend and rows.role(name) == d.PERIOD)]
        names = names._replace(by=_apart(rows, by, notices))
    needed = {*names.by, *names.where, *names[2:], *paired, *(years if people else ())}
    return count_cases(
        rows, people, [name for name in rows.labels if name in needed], notices
    ), names


def _with_ages_joined(rows: Rows, notices: list[Notice]) -> Rows:
    name = rows.description.joined_ages
    twins = [code for code, twin in rows.description.codes.items() if twin == name]
    groups = rows.groups(n for n in rows.varying if n not in twins)
    members, first = np.bincount(groups).astype(float), first_rows(groups)
    events, joined = np.bincount(groups, rows.events).astype(float), rows.take(first)
    short = members < greatest(joined.keys[name], members)[joined.keys[name]]
    events[short] = np.nan
    note = remark(np.isnan(events), "A part of this age group is unknown or has no row.")
    notices.append(Notice(f"Joined the ages in {quoted(name)} into the population file's groups."))
    labels = {n: column for n, column in joined.labels.items() if n not in twins}
    keys = {n: joined.keys[n] for n in labels}
    return replace(
        joined, labels=labels, keys=keys, events=events, notes=(note,), comments=(), at_most=None
    )


def _check_sizes(rows: Rows, proportion: bool, notices: list[Notice]) -> Rows:
    excess = (rows.events > rows.population) & (rows.population > 0)
    if not excess.any():
        return rows
    told = (
        f"There are more events than population on {on_lines(rows.lines[excess])}. "
        "Check that the right columns were chosen, and that no figure is in thousands."
    )
    notices.append(Notice(told, True, weight=GRAVE, lines=rows.lines[excess]))
    faulty = excess & proportion
    note = remark(faulty, "There are more events than the total, which cannot be.")
    return replace(rows, faulty=faulty, caution=rows.caution | excess, notes=(*rows.notes, note))


def select(rows: Rows, where: Mapping[str, Sequence[str]]) -> Mask:
    """The rows that pass the filters: any of a column's values, in every column."""
    kept = np.ones(len(rows), bool)
    for name, values in where.items():
        labels = distinct(taken(rows.labels[name]))
        present = {label.casefold() for label in labels}
        wanted = [str(clean(value)) for value in values]
        if absent := [value for value in wanted if value.casefold() not in present]:
            raise InputError(
                f"No row has {quoted(absent[0])} in {quoted(name)}. Its values are "
                f"{named(labels, 12)}."
            )
        kept &= rows.labeled(name, wanted)
    if not kept.any():
        raise InputError("No row passes all the filters together.")
    return kept
