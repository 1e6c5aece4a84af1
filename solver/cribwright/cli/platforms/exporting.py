"""The `export` commands, for learning platforms."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from cribwright.cli.console import progress_bar
from cribwright.cli.options import ExamPath
from cribwright.errors import InputError
from cribwright.files import write_whole

if TYPE_CHECKING:
    from cribwright.exchange.platforms.exported_variants import Export, ExportedVariants

export = typer.Typer(
    help="Write an exam's questions as a file for Moodle or Canvas.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Output = Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")]
Variants = Annotated[int, typer.Option(metavar="N", help="How many variants of each problem.")]
Seed = Annotated[
    int | None, typer.Option(metavar="N", help="Draw the same variants again. Without it they are random.")
]


@export.command()
def moodle(
    exam: ExamPath,
    output: Output,
    variants: Variants = 10,
    seed: Seed = None,
    examiner_marks: Annotated[
        bool,
        typer.Option("--examiner-marks", help="Collect formulae and written answers, for you to mark."),
    ] = False,
) -> None:
    """Moodle XML: a category of cloze questions for each problem."""
    from cribwright.exchange.platforms.moodle.export import moodle_export

    exported = _exported(exam, output, ".xml", variants, seed)
    with progress_bar("Drawing figures") as progress:
        made = moodle_export(exported, examiner_marks, progress)
    _deliver(made, output, "Moodle", "Import it into a question bank as 'Moodle XML format'.")


@export.command()
def qti(
    exam: ExamPath,
    output: Output,
    variants: Variants = 10,
    seed: Seed = None,
    one_quiz: Annotated[
        bool,
        typer.Option("--one-quiz", help="One quiz that draws variants. You mark questions of several boxes."),
    ] = False,
) -> None:
    """A QTI 1.2 package for Canvas: a quiz for each version of the paper."""
    from cribwright.exchange.platforms.canvas.export import canvas_export

    exported = _exported(exam, output, ".zip", variants, seed)
    with progress_bar("Drawing figures") as progress:
        made = canvas_export(exported, one_quiz, progress)
    _deliver(made, output, "Canvas", "Import it under Import Course Content as a 'QTI .zip file'.")


def _exported(exam: Path, output: Path, suffix: str, variants: int, seed: int | None) -> ExportedVariants:
    from cribwright.exam.config.load import load_exam
    from cribwright.exchange.platforms.exported_variants import draw_exported

    if output.suffix.lower() != suffix:
        raise InputError(
            f"{output}: the platform takes a {suffix} file. Give -o a name that ends in {suffix}."
        )
    return draw_exported(load_exam(exam), variants, seed)


def _deliver(made: Export, output: Path, platform: str, how: str) -> None:
    write_whole(output, made.content)
    size = len(made.content)
    typer.echo(f"Wrote {output} ({f'{size / 1e6:.1f} MB' if size >= 1e6 else f'{size / 1e3:.0f} kB'}). {how}")
    typer.echo("\n".join([*made.summary, "", f"{platform} cannot carry:"]))
    typer.echo("\n".join(f"  - {limit}" for limit in made.limits))
