"""The value of an editable table: events and population by group, for one place or two."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

Numbers = tuple[float, ...]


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

    def in_order(self, order: Sequence[int]) -> Counts:
        """The same table with its groups at these positions first, second and so on."""
        if list(order) == list(range(len(self.groups))):
            return self

        def moved(cells: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple(cells[at] for at in order) if cells else ()

        places = (Place(p.name, moved(p.events), moved(p.population)) for p in self.places)
        return replace(self, groups=moved(self.groups), places=tuple(places))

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
