"""Say which claims each further reading gains or loses."""

from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.evidence.claims import departures
from forwardbuy.replication.studies.readings import judge_readings
from forwardbuy.replication.tables.experiment import SOURCES
from forwardbuy.replication.tables.studies import FURTHER_PART, FURTHER_READINGS
from forwardbuy.replication.workflow.script import Config, PaperClaims, Tables, main, writes


@writes(verdicts=FURTHER_READINGS)
def run(
    sources: Annotated[DataFrame, SOURCES],
    claims: PaperClaims,
    repeats: Annotated[DataFrame, FURTHER_PART],
    config: Config,
) -> Tables:
    departed = departures(config, dict(sources[["series", "fingerprint"]].to_numpy()))
    return {"verdicts": judge_readings(claims, repeats, departed)}


if __name__ == "__main__":
    main(run)
