"""Under a privacy rule, withhold further cells, and have the audit check the result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import connected_components

from primer.formatting import counted
from primer.tables.columns import Codes, Floats, Mask, any_in
from primer.tables.estimating.unprotected import Estimates
from primer.tables.notices import Notice, Progress
from primer.tables.options import Plan
from primer.tables.protecting.audit import Disclosed
from primer.tables.protecting.complements import Puzzle, choose
from primer.tables.protecting.relations import Relations, find_relations

_GIVES_AWAY = "This is withheld because a private count could be worked out from it."
_REMAINDER = "This is withheld because so few are left outside the count."


@dataclass(eq=False)
class Protection:
    """Cells are the rows, then any denominators of shares, then what each sum leaves over."""

    rows: int
    matrix: sparse.csr_array
    values: Floats
    private: Mask
    hidden: Mask
    remainder: Mask
    # What a reader who knows the rule can say of a cell on seeing that it is hidden.
    least: Floats
    most: Floats

    def clusters(
        self, matrix: sparse.csr_array, wanted: Mask
    ) -> Iterator[tuple[Codes, sparse.csr_array]]:
        """Each set of cells that sums join to a wanted one, with those sums."""
        count = matrix.shape[0]
        if not count or not wanted.any():
            return
        labels = connected_components(sparse.block_array([[None, matrix], [matrix.T, None]]))[1]
        order = np.argsort(labels, kind="stable")
        ends = np.r_[0, np.bincount(labels).cumsum()]
        for label in np.intersect1d(labels[count:][wanted], labels[:count]):
            members = order[ends[label] : ends[label + 1]]
            cells = members[members >= count] - count
            yield cells, matrix[members[members < count]][:, cells]

    def disclosed(self, cells: Codes, matrix: sparse.csr_array, *, remainders: bool) -> Disclosed:
        """Unless ``remainders`` are in question, the reader is taken to know them."""
        hidden = (self.hidden & (remainders | ~self.remainder))[cells]
        least, most = (
            np.where(hidden, end[cells], self.values[cells]) for end in (self.least, self.most)
        )
        return Disclosed(matrix, matrix @ self.values[cells], least, most)

    def exposed(self, cells: Codes, matrix: sparse.csr_array) -> bool:
        return any(
            self.disclosed(cells, matrix, remainders=kind)
            .exposed((self.private & (self.remainder == kind))[cells])
            .any()
            for kind in (False, True)
        )

    def ranges(self) -> tuple[Floats, Floats]:
        """For each row, the least and the most that a reader can work it out to be."""
        least, most = self.least.copy(), self.most.copy()
        wanted = self.hidden & (np.arange(len(least)) < self.rows)
        for cells, matrix in self.clusters(self.matrix, wanted):
            least[cells], most[cells] = self.disclosed(cells, matrix, remainders=False).ranges(
                wanted[cells]
            )
        return least[: self.rows], most[: self.rows]

    def unsafe_to_pool(self, found: Estimates, adjusted: bool, strata: Codes, peers: Mask) -> Mask:
        """The rows to leave out of the overall figures, lest those give something away."""
        unknown = np.isnan(found.rows.events)
        hidden = self.hidden[: self.rows] & ~unknown
        if found.most is not None:
            unknown = unknown | ~np.isnan(found.most[0])
        # Where a total is published, the overall figure only repeats it.
        open_ = ~any_in(strata, ~peers & ~hidden & ~unknown & found.rows.is_total)
        # The known part of an incomplete sum is not published, and may be small.
        dropped = open_ & unknown
        touched = open_ & any_in(strata, hidden)
        if not touched.any():
            return dropped
        cells = np.flatnonzero(touched & ~unknown)
        sums = np.unique(
            np.where(peers, strata, strata.max() + 1 + np.arange(self.rows))[cells],
            return_inverse=True,
        )[1]
        more = sparse.csr_array(
            (np.ones(len(cells)), (sums, cells)), shape=(sums.max() + 1, len(self.values))
        )
        leaks = np.full(len(self.values), adjusted)
        if not adjusted:
            for cluster, matrix in self.clusters(
                sparse.vstack([self.matrix, more], format="csr"), self.private
            ):
                leaks[cluster] = self.exposed(cluster, matrix)
        return np.asarray(
            dropped | (touched & any_in(strata, leaks[: self.rows]) & (hidden | ~peers))
        )


def protect(found: Estimates, plan: Plan, progress: Progress) -> Protection | None:
    """Withhold what must be withheld beyond the rule's own cells. None if there is no rule."""
    under = plan.guideline.private_under if plan.guideline else 0
    if under <= 1:
        return None
    rows = found.rows
    if plan.measure == "proportion":
        left = rows.population - rows.events
        found.withhold((left > 0) & (left < under) & ~found.private, _REMAINDER)
    relations = find_relations(rows, found.wholes)
    state = _before(found, plan, relations, under)
    size, extra = len(rows), len(state.values) - len(relations.values)
    is_total = np.r_[
        np.any([rows.is_total, *map(rows.outer_in, rows.varying)], axis=0),
        np.zeros(len(state.values) - size, bool),
    ]
    # Of equally few cells, totals go first, since their parts are what the reader came for.
    cost = np.where(is_total, 1, 1 + 1e-3 * (1 + state.values / (state.values.max() + 1)))
    cost[size : len(cost) - extra] = 0.5
    for loose, family in relations.loose:
        state.hidden[:size] |= loose & any_in(family, state.private[:size])
    for done, (cells, matrix) in enumerate(state.clusters(state.matrix, state.private)):
        progress(f"Protecting private counts: {done:,} sets of sums checked")
        inside = np.isin(relations.implied[0], cells) & np.isin(relations.implied[1], cells)
        first, second = (np.searchsorted(cells, each[inside]) for each in relations.implied)
        values = state.values[cells]
        puzzle = Puzzle(
            matrix,
            state.private[cells],
            state.hidden[cells],
            state.remainder[cells],
            values + 1 <= state.most[cells],
            values - 1 >= state.least[cells],
            cost[cells],
            (first, second),
        )
        state.hidden[cells] = choose(puzzle)
        if state.exposed(cells, matrix):
            state.hidden[cells], state.least[cells], state.most[cells] = True, 0, np.inf
    for loose, family in relations.loose:
        state.hidden[:size] |= loose & any_in(
            family, state.hidden[:size] & ~np.isnan(rows.events) & ~loose
        )

    more = state.hidden[:size] & ~found.private & ~np.isnan(rows.events)
    found.withhold(more, _GIVES_AWAY)
    # A denominator that is a sum of the counts, or was worked back from one, can be private too.
    gone = (
        found.private & rows.description.worked_back
        if found.wholes is None
        else state.hidden[size + found.wholes]
    )
    found.rows = replace(rows, population=np.where(gone, np.nan, rows.population))
    if more.any():
        told = (
            f"Withheld {counted(more.sum(), 'more figures', 'more figure')}, from which a private "
            "count could be worked out."
        )
        found.notices.append(Notice(told))
    return state


def _before(found: Estimates, plan: Plan, relations: Relations, under: float) -> Protection:
    """The cells as the rule alone leaves them."""
    matrix, size = relations.matrix(), len(found.rows)
    values, unknown = relations.values, np.isnan(relations.values)
    private = np.r_[found.private, np.zeros(len(values) - size, bool)]
    values = _completed(matrix, values)
    small = (values > 0) & (values < under)
    # What the file suppresses is as private as what the rule does, and so is a small denominator.
    private |= small & (unknown | (np.arange(len(values)) >= size))
    people = np.full(len(values), np.inf)
    if plan.measure == "proportion":
        people[:size] = np.nan_to_num(found.rows.population, nan=np.inf)
    nearly_all = private & ~small & (people - values < under)
    least = np.select(
        [small, nearly_all, unknown | private],
        [1, people - under + 1, 0],
        np.minimum(values, under),
    )
    most = np.select(
        [small, nearly_all, unknown | private],
        [np.minimum(under - 1, people - 1), people - 1, people],
        people - under,
    )
    # Nobody would believe that a count of none, or of everyone, was hidden for cover.
    fixed = ~private & ~unknown & ((values == 0) | (values == people))
    least, most = np.minimum(least, values), np.maximum(most, values)
    least[fixed] = most[fixed] = values[fixed]
    # Where the rule itself leaves one value, only the sums can be kept from confirming it.
    bare = private & (most - least < 1)
    least[bare], most[bare] = 0, people[bare]

    left = matrix @ values
    over = np.flatnonzero((left >= 1) & ~np.concatenate([np.zeros(0, bool), *relations.suspected]))
    more = sparse.csr_array(
        (-np.ones(len(over)), (over, np.arange(len(over)))), shape=(len(left), len(over))
    )
    few, every = left[over] < under, np.ones(len(over), bool)
    return Protection(
        size,
        sparse.hstack([matrix, more], format="csr"),
        np.r_[values, left[over]],
        np.r_[private, few],
        np.r_[private | unknown, every],
        np.r_[np.zeros(len(values), bool), few],
        np.r_[least, 0 * every],
        np.r_[most, np.inf * every],
    )


def _completed(matrix: sparse.csr_array, values: Floats) -> Floats:
    """Counts for the cells that the file leaves unknown, which fit its sums as nearly as can be."""
    unknown, values = np.flatnonzero(np.isnan(values)), np.nan_to_num(values)
    sums = np.unique(matrix[:, unknown].nonzero()[0])
    if len(sums):
        part, slack = matrix[sums], sparse.eye_array(len(sums))
        found = milp(
            np.r_[np.zeros(len(unknown)), np.ones(2 * len(sums))],
            constraints=LinearConstraint(
                sparse.hstack([part[:, unknown], slack, -slack]), *[-(part @ values)] * 2
            ),
            bounds=Bounds(0, np.inf),
        )
        values[unknown] = found.x[: len(unknown)].round()
    return values
