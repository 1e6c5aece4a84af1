"""The arguments and options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

ExamPath = Annotated[Path, typer.Argument(metavar="EXAM.toml", help="The exam file.")]
Folder = Annotated[Path, typer.Argument(metavar="SITTING", help="The folder that `build` made.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Processes to use; all cores by default.")]
Encoding = Annotated[str | None, typer.Option(help="The file's encoding, if it is in doubt.")]
By = Annotated[str, typer.Option(metavar="NAME", help="Who decided, for the log.")]
