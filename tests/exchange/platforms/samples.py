"""Exams to export, and the answers of candidates who sit them."""

import json
import re
from pathlib import Path

from cribwright.exam.config.load import load_exam
from cribwright.exchange.platforms.exported_variants import draw_exported
from cribwright.variants.rerun import rework

HOSTILE = r"""</text>]]><script>alert(1)</script> & {1:NM:=5} {:SA:=x} {#1} a/b ~#} 漢字"""
OPTIONS = ("=a", "%50%b", "c~d#e}f", "<b>g</b> &amp; h", "i\\", "{1:SA:=j}", "0")

SHEET = """
from cribwright import between, one_of, problem

@problem({id!r}, title={title!r})
def working(w):
    x = w.given("length", "x", {lengths}, "m", reference=3)
    w.text("A rod is {{{{ length }}}} long.")
"""
AREA = 'w.answer(w.step("area", "A", x * x, "m^2"), marks=2)'
AWKWARD = f"""
    w.text({HOSTILE!r} + r" $\\frac{{1:2}}{{3}}$")
    w.choice("secret_name", {OPTIONS[2]!r}, {OPTIONS!r}, marks=1, caption="Pick", also=["0"],
             mistakes={{r"Mind ~ # }} $\\frac{{a}}{{b}}$ <i> & {{1:NM:=1}}": ("=a", 0.5)}})
"""


def write_problem(folder, body=AREA, id="rod", title="Rod", lengths="between(2, 9, step=0.01)"):
    lines = [f"    {line.strip()}" for line in body.strip().splitlines()]
    source = SHEET.format(id=id, title=title, lengths=lengths) + "\n".join(lines) + "\n"
    (folder / f"{id}.py").write_text(source, encoding="utf-8")
    return f"{id}.py"


def write_exam(folder, questions, title="Rods", top="", bottom=""):
    tables = "".join(f"[[question]]\n{question}\n" for question in questions)
    path = folder / "exam.toml"
    path.write_text(f"title = {json.dumps(title)}\n{top}\n{tables}{bottom}\n", encoding="utf-8")
    return path


def exported_of(folder, body=AREA, count=1, *, reference=True, title="Rod", **exam):
    """One question. At its reference value the rod is 3 m long."""
    question = f'problem = "{write_problem(folder, body, title=title)}"\nreference = {json.dumps(reference)}'
    return draw_exported(load_exam(write_exam(folder, [question], title, **exam)), count, seed=1)


def length_in(text):
    """The rod's length, as a candidate reads it from the question."""
    return float(re.search(r"A rod is \D*([\d.]+)", text)[1])


def careful_answers(variant):
    """By box name, from working in which every step is rounded to three figures."""
    expected = rework(variant.problem, variant.inputs, {}, rounding=True).expected
    return {
        name: value if isinstance(value, str) else f"{value:.3g}"
        for name, (value, *_) in expected.items()
        if isinstance(value, str | float)
    }


def every_kind(folder):
    source = Path(__file__).parents[2] / "answers" / "problems" / "every_kind.py"
    question = f"problem = {json.dumps(str(source))}\nreference = true"
    return draw_exported(load_exam(write_exam(folder, [question])), 1)
