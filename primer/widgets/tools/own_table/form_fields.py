"""What the page's controls offer for the table in hand."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from primer import guidelines, stats
from primer.datasets.standards import STANDARD_KEYS, standard_population
from primer.formatting import counted, percent, typed
from primer.tables.columns import distinct, text_of
from primer.tables.describing import description as d
from primer.tables.describing.ledger import POPULATION_FILE
from primer.tables.describing.own_rates import MULTIPLIERS
from primer.tables.describing.time_and_age import GRAINS
from primer.tables.options import THRESHOLDS, function_for
from primer.tables.reading.table import Table
from primer.tables.rows import Rows
from primer.tables.settings import FILE_OPTIONS
from primer.widgets.tools.own_table.inputs_of_table import OWN_RULE

_MOST_BOXES = 150
_PREVIEW_ROWS = 5
_LEVELS = (0.8, 0.9, 0.95, 0.99, 0.998)
_ENCODINGS = {
    "": "Detect it",
    "utf-8": "UTF-8",
    "cp1252": "Windows, Western",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "cp1253": "Windows, Greek",
    "cp1254": "Windows, Turkish",
    "cp1257": "Windows, Baltic",
    "cp850": "DOS, Western",
    "mac_roman": "Mac, Western",
}
# The choices of a description, in words for someone who has not read the manual.
_WORDS = {
    d.LONG: "A row for each count",
    d.WIDE: "A column for each year or group",
    d.LINE_LIST: "A row for each case",
    d.PRINTED: "Rates with their limits",
    d.PEOPLE: "Sex, race or the like",
    d.CAUSE: "Cause or disease",
    d.GROUP: "Other group",
    d.CODE: "Code of another column",
    d.OTHER: "Other measure (not used)",
    d.FLAG: "Flag (not used)",
    "1000": "1,000",
    "1000000": "1,000,000",
}
_THRESHOLDS = (
    "Caution under this many events",
    "Withhold the figure under",
    "Withhold the count too under",
)


@dataclass(frozen=True)
class Field:
    """A dropdown, or a box to type in if there are no choices."""

    name: str
    label: str
    value: str
    choices: Mapping[str, str] = field(default_factory=dict)
    # Which answer or column it sets, where one input holds several.
    column: str = ""
    hint: str = ""
    numeric: bool = True


@dataclass(frozen=True)
class Boxes:
    """Checkboxes, or a box to type in if there would be too many."""

    name: str
    label: str
    chosen: Sequence[str]
    choices: Sequence[str]
    column: str = ""


@dataclass(frozen=True)
class Preview:
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Understood:
    """One file as it was read. ``others`` are what nothing in the table called for."""

    preview: Preview
    roles: Sequence[Field]
    findings: Sequence[Field]
    others: Sequence[Field]


def entry_field(entry: d.Entry, *, asking: bool = False) -> Field:
    key = entry.key.removeprefix(POPULATION_FILE)
    worded = key.startswith(
        ("role.", "shape.", "unit.", "no-", "empty.", "ages.", "total.")
    ) or entry.choices == (d.YES, d.NO)
    choices = {c: _WORDS.get(c, c.capitalize()) if worded else c for c in entry.choices}
    if not asking and entry.basis == d.CHOSEN:
        choices[""] = "Work it out again"
    label = key.removeprefix("role.") if key.startswith("role.") else entry.question
    label = f"{label} (populations)" if key.startswith("role.") and key != entry.key else label
    hint = "Not sure. " * (entry.basis == d.DOUBT and not asking) + entry.evidence
    return Field("answers", label, entry.value, choices, entry.key, hint)


def understood(
    table: Table, entries: Sequence[d.Entry], prefix: str, *, private: bool
) -> Understood:
    own = {
        e.key.removeprefix(prefix): e
        for e in entries
        if e.key.startswith(POPULATION_FILE) == bool(prefix) and e.value
    }
    # Where the reading stopped at a question, the columns have no roles yet.
    unread = ("", *d.ROLES)
    roles = {
        name: own.pop(f"role.{name}", d.Entry(f"{prefix}role.{name}", "", "", unread))
        for name in table.columns
    }
    labels = [name for name, entry in roles.items() if entry.value in d.LABELS]
    rest = [entry for key, entry in own.items() if not key.startswith("column.")]
    first = [
        e
        for e in rest
        if e.basis != d.USUAL or e.key.removeprefix(prefix) in ("shape.table", "unit.population")
    ]
    return Understood(
        preview(table, labels if private else None),
        [entry_field(entry) for entry in roles.values()],
        [entry_field(entry) for entry in first],
        [entry_field(entry) for entry in rest if entry not in first],
    )


def more_totals(rows: Rows | None) -> list[Field]:
    """A way to mark any label as a total."""
    if rows is None or rows.description.shape == d.LINE_LIST:
        return []
    names = [n for n in rows.varying if rows.role(n) != d.CODE]
    fields = []
    for name in names:
        labels = distinct(rows.labels[name])
        choices = (
            {"": "Choose a row", **{x: x for x in labels if x}}
            if len(labels) <= _MOST_BOXES
            else {}
        )
        fields.append(Field("total", f"Mark a total in “{name}”", "", choices, name, numeric=False))
    return fields


def preview(table: Table, visible: Collection[str] | None) -> Preview:
    """The first rows as they were read. Only the ``visible`` columns are filled in, if given."""
    frame = table.to_frame(_PREVIEW_ROWS)
    caption = f"The first {len(frame)} of {counted(len(table), 'rows')} in {table.name}."
    if table.layout.heading_lines:
        first, last = table.layout.heading_lines
        caption += (
            f" The headings are on line {first}."
            if first == last
            else f" The headings are on lines {first} to {last}."
        )
    if visible is not None:
        frame[[name for name in table.columns if name not in visible]] = "···"
        caption += " Figures are hidden here, since a guideline may withhold some of them."
    return Preview(caption, table.columns, frame.to_numpy().tolist())


def _choice(name: str, label: str, value: Any, choices: Mapping[str, str]) -> Field:
    # A value set from Python may be none of the usual ones.
    text = "" if value is None else text_of(value) if isinstance(value, int | float) else str(value)
    return Field(name, label, text, {**choices, text: choices.get(text, text)})


def _typed(values: Mapping[str, Any], name: str, label: str) -> Field:
    return Field(name, label, "" if values[name] is None else typed(values[name]))


def reading(values: Mapping[str, Any], table: Table | None, sheets: Sequence[str]) -> list[Field]:
    fields = []
    if table is not None:
        columns = {"": "Work it out", **{name: name for name in table.columns}}
        for role in ("events", "population"):
            fields.append(_choice(role, f"{role.capitalize()} column", values[role], columns))
    if len(sheets) > 1:
        chosen = values["sheet"] or (table and table.sheet)
        fields.append(_choice("sheet", "Sheet", chosen, {name: name for name in sheets}))
    fields.append(
        Field(
            "heading_line",
            "Line of the headings, such as 3 or 3-4",
            values["heading_line"],
            numeric=False,
        )
    )
    marks = {"": "Detect it", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    fields.append(_choice("decimal", "Decimal mark", values["decimal"], marks))
    if not sheets:
        fields.append(_choice("encoding", "Encoding", values["encoding"], _ENCODINGS))
    return fields


def second_reading(
    options: Mapping[str, Any], table: Table | None, sheets: Sequence[str]
) -> list[Field]:
    values = {
        name: str(options.get(name) or "") for name in (*FILE_OPTIONS, "events", "population")
    }
    fields = [each for each in reading(values, table, sheets) if each.name in FILE_OPTIONS]
    return [
        replace(
            f, name="population file", column=f.name, label=f"Population file: {f.label.lower()}"
        )
        for f in fields
    ]


def label_roles(rows: Rows | None, entries: Sequence[d.Entry]) -> dict[str, str]:
    """The columns that figures can be pooled by, with their roles."""
    if rows is None:
        return {
            e.key[5:]: e.value for e in entries if e.key.startswith("role.") and e.value in d.LABELS
        }
    roles = {name: rows.role(name) for name in rows.labels}
    if rows.description.shape == d.LINE_LIST:
        # A case's own number or name would make a group of each case.
        roles = {
            n: role
            for n, role in roles.items()
            if role != d.GROUP or len(rows.labels[n].categories) < 0.9 * len(rows)
        }
    if rows.description.dated:
        roles |= {g: d.PERIOD for g in GRAINS if g.casefold() not in map(str.casefold, roles)}
    return roles


def analysis(
    values: Mapping[str, Any], roles: Mapping[str, str]
) -> tuple[list[Field], list[Field]]:
    """The usual choices, and those that fewer people need."""

    def choice(name: str, label: str, choices: Mapping[str, str]) -> Field:
        return _choice(name, label, values[name], choices)

    def columns(name: str, label: str, words: str, *wanted: str) -> list[Field]:
        names = {n: f"{words} {n}" for n, role in roles.items() if role in wanted}
        return [choice(name, label, {"": "No", **names})] if names or values[name] else []

    measure = "proportion" if values["share_of"] else values["measure"]
    rules = {key: guidelines.get(key).name for key in guidelines.KEYS}
    own = values["guideline"] == OWN_RULE or any(values[name] is not None for name in THRESHOLDS)
    fields = [
        choice(
            "measure",
            "Measure",
            {"rate": "Rate", "proportion": "Percentage", "count": "Count alone"},
        ),
        _choice(
            "guideline",
            "Guideline",
            OWN_RULE if own else values["guideline"],
            {"": "None", **rules, OWN_RULE: "Our own thresholds"},
        ),
        *(_typed(values, *each) for each in zip(THRESHOLDS, _THRESHOLDS, strict=True) if own),
        *(columns("age", "Adjust for age", "By", d.AGE) if measure == "rate" else ()),
    ]
    if values["age"]:
        standards = {key: standard_population(key).name for key in STANDARD_KEYS}
        fields.append(choice("standard", "Standard population", standards))
    if not values["trend"]:
        targets = {"": "Nothing", "overall": "The overall figure", "benchmark": "A benchmark"}
        fields.append(choice("compare", "Compare with", targets))
        if values["compare"] == "benchmark":
            fields.append(
                Field("benchmark", "Benchmark, in the same units", str(values["benchmark"]))
            )
    fields += columns("trend", "Trend over time", "Along", d.PERIOD)
    if measure == "rate" and not values["age"] and not values["trend"]:
        fields.append(
            _choice(
                "smooth",
                "Smooth the rates of small places",
                "yes" * values["smooth"],
                {"": "No", "yes": "Yes"},
            )
        )
    fields += columns("share_of", "Each as a share of the sum", "Across", *d.LABELS[:-1])

    more = []
    if measure != "count":
        more.append(
            choice("per", "Per", {"": "Automatic", **{str(per): typed(per) for per in MULTIPLIERS}})
        )
    if values["guideline"] in ("", OWN_RULE):
        methods = stats.methods(function_for(measure, bool(values["age"])))
        labeled = {name: method.label for name, method in methods.items()}
        more.append(
            choice("method", "Method", {"": f"Default: {next(iter(labeled.values()))}", **labeled})
        )
    if not values["guideline"] and not own:
        more.append(choice("confidence", "Confidence", {str(c): percent(c) for c in _LEVELS}))
    if not values["share_of"]:
        more.append(_typed(values, "suppressed_under", "Suppressed counts are known to be under"))
    more += [
        Field(name, f"{name.capitalize()} for the report", values[name], numeric=False)
        for name in ("title", "source")
    ]
    return fields, more


def pooling(values: Mapping[str, Any], roles: Mapping[str, str]) -> Boxes:
    choices = [name for name in roles if name not in (values["age"], values["trend"])]
    return Boxes(
        "by",
        "Pool the rows, to give one figure for each:",
        values["by"],
        list(dict.fromkeys([*choices, *values["by"]])),
    )


def filters(
    values: Mapping[str, Any], table: Table, rows: Rows | None, roles: Mapping[str, str]
) -> list[Boxes]:
    found = []
    for name in dict.fromkeys(
        [*(n for n, role in roles.items() if role != d.CODE), *values["where"]]
    ):
        column = (rows.labels if rows else table.cells).get(name)
        cells = [] if column is None else distinct(column)
        if len(cells) > 1 or name in values["where"]:
            chosen = values["where"].get(name, ())
            choices = (
                list(dict.fromkeys([*map(text_of, cells), *chosen]))
                if len(cells) <= _MOST_BOXES
                else []
            )
            found.append(Boxes("where", name, chosen, choices, name))
    return found
