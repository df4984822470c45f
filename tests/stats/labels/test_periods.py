from datetime import date

import numpy as np
import pandas as pd
import pytest

from primer import InputError
from primer.stats.labels.periods import timeline


@pytest.mark.parametrize(
    ("labels", "unit", "steps"),
    [
        ([2020, 2021.0, "2022 (provisional)"], "year", [1, 1]),
        ([2000, 2005, 2010], "year", [5, 5]),
        (["2009-10", "2010-11", "2011–12"], "year", [1, 1]),
        (["1998/99", "1999/00", "FY2000-01"], "year", [1, 1]),
        (["1974-78", "1979-84"], "year", [5.5]),
        (["2010-11", "2010-12", "2011-01"], "month", [1, 1]),
        (["Dec., 2018", "January 2019", "2019 Feb"], "month", [1, 1]),
        (["Q4 2019", "2020Q1"], "quarter", [1]),
        (["2020-W53", "2021-W01"], "week", [1]),
        (["Year 9", "Year 10"], "year", [1]),
        ([date(2019, 7, 1), date(2020, 7, 1)], "year", [1]),
        (pd.date_range("2020-01-31", periods=3, freq="ME"), "month", [1, 1]),
        (pd.period_range("2020-01-06", periods=3, freq="W"), "week", [1, 1]),
        (np.array(["2020-02-28", "2020-02-29", "2020-03-01"], "datetime64[ns]"), "day", [1, 1]),
    ],
)
def test_newest_first_is_put_in_order(labels, unit, steps):
    line = timeline(labels[::-1])
    assert line.order == tuple(reversed(range(len(labels))))
    assert (line.unit, np.diff(line.times).tolist(), line.gaps) == (unit, steps, ())


def test_gaps_and_overlaps():
    assert timeline([2001, 2021, 2022, 2023]).gaps == (("2001", "2021"),)
    assert timeline(["2001-03", "2007-09"]).gaps == (("2001-03", "2007-09"),)
    assert timeline(["2001-2003", "2002-2004"]).overlapping
    assert not timeline(["2001-2003", "2004-2006"]).overlapping


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ([2019, "2019"], "2019 more than once"),
        ([2019, "Total"], "it has Total"),
        (["03/04/2019", "04/04/2019"], "it has 03/04/2019"),
        ([2019, "2020 Q1"], "not written in one way"),
        ([], "it is empty"),
    ],
)
def test_what_cannot_be_placed_is_refused(labels, message):
    with pytest.raises(InputError, match=message):
        timeline(labels)
