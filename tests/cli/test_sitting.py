import subprocess
import sys
import time

import pytest
from pypdf import PdfReader
from tests.exam.samples import Office
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.errors import InputError
from cribwright.exam.config.roster import numbered_candidates


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path)
    office.write(top="spares = 1")
    return office


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def build(office, *options):
    return run("build", office.path, "-o", office.folder, "--jobs", 1, *options)


def documents(office):
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in office.folder.glob("[pc]*s/*.pdf")}


def text_of(path):
    return " ".join(page.extract_text() for page in PdfReader(path).pages)


def test_a_roster_is_built_and_a_late_entrant_touches_no_other_file(office):
    roster = office.root / "class.csv"
    roster.write_text("id,name\n007,Sample Candidate 01\nENG/2,Sample Candidate 02\n")
    assert str(office.folder / "answers.xlsx") in build(office, "--roster", roster)
    before = documents(office)
    assert len(before) == 6
    assert "Sample Candidate 01" in text_of(office.folder / "papers" / "007.pdf")

    roster.write_text(roster.read_text() + "008,Sample Candidate 03\n")
    assert "Added: 008." in build(office, "--roster", roster)
    assert documents(office).items() > before.items()
    assert "Sample Candidate 03" in text_of(office.folder / "print" / "papers.pdf")


def test_a_reissue_prints_the_papers_again(office):
    build(office, "--count", 1)
    office.write(top='spares = 1\ncourse = "ME301"')
    with pytest.raises(InputError, match="--reissue"):
        build(office, "--count", 1)
    build(office, "--count", 1, "--reissue")
    assert "ME301" in text_of(office.folder / "papers" / "C001.pdf")
    assert "ME301" not in text_of(office.folder / "superseded" / "1" / "papers" / "C001.pdf")


def test_a_walk_in_gets_documents_and_rows_of_their_own(office):
    build(office, "--count", 1)
    keys = (office.folder / "key.csv").read_text()
    run("spare", office.folder, "SPARE-01", "w9", "--name", "Sample Walk-in")
    assert (office.folder / "key.csv").read_text() == keys.replace("SPARE-01", "w9")
    assert "Sample Walk-in" in text_of(office.folder / "cribs" / "w9.pdf")


@pytest.mark.parametrize("options", [[], ["--count", 2, "--roster", "class.csv"]])
def test_the_candidates_are_given_in_one_way(office, options):
    with pytest.raises(InputError, match="either --roster FILE or --count N"):
        build(office, *options)


def test_a_killed_build_is_finished_by_the_next(office, tmp_path):
    options = ["--count", "20", "--seed", "1"]
    command = [sys.executable, "-m", "cribwright", "build", office.path, "-o", office.folder, "--jobs", "1"]
    with subprocess.Popen([*command, *options], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None and not documents(office):
            time.sleep(0.005)
        process.kill()
    begun = documents(office)
    assert begun

    build(office, *options)
    assert len(documents(office)) == 42
    assert documents(office).items() >= begun.items()
    whole = Office(tmp_path / "whole")
    whole.issue(numbered_candidates(20), top="spares = 1")
    assert office.papers() == whole.papers()
