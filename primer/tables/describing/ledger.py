"""Where guesses are written down as they are made, and where the user's answers overrule them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

from primer.errors import InputError
from primer.tables.describing.description import CHOSEN, FOUND, NO, YES, Entry, Unsettled
from primer.tables.notices import BEARS, Notice, named, quoted

POPULATION_FILE = "population-file."


@dataclass
class Ledger:
    """The entries and notices so far. A second file's keys have a prefix."""

    answers: Mapping[str, str]
    prefix: str = ""
    entries: dict[str, Entry] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def for_population_file(self) -> "Ledger":
        return replace(self, prefix=POPULATION_FILE)

    def answer(self, key: str) -> str | None:
        wanted = (self.prefix + key).casefold()
        return next((v for k, v in self.answers.items() if k.casefold() == wanted), None)

    def answered(self, start: str) -> dict[str, str]:
        """The answers whose keys begin so, by the rest of the key."""
        start = (self.prefix + start).casefold()
        return {
            k[len(start) :]: v for k, v in self.answers.items() if k.casefold().startswith(start)
        }

    def settle(
        self,
        key: str,
        question: str,
        guess: str,
        choices: Sequence[str],
        evidence: str = "",
        basis: str = FOUND,
        **scope: Any,
    ) -> str:
        """The user's answer if there is one, or else the guess."""
        if (given := self.answer(key)) is not None:
            picked = next((c for c in choices if c.casefold() == given.strip().casefold()), None)
            if picked is None:
                raise InputError(
                    f"The answer to {quoted(self.prefix + key, 120)} cannot be {quoted(given)}. "
                    f"Its choices are {named(choices, 16)}."
                )
            evidence = evidence if picked == guess else "As you chose."
            guess, basis = picked, CHOSEN
        question = f"In the population file: {question}" if self.prefix else question
        key = self.prefix + key
        self.entries[key] = Entry(key, question, guess, tuple(choices), evidence, basis, **scope)
        return guess

    def whether(
        self, key: str, question: str, guess: bool, evidence: str, basis: str, **scope: Any
    ) -> bool:
        word = YES if guess else NO
        return self.settle(key, question, word, (YES, NO), evidence, basis, **scope) == YES

    def stop(self, key: str, question: str, choices: Sequence[str], message: str) -> NoReturn:
        """Ask what no guess can stand in for."""
        place = "In the population file: " * bool(self.prefix)
        self.entries.pop(self.prefix + key, None)
        entry = Entry(self.prefix + key, place + question, "", tuple(choices), "", "doubt")
        raise Unsettled(place + message, (*self.entries.values(), entry))

    def tell(self, text: str, *, warning: bool = False, weight: int = BEARS, **more: Any) -> None:
        self.add(Notice(text, warning, weight=weight, **more))

    def add(self, *notices: Notice) -> None:
        for notice in notices:
            if self.prefix:
                notice = replace(notice, text=f"Population file: {notice.text}", lines=None)
            self.notices.append(notice)

    def unused(self) -> list[str]:
        used = {key.casefold() for key in self.entries}
        return [key for key in self.answers if key.casefold() not in used]
