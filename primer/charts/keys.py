"""Words above or below a chart, where they take none of a phone's width."""

from dataclasses import replace

from primer.charts.plot import Plot

_LINE = 18


def with_key(plot: Plot, *lines: str) -> Plot:
    """An ``xy_plot`` with these lines of text over its top left corner."""
    corner = {"x": plot.values["x_domain"][0], "y": plot.values["y_domain"][1]}
    look = {"align": "left", "dx": 0, "strong": False}
    labels = [
        {**corner, **look, "text": text, "dy": _LINE * (at - len(lines)) + 4}
        for at, text in enumerate(lines)
    ]
    return replace(
        plot,
        data={**plot.data, "labels": [*plot.data["labels"], *labels]},
        margins=plot.margins._replace(top=_LINE * len(lines) + 6),
    )


def with_subtitle(plot: Plot, text: str) -> Plot:
    """A plot with a second line under the title of its x axis."""
    narrow = plot.narrow
    if narrow:
        margins = narrow.margins._replace(bottom=narrow.margins.bottom + _LINE)
        narrow = narrow._replace(margins=margins)
    return replace(
        plot,
        description=f"{plot.description} {text}.",
        values={**plot.values, "x_title": [plot.values["x_title"], text]},
        margins=plot.margins._replace(bottom=plot.margins.bottom + _LINE),
        narrow=narrow,
    )
