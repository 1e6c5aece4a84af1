"""LTI 1.3: a sitting as an activity inside Moodle, Canvas or another learning platform.

1. An administrator enters our addresses and public key, and we record the platform's (`registration`).
2. A click on the activity is a launch: a token, signed by the platform, that says who clicked and where
   (`launches`). Only the one activity that the examiner has linked leads to this sitting (`activities`).
3. Each student of the platform is matched to one candidate, or to nobody with the reason (`students`).
4. We call the platform (`services`) for its class list, and to put totals in its gradebook (`totals`).

Only `keys`, `launches` and `services` need the extra's packages. Call `require_extra` before importing them.
"""

from importlib.util import find_spec

from cribwright.errors import CribwrightError


class PlatformError(CribwrightError):
    """The platform refused a request."""


class PlatformUnavailableError(PlatformError):
    """The platform is taking no requests from us, so there is no use in trying the next."""


class LaunchError(CribwrightError):
    """A launch cannot be trusted, or does not lead to this sitting."""


def require_extra() -> None:
    if not all(map(find_spec, ("pylti1p3", "jwt", "cryptography", "requests"))):
        raise CribwrightError("LTI needs more packages. Install them with: pip install 'cribwright[lti]'")
