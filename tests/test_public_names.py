"""Stored problems import these names for ever. Add to the list; never take from it."""

import ast
import pkgutil
from importlib import import_module
from pathlib import Path

import cribwright
from cribwright import figures, mechanics

PROMISED = Path(__file__).parent / "data" / "public-names.txt"


def public_names():
    modules = [cribwright, figures] + [
        import_module(f"{package.__name__}.{found.name}")
        for package in (figures, mechanics)
        for found in pkgutil.iter_modules(package.__path__)
    ]
    return {
        f"{module.__name__}.{name}"
        for module in modules
        for name in getattr(module, "__all__", ())
        if hasattr(module, name)
    }


def test_the_public_names_are_those_promised():
    assert public_names() == set(PROMISED.read_text(encoding="utf-8").split())


def names_taken(source):
    """What a file imports from cribwright, with each module replaced by the names read from it."""
    nodes = list(ast.walk(ast.parse(source)))
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("cribwright"):
            for alias in node.names:
                name = f"{node.module}.{alias.name}"
                if node.module != "cribwright.mechanics":
                    yield name
                    continue
                for x in nodes:
                    if isinstance(x, ast.Attribute) and ast.unparse(x.value) == (alias.asname or alias.name):
                        yield f"{name}.{x.attr}"


def test_the_bank_takes_only_public_names():
    files = (Path(__file__).parents[1] / "problems").glob("*/*.py")
    taken = {name for file in files for name in names_taken(file.read_text(encoding="utf-8"))}
    assert "cribwright.mechanics.hertz.line_pressure" in taken
    assert taken - public_names() == set()
