"""The examples of the README and the manual run as they stand."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from cribwright.exam.config.load import load_exam

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# ```python title=beam.py is saved under that name, and the $ lines of ```console are run.
BLOCK = re.compile(r"^```(python|toml|csv|console)(?: title=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [x for x in PAGES if BLOCK.search(x.read_text("utf-8"))], ids=lambda x: x.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for language, title, text in BLOCK.findall(page.read_text("utf-8")):
        if title:
            Path(title).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif language == "toml":
            Path("example.toml").write_text(text, encoding="utf-8")
            assert load_exam(Path("example.toml")).problems
        elif language == "console":
            run_transcript(text)


def run_transcript(text):
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        done = subprocess.run(
            [sys.executable, "-X", "utf8", "-m", *shlex.split(command)], capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, done.stderr
        for line in shown.splitlines():
            assert " ".join(line.split()).strip(".") in " ".join(done.stdout.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", re.sub(r"`[^`\n]*`", "", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
