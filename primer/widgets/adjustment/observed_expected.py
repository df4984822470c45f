"""Indirect adjustment: an area's events against those expected at a standard's rates."""

import math
from collections.abc import Iterator

from primer import stats
from primer.charts import Interval, interval_plot
from primer.datasets.down_syndrome import BirthsByAge, michigan_down_syndrome, texas_down_syndrome
from primer.errors import InputError
from primer.formatting import counted, fixed, typed
from primer.stats import Comparison, Estimate, Figure, Step
from primer.widgets import wording
from primer.widgets.adjustment.adjustment_wording import with_limits
from primer.widgets.engine import Answer, Call, Confidence, Count, MethodChoice, Per, Preset, Table
from primer.widgets.engine.grid import Counts, Grid, GridExplorer, Place

_CLUSTER, _TEXAS = texas_down_syndrome()
*_, _FIFTH, _MICHIGAN = michigan_down_syndrome()


def _births(area: BirthsByAge, standard: BirthsByAge) -> Counts:
    places = Place("Area", (), area.births), Place("Standard", standard.cases, standard.births)
    return Counts(area.ages, places, "cases", "live births")


_TABLES = {
    "texas": _births(_CLUSTER, _TEXAS),
    "michigan": _births(_FIFTH, _MICHIGAN),
    "invented": Counts(
        ("0-44", "45-64", "65-74", "75+"),
        (
            Place("Area", (), (900, 700, 500, 400)),
            Place("Standard", (30, 250, 330, 540), (600_000, 250_000, 90_000, 60_000)),
        ),
    ),
}


class ObservedExpected(GridExplorer):
    """Expected events by age, the standardized ratio and the indirectly adjusted rate.

    A ``table`` of your own gives the area's population, then the standard's events and population:
    ``{"Town": {"0-64": 900, "65+": 300}, "State": {"0-64": (40, 90_000), "65+": (70, 10_000)}}``.
    """

    title = "Observed against expected"

    observed = Count("Observed in the area, all ages", sum(_CLUSTER.cases))
    table = Grid("Age", _TABLES)
    method = MethodChoice(stats.indirect_ratio)
    per = Per(10_000)
    confidence = Confidence()

    presets = (
        Preset(
            "A Down syndrome cluster in Texas",
            "Three counties in 1992-94 against Texas in 1996-97, by the mother's age, from the "
            "NBDPN guidelines.",
            observed=sum(_CLUSTER.cases),
            table=_TABLES["texas"],
            per=10_000,
        ),
        Preset(
            "Fifth or later births in Michigan",
            "Down syndrome against all Michigan births, by the mother's age, from Stark and "
            "Mantel (1966), as tabulated by Fleiss (1981).",
            observed=sum(_FIFTH.cases),
            table=_TABLES["michigan"],
            per=100_000,
        ),
        Preset(
            "An invented retirement village",
            "Invented numbers.",
            observed=8,
            table=_TABLES["invented"],
            per=100_000,
        ),
    )

    def _explain(self) -> Answer:
        area, standard = self._places()
        expected = Call(
            stats.expected_events,
            area.population,
            standard.events,
            standard.population,
            ages=self.table.groups,
        )
        if not expected.result.value > 0:
            raise InputError(
                "No events are expected, so there is no ratio. At least one age group needs both "
                "people in the area and events in the standard."
            )
        options = {"method": self.method, "confidence": self.confidence}
        call = Call(stats.indirect_ratio, self.observed, expected, **options)
        ratio = call.result
        totals = sum(standard.events), sum(standard.population)
        overall = stats.rate(*totals, per=self.per)
        rate = stats.indirect_rate(
            self.observed, expected.result, overall.value, per=self.per, **options
        )
        crude = stats.rate(self.observed, sum(area.population), per=self.per, **options)
        ignoring = stats.benchmark_ratio(crude, overall)
        rows = [
            Interval.of("Ignoring age", ignoring, text=with_limits(ignoring), tone="muted"),
            Interval.of("Allowing for age", ratio, text=with_limits(ratio), strong=True),
        ]
        ends = [end for row in rows for end in (row.low, row.high)]
        axis = self._axis("Observed ÷ expected", ends, [2])
        return Answer(
            call=call,
            sentence=f"{counted(self.observed, self.table.event_name)} against "
            f"{expected.result.text()} expected is a ratio of {wording.stated(ratio)}: "
            f"{_verdict(ratio)}. The indirectly adjusted rate is {rate.text()}; the standard's "
            f"rate is {fixed(overall.value, overall.decimals)}.",
            cautions=wording.small_number_cautions(ratio, self.observed, "ratio"),
            plots=[interval_plot(rows, axis, reference=(1, "1: as expected"))],
            tables=[self._by_age(area, standard, expected.result)],
            working=lambda: _steps(expected.result, ratio, rate),
        )

    def _places(self) -> tuple[Place, Place]:
        if [bool(place.events) for place in self.table.places] != [False, True]:
            raise InputError(
                "The table needs the area's population, then the standard's events and population."
            )
        area, standard = self.table.places
        if 0 in standard.population:
            age = self.table.groups[standard.population.index(0)]
            raise InputError(f"The standard needs some population at age {age} to have a rate.")
        return area, standard

    def _by_age(self, area: Place, standard: Place, expected: Figure) -> Table:
        rates = stats.rate(standard.events, standard.population, per=self.per)
        parts = expected.inputs["stratum_expected"]
        people = self.table.population_name
        rows = [
            [age, fixed(rate, 2), typed(size), fixed(part, 2)]
            for age, rate, size, part in zip(
                self.table.groups, rates.value, area.population, parts, strict=True
            )
        ]
        total = ["All ages", "", typed(math.fsum(area.population)), f"**{expected.text()}**"]
        headings = ["Age", f"Standard's rate {rates.unit.label}", f"Area's {people}", "Expected"]
        return Table(headings, [*rows, total])


def _verdict(ratio: Comparison) -> str:
    if not ratio.significant:
        return "not significantly different from what was expected"
    return f"significantly {'more' if ratio.low > 1 else 'fewer'} than expected"


def _steps(expected: Figure, ratio: Comparison, rate: Estimate) -> Iterator[Step]:
    yield from expected.working
    yield from ratio.working
    yield from (step for step in rate.working if step not in ratio.working)
