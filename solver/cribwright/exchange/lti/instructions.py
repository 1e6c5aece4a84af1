"""What a platform's administrator must enter, field by field, and what they give back."""

import json
from collections.abc import Iterator

from cribwright.exchange.lti.keys import public_jwk, public_pem
from cribwright.exchange.lti.registration import Tool


def instructions(tool: Tool, folder: str) -> Iterator[str]:
    return {"moodle": _for_moodle, "canvas": _for_canvas, "other": _for_other}[tool.kind](tool, folder)


def _for_moodle(tool: Tool, folder: str) -> Iterator[str]:
    yield "In Moodle: Site administration > Plugins > Activity modules > External tool > Manage tools."
    yield "Choose 'configure a tool manually', and enter:"
    yield _fields(
        ("Tool name", "Cribwright"),
        ("Tool URL", f"{tool.address}/lti/launch"),
        ("LTI version", "LTI 1.3"),
        ("Public key type", "Keyset URL"),
        ("Public keyset", f"{tool.address}/lti/keys"),
        ("Initiate login URL", f"{tool.address}/lti/login"),
        ("Redirection URI(s)", f"{tool.address}/lti/launch"),
        ("Tool configuration usage", "Show in activity chooser and as a preconfigured tool"),
        ("Default launch container", "New window"),
        ("Supports Deep Linking", "not ticked"),
        ("IMS LTI Assignment and Grade Services", "Use this service for grade sync and column management"),
        ("IMS LTI Names and Role Provisioning", "Use this service to retrieve members' information"),
        ("Share launcher's name with tool", "Always"),
        ("Share launcher's email with tool", "Always"),
        ("Accept grades from the tool", "Always"),
    )
    yield "If Moodle cannot reach this server, set Public key type to 'RSA key', and paste as Public key:\n"
    yield public_pem(tool.private_key)
    yield "Save it. 'View configuration details' then shows the Platform ID, Client ID and Deployment ID:"
    yield f"  cribwright lti register {folder} --site PLATFORM_ID --client-id ID --deployment-id ID"


def _for_canvas(tool: Tool, folder: str) -> Iterator[str]:
    yield "In Canvas: Admin > Developer Keys > + Developer Key > + LTI Key. Enter:"
    yield _fields(
        ("Key Name, Title", "Cribwright"),
        ("Redirect URIs", f"{tool.address}/lti/launch"),
        ("Method", "Manual Entry"),
        ("Description", "Personal exam papers"),
        ("Target Link URI", f"{tool.address}/lti/launch"),
        ("OpenID Connect Initiation Url", f"{tool.address}/lti/login"),
        ("JWK Method", "Public JWK URL"),
        ("Public JWK URL", f"{tool.address}/lti/keys"),
        ("LTI Advantage Services", "Can create and view assignment data in the gradebook"),
        ("", "Can create and update submission results for assignments"),
        ("", "Can retrieve user data associated with the context"),
        ("Additional Settings > Privacy Level", "Public"),
        ("Placements", "Assignment Selection, with the message type LtiResourceLinkRequest"),
    )
    yield "If Canvas cannot reach this server, set JWK Method to 'Public JWK', and paste:\n"
    yield json.dumps(public_jwk(tool.private_key)) + "\n"
    yield "Save it and turn it on. The number under Details is the client id. In the course, choose"
    yield "Settings > Apps > + App > By Client ID. The app's menu then shows its Deployment Id:"
    yield f"  cribwright lti register {folder} --site URL --client-id ID --deployment-id ID"
    yield "Canvas's issuer is seldom the site's own address. The first launch is then refused, and shows the"
    yield f"issuer's name. Record it with: cribwright lti register {folder} --issuer NAME"


def _for_other(tool: Tool, folder: str) -> Iterator[str]:
    yield "Register an LTI 1.3 tool on the platform, with:"
    yield _fields(
        ("Login initiation URL", f"{tool.address}/lti/login"),
        ("Launch and redirect URL", f"{tool.address}/lti/launch"),
        ("Keyset URL", f"{tool.address}/lti/keys"),
        ("Services", "Assignment and Grade Services; Names and Role Provisioning"),
        ("Share", "name, email address and student id"),
        ("Open in", "a new window"),
    )
    yield "The public key, to paste in place of the keyset URL:\n"
    yield public_pem(tool.private_key)
    yield f"  cribwright lti register {folder} --issuer URL --client-id ID --deployment-id ID \\"
    yield "      --auth-url URL --token-url URL --keys-url URL"


def _fields(*fields: tuple[str, str]) -> str:
    width = max(len(name) for name, _ in fields)
    return "\n" + "".join(f"  {name:{width}}  {value}\n" for name, value in fields)
