import random

import pytest

from cribwright.answers.codes import Code
from cribwright.marker.results import BoxResult, CandidateResult, QuestionResult
from cribwright.marker.sitting.copying import resemblances
from cribwright.working.model.keys import Box, Key


def candidate(name, keys, answers, kind="numeric"):
    boxes = []
    for place, (right, value) in enumerate(zip(keys, answers, strict=True)):
        key = Key(Box(f"x{place}", kind, 1, "", f".{place}"), right, "", rel_tol=0.01)
        verdict = "correct" if value == right else "incorrect"
        boxes.append(BoxResult(key.box.label(1), key, "", "", value, verdict, Code.WRONG_VALUE, 0, "", ""))
    return CandidateResult(name, "", (QuestionResult(1, "sample", tuple(boxes)),), 0, 0, 0, False)


def flags(papers, answers, kind="numeric"):
    return resemblances(
        [candidate(str(n), *script, kind) for n, script in enumerate(zip(papers, answers, strict=True))]
    )


def independent(chance, size, boxes=6):
    return [[10 ** chance.random() for _ in range(boxes)] for _ in range(size)]


def test_a_copied_script_is_flagged_and_the_odds_allow_for_the_size_of_the_class():
    papers = independent(random.Random(1), 400)
    answers = [papers[1], *papers[1:]]
    (small,), (large,) = flags(papers[:40], answers[:40]), flags(papers, answers)
    assert (large.candidate, large.other, len(large.labels)) == ("0", "1", 6)
    assert 30 < large.chance / small.chance < 300  # there are 100 times as many pairs


@pytest.mark.parametrize(
    ("kind", "key", "copy"),
    [
        ("complex", lambda x: complex(x, 2), lambda x: complex(x, 2)),
        ("vector", lambda x: (x, 0.0, 1.0), lambda x: (x, 0.0, 1.0)),
        ("matrix", lambda x: ((x, 1.0), (0.0, x)), lambda x: ((x, 1.0), (0.0, x))),
        ("any_order", lambda x: (0.5, x), lambda x: (x, 0.5)),
        ("range", lambda x: (0.0, x), lambda x: (0.0, x)),
        ("mode", lambda x: (1.0, x), lambda x: (3.0, 3 * x)),
    ],
)
def test_copies_of_several_numbers_are_flagged_in_any_order_or_scale(kind, key, copy):
    numbers = independent(random.Random(1), 40, boxes=8)
    papers = [list(map(key, paper)) for paper in numbers]
    (flag,) = flags(papers, [list(map(copy, numbers[1])), *papers[1:]], kind)
    assert (flag.candidate, flag.other) == ("0", "1")
    strays = [list(map(copy, paper)) for paper in independent(random.Random(2), 40, boxes=8)]
    assert flags(papers, strays, kind) == ()


def test_two_matches_are_not_enough():
    papers = independent(random.Random(1), 8, boxes=2)
    assert flags(papers, [papers[1], *papers[1:]]) == ()


def test_answers_that_follow_from_each_other_count_once():
    papers = [[x, 2 * x, x**2, 1 / x, 5 * x, x**3] for (x,) in independent(random.Random(1), 40, boxes=1)]
    assert flags(papers, [papers[1], *papers[1:]]) == ()


def test_honest_classes_are_seldom_flagged_even_when_keys_crowd_on_round_values():
    chance, flagged = random.Random(2), 0
    for _ in range(50):
        rounded = [[float(chance.choice([1, 2, 3, 4, 6, 8])) for _ in range(8)] for _ in range(60)]
        flagged += bool(flags(rounded[:30], rounded[30:]))
        flagged += bool(flags(independent(chance, 30), independent(chance, 30)))
    assert flagged <= 2
