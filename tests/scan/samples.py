"""A small paper with each sort of box, and the means to fill it in and scan it."""

import shutil
from random import Random

from tests.exam.samples import Office
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.exam.store.sitting import Sitting
from cribwright.marker.sitting.mark_sitting import mark_candidate
from cribwright.render.output.print_sitting import print_sitting
from cribwright.simulation.handwriting import Hand
from cribwright.simulation.paper_scripts import filled_pages

WINCH = """
from cribwright import between, problem

@problem("winch", title="A winch", topics=["statics"])
def working(w):
    F = w.given("force", "F", between(110, 890, step=10), "N", reference=200)
    r = w.given("radius", "r", between(0.21, 0.89, step=0.01), "m", reference=0.5)
    s = w.given("speed", "s", between(3, 9), "1/s", reference=4)
    w.text("A drum of radius {{ radius }} lifts {{ force }} at {{ speed }}.")
    with w.part("Find the torque."):
        T = w.step("torque", "T", F * r, "N m")
        w.answer(T, marks=2)
    with w.part("Find the power."):
        w.answer(w.step("power", "P", T * s, "W"), marks=2)
    with w.part("Find the speed of the rope."):
        w.answer(w.step("rope", "v", r * s, "m/s"), marks=1)
    with w.part("Does the rope pull or push?"):
        w.choice("sense", "pull", ["pull", "push"], marks=1)
    with w.part("Give the torque for half the load."):
        H = w.step("half", "H", F * r / 2, "N m")
        w.symbolic(H, in_terms_of=[F, r], marks=2, mistakes={"Halve it.": F * r})
    with w.part("Say what a torque is."):
        w.written("meaning", [("A turning effect.", 3)])
"""
TORQUE, POWER, ROPE, SENSE, HALF, MEANING = (f"Q1({part})" for part in "abcdef")
QUESTION = '[[question]]\nproblem = "winch.py"\n'
SHEET = '[style]\nlayout = "sheet"\n'


class Hall(Office):
    """Its answer sheets have the written answer on page 3, and every other box on page 1."""

    def __init__(self, root):
        super().__init__(root)
        (root / "winch.py").write_text(WINCH)

    def build(self, marking="", printed=True, **options):
        self.issue(questions=QUESTION, bottom=f"{SHEET}[marking]\n{marking}", **options)
        if printed:
            print_sitting(self.folder, jobs=1, cribs=False)
        return self

    def copy(self, root):
        shutil.copytree(self.root, root)
        return Hall(root)

    def right(self, candidate="a1"):
        """Worked out here from the paper's numbers, and not taken from the keys."""
        force, radius, speed = (self.papers()[candidate][0].inputs[x] for x in ("force", "radius", "speed"))
        numbers = {TORQUE: force * radius, POWER: force * radius * speed, ROPE: radius * speed}
        return {label: f"{value:.4g}" for label, value in numbers.items()} | {SENSE: "pull"}

    def pages(self, answers, candidate="a1", hand=1):
        with Sitting.open(self.folder) as sitting:
            filled = filled_pages(sitting, candidate, answers, Hand(Random(hand)))
            return [page for printed, page in filled if printed.places]

    def save(self, name, *images):
        images[0].save(path := self.root / name, append_images=images[1:], save_all=len(images) > 1)
        return path

    def run(self, command, *arguments):
        return (
            CliRunner()
            .invoke(app, [command, str(self.folder), *map(str, arguments)], catch_exceptions=False)
            .output
        )

    def scan(self, *paths):
        return self.run("scan", *paths, "--jobs", 1)

    def boxes(self, candidate="a1"):
        with Sitting.open(self.folder) as sitting:
            return {box.label: box for box in mark_candidate(sitting, candidate).boxes()}

    def verdicts(self, candidate="a1"):
        """With `unconfirmed` for a box that waits for a person to read it."""
        boxes = self.boxes(candidate).values()
        return [str(box.code) if box.code == "unconfirmed" else box.verdict for box in boxes]
