"""What a guideline says about a figure."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from primer.guidelines.mixed_methods import Mixed
from primer.guidelines.rules import NOT_COVERED, WITHHOLD
from primer.stats import Estimate, Overlap

if TYPE_CHECKING:
    import pandas as pd

_ROWS_SHOWN = 20


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Ruling:
    """A figure as a guideline would publish it, its status, and why.

    ``status`` is ``"report"``, ``"caution"``, ``"withhold"`` or ``"not covered"``. Under the last
    two, ``result`` is None, so that neither the figure nor its limits can be printed by accident.
    ``count_withheld`` says that the count is private too; it is then NaN in ``inputs``.

    From arrays, ``status``, ``reason``, ``method`` and ``count_withheld`` are arrays, the rows
    with no figure are NaN in ``result``, and ``ruling[i]`` is the ruling at position ``i``.
    """

    guideline: str
    result: Estimate | None
    status: Any
    reason: Any
    count_withheld: Any
    inputs: Mapping[str, Any]
    _labels: Any = None
    _compares: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        """``()`` for one figure, otherwise the shape of the arrays."""
        return np.shape(self.status)

    @property
    def method(self) -> Any:
        """The name of the method used, or an empty text where there is no figure."""
        if isinstance(self.result, Mixed):
            return self.result.methods()
        return self._everywhere(self.result.method if self.result else "")

    @property
    def significant(self) -> Any:
        """For a comparison, whether the guideline finds a difference. None if it does not say."""
        if isinstance(self.result, Mixed):
            return self.result.verdicts()
        return self._everywhere(getattr(self.result, "significant", None))

    def figure_text(self) -> str:
        """The figure as it may be published, or what stands in its place."""
        if self.status == WITHHOLD:
            return "withheld, with its count" if self.count_withheld else "withheld"
        if self.result is None:
            return "no figure"
        if self.significant is None:
            return self.result.text()
        return f"{self.result.text()}: {'' if self.significant else 'not '}significant"

    def to_frame(self) -> pd.DataFrame:
        """One row a figure: the inputs, the result, its method, the status and the reason."""
        import pandas as pd

        numbers = None if isinstance(self.result, Overlap) else self.result
        columns = dict(self.inputs)
        columns |= {name: getattr(numbers, name, np.nan) for name in ("value", "low", "high")}
        if self._compares:
            tested = isinstance(numbers, Mixed) and numbers
            columns["p_value"] = (
                tested.p_values() if tested else getattr(numbers, "p_value", np.nan)
            )
            columns["significant"] = self.significant
        columns |= {
            "method": self.method,
            "status": self.status,
            "count_withheld": self.count_withheld,
            "reason": self.reason,
            "notes": self.result.notes_by_row() if self.result else "",
        }
        frame = pd.DataFrame(
            {name: np.broadcast_to(cells, self.shape).flatten() for name, cells in columns.items()}
        )
        if len(self.shape) > 1:
            frame.index = pd.MultiIndex.from_product([range(size) for size in self.shape])
        elif self._labels is not None and len(self._labels) == len(frame):
            frame.index = self._labels
        return frame

    def __getitem__(self, position: Any) -> Ruling:
        if not self.shape:
            raise TypeError("This ruling is on a single figure. Use .result, .status and .reason.")
        status, hidden = self.status[position], self.count_withheld[position]
        single = not np.ndim(status)
        empty = self.result is None or (single and status in (WITHHOLD, NOT_COVERED))
        keeps_labels = len(self.shape) == 1 and np.ndim(status) == 1 and self._labels is not None
        return replace(
            self,
            result=None if self.result is None or empty else self.result[position],
            status=status,
            reason=self.reason[position],
            count_withheld=bool(hidden) if single else hidden,
            inputs={name: cells[position] for name, cells in self.inputs.items()},
            _labels=self._labels[position] if keeps_labels else None,
        )

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("This ruling is on a single figure, so it has no length.")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Ruling]:
        return (self[position] for position in range(len(self)))

    def __repr__(self) -> str:
        if not self.shape:
            verdict = f"{self.status.capitalize()}. {self.reason}"
            notes = self.result.notes if self.result else ()
            return "\n".join([self.figure_text(), verdict, *notes] if self.result else [verdict])
        lines = []
        for _, position in zip(range(_ROWS_SHOWN), np.ndindex(self.shape), strict=False):
            row, named = self[position], len(position) == 1 and self._labels is not None
            label = self._labels[position[0]] if named else ", ".join(map(str, position))
            lines.append(
                f"{label}: {row.status}" + (f", {row.figure_text()}" if row.result else "")
            )
        if (left := np.size(self.status) - _ROWS_SHOWN) > 0:
            lines.append(f"... and {left:,} more: pick one with ruling[position]")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        first, *rest = map(escape, repr(self).splitlines() or [""])
        headed = self.result and not self.shape
        return f"<p>{'<br>'.join([f'<b>{first}</b>' if headed else first, *rest])}</p>"

    def _everywhere(self, value: object) -> Any:
        return np.full(self.shape, value, dtype=object) if self.shape else value
