"""The roles given to the columns so far, and those that are left to give."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn

from primer.tables.describing import count_roles, label_roles
from primer.tables.describing import description as d
from primer.tables.describing.ledger import Ledger
from primer.tables.notices import quoted
from primer.tables.reading.table import Table

SPREAD = "There is a column"
_WITHOUT = (
    "Bring the populations in a second file (--population-file). Or ask for the counts alone "
    "(--measure count), or for each as a share of their sum (--share-of)."
)


@dataclass(frozen=True)
class Wanted:
    """What the options already say about the columns."""

    events: str | None = None
    population: str | None = None
    labels: Collection[str] = ()
    # False where the populations come from elsewhere, or are not needed.
    needs_population: bool = True
    count_rows: bool = False
    per: float | None = None
    # A file of populations has no events.
    people_only: bool = False


@dataclass
class RolesSoFar:
    """The roles given so far."""

    table: Table
    wanted: Wanted
    ledger: Ledger
    roles: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def free(self) -> list[str]:
        taken = {*self.roles, *self.wanted.labels}
        return [name for name in self.table.columns if name not in taken]

    def chosen(self, role: str) -> list[str]:
        return [name for name, (given, _) in self.roles.items() if given == role]

    def give(self, role: str, names: Sequence[str | None], evidence: str) -> None:
        for name in filter(None, names):
            self.roles[name] = role, evidence


def no_population(work: RolesSoFar, seen: str) -> NoReturn:
    other_columns(work, d.LONG)
    choose = f" {count_roles.HOW_TO_CHOOSE}" * bool(
        count_roles.plain_figures(work.table, work.free)
    )
    message = f"No column is clearly the population. {seen}{choose} {_WITHOUT}"
    raise d.Unsettled(message, tuple(work.ledger.entries.values()))


def other_columns(work: RolesSoFar, shape: str) -> tuple[dict[str, str], dict[str, str]]:
    table, ledger = work.table, work.ledger
    figures = [name for name, (role, _) in work.roles.items() if role in d.FIGURES[:3]]
    first = min(map(table.columns.index, figures), default=len(table.columns))
    rest = [name for name in table.columns if name not in work.roles]
    sorted_ = label_roles.sort_columns(
        table, rest, work.wanted.labels, first, cases=shape == d.LINE_LIST
    )
    guesses = sorted_ | work.roles
    labels = [name for name in table.columns if guesses[name][0] in d.LABELS]
    codes = {}
    for name in labels:
        if (name in sorted_ or guesses[name][0] == d.CODE) and (
            twin := label_roles.code_of(table, name, labels, cases=shape == d.LINE_LIST)
        ):
            codes[name], guesses[name] = twin, (d.CODE, f"It is the code of {quoted(twin)}.")
    unsure = any(e.basis == d.DOUBT and "column." in e.key for e in ledger.entries.values())
    roles = {}
    for name in table.columns:
        role, evidence = guesses[name]
        # Saved as settled, a role that rests on a doubt would silence the question next year.
        basis = d.USUAL if (unsure and role not in d.LABELS) or role == d.OTHER else d.FOUND
        # Next year's wide table has other columns.
        basis = d.USUAL if evidence.startswith(SPREAD) else basis
        ledger.settle(f"role.{name}", f"What is {quoted(name)}?", role, d.ROLES, evidence, basis)
        key = f"{ledger.prefix}role.{name}"
        ledger.entries[key] = replace(ledger.entries[key], value=role)
        roles[name] = role
    return roles, codes
