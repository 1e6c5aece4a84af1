import os
import shutil
from threading import Thread

import pytest
from playwright.sync_api import expect, sync_playwright
from tests.exam.samples import Office
from tests.web.samples import Examiner, Room
from werkzeug.serving import make_server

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
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def site(room):
    """The room's own application on a port, which starts faster than the command does."""
    server = make_server("127.0.0.1", 0, room.app, threaded=True)
    Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    yield f"http://127.0.0.1:{server.port}"
    server.shutdown()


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
