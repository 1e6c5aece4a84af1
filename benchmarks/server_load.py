"""A simulated class opens its papers, saves and submits, while its real `serve` process is killed once.

Run it as `python -m benchmarks.server_load`. It talks only to the server that it starts, on 127.0.0.1.
"""

import argparse
import html
import http.client
import json
import os
import queue
import random
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting

LOOPBACK = "127.0.0.1"
MOST_CANDIDATES = 5000
TARGET_SECONDS = 120
TARGET_SAVE_MS = 250
PROBLEMS = ("gear-ehl-film", "bearing-selection", "electric-bicycle", "roller-follower-cam")
READY = "Papers typeset and ready"
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}
_WATCHING = 3  # seconds between the examiner's looks
_LONGEST_RETRY = 8  # seconds, as in paper.js
_PATIENCE = 30  # seconds, for any one request
_OPENING, _SAVING = 30, 70  # seconds over which papers are opened, and over which each is then answered


class Server:
    """A `cribwright serve` process on a free port, with all that it prints."""

    def __init__(self, *arguments: object, cwd: Path | None = None) -> None:
        self._command, self._cwd = [sys.executable, "-m", "cribwright", "serve", *map(str, arguments)], cwd
        self._start(0)

    def restart(self) -> tuple[float, float]:
        """Kill it, and start it again on its port. Gives the times between which it was down."""
        port, killed = self.port, time.monotonic()
        self.process.kill()
        self.stop()
        self._start(port)
        self.said("Ctrl-C")
        return killed, time.monotonic()

    def _start(self, port: int) -> None:
        self.process = subprocess.Popen(
            [*self._command, "--port", str(port)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            cwd=self._cwd,
        )
        self.printed: list[str] = []
        self._lines: queue.Queue[str] = queue.Queue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        assert self.process.stdout
        with self.process.stdout as output:
            for line in output:
                self.printed.append(line)
                self._lines.put(line)
        self._lines.put("")

    def said(self, pattern: str, seconds: float = 60) -> re.Match[str]:
        """Wait until it prints this."""
        while not (found := re.search(pattern, "".join(self.printed))):
            if not self._lines.get(timeout=seconds):
                raise RuntimeError(f"The server stopped:\n{''.join(self.printed)}")
        return found

    @property
    def port(self) -> int:
        return int(self.said(rf"Serving .* at http://{LOOPBACK}:(\d+)")[1])

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(60)
        self._reader.join(10)


@contextmanager
def serving(*arguments: object, cwd: Path | None = None) -> Iterator[Server]:
    server = Server(*arguments, cwd=cwd)
    try:
        server.said("Ctrl-C")
        yield server
    finally:
        server.stop()


class Timing(NamedTuple):
    kind: str
    due: float
    done: float
    retried: bool


@dataclass
class Sitter:
    """One simulated candidate, who keeps a connection open and tries again as a browser does."""

    id: str
    token: str
    answers: dict[str, str]
    timings: list[Timing] = field(default_factory=list)
    receipt: str = ""
    error: str = ""

    def sit(self, port: int, start: float, pace: float) -> None:
        chance = random.Random(self.id)
        opens = start + pace * chance.uniform(0, _OPENING)
        moments = sorted(pace * chance.uniform(0, _SAVING) for _ in range(len(self.answers)))
        with closing(http.client.HTTPConnection(LOOPBACK, port, timeout=_PATIENCE)) as connection:
            try:
                page = self._ask(connection, "open", opens, "", None, 200)[1]
                opened = time.monotonic()
                hidden = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', page)
                form = {html.unescape(name): value for name, value in hidden}
                seen: dict[str, str] = {}  # the page gives these only for boxes that have been saved
                for moment, (label, text) in zip(moments, self.answers.items(), strict=True):
                    reply = self._ask(
                        connection, "save", opened + moment, "/save", seen | {label: text}, 200
                    )[1]
                    seen[f"seen:{label}"] = json.loads(reply)["boxes"][label]["sequence"]
                # Without the texts, so that only what the saves kept can reach the submission.
                place = self._ask(
                    connection, "submit", opened + pace * _SAVING, "", form | seen | {"do": "submit"}, 303
                )
                self.receipt = place[0].rpartition("/")[2]
            except (OSError, http.client.HTTPException, ValueError, KeyError) as error:
                self.error = repr(error)

    def _ask(
        self,
        connection: http.client.HTTPConnection,
        kind: str,
        moment: float,
        path: str,
        form: Mapping[str, str] | None,
        expected: int,
    ) -> tuple[str, str]:
        """Timed from when it was due, so that waiting for the reply before it counts too.

        The candidate's own pause before a retry is not the server's doing, so it does not carry over.
        """
        if self.timings and self.timings[-1].retried:
            moment = max(moment, self.timings[-1].done)
        wait = moment - time.monotonic()
        if wait > 10:
            connection.close()  # the server drops an idle connection, and a browser would open another
        time.sleep(max(0, wait))
        headers, failures = _FORM if form else {}, 0
        while True:
            is_patient = time.monotonic() - moment < TARGET_SECONDS / 2
            try:
                connection.request(
                    "POST" if form else "GET", f"/c/{self.token}{path}", urlencode(form or {}), headers
                )
                response = connection.getresponse()
                body, refresh = response.read().decode(), response.getheader("Refresh")
            except (ConnectionError, http.client.IncompleteRead):
                if not is_patient:
                    raise
                connection.close()
                failures += 1
                time.sleep(min(_LONGEST_RETRY, 0.5 * 2**failures) * random.uniform(0.5, 1))
                continue
            if not (refresh and is_patient):
                break
            time.sleep(int(refresh))  # the paper is still being typeset
        self.timings.append(Timing(kind, moment, time.monotonic(), failures > 0))
        if response.status != expected:
            raise ValueError(f"{kind} gave status {response.status}")
        return response.getheader("Location", ""), body


def class_of(folder: Path, saves: int) -> list[Sitter]:
    sitters = []
    with Sitting.open(folder) as sitting:
        tokens = sitting.roster.tokens()
        for candidate, paper in sitting.papers.all():
            keys = [item for question in paper for item in question.labelled().items()]
            chosen = random.Random(candidate.id).sample(keys, min(saves, len(keys)))
            answers = {label: key.text or f"Simulated answer of {candidate.id}." for label, key in chosen}
            sitters.append(Sitter(candidate.id, tokens[candidate.id], answers))
    return sitters


def sit_together(port: int, sitters: list[Sitter], pace: float = 1) -> float:
    """Gives the seconds that it took. A `pace` of 0 leaves out every pause."""
    start = time.monotonic() + 2 * pace  # time for the threads to start
    with ThreadPoolExecutor(len(sitters)) as pool:
        list(pool.map(lambda sitter: sitter.sit(port, start, pace), sitters))
    return time.monotonic() - start


@contextmanager
def examiner_watching(server: Server) -> Iterator[list[int]]:
    """Loads the class page as often as its script does, signing in when it must. Gives the statuses."""
    statuses: list[int] = []
    done = threading.Event()

    def ask(path: str, form: str | None, headers: dict[str, str]) -> http.client.HTTPResponse:
        with closing(http.client.HTTPConnection(LOOPBACK, port, timeout=_PATIENCE)) as connection:
            connection.request("POST" if form else "GET", path, form, headers)
            response = connection.getresponse()
            response.read()
        return response

    def look() -> None:
        response = ask("/examiner", None, {"Cookie": cookie[0]})
        if response.status == 303 and (secret := re.search(r"secret: (\S+)", "".join(server.printed))):
            signed_in = ask("/examiner/sign-in", urlencode({"secret": secret[1]}), _FORM)
            cookie[0] = signed_in.getheader("Set-Cookie", "").partition(";")[0]
            response = ask("/examiner", None, {"Cookie": cookie[0]})
        statuses.append(response.status)

    def watch() -> None:
        while not done.wait(_WATCHING):
            with suppress(ConnectionError, http.client.IncompleteRead):  # the server is down
                look()

    port, cookie = server.port, [""]
    look()
    with ThreadPoolExecutor(1) as pool:
        watching = pool.submit(watch)
        try:
            yield statuses
        finally:
            done.set()
        watching.result()


def lost(folder: Path, sitters: list[Sitter]) -> list[str]:
    """Those for whom the store does not hold exactly one submission, with their receipt and their answers."""
    with Sitting.open(folder) as sitting:
        submissions = sitting.submissions.all()
    return [
        sitter.id
        for sitter in sitters
        if [(sitter.receipt, sitter.answers)]
        != [(x.receipt, {k: v for k, v in x.answers.items() if v}) for x in submissions.get(sitter.id, [])]
    ]


def _milliseconds(seconds: list[float], share: float) -> float:
    return (
        1000 * sorted(seconds)[min(len(seconds) - 1, int(share * len(seconds)))] if seconds else float("inf")
    )


def _load() -> str:
    return f"{os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else "unknown"


def sit_through_a_kill(server: Server, sitters: list[Sitter], pace: float = 1) -> tuple[float, float, float]:
    """Gives the seconds in all, and when the server went down and came up, at the busiest time."""
    with ThreadPoolExecutor(1) as pool:
        sitting = pool.submit(sit_together, server.port, sitters, pace)
        time.sleep(pace * (_OPENING + _SAVING) / 2)
        down, up = server.restart()
        return sitting.result(), down, up


def measure(root: Path, count: int, saves: int, cold: bool, pace: float) -> bool:
    exam, folder = root / "exam.toml", root / "sitting"
    questions = "".join(f'[[question]]\nproblem = "{problem}"\n' for problem in PROBLEMS)
    closes = (datetime.now(UTC) + timedelta(hours=3)).isoformat(timespec="seconds")
    exam.write_text(f'title = "Simulated load"\n{questions}[online]\ncloses = {closes}\n', encoding="utf-8")
    issue(exam, numbered_candidates(count), folder, seed=1)
    sitters, started = class_of(folder, saves), time.monotonic()
    with serving(folder) as server:
        if not cold:
            server.said(READY, 1200)
            print(f"{count} papers typeset {time.monotonic() - started:.0f} s after the start")
        load_before = _load()
        with examiner_watching(server) as statuses:
            took, down, up = sit_through_a_kill(server, sitters, pace)
        print(f"{os.cpu_count()} cores; load average {load_before} before and {_load()} after")
        server.process.kill()  # so that only what was durable is counted
    times: dict[str, list[float]] = {"open": [], "save": [], "submit": [], "restart": []}
    for kind, due, done, _ in (timing for sitter in sitters for timing in sitter.timings):
        times["restart" if due < up and done > down else kind].append(done - due)
    print(f"The server was down for {up - down:.1f} s. Requests due or under way then are in the last row.")
    print(f"{'request':8}{'count':>7}{'median':>10}{'95%':>10}{'slowest':>10}")
    for kind, seconds in times.items():
        figures = "".join(f"{_milliseconds(seconds, share):7.0f} ms" for share in (0.5, 0.95, 1))
        print(f"{kind:8}{len(seconds):7}{figures}")
    errors, missing = [sitter.error for sitter in sitters if sitter.error], lost(folder, sitters)
    errors += [f"the examiner's page gave status {status}" for status in statuses if status != 200]
    print(f"{count} candidates in {took:.1f} s; errors: {len(errors)}; lost: {len(missing)}", *errors[:3])
    is_quick = took <= TARGET_SECONDS and _milliseconds(times["save"], 0.95) < TARGET_SAVE_MS
    return is_quick and not errors and not missing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--candidates", type=int, default=2000)
    parser.add_argument("--saves", type=int, default=10, help="for each candidate")
    parser.add_argument("--cold", action="store_true", help="begin before the papers are typeset")
    parser.add_argument(
        "--pace", type=float, default=1, help="0.1 packs the sitting into a tenth of the time"
    )
    options = parser.parse_args()
    if not 1 <= options.candidates <= MOST_CANDIDATES or options.saves < 1 or not 0 <= options.pace <= 1:
        parser.error(f"give 1 to {MOST_CANDIDATES} candidates, at least 1 save, and a pace from 0 to 1")
    with tempfile.TemporaryDirectory() as root:
        met = measure(Path(root), options.candidates, options.saves, options.cold, options.pace)
    print("The targets are met." if met else "The targets are NOT met.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
