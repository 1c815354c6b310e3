"""Gather the headline results in one small table."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.headlines import collect_headlines
from forwardbuy.replication.tables.evidence import CLAIMS, HEADLINES, HISTORY, PLACEBO
from forwardbuy.replication.tables.experiment import FITS, RISK_WEIGHTS
from forwardbuy.replication.workflow.script import ByCommodity, Tables, main, writes


@writes(headlines=HEADLINES)
def run(
    claims: Annotated[DataFrame, CLAIMS],
    fits: Annotated[ByCommodity, FITS],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    history: Annotated[ByCommodity | None, HISTORY] = None,
    placebo: Annotated[ByCommodity | None, PLACEBO] = None,
) -> Tables:
    return {"headlines": collect_headlines(claims, fits, weights, history or {}, placebo or {})}


if __name__ == "__main__":
    main(run)
