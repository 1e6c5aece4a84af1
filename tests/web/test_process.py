"""The real command, in a process of its own."""

import csv
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

import pytest
from benchmarks import server_load
from tests.exam.samples import Office
from tests.web.samples import MOMENT, right_answers, times

from cribwright.cli.sit.serving import serve
from cribwright.errors import InputError
from cribwright.exam.config.roster import numbered_candidates


def post(port, path, form, **headers):
    with closing(HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
        connection.request(
            "POST", path, urlencode(form), {"Content-Type": "application/x-www-form-urlencoded"} | headers
        )
        return connection.getresponse().status


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["candidate"]: row for row in csv.DictReader(file)}


def mark(folder):
    command = [sys.executable, "-m", "cribwright", "mark", str(folder)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def test_an_acknowledged_save_survives_a_kill_and_is_marked_after_the_close(room, office):
    with server_load.serving(office.folder) as server:
        assert (
            rows(office.folder / "links.csv")["a1"]["link"] == f"http://127.0.0.1:{server.port}{room.link()}"
        )
        right = right_answers(room.sitting, "a1")[MOMENT]
        assert post(server.port, f"{room.link()}/save", {MOMENT: right}) == 200
        assert post(server.port, f"{room.link()}/nowhere", {}) == 404
        server.process.kill()
    assert room.sitting.roster.token("a1") not in "".join(server.printed)
    office.issue(bottom=times(closes=-1))
    assert "handed in for: a1" in mark(office.folder)
    assert float(rows(office.folder / "marks.csv")["a1"]["total"]) == 2


def test_a_class_at_once_loses_nothing_through_a_kill_while_mark_runs(tmp_path):
    office = Office(tmp_path)
    office.issue(numbered_candidates(30))
    sitters = server_load.class_of(office.folder, saves=5)
    with server_load.serving(office.folder) as server, ThreadPoolExecutor(1) as pool:
        marking = pool.submit(mark, office.folder)
        server_load.sit_through_a_kill(server, sitters, pace=0.02)
        marking.result()
        assert server.said(rf"{server_load.READY}: (\d+)")[1] == "30"
    assert server.process.returncode == (1 if sys.platform == "win32" else 0)
    assert [sitter.error for sitter in sitters if sitter.error] == []
    assert server_load.lost(office.folder, sitters) == []
    sitters[0].answers[MOMENT] = "never sent"
    assert server_load.lost(office.folder, sitters) == [sitters[0].id]


def test_behind_a_proxy_each_client_has_its_own_limit_and_the_address_is_remembered(room, office):
    room.sitting.facts.set(address="https://exams.example.edu")
    with server_load.serving(office.folder) as server:
        guesses = [post(server.port, "/c/guess", {}, **{"X-Forwarded-For": "192.0.2.1"}) for _ in range(99)]
        assert 429 in guesses
        others = {post(server.port, "/c/guess", {}, **{"X-Forwarded-For": "192.0.2.2"}) for _ in range(20)}
        assert others == {404}
    assert rows(office.folder / "links.csv")["a1"]["link"] == f"https://exams.example.edu{room.link()}"


def test_a_port_in_use_is_a_clear_error(office):
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(InputError, match=r"is in use.*--port"),
    ):
        serve(office.folder, port=taken.getsockname()[1])
    assert not (office.folder / "links.csv").exists()


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({"port": 70000}, "0 to 65535"),
        ({"address": "exams"}, "plain web address"),
        ({}, "not a sitting"),
        ({"proxy": "nginx"}, "IP address"),
        ({"backup_minutes": -1}, "from 0 to"),
    ],
)
def test_bad_options_are_explained(tmp_path, options, fault):
    with pytest.raises(InputError, match=fault):
        serve(tmp_path, **{"port": 0} | options)
