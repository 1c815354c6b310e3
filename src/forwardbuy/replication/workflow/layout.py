"""Where a run keeps its files, which series it has, and which figures follow from that."""

import csv
from collections.abc import Iterable
from pathlib import Path

from forwardbuy.packaged import WORKFLOW_ROOT

Files = dict[str, list[str]]
"""A job's inputs or outputs by name."""

PACKAGED = "forwardbuy:"  # Marks a file of the workflow's own, whose place no result may depend on.
OUTPUT_FOLDERS = ("results/", "figures/", "paper/")
SOURCES_FILE = "results/sources/sources.csv"
MANIFEST, STUDIES_MANIFEST = "results/manifest.json", "results/studies/manifest.json"
REPORTS_AND_MANIFESTS = ("paper/", MANIFEST, STUDIES_MANIFEST)
REPORT_FIGURES = "figures/report/"  # The reports' own copies, if the config resizes the figures.
LATEX_OPENING = "% From the CSV file of this name, with SHA-256"
STORE = "data/raw"
PROVENANCE = "provenance.json"  # The record of the files in one folder of the store.
SWEEP_PLACES = ("results/sweep.", "results/sweep-cells/", "figures/sweep.")
SWEEP_SOURCES_FILE = "results/sweep-cells/sources/sources.csv"


def paths_of(files: Files) -> list[str]:
    """Return every path, once."""
    return list(dict.fromkeys(path for paths in files.values() for path in paths))


def flag(name: str) -> str:
    """Return the flag by which a rule gives its script a wildcard or some files."""
    return "--" + name.replace("_", "-")


def portable_path(path: Path, folder: Path) -> str:
    """Name a file relative to the run's folder, or else to the workflow's."""
    if path.is_relative_to(folder) and path.is_absolute() == folder.is_absolute():
        return path.relative_to(folder).as_posix()
    path, root = path.resolve(), WORKFLOW_ROOT.resolve()
    if path.is_relative_to(root):
        return PACKAGED + path.relative_to(root).as_posix()
    return path.as_posix()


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


def figure_number_pattern(commodities: Iterable[str]) -> str:
    """Return a pattern for the first word of those stems, which matches only before its own rest.

    So `{number}_{commodity}_prices` is fig04_wti_prices, and never fig09_wti_prices.
    """
    parts = (stem.partition("_") for name in commodities for stem in figure_stems(name))
    return "|".join(rf"{number}(?=_{rest}\.)" for number, _, rest in parts)


def latex_heading(sha256: str | None) -> str:
    """Return the first line of a table's LaTeX copy, which ties it to the CSV file's hash."""
    return f"{LATEX_OPENING} {sha256}."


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
