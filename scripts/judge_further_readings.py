"""Say which claims each further reading gains or loses."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.analysis.claims import departures
from forwardbuy.replication.studies.readings import judge_readings
from forwardbuy.replication.tables.experiment import SOURCES
from forwardbuy.replication.tables.studies import FURTHER_PART, FURTHER_READINGS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    claims = read_table(job.files("claims")[0], as_text=True)
    departed = departures(
        job.config, dict(job.read("sources")[["series", "fingerprint"]].to_numpy())
    )
    return {"verdicts": judge_readings(claims, job.read("repeats"), departed)}


SCRIPT = Script(
    run,
    inputs={
        "sources": SOURCES,
        "claims": "the paper's claims, as config/claims.csv",
        "repeats": FURTHER_PART,
    },
    outputs={"verdicts": FURTHER_READINGS},
)

if __name__ == "__main__":
    SCRIPT.main()
