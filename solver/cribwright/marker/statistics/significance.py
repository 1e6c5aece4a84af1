"""The two significance tests on which the report's warnings rest."""

import math
from collections.abc import Sequence
from statistics import correlation


def ranks(values: Sequence[float]) -> list[float]:
    """From 1. Equal values share the mean of their ranks."""
    from scipy.stats import rankdata

    return list(rankdata(values).tolist())


def chance_of_opposition(first: Sequence[float], second: Sequence[float]) -> float:
    """That two unrelated lists of ranks run against each other as strongly as these do.

    Over all shufflings their correlation has mean 0 and variance 1/(n - 1), and it is taken as normal.
    With noughts and ones for one list, this is the one-sided Wilcoxon rank-sum test, corrected for ties.
    """
    if len(first) < 2 or min(first) == max(first) or min(second) == max(second):
        return 1
    from scipy.special import ndtr

    return float(ndtr(correlation(first, second) * math.sqrt(len(first) - 1)))


def chance_of_at_least(count: int, trials: int, probability: float) -> float:
    """The upper tail of the binomial distribution."""
    from scipy.special import bdtrc

    return float(bdtrc(count - 1, trials, probability))
