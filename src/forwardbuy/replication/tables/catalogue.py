"""Every table in results/, and results/README.md, which describes them.

A job imports its tables' own modules, never this one. To write the page, run
`python -m forwardbuy.replication.tables.catalogue` at the repository's root.
"""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.tables import (
    attribution,
    evidence,
    experiment,
    other_figures,
    paper_figures,
    studies,
    sweep,
)
from forwardbuy.replication.tables.declaration import Column, Grid, Table
from forwardbuy.replication.tables.reader import read_declared

_OPENING = """\
# Results

<!-- `python -m forwardbuy.replication.tables.catalogue` writes this page from the declarations. -->

The workflow writes everything here but this file. Tables are UTF-8 CSV with every digit kept.
Months are YYYY-MM, and money is real and in the commodity's unit.

A table is read by its key, so the order of its rows and columns does not matter. A value of the
wrong type, a repeated key or a missing row is refused by file and key: move it aside and run
the workflow again. *Complete* says which rows must be there. `a × b` is every `a` with every
`b`, and `a+b` is the pairs that occur. Months and seeds have no gaps, replicates and leads count
from 1, and both windows and both choices are present.

*Tolerance* is a relative and an absolute part. For `audit`, `compare` and `explain`, two numbers
agree if their gap is at most the absolute part plus the relative part of the larger. In text, it
is for the numbers quoted. Cells without a tolerance, and keys, must be equal.

*Added*, *changed* and *more rows* give the manifest's `format` in which that happened.
[docs/audit.md](../docs/audit.md#runs-of-earlier-formats) says how an earlier run is checked.

## In pandas and LaTeX

**pandas' `groupby` silently drops the policies that have no k,** such as `no_forward` and `golabi`,
because their `risk_weight` is empty. Write `groupby(["policy", "risk_weight"], dropna=False)`.
`pivot_table` drops them too, so follow that `groupby` with `unstack`.

Any table of 1 to 100 rows is also a target as LaTeX: `snakemake --cores 8 results/wti/fits.tex`
writes a `tabular` for `\\input`, which needs the package booktabs. A column is rounded to about
five digits of its largest number. Text is escaped, and stays UTF-8; if it has letters that pdfLaTeX
lacks, a notice and a comment say to use LuaLaTeX or XeLaTeX. A wide table
needs `\\resizebox` or a landscape page. No manifest lists these copies; once its table has changed,
`forwardbuy audit` names a copy as stale, until you ask for it again."""

_FIGURE_TABLES = [
    table
    for module in (paper_figures, other_figures)
    for table in vars(module).values()
    if isinstance(table, Table) and table.is_of_figure
]

# Each heading of the page, with its tables and its introduction.
_SECTIONS = {
    "## The verdict": (
        [
            evidence.CLAIMS,
            evidence.DRAW_SPREADS,
            evidence.DIAGNOSES,
            evidence.GOLABI_FITS,
            evidence.DEPARTURES,
            evidence.AUDIT,
            evidence.HEADLINES,
        ],
        "`manifest.json` has its `format`, the `inputs` (the rows of `sources.csv`), "
        "the resolved `config` "
        "without `chunk_size` and the keys that say how files are fetched, `seeds`, package "
        "`versions`, the SHA-256 of all `outputs`, and the `jobs` with the files that each read "
        "and wrote. `studies/manifest.json` is the same for the studies.",
    ),
    "## `sources/`": ([experiment.SOURCES, experiment.SERIES], ""),
    "## `<commodity>/`": (
        [
            experiment.PRICES,
            experiment.RISK_WEIGHTS,
            experiment.FITS,
            attribution.ATTRIBUTION,
            attribution.BUILD_UP,
            attribution.ACCURACY,
            evidence.HOLDING,
            evidence.BREAK_EVEN,
            evidence.HISTORY,
            evidence.PLACEBO,
            evidence.WALKS,
            evidence.AFTER_PUBLICATION,
            experiment.REALLOCATION,
            experiment.TIMELINE,
            evidence.SEEDS,
            evidence.OTHER_SEEDS,
            evidence.PROBES,
            evidence.LIMITS,
            evidence.GOLABI_WINDOWS,
            evidence.DECISIONS,
            evidence.BALANCES,
        ],
        "",
    ),
    "### `<commodity>/<fit>/`": (
        [
            experiment.COEFFICIENTS,
            experiment.DIAGNOSTICS,
            experiment.FORECASTS,
            experiment.COVARIANCES,
            experiment.SOLUTIONS,
        ],
        "",
    ),
    "### `<commodity>/extra_policies/`": (
        [
            experiment.EXTRA_FORECASTS,
            experiment.EXTRA_COVARIANCES,
            experiment.EXTRA_SOLUTIONS,
            experiment.EXTRA_LATER_SOLUTIONS,
        ],
        "The forecasts and solutions of your own policies. Those policies also have rows in "
        "`costs.csv`, `ledger.csv`, `summary.csv`, `risk_weights.csv`, `fits.csv`, "
        "`attribution.csv`, `normality.csv` and `comparisons.csv`. `anova.csv`, `seeds.csv` and "
        "`claims.csv` keep to the paper's four.",
    ),
    "### `<commodity>/tuning/` and `evaluation/`": (
        [
            experiment.DEMANDS,
            experiment.POLICY_DEMANDS,
            experiment.SUMMARY,
            experiment.SAMPLE_SUMMARY,
            experiment.COSTS,
            experiment.LEDGER,
            experiment.DIFFERENCES,
            experiment.PART_COSTS,
            experiment.PART_LEDGER,
            experiment.PART_DIFFERENCES,
        ],
        "[Large runs](../docs/scale.md#large-runs) also write `costs.parquet`, which is "
        "`costs.csv` for all replicates.",
    ),
    "### `<commodity>/statistics/`": (
        [
            experiment.NORMALITY,
            experiment.ANOVA,
            experiment.COMPARISONS,
        ],
        "[docs/model.md](../docs/model.md#the-tests-of-cost) has the methods. A test is empty if "
        "the costs do not vary, as under fixed demand, or the replicates are too few.",
    ),
    "## `studies/`": (
        [
            studies.READING_PART,
            studies.READINGS,
            studies.GOLABI_WINDOW_PART,
            studies.FURTHER_PART,
            studies.FURTHER_READINGS,
            studies.STUDY_SERIES,
            studies.DAILY_QUOTES,
            studies.STUDY_INPUTS,
            studies.PANEL,
            studies.PART_SAVINGS,
            studies.ACCURACY,
            studies.PART_ACCURACY,
            studies.MONTH_ENDS,
            studies.PRICINGS,
            studies.PRICING_COVERAGE,
            studies.SPOT_QUOTES,
            studies.SPOT_INPUTS,
            studies.SPOT_PRICINGS,
            studies.PRICE_RISK,
            studies.SKILL,
            studies.MYOPIA,
        ],
        "`snakemake studies` writes these. `paper/studies.pdf` gives the methods.",
    ),
    "## A sweep": (
        [sweep.SWEEP, sweep.SWEEP_CELL],
        "[`snakemake sweep`](../docs/sweep.md) writes these. No manifest lists them. "
        "`sweep-cells/sources/` holds the sweep's own prices, laid out as `sources/` is.",
    ),
    "## The figures' numbers": (
        _FIGURE_TABLES,
        "These are not in `results/`: each lies beside its figure, and holds the numbers that it "
        "shows. `<number>` is the paper's, as in `fig07`, or `extra` for a further commodity.",
    ),
}

TABLES = [table for tables, _ in _SECTIONS.values() for table in tables]


def latest_format() -> int:
    """Return the format of a run made today: the highest that any declaration names."""
    return max(max(table.formats) for table in TABLES)


def is_declared(path: str) -> bool:
    """Say whether a path such as results/wti/prices.csv is that of a table."""
    return any(table.describes(path) for table in TABLES)


def declaration_of(path: str) -> Table:
    """Return the first declaration that fits a path."""
    # A commodity's name may hold underscores, so the pattern of `costs` fits `weight_costs` too.
    longest_first = sorted(_FIGURE_TABLES, key=lambda table: -len(table.path))
    for table in [*longest_first, *TABLES]:
        if table.describes(path):
            return table
    raise ForwardbuyError(f"{path} is not a table of results. results/README.md lists them.")


def read_result(
    path: str, folder: Path = Path(), run_format: int | None = None, must_be_whole: bool = True
) -> pd.DataFrame:
    """Read a table such as results/wti/prices.csv, of a run in today's format or an earlier one."""
    declared = declaration_of(path).in_format(run_format or latest_format())
    return read_declared(folder / path, declared, must_be_whole)


def _wrapped(text: str) -> str:
    return textwrap.fill(text, 100, break_long_words=False, break_on_hyphens=False)


def _names(names: Sequence[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _grid_words(grid: Grid) -> str:
    crossed = " × ".join("+".join(names) for names in grid.columns_by_axis)
    return f"{crossed} per {' '.join(grid.per)}" if grid.per else crossed


def _history(added_in: int, change: str, changed_in: Sequence[int]) -> str:
    """Word the formats of a table or a column, as in "Added in format 2"."""
    events = [f"added in format {added_in}"] if added_in > 1 else []
    events += [f"{change} in format {number}" for number in changed_in]
    return ", ".join(events).capitalize()


def _row(names: list[str], column: Column, is_key: bool) -> str:
    tolerance = column.tolerance.words if column.tolerance and not is_key else ""
    history = _history(column.added_in, "changed", column.changed_in)
    meaning = ". ".join(filter(None, [column.meaning, history]))
    return f"| {_names(names)} | {column.words} | {tolerance} | {meaning} |"


def _rows(table: Table) -> Iterator[str]:
    """Yield the table of columns, in which neighbours that are declared alike share a row."""
    yield "| Column | Holds | Tolerance | Meaning |"
    yield "|---|---|---|---|"
    alike = groupby(table.columns, lambda name: (table.columns[name], name in table.keys))
    for (column, is_key), names in alike:
        yield _row(list(names), column, is_key)


def _paragraphs(table: Table, earlier: list[Table]) -> Iterator[str]:
    twin = next((other for other in earlier if other.columns == table.columns), None)
    grids = _names([_grid_words(grid) for grid in table.grids])
    history = _history(table.added_in, "more rows", table.grew_in)
    sentences = [
        f"**`{table.path}`**",
        table.note,
        f"Key: {_names(table.keys)}.",
        grids and f"Complete: {grids}.",
        "It may have no rows." if table.may_be_empty and not table.note else "",
        f"Columns as in `{twin.path}`." if twin else "",
        history and f"{history}.",
    ]
    yield _wrapped(" ".join(filter(None, sentences)))
    if not twin:
        yield "\n".join(_rows(table))


def results_page() -> str:
    """Return the text of results/README.md."""
    paragraphs = [_OPENING]
    for heading, (tables, introduction) in _SECTIONS.items():
        paragraphs += [heading, _wrapped(introduction)]
        for place, table in enumerate(tables):
            paragraphs += _paragraphs(table, tables[:place])
    return "\n\n".join(filter(None, paragraphs)) + "\n"


if __name__ == "__main__":
    write_atomically("results/README.md", results_page().encode())
