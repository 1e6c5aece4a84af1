from tests.cli.desk import WORDY


def test_decisions_lapse_with_a_redraw_but_not_with_a_reprint(desk):
    desk.issue(seed=1)
    desk.mark(a1=WORDY)
    desk.run("void", "Q2(b)")
    desk.issue(seed=2, reissue=True)
    desk.run("override", "a1", "Q1(b)", 2)
    desk.issue(top='course = "Renamed"', seed=2, reissue=True)
    desk.run("mark")
    marks = {row["box"]: row["marks"] for row in desk.rows("verdicts.csv") if row["candidate"] == "a1"}
    assert (marks["Q1(b)"], marks["Q2(b)"]) == ("2", "0")
