"""A small sitting behind Flask's test client, and a page's form as a browser would post it."""

import io
import re
from datetime import UTC, datetime, timedelta

from lxml import html
from PIL import Image

from cribwright.exam.store.sitting import Sitting
from cribwright.web.app import sitting_app
from cribwright.web.state import ServerState

MOMENT, MEANING, FORCE, ENERGY, SENSE = "Q1(a)", "Q1(b)", "Q2(a).1", "Q2(a).2", "Q2(b)"
CASE = "//form[contains(@class, 'case')]"
PHONE = {"width": 360, "height": 740}
JSON = {"Accept": "application/json"}


def times(opens=None, closes=None, more=""):
    """An [online] table, with its times in minutes from now."""
    stated = {"opens": opens, "closes": closes}
    now = datetime.now(UTC).replace(microsecond=0)
    lines = [
        f"{name} = {(now + timedelta(minutes=x)).isoformat()}" for name, x in stated.items() if x is not None
    ]
    return "\n".join(["[online]", *lines, more])


def settle(page):
    """Waits for a browser's page to have its styles, scripts, pictures and fonts, which all move things."""
    page.wait_for_load_state()
    page.evaluate("() => { document.body.offsetHeight; return document.fonts.ready.then(() => {}); }")


def sign_in(page, secret):
    page.get_by_label("Secret").fill(secret)
    page.keyboard.press("Enter")
    page.wait_for_url("**/examiner")


def words(response):
    return " ".join(html.fromstring(response.text).text_content().split())


def form_of(response, selector="//form"):
    # A browser drops the new line that follows <textarea>, and lxml does not.
    page = html.fromstring(re.sub(r"(<textarea[^>]*>)\n", r"\1", response.text))
    for unanswered in page.xpath("//input[@type='radio'][@value='']"):
        unanswered.set("type", "hidden" if unanswered.checked else "radio")  # lxml would send "on"
    return dict(page.xpath(selector)[0].form_values())


def picture(size=(60, 40), kind="JPEG", **options):
    Image.new("RGB", size, "navy").save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def right_answers(sitting, candidate):
    """Worked out here from the paper's numbers, and not taken from the keys."""
    lever, spring = (question.inputs for question in sitting.papers.of(candidate))
    return {
        MOMENT: f"{lever['force'] * lever['arm']:.6g}",
        FORCE: f"{-spring['stiffness'] * spring['stretch']:.6g}",
        ENERGY: f"{spring['stiffness'] * spring['stretch'] ** 2 / 2:.6g}",
        SENSE: "pull",
    }


class Room:
    def __init__(self, office, address="http://localhost"):
        self.office = office
        self.sitting = Sitting.open(office.folder)
        self.state = ServerState(self.sitting, address)
        self.app = sitting_app(self.state)
        self.client = self.app.test_client()

    def link(self, candidate="a1"):
        return f"/c/{self.sitting.roster.token(candidate)}"

    def open(self, candidate="a1"):
        return self.client.get(self.link(candidate))

    def save(self, answers, candidate="a1", seen=0):
        form = answers | {f"seen:{label}": seen for label in answers}
        return self.client.post(f"{self.link(candidate)}/save", data=form, headers=JSON)

    def post(self, form, candidate="a1", do="submit"):
        return self.client.post(self.link(candidate), data=form | {"do": do})

    def submit(self, answers, candidate="a1"):
        return self.post(form_of(self.open(candidate)) | answers, candidate)

    def saved(self, candidate="a1"):
        return {label: draft.text for label, draft in self.sitting.drafts.of(candidate).items()}

    def submitted(self, candidate="a1"):
        return [{k: v for k, v in x.answers.items() if v} for x in self.sitting.submissions.of(candidate)]


class Examiner:
    def __init__(self, room):
        self.client = room.app.test_client()
        self.client.post("/examiner/sign-in", data={"secret": room.state.secret, "name": "Sample Examiner"})
        self.form_token = form_of(self.get(""))["form_token"]

    def get(self, path):
        return self.client.get(f"/examiner{path}")

    def post(self, path, **form):
        return self.client.post(
            f"/examiner{path}", data=form | {"form_token": self.form_token}, follow_redirects=True
        )
