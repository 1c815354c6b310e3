"""What a finished run holds."""

import base64
import hashlib
import json
import re

import pandas as pd
from workflow_runs import SMALL

import forwardbuy


def test_tables_have_the_public_columns(built):
    def columns(name):
        return (built / f"results/wti/{name}.csv").read_text().splitlines()[0]

    assert columns("prices") == "month,nominal,real"
    for window in ("tuning", "evaluation"):
        assert columns(f"{window}/demands") == "replicate,month,demand"
        assert columns(f"{window}/costs") == (
            "policy,risk_weight,replicate,purchase_cost,holding_cost,total_cost"
        )


def test_a_run_that_departs_gets_a_plain_report_with_its_results(built):
    first_page, text = built.pages()[0], " ".join(built.pages())
    assert "This is a plain report" in first_page and "plain report" in built.output
    assert "windows.evaluation of wti is 2001-01 to 2003-12" in first_page
    assert f"forwardbuy {forwardbuy.__version__}" in first_page
    assert "Abstract" not in text and "Conclusion" not in text
    rows = pd.read_csv(built / "results/wti/attribution.csv").query("policy == 'revised'")
    assert all(f"Revised {saving:.2f}".replace("-", "−") in text for saving in rows["saving"])
    assert "Revised holds more stock than original" in text
    # The config leaves aluminium out, so it is neither missed nor given a table of claims.
    assert "Missing" not in text and "Aluminium" not in text
    claims = pd.read_csv(built / "results/claims.csv")
    assert list(claims)[:5] == ["claim", "commodity", "paper", "ours", "verdict"]
    verdicts = claims.groupby("commodity")["verdict"].agg(set).to_dict()
    assert verdicts == {"aluminium": {"not run"}, "wti": {"not judged"}}


def test_manifest_hashes_every_output_and_records_the_versions(built):
    manifest = json.loads((built / "results/manifest.json").read_text())
    found = {path: hashlib.sha256(content).hexdigest() for path, content in built.outputs().items()}
    del found["results/manifest.json"]
    assert manifest["outputs"] == found
    assert all(manifest["versions"][name] for name in ("snakemake", "numpy", "pyarrow", "pillow"))


def test_each_job_leaves_a_log_and_its_time(built):
    logs, times = ({p.stem for p in built.folder.glob(g)} for g in ("logs/*.log", "logs/times/*"))
    assert logs == times
    assert len(logs) == len(re.findall(r"^rule (?!all:)", built.output, re.MULTILINE)) > 20


def test_snakemake_report_has_each_figures_numbers_and_script_and_the_walkthrough(built, tmp_path):
    project = built.copy(tmp_path)
    project.run("--report", "report.html", config=SMALL)
    page = (project / "report.html").read_text()
    assert all(text in page for text in ("Verdict", "Evidence", "refitted each month"))
    listed = dict(re.findall(r'"labels": {"File": "(.*?)", "Script": "(.*?)"}', page))
    files = [*project.folder.glob("figures/*.png"), *project.folder.glob("figures/*.csv")]
    assert listed.keys() == {file.name for file in files}
    assert all((project / script).is_file() for script in listed.values())
    assert listed["fig07_wti_weight_costs.csv"] == "scripts/plot_weight_costs.py"
    assert base64.b64encode((project / "examples/walkthrough.py").read_bytes()).decode() in page
