"""Remake output/sample/ from the problem that the README shows: python -m docs.make_sample"""

import csv
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
from PIL import Image, ImageOps

from cribwright.exam.store.sitting import Sitting

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "output" / "sample"
EXAM = 'title = "Gear teeth"\ninstitution = "Sample University"\n\n[[question]]\nproblem = "teeth.py"\n'
# Each document's folder in the sitting, and the page of it that the picture shows.
DOCUMENTS = {"paper": ("papers", 1), "crib": ("cribs", 0), "feedback": ("feedback", 0)}


def cribwright(folder: Path, *arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "cribwright", *arguments], cwd=folder, check=True)


def simulate_answers(folder: Path) -> None:
    """A candidate who makes the declared mistake, and then works correctly from it."""
    with Sitting.open(folder / "sitting") as sitting:
        [question] = sitting.papers.of("S01")
    force, pressure = question.keys
    wrong = float(force.mistakes[0].value)
    carried = float(pressure.value) * (wrong / float(force.value)) ** 0.5
    with (folder / "answers.csv").open("w", newline="", encoding="utf-8") as file:
        rows = [
            ["candidate", *question.labelled()],
            ["S01", f"{wrong / 1000:.3g} kN", f"{carried:.0f} N/mm2"],
        ]
        csv.writer(file).writerows(rows)


def side_by_side(pages: list[Image.Image], gap: int = 16) -> Image.Image:
    width, height = pages[0].size
    sheet = Image.new("L", (len(pages) * (width + gap) - gap, height), "white")
    for index, page in enumerate(pages):
        sheet.paste(page, (index * (width + gap), 0))
    return sheet


def main() -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    [source] = re.findall(r"```python title=teeth.py\n(.*?)```", readme, re.DOTALL)
    SAMPLE.mkdir(parents=True, exist_ok=True)
    pages = []
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        files = {"teeth.py": source, "exam.toml": EXAM, "class.csv": "id,name\nS01,Sample Candidate 01\n"}
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")
        cribwright(folder, "build", "exam.toml", "--roster", "class.csv", "--seed", "1", "-o", "sitting")
        simulate_answers(folder)
        cribwright(folder, "mark", "sitting", "answers.csv")
        cribwright(folder, "report", "sitting")
        for name, (place, page) in DOCUMENTS.items():
            copy = shutil.copyfile(folder / "sitting" / place / "S01.pdf", SAMPLE / f"{name}.pdf")
            picture = pypdfium2.PdfDocument(copy)[page].render(scale=1.3).to_pil().convert("L")
            pages.append(ImageOps.expand(picture, 1, "grey"))
    side_by_side(pages).save(SAMPLE / "pages.png", optimize=True)


if __name__ == "__main__":
    main()
