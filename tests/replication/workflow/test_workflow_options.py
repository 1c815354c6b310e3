"""Runs with outside policies, the other engine, many replicates, and the studies."""

import json

import numpy as np
import pandas as pd
import pytest
from workflow_runs import SMALL, Project, rules_in

from forwardbuy.files.csv_tables import read_table


@pytest.mark.slow
def test_an_outside_policy_reaches_every_table_and_an_edit_reruns_it(built, tmp_path):
    project, config = built.copy(tmp_path), SMALL | {"extra_policies": ["examples/trend.py:trend"]}
    project.run(config=config)
    for name in ("tuning/costs", "evaluation/summary", "risk_weights", "statistics/comparisons"):
        ours, before = (read_table(p / f"results/wti/{name}.csv") for p in (project, built))
        assert (ours["policy"] == "trend").any()
        pd.testing.assert_frame_equal(
            ours[ours["policy"] != "trend"].reset_index(drop=True), before
        )
    for path in [built / "results/claims.csv", *(built / "figures").glob("*.png")]:
        assert (project / path.relative_to(built.folder)).read_bytes() == path.read_bytes(), path
    assert (project / "figures/extra_policies.png").exists()
    assert "Trend" in " ".join(project.pages())
    source = project / "examples/trend.py"
    source.write_text(source.read_text().replace("changes.mean()", "1 / (len(history) - 100)"))
    output = project.run(config=config, succeeds=False)
    assert "policy trend, in 2000-04 raised ZeroDivisionError at line 10 of trend.py" in output
    assert "Traceback" not in output
    assert not rules_in(output) & {"fit_forecasts", "solve_programs", "repeat_seeds"}


@pytest.mark.slow
def test_literal_engine_writes_the_same_tables(tmp_path):
    windows = {"tuning": ["1995-01", "1995-12"]}
    config = {"replicates": 2, "risk_weights": [1, 5], "fit": "real_time", "windows": windows}
    project, tables = Project.clone(tmp_path), []
    for engine in ("fast", "literal"):
        output = project.run("results/wti/tuning/costs.csv", config=config | {"engine": engine})
        tables.append(pd.read_csv(project / "results/wti/tuning/ledger.csv"))
    assert "simulate_literally" in rules_in(output)
    pd.testing.assert_frame_equal(*tables, atol=1e-5)
    assert np.ptp(tables[0]["stock"]) > 0


@pytest.mark.slow
def test_a_large_run_equals_a_small_one_whatever_its_chunks(tmp_path):
    project, folder = Project.clone(tmp_path), tmp_path / "results/wti/evaluation"
    target, config = "results/wti/evaluation/summary.csv", SMALL | {"replicates": 50}
    project.run(target, config=config)
    costs, summary, files = (
        read_table(folder / "costs.csv"),
        (folder / "summary.csv").read_text(),
        set(),
    )
    for size in (7, 50):
        project.run(target, "--force", config=config | {"csv_replicates": 10, "chunk_size": size})
        assert (folder / "summary.csv").read_text() == summary
        files.add((folder / "costs.parquet").read_bytes())
    assert len(files) == 1
    pd.testing.assert_frame_equal(
        pd.read_parquet(folder / "costs.parquet"), costs, check_exact=True
    )


@pytest.mark.slow
def test_studies_run_on_the_snapshot_and_say_what_is_missing(built, tmp_path):
    built = built.copy(tmp_path)
    spans = {"design": ["2000-01", "2002-12"], "later": ["2003-01", "2005-12"], "paths": 4}
    windows = {"tuning": ["2000-07", "2000-12"], "evaluation": ["2001-01", "2001-08"]}
    extra = {"extra_policies": ["examples/trend.py:trend"]}
    built.run("studies", config=SMALL | {"studies": spans, "windows": windows} | extra)
    manifest = json.loads((built / "results/studies/manifest.json").read_text())
    assert {"paper/studies.pdf", "results/studies/panel.csv"} <= manifest["outputs"].keys()
    text = " ".join(built.pages("studies"))
    for phrase in (
        "panel is missing",
        "daily quotes",
        "RWTCd.xls",
        "no aluminium prices",
        "all 384 combinations",
    ):
        assert phrase in text
    panel = pd.read_csv(built / "results/studies/panel.csv").query(
        "group == 'fuels' and series == 'mean'"
    )
    assert "trend" in set(panel["policy"])
    assert all(f"{ratio:.2f}" in text for ratio in panel["cost_ratio"])
