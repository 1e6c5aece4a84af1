from dataclasses import replace
from fractions import Fraction
from math import comb
from random import Random

import numpy as np
import pytest
from scipy import stats
from tests.marker.classes import BLANK, PENDING, VOID, judged, results, scored

from cribwright.marker.statistics.significance import chance_of_at_least, chance_of_opposition, ranks
from cribwright.marker.statistics.summary import common_mistakes, histogram, items, spread, uptakes
from cribwright.working.model.keys import Box, Key, Mistake


def items_of(papers, **options):
    return {item.label: item for x in uptakes(results(papers, **options)) for item in items(x)}


def test_facility_and_discrimination_agree_with_numpy():
    marks = np.random.default_rng(1).integers(0, 5, size=(25, 5))
    found = items_of([scored(1, row[:3], parts="aab"), scored(2, row[3:])] for row in marks.tolist())
    for label, columns in {"Q1(a)": [0, 1], "Q1(a).2": [1], "Q1(b).3": [2], "Q2(b).2": [4]}.items():
        own = marks[:, columns].sum(axis=1)
        assert found[label].facility == pytest.approx(own.mean() / (4 * len(columns)))
        assert found[label].discrimination == pytest.approx(np.corrcoef(own, marks.sum(axis=1) - own)[0, 1])


def test_a_question_that_was_left_out_does_not_count_against_anybody():
    rows = np.random.default_rng(2).integers(0, 5, size=(12, 2))
    papers = [
        [scored(1, [a]), scored(2, [b if n % 2 else BLANK]), scored(3, [BLANK if n % 2 else b])]
        for n, (a, b) in enumerate(rows.tolist())
    ]
    found = items_of(papers)
    assert found["Q1(a).1"].discrimination == pytest.approx(np.corrcoef(rows.T)[0, 1])
    assert (found["Q2(a).1"].marked, found["Q2(a).1"].discrimination) == (6, None)
    assert found["Q2(a).1"].facility == pytest.approx(rows[1::2, 1].mean() / 4)


def test_pending_voided_blank_and_absent():
    rows = [[4, VOID, 4], [PENDING, VOID, 4], [BLANK, VOID, 1], [2, VOID, 0], [BLANK, VOID, BLANK], [0, 0, 0]]
    found = items_of([[scored(1, row, parts="aab")] for row in rows], absent={5})
    part = found["Q1(a)"]
    assert (part.marked, part.pending, part.blank, part.facility) == (3, 1, 1, 0.5)
    assert (found["Q1(a).2"].voided, found["Q1(a).2"].facility) == (True, None)
    assert found["Q1(b).3"].facility == 9 / 16


def test_no_discrimination_without_variance():
    found = items_of([scored(1, [4, n % 5])] for n in range(20))
    assert [item.discrimination for item in found.values()] == [None, None]


def test_the_problems_of_a_pool_are_kept_apart():
    papers = [[scored(1, [mark], problem=name)] for name, mark in [("p", 4), ("q", 1), ("q", BLANK)]]
    found = [
        (x.problem_id, x.offered, len(x.efforts), next(items(x)).facility) for x in uptakes(results(papers))
    ]
    assert found == [("p", 1, 1, 1), ("q", 2, 1, 0.25)]


def test_spread_and_histogram_agree_with_numpy():
    marks = [0, 5, 12.5, 15, 33, 41, 59.5, 60]
    mean, deviation, five = spread(marks)
    assert (mean, deviation) == pytest.approx((np.mean(marks), np.std(marks, ddof=1)))
    assert five == pytest.approx(np.percentile(marks, [0, 25, 50, 75, 100]))
    assert histogram(marks, 60) == (5, np.histogram(marks, range(0, 65, 5))[0].tolist())
    assert spread([7]) == (7, None, (7,) * 5)


def test_a_mistake_that_spoils_two_boxes_counts_once():
    def question(first, second):
        keys = [
            Key(Box(x, "numeric", 1, f"({x})", f"({x})"), 3.0, "3", mistakes=(Mistake("Halve it.", 7.0),))
            for x in "ab"
        ]
        one, other = judged(1, keys[0], first), judged(1, keys[1], second)
        return [replace(one, boxes=one.boxes + other.boxes)]

    papers = [question("7", "7"), question("7", "3"), question("3", "3000"), question("3", "3")]
    found = [(x.label, x.candidates, x.advice[:9]) for x in common_mistakes(uptakes(results(papers)))]
    assert found == [("Q1(a)", 2, "Halve it."), ("Q1(b)", 1, "This is c")]


@pytest.mark.parametrize("seed", range(5))
def test_the_rank_test_is_wilcoxons(seed):
    chance = Random(seed)
    low, high = [chance.randint(0, 6) for _ in range(9)], [chance.randint(1, 9) for _ in range(14)]
    expected = stats.mannwhitneyu(low, high, alternative="less", use_continuity=False, method="asymptotic")
    assert ranks(low + high) == stats.rankdata(low + high).tolist()
    assert chance_of_opposition([1] * 9 + [0] * 14, ranks(low + high)) == pytest.approx(expected.pvalue)


@pytest.mark.parametrize(("count", "trials"), [(0, 4), (3, 10), (13, 13), (40, 90)])
def test_the_binomial_tail_is_the_exact_sum(count, trials):
    exact = sum(Fraction(comb(trials, k) * 2 ** (trials - k), 3**trials) for k in range(count, trials + 1))
    assert chance_of_at_least(count, trials, 1 / 3) == pytest.approx(float(exact))
