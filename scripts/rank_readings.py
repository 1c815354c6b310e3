"""Rank the readings by their distance from the published numbers."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.studies.readings import rank_readings
from forwardbuy.replication.tables.studies import READING_PART, READINGS
from forwardbuy.replication.workflow.script import Config, PaperClaims, Tables, main, writes


@writes(ranking=READINGS)
def run(
    readings: Annotated[DataFrame, READING_PART], claims: PaperClaims, config: Config
) -> Tables:
    return {"ranking": rank_readings(readings, claims, config.risk_weights)}


if __name__ == "__main__":
    main(run)
