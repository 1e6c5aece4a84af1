import json
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from cribwright.cli import main


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["cribwright", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run


def test_solve_shows_the_working(run):
    status, printed = run("solve", "gear-ehl-film", "--reference")
    assert status == 0
    assert "5/(0.05 × cos 20°) = 106.4 N" in printed


def test_set_fixes_an_input(run):
    _, printed = run("solve", "gear-ehl-film", "--set", "torque=40 N m", "--json")
    assert json.loads(printed)["values"]["force"] == pytest.approx(8 * 106.42, rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "gear-ehl-flim"], "Did you mean 'gear-ehl-film'"),
        (["solve", "missing.py"], "missing.py: cannot be read"),
        (["solve", "gear-ehl-film", "--set", "torque"], "NAME=VALUE"),
        (["solve", "gear-ehl-film", "--seed", "1", "--reference"], "only one"),
        (["check", "nothing"], "no problem 'nothing'"),
        (["new", "problem", "..."], "cannot name a problem"),
    ],
)
def test_bad_input_exits_with_2(run, arguments, words):
    status, printed = run(*arguments)
    assert (status, words in printed) == (2, True), printed


def test_a_new_problem_passes_check_and_is_never_overwritten(run):
    assert run("new", "problem", "My tie")[0] == 0
    status, printed = run("check", "My tie.py", "--variants", "20")
    assert (status, "my-tie passes" in printed) == (0, True)
    assert run("new", "problem", "My tie")[0] == 2


def test_a_new_exam_builds(run):
    run("new", "exam", "mock")
    assert run("build", "mock.toml", "--count", "1", "-o", "sitting", "--jobs", "1")[0] == 0
    [paper] = Path("sitting/papers").glob("*.pdf")
    assert "Mock" in PdfReader(paper).pages[0].extract_text()


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [("F / A", "F + A", "Cannot add a force and an area"), (r"\sigma", r"\sigmaa", r"\sigmaa")],
)
def test_a_failed_check_exits_with_1(run, right, wrong, words):
    run("new", "problem", "tie")
    Path("tie.py").write_text(Path("tie.py").read_text().replace(right, wrong))
    status, printed = run("check", "tie.py", "--variants", "3")
    assert status == 1
    assert words in printed
    assert "tie.py, line " in printed
    assert "cribwright solve tie.py --reference" in printed


def test_watch_rebuilds_on_each_save_and_outlives_an_error(run):
    run("new", "problem", "tie")
    source = Path("tie.py").read_text()
    command = [sys.executable, "-m", "cribwright", "solve", "tie.py", "--pdf", "tie.pdf", "--watch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as watcher:

        def save_and_await(text, words):
            Path("saved.py").write_text(text)
            Path("saved.py").replace("tie.py")
            assert any(words in line for line in watcher.stdout)

        try:
            assert any("Wrote" in line for line in watcher.stdout)
            save_and_await(source.replace("F / A", "F + A"), "Cannot add")
            save_and_await(source.replace("steel tie", "bronze tie"), "Wrote")
        finally:
            watcher.kill()
    assert "bronze tie" in PdfReader("tie.pdf").pages[0].extract_text()


def test_help_loads_nothing_heavy():
    script = "import sys, cribwright.cli.app; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "sympy", "pint", "pydantic", "typst", "flask", "jinja2", "weasyprint"} & set(loaded)


def test_a_wide_table_loses_no_figures_in_a_narrow_terminal(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "60")
    assert "│ 0.07052" in run("solve", "finite-thrust-pad")[1]
