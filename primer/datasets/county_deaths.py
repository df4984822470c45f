"""Sudden infant deaths and live births in North Carolina's 100 counties.

From Cressie, *Statistics for Spatial Data* (Wiley, 1991; revised 1993, pages 386-389), as
prepared by Luc Anselin and distributed with PySAL under the name ``sids2``. The outlines are
simplified from the same files.
"""

import csv
import json
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from primer.errors import InputError

PERIODS = {"1974-78": 5, "1979-84": 6}


class County(NamedTuple):
    """One county's totals over a period of ``years``.

    Parameters
    ----------
    name, fips, deaths, births, years
        As under Attributes.

    Attributes
    ----------
    name : str
        The county's name.
    fips : str
        Its five-digit federal code.
    deaths : int
        Sudden infant deaths.
    births : int
        Live births.
    years : int
        The length of the period.

    Examples
    --------
    >>> north_carolina_sids()[0].name
    'Alamance'
    """

    name: str
    fips: str
    deaths: int
    births: int
    years: int


@cache
def north_carolina_sids(period: str = "1974-78") -> tuple[County, ...]:
    """The counties in alphabetical order, for ``"1974-78"`` or ``"1979-84"``.

    ``pandas.DataFrame(north_carolina_sids())`` makes a table of them.

    Parameters
    ----------
    period : str, default '1974-78'
        Which years. The first period is five years long and the second six.

    Returns
    -------
    tuple of County
        The 100 counties.

    Examples
    --------
    >>> sum(county.deaths for county in north_carolina_sids())
    667
    """
    if period not in PERIODS:
        raise InputError(f"period must be '1974-78' or '1979-84', but it is {period!r}.")
    return tuple(
        County(
            row["county"],
            row["fips"],
            int(row[f"deaths_{period}"]),
            int(row[f"births_{period}"]),
            PERIODS[period],
        )
        for row in csv.DictReader(_text("north_carolina_sids.csv").splitlines())
    )


def outlines() -> dict[str, list[list[list[float]]]]:
    """Each county's rings of [longitude, latitude], wound clockwise as Vega expects."""
    return dict(json.loads(_text("north_carolina_outlines.json")))


def _text(name: str) -> str:
    return files("primer.datasets").joinpath(name).read_text(encoding="utf-8")
