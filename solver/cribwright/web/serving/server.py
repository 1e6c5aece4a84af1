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
from ipaddress import ip_address

from flask import Flask
from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import WSGITask

from cribwright.errors import InputError
from cribwright.web.serving.rate_limits import LARGEST_UPLOAD

_THREADS = 16
_MOST_CONNECTIONS = 4000
_CONNECTIONS_WITHOUT_POLL = 480  # Windows can watch only 512 sockets
_SPARE_FILES = 200
_IDLE_SECONDS = 15
_MOST_KEPT_OPEN = 20
_MOST_QUEUED = 16  # requests that wait for a thread; the rest wait to be accepted
_BACKLOG = 4096  # connections that may wait to be accepted, as a whole class does after a restart
_SWITCH_SECONDS = 0.001
# A path under /c/ or /m/, or any word as long as a token.
_LINK = re.compile(r"(?<=/[cm]/)[^/\s'\"<]+|(?<![\w-])[\w-]{24}(?![\w-])", re.ASCII)
_EVERYWHERE = ("0.0.0.0", "::")


class WithoutLinks(logging.Formatter):
    """Waitress names the path of a request that fails, and a traceback may quote one."""

    def format(self, record: logging.LogRecord) -> str:
        return _LINK.sub("[hidden]", super().format(record))


class _Task(WSGITask):  # type: ignore[misc]
    """Waitress looks at every open connection several times for each request, so few are kept open."""

    def build_response_header(self) -> bytes:
        if len(self.channel.server.active_channels) > _MOST_KEPT_OPEN:
            self.request.headers["CONNECTION"] = "close"
        return bytes(super().build_response_header())


class _Channel(HTTPChannel):  # type: ignore[misc]
    task_class = _Task

    def writable(self) -> bool:
        """Not while a thread is sending, or the main loop would spin until it had done. It wakes the loop."""
        if not super().writable() or not self.outbuf_lock.acquire(blocking=False):
            return False
        self.outbuf_lock.release()
        return True


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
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


def proxy_address(given: str, listener: socket.socket) -> str:
    """The one peer whose word is taken for a client's address and scheme: by default, this machine."""
    try:
        return str(ip_address(given or ("::1" if listener.family == socket.AF_INET6 else "127.0.0.1")))
    except ValueError:
        raise InputError(
            f"--proxy is '{given}'. Give the IP address from which the proxy connects."
        ) from None


def run(app: Flask, listener: socket.socket, proxy: str) -> None:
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
        backlog=_BACKLOG,
        trusted_proxy=proxy,
        trusted_proxy_headers={"x-forwarded-for", "x-forwarded-proto"},
        clear_untrusted_proxy_headers=False,  # another peer's X-Forwarded-Proto can only protect a cookie
        ident="cribwright",
    )
    server.channel_class = _Channel
    # To accept a whole backlog would slow every request, as above, and the server might never catch up.
    may_accept, queue = server.readable, server.task_dispatcher.queue
    server.readable = lambda: may_accept() and len(queue) < _MOST_QUEUED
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
