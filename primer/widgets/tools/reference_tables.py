"""The tables at the back of the guidelines, worked out for any level."""

from collections.abc import Collection, Sequence

from primer import guidelines, stats
from primer.checking import published_examples
from primer.formatting import counted, fixed, percent, typed
from primer.stats import Step
from primer.widgets.engine import (
    Answer,
    Call,
    Choice,
    Count,
    Explorer,
    Number,
    Preset,
    Table,
    steps,
)

_ROWS = 30
_COLUMNS = 2
_LEVELS = (*steps(50, 99), 99.5, 99.8, 99.9)
# Each table's measure in the catalog, and the decimals that the sources give it.
_MEASURES = {"limits": ("count", 4), "factors": ("poisson_factors", 5), "t": ("t_value", 3)}


class ReferenceTables(Explorer):
    """Poisson limits, Poisson factors and t values. ``level`` is a percentage, such as 95."""

    title = "Reference tables"

    table = Choice(
        "Table",
        {
            "limits": "Poisson limits for a count",
            "factors": "Poisson factors for a rate",
            "t": "t values for a small sample",
        },
    )
    events = Count("Events", 7, top=1_000, most=1e9, whole=True)
    degrees_of_freedom = Count("Degrees of freedom", 19, top=1_000, least=1, most=1e9, whole=True)
    level = Number("Confidence level (%)", 95, _LEVELS, least=1, most=99.999)

    presets = (
        Preset(
            "Limits for 18 cases",
            "The NBDPN guidelines print this table for 0 to 29 cases.",
            table="limits",
            events=18,
            level=95,
        ),
        Preset(
            "Factors for 7 deaths",
            "Utah IBIS-PH prints this table up to 20 events.",
            table="factors",
            events=7,
            level=95,
        ),
        Preset(
            "Factors for 8 events: a misprint",
            "McCandless and Oliva (2003) print this table for 1 to 99 events.",
            table="factors",
            events=8,
            level=95,
        ),
        Preset(
            "t for a sample of 20",
            "Utah IBIS-PH prints this table up to 30 degrees of freedom.",
            table="t",
            degrees_of_freedom=19,
            level=95,
        ),
    )

    def _unused(self) -> Collection[str]:
        return ["events"] if self.table == "t" else ["degrees_of_freedom"]

    def _explain(self) -> Answer:
        confidence = round(self.level / 100, 12)
        return self._t(confidence) if self.table == "t" else self._poisson(confidence)

    def _poisson(self, confidence: float) -> Answer:
        factors = self.table == "factors"
        function = stats.poisson_factors if factors else stats.count
        decimals, level = _MEASURES[self.table][1], percent(confidence)
        page = _page(self.events, first=1 if factors else 0)
        limits = function(page, confidence=confidence)
        rows = [
            (typed(row), fixed(low, decimals), fixed(high, decimals))
            for row, low, high in zip(page, limits.low, limits.high, strict=True)
        ]
        # No factor can turn a rate of 0 into a limit, so the count's own limits stand in.
        call = Call(function if self.events else stats.count, self.events, confidence=confidence)
        events = counted(self.events, "events")
        if not factors:
            sentence = f"For {events}, the {level} limits are **{call.result.limits_text(4)}**."
        elif self.events:
            low, high = (fixed(each, decimals) for each in (call.result.low, call.result.high))
            sentence = (
                f"For {events}, multiply the rate by **{low}** for its lower {level} limit, and by "
                f"**{high}** for its upper."
            )
        else:
            sentence = (
                f"There is no factor for 0 events. Divide the upper {level} limit of the count, "
                f"**{fixed(call.result.high, 4)}**, by the population instead."
            )
        word = "factor" if factors else "limit"
        headings = ("Events", f"Lower {word}", f"Upper {word}")
        return Answer(
            call=call,
            sentence=sentence,
            cautions=self._misprints(self.events) if confidence == 0.95 else [],
            tables=[_table(headings, rows, self.events, f"Exact Poisson {word}s at {level}")],
        )

    def _t(self, confidence: float) -> Answer:
        freedom, level = self.degrees_of_freedom, percent(confidence)
        page = _page(freedom, first=1)
        values = stats.t_value(page, confidence=confidence)
        rows = [(typed(row), fixed(t, 3)) for row, t in zip(page, values, strict=True)]
        call = Call(stats.t_value, freedom, confidence=confidence)
        column = round((1 - confidence) / 2, 12)
        degrees = f"{counted(freedom, 'degrees')} of freedom"
        return Answer(
            call=call,
            sentence=f"On {degrees} (a sample of {typed(freedom + 1)}), a {level} interval reaches "
            f"**{fixed(call.result, 3)}** standard errors each way. For a very large sample it "
            f"is {fixed(stats.z_value(confidence=confidence), 3)}.",
            cautions=self._misprints(freedom, column),
            tables=[_table(("Degrees of freedom", "t"), rows, freedom, f"t values at {level}")],
            working=lambda: [
                Step(
                    "Chance left out on each side, which heads the column in a printed table",
                    "(1 − level) ÷ 2",
                    f"(1 − {typed(confidence)}) ÷ 2",
                    column,
                ),
                Step(
                    f"The point of the t curve on {degrees} with that much above it",
                    "t",
                    "",
                    call.result,
                ),
            ],
        )

    def _misprints(self, *numbers: float) -> list[str]:
        """Where a source's own table differs in the row that was asked for."""
        return [
            f"{guidelines.get(cell.source).name} has a table that differs here. {cell.explanation}"
            for name, table in published_examples.TABLES.items()
            if table.measure == _MEASURES[self.table][0]
            for cell in published_examples.cells(name)
            if cell.numbers == numbers and cell.verdict != "agrees"
        ]


def _page(row: float, first: int) -> range:
    """The stretch of the table that holds the row, so that it stands still as the row moves."""
    start = first + max(int(row) - first, 0) // _ROWS * _ROWS
    return range(start, start + _ROWS)


def _table(
    headings: tuple[str, ...], rows: Sequence[tuple[str, ...]], chosen: float, caption: str
) -> Table:
    """The rows in columns side by side, with the chosen one marked."""
    marked = [
        (f"**{row[0]} ◂**", *(f"**{cell}**" for cell in row[1:]))
        if row[0] == typed(chosen)
        else row
        for row in rows
    ]
    height = _ROWS // _COLUMNS
    lines = [[cell for row in marked[line::height] for cell in row] for line in range(height)]
    return Table(headings * _COLUMNS, lines, caption)
