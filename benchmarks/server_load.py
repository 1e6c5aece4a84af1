"""A simulated class opens its papers, saves and submits within a minute, against a real `serve` process.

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
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode

from cribwright.exam.config.roster import numbered_candidates
from cribwright.exam.issue.build import issue
from cribwright.exam.store.sitting import Sitting

LOOPBACK = "127.0.0.1"
MOST_CANDIDATES = 1000
TARGET_SECONDS = 60
TARGET_SAVE_MS = 250
PROBLEMS = ("gear-ehl-film", "bearing-selection", "electric-bicycle", "roller-follower-cam")
READY = "Papers typeset and ready"
_FORM = {"Content-Type": "application/x-www-form-urlencoded"}
_WATCHING = 3  # seconds between the examiner's looks
_PATIENCE = 30  # seconds, for any one request
_OPENING, _SAVING = 15, 35  # seconds over which papers are opened, and over which each is then answered


class Server:
    """A `cribwright serve` process on a free port, with all that it prints."""

    def __init__(self, *arguments: object, cwd: Path | None = None) -> None:
        command = [sys.executable, "-m", "cribwright", "serve", "--port", "0", *map(str, arguments)]
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", cwd=cwd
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


@dataclass
class Sitter:
    """One simulated candidate, who keeps one connection open as a browser does."""

    id: str
    token: str
    answers: dict[str, str]
    seconds: dict[str, list[float]] = field(default_factory=lambda: {"open": [], "save": [], "submit": []})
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
                for moment, (label, text) in zip(moments, self.answers.items(), strict=True):
                    reply = self._ask(
                        connection, "save", opened + moment, "/save", form | {label: text}, 200
                    )[1]
                    form[f"seen:{label}"] = json.loads(reply)["boxes"][label]["sequence"]
                # Without the texts, so that only what the saves kept can reach the submission.
                place = self._ask(
                    connection, "submit", opened + pace * _SAVING, "", form | {"do": "submit"}, 303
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
        """Timed from when it was due, so that waiting for the reply before it counts too."""
        wait = moment - time.monotonic()
        if wait > 10:
            connection.close()  # the server drops an idle connection, and a browser would open another
        time.sleep(max(0, wait))
        headers = _FORM if form else {}
        while True:
            connection.request(
                "POST" if form else "GET", f"/c/{self.token}{path}", urlencode(form or {}), headers
            )
            response = connection.getresponse()
            body, refresh = response.read().decode(), response.getheader("Refresh")
            if not refresh or time.monotonic() - moment > TARGET_SECONDS:
                break
            time.sleep(int(refresh))  # the paper is still being typeset
        self.seconds[kind].append(time.monotonic() - moment)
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
    start = time.monotonic() + pace  # time for the threads to start
    with ThreadPoolExecutor(len(sitters)) as pool:
        list(pool.map(lambda sitter: sitter.sit(port, start, pace), sitters))
    return time.monotonic() - start


@contextmanager
def examiner_watching(server: Server) -> Iterator[list[int]]:
    """Loads the class page as often as its script does, which marks each arrival. Gives the statuses."""
    statuses: list[int] = []
    done = threading.Event()

    def ask(path: str, form: str | None, headers: dict[str, str]) -> str:
        with closing(http.client.HTTPConnection(LOOPBACK, server.port, timeout=_PATIENCE)) as connection:
            connection.request("POST" if form else "GET", path, form, headers)
            response = connection.getresponse()
            response.read()
        statuses.append(response.status)
        return response.getheader("Set-Cookie", "").partition(";")[0]

    def watch() -> None:
        while not done.wait(_WATCHING):
            ask("/examiner", None, {"Cookie": cookie})

    cookie = ask("/examiner/sign-in", urlencode({"secret": server.said(r"secret: (\S+)")[1]}), _FORM)
    ask("/examiner", None, {"Cookie": cookie})
    del statuses[0]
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


def measure(root: Path, count: int, saves: int, cold: bool) -> bool:
    exam, folder = root / "exam.toml", root / "sitting"
    questions = "".join(f'[[question]]\nproblem = "{problem}"\n' for problem in PROBLEMS)
    exam.write_text(f'title = "Simulated load"\n{questions}', encoding="utf-8")
    issue(exam, numbered_candidates(count), folder, seed=1)
    sitters, started = class_of(folder, saves), time.monotonic()
    with serving(folder) as server:
        if not cold:
            server.said(READY, 600)
            print(f"{count} papers typeset {time.monotonic() - started:.0f} s after the start")
        load_before = _load()
        with examiner_watching(server) as statuses:
            took = sit_together(server.port, sitters)
        print(f"{os.cpu_count()} cores; load average {load_before} before and {_load()} after")
        server.process.kill()  # so that only what was durable is counted
    times = {kind: [x for sitter in sitters for x in sitter.seconds[kind]] for kind in sitters[0].seconds}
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
    parser.add_argument("--candidates", type=int, default=500)
    parser.add_argument("--saves", type=int, default=10, help="for each candidate")
    parser.add_argument("--cold", action="store_true", help="begin before the papers are typeset")
    options = parser.parse_args()
    if not 1 <= options.candidates <= MOST_CANDIDATES or options.saves < 1:
        parser.error(f"give 1 to {MOST_CANDIDATES} candidates, and at least 1 save")
    with tempfile.TemporaryDirectory() as root:
        met = measure(Path(root), options.candidates, options.saves, options.cold)
    print("The targets are met." if met else "The targets are NOT met.")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
