"""Invented counts from a known truth, for seeing what chance alone does."""

from __future__ import annotations

from numbers import Integral

import numpy as np
from scipy import special

from primer.errors import InputError
from primer.stats import inputs
from primer.stats.docstrings import documented
from primer.stats.inputs import Floats, Values
from primer.stats.labels.align import aligned


@documented(
    "Counts shaped like ``expected``, with a first axis of ``repeats`` if that is given.",
    expected="The true average count.",
    repeats="How many times to draw each count.",
    seed="Any whole number from 0. The same seed gives the same draws.",
)
@aligned("expected")
def simulate_counts(expected: Values, *, repeats: int | None = None, seed: int = 0) -> Floats:
    """Poisson counts that average ``expected``: one for each value, or ``repeats`` rows of them.

    A seed fixes each draw's luck, not its count. So a year that is unlucky stays unlucky when
    ``expected`` changes, and more ``repeats`` add rows without changing the earlier ones.

    >>> simulate_counts(7, repeats=5, seed=1)
    array([ 7., 12.,  4., 12.,  6.])
    """
    mean = inputs.amounts("expected", expected)
    for name, number in (("seed", seed), ("repeats", 0 if repeats is None else repeats)):
        if not isinstance(number, Integral) or number < 0:
            raise InputError(f"{name} must be a whole number, 0 or more, but it is {number!r}.")
    luck = np.random.default_rng(seed).random(
        mean.shape if repeats is None else (repeats, *mean.shape)
    )
    # A skew-corrected normal guess, then steps to the first count whose chance reaches the luck.
    z = special.ndtri(np.maximum(luck, 1e-300))
    counts = np.maximum(np.round(mean + z * np.sqrt(mean) + (z**2 - 1) / 6), 0)
    while (over := (counts > 0) & (special.gammaincc(counts, mean) >= luck)).any():
        counts = counts - over
    while (under := special.gammaincc(counts + 1, mean) < luck).any():
        counts = counts + under
    return np.asarray(counts)
