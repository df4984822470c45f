"""A learner's guess, drawn on a widget's own chart beside the truth."""

from collections.abc import Sequence
from dataclasses import replace

from primer.charts.axes import Axis
from primer.charts.plot import Plot
from primer.charts.style import COLORS, SHAPES, text_width
from primer.charts.xy import Band, Label, Layer, Line, layer_rows

_LOOK = " (purple dashes)"


def with_guess(
    plot: Plot, on: str, low: float, high: float, text: str, *, name: str = "Your guess"
) -> Plot:
    """Mark a number (``low == high``) or a range on the ``"x"`` or ``"y"`` axis."""
    if "intervals" in plot.data:
        return _with_row(plot, name, low, high, text)
    x, y = axis_of(plot, "x"), axis_of(plot, "y")
    along = x if on == "x" else y
    beyond = " (off the chart)" if high < along.low or low > along.high else ""
    # An end beyond the axis gets no line, which would stand at a number that was not guessed.
    ends = [end for end in sorted({low, high}) if along.low <= end <= along.high]
    layers: list[Layer]
    if on == "x":
        layers = [Line(end, [y.low, y.high], "guess", dashed=True) for end in ends]
        layers += [Band([low, high], y.low, y.high, "guess")]
    else:
        layers = [Line([x.low, x.high], end, "guess", dashed=True) for end in ends]
        layers += [Band([x.low, x.high], low, high, "guess")]
    return _keyed(
        plot, layers, f"{name}: {text}{beyond or (_LOOK if ends else ' (shaded purple)')}"
    )


def with_guessed_line(
    plot: Plot, x: Sequence[float], y: Sequence[float], text: str, *, name: str = "Your line"
) -> Plot:
    """Draw the line that the learner expected."""
    return _keyed(plot, [Line(x, y, "guess", dashed=True)], f"{name}: {text}{_LOOK}")


def _keyed(plot: Plot, layers: Sequence[Layer], key: str) -> Plot:
    """The name stands above the chart: inside, a good guess would put it on top of the truth."""
    left, top = plot.values["x_domain"][0], plot.values["y_domain"][1]
    label = Label(left, top, key, dx=0, dy=-plot.margins.top - 8, strong=True)
    taller = replace(plot, margins=plot.margins._replace(top=plot.margins.top + 18))
    return with_layers(taller, [*layers, label], f"{key}.")


def axis_of(plot: Plot, name: str) -> Axis:
    """The range of a plot's ``"x"`` or ``"y"`` axis."""
    low, high = plot.values[f"{name}_domain"]
    return Axis("", low, high, log=plot.options["xy".index(name)])


def with_layers(plot: Plot, layers: Sequence[Layer], told: str) -> Plot:
    """An ``xy_plot`` with more drawn on it, and ``told`` added to its description."""
    taken = max((row.get("series", 0) for rows in plot.data.values() for row in rows), default=0)
    added = layer_rows(layers, axis_of(plot, "x"), axis_of(plot, "y"), first_series=taken + 1)
    data = {name: [*rows, *added.get(name, ())] for name, rows in plot.data.items()}
    return replace(plot, data=data, description=f"{plot.description} {told}")


def _with_row(plot: Plot, name: str, low: float, high: float, text: str) -> Plot:
    axis, rows = axis_of(plot, "x"), plot.data["intervals"]
    row, color = len(rows) + 0.5, COLORS["guess"]
    mark = {
        **{"row": row, "label": name, "text": text, "color": color, "strong": False},
        **{"low": axis.place(low), "high": axis.place(high), "shape": SHAPES["guess"]},
        "value": axis.place(low) if low == high and axis.low <= low <= axis.high else None,
    }
    ends = (
        (axis.low, "triangle-left", low < axis.low),
        (axis.high, "triangle-right", high > axis.high),
    )
    arrows = [{"row": row, "at": at, "color": color, "shape": s} for at, s, past in ends if past]
    grown = (len(rows) + 1) / max(len(rows), 2)
    return replace(
        plot,
        data={**plot.data, "intervals": [*rows, mark], "beyond": [*plot.data["beyond"], *arrows]},
        description=f"{plot.description} {name}: {text}.",
        values={**plot.values, "rows": [len(rows) + 1, 0]},
        height=round(plot.height * grown),
        margins=plot.margins._replace(left=max(plot.margins.left, text_width(name) + 20)),
        narrow=plot.narrow and plot.narrow._replace(height=round(plot.narrow.height * grown)),
    )
