"""Proving that a working depends on nothing but its inputs.

A paper, its key and its marking come from separate runs, often in separate processes. A working that calls
`random`, reads the clock or remembers an earlier run would print one question and mark another.
"""

import ast
import hashlib
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import cache

from cribwright.errors import CribwrightError, ProblemError
from cribwright.variants.build_question import set_out, texts
from cribwright.working.api.loading import problem_from_source
from cribwright.working.api.problem import Problem
from cribwright.working.data.input_sources import Chosen, Rejected, seed_bytes
from cribwright.working.run.ledger import RunOptions

_RUNS = 12  # of a working that could differ: a tossed coin then goes unseen once in 2,000 times
_ATTEMPTS = 200
_STEADY_MODULES = {"cribwright", "__future__", "collections", "dataclasses", "fractions", "functools"}
_STEADY_MODULES |= {"cmath", "itertools", "math", "operator", "string", "textwrap", "typing"}
_UNSTEADY_NAMES = {"__import__", "eval", "exec", "frozenset", "hash", "id", "open", "set"}
_IN_ANOTHER_PROCESS = "from cribwright.variants.repeatable import report; report()"


def _differs(problem: Problem, when: str) -> ProblemError:
    return ProblemError(
        f"{problem.filename}: the working gives other text or answers {when}, so a paper and its "
        "key would disagree. Draw every value with w.given(), w.pick() or w.sample(), never with random. "
        "Keep nothing from one run to the next, and sort a set before you loop over it."
    )


def _outcome(problem: Problem) -> str:
    """A digest of the text and results of the first run that reaches its end."""
    for seed, attempt in [(None, 0), *((seed_bytes(0), n) for n in range(_ATTEMPTS))]:
        try:
            ledger = problem.run(Chosen({}, seed, attempt), RunOptions("required"))
        except (Rejected, ProblemError):
            continue
        answers = [(x.name, x.marks, x.options, x.accepted) for x in ledger.asked.values()]
        values = [x.value for x in ledger.named.values() if not isinstance(x, str)]
        found = (ledger.inputs, values, answers, list(texts(set_out(problem, ledger, 1, None).blocks)))
        return hashlib.sha256(repr(found).encode()).hexdigest()
    return "none"


@cache
def _could_differ(source: str) -> bool:
    """Whether the file touches anything that could change. Most do not, and are spared the cost."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Set | ast.SetComp) or (
            isinstance(node, ast.Name) and node.id in _UNSTEADY_NAMES
        ):
            return True
        if any(module.partition(".")[0] not in _STEADY_MODULES for module in _imported(node)):
            return True
    return False


def _imported(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield node.module or ""


@cache
def check_repeats(problem: Problem) -> str:
    """Run it again, and with its file loaded afresh. Returns what the runs agree on."""
    first, is_suspect = _outcome(problem), not problem.source or _could_differ(problem.source)
    if any(_outcome(problem) != first for _ in range(_RUNS if is_suspect else 1)):
        raise _differs(problem, "each time that it is run")
    for _ in range(_RUNS if "random" in problem.source else 1) if is_suspect and problem.source else ():
        if (
            _outcome(problem_from_source.__wrapped__(problem.source, problem.filename, problem.files or ()))
            != first
        ):
            raise _differs(problem, "each time that its file is loaded")
    return first


def check_repeats_elsewhere(problems: Sequence[Problem]) -> None:
    """That, and run them in a new process, where sets have another order and modules are loaded again."""
    expected = {problem: check_repeats(problem) for problem in problems}
    suspects = [problem for problem in expected if problem.source and _could_differ(problem.source)]
    if not suspects:
        return
    done = subprocess.run(
        [sys.executable, "-c", _IN_ANOTHER_PROCESS],
        input=pickle.dumps([(x.source, x.filename, x.files or ()) for x in suspects]),
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "PYTHONHASHSEED": "random"},
        capture_output=True,
        check=False,
    )
    outcomes = done.stdout.split()[-len(suspects) :]
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().splitlines()[-1:]
        raise ProblemError(
            f"A working fails in a new process, as it would when it is marked. {' '.join(reason)}"
        )
    for problem, outcome in zip(suspects, outcomes, strict=True):
        if outcome.decode() != expected[problem]:
            raise _differs(problem, "in a new process")


def report() -> None:
    """The new process's side. Its outcomes come last, after anything that a working prints."""
    try:
        outcomes = [_outcome(problem_from_source(*each)) for each in pickle.load(sys.stdin.buffer)]
    except CribwrightError as error:
        sys.exit(str(error).partition("\n")[0])
    print("", *outcomes)
