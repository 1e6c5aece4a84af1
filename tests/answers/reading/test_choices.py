import pytest

from cribwright.answers.judge import judge, read
from cribwright.working.model.keys import Box

BEARINGS = ("6209", "6309", "NU 1009 EC")


@pytest.mark.parametrize(
    ("typed", "options", "chosen"),
    [
        ("#6309", BEARINGS, "6309"),
        ("6309.0", BEARINGS, "6309"),
        ("６３０９", BEARINGS, "6309"),
        ("nu1009ec", BEARINGS, "NU 1009 EC"),
        ("NU-1009-EC.", BEARINGS, "NU 1009 EC"),
        ("use the 6309 bearing", BEARINGS, "6309"),
        ("not 6309", BEARINGS, None),
        ("6309 or 6209", BEARINGS, None),
        ("6310", BEARINGS, None),
        ("630.9", BEARINGS, None),
        ("NU 1009", BEARINGS, None),
        ("Double contact", ("single", "double"), "double"),
        ("safe", ("not safe", "marginal"), None),
        ("Y", ("yes", "no"), "yes"),
        ("1,50", ("1.5", "15"), "1.5"),
        ("−1", ("1", "-1"), "-1"),
        ("a>b", ("a < b", "a > b"), "a > b"),
        ("MN", ("mN", "MN"), "MN"),
        ("mn", ("mN", "MN"), None),
        ("bearing a", ("A", "B"), "A"),
        ("?", ("A", "B"), None),
    ],
)
def test_the_option_named(typed, options, chosen):
    reading = read(typed, Box("pick", "choice", 1, "", "", "Critical contact", options=options))
    assert (reading.value, reading.status) == (chosen, "read" if chosen else "unreadable")


def test_verdicts():
    verdicts = [judge(typed, "6309", options=BEARINGS).verdict for typed in ("#6309", "6209", "6310", "")]
    assert verdicts == ["correct", "incorrect", "review", "blank"]
