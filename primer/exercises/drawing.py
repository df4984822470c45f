"""The course's exercises by key, and the drawing of a fair question from any exercise."""

from __future__ import annotations

import pkgutil
from collections.abc import Callable
from difflib import get_close_matches
from functools import cache, lru_cache
from importlib import import_module
from random import Random
from types import ModuleType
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


@cache
def chapters() -> tuple[int, ...]:
    """The numbers of the chapters that have a file in the bank."""
    names = (name for _, name, _ in pkgutil.iter_modules(bank.__path__))
    return tuple(sorted(int(name[-2:]) for name in names if name.startswith("chapter_")))


def chapter_page(chapter: int) -> tuple[str, str]:
    """A chapter's notebook, without its ending, and its title."""
    module = _module(chapter)
    return module.NOTEBOOK, (module.__doc__ or "").partition("\n")[0].removesuffix(".")


def keys(*, chapter: int | None = None) -> list[str]:
    """The keys of the course's exercises, in the order in which the course asks them.

    Parameters
    ----------
    chapter : int, optional
        Keep to one chapter.

    Returns
    -------
    list of str
        Keys for ``draw`` and ``widgets.Exercise``.

    Examples
    --------
    >>> "04-exact-limit" in keys(chapter=4)
    True
    """
    wanted = [each for each in chapters() if chapter in (None, each)]
    for each in wanted:
        _module(each)
    filed = list(_MAKERS)
    return [key for each in wanted for key in filed if key.startswith(f"{each:02}")]


def number(key: str) -> str:
    """An exercise's number, which is the same on the page, in JupyterLab and on the handout.

    Parameters
    ----------
    key : str
        One of ``keys()``.

    Returns
    -------
    str
        Its chapter, and its place there.

    Examples
    --------
    >>> number(keys(chapter=4)[2])
    '4.3'
    """
    _keyed(str(key))
    chapter = int(key[:2])
    return f"{chapter}.{keys(chapter=chapter).index(key) + 1}"


def draw(source: Source, *, seed: int = 0) -> Question:
    """A question from an exercise.

    Numbers are drawn again while a slip cannot be told from the answer.

    Parameters
    ----------
    source : str, callable or Question
        One of ``keys()``, a fixed question, or a function that makes one from a ``random.Random``.
        The function may return None to turn down the numbers that it drew.
    seed : int, default 0
        The same seed always gives the same question.

    Returns
    -------
    Question
        Ready to show and to mark.

    Examples
    --------
    >>> draw("04-exact-limit", seed=3).mark("seven").outcome
    'unreadable'
    """
    check_seed(seed)
    return _from_bank(source, seed) if isinstance(source, str) else _drawn(source, seed)


@lru_cache(maxsize=256)
def _from_bank(key: str, seed: int) -> Question:
    """Every learner's page opens on the same questions, which are frozen and so can be shared."""
    return _drawn(key, seed)


def _drawn(source: Source, seed: int) -> Question:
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
            raise InputError(
                "An exercise must return a Numeric or a Choice, a Draft or a Goal, "
                f"not {question!r}."
            )
        if not (flaw := question._flaw()):
            return question._arranged(random)
    raise InputError(f"This exercise cannot be marked: {flaw}.")


def check_seed(seed: int) -> int:
    if isinstance(seed, bool) or not isinstance(seed, int):
        raise InputError(f"seed must be a whole number, but it is {seed!r}.")
    return seed


def _module(chapter: int) -> ModuleType:
    return import_module(f"{bank.__name__}.chapter_{chapter:02}")


def _maker(source: Source) -> Maker:
    if isinstance(source, Question):
        return lambda random: source
    if callable(source):
        return source
    if not isinstance(source, str):
        raise InputError(f"An exercise is a key, a function or a question, but this is {source!r}.")
    return _keyed(source)


def _keyed(key: str) -> Maker:
    if key[:2].isdecimal() and key in keys(chapter=int(key[:2])):
        return _MAKERS[key]
    nearest = get_close_matches(key, keys(), n=1, cutoff=0)[0]
    raise InputError(
        f"There is no exercise called {key!r}. The nearest is {nearest!r}, "
        "and exercises.keys() lists them all."
    )
