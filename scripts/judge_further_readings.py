"""Say which claims each further reading gains or loses."""

from forwardbuy.replication.analysis.design import departures
from forwardbuy.replication.studies.further_readings import judge_readings
from forwardbuy.replication.workflow.job import Job, Tables
from forwardbuy.tables import read_table


def run(job: Job) -> Tables:
    claims = read_table(job.files("claims")[0], as_text=True)
    found = departures(job.config, dict(job.read("sources")[["series", "fingerprint"]].to_numpy()))
    return {"verdicts": judge_readings(claims, job.read("repeats"), found)}
