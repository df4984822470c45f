import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from primer import InputError, stats


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.count(-1), "events must be 0 or more, but it is -1."),
        (lambda: stats.count([1, 2, -3]), "but it is -3 at position 2."),
        (lambda: stats.count([[1, 2], [np.inf, 4]]), "it is infinity at position (1, 0)."),
        (lambda: stats.count("seven"), "events must be a number, but it is 'seven'."),
        (lambda: stats.count([1, "<5"]), "it is '<5' at position 1."),
        (lambda: stats.count(True), "events must be a number"),
        (lambda: stats.count(10**400), "must be finite"),
        (lambda: stats.count([[1], [2, 3]]), "rows of different lengths"),
        (lambda: stats.rate(3, 0), "population cannot be 0 when there are events"),
        (lambda: stats.rate([1, 2], [5, 6, 7]), "events has 2 and population has 3"),
        (lambda: stats.rate(1, 5, per=0), "per must be one number above 0"),
        (lambda: stats.proportion(12, 10), "events is 12 and total is 10."),
        (lambda: stats.count(1, confidence=95), "For 95%, write 0.95."),
        (lambda: stats.count(1, confidence="95%"), "confidence must be one number"),
        (lambda: stats.count(1, method="Exact"), "'score' or 'wald', but it is 'Exact'."),
        (lambda: stats.methods("rates"), "not 'rates'"),
    ],
)
def test_the_message_names_the_cause(call, message):
    with pytest.raises(InputError) as raised:
        call()
    assert message in str(raised.value)
    assert isinstance(raised.value, ValueError)


@pytest.mark.parametrize(
    "events",
    [
        [7, None],
        pd.Series([7, pd.NA], dtype="Int64"),
        pd.Series([7, pd.NA], dtype=object),
        np.ma.masked_array([7, 99], [False, True]),
        [7, np.ma.masked],
        np.ma.masked_array([7, "<5"], [False, True], dtype=object),
        pl.Series([7, None]),
        pa.array([7, None]),
        pa.chunked_array([[7], [None]], pa.int64()),
    ],
)
def test_every_kind_of_missing_value_is_missing(events):
    assert stats.count(events) == stats.count([7, np.nan])


def test_a_masked_cell_or_row_hides_its_value():
    cells = np.ma.masked_array([[7, 99], [3, 4]], [[False, True], [False, False]])
    assert np.isnan(stats.count(cells[0, 1]).value)
    np.testing.assert_array_equal(stats.count(list(cells)).value, [[7, np.nan], [3, 4]])
    np.testing.assert_array_equal(stats.pool({"A": cells[0], "B": cells[1]}).value, [np.nan, 7])
