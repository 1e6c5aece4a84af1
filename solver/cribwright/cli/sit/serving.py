"""The command that starts the server: for a sitting, or for practice."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import say, warn
from cribwright.errors import CribwrightError, InputError

if TYPE_CHECKING:
    from threading import Event

    from flask import Flask

    from cribwright.web.state import ServerState

_A_WEEK = 10_080  # minutes
_NEARBY = ("sitting.db", "*/sitting.db", "*/*/sitting.db")


def serve(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[SITTING]", help="The folder that `build` made.")
    ] = None,
    host: Annotated[str, typer.Option(metavar="H", help="0.0.0.0 lets other machines in.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="P", help="0 takes any free port.")] = 8000,
    address: Annotated[
        str,
        typer.Option(metavar="URL", help="Where browsers reach the server, if not as the exam file says."),
    ] = "",
    avoid: Annotated[
        list[Path] | None,
        typer.Option(metavar="SITTING", help="In practice, hide this sitting's problems until its release."),
    ] = None,
    backups: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where backups go; by default SITTING-backups.")
    ] = None,
    backup_minutes: Annotated[
        float, typer.Option(metavar="N", help="The time between backups. 0 takes none.")
    ] = 10,
    proxy: Annotated[
        str, typer.Option(metavar="IP", help="The TLS proxy's address, if it is on another machine.")
    ] = "",
) -> None:
    """Take answers in the browser, and review them there.

    With no sitting, offer the bank's problems for practice.
    """
    from cribwright.web.serving import server

    if folder and avoid:
        raise InputError("--avoid is for practice. Give either a sitting to serve, or --avoid.")
    if not 0 <= backup_minutes <= _A_WEEK:
        raise InputError(f"--backup-minutes must be from 0 to {_A_WEEK:,}, not {backup_minutes:g}.")
    address = _checked(address)
    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(host, port))
        local, names = server.local_address(host, listener), server.host_names(host)
        proxy = server.proxy_address(proxy, listener)
        if folder:
            app = _for_sitting(stack, folder, address, local, names)
            if backup_minutes:
                _take_backups(stack, app.extensions["state"], backups, backup_minutes)
        else:
            app = _for_practice(stack, avoid or [], address, local, names)
        typer.echo("Press Ctrl-C to stop.")
        server.run(app, listener, proxy)


def _checked(address: str) -> str:
    from cribwright.exam.config.model import Online

    try:
        return Online(address=address).address
    except ValueError:
        raise InputError(
            f"--address is '{address}'. Give a plain web address, such as https://exams.example.edu."
        ) from None


def _for_sitting(stack: ExitStack, folder: Path, address: str, local: str, names: set[str]) -> Flask:
    from cribwright.exam.backup.location import location_warnings
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.outbound.links import LINKS, write_links
    from cribwright.web.app import sitting_app
    from cribwright.web.lti.sending import keep_sending, lti_warnings
    from cribwright.web.serving.upkeep import keep_links
    from cribwright.web.state import ServerState

    sitting = stack.enter_context(Sitting.open(folder))
    exam = sitting.exam
    if address:
        sitting.facts.set(address=address)
    remembered = "" if address or exam.online.address else sitting.facts.get("address")
    state = ServerState(sitting, address or exam.online.address or remembered or local)
    app = sitting_app(state, names)
    typer.echo(f"Serving {exam.title} at {local}")
    say(location_warnings(sitting.folder))
    warn(lti_warnings(state))
    if remembered:
        typer.echo(f"Links begin with {remembered}, as before. --address changes that.")
    try:
        write_links(sitting, state.address)
        typer.echo(f"Candidates' links, for a mail merge: {sitting.folder / LINKS}")
    except InputError as error:
        warn([f"{error} The examiner's page also has the links."])
    typer.echo(f"Examiner's page: {state.address}/examiner")
    typer.echo(f"Examiner's secret: {state.secret}")
    _in_background(stack, partial(_prepare, state))
    _in_background(stack, partial(keep_links, state, warn))
    _in_background(stack, partial(keep_sending, state))
    return app


def _take_backups(stack: ExitStack, state: ServerState, home: Path | None, minutes: float) -> None:
    from cribwright.english import counted
    from cribwright.web.serving.upkeep import keep_backups

    folder = state.sitting.folder.resolve()
    home = home or folder.with_name(f"{folder.name}-backups")
    if home.resolve().is_relative_to(folder):
        raise InputError(f"--backups is {home}, inside the sitting. Give a folder elsewhere.")
    typer.echo(f"Backups, every {counted(minutes, 'minute')}: {home / state.sitting.id}")
    _in_background(stack, partial(keep_backups, state, home, minutes, warn))


def _in_background(stack: ExitStack, work: Callable[[Event], None]) -> None:
    """`work` is given an event, which is set when the server stops."""
    import threading

    stop = threading.Event()
    thread = threading.Thread(target=work, args=(stop,))
    thread.start()
    stack.callback(thread.join)
    stack.callback(stop.set)


def _prepare(state: ServerState, stop: Event) -> None:
    try:
        count = state.papers.prepare(stop)
        if not stop.is_set():
            typer.echo(f"Papers typeset and ready: {count:,}")
        state.papers.keep_ready(stop)
    except CribwrightError as error:
        warn([f"not every paper could be typeset in advance. {error}"])


def _for_practice(stack: ExitStack, avoid: list[Path], address: str, local: str, names: set[str]) -> Flask:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.web.app import practice_app

    def opened(folder: Path) -> Sitting:
        sitting = stack.enter_context(Sitting.open(folder))
        deque(sitting.papers.all(), maxlen=0)  # so that damage shows now, and not on a student's page
        return sitting

    sittings = [opened(folder) for folder in avoid]
    for store in (store for pattern in _NEARBY for store in sorted(Path().glob(pattern))):
        if not any(store.parent.samefile(sitting.folder) for sitting in sittings):
            try:
                sittings.append(opened(store))
            except InputError as error:
                warn([f"its variants cannot be kept out of practice. {error}"])
    app = practice_app(sittings, address, names)
    typer.echo(f"Serving practice at {local}")
    for sitting in sittings:
        typer.echo(f"No variant of {sitting.folder} will be shown, nor its problems until its release.")
    if not sittings:
        typer.echo("If an exam is set from these problems, name its sitting with --avoid.")
    return app
