"""A cursor over the tokens of a LaTeX formula."""

import re
from typing import NoReturn

from cribwright.errors import RenderError

# A formula's shape has a private character in place of each digit, so that it is converted only once.
FIRST_MASK = 0xF0000
DIGIT = "[0-9\U000f0000-\U000fffff]"
_TOKEN = re.compile(rf"\\[A-Za-z]+|\\.|{DIGIT}+(?:\.{DIGIT}+)?|.", re.DOTALL)
is_number = re.compile(DIGIT).match


class Tokens:
    def __init__(self, latex: str) -> None:
        self._latex = latex
        self._ahead: list[str] = _TOKEN.findall(latex)[::-1]

    def fail(self, reason: str) -> NoReturn:
        raise RenderError(f"In the formula ${self._latex}$: {reason}")

    def peek(self) -> str:
        """The next token that is not white space; empty at the end."""
        while self._ahead and self._ahead[-1].isspace():
            self._ahead.pop()
        return self._ahead[-1] if self._ahead else ""

    def take(self) -> str:
        return self._ahead.pop() if self.peek() else ""

    def skip(self, token: str) -> bool:
        return self.peek() == token and bool(self._ahead.pop())

    def expect(self, token: str) -> None:
        if not self.skip(token):
            self.fail(f"{token} is missing.")

    def split_number(self) -> None:
        r"""An argument with no braces is one digit, as in \frac12."""
        if is_number(self.peek()) and len(self.peek()) > 1:
            number = self._ahead.pop()
            self.put_back(number[0], *_TOKEN.findall(number[1:]))

    def put_back(self, *tokens: str) -> None:
        self._ahead += reversed(tokens)

    def touches(self, token: str) -> bool:
        return self._ahead[-1:] == [token]

    def verbatim(self, opening: str = "{", closing: str = "}") -> list[str]:
        """The tokens of an argument, with its white space."""
        if not self.skip(opening):
            self.split_number()
            return [self.take() or self.fail("an argument is missing.")]
        depth, inside = 1, list[str]()
        while self._ahead:
            token = self._ahead.pop()
            depth += (token == opening) - (token == closing)
            if not depth:
                return inside
            inside.append(token)
        self.fail(f"{closing} is missing.")
