"""`python -m verification DATA REFERENCE`, from the folder `docs`."""

import argparse
from pathlib import Path

from . import closed_forms, papers, tables
from .page import text

DOCS = Path(__file__).parent.parent


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m verification", description="Rebuild the page.")
    parser.add_argument("data", type=Path, help="the folder of public tables")
    parser.add_argument("reference", type=Path, help="the independent program's values")
    folders = parser.parse_args()
    for needed in folders.data / "epri_h1.csv", folders.reference / "discs.csv":
        if not needed.is_file():
            parser.error(f"{needed} does not exist")
    blocks = [
        "# Verification of the finite elements",
        text("""Every number of ours in the tables here is computed afresh by this command, which
            takes about a minute. Its two folders hold the public tables and the independent
            program's values, which the project does not ship."""),
        "```sh\ncd docs && python -m verification DATA REFERENCE\n```",
        text("""The elements meet exact solutions, the handbooks and the independent program.
            Bold text marks each place where they do not reproduce a source: the two creep papers'
            C*, EPRI's h1 above n = 1, some entries of API 579, and short compact specimens."""),
        *closed_forms.section(),
        *tables.api_579(folders.data),
        *tables.independent(folders.reference),
        *papers.section(DOCS / "images"),
        *tables.epri(folders.data),
    ]
    (DOCS / "verification.md").write_text("\n\n".join(blocks) + "\n", encoding="utf-8")


main()
