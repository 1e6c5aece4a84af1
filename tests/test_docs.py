"""The examples of the README and the manual run as they stand, and their links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from contextlib import chdir
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from cribwright import load_problem, reference
from cribwright.cli.app import app
from cribwright.exam.config.load import load_exam

ROOT = Path(__file__).parents[1]
INDEX, TUTORIAL = ROOT / "docs" / "README.md", ROOT / "docs" / "tutorial.md"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: title=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMANDS = get_command(app)
# The first never ends, and the second has a test of its own. Only their options are checked.
NOT_RUN = {"serve", "demo"}
GRADEBOOK = "First name,Last name,ID number,Email address\nSample,Candidate 01,s01,s01@example.org\n"


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def prose_of(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def blocks_of(page):
    return BLOCK.findall(page.read_text("utf-8"))


def run_page(page):
    namespace = {}
    for language, title, text in blocks_of(page):
        if title:
            Path(title).parent.mkdir(parents=True, exist_ok=True)
            Path(title).write_text(text, encoding="utf-8")
            if language == "python":
                assert reference(load_problem(title)).marks
        elif language == "python":
            exec(compile(text, name_of(page), "exec"), namespace)
        elif language == "toml":
            Path("example.toml").write_text(text, encoding="utf-8")
            assert load_exam(Path("example.toml")).problems
        elif language == "sh":
            for line in text.splitlines():
                run_line(line)
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
                printed = " ".join(run_line(line).split())
                for expected in shown.splitlines():
                    assert " ".join(expected.split()) in printed
        else:
            assert language == "text"


def run_line(line):
    """Run a command of ours. Of any other, check that what it names is there."""
    match shlex.split(line, comments=True):
        case ["cribwright", name, *rest] if name in NOT_RUN:
            COMMANDS.commands[name].make_context(name, rest)
        case ["cribwright", *words]:
            result = CliRunner().invoke(app, words, catch_exceptions=False)
            assert result.exit_code == 0, f"{line}\n{result.output}"
            return result.output
        case ["make", target]:
            assert f"\n{target}:" in (ROOT / "Makefile").read_text("utf-8")
        case ["python", "-m", module, *rest]:
            source = ROOT.joinpath(*module.split(".")).with_suffix(".py").read_text("utf-8")
            assert [x for x in rest if x.startswith("--") and f'"{x}"' not in source] == []
        case ["pip", "install", package]:
            project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
            assert set(re.findall(r"\w+", package)) <= project["optional-dependencies"].keys()
        case _:
            pytest.fail(f"There is no way to check this line: {line}")
    return ""


@pytest.fixture(scope="module")
def tutorial(tmp_path_factory):
    """The folder that the tutorial leaves, with the files that later pages expect a lecturer to bring."""
    folder = tmp_path_factory.mktemp("tutorial")
    with chdir(folder):
        run_page(TUTORIAL)
    shutil.copyfile(folder / "sitting" / "papers" / "s01.pdf", folder / "scans.pdf")
    (folder / "grades.csv").write_text(GRADEBOOK, encoding="utf-8")
    (folder / "house" / "html").mkdir(parents=True)
    shutil.copyfile(
        min((ROOT / "templates" / "fonts").glob("*.otf")), folder / "house" / "html" / "house.otf"
    )
    return folder


@pytest.mark.parametrize("page", [x for x in PAGES if x != TUTORIAL and blocks_of(x)], ids=name_of)
def test_examples_run(page, tutorial, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(tutorial, tmp_path / "work"))
    run_page(page)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links_of(page):
    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`\n]*`", "", prose_of(page)))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in links]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_one_place(page):
    for target, anchor in links_of(page):
        assert target.exists()
        assert not anchor or anchors_of(target).count(anchor) == 1, f"{target.name}#{anchor}"


def test_the_index_lists_every_page():
    assert {target for target, _ in links_of(INDEX)} == {x.resolve() for x in PAGES[1:] if x != INDEX}


def options_of(command):
    for parameter in command.params:
        yield from (*parameter.opts, *parameter.secondary_opts)
    for inner in getattr(command, "commands", {}).values():
        yield from options_of(inner)


def test_the_list_of_commands_is_whole():
    rows = re.findall(r"^\| (`.*?) \|", prose_of(ROOT / "docs" / "reference" / "commands.md"), re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(rows))) == COMMANDS.commands.keys()


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_options_in_prose_exist(page):
    for span in re.findall(r"`([^`\n]+)`", prose_of(page)):
        words = span.removeprefix("cribwright ").split()
        if command := COMMANDS.commands.get(words[0]):
            assert {x for x in words if x.startswith("--")} <= {"--help", *options_of(command)}, span


def test_pages_that_the_source_names_exist():
    files = [*(ROOT / "solver").rglob("*.py"), *(ROOT / "templates").rglob("*.t[ey][xp]")]
    files += (ROOT / "templates").rglob("*.html")
    named = {path for file in files for path in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))}
    assert named
    assert [path for path in named if not (ROOT / path).exists()] == []
