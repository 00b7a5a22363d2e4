"""The rules of `docs/architecture.md` that `lint-imports` cannot hold."""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_picture_shows_the_layers_that_are_enforced():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    enforced = settings["tool"]["importlinter"]["contracts"][0]["layers"]
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    python = page.split("Python, in python/cracklife\n")[1].split("Rust, in rust/\n")[0]
    assert ["__main__", *(line.strip().split("  ")[0] for line in python.splitlines())] == enforced


def test_results_come_without_their_writers():
    code = "import sys; from cracklife import embed, fe, lab, risk; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    writers = ["_scan/plot", "_scan/writers", "fe/_plots", "fe/_vtu", "risk/_plot", "_io/page"]
    for writer in [*writers, "lab/_output", "lab/_plots", "lab/_report"]:
        assert (ROOT / f"python/cracklife/{writer}.py").exists()
        assert f"cracklife.{writer.replace('/', '.')}" not in loaded
