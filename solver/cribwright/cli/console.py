"""Messages, warnings and progress bars."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import typer


def say(lines: Iterable[str]) -> None:
    for line in lines:
        typer.echo(line)


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        typer.echo(f"Warning: {note}", err=True)


@contextmanager
def progress_bar(description: str) -> Iterator[Callable[[int, int], None]]:
    """A function to call with (done, total). The bar shows only on a terminal."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
