"""No report is typeset from an edited table, or from one of another config."""

import subprocess

import pytest
from workflow_runs import SMALL, differing, rules_in

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.workflow.job import Job, refuse_edited_inputs

ANOVA = "results/wti/statistics/anova.csv"


@pytest.mark.slow
def test_sorting_a_table_changes_nothing(built, tmp_path):
    project = built.copy(tmp_path)
    sorted_tables = ["results/wti/evaluation/costs.csv", "results/wti/tuning/summary.csv"]
    for path in sorted_tables:
        header, *rows = (project / path).read_text().splitlines()
        (project / path).write_text("\n".join([header, *rows[::-1]]), newline="\r\n")
    assert "judge_claims" in rules_in(project.run(config=SMALL))
    assert differing(project.outputs(), built.outputs()) == [
        "results/manifest.json",
        *sorted_tables,
    ]


@pytest.mark.parametrize(
    ("path", "change"),
    [
        (ANOVA, lambda table: table.assign(f=table["f"] + 1)),
        (ANOVA, lambda table: table.round(6)),
        ("results/wti/evaluation/costs.csv", lambda table: table.query("replicate < 8")),
    ],
    ids=["another value", "lost digits", "lost rows"],
)
def test_a_job_takes_a_sorted_input_and_refuses_an_edited_one(built, tmp_path, path, change):
    project = built.copy(tmp_path, without=["src", ".snakemake"])
    job = Job("typeset_report", {}, {"tables": [path]}, {}, None, project.folder)
    header, *rows = (project / path).read_text().splitlines()
    (project / path).write_text("\n".join([header, *rows[::-1]]))
    refuse_edited_inputs(job)
    change(read_table(built / path)).to_csv(project / path, index=False)
    with pytest.raises(ForwardbuyError, match="was edited after its job wrote it"):
        refuse_edited_inputs(job)


def test_an_edit_stops_the_run(built, tmp_path):
    project, report = built.copy(tmp_path), "paper/replication.pdf"
    read_table(project / ANOVA).round(6).to_csv(project / ANOVA, index=False)
    edited = (project / ANOVA).read_bytes()
    output = project.run(report, "--allowed-rules", "typeset_report", config=SMALL, succeeds=False)
    assert f"{ANOVA} was edited after its job wrote it" in output
    assert "Traceback" not in output
    assert project.outputs().get(report) in (None, (built / report).read_bytes())
    assert (project / ANOVA).read_bytes() == edited


def test_a_table_made_by_hand_under_another_config_reaches_no_report(built, tmp_path):
    project, solutions = built.copy(tmp_path), "results/wti/in_sample/solutions.csv"
    targets = solutions, "results/wti/tuning/costs.csv", "typeset_report", "write_manifest"
    printed = project.run(*targets, "--dry-run", "--printshellcmds", "--force", config=SMALL)

    def paste(log, old="", new=""):
        (line,) = (line for line in printed.splitlines() if f"--log logs/{log}.log" in line)
        command = line.removeprefix("Shell command: ").replace(old, new)
        options = {"cwd": project.folder, "capture_output": True, "text": True}
        return subprocess.run(["bash", "-c", command], **options).stderr

    assert paste("solve_programs_wti_in_sample", '_rate": 0.1', '_rate": 0.3') == ""
    assert paste("simulate_policies_wti_tuning") == ""
    for log in ("typeset_report", "write_manifest"):
        assert f"{solutions} was made with holding_rate 0.3, where this run has 0.1" in paste(log)

    # The table is put right, but not the costs that were made from it.
    assert paste("solve_programs_wti_in_sample") == ""
    assert "was made from another version of" in paste("write_manifest")
    assert paste("simulate_policies_wti_tuning") == ""
    assert paste("typeset_report").startswith("Notice: paper/replication.pdf is a plain report")
    assert differing(project.outputs(), built.outputs()) == []
