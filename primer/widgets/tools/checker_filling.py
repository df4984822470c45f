"""What the checker's boxes hold for a published example, or for a pasted result."""

from collections.abc import Mapping
from typing import Any

from primer import checking, guidelines
from primer.checking import entries as boxes
from primer.checking.entries import PRINTED, counts_for
from primer.checking.result_kinds import DESIGN, MEASURES
from primer.formatting import typed
from primer.widgets.engine import Preset

_SOURCES = {
    "north-carolina": "North Carolina",
    "nbdpn": "NBDPN",
    "nchs-cmf": "NCHS",
    "utah": "Utah",
    "fhop": "FHOP",
}
# What a new example or a newly pasted result starts from.
CLEARED: dict[str, Any] = dict.fromkeys((*PRINTED, *DESIGN, "size", "method"), "")
CLEARED |= {"no_counts": False, "confirmed": False, "survey": False}


def inputs_of(example: checking.Example) -> dict[str, Any]:
    """The inputs that show an example; none if the controls cannot express it."""
    if example.measure not in MEASURES or MEASURES[example.measure].of_rows or example.table:
        return {}
    return {
        **CLEARED,
        "measure": example.measure,
        **dict(zip(counts_for(example.measure), example.numbers, strict=True)),
        **({"per": example.per} if example.per else {}),
        **{part: example.printed.get(part, "") for part in PRINTED},
        "confidence": 0.95,
    }


def inputs_read(entries: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs that show a pasted result."""
    found = {**CLEARED, **entries}
    found |= {name: typed(entries[name]) for name in DESIGN if name in entries}
    found["survey"] = any(name in entries for name in DESIGN)
    if not boxes.has_counts(entries):
        size = entries.get(size_box(entries["measure"]))
        found["size"] = "" if size is None else typed(size)
        found["no_counts"] = not MEASURES[entries["measure"]].of_rows
    return found


def size_box(measure: str) -> str:
    return "population" if measure == "proportion" else "events"


def preset_of(example: checking.Example) -> Preset:
    return Preset(
        f"{_SOURCES[example.source]}: {example.title}",
        f"From {guidelines.get(example.source).source}.",
        **{**inputs_of(example), "method": example.method_label},
        example=example.key,
        text="",
    )
