"""What neither platform can carry of an exam, in words for the examiner."""

from collections.abc import Callable, Iterator

from cribwright.answers.accepted_ranges import STAND_IN_FIGURES, has_no_decimal
from cribwright.answers.grading import required_figures, requires_unit
from cribwright.english import counted
from cribwright.exchange.platforms.exported_variants import ExportedVariants
from cribwright.working.model.keys import Key


def labels_where(stock: ExportedVariants, holds: Callable[[Key], object]) -> str:
    """The boxes for which it holds in any variant."""
    labels = (
        key.box.label(series.number)
        for series in stock.series()
        for variant in series.variants
        for key in variant.keys
        if holds(key)
    )
    return ", ".join(dict.fromkeys(labels))


def common_limits(stock: ExportedVariants) -> Iterator[str]:
    exam, rules = stock.exam, stock.rules
    yield "Follow-through: an early slip loses the later marks too. Nor are undeclared slips diagnosed."
    yield "Units and arithmetic in an answer: students type a bare number, in the unit shown."
    if exam.choose:
        yield (
            f"Answer any {exam.choose} of {len(exam.questions)}: every question in a quiz counts. "
            f"Keep {exam.choose} of them, or work out the best {exam.choose} from the platform's marks."
        )

    def needs_unit(key: Key) -> bool:
        required = requires_unit(key, rules)
        return required and key.box.kind == "numeric" and bool(key.box.unit)

    if labels := labels_where(stock, needs_unit):
        yield f"Marks for typing the unit: a right number earns full marks in {labels}."
    if labels := labels_where(stock, lambda key: key.box.kind == "numeric" and required_figures(key, rules)):
        yield f"Significant figures: a right number earns full marks at any precision in {labels}."
    if labels := labels_where(stock, lambda key: has_no_decimal(key, rules)):
        yield f"Exact fractions: a decimal right to {STAND_IN_FIGURES} figures earns the marks in {labels}."
    if labels := labels_where(stock, lambda key: key.box.sketch):
        yield f"Drawing: to mark the sketches of {labels}, have them handed in."
    if exam.duration or exam.online.opens or exam.online.closes:
        yield "The time allowed, opening times and extra time: set them on the platform."


def variety_notes(stock: ExportedVariants) -> Iterator[str]:
    """Where the variants are not what the examiner might expect."""
    if stock.exam.papers == "common":
        yield "The exam file asks for a common paper. For that, export with --variants 1."
    for series in stock.series():
        if stock.exam.at_reference(series.number):
            yield f"{series.name} has its reference values alone, as on every paper of a sitting."
        elif len(series.variants) < stock.count:
            yield f"{series.name} gave only {counted(len(series.variants), 'different variant')}."
