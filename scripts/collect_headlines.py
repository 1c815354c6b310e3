"""Gather the headline results in one small table."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.headlines import Account, collect_headlines
from forwardbuy.replication.tables.attribution import ATTRIBUTION, BUILD_UP
from forwardbuy.replication.tables.evidence import CLAIMS, HEADLINES, HISTORY, PLACEBO, WALKS
from forwardbuy.replication.tables.experiment import FITS, REALLOCATION, RISK_WEIGHTS, SUMMARY
from forwardbuy.replication.workflow.script import ByCommodity, Tables, main, writes


@writes(headlines=HEADLINES)
def run(
    claims: Annotated[DataFrame, CLAIMS],
    fits: Annotated[ByCommodity, FITS],
    weights: Annotated[ByCommodity, RISK_WEIGHTS],
    history: Annotated[ByCommodity | None, HISTORY] = None,
    placebo: Annotated[ByCommodity | None, PLACEBO] = None,
    attribution: Annotated[ByCommodity | None, ATTRIBUTION] = None,
    build_up: Annotated[ByCommodity | None, BUILD_UP] = None,
    walks: Annotated[ByCommodity | None, WALKS] = None,
    reallocation: Annotated[ByCommodity | None, REALLOCATION] = None,
    summary: Annotated[ByCommodity | None, SUMMARY] = None,
) -> Tables:
    accounts = {}
    if attribution and build_up and walks and reallocation and summary:
        tables = attribution, build_up, walks, reallocation, summary
        accounts = {name: Account(*(each[name] for each in tables)) for name in attribution}
    headlines = collect_headlines(claims, fits, weights, history or {}, placebo or {}, accounts)
    return {"headlines": headlines}


if __name__ == "__main__":
    main(run)
