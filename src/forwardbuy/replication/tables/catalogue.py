"""The index of every table in results/. A job imports its tables' own modules, never this."""

from pathlib import Path

import pandas as pd

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.analysis import (
    audit_tables,
    choice_tables,
    claim_tables,
    golabi_tables,
    measure_tables,
    robustness_tables,
    significance_tables,
)
from forwardbuy.replication.experiment import cost_tables, forecast_tables, price_tables
from forwardbuy.replication.fetching import source_tables
from forwardbuy.replication.studies import (
    model_tables,
    panel_tables,
    pricing_tables,
    reading_tables,
)
from forwardbuy.replication.tables.declaration import Table
from forwardbuy.replication.tables.keyed import read_declared

# The sections of results/README.md.
VERDICT = [
    claim_tables.CLAIMS,
    claim_tables.DRAW_SPREADS,
    claim_tables.DIAGNOSES,
    golabi_tables.GOLABI_FITS,
    claim_tables.DEPARTURES,
    audit_tables.AUDIT,
    claim_tables.HEADLINES,
]
SOURCES = [source_tables.SOURCES, source_tables.SERIES]
COMMODITY = [
    price_tables.PRICES,
    choice_tables.RISK_WEIGHTS,
    choice_tables.FITS,
    robustness_tables.HOLDING,
    robustness_tables.BREAK_EVEN,
    robustness_tables.AFTER_PUBLICATION,
    choice_tables.REALLOCATION,
    choice_tables.TIMELINE,
    measure_tables.SEEDS,
    measure_tables.OTHER_SEEDS,
    measure_tables.PROBES,
    measure_tables.LIMITS,
    golabi_tables.GOLABI_WINDOWS,
    audit_tables.DECISIONS,
    audit_tables.BALANCES,
]
FITS = [
    forecast_tables.COEFFICIENTS,
    forecast_tables.DIAGNOSTICS,
    forecast_tables.FORECASTS,
    forecast_tables.COVARIANCES,
    forecast_tables.SOLUTIONS,
]
EXTRA_POLICIES = [
    forecast_tables.EXTRA_FORECASTS,
    forecast_tables.EXTRA_COVARIANCES,
    forecast_tables.EXTRA_SOLUTIONS,
]
WINDOWS = [
    cost_tables.DEMANDS,
    cost_tables.POLICY_DEMANDS,
    cost_tables.SUMMARY,
    cost_tables.SAMPLE_SUMMARY,
    cost_tables.COSTS,
    cost_tables.LEDGER,
    cost_tables.DIFFERENCES,
    cost_tables.PART_COSTS,
    cost_tables.PART_LEDGER,
    cost_tables.PART_DIFFERENCES,
]
STATISTICS = [
    significance_tables.NORMALITY,
    significance_tables.ANOVA,
    significance_tables.COMPARISONS,
]
STUDIES = [
    reading_tables.READING_PART,
    reading_tables.READINGS,
    reading_tables.FURTHER_PART,
    reading_tables.FURTHER_READINGS,
    panel_tables.STUDY_SERIES,
    panel_tables.DAILY_QUOTES,
    panel_tables.STUDY_INPUTS,
    panel_tables.PANEL,
    panel_tables.PART_SAVINGS,
    panel_tables.ACCURACY,
    panel_tables.PART_ACCURACY,
    panel_tables.MONTH_ENDS,
    pricing_tables.PRICINGS,
    pricing_tables.PRICING_COVERAGE,
    pricing_tables.SPOT_QUOTES,
    pricing_tables.SPOT_INPUTS,
    pricing_tables.SPOT_PRICINGS,
    model_tables.PRICE_RISK,
    model_tables.SKILL,
    model_tables.MYOPIA,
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
