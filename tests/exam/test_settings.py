import re
from datetime import UTC, datetime
from pathlib import Path

import pytest

from cribwright.errors import InputError
from cribwright.exam.config.load import read_exam
from cribwright.exam.config.model import Exam, HouseStyle, Marking, Online, QuestionEntry
from cribwright.exam.config.toml_text import TomlText

TITLE = 'title = "T"\n'
QUESTION = '[[question]]\nproblem = "p"\n'
LEAST = TITLE + QUESTION
LONDON = LEAST + '[online]\ntime_zone = "Europe/London"\n'


def read(text):
    return read_exam(TomlText(Path("exam.toml"), text))


def test_the_least_file():
    exam = read(LEAST)
    assert (exam.title, exam.papers, exam.questions[0].choices) == ("T", "personal", ("p",))
    assert exam.online.closes_for("a1") is None


def test_values_may_be_written_as_people_write_them():
    exam = read(
        'title = "T"\ncourse = 301\ndate = 2027-05-02\nduration = 90\npapers = "Common"\nlanguage = "en_us"\n'
        + QUESTION
        + 'set = { teeth = 20 }\n[marking]\ntolerance = "0.7 %"\n'
        + '[style]\npaper_size = "letter"\nlarge_print = [17]'
    )
    assert (exam.course, exam.date, exam.duration) == ("301", "2 May 2027", "90 minutes")
    assert (exam.papers, exam.language, exam.marking.tolerance) == ("common", "en-US", 0.007)
    assert exam.questions[0].settings == {"teeth": "20"}
    assert (exam.style.paper_size, exam.style.large_print) == ("Letter", ("17",))


def test_extra_time_is_real_minutes_when_the_clocks_change():
    # British Summer Time ends at 01:00 UTC on 31 October 2027.
    exam = read(LONDON + "closes = 2027-10-31 00:30:00\nextra_minutes = { a1 = 120 }")
    stored = Exam.model_validate_json(exam.model_dump_json(by_alias=True))
    assert stored == exam
    for online in (exam.online, stored.online):
        assert online.closes_for("a2").astimezone(UTC) == datetime(2027, 10, 30, 23, 30, tzinfo=UTC)
        assert online.closes_for("a1").astimezone(UTC) == datetime(2027, 10, 31, 1, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('titel = "T"\n' + QUESTION, "line 1: 'titel' is not a known key. Did you mean 'title'?"),
        (
            LEAST + '\n[[question]]\nproblme = "q"',
            "line 6: 'problme' is not a known key. Did you mean 'problem'?",
        ),
        (
            TITLE + '[[questions]]\nproblem = "p"',
            "line 2: 'questions' is not a known key. Did you mean 'question'?",
        ),
        (TITLE + 'rubric = """\nspare = 1\n"""\nspare = 1\n' + QUESTION, "line 5: 'spare' is not a known"),
        (
            LEAST + "[marking]\ntolerence = 0.02",
            "line 5: 'tolerence' is not a known key. Did you mean 'tolerance'",
        ),
        (LEAST + "spares = 2", "line 4: 'spares' belongs at the top"),
        ("tolerance = 0.02\n" + LEAST, "line 1: 'tolerance' belongs under [marking]"),
        (QUESTION, "has no title"),
        (TITLE, "has no questions"),
        (TITLE + '[question]\nproblem = "p"', "line 2: start each question with the line [[question]]"),
        (LEAST + 'pool = ["q"]', "line 2: question 1 needs either problem"),
        (TITLE + "[[question]]\npool = []", "line 3: 'pool' must not be empty"),
        (TITLE + '[[question]]\npool = "p"', "line 3: 'pool' must be a list"),
        ("choose = 2\n" + LEAST, "line 1: 'choose' is 2, but the number of questions is 1"),
        ("spares = true\n" + LEAST, "'spares' must be a whole number"),
        ("duration = 2\n" + LEAST, "'duration' must say its unit"),
        ('papers = "same"\n' + LEAST, "'papers' must be 'personal', 'common' or 'reference'"),
        (LEAST + "[marking]\ntolerance = 2", "line 5: 'tolerance' must be a fraction"),
        (LEAST + "[marking]\ntolerance = 1", "'tolerance' is 100%"),
        (LEAST + "[marking]\ntolerance = nan", "'tolerance' must be a fraction"),
        (LEAST + '[marking]\nfollow_through = "150%"', "'follow_through' must be a fraction"),
        (LEAST + "[marking]\nnear_credit = 0.5", "'near_tolerance' and 'near_credit' together"),
        (LEAST + '[online]\naddress = "exams.example.edu"', "'address' must be a plain web address"),
        (LEAST + "[online]\ncloses = 2027-05-12 10:00:00", "'closes' has no time zone"),
        (LEAST + '[online]\ntime_zone = "London"', "Did you mean 'Europe/London'?"),
        (LONDON + "closes = 2027-05-12", "must be a date with a time of day"),
        (LONDON + "closes = 2027-10-31 01:30:00", "when the clocks change"),
        (LONDON + "closes = 2027-03-28 01:30:00", "when the clocks change"),
        (LONDON + "opens = 2027-05-12 10:00:00\ncloses = 2027-05-12 09:00:00", "after the one for 'opens'"),
        (LONDON + "closes = 2027-05-12 10:00", "Give a time with its seconds"),
        ("title = “T”\n" + QUESTION, "curly quotes"),
        ("title = Machine Design\n" + QUESTION, "Text goes in quotes"),
        (TITLE + '[[question]]\nproblem = "C:\\Users\\p.py"', "single quotes"),
        (TITLE + '[[question]]\nproblem = "problems\\beam.py"', "line 3: a backslash"),
        (TITLE + 'rubric = "Take $\\beta$ as small."\n' + QUESTION, "line 2: a backslash"),
        (TITLE + LEAST, "only once"),
        ("a = " + "[" * 5000, "nest too deeply"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        read(text)
    assert str(caught.value).startswith("exam.toml")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_a_file_is_read_however_it_was_saved(tmp_path, encoding, ending):
    path = tmp_path / "exam.toml"
    path.write_bytes(('title = "“Écrous”"\n' + QUESTION).replace("\n", ending).encode(encoding))
    assert read_exam(TomlText.read(path)).title == "“Écrous”"


def test_a_code_page_is_not_guessed(tmp_path):
    path = tmp_path / "exam.toml"
    path.write_bytes('\ntitle = "Écrous"'.encode("cp1252"))
    with pytest.raises(InputError, match="line 2: is not UTF-8"):
        TomlText.read(path)


@pytest.mark.parametrize("table", [QuestionEntry, Marking, HouseStyle, Online, Exam])
def test_the_manual_has_every_key(table):
    manual = (Path(__file__).parents[2] / "docs/reference/exam-file.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`\[*(\w+)\]*`", manual))
    assert {field.alias or name for name, field in table.model_fields.items()} <= named
