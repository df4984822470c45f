"""The course's exercises by key, and the drawing of a fair question from any exercise."""

import pkgutil
from collections.abc import Callable
from difflib import get_close_matches
from importlib import import_module
from random import Random
from typing import TypeAlias, TypeVar

from primer.errors import InputError
from primer.exercises import bank
from primer.exercises.question import Question

Maker: TypeAlias = Callable[[Random], Question | None]
Source: TypeAlias = str | Maker | Question
_Maker = TypeVar("_Maker", bound=Maker)

_MOST_DRAWS = 200
_MAKERS: dict[str, Maker] = {}


def exercise(key: str) -> Callable[[_Maker], _Maker]:
    """File a function of ``bank/chapter_NN.py`` under a key that starts with ``NN-``."""

    def register(maker: _Maker) -> _Maker:
        _MAKERS[key] = maker
        return maker

    return register


def keys(*, chapter: int | None = None) -> list[str]:
    """The keys of the course's exercises, or of one chapter's, in order."""
    numbers = [name[-2:] for _, name, _ in pkgutil.iter_modules(bank.__path__)]
    wanted = [each for each in sorted(numbers) if chapter in (None, int(each))]
    for number in wanted:
        import_module(f"{bank.__name__}.chapter_{number}")
    return [key for number in wanted for key in _MAKERS if key.startswith(number)]


def draw(source: Source, *, seed: int = 0) -> Question:
    """A question from a key, a function or a fixed question. A seed always gives the same one.

    Numbers are drawn again while a slip cannot be told from the answer.
    """
    if isinstance(seed, bool) or not isinstance(seed, int):
        raise InputError(f"seed must be a whole number, but it is {seed!r}.")
    maker = _maker(source)
    # The key is part of the seed, so that a page's right options do not all fall in one place.
    name = source.prompt if isinstance(source, Question) else getattr(maker, "__name__", "")
    random = Random(f"{source if isinstance(source, str) else name} {seed}")
    flaw = "its function returns None every time"
    for _ in range(_MOST_DRAWS):
        question = maker(random)
        if question is None:
            continue
        if not isinstance(question, Question):
            raise InputError(f"An exercise must return a Numeric or a Choice, not {question!r}.")
        if not (flaw := question._flaw()):
            return question._arranged(random)
    raise InputError(f"This exercise cannot be marked: {flaw}.")


def _maker(source: Source) -> Maker:
    if isinstance(source, Question):
        return lambda random: source
    if callable(source):
        return source
    if not isinstance(source, str):
        raise InputError(f"An exercise is a key, a function or a question, but this is {source!r}.")
    if source[:2].isdecimal() and source in keys(chapter=int(source[:2])):
        return _MAKERS[source]
    nearest = get_close_matches(source, keys(), n=1, cutoff=0)[0]
    raise InputError(
        f"There is no exercise called {source!r}. The nearest is {nearest!r}, "
        "and exercises.keys() lists them all."
    )
