"""Where the book's sources and data are: inside the package in a wheel, beside it in a checkout."""

import csv
from pathlib import Path

PACKAGE = Path(__file__).parent
BOOK = PACKAGE / "_book" if (PACKAGE / "_book").is_dir() else PACKAGE.parent
DATA = BOOK / "data"


def data_rows(name: str) -> list[dict[str, str]]:
    """The rows of a table in ``data/``, by heading, for a solver that may not load pandas. Leave off ``.csv``."""
    lines = (DATA / f"{name}.csv").read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
