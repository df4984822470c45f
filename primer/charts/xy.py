"""A chart on two number axes, put together from points, lines, bands, bars and labels."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from primer.charts.axes import Axis, live_axis
from primer.charts.plot import Margins, Plot
from primer.charts.style import COLORS, SHAPES, Tone, text_width

if TYPE_CHECKING:
    import altair as alt

Row = dict[str, Any]


@dataclass(frozen=True)
class Points:
    """Dots. ``names`` show when the pointer rests on one."""

    x: ArrayLike
    y: ArrayLike
    tone: Tone = "main"
    size: float = 70
    hollow: bool = False
    names: Sequence[str] = ()
    kind: ClassVar[str] = "points"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        color = COLORS[self.tone]
        look = {"color": color, "fill": "transparent" if self.hollow else color}
        look_more = {**look, "shape": SHAPES[self.tone], "size": self.size}
        for position, row in enumerate(_placed(look_more, x=(x, self.x), y=(y, self.y))):
            yield {**row, "name": self.names[position]} if len(self.names) else row


@dataclass(frozen=True)
class Line:
    """A line through the points, in order."""

    x: ArrayLike
    y: ArrayLike
    tone: Tone = "main"
    dashed: bool = False
    width: float = 2.5
    kind: ClassVar[str] = "lines"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        look = {"color": COLORS[self.tone], "dashed": self.dashed, "width": self.width}
        return _placed(look, x=(x, self.x), y=(y, self.y))


@dataclass(frozen=True)
class Whiskers:
    """Upright intervals from ``low`` to ``high``."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    tone: Tone = "main"
    width: float = 2.5
    kind: ClassVar[str] = "whiskers"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        look = {"color": COLORS[self.tone], "width": self.width}
        return _placed(look, x=(x, self.x), y=(y, self.low), y2=(y, self.high))


@dataclass(frozen=True)
class Band:
    """A pale area between two lines."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    tone: Tone = "main"
    kind: ClassVar[str] = "bands"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        look = {"color": COLORS[self.tone]}
        return _placed(look, x=(x, self.x), y=(y, self.low), y2=(y, self.high))


@dataclass(frozen=True)
class Bars:
    """Upright bars centered on ``x``, ``width`` wide in its units, rising from ``base``."""

    x: ArrayLike
    y: ArrayLike
    tone: Tone = "main"
    width: float = 0.8
    base: ArrayLike = 0
    kind: ClassVar[str] = "bars"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        left, right = np.subtract(self.x, self.width / 2), np.add(self.x, self.width / 2)
        look = {"color": COLORS[self.tone]}
        return _placed(look, x=(x, left), x2=(x, right), y=(y, self.y), y2=(y, self.base))


@dataclass(frozen=True)
class Label:
    """Text at a point, moved by ``dx`` and ``dy`` pixels (down is positive)."""

    x: float
    y: float
    text: str
    align: Literal["left", "center", "right"] = "left"
    dx: float = 8
    dy: float = 0
    strong: bool = False
    kind: ClassVar[str] = "labels"

    def rows(self, x: Axis, y: Axis) -> Iterator[Row]:
        look = {name: getattr(self, name) for name in ("text", "align", "dx", "dy", "strong")}
        return _placed(look, x=(x, self.x), y=(y, self.y))


Layer = Points | Line | Whiskers | Band | Bars | Label


def level_line(x: Axis, height: float, text: str, *, tone: Tone = "ink") -> list[Layer]:
    """A dashed line across the chart, named in the right margin."""
    line = Line([x.low, x.high], height, tone, dashed=True, width=1.5)
    return [line, Label(x.high, height, text)]


def xy_plot(
    layers: Iterable[Layer],
    x: Axis,
    y: Axis,
    description: str,
    *,
    height: int = 260,
    right: int = 24,
) -> Plot:
    """Draw the layers. ``right`` is the margin in pixels, for labels at the ends of lines."""
    data = layer_rows(layers, x, y)
    widest = max(map(text_width, y.labels().values()), default=0)
    left = max(70, 10 * math.ceil((widest + 36) / 10))
    return Plot(
        _template,
        data,
        description,
        {**x.values("x"), **y.values("y")},
        options=(x.log, y.log),
        height=height,
        margins=Margins(left=left, right=right),
    )


def layer_rows(
    layers: Iterable[Layer], x: Axis, y: Axis, *, first_series: int = 0
) -> dict[str, list[Row]]:
    """The template's datasets. Each line or band is a series of its own."""
    data: dict[str, list[Row]] = {each.kind: [] for each in Layer.__args__}
    for series, layer in enumerate(layers, first_series):
        rows = layer.rows(x, y)
        joined = isinstance(layer, Line | Band)
        data[layer.kind] += [{**row, "series": series} for row in rows] if joined else rows
    return data


def _placed(look: Row, **columns: tuple[Axis, ArrayLike]) -> Iterator[Row]:
    # np.clip and np.broadcast_arrays would be most of the cost of a layer with a point or two.
    lists = [
        np.minimum(np.maximum(np.asarray(numbers, float).ravel(), axis.low), axis.high).tolist()
        for axis, numbers in columns.values()
    ]
    length = next((len(each) for each in lists if len(each) != 1), 1)
    for cells in zip(*(each * length if len(each) == 1 else each for each in lists), strict=True):
        # JSON has no NaN; Vega leaves out a mark whose position is null.
        yield {name: c if c == c else None for name, c in zip(columns, cells, strict=True)} | look


def _template(x_log: bool, y_log: bool) -> alt.LayerChart:
    import altair as alt

    def layer(name: str) -> alt.Chart:
        return alt.Chart(alt.NamedData(name)).encode(
            x=alt.X("x:Q", **live_axis("x", log=x_log, grid=False)),
            y=alt.Y("y:Q", **live_axis("y", log=y_log)),
        )

    def own(name: str) -> Any:
        return {"expr": f"datum.{name}"}

    color = alt.Color("color:N", scale=None)
    dashes: Any = {"expr": "datum.dashed ? [6, 4] : [1, 0]"}
    weight: Any = {"expr": "datum.strong ? 'bold' : 'normal'"}
    return alt.LayerChart(
        layer=[
            layer("bands")
            .mark_area(opacity=0.18)
            .encode(y2="y2:Q", color=color, detail="series:N"),
            layer("bars").mark_rect().encode(x2="x2:Q", y2="y2:Q", color=color),
            layer("whiskers").mark_rule(strokeWidth=own("width")).encode(y2="y2:Q", color=color),
            layer("lines")
            .mark_line(strokeWidth=own("width"), strokeDash=dashes, strokeJoin="round", order=False)
            .encode(color=color, detail="series:N"),
            layer("points")
            .mark_point(opacity=0.9, strokeWidth=1.5, size=own("size"), tooltip=own("name"))
            .encode(
                stroke=alt.Stroke("color:N", scale=None),
                fill=alt.Fill("fill:N", scale=None),
                shape=alt.Shape("shape:N", scale=None),
            ),
            layer("labels")
            .mark_text(align=own("align"), dx=own("dx"), dy=own("dy"), fontWeight=weight)
            .encode(text="text:N"),
        ]
    )
