"""No report is typeset from an edited table."""

import pytest
from workflow_runs import SMALL, differing, rules_in

from forwardbuy.files.csv_tables import read_table

ANOVA = "results/wti/statistics/anova.csv"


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
def test_an_edit_stops_the_run(built, tmp_path, path, change):
    project, report = built.copy(tmp_path), "paper/replication.pdf"
    change(read_table(project / path)).to_csv(project / path, index=False)
    edited = (project / path).read_bytes()
    output = project.run(config=SMALL, succeeds=False)
    assert f"{path} was edited after its job wrote it" in output
    assert "Traceback" not in output
    assert project.outputs().get(report) in (None, (built / report).read_bytes())
    assert (project / path).read_bytes() == edited
