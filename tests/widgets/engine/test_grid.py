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
    _, box, slider = parts(widget)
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
