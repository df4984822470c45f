"""How often a test would find a difference that is really there."""

from functools import lru_cache

from primer import stats
from primer.charts import Axis
from primer.charts.keys import with_key
from primer.charts.xy import Bars, Label, Layer, Line, xy_plot
from primer.formatting import counted, decimals_apart, percent, plain, typed
from primer.widgets.engine import (
    Answer,
    Call,
    Confidence,
    Denominator,
    Explorer,
    Number,
    Per,
    Preset,
    ladder,
    steps,
)

_YEARS = (1, 3, 5, 10)
_USUAL_AIM = 0.8
_FULL = 0.999
_RATES = (*steps(1, 30), *ladder(30, 100))


class PowerExplorer(Explorer):
    """The power of the exact test of two rates, from one year of data and from several."""

    title = "If the difference were real, would the test find it?"

    rate1 = Number("True rate, first group", 16.6, _RATES, least=0.001, most=1_000)
    rate2 = Number("True rate, second group", 9.7, _RATES, least=0.001, most=1_000)
    population = Denominator("Denominator a year, in each group", 722, most=1e9)
    per = Per(1_000)
    confidence = Confidence()

    presets = (
        Preset(
            "A doubling among 1,900 births",
            "The size and the second rate are from Buescher (2008). The doubling is invented.",
            rate1=21,
            rate2=10.5,
            population=1_900,
            per=1_000,
        ),
        Preset(
            "A state: 6.03 against 5.94",
            "Infant death rates from Utah IBIS-PH. The number of births is invented.",
            rate1=6.03,
            rate2=5.94,
            population=50_000,
            per=1_000,
        ),
        Preset(
            "No true difference",
            "Invented numbers.",
            rate1=10,
            rate2=10,
            population=2_000,
            per=1_000,
        ),
    )

    def _call(self, years: int) -> Call:
        return _power(self.rate1, self.rate2, self.population * years, self.per, self.confidence)

    def _explain(self) -> Answer:
        call = self._call(1)
        powers = [call.result.value]
        for years in _YEARS[1:]:
            # Large counts are slow to add up, and more of them cannot change a full bar.
            powers.append(powers[-1] if powers[-1] > _FULL else self._call(years).result.value)
        same = self.rate1 == self.rate2
        first, second = (
            plain(each * self.population / self.per, 3) for each in (self.rate1, self.rate2)
        )
        meaning = (
            "Each would be a false alarm, since the true rates are equal."
            if same
            else "That is its power."
        )

        ticks = {float(place): counted(years, "years") for place, years in enumerate(_YEARS)}
        x = Axis("Data combined in each group", -0.6, len(_YEARS) - 0.4, ticks=ticks)
        y = Axis(
            "Significant results", 0, 110, ticks={each: f"{each}%" for each in range(0, 101, 20)}
        )
        aim = Line([x.low, x.high], 100 * _USUAL_AIM, "ink", dashed=True, width=1.5)
        layers: list[Layer] = [] if same else [aim]
        for place, power in enumerate(powers):
            # A label that would cross the dashed line goes above it.
            height = 100 * (max(power, _USUAL_AIM) if power > _USUAL_AIM - 0.12 else power)
            layers.append(Bars([place], [100 * power], "muted" if place else "main", width=0.6))
            layers.append(Label(place, height, _chance(power), "center", 0, -11, not place))
        told = "; ".join(f"{a}: {_chance(b)}" for a, b in zip(ticks.values(), powers, strict=True))
        plot = xy_plot(
            layers, x, y, f"Chance of a significant result. {told}.", height=200, right=8
        )
        return Answer(
            call=call,
            sentence=f"At true rates of {typed(self.rate1)} and {typed(self.rate2)} per "
            f"{typed(self.per)}, the yearly counts average {first} and {second}. With one year of "
            f"data, the exact test gives a significant result **{_chance(powers[0])} of the "
            f"time**. {meaning}",
            cautions=["The test would miss this real difference more often than not."]
            if powers[0] < 0.5 and not same
            else [],
            plots=[with_key(plot, "" if same else "Dashes at 80%: the usual aim")],
        )


@lru_cache(maxsize=512)
def _power(rate1: float, rate2: float, population: float, per: float, confidence: float) -> Call:
    return Call(stats.power, rate1, population, rate2, population, per=per, confidence=confidence)


def _chance(chance: float) -> str:
    """A chance that is never rounded to a certainty."""
    if chance > 0.99:
        return "over 99%"
    if chance < 0.01:
        return "under 1%"
    # Nor is one that falls short of the aim rounded up to it.
    short = chance < _USUAL_AIM
    return percent(chance, decimals_apart([(100 * chance, 100 * _USUAL_AIM)], 0) if short else 0)
