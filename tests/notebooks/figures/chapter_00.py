from itertools import pairwise

from primer import stats, widgets
from primer.formatting import percent

GIVEN = ()


def claims():
    practice = widgets.ChanceYears(births=1_000, true_rate=10, seed=3).result.inputs["events"]
    assert (7, 12) in pairwise(practice)
    yield f"up {percent(stats.rate_ratio(12, 1_000, 7, 1_000).value - 1, 0)}"
