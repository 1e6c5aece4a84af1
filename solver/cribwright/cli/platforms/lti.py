"""The `lti` commands, which make a sitting an activity inside Moodle or Canvas."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import say, warn
from cribwright.cli.options import Folder
from cribwright.english import counted, listing
from cribwright.errors import CribwrightError, InputError

if TYPE_CHECKING:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.marker.results import Results

lti = typer.Typer(
    help="Hold a sitting inside Moodle or Canvas, and send its totals to the gradebook.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


class Kind(StrEnum):
    MOODLE = "moodle"
    CANVAS = "canvas"
    OTHER = "other"


@lti.command()
def setup(
    folder: Folder,
    kind: Annotated[Kind, typer.Argument(metavar="PLATFORM", help="moodle, canvas or other.")],
    address: Annotated[
        str,
        typer.Option(metavar="URL", help="Where browsers reach `serve`, if not as the exam file says."),
    ] = "",
) -> None:
    """Make the sitting's key, and print what the platform's administrator must enter."""
    with _opened(folder) as sitting:
        from cribwright.exchange.lti.instructions import instructions
        from cribwright.exchange.lti.keys import new_private_key
        from cribwright.exchange.lti.registration import Tool, store_tool, stored_tool

        old = stored_tool(sitting)
        address = address or (old.address if old else sitting.exam.online.address)
        tool = Tool(_url("--address", address), old.private_key if old else new_private_key(), kind.value)
        store_tool(sitting, tool)
    say(instructions(tool, shlex.quote(str(folder))))


@lti.command()
def register(
    folder: Folder,
    site: Annotated[str, typer.Option(metavar="URL", help="The address of your Moodle or Canvas.")] = "",
    client_id: Annotated[str, typer.Option(metavar="ID", help="As the platform shows it.")] = "",
    deployment_id: Annotated[str, typer.Option(metavar="ID", help="As the platform shows it.")] = "",
    issuer: Annotated[str, typer.Option(metavar="URL", help="Its name in launches, if not --site.")] = "",
    auth_url: Annotated[str, typer.Option(metavar="URL", help="Where it signs people in.")] = "",
    token_url: Annotated[str, typer.Option(metavar="URL", help="Where it gives access tokens.")] = "",
    keys_url: Annotated[str, typer.Option(metavar="URL", help="Where it lists its public keys.")] = "",
    like: Annotated[
        Path | None,
        typer.Option(metavar="SITTING", help="Use an earlier sitting's key and registration again."),
    ] = None,
) -> None:
    """Record what the administrator gave back. An option that is left out keeps its value."""
    from dataclasses import asdict

    from cribwright.exchange.lti import registration

    with _opened(folder) as sitting:
        tool, old = registration.stored_tool(sitting), registration.stored_platform(sitting)
        if like:
            with _opened(like) as earlier:
                tool, old = registration.registered(earlier)
        if tool is None:
            raise InputError(f"{folder}: has no key yet. Run `cribwright lti setup` first, or give --like.")
        given = {
            "issuer": issuer,
            "client_id": client_id,
            "deployment_id": deployment_id,
            "auth_url": auth_url,
            "token_url": token_url,
            "keys_url": keys_url,
        }
        values = asdict(old) if old else {}
        if site:
            values |= registration.addresses_of(tool.kind, _url("--site", site))
        values |= {name: value.strip() for name, value in given.items() if value.strip()}
        options = {name: f"--{name.replace('_', '-')}" for name in given}
        if missing := [option for name, option in options.items() if name not in values]:
            raise InputError(f"Give {listing(missing)}. `cribwright lti setup` shows where to find them.")
        for name in ("auth_url", "token_url", "keys_url"):
            _url(options[name], values[name])
        say(registration.register(sitting, tool, registration.Platform(**values)))
        say(_registration(sitting))


@lti.command()
def link(
    folder: Folder,
    activity: Annotated[int, typer.Argument(help="Its number, which is shown when a teacher opens it.")],
) -> None:
    """Choose the one activity that leads to this sitting."""
    from cribwright.exchange.lti import activities

    with _opened(folder) as sitting:
        say([f"The exam is linked to {activities.link(sitting, activity)}."])
        _send_changes(sitting)


@lti.command()
def roster(
    folder: Folder,
    newcomers: Annotated[
        bool | None,
        typer.Option(
            "--newcomers/--no-newcomers",
            help="Whether a student who is not on the roster is issued a paper, now and at later launches.",
        ),
    ] = None,
) -> None:
    """Fetch the class list, and match its students to candidates."""
    from cribwright.exchange.lti.students import fetch_class, set_newcomers

    with _opened(folder) as sitting:
        if newcomers is not None:
            say([set_newcomers(sitting, newcomers)])
        say([*fetch_class(sitting), *_unmatched(sitting)])
        _send_changes(sitting)


@lti.command()
def match(
    folder: Folder,
    user: Annotated[str, typer.Argument(help="The student's user id, as `status` shows it.")],
    candidate: Annotated[str | None, typer.Argument(help="The candidate who they are.")] = None,
    new: Annotated[bool, typer.Option("--new", help="Issue them a paper instead.")] = False,
    undo: Annotated[bool, typer.Option("--undo", help="Take their candidate away instead.")] = False,
) -> None:
    """Say who a student of the platform is."""
    from cribwright.exchange.lti.students import issue_by_hand, match_by_hand

    if (candidate is not None) + new + undo != 1:
        raise InputError("Give one of a candidate, --new and --undo.")
    with _opened(folder) as sitting:
        say([str(issue_by_hand(sitting, user) if new else match_by_hand(sitting, user, candidate))])
        _send_changes(sitting)


@lti.command()
def send(
    folder: Folder,
    everything: Annotated[bool, typer.Option("--all", help="Send even those that were confirmed.")] = False,
) -> None:
    """Send the released totals that the gradebook lacks. A running server does this by itself."""
    from cribwright.exchange.lti import totals
    from cribwright.exchange.lti.activities import require_linked

    with _opened(folder) as sitting:
        require_linked(sitting)
        if not totals.may_send(sitting):
            raise InputError(f"{folder}: totals are sent only once released. Run `cribwright release`.")
        totals.hurry(sitting, everything=everything)
        if not send_released(sitting, _marked(sitting)):
            raise CribwrightError("Not every total was sent. None is lost: run this again, or run `serve`.")


@lti.command()
def status(
    folder: Folder,
    students: Annotated[bool, typer.Option("--students", help="List the matched students too.")] = False,
) -> None:
    """Show the registration, the students who are not matched, and how the totals stand."""
    from cribwright.exchange.lti.students import admits_newcomers, all_students
    from cribwright.exchange.lti.totals import may_send

    with _opened(folder) as sitting:
        say(_registration(sitting))
        matched = [student for student in all_students(sitting) if student.candidate]
        newcomers = "are" if admits_newcomers(sitting) else "are not"
        say([f"Matched students: {len(matched):,}. Newcomers {newcomers} issued papers."])
        say([*(f"  {student}" for student in matched if students), *_unmatched(sitting)])
        say(_totals(sitting, _marked(sitting)) if may_send(sitting) else ["Totals are sent once released."])


def send_released(sitting: Sitting, results: Results) -> bool:
    """For any command that may have changed a total. False if the platform is still owed one."""
    from cribwright.exchange.lti import totals

    if not totals.may_send(sitting):
        return True
    try:
        say([f"Sent {counted(totals.send_totals(sitting, results), 'total')} to the platform's gradebook."])
    except CribwrightError as error:
        warn([f"{error} Unsent totals are kept for `serve` or `cribwright lti send`."])
    say(_totals(sitting, results))
    return not any(standing.is_owed for standing in totals.standings(sitting, results))


def _send_changes(sitting: Sitting) -> None:
    from cribwright.exchange.lti.totals import may_send

    if may_send(sitting):
        send_released(sitting, _marked(sitting))


@contextmanager
def _opened(folder: Path) -> Iterator[Sitting]:
    from cribwright.exam.store.sitting import Sitting
    from cribwright.exchange.lti import require_extra

    require_extra()
    with Sitting.open(folder) as sitting:
        yield sitting


def _marked(sitting: Sitting) -> Results:
    from cribwright.cli.mark.marking import collect_saved, marked

    collect_saved(sitting)
    return marked(sitting)


def _url(option: str, url: str) -> str:
    from cribwright.exchange.lti.registration import is_protected

    if not is_protected(url) or (option in ("--address", "--site") and set(url) & set("?# ")):
        raise InputError(
            f"{option} is {f'{url!r}' if url else 'missing'}. LTI needs a plain https address, such as "
            "https://exams.example.edu."
        )
    return url.rstrip("/")


def _registration(sitting: Sitting) -> Iterator[str]:
    from cribwright.exchange.lti.activities import opened_activities
    from cribwright.exchange.lti.registration import registered

    (tool, platform), opened = registered(sitting), opened_activities(sitting)
    yield f"Registered: {platform.issuer}, client {platform.client_id}, deployment {platform.deployment_id}."
    for one in opened:
        state = "linked" if one.is_linked else f"opened by {one.teacher}"
        yield f"Activity {one.number}: {one.activity}, {state}."
    if not any(one.is_linked for one in opened):
        yield (
            f"No activity is linked. Run `serve` with --address {tool.address}. In the course, add the tool "
            "as an activity that has points and opens in a new window. Open it as a teacher, and link it."
        )


def _unmatched(sitting: Sitting) -> Iterator[str]:
    from cribwright.exchange.lti.students import all_students

    if unmatched := [student for student in all_students(sitting) if not student.candidate]:
        yield "Say who these are with `cribwright lti match`:"
        yield from (f"  {student}" for student in unmatched)


def _totals(sitting: Sitting, results: Results) -> Iterator[str]:
    from cribwright.exchange.lti.totals import standings

    headings = {
        "to send": "Still to send",
        "failed": "Failed, and to be tried again",
        "pending": "Held back, as some marks are pending",
        "unmatched": "Not matched to a student, so fetch the class list with `cribwright lti roster`",
    }
    everybody = standings(sitting, results)
    yield f"Totals in the gradebook: {sum(standing.state == 'sent' for standing in everybody):,}."
    for state, heading in headings.items():
        theirs = [standing for standing in everybody if standing.state == state]
        for detail in dict.fromkeys(standing.detail for standing in theirs):
            yield f"{heading}: {listing(x.who for x in theirs if x.detail == detail)}. {detail}".rstrip()
