"""A killed run resumes, and its bytes depend on neither its folder nor its cores."""

import os
import signal
import time

import pytest
from workflow_runs import SMALL, Project, differing


@pytest.mark.slow
def test_killed_runs_elsewhere_on_more_cores_finish_with_the_same_bytes(built, tmp_path):
    project, half_written = Project.clone(tmp_path), "results/wti/in_sample/forecasts.csv"
    for rule, target in (("fit_forecasts_wti_in_sample", half_written), ("typeset_report", "all")):
        with project.start(target, config=SMALL, cores=8) as process:
            while not (project / f"logs/{rule}.log").exists():
                assert process.poll() is None, process.stdout.read()
                time.sleep(0.005)
            os.killpg(process.pid, signal.SIGKILL)
        if target == half_written:
            (project / half_written).write_text("half")
        project.run("--unlock", config=SMALL)
    project.run(config=SMALL, cores=8)
    assert differing(project.outputs(), built.outputs()) == []
