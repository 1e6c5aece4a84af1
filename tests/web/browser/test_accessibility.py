"""axe-core on each sort of page, with a problem that has wide figures, tables and long formulae."""

from axe_playwright_python.sync_playwright import Axe
from tests.exam.samples import QUESTIONS
from tests.web.samples import MEANING, MOMENT, PHONE, settle, sign_in

from cribwright.marker.review.queries import ask

# This rule is off unless it is asked for.
OPTIONS = {"resultTypes": ["violations"], "rules": {"label-content-name-mismatch": {"enabled": True}}}


def serious_findings(page, address):
    page.goto(address)
    settle(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), address
    page.evaluate("new Promise(requestAnimationFrame)")
    found = Axe().run(page, options=OPTIONS).response["violations"]
    return [
        (address, x["id"], x["nodes"][0]["html"]) for x in found if x["impact"] in ("serious", "critical")
    ]


def test_no_page_has_a_serious_finding_on_a_phone(room, office, examiner, site, device):
    office.issue(questions=f'{QUESTIONS}[[question]]\nproblem = "cam-lubrication"\n', reissue=True)
    room.submit({MEANING: ["It turns.", "[On paper]"], MOMENT: "0.001"})
    page = device(f"{site}/examiner", viewport=PHONE)
    findings = serious_findings(page, site + room.link())
    scales = page.locator(".picture").evaluate_all("all => all.map(x => x.width / x.getAttribute('width'))")
    assert min(scales) > 0.79
    examiner.post("/results", do="release")
    ask(room.sitting, "a1", MOMENT, "Why?")
    for path in (room.link(), f"/m/{room.state.team.appoint('Marker A').token}", "/examiner"):
        findings += serious_findings(page, site + path)
    sign_in(page, room.state.secret)
    for path in ("", "/review", "/markers", "/queries", "/candidate?id=a1", "/void", "/report"):
        findings += serious_findings(page, f"{site}/examiner{path}")
    assert findings == []
