"""What the widgets that simulate a county share."""

from primer.charts import Axis
from primer.charts.xy import Label, Layer, level_line
from primer.widgets.engine import Denominator, Number, Preset, steps

PER = 1_000
# Room at the right of a chart for the name of its dashed line.
NAME_MARGIN = 76
SOURCES_COUNTIES: tuple[Preset, ...] = (
    Preset(
        "A small area: 722 births",
        "The size and rate of an example from Utah IBIS-PH.",
        births=722,
        true_rate=9.7,
    ),
    Preset(
        "A county: 1,900 births",
        "The size and rate of an example from Buescher (2008).",
        births=1_900,
        true_rate=10.5,
    ),
)


def births_input(default: float, *, top: float = 500_000, most: float = 1e8) -> Denominator:
    """The slider runs from a small county's births to a large state's."""
    return Denominator("Births a year", default, bottom=100, top=top, most=most)


def true_rate_input() -> Number:
    return Number("True deaths per 1,000 births", 8, steps(1, 30), least=0.01, most=100)


def expected_deaths(births: float, rate: float) -> float:
    """Rounded, so that the line of Python shows no binary noise."""
    return round(births * rate / PER, 9)


def named_level(x: Axis, height: float, name: str, figure: str) -> list[Layer]:
    """A dashed line with its name over its figure, since a phone has no room for one long label."""
    return [*level_line(x, height, name), Label(x.high, height, figure, dy=16)]
