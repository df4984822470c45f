"""Down syndrome and live births by the mother's age, in Texas and in Michigan.

Texas is from the National Birth Defects Prevention Network's *Guidelines for Conducting Birth
Defects Surveillance* (2004), chapter 8, which credits the state's figures to Ethen and Case
(2000). Michigan is from Stark and Mantel (1966), as tabulated by Fleiss (1981).
"""

from typing import NamedTuple


class BirthsByAge(NamedTuple):
    """Cases and live births, one of each for every group in ``ages``.

    Parameters
    ----------
    name, ages, cases, births
        As under Attributes.

    Attributes
    ----------
    name : str
        The place or birth order.
    ages : tuple of str
        The mothers' age groups.
    cases : tuple of int
        Cases of Down syndrome.
    births : tuple of int
        Live births.

    Examples
    --------
    >>> texas_down_syndrome()[0].cases
    (3, 3, 3, 4, 5)
    """

    name: str
    ages: tuple[str, ...]
    cases: tuple[int, ...]
    births: tuple[int, ...]


_TEXAS_AGES = ("Under 20", "20-24", "25-29", "30-34", "35+")
_TEXAS = {
    "Three counties": ((3, 3, 3, 4, 5), (1_032, 1_666, 1_498, 1_028, 407)),
    "Texas": ((39, 53, 45, 84, 134), (48_401, 83_398, 81_442, 57_562, 29_574)),
}

_MICHIGAN_AGES = ("Under 20", "20-24", "25-29", "30-34", "35-39", "40+")
_MICHIGAN = {
    "First births": (
        (107, 141, 60, 40, 39, 25),
        (230_061, 329_449, 114_920, 39_487, 14_208, 3_052),
    ),
    "Second births": (
        (25, 150, 110, 84, 82, 39),
        (72_202, 326_701, 208_667, 83_228, 28_466, 5_375),
    ),
    "Third births": (
        (3, 71, 114, 103, 108, 75),
        (15_050, 175_702, 207_081, 117_300, 45_026, 8_660),
    ),
    "Fourth births": (
        (1, 26, 64, 89, 137, 96),
        (2_293, 68_800, 132_424, 98_301, 46_075, 9_834),
    ),
    "Fifth or later births": (
        (0, 8, 63, 112, 262, 295),
        (327, 30_666, 123_419, 149_919, 104_088, 34_392),
    ),
}


def texas_down_syndrome() -> tuple[BirthsByAge, ...]:
    """Three counties with a cluster in 1992-94, then the state registry's area in 1996-97.

    The state's births add up to 54 fewer than the total that the source prints elsewhere.

    Returns
    -------
    tuple of BirthsByAge
        The counties, then the state.

    Examples
    --------
    >>> [each.name for each in texas_down_syndrome()]
    ['Three counties', 'Texas']
    """
    return tuple(BirthsByAge(name, _TEXAS_AGES, *counts) for name, counts in _TEXAS.items())


def michigan_down_syndrome() -> tuple[BirthsByAge, ...]:
    """The five birth orders from first to fifth or later, then all births together.

    Returns
    -------
    tuple of BirthsByAge
        Six tables, each by the mother's age.

    Examples
    --------
    >>> michigan_down_syndrome()[-1].name
    'All births'
    """
    orders = [BirthsByAge(name, _MICHIGAN_AGES, *counts) for name, counts in _MICHIGAN.items()]
    cases = tuple(map(sum, zip(*(each.cases for each in orders), strict=True)))
    births = tuple(map(sum, zip(*(each.births for each in orders), strict=True)))
    return (*orders, BirthsByAge("All births", _MICHIGAN_AGES, cases, births))
