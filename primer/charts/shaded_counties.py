"""North Carolina's counties, shaded and marked, with a legend.

The outlines are part of the template, so they reach the browser once.
"""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from primer.charts.plot import Margins, Narrow, Plot
from primer.charts.style import COLORS, FONT_SIZE, text_width
from primer.datasets.county_deaths import north_carolina_sids, outlines

if TYPE_CHECKING:
    import altair as alt

_SWATCH = 14
_LINE = 20
_PHONE_WIDTH = 330
_PHONE_HEIGHT = 120
_PHONE_LETTERS = 50


class Shade(NamedTuple):
    """One class of the legend: its name, its fill, and a color for marks that reads on it."""

    label: str
    fill: str
    ink: str


# Deaths per 1,000 births, in classes that the cuts divide.
RATE_CUTS = (1, 2, 3, 4)
RATE_SHADES = (
    Shade("under 1", "#f2f7fc", "#000"),
    Shade("1 to <2", "#c6dbef", "#000"),
    Shade("2 to <3", "#7db4dc", "#000"),
    Shade("3 to <4", "#2a6fb0", "#fff"),
    Shade("4 or more", "#0d3567", "#fff"),
)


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
    height: int = 215,
) -> Plot:
    """Draw all 100 counties by name, with a heavy line around the one ``outlined``."""
    drawn = [counties[county.name] for county in north_carolina_sids()]
    swatches, words, lines = [], [], []
    for narrow in (False, True):
        placed = _legend(heading, legend, footnote, narrow)
        swatches += [{**at, "fill": fill} for at, _, fill in placed if fill]
        words += [
            {**at, "x": at["x"] + (_SWATCH + 4) * bool(fill), "text": text}
            for at, text, fill in placed
        ]
        lines.append(1 + max((at["line"] for at, *_ in placed), default=0))
    wide, phone = (Margins(left=4, right=4, top=2, bottom=6 + _LINE * each) for each in lines)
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
            # Vega's own "height" is 0 for a chart that is stacked with others.
            "map_height": height,
            "narrow": False,
        },
        height=height,
        margins=wide,
        narrow=Narrow(_PHONE_HEIGHT, phone, {"map_height": _PHONE_HEIGHT, "narrow": True}),
    )


def _legend(
    heading: str, legend: Sequence[Shade], footnote: str, narrow: bool
) -> list[tuple[dict[str, Any], str, str]]:
    """Each text with its place, and the fill of its swatch if it has one. A phone's lines wrap."""
    placed, x, line = [], 0, 0
    for text, fill in [(heading, ""), *((shade.label, shade.fill) for shade in legend)]:
        width = text_width(text) + (_SWATCH + 8) * bool(fill)
        if narrow and x + width > _PHONE_WIDTH:
            x, line = 0, line + 1
        placed.append(({"x": x, "line": line, "narrow": narrow}, text, fill))
        x += width
    notes = textwrap.wrap(footnote, _PHONE_LETTERS) if narrow else [footnote] * bool(footnote)
    for below, text in enumerate(notes, line + 1):
        placed.append(({"x": 0, "line": below, "narrow": narrow}, text, ""))
    return placed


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

    small: Any = {"expr": "live_narrow ? 8 : 12"}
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
            .mark_text(text=own("marks"), color=own("inks"), tooltip=own("tips"), fontSize=small)
            .encode(longitude="east:Q", latitude="north:Q"),
        ],
    )
    y: Any = {"expr": f"live_map_height + 14 + {_LINE} * datum.line"}
    starts: list[Any] = [{"expr": f"datum.x + {inset}"} for inset in (_SWATCH / 2, 0)]
    swatches, words = (
        alt.Chart(alt.NamedData(name)).transform_filter("datum.narrow == live_narrow")
        for name in ("swatches", "words")
    )
    swatches = swatches.mark_square(
        size=_SWATCH**2, opacity=1, stroke=COLORS["muted"], strokeWidth=1, x=starts[0], y=y
    )
    words = words.mark_text(align="left", fontSize=FONT_SIZE - 1, x=starts[1], y=y)
    return alt.LayerChart(
        layer=[
            shapes,
            swatches.encode(fill=alt.Fill("fill:N", scale=None)),
            words.encode(text="text:N"),
        ],
        projection=alt.Projection(type="mercator"),
    )
