"""Join the panel's parts, and add means and intervals."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.studies.panel import summarise_by
from forwardbuy.replication.tables.studies import ACCURACY, PANEL, PART_ACCURACY, PART_SAVINGS
from forwardbuy.replication.workflow.script import Tables, main, writes


@writes(panel=PANEL, accuracy=ACCURACY)
def run(
    savings: Annotated[DataFrame, PART_SAVINGS], scores: Annotated[DataFrame, PART_ACCURACY]
) -> Tables:
    return {
        "panel": summarise_by(savings, ["group", "span"]),
        "accuracy": scores,
    }


if __name__ == "__main__":
    main(run)
