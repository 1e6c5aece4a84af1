import os
import shutil
import socket
from contextlib import suppress
from threading import Thread

import pytest
from playwright.sync_api import expect, sync_playwright
from tests.exam.samples import Office
from tests.web.samples import Examiner, Room, settle
from werkzeug.serving import ThreadedWSGIServer

CHROMIUM = shutil.which("chromium")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed")
    assert CHROMIUM, "CI must install Chromium"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)


@pytest.fixture
def device(browser):
    """Opens a page in a browser of its own. No script may fail, break the policy or call another host."""
    contexts, faults = [], []

    def opened(address, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.on("request", lambda x: x.url.startswith(("http://127.0.0.1:", "data:")) or faults.append(x.url))
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto(address)
        settle(page)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


class Site(ThreadedWSGIServer):
    """Its `serve_forever` returns only when every request has ended."""

    daemon_threads = False

    def __init__(self, app):
        super().__init__("127.0.0.1", 0, app)
        self.connections = []

    def process_request(self, request, client_address):
        self.connections.append(request)
        super().process_request(request, client_address)

    def shutdown(self):
        super().shutdown()
        for connection in self.connections:  # a browser opens some on which it never asks anything
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def site(room):
    """The room's own application on a port, which starts faster than the command does."""
    server = Site(room.app)
    serving = Thread(target=server.serve_forever, args=(0.02,), daemon=True)
    serving.start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()
    serving.join()


@pytest.fixture
def office(tmp_path):
    office = Office(tmp_path)
    office.issue()
    return office


@pytest.fixture
def room(office):
    room = Room(office)
    with room.sitting:
        yield room


@pytest.fixture
def examiner(room):
    return Examiner(room)
