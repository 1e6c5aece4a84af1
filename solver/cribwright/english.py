"""Counts and lists, as they are written in a sentence."""

from collections.abc import Iterable, Sequence


def counted(count: float, noun: str) -> str:
    return f"{count:,g} {noun}{'' if count == 1 else 's'}"


def joined(words: Iterable[str]) -> str:
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def listing(items: Iterable[object], most: int = 20) -> str:
    """The first few in full, and a count of the rest."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def capped(lines: Sequence[str], rest: str, most: int = 20) -> list[str]:
    """The first few lines, and one that counts the others. `rest` says what they are."""
    return [*lines[:most], f"… and {len(lines) - most:,} more {rest}."] if len(lines) > most else [*lines]
