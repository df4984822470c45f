"""Check a published example, or a result that the learner types in."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import ipywidgets

from primer import checking, guidelines
from primer.charts import Interval, Plot, interval_plot
from primer.checking import candidates, printed, published_examples, result_kinds
from primer.checking.result_kinds import MEASURES
from primer.errors import InputError
from primer.stats import Step
from primer.widgets import wording
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    Control,
    Count,
    Denominator,
    Explorer,
    Input,
    Link,
    Number,
    Per,
    Preset,
    Words,
    ladder,
)
from primer.widgets.tools.example_verdicts import Verdicts

_PARTS = ("value", "low", "high", "margin", "p_value")
_GROUPS = ("events", "population", "events2", "population2")
_BEST = ("The best fit", "")
_SOURCES = {
    "north-carolina": "North Carolina",
    "nbdpn": "NBDPN",
    "nchs-cmf": "NCHS",
    "utah": "Utah",
    "fhop": "FHOP",
}
_VERDICTS = {"reproduced": "It fits.", "slip": "It has a slip.", "nothing fits": "It does not fit."}


class _AsPrinted(Input[str]):
    """A box that keeps a number as text, so that 3.90 is not taken for 3.9. It may be empty."""

    def __init__(self, label: str) -> None:
        super().__init__(label, "")

    def validate(self, obj: Any, value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | Real):
            raise InputError(f"{self.name} must be text, such as '3.90', but it is {value!r}.")
        return str(value).strip()

    def extremes(self) -> Sequence[str]:
        return ("", "0", "0.05", "-1.80", "1,000,000")

    def control(self, link: Link) -> Control:
        box = ipywidgets.Text(
            link.current(),
            description=self.label,
            continuous_update=False,
            layout=link.layout,
            _dom_classes=["primer-number"],
        )
        box.observe(lambda change: link.submit(change.new.strip()), "value")
        return Control((box,), lambda value: setattr(box, "value", value))


class _AnyPer(Per):
    """Sources also print proportions as fractions of 1."""

    def __init__(self, default: float) -> None:
        super().__init__(default)
        self.options = {1: self.label_of(1), **self.options}


class _ExampleKey(Words):
    def validate(self, obj: Any, value: Any) -> str:
        key = super().validate(obj, value)
        return published_examples.example(key).key if key else ""

    def extremes(self) -> Sequence[str]:
        return ("", "fhop-benchmark", "utah-t-values-1-0.001")


class _MethodLabel(Words):
    """A dropdown whose options the widget fills in, since they depend on the measure."""

    def control(self, link: Link) -> Control:
        dropdown = ipywidgets.Dropdown(
            options=[_BEST],
            description="Method for the working",
            layout=link.layout,
            _dom_classes=["primer-choice", "primer-wide"],
        )
        dropdown.observe(lambda change: link.submit(change.new), "value")
        return Control((dropdown,), lambda value: None)


def _number_inputs(measure: str) -> tuple[str, ...]:
    if measure == "indirect_ratio":
        return ("events", "expected")
    return _GROUPS[: len(MEASURES[measure].numbers)]


def _inputs_of(example: checking.Example) -> dict[str, Any]:
    """The inputs that show an example; none if the controls cannot express it."""
    if example.measure not in MEASURES or example.table:
        return {}
    return {
        "measure": example.measure,
        **dict(zip(_number_inputs(example.measure), example.numbers, strict=True)),
        **({"per": example.per} if example.per else {}),
        **{part: example.printed.get(part, "") for part in _PARTS},
        "confidence": 0.95,
    }


def _preset(example: checking.Example) -> Preset:
    return Preset(
        f"{_SOURCES[example.source]}: {example.title}",
        f"From {guidelines.get(example.source).source}.",
        example=example.key,
        method=example.method_label,
        **_inputs_of(example),
    )


class ExampleChecker(Explorer):
    """Which methods reproduce a printed result. ``example`` is a key of ``checking.catalog()``."""

    title = "Check a worked example"

    example = _ExampleKey()
    measure = Choice(
        "What was worked out",
        {
            "rate": "A rate",
            "count": "A count",
            "proportion": "A percentage or proportion",
            "indirect_ratio": "Observed over expected",
            "rate_difference": "One rate minus another",
            "rate_ratio": "One rate over another",
            "proportion_difference": "One percentage minus another",
            "proportion_ratio": "One percentage over another",
        },
    )
    events = Count("Events", 7)
    population = Denominator("Denominator", 722)
    expected = Number("Expected events", 6, ladder(0.1, 10_000), least=0.001, most=1e12)
    events2 = Count("Events, group 2", 8)
    population2 = Denominator("Denominator 2", 2_000)
    per = _AnyPer(1_000)
    value = _AsPrinted("Printed figure")
    low = _AsPrinted("Printed lower limit")
    high = _AsPrinted("Printed upper limit")
    margin = _AsPrinted("Printed ± margin")
    p_value = _AsPrinted("Printed p-value")
    confidence = Confidence()
    method = _MethodLabel()

    presets = (
        Preset(
            "Type your own numbers",
            "Type the printed numbers exactly as they stand, with any final zeros.",
            example="",
            method="",
            **dict.fromkeys(_PARTS, ""),
        ),
        *map(_preset, published_examples.worked_examples().values()),
        _preset(published_examples.example("fhop-poisson-factors-8-low")),
    )

    def __init__(self, **start: Any) -> None:
        super().__init__(**start)
        for preset in self.presets[1:]:
            if preset.values["example"] == self.example:
                self._examples.value = preset

    @staticmethod
    def verdicts() -> Explorer:
        """A table of the published examples' verdicts, to show beside the checker."""
        return Verdicts()

    def _panels(self, layout: ipywidgets.Layout) -> list[ipywidgets.DOMWidget]:
        panels = super()._panels(layout)
        rest = [each for each in panels[1].children if each is not self._examples]
        panels[1].children = [self._examples, *rest]
        return panels

    def _follow(self, changed: Collection[str]) -> Mapping[str, Any]:
        if self.example and "example" in changed:
            example = published_examples.example(self.example)
            return {**_inputs_of(example), "method": example.method_label}
        following: dict[str, Any] = {}
        if self.example and set(changed) - {"method"}:
            following["example"] = ""
        if "measure" in changed and "per" not in changed:
            usual = MEASURES[self.measure].per
            if usual and (usual > 100) != (self.per > 100):
                following["per"] = usual
        return following

    def _unused(self) -> Collection[str]:
        if self.example and not _inputs_of(published_examples.example(self.example)):
            return set(self._inputs())
        measure = MEASURES[self.measure]
        unused = {*_GROUPS, "expected"} - set(_number_inputs(self.measure))
        unused |= set() if measure.per else {"per"}
        unused |= set() if measure.tested else {"p_value"}
        return unused | ({"margin"} if measure.noun == "ratio" else set())

    def _explain(self) -> Answer:
        example = published_examples.example(self.example) if self.example else None
        if example and not _inputs_of(example):
            return Answer(
                sentence=_verdict(example),
                result=example.result,
                code=f'checking.catalog()["{example.key}"].result',
                cautions=[*filter(None, [example.remark]), *example.result.notes],
            )
        numbers = [getattr(self, name) for name in _number_inputs(self.measure)]
        per = self.per if MEASURES[self.measure].per else None
        given = result_kinds.given_numbers(self.measure, tuple(numbers), per)
        offered = candidates.methods_for(given)
        self._offer([candidate.label for candidate in offered])
        chosen = next((candidate for candidate in offered if candidate.label == self.method), None)
        options = {**given.options, "confidence": self.confidence}
        parts = [part for part in _PARTS if getattr(self, part) and part not in self._unused()]
        if not parts:
            return self._unprinted(chosen or offered[0], numbers, options)

        shown = {part: getattr(self, part) for part in parts}
        call = Call(checking.check, self.measure, *numbers, **shown, **options)
        found: checking.Check = call.result
        fits = [each for each in found.matches if each.confidence == self.confidence]
        worked = next(
            (m for m in (*fits, *found.methods) if chosen and _is_by(m, chosen)), found.best
        )
        if example:
            sentence, cautions = _verdict(example), [example.remark] if example.remark else []
            if example.verdict == "agrees" and len(fits) > 1 and parts != ["value"]:
                cautions.append(found.headline())
        else:
            sentence = f"**{_VERDICTS[found.verdict]}** {found.headline()}"
            names = tuple(guidelines.get(key).name for key in found.guidelines)
            cautions = replace(found, guidelines=names).details()
        return Answer(
            call=call,
            sentence=sentence,
            cautions=cautions,
            plots=[self._plot(found, fits, worked, offered)],
            working=lambda: [Step(f"Method: {worked.label}"), *worked.result.working],
        )

    def _unprinted(
        self, candidate: candidates.Candidate, numbers: list[float], options: dict[str, float]
    ) -> Answer:
        call = Call(candidate.measure.function, *numbers, method=candidate.method, **options)
        row = Interval.of(candidate.label, call.result, strong=True)
        return Answer(
            call=call,
            sentence=f"{candidate.label} gives {wording.stated(call.result)}. Type the printed limits "
            "to check them.",
            cautions=call.result.notes,
            plots=[self._drawn([row], call.result.unit.label)],
        )

    def _plot(
        self,
        found: checking.Check,
        fits: list[checking.Match],
        worked: checking.Match,
        offered: list[candidates.Candidate],
    ) -> Plot:
        typed = {name: each.value for name, each in found.printed.items()}
        center, margin = typed.get("value", math.nan), typed.get("margin", math.nan)
        limits = {k: v for k, v in found.printed.items() if k in ("low", "high", "margin")}
        ends = typed.get("low", center - margin), typed.get("high", center + margin)
        told = printed.described(limits or found.printed)
        rows = [Interval("Printed", center, *ends, told, "alert", True)]
        for candidate in offered:
            match = next((m for m in (*fits, *found.methods) if _is_by(m, candidate)), None)
            fit = match in fits and list(typed) != ["value"]
            if match and (
                candidate.measure is offered[0].measure or fit or match in (worked, found.best)
            ):
                own = limits or {k: v for k, v in found.printed.items() if k == "p_value"}
                text = printed.described(own, printed.figures_of(match.result)) if own else None
                text = f"{text}: fits" if fit else text
                tone: Any = "other" if fit else "muted"
                strong = match is worked
                rows.append(
                    Interval.of(candidate.label, match.result, text=text, tone=tone, strong=strong)
                )
        return self._drawn(rows, worked.result.unit.label)

    def _drawn(self, rows: list[Interval], unit: str) -> Plot:
        noun = MEASURES[self.measure].noun
        title = "Percentage" if unit == "%" else f"{noun.capitalize()} {unit}".strip()
        ends = [end for row in rows for end in (row.value, row.low, row.high)]
        return interval_plot(rows, self._axis(title, ends, log=noun == "ratio"))

    def _offer(self, labels: list[str]) -> None:
        (dropdown,) = self._controls["method"].widgets
        options = (_BEST, *((label, label) for label in labels))
        with self._ignoring_controls():
            if dropdown.options != options:
                dropdown.options = options
            dropdown.value = self.method if self.method in labels else ""


def _is_by(match: checking.Match, candidate: candidates.Candidate) -> bool:
    return (match.method, match.family) == (candidate.method, candidate.family)


def _verdict(example: checking.Example) -> str:
    opening = {"agrees": "It agrees."}.get(example.verdict, f"{example.verdict.capitalize()}.")
    title = example.title if example.title.endswith("?") else f"{example.title}."
    return f"{guidelines.get(example.source).name}. {title} **{opening}** {example.explanation}"
