"""Which variant a candidate gets. It depends on the secret, the candidate and the question alone."""

from __future__ import annotations

import hashlib
import hmac
import secrets
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeVar

from cribwright.exam.config.model import Exam

if TYPE_CHECKING:
    from cribwright.variants.variant import Variant
    from cribwright.working.api.problem import Problem

Member = TypeVar("Member")


def new_secret(seed: int | None = None) -> bytes:
    """Random, unless a seed is given."""
    if seed is None:
        return secrets.token_bytes(32)
    return hashlib.sha256(f"cribwright seed {seed}".encode()).digest()


def pick(
    exam: Exam, number: int, pool: Sequence[Member], secret: bytes, candidate_id: str
) -> tuple[Member, bytes]:
    """The candidate's member of the pool, and the seed to draw it with."""
    whose = candidate_id if exam.papers == "personal" else ""

    def derived(purpose: str) -> bytes:
        return hmac.digest(secret, f"{purpose}\n{number}\n{whose}".encode(), "sha256")

    member = pool[int.from_bytes(derived("pool"), "big") % len(pool)]
    return member, b"" if exam.at_reference(number) else derived("variant")


def draw_question(
    exam: Exam, number: int, problem: Problem, seed: bytes, tolerance: float | None = None
) -> Variant:
    """`tolerance` stands in for the exam's, which may have changed since the first papers were issued."""
    from cribwright.variants.draw import draw, reference

    settings = exam.questions[number - 1].settings
    least = exam.marking.tolerance if tolerance is None else tolerance
    if exam.at_reference(number):
        return reference(problem, settings=settings, least_tolerance=least)
    return draw(problem, seed, settings=settings, least_tolerance=least)
