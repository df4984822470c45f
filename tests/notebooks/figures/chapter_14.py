import numpy as np
import pandas as pd

from primer import datasets, stats
from primer.formatting import fixed, percent

GIVEN = ()


def claims():
    early, late = (
        pd.DataFrame(datasets.north_carolina_sids(each)).set_index("name")
        for each in ("1974-78", "1979-84")
    )
    result = stats.smooth(early.deaths, early.births, per=1_000)
    table, ranks = result.to_frame(), result.rank.to_frame()
    table["next"] = late.deaths / late.births * 1_000
    table["raw_place"] = table.raw.rank(ascending=False)
    anson, tyrrell, robeson, columbus, scotland, washington = (
        table.loc[name]
        for name in ("Anson", "Tyrrell", "Robeson", "Columbus", "Scotland", "Washington")
    )
    yield f"{anson.events:.0f} deaths in {anson.population:,.0f} births: {fixed(anson.raw)} per"
    yield f"The state's rate was {fixed(result.overall)}"
    yield f"the smoothed estimate is {result[3]}"
    yield (
        f"no deaths in {tyrrell.population:.0f} births. Its own rate gets "
        f"{percent(tyrrell.weight, 0)} of the weight, and it moves from 0 to {fixed(tyrrell.value)}"
    )
    yield f'To print "{fixed(tyrrell.value)} per 1,000"'
    yield (
        f"with {robeson.population:,.0f} births, keeps {percent(robeson.weight, 0)}, and climbs "
        f"from {robeson.raw_place:.0f}th place to {ranks.value.Robeson:.0f}th"
    )
    yield f"{sum(table.raw >= 4)} counties have the darkest shade and {sum(table.raw < 1)} the"
    assert table.index[table.value >= 4].tolist() == ["Anson"] and table.value.min() >= 1
    halifax = table.loc["Halifax"]
    weight, raw = fixed(halifax.weight, 2), fixed(halifax.raw, 2)
    yield f"whose raw rate is {raw}, it is {weight}"
    yield (
        f"{weight} × {raw} + {fixed(1 - halifax.weight, 2)} × {fixed(result.overall, 2)} = "
        f"{fixed(halifax.value)}"
    )

    assert ranks.loc["Northampton", ["value", "low"]].tolist() == [3, 1]
    assert 45 < ranks.high.Northampton < 60 and 15 < ranks.high.Anson <= 21
    assert (ranks.high - ranks.low).median() > 80 and 3 <= sum(ranks.high <= 50) <= 6

    raw, smoothed, state = (
        fixed(np.sqrt(np.mean((table.next - each) ** 2)), 2)
        for each in (table.raw, table.value, result.overall)
    )
    yield f"typically missed by {raw} per 1,000"
    yield f"from {raw} to {smoothed}. Anson's next rate was {fixed(anson.next)}"
    yield f"just as well, also at {state}"
    assert (washington.raw_place, washington.next) == (3, 0)
    # What even a forecast of each county's true rate would miss by, from chance alone.
    assert np.sqrt(np.mean(result.overall * 1_000 / late.births)) > 0.85 * float(state)
    yield (
        f"at {fixed(columbus.raw)} and then {fixed(columbus.next)}, and smoothing had pulled it "
        f"down to {fixed(columbus.value)}"
    )
    yield (
        f"from {fixed(scotland.raw)} down to {fixed(scotland.value)}, and then had "
        f"{fixed(scotland.next)}"
    )
