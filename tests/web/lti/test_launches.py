import json
import time
from types import SimpleNamespace

import jwt
from tests.web.lti.course import CROSS_SITE
from tests.web.lti.lms import CLAIM, INSTRUCTOR, LEARNER, ROLE, key_pair
from tests.web.samples import words

from cribwright.exchange.lti import launches


def refusal(response):
    assert (response.status_code, response.location) == (403, None)
    assert "examiner-" not in str(response.headers.getlist("Set-Cookie"))
    return words(response)


def test_each_student_lands_on_their_own_paper(course):
    assert [course.paper_of(user) for user in "121"] == ["a1", "a2", "a1"]
    assert "Sample Candidate 01" in words(course.browser.get(course.room.link("a1")))
    assert course.browser.get("/examiner").location.endswith("/sign-in")
    assert course.platform.requests.count("/mod/lti/certs.php") == 1


def test_only_a_role_in_the_course_counts(course):
    for roles, lands in [
        ([INSTRUCTOR], "examiner"),
        (["Instructor"], "examiner"),
        ([INSTRUCTOR, f"{ROLE}membership/Instructor#TeachingAssistant"], "examiner"),
        ([LEARNER, f"{ROLE}institution/person#Instructor", f"{ROLE}system/person#Administrator"], "paper"),
        ([LEARNER, INSTRUCTOR], "paper"),
        ([f"{ROLE}institution/person#Instructor"], "nowhere"),
        ([f"{ROLE}membership#Mentor"], "nowhere"),
        ([LEARNER, "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"], "nowhere"),
        ([], "nowhere"),
    ]:
        course.platform.enrol("1", student_id="a1", roles=roles)
        has_paper = course.paper_of("1") == "a1"
        is_examiner = course.browser.get("/examiner").status_code == 200
        assert (has_paper, is_examiner) == (lands == "paper", lands == "examiner"), roles


def test_another_course_or_activity_leads_nowhere_until_it_is_linked(course):
    for activity in ("course-2/exam", "course-1/quiz"):
        assert "does not lead to the exam" in refusal(course.launch("1", activity))
        assert "not linked" in refusal(course.launch("9", activity))
    assert "'Sample quiz' in 'Sample course-1'" in course.run("link", 3)
    assert course.launch("1", "course-1/quiz").location == course.room.link("a1")
    assert "does not lead" in refusal(course.launch("1"))


def test_a_launch_serves_once_and_only_in_its_own_browser(course):
    browser, form = course.begin("1")
    other, others_form = course.begin("2")
    assert "another browser" in refusal(other.post("/lti/launch", data=form))
    assert "not begun here" in refusal(other.post("/lti/launch", data=form | {"state": others_form["state"]}))
    assert browser.post("/lti/launch", data=form).status_code == 303
    browser.set_cookie(f"lti-{form['state']}", "1")
    assert "used already" in refusal(browser.post("/lti/launch", data=form))
    del course.room.app.extensions["launches"]  # as a restart does
    assert "restarted" in refusal(browser.post("/lti/launch", data=form))


def test_an_old_launch_is_refused(course, monkeypatch):
    course.platform.life = -60
    assert "expired" in refusal(course.launch("1"))
    course.platform.life = 3600
    browser, form = course.begin("1")
    monkeypatch.setattr(launches, "time", SimpleNamespace(time=lambda: time.time() + 601))
    assert "This launch has expired. Go" in refusal(browser.post("/lti/launch", data=form))


def test_a_launch_with_a_wrong_claim_is_refused(course):
    for claims, reason in [
        ({"iss": "https://other.example.edu"}, "issuer"),
        ({"aud": "client-2"}, "Audience"),
        ({"aud": ["client-1", "client-2"]}, "another tool"),
        ({"azp": "client-2"}, "another tool"),
        ({f"{CLAIM}deployment_id": "deployment-2"}, "another deployment"),
        ({f"{CLAIM}message_type": "LtiDeepLinkingRequest"}, "not the launch of an activity"),
        ({f"{CLAIM}version": "1.1"}, "not the launch of an activity"),
        ({f"{CLAIM}context": None}, "not the launch of an activity"),
        ({"sub": ""}, "not the launch of an activity"),
    ]:
        course.platform.claims = claims
        assert reason in refusal(course.launch("1")), claims
    course.platform.claims, course.platform.life = {}, None
    assert '"exp"' in refusal(course.launch("1"))


def test_a_launch_that_the_platform_did_not_sign_is_refused(course):
    browser, form = course.begin("9")
    claims = jwt.decode(form["id_token"], options={"verify_signature": False})
    header = {"kid": jwt.get_unverified_header(form["id_token"])["kid"]}
    for token in (
        jwt.encode(claims, key_pair("tool")[0], "RS256", header),
        jwt.encode(claims, None, "none", header),
        jwt.encode(claims, "a shared secret that is long enough", "HS256", header),
        "not a token",
        "",
    ):
        posted = browser.post("/lti/launch", data=form | {"id_token": token})
        assert "not one that the platform signed" in refusal(posted)
    assert browser.post("/lti/launch", data=form).status_code == 200


def test_the_platform_may_change_its_key(course, monkeypatch):
    course.platform.use_key("tool")
    monkeypatch.setattr(launches, "_BETWEEN_FETCHES", 3600)
    assert "key is unknown" in refusal(course.launch("1"))
    monkeypatch.setattr(launches, "_BETWEEN_FETCHES", 0)
    course.platform.answer = ("Down", 503)
    assert course.launch("1").status_code == 502
    course.platform.answer = None
    assert course.paper_of("1") == "a1"
    monkeypatch.setattr(launches, "_KEYS_LIFE", 0)
    course.platform.answer = ("Down", 503)
    assert course.paper_of("1") == "a1"


def test_the_first_step_names_what_is_not_registered(course):
    asked, client = {"iss": course.platform.address, "login_hint": "1"}, course.room.client
    login = client.post("/lti/login", data=asked, headers=CROSS_SITE)
    assert login.location.startswith(f"{course.platform.address}/mod/lti/auth.php?")
    assert {"Secure", "HttpOnly", "SameSite=None"} <= set(login.headers["Set-Cookie"].split("; "))
    for name in ("iss", "client_id", "lti_deployment_id"):
        assert f"{name} as '<b>other'" in refusal(client.post("/lti/login", data=asked | {name: "<b>other"}))
    assert "login_required" in refusal(client.post("/lti/launch", data={"error": "login_required"}))


def test_no_other_route_takes_a_post_from_another_site(course):
    for path in (course.room.link(), f"{course.room.link()}/save", "/examiner/sign-in", "/examiner/platform"):
        assert "came from another site" in refusal(course.room.client.post(path, headers=CROSS_SITE))


def test_the_key_at_its_address_is_the_one_to_paste(course):
    [served] = course.room.client.get("/lti/keys").json["keys"]
    assert "d" not in served
    assert [json.loads(x) for x in course.run("setup", "canvas").splitlines() if x.startswith("{")] == [
        served
    ]
    assert key_pair("tool")[1] in course.run("setup", "moodle")
