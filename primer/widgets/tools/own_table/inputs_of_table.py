"""The page's inputs, and how they become the options of an analysis or come from saved settings."""

from collections.abc import Mapping
from typing import Any

import traitlets

from primer.datasets.standards import STANDARD_KEYS
from primer.errors import InputError
from primer.parsing import read_number
from primer.stats.notes import FEW_EVENTS
from primer.tables.describing import description as d
from primer.tables.options import MEASURES, OVERALL, THRESHOLDS, Options, as_answers, as_names
from primer.tables.settings import FILE_OPTIONS, Settings

OWN_RULE = "own"
_NUMBERS = ("per", "suppressed_under", *THRESHOLDS)
_OF_COLUMNS = ("events", "population", "by", "where", "age", "share_of", "trend", "answers")
# A new table starts without these.
OF_ONE_TABLE = (
    *FILE_OPTIONS,
    *_OF_COLUMNS,
    "per",
    "count_rows",
    "suppressed_under",
    "smooth",
    "title",
    "source",
)
INPUTS = (
    *OF_ONE_TABLE,
    *("measure", "method", "confidence", "guideline", "standard", "compare", "benchmark"),
    *THRESHOLDS,
)


class TableInputs(traitlets.HasTraits):
    """Named as the options of ``primer.tables.analyze`` are."""

    sheet = traitlets.CUnicode("")
    encoding = traitlets.Unicode("")
    decimal = traitlets.Unicode("")
    heading_line = traitlets.CUnicode("")
    events = traitlets.Unicode("")
    population = traitlets.Unicode("")
    count_rows = traitlets.Bool(False)
    answers = traitlets.Dict()
    by = traitlets.Any(())
    where = traitlets.Dict()
    measure = traitlets.Enum(MEASURES, "rate")
    share_of = traitlets.Unicode("")
    per = traitlets.CFloat(None, allow_none=True)
    method = traitlets.Unicode("")
    confidence = traitlets.CFloat(0.95)
    guideline = traitlets.Unicode("")
    caution_under = traitlets.CFloat(None, allow_none=True)
    withhold_under = traitlets.CFloat(None, allow_none=True)
    private_under = traitlets.CFloat(None, allow_none=True)
    suppressed_under = traitlets.CFloat(None, allow_none=True)
    age = traitlets.Unicode("")
    standard = traitlets.Enum(STANDARD_KEYS, "us2000")
    compare = traitlets.Enum(["", OVERALL, "benchmark"], OVERALL)
    benchmark = traitlets.CUnicode("")
    trend = traitlets.Unicode("")
    smooth = traitlets.Bool(False)
    title = traitlets.Unicode("")
    source = traitlets.Unicode("")


def options_from(values: Mapping[str, Any]) -> Options:
    given = {name: values[name] for name in Options.__dataclass_fields__}
    given = {name: value for name, value in given.items() if value != ""}
    if values["guideline"] == OWN_RULE:
        del given["guideline"]
    if not values["age"]:
        del given["standard"]
    if values["trend"]:
        given.pop("compare", None)
    elif values["compare"] == "benchmark":
        if not values["benchmark"].strip():
            raise InputError("Type the benchmark, in the same units as the figures.")
        given["compare"] = values["benchmark"]
    return Options(**given)


def inputs_from(saved: Settings) -> dict[str, Any]:
    """Every input. The page reads no path, so a standard in a file of its own is refused."""
    values = dict.fromkeys(INPUTS) | {
        **saved.analysis,
        **saved.file,
        "answers": dict(saved.answers),
    }
    if values["standard"] is not None and values["standard"] not in STANDARD_KEYS:
        raise InputError(
            "These settings use a standard population of their own, which needs the command "
            "primer table."
        )
    compare = values["compare"]
    if compare is not None and str(compare).lower() != OVERALL:
        values |= {"compare": "benchmark", "benchmark": compare}
    else:
        values["compare"] = OVERALL if compare else ""
    if any(values[name] is not None for name in THRESHOLDS):
        values["guideline"] = values["guideline"] or OWN_RULE
    return values


def changes(values: Mapping[str, Any], name: str, value: Any, column: str | None) -> dict[str, Any]:
    """One control's new value, with the choices that it makes meaningless."""
    if name == "where":
        kept = (
            [part for part in value.split(";") if part.strip()] if isinstance(value, str) else value
        )
        return {"where": {k: v for k, v in {**values["where"], str(column): kept}.items() if v}}
    if name == "answers":
        return _answered(values, str(column), str(value))
    if name == "total":
        return _answered(values, f"total.{column}: {value}", d.YES) if value else {}
    if name in _NUMBERS:
        value = read_number(value) if value.strip() else None
    elif name == "smooth":
        value = bool(value)
    without = [each for each in as_names(values["by"]) if each != value]
    own = {"caution_under": FEW_EVENTS} if value == OWN_RULE else {"method": None}
    answers = {
        k: v
        for k, v in as_answers(values["answers"]).items()
        if v != name and k != f"column.{name}"
    }
    following: dict[str, dict[str, Any]] = {
        "sheet": dict.fromkeys(OF_ONE_TABLE),
        **dict.fromkeys(("encoding", "heading_line"), dict.fromkeys(_OF_COLUMNS)),
        **{role: {"answers": answers} for role in ("events", "population")},
        "measure": dict.fromkeys(("method", "per", "age", "smooth", "share_of")),
        "share_of": dict.fromkeys(("method", "per", "age", "smooth", "suppressed_under"))
        | {"measure": "proportion"},
        "guideline": {**dict.fromkeys((*THRESHOLDS, "confidence")), **own},
        "age": {"method": None, "smooth": None, "by": without},
        "trend": {"smooth": None, "by": without},
    }
    return {**following.get(name, {}), name: value}


def _answered(values: Mapping[str, Any], key: str, choice: str) -> dict[str, Any]:
    answers, more = as_answers(values["answers"]), dict[str, Any]()
    start, role, column = key.partition("role.")
    if key == "shape.table":
        more = {"count_rows": False, "events": None}
    elif (
        role and choice in (d.EVENTS, d.POPULATION) and answers.get(f"{start}shape.table") != d.WIDE
    ):
        # One column has that role, so the one that had it gives it up.
        rivals = [k for k, v in answers.items() if k.startswith(f"{start}role.") and v == choice]
        answers = {
            k: v for k, v in answers.items() if k not in (*rivals, f"{start}column.{choice}")
        }
        more = {choice: None}
    if role and not start:
        gone = [n for n in ("events", "population") if values[n] == column]
        if choice not in d.LABELS:
            gone += [name for name in ("age", "share_of", "trend") if values[name] == column]
            more["by"] = [name for name in as_names(values["by"]) if name != column]
            more["where"] = {name: kept for name, kept in values["where"].items() if name != column}
        more |= dict.fromkeys(gone)
        answers = {
            k: v for k, v in answers.items() if not (k.startswith("column.") and v == column)
        }
    return {**more, "answers": {k: v for k, v in {**answers, key: choice}.items() if v}}
