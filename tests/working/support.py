import math
import re
from textwrap import dedent, indent

from cribwright import reference
from cribwright.latex import to_typst
from cribwright.variants.rerun import rework
from cribwright.working.api.loading import problem_from_source
from cribwright.working.model.blocks import Line, Part

HEAD = """\
from fractions import Fraction
from cribwright import *
@problem("sample", title="Sample")
def working(w):
"""
FIRST_LINE = HEAD.count("\n") + 1


def sample(body):
    """A problem whose working is `body`, which starts at line FIRST_LINE of sample.py."""
    return problem_from_source(HEAD + indent(dedent(body).strip("\n"), "    ") + "\n", "sample.py")


def flattened(blocks):
    for block in blocks:
        yield block
        if isinstance(block, Part):
            yield from flattened(block.blocks)


def lines_of(variant):
    return [block for block in flattened(variant.solution().blocks) if isinstance(block, Line)]


def sides_of(variant, name):
    [line] = [line for line in lines_of(variant) if line.name == name]
    return [" ".join(side) for side in line.sides]


_TOKEN = re.compile(r"\d+\.?\d*|\^\{\\circ\}|\\log_\{10\}|\\[a-zA-Z]+|\S")
_FUNCTIONS = {
    f"\\{name}": getattr(math, name) for name in ("sin", "cos", "tan", "exp", "sinh", "cosh", "tanh")
}
_FUNCTIONS |= {r"\ln": math.log, r"\log_{10}": math.log10, r"\max": max, r"\min": min}
_FUNCTIONS |= {r"\arcsin": math.asin, r"\arccos": math.acos, r"\arctan": math.atan}
_FENCES = {"(": float, "{": float, "|": abs, r"\lceil": math.ceil, r"\lfloor": math.floor}


class Calculator:
    """Reads printed LaTeX as a student would key it in. It shares nothing with the code that printed it."""

    def __init__(self, latex):
        self.tokens = _TOKEN.findall(re.sub(r"\\left|\\right|\\mathrm\{rad\}|\\[,;]", "", latex))[::-1]

    def whole(self):
        value = self.sum()
        assert not self.tokens, self.tokens[::-1]
        return value

    def take(self, *wanted):
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else None

    def sum(self):
        value = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            value += self.product() if sign == "+" else -self.product()
        return value

    def product(self):
        value = self.power()
        while True:
            if self.take("/"):
                value /= self.power()
            elif self.take(r"\times") or self.tokens[-1:] in ([r"\pi"], [r"\sqrt"]):
                value *= self.power()
            else:
                return value

    def power(self):
        value = self.atom()
        if self.take(r"^{\circ}"):
            return math.radians(value)
        return value ** self.atom() if self.take("^") else value

    def atom(self):
        token = self.tokens.pop()
        if token in _FENCES:
            value = _FENCES[token](self.sum())
            self.tokens.pop()
            return value
        if token == r"\frac":
            return self.atom() / self.atom()
        if token == r"\sqrt":
            return math.sqrt(self.atom())
        if token in _FUNCTIONS:
            power = self.atom() if self.take("^") else 1
            if not self.take("("):
                return _FUNCTIONS[token](self.power()) ** power
            arguments = [self.sum()]
            while self.tokens.pop() == ",":
                arguments.append(self.sum())
            return _FUNCTIONS[token](*arguments) ** power
        return math.pi if token == r"\pi" else float(token)


def worked(body):
    """The reference variant of a working that need not ask for anything."""
    return reference(sample(dedent(body).rstrip() + '\nw.written("box", ["A point."])'))


def followed(variant, **overrides):
    """Each step's own result, in its unit, when these steps hold a candidate's values."""
    run = rework(variant.problem, variant.inputs, overrides)
    assert run.failure is None
    return run.ledger.worked


def crib_of(variant):
    """All its maths and prose. It is typeset too, so a command that no engine knows is an error."""
    for line in lines_of(variant):
        for side in line.sides:
            to_typst(" ".join(side))
    return variant._repr_markdown_()
