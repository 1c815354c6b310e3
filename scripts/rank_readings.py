"""Rank the readings by their distance from the published numbers."""

from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.studies.readings import rank_readings
from forwardbuy.replication.tables.studies import READING_PART, READINGS
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.replication.workflow.script import Script


def run(job: Job) -> Tables:
    claims = read_table(job.files("claims")[0], as_text=True)
    return {"ranking": rank_readings(job.read("readings"), claims, job.config.risk_weights)}


SCRIPT = Script(
    run,
    inputs={"readings": READING_PART, "claims": "the paper's claims, as config/claims.csv"},
    outputs={"ranking": READINGS},
)

if __name__ == "__main__":
    SCRIPT.main()
