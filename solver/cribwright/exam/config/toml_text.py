"""The text of a TOML file as people save it, and the line on which each key stands."""

import codecs
import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from cribwright.errors import InputError

LARGEST_FILE = 1_000_000  # bytes

Address = tuple[str | int, ...]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_DOTTED})\s*\]\]?\s*(#.*)?$")
_ASSIGNMENT = re.compile(rf"\s*({_DOTTED})\s*=")
_MANGLED = re.compile(r"[\x00-\x08\x0b-\x1f]|\t(?:au|heta|imes|ext|an|frac)|\$\nu\b")
# What is most likely wrong with a line that TOML refuses, and what to do.
_SLIPS = (
    (r"^[^\"'#]*[“”„‘’]|^[^\"]*\"[^\"]*[“”]\s*$", 'It has curly quotes: type straight ones (") instead.'),
    (r"[\u00a0\u200b\u202f\ufeff]", "It has an invisible character, such as a no-break space: retype it."),
    (r'"[^"]*\\', "Text with a backslash goes in single quotes, such as 'problems\\beam.py'."),
    (r"^\s*```", "Delete the lines of backticks that came with the copied text."),
    (r"^\s*\[question\]", "Start each question with [[question]], in double brackets."),
    (r"=\s*\d{4}-\d\d-\d\d[T ]\d?\d:\d\d(?!:)", "Give a time with its seconds: 2027-05-12 09:00:00."),
    (r"=\s*\d+,\d+\s*$", "Write numbers with a decimal point."),
    (r"""=\s*(?!true\b|false\b)[^\s"'\[{]""", 'Text goes in quotes, such as title = "Machine Design".'),
)


@dataclass(frozen=True, slots=True)
class TomlText:
    path: Path
    text: str

    @classmethod
    def read(cls, path: Path) -> Self:
        if not path.is_file():
            cause = "is a folder" if path.is_dir() else "does not exist"
            raise InputError(f"{path}: {cause}. Give an exam file; `cribwright new exam NAME` writes one.")
        try:
            with path.open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}). Check its permissions.") from error
        if len(content) > LARGEST_FILE:
            raise InputError(f"{path}: is over {LARGEST_FILE:,} bytes. Give the exam's .toml file.")
        text = _decoded(path, content).replace("\r\n", "\n").replace("\r", "\n")
        return cls(path, text.lstrip("\ufeff").rstrip("\x1a"))

    def parse(self) -> dict[str, Any]:
        try:
            content = tomllib.loads(self.text)
        except RecursionError as error:
            raise InputError(f"{self.path}: its brackets nest too deeply to be an exam file.") from error
        except ValueError as error:
            lines = self.text.split("\n")
            where = re.search(r" \(at (?:line (\d+).*|end of document)\)$", str(error))
            number = int(where[1]) if where and where[1] else self.text.rstrip().count("\n") + 1
            cause = str(error)[: where.start()] if where else str(error)
            line = lines[number - 1]
            slips = (remedy for pattern, remedy in _SLIPS if re.search(pattern, line[:500]))
            remedy = next(slips, "Check its quotes and brackets.")
            if re.match("Cannot (overwrite|declare)", cause) and "[question]" not in line:
                remedy = "A key or table can be given only once."
            raise InputError(
                f"{self.path}, line {number}: is not valid TOML ({cause}). {remedy}\n    {line.strip()[:120]}"
            ) from error
        self._refuse_escapes(content, ())
        return content

    def _refuse_escapes(self, value: object, address: Address) -> None:
        """In double quotes TOML reads the start of `\\beta` or `\\frac` as a control character."""
        if isinstance(value, dict | list):
            for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
                self._refuse_escapes(inner, (*address, key))
        elif isinstance(value, str) and _MANGLED.search(value):
            raise InputError(
                f"{self.place(address)}: a backslash in double quotes has become a control character. "
                "Put text that has a backslash in single quotes."
            )

    def place(self, address: Sequence[str | int]) -> str:
        """The file and the line of that key, or else of the nearest table that holds it."""
        lines: dict[Address, int] = {}
        for found, number in self._keys():
            for length in range(1, len(found) + 1):
                lines.setdefault(found[:length], number)
        for length in range(len(address), 0, -1):
            if tuple(address[:length]) in lines:
                return f"{self.path}, line {lines[tuple(address[:length])]}"
        return str(self.path)

    def _keys(self) -> Iterator[tuple[Address, int]]:
        """TOML readers keep no positions, so the lines are looked through again."""
        table: Address = ()
        counts: dict[str, int] = {}
        in_long_string = False
        for number, line in enumerate(self.text.split("\n"), start=1):
            if not in_long_string and (header := _HEADER.match(line)):
                first, *rest = _names(header[2])
                if header[1] == "[[" and not rest:
                    counts[first] = counts.get(first, -1) + 1
                table = (first, counts[first], *rest) if first in counts else (first, *rest)
                yield table, number
            elif not in_long_string and (assignment := _ASSIGNMENT.match(line)):
                yield (*table, *_names(assignment[1])), number
            in_long_string ^= len(re.findall("\"\"\"|'''", line)) % 2 == 1


def _names(dotted: str) -> list[str]:
    return [name.strip("\"'") for name in re.findall(_KEY, dotted)]


def _decoded(path: Path, content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and content[:2].count(0) == 1:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    if content.startswith((b"PK\x03\x04", b"{\\rtf", b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: is a document or spreadsheet. An exam file is plain text, in TOML.")
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        # A few accents are too little to tell one code page from another, and they would be printed.
        number = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}, line {number}: is not {encoding.upper()} text. "
            "Save the file again, with UTF-8 as its encoding."
        ) from error
