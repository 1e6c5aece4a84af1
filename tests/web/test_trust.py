"""Who may reach what. The walks take their routes from the application, so a new one is covered at once."""

import io
import logging
import re

import pytest
from lxml import html
from tests.web.samples import JSON, MEANING, MOMENT, Room, form_of, right_answers, times
from werkzeug.exceptions import TooManyRequests

from cribwright.exam.store.decisions import Decision
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.web.app import practice_app
from cribwright.web.serving import rate_limits
from cribwright.web.serving.server import WithoutLinks

PRIVATE = "a private thought of a1"
ROUTES = {
    "GET /",
    "GET /static/<name>",
    "GET /c/<token>",
    "POST /c/<token>",
    "POST /c/<token>/save",
    "GET /c/<token>/receipt/<code>",
    "GET /c/<token>/<any(paper, crib, feedback):kind>.pdf",
    "GET /lti/keys",
    "GET /lti/login",
    "POST /lti/login",
    "POST /lti/launch",
    "GET /examiner/platform",
    "POST /examiner/platform",
    "POST /c/<token>/photograph",
    "GET /c/<token>/photograph/<name>",
    "GET /c/<token>/picture",
    "POST /c/<token>/query",
    *(
        f"{method} {place}{path}"
        for place in ("/m/<token>", "/examiner/review")
        for method, path in map(str.split, ["POST /point", "GET /news", "GET /picture"])
    ),
    "GET /m/<token>",
    "POST /m/<token>",
    "POST /examiner/access",
    "POST /examiner/move",
    "GET /examiner/picture",
    *(f"GET /examiner/scans{path}" for path in ("", "/confirm", "/audit", "/last", "/script")),
    *(f"POST /examiner/scans{path}" for path in ("/confirm", "/missing", "/page/<int:row>")),
    "GET /examiner/scans/page/<int:row>",
    "GET /examiner/scans/image/<int:row>",
    "GET /c/<token>/script.pdf",
    "GET /examiner/markers",
    "POST /examiner/markers",
    "GET /examiner/queries",
    "POST /examiner/queries",
    "GET /examiner",
    "GET /examiner/sign-in",
    "POST /examiner/sign-in",
    "POST /examiner/sign-out",
    "POST /examiner/upload",
    "POST /examiner/results",
    "GET /examiner/report",
    "GET /examiner/download/<name>",
    "GET /examiner/review",
    "POST /examiner/review",
    "GET /examiner/candidate",
    "POST /examiner/candidate",
    "GET /examiner/void",
    "POST /examiner/void",
}


def routes(app):
    return [(method, rule) for rule in app.url_map.iter_rules() for method in rule.methods & {"GET", "POST"}]


def requests(room, token):
    """Every route with every value that might reach a1's answers, or the examiner's powers."""
    values = {
        "token": [token],
        "row": ["1"],
        "code": [room.sitting.submissions.of("a1")[0].receipt],
        "kind": ["paper", "crib", "feedback"],
        "name": ["marks.csv", "links.csv", "report.pdf", "key.csv", "sitting.db", "../base.html", "site.css"],
    }
    form = {
        "do": "release",
        "label": MOMENT,
        "marks": "2",
        "typed": '"1"',
        "candidates": '["a1"]',
        "secret": token,
    }
    for method, rule in routes(room.app):
        paths = [rule.rule]
        for name in rule.arguments:
            paths = [re.sub(rf"<([^<]*:)?{name}>", value, path) for path in paths for value in values[name]]
        for path in paths:
            yield (
                rule,
                {"path": f"{path}?id=a1", "method": method, "data": form if method == "POST" else None},
            )


@pytest.fixture
def answered(room):
    room.submit({MEANING: PRIVATE})
    room.submit({MEANING: "the words of a2"}, "a2")
    return room


def test_the_routes_are_the_promised_ones(room):
    assert {f"{method} {rule}" for method, rule in routes(room.app)} == ROUTES


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("who", ["nobody", "a1", "a2"])
def test_nobody_reaches_what_is_not_theirs(answered, who, released):
    room, sitting = answered, answered.sitting
    if released:
        sitting.decisions.record(Decision("release"))
    tokens, log = sitting.roster.tokens(), sitting.decisions.all()
    secrets = [room.state.secret, sitting.facts.get("secret"), *(x for id, x in tokens.items() if id != who)]
    secrets += [] if who == "a1" else [PRIVATE, "Sample Candidate 01"]
    secrets += [] if released and who != "nobody" else ["A turning effect", "Use the whole arm"]
    seen = ""
    for rule, request in requests(room, tokens.get(who, "x" * 24)):
        room.state.candidates_limit = room.state.failures_limit = rate_limits.RateLimit(100, 1)
        with room.client.open(**request) as response:
            body = response.get_data().decode(errors="replace")
        seen += body
        assert response.status_code < 500, request
        assert not [secret for secret in secrets if secret in body], request
        assert "Set-Cookie" not in response.headers
        if rule.rule.startswith("/examiner") and rule.endpoint != "sign_in.sign_in":
            assert response.status_code in (403, 404) or response.location == "/examiner/sign-in", request
        elif rule.rule.startswith("/m/") or (rule.rule.startswith("/c/") and who == "nobody"):
            assert response.status_code == 404
        elif not released and re.search(r"(crib|feedback)\.pdf", request["path"]):
            assert response.status_code == 403
    assert (PRIVATE in seen) == (who == "a1")
    assert sitting.decisions.all() == log
    assert room.submitted() == [{MEANING: PRIVATE}]


def test_every_response_has_the_policy_and_every_page_keeps_to_it(answered, examiner):
    for rule, request in requests(answered, answered.sitting.roster.token("a1")):
        with examiner.client.open(**request) as response:
            assert response.status_code < 500, request
            assert "default-src 'none'" in response.headers["Content-Security-Policy"]
            assert "unsafe" not in response.headers["Content-Security-Policy"]
            assert response.headers["Referrer-Policy"] == "no-referrer"
            assert rule.endpoint == "static" or response.headers["Cache-Control"] == "no-store"
            if response.mimetype == "text/html":
                page = html.fromstring(response.text)
                assert not page.xpath(
                    "//style | //script[not(@src)] | //@style | //@*[starts-with(name(), 'on')]"
                )
                assert all(re.match(r"/(?!/)|#|data:", x) for x in page.xpath("//@src | //@href | //@action"))


def test_no_examiners_post_works_without_the_forms_token(answered, examiner):
    for rule, request in requests(answered, "x" * 24):
        if request["method"] == "POST" and rule.rule.startswith("/examiner"):
            assert examiner.client.open(**request).status_code == 403, request
    assert answered.sitting.decisions.all() == []


@pytest.mark.parametrize(
    "headers",
    [{"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}, {"Origin": "https://other.example"}],
)
def test_a_post_from_another_site_is_refused(room, headers):
    assert room.client.post(f"{room.link()}/save", data={MOMENT: "1"}, headers=headers).status_code == 403
    assert room.saved() == {}


def test_signing_out_ends_the_session_on_the_server(room, examiner):
    cookie = examiner.client.get_cookie(f"examiner-{room.sitting.id[:12]}", path="/examiner")
    assert (cookie.http_only, cookie.same_site, cookie.secure) == (True, "Strict", False)
    examiner.post("/sign-out")
    examiner.client.set_cookie(cookie.key, cookie.value, path="/examiner")
    assert examiner.get("").status_code == 303


@pytest.mark.parametrize(
    ("host", "status"),
    [("localhost:8000", 200), ("127.0.0.1", 200), ("[::1]:80", 200), ("other.example", 400)],
)
def test_only_known_hosts_are_answered(room, host, status):
    assert room.client.get(room.link(), headers={"Host": host}).status_code == status


@pytest.mark.parametrize("host", ["exams.example.edu", "127.0.0.1:8000"])
def test_it_works_behind_a_tls_proxy_and_under_a_path(office, host):
    room = Room(office, "https://exams.example.edu/statics")
    headers = {"Host": host, "X-Forwarded-Proto": "https", "Origin": "https://exams.example.edu"}
    with room.sitting:
        page = room.client.get(f"/statics{room.link()}", headers=headers)
        assert all(x.startswith("/statics/") for x in html.fromstring(page.text).xpath("//@src | //@action"))
        sent = room.client.post(
            f"/statics{room.link()}", data=form_of(page) | {"do": "submit"}, headers=headers
        )
        assert sent.location.startswith(f"/statics{room.link()}/receipt/")
        signed = room.client.post(
            "/statics/examiner/sign-in", data={"secret": room.state.secret}, headers=headers
        )
        assert "Secure" in signed.headers["Set-Cookie"]
        assert "Path=/statics/examiner" in signed.headers["Set-Cookie"]


def test_a_doubled_slash_is_served_and_not_redirected(room):
    assert room.client.get(room.link().replace("/c/", "/c//")).status_code == 200
    assert room.client.get("/x", environ_overrides={"PATH_INFO": "//examiner//void"}).status_code == 303


def test_sizes_are_limited_and_nothing_is_half_kept(room, examiner):
    assert room.save({MOMENT: "1", MEANING: "x" * 20_001}).status_code == 413
    assert room.save({MOMENT: "1", "padding": "x" * 2_000_000}).status_code == 413
    assert room.save({MOMENT: "1"}, seen="-1").status_code == 400
    assert room.saved() == {}
    assert room.save({MEANING: "語" * 20_000}).status_code == 200
    assert examiner.post("/upload", sheets=(io.BytesIO(b" " * 3_000_000), "big.csv")).status_code == 200
    assert examiner.post("/upload", sheets=(io.BytesIO(b" " * 25_000_001), "huge.csv")).status_code == 413


def test_one_noisy_neighbour_stops_nobody_else_at_their_address(room):
    room.state.candidates_limit = rate_limits.RateLimit(5, 0.001)
    room.state.failures_limit = rate_limits.RateLimit(2, 0.001)
    noisy = [room.save({}) for _ in range(7)]
    assert (noisy[0].status_code, noisy[-1].status_code) == (200, 429)
    assert int(noisy[-1].headers["Retry-After"]) > 0
    assert [room.client.get("/c/guess").status_code for _ in range(3)][::2] == [404, 429]
    assert room.client.post("/examiner/sign-in", data={"secret": "guess"}).status_code == 429
    assert room.save({MOMENT: "1"}, "a2").status_code == 200
    assert (
        room.client.post("/examiner/sign-in", data={"secret": room.state.secret.upper()}).status_code == 303
    )


def test_an_allowance_comes_back_with_time(monkeypatch):
    monkeypatch.setattr(rate_limits.time, "monotonic", lambda: now)
    limit, now = rate_limits.RateLimit(burst=2, per_second=1), 100.0
    limit.spend("x", 2)
    with pytest.raises(TooManyRequests):
        limit.spend("x")
    now += 1
    limit.spend("x")


def test_a_failure_shows_nothing_inside_and_logs_no_link(room, monkeypatch, caplog):
    token = room.sitting.roster.token("a1")

    def fail(*_):
        raise ValueError(f"the key is 42 for {token}")

    monkeypatch.setattr(room.sitting.drafts, "of", fail)
    response = room.client.post(f"{room.link()}/save", headers=JSON)
    assert response.status_code == 500
    assert "42" not in response.text
    logging.getLogger("waitress").error("Exception while serving %s/save", room.link()[:-1])
    logged = [WithoutLinks().format(record) for record in caplog.records]
    assert ["ValueError" in logged[0], "/save" in logged[1]] == [True, True]
    assert token[:-1] not in "".join(logged)


def test_a_suspicion_of_copying_reaches_the_examiner_alone(room, office, examiner):
    for candidate in ("a1", "a2"):
        room.submit(right_answers(room.sitting, "a2"), candidate)
    office.issue(bottom=times(closes=-1))
    examiner.post("/results", do="release")
    assert [(x.candidate, x.other) for x in mark_sitting(room.sitting).resemblances] == [("a1", "a2")]
    assert re.search(
        r"\ba1\b.*\ba2\b", html.fromstring(examiner.get("/report").text).text_content(), re.DOTALL
    )
    for candidate, other in (("a1", "a2"), ("a2", "a1")):
        shown = html.fromstring(room.open(candidate).text).text_content()
        assert "out of 10" in shown
        assert not re.search(rf"\b{other}\b|copy|resembl", shown)


def test_practice_has_only_its_own_routes():
    assert {f"{method} {rule}" for method, rule in routes(practice_app())} == {
        "GET /",
        "GET /static/<name>",
        "GET /practice/<problem_id>",
        "GET /practice/<problem_id>/<code>",
        "POST /practice/<problem_id>/<code>",
        "POST /practice/<problem_id>/<code>/read",
    }
