import pytest
from tests.working.support import flattened, sample

from cribwright import CribwrightError, draw, reference
from cribwright.variants.rerun import rework
from cribwright.working.model.blocks import Grid

BOLT = sample("""
    F = w.given("load", "F", between(2, 30), "kN", reference=6)
    w.text("Choose a bolt for {{ load }}.")
    need = w.step("need", "P", 2 * F, "kN")
    w.answer(need, marks=1)
    rows = {f"M{d}": (quantity(d, "mm"), quantity(P, "kN")) for d, P in ((12, 32), (6, 8), (8, 14), (10, 22))}
    w.select("bolt", {"Bolt": "", "$d$": "mm", "Proof load": "kN"}, rows, at_least=need, marks=1, margin=0.1)
""")


def test_the_smallest_that_is_strong_enough_is_the_key_and_the_trials_stop_there():
    variant = reference(BOLT)
    assert (variant.keys[-1].text, variant.keys[-1].also) == ("M8", ())
    [grid] = [block for block in flattened(variant.solution().blocks) if isinstance(block, Grid)]
    assert ([row[0] for row in grid.rows], grid.marked_row) == (["M6", "M8"], 1)


def test_no_draw_is_a_near_tie_or_beyond_the_catalogue():
    loads = {draw(BOLT, seed).inputs["load"] / 1000 for seed in range(40)}
    assert len(loads) > 4 and loads <= {2, 3, 5, 6, 8, 9, 10, 13, 14}
    with pytest.raises(CribwrightError, match="nothing in the catalogue"):
        reference(BOLT, settings={"load": "17"})


@pytest.mark.parametrize(("need", "bolts"), [(18, {"M10"}), (14.5, {"M8", "M10"}), (90, {"M12"})])
def test_follow_through_takes_the_candidates_own_need(need, bolts):
    assert set(rework(BOLT, reference(BOLT).inputs, {"need": need}).expected["bolt"]) == bolts
