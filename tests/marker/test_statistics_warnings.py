from math import exp
from random import Random

import pytest
from tests.exam.samples import CLASS, Office
from tests.marker.classes import judged, results, scored

from cribwright.marker.statistics.harder_variants import Trait, harder_variants, traits_of
from cribwright.marker.statistics.summary import uptakes
from cribwright.marker.statistics.suspect_keys import key_doubts
from cribwright.working.model.keys import Box, Key, Mistake


def number_key(value):
    return Key(Box("x", "numeric", 1, "", "", unit="K"), float(value), "", rel_tol=0.01)


def doubts(answer, size=40):
    """`answer` gives the key and the text of a candidate, who is the stronger the greater their number."""
    papers = [[judged(1, *answer(n)), scored(2, [n], out_of=size)] for n in range(size)]
    return [x for x in key_doubts(uptakes(results(papers))) if x.label == "Q1"]


FORMULA = Key(Box("x", "symbolic", 1, "", "", variables=("a",)), "a + 1", "", samples={"a": 0.7})
YES_OR_NO = Box("x", "choice", 1, "", "", options=("yes", "no"))
ONE_OF_THREE = Key(Box("x", "choice", 1, "", "", options=("ball", "roller", "plain")), "ball", "")
TICKS = Box("x", "tick_all", 1, "", "", options=("A", "B", "C"))
EQUATION = Key(
    Box("x", "equation", 1, "", "", variables=("a", "x")), "a - 2*x", "", samples={"a": 1.3, "x": 2}
)
WORD = Key(Box("x", "word", 1, "", ""), "laminar", "", mistakes=(Mistake("No.", "turbulent"),))


def key_of(kind, value, shape=(), **limits):
    return Key(Box("x", kind, 1, "", "", shape=shape), value, "", rel_tol=0.01, **limits)


@pytest.mark.parametrize(
    ("answer", "agreed"),
    [
        (lambda n: (number_key(50 + 9 * n), f"{1.5 * (50 + 9 * n):.3g}"), "20 gave 1.5 times the key"),
        (lambda n: (number_key(50 + 9 * n), f"{-50 - 9 * n}"), "20 gave −1 times the key"),
        (lambda n: (number_key(10 + n * n), f"{283 + n * n}"), "20 gave 273 K more than the key"),
        (lambda n: (FORMULA, "2a + 2" if n % 2 else "2(1 + a)"), "20 gave a formula equivalent to"),
        (lambda n: (Key(YES_OR_NO, ("yes", "no")[n % 2], ""), ("no", "yes")[n % 2]), "the other option"),
        (lambda n: (ONE_OF_THREE, "plain"), "20 gave the option ‘plain’"),
        (lambda n: (key_of("complex", complex(9, n + 1)), f"18+{2 * n + 2}j"), "20 gave 2 times the key"),
        (lambda n: (key_of("complex", complex(9, n + 1)), f"9-{n + 1}j"), "sign of the imaginary part"),
        (lambda n: (key_of("vector", (n + 1.0, 3.0), (2,)), f"(-{n + 1}, -3)"), "20 gave −1 times the key"),
        (lambda n: (key_of("matrix", ((1.0, n + 3.0), (2.0, 5.0)), (2, 2)), f"[1 2; {n + 3} 5]"), "rows and"),
        (lambda n: (key_of("any_order", (1.0, n + 2.0), (2,)), f"{3 * n + 6}, 3"), "20 gave 3 times the key"),
        (
            lambda n: (key_of("range", (2.0, n + 3.0), (2,)), f"4 < x < {2 * n + 6}"),
            "20 gave 2 times the key",
        ),
        (lambda n: (key_of("numeric", 9.0 * n + 1, period=360), f"{(9 * n + 91) % 360}"), "90 more than"),
        (lambda n: (Key(TICKS, ("AB"[n % 2],), ""), "AB"[n % 2] + "; C"), "20 gave the key but for ‘C’"),
        (lambda n: (EQUATION, "a = 3x" if n % 2 else "6x = 2a"), "20 gave a formula equivalent to"),
        (lambda n: (WORD, "turbulent"), "20 gave ‘turbulent’"),
    ],
)
def test_strong_candidates_agreeing_against_the_key(answer, agreed):
    (doubt,) = doubts(answer)
    assert doubt.sign == "agreement"
    assert agreed in doubt.evidence


def test_a_key_that_is_out_by_a_varying_factor():
    (doubt,) = doubts(lambda n: (number_key(100), f"{200 * 1.1**n:.1f}"), size=60)
    assert doubt.sign == "missed"
    assert doubt.chance == pytest.approx(2 * 0.7**30)


def test_negative_discrimination():
    (doubt,) = doubts(lambda n: (number_key(100), "100" if n < 26 else f"{200 * 1.1**n:.1f}"))
    assert doubt.sign == "negative"


def test_a_mistake_of_the_weak_or_a_tiny_class_raises_no_doubt():
    assert not doubts(lambda n: (number_key(100), "150" if n < 24 else "100"))
    assert not doubts(lambda n: (number_key(100), "150"), size=4)


def sat(seed, size, handicap=lambda traits: 0, problem=lambda n: "p"):
    """A class under a logistic model, which owes nothing to the package's own simulation."""
    chance, papers, traits = Random(seed), [], {}
    for n in range(size):
        ability = chance.gauss(0.7, 1)
        own = {Trait(name, "kN"): float(chance.randint(1, 30)) for name in ("load", "other", "third")}
        own |= {Trait("governing"): chance.choice(["inner", "outer"]), Trait("pool"): problem(n)}
        traits[str(n)] = own
        levels = ability - handicap({trait.name: value for trait, value in own.items()}), ability
        first, second = ([int(chance.random() < 1 / (1 + exp(-x))) for _ in range(6)] for x in levels)
        papers.append([scored(1, first, 1, problem=problem(n)), scored(2, second, 1)])
    questions = uptakes(results(papers))
    return questions, harder_variants(questions, lambda who, number: traits[who] if number == 1 else {})


def test_a_harder_end_of_a_range_and_a_harder_branch():
    (found,) = sat(1, 120, lambda x: 2 * (x["load"] > 20))[1]
    assert found.where.startswith("load is 2") and found.where.endswith("kN or more")
    (found,) = sat(1, 120, lambda x: 2 * (x["governing"] == "outer"))[1]
    assert (found.number, found.where) == (1, "governing is outer")


def test_a_harder_problem_of_a_pool():
    (found,) = sat(1, 120, lambda x: 2 * (x["pool"] == "q"), lambda n: "pq"[n % 2])[1]
    assert (found.problem_id, found.where, found.counts) == ("", "the problem is q", (60, 60))


def test_false_alarms_are_within_the_stated_rate():
    classes = [sat(seed, 30) for seed in range(300)]
    assert sum(bool(variants or key_doubts(questions)) for questions, variants in classes) <= 0.05 * 300


def test_traits_are_in_the_units_of_the_paper(tmp_path):
    office = Office(tmp_path)
    office.issue(CLASS[:1], top='papers = "reference"')
    traits = traits_of(office.papers()["a1"][1])
    assert traits[Trait("stretch", "mm")] == pytest.approx(25)
    assert traits[Trait("the answer to Q2(b)")] == "pull"
    assert traits[Trait("the answer to Q2(a).1")] == "negative"
