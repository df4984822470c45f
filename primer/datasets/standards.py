"""Standard populations for direct age adjustment."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from primer.errors import InputError
from primer.formatting import listed


@dataclass(frozen=True)
class StandardPopulation:
    """People by age group. Pass it, or its key, to ``stats.direct_rate`` as ``standard``.

    Parameters
    ----------
    key, name, source, ages, population
        As under Attributes.

    Attributes
    ----------
    key : str
        Its short name, such as ``us2000``.
    name : str
        Its name for a reader.
    source : str
        Who published it.
    ages : tuple of str
        The age groups.
    population : tuple of int
        The people in each.
    weights : tuple of float
        Each age group's share of the whole.

    Examples
    --------
    >>> standard_population("esp2013").weights[0]
    0.05
    """

    key: str
    name: str
    source: str
    ages: tuple[str, ...]
    population: tuple[int, ...]

    @property
    def weights(self) -> tuple[float, ...]:
        """Each age group's share of the whole."""
        total = sum(self.population)
        return tuple(people / total for people in self.population)


_SEER = "the National Cancer Institute's SEER program"

# Name, source, and the published groupings with the usual one first.
_STANDARDS = {
    "us2000": (
        "US 2000 standard population",
        f"National Center for Health Statistics and {_SEER}",
        ("us2000_million_19", "us2000_million_11", "us2000_population_single_100"),
    ),
    "esp2013": ("European Standard Population 2013", "Eurostat", ("esp2013_19",)),
    "who": (
        "WHO World Standard 2000-2025",
        f"World Health Organization, as scaled to a million by {_SEER}",
        ("who2000_2025_million_19",),
    ),
    "segi": (
        "Segi 1960 world standard",
        f"Segi (1960), as scaled to a million by {_SEER}",
        ("segi1960_million_19",),
    ),
}

STANDARD_KEYS = tuple(_STANDARDS)


def standard_population(key: str, *, groups: int | None = None) -> StandardPopulation:
    """The standard ``us2000``, ``esp2013``, ``who`` or ``segi``, in 19 age groups.

    ``us2000`` also comes with ``groups=11`` and, in single years of age, ``groups=101``.

    Parameters
    ----------
    key : str
        Which standard.
    groups : int, optional
        How many age groups, where the standard is published in more than one way.

    Returns
    -------
    StandardPopulation
        Its age groups and their people.

    Examples
    --------
    >>> standard_population("us2000", groups=11).ages[:3]
    ('0', '1-4', '5-14')
    """
    published = groupings(key)
    for each in published:
        if groups in (None, len(each.ages)):
            return each
    sizes = listed((str(len(each.ages)) for each in published), "or")
    raise InputError(f"groups must be {sizes} for {key}, but it is {groups!r}.")


def groupings(key: str) -> tuple[StandardPopulation, ...]:
    """Every published grouping of one standard, the usual one first."""
    if not isinstance(key, str) or key not in _STANDARDS:
        choices = listed(map(repr, _STANDARDS), "or")
        raise InputError(f"The standard population must be {choices}, but it is {key!r}.")
    return tuple(_read(key, stem) for stem in _STANDARDS[key][2])


@cache
def _read(key: str, stem: str) -> StandardPopulation:
    text = (files("primer.datasets") / "standards" / f"{stem}.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(text.splitlines()))
    name, source, _ = _STANDARDS[key]
    ages = tuple(row["age_group"] for row in rows)
    return StandardPopulation(key, name, source, ages, tuple(int(r["population"]) for r in rows))
