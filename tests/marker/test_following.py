import pytest
from tests.marker.scripts import CATALOGUE, LEVER, RATIOS, TIE, marked

from cribwright.answers.rules import Rules
from cribwright.marker.sitting.mark_question import mark_question
from cribwright.variants.draw import reference
from cribwright.variants.rerun import rework
from cribwright.working.api.loading import bank

# The last answer of each case is the one that is judged. Then come the boxes where its error began.
CARRIED = [
    (TIE, {"force": 300, "area": 50, "stress": 6}, ["force"]),
    (TIE, {"force": "0.3 kN", "stress": "6e6 Pa"}, ["force"]),
    (TIE, {"force": 300, "stress": 6, "strain": 0.003}, ["force"]),
    (TIE, {"force": 300, "strain": 0.003}, ["force"]),
    (TIE, {"force": 300, "stress": 6, "safe": "no"}, ["force"]),
    (TIE, {"force": 300, "area": 40, "stress": 7.5}, ["force", "area"]),
    (TIE, {"force": 300, "area": 40, "stress": 6}, ["force"]),
    (TIE, {"force": 300, "area": 40, "stress": 5}, ["area"]),
    (TIE, {"force": 300, "stress": 9, "strain": 0.0045}, ["stress"]),
    (TIE, {"force": 300, "stress": 6, "strain": 0.003, "length": 0.5, "extension": 1.5}, ["force", "length"]),
    (TIE, {"force": 300, "length": 0.5, "extension": 1.0}, ["length"]),
    (TIE, {"force": 400, "area": 20, "safe": "no"}, ["force", "area"]),
    (TIE, {"force": "300 kg", "stress": 6}, ["force"]),
    (TIE, {"force": "300 kN", "stress": 6}, ["force"]),
    (TIE, {"force": "200 kN", "stress": 4000}, ["force"]),
    (CATALOGUE, {"load": 60, "factor": 1.6}, ["load"]),
    (CATALOGUE, {"load": 60, "size": "large"}, ["load"]),
    (CATALOGUE, {"load": 60, "factor": 1.6, "size": "large", "capacity": 144}, ["load"]),
    (CATALOGUE, {"load": 30, "size": "huge", "capacity": 260}, ["size"]),
    (LEVER, {"gain_formula": "a/b", "output": 15}, ["gain_formula"]),
    (LEVER, {"gain_formula": "a/b", "double_formula": "2a/b"}, ["gain_formula"]),
    (RATIOS, {"second": "1.2", "cube": 1.728}, ["second"]),
    (RATIOS, {"second": "1.2", "cube": 1.907}, ["second"]),  # from 1.24, which was written as 1.2
    (RATIOS, {"first": "3.41500", "margin": 0.2}, ["first"]),  # 10.245 was rounded to 10.2
]
INCORRECT = [
    (TIE, {"force": 200, "area": 50, "stress": 6}),
    (TIE, {"force": 300, "stress": 6.2}),
    (TIE, {"force": 300, "length": 0.45}),
    (TIE, {"force": 220, "stress": 4.4, "safe": "no"}),
    (TIE, {"force": 300, "stress": 4, "safe": "no"}),
    (TIE, {"force": 300, "area": 70, "safe": "no"}),
    (TIE, {"force": "lots", "length": 0.45}),
    # 0.3 N leads to "yes" and the bare 300 to "no". Allowing both would reward any guess.
    (TIE, {"force": "300 mN", "safe": "no"}),
    (CATALOGUE, {"load": 40, "size": "large"}),
    (CATALOGUE, {"load": 500, "tag": 7}),
    (RATIOS, {"second": "1.200", "cube": 1.907}),
    (RATIOS, {"second": "1.2", "cube": 2.1}),
]
REVIEW = [
    (TIE, {"force": 0, "stress": 0}, "trivial"),
    (RATIOS, {"first": 0, "ratio": 4, "margin": -10}, "trivial"),  # not zero itself, but needs no working
    (RATIOS, {"second": 1, "cube": 1}, "trivial"),
    (RATIOS, {"first": 12, "second": 1, "ratio": 12}, "trivial"),
    (RATIOS, {"first": 12, "second": 12, "ratio": 1}, "trivial"),
    (TIE, {"area": 0, "stress": 7}, "rework_failed"),
    (CATALOGUE, {"load": 500, "factor": 6}, "rework_failed"),
    (TIE, {"force": "200 or 300", "stress": 6}, "awaits_earlier"),
    (TIE, {"force": "lots", "safe": "no"}, "awaits_earlier"),
    (TIE, {"force": "lots", "stress": 6, "strain": 0.003}, "awaits_earlier"),
    (CATALOGUE, {"load": "lots", "size": "large"}, "awaits_earlier"),
]


def cases(table):
    return [pytest.param(*row, id=str(row[1])) for row in table]


@pytest.mark.parametrize(("body", "answers", "origins"), cases(CARRIED))
def test_an_answer_that_follows_from_an_error_is_carried(body, answers, origins):
    boxes = marked(body, answers)
    box = boxes[list(answers)[-1]]
    assert (box.verdict, box.marks) == ("carried", box.out_of)
    assert box.began == tuple(boxes[name].label for name in origins)
    assert f"began in {' and '.join(box.began)}." in box.reason


@pytest.mark.parametrize(("body", "answers"), cases(INCORRECT))
def test_an_answer_that_does_not_follow_earns_nothing(body, answers):
    box = marked(body, answers)[list(answers)[-1]]
    assert (box.verdict, box.marks, box.began) == ("incorrect", 0, ())


@pytest.mark.parametrize(("body", "answers", "code"), cases(REVIEW))
def test_doubtful_follow_through_goes_to_review(body, answers, code):
    box = marked(body, answers)[list(answers)[-1]]
    assert (box.verdict, box.code, box.marks, box.pending) == ("review", code, 0, box.out_of)


@pytest.mark.parametrize("force", [300, 0, "lots", "1e300"])
def test_a_right_answer_is_correct_whatever_came_before(force):
    boxes = marked(TIE, {"force": force, "stress": 4, "safe": "yes"})
    assert boxes["stress"].verdict == boxes["safe"].verdict == "correct"


def test_a_one_that_leaves_work_to_do_is_carried():
    assert marked(TIE, {"force": 1, "stress": 0.02})["stress"].verdict == "carried"


@pytest.mark.parametrize(("credit", "marks"), [(0.5, 1), (0, 0)])
def test_the_exam_sets_the_credit(credit, marks):
    box = marked(TIE, {"force": 300, "stress": 6}, credit=credit)["stress"]
    assert (box.verdict, box.marks, box.expected) == ("carried", marks, pytest.approx(6))


def test_with_no_credit_at_stake_nobody_is_asked():
    assert marked(TIE, {"force": "lots", "stress": 6}, credit=0)["stress"].verdict == "incorrect"


def test_working_from_an_accepted_figure_loses_nothing():
    box = marked(RATIOS, {"second": 3.028, "cube": 27.76}, credit=0.5)["cube"]
    assert (box.verdict, box.marks, box.began) == ("carried", 1, ())


def test_the_rules_for_writing_an_answer_apply_to_a_carried_one():
    rules = Rules(unit_required=True, missing_unit_credit=0.5)
    box = marked(TIE, {"force": "300 N", "stress": 6}, rules=rules)["stress"]
    assert (box.verdict, box.code, box.marks) == ("incorrect", "missing_unit", 1)


def test_a_working_that_no_longer_gives_the_key_is_not_used():
    answers = {"force": 300, "area": 50, "stress": 12}
    boxes = marked(TIE.replace("F / A", "2 * F / A"), answers, keyed_by=TIE)
    assert [boxes[name].code for name in answers] == ["wrong_value", "correct", "key_not_reproduced"]


def test_other_right_answers_are_followed_through_and_are_no_loophole():
    body = TIE.replace("w.answer(s, marks=2,", "w.answer(s, marks=2, also=[-abs(s)],")
    assert marked(body, {"force": 300, "stress": -6})["stress"].verdict == "carried"
    assert marked(body, {"force": 300, "stress": -9})["stress"].verdict == "incorrect"


def test_boxes_are_followed_in_the_order_of_the_working():
    body = RATIOS.replace("    w.answer(q, marks=1)\n", "") + "    w.answer(q, marks=1)\n"
    assert marked(body, {"cube": 64, "second": 4})["cube"].verdict == "carried"


@pytest.mark.parametrize("problem", bank(), ids=lambda problem: problem.id)
def test_in_the_bank_one_error_is_never_punished_twice(problem):
    variant = reference(problem)
    for wrong in (key for key in variant.keys if key.box.kind == "numeric" and key.value and key.rel_tol):
        slip = float(f"{wrong.value * 1.3:.3g}")
        expected = rework(problem, variant.inputs, {wrong.box.name: slip}).expected
        expected[wrong.box.name] = (slip,)
        answers = {key.box.label(1): str(expected.get(key.box.name, ("",))[0]) for key in variant.keys}
        boxes = mark_question(problem, variant.inputs, variant.keys, answers).boxes
        assert {box.label for box in boxes if box.verdict == "incorrect"} <= {wrong.box.label(1)}
