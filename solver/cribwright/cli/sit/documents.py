"""Printing: the papers and cribs of `build`, and the `examples` command."""

from pathlib import Path
from typing import Annotated

import typer

from cribwright.cli.console import progress_bar, warn
from cribwright.cli.options import ExamPath
from cribwright.english import counted
from cribwright.errors import InputError


def examples(
    exam: ExamPath,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The PDF to write.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed gives other numbers.")] = 1,
    engine: Annotated[str, typer.Option(metavar="typst|latex|html", help="What sets the pages.")] = "typst",
) -> None:
    """Make an examples sheet for teaching: an exam's questions, with the answers at the end."""
    from cribwright.exam.config.load import load_exam
    from cribwright.render.documents.from_sitting import examples_of
    from cribwright.render.engines import engine_named
    from cribwright.render.output.print_sitting import gathered_warnings, write_document

    if output.suffix.lower() != ".pdf":
        raise InputError(f"{output}: an examples sheet is a PDF. Give -o a name that ends in .pdf.")
    missing = engine_named(engine).missing()
    with gathered_warnings() as notes:
        write_document(examples_of(load_exam(exam), seed), output, engine)
    warn(notes)
    typer.echo(
        f"Only the source was written, in {output.parent}. {missing}"
        if missing
        else f"Examples sheet: {output}"
    )


def print_with_progress(
    sitting_folder: Path, engine: str = "typst", jobs: int | None = None, cribs: bool = True
) -> None:
    """Print what the sitting lacks, and say where everything is."""
    from cribwright.render.output.print_sitting import CONTINUATION, GUIDE, print_sitting

    with progress_bar("Printing papers and cribs" if cribs else "Printing papers") as progress:
        printed = print_sitting(sitting_folder, engine=engine, jobs=jobs, progress=progress, cribs=cribs)
    warn(printed.notes)
    if printed.missing:
        typer.echo(f"The sources were written, but no PDFs. {printed.missing}")
    else:
        typer.echo(
            f"Printed {counted(printed.new, 'PDF')}." if printed.new else "Every PDF was printed already."
        )
    typer.echo(f"Papers: {sitting_folder / 'papers'}")
    if (sitting_folder / "answer-sheets").is_dir():
        typer.echo(f"Their answer sheets: {sitting_folder / 'answer-sheets'}")
    typer.echo(f"Cribs: {sitting_folder / 'cribs'}" if cribs else "Cribs: build again without --no-cribs.")
    if cribs and not printed.missing:
        typer.echo(f"For markers: {sitting_folder / GUIDE}")
    for path in printed.print_files:
        typer.echo(f"For two-sided printing: {path}")
    typer.echo(f"Spare continuation sheets: {sitting_folder / CONTINUATION}")
    if printed.answers_sheet:
        typer.echo(f"Numerical answers: {printed.answers_sheet}")
