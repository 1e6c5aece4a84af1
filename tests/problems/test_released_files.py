"""Problem files as the first release wrote them. Sittings store such files, so their keys must not move.

`keys.jsonl` was recorded with that release: each box's marks, key, tolerance and part marks.
"""

import json
from pathlib import Path

import pytest

from cribwright.variants.draw import restore
from cribwright.working.api.loading import problem_from_source

FOLDER = Path(__file__).parent / "released"
RECORDED = [json.loads(line) for line in (FOLDER / "keys.jsonl").read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("recorded", RECORDED, ids=lambda recorded: recorded["problem"])
def test_a_released_file_gives_the_keys_that_it_gave(recorded):
    name = recorded["problem"].replace("-", "_") + ".py"
    problem = problem_from_source((FOLDER / f"{name}.txt").read_text(encoding="utf-8"), name)
    variant = restore(problem, recorded["inputs"])
    variant.check_routes()
    assert recorded["keys"] == {
        key.box.name: [key.box.marks, key.text, key.rel_tol, [mistake.marks for mistake in key.mistakes]]
        for key in variant.keys
        if key.box.kind != "written"
    }
