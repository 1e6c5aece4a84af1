"""What neither platform can carry of an exam, in words for the examiner."""

from collections.abc import Callable, Iterator
from itertools import permutations

from cribwright.answers.accepted_ranges import STAND_IN_FIGURES, has_no_decimal
from cribwright.answers.interchangeable import are_interchangeable
from cribwright.answers.kinds import kind_of
from cribwright.answers.rules import Rules, required_figures, requires_unit
from cribwright.english import counted
from cribwright.exchange.platforms.exported_variants import ExportedVariants
from cribwright.working.model.keys import Key

BEYOND_MARKING = "Marking anything but a real number or a choice (formulae, complex numbers, vectors, words)"


def labels_where(exported: ExportedVariants, holds: Callable[[Key], object]) -> str:
    """The boxes for which it holds in any variant."""
    labels = (
        key.box.label(series.number)
        for series in exported.series()
        for variant in series.variants
        for key in variant.keys
        if holds(key)
    )
    return ", ".join(dict.fromkeys(labels))


def common_limits(exported: ExportedVariants) -> Iterator[str]:
    exam, rules = exported.exam, exported.rules
    yield "Follow-through: an early slip loses the later marks too. Nor are undeclared slips diagnosed."
    yield "Units and arithmetic in an answer: students type a bare number, in the unit shown."
    if exam.choose:
        yield (
            f"Answer any {exam.choose} of {len(exam.questions)}: every question in a quiz counts. "
            f"Keep {exam.choose} of them, or work out the best {exam.choose} from the platform's marks."
        )

    def numbers_where(holds: Callable[[Key, Rules], object]) -> str:
        return labels_where(exported, lambda key: isinstance(key.value, float) and holds(key, rules))

    if labels := numbers_where(lambda key, rules: key.box.unit and requires_unit(key, rules)):
        yield f"Marks for typing the unit: a right number earns full marks in {labels}."
    if labels := numbers_where(required_figures):
        yield f"Significant figures: a right number earns full marks at any precision in {labels}."
    if labels := numbers_where(has_no_decimal):
        yield f"Exact fractions: a decimal right to {STAND_IN_FIGURES} figures earns the marks in {labels}."
    twins = (
        key.box.label(series.number)
        for series in exported.series()
        for variant in series.variants
        for key, other in permutations(variant.keys, 2)
        if kind_of(key.box).is_exportable and are_interchangeable(key, other)
    )
    if labels := ", ".join(dict.fromkeys(twins)):
        yield f"Boxes that may be filled in either order: one value typed twice earns both in {labels}."
    if labels := labels_where(exported, lambda key: key.period):
        yield f"Values that wrap round: only one period above or below the key is accepted in {labels}."
    if labels := labels_where(exported, lambda key: key.box.sketch):
        yield f"Drawing: to mark the sketches of {labels}, have them handed in."
    if exam.duration or exam.online.opens or exam.online.closes:
        yield "The time allowed, opening times and extra time: set them on the platform."


def variety_notes(exported: ExportedVariants) -> Iterator[str]:
    """Where the variants are not what the examiner might expect."""
    if exported.exam.papers == "common":
        yield "The exam file asks for a common paper. For that, export with --variants 1."
    for series in exported.series():
        if exported.exam.at_reference(series.number):
            yield f"{series.name} has its reference values alone, as on every paper of a sitting."
        elif len(series.variants) < exported.count:
            yield f"{series.name} gave only {counted(len(series.variants), 'different variant')}."
