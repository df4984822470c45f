"""A count whose slider is easy to set to a small number."""

from primer.widgets.engine import Count, steps

_ROUND = (25, 30, 40, 50, 70, 100, 150, 200, 300, 500, 1_000, 3_000, 10_000)


class SmallCount(Count):
    """Most of the slider goes to the counts up to 20, where the methods part ways."""

    def __init__(self, label: str, default: float, *, least: float = 0) -> None:
        super().__init__(label, default, least=least)
        self.stops = [*steps(least, 20), *_ROUND]
