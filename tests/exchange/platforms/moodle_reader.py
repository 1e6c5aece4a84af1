"""Reads and marks Moodle XML by the rules of Moodle's importer and of its cloze and numerical types."""

import html
import re
from base64 import b64decode
from dataclasses import dataclass

from lxml import etree
from lxml.html import fragment_fromstring

KINDS = "NUMERICAL|NM|(?:MULTICHOICE|MULTIRESPONSE|SHORTANSWER)(?:_[A-Z]+)?|M[CR][VH]?S?|SAC?|MWC?"
OPENING = re.compile(rf"\{{([0-9]*):({KINDS}):")
CREDIT = re.compile(r"=|%(-?[0-9]+(?:[.,][0-9]*)?)%")
UNSIGNED = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?"
LIMITS = re.compile(rf"(-?{UNSIGNED})(?::(-?{UNSIGNED}))?")


def shown(markup):
    """What a browser displays."""
    return fragment_fromstring(markup, create_parent="div").text_content()


@dataclass
class Alternative:
    credit: float
    answer: str
    feedback: str


@dataclass
class Gap:
    weight: int
    kind: str
    alternatives: list

    def match(self, typed):
        """The first alternative that fits."""
        return next((each for each in self.alternatives if self._fits(each.answer, typed)), None)

    def marks(self, typed):
        if self.kind == "MULTIRESPONSE":  # the right options are scaled to add up to 1
            whole = sum(each.credit for each in self.alternatives if each.credit > 0)
            credits = (self.match(option).credit for option in typed)
            return self.weight * max(0, sum(x / whole if x > 0 else x for x in credits))
        found = self.match(typed)
        return self.weight * found.credit if found else 0

    def _fits(self, answer, typed):
        if self.kind == "NUMERICAL":
            centre, margin = (float(part or 0) for part in LIMITS.fullmatch(answer).groups())
            margin += 1e-14 * max(margin, abs(centre), 1e-14)
            return centre - margin <= float(typed) <= centre + margin
        if self.kind == "SHORTANSWER":
            return re.fullmatch(".*".join(map(re.escape, answer.split("*"))), typed, re.I | re.S)
        return shown(answer) == typed


@dataclass
class Question:
    kind: str
    category: list
    name: str
    text: str  # with {#n} for each gap
    gaps: list
    feedback: str
    files: dict  # by field, and then by name
    node: object


def _until(text, start, stops):
    """The index of the first stop that no backslash precedes."""
    return next(i for i in range(start, len(text)) if text[i] in stops and text[i - 1] != "\\")


def _decoded(text):
    complete = re.sub(r"&(?:\w+|#\d+);", lambda entity: html.unescape(entity[0]), text)
    return complete.replace("\\}", "}").replace("\\#", "#")


def _alternatives(text, at):
    found = []
    while not found or text[at - 1] == "~":
        credit = 0
        if prefix := CREDIT.match(text, at):
            credit, at = 1 if prefix[0] == "=" else float(prefix[1]) / 100, prefix.end()
        middle = _until(text, at + 1, "~#}")
        end = _until(text, middle + 1, "~}") if text[middle] == "#" else middle
        found.append(Alternative(credit, _decoded(text[at:middle]), _decoded(text[middle + 1 : end])))
        at = end + 1
    return found, at


def extract_gaps(text):
    gaps = []
    while opening := OPENING.search(text):
        alternatives, end = _alternatives(text, opening.end())
        assert any(each.credit == 1 for each in alternatives), "Moodle refuses a gap with no right answer"
        if opening[2] == "NUMERICAL":
            assert all(LIMITS.fullmatch(each.answer) for each in alternatives)
        gaps.append(Gap(int(opening[1] or 1), opening[2], alternatives))
        text = f"{text[: opening.start()]}{{#{len(gaps)}}}{text[end:]}"
    assert re.findall(r"\{#(\d+)\}", text) == [str(n + 1) for n in range(len(gaps))]
    return text, gaps


def read_moodle(content):
    questions, category = [], None
    for node in etree.fromstring(content).iterchildren("question"):
        if (kind := node.get("type")) == "category":
            names = re.split(r"(?<!/)/(?!/)", node.findtext("category/text"))
            category = [shown(name.replace("//", "/").strip()) for name in names]
            continue
        text, gaps = node.findtext("questiontext/text"), []
        if kind == "cloze":
            text, gaps = extract_gaps(text)
            assert gaps, "Moodle refuses a cloze question with no gap"
        files = {
            field.tag: {file.get("name"): b64decode(file.text) for file in field.iterchildren("file")}
            for field in node
        }
        name, feedback = shown(node.findtext("name/text")), node.findtext("generalfeedback/text")
        questions.append(Question(kind, category, name, text, gaps, feedback, files, node))
    return questions
