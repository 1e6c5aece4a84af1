"""A sitting and a platform that know each other."""

from contextlib import contextmanager
from threading import Thread

import requests
from lxml import html
from tests.web.conftest import Site
from tests.web.lti.lms import INSTRUCTOR
from typer.testing import CliRunner

from cribwright.cli.platforms.lti import lti
from cribwright.exam.config.roster import Candidate

CROSS_SITE = {"Sec-Fetch-Site": "cross-site"}
ROSTER = [
    Candidate("a1", "Sample Candidate 01", "one@example.org"),
    Candidate("a2", "Sample Candidate 02", "two@example.org"),
    Candidate("007", "Sample Candidate 03"),
]


@contextmanager
def served(application):
    server = Site(application)
    serving = Thread(target=server.serve_forever, args=(0.01,), daemon=True)
    serving.start()
    try:
        yield server.port
    finally:
        server.shutdown()
        serving.join()


class Course:
    """User 1 is a1 by id, user 2 is a2 by email address, and user 9 teaches."""

    def __init__(self, desk, room, platform):
        self.desk, self.room, self.sitting, self.platform = desk, room, room.sitting, platform
        platform.enrol("9", name="Sample Teacher", roles=[INSTRUCTOR])
        platform.enrol("1", student_id="A1")
        platform.enrol("2", email="Two@example.org")

    def run(self, command, *arguments, folder=None):
        words = [command, *map(str, (folder or self.desk.folder, *arguments))]
        return CliRunner().invoke(lti, words, catch_exceptions=False).output

    def install(self, address):
        self.platform.install(address)
        self.run("setup", "moodle", "--address", address)
        ids = "--client-id", "client-1", "--deployment-id", "deployment-1"
        self.run("register", "--site", self.platform.address, *ids)

    def begin(self, user, activity="course-1/exam"):
        """A browser, and the form that the platform would have it post."""
        browser = self.room.app.test_client()
        opened = requests.get(f"{self.platform.address}/open/{user}/{activity}", allow_redirects=False)
        onward = browser.get(opened.headers["Location"], headers=CROSS_SITE).location
        assert onward.startswith(self.platform.address)
        return browser, dict(html.fromstring(requests.get(onward).text).forms[0].form_values())

    def launch(self, user, activity="course-1/exam"):
        self.browser, form = self.begin(user, activity)
        return self.browser.post("/lti/launch", data=form, headers=CROSS_SITE)

    def paper_of(self, user):
        """The id of the candidate whose paper the user's launch leads to."""
        location = self.launch(user).location
        return location and self.sitting.roster.by_token(location.removeprefix("/c/")).id
