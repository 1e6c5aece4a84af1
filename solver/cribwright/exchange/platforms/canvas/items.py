"""Variants as the items of a Canvas quiz. An item takes one answer, and its text has a limit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from cribwright.answers.accepted_ranges import AcceptedRange
from cribwright.answers.kinds import kind_of
from cribwright.answers.kinds.base import NumberGap, OptionGap
from cribwright.answers.rules import Rules
from cribwright.errors import InputError
from cribwright.exchange.platforms.canvas import units
from cribwright.exchange.platforms.exported_variants import Series
from cribwright.exchange.platforms.pages import Blocks, Page, edited, page_of, remark
from cribwright.exchange.platforms.pictures import Pictures
from cribwright.render.document import AnswerBox, Block, Maths, Paragraph, plain, walk
from cribwright.render.document import Items as OptionList
from cribwright.render.engines.html.fragments import platform_html
from cribwright.variants.variant import Variant
from cribwright.working.model.keys import Key

FIGURE_FOLDER = "images"
# Canvas throws away a text of over 16,384 characters, counted after it has rewritten the links.
_LONGEST_TEXT = 15_000
# It refuses to save a question whose comment has over 5,120.
_LONGEST_COMMENT = 5_000
_LINK_GROWTH = 250  # what Canvas may add to each figure's tag
_STYLE = re.compile(r'(<\w+[^<>]*?) style="[^"]*"')
_CELL_STYLE = re.compile(r'(<t[dh]\b[^<>]*?) style="[^"]*"')


@dataclass(frozen=True, slots=True)
class Item:
    kind: Literal["numerical", "multiple_choice", "essay", "text_only"]
    title: str
    text: str  # HTML
    marks: float = 0
    solution: str = ""  # HTML
    spans: tuple[AcceptedRange, ...] = ()
    options: tuple[str, ...] = ()
    right_options: tuple[str, ...] = ()


class Items:
    """Makes the items of one problem's variants, which all ask in the same units."""

    def __init__(self, series: Series, rules: Rules, pictures: Pictures) -> None:
        self.series = series
        self._rules = rules
        self._pictures = pictures
        ranges: dict[str, list[AcceptedRange]] = {}
        for key in (key for variant in series.variants for key in variant.keys):
            if isinstance(gap := kind_of(key.box).export(key, rules), NumberGap):
                ranges.setdefault(key.box.label(series.number), []).extend(gap.right)
        self.powers = {label: units.power_for(right) for label, right in ranges.items()}
        self.abridged: list[str] = []  # the items whose comments had no room for the working

    def in_turn(self, variant: Variant) -> Iterator[Item]:
        """An item for each box, to be shown in this order, and then the data sheet."""
        page = page_of(variant, self.series.number)
        for label, asked, solved in page.by_box():
            *lead, text = self._texts(self._asking(asked, page.keys[label], label))
            yield from (Item("text_only", f"Q{self.series.number}", piece) for piece in lead)
            yield self._for_box(page, label, text, solved)
        for text in self._texts(page.data) if page.data else ():
            yield Item("text_only", f"Data for Q{self.series.number}", text)

    def whole(self, variant: Variant) -> Item:
        """The variant as one item, which a group can draw. With several boxes it can only be an essay."""
        page = page_of(variant, self.series.number)
        if len(page.keys) == 1:
            [(label, key)] = page.keys.items()
            text = self._html(self._asking(page.question, key, label) + page.data)
            return self._for_box(page, label, self._checked(text), page.crib)
        how = remark("Give all your answers in the one box below, each after its label.")
        text = self._html((*page.question, how, *page.data), options_listed=True)
        comment = self._comment(page, page.crib, f"Q{self.series.number}")
        return Item("essay", self.series.name, self._checked(text), variant.marks, comment)

    def _for_box(self, page: Page, label: str, text: str, solved: Blocks) -> Item:
        key = page.keys[label]
        item = Item("essay", label, text, key.box.marks, self._comment(page, solved, label))
        match kind_of(key.box).export(key, self._rules):
            case OptionGap(right, several=False):
                return replace(item, kind="multiple_choice", options=key.box.options, right_options=right)
            case NumberGap(right=ranges):
                scaled = (units.scaled(x, self.powers[label]).to_place(units.LAST_PLACE) for x in ranges)
                return replace(item, kind="numerical", spans=tuple(scaled))
        return item

    def _comment(self, page: Page, solved: Blocks, name: str) -> str:
        """The fullest that Canvas takes: the working, the answers with their notes, or those alone."""
        working = self._html(solved)
        for markup in (working, _unstyled(working)):
            if _fits_comment(markup):
                return markup
        self.abridged.append(name)
        answers = [block for block in walk(solved) if page.is_answer(block)]
        for kept in (answers, [replace(answer, blocks=()) for answer in answers], []):
            markup = _unstyled(self._html((remark("The working is too long for Canvas to show."), *kept)))
            if _fits_comment(markup):
                break
        return markup

    def _asking(self, blocks: Blocks, key: Key, label: str) -> Blocks:
        def with_unit(block: Block) -> Blocks:
            if isinstance(block, AnswerBox) and kind_of(key.box).several_ticks:
                options = OptionList(tuple((Paragraph(option),) for option in block.options))
                return (block, options, remark("Type each option that applies."))
            if not isinstance(block, AnswerBox) or label not in self.powers:
                return (block,)
            shown = units.unit_latex(key.box.unit, self.powers[label])
            words = plain("Type the number alone", italic=True)
            if shown.startswith(r"\times"):
                words += (*plain(", without the ", italic=True), Maths(shown))
            elif shown:
                words += (*plain(", in ", italic=True), Maths(shown))
            return (replace(block, unit=shown), Paragraph(words + plain(".")))

        return edited(blocks, with_unit)

    def _html(self, blocks: Blocks, options_listed: bool = False) -> str:
        def control(box: AnswerBox) -> str | None:
            if box.options and options_listed:
                return None
            return "" if box.options or box.lines else "…"

        return platform_html(
            blocks,
            control=control,
            figure=lambda image: f"%24IMS-CC-FILEBASE%24/{FIGURE_FOLDER}/{self._pictures.name(image)}",
        )

    def _texts(self, blocks: Blocks) -> list[str]:
        """In as few texts as Canvas's limit allows."""
        texts = [""]
        for block in blocks:
            markup = self._checked(self._html((block,)))
            if len(texts[-1]) + len(markup) > _LONGEST_TEXT:
                texts.append("")
            texts[-1] += markup
        return texts

    def _checked(self, markup: str) -> str:
        if len(markup) > _LONGEST_TEXT:
            # Most of a large table, such as the normal distribution's, is the style of its cells.
            markup = _CELL_STYLE.sub(r"\1", markup).replace("<table", '<table cellpadding="4"')
        if len(markup) > _LONGEST_TEXT:
            raise InputError(
                f"{self.series.problem.filename}: Q{self.series.number} needs a text of {len(markup):,} "
                f"characters of HTML, and Canvas would discard one of over about {_LONGEST_TEXT:,}. "
                "Divide its longest table or part, and export without --one-quiz."
            )
        return markup


def _unstyled(markup: str) -> str:
    return _STYLE.sub(r"\1", markup)


def _fits_comment(markup: str) -> bool:
    return len(markup) + _LINK_GROWTH * markup.count("<img") <= _LONGEST_COMMENT
