"""Compare the headline results with the committed ones."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.headlines import compare_headlines
from forwardbuy.replication.tables.experiment import SOURCES
from forwardbuy.replication.workflow.script import main


def run(
    headlines: Annotated[DataFrame, "the headlines of this run"],
    sources: Annotated[DataFrame, SOURCES],
    expected: Annotated[DataFrame, "a table of expected headlines"],
    expected_on_snapshot: Annotated[DataFrame, "a table of expected headlines"],
) -> None:
    compare_headlines(headlines, expected, expected_on_snapshot, sources)


if __name__ == "__main__":
    main(run)
