"""Labels decide, never position: shuffling one input never changes a ruling."""

import inspect

import numpy as np
import pandas as pd
import pytest

from primer import InputError
from primer.guidelines import Guideline, define, get, side_by_side
from primer.guidelines.guideline import KINDS

COUNTIES, AGES = ["Ashe", "Bell", "Clay", "Dare"], ["0-24", "25-64", "65+"]
RANGES = {
    "events": (0, 130),
    "observed": (0, 60),
    "expected": (5, 40),
    "population": (200, 900),
    "total": (200, 900),
    "standard_rate": (50, 90),
    "benchmark": (9_000, 30_000),
    "years": (1, 5),
    "design_effect": (1, 4),
    "degrees_of_freedom": (5, 40),
    "population_size": (1_000, 5_000),
}
ASKED = {"proportion": "nchs", "direct_rate": "wonder", "indirect_ratio": "ohid"}
ASKED |= {"indirect_rate": "utah"}


def labeled_inputs(kind, random):
    names = inspect.signature(getattr(Guideline, kind)).parameters
    return {
        name: pd.DataFrame(random.integers(*bounds, (4, 3)), COUNTIES, AGES)
        for name in names
        if (bounds := RANGES.get(name.rstrip("12")))
    }


def answers(ruling):
    return ruling.to_frame().sort_index()


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "count"])
def test_shuffling_the_rows_or_columns_of_one_input_changes_nothing(kind):
    random = np.random.default_rng(len(kind))
    more = {"standard": "us2000"} if kind == "direct_rate" else {}
    rule = getattr(get(ASKED.get(kind, "fhop")), kind)
    tables = labeled_inputs(kind, random)
    forms = [tables, {name: table.to_dict("index") for name, table in tables.items()}]
    if kind != "direct_rate":
        forms.append({name: table["65+"] for name, table in tables.items()})
    for given in forms:
        right = answers(rule(**given, **more))
        assert right["value"].notna().any() and set(right.index.get_level_values(0)) == {*COUNTIES}
        for name, each in given.items():
            rows = np.roll(COUNTIES, random.integers(1, 4))
            columns = np.roll(AGES, random.integers(1, 3))
            shuffled = tables[name].loc[rows, columns]
            if isinstance(each, dict):
                shuffled = shuffled.to_dict("index")
            elif each.ndim == 1:
                shuffled = shuffled["65+"]
            found = answers(rule(**given | {name: shuffled}, **more))
            pd.testing.assert_frame_equal(found, right, obj=name)


def test_columns_in_another_order():
    events, people = pd.DataFrame({"m": [10], "f": [30]}), pd.DataFrame({"f": [3e3], "m": [1e3]})
    for ruling in side_by_side("rate", events, people, guidelines=["utah", define("x")]).values():
        assert ruling.result.value.tolist() == [[1_000, 1_000]]
        assert "0, f: report" in repr(ruling) and "f: report" in repr(ruling[0])


def test_labels_that_clash_are_named():
    with pytest.raises(InputError, match="only benchmark has Clay"):
        get("ohid").compare_with_benchmark({"Ashe": 30, "Bell": 40}, 900, {"Ashe": 5, "Clay": 6})


def test_a_masked_count_stays_unknown():
    rulings = get("wonder").rate(np.ma.array([50, 60], mask=[True, False]), 1_000)
    assert rulings.status.tolist() == ["not covered", "report"]


def test_a_row_is_picked_by_its_label():
    rulings = get("wonder").rate(pd.Series({"Ashe": 5, "Bell": 50}), 1_000)
    assert rulings["Bell"].status == "report"
    assert rulings[pd.Series({"Bell": True, "Ashe": False})].status.tolist() == ["report"]
