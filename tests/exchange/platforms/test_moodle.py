import io
import re

import pytest
from PIL import Image
from tests.exchange.platforms.moodle_reader import extract_gaps, read_moodle, shown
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

from cribwright.exam.config.load import load_exam
from cribwright.exchange.platforms.exported_variants import draw_exported
from cribwright.exchange.platforms.moodle.export import moodle_export

WORDS = 'w.written("why", ["It is long.", "It is thin."], caption="Why?")'


@pytest.fixture(scope="module")
def exported_bank(whole_bank):
    questions = read_moodle(moodle_export(whole_bank).content)
    return list(zip((series.variants[0] for series in whole_bank.series()), questions, strict=True))


def gaps_of(exported, **options):
    return read_moodle(moodle_export(exported, **options).content)[0].gaps


def test_the_reader_follows_the_cloze_grammar():
    text, (number, word) = extract_gaps(
        r"a {2:NUMERICAL:=23.8:0.1#Yes~%50%23.8:2#Near} b {:SHORTANSWER:=x\}}"
    )
    assert text == "a {#1} b {#2}"
    assert [number.marks(typed) for typed in ("23.9", "25", "26")] == [2, 1, 0]
    assert (number.match("25").feedback, word.marks("X}"), word.marks("x")) == ("Near", 1, 0)


def test_the_bank_is_marked_as_its_keys_say(exported_bank):
    mistakes_seen = 0
    for variant, question in exported_bank:
        keys = [key for key in variant.keys if key.box.kind in ("numeric", "choice", "tick_all")]
        assert len(question.gaps) == len(keys)
        if not keys:
            continue  # an essay, since Moodle can mark none of its kinds
        careful = careful_answers(variant)
        # A quiz scales the weights to the maximum that the examiner sets.
        scale = sum(key.box.marks for key in keys) / sum(gap.weight for gap in question.gaps)
        for key, gap in zip(keys, question.gaps, strict=True):
            place = (variant.problem.id, key.box.place)
            if key.box.kind == "tick_all":
                assert scale * gap.marks(key.value) == pytest.approx(key.box.marks), place
                continue
            for typed in (key.value, *key.also, careful[key.box.name]):
                assert scale * gap.marks(typed) == pytest.approx(key.box.marks), place
            for mistake in key.mistakes:
                most = max(other.marks for other in key.mistakes if other.value == mistake.value)
                assert scale * gap.marks(mistake.value) == pytest.approx(most, abs=1e-5), place
                assert gap.match(mistake.value).feedback, place
                mistakes_seen += 1
    assert mistakes_seen > 100


def test_each_field_holds_its_own_figures(exported_bank):
    for _, question in exported_bank:
        for field, markup in (("questiontext", question.text), ("generalfeedback", question.feedback)):
            assert set(re.findall(r'src="@@PLUGINFILE@@/([^"]+)"', markup)) == set(question.files[field])
            assert markup.count("<img") == markup.count("@@PLUGINFILE@@")
            for content in question.files[field].values():
                picture = Image.open(io.BytesIO(content))
                assert picture.format == "PNG"
                assert picture.convert("L").getextrema()[0] < 100


def test_a_question_brings_its_data_sheet_and_charts(exported_bank):
    variant, question = next(pair for pair in exported_bank if pair[0].problem.id == "bearing-selection")
    assert all(datum.topic in shown(question.text) for datum in variant.question().data)
    assert "<img" in question.text.partition("Data sheet")[2]


def test_no_name_of_a_box_and_no_working_is_in_a_question(exported_bank):
    for variant, question in exported_bank:
        names = [key.box.name for key in variant.keys if "_" in key.box.name]
        assert not [name for name in names if name in question.text + question.name]
        assert r"\underline{\underline" not in question.text
        assert r"\underline{\underline" in question.feedback


def test_each_variant_is_marked_on_its_own_numbers(tmp_path):
    questions = read_moodle(moodle_export(exported_of(tmp_path, count=12, reference=False)).content)
    assert len({length_in(question.text) for question in questions}) == 12
    assert [question.gaps[0].marks(length_in(question.text) ** 2) for question in questions] == [2] * 12
    assert {tuple(question.category) for question in questions} == {("$course$", "top", "Rod", "Q1 Rod")}
    assert questions[2].name == "Q1 Rod, variant 03"


@pytest.mark.parametrize(
    ("formula", "options", "marking", "marks"),
    [
        ("x", "", "", {"2.97": 2, "3.03": 2, "2.969": 0, "3.031": 0, "-3": 0}),
        ("-x", "", "", {"-3.03": 2, "3": 0}),
        ("x * 1e-18", "", "", {"3.03e-18": 2, "3.04e-18": 0, "0": 0}),
        ("x * 1e21", "", "", {"2.97e21": 2, "2.96e21": 0}),
        ("x", "tolerance=0", "", {"3": 2, "3.0001": 0}),
        ("x * 0.1", "tolerance=0", "", {"0.3": 2}),
        ("x / 9", "tolerance=0", "", {"0.333": 2, "0.33333": 2, "0.334": 0}),
        ("x * 0", "abs_tolerance=x / 30", "", {"0": 2, "-0.1": 2, "0.11": 0}),
        ("x", "", "absolute_tolerance = 0.5", {"3.5": 2, "3.51": 0}),
        ("x", "also=[2 * x]", "", {"3": 2, "6.06": 2, "4.5": 0}),
        ("x", "ignore_sign=True", "", {"-3.02": 2, "3.02": 2}),
        ("x", "ignore_sign=False", "ignore_sign = true", {"-3": 0}),
        ("x * 0.48", "significant_figures=2", "", {"1.4": 2, "1.44": 2, "1.41": 0}),
        ("x", "", "near_tolerance = 0.1\nnear_credit = 0.25", {"3": 2, "3.3": 0.5, "3.4": 0}),
        ("x", "period=10", "", {"-7.03": 2, "13.03": 2, "13.04": 0, "23": 0}),
        ("x * -3.48", "period=360", "", {"349.56": 2, "350": 2, "349.8": 0}),
        ("x", "mistakes={'Halved.': (x / 2, 0.5), 'Doubled.': 2 * x}", "", {"1.51": 0.5, "6": 0}),
    ],
)
def test_the_rules_for_a_number(tmp_path, formula, options, marking, marks):
    body = f'w.answer(w.step("y", "y", {formula}, "m"), marks=2, {options})'
    [gap] = gaps_of(exported_of(tmp_path, body, bottom=f"[marking]\n{marking}"))
    assert {typed: gap.marks(typed) for typed in marks} == marks


def test_mistakes_that_lie_close_together_each_keep_their_own_feedback_and_marks(tmp_path):
    mistakes = "{'Low.': (2 * x, 1), 'High.': 2.01 * x}"  # 6 and 6.03, each within 1%
    [gap] = gaps_of(
        exported_of(tmp_path, f'w.answer(w.step("y", "y", x, "m"), marks=2, mistakes={mistakes})')
    )
    found = [(gap.match(x).feedback, gap.marks(x)) for x in ("5.94", "6.01", "6.02", "6.03", "6.09")]
    assert found == [("Low.", 1)] * 2 + [("High.", 0)] * 3
    assert gap.match("6.1") is gap.match("5.93") is None


def test_students_and_the_lecturer_are_told_how_moodle_reads_a_number(tmp_path):
    made = moodle_export(exported_of(tmp_path, AREA + '\nw.text("It is at −5 degrees.")'))
    text = shown(read_moodle(made.content)[0].text)
    assert "at -5 degrees" in text
    assert "takes 1/2 for 1" in text
    assert any("'kN'" in limit and "decimal comma" in limit for limit in made.limits)


def test_ticks_earn_the_part_marks_that_the_question_states(tmp_path):
    [gap] = gaps_of(exported_of(tmp_path, 'w.choice("sort", ["a", "b"], list("abcdef"), marks=4)'))
    assert [gap.marks(ticks) for ticks in ("ab", "a", "abc", "ac", "c", "abcdef")] == [4, 2, 3, 1, 0, 0]


def test_every_kind_of_box_is_marked_or_named(tmp_path):
    made = moodle_export(every_kind(tmp_path))
    [question] = read_moodle(made.content)
    assert [gap.kind for gap in question.gaps] == ["NUMERICAL", "NUMERICAL", "MULTIRESPONSE"]
    assert made.limits[0].count("Q1(") == question.text.count("Not marked here") == 14


def test_boxes_that_take_each_others_values_are_named(tmp_path):
    body = "\n".join(
        f'w.answer(w.step("y{n}", "y_{n}", {n} * x, "m"), marks=1, also=[{3 - n} * x])' for n in (1, 2)
    )
    assert any("typed twice" in limit for limit in moodle_export(exported_of(tmp_path, body)).limits)


def test_fractional_marks_keep_their_proportions(tmp_path):
    body = "\n".join(f'w.answer(w.step("y{n}", "y_{n}", {n} * x, "m"), marks={n / 4})' for n in (2, 3, 8))
    made = moodle_export(exported_of(tmp_path, body))
    assert [gap.weight for gap in read_moodle(made.content)[0].gaps] == [2, 3, 8]
    assert any("4 times" in limit and "3.25" in limit for limit in made.limits)


def test_a_written_answer_is_asked_but_carries_no_marks(tmp_path):
    made = moodle_export(exported_of(tmp_path, f"{AREA}\n{WORDS}"))
    [question] = read_moodle(made.content)
    assert [gap.weight for gap in question.gaps] == [2]
    assert "Of the 4 marks shown, 2 are awarded here" in question.text
    assert "Why?" in question.text
    assert "It is thin." in question.feedback
    assert "maximum 2 (of 4 on paper)" in made.summary[1]


def test_nothing_typed_earns_the_examiners_marks(tmp_path):
    _, gap = gaps_of(exported_of(tmp_path, f"{AREA}\n{WORDS}"), examiner_marks=True)
    assert gap.weight == 2
    for typed in ("It is long. It is thin.", "*", *(each.answer for each in gap.alternatives)):
        assert gap.marks(typed) == 0
        assert "examiner" in gap.match(typed).feedback


def test_a_question_of_words_alone_is_an_essay(tmp_path):
    [question] = read_moodle(moodle_export(exported_of(tmp_path, WORDS)).content)
    assert (question.kind, question.node.findtext("defaultgrade")) == ("essay", "2")
    assert "It is thin." in question.node.findtext("graderinfo/text")


def test_a_pool_has_a_category_for_each_problem_inside_its_own(tmp_path):
    pool = [write_problem(tmp_path, id=name) for name in ("oak", "ash")]
    made = moodle_export(draw_exported(load_exam(write_exam(tmp_path, [f"pool = {pool}"])), 2))
    assert [question.category[3:] for question in read_moodle(made.content)] == [
        *[["Q1 pool", "Q1 Rod (oak)"]] * 2,
        *[["Q1 pool", "Q1 Rod (ash)"]] * 2,
    ]


def test_a_control_character_does_not_spoil_the_file(tmp_path):
    [question] = read_moodle(moodle_export(exported_of(tmp_path, AREA + '\nw.text("a\\x01b")')).content)
    assert "a b" in question.text


def test_hostile_text_stays_text(tmp_path):
    [question] = read_moodle(moodle_export(exported_of(tmp_path, AWKWARD, title=f"/{HOSTILE}/")).content)
    assert question.category[2:] == [f"/{HOSTILE}/", f"Q1 /{HOSTILE}/"]
    assert shown(question.text).count(HOSTILE) == 2
    assert r"\(\frac{1:2}{3}\)" in shown(question.text)
    assert "<script" not in question.text + question.feedback
    [gap] = question.gaps
    assert [shown(each.answer) for each in gap.alternatives] == list(OPTIONS)
    assert [gap.marks(option) for option in OPTIONS] == [0.5, 0, 1, 0, 0, 0, 1]
    assert shown(gap.match("=a").feedback) == "Mind ~ # } a/b <i> & {1:NM:=1}"


def test_an_authors_pictures_are_drawn_for_each_variant(tmp_path):
    Image.new("RGB", (300, 200), "#d02020").save(tmp_path / "rig.jpg")
    (tmp_path / "rod.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 240 50" font-size="13">'
        '<text x="120" y="18" text-anchor="middle">{{ length= }}</text></svg>'
    )
    figures = 'w.figure("rig", "rig.jpg", "The rig.")\nw.figure("side", "rod.svg", "The rod.")\n'
    questions = read_moodle(moodle_export(exported_of(tmp_path, figures + AREA, 2, reference=False)).content)
    (rig, label), (same_rig, other_label) = (x.files["questiontext"].values() for x in questions)
    assert rig == same_rig
    assert label != other_label
    assert Image.open(io.BytesIO(rig)).convert("RGB").getpixel((50, 50)) == pytest.approx(
        (208, 32, 32), abs=9
    )
    assert Image.open(io.BytesIO(label)).convert("L").getextrema()[0] < 100
