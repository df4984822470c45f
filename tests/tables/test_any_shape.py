"""One table, however it is written out, gives the same figures or a question. Never others."""

import numpy as np
import pandas as pd

from primer import tables
from primer.tables.describing.description import Unsettled

COUNTIES = ["Alder", "St. Birch", "Cedar", "De Witt", "Elm", "Fir", "Gum", "Hazel", "Ivy"]
FORMS = ("long", "wide", "two files", "two wide files", "line list")
NUMBERS = ["Deaths", "Population"]


def invented(random):
    levels = {
        "County": COUNTIES[: random.integers(2, 10)],
        "Year": ["2019", "2020", "2021"][: random.integers(2, 4)],
        **[{}, {"Sex": ["Female", "Male"]}, {"Age": ["0-44", "45-64", "65+"]}][random.integers(3)],
    }
    cells = pd.MultiIndex.from_product(levels.values(), names=levels).to_frame(index=False)
    size = dict(zip(COUNTIES, 10 ** random.uniform(3, 4.3, 9), strict=True))
    people = cells["County"].map(size) * random.uniform(0.8, 1.2, len(cells))
    cells["Population"] = people.round(random.choice([0, 0, -2])).astype(int)
    cells["Deaths"] = random.poisson(people * random.choice([0.0005, 0.003]))
    return cells[[*levels, *NUMBERS]]


def with_totals(cells, random):
    """Under a word or under a state's name, exact or a little off."""
    labels = list(cells.columns[:-2])
    for name in labels:
        if random.random() < 0.5:
            word = (
                random.choice(["Total", "Freedonia", "All counties"])
                if name == "County"
                else "Total"
            )
            total = cells.assign(**{name: word}).groupby(labels, as_index=False).sum()
            if name == "County" and random.random() < 0.5:
                total["Population"] += random.integers(-2, 3, len(total))
            cells = pd.concat([cells, total] if random.random() < 0.5 else [total, cells])
    return cells


def with_extras(table, random):
    extras = {
        "Years of Life Lost": random.integers(100, 9_000, len(table)),
        "Median income": random.integers(30_000, 90_000, len(table)),
        "unstable": random.choice(["TRUE", "FALSE"], len(table)),
        "Trend": random.choice(["rising", "stable", "falling"], len(table)),
        "Row ID": np.arange(len(table)),
    }
    return table.assign(
        **{name: values for name, values in extras.items() if random.random() < 0.3}
    )


def across(table, values, heading="{year}"):
    labels = [name for name in table.columns if name not in ("Year", *NUMBERS)]
    wide = table.pivot(index=labels, columns="Year", values=values)
    wide.columns = [heading.format(name=name, year=year) for name, year in wide.columns]
    return wide.reset_index()


def written(cells, form, random):
    def text(table):
        table = table.sample(frac=1, random_state=random) if random.random() < 0.6 else table
        return table.to_csv(index=False)

    table, people = (with_totals(cells.copy(), random) for _ in range(2))
    if form == "long":
        return text(with_extras(table, random)), {}
    if form == "wide":
        return text(with_extras(across(table, NUMBERS, "{name} {year}"), random)), {}
    if random.random() < 0.5:
        named = people["County"].isin(COUNTIES)
        people["County"] = people["County"].where(
            ~named, people["County"].str.replace("St.", "Saint") + " County"
        )
    people = (
        across(people, ["Population"])
        if form == "two wide files" or random.random() < 0.3
        else people.drop(columns="Deaths")
    )
    options = {"population_file": text(people)}
    if form == "line list":
        cases = cells.loc[cells.index.repeat(cells["Deaths"])].drop(columns=NUMBERS)
        days = [
            f"-{month:02}-{day:02}" for month, day in random.integers(1, [13, 29], (len(cases), 2))
        ]
        cases = cases.assign(Date=cases.pop("Year") + days).drop(columns="Year", errors="ignore")
        if "Age" in cases:
            cases["Age"] = cases["Age"].map({"0-44": 10, "45-64": 45, "65+": 70}) + random.integers(
                0, 20, len(cases)
            )
        return text(with_extras(cases, random)), {**options, "count_rows": True}
    table = (
        across(table, ["Deaths"]) if form == "two wide files" else table.drop(columns="Population")
    )
    return text(with_extras(table, random)), options


def outcome(seed):
    """What came of one invented table: "same", or the first question."""
    random = np.random.default_rng(seed)
    cells = invented(random)
    source, options = written(cells, FORMS[seed % len(FORMS)], random)
    by = [["County"], ["Year"], ["County", "Year"]][random.integers(3)]
    try:
        result = tables.analyze(source, by=by, **options)
    except Unsettled as error:
        return str(error)
    frame = result.to_frame()
    frame["County"] = (
        frame.get("County", pd.Series("", frame.index))
        .str.removesuffix(" County")
        .str.replace("Saint", "St.")
    )
    expected = cells.groupby(by)[NUMBERS].sum()
    found = frame.set_index(by).reindex(expected.index)
    # A total that is a little off stands for its parts, as the agency's own figure.
    same = (found["events"] == expected["Deaths"]) & (
        (found["population"] - expected["Population"]).abs() <= 18
    )
    if not same.all():
        assert result.questions, (seed, source, options, frame)
        assert "report" not in found["status"][~same].tolist(), (seed, source, options, frame)
    return result.questions[0].key if result.questions else "same"


def test_every_shape_gives_the_same_figures_or_a_question():
    outcomes = [outcome(seed) for seed in range(50)]
    assert outcomes.count("same") >= 44
