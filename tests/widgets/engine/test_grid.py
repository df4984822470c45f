import json
import random

import pandas as pd
import polars as pl
import pytest

from primer import InputError, widgets


def send(widget, **message):
    """Deliver what the table's JavaScript sends."""
    widget._controls["table"].widgets[0]._handle_custom_msg(message, [])


def parts(widget):
    return widget._controls["table"].widgets


def test_typing_in_a_cell_changes_only_that_cell():
    widget = widgets.AgeAdjuster()
    send(widget, row=1, column=0, text="1,250")
    (place,) = widget.table.places
    assert place.population == (1_250, 1_666, 1_498, 1_028, 407)
    assert place.events == (3, 3, 3, 4, 5)
    assert parts(widget)[0].state["cells"][1][0] == "1,250"


def test_marking_a_cell_hands_it_the_slider_without_rounding_it():
    widget = widgets.AgeAdjuster()
    *_, box, slider = parts(widget)
    start = widget.table
    send(widget, row=1, column=4)
    assert (box.description, box.value) == ("Three counties: live births, age 35+", "407")
    assert widget.table == start
    slider.value = 40
    assert widget.table.places[0].population[4] == 40
    send(widget, row=1, column=4, step=1)
    assert widget.table.places[0].population[4] == 41


def test_a_real_place_is_not_credited_with_moved_numbers():
    widget = widgets.AgeAdjuster(table="michigan", standard="michigan")
    send(widget, row=0, column=0, text="1")
    assert "Fifth or later (edited)" in widget.sentence
    assert "First-born (edited)" not in widget.sentence
    send(widget, row=0, column=0, text="0")
    assert "edited" not in repr(widget)


@pytest.mark.parametrize(("text", "why"), [("three", "not a number"), ("-3", "cannot be negative")])
def test_a_bad_cell_is_named_until_it_is_mended(text, why):
    widget = widgets.AgeAdjuster()
    send(widget, row=0, column=1, text=text)
    assert "cases, age 20-24" in widget.problem and why in widget.problem
    send(widget, row=0, column=1, text="3")
    assert not widget.problem


def test_reset_redraws_a_cell_that_held_unreadable_text():
    widget = widgets.AgeAdjuster()
    send(widget, row=0, column=1, text="three")
    before = parts(widget)[0].state
    widget.reset()
    assert parts(widget)[0].state != before and not widget.problem


def test_a_message_for_a_table_that_has_gone_is_dropped():
    widget = widgets.AgeAdjuster()
    start = widget.table
    send(widget, row=3, column=5, text="1")
    assert widget.table == start


@pytest.mark.parametrize(
    "table",
    [{}, [1, 2], "ohio", {"A": {"0-64": ("1", 2)}}, {"A": {"0-64": (1, 2)}, "B": {"65+": (1, 2)}}],
)
def test_a_table_of_the_wrong_shape_is_refused(table):
    with pytest.raises(InputError, match="table"):
        widgets.AgeAdjuster(table=table)


def test_the_slider_for_events_stops_at_their_population():
    widget = widgets.AgeAdjuster()
    slider = parts(widget)[2]
    slider.value = slider.max
    assert widget.table.places[0].events[4] == 407
    send(widget, row=0, column=0)
    slider.value = slider.max
    assert widget.table.places[0].events == (1_032, 3, 3, 4, 407)


def test_a_lesson_that_does_not_name_the_table_keeps_it_for_later():
    widget = widgets.AgeAdjuster(controls=["standard"])
    assert parts(widget)[0].idle
    widget._panel.toggle()
    assert not parts(widget)[0].idle


@pytest.mark.parametrize("name", ["AgeAdjuster", "ObservedExpected", "TrendExplorer"])
def test_an_edited_table_comes_back_after_a_reload(name):
    widget, reloaded = getattr(widgets, name)(), getattr(widgets, name)()
    send(widget, row=0, column=1, text="17")
    kept = json.loads(json.dumps(widget._view.frame["inputs"]))
    for damage in ({"version": 2}, {"places": [["A", [1], [2]]]}, {"groups": None}):
        reloaded._restore({"table": kept["table"] | damage})
        assert not reloaded._changed()
    reloaded._restore(kept)
    assert reloaded.table == widget.table and repr(reloaded) == repr(widget)


ROWS = [
    ("East", "0-9", 3, 900),
    ("East", "10-64", 12, 8_000),
    ("East", "65+", 40, 1_100),
    ("West", "0-9", 1, 700),
    ("West", "10-64", 30, 9_000),
    ("West", "65+", 25, 500),
]
HEADINGS = ["County", "Age", "Deaths", "Population"]


def by_place(frame, entry):
    return {name: entry(part.set_index("Age")) for name, part in frame.groupby("County")}


@pytest.mark.parametrize(
    "shaped",
    [
        lambda frame: frame,
        lambda frame: frame.set_index(["Age", "County"]),
        lambda frame: pl.DataFrame(frame.to_dict("list")),
        lambda frame: pl.DataFrame(frame.to_dict("list")).to_arrow(),
        lambda frame: by_place(frame, lambda part: part.drop(columns="County")),
        lambda frame: by_place(frame, lambda part: (part.Deaths, part.Population[::-1])),
        lambda frame: by_place(frame, lambda part: part.drop(columns="County").to_dict()),
        lambda frame: by_place(frame, lambda part: part.drop(columns="County").to_dict("index")),
    ],
)
def test_labels_decide_whatever_the_order(shaped):
    draw = random.Random(9)
    for _ in range(3):
        frame = pd.DataFrame(draw.sample(ROWS, 6), columns=HEADINGS)[draw.sample(HEADINGS, 4)]
        table = widgets.AgeAdjuster.table.validate(None, shaped(frame))
        assert table.groups == ("0-9", "10-64", "65+")
        assert {place.name: (place.events, place.population) for place in table.places} == {
            "East": ((3, 12, 40), (900, 8_000, 1_100)),
            "West": ((1, 30, 25), (700, 9_000, 500)),
        }


def test_ages_written_in_two_ways_are_matched():
    state = {"65 and over": (70, 1e4), "Under 65": (40, 9e4)}
    table = {"State": state, "Town": pd.Series({"0-64": 900, "65+": 300})}
    assert "2.50 expected" in widgets.ObservedExpected(table=table).sentence


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"Age": ["0-64", "65+"], "a": [1, 2], "b": [30, 40]}, "do not say what they hold"),
        ({"Age": ["65+", "65+"], "cases": [1, 2], "people": [30, 40]}, "65. more than once"),
        ({"cases": [1, 2], "people": [30, 40]}, "a column each for the groups"),
    ],
)
def test_a_frame_that_would_need_a_guess_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        widgets.AgeAdjuster(table=pd.DataFrame(columns))


def test_a_missing_cell_is_not_taken_for_zero():
    frame = pl.DataFrame({"Age": ["0-64", "65+"], "cases": [1, None], "people": [30, 40]})
    assert "age 65+” is missing" in widgets.AgeAdjuster(table=frame, standard="who").problem
