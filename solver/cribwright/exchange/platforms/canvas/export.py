"""Quizzes for Canvas, laid out so that all the parts of a question stay on one variant.

An item takes one number, and each group draws without regard to the others. So a group can draw a
variant only as a single item, and Canvas can mark several boxes only if they stand outside any group.
"""

from collections.abc import Iterator, Sequence

from cribwright.answers.kinds import kind_of
from cribwright.english import counted
from cribwright.exchange.platforms.canvas.items import Item, Items
from cribwright.exchange.platforms.canvas.qti_xml import Group, Quiz, package
from cribwright.exchange.platforms.exported_variants import Export, ExportedVariants, Series
from cribwright.exchange.platforms.pages import MEASURE
from cribwright.exchange.platforms.pictures import Pictures
from cribwright.exchange.platforms.unsupported import (
    BEYOND_MARKING,
    common_limits,
    labels_where,
    variety_notes,
)
from cribwright.parallel import Progress
from cribwright.render.engines.html.fragments import platform_html
from cribwright.render.layout.blocks import prose
from cribwright.working.model.keys import Key


def canvas_export(
    exported: ExportedVariants, one_quiz: bool = False, progress: Progress | None = None
) -> Export:
    """A quiz for each version of the paper, unless `one_quiz` is asked for or costs nothing."""
    pictures = Pictures()
    pools = [[Items(series, exported.rules, pictures) for series in pool] for pool in exported.questions]
    description = platform_html(prose(exported.exam.rubric, MEASURE))
    too_long_for_groups = [
        series for pool in exported.questions if _varies(pool) for series in pool if len(series.boxes) > 1
    ]
    if one_quiz or not too_long_for_groups:
        versions = [tuple(entry for pool in pools for entry in _drawn(pool))]
    else:
        versions = [
            tuple(item for pool in pools for item in _in_version(pool, index))
            for index in range(_version_count(exported))
        ]
    quizzes = [
        Quiz(
            f"cribwright_{exported.identity}_{'drawn' if one_quiz else index}",
            exported.exam.title,
            f" (version {index:0{len(str(len(versions)))}})" if len(versions) > 1 else "",
            description,
            entries,
        )
        for index, entries in enumerate(versions, 1)
    ]
    limits = (*_limits(exported, pools, too_long_for_groups if one_quiz else []), *common_limits(exported))
    return Export(package(quizzes, pictures.files(progress)), tuple(_summary(exported, quizzes)), limits)


def _varies(pool: Sequence[Series]) -> bool:
    return sum(len(series.variants) for series in pool) > 1


def _version_count(exported: ExportedVariants) -> int:
    return min(
        exported.count, max(sum(len(series.variants) for series in pool) for pool in exported.questions)
    )


def _drawn(pool: Sequence[Items]) -> Iterator[Item | Group]:
    if _varies([maker.series for maker in pool]):
        items = tuple(maker.whole(variant) for maker in pool for variant in maker.series.variants)
        yield Group(f"Q{pool[0].series.number}", items)
    else:
        yield from _in_version(pool, 0)


def _in_version(pool: Sequence[Items], index: int) -> Iterator[Item]:
    """The problems of a pool take turns."""
    turn, member = divmod(index, len(pool))
    variants = pool[member].series.variants
    return pool[member].in_turn(variants[turn % len(variants)])


def _summary(exported: ExportedVariants, quizzes: Sequence[Quiz]) -> Iterator[str]:
    marks = counted(sum(entry.marks for entry in quizzes[0].entries), "point")
    if len(quizzes) > 1:
        yield f"{len(quizzes)} quizzes of {marks}, each a version of the whole paper."
        yield (
            "Assign one to each student or section: a Canvas question group cannot keep several marked "
            "parts on one variant. For a single quiz that draws variants, which you mark, add --one-quiz."
        )
    elif any(isinstance(entry, Group) for entry in quizzes[0].entries):
        yield f"One quiz of {marks}, whose question groups each draw one variant."
    else:
        yield f"One quiz of {marks}."
    yield "Results are hidden. To release the cribs, let students see their responses."
    yield from variety_notes(exported)


def _limits(
    exported: ExportedVariants, pools: Sequence[Sequence[Items]], essays: Sequence[Series]
) -> Iterator[str]:
    if essays:
        names = ", ".join(dict.fromkeys(f"Q{series.number}" for series in essays))
        yield f"Marking several boxes in a drawn question: {names} arrive as essays for you to mark."
    split = exported.keeping(lambda series: series not in essays)
    if labels := labels_where(split, lambda key: not kind_of(key.box).is_exportable):
        yield f"{BEYOND_MARKING}: {labels} arrive as essays for you to mark."
    if labels := labels_where(split, lambda key: kind_of(key.box).several_ticks):
        yield f"Tick all that apply: Canvas has another rule for part marks, so {labels} arrive as essays."
    if labels_where(split, lambda key: key.mistakes):
        yield "Declared mistakes: Canvas gives full marks to any answer that is listed, so none is."
    if labels := labels_where(split, _loses_part_marks):
        yield f"Part marks for mistakes: they earn nothing in {labels}."
    if exported.rules.near_tol:
        yield "Part marks for a near miss: it earns nothing."
    if names := ", ".join(dict.fromkeys(name for pool in pools for x in pool for name in x.abridged)):
        yield f"Long cribs: a comment holds 5,120 characters, so the working is left out for {names}."
    rescaled = (
        label
        for pool in pools
        for maker in pool
        for label, power in maker.powers.items()
        if power and maker.series not in essays
    )
    if labels := ", ".join(dict.fromkeys(rescaled)):
        yield f"Very small or large numbers: the unit is not the paper's in {labels}."


def _loses_part_marks(key: Key) -> bool:
    kind = kind_of(key.box)
    return kind.is_exportable and not kind.several_ticks and any(mistake.marks for mistake in key.mistakes)
