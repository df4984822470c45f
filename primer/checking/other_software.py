"""What common software prints for two groups, where that differs from ``stats``.

SciPy's tests take a second to import, so they are loaded only when a check needs them.
"""

import math
from collections.abc import Iterator

from primer.checking.result_kinds import GivenNumbers

# Beyond this the exact tests are slow, and no different from chi-square.
_LARGEST = 2_000_000


def p_values(given: GivenNumbers) -> Iterator[tuple[str, float]]:
    """The tests that reports pair with any interval, by name."""
    if not given.measure.two_groups:
        return
    from scipy import stats

    x1, n1, x2, n2 = given.numbers
    if not given.measure.binomial and _whole(x1, x2) and x1 + x2:
        toss = stats.binomtest(int(x1), int(x1 + x2), n1 / (n1 + n2))
        yield "Exact test (as in R's poisson.test)", toss.pvalue
    table = [[x1, n1 - x1], [x2, n2 - x2]]
    if given.crowded or x1 + x2 in (0, n1 + n2):
        return
    yield "Chi-square", stats.chi2_contingency(table, correction=False).pvalue
    yield "Chi-square with Yates's correction", stats.chi2_contingency(table).pvalue
    if _whole(*given.numbers):
        yield "Fisher's exact test (as in most software)", stats.fisher_exact(table).pvalue


def conditional_odds_ratio(given: GivenNumbers) -> float:
    """The estimate that R's fisher.test prints, which is a little nearer 1 than the usual one."""
    if not _whole(*given.numbers):
        return math.nan
    from scipy.stats.contingency import odds_ratio

    x1, n1, x2, n2 = map(int, given.numbers)
    return float(odds_ratio([[x1, n1 - x1], [x2, n2 - x2]]).statistic)


def _whole(*numbers: float) -> bool:
    return all(each.is_integer() and each <= _LARGEST for each in numbers)
