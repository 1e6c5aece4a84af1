"""Moodle XML: a category for each problem, and in it a cloze question for each variant."""

import html
import re
from base64 import b64encode
from collections.abc import Callable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from cribwright.answers.kinds import kind_of
from cribwright.english import counted
from cribwright.exchange.platforms.exported_variants import Export, ExportedVariants, Series
from cribwright.exchange.platforms.moodle import cloze
from cribwright.exchange.platforms.pages import Blocks, Page, edited, page_of, remark
from cribwright.exchange.platforms.pictures import Pictures
from cribwright.exchange.platforms.unsupported import (
    BEYOND_MARKING,
    common_limits,
    labels_where,
    variety_notes,
)
from cribwright.exchange.platforms.xml_tree import add, xml_bytes
from cribwright.parallel import Progress
from cribwright.render.document import AnswerBox, Block, Image, walk
from cribwright.render.engines.html.fragments import platform_html
from cribwright.working.model.keys import Box

_LONGEST_NAME = 200  # Moodle keeps about 250 characters
_SLOT = re.compile(r"<gap (\d+)>")  # no text of an author's holds a bare <
_HOW_TO_TYPE = (
    "Type each number alone, such as 47.3 or -4.73e-5, in the unit shown beside its box. Use a decimal "
    "point, and the keyboard's hyphen for a minus. Type no unit, fraction or sum: Moodle reads only as far "
    "as the end of the first number, so it takes 1/2 for 1."
)
_TYPESET_MINUS = re.compile("\N{MINUS SIGN}(?=[0-9.])")


def moodle_export(
    exported: ExportedVariants, examiner_marks: bool = False, progress: Progress | None = None
) -> Export:
    """`examiner_marks` keeps the marks of formulae and written answers, for the examiner to award."""
    bank = _Bank(exported, examiner_marks)
    for pool in exported.questions:
        for series in pool:
            bank.add_series(series, pooled=len(pool) > 1)
    content = bank.finished(progress)
    return Export(content, tuple(bank.summary()), (*bank.limits(), *common_limits(exported)))


class _Bank:
    def __init__(self, exported: ExportedVariants, examiner_marks: bool) -> None:
        self._exported = exported
        self._examiner_marks = examiner_marks
        self._root = Element("quiz")
        self._pictures = Pictures()

    def add_series(self, series: Series, pooled: bool) -> None:
        names = [self._exported.exam.title, *([f"Q{series.number} pool"] if pooled else []), series.name]
        if pooled:
            names[-1] += f" ({series.problem.id})"  # the problems of a pool may share a title
        category = add(self._root, "question", type="category")
        add(category, "category/text", "/".join(["$course$", "top", *map(_category_name, names)]))
        info = f"Add one random question from here, and set its maximum mark to {self._marks(series):g}."
        add(add(category, "info", format="html"), "text", info)
        for index, variant in enumerate(series.variants, 1):
            question = add(self._root, "question", type="essay" if _is_essay(series) else "cloze")
            place = f"{index:0{len(str(len(series.variants)))}}"
            add(question, "name/text", f"{_name(series.name)}, variant {place}")
            page = page_of(variant, series.number)
            if _is_essay(series):
                self._fill_essay(question, page, series)
            else:
                self._fill_cloze(question, page, series)

    def finished(self, progress: Progress | None) -> bytes:
        encoded = {name: b64encode(png).decode() for name, png in self._pictures.files(progress).items()}
        for file in self._root.iter("file"):
            file.text = encoded[file.attrib["name"]]
        return xml_bytes(self._root)

    def summary(self) -> Iterator[str]:
        yield "Add a random question from each category to a quiz, and set its maximum mark:"
        for series in self._exported.series():
            marks, whole = self._marks(series), series.variants[0].marks
            share = "" if marks == whole else f" (of {whole:g} on paper)"
            yield f"  {series.name}: {counted(len(series.variants), 'variant')}, maximum {marks:g}{share}"
        for pool in self._exported.questions:
            if len(pool) > 1:
                yield f"For a pool, add just one: from 'Q{pool[0].number} pool' with its subcategories."
        yield from variety_notes(self._exported)

    def limits(self) -> Iterator[str]:
        exported = self._exported
        clozes = exported.keeping(lambda series: not _is_essay(series))
        if labels := labels_where(clozes, lambda key: not kind_of(key.box).is_exportable):
            yield f"{BEYOND_MARKING}: {labels} " + (
                "count as zero until you award their marks under Manual grading. Moodle will not remind you."
                if self._examiner_marks
                else "are asked, but carry no marks. To collect and mark them yourself, add --examiner-marks."
            )
        if labels := labels_where(
            clozes, lambda key: kind_of(key.box).several_ticks and (key.also or key.mistakes)
        ):
            yield f"Other right sets of ticks, and mistaken ones: each tick is marked by itself in {labels}."
        if labels_where(clozes, lambda key: kind_of(key.box).control == "number"):
            yield (
                "Checking what is typed: Moodle ignores whatever follows a number, so the key followed by "
                "'kN' or '/2' earns full marks. A decimal comma (on an English site) or a typeset minus sign "
                "earns nothing. Each question says how to type; look for these in the Responses report."
            )
        for series in exported.series():
            if _is_essay(series):
                yield f"Marking {series.name}: with no real number or choice, it is an essay for you."
            elif (factor := self._per_mark(series)) > 1:
                yield (
                    f"Fractions of a mark: the weights of {series.name} are {factor} times its marks. "
                    f"A maximum mark of {self._marks(series):g} in the quiz puts that right."
                )
        for pool in exported.questions:
            if len({round(self._marks(series), 6) for series in pool}) > 1:
                yield (
                    f"Equal marks in the pool of Q{pool[0].number}: Moodle marks more of one problem than of "
                    "another, and scales each to the one maximum that you set."
                )
        if exported.exam.rubric:
            yield "The rubric: put it in the quiz's description."

    def _counts(self, box: Box) -> bool:
        return self._examiner_marks or kind_of(box).is_exportable

    def _marks(self, series: Series) -> float:
        if _is_essay(series) or all(map(self._counts, series.boxes)):
            return series.variants[0].marks
        return sum(box.marks for box in series.boxes if self._counts(box))

    def _per_mark(self, series: Series) -> int:
        return cloze.weight_per_mark(box.marks for box in series.boxes if self._counts(box))

    def _fill_cloze(self, question: Element, page: Page, series: Series) -> None:
        def for_moodle(block: Block) -> Blocks:
            if not isinstance(block, AnswerBox) or kind_of(page.keys[block.label].box).is_exportable:
                return (block,)
            if self._examiner_marks:
                return (block, remark("The examiner marks this answer later."))
            note = remark("Not marked here: work it on paper, then compare it with the solution.")
            return (replace(block, symbol="", unit=""), note)

        notes = [_HOW_TO_TYPE] if any(kind_of(box).control == "number" for box in series.boxes) else []
        if (marks := self._marks(series)) != (whole := series.variants[0].marks):
            notes.append(f"Of the {whole:g} marks shown, {marks:g} are awarded here.")
        title, *asked = edited(page.question, for_moodle)
        blocks = (title, *([remark(" ".join(notes))] if notes else []), *asked, *page.data)
        keys = [key for key in page.keys.values() if self._counts(key.box)]
        slots = {key.box.label(series.number): f"<gap {index}>" for index, key in enumerate(keys)}
        text = self._add_html(question, "questiontext", blocks, lambda box: slots.get(box.label, ""))
        rules, per_mark = self._exported.rules, self._per_mark(series)
        # A number that a student copies from the question must be one that Moodle can read.
        markup = _TYPESET_MINUS.sub("-", cloze.defused(text.text or ""))
        text.text = _SLOT.sub(lambda slot: cloze.gap(keys[int(slot[1])], rules, per_mark), markup)
        self._add_html(question, "generalfeedback", page.crib)

    def _fill_essay(self, question: Element, page: Page, series: Series) -> None:
        self._add_html(question, "questiontext", page.question + page.data, lambda _: "…")
        self._add_html(question, "generalfeedback", page.crib)
        self._add_html(question, "graderinfo", page.crib)
        add(question, "defaultgrade", f"{self._marks(series):g}")
        add(question, "responseformat", "editor")
        add(question, "attachments", "1")

    def _add_html(
        self, question: Element, tag: str, blocks: Blocks, control: Callable[[AnswerBox], str] | None = None
    ) -> Element:
        """A field with its figures, which each field must hold for itself. Returns its text."""
        field = add(question, tag, format="html")
        markup = platform_html(
            blocks, control=control, figure=lambda image: f"@@PLUGINFILE@@/{self._pictures.name(image)}"
        )
        text = add(field, "text", markup)
        images = (block for block in walk(blocks) if isinstance(block, Image))
        for name in dict.fromkeys(map(self._pictures.name, images)):
            add(field, "file", name=name, path="/", encoding="base64")
        return text


def _is_essay(series: Series) -> bool:
    return not any(kind_of(box).is_exportable for box in series.boxes)


def _name(text: str) -> str:
    """Moodle strips tags from a name, and shows its entities as characters."""
    name = html.escape(" ".join(text.split()), quote=False)
    return name if len(name) <= _LONGEST_NAME else re.sub(r"&\w*$", "", name[:_LONGEST_NAME]) + "…"


def _category_name(text: str) -> str:
    """A slash is doubled, and kept by a space from joining the slash between two names."""
    return re.sub(r"^(?=/)|(?<=/)$", " ", _name(text).replace("/", "//"))
