"""Direct adjustment from an editable table by age, for one place or two."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from primer import stats
from primer.charts import Interval, Plot, interval_plot
from primer.charts.style import Tone
from primer.datasets.down_syndrome import BirthsByAge, michigan_down_syndrome, texas_down_syndrome
from primer.errors import InputError
from primer.formatting import fixed, percent
from primer.stats import Comparison, Estimate, Step
from primer.widgets import wording
from primer.widgets.adjustment.adjustment_wording import verdict, with_limits
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Confidence,
    MethodChoice,
    Per,
    Preset,
    Switch,
    Table,
)
from primer.widgets.engine.grid import Counts, Grid, GridExplorer, Place

_CLUSTER, _TEXAS = texas_down_syndrome()
_FIRST, *_, _FIFTH, _MICHIGAN = michigan_down_syndrome()
_MOTHERS = {"texas": _TEXAS, "michigan": _MICHIGAN}
_STANDARDS = {
    "texas": "Texas births, 1996-97",
    "michigan": "Michigan births",
    "table": "The table's own population",
    "us2000": "US 2000 standard",
    "esp2013": "European 2013 standard",
    "who": "WHO world standard",
    "segi": "Segi world standard",
}
_TONES: tuple[Tone, ...] = ("main", "alert")


def _births(*places: BirthsByAge) -> Counts:
    real = tuple(Place.real(each.name, each.cases, each.births) for each in places)
    return Counts(places[0].ages, real, "cases", "live births")


_INVENTED = Counts(
    ("0-24", "25-44", "45-64", "65-74", "75+"),
    (
        Place("East", (36, 66, 150, 130, 300), (30_000, 24_000, 20_000, 7_000, 5_000)),
        Place("West", (14, 30, 125, 210, 640), (28_000, 25_000, 25_000, 10_000, 8_000)),
    ),
    "deaths",
)
_TABLES = {
    "texas": _births(_CLUSTER),
    "michigan": _births(_FIFTH._replace(name="Fifth or later"), _FIRST._replace(name="First-born")),
    "invented": _INVENTED,
}


class AgeAdjuster(GridExplorer):
    """A directly adjusted rate, or two and their ratio. For numbers of your own:

    ``AgeAdjuster(table={"Here": {"0-64": (12, 9_000), "65+": (40, 1_000)}}, standard="us2000")``
    """

    title = "A directly adjusted rate"

    table = Grid("Age", _TABLES)
    standard = Choice("Standard", _STANDARDS)
    method = MethodChoice(stats.direct_rate)
    all_methods = Switch("Show all five methods", False)
    per = Per(10_000)
    confidence = Confidence()

    presets = (
        Preset(
            "Down syndrome in three Texas counties",
            "Mothers' ages in 1992-94, from the NBDPN guidelines.",
            table=_TABLES["texas"],
            standard="texas",
            per=10_000,
        ),
        Preset(
            "Down syndrome by birth order in Michigan",
            "Mothers' ages, from Stark and Mantel (1966), as tabulated by Fleiss (1981).",
            table=_TABLES["michigan"],
            standard="michigan",
            per=100_000,
        ),
        Preset(
            "Deaths in two invented counties",
            "Invented numbers.",
            table=_INVENTED,
            standard="us2000",
            per=100_000,
        ),
    )

    def _explain(self) -> Answer:
        places = self.table.places
        if len(places) > 2 or not all(place.events for place in places):
            raise InputError("The table needs events and population, for one place or two.")
        for place in places:
            self._check_place(place)
        calls = [self._adjusted(place, self.method) for place in places]
        rates = [call.result for call in calls]
        if any(math.isnan(rate.value) for rate in rates):
            raise InputError("Each place needs some population in an age group of the standard.")
        shown = "Adjusted to " + self._standard_name() + ", "
        cautions = [*self._cautions(rates)]
        plots = [self._methods_plot() if self.all_methods else self._rates_plot(rates)]
        # If groups were joined to match the standard, only the working shows them.
        kept = len(rates[0].inputs["weights"]) == len(self.table.groups)
        tables = [self._parts(rates)] if kept else []
        if len(places) == 1:
            plain = self._crude(places[0])
            crude = plain.value_text(max(plain.decimals, rates[0].decimals))
            sentence = f"{shown}the rate is {wording.stated(rates[0])}. The crude rate is {crude}."
            return Answer(
                call=calls[0], sentence=sentence, cautions=cautions, plots=plots, tables=tables
            )
        # Tiwari's interval has a matching test. The others are compared by the safe default.
        method = "tiwari" if self.method == "tiwari" else "gamma"
        if method != self.method:
            cautions.append("The ratio's interval is by the gamma method, not the one chosen.")
        call = Call(stats.direct_rate_ratio, *calls, method=method, confidence=self.confidence)
        return Answer(
            call=call,
            sentence=shown + self._compared(rates, call.result),
            cautions=cautions,
            plots=plots,
            tables=tables,
            working=lambda: self._steps(rates, call.result),
        )

    def _check_place(self, place: Place) -> None:
        for age, events, people in zip(
            self.table.groups, place.events, place.population, strict=True
        ):
            if events and not people:
                raise InputError(f"“{place.label}” has events but no population at age {age}.")

    def _standard_name(self) -> str:
        name = _STANDARDS[self.standard]
        return name if self.standard in _MOTHERS else f"the {name.removeprefix('The ')}"

    def _adjusted(self, place: Place, method: str) -> Call:
        standard: Any = self.standard
        if mothers := _MOTHERS.get(standard):
            by_age = dict(zip(mothers.ages, mothers.births, strict=True))
            standard = mothers.births if mothers.ages == self.table.groups else by_age
        elif standard == "table":
            standard = np.sum([each.population for each in self.table.places], axis=0)
        options = {"per": self.per, "method": method, "confidence": self.confidence}
        numbers = (place.events, place.population, standard)
        return Call(stats.direct_rate, *numbers, ages=self.table.groups, **options)

    def _crude(self, place: Place) -> Estimate:
        totals = sum(place.events), sum(place.population)
        return stats.rate(*totals, per=self.per, confidence=self.confidence)

    def _compared(self, rates: Sequence[Estimate], ratio: Comparison) -> str:
        first, second = (place.label for place in self.table.places)
        decimals = max(rate.decimals for rate in rates)
        figures = (
            f"the rates are **{rates[0].value_text(decimals)}** ({first}) and "
            f"**{fixed(rates[1].value, decimals)}** ({second})."
        )
        if math.isnan(ratio.value):
            return f"{figures} With both at 0, there is no ratio."
        stated = f"{ratio.value_text()} ({ratio.interval_text()})"
        subject = f"{first} is" if ratio.significant else "they are"
        return f"{figures} Their ratio is {stated}, so {subject} **{verdict(ratio)}**."

    def _cautions(self, rates: Sequence[Estimate]) -> Iterator[str]:
        yield from dict.fromkeys(note for rate in rates for note in rate.notes)
        for place in self.table.places:
            if sum(place.events) < wording.FEW_EVENTS:
                yield (
                    f"{place.label}: fewer than {wording.FEW_EVENTS} events in all, so interpret "
                    "with caution. Utah's guideline would use indirect adjustment here."
                )
        of_everyone = self.standard not in (*_MOTHERS, "table")
        if of_everyone and self.table.population_name == "live births":
            yield "This standard counts people of every age. For births, use a standard of mothers."

    def _plot(self, rows: Sequence[Interval], rate: Estimate, about: str = "") -> Plot:
        title = wording.axis_title(rate, self.table.event_name, self.table.population_name)
        ends = [end for row in rows for end in (row.low, row.high)]
        axis = self._axis(title, ends, name=f"{self.per}")
        plot = interval_plot(rows, axis, reference=(rate.value, about) if about else None)
        return replace(plot, height=30 * max(len(rows), 3))

    def _rates_plot(self, adjusted: Sequence[Estimate]) -> Plot:
        places = self.table.places
        crude = [self._crude(place) for place in places]
        decimals = max(rate.decimals for rate in (*crude, *adjusted))
        rows = [
            Interval.of(
                f"{kind}: {place.label}" if len(places) > 1 else kind,
                rate,
                text=with_limits(rate, decimals),
                tone=tone,
                strong=kind == "Adjusted",
            )
            for kind, rates in (("Crude", crude), ("Adjusted", adjusted))
            for place, rate, tone in zip(places, rates, _TONES, strict=False)
        ]
        return self._plot(rows, adjusted[0])

    def _methods_plot(self) -> Plot:
        place, rows = self.table.places[0], []
        for name, method in stats.methods(stats.direct_rate).items():
            rate, chosen = self._adjusted(place, name).result, name == self.method
            tone: Tone = "main" if chosen else "muted"
            rows.append(Interval.of(method.label, rate, tone=tone, strong=chosen))
        return self._plot(rows, rate, f"{place.label}: {fixed(rate.value, rate.decimals)}")

    def _parts(self, rates: Sequence[Estimate]) -> Table:
        ages, weights = self.table.groups, rates[0].inputs["weights"]
        if self.standard != "table":
            ages = tuple(sorted(ages, key=stats.age_band))
        events = [rate.inputs["stratum_events"] for rate in rates]
        people = [rate.inputs["stratum_population"] for rate in rates]
        specific = stats.rate(events, people, per=self.per).value
        columns = {"Age": list(ages), "Weight": [percent(each, 2) for each in weights]}
        written = partial(fixed, decimals=max(rate.decimals for rate in rates) + 1)
        for place, own in zip(self.table.places, specific, strict=True):
            cells = ["no population" if math.isnan(each) else written(each) for each in own]
            columns[f"{place.label}: rate{rates[0].unit.words}"] = cells
        if len(rates) > 1:
            return Table(list(columns), list(zip(*columns.values(), strict=True)))
        columns["Rate × weight"] = [written(each) for each in np.nan_to_num(specific[0]) * weights]
        total = ("Added up", "100%", "", f"**{written(rates[0].value)}**")
        return Table(list(columns), [*zip(*columns.values(), strict=True), total])

    def _steps(self, rates: Sequence[Estimate], ratio: Comparison) -> Iterator[Step]:
        for place, rate in zip(self.table.places, rates, strict=True):
            yield from (replace(s, label=f"{place.label}. {s.label}") for s in rate.working)
        yield from ratio.working
