import pytest
from tests.exchange.platforms.moodle_reader import read_moodle
from tests.exchange.platforms.samples import write_exam, write_problem
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.errors import InputError
from cribwright.exam.config.load import load_exam
from cribwright.exam.config.seeds import new_secret
from cribwright.exchange.platforms.exported_variants import draw_exported

PLATFORMS = [("moodle", "out.xml"), ("qti", "out.zip")]


def export(exam, platform, name, *flags):
    output = exam.parent / name
    arguments = ["export", platform, str(exam), "-o", str(output), *flags]
    return CliRunner().invoke(app, arguments, catch_exceptions=False).output, output.read_bytes()


@pytest.fixture
def exam(tmp_path):
    return write_exam(tmp_path, [f'problem = "{write_problem(tmp_path)}"'])


@pytest.mark.parametrize(("platform", "name"), PLATFORMS)
def test_only_a_seed_repeats_an_export(exam, platform, name):
    seeds = [["--seed", "1"], ["--seed", "1"], ["--seed", "2"], [], []]
    first, again, *others = (export(exam, platform, name, "--variants", "8", *seed)[1] for seed in seeds)
    assert first == again
    assert len({first, *others}) == 4


def test_a_sitting_with_the_same_seed_has_other_variants(tmp_path):
    problem = write_problem(tmp_path, lengths="between(2, 900, step=0.01)")
    exam_file = load_exam(write_exam(tmp_path, [f'problem = "{problem}"']))
    ids = ["", *map(str, range(10))]
    issued = {exam_file.variant(1, new_secret(1), each).inputs["length"] for each in ids}
    [series] = draw_exported(exam_file, 10, seed=1).series()
    assert not issued & {variant.inputs["length"] for variant in series.variants}


@pytest.mark.parametrize(("platform", "name"), PLATFORMS)
def test_it_says_what_is_lost(tmp_path, platform, name):
    questions = [f'problem = "{write_problem(tmp_path)}"'] * 2
    marking = "[marking]\nunit_required = true\nsignificant_figures = 3"
    said, _ = export(write_exam(tmp_path, questions, top="choose = 1", bottom=marking), platform, name)
    for loss in ("Follow-through", "Answer any 1 of 2", "typing the unit", "any precision in Q1, Q2"):
        assert loss in said.partition("cannot carry")[2]


def test_no_variant_is_repeated(tmp_path):
    exam = write_exam(tmp_path, [f'problem = "{write_problem(tmp_path, lengths="one_of(3, 4)")}"'])
    said, content = export(exam, "moodle", "out.xml", "--variants", "5", "--seed", "1")
    assert len(read_moodle(content)) == 2
    assert "gave only 2 different variants" in said


@pytest.mark.parametrize(
    ("platform", "name", "count", "complaint"),
    [
        ("moodle", "exam.toml", "2", r"\.xml"),
        ("qti", "out.xml", "2", r"\.zip"),
        ("qti", "a.zip", "0", "1 to"),
    ],
)
def test_bad_options_write_nothing(exam, platform, name, count, complaint):
    before = {path: path.read_bytes() for path in exam.parent.glob("*.*")}
    with pytest.raises(InputError, match=complaint):
        export(exam, platform, name, "--variants", count)
    assert {path: path.read_bytes() for path in exam.parent.glob("*.*")} == before
