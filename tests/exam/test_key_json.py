from dataclasses import MISSING, fields, replace

from cribwright.exam.store.key_json import read_frame, read_keys, write_keys
from cribwright.working.model.keys import Box, Key, Mistake, Point

BOX = Box("force", "numeric", 2.5, "(a)", "(a).1", "Force", "F", "kN", ("up",), ("w",), True, ("w",))
BOX = replace(BOX, form="polar", shape=(2, 2), arbitrary=("w",))
FULL = Key(
    box=BOX,
    value=0.1 + 0.2,
    text="0.3",
    latex="0.3",
    also=(-0.3, "x"),
    rel_tol=0.01,
    abs_tol=1e-9,
    mistakes=(Mistake("Halve it.", 0.6, 1),),
    scheme=(Point("Says why.", 1),),
    samples={"alpha": 2.0},
    constants={"g": 9.81},
    significant_figures=3,
    unit_required=False,
    ignore_sign=True,
    period=None,
)


def test_the_sample_uses_every_field():
    for sample in (FULL, BOX, *FULL.mistakes, *FULL.scheme):
        for field in fields(sample):
            default = field.default if field.default_factory is MISSING else field.default_factory()
            assert getattr(sample, field.name) != default, f"{field.name} must be stored too"


def test_keys_read_back_exactly():
    keys = (FULL, Key(Box("why", "written", 1, "", ""), "", ""), Key(BOX, 0.0, "0"))
    text, frames = write_keys(keys)
    assert read_keys(text, lambda frame_id: read_frame(frames[frame_id])) == keys
