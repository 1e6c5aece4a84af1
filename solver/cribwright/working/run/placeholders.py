"""The state of setting out one question: its figure numbers, and values filled into its prose."""

import re
from collections import Counter
from collections.abc import Collection

from cribwright.errors import ProblemError, nearest_hint
from cribwright.working.expr.nodes import Quantity
from cribwright.working.run.asked import Asked
from cribwright.working.units.value_format import is_sum

_TOKEN = re.compile(r"\\\$|\$\$?|(?P<sign>[-+]\s*)?\{\{\s*(?P<name>[A-Za-z]\w*)\s*(?P<equals>=)?\s*\}\}")
_NOT_WORDS = re.compile(r"\\[$\\]|`[^`]*`|\$\$.*?\$\$|\$(?:\\.|[^$\\])+\$", re.DOTALL)
_COMMAND = re.compile(r"\\(?:[A-Za-z]+|\()")
_HALF_BRACED = re.compile(r"(?<!\{)\{ *(\w+)=? *\}(?!\})")
_ENDS_A_TERM = re.compile(
    r"(?:(?<![\\A-Za-z])[A-Za-z]+|[\d)\]}'!]|\\(?:var)?(?:alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|"
    r"lambda|mu|nu|xi|pi|rho|sigma|tau|phi|chi|psi|omega))(?:\s|\\,)*$"
)
_ENDS_IN_TIMES = re.compile(r"(?:\\times|\\cdot|\\div|\\pm|/)\s*$")
_IMAGE = re.compile(r"!\[[^\]]*\][(\[]|<img\b")

Exhibit = tuple[str, str, bool]  # its name, "Fig." or "Table", and whether only the solution shows it


class Placeholders:
    def __init__(
        self, named: dict[str, Quantity | str], asked: dict[str, Asked], exhibits: list[Exhibit], number: int
    ) -> None:
        self.named, self.asked = named, asked
        self.in_question = True
        self.is_issued = False  # the paper has been sat, so it prints whatever its faults
        self.hidden: Collection[str] = ()
        self.converted: set[int] = set()  # quantities whose SI value the crib has already shown
        self.summed: set[tuple[int, ...]] = set()  # samples, and pairs of them, whose sums it has shown
        self.labels: dict[str, str] = {}
        counts: Counter[str] = Counter()
        # The question's figures come first, so that paper and crib agree on their numbers.
        for name, kind, _ in sorted(exhibits, key=lambda exhibit: exhibit[2]):
            counts[kind] += 1
            self.labels[name] = f"{kind}\N{NO-BREAK SPACE}{number}.{counts[kind]}"

    def fill(self, text: str) -> str:
        """`{{ load }}` becomes a value and unit, or a figure's label; `{{ load= }}` adds the symbol."""
        in_maths = False

        def replace(match: re.Match[str]) -> str:
            nonlocal in_maths
            name = match["name"]
            if not name:
                in_maths ^= match[0][0] == "$"
                return match[0]
            sign = match["sign"] or ""
            if name in self.labels:
                return sign + self.labels[name]
            if name not in self.named and in_maths and " " not in match[0]:
                return match[0]  # LaTeX's own doubled braces
            value = self._value(name)
            if isinstance(value, str):
                return sign + (rf"\text{{{value}}}" if in_maths else value)
            latex = f"{value.symbol} = {value.value_latex()}" if match["equals"] else value.value_latex()
            if in_maths and not match["equals"]:
                return _among_terms(latex, match.string[: match.start()], sign, match.string[match.end() :])
            return sign + (latex if in_maths or latex.isdigit() else f"${latex}$")

        self._check(text)
        return _TOKEN.sub(replace, _dedented(text))

    def _check(self, text: str) -> None:
        if not isinstance(text, str):
            raise ProblemError(f"Prose, a caption or a reason is text in quotes, and {text!r} is not.")
        words = _NOT_WORDS.sub(" ", text)
        if _IMAGE.search(words) and not self.is_issued:
            raise ProblemError('Prose cannot hold a picture. Write w.figure(name, "file.png", caption).')
        if "$" in words:
            raise ProblemError(r"A $ opens maths that is never closed. For a dollar sign, write \$.")
        if command := _COMMAND.search(words):
            raise ProblemError(
                f"Prose is Markdown, where {command[0]} means nothing. Put maths between dollars."
            )
        for name in _HALF_BRACED.findall(words):
            if name in self.named:
                raise ProblemError(f"Write {{{{ {name} }}}}, in a string that has no f before it.")
        for name, asked in self.asked.items() if self.in_question else ():
            shown = asked.quantity.formatted if asked.accepted and asked.quantity is not None else ""
            if shown and re.search(rf"(?<![\d.]){re.escape(shown)}(?!\.?\d)", text):
                raise ProblemError(f"This prints the answer '{name}' on the paper. Move it to w.note().")

    def _value(self, name: str) -> Quantity | str:
        if name not in self.named:
            hint = nearest_hint(name, [*self.named, *self.labels])
            raise ProblemError(f"{{{{ {name} }}}} names no input, step or figure. {hint}")
        if self.in_question and name in self.asked:
            raise ProblemError(f"{{{{ {name} }}}} would print an answer on the paper. Move it to w.note().")
        if self.in_question and name in self.hidden:
            raise ProblemError(
                f"{{{{ {name} }}}} would print a hidden input on the paper. Move it to w.note()."
            )
        value = self.named[name]
        if isinstance(value, Quantity) and value.free:
            raise ProblemError(f"{{{{ {name} }}}} is a formula with no number. Write its symbol instead.")
        return value


def _among_terms(latex: str, before: str, sign: str, after: str) -> str:
    """A value within maths. A negative one turns the sign before it, or else takes brackets if it must."""
    if not latex.startswith("-") and not is_sum(latex):
        return sign + latex
    follows_term = _ENDS_A_TERM.search(before) and not re.search(r"\\(begin|text)\{[^{}]*\}\s*$", before)
    is_factor = not sign and (follows_term or _ENDS_IN_TIMES.search(before))
    if is_sum(latex):
        is_alone = not (sign or is_factor) and re.match(r"\s*[$=}),.]", after)
        return latex if is_alone else f"{sign}({latex})"
    if is_factor or after.lstrip().startswith("^") or (sign and not follows_term):
        return f"{sign}({latex})"
    return f"{'-' if sign[0] == '+' else '+'} {latex[1:]}" if sign else latex


def _dedented(text: str) -> str:
    """Remove the indent of a triple-quoted string, which Markdown would take for code."""
    first, *rest = text.split("\n")
    indent = min((len(line) - len(line.lstrip()) for line in rest if line.strip()), default=0)
    return "\n".join([first, *(line[indent:] for line in rest)]).strip()
