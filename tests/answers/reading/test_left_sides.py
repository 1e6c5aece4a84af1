import pytest

from cribwright import judge
from cribwright.answers.judge import judge_key
from cribwright.working.model.keys import Box, Key

OTHERS = ["2F", "2 x F", "½F", "F/2", "F²", "-F", "F + W", "log F", "√F", "twice F", "F*r", "T/r", "2 F + 1"]
NAMES = ["F*", "|F|", "F_{t,1}", "F(L/2)", "F^max", "half-width", "Q1(a) F", "2nd force", "force on gear 2"]
WORKING = ["F = T/r", "T/r = F", "2 x 2.2", "4400 N", "2200 N * 2", "2 kN + 2.4 kN"]


def verdict(left, symbol="F"):
    box = Box("force", "numeric", 1, "", "", symbol=symbol, unit="kN")
    return judge_key(f"{left} = 4.4 kN", Key(box, 4.4, "4.4", rel_tol=0.01)).verdict


@pytest.mark.parametrize("left", OTHERS)
def test_the_value_of_another_quantity_goes_to_review(left):
    assert verdict(left) == "review"


@pytest.mark.parametrize("left", NAMES + WORKING)
def test_names_and_working_are_passed_over(left):
    assert verdict(left) == "correct"


@pytest.mark.parametrize(("left", "symbol"), [("2b", "2b"), ("To/Ts", r"\frac{T_o}{T_s}"), ("h/R", "")])
def test_the_boxs_own_symbol_may_hold_operators(left, symbol):
    assert verdict(left, symbol) == "correct"


def test_a_formula_for_another_quantity_goes_to_review():
    verdicts = [judge(typed, "m*g").verdict for typed in ("2T = m g", "T = m g", "g*m = m g")]
    assert verdicts == ["review", "correct", "correct"]


def test_the_boxs_own_caption_is_not_taken_for_a_bound():
    key = Key(Box("depth", "numeric", 1, "", "", "Least depth", "h", "mm"), 4, "4")
    typed = ("least depth = 4 mm", "Least depth: D/2 = 0.4 cm", "at least 4 mm", "Least depth => 4 or 5")
    assert [judge_key(text, key).verdict for text in typed] == ["correct", "correct", "review", "review"]
