"""What holds for each method beyond the five guidelines, over seeded and awkward inputs."""

import pickle

import numpy as np
import pandas as pd
import pytest

from primer import stats
from tests.stats.calculator import assert_followable, assert_formulas_match

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def direct(x, n):
    return stats.direct_rate(np.array(x), np.array(n), [3, 8, 1, 2, 5, 4])


# Each takes two groups' events and totals, over six periods, areas or strata.
CALLS = {
    "trend": lambda x, n, y, m, **more: stats.trend(x, n, **more),
    "proportion_trend": lambda x, n, y, m, **more: stats.proportion_trend(x, n, **more),
    "latest_period": lambda x, n, y, m, **more: stats.latest_period(x, n, **more),
    "smooth": lambda x, n, y, m, **more: stats.smooth(x, n, **more),
    "mantel_haenszel": stats.mantel_haenszel,
    "direct_rate_difference": lambda x, n, y, m, **more: stats.direct_rate_difference(
        direct(x, n), direct(y, m), **more
    ),
    "rate": lambda x, n, y, m, **more: stats.compare_with_whole(
        stats.rate(x, n), stats.rate(x + y, n + m), **more
    ),
    "direct": lambda x, n, y, m, **more: stats.compare_with_whole(
        direct(x, n), direct(x + y, n + m), **more
    ),
}
WAYS = [(name, {"method": m}) for name in list(CALLS)[:6] for m in stats.methods(name)]
WAYS += [("mantel_haenszel", {"measure": each}) for each in ("risk", "rate")]
WAYS += [(name, {"by": by}) for name in ("rate", "direct") for by in ("ratio", "difference")]


def tables():
    random = np.random.default_rng(14)
    for turn, size in enumerate([0.2, 0.2, 1, 1, 3, 3, 20, 20, 500, 1e7]):
        x, y = random.poisson(size * random.lognormal(0, 0.7, (2, 6))) + (turn == 6) * 0.93
        n, m = (each + np.round(size * 10 ** random.uniform(0, 4, 6)) + 1 for each in (x, y))
        yield x, n, y * (turn != 4), m


@pytest.mark.parametrize(("name", "options"), WAYS, ids=str)
def test_the_working_can_be_followed_and_the_verdict_matches_the_limits(name, options):
    lines = 0
    for turn, table in enumerate(tables()):
        result = CALLS[name](*table, confidence=(0.95, 0.998, 0.8)[turn % 3], **options)
        lines += assert_followable(result.working)
        assert_formulas_match(result.working)
        assert pickle.loads(pickle.dumps(result)) == result
        rows = result.to_frame()
        answered = rows.dropna(subset="value")
        assert (rows.notes[rows.value.isna()] != "").all()
        assert (answered.low <= answered.value).all() and (answered.value <= answered.high).all()
        if "significant" in rows:
            outside = (answered.low > result.null) | (answered.high < result.null)
            assert ((answered.significant == outside) | answered.doubtful).all()
    assert lines


@pytest.mark.parametrize("name", [*list(CALLS)[:5], "rate"])
def test_shuffling_one_labeled_input_changes_nothing(name):
    table = [pd.Series(each, range(2018, 2024)) for each in list(tables())[7]]
    wanted = CALLS[name](*table).to_frame().sort_index()
    for at in range(4):
        given = [
            each.sample(frac=1, random_state=at) if k == at else each
            for k, each in enumerate(table)
        ]
        found = CALLS[name](*given).to_frame().sort_index()
        pd.testing.assert_frame_equal(found, wanted, check_index_type=False)
