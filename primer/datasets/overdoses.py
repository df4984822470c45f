"""Drug poisoning deaths and populations in four small states, 1999 to 2015.

From the National Center for Health Statistics, *Drug Poisoning Mortality by State*.
"""

from __future__ import annotations

import csv
from functools import cache
from importlib.resources import files
from itertools import groupby
from typing import NamedTuple


class DeathsByYear(NamedTuple):
    """One place's deaths and population, year by year.

    Attributes
    ----------
    name : str
        The place.
    years : tuple of int
        The years, oldest first.
    deaths, population : tuple of int
        One of each for every year.

    Examples
    --------
    >>> overdose_deaths()[0].deaths[-3:]
    (20, 43, 61)
    """

    name: str
    years: tuple[int, ...]
    deaths: tuple[int, ...]
    population: tuple[int, ...]


@cache
def overdose_deaths() -> tuple[DeathsByYear, ...]:
    """Drug poisoning deaths in four small states, in each year from 1999 to 2015.

    From the National Center for Health Statistics, *Drug Poisoning Mortality by State*.

    Returns
    -------
    tuple of DeathsByYear
        The states in alphabetical order.

    Examples
    --------
    >>> [state.name for state in overdose_deaths()]
    ['North Dakota', 'South Dakota', 'Vermont', 'Wyoming']
    """
    text = files("primer.datasets").joinpath("overdose_deaths.csv").read_text(encoding="utf-8")
    _heading, *rows = csv.reader(text.splitlines())
    return tuple(
        DeathsByYear(state, *zip(*(map(int, row[1:]) for row in own), strict=True))
        for state, own in groupby(rows, key=lambda row: row[0])
    )
