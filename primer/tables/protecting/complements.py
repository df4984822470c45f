"""Choose the fewest further cells to withhold, so that no private count can be worked out.

A count is safe if it could be one more or one less while every published figure stays the same.
Such a change to the hidden cells is called a move here.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse.csgraph import connected_components

from primer.tables.columns import Codes, Floats, Mask

# Proving that a choice is the smallest can take long. Past these, a safe one is finished greedily.
_MOST_ROUNDS, _MOST_CELLS = 8, 400
_EFFORT = {"node_limit": 50, "mip_rel_gap": 1e-5}


@dataclass(frozen=True, eq=False)
class Puzzle:
    """Cells that sums join together, as a reader who knows the rule would see them."""

    matrix: sparse.csr_array
    private: Mask
    # Private cells, and those that the file itself does not give.
    hidden: Mask
    # What a total leaves over. It may be private, but it is no cover for a row.
    remainder: Mask
    can_rise: Mask
    can_fall: Mask
    cost: Floats
    implied: tuple[Codes, Codes]

    def closed(self, hidden: Mask) -> Mask:
        """With the cells that must go when these do."""
        hidden = hidden.copy()
        hidden[self.implied[1][hidden[self.implied[0]]]] = True
        return hidden


def choose(puzzle: Puzzle) -> Mask:
    """Every cell to hide."""
    needed: list[Mask] = []
    hidden = puzzle.closed(puzzle.hidden)
    stuck = _stuck(puzzle, hidden)
    for _ in range(min(_MOST_ROUNDS, max(_MOST_CELLS // len(hidden), 1))):
        if not stuck.any():
            return hidden
        needed += _ways_out(puzzle, hidden, stuck)
        if (better := _cheapest(puzzle, needed)) is None:
            break
        hidden = better
        stuck = _stuck(puzzle, hidden)
    for cell in np.flatnonzero(stuck).tolist():
        if stuck[cell]:
            move = _move(puzzle, np.ones(len(hidden), bool), cell, np.where(hidden, 0, puzzle.cost))
            if move is None:
                return np.ones(len(hidden), bool)
            hidden = puzzle.closed(hidden | (move != 0))
            stuck &= (move == 0) | (puzzle.remainder[cell] & ~puzzle.remainder)
    return hidden


def _cheapest(puzzle: Puzzle, needed: list[Mask]) -> Mask | None:
    """The cheapest cells such that none is alone in a sum, with one from each ``needed`` set."""
    size = len(puzzle.cost)
    members = abs(puzzle.matrix)
    relation, cell = members.nonzero()
    wanted = puzzle.private[cell] | ~puzzle.hidden[cell]
    # A share may be hidden only because its denominator is, and then needs no cover.
    wanted &= puzzle.private[cell] | ~np.isin(cell, puzzle.implied[1])
    relation, cell = relation[wanted], cell[wanted]
    own = sparse.eye_array(size, format="csr")
    rules = [
        LinearConstraint(members[relation] - 2 * own[cell], 0, np.inf),
        LinearConstraint(sparse.csr_array(np.array(needed, float)), 1, np.inf),
    ]
    if len(puzzle.implied[0]):
        rules.append(LinearConstraint(own[puzzle.implied[1]] - own[puzzle.implied[0]], 0, np.inf))
    allowed = puzzle.hidden | puzzle.can_rise | puzzle.can_fall
    allowed[puzzle.implied[1]] = True
    found = milp(
        np.where(puzzle.hidden, 0, puzzle.cost),
        constraints=rules,
        integrality=np.ones(size),
        bounds=Bounds(puzzle.hidden.astype(float), allowed.astype(float)),
        options=_EFFORT if size <= _MOST_CELLS else {"node_limit": 1, "mip_rel_gap": 0.05},
    )
    return None if found.x is None else np.asarray(found.x > 0.5)


def _ways_out(puzzle: Puzzle, hidden: Mask, stuck: Mask) -> list[Mask]:
    """For each cluster of hidden cells with one that is stuck, the cells that border on it.

    A move for the stuck cell must reach out of the cluster, so one of them has to be hidden.
    """
    members = abs(puzzle.matrix)
    inside = members @ sparse.diags_array(hidden.astype(float))
    inside.eliminate_zeros()
    size = members.shape[0]
    clusters = connected_components(sparse.block_array([[None, inside], [inside.T, None]]))[1]
    return [
        (members.T @ (clusters[:size] == cluster).astype(float) > 0) & ~hidden
        for cluster in np.unique(clusters[size:][stuck])
    ]


def _stuck(puzzle: Puzzle, hidden: Mask) -> Mask:
    """The private cells that have no move."""
    members, stuck = abs(puzzle.matrix), np.zeros(len(hidden), bool)
    random = np.random.default_rng(0)
    for targets, free in (
        (~puzzle.remainder, hidden & ~puzzle.remainder),
        (puzzle.remainder, hidden.copy()),
    ):
        # A cell that is alone in a sum follows from it, and may leave another alone.
        while (
            alone := free & (members.T @ (members @ free.astype(float) == 1).astype(float) > 0)
        ).any():
            free &= ~alone
        waiting = puzzle.private & targets
        stuck |= waiting & ~free
        waiting &= free
        while waiting.any():
            # Pulling all the cells this way and that frees many with one move.
            cell = int(waiting.argmax())
            move = _move(
                puzzle, free, cell, waiting * random.choice([-1.0, 1.0], len(free)), signed=True
            )
            if move is None:
                stuck[cell], waiting[cell] = True, False
            else:
                waiting &= move == 0
    return stuck


def _move(
    puzzle: Puzzle, free: Mask, cell: int, cost: Floats, *, signed: bool = False
) -> Floats | None:
    """The cheapest move of this cell, changing each free cell by 1 at most."""
    at = np.flatnonzero(free & (~puzzle.remainder | puzzle.remainder[cell]))
    matrix, target = puzzle.matrix[:, at], np.tile(at == cell, 2).astype(float)
    sums = sparse.vstack([sparse.hstack([matrix, -matrix]), sparse.csr_array(target[None])])
    ends = np.r_[np.zeros(matrix.shape[0]), 1]
    found = milp(
        np.r_[cost[at], -cost[at] if signed else cost[at]],
        constraints=LinearConstraint(sums, ends, ends),
        integrality=np.ones(2 * len(at)),
        bounds=Bounds(0, np.r_[puzzle.can_rise[at], puzzle.can_fall[at]].astype(float)),
        options={"node_limit": 2_000, "mip_rel_gap": 0.5 if signed else 0.05},
    )
    if found.x is None:
        return None
    move = np.zeros(len(free))
    move[at] = np.round(found.x[: len(at)] - found.x[len(at) :])
    return move
