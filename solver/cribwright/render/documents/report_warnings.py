"""The report's warnings: keys that look wrong, and variants that proved harder."""

from collections.abc import Iterator
from dataclasses import dataclass

from cribwright.exam.store.sitting import Sitting
from cribwright.marker.messages import odds
from cribwright.marker.results import Results
from cribwright.marker.statistics.harder_variants import RISK as VARIANT_RISK
from cribwright.marker.statistics.harder_variants import HarderVariant, Traits, harder_variants, traits_of
from cribwright.marker.statistics.summary import present, uptakes
from cribwright.marker.statistics.suspect_keys import RISK as KEY_RISK
from cribwright.marker.statistics.suspect_keys import KeyDoubt, key_doubts
from cribwright.render.document import Block, Callout, Heading, Paragraph, Text, plain
from cribwright.render.markdown import inline

_SMALL_CLASS = 30  # below this, even a plain fault often goes unnoticed


@dataclass(frozen=True, slots=True)
class Finding:
    headline: str
    paragraphs: tuple[Text, ...]


@dataclass(frozen=True, slots=True)
class Findings:
    warnings: tuple[Finding, ...]
    candidates: int


def findings(sitting: Sitting, results: Results) -> Findings:
    questions = uptakes(results)
    numbers = [uptake.number for uptake in questions]

    def traits(candidate: str, number: int) -> Traits:
        return traits_of(sitting.papers.of(candidate)[number - 1])

    def within(number: int, problem_id: str) -> str:
        return f" ({problem_id})" if problem_id and numbers.count(number) > 1 else ""

    keys = [_key(x, within(x.uptake.number, x.uptake.problem_id)) for x in key_doubts(questions)]
    variants = [_variant(x, within(x.number, x.problem_id)) for x in harder_variants(questions, traits)]
    return Findings((*keys, *variants), len(present(results)))


def warning_blocks(found: Findings) -> Iterator[Block]:
    yield Heading(plain("Warnings"))
    for finding in found.warnings:
        yield Callout(
            tuple(map(Paragraph, finding.paragraphs)), "warning", plain(finding.headline, bold=True)
        )
    if not found.warnings:
        yield Paragraph(plain("The answers give no sign of a wrong key, or of variants that proved harder."))
    risk = 3 * KEY_RISK + VARIANT_RISK
    basis = (
        "The stronger candidates are the better half on the rest of the paper. Keys are checked by binomial "
        "and rank-correlation tests, and variants by rank-sum tests. All the chances allow for the number of "
        f"tests made, so that chance alone raises a warning in at most {risk:.0%} of sittings."
    )
    if found.candidates < _SMALL_CLASS:
        basis += " In a class this small, a real fault can easily go without one."
    yield Paragraph(plain(basis), small=True)


def _key(doubt: KeyDoubt, problem: str) -> Finding:
    evidence = plain(f"{doubt.evidence} Ordinary errors would do that with a chance of {odds(doubt.chance)}.")
    if doubt.advice:
        evidence += plain(" Their answers match a declared mistake, so the fault may lie in the teaching: ")
        evidence += inline(doubt.advice)
    remedy = inline(
        "Check the crib and the wording. If the key is wrong, correct the problem and run "
        "`cribwright remark`; if the question is at fault, `cribwright void` gives everybody the box."
    )
    return Finding(f"Check the key of {doubt.label}{problem}", (evidence, remedy))


def _variant(variant: HarderVariant, problem: str) -> Finding:
    (count, others), (share, usual) = variant.counts, variant.shares
    evidence = (
        f"The {count:,} candidates with such a paper earned {share:.0%} of the question’s marks, and the "
        f"other {others:,} earned {usual:.0%}. Allowing for how each did in other questions, the gap is "
        f"{100 * variant.gap:.0f} points. With equally hard variants, the chance is {odds(variant.chance)}."
    )
    remedy = "Compare a crib of each sort, consider adjusting the marks, and even them up before reuse."
    headline = f"Question {variant.number}{problem} proved harder where {variant.where}"
    return Finding(headline, (plain(evidence), plain(remedy)))
