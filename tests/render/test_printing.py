import re
import shutil
from dataclasses import replace

import pytest
from tests.exam.samples import CLASS, LEVER, Office
from tests.render.samples import page_texts
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.errors import InputError
from cribwright.exam.config.load import load_exam
from cribwright.exam.config.roster import Candidate, numbered_candidates
from cribwright.exam.store.sitting import Sitting
from cribwright.render.documents.from_sitting import common_answers_of, examples_of, paper_of
from cribwright.render.output import print_file
from cribwright.render.output.print_sitting import print_sitting


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


def pdfs(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.pdf")}


def pages(office, name):
    return page_texts((office.folder / name).read_bytes())


def test_the_bytes_do_not_depend_on_the_number_of_jobs(office):
    office.issue(numbered_candidates(5))
    copy = shutil.copytree(office.folder, office.root / "copy")
    steps = []
    print_sitting(office.folder, jobs=1, progress=lambda *step: steps.append(step))
    print_sitting(copy, jobs=2)
    assert len(pdfs(copy)) == 13  # with the print file, the guide and the continuation sheets
    assert pdfs(copy) == pdfs(office.folder)
    assert (steps[0], steps[-1]) == ((0, 12), (12, 12))


def test_a_paper_has_the_issued_inputs_and_a_crib_the_keys_in_force(office):
    office.issue()
    with Sitting.open(office.folder) as sitting:
        lever = sitting.papers.of("a2")[0]
        corrected = replace(lever.keys[0], latex=r"98765\,\mathrm{J}")
        sitting.papers.revise([], {("a2", 1): (corrected, *lever.keys[1:])})
    print_sitting(office.folder, jobs=1)
    assert re.search(rf"force of {lever.inputs['force']:g} ?N", pages(office, "papers/a2.pdf")[1])
    assert "98765" in pages(office, "cribs/a2.pdf")[-1]


def test_an_interrupted_build_resumes(office):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    office.issue(numbered_candidates(7))
    with pytest.raises(KeyboardInterrupt):
        print_sitting(office.folder, jobs=1, progress=interrupt)
    done = len(pdfs(office.folder))
    assert 0 < done < 16
    assert print_sitting(office.folder, jobs=1).new == 16 - done
    assert print_sitting(office.folder, jobs=1).new == 0


def test_each_paper_starts_a_fresh_sheet_and_a_late_entrant_joins_before_the_spares(office):
    office.issue(top="spares = 1")
    print_sitting(office.folder, jobs=1)
    office.issue([*CLASS, Candidate("late")], top="spares = 1")
    print_sitting(office.folder, jobs=1)
    joined = pages(office, "print/papers.pdf")
    owners = ["Candidate a1", "Candidate a2", "Candidate a3", "Candidate late", "Paper SPARE-01"]
    assert len(joined) == 4 * len(owners)  # a cover, two questions and a page for working
    for number, page in enumerate(joined):
        assert f"{owners[number // 4]} Page {number % 4 + 1} of 4" in page


def test_a_large_class_is_split_into_volumes(office, monkeypatch):
    monkeypatch.setattr(print_file, "PAPERS_PER_VOLUME", 2)
    office.issue()
    files = print_sitting(office.folder, jobs=1).print_files
    assert {path.name: len(page_texts(path.read_bytes())) for path in files} == {
        "papers-1.pdf": 8,
        "papers-2.pdf": 4,
    }


def test_a_damaged_paper_is_named(office):
    office.issue()
    (office.folder / "papers").mkdir()
    (office.folder / "papers" / "a2.pdf").write_text("damaged")
    with pytest.raises(InputError, match=r"a2\.pdf: cannot be read as a PDF"):
        print_sitting(office.folder, jobs=1)


def test_a_common_paper_has_a_sheet_of_answers(office):
    office.issue(top='papers = "reference"')
    print_sitting(office.folder, jobs=1)
    (page,) = pages(office, "answers.pdf")
    assert re.search(r"Q1\(a\).*= 100 ?N ?m .*= 0.125 ?J", page)  # 200 N × 0.5 m; ½ × 400 N/m × (25 mm)²


def test_only_the_named_candidate_has_large_print(office):
    office.issue(bottom='[style]\nlarge_print = ["a2"]')
    with Sitting.open(office.folder) as sitting:
        assert [paper_of(sitting, c).style.font_size for c in sitting.roster.all()] == [11, 18, 11]


def test_the_cover_states_the_rules_that_can_cost_marks(office):
    office.issue(bottom="[marking]\nunit_required = true\nsignificant_figures = 3\ndecimal_comma = true")
    print_sitting(office.folder, jobs=1)
    cover = pages(office, "papers/a1.pdf")[0]
    for words in ("Write the unit after every number", "every number to 3 significant", "decimal comma"):
        assert words in cover
    assert "is taken to be" not in cover
    assert "to 3 significant figures, with its unit" in pages(office, "marking-guide.pdf")[0]


def test_the_cover_names_a_box_that_has_rules_of_its_own(office):
    strict = LEVER.replace("marks=2,", "marks=2, unit_required=True, significant_figures=2,")
    (office.root / "lever.py").write_text(strict)
    office.issue()
    print_sitting(office.folder, jobs=1)
    cover = pages(office, "papers/a1.pdf")[0]
    assert "In Q1(a) you must write the unit. Elsewhere a number is taken" in cover
    assert "Give Q1(a) to 2 significant figures." in cover


def test_the_examples_command_follows_its_seed(office):
    def sheet(name, seed):
        arguments = ["examples", str(office.write()), "--seed", str(seed), "-o", str(office.root / name)]
        CliRunner().invoke(app, arguments, catch_exceptions=False)
        return (office.root / name).read_bytes()

    assert sheet("a.pdf", 1) == sheet("b.pdf", 1) != sheet("c.pdf", 2)
    assert "Numerical answers" in page_texts(sheet("a.pdf", 1))[-1]
    with pytest.raises(InputError, match=r"ends in \.pdf"):
        sheet("exam.toml", 1)


def test_an_examples_sheet_does_not_give_away_a_common_paper_of_the_same_seed(office):
    office.issue(top='papers = "common"', seed=1)
    with Sitting.open(office.folder) as sitting:
        (real,) = common_answers_of(sitting, CLASS[0]).blocks
    taught = examples_of(load_exam(office.path), 1).blocks[-1]
    assert [row[0] for row in taught.rows] == [row[0] for row in real.rows]
    assert taught.rows != real.rows
