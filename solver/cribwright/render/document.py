"""A document ready to print, whatever the engine. Plain data: every decision has been made.

A `str` is plain text, which an engine must escape, unless its comment says that it is LaTeX.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from cribwright.exam.issue.page_codes import PageCode
from cribwright.render.style import Style


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    bold: bool = False
    italic: bool = False
    code: bool = False


@dataclass(frozen=True, slots=True)
class Maths:
    latex: str


@dataclass(frozen=True, slots=True)
class LineBreak:
    pass


Inline = Span | Maths | LineBreak
Text = tuple[Inline, ...]
Floats = Literal["", "anywhere", "below"]  # "below" is never above the text that comes before it
Align = Literal["left", "center", "right"]


@dataclass(frozen=True, slots=True)
class Heading:
    """Stays with what follows it. Levels 1 and 2 become bookmarks."""

    text: Text
    level: int = 1  # 1 to 3
    aside: str = ""  # at the right of the same line, such as "20 marks"


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Text
    marks: str = ""  # in the right margin beside the last line, such as "[4]"
    centred: bool = False
    small: bool = False
    keep_with_next: bool = False


@dataclass(frozen=True, slots=True)
class Items:
    items: tuple[tuple[Block, ...], ...]
    start: int | None = None  # the first number; None for bullets


@dataclass(frozen=True, slots=True)
class PrintedTable:
    """Centred under its caption, with rules above and below the headings and at the foot."""

    headings: tuple[Text, ...]  # empty for a table that has none
    rows: tuple[tuple[Text, ...], ...]
    aligns: tuple[Align, ...]
    widths: tuple[float, ...]  # mm, with the cells' padding; together they fit the line
    caption: Text = ()  # with its label
    marked_row: int | None = None  # shaded
    scale: float = 1  # of the type, for a table that is too wide at full size
    breakable: bool = False  # it is long enough to run over a page, repeating its headings
    keep_with_next: bool = False


@dataclass(frozen=True, slots=True)
class Image:
    svg: str
    width: float  # mm, as it is to be printed
    height: float
    description: str
    caption: Text = ()  # with its label; below the image
    keep_with_next: bool = False
    # Where it would not fit, the text goes on and it moves to the top or foot of a page.
    floats: Floats = ""


@dataclass(frozen=True, slots=True)
class Row:
    """LaTeX in display style. The rows of one `DisplayMaths` line up between `left` and `right`."""

    left: str
    right: str  # begins with its relation, or with \qquad where it continues the row above
    answer: str = ""  # follows `right`, double-underlined


@dataclass(frozen=True, slots=True)
class DisplayMaths:
    """Displayed maths, `style.INDENT` from the left, which stays on one page with its reason."""

    rows: tuple[Row, ...]
    reason: Text = ()
    tag: str = ""  # at the right, such as "(1)"
    scale: float = 1  # of the type, for a formula that cannot be broken to fit the line
    marks: str = ""  # in the right margin beside the last row
    has_named_parts: bool = False  # it was too wide, so letters stand for parts of it
    keep_with_next: bool = False

    @property
    def depth(self) -> float:
        """Roughly how many ems its last row hangs below its baseline, on which the marks stand."""
        last = "".join(row.left + row.right + row.answer for row in self.rows[-1:])
        return 0.7 if r"\frac" in last else 0.2


@dataclass(frozen=True, slots=True)
class Callout:
    """Set off from the text, `style.INSET` from its left: a question by a rule, the others in small type."""

    blocks: tuple[Block, ...]
    tone: Literal["question", "note", "warning"] = "note"
    title: Text = ()
    marks: str = ""  # in the right margin beside the title

    @property
    def contents(self) -> tuple[Block, ...]:
        """The blocks, under the title as a paragraph."""
        if not (self.title or self.marks):
            return self.blocks
        return (Paragraph(self.title, self.marks, keep_with_next=bool(self.blocks)), *self.blocks)


@dataclass(frozen=True, slots=True)
class Part:
    """Blocks set in by `style.INDENT`, with a label beside their first line."""

    label: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True, slots=True)
class AnswerBox:
    """Its label and caption, and on the same page the whole of the place to write in."""

    label: str
    caption: Text = ()
    marks: str = ""  # in the right margin
    symbol: str = ""  # LaTeX, with its equals sign
    unit: str = ""  # LaTeX
    options: tuple[Text, ...] = ()
    lines: int = 0
    clear: float = 0  # mm of unruled space for a sketch or a matrix
    wide: bool = False  # the box takes a line of its own
    keep_with_next: bool = False

    @property
    def shape(self) -> Literal["choice", "sketch", "written", "wide", "short"]:
        """Options to tick, clear space, ruled lines, a box under its caption, or a box beside it."""
        if self.options:
            return "choice"
        return "sketch" if self.clear else "written" if self.lines else "wide" if self.wide else "short"


@dataclass(frozen=True, slots=True)
class WorkingSpace:
    """A faint frame for a candidate's working, which grows into what is left over on its page."""

    caption: str
    question: int | None
    height: float = 0  # mm at least; with none, it appears only where there is `LEAST_SPARE` to fill
    stretch: float = 1  # its claim on what is left over, against the others on the page
    keep_with_next: bool = False


LEAST_SPARE = 24  # mm


@dataclass(frozen=True, slots=True)
class Columns:
    """Blocks side by side, in columns whose widths are in proportion to `shares`, or else equal."""

    columns: tuple[tuple[Block, ...], ...]
    shares: tuple[float, ...] = ()
    level: Literal["top", "bottom"] = "top"
    keep_with_next: bool = False


@dataclass(frozen=True, slots=True)
class PageBreak:
    """What follows starts a page. It never makes an empty one."""

    filler: str = ""  # with this caption, a page of working space is added if that reaches a new sheet


Block = (
    Heading
    | Paragraph
    | Items
    | PrintedTable
    | Image
    | DisplayMaths
    | Callout
    | Part
    | AnswerBox
    | WorkingSpace
    | Columns
    | PageBreak
)


@dataclass(frozen=True, slots=True)
class Cover:
    """The titles, under the style's logo: a page of their own, or the top of the first page."""

    title: str
    institution: str = ""
    course: str = ""
    subtitle: str = ""  # such as "Crib"
    details: tuple[str, ...] = ()  # a line each: the date, the time allowed
    fields: tuple[tuple[str, str], ...] = ()  # ("Candidate", "A017"); an empty value is a line to write on
    blocks: tuple[Block, ...] = ()  # the rubric, and the QR code
    whole_page: bool = False


@dataclass(frozen=True, slots=True)
class Document:
    """Every page ends with `footer` at the left and its number at the right."""

    kind: str  # "paper", "crib", "answers", "examples" and so on: the name of its template, if it has one
    title: str  # for the file's metadata
    blocks: tuple[Block, ...]
    style: Style
    cover: Cover | None = None
    header: str = ""  # at the top of every page but the first
    footer: str = ""
    code: PageCode | None = None  # what the codes on its pages share, if it is to be scanned
    filler: str = ""  # with a code: the caption of the working space that makes the number of pages even
    page_words: tuple[str, str] = ("Page ", " of ")  # before a page's number, and before the total

    def walk(self) -> Iterator[Block]:
        """Every block, however deeply it is nested, in reading order."""
        return walk((*(self.cover.blocks if self.cover else ()), *self.blocks))


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        if isinstance(block, Callout | Part):
            yield from walk(block.blocks)
        elif isinstance(block, Items | Columns):
            for group in block.items if isinstance(block, Items) else block.columns:
                yield from walk(group)


def plain(text: str, *, bold: bool = False, italic: bool = False) -> Text:
    """Text that prints as typed."""
    return (Span(text, bold, italic),) if text else ()
