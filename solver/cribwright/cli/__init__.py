"""The command line. Commands import what they need when they run, so that `--help` is quick."""

import sys

from cribwright.errors import CribwrightError


def main() -> None:
    """Run a command. Bad input ends with its message and status 2, never a traceback."""
    from cribwright.cli.app import app

    try:
        app()
    except CribwrightError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
