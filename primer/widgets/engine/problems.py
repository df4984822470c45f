"""What every widget says when it is given an input that it lacks, or meets a fault of its own."""

import logging
from collections.abc import Collection, Iterable

from primer.errors import InputError
from primer.formatting import listed

_log = logging.getLogger("primer")
# The widget shows the message; with no handler, Python would also print a traceback.
_log.addHandler(logging.NullHandler())


def refuse_unknown(widget: object, given: Iterable[str], known: Collection[str]) -> None:
    if unknown := [name for name in given if name not in known]:
        raise InputError(
            f"{type(widget).__name__} has no input called {listed(unknown, 'or')}. "
            f"Its inputs are {listed(known)}."
        )


def apology(error: Exception, context: str, what: str, advice: str = "") -> str:
    """Log a fault with its traceback, and return what the learner is told."""
    _log.error("%s failed", context, exc_info=error)
    return (
        f"The primer could not work with {what}. That is its fault, not yours{advice}. "
        f"({type(error).__name__})"
    )
