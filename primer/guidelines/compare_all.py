"""The same numbers under every guideline."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

from primer.errors import InputError
from primer.guidelines.guideline import KINDS, Guideline
from primer.guidelines.registry import KEYS, get
from primer.guidelines.ruling import Ruling
from primer.stats import inputs

if TYPE_CHECKING:
    import pandas as pd


class SideBySide(Mapping[str, Ruling]):
    """Each guideline's ruling, by its key. It prints as a table.

    Parameters
    ----------
    rulings : mapping
        From a guideline's key to its ``Ruling``.

    Methods
    -------
    to_frame()
        One row a guideline; from arrays, one row a guideline and figure.

    Examples
    --------
    >>> side_by_side("rate", 7, 722)["fhop"].status
    'withhold'
    """

    def __init__(self, rulings: Mapping[str, Ruling]) -> None:
        self._rulings = dict(rulings)

    def __getitem__(self, key: str) -> Ruling:
        return self._rulings[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rulings)

    def __len__(self) -> int:
        return len(self._rulings)

    def to_frame(self) -> pd.DataFrame:
        """One row a guideline; from arrays, one row a guideline and figure."""
        import pandas as pd

        frame = pd.concat({key: each.to_frame() for key, each in self.items()}, names=["guideline"])
        return frame if self._of_arrays() else frame.droplevel(1)

    def __repr__(self) -> str:
        if self._of_arrays():
            return "\n".join(f"{k}\n{textwrap.indent(repr(v), '  ')}" for k, v in self.items())
        widths = [max(len(row[place]) for row in self._rows()) for place in range(3)]
        return "\n".join(
            "  ".join([*map(str.ljust, row[:3], widths), row[3]]).rstrip() for row in self._rows()
        )

    def _repr_html_(self) -> str:
        if self._of_arrays():
            return f"<pre>{escape(repr(self))}</pre>"
        left = ' style="text-align: left"'
        heads = ("Guideline", "Status", "Method", "Figure", "Why")
        head = "".join(f'<th scope="col"{left}>{text}</th>' for text in heads)
        body = "".join(
            f'<tr><th scope="row"{left}>{escape(key)}</th>'
            + "".join(f"<td{left}>{escape(cell)}</td>" for cell in (*cells, self[key].reason))
            + "</tr>"
            for key, *cells in self._rows()
        )
        return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"

    def _of_arrays(self) -> bool:
        return any(each.shape for each in self.values())

    def _rows(self) -> list[tuple[str, str, str, str]]:
        return [
            (key, each.status, each.method, each.figure_text() if each.result else "")
            for key, each in self.items()
        ]


def side_by_side(
    kind: str,
    *numbers: Any,
    guidelines: Iterable[str | Guideline] = KEYS,
    **options: Any,
) -> SideBySide:
    """Put the same question to every guideline.

    Parameters
    ----------
    kind : str
        A method of a guideline, such as ``"rate"`` or ``"compare_rates"``.
    *numbers
        That method's numbers.
    guidelines : list of str or Guideline
        Which to ask. By default, all the published ones.
    **options
        That method's options, such as ``per``.

    Returns
    -------
    SideBySide
        The rulings, by key.

    Examples
    --------
    >>> side_by_side("rate", 7, 722, per=1_000, guidelines=["utah", "fhop"])
    utah  caution   exact  9.7 per 1,000 (95% CI 3.9 to 20.0)
    fhop  withhold
    """
    ask = getattr(Guideline, inputs.choice("kind", kind, KINDS))
    try:
        inspect.signature(ask).bind(None, *numbers, **options)
    except TypeError as error:
        raise InputError(f"The arguments do not suit {kind!r}: {error}.") from None
    if isinstance(guidelines, str) or not isinstance(guidelines, Iterable):
        raise InputError("guidelines must be a list, such as ['utah', 'fhop'].")
    chosen = [get(each) for each in guidelines]
    if not chosen or len({each.key for each in chosen}) < len(chosen):
        raise InputError("guidelines must name one or more guidelines, each with a key of its own.")
    return SideBySide({each.key: ask(each, *numbers, **options) for each in chosen})
