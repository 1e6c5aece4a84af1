"""Finding problems and loading them. A problem file is trusted code."""

import sys
import tokenize
import warnings
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from types import ModuleType

from cribwright.errors import InputError, ProblemError, nearest_hint
from cribwright.files import bundled
from cribwright.working.api.problem import Problem, located
from cribwright.working.api.source_checks import misused_math
from cribwright.working.pictures.files import Files, named_files

_module_numbers = count()


def _bank_files() -> dict[str, Path]:
    return {path.stem.replace("_", "-"): path for path in sorted(bundled("problems").rglob("[!_]*.py"))}


def bank() -> list[Problem]:
    """The problems that ship with Cribwright."""
    return [load_problem(id) for id in _bank_files()]


def is_path(id_or_path: str | Path) -> bool:
    return str(id_or_path).lower().endswith(".py")


def problem_path(id_or_path: str | Path, base: Path | None = None) -> Path:
    text = str(id_or_path)
    if is_path(text):
        return (base or Path()) / text
    files = _bank_files()
    if text not in files:
        raise InputError(
            f"There is no problem '{text}' in the bank. {nearest_hint(text, files)} "
            "For a problem of your own, give the path of its .py file."
        )
    return files[text]


def load_problem(id_or_path: str | Path, base: Path | None = None) -> Problem:
    """A problem of the bank, or the one in a `.py` file. A relative path starts from `base`."""
    path = problem_path(id_or_path, base)
    try:
        with tokenize.open(path) as file:
            source = file.read()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    except (SyntaxError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: is not UTF-8 text. Save it as UTF-8.") from error
    # A bank problem is known by its file's name, so that a sitting holds no path of one machine.
    filename = str(id_or_path) if is_path(id_or_path) else path.name
    return problem_from_source(source, filename, named_files(source, path.parent))


@cache
def problem_from_source(source: str, filename: str, files: Files = ()) -> Problem:
    module = ModuleType(f"_cribwright_problem_{next(_module_numbers)}")
    sys.modules[module.__name__] = module  # dataclasses look their module up here
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "invalid escape sequence")
            code = compile(source, filename, "exec", dont_inherit=True)
        exec(code, module.__dict__)
    except Exception as error:
        if isinstance(error, SyntaxError) and "invalid escape" in str(error.msg):
            error.msg += '. Put r before a string that holds LaTeX, as in r"\\omega"'
        raise located(error, filename, source) from error
    for line, message in misused_math(source, vars(module)):
        raise located(ProblemError(message), filename, source, line)
    found = [value for value in vars(module).values() if isinstance(value, Problem)]
    if len(found) != 1:
        raise ProblemError(f"{filename}: has {len(found)} functions marked @problem(...). It needs just one.")
    return replace(found[0], source=source, files=files)
