"""Running an application under Waitress, with a log that holds nobody's link."""

import errno
import logging
import os
import re
import select
import signal
import socket
import sys
from contextlib import suppress

from flask import Flask
from waitress import create_server

from cribwright.errors import InputError
from cribwright.web.serving.rate_limits import LARGEST_UPLOAD

_THREADS = 16
_MOST_CONNECTIONS = 4000
_CONNECTIONS_WITHOUT_POLL = 480  # Windows can watch only 512 sockets
_SPARE_FILES = 200
_IDLE_SECONDS = 15
_SWITCH_SECONDS = 0.001
# A path under /c/, or any word as long as a token.
_LINK = re.compile(r"(?<=/c/)[^/\s'\"<]+|(?<![\w-])[\w-]{24}(?![\w-])", re.ASCII)
_EVERYWHERE = ("0.0.0.0", "::")


class WithoutLinks(logging.Formatter):
    """Waitress names the path of a request that fails, and a traceback may quote one."""

    def format(self, record: logging.LogRecord) -> str:
        return _LINK.sub("[hidden]", super().format(record))


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            fault = f"Port {port} is in use. Stop the program that has it, or choose another with --port."
        elif code == errno.EACCES:
            fault = f"You may not listen on port {port}. Choose one above 1023 with --port."
        else:
            fault = f"This machine has no address '{host}'. Give --host one that it has, or 0.0.0.0 for all."
        raise InputError(fault) from error


def local_address(host: str, listener: socket.socket) -> str:
    name = socket.gethostname() if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
    return f"http://{name}:{listener.getsockname()[1]}"


def host_names(host: str) -> set[str]:
    """Those by which a browser may call this machine."""
    machine = socket.gethostname()
    return {host, machine, f"{machine.partition('.')[0]}.local"}


def run(app: Flask, listener: socket.socket) -> None:
    """Until Ctrl-C, or a request to stop."""
    handler = logging.StreamHandler()
    handler.setFormatter(WithoutLinks("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is usual
    # A save needs the interpreter many times, briefly, while a report may want it for seconds.
    sys.setswitchinterval(_SWITCH_SECONDS)
    server = create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_connection_limit(),
        asyncore_use_poll=True,
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=_IDLE_SECONDS // 3,
        max_request_body_size=2 * LARGEST_UPLOAD,
        max_request_header_size=32_768,
        clear_untrusted_proxy_headers=False,  # only X-Forwarded-Proto is read, and only to protect a cookie
        ident="cribwright",
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        server.run()


def _connection_limit() -> int:
    if sys.platform == "win32" or not hasattr(select, "poll"):
        return _CONNECTIONS_WITHOUT_POLL
    import resource

    # macOS starts a process with room for only 256 open files.
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _MOST_CONNECTIONS + _SPARE_FILES
    with suppress(ValueError, OSError):
        allowed = wanted if hard == resource.RLIM_INFINITY else min(hard, wanted)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, allowed), hard))
    return max(50, min(_MOST_CONNECTIONS, (os.sysconf("SC_OPEN_MAX") - _SPARE_FILES) // 2))
