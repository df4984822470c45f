"""A small map of North Carolina with some counties filled in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from primer.charts.plot import Margins, Plot
from primer.charts.shaded_counties import county_features
from primer.charts.style import COLORS
from primer.formatting import listed

if TYPE_CHECKING:
    import altair as alt


def chosen_counties_plot(names: Sequence[str]) -> Plot:
    """The named counties solid, and the rest in outline."""
    return Plot(
        _template,
        {},
        f"A map of North Carolina with these counties filled in: {listed(sorted(names))}.",
        {"chosen": list(names)},
        height=110,
        margins=Margins(left=4, right=4, top=6, bottom=4),
    )


def _template() -> alt.Chart:
    import altair as alt

    solid: Any = {"expr": "indexof(live_chosen, datum.county) < 0 ? 0 : 1"}
    name: Any = {"expr": "datum.county"}
    # The outlines never change, so they travel once, inside the template.
    chart: alt.Chart = (
        alt.Chart(alt.InlineData(county_features(), name="outlines"))
        .mark_geoshape(
            fill=COLORS["alert"],
            fillOpacity=solid,
            stroke=COLORS["muted"],
            strokeWidth=0.6,
            tooltip=name,
        )
        .project("mercator")
    )
    return chart
