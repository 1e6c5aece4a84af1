"""The grammar of typed expressions. Where handwriting habits leave a doubt, it gives every reading."""

from functools import lru_cache

from cribwright.answers.codes import Code
from cribwright.answers.reading.formula_tree import (
    complex_at,
    exact_value,
    in_radians,
    is_complex,
    is_constant,
)
from cribwright.answers.reading.model import UnreadableError
from cribwright.answers.reading.tokens import Token, tokenise
from cribwright.working.expr.operations import INVERSES, TRIGONOMETRIC
from cribwright.working.expr.typed_tree import Node

DEEPEST_NESTING = 20
_MOST_READINGS = 64
_MOST_DOUBTS = 12
_ONE = Node("number", text="1")
_END = Token("end", "")
_FACTOR_STARTS = {"name", "function", "pi", "e", "j", "("}


@lru_cache(maxsize=4096)
def parse(text: str, names: tuple[str, ...] = ()) -> tuple[tuple[Node, bool], ...]:
    """Each reading, and whether it is a usual one. The first follows a calculator's rules."""
    tokens = tokenise(text, names)
    readings: dict[Node, bool] = {}
    pending: list[list[bool]] = [[]]
    for _ in range(_MOST_READINGS):
        path = pending.pop()
        parser = _Parser(tokens, names, path)
        tree = parser.whole()
        if len(parser.taken) > _MOST_DOUBTS:
            break
        readings[tree] = readings.get(tree, False) or parser.is_usual
        pending += [[*parser.taken[:site], True] for site in range(len(path), len(parser.taken))]
        if not pending:
            return tuple(readings.items())
    raise UnreadableError(Code.AMBIGUOUS_GROUPING, "It can be read in very many ways. Add brackets.")


class _Parser:
    """Recursive descent. `path` says which way to go at each doubtful place in turn."""

    def __init__(self, tokens: list[Token], names: tuple[str, ...], path: list[bool]) -> None:
        self.tokens = [*tokens, _END, _END, _END]
        self.names = names
        self.path = path
        self.taken: list[bool] = []
        self.is_usual = True
        self.position = 0
        self.depth = 0
        self.in_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *kinds: str) -> Token | None:
        token = self.next
        if token.kind not in kinds:
            return None
        self.position += 1
        return token

    def fork(self, *, usual: bool) -> bool:
        """Whether to take the second reading here; `usual` says whether it is as good as the first."""
        second = len(self.taken) < len(self.path) and self.path[len(self.taken)]
        self.taken.append(second)
        self.is_usual &= usual or not second
        return second

    def fault(self) -> UnreadableError:
        what = "It stops short" if self.next is _END else f"'{self.next.text}' is out of place"
        return UnreadableError(Code.MALFORMED, f"{what}. Check its brackets and operators.")

    def factor_follows(self) -> bool:
        return self.next.kind in _FACTOR_STARTS or (self.next.kind == "|" and not self.in_bars)

    def whole(self) -> Node:
        tree = self.sum()
        if self.next is not _END:
            raise self.fault()
        return tree

    def sum(self) -> Node:
        tree = self.term()
        while sign := self.take("+", "-"):
            tree = Node(sign.kind, (tree, self.term()))
        return tree

    def term(self) -> Node:
        tree = self.signed()
        while True:
            if self.take("/"):
                tree = Node("/", (tree, self.divisor(tree)))
            elif self.take("*") or self.factor_follows():
                tree = Node("*", (tree, self.signed()))
            else:
                return tree

    def divisor(self, dividend: Node) -> Node:
        """AD/BE may divide by B or by BE, but 2/3 m V^2 starts with a coefficient."""
        below = self.signed()
        while self.factor_follows():
            is_coefficient = is_constant(dividend) and is_constant(below) and (self.names or self.next.spaced)
            if not self.fork(usual=not is_coefficient):
                break
            below = Node("*", (below, self.signed()))
        return below

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST_NESTING + 1:
            raise UnreadableError(Code.BEYOND_LIMITS, f"It is nested more than {DEEPEST_NESTING} deep.")
        if self.take("-"):
            tree = Node("neg", (self.signed(),))
        else:
            tree = self.signed() if self.take("+") else self.power()
        self.depth -= 1
        return tree

    def power(self) -> Node:
        base = self.atom()
        if self.take("°"):
            return in_radians(base)
        if not self.take("^"):
            return base
        is_bare = self.next.kind != "("
        exponent = self.signed()
        tree = Node("^", (base, self.longer_exponent(base, exponent, is_bare=is_bare)))
        if is_constant(tree) and complex_at(tree, {}) is None and not is_complex(tree):
            exact_value(tree)  # raises with the cause, before 9^9^9^9 grows any further
        return tree

    def longer_exponent(self, base: Node, exponent: Node, *, is_bare: bool) -> Node:
        """What was raised by hand may be typed on the line: e^-t/T, e^-2t, x^2/3, x^1/n, x^n+1, r^(g-1)/g."""
        while True:
            sign, first, after = (token.kind for token in self.tokens[self.position : self.position + 3])
            # In x^2/3^2 the 3 has a power of its own, and cannot belong to the exponent.
            is_numeral = first == "number" and after not in ("^", "°")
            is_open = base.op == "e" or not is_constant(exponent)
            if sign == "/":
                may_belong = (is_bare and is_numeral) or (exponent == _ONE and after != "^")
                may_belong |= is_open and (is_bare or exponent.op in "+-")
            elif sign in "+-":
                may_belong = is_bare and is_numeral and exponent.op == "name" and not self.next.spaced
            else:
                is_joined = self.next.kind == "name" and not self.next.spaced and base.op == "number"
                is_joined &= not (base.text == "10" and is_constant(exponent))
                may_belong = is_bare and (base.op == "e" or is_joined) and self.factor_follows()
                may_belong |= is_bare and base.op == "e" and sign == "*" and first == "name"
            if not (may_belong and self.fork(usual=False)):
                return exponent
            operator = self.take("/", "+", "-", "*")
            op = operator.kind if operator else "*"
            exponent = Node(op, (exponent, self.divisor(exponent) if op == "/" else self.signed()))

    def atom(self) -> Node:
        if token := self.take("number", "name"):
            return Node(token.kind, text=token.text)
        if token := self.take("pi", "e", "j"):
            return Node(token.kind)
        if token := self.take("function"):
            return self.call(token.text)
        if token := self.take("(", "|"):
            outer, self.in_bars = self.in_bars, token.kind == "|"
            inner = self.sum()
            self.in_bars = outer
            if self.take(")" if token.kind == "(" else "|"):
                return inner if token.kind == "(" else Node("abs", (inner,))
        raise self.fault()

    def call(self, function: str) -> Node:
        if base := self.base_of(function):
            return Node("/", (self.call("ln"), Node("ln", (base,))))
        if function == "log":
            function = "log10" if self.fork(usual=True) else "ln"
        if function in INVERSES.values() and "a" in self.names and self.fork(usual=False):
            return Node("*", (Node("name", text="a"), self.call(function[1:])))
        raised = self.signed() if self.take("^") else None
        if not raised and self.digits_then("(") and function not in ("sqrt", "cbrt"):
            # sin2(x) may have lost the ^ of its square, and ln2(x) may be a product.
            if function in TRIGONOMETRIC and self.fork(usual=True):
                raised = self.atom()
            elif function == "ln" and self.fork(usual=True):
                return Node(function, (self.atom(),))
        if function in INVERSES and raised == Node("neg", (_ONE,)):
            function, raised = INVERSES[function], None
        is_bare = self.next.kind != "(" or (function in TRIGONOMETRIC and self.coefficient_follows())
        argument = self.bare_argument(function) if is_bare else self.atom()
        if is_bare and argument.op == "^" and not raised and self.fork(usual=False):
            argument, raised = argument.args
        tree = Node(function, (argument,))
        return Node("^", (tree, raised)) if raised else tree

    def base_of(self, function: str) -> Node | None:
        """That of log_2 x and log2(x). With no bracket, log2 x may be log(2x), and log2x usually is."""
        if function == "log_":
            return self.atom()
        if function != "log" or self.next.text in ("0", "1"):
            return None
        is_spaced = self.tokens[self.position + 1].spaced
        has_base = self.digits_then("(") or (
            self.digits_then("name", "number") and self.fork(usual=is_spaced)
        )
        return self.atom() if has_base else None

    def digits_then(self, *kinds: str) -> bool:
        """Whether a whole number is run on to the function just read, with one of these after it."""
        is_run_on = self.next.text.isdigit() and not self.next.spaced
        return is_run_on and self.tokens[self.position + 1].kind in kinds

    def coefficient_follows(self) -> bool:
        """tan ½α arrives as tan (1/2)α, and nobody means the tangent of a half."""
        kinds = [token.kind for token in self.tokens[self.position : self.position + 6]]
        return kinds[:5] == ["(", "number", "/", "number", ")"] and kinds[5] in ("name", "pi", "(")

    def bare_argument(self, function: str) -> Node:
        """How far a function reaches without brackets: sin 2α, cos ωt, √3 R."""
        argument = self.signed()
        while self.factor_follows() and self.next.kind != "function":
            is_root = function in ("sqrt", "cbrt")
            is_joined = not self.next.spaced and self.next.kind != "("
            belongs = not is_root and (is_joined or argument.op in ("number", "/"))
            if not belongs and not self.fork(usual=not is_constant(argument) and self.next.kind != "("):
                return argument
            argument = Node("*", (argument, self.signed()))
        if self.next.kind == "/" and self.fork(usual=False):
            self.take("/")
            return Node("/", (argument, self.signed()))
        return argument
