"""Where a table comes from, how large it may be, and how messages name a place in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from cribwright.english import listing
from cribwright.errors import InputError

MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 250_000_000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 10_000_000
MAX_CELL_CHARACTERS = 32_767  # the most that Excel keeps in a cell


@dataclass(frozen=True, slots=True)
class Upload:
    """A file's content, with the name that messages call it by."""

    name: str
    content: bytes


Source = Path | str | Upload


def load(source: Source) -> Upload:
    """The source's bytes, if there are some and not too many."""
    if not isinstance(source, Upload):
        path = Path(source)
        try:
            with path.open("rb") as file:
                source = Upload(str(path), file.read(MAX_FILE_BYTES + 1))
        except OSError as error:
            raise InputError(
                f"{path}: cannot be read ({error.strerror}). Give the path of a CSV file or a workbook."
            ) from error
    if len(source.content) > MAX_FILE_BYTES:
        raise InputError(
            f"{source.name}: is larger than the limit of {MAX_FILE_BYTES // 10**6} MB. Split it up."
        )
    if not source.content.strip():
        raise InputError(f"{source.name}: is empty. Save or download it again.")
    return source


def check_extent(name: str, rows: int, columns: int) -> None:
    """Refuse a sheet that reaches too far, before memory is spent on it."""
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{place(name, rows, columns - 1)}: the table reaches beyond the limit of {MAX_ROWS:,} rows, "
            f"{MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Delete any stray cells, or split the file."
        )


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column counted from 0."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def place(name: str, row: int, column: int | None = None) -> str:
    return f"{name}, row {row}" + ("" if column is None else f", column {column_letters(column)}")


def quoted(text: str) -> str:
    """A cell's text, made short and printable for a message."""
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f"'{shown}{'...' if len(text) > 60 else ''}'"


def rows_named(numbers: Iterable[int]) -> str:
    rows = list(numbers)
    return f"row{'s' if len(rows) > 1 else ''} {listing(rows)}"
