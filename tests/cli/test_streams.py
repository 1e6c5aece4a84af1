import os
import subprocess
import sys

import pytest
from tests.cli.desk import LABELS, RIGHT

from cribwright.exchange.tabular.csv_writer import write_csv

COMMAND = [sys.executable, "-m", "cribwright"]
SHOW = "from cribwright.cli.streams import make_tolerant; make_tolerant(); print({!a})"


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("ascii", r"eta_0 = 2 x 10^-5 mum, Omega, \u6837"),
        ("cp1252", r"eta_0 = 2 × 10^-5 µm, Omega, \u6837"),
        ("utf-8", "η₀ = 2 × 10⁻⁵ µm, Ω, 样"),
    ],
)
def test_what_the_console_lacks_is_spelt_out(encoding, shown):
    script = SHOW.format("η₀ = 2 × 10⁻⁵ µm, Ω, 样")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True)
    assert done.stdout.decode(encoding).strip() == shown


def test_the_marks_are_written_though_nobody_reads_the_output(desk):
    write_csv(desk.start().root / "sheet.csv", ["candidate", *LABELS], [["a1", *RIGHT]])
    reader, writer = os.pipe()
    os.close(reader)
    words = [*COMMAND, "mark", desk.folder, desk.root / "sheet.csv"]
    done = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")
    assert desk.totals()["a1"] == ("7", "0")


def test_a_path_that_the_system_refuses_is_bad_input():
    done = subprocess.run([*COMMAND, "mark", "x" * 300], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith("Error: xxx")
