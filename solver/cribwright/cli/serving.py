"""The command that starts the server: for a sitting, or for practice."""

from __future__ import annotations

from collections import deque
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import warn
from cribwright.errors import CribwrightError, InputError

if TYPE_CHECKING:
    from threading import Event

    from flask import Flask

    from cribwright.web.state import ServerState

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
        typer.Option(metavar="SITTING", help="In practice, never show a variant of this sitting."),
    ] = None,
) -> None:
    """Take answers in the browser, and review them there.

    With no sitting, offer the bank's problems for practice.
    """
    from cribwright.web.serving import server

    if folder and avoid:
        raise InputError("--avoid is for practice. Give either a sitting to serve, or --avoid.")
    address = _checked(address)
    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(host, port))
        local, names = server.local_address(host, listener), server.host_names(host)
        if folder:
            app = _for_sitting(stack, folder, address, local, names)
        else:
            app = _for_practice(stack, avoid or [], address, local, names)
        typer.echo("Press Ctrl-C to stop.")
        server.run(app, listener)


def _checked(address: str) -> str:
    from cribwright.exam.config.model import Online

    try:
        return Online(address=address).address
    except ValueError:
        raise InputError(
            f"--address is '{address}'. Give a plain web address, such as https://exams.example.edu."
        ) from None


def _for_sitting(stack: ExitStack, folder: Path, address: str, local: str, names: set[str]) -> Flask:
    import threading

    from cribwright.exam.store.sitting import Sitting
    from cribwright.files import write_whole
    from cribwright.web.app import sitting_app
    from cribwright.web.state import ServerState

    sitting = stack.enter_context(Sitting.open(folder))
    exam, links = sitting.exam, sitting.folder / "links.csv"
    state = ServerState(sitting, address or exam.online.address or local)
    app = sitting_app(state, names)
    typer.echo(f"Serving {exam.title} at {local}")
    try:
        write_whole(links, state.links_csv())
        typer.echo(f"Candidates' links, for a mail merge: {links}")
    except InputError as error:
        warn([f"{error} The examiner's page also has the links."])
    typer.echo(f"Examiner's page: {state.address}/examiner")
    typer.echo(f"Examiner's secret: {state.secret}")
    stop = threading.Event()
    preparing = threading.Thread(target=_prepare, args=(state, stop))
    preparing.start()
    stack.callback(preparing.join)
    stack.callback(stop.set)
    return app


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
        typer.echo(f"No variant of {sitting.folder} will be shown.")
    if not sittings:
        typer.echo("If an exam is set from these problems, name its sitting with --avoid.")
    return app
