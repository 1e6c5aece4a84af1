"""An office that runs the marking commands, and reads what they write."""

import csv

from openpyxl import load_workbook
from tests.exam.samples import Office
from typer.testing import CliRunner

from cribwright.cli.app import app
from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import write_csv
from cribwright.exchange.tabular.xlsx_writer import Sheet, xlsx_bytes

# The boxes are worth 2, 3, 1, 3 and 1. The second is written. RIGHT is for the reference values.
LABELS = ["Q1(a)", "Q1(b)", "Q2(a).1", "Q2(a).2", "Q2(b)"]
RIGHT = ["100", "", "-10", "0.125", "pull"]
WORDY = ["100", "It turns things.", "", "", ""]


class Desk(Office):
    def start(self, top="", **options):
        self.issue(top=f'papers = "reference"\n{top}', **options)
        return self

    def run(self, command, *arguments, reply=None):
        words = [command, *map(str, (self.folder, *arguments))]
        return CliRunner().invoke(app, words, input=reply, catch_exceptions=False).output

    def mark(self, labels=LABELS, name="sheet.csv", **answers):
        write_csv(self.root / name, ["candidate", *labels], [[who, *row] for who, row in answers.items()])
        return self.run("mark", self.root / name)

    def rows(self, name):
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def totals(self):
        return {row["candidate"]: (row["total"], row["pending"]) for row in self.rows("marks.csv")}

    def verdicts(self, who):
        return [row["verdict"] for row in self.rows("verdicts.csv") if row["candidate"] == who]

    def review(self, name="review.xlsx"):
        sheet = load_workbook(self.folder / name).worksheets[0]
        header, *rows = [["" if x is None else x for x in row] for row in sheet.values]
        return [dict(zip(header, row, strict=True)) for row in rows]

    def fill(self, *marks, to=None, note="", drop=()):
        rows = [
            row | {"marks": x, "note to candidate": note} for row, x in zip(self.review(), marks, strict=True)
        ]
        header = [heading for heading in rows[0] if heading not in drop]
        path = to or self.folder / "review.xlsx"
        path.write_bytes(xlsx_bytes([Sheet("Review", header, [[row[x] for x in header] for row in rows])]))
        return path

    def stored(self):
        with Sitting.open(self.folder) as sitting:
            return sitting.submissions.latest_id(), sitting.decisions.latest_id()
