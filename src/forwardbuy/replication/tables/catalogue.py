"""The index of every table in results/. A job imports its tables' own modules, never this."""

from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.tables import evidence, experiment, studies
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.reader import read_declared

# The sections of results/README.md.
VERDICT = [
    evidence.CLAIMS,
    evidence.DRAW_SPREADS,
    evidence.DIAGNOSES,
    evidence.GOLABI_FITS,
    evidence.DEPARTURES,
    evidence.AUDIT,
    evidence.HEADLINES,
]
SOURCES = [experiment.SOURCES, experiment.SERIES]
COMMODITY = [
    experiment.PRICES,
    experiment.RISK_WEIGHTS,
    experiment.FITS,
    evidence.HOLDING,
    evidence.BREAK_EVEN,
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
]
FITS = [
    experiment.COEFFICIENTS,
    experiment.DIAGNOSTICS,
    experiment.FORECASTS,
    experiment.COVARIANCES,
    experiment.SOLUTIONS,
]
EXTRA_POLICIES = [
    experiment.EXTRA_FORECASTS,
    experiment.EXTRA_COVARIANCES,
    experiment.EXTRA_SOLUTIONS,
]
WINDOWS = [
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
]
STATISTICS = [
    experiment.NORMALITY,
    experiment.ANOVA,
    experiment.COMPARISONS,
]
STUDIES = [
    studies.READING_PART,
    studies.READINGS,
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
]
TABLES = VERDICT + SOURCES + COMMODITY + FITS + EXTRA_POLICIES + WINDOWS + STATISTICS + STUDIES


def declaration_of(path: str) -> Table:
    """Return the first declaration that fits a path such as results/wti/prices.csv."""
    for table in TABLES:
        if table.describes(path):
            return table
    raise ForwardbuyError(f"{path} is not a table of results. results/README.md lists them.")


def read_result(path: str, folder: Path = Path()) -> pd.DataFrame:
    """Read a table such as results/wti/prices.csv: typed, checked, and in key order."""
    return read_declared(folder / path, declaration_of(str(path)))
