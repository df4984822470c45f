"""The table as an input: a box for every cell, and one slider for the cell last visited."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from primer.errors import InputError
from primer.formatting import listed, typed
from primer.parsing import read_number
from primer.widgets.engine import Control, Count, Explorer, Input, Link
from primer.widgets.engine.grid.counts import Counts

_HERE = Path(__file__).parent
_CELL = Count("Marked cell", 0, top=10_000_000)


class Grid(Input[Counts]):
    """Events and population by group. ``label`` says what the groups are, such as "Age".

    Its value can be given as the name of one of the ``examples``. The first is the default.
    """

    def __init__(self, label: str, examples: Mapping[str, Counts]) -> None:
        super().__init__(label, next(iter(examples.values())))
        self.examples = examples

    def validate(self, obj: Any, value: Any) -> Counts:
        if not isinstance(value, str):
            return Counts.read(value)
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
            "``{place: {group: (events, population)}}``."
        )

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
        return Control((editor.cells, *editor.mover.widgets), editor.show)


class GridExplorer(Explorer):
    """An explorer whose input ``table`` is a ``Grid``. It stands above the rest, at full width."""

    def _panels(self, layout: ipywidgets.Layout) -> list[ipywidgets.DOMWidget]:
        title, controls, view = super()._panels(layout)
        cells = self._controls["table"].widgets[0]
        controls.children = [each for each in controls.children if each is not cells]
        return [title, cells, controls, view]


class _Cells(anywidget.AnyWidget):
    _esm = traitlets.Unicode((_HERE / "cells.js").read_text(encoding="utf-8")).tag(sync=True)
    _css = traitlets.Unicode((_HERE / "cells.css").read_text(encoding="utf-8")).tag(sync=True)
    state = traitlets.Any().tag(sync=True)


class _Editor:
    """Keeps the cells, the marked cell's box and its slider in step with the input."""

    def __init__(self, heading: str, link: Link) -> None:
        self._heading, self._link = heading, link
        self._groups: tuple[str, ...] = ()
        self._marked = (0, 0)
        self._showing = False
        self._edition = 0
        self.cells = _Cells(layout=link.layout, _dom_classes=["primer-grid"])
        self.cells.on_msg(lambda widget, message, buffers: self._receive(message))
        self.mover = _CELL.control(Link(self._move, self._complain, lambda: 0, link.layout))
        self.show(link.current())

    def show(self, table: Counts) -> None:
        rows = table.rows
        if table.groups != self._groups or self._marked[0] >= len(rows):
            self._groups, self._marked = table.groups, (0, len(table.groups) - 1)
        self._edition += 1
        self.cells.state = {
            "heading": self._heading,
            "groups": table.groups,
            "labels": [row.label for row in rows],
            "cells": [[typed(number) for number in row.numbers] for row in rows],
            "marked": self._marked,
            # Reset must wipe unreadable text from a cell even though no number has changed.
            "edition": self._edition,
        }
        self._show_marked(table)

    def _show_marked(self, table: Counts) -> None:
        row, column = self._marked
        self._showing = True
        try:
            self.mover.widgets[0].description = table.cell_name(self._heading, row, column)
            self.mover.show(table.rows[row].numbers[column])
        finally:
            self._showing = False

    def _receive(self, message: dict[str, Any]) -> None:
        table, cell = self._link.current(), (message["row"], message["column"])
        # A message can cross with an example that has a smaller table.
        if cell[0] not in range(len(table.rows)) or cell[1] not in range(len(table.groups)):
            return
        self._marked = cell
        self._show_marked(table)
        if "text" in message:
            try:
                self._move(read_number(message["text"]))
            except InputError as error:
                self._complain(f"“{_CELL.label}”: {error}")
        elif "step" in message:
            self.mover.widgets[1].value += message["step"]

    def _move(self, number: float) -> None:
        if not self._showing:
            self._link.submit(self._link.current().with_cell(*self._marked, number))

    def _complain(self, message: str) -> None:
        if not self._showing:
            name = self._link.current().cell_name(self._heading, *self._marked)
            self._link.complain(message.replace(_CELL.label, name))
