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
    def __init__(self, latex: str, macros: dict[str, str]) -> None:
        self._macros, self._expansions = macros, 0
        self._latex = latex
        self._ahead: list[str] = _TOKEN.findall(latex)[::-1]

    def fail(self, reason: str) -> NoReturn:
        raise RenderError(f"In the formula ${self._latex}$: {reason}")

    def peek(self) -> str:
        """The next token that is neither white space nor a macro; empty at the end."""
        while self._ahead:
            token = self._ahead[-1]
            if token[0] == "\\" and token[1:] in self._macros:
                self._expand(self._macros[self._ahead.pop()[1:]])
            elif token.isspace():
                self._ahead.pop()
            else:
                return token
        return ""

    def _expand(self, macro: str) -> None:
        self._expansions += 1
        if self._expansions + len(self._ahead) > 100_000:
            self.fail("its commands expand without end.")
        count = macro.count("#-") + len(set(re.findall("#[1-9]", macro)))
        arguments = {f"#{n + 1}": self.verbatim() for n in range(count)}
        for piece in reversed(re.split("(#.)", macro)):
            self.put_back(*(arguments.get(piece, ()) if piece[:1] == "#" else _TOKEN.findall(piece)))

    def define(self, operator: bool) -> None:
        r"""Reads what follows \newcommand, \def or \DeclareMathOperator."""
        star = "*" * self.skip("*")
        name, heading = "".join(self.verbatim()).strip()[1:], ""
        while self.peek() not in ("{", ""):
            heading += self.take()
        body = "".join(self.verbatim())
        count = int(max(re.findall("[1-9]", heading), default=0))
        body += "".join("#-" for n in range(count) if f"#{n + 1}" not in body)
        self._macros = self._macros | {name: rf"\operatorname{star}{{{body}}}" if operator else body}

    def length(self) -> str:
        r"""In braces, or bare as in \kern-2mu."""
        if self.peek() == "{":
            return "".join(self.verbatim())
        length = ""
        while self.peek() and not re.search("[a-z]{2}", length):
            length += self.take()
        return length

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
