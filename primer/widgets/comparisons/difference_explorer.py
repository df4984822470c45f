"""Two groups, with every method's and every guideline's verdict."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from primer import formatting, guidelines, stats
from primer.charts import Axis, Interval, Plot, interval_plot
from primer.guidelines import Ruling
from primer.stats import Comparison, Estimate, Overlap
from primer.widgets import wording
from primer.widgets.comparisons import comparison_inputs
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    Count,
    Denominator,
    Explorer,
    Per,
    Preset,
    Table,
)

_Compare = Callable[..., Comparison]

_SCALES: dict[str, dict[str, _Compare]] = {
    "rate": {"ratio": stats.rate_ratio, "difference": stats.rate_difference},
    "proportion": {"difference": stats.proportion_difference, "ratio": stats.proportion_ratio},
}
_SHORT_LABELS = {"wald-pooled": "Wald, pooled", "wald-log": "Wald, log scale"}
# Overlap with this many standard errors stands in for a test at 95%, and at no other level.
_NARROW_Z = 1.41
_ROW_HEIGHT = 20
_VERDICT_ROOM = 200
_TEXAS = "Texas births, 1996-97, from the NBDPN guidelines."


class _Test(NamedTuple):
    label: str
    function: _Compare
    scale: str


_TESTS = {
    measure: {
        name: _Test(_SHORT_LABELS.get(name, method.label.partition(" (")[0]), function, scale)
        for scale, function in scales.items()
        for name, method in stats.methods(function).items()
    }
    for measure, scales in _SCALES.items()
}


def _method_choice(measure: str) -> Choice:
    return Choice("Method", {k: f"{v.label} ({v.scale})" for k, v in _TESTS[measure].items()})


def _example(name: str, credit: str, *numbers: float, method: str, per: float = 0) -> Preset:
    """A preset of two rates, or of two percentages if it has no ``per``."""
    names = ("events1", "population1", "events2", "population2")
    kind = (
        {"measure": "rate", "per": per, "rate_method": method}
        if per
        else {"measure": "proportion", "proportion_method": method}
    )
    return Preset(name, credit, **dict(zip(names, numbers, strict=True)), **kind)


class DifferenceExplorer(Explorer):
    """Two rates or percentages: the chosen test, and what every other check would have said."""

    title = "Two groups: is the difference more than chance?"

    events1 = Count("Events, first group", 12)
    population1 = Denominator("Denominator, first group", 722)
    events2 = Count("Events, second group", 7)
    population2 = Denominator("Denominator, second group", 722)
    measure = comparison_inputs.MeasureChoice()
    per = Per(1_000)
    confidence = Confidence()
    rate_method = _method_choice("rate")
    proportion_method = _method_choice("proportion")

    presets = (
        _example(
            "12 infant deaths against 7",
            "The second year is an example from Utah IBIS-PH. The first is invented.",
            *(12, 722, 7, 722),
            method="exact",
            per=1_000,
        ),
        _example(
            "7 cases against 8",
            f"Holoprosencephaly: African American mothers first, White mothers second. {_TEXAS}",
            *(7, 29_254, 8, 102_193),
            method="exact",
            per=10_000,
        ),
        _example(
            "835 cases against 133",
            f"Atrial septal defect: Hispanic mothers first, African American second. {_TEXAS}",
            *(835, 160_094, 133, 29_254),
            method="wald",
            per=10_000,
        ),
        _example(
            "Death rates of 20 and 10",
            "An example from the NCHS Compressed Mortality File documentation.",
            *(10, 500, 20, 2_000),
            method="wald",
            per=1_000,
        ),
        _example(
            "Births in two counties",
            "Births to women aged 15-44. An example from McCandless and Oliva (2003).",
            *(140, 2_000, 400, 8_000),
            method="wald",
            per=1_000,
        ),
        _example(
            "Smoking in pregnancy",
            "Births to smokers in 2000 (first) and 2005. An example from Buescher (2008).",
            *(150, 700, 125, 750),
            method="wald",
        ),
        _example(
            "Low birth weight",
            "Babies of smokers first, then of non-smokers. From McCandless and Oliva (2003).",
            *(14, 158, 48, 842),
            method="wald-pooled",
        ),
    )

    @property
    def _numbers(self) -> tuple[float, float, float, float]:
        return self.events1, self.population1, self.events2, self.population2

    @property
    def _per(self) -> dict[str, float]:
        return {"per": self.per} if self.measure == "rate" else {}

    def _unused(self) -> Collection[str]:
        return ["proportion_method"] if self.measure == "rate" else ["per", "rate_method"]

    def _explain(self) -> Answer:
        groups = {"first": self._numbers[:2], "second": self._numbers[2:]}
        if self.measure != "rate":
            for place, numbers in groups.items():
                comparison_inputs.check_part(*numbers, f"the {place} group's ")
        first, second = (
            comparison_inputs.figure(
                self.measure, *each, self.per, confidence=self.confidence
            ).result
            for each in groups.values()
        )
        tests = _TESTS[self.measure]
        calls = {name: self._call(name, test) for name, test in tests.items()}
        call = calls[self.rate_method if self.measure == "rate" else self.proportion_method]
        checks = {tests[name].label: each.result for name, each in calls.items()}
        checks["Overlap"] = stats.overlap(first, second)
        if self.confidence == 0.95:
            checks[f"Overlap with {_NARROW_Z}"] = stats.overlap(first, second, z=_NARROW_Z)
        return Answer(
            call=call,
            sentence=self._sentence(call.result),
            cautions=[*call.result.notes, *self._cautions(call.result, checks)],
            plots=comparison_inputs.aligned(
                [self._groups_plot(first, second), _verdicts_plot(checks, call.result)],
                right=_VERDICT_ROOM,
            ),
            tables=[self._guidelines_table()],
        )

    def _call(self, method: str, test: _Test) -> Call:
        per = self._per if test.scale == "difference" else {}
        return Call(test.function, *self._numbers, **per, method=method, confidence=self.confidence)

    def _sentence(self, result: Comparison) -> str:
        word = comparison_inputs.word_for(self.measure)
        verdict = f"**{'' if result.significant else 'not '}statistically significant**"
        if math.isnan(result.value):
            return (
                f"Neither group has any events, so there is no ratio. The difference is {verdict}."
            )
        if _fails(result):
            return "This method **cannot be used** when a group has no events. Choose another."
        if result.null == 0:
            said = f"The first {word} minus the second is {wording.stated(result)}"
        else:
            said = f"The first {word} divided by the second is {wording.stated(result)}"
        return f"{said}. The difference is {verdict}."

    def _cautions(
        self, result: Comparison, checks: Mapping[str, Comparison | Overlap]
    ) -> Iterator[str]:
        if len({each.significant for each in checks.values() if not _fails(each)}) > 1:
            yield "The checks disagree. Report the one you chose before you saw the numbers."
        elif not result.significant and not _fails(result):
            yield comparison_inputs.NOT_SHOWN
        elif min(self.events1, self.events2) < wording.FEW_EVENTS:
            yield comparison_inputs.FEW_IN_A_GROUP

    def _groups_plot(self, first: Estimate, second: Estimate) -> Plot:
        # Enough decimals to show whether the intervals overlap.
        facing = [(first.low, second.high), (second.low, first.high)]
        places = formatting.decimals_apart(facing, max(first.decimals, second.decimals))
        rows = []
        for label, each in (("First group", first), ("Second group", second)):
            value = each.value_text(places).removesuffix(each.unit.words)
            text = f"{value} ({each.limits_text(places)})"
            rows.append(Interval.of(label, each, text=text, tone="other"))
        axis = comparison_inputs.figure_axis(self._axis, first, [first.high, second.high])
        return replace(interval_plot(rows, axis), height=48)

    def _guidelines_table(self) -> Table:
        kind = f"compare_{self.measure}s"
        every = [guidelines.get(key) for key in guidelines.KEYS]
        rows = [
            (each.name, _ruled(getattr(each, kind)(*self._numbers, **self._per)))
            for each in every
            if each.covers(kind)
        ]
        heading = f"Guideline ({len(every) - len(rows)} others have no rule)"
        return Table((heading, "Its verdict, by its own method and level"), rows)


def _fails(check: Comparison | Overlap) -> bool:
    """A count of 0 has no logarithm, so the p-value of 1 that this method gives is no verdict."""
    return check.method == "wald-log" and math.isinf(check.high)


def _verdicts_plot(checks: Mapping[str, Comparison | Overlap], chosen: Comparison) -> Plot:
    rows = []
    for label, each in checks.items():
        p = each.p_value if isinstance(each, Comparison) else math.nan
        verdict = comparison_inputs.significance(each.significant)
        if _fails(each):
            p, verdict = math.nan, "fails with a count of 0"
        text = verdict if math.isnan(p) else f"{formatting.p_value(p, each.confidence)}, {verdict}"
        rows.append(
            Interval(label, p, p, p, text, "alert" if each.significant else "main", each is chosen)
        )
    axis = Axis(
        "p-value", 0.001, 1, log=True, ticks={p: formatting.typed(p) for p in (0.001, 0.01, 0.1, 1)}
    )
    cutoff = 1 - chosen.confidence
    plot = interval_plot(rows, axis, reference=(cutoff, f"Cut-off: {formatting.plain(cutoff)}"))
    return replace(plot, height=_ROW_HEIGHT * len(rows))


def _ruled(ruling: Ruling) -> str:
    """A guideline's verdict in a few words."""
    result = ruling.result
    if result is None:
        withheld = ruling.status == "withhold"
        return (
            "Too few to compare: show only the counts" if withheld else "Its formula does not apply"
        )
    how = (
        formatting.p_value(result.p_value, result.confidence)
        if isinstance(result, Comparison)
        else "overlap check"
    )
    caution = ", with a caution" if ruling.status == "caution" else ""
    return f"{comparison_inputs.significance(ruling.significant).capitalize()} ({how}){caution}"
