import numpy as np
from scipy.stats import binom
from statsmodels.stats.proportion import proportion_confint

from primer import stats
from primer.formatting import fixed, percent, plain
from primer.stats.coverage import binomial_chance
from primer.stats.proportions import effective_sample

GIVEN = ()


def claims():
    wald = stats.proportion(1, 30, method="wald")
    yield f"That is {wald.value_text()}"
    yield f"interval of {wald.limits_text()}"
    yield f"Wald gives {wald.limits_text()}"
    for method in ("wald", "t"):
        assert list(np.flatnonzero(stats.proportion(range(31), 30, method=method).low < 0)) == [
            1,
            2,
            3,
        ]
    assert stats.proportion(0, 30, method="logit").width == 0
    yield f"Wilson gives {stats.proportion(1, 30).limits_text()}"
    yield f"Wilson gives {stats.proportion(0, 30).limits_text()}"
    yield f"rough upper limit of {plain(stats.rule_of_three(30).high)}%"

    yield f"Wald manages {percent(stats.proportion_coverage(5, 30, method='wald'), 1)}"
    yield f"because {percent(float(binomial_chance(0, 30, 0.05)), 1)} of such samples"
    low, high = proportion_confint(np.arange(31), 30, method="wilson")
    dip = binom.pmf(np.arange(31), 30, 0.0055)[(low <= 0.0055) & (high >= 0.0055)].sum()
    yield f"a true 0.55%, it holds {percent(dip, 1)}"
    assert stats.proportion_coverage(np.arange(1, 100), 30, method="exact").min() >= 0.95

    smokers = stats.proportion(65, 500, per=1, method="wald")
    margin = smokers.width / 2
    yield f"proportion is {plain(smokers.value)}"
    yield f"√(0.13 × {plain(1 - smokers.value)} ÷ 500) = {fixed(margin / stats.z_value(), 4)}"
    yield f"0.13 ± {fixed(margin, 4)}, or {stats.proportion(65, 500, method='wald').limits_text()}"
    yield f"Wilson is close: {stats.proportion(65, 500).limits_text()}"

    yield f"65 smokers in 500 give {stats.proportion(65, 500).limits_text()}"
    assert (
        round(stats.proportion(65, 500, design_effect=4).width / stats.proportion(65, 500).width, 1)
        == 2
    )
    yield f"narrows to {stats.proportion(65, 500, population_size=600).limits_text()}"
    clustered = stats.proportion(65, 500, design_effect=2)
    yield f"worth only {plain(float(effective_sample(clustered.inputs, 'wilson', 0.95).n))}"
    yield f"widens to {clustered.limits_text()}"

    weights = stats.mean_from_summary(3_300, 500, 20)
    t = {size: fixed(stats.t_value(size - 1), 3) for size in (5, 20, 30)}
    yield f"√20 = {fixed(weights.width / 2 / stats.t_value(19))}, and t is {t[20]}"
    yield f"the interval is {weights.limits_text(0)} grams"
    yield f"sample of 5, t is {t[5]}, and for 30 it is {t[30]}"
    yield f"Wald gives {stats.proportion(2, 500, method='wald').limits_text()}"
