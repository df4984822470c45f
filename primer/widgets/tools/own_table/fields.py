"""What the page's controls offer for the table in hand."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from primer import guidelines, stats
from primer.datasets.standards import STANDARD_KEYS, standard_population
from primer.formatting import counted, percent, typed
from primer.tables import headings
from primer.tables.grid import text_of
from primer.tables.options import function_for
from primer.tables.table import Table

_MOST_BOXES = 150
_PREVIEW_ROWS = 5
_MULTIPLIERS = (100, 1_000, 10_000, 100_000, 1_000_000)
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


@dataclass(frozen=True)
class Field:
    """A dropdown, or a box to type in if there are no choices."""

    name: str
    label: str
    value: str
    choices: Mapping[str, str] = field(default_factory=dict)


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


def preview(table: Table, visible: Collection[str] | None) -> Preview:
    """The first rows as they were read. Only the ``visible`` columns are filled in, if given."""
    frame = table.to_frame(_PREVIEW_ROWS)
    caption = f"The first {len(frame)} of {counted(len(table), 'rows')} in {table.name}."
    if visible is not None:
        frame[[name for name in table.columns if name not in visible]] = "···"
        caption += " Figures are hidden here, since a guideline may withhold some of them."
    return Preview(caption, table.columns, frame.to_numpy().tolist())


def _choice(name: str, label: str, value: Any, choices: Mapping[str, str]) -> Field:
    # A value set from Python may be none of the usual ones.
    text = "" if value is None else text_of(value) if isinstance(value, int | float) else str(value)
    return Field(name, label, text, {**choices, text: choices.get(text, text)})


def reading(
    values: Mapping[str, Any],
    table: Table | None,
    guessed: Mapping[str, str],
    sheets: Sequence[str],
) -> list[Field]:
    fields = []
    if table is not None:
        columns = {name: name for name in table.columns}
        for role in ("events", "population"):
            guess = f"{guessed[role]} (guessed)" if role in guessed else "Guess it"
            label = f"{role.capitalize()} column"
            fields.append(_choice(role, label, values[role], {"": guess, **columns}))
    if len(sheets) > 1:
        chosen = values["sheet"] or (table and table.sheet)
        fields.append(_choice("sheet", "Sheet", chosen, {name: name for name in sheets}))
    marks = {"": "Detect it", "point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}
    fields.append(_choice("decimal", "Decimal mark", values["decimal"], marks))
    if not sheets:
        fields.append(_choice("encoding", "Encoding", values["encoding"], _ENCODINGS))
    return fields


def analysis(values: Mapping[str, Any], labels: Sequence[str]) -> list[Field]:
    def choice(name: str, label: str, choices: Mapping[str, str]) -> Field:
        return _choice(name, label, values[name], choices)

    measures = {"rate": "Rate", "proportion": "Percentage"}
    multipliers = {str(per): typed(per) for per in _MULTIPLIERS}
    rules = {key: guidelines.get(key).name for key in guidelines.KEYS}
    fields = [
        choice("measure", "Measure", measures),
        choice("per", "Per", {"": "Automatic", **multipliers}),
        choice("guideline", "Guideline", {"": "None", **rules}),
    ]
    if not values["guideline"]:
        methods = stats.methods(function_for(values["measure"], bool(values["age"])))
        labeled = {name: method.label for name, method in methods.items()}
        default = f"Default: {next(iter(labeled.values()))}"
        fields.append(choice("method", "Method", {"": default, **labeled}))
        fields.append(choice("confidence", "Confidence", {str(c): percent(c) for c in _LEVELS}))
    if values["measure"] == "rate":
        ages = {name: f"By {name}" for name in _without_codes(labels)}
        fields.append(choice("age", "Adjust for age", {"": "No", **ages}))
    if values["age"]:
        standards = {key: standard_population(key).name for key in STANDARD_KEYS}
        fields.append(choice("standard", "Standard population", standards))
    targets = {"": "Nothing", "overall": "The overall figure", "benchmark": "A benchmark"}
    fields.append(choice("compare", "Compare with", targets))
    if values["compare"] == "benchmark":
        fields.append(Field("benchmark", "Benchmark, in the same units", str(values["benchmark"])))
    return fields


def pooling(values: Mapping[str, Any], labels: Sequence[str]) -> Boxes:
    choices = [name for name in labels if name != values["age"]]
    label = "Pool the rows, to give one figure for each:"
    return Boxes("by", label, values["by"], choices)


def filters(values: Mapping[str, Any], table: Table, labels: Sequence[str]) -> list[Boxes]:
    found = []
    for name in dict.fromkeys([*_without_codes(labels), *values["where"]]):
        cells = table.cells[name].distinct if name in table.cells else ()
        if len(cells) > 1:
            choices = [text_of(cell) for cell in cells] if len(cells) <= _MOST_BOXES else []
            found.append(Boxes("where", name, values["where"].get(name, ()), choices, name))
    return found


def _without_codes(labels: Sequence[str]) -> list[str]:
    return [code for code in labels if not any(headings.is_code_of(code, name) for name in labels)]
