"""A kill or a full disk leaves the earlier result as it was."""

import subprocess
import sys
import time
from pathlib import Path

import pytest

resource = pytest.importorskip("resource")

EXAMPLES = Path(__file__).parents[2] / "examples"
RATE = "rate fatigue_record.csv --specimen ct --width 50mm --thickness 12.5mm --load 8kN"
RATE += " --load-ratio 0.1"


def command(words, path):
    name, source, *rest = words.split()
    # Without -B, a limit on the size of files would leave truncated bytecode in Python's cache.
    program = [sys.executable, "-B", "-m", "cracklife"]
    return [*program, name, str(EXAMPLES / source), *rest, str(path)]


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("life specimen_life.toml --out", "curve.csv"),
        ("life specimen_life.toml --plot", "curve.png"),
        ("scan specimen_scan.toml --out", "designs.csv"),
        (f"{RATE} --out", "rates.xlsx"),
        (f"{RATE} --report", "rates.html"),
    ],
)
def test_a_full_disk(tmp_path, words, name):
    path = tmp_path / name
    path.write_text("earlier")
    done = subprocess.run(
        command(words, path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert f"cannot write {path}" in done.stderr
    assert "Traceback" not in done.stderr
    assert [(x.name, x.read_text()) for x in tmp_path.iterdir()] == [(name, "earlier")]


def test_a_kill(tmp_path):
    path = tmp_path / "designs.csv"
    path.write_text("earlier")
    with subprocess.Popen(command("scan specimen_scan.toml --out", path)) as process:
        while process.poll() is None and not any(x.stat().st_size for x in tmp_path.glob(".*")):
            time.sleep(0.005)
        process.kill()
    assert process.returncode < 0
    assert path.read_text() == "earlier"
