"""What differs between a sitting as it was issued and what a new build asks for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from cribwright.english import listing
from cribwright.exam.config.model import TomlSection
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.plan import Plan
from cribwright.exam.store.problem_sources import Slot

_ON_EVERY_PAPER = ("title", "institution", "course", "language", "date", "duration", "rubric", "choose")
_HOW_TO_WRITE_ANSWERS = ("unit_required", "significant_figures", "decimal_comma")
_NAMED_IN_FULL = 8


@dataclass(slots=True)
class Changes:
    altering: list[str] = field(default_factory=list)  # those that would alter an issued paper
    harmless: list[str] = field(default_factory=list)
    redraw: set[int] = field(default_factory=set)  # questions
    reprint: set[str] = field(default_factory=set)  # candidates


def compare(old: Plan, new: Plan, entered: Sequence[Candidate], roster: Sequence[Candidate]) -> Changes:
    """`entered` are those who have papers, and `roster` those whom the new build lists."""
    changes = Changes()
    _compare_questions(old, new, changes)
    changes.altering += _on_every_paper(old, new)
    if changes.altering:
        changes.reprint = {candidate.id for candidate in entered}
    resized = set(old.exam.style.large_print) ^ set(new.exam.style.large_print)
    if resized := resized & {candidate.id for candidate in entered}:
        changes.altering.append(f"large print has changed for {listed(sorted(resized))}")
        changes.reprint |= resized
    _compare_candidates(entered, roster, changes)
    marking = list(type(old.exam.marking).model_fields)
    for name in marking:
        caution = " (tell the candidates: the issued papers do not)" if name in _HOW_TO_WRITE_ANSWERS else ""
        differences = _differences(old.exam.marking, new.exam.marking, [name])
        changes.harmless += [difference + caution for difference in differences]
    times = ("opens", "closes", "time_zone", "extra_minutes")
    changes.harmless += _differences(old.exam.online, new.exam.online, times)
    return changes


def carried_over(old: Plan, new: Plan, changes: Changes) -> Plan:
    """The new plan, in which each question that is not drawn again keeps its sources as they were."""

    def kept(was: Slot, now: Slot) -> Slot:
        origin = now.issued.origin
        return Slot(replace(was.issued, origin=origin), replace(was.in_force, origin=origin))

    slots = {
        number: pool if number in changes.redraw else tuple(map(kept, old.slots[number], pool))
        for number, pool in new.slots.items()
    }
    return replace(new, slots=slots)


def listed(names: Sequence[str]) -> str:
    return listing(names, _NAMED_IN_FULL)


def _on_every_paper(old: Plan, new: Plan) -> Iterator[str]:
    yield from _differences(old.exam, new.exam, _ON_EVERY_PAPER)
    yield from _differences(old.exam.style, new.exam.style, ["paper_size", "layout", "marking_notes"])
    yield from _differences(old.exam.online, new.exam.online, ["address"])
    if old.engine != new.engine:
        yield f"the engine was {old.engine} and is now {new.engine}"
    paths = sorted(old.style_files.keys() | new.style_files.keys())
    if changed := [path for path in paths if old.style_files.get(path) != new.style_files.get(path)]:
        yield f"the house style has changed ({listed(changed)})"


def _compare_questions(old: Plan, new: Plan, changes: Changes) -> None:
    everywhere = list(_differences(old.exam, new.exam, ["papers"]))
    if old.secret != new.secret:
        everywhere.append("--seed is not the one that the sitting was built with (leave it out)")
    changes.altering += everywhere
    if len(old.slots) != len(new.slots):
        changes.altering.append(f"the number of questions was {len(old.slots)} and is now {len(new.slots)}")
    for number in new.slots:
        own = list(_question_differences(old, new, number)) if number in old.slots else []
        changes.altering += [f"question {number}: {difference}" for difference in own]
        if everywhere or own or number not in old.slots:
            changes.redraw.add(number)


def _question_differences(old: Plan, new: Plan, number: int) -> Iterator[str]:
    entries = old.exam.questions[number - 1], new.exam.questions[number - 1]
    yield from _differences(*entries, ["settings", "reference"])
    was, now = ([slot.issued.problem_id for slot in plan.slots[number]] for plan in (old, new))
    if was != now:
        yield f"it was {', '.join(was)} and is now {', '.join(now)}"
        return
    for before, after in zip(old.slots[number], new.slots[number], strict=True):
        if after.issued.content not in (before.issued.content, before.in_force.content):
            yield (
                f"the source of {after.issued.problem_id}, or one of its figures, has changed "
                "(to correct its keys and keep the papers, run `cribwright remark` first)"
            )


def _compare_candidates(entered: Sequence[Candidate], roster: Sequence[Candidate], changes: Changes) -> None:
    known = {candidate.id: candidate for candidate in entered}
    pairs = [(known[candidate.id], candidate) for candidate in roster if candidate.id in known]
    if renamed := {
        now.id: f"{now.id} ('{was.name}' to '{now.name}')" for was, now in pairs if was.name != now.name
    }:
        changes.altering.append(f"the name has changed for {listed(list(renamed.values()))}")
        changes.reprint |= renamed.keys()
    if moved := [now.id for was, now in pairs if was.email != now.email]:
        changes.harmless.append(f"the email address has changed for {listed(moved)}")


def _differences(old: TomlSection, new: TomlSection, names: Sequence[str]) -> Iterator[str]:
    was, now = old.model_dump(mode="json"), new.model_dump(mode="json")
    for name in names:
        if was[name] != now[name]:
            key = type(old).model_fields[name].alias or name
            before, after = _shown(was[name]), _shown(now[name])
            brief = len(before + after) <= 120
            yield f"'{key}' was {before} and is now {after}" if brief else f"'{key}' has changed"


def _shown(value: object) -> str:
    if value in (None, "", {}):
        return "not set"
    return str(value).lower() if isinstance(value, bool) else repr(value)
