"""An entry of the sitting's log, in words."""

from cribwright.exam.store.decisions import Decision
from cribwright.exchange.tabular.sources import quoted


def described(decision: Decision) -> str:
    """All but its time."""
    remarked = decision.details.get("problems", []) if decision.action == "remark" else []
    parts = [
        decision.action,
        decision.candidate,
        decision.box,
        decision.problem,
        ", ".join(f"Q{x['question']} {x['problem']}" for x in remarked),
        decision.details.get("paper", ""),
        "{receipt} from {from} to {to}".format_map(decision.details) if decision.action == "move" else "",
        "{minutes:+g} minutes".format_map(decision.details) if decision.action == "extend" else "",
        "; ".join(decision.details.get("changes", [])),
        "" if decision.marks is None else f"marks {decision.marks:g}",
        "" if decision.typed is None else f"for {quoted(decision.typed)}",
        decision.by and f"by {decision.by}",
        decision.note and f"({' '.join(decision.note.split())})",
    ]
    return "  ".join(filter(None, parts))
