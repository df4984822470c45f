"""North Carolina's counties, shaded and marked, with a legend.

The outlines are part of the template, so they reach the browser once.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from primer.charts.plot import Margins, Plot
from primer.charts.style import COLORS, FONT_SIZE, text_width
from primer.datasets.county_deaths import north_carolina_sids, outlines

if TYPE_CHECKING:
    import altair as alt

_SWATCH = 14
# Fixed, since Vega's own "height" is 0 for a chart that is stacked with others.
_HEIGHT = 215


class Shade(NamedTuple):
    """One class of the legend: its name, its fill, and a color for marks that reads on it."""

    label: str
    fill: str
    ink: str


class Shaded(NamedTuple):
    """How one county is drawn. ``mark`` is a sign or two; ``tip`` shows under the pointer."""

    shade: Shade
    mark: str
    tip: str


def county_map_plot(
    counties: Mapping[str, Shaded],
    legend: Sequence[Shade],
    description: str,
    *,
    heading: str = "",
    footnote: str = "",
    outlined: str = "",
) -> Plot:
    """Draw all 100 counties by name, with a heavy line around the one ``outlined``."""
    drawn = [counties[county.name] for county in north_carolina_sids()]
    words = [{"x": 0, "line": 0, "text": heading}, {"x": 0, "line": 1, "text": footnote}]
    swatches, x = [], text_width(heading)
    for shade in legend:
        swatches.append({"x": x + _SWATCH / 2, "line": 0, "fill": shade.fill})
        words.append({"x": x + _SWATCH + 4, "line": 0, "text": shade.label})
        x += _SWATCH + 8 + text_width(shade.label)
    return Plot(
        _template,
        {"swatches": swatches, "words": words},
        description,
        {
            "fills": [each.shade.fill for each in drawn],
            "inks": [each.shade.ink for each in drawn],
            "marks": [each.mark for each in drawn],
            "tips": [each.tip for each in drawn],
            "outlined": outlined,
        },
        height=_HEIGHT,
        margins=Margins(left=4, right=4, top=2, bottom=46),
    )


def county_features() -> list[dict[str, Any]]:
    """The outlines as GeoJSON, each with its ``county`` and its ``row`` in the data set."""
    rings = outlines()
    return [
        {
            "type": "Feature",
            "row": row,
            "county": county.name,
            "geometry": {"type": "MultiPolygon", "coordinates": [[r] for r in rings[county.name]]},
        }
        for row, county in enumerate(north_carolina_sids())
    ]


def _template() -> alt.LayerChart:
    import altair as alt

    def own(name: str) -> Any:
        return {"expr": f"live_{name}[datum.row]"}

    shapes = alt.LayerChart(
        # With a name, Altair leaves the rows here, where they survive being put beside other plots.
        data=alt.InlineData(county_features(), name="outlines"),
        layer=[
            alt.Chart().mark_geoshape(
                fill=own("fills"), stroke=COLORS["muted"], strokeWidth=0.7, tooltip=own("tips")
            ),
            alt.Chart()
            .transform_filter("datum.county == live_outlined")
            .mark_geoshape(filled=False, stroke=COLORS["alert"], strokeWidth=3, strokeJoin="round"),
            alt.Chart()
            .transform_calculate(center="geoCentroid(null, datum)")
            .transform_calculate(east="datum.center[0]", north="datum.center[1]")
            .mark_text(text=own("marks"), color=own("inks"), tooltip=own("tips"), fontSize=15)
            .encode(longitude="east:Q", latitude="north:Q"),
        ],
    )
    place: dict[str, Any] = {
        "x": {"expr": "datum.x"},
        "y": {"expr": f"{_HEIGHT} + 14 + 20 * datum.line"},
    }
    swatches = alt.Chart(alt.NamedData("swatches")).mark_square(
        size=_SWATCH**2, opacity=1, stroke=COLORS["muted"], strokeWidth=1, **place
    )
    words = alt.Chart(alt.NamedData("words")).mark_text(
        align="left", fontSize=FONT_SIZE - 1, **place
    )
    return alt.LayerChart(
        layer=[
            shapes,
            swatches.encode(fill=alt.Fill("fill:N", scale=None)),
            words.encode(text="text:N"),
        ],
        projection=alt.Projection(type="mercator"),
    )
