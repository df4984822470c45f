"""The tables, standards and examples that ``AgeAdjuster`` offers."""

from primer.datasets.down_syndrome import BirthsByAge, michigan_down_syndrome, texas_down_syndrome
from primer.widgets.engine import Preset
from primer.widgets.engine.grid import Counts, Place

_CLUSTER, _TEXAS = texas_down_syndrome()
_FIRST, *_, _FIFTH, _MICHIGAN = michigan_down_syndrome()
_ORDERS = _FIFTH._replace(name="Fifth or later"), _FIRST._replace(name="First-born")
_STARK = "Mothers' ages, from Stark and Mantel (1966), as tabulated by Fleiss (1981)."

MOTHERS = {"texas": _TEXAS, "michigan": _MICHIGAN}
STANDARDS = {
    "texas": "Texas births, 1996-97",
    "michigan": "Michigan births",
    "table": "The table's own population",
    "us2000": "US 2000 standard",
    "esp2013": "European 2013 standard",
    "who": "WHO world standard",
    "segi": "Segi world standard",
}


def _births(*places: BirthsByAge) -> Counts:
    real = tuple(Place.real(each.name, each.cases, each.births) for each in places)
    return Counts(places[0].ages, real, "cases", "live births")


def _joined(place: BirthsByAge) -> BirthsByAge:
    """With its two youngest groups as one."""
    cases, births = ((sum(each[:2]), *each[2:]) for each in (place.cases, place.births))
    return place._replace(ages=("Under 25", *place.ages[2:]), cases=cases, births=births)


_INVENTED = Counts(
    ("0-24", "25-44", "45-64", "65-74", "75+"),
    (
        Place("East", (36, 66, 150, 130, 300), (30_000, 24_000, 20_000, 7_000, 5_000)),
        Place("West", (14, 30, 125, 210, 640), (28_000, 25_000, 25_000, 10_000, 8_000)),
    ),
    "deaths",
)
TABLES = {
    "texas": _births(_CLUSTER),
    "michigan": _births(*_ORDERS),
    "michigan-joined": _births(*map(_joined, _ORDERS)),
    "michigan-fifth": _births(_ORDERS[0]),
    "invented": _INVENTED,
}


def _example(name: str, credit: str, table: str, standard: str, per: int) -> Preset:
    return Preset(name, credit, table=TABLES[table], standard=standard, per=per, contains=False)


EXAMPLES = (
    _example(
        "Down syndrome in three Texas counties",
        "Mothers' ages in 1992-94, from the NBDPN guidelines.",
        *("texas", "texas", 10_000),
    ),
    _example("Down syndrome by birth order in Michigan", _STARK, "michigan", "michigan", 100_000),
    _example(
        "Michigan, with under 25 as one group", _STARK, "michigan-joined", "michigan", 100_000
    ),
    _example("Deaths in two invented counties", "Invented numbers.", "invented", "us2000", 100_000),
)
