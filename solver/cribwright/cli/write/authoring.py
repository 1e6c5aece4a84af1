"""The commands of an author: list, solve, check and new."""

from __future__ import annotations

import json
import time
from collections.abc import Callable
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.errors import CribwrightError, InputError

if TYPE_CHECKING:
    from cribwright.variants.variant import Variant

ProblemName = Annotated[str, typer.Argument(metavar="PROBLEM", help="A bank id, or the path of a .py file.")]


def list_problems() -> None:
    """List the problems of the bank, by subject."""
    from cribwright.working.api.loading import bank, problem_path

    problems = bank()
    id_width = max(len(problem.id) for problem in problems)
    title_width = max(len(problem.title) for problem in problems)
    for subject, members in groupby(problems, key=lambda problem: problem_path(problem.id).parent.name):
        print(subject.capitalize())
        for problem in members:
            print(f"  {problem.id:{id_width}}  {problem.title:{title_width}}  {', '.join(problem.topics)}")


def solve(
    problem: ProblemName,
    seed: Annotated[int | None, typer.Option(help="Draw the variant with this seed.")] = None,
    reference: Annotated[
        bool, typer.Option("--reference", help="The reference variant (the default).")
    ] = False,
    set_: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help='Fix an input, as in torque="40 N m". Repeatable.'),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the inputs and results in SI.")] = False,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the question and its crib.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Solve again each time the file is saved.")] = False,
) -> None:
    """Show a problem's question and working for one variant."""
    from cribwright.variants import draw
    from cribwright.working.api.loading import load_problem, problem_path

    if seed is not None and reference:
        raise InputError("--seed and --reference each choose the variant. Give only one of them.")
    if pdf and pdf.suffix.lower() != ".pdf":
        raise InputError(f"{pdf}: would be replaced by a PDF. Give --pdf a name that ends in .pdf.")
    settings = _settings(set_ or [])

    def show() -> None:
        loaded = load_problem(problem)
        if seed is None:
            variant = draw.reference(loaded, settings=settings)
        else:
            variant = draw.draw(loaded, seed, settings=settings)
        with loaded.typesetting():
            _show(variant, as_json, pdf)

    if watch:
        _on_each_save(problem_path(problem), show)
    else:
        show()


def _show(variant: Variant, as_json: bool, pdf: Path | None) -> None:
    if pdf:
        from cribwright.files import write_whole
        from cribwright.render.documents.papers import problem_document
        from cribwright.render.engines import to_pdf

        write_whole(pdf, to_pdf(problem_document(variant)))
    if as_json:
        solved = {"problem": variant.problem.id, "inputs": variant.inputs, "values": variant.values}
        print(json.dumps(solved, indent=2, default=lambda z: {"real": z.real, "imag": z.imag}))
    elif pdf:
        print(f"Wrote {pdf}", flush=True)
    else:
        from cribwright.cli.write.terminal import print_solution

        print_solution(variant.solution())


def _settings(pairs: list[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise InputError(f'--set {pair}: write NAME=VALUE, such as --set torque="40 N m".')
        if name in settings:
            raise InputError(f"--set gives '{name}' twice. Keep one of them.")
        settings[name] = value
    return settings


def _on_each_save(path: Path, action: Callable[[], None]) -> None:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file to watch. Check the path.")
    print(f"Watching {path}. Press Ctrl+C to stop.", flush=True)
    last = None
    try:
        while True:
            try:
                # Some file systems keep the time only to the second.
                saved = path.stat().st_mtime_ns, path.read_bytes()
                if saved != last:
                    last = saved
                    action()
            except FileNotFoundError:
                pass  # some editors save by removing the file and writing it again
            except CribwrightError as error:
                typer.echo(f"Error: {error}", err=True)
            time.sleep(0.2)
    except KeyboardInterrupt:
        return


def check(
    problems: Annotated[
        list[str] | None,
        typer.Argument(metavar="[PROBLEM]...", help="Bank ids or .py files. Default: the bank."),
    ] = None,
    variants: Annotated[int, typer.Option(min=1, help="How many variants of each to run.")] = 200,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes to use. Default: one a core.")] = None,
) -> None:
    """Run problems over many variants, and report what would trouble a candidate."""
    from cribwright.cli.write.check import prove

    if not prove(problems or [], variants, jobs):
        raise typer.Exit(1)


class Starter(StrEnum):
    PROBLEM = "problem"
    EXAM = "exam"


def new(
    kind: Annotated[Starter, typer.Argument(metavar="problem|exam")],
    name: Annotated[str, typer.Argument(help="The file to make, such as my-beam.")],
) -> None:
    """Write a short working problem or exam file to start from."""
    from cribwright.cli.write.starters import write_starter

    path = write_starter(kind.value, name)
    if kind is Starter.PROBLEM:
        print(f"Wrote {path}. Try:\n  cribwright solve {path}\n  cribwright check {path}")
    else:
        print(f"Wrote {path}. Try:\n  cribwright build {path} --count 3 -o output/{path.stem}")
