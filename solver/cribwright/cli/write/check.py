"""Running `check` on all cores, and printing what it finds."""

from functools import partial

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from cribwright.answers.kinds import kind_of
from cribwright.parallel import in_order, job_count
from cribwright.render.documents.papers import problem_document, small_print
from cribwright.render.engines import to_pdf
from cribwright.variants.check import Findings, Spread, check, repeat_flag
from cribwright.working.api.loading import bank, load_problem

_MOST_LISTED = 6


def prove(names: list[str], variants: int, jobs: int | None) -> bool:
    """True if every problem passes."""
    for name in names:
        load_problem(name)  # a wrong name is reported before any long run
    names = names or [problem.id for problem in bank()]
    console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
    failed = 0
    found = in_order(partial(_findings, variants), names, min(job_count(jobs), len(names)))
    for name, findings in zip(names, found, strict=True):
        _print(console, name, findings)
        failed += bool(findings.failures)
    console.print(f"{len(names) - failed} of {len(names)} problems pass.", style="bold")
    return not failed


def _findings(variants: int, name: str) -> Findings:
    return check(load_problem(name), variants, lambda variant: to_pdf(problem_document(variant)), small_print)


def _print(console: Console, name: str, findings: Findings) -> None:
    verdict = ("FAILS", "bold red") if findings.failures else ("passes", "bold green")
    console.print(Text.assemble((findings.problem, "bold"), " ", verdict))
    console.print(
        f"  {findings.drawn} variants, {findings.distinct} distinct; "
        f"{findings.rejection_rate:.0%} of draws rejected; {findings.typeset} extreme ones typeset"
    )
    for reason, times in findings.rejections.most_common(3):
        console.print(f"  rejected {times / findings.attempts:.0%}: {reason}", style="dim")
    if findings.spreads:
        table = Table("answer", "spread", "distinct", "tolerance", box=None, header_style="underline")
        for spread in findings.spreads.values():
            keys = kind_of(spread.box).spread(spread.values, spread.box)
            table.add_row(spread.box.name, keys, str(len(set(spread.values))), _tolerances(spread))
        console.print(Padding(table, (0, 1), expand=False), soft_wrap=False)
    for warning in findings.warnings:
        console.print(f"  warning: {warning}", style="yellow")
    for fault, seeds in list(findings.failures.items())[:_MOST_LISTED]:
        console.print(f"  failure: {fault}", style="red")
        if seeds:
            console.print(
                f"    in {len(seeds)} of the runs. Repeat it: cribwright solve {name} {repeat_flag(seeds[0])}"
            )
    if len(findings.failures) > _MOST_LISTED:
        console.print(f"  and {len(findings.failures) - _MOST_LISTED} other failures", style="red")
    console.print()


def _tolerances(spread: Spread) -> str:
    if not kind_of(spread.box).is_measured:
        return ""
    ends = dict.fromkeys([min(spread.tolerances), max(spread.tolerances)])
    return " to ".join(f"{100 * tolerance:g}%" for tolerance in ends)
