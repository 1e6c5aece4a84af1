"""Giving letters to the parts of a formula that is too wide to print legibly in one piece."""

import re
from collections.abc import Iterator

from cribwright.latex import width_of

TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_LEAST_WORTH_NAMING = 5  # ems
_HOLD_MATHS = (r"\frac", r"\dfrac", r"\tfrac", r"\sqrt")


class Names:
    """Script capitals for the parts of one line of working, such as the top and bottom of a fraction."""

    def __init__(self, line: str) -> None:
        self._free = (name for letter in _LETTERS if (name := rf"\mathcal{{{letter}}}") not in line)
        self.parts: dict[str, str] = {}  # the name of each

    def narrowed(self, latex: str, room: float) -> str:
        """With letters for its widest parts, until it fits `room` ems or has no more to give."""
        while width_of(latex) > room:
            spans = [(width_of(latex[start:end]), start, end) for start, end in _inner_spans(latex)]
            # The first of the widest is named first, so the letters mostly come in reading order.
            worth = [span for span in spans if span[0] > _LEAST_WORTH_NAMING]
            too_wide = [span for span in worth if span[0] > room]
            if not worth:
                break
            _, start, end = too_wide[0] if too_wide else max(worth, key=lambda span: span[0])
            part = latex[start:end].strip()
            if part not in self.parts:
                if (name := next(self._free, None)) is None:
                    break
                self.parts[part] = name
            latex = f"{latex[:start]} {self.parts[part]} {latex[end:]}"
        return latex


def _inner_spans(latex: str) -> Iterator[tuple[int, int]]:
    """The insides of the outermost fractions, roots and growing brackets."""
    tokens = list(TOKEN.finditer(latex))
    depth, start, arguments = 0, None, 0
    for place, token in enumerate(tokens):
        if token[0] in ("{", r"\left", r"\begin"):
            if not depth and token[0] == r"\left":
                start = next(after.end() for after in tokens[place + 1 :] if not after[0].isspace())
            elif not depth and token[0] == "{" and arguments:
                start, arguments = token.end(), arguments - 1
            depth += 1
        elif token[0] in ("}", r"\right", r"\end"):
            depth -= 1
            if not depth and start is not None:
                yield start, token.start()
                start = None
        elif not depth and token[0] in _HOLD_MATHS:
            arguments = 1 if token[0] == r"\sqrt" else 2
        elif not depth and token[0].isalnum():
            arguments = 0  # as in \frac12, or a root with an index
