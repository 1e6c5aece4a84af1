"""Reads LaTeX maths strictly: what it does not know is an error, and never reaches an engine."""

import re
import unicodedata
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache
from itertools import cycle, islice

from cribwright.latex import symbols
from cribwright.latex.tokens import Tokens, is_number
from cribwright.latex.tree import (
    EMPTY,
    Accent,
    Array,
    Fenced,
    Font,
    Fraction,
    Group,
    Node,
    Role,
    Root,
    Scripts,
    Space,
    Styled,
    Symbol,
    Words,
    role_of,
)

_ENDS = frozenset(("", "}", "&", "\\\\", r"\right", r"\end"))
_BEFORE_A_SIGN = frozenset(("binary", "relation", "open", "punctuation", "large", "function"))
_CIRCLES = (symbols.SYMBOLS["circ"], Symbol("∘", "ordinary"))
_STRAY = {
    "&": r"& belongs inside \begin{aligned} or the like. Write \& for the sign itself.",
    "\\\\": r"\\ belongs inside \begin{aligned} or the like.",
    "}": "a } has no {.",
    r"\right": r"a \right has no \left.",
    r"\end": r"an \end has no \begin.",
}


@lru_cache(maxsize=4096)
def parse(latex: str, label: bool = False) -> Node:
    """A figure's `label` may also hold commands that it ignores, and bare signs such as % in its text."""
    reader = _Reader(latex, label)
    try:
        formula = reader.row("")
        while label and reader.peek() in ("&", "\\\\"):
            formula = Group((formula, Words(reader.take().strip("\\")), reader.row("")))
    except RecursionError:
        reader.fail("it is nested too deeply.")
    if stray := reader.take():
        reader.fail(_STRAY[stray])
    return formula


class _Reader(Tokens):
    def __init__(self, latex: str, label: bool) -> None:
        super().__init__(latex, symbols.LABEL_MACROS if label else symbols.MACROS)
        self._label = label

    def row(self, font: Font, until: str = "") -> Node:
        nodes: list[Node] = []
        previous: Role = "open"
        while (token := self.peek()) not in _ENDS and token != until:
            switch = token[1:] if token[0] == "\\" else ""
            if switch in symbols.FONT_SWITCHES:
                font = symbols.FONT_SWITCHES[self.take()[1:]]
            elif switch in symbols.STYLE_SWITCHES:
                self.take()
                nodes.append(Styled(self.row(font, until), symbols.STYLE_SWITCHES[switch]))
            elif switch in ("newcommand", "def", "DeclareMathOperator") and self._label:
                self.define(operator=self.take().endswith("Operator"))
            elif switch == "over":
                self.take()
                return Fraction(Group(tuple(nodes)), self.row(font, until))
            else:
                node = self._scripted(EMPTY if token in "^_'" else self._atom(font), font)
                if isinstance(node, Symbol) and node.role == "binary" and previous in _BEFORE_A_SIGN:
                    node = replace(node, role="ordinary")
                previous = previous if isinstance(node, Space) else role_of(node)
                nodes.append(node)
        return nodes[0] if len(nodes) == 1 else Group(tuple(nodes))

    def _scripted(self, base: Node, font: Font) -> Node:
        scripts: dict[str, Node] = {}
        primes = 0
        stacked = isinstance(base, Accent) and base.name.endswith("brace")
        while (token := self.peek()) in ("^", "_", "'", r"\limits", r"\nolimits"):
            self.take()
            if token == "'":
                primes += 1
            elif token in scripts:
                self.fail(f"one symbol has {token} twice. Use braces to show which belongs to which.")
            elif token in "^_":
                scripts[token] = self._argument(font)
            else:
                stacked = token == r"\limits"
                base = replace(base, limits=False) if isinstance(base, Symbol) else base
        sub, sup = scripts.get("_"), scripts.get("^")
        marks = sup.children if isinstance(sup, Group) else (sup,)
        if marks and all(isinstance(mark, Symbol) and mark.text == "′" for mark in marks):
            primes, sup = primes + len(marks), None
        if sup in _CIRCLES and sub is None and not primes:
            degree = Symbol("°", "ordinary")
            return degree if base == EMPTY else Group((base, degree))
        return base if sub is sup is None and not primes else Scripts(base, sub, sup, primes, stacked)

    def _argument(self, font: Font) -> Node:
        if self.peek() in _ENDS:
            self.fail("an argument is missing.")
        self.split_number()
        return self._atom(font)

    def _atom(self, font: Font) -> Node:
        token = self.take()
        if token == "{":
            inside = self.row(font)
            self.expect("}")
            if isinstance(inside, Symbol) and inside.role in ("binary", "relation", "punctuation"):
                return replace(inside, role="ordinary")
            return Group((inside,)) if isinstance(inside, Scripts) else inside
        if token[0] == "\\":
            return self._command(token[1:], font)
        if is_number(token):
            return Symbol(token, "number", font)
        if token == "~":
            return Space(symbols.SPACES[" "])
        if token in "%#$^_" and not self._label:
            self.fail(f"{token} is out of place. Write \\{token} for the sign itself.")
        if unicodedata.category(token) == "Cc":
            self.fail('it holds a control character. Put r before the string\'s opening quote: r"$\\beta$".')
        symbol = symbols.CHARACTERS.get(token) or Symbol(token, "letter" if token.isalpha() else "ordinary")
        return replace(symbol, font=font) if font and symbol.role == "letter" else symbol

    def _command(self, name: str, font: Font) -> Node:
        if symbol := symbols.SYMBOLS.get(name):
            takes_font = symbol.role == "letter" or (font.startswith("bold") and symbol.role == "ordinary")
            return replace(symbol, font=font) if font and takes_font else symbol
        if name in symbols.SPACES:
            return Space(symbols.SPACES[name])
        if name in symbols.FONTS:
            return self._argument(symbols.FONTS[name])
        if name in symbols.TEXT_FONTS:
            return self._words(symbols.TEXT_FONTS[name])
        if name in symbols.ACCENTS:
            return Accent(self._argument(font), name)
        if name in symbols.SIZES:
            role: Role = "open" if name[-1] == "l" else "close" if name[-1] == "r" else "ordinary"
            delimiter = self._delimiter()
            return Symbol(delimiter, role, size=symbols.SIZES[name]) if delimiter else EMPTY
        if name in symbols.ROLES:
            body = self._argument(font)
            return replace(body, role=symbols.ROLES[name]) if isinstance(body, Symbol) else body
        return self._structure(name, font)

    def _structure(self, name: str, font: Font) -> Node:
        match name:
            case "frac" | "tfrac" | "dfrac" | "cfrac" | "binom" | "tbinom" | "dbinom":
                fraction = Fraction(self._argument(font), self._argument(font), bar=name.endswith("frac"))
                if name in ("frac", "binom"):
                    return fraction
                return Styled(fraction, "text" if name[0] == "t" else "display")
            case "sqrt":
                index = None
                if self.skip("["):
                    index = self.row(font, until="]")
                    self.expect("]")
                return Root(self._argument(font), index)
            case "left":
                opening, body = self._delimiter(), self.row(font)
                self.expect(r"\right")
                return Fenced(opening, body, self._delimiter())
            case "middle":
                return Symbol(self._delimiter(), "ordinary", size=symbols.SIZES["Big"])
            case "operatorname":
                limits = self.skip("*")
                return Symbol(self._text(self.verbatim()).strip(), "function", limits=limits)
            case "overset" | "stackrel" | "underset":
                note, base = self._argument(font), self._argument(font)
                sub, sup = (note, None) if name == "underset" else (None, note)
                return Scripts(base, sub, sup, stacked=True)
            case "boxed" | "phantom" | "hphantom":
                return Styled(self._argument(font), "boxed" if name == "boxed" else "phantom")
            case "not":
                denied = self._argument(font)
                if not isinstance(denied, Symbol):
                    self.fail(r"\not must come before one symbol.")
                return Symbol(unicodedata.normalize("NFC", denied.text + "\u0338"), "relation")
            case "hspace":
                self.skip("*")
                length = re.fullmatch(r"\s*(-?\d*\.?\d+)\s*([a-z]{2})\s*", self.length())
                if not length or length[2] not in symbols.EMS_PER_UNIT:
                    self.fail(r"\hspace needs a length, such as 1em.")
                return Space(float(length[1]) * symbols.EMS_PER_UNIT[length[2]])
            case "unicode":
                code = re.fullmatch("x?([0-9A-Fa-f]{2,5})", "".join(self.verbatim()))
                if not code or not (sign := chr(int(code[1], 16))).isprintable():
                    self.fail(r"\unicode needs a character's hexadecimal code, such as 2300.")
                return symbols.CHARACTERS.get(sign) or Symbol(sign, "ordinary")
            case "substack":
                self.expect("{")
                stack = Array(self._cells(font), "c")
                self.expect("}")
                return stack
            case "begin":
                return self._environment(font)
        if rare := symbols.rare_symbol(name):
            return replace(rare, font=font) if font and rare.role == "letter" else rare
        known = [*symbols.SYMBOLS, *symbols.FONTS, *symbols.ACCENTS, *symbols.TEXT_FONTS, "frac", "sqrt"]
        hint = "".join(f" Did you mean \\{near}?" for near in get_close_matches(name, known, 1, 0.7))
        self.fail(f"\\{name} is not a LaTeX command that Cribwright knows.{hint}")

    def _delimiter(self) -> str:
        token = self.take()
        named = symbols.SYMBOLS.get(token[1:]) if token.startswith("\\") else None
        character = named.text if named else {"<": "⟨", ">": "⟩", "{": "", "}": ""}.get(token, token)
        if token != "." and (len(character) != 1 or character not in symbols.DELIMITERS):
            self.fail(f"a bracket, such as ( or \\{{, is needed before '{token}'.")
        return "" if token == "." else character

    def _words(self, font: Font) -> Node:
        """Text, which may hold maths of its own between dollar signs."""
        runs: list[list[str]] = [[]]
        for token in self.verbatim():
            if token == "$":
                runs.append([])
            else:
                runs[-1].append(token)
        if len(runs) % 2 == 0:
            self.fail(r"a $ in \text is not closed. Write \$ for the sign itself.")
        nodes = [
            parse("".join(run), self._label) if index % 2 else Words(self._text(run), font)
            for index, run in enumerate(runs)
            if run
        ]
        return nodes[0] if len(nodes) == 1 else Group(tuple(nodes))

    def _text(self, tokens: list[str]) -> str:
        for token in tokens:
            if token[0] == "\\" and token[1:] not in symbols.TEXT_SYMBOLS:
                self.fail(f"{token} cannot stand in text. Close the text before it.")
            if token in "%#&_^" and not self._label:
                self.fail(f"{token} cannot stand in text. Write \\{token} for the sign itself.")
        characters = (
            symbols.TEXT_SYMBOLS[t[1:]] if t[0] == "\\" else t.replace("~", " ")
            for t in tokens
            if t not in "{}"
        )
        return re.sub(r"[ \t\n]+", " ", "".join(characters))

    def _environment(self, font: Font) -> Node:
        name = "".join(self.verbatim())
        if name not in symbols.ENVIRONMENTS:
            self.fail(f"\\begin{{{name}}} is not known. Choose from: {', '.join(symbols.ENVIRONMENTS)}.")
        opening, closing, columns = symbols.ENVIRONMENTS[name]
        if name == "array":
            columns = "".join(token for token in self.verbatim() if token in "lcr") or columns
        rows = self._cells(font, aligned=name == "aligned")
        if not self.skip(r"\end") or "".join(self.verbatim()) != name:
            self.fail(f"\\end{{{name}}} is missing.")
        array = Array(rows, "".join(islice(cycle(columns), len(rows[0]))), name in ("aligned", "gathered"))
        return Fenced(opening, array, closing) if opening else array

    def _cells(self, font: Font, aligned: bool = False) -> tuple[tuple[Node, ...], ...]:
        """Rows of equal length."""
        rows: list[list[Node]] = [[]]
        while True:
            if aligned and len(rows[-1]) % 2:
                self.put_back("{", "}")  # so that a leading relation or sign keeps its space
            rows[-1].append(self.row(font))
            if self.skip("\\\\"):
                if self.touches("["):
                    self.verbatim("[", "]")
                rows.append([])
            elif not self.skip("&"):
                break
        if len(rows) > 1 and rows[-1] == [EMPTY]:
            rows.pop()
        width = max(map(len, rows))
        return tuple((*row, *[EMPTY] * (width - len(row))) for row in rows)
