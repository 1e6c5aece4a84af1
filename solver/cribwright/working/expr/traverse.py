"""Walking, rewriting and re-evaluating expression trees. Leaves are told apart by identity."""

from collections.abc import Callable, Iterator, Sequence

from cribwright.errors import ProblemError
from cribwright.working.expr.nodes import Expr, Operand, Quantity, as_expr, common_dimension, node
from cribwright.working.expr.operations import calculate

NOT_FOLLOWED = "A candidate's own formula cannot be followed through this algebra."


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node as written, without opening the steps that it names."""
    yield expr
    for arg in expr.args:
        yield from walk(arg)


def terms(expr: Expr, sign: int = 1) -> list[tuple[int, Expr]]:
    """The terms of a sum, each with its sign."""
    if expr.op == "neg":
        return terms(expr.args[0], -sign)
    if expr.op in ("+", "-"):
        return terms(expr.args[0], sign) + terms(expr.args[1], sign if expr.op == "+" else -sign)
    return [(sign, expr)]


def leaves(expr: Expr) -> list[Quantity]:
    found: dict[int, Quantity] = {}
    waiting = [expr]
    while waiting:
        branch = waiting.pop()
        if branch.args:
            waiting += branch.args[::-1]
        elif isinstance(branch, Quantity):
            found[id(branch)] = branch
    return list(found.values())


def behind(expr: Expr) -> list[Quantity]:
    """Every quantity that the expression rests on, through the steps that it names."""
    found: dict[int, Quantity] = {}
    waiting = [expr]
    while waiting:
        branch = waiting.pop()
        if branch.args:
            waiting += branch.args
        elif isinstance(branch, Quantity) and id(branch) not in found:
            found[id(branch)] = branch
            if branch.definition is not None:
                waiting.append(branch.definition)
    return list(found.values())


def rewrite(expr: Expr, replace: Callable[[Quantity], Expr]) -> Expr:
    """A tree with its leaves replaced. Untouched branches are shared."""
    if not expr.args:
        return replace(expr) if isinstance(expr, Quantity) else expr
    args, changed = [], False
    for old in expr.args:
        args.append(new := rewrite(old, replace))
        changed |= new is not old
    return node(expr.op, tuple(args), expr.dimension) if changed else expr


def opened(expr: Expr, variables: Sequence[Expr], *, keep_typed: bool = False) -> Expr:
    """Replace each step that depends on the variables by its formula, down to the variables.

    A step that holds a candidate's formula is opened to that formula, unless it is to be kept.
    """
    return rewrite(expr, _Opener(variables, keep_typed))


class _Opener:
    """Opens one leaf. It is a class because a recursive closure leaves garbage that slows marking."""

    def __init__(self, variables: Sequence[Expr], keep_typed: bool) -> None:
        self._targets = {id(variable) for variable in variables}
        self._keep_typed = keep_typed
        self._only_symbols = not keep_typed and all(variable.free for variable in variables)
        self._done: dict[int, Expr] = {}

    def __call__(self, leaf: Quantity) -> Expr:
        targets, done = self._targets, self._done
        if id(leaf) in targets or leaf.definition is None or (self._only_symbols and not leaf.free):
            return leaf
        if leaf.typed:
            return leaf if self._keep_typed else self._typed(leaf)
        if id(leaf) not in done:
            inside = rewrite(leaf.definition, self)
            depends = any(id(x) in targets or x.typed for x in leaves(inside))
            done[id(leaf)] = inside if depends else leaf
        return done[id(leaf)]

    def _typed(self, step: Quantity) -> Expr:
        if hasattr(step, "open"):
            own = step.open(step, self._targets)
            return step if own is step else rewrite(own, self)
        if any(id(x) in self._targets for x in behind(step)):
            raise ProblemError(NOT_FOLLOWED)
        return step


def at(formula: Expr, variable: Quantity | Sequence[Quantity], value: Operand | Sequence[Operand]) -> Expr:
    """The formula with a value, or another formula, in place of one of its quantities.

    Given two lists, it puts each value in place of its quantity, all at once.
    """
    variables = variable if isinstance(variable, Sequence) else [variable]
    values = value if isinstance(value, Sequence) else [value]
    if len(variables) != len(values) or not all(isinstance(x, Quantity) for x in variables):
        raise ProblemError(
            "at() takes a formula, then an input, step or symbol, then its value: at(f, x, 2). "
            "For several, give two lists of one length: at(f, [x, y], [2, 3])."
        )
    replacements = {}
    for old, new in zip(variables, map(as_expr, values), strict=True):
        common_dimension("exchange", old, new)
        replacements[id(old)] = new
    return rewrite(opened(as_expr(formula), variables), lambda leaf: replacements.get(id(leaf), leaf))


def evaluate(expr: Expr, value_of: Callable[[Quantity], float]) -> float:
    if isinstance(expr, Quantity):
        return value_of(expr)
    return calculate(expr.op, *[evaluate(arg, value_of) for arg in expr.args]) if expr.args else expr.value


def as_function(expr: Expr, variable: Quantity) -> Callable[[float], float]:
    """A plain function of one SI value, for root finding."""

    def compiled(branch: Expr) -> Callable[[float], float] | None:
        if branch is variable:
            return lambda x: x
        parts = [compiled(arg) for arg in branch.args]
        if not any(parts):
            return None
        op = branch.op
        calls = [part or _always(arg.value) for part, arg in zip(parts, branch.args, strict=True)]
        if len(calls) == 2:
            left, right = calls
            return lambda x: calculate(op, left(x), right(x))
        return lambda x: calculate(op, *[call(x) for call in calls])

    return compiled(opened(expr, [variable])) or _always(expr.value)


def _always(value: float) -> Callable[[float], float]:
    return lambda _: value
