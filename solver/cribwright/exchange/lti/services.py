"""Our requests to the platform: for its keys, for its class list, and to its gradebook."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any
from urllib.parse import urljoin, urlsplit

import jwt
import requests
from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiException, LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem
from pylti1p3.registration import Registration
from pylti1p3.service_connector import ServiceConnector
from requests.utils import parse_header_links

from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.lti import PlatformError, PlatformUnavailableError
from cribwright.exchange.lti.activities import require_linked
from cribwright.exchange.lti.keys import loaded, public_pem
from cribwright.exchange.lti.messages import COLUMN_SCOPE, MEMBERS_SCOPE, SCORE_SCOPE, Member
from cribwright.exchange.lti.registration import is_protected, registered

TIMEOUT = (5, 20)  # seconds to connect, and to wait for a reply
_MOST_PAGES = 2000
_TOKEN_MARGIN = 60  # seconds
_LONGEST_QUOTE = 200
_ADMINISTRATOR = "Ask its administrator to check the tool against what `cribwright lti setup` prints."
_RELAUNCH = "Then open the activity once more as a teacher."


class _Session(requests.Session):
    """Nothing waits for ever, and no token or mark travels unencrypted."""

    def __init__(self) -> None:
        super().__init__()
        self.headers["User-Agent"] = "Cribwright"

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        if not is_protected(request.url or ""):
            raise PlatformUnavailableError(f"The platform's address {request.url} is not https.")
        # A redirected POST becomes a GET, whose success would pass for that of the POST.
        response = super().send(request, **options | {"timeout": TIMEOUT, "allow_redirects": False})
        if 300 <= response.status_code < 400:
            target = response.headers.get("Location", "another address").partition("?")[0]
            raise PlatformUnavailableError(f"The platform redirected {request.url} to {target}.")
        return response


class _Connector(ServiceConnector):
    """The library leaves it to us to keep access tokens."""

    def __init__(self, registration: Registration, session: requests.Session) -> None:
        super().__init__(registration, session)
        self._tokens: dict[str, tuple[str, float]] = {}

    def encode_jwt(self, message: dict[str, str | int], private_key: str, headers: dict[str, str]) -> str:
        return jwt.encode(message, loaded(private_key), "RS256", headers)

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        token, expires = self._tokens.get(scope_key, ("", 0))
        return token if time.monotonic() < expires else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._tokens[scope_key] = access_token, time.monotonic() + float(expires_in) - _TOKEN_MARGIN


def fetch_keys(url: str) -> dict[str, Any]:
    """The platform's public RSA keys, by their ids."""
    with _Session() as session, _explained(url):
        response = session.get(url)
        if not response.ok:
            raise PlatformError(f"The platform did not give its keys at {url} ({_said(response)}).")
        keys = jwt.PyJWKSet.from_dict(response.json()).keys
        return {str(key.key_id): key.key for key in keys if key.key_type == "RSA"}


class Services:
    """Those of the linked activity. Use it in a `with` block, for one round of requests."""

    def __init__(self, sitting: Sitting) -> None:
        tool, platform = registered(sitting)
        self._sitting = sitting
        self._activity = require_linked(sitting)
        self._column_url = self._activity.column_url
        self._token_url = platform.token_url
        registration = (
            Registration()
            .set_issuer(platform.issuer)
            .set_client_id(platform.client_id)
            .set_auth_token_url(platform.token_url)
            .set_tool_private_key(tool.private_key)
            .set_tool_public_key(public_pem(tool.private_key))
        )
        self._session = _Session()
        self._connector = _Connector(registration, self._session)

    def __enter__(self) -> "Services":
        return self

    def __exit__(self, *_: object) -> None:
        self._session.close()

    def members(self) -> list[Member]:
        """The whole class list, or an error: never a part of it."""
        if not (url := self._activity.members_url):
            raise PlatformError(f"The platform does not offer its class list. {_ADMINISTRATOR} {_RELAUNCH}")
        with _explained(url, self._token_url):
            pages = self._pages(
                url, MEMBERS_SCOPE, "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
            )
            listed = [Member.listed(entry) for page in pages for entry in page["members"]]
        return list({member.user: member for member in listed if member.user}.values())

    def put_total(
        self, user: str, total: tuple[float, float] | None, at: datetime, submitted: datetime | None
    ) -> None:
        """Marks and their maximum, which the platform scales to its column's. None clears the grade."""
        grade = Grade().set_user_id(user).set_timestamp(at.isoformat(timespec="milliseconds"))
        if total is None:
            grade.set_activity_progress("Initialized").set_grading_progress("NotReady")
        else:
            grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")
            grade.set_score_given(total[0]).set_score_maximum(total[1])
        if total and submitted:  # or Canvas takes the work to be handed in now, and so late
            grade.set_submitted_at(min(submitted, at).isoformat(timespec="milliseconds"))
        self._column_url = self._column_url or self._own_column(total[1] if total else 100)
        with _explained(self._column_url, self._token_url):
            self._gradebook(SCORE_SCOPE).put_grade(grade, LineItem().set_id(self._column_url))

    def _own_column(self, maximum: float) -> str:
        """For an activity that has none. It is known again by its tag."""
        if not (url := self._activity.columns_url):
            raise PlatformUnavailableError(
                f"The activity takes no grades. Give it points, and let the tool send grades. {_RELAUNCH}"
            )
        tag = f"cribwright-{self._sitting.id}"
        try:
            with _explained(url, self._token_url):
                for page in self._pages(
                    url, COLUMN_SCOPE, "application/vnd.ims.lis.v2.lineitemcontainer+json"
                ):
                    if ours := [column["id"] for column in page if column.get("tag") == tag]:
                        return str(ours[0])
                column = (
                    LineItem().set_tag(tag).set_label(self._sitting.exam.title).set_score_maximum(maximum)
                )
                return self._gradebook(COLUMN_SCOPE).create_lineitem(column).get_id() or ""
        except PlatformError as error:
            raise PlatformUnavailableError(f"No column could be made in the gradebook. {error}") from error

    def _gradebook(self, scope: Any) -> AssignmentsGradesService:
        return AssignmentsGradesService(
            self._connector, {"scope": [scope], "lineitems": self._activity.columns_url}
        )

    def _pages(self, url: str, scope: str, media_type: str) -> Iterator[Any]:
        """The library's own paging misses a `rel=next` without quotes, and would follow a loop for ever."""
        site, seen = urlsplit(url).netloc, set[str]()
        while url:
            if url in seen or len(seen) >= _MOST_PAGES or urlsplit(url).netloc != site:
                raise PlatformError(f"The platform's pages lead astray, to {url}.")
            seen.add(url)
            reply = self._connector.make_service_request(
                [scope], url, accept=media_type, case_insensitive_headers=True
            )
            yield reply["body"]
            links = parse_header_links(reply["headers"].get("Link", ""))
            url = next((urljoin(url, x["url"]) for x in links if "next" in x.get("rel", "").split()), "")


@contextmanager
def _explained(url: str, token_url: str = "") -> Iterator[None]:
    try:
        yield
    except LtiServiceException as error:
        response = error.response
        if response.url == token_url:
            raise PlatformUnavailableError(
                f"The platform gave no access token ({_said(response)}). It must be able to read this "
                f"sitting's key: from the running server, or as pasted. {_ADMINISTRATOR}"
            ) from error
        is_general = response.status_code in (401, 429, 502, 503, 504)
        kind = PlatformUnavailableError if is_general else PlatformError
        raise kind(f"The platform refused ({_said(response)}).") from error
    except requests.Timeout as error:
        raise PlatformUnavailableError(f"{urlsplit(url).netloc} did not answer in time.") from error
    except requests.exceptions.SSLError as error:
        raise PlatformUnavailableError(
            f"The certificate of {urlsplit(url).netloc} is not trusted. If your institution issued it, "
            "set REQUESTS_CA_BUNDLE to the file of its authority."
        ) from error
    except (ValueError, KeyError, TypeError, AttributeError, jwt.PyJWTError, LtiException) as error:
        raise PlatformUnavailableError(f"The reply to {url} is not what LTI specifies.") from error
    except requests.RequestException as error:
        raise PlatformUnavailableError(f"{urlsplit(url).netloc} cannot be reached.") from error


def _said(response: requests.Response) -> str:
    """Moodle gives its reason in the status line or as JSON, and Canvas as JSON."""
    body = "" if "html" in response.headers.get("Content-Type", "") else response.text
    words = " ".join(f"{response.status_code} {response.reason} {body}".split())
    return "".join(filter(str.isprintable, words[:_LONGEST_QUOTE]))
