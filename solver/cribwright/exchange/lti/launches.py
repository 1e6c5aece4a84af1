"""The two steps of a launch, as OpenID Connect has them.

First the platform sends the browser to us, and we send it back with a `state` and a `nonce`. Then it posts us
the state, and a token that the platform has signed and that holds the nonce. The state, which it also keeps
as a cookie, shows that this browser began the launch. The nonce shows that the token was made for that state.

Anybody can take the first step, so it stores nothing: the state holds its own time, and the nonce is a keyed
hash of the state. A nonce is remembered only once it has been used, and only until its state is too old.
"""

import hmac
import secrets
import threading
import time
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import jwt

from cribwright.exchange.lti import LaunchError, PlatformError
from cribwright.exchange.lti.messages import CORE, Activity, Member
from cribwright.exchange.lti.registration import Platform, Tool
from cribwright.exchange.lti.services import fetch_keys

STATE_LIFE = 600  # seconds, as are the next three
_CLOCK_DIFFERENCE = 30
_KEYS_LIFE = 3600
_BETWEEN_FETCHES = 10  # so that tokens which name unknown keys cannot make us flood the platform
_AGAIN = "Go back to your course, and open the activity again."


class Launches:
    """A restart makes a new secret, so that no nonce from before it can be used again."""

    def __init__(self) -> None:
        self._secret = secrets.token_bytes(32)
        self._used: dict[str, float] = {}  # each nonce, with when it may be forgotten
        self._using = threading.Lock()
        self._keys: dict[str, Any] = {}
        self._fetched = ("", 0.0)  # from where, and when
        self._fetch_fault = ""
        self._fetching = threading.Lock()

    def begin(self, tool: Tool, platform: Platform, asked: Mapping[str, str]) -> tuple[str, str]:
        """The state, and the address on the platform to send the browser to."""
        expected = {
            "iss": platform.issuer,
            "client_id": platform.client_id,
            "lti_deployment_id": platform.deployment_id,
        }
        if not asked.get("iss") or not asked.get("login_hint"):
            raise LaunchError("This address is for the platform's use. Open the activity in your course.")
        for name, value in expected.items():
            if asked.get(name, value) != value:
                raise LaunchError(
                    f"The platform gave its {name} as '{asked[name][:200]}', which is not the one that the "
                    "examiner registered for this exam."
                )
        state = f"{int(time.time())}-{secrets.token_hex(16)}"
        query = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
            "client_id": platform.client_id,
            "redirect_uri": f"{tool.address}/lti/launch",
            "state": state,
            "nonce": self._nonce(state),
            **{name: asked[name] for name in ("login_hint", "lti_message_hint") if name in asked},
        }
        return state, f"{platform.auth_url}{'&' if '?' in platform.auth_url else '?'}{urlencode(query)}"

    def finish(self, platform: Platform, state: str, token: str) -> tuple[Member, Activity]:
        """Who launched what. The caller has checked that the state is this browser's."""
        claims = self._verified(platform, token)
        self._use_up(state, str(claims["nonce"]))
        if claims.get(f"{CORE}deployment_id") != platform.deployment_id:
            raise LaunchError("This launch is from another deployment than the exam's. Tell the examiner.")
        kind = claims.get(f"{CORE}message_type"), claims.get(f"{CORE}version")
        member, activity = Member.launching(claims), Activity.launched(claims)
        if kind != ("LtiResourceLinkRequest", "1.3.0") or not (
            member.user and activity.course and activity.link
        ):
            raise LaunchError(
                "This is not the launch of an activity in a course. Add the tool to the course as an "
                "activity or assignment, without choosing any content, and open that."
            )
        return member, activity

    def _nonce(self, state: str) -> str:
        return hmac.digest(self._secret, state.encode(errors="replace"), "sha256").hex()

    def _use_up(self, state: str, nonce: str) -> None:
        if not hmac.compare_digest(nonce.encode(errors="replace"), self._nonce(state).encode()):
            raise LaunchError(f"This launch was not begun here, or the server has restarted since. {_AGAIN}")
        with self._using:
            now, ends = time.time(), int(state.partition("-")[0]) + STATE_LIFE
            if now > ends:
                raise LaunchError(f"This launch has expired. {_AGAIN}")
            if nonce in self._used:
                raise LaunchError(f"This launch has been used already. {_AGAIN}")
            self._used = {used: end for used, end in self._used.items() if end >= now} | {nonce: ends}

    def _verified(self, platform: Platform, token: str) -> dict[str, Any]:
        try:
            claims = jwt.decode(
                token,
                self._key(platform, str(jwt.get_unverified_header(token).get("kid"))),
                algorithms=["RS256"],
                audience=platform.client_id,
                issuer=platform.issuer,
                leeway=_CLOCK_DIFFERENCE,
                options={"require": ["exp", "iat", "nonce", "sub"]},
            )
        except (jwt.ExpiredSignatureError, jwt.ImmatureSignatureError) as error:
            raise LaunchError(
                f"This launch has expired, or the platform's clock and this server's disagree. {_AGAIN}"
            ) from error
        except jwt.PyJWTError as error:
            raise LaunchError(f"This launch is not one that the platform signed for us ({error}).") from error
        ours = platform.client_id
        if claims["aud"] not in (ours, [ours]) or claims.get("azp", ours) != ours:
            raise LaunchError("This launch was made for another tool.")
        return claims

    def _key(self, platform: Platform, key_id: str) -> Any:
        """Platforms change their keys. Those last fetched serve while new ones cannot be had."""
        url, fetched = self._fetched
        age = time.time() - fetched
        is_known = url == platform.keys_url and key_id in self._keys
        # With a key in hand, only one launch waits for the platform.
        if (not is_known or age > _KEYS_LIFE) and self._fetching.acquire(blocking=not is_known):
            try:
                self._refresh(platform.keys_url)
            finally:
                self._fetching.release()
        if (key := self._keys.get(key_id)) is not None:
            return key
        if self._fetch_fault:
            raise PlatformError(self._fetch_fault)
        raise jwt.InvalidSignatureError("its key is unknown")

    def _refresh(self, url: str) -> None:
        if url != self._fetched[0]:
            self._keys = {}
        elif time.time() - self._fetched[1] < _BETWEEN_FETCHES:
            return
        try:
            self._keys, self._fetch_fault = fetch_keys(url), ""
        except PlatformError as error:
            self._fetch_fault = str(error)
        self._fetched = url, time.time()
