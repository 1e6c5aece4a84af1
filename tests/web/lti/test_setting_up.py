import subprocess
import sys

import pytest
from playwright.sync_api import expect
from tests.cli.desk import RIGHT
from tests.web.lti.course import served

from cribwright.errors import CribwrightError
from cribwright.exchange.lti.registration import stored_platform

WITHOUT_THE_EXTRA = """
import sys
sys.modules.update(dict.fromkeys(["pylti1p3", "jwt", "jwcrypto", "cryptography", "requests"]))
from cribwright.cli import main
from cribwright.exam.store.sitting import Sitting
from cribwright.web.app import sitting_app
from cribwright.web.state import ServerState

folder = sys.argv[1]
with Sitting.open(folder) as sitting:
    client = sitting_app(ServerState(sitting, "http://localhost")).test_client()
    print(client.get("/c/" + sitting.roster.token("a1")).status_code, client.get("/lti/keys").status_code)
for words in (["release", folder], ["lti", "status", folder]):
    sys.argv[1:] = words
    try:
        main()
    except SystemExit as end:
        print("status", end.code or 0)
"""


def test_canvas_has_its_own_paths(bare_course):
    run = bare_course.run
    told = run("setup", "canvas", "--address", "https://exams.example.edu/statics/")
    assert "OpenID Connect Initiation Url        https://exams.example.edu/statics/lti/login\n" in told
    run("register", "--site", "https://lms.example.edu", "--client-id", "1", "--deployment-id", "2")
    run("register", "--issuer", "https://canvas.example.com")
    platform = stored_platform(bare_course.sitting)
    assert (platform.issuer, platform.client_id) == ("https://canvas.example.com", "1")
    assert platform.token_url == "https://lms.example.edu/login/oauth2/token"


def test_each_step_says_what_it_lacks(bare_course):
    def refused(message, *words):
        with pytest.raises(CribwrightError, match=message):
            bare_course.run(*words)

    refused("Run `cribwright lti setup`", "status")
    refused("--address is missing", "setup", "moodle")
    refused("plain https address", "setup", "moodle", "--address", "http://exams.example.edu")
    bare_course.run("setup", "moodle", "--address", "https://exams.example.edu")
    refused("Give --client-id, --deployment-id", "register", "--site", "https://lms.example.edu")
    refused("Run `cribwright lti register`", "roster")
    bare_course.install("http://localhost")
    refused("no activity is linked", "roster")
    refused("no activity 4", "link", 4)
    refused("No student has the user id", "match", "4", "a1")


def test_without_the_extra_all_else_works(course):
    course.launch("1")
    course.desk.mark(a1=RIGHT)
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_THE_EXTRA, course.desk.folder], capture_output=True, text=True
    )
    assert done.stdout.startswith("200 503\n"), done.stderr
    assert done.stdout.endswith("Still to send: a1.\nstatus 0\nstatus 2\n")
    assert done.stderr.splitlines()[-1].endswith("pip install 'cribwright[lti]'")


def test_from_the_course_page_to_the_gradebook_in_a_browser(bare_course, browser):
    """To a browser, localhost and 127.0.0.1 are different sites, so its rules for cookies apply."""
    course, platform = bare_course, bare_course.platform

    def opened(user, framed=False):
        page = context.new_page()
        page.goto(f"{platform.address}/course/{user}{'?framed' * framed}")
        with context.expect_page() as window:
            (page.frame_locator("iframe") if framed else page).locator("a[target]").click()
        return window.value

    with served(course.room.app) as port, browser.new_context() as context:
        course.install(f"http://localhost:{port}")
        platform.get_registration().set_tool_key_set_url(f"http://127.0.0.1:{port}/lti/keys")
        expect(opened("9").get_by_text("activity 1")).to_be_visible()
        course.run("link", 1)

        paper = opened("1", framed=True)
        paper.get_by_role("textbox").first.fill("100")
        expect(paper.get_by_text("Sample Candidate 01").first).to_be_visible()
        paper.on("dialog", lambda dialog: dialog.accept())
        paper.locator("button[value=submit]").click()
        paper.wait_for_url("**/receipt/*")

        teacher = opened("9")
        teacher.get_by_role("link", name="Platform").click()
        teacher.get_by_role("button", name="Fetch the class list").click()
        expect(teacher.get_by_role("status")).to_contain_text("2 students: 2 matched")
        course.desk.run("release")
        teacher.reload()
        expect(teacher.get_by_role("row").filter(has_text="a1")).to_contain_text("In the gradebook")
    assert platform.gradebook() == {"1": (2, 10)}
