"""What a sitting and a platform know of each other."""

import json
from dataclasses import asdict, dataclass
from typing import NamedTuple
from urllib.parse import urlsplit

from cribwright.errors import InputError
from cribwright.exam.store.sitting import Sitting

# The paths, under a site's address, at which it signs people in, gives access tokens and lists its keys.
_ENDPOINTS = {
    "moodle": ("/mod/lti/auth.php", "/mod/lti/token.php", "/mod/lti/certs.php"),
    "canvas": ("/api/lti/authorize_redirect", "/login/oauth2/token", "/api/lti/security/jwks"),
}
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class Tool(NamedTuple):
    """Our side."""

    address: str
    private_key: str
    kind: str  # of the platform that it was set up for: "moodle", "canvas" or "other"


@dataclass(frozen=True, slots=True)
class Platform:
    issuer: str
    client_id: str
    deployment_id: str
    auth_url: str
    token_url: str
    keys_url: str


def stored_tool(sitting: Sitting) -> Tool | None:
    stored = sitting.facts.get("lti_tool")
    return Tool(**json.loads(stored)) if stored else None


def store_tool(sitting: Sitting, tool: Tool) -> None:
    sitting.facts.set(lti_tool=json.dumps(tool._asdict()))


def stored_platform(sitting: Sitting) -> Platform | None:
    stored = sitting.facts.get("lti_platform")
    return Platform(**json.loads(stored)) if stored else None


def registered(sitting: Sitting) -> tuple[Tool, Platform]:
    tool, platform = stored_tool(sitting), stored_platform(sitting)
    if not tool or not platform:
        step = "register" if tool else "setup"
        raise InputError(f"{sitting.folder}: has no platform yet. Run `cribwright lti {step}`.")
    return tool, platform


def addresses_of(kind: str, site: str) -> dict[str, str]:
    """Those fields of a `Platform` that follow from the address of a site."""
    if kind not in _ENDPOINTS:
        raise InputError("--site is for Moodle and Canvas. Give --issuer and each of the three addresses.")
    paths = zip(("auth_url", "token_url", "keys_url"), _ENDPOINTS[kind], strict=True)
    return {"issuer": site} | {name: site + path for name, path in paths}


def register(sitting: Sitting, tool: Tool, platform: Platform) -> list[str]:
    """Record the platform, and forget what belonged to another. Gives lines to show."""
    with sitting.transaction():
        old, notices = stored_platform(sitting), []
        store_tool(sitting, tool)
        sitting.facts.set(lti_platform=json.dumps(asdict(platform)))
        if old and _installation(old) != _installation(platform):
            sitting.database.write("DELETE FROM lti_totals")
            sitting.database.write("DELETE FROM lti_activities")
            notices.append("This replaces another registration, so the activity must be linked again.")
        if old and old.issuer != platform.issuer:  # where the same user id is somebody else
            sitting.database.write("DELETE FROM lti_students")
    return notices


def is_protected(url: str) -> bool:
    """Whether what is sent there is encrypted, or stays on this machine."""
    try:
        parts = urlsplit(url)
        is_local = parts.scheme == "http" and parts.hostname in _THIS_MACHINE
        return is_local or (parts.scheme == "https" and bool(parts.hostname))
    except ValueError:
        return False


def _installation(platform: Platform) -> tuple[str, str, str]:
    return platform.issuer, platform.client_id, platform.deployment_id
