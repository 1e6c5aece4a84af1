import pytest
from tests.cli.desk import Desk
from tests.exam.samples import Office
from tests.web.lti.course import ROSTER
from tests.web.samples import Examiner, words

from cribwright.errors import CribwrightError
from cribwright.exam.config.roster import Candidate
from cribwright.exchange.lti import services
from cribwright.exchange.lti.students import all_students, set_newcomers


def matches(course):
    return {student.member.user: student.candidate for student in all_students(course.sitting)}


def ids(course):
    return [candidate.id for candidate in course.sitting.roster.all(spares=False)]


def test_a_doubtful_student_gets_nobodys_paper_and_no_new_one(course):
    set_newcomers(course.sitting, True)
    course.launch("1")
    for details, doubt in [
        ({"student_id": "007", "email": "two@example.org"}, "fit 007 and a2"),
        ({"student_id": "7"}, "may be 007"),
        ({"email": "a2@example.org"}, "may be a2"),
        ({"name": "Sample Candidate 03", "student_id": "b9"}, "may be 007"),
        ({"email": "one@example.org"}, "fit a1, who is matched to Sample Person 1"),
        ({"student_id": "SPARE-01"}, "is another candidate's"),
    ]:
        course.platform.enrol("5", **details)
        assert course.paper_of("5") is None
        assert doubt in course.run("status")
    assert ids(course) == ["a1", "a2", "007"]


def test_of_two_students_who_fit_one_candidate_neither_is_chosen(course):
    course.platform.enrol("5", email="two@example.org")
    assert "Another student fits a2 too" in course.run("roster")
    assert [course.paper_of(user) for user in "25"] == [None, None]
    course.run("match", "5", "a2")
    assert [course.paper_of(user) for user in "25"] == [None, "a2"]
    with pytest.raises(CribwrightError, match="a2 is matched to Sample Person 5"):
        course.run("match", "2", "a2")


def test_a_match_outlasts_a_change_of_address_and_an_undone_one_stays_undone(course):
    assert course.paper_of("2") == "a2"
    course.platform.enrol("2", email="one@example.org")
    assert course.paper_of("2") == "a2"
    course.run("match", "2", "--undo")
    assert course.paper_of("2") is None


def test_a_newcomer_gets_the_paper_that_a_build_would_give_if_allowed(course, tmp_path):
    course.desk.issue(ROSTER, top="spares = 1", reissue=True)
    course.platform.enrol("5", student_id="b5", email="five@example.org")
    course.platform.enrol("6", email="six@example.org")
    assert course.paper_of("5") is None
    Examiner(course.room).post("/platform", do="admit")
    assert [course.paper_of(user) for user in "565"] == ["b5", "six@example.org", "b5"]
    assert "Sample Person 5" in words(course.room.open("b5"))
    built = Office(tmp_path / "built")
    built.issue([Candidate("b5")])
    assert [x.inputs for x in course.desk.papers()["b5"]] == [x.inputs for x in built.papers()["b5"]]

    course.desk.run("release")
    course.platform.enrol("7")
    assert course.paper_of("7") is None
    assert "the exam is over" in course.run("status")


def test_the_examiner_settles_a_doubt_on_the_page(course):
    course.platform.enrol("5", name="Sample Candidate 03")
    course.platform.enrol("6", name="Sample Candidate 03", email="<b>@example.org")
    examiner = Examiner(course.room)
    assert "<b>@example.org, user 6) They may be 007" in words(examiner.post("/platform", do="fetch"))
    examiner.post("/platform", do="match", user="5", candidate="7")
    examiner.post("/platform", do="issue", user="6")
    assert [course.paper_of(user) for user in "56"] == ["007", "<b>@example.org"]


def test_the_class_list_is_read_to_its_last_page(course):
    course.platform.enrol("3", student_id="b3", roles=["Learner"])
    course.platform.enrol("4", student_id="b4", status="Inactive")
    course.platform.enrol("5", student_id=None, email=None)
    course.platform.enrol("6", student_id="007")
    assert "5 students: 3 matched, 2 not. New papers issued: 0" in course.run("roster")
    assert course.platform.requests.count("/members") == 4
    assert course.platform.requests.count("/mod/lti/token.php") == 1
    assert "5 matched, 0 not. New papers issued: 2" in course.run("roster", "--newcomers")
    assert matches(course) == {"1": "a1", "2": "a2", "3": "b3", "5": ids(course)[-1], "6": "007"}


def test_a_faulty_class_list_changes_nothing(course, monkeypatch):
    platform = course.platform
    platform.last_page_leads_to = f"{platform.address}/members?page=2"
    with pytest.raises(CribwrightError, match="lead astray"):
        course.run("roster")
    for answer, message in [
        (("<html>Sign in</html>", 200), "not what LTI specifies"),
        (({"people": []}, 200), "not what LTI specifies"),
        (({"error": "no scope"}, 403), "403 FORBIDDEN .*no scope"),
    ]:
        platform.answer = answer
        with pytest.raises(CribwrightError, match=message):
            course.run("roster")
    monkeypatch.setattr(services, "TIMEOUT", (5, 0.05))
    platform.answer = "nothing"
    with pytest.raises(CribwrightError, match="did not answer in time"):
        course.run("roster")
    assert matches(course) == {}


def test_another_sitting_takes_the_registration_but_not_the_course(course, tmp_path):
    course.launch("1")
    later = Desk(tmp_path / "later").start()
    told = course.run("register", "--like", course.desk.folder, folder=later.folder)
    assert "client client-1" in told
    assert "No activity is linked" in told
    for_administrator = course.run("setup", "moodle", folder=later.folder).split("Save it")[0]
    assert for_administrator in course.run("setup", "moodle")

    assert "must be linked again" in course.run("register", "--issuer", "https://lms.example.edu")
    assert matches(course) == {}
