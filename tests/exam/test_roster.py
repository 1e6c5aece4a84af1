from pathlib import PureWindowsPath

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cribwright.errors import InputError
from cribwright.exam.config.roster import Candidate, checked_roster, file_stem, numbered_candidates


def roster(*candidates):
    return checked_roster((f"class.csv, row {n}", candidate) for n, candidate in enumerate(candidates, 2))


@pytest.mark.parametrize(
    "name", ["ab123", "00417", "j.smith", "a@example.edu", "B 12-7", "Zoë", "学生7", "console"]
)
def test_an_ordinary_id_is_its_own_file_name(name):
    assert file_stem(name) == name


def test_unsafe_ids_get_safe_names_of_their_own():
    ids = ["a/b", "a\\b", "a:b", "../x", "..", ".a", "a.", "CON", "nul.txt", "Com1", "-rf", "a*", "é" * 200]
    stems = [file_stem(name) for name in ids]
    assert len({stem.lower() for stem in stems} - {name.lower() for name in ids}) == len(ids)
    assert all(stem.isascii() and stem.replace("-", "").replace("_", "").isalnum() for stem in stems)


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(st.text(min_size=1))
def test_any_id_names_one_file_inside_the_folder(name):
    stem = file_stem(name)
    assert PureWindowsPath("papers", f"{stem}.pdf").parts == ("papers", f"{stem}.pdf")
    assert not set(stem) & set('<>:"/\\|?*\0')
    assert len(stem.encode()) <= 100


def test_spacing_and_accents_are_tidied():
    assert roster(Candidate(" a1\u00a0", "Zoe\u0308\n Sample")) == [Candidate("a1", "Zoë Sample")]


@pytest.mark.parametrize(
    ("candidates", "message"),
    [
        ([], "no candidates"),
        ([Candidate(" ", "Sample")], "row 2: the candidate has no id"),
        (
            [Candidate("a1"), Candidate("A1")],
            r"row 3: the id 'A1' is already used as 'a1' \(class.csv, row 2\)",
        ),
        ([Candidate("a\u200b1")], r"U\+200B"),
        ([Candidate("a1", "x\0")], r"U\+0000"),
        ([Candidate("a" * 300)], "longer than"),
    ],
)
def test_a_faulty_roster_is_refused(candidates, message):
    with pytest.raises(InputError, match=message):
        roster(*candidates)


def test_numbered_ids_do_not_change_as_the_count_grows():
    assert [candidate.id for candidate in numbered_candidates(2)] == ["C001", "C002"]
    assert numbered_candidates(1200)[:2] == numbered_candidates(2)
    with pytest.raises(InputError, match="from 1"):
        numbered_candidates(0)
