"""What holds for every ruling: arrays, withholding, bad input, and showing them side by side."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from primer import InputError, guidelines, stats
from primer.guidelines import KEYS, define, get, side_by_side
from tests.stats.calculator import assert_followable

OURS = define(
    "Ours",
    private_under=5,
    withhold_under=8,
    caution_under=20,
    smallest_denominator=50,
    widest_interval=1.2,
    rate_method={0: "exact", 100: "wald"},
)
X = np.array([0, 1, 4, 9, 10, 19, 20, 29, 30, 99, 100, 400, np.nan, 0, 5, 25])
N = np.array([500, 25, 700, 40, 90, 21, 20, 60, 900, 100, 5_000, 500, 100, 0, np.nan, 28])
ARGUMENTS = {
    "count": (X,),
    "rate": (X, N),
    "proportion": (X, N),
    "direct_rate": (np.stack([X, 0 * X], -1), np.stack([N, 2 * N], -1), [1, 2]),
    "indirect_ratio": (X, N),
    "indirect_rate": (X, N, 0 * N + 12),
    "compare_rates": (X, N, X[::-1], N[::-1]),
    "compare_proportions": (X, N, X[::-1], N[::-1]),
    "compare_with_benchmark": (X, N, np.full(X.shape, 5_000)),
}


@pytest.mark.parametrize("kind", ARGUMENTS)
@pytest.mark.parametrize("key", [*KEYS, OURS], ids=[*KEYS, "ours"])
def test_arrays_equal_scalars(key, kind):
    rule, arguments = getattr(get(key), kind), ARGUMENTS[kind]
    together = pickle.loads(pickle.dumps(rule(*arguments)))
    frame = together.to_frame()
    for row, ruling in enumerate(together):
        alone = rule(*(each[row] if isinstance(each, np.ndarray) else each for each in arguments))
        assert repr(ruling) == repr(alone)
        assert (together.method[row], together.significant[row], together.count_withheld[row]) == (
            alone.method,
            alone.significant,
            alone.count_withheld,
        )
        own = frame.iloc[row]
        if row % 5 == 0:
            pd.testing.assert_series_equal(own, alone.to_frame().iloc[0], check_names=False)
        if alone.result:
            assert repr(ruling.result.working) == repr(alone.result.working)
        else:
            assert own[["value", "low", "high"]].isna().all() and own["notes"] == ""


def test_a_withheld_figure_and_a_private_count_appear_nowhere():
    rulings = get("wonder").rate([7, 50], [7_000, 9_000])
    assert rulings.count_withheld.tolist() == [True, False]
    for shown in (rulings.to_frame(), rulings.result.to_frame()):
        assert shown.loc[0, ["events", "value", "low", "high"]].isna().all()
    assert rulings[0].result is None and np.isnan(rulings.result[0].value)
    assert not any(step.label.startswith("[0]") and step.value for step in rulings.result.working)
    assert len({repr(get("wonder").rate(deaths, 7_000)) for deaths in range(1, 10)}) == 1
    assert np.isnan(get("wonder").count(7).inputs["events"])


def test_a_saved_ruling_does_not_hold_what_is_withheld():
    rulings = get("wonder").rate([7, 50, 500], [3_000, 9_000, 9_000])
    saved = pickle.dumps(rulings)
    assert np.float64(50).tobytes() in saved
    for secret in (7, stats.rate(7, 3_000).value):
        assert np.float64(secret).tobytes() not in saved


def test_a_private_count_stays_private_when_nothing_is_ruled():
    for ruling in (get("wonder").rate(7, None), get("wonder").proportion(7, 100)):
        assert ruling.count_withheld and np.isnan(ruling.inputs["events"])
    pair = get("wonder").compare_rates(0, 100, 3, 100)
    assert pair.count_withheld and pair.inputs["events1"] == 0 and np.isnan(pair.inputs["events2"])


def test_fhop_withholds_the_rate_but_shows_the_count():
    ruling = get("fhop").rate(7, 722)
    assert (ruling.result, ruling.count_withheld, ruling.inputs["events"]) == (None, False, 7)


def test_rows_keep_their_labels_and_their_own_years():
    events = pd.Series([12, 12], index=["Ashe", "Clay"])
    frame = get("fhop").rate(events, 5_000, years=[1, 3]).to_frame()
    assert frame["status"].to_dict() == {"Ashe": "withhold", "Clay": "caution"}


def test_an_array_result_can_be_held_against_a_benchmark():
    result = get("fhop").rate([5, 30, 300], 10_000).result
    compared = stats.benchmark_difference(result, 250)
    exact = stats.benchmark_difference(stats.rate(30, 10_000), 250)
    assert np.isnan(compared.p_value[0]) and compared.p_value[1] == exact.p_value


def test_many_rows_share_a_few_reasons():
    events = np.random.default_rng(3).poisson(np.linspace(0, 150, 200_000))
    rulings = get("wonder").rate(events, 50_000)
    assert ((rulings.status == "withhold") == ((events > 0) & (events < 10))).all()
    assert ((rulings.method == "wald") == (events >= 100)).all()
    assert len(set(map(id, rulings.reason))) == 5


def test_no_rows():
    assert get("utah").rate([], []).to_frame().empty


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: get("texas"), "'north-carolina'"),
        (lambda: get("fhop").rate(-1, 10), "events must be 0 or more"),
        (lambda: get("nbdpn").proportion(12, 10), "cannot be more than total"),
        (lambda: get("wonder").rate(3, 10, per=0), "per must be"),
        (lambda: get("fhop").rate(3, 10, years=0), "years must be more than 0"),
        (lambda: get("fhop").count(30, years=2.5), "whole number"),
        (lambda: get("fhop").compare_rates(3, 10, 4, 10, overlap_z="1.41"), "overlap_z"),
        (lambda: get("fhop").compare_with_benchmark(30, 90, 120, measure="proportion"), "100"),
        (lambda: side_by_side("rates", 1, 2), "kind must be"),
        (lambda: side_by_side("rate", 1), "population"),
        (lambda: side_by_side("rate", 1, 2, guidelines=["utah", "utah"]), "key of its own"),
        (lambda: define(""), "name must be"),
        (lambda: define("x", caution_under="20"), "caution_under must be"),
        (lambda: define("x", widest_interval=160), "1.6 for 160%"),
        (lambda: define("x", rate_method="wilson"), "rate_method must be"),
        (lambda: define("x", rate_method={10: "byar"}), "from 0 events"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    ("events", "population", "status", "method", "private"),
    [
        (0, 900, "withhold", "", False),
        (4, 900, "withhold", "", True),
        (5, 900, "withhold", "", False),
        # Exact limits are 1.23 times the count apart at 12, and 1.18 times at 13.
        (12, 900, "withhold", "", False),
        (13, 900, "caution", "exact", False),
        (19, 900, "caution", "exact", False),
        (20, 49, "withhold", "", False),
        (20, 50, "report", "exact", False),
        (99, 900, "report", "exact", False),
        (100, 900, "report", "wald", False),
    ],
)
def test_an_agencys_own_thresholds(events, population, status, method, private):
    ruling = get(OURS).rate(events, population)
    assert (ruling.status, ruling.method, ruling.count_withheld) == (status, method, private)


def test_withhold_under_alone():
    statuses = define("Ours", withhold_under=8).count([7, 8]).status
    assert statuses.tolist() == ["withhold", "report"]


def test_side_by_side():
    table = side_by_side("rate", 7, 722, per=1_000)
    assert list(table) == list(KEYS) and len(KEYS) == 9
    assert table.to_frame()["status"].to_dict() == {key: table[key].status for key in KEYS}
    assert repr(table).splitlines()[3].split(None, 3) == [
        "utah",
        "caution",
        "exact",
        "9.7 per 1,000 (95% CI 3.9 to 20.0)",
    ]
    assert side_by_side("count", [5, 50]).to_frame().loc["wonder", "events"].isna().tolist() == [
        True,
        False,
    ]


def test_a_name_stays_text_in_a_notebook():
    odd = define("<b>Ours</b>")
    for shown in (odd, side_by_side("count", 3, guidelines=["utah", odd])):
        assert "&lt;b&gt;Ours" in shown._repr_html_()


@pytest.mark.parametrize("key", KEYS)
def test_each_says_what_it_covers_and_what_was_chosen(key):
    guideline = guidelines.get(key)
    assert guideline.choices and guideline.source
    for kind, arguments in ARGUMENTS.items():
        statuses = set(getattr(guideline, kind)(*arguments).status)
        assert guideline.covers(kind) == (statuses != {"not covered"})


@pytest.mark.parametrize("key", KEYS)
def test_the_manual_lists_the_same_choices(key):
    manual = (Path(__file__).parents[2] / "docs" / "guidelines.md").read_text(encoding="utf-8")
    section = manual.partition(f"### {key}\n")[2].partition("\n### ")[0]
    assert tuple(" ".join(item.split()) for item in section.split("\n- ")[1:]) == get(key).choices


@pytest.mark.parametrize("key", KEYS)
def test_a_calculator_can_follow_the_working(key):
    random, guideline, lines = np.random.default_rng(KEYS.index(key)), get(key), 0
    x = np.array([0, 2, 11, 24, 61, 350]) + random.integers(0, 4, 6) * np.sign(np.arange(6))
    n = x + random.integers(1, 9_000, 6)
    strata = random.multinomial(x, [0.2, 0.3, 0.5]), random.integers(400, 9_000, (6, 3)), [5, 3, 1]
    design = {"design_effect": random.uniform(0.6, 2, 6).round(2), "degrees_of_freedom": 9}
    rulings = [
        guideline.count(x, years=3),
        guideline.rate(x, n),
        guideline.proportion([*x, 173], [*n, 173]),
        guideline.proportion(x, n + 40, **design),
        guideline.direct_rate(*strata),
        guideline.indirect_rate(x, n / 77, 812.3),
        guideline.compare_rates(x, n, x[::-1] + 120, n[::-1] + 120),
        guideline.compare_proportions(x, n, x[::-1] + 9, n[::-1] + 30),
        guideline.compare_with_benchmark(x, n, 1_234.5, by="ratio"),
    ]
    for row in (row for ruling in rulings for row in ruling if row.result):
        lines += assert_followable(row.result.working)
    assert lines > 30
