from collections import Counter

import pytest
from tests.exam.samples import Office

from cribwright.errors import InputError
from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.inbound.intake import take_in
from cribwright.files import bundled
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.simulation import sheets
from cribwright.simulation.sheets import write_simulated_sheet


def verdicts(folder, wrong):
    with Sitting.open(folder) as sitting:
        write_simulated_sheet(sitting, folder / "sheet.csv", wrong=wrong, jobs=1)
        take_in(sitting, [folder / "sheet.csv"])
        boxes = (box for one in mark_sitting(sitting).candidates for box in one.boxes())
        return Counter(box.verdict for box in boxes if box.key.box.kind != "written")


def test_the_marker_finds_the_share_of_wrong_answers_that_was_asked_for(tmp_path):
    issue(bundled("problems") / "exams" / "mixed.toml", numbered_candidates(20), tmp_path, seed=3, jobs=1)
    assert set(verdicts(tmp_path, 0)) == {"correct"}
    found = verdicts(tmp_path, 1 / 3)
    assert 1 - found["correct"] / found.total() == pytest.approx(1 / 3, abs=0.03)
    assert found["carried"] > 30


@pytest.mark.parametrize("rule", ["significant_figures = 3", "unit_required = true", "decimal_comma = true"])
def test_right_answers_keep_to_the_exams_rules(tmp_path, rule):
    office = Office(tmp_path)
    office.issue(numbered_candidates(15), bottom=f"[marking]\n{rule}")
    assert verdicts(office.folder, 0) == {"correct": 60}


def test_the_sheet_depends_on_the_seed_and_not_on_the_jobs(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "_BATCH", 2)
    office, path = Office(tmp_path), tmp_path / "sheet.csv"
    office.issue()
    with Sitting.open(office.folder) as sitting:

        def sheet(**options):
            write_simulated_sheet(sitting, path, **options)
            return path.read_bytes()

        assert sheet(seed=1, jobs=1) == sheet(seed=1, jobs=2) != sheet(seed=2, jobs=1)
        with pytest.raises(InputError, match="from 0 to 1"):
            sheet(wrong=33)
