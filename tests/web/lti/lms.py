"""A learning platform on loopback. lti1p3platform makes its launches and tokens, and guards its services.

What that library leaves to its host follows Moodle: pages named in a Link header, a query in each column's
address, and the refusal of a score whose time is not a whole second later than the last.
"""

from datetime import datetime
from functools import cache
from html import escape
from threading import Event

from flask import Flask, abort, jsonify, redirect, request
from jwcrypto.jwk import JWK
from lti1p3platform import service_connector
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/"
LEARNER, INSTRUCTOR = f"{ROLE}membership#Learner", f"{ROLE}membership#Instructor"
PAGE = 2  # members


@cache
def key_pair(name):
    """The same for the same name, since making one is slow."""
    key = JWK.generate(kty="RSA", size=2048)
    return key.export_to_pem(private_key=True, password=None).decode(), key.export_to_pem().decode()


@cache
def _loaded(private_key):
    return JWK.from_pem(private_key.encode()).get_op_key("sign")


class QuickRegistration(Registration):
    """The library loads its keys afresh for each signature, which takes most of a test's time."""

    get_jwk = staticmethod(cache(Registration.get_jwk))

    @staticmethod
    def encode_and_sign(payload, private_key, headers=None, expiration=None):
        return Registration.encode_and_sign(payload, _loaded(private_key), headers, expiration)

    def platform_encode_and_sign(self, payload, expiration=None):
        header = {"kid": self.get_jwks()[0]["kid"]}
        return self.encode_and_sign(payload, self.get_platform_private_key(), header, expiration)


class FlaskRequest(Request):
    def build_metadata(self, flask):
        return {
            "method": flask.method,
            "form_data": flask.form.to_dict(),
            "get_data": flask.args.to_dict(),
            "headers": flask.headers,
            "json": flask.get_json(silent=True),
        }


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return redirect(url)


class Launch(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, data):
        fields = "".join(f'<input type="hidden" name="{x}" value="{data[x]}">' for x in ("state", "id_token"))
        form = f'<form method="post" action="{escape(data["launch_url"])}">{fields}</form>'
        return f"<!doctype html>{form}<script>document.forms[0].submit()</script>"


class Members(service_connector.NamesRoleProvisioningService):
    def get_member_data_page(self, page=1):
        members = list(self.platform_config.members.values())
        return {"content": members[(int(page) - 1) * PAGE :][:PAGE], "has_next": False}

    def get_context_by_id(self):
        return Context(id="course-1", label="", title="")


class Grades(service_connector.AssignmentsGradesService):
    find_lineitem = update_lineitem = delete_lineitem = get_results = None

    def find_lineitems(self):
        return {"content": self.platform_config.columns, "has_next": False}

    def create_lineitem(self, column):
        self.platform_config.columns.append(column | {"id": self.platform_config.column_url("made")})
        return self.platform_config.columns[-1]

    def update_score(self, column, score):
        platform = self.platform_config
        assert request.content_type == "application/vnd.ims.lis.v1.score+json"
        assert request.args["type_id"] == "7"
        if score["userId"] in platform.refused:
            return UpdateScoreStatus.NOTAPPLIED
        seconds = int(datetime.fromisoformat(score["timestamp"]).timestamp())
        if seconds <= platform.times.get((column, score["userId"]), 0):
            return UpdateScoreStatus.OLD_TIMESTAMP
        platform.times[column, score["userId"]] = seconds
        platform.scores.append(score | {"column": column})
        return UpdateScoreStatus.SUCCESS


class Platform(LTI1P3PlatformConfAbstract):
    def init_platform_config(self):
        self.members, self.columns, self.scores, self.times = {}, [], [], {}
        self.refused = set()  # users whose scores it will not take
        self.answer = None  # given to every call on a service, in place of the real one
        self.last_page_leads_to = None
        self.claims = {}  # laid over those of each launch
        self.life = 60
        self.has_column = True
        self.requests = []
        self.unstuck = Event()
        self._registration = QuickRegistration().set_client_id("client-1").set_deployment_id("deployment-1")
        self.use_key("platform")
        self.app = self._app()

    def get_registration_by_params(self):
        return self._registration

    def install(self, tool_address):
        self._registration.set_iss(self.address).set_launch_url(f"{tool_address}/lti/launch")
        self._registration.set_oidc_login_url(f"{tool_address}/lti/login")

    def use_key(self, name):
        private, public = key_pair(name)
        self._registration.set_platform_private_key(private).set_platform_public_key(public)

    def enrol(self, user, student_id="", email="", name="", roles=(LEARNER,), **more):
        self.members[user] = {
            "user_id": user,
            "lis_person_sourcedid": student_id,
            "email": email,
            "name": name or f"Sample Person {user}",
            "roles": list(roles),
            **more,
        }

    def column_url(self, name):
        return f"{self.address}/columns/{name}?type_id=7"

    def gradebook(self, column="exam"):
        latest = {x["userId"]: x for x in self.scores if x["column"] == column}
        return {user: (x["scoreGiven"], x["scoreMaximum"]) for user, x in latest.items() if "scoreGiven" in x}

    def _launch(self):
        asked = request.args
        fixed = asked["scope"], asked["response_type"], asked["response_mode"], asked["prompt"]
        assert fixed == ("openid", "id_token", "form_post", "none")
        assert asked["redirect_uri"] == self._registration.get_launch_url()
        member, (course, link) = self.members[asked["login_hint"]], asked["lti_message_hint"].split("/")
        launch = Launch(FlaskRequest(request), self)
        launch.set_user_data(member["user_id"], member["roles"], member["name"], member["email"])
        launch.set_launch_context_claim(course, context_title=f"Sample {course}")
        launch.set_resource_link_claim(link, title=f"Sample {link}")
        launch.set_nrps(f"{self.address}/members")
        launch.set_ags(f"{self.address}/columns", self.column_url(link) if self.has_column else None)
        launch.set_extra_claims({f"{CLAIM}lis": {"person_sourcedid": member["lis_person_sourcedid"]}})
        launch.set_extra_claims(self.claims)
        return launch.set_id_token_expiration(self.life).lti_launch()

    def _app(self):
        app = Flask(__name__)
        app.add_url_rule("/mod/lti/auth.php", "auth", self._launch)
        app.add_url_rule("/mod/lti/certs.php", "keys", self.get_jwks)

        @app.before_request
        def note():
            self.requests.append(request.path)
            if not request.path.startswith(("/members", "/columns", "/mod/lti/certs")):
                return None
            if (answer := self.answer) == "nothing":
                self.unstuck.wait(30)
            return answer

        @app.get("/course/<user>")
        def course(user):
            activity = f"/open/{user}/course-1/exam"
            if "framed" in request.args:
                return f'<!doctype html><iframe src="{activity}" width="700" height="400"></iframe>'
            return f'<!doctype html><a href="{activity}" target="_blank">Exam</a>'

        @app.get("/open/<user>/<path:activity>")
        def open_activity(user, activity):
            login = Login(request, self)
            login.set_lti_message_hint(activity)
            return login.initiate_login(user)

        @app.post("/mod/lti/token.php")
        def token():
            try:
                claims = self.tool_validate_and_decode(request.form["client_assertion"])
            except Exception:
                abort(400)
            assert (claims["sub"], claims["aud"]) == ("client-1", request.url)
            return self.get_access_token(request.form.to_dict())

        @app.get("/members")
        def members():
            assert request.headers["Accept"] == "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
            service = Members(FlaskRequest(request), self, request.base_url)
            reply, page = service.handle_resp(service.handle_get_members), int(request.args.get("page", 1))
            more = f"{request.base_url}?page={page + 1}" if page * PAGE < len(self.members) else None
            links = [f'<{request.base_url}?page=1>; rel="first"']
            links += [generate_next_link(x) for x in [more or self.last_page_leads_to] if x]
            return jsonify(reply.result), reply.code, {"Link": ",".join(links)}

        def grades():
            return Grades(FlaskRequest(request), self, f"{self.address}/columns")

        @app.get("/columns")
        def columns():
            return grades().handle_get_lineitems().result["content"]

        @app.post("/columns")
        def new_column():
            return grades().handle_create_lineitem().result, 201

        @app.post("/columns/<name>/scores")
        def score(name):
            reply = grades().handle_update_score(name)
            return ("", 200) if reply.code == 200 else (jsonify(error=reply.message), reply.code)

        return app
