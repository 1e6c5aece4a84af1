"""What lies behind the verbs that ask for answers: which kind of box a call makes, and what it is given."""

from cribwright.working.api.boxes.asking import ask, caption_of, check_is_step
from cribwright.working.api.boxes.formulae import symbolic
from cribwright.working.api.boxes.mistakes import add_mistake, add_mistakes, share_mistakes
from cribwright.working.api.boxes.numbers import Form, Members, measured, set_figures, set_limits
from cribwright.working.api.boxes.options import Option, choice

__all__ = [
    "Form",
    "Members",
    "Option",
    "add_mistake",
    "add_mistakes",
    "ask",
    "caption_of",
    "check_is_step",
    "choice",
    "measured",
    "set_figures",
    "set_limits",
    "share_mistakes",
    "symbolic",
]
