from cribwright import between, problem
from cribwright.render.document import Maths
from cribwright.render.documents.answers import answer_box, value_text
from cribwright.render.layout.measure import Measure
from cribwright.render.style import Style
from cribwright.variants.draw import reference
from cribwright.working.model.blocks import Answer


@problem("stress", title="Stress", topics=["statics"])
def working(w):
    E = w.given("modulus", "E", between(100, 200), "GPa", reference=200)
    strain = w.given("strain", r"\varepsilon", between(0.001, 0.002, step=0.0001), "", reference=0.001)
    stress = w.step("stress", r"\sigma", E * strain, "MPa")
    w.symbolic(stress, in_terms_of=[E, strain], marks=1, mistakes={"Do not halve it.": E * strain / 2})


def test_a_variable_is_printed_as_its_author_wrote_it():
    question = reference(working).solution()
    (answer,) = [block for block in question.blocks if isinstance(block, Answer)]
    assert Maths(r"\varepsilon") in answer_box(answer, Measure.of(Style())).caption
    (mistake,) = value_text(answer.key.mistakes[0].value, answer.box)
    assert r"\varepsilon" in mistake.latex
