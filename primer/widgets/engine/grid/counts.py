"""The value of an editable table: events and population by group, for one place or two."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

from primer.errors import InputError

Numbers = tuple[float, ...]

_SHAPE = (
    "table must look like {'My county': {'0-64': (12, 9_000), '65+': (40, 1_000)}}: "
    "for each place and each group, the events and the population."
)


@dataclass(frozen=True)
class Place:
    """``events`` is empty when they are not known by group.

    A real place keeps its ``published`` numbers, so that it is never credited with others.
    """

    name: str
    events: Numbers
    population: Numbers
    published: tuple[Numbers, Numbers] | None = None

    @classmethod
    def real(cls, name: str, events: Numbers, population: Numbers) -> Place:
        return cls(name, events, population, (events, population))

    @property
    def label(self) -> str:
        edited = self.published not in (None, (self.events, self.population))
        return f"{self.name} (edited)" if edited else self.name


class Row(NamedTuple):
    """One line of the table: the ``field`` of the place at ``position``."""

    position: int
    field: str
    label: str
    numbers: Numbers


@dataclass(frozen=True)
class Counts:
    """``groups`` are the columns, such as ages or years. The names word the rows."""

    groups: tuple[str, ...]
    places: tuple[Place, ...]
    event_name: str = "events"
    population_name: str = "people"

    @classmethod
    def read(cls, given: Any) -> Counts:
        """From ``{place: {group: (events, population)}}``. A lone number is a population."""
        if isinstance(given, cls):
            return given
        if not _is_filled(given) or not all(map(_is_filled, given.values())):
            raise InputError(_SHAPE)
        groups = list(next(iter(given.values())))
        if any(set(cells) != set(groups) for cells in given.values()):
            raise InputError("Every place in the table must have the same groups.")
        places = (_place(str(name), [cells[g] for g in groups]) for name, cells in given.items())
        return cls(tuple(map(str, groups)), tuple(places))

    @property
    def rows(self) -> list[Row]:
        words = {"events": self.event_name, "population": self.population_name}
        return [
            Row(position, field, f"{place.label}: {word}", getattr(place, field))
            for position, place in enumerate(self.places)
            for field, word in words.items()
            if getattr(place, field)
        ]

    def cell_name(self, heading: str, row: int, column: int) -> str:
        """``Texas: cases, age 20-24``, where the heading is "Age"."""
        return f"{self.rows[row].label}, {heading.lower()} {self.groups[column]}"

    def with_cell(self, row: int, column: int, number: float) -> Counts:
        """The same table with one number changed."""
        position, field, _, numbers = self.rows[row]
        changed: dict[str, Any] = {field: (*numbers[:column], number, *numbers[column + 1 :])}
        places = list(self.places)
        places[position] = replace(places[position], **changed)
        return replace(self, places=tuple(places))


def _is_filled(given: Any) -> bool:
    return isinstance(given, Mapping) and len(given) > 0


def _place(name: str, cells: list[Any]) -> Place:
    if all(isinstance(cell, tuple | list) and len(cell) == 2 for cell in cells):
        return Place(name, _numbers([c[0] for c in cells]), _numbers([c[1] for c in cells]))
    return Place(name, (), _numbers(cells))


def _numbers(cells: list[Any]) -> Numbers:
    if any(isinstance(cell, bool) or not isinstance(cell, Real) for cell in cells):
        raise InputError(_SHAPE)
    return tuple(map(float, cells))
