"""results/README.md, from the declarations."""

import textwrap
from collections.abc import Iterator

from forwardbuy.replication.tables import catalogue
from forwardbuy.replication.tables.declaration import Column, Table

_OPENING = """\
# Results

<!-- `python -m forwardbuy.replication.tables` writes this page from the tables' declarations. -->

The workflow writes everything here but this file. Tables are UTF-8 CSV with every digit kept.
Months are YYYY-MM, and money is real and in the commodity's unit.

A table is read by its key, so the order of its rows and columns does not matter. A value of the
wrong type, a repeated key or a missing row is refused by file and key: move it aside and run
the workflow again. *Complete* says which rows must be there. `a × b` is every `a` with every
`b`, and `a+b` is the pairs that occur. Months and seeds have no gaps, replicates and leads count
from 1, and both windows and both choices are present.

*Tolerance* is a relative and an absolute part. For `audit`, `compare` and `explain`, two numbers
agree if their gap is at most the absolute part plus the relative part of the larger. In text, it
is for the numbers quoted. Cells without a tolerance, and keys, must be equal."""

_SECTIONS = {
    "## The verdict": (
        catalogue.VERDICT,
        "`manifest.json` has its `format`, the `inputs` (the rows of `sources.csv`), "
        "the resolved `config` "
        "without `chunk_size` and the keys that say how files are fetched, `seeds`, package "
        "`versions`, the SHA-256 of all `outputs`, and the `jobs` with the files that each read "
        "and wrote. `studies/manifest.json` is the same for the studies.",
    ),
    "## `sources/`": (catalogue.SOURCES, ""),
    "## `<commodity>/`": (catalogue.COMMODITY, ""),
    "### `<commodity>/<fit>/`": (catalogue.FITS, ""),
    "### `<commodity>/extra_policies/`": (
        catalogue.EXTRA_POLICIES,
        "The forecasts and solutions of your own policies. Those policies also have rows in "
        "`costs.csv`, `ledger.csv`, `summary.csv`, `risk_weights.csv`, `fits.csv`, `normality.csv` "
        "and `comparisons.csv`. `anova.csv`, `seeds.csv` and `claims.csv` keep to the "
        "paper's four.",
    ),
    "### `<commodity>/tuning/` and `evaluation/`": (
        catalogue.WINDOWS,
        "[Large runs](../docs/scale.md#large-runs) also write `costs.parquet`, which is "
        "`costs.csv` for all replicates.",
    ),
    "### `<commodity>/statistics/`": (
        catalogue.STATISTICS,
        "[docs/model.md](../docs/model.md#the-tests-of-cost) has the methods. A test is empty if "
        "the costs do not vary, as under fixed demand, or the replicates are too few.",
    ),
    "## `studies/`": (
        catalogue.STUDIES,
        "`snakemake studies` writes these. `paper/studies.pdf` gives the methods.",
    ),
}


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def _names(names: str) -> str:
    return ", ".join(f"`{name}`" for name in names.split())


def _row(names: str, kind: Column, table: Table) -> str:
    tolerance = kind.tolerance.words if kind.tolerance and names not in table.keys.split() else ""
    return f"| {_names(names)} | {kind.words} | {tolerance} | {kind.meaning} |"


def _paragraphs(table: Table, earlier: list[Table]) -> Iterator[str]:
    twin = next((other for other in earlier if other.columns == table.columns), None)
    grids = ", ".join(f"`{grid}`" for grid in table.grids)
    sentences = [
        f"**`{table.path}`**",
        table.note,
        f"Key: {_names(table.keys)}.",
        grids and f"Complete: {grids}.",
        "It may have no rows." if table.may_be_empty and not table.note else "",
        f"Columns as in `{twin.path}`." if twin else "",
    ]
    yield _wrapped(" ".join(filter(None, sentences)))
    if not twin:
        rows = (_row(names, kind, table) for names, kind in table.columns.items())
        yield "\n".join(["| Column | Holds | Tolerance | Meaning |", "|---|---|---|---|", *rows])


def results_page() -> str:
    """Return the page's text."""
    paragraphs = [_OPENING]
    for heading, (tables, introduction) in _SECTIONS.items():
        paragraphs += [heading, _wrapped(introduction)]
        for place, table in enumerate(tables):
            paragraphs += _paragraphs(table, tables[:place])
    return "\n\n".join(filter(None, paragraphs)) + "\n"
