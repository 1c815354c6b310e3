"""Which series a run has, which figures follow from that, and what to tell the user at its end."""

import csv
from collections.abc import Iterable
from pathlib import Path

PANEL_PARTS = 4
SOURCES = "results/sources/sources.csv"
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


def available(sources: str | Path, names: Iterable[str]) -> list[str]:
    """Return those of `names` for which the table of sources has prices."""
    rows = read_rows(sources) if Path(sources).exists() else []
    found = {row["series"] for row in rows if row["origin"] != "missing"}
    return [name for name in names if name in found]


def closing_notice(sources: str | Path) -> str:
    """Return what the user must know of the data; missing series come last."""
    if not Path(sources).exists():
        return ""
    lines = []
    for row in sorted(read_rows(sources), key=lambda row: row["origin"] == "missing"):
        name, first = row["series"], FIRST_FIGURE.get(row["series"])
        if row["origin"] == "missing":
            figures = f"Figures {first}-{first + 4}" if first else "The figures"
            lines.append(f"{figures} ({name}) were NOT made. {row['notice']}")
        elif row["notice"]:
            lines.append(f"Notice on {name}: {row['notice']}")
    return "\n\n".join(lines)
