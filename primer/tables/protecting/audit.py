"""What a reader can work out about each hidden cell.

This shares nothing with the choice of cells. It is given only what is published, the sums, and
the range that the rule itself reveals, and it solves for the counts as a reader would.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from primer.tables.columns import Floats, Mask


@dataclass(frozen=True, eq=False)
class Disclosed:
    """``matrix @ counts == sums``, for counts from ``least`` to ``most``. Equal if shown."""

    matrix: sparse.csr_array
    sums: Floats
    least: Floats
    most: Floats

    def ranges(self, wanted: Mask, *, enough: float = np.inf) -> tuple[Floats, Floats]:
        """The least and the most that each wanted cell can be, or two ends ``enough`` apart."""
        hidden = self.least < self.most
        matrix = self.matrix[:, np.flatnonzero(hidden)]
        sums = self.sums - self.matrix @ np.where(hidden, 0, self.least)
        least, most = self.least[hidden], self.most[hidden]
        whole = bool((np.abs(sums - sums.round()) < 1e-6).all())
        # Far above any count, so that a cell with no upper end still has a solution.
        ceiling = 4 * (np.abs(sums).sum() + least.sum() + most[np.isfinite(most)].sum()) + 1_000
        low, high = np.full(len(least), np.inf), np.full(len(least), -np.inf)

        def solve(pull: Floats) -> None:
            found = milp(
                pull,
                constraints=LinearConstraint(matrix, sums, sums),
                integrality=np.full(len(pull), whole),
                bounds=Bounds(least, np.minimum(most, ceiling)),
                options={"mip_rel_gap": 0, "node_limit": 5_000},
            )
            if found.x is not None:
                np.minimum(low, found.x.round(6), out=low)
                np.maximum(high, found.x.round(6), out=high)

        asked = wanted[hidden]
        for seed in range(2 if asked.sum() > 3 else 0):
            pull = asked * np.random.default_rng(seed).normal(size=len(asked))
            solve(pull)
            solve(-pull)
        for cell in np.flatnonzero(asked):
            for sign, seen, end in ((1, low, least), (-1, high, most)):
                if seen[cell] != end[cell] and not high[cell] - low[cell] >= enough:
                    solve(sign * (np.arange(len(asked)) == cell).astype(float))
        ends = self.least.copy(), self.most.copy()
        ends[0][hidden], ends[1][hidden] = low, np.where(high > ceiling / 2, np.inf, high)
        return ends

    def exposed(self, wanted: Mask) -> Mask:
        """The wanted cells that can be worked out, or that could not be shown to be safe."""
        if not wanted.any():
            return wanted
        low, high = self.ranges(wanted, enough=0.5)
        return wanted & ~(high - low >= 0.5)
