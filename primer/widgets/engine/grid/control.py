"""The table as an input: a box for every cell, and sliders for the group last visited."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from primer.errors import InputError
from primer.formatting import listed, typed
from primer.parsing import read_number
from primer.widgets.engine import Control, Count, Explorer, Input, Link
from primer.widgets.engine.grid.counts import Counts, Place
from primer.widgets.engine.grid.reading import Grouping, read_counts
from primer.widgets.engine.scripts import sent

_HERE = Path(__file__).parent
_CELL = Count("Marked cell", 0, top=10_000_000)
_VERSION = 1
# Not the engine's own class for hiding, which it takes off at every redraw.
_IDLE = "primer-grid-idle"


class Grid(Input[Counts]):
    """Events and population by group. ``grouping`` says what the groups are, and their order.

    Its value can be given as the name of one of the ``examples``. The first is the default.
    """

    def __init__(self, grouping: Grouping, examples: Mapping[str, Counts]) -> None:
        super().__init__(grouping.heading, next(iter(examples.values())))
        self.grouping, self.examples = grouping, examples

    def validate(self, obj: Any, value: Any) -> Counts:
        if not isinstance(value, str):
            return read_counts(value, self.grouping)
        if value not in self.examples:
            names = listed(map(repr, self.examples), "or")
            raise InputError(f"The example tables are {names}, but {self.name} is {value!r}.")
        return self.examples[value]

    def shown_default(self) -> str:
        return next(iter(self.examples))

    def annotation(self) -> str:
        return "Any"

    def describe(self) -> str:
        return (
            f"An example ({listed(map(repr, self.examples), 'or')}), or "
            "``{place: {group: (events, population)}}``, or a data frame with a column each for "
            "the groups, the events and the population."
        )

    def to_json(self, value: Counts) -> Any:
        return {
            "version": _VERSION,
            "groups": value.groups,
            "places": [[p.name, p.events, p.population] for p in value.places],
            "names": [value.event_name, value.population_name],
        }

    def from_json(self, kept: Any) -> Counts:
        if kept["version"] != _VERSION:
            raise InputError("This table was kept by another release.")
        groups, (event_name, population_name) = kept["groups"], map(str, kept["names"])
        cells = {
            name: dict(
                zip(groups, zip(events, people, strict=True) if events else people, strict=True)
            )
            for name, events, people in kept["places"]
        }
        table = read_counts(cells, self.grouping)
        # A real place is recognized again, so that it is not credited with edited numbers.
        examples = (each for each in self.examples.values() if each.groups == table.groups)
        real = {place.name: place.published for each in examples for place in each.places}
        places = (Place(p.name, p.events, p.population, real.get(p.name)) for p in table.places)
        return Counts(table.groups, tuple(places), event_name, population_name)

    def check(self, value: Counts) -> None:
        for row, line in enumerate(value.rows):
            for column, number in enumerate(line.numbers):
                try:
                    _CELL.check(number)
                except InputError as error:
                    name = value.cell_name(self.label, row, column)
                    raise InputError(str(error).replace(_CELL.label, name)) from None

    def extremes(self) -> Sequence[Counts]:
        start: Counts = self.default_value
        rows, last = range(len(start.rows)), len(start.groups) - 1
        ends = (_CELL.least, 1, _CELL.most)
        no_events = tuple(replace(p, events=(0,) * len(p.events)) for p in start.places)
        return [
            *self.examples.values(),
            *(start.with_cell(row, last, number) for row in rows for number in ends),
            replace(start, places=no_events),
        ]

    def control(self, link: Link) -> Control:
        editor = _Editor(self.label, link)
        return Control(editor.widgets, editor.show)


class GridExplorer(Explorer):
    """An explorer whose input ``table`` is a ``Grid``. It stands above the rest, at full width."""

    def _panels(self, layout: ipywidgets.Layout) -> list[ipywidgets.DOMWidget]:
        title, controls, view = super()._panels(layout)
        cells = self._controls["table"].widgets[0]
        controls.children = [each for each in controls.children if each is not cells]
        return [title, cells, controls, view]

    def _hide(self, unused: Collection[str]) -> None:
        super()._hide(unused)
        self._controls["table"].widgets[0].idle = not self._offers("table")

    def _offers(self, name: str) -> bool:
        """Whether an input's control is in sight."""
        return not self._brief or name in (self._first or ())


class _Cells(anywidget.AnyWidget):
    _esm = sent(_HERE / "cells.js")
    _css = sent(_HERE / "cells.css")
    state = traitlets.Any().tag(sync=True)
    # An anywidget does not follow changes to its classes, so its own script hides it.
    idle = traitlets.Bool(False).tag(sync=True)


class _Mover:
    """A box and slider for one cell. The slider's far end can change with the cell."""

    def __init__(self, link: Link) -> None:
        self._number = Count(_CELL.label, 0, top=_CELL.stops[-1])
        self._control = self._number.control(link)
        self.box, self.slider = self.widgets = self._control.widgets

    def show(self, name: str, number: float, top: float) -> None:
        self._number.stops = [stop for stop in _CELL.stops if stop < top] + [top]
        self.slider.max = len(self._number.stops) - 1
        for widget in self.widgets:
            widget.description = name
            widget.remove_class(_IDLE)
        self._control.show(number)

    def rest(self) -> None:
        for widget in self.widgets:
            widget.add_class(_IDLE)


class _Editor:
    """Keeps the cells, and the sliders for the marked events and population, in step."""

    def __init__(self, heading: str, link: Link) -> None:
        self._heading, self._link = heading, link
        self._groups: tuple[str, ...] = ()
        # The place's position and the group's.
        self._marked = (0, 0)
        self._showing = False
        self._edition = 0
        self._cells = _Cells(layout=link.layout, _dom_classes=["primer-grid"])
        self._cells.on_msg(lambda widget, message, buffers: self._receive(message))
        self._movers = {
            field: _Mover(
                Link(partial(self._move, field), partial(self._complain, field), int, link.layout)
            )
            for field in ("events", "population")
        }
        self.widgets = [self._cells, *(w for each in self._movers.values() for w in each.widgets)]
        self.show(link.current())

    def show(self, table: Counts) -> None:
        rows = table.rows
        if table.groups != self._groups or self._marked[0] >= len(table.places):
            self._groups, self._marked = table.groups, (0, len(table.groups) - 1)
        self._edition += 1
        self._cells.state = {
            "heading": self._heading,
            "groups": table.groups,
            "labels": [row.label for row in rows],
            "places": [row.position for row in rows],
            "cells": [[typed(number) for number in row.numbers] for row in rows],
            "marked": self._marked,
            # Reset must wipe unreadable text from a cell even though no number has changed.
            "edition": self._edition,
        }
        self._show_marked(table)

    def _row(self, table: Counts, field: str) -> int | None:
        found = [(row.position, row.field) for row in table.rows]
        wanted = self._marked[0], field
        return found.index(wanted) if wanted in found else None

    def _show_marked(self, table: Counts) -> None:
        place, column = self._marked
        people, far = table.places[place].population[column], _CELL.stops[-1]
        # Dragged, events stop at their own population. Larger counts can still be typed.
        tops = {"events": int(min(people, far)) if people >= 1 else 1, "population": far}
        self._showing = True
        try:
            for field, mover in self._movers.items():
                if (row := self._row(table, field)) is None:
                    mover.rest()
                else:
                    name = table.cell_name(self._heading, row, column)
                    mover.show(name, table.rows[row].numbers[column], tops[field])
        finally:
            self._showing = False

    def _receive(self, message: dict[str, Any]) -> None:
        table, row, column = self._link.current(), message["row"], message["column"]
        # A message can cross with an example that has a smaller table.
        if row not in range(len(table.rows)) or column not in range(len(table.groups)):
            return
        place, field, *_ = table.rows[row]
        self._marked = place, column
        self._show_marked(table)
        if "text" in message:
            try:
                self._move(field, read_number(message["text"]))
            except InputError as error:
                self._complain(field, f"“{_CELL.label}”: {error}")
        elif "step" in message:
            self._movers[field].slider.value += message["step"]

    def _move(self, field: str, number: float) -> None:
        table = self._link.current()
        if not self._showing and (row := self._row(table, field)) is not None:
            self._link.submit(table.with_cell(row, self._marked[1], number))

    def _complain(self, field: str, message: str) -> None:
        table = self._link.current()
        if not self._showing and (row := self._row(table, field)) is not None:
            name = table.cell_name(self._heading, row, self._marked[1])
            self._link.complain(message.replace(_CELL.label, name))
