"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import sys
from typing import NoReturn

from cribwright.cli.streams import make_tolerant
from cribwright.errors import CribwrightError
from cribwright.gc_tuning import collect_garbage_seldom


def main() -> None:
    """Run a command. Bad input ends with its message and status 2, never a traceback."""
    collect_garbage_seldom()
    make_tolerant()
    try:
        from cribwright.cli.app import app

        app()
    except CribwrightError as error:
        _refuse(str(error))
    except OSError as error:
        if error.filename is None:
            raise
        _refuse(f"{error.filename}: cannot be used ({error.strerror}). Check the path and its permissions.")
    except KeyboardInterrupt:
        sys.exit(130)


def _refuse(message: str) -> NoReturn:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(2)
