"""Which series a run has, and which figures follow from that."""

import csv
from collections.abc import Iterable
from pathlib import Path

PANEL_PARTS = 4
STUDY_INPUT_FILES = ("results/studies/inputs.csv", "results/studies/spot_inputs.csv")
FIGURE_KINDS = ("prices", "costs", "histograms", "weight_costs", "weight_variance")
FIRST_FIGURE = {"wti": 4, "aluminium": 9}


def figure_stems(commodity: str) -> list[str]:
    """Return a commodity's five figures: numbered as in the paper, or marked `extra`."""
    first = FIRST_FIGURE.get(commodity)
    return [
        f"{f'fig{first + offset:02}' if first else 'extra'}_{commodity}_{kind}"
        for offset, kind in enumerate(FIGURE_KINDS)
    ]


def read_rows(path: str | Path) -> list[dict[str, str]]:
    """Return the rows of a small table, without the cost of importing pandas."""
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def study_inputs(folder: Path) -> list[dict[str, str]]:
    """Return a row for each of the studies' optional files. Older runs list fewer."""
    paths = [folder / name for name in STUDY_INPUT_FILES]
    return [row for path in paths if path.is_file() for row in read_rows(path)]


def available(sources: str | Path, names: Iterable[str]) -> list[str]:
    """Return those of `names` for which the table of sources has prices."""
    rows = read_rows(sources) if Path(sources).exists() else []
    priced = {row["series"] for row in rows if row["origin"] != "missing"}
    return [name for name in names if name in priced]
