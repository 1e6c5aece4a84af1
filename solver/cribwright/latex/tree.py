"""A formula as the parser reads it and as each notation writes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Role = Literal[
    "letter", "number", "ordinary", "binary", "relation", "open", "close", "punctuation", "large", "function"
]
Font = Literal[
    "", "upright", "italic", "bold", "bold-italic", "script", "blackboard", "fraktur", "sans", "mono"
]
Effect = Literal["display", "text", "script", "boxed", "phantom"]


@dataclass(frozen=True, slots=True)
class Symbol:
    text: str
    role: Role  # decides the space around it, as in TeX
    font: Font = ""
    size: float = 1  # of a delimiter after \big and its kin
    limits: bool = False  # in a display, its scripts go above and below


@dataclass(frozen=True, slots=True)
class Words:
    text: str
    font: Font = "upright"


@dataclass(frozen=True, slots=True)
class Space:
    ems: float


@dataclass(frozen=True, slots=True)
class Group:
    children: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Fraction:
    top: Node
    bottom: Node
    bar: bool = True  # without one it is a binomial coefficient, in its brackets


@dataclass(frozen=True, slots=True)
class Root:
    body: Node
    index: Node | None = None


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Node
    sub: Node | None = None
    sup: Node | None = None
    primes: int = 0
    stacked: bool = False  # above and below the base in every style


@dataclass(frozen=True, slots=True)
class Fenced:
    """Delimiters that grow with what they hold. Either may be empty."""

    open: str
    body: Node
    close: str


@dataclass(frozen=True, slots=True)
class Accent:
    body: Node
    name: str  # a key of symbols.ACCENTS


@dataclass(frozen=True, slots=True)
class Array:
    rows: tuple[tuple[Node, ...], ...]
    columns: str  # l, c or r for each column
    aligned: bool = False  # equations in display style, whose pairs of columns touch


@dataclass(frozen=True, slots=True)
class Styled:
    body: Node
    effect: Effect


Node = Symbol | Words | Space | Group | Fraction | Root | Scripts | Fenced | Accent | Array | Styled
EMPTY = Group(())


def role_of(node: Node) -> Role:
    """A symbol keeps its role when it has scripts; anything else is ordinary."""
    if isinstance(node, Scripts):
        return role_of(node.base)
    return node.role if isinstance(node, Symbol) else "ordinary"
