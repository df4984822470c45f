"""No private count can be worked out. The reader here shares nothing with the primer's audit."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from primer import tables

UNDER = 6


def with_margins(counts):
    names = ["Area", "Sex", "Race"][: counts.ndim]
    index = pd.MultiIndex.from_product(
        [[f"{name} {i}" for i in range(n)] for name, n in zip(names, counts.shape, strict=True)],
        names=names,
    )
    people = 1_009 + 37 * np.arange(counts.size) ** 2
    table = pd.DataFrame({"Cases": counts.ravel(), "Population": people}, index).reset_index()
    for name in names:
        table = pd.concat(
            [table, table.assign(**{name: "Total"}).groupby(names, as_index=False).sum()]
        )
    return table.reset_index(drop=True), names


def recoverable(table, names, shown, known_sums=()):
    """The private counts that have only one possible value, for a reader who knows the rule."""
    inner = table[(table[names] != "Total").all(axis=1)]
    labels = table[names].to_numpy()[:, None]
    holds = ((labels == inner[names].to_numpy()) | (labels == "Total")).all(axis=2).astype(float)
    counts = table["Cases"].to_numpy()
    private = (counts > 0) & (counts < UNDER)
    least = np.where(shown, counts, np.where(private, 1, UNDER))
    most = np.where(shown, counts, np.where(private, UNDER - 1, np.inf))
    rules = [LinearConstraint(holds, least, most)]
    rules += [LinearConstraint(holds[rows].sum(axis=0), total, total) for rows, total in known_sums]

    def end(pull):
        return milp(
            pull, constraints=rules, integrality=np.ones(len(inner)), bounds=Bounds(0, 1e6)
        ).fun

    return [
        row
        for row in np.flatnonzero(private)
        if round(end(holds[row])) == counts[row] == round(-end(-holds[row]))
    ]


def sums_in_benchmarks(table, names, frame):
    """An overall rate times the whole population is a count, if it comes out whole."""
    for _, stratum in table[table["Area"] != "Total"].groupby(names[1:]):
        for rate in frame["benchmark"][stratum.index].dropna()[:1]:
            total = rate * stratum["Population"].sum() / 1e5
            if abs(total - stratum["Cases"].sum()) < 1e-6:
                yield stratum.index, round(total)


def protected(seed):
    random = np.random.default_rng(seed)
    shape = random.integers([3, 2], [6, 5]) if seed % 3 else random.integers([3, 2, 2], [5, 4, 4])
    counts = random.poisson(random.gamma(random.choice([0.7, 2, 4]), 9, shape))
    table, names = with_margins(counts)
    table = table.sample(frac=1, random_state=seed).reset_index(drop=True)
    result = tables.analyze(table, private_under=UNDER, compare="overall")
    frame = result.to_frame()
    shown = frame["events"].notna().to_numpy()
    assert frame.loc[~shown, ["value", "low", "high"]].isna().all(axis=None)
    if "separately for each" in " ".join(result.report.methods) and 'across "Area"' in " ".join(
        result.report.methods
    ):
        sums = list(sums_in_benchmarks(table, names, frame))
    else:
        sums = []
    assert recoverable(table, names, shown, sums) == [], seed
    return table, names, result


@pytest.mark.parametrize("seed", range(1, 13))
def test_no_private_count_follows_from_a_table_with_margins(seed):
    table, _, result = protected(seed)
    audit = result.audit if seed % 6 == 1 else None
    if audit is not None:
        counts = table["Cases"][audit.index]
        assert ((audit["least"] <= counts) & (counts <= audit["most"])).all()
        assert (audit["least"] < audit["most"])[counts < UNDER].all()


def test_the_reader_does_recover_a_count_that_only_the_rule_hides():
    table, names = with_margins(np.array([[3, 20], [30, 40]]))
    assert recoverable(table, names, table["Cases"].to_numpy() != 3) == [0]


def test_no_fewer_cells_would_do():
    table, names = with_margins(np.array([[3, 20, 9], [30, 2, 14]]))
    hidden = tables.analyze(table, private_under=UNDER).to_frame()["events"].isna()
    private = table["Cases"] < UNDER
    assert hidden.sum() == 4
    for fewer in combinations(np.flatnonzero(~private), 1):
        assert recoverable(table, names, ~(private | table.index.isin(fewer)).to_numpy())


def hidden_rows(source, **options):
    frame = tables.analyze(source, private_under=UNDER, **options).to_frame()
    return frame.iloc[:, 0][frame["status"] == "withhold"].tolist()


@pytest.mark.parametrize(
    ("rows", "options", "hidden"),
    [
        # What the total leaves over is a group of 2.
        ("A,50,900\nB,40,700\nTotal,92,1600", {}, ["Total"]),
        ("A,50,900\nB,40,700\nTotal,90,1600", {}, []),
        # The file suppresses B, and its own total gives it away.
        ("A,50,900\nB,*,300\nC,40,700\nTotal,93,1900", {}, ["Total"]),
        # Two people are left out of A.
        ("A,178,180\nB,40,700\nTotal,218,880", {"measure": "proportion"}, ["A", "Total"]),
        # Too round to be sure of, but C may be the total.
        ("A,3,1000\nB,12,2000\nC,15,3000", {}, ["A", "B"]),
    ],
)
def test_remainders_and_suspected_totals(rows, options, hidden):
    assert hidden_rows(f"Area,Cases,Population\n{rows}\n", **options) == hidden


def test_a_part_of_a_cause_does_not_follow_from_the_whole():
    source = (
        "Cause,Deaths,Population\nFlu and pneumonia (J09-J18),30,5000\nPneumonia "
        "(J12-J18),27,5000\n"
    )
    assert len(hidden_rows(source + "Flu (J09-J11),3,5000\n")) == 2
    assert len(hidden_rows(source)) == 1


def test_the_denominator_of_a_share_is_a_total_too():
    source = "Status,Births\nMarried,600\nUnmarried,400\nWidowed,3\n"
    assert hidden_rows(source, share_of="Status") == ["Unmarried", "Widowed"]
    frame = tables.analyze(
        "Status,Births\nA,1\nB,2\nC,0\n", share_of="Status", private_under=UNDER
    ).to_frame()
    assert frame[["events", "population"]].isna().all(axis=None)


def test_a_population_worked_back_from_a_private_count_goes_with_it():
    source = "Area,Deaths,Rate per 1000\nA,3,4.17\nB,50,5.00\n"
    assert tables.analyze(source, private_under=UNDER).to_frame()["population"].isna().tolist() == [
        True,
        False,
    ]


def test_an_overall_figure_holds_no_unpublished_part_of_an_incomplete_sum():
    source = "Area,Year,Cases,Pop\nA,2019,2,503\nA,2020,*,507\n"
    source += "B,2019,30,911\nB,2020,31,919\nC,2019,41,709\nC,2020,40,701\n"
    frame = tables.analyze(source, by="Area", private_under=UNDER, compare="overall").to_frame()
    assert frame["benchmark"][1] == pytest.approx(142 / 3_240 * 1e5)
