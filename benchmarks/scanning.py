"""How well and how fast scripts are scanned, on simulated pages that are printed, filled in and spoiled.

`accuracy` fills each number's box with the right answer, one that is a digit out, the right answer struck
through, or nothing. `class` has a simulated class sit the paper, and counts the keys that confirm its boxes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image

from cribwright.answers.judge import judge_key
from cribwright.answers.kinds import kind_of
from cribwright.exam.config.roster import Candidate
from cribwright.exam.issue.build import issue
from cribwright.exam.scans.confirmations import Confirmation, record_confirmations
from cribwright.exam.scans.pages import all_pages
from cribwright.exam.scans.scripts import scanned_scripts
from cribwright.exam.store.sitting import Sitting
from cribwright.files import bundled
from cribwright.marker.sitting.mark_sitting import mark_sitting
from cribwright.parallel import in_batches, in_order, job_count
from cribwright.render.output.print_sitting import print_sitting
from cribwright.simulation.cohort import simulate_class
from cribwright.simulation.handwriting import SCALE, Hand
from cribwright.simulation.paper_scripts import SPOILINGS, filled_pages, scanned, write_pdf
from cribwright.web.examiner.marks_cache import Marks
from cribwright.web.scans.cards import next_screenful, waiting_columns

FILLINGS = {"right": 45, "one digit out": 30, "struck through": 15, "empty": 10}  # in a hundred boxes
STRUCK = "~"
ACROSS = {"number": 4, "options": 2, "line": 2, "formula": 1}  # cards in a row of a screenful


class BenchmarkHand(Hand):
    """Takes its figures from any set of real ones. A text that starts with ~ is struck out."""

    def __init__(self, chance, digits=None):
        super().__init__(chance)
        self._digits = digits

    def number(self, text):
        if text.startswith(STRUCK):
            return self.struck(self.number(text[1:]))
        if not self._digits or not set(text) <= set("0123456789.-e"):
            return super().number(text)
        line, x, base = Image.new("L", (200 * SCALE, 20 * SCALE)), 0, 14 * SCALE
        for character in text:
            glyph = self._figure(character) if character.isdigit() else super().number(character)
            lift = self.height * SCALE * (0.45 * (character == "-") + self.chance.gauss(0, 0.04))
            line.paste(255, (x, round(base - glyph.height - lift)), glyph)
            x += glyph.width + round(self.height * SCALE * self.chance.uniform(0.05, 0.3))
        return line.crop(line.getbbox())

    def _figure(self, character):
        images = self._digits[int(character)]
        image = Image.fromarray(images[self.chance.randrange(len(images))])
        image = image.crop(image.getbbox())
        scale = self.height * SCALE * self.chance.uniform(0.9, 1.1) / max(image.size)
        return image.resize([max(1, round(side * scale)) for side in image.size], Image.Resampling.BICUBIC)


@cache
def real_digits(path, half=1):
    """The thresholds were set on the first half of each set, so figures are reported on the second."""
    with np.load(path) as file:
        images, digits = (np.array_split(file[name], 2)[half] for name in "xy")
    images = (images * (255 / images.max())).astype(np.uint8)
    return [images[digits == digit] for digit in range(10)]


def one_digit_out(key, text, chance):
    """A text that differs in one figure and is wrong, or None if there is none."""
    places = [place for place, character in enumerate(text) if character.isdigit()]
    others = [text[:place] + digit + text[place + 1 :] for place in places for digit in "0123456789"]
    chance.shuffle(others)
    return next((x for x in others if judge_key(x, key).verdict == "incorrect"), None)


def planted_answers(sitting, chance):
    """By candidate and label: the text, and which of the FILLINGS it is."""
    answers, fillings = {}, {}
    for one, paper in sitting.papers.all():
        answers[one.id] = theirs = {}
        for label, key in (item for question in paper for item in question.labelled().items()):
            if kind_of(key.box).control != "number":
                theirs[label] = key.text or "A simulated written answer."
                continue
            right = f"{key.value:.4g}".replace("e+0", "e").replace("e-0", "e-")
            right = f"{key.value:.0f}" if 1e4 <= abs(key.value) < 1e6 else right
            [filling] = chance.choices(list(FILLINGS), list(FILLINGS.values()))
            texts = right, one_digit_out(key, right, chance), STRUCK + right, ""
            theirs[label], fillings[one.id, label] = dict(zip(FILLINGS, texts, strict=True))[filling], filling
    return answers, fillings


def write_batch(folder, digits, seed, roles, batch):
    """One file for a few candidates. Gives its name, and whose each page is."""
    images, truth = [], []
    with Sitting.open(folder) as sitting:
        for who, answers in batch:
            chance = Random(f"{seed} {who}")
            hand = BenchmarkHand(chance, digits and real_digits(digits))
            for printed, page in filled_pages(sitting, who, answers, hand):
                if not roles or printed.role in roles:
                    spoilings = [way for way in SPOILINGS if chance.random() < 0.2]
                    images.append(scanned(page, chance, spoilings, chance.choice((150, 200, 200, 300))))
                    truth.append((who, printed.page))
    write_pdf(folder.parent / "scans" / f"{batch[0][0]}.pdf", images)
    return f"{batch[0][0]}.pdf", truth


def timed_scan(folder, jobs):
    command = [
        sys.executable,
        "-m",
        "cribwright",
        "scan",
        folder,
        folder.parent / "scans",
        "--jobs",
        str(jobs),
    ]
    start, process = time.perf_counter(), subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, "the scan failed"
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def report_pages(sitting, truth, jobs):
    seconds, processor, memory = timed_scan(sitting.folder, jobs)
    pages = all_pages(sitting)
    count, placed = len(pages), [x for x in pages if x.state == "placed"]
    wrong = sum((x.candidate, x.page) != truth[x.file.name][x.number - 1] for x in placed)
    print(f"pages: {count:,}, placed {len(placed):,} ({len(placed) / count:.2%}), misplaced {wrong}")
    print(f"time: {seconds:.0f} s with {jobs} jobs, and {processor / count:.3f} s of processor time a page")
    print(f"largest process: {memory:.0f} MB")


def report_accuracy(sitting, fillings):
    verdicts = {
        (one.id, box.label): box.verdict for one in mark_sitting(sitting).candidates for box in one.boxes()
    }
    for filling in FILLINGS:
        tally = Counter(verdicts[box] for box, its in fillings.items() if its == filling)
        count, accepted = tally.total(), tally["correct"] + tally["carried"]
        print(
            f"{filling}: {count:,} boxes, {accepted:,} accepted ({accepted / count:.2%}), "
            f"{tally['blank']:,} blank, {tally['incorrect']:,} marked wrong, {tally['review']:,} to a person"
        )


def is_alike(written, read):
    return written.replace(" ", "") == read.replace(" ", "")


def is_formula_of(written, pick, card):
    return (
        written == pick
        or judge_key(written, replace(card.result.key, value=pick, also=())).verdict == "correct"
    )


def report_keystrokes(sitting, answers):
    """A faultless person works through the screenfuls that the examiner's pages would show."""
    keys, shown, marks, column = Counter(), 0, Marks(sitting), None
    while cards := next_screenful(waiting_columns(marks.current(), scanned_scripts(sitting)), column):
        column, at, across = (cards[0].label, cards[0].problem_id), 0, ACROSS[cards[0].shape]
        for place, card in enumerate(cards):
            written = answers[card.candidate].get(card.label, "")
            if is_alike(written, card.box.text) and not card.must_be_typed:
                continue
            keys["moving"] += sum(
                abs(x - y) for x, y in zip(divmod(place, across), divmod(at, across), strict=True)
            )
            at = place + 1
            if card.picks and (not written or any(is_formula_of(written, x.text, card) for x in card.picks)):
                keys["picking"] += 1
            elif card.picks:
                keys["typing formulae"] += len(written) + 2
            else:
                keys["correcting numbers"] += len(written or "-") + 1
        keys["accepting screenfuls"] += 1
        shown += len(cards)
        record_confirmations(
            sitting,
            [
                Confirmation(x.candidate, x.label, x.box.side, answers[x.candidate].get(x.label, ""))
                for x in cards
            ],
        )
    automatic = {
        x for _, paper in sitting.papers.all() for q in paper for x, key in q.labelled().items() if key.text
    }
    texts = [theirs.get(label, "") for theirs in answers.values() for label in automatic]
    print(f"boxes shown to a person: {shown:,} of {len(texts):,}")
    print(f"keystrokes: {keys.total():,} ({', '.join(f'{count:,} {use}' for use, count in keys.items())})")
    print(f"keystrokes to type every box instead: {sum(len(text) + 1 for text in texts):,}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["accuracy", "class"])
    parser.add_argument("--candidates", type=int, default=300)
    parser.add_argument(
        "--digits", type=Path, help="an .npz file of real digits: images x, and their digits y"
    )
    parser.add_argument("--layout", choices=["sheet", "booklet"], default="sheet")
    parser.add_argument("--all-pages", action="store_true", help="and not just those with numbers to read")
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    jobs = job_count(options.jobs)
    with tempfile.TemporaryDirectory() as scratch:
        exam, folder = Path(scratch, "exam.toml"), Path(scratch, "sitting")
        text = (bundled("problems") / "exams" / "mixed.toml").read_text(encoding="utf-8")
        exam.write_text(f'{text}\n[style]\nlayout = "{options.layout}"\n', encoding="utf-8")
        roster = [Candidate(f"S{n:04}", f"Sample Candidate {n}") for n in range(options.candidates)]
        issue(exam, roster, folder, seed=options.seed, jobs=jobs)
        print_sitting(folder, jobs=jobs, cribs=False)
        with Sitting.open(folder) as sitting:
            if options.what == "class":
                answers, fillings = simulate_class(sitting, options.seed).scripts, {}
            else:
                answers, fillings = planted_answers(sitting, Random(options.seed))
            roles = () if options.all_pages else ("answers",)
            work = partial(write_batch, folder, options.digits, options.seed, roles)
            # In other processes, since Linux would count this one's peak memory as that of `scan`.
            truth = dict(in_order(work, in_batches(list(answers.items()), 5), jobs, stay_free=True))
            report_pages(sitting, truth, jobs)
            if options.what == "class":
                report_keystrokes(sitting, answers)
            else:
                report_accuracy(sitting, fillings)


if __name__ == "__main__":
    main()
