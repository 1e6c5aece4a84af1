import re
from urllib.parse import unquote

import pytest
from tests.exchange.platforms.canvas_reader import read_canvas
from tests.exchange.platforms.moodle_reader import shown
from tests.exchange.platforms.samples import (
    AREA,
    AWKWARD,
    HOSTILE,
    OPTIONS,
    careful_answers,
    every_kind,
    exported_of,
    length_in,
    write_exam,
    write_problem,
)

from cribwright.errors import InputError
from cribwright.exam.config.load import load_exam
from cribwright.exchange.platforms.canvas.export import canvas_export
from cribwright.exchange.platforms.exported_variants import draw_exported

TWO_PARTS = f'{AREA}\nw.answer(w.step("volume", "V", x**3, "m^3"), marks=1.5)'
KINDS = {
    "numeric": "numerical_question",
    "choice": "multiple_choice_question",
}


@pytest.fixture(scope="module")
def exported_bank(whole_bank):
    made = canvas_export(whole_bank)
    [quiz], files = read_canvas(made.content)
    return quiz, files, made


def quizzes_of(exported, **options):
    return read_canvas(canvas_export(exported, **options).content)[0]


def test_the_bank_is_marked_as_its_keys_say(whole_bank, exported_bank):
    quiz, _, made = exported_bank
    asked = quiz.asked()
    rescaled = "".join(limit for limit in made.limits if limit.startswith("Very small"))
    for series in whole_bank.series():
        [variant] = series.variants
        careful = careful_answers(variant)
        for key in variant.keys:
            item = asked.pop(label := key.box.label(series.number))
            assert (item.kind, item.points) == (KINDS.get(key.box.kind, "essay_question"), key.box.marks)
            assert label in item.text
            assert label in item.feedback
            assert "_" not in key.box.name or key.box.name not in item.text
            if key.box.kind not in KINDS:
                continue
            answers = [key.value, *key.also, careful[key.box.name]]
            wrong = [mistake.value for mistake in key.mistakes]
            if re.search(re.escape(label) + r"(,|\.$)", rescaled):
                answers, wrong = ([float(value) * 1000 for value in values] for values in (answers, wrong))
            assert {item.marks(typed) for typed in answers} == {key.box.marks}, label
            assert not any(item.marks(typed) for typed in wrong), label
    assert not asked
    assert float(quiz.settings["points_possible"]) == sum(s.variants[0].marks for s in whole_bank.series())


def test_the_bank_brings_its_figures_and_data_sheets(whole_bank, exported_bank):
    quiz, files, _ = exported_bank
    sources = re.findall(r'src="([^"]+)"', "".join(item.text + item.feedback for item in quiz.entries))
    assert {unquote(source).removeprefix("$IMS-CC-FILEBASE$/") for source in sources} == set(files)
    assert all(content.startswith(b"\x89PNG") for content in files.values())
    needing = {f"Data for Q{s.number}" for s in whole_bank.series() if s.variants[0].question().data}
    assert needing == {item.title for item in quiz.entries if item.title.startswith("Data")}
    assert not any(r"\underline{\underline" in item.text for item in quiz.entries)


def test_the_parts_of_a_question_stay_on_one_variant(tmp_path):
    quizzes = quizzes_of(exported_of(tmp_path, TWO_PARTS, 4, reference=False))
    assert [quiz.title for quiz in quizzes] == [f"Rod (version {n})" for n in (1, 2, 3, 4)]
    assert len({length_in(quiz.entries[0].text) for quiz in quizzes}) == 4
    for quiz in quizzes:
        area, volume = quiz.entries
        length = length_in(area.text)
        assert (area.marks(length**2), volume.marks(length**3)) == (2, 1.5)
        assert quiz.settings["hide_results"] == "always"


def test_a_group_draws_one_variant_of_a_question_with_one_box(tmp_path):
    [quiz] = quizzes_of(exported_of(tmp_path, count=5, reference=False))
    [group] = quiz.entries
    assert (group.pick, group.points) == (1, 2)
    assert [item.marks(length_in(item.text) ** 2) for item in group.items] == [2] * 5


def test_in_one_quiz_a_group_draws_all_the_parts_as_one_essay(tmp_path):
    made = canvas_export(exported_of(tmp_path, TWO_PARTS, 3, reference=False), one_quiz=True)
    [quiz], _ = read_canvas(made.content)
    [group] = quiz.entries
    assert (group.pick, group.points, len(group.items)) == (1, 3.5, 3)
    assert all(i.kind == "essay_question" and "Area" in i.text and "Volume" in i.text for i in group.items)
    assert "Q1 arrive as essays" in made.limits[0]


def test_a_pool_takes_turns_and_a_reference_question_stays_put(tmp_path):
    pool = [write_problem(tmp_path, TWO_PARTS, id=name, title=name) for name in ("oak", "ash")]
    exam = write_exam(tmp_path, [f"pool = {pool}", 'problem = "oak.py"\nreference = true'])
    quizzes = quizzes_of(draw_exported(load_exam(exam), 4))
    assert ["oak" in shown(quiz.entries[0].text) for quiz in quizzes] == [True, False, True, False]
    assert [length_in(quiz.entries[2].text) for quiz in quizzes] == [3] * 4


@pytest.mark.parametrize(
    ("step", "options", "unit", "right", "wrong"),
    [
        ('x, "m"', "", r"\mathrm{m}", ["2.97", "3.03"], ["2.969", "3.031"]),
        ('x * 1e-5, "m"', "", "mu", ["30.3"], ["0.00003", "0", "30.4"]),
        ('x * -1e-6, "mm"', "", "mu", ["-3"], ["3", "-0.003"]),
        ('x * x * 1e-5, "m^2"', "", r"\times 10^{-3}", ["0.09"], ["0.00009"]),
        ('x / (x * 7e4), ""', "", r"\times 10^{-6}", ["14.3"], ["0"]),
        ('x / (x * 8), "%"', "", r"\%", ["12.5"], ["0.125"]),
        ('x * 1.00001, "m"', "tolerance=0", r"\mathrm{mm}", ["3000.03"], ["3000"]),
        ('x * 1e21, "m"', "", r"\times 10^{12}", ["3e9"], ["3e21"]),
        ('x, "m"', "ignore_sign=True, also=[2 * x]", r"\mathrm{m}", ["-3", "6"], ["4"]),
        ('x, "m"', "mistakes={'Halved.': (x / 2, 1)}", r"\mathrm{m}", ["3"], ["1.5"]),
    ],
)
def test_a_number_is_asked_in_a_unit_that_canvas_can_mark(tmp_path, step, options, unit, right, wrong):
    [quiz] = quizzes_of(exported_of(tmp_path, f'w.answer(w.step("y", "y", {step}), marks=2, {options})'))
    [item] = quiz.entries
    assert unit in item.text.partition("Type the number")[2]
    assert [item.marks(typed) for typed in right + wrong] == [2] * len(right) + [0] * len(wrong)


def test_a_long_question_is_spread_over_items_or_refused(tmp_path):
    body = 'w.text("Words and more words. " * 250)\n' * 4 + TWO_PARTS
    exported = exported_of(tmp_path, body, 2, reference=False)
    assert "".join(item.text for item in quizzes_of(exported)[0].entries).count("more words") == 1000
    with pytest.raises(InputError, match=r"rod\.py: Q1 needs a text"):
        canvas_export(exported, one_quiz=True)


def test_the_normal_table_fits_in_an_item(tmp_path):
    [quiz] = quizzes_of(exported_of(tmp_path, 'w.answer(w.normal("p", "p", below=x.in_("m") / 9), marks=1)'))
    # The first entry of the printed table, that for z = 1.96, and the last.
    assert all(entry in quiz.entries[-1].text for entry in ("0.5000", "0.9750", "0.9998"))


def test_a_crib_too_long_for_a_comment_keeps_its_answers(tmp_path):
    steps = "\n".join(f'w.step("s{n}", "s_{{{n}}}", {n} * x, "m")' for n in range(2, 60))
    made = canvas_export(exported_of(tmp_path, f"{steps}\n{TWO_PARTS}"))
    area, volume = read_canvas(made.content)[0][0].entries
    assert "too long" in area.feedback
    assert r"9\,\mathrm{m^{2}}" in area.feedback.replace("9.000", "9")
    assert r"\underline{\underline" in volume.feedback
    assert any(limit.endswith(f"the working is left out for {area.title}.") for limit in made.limits)


def test_every_kind_of_box_is_marked_or_named(tmp_path):
    made = canvas_export(every_kind(tmp_path))
    asked = read_canvas(made.content)[0][0].asked()
    essays = [label for label, item in asked.items() if item.kind == "essay_question"]
    assert set(asked) - set(essays) == {"Q1(a).3", "Q1(c).2"}
    assert all(label in made.limits[0] + made.limits[1] for label in essays)
    assert all(option in shown(asked["Q1(e).1"].text) for option in ("linear", "damped", "stable", "forced"))


def test_hostile_text_stays_text(tmp_path):
    [quiz] = quizzes_of(exported_of(tmp_path, AWKWARD, title=HOSTILE, top='rubric = "<script>x</script>"'))
    [item] = quiz.entries
    assert quiz.title == quiz.settings["title"] == HOSTILE
    assert shown(item.text).count(HOSTILE) == 2
    assert "<script" not in item.text + item.feedback + quiz.settings["description"]
    assert item.options == {option: option in (OPTIONS[2], "0") for option in OPTIONS}
