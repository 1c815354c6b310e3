"""The workflow as a newcomer meets it: offline, with nothing but the snapshot."""

import hashlib
import json
import os
import signal

import numpy as np
import pandas as pd
import pypdf
from workflow_runs import SMALL, Project, rules_in

from forwardbuy.tables import read_table


def test_snapshot_makes_figures_1_to_8_and_says_what_is_missing(built):
    for suffix in ("pdf", "png"):
        numbers = sorted(int(path.name[3:5]) for path in (built / "figures").glob(f"fig*.{suffix}"))
        assert numbers == list(range(1, 9))
    ending = "\n".join(built.output.splitlines()[-14:])
    for phrase in ("Figures 9-13", "NOT made", "offline", "external-data.xlsx", "data/raw"):
        assert phrase in ending
    assert "snapshot" in ending


def test_a_run_prints_little_and_ends_with_its_result(built):
    lines = built.output.splitlines()
    assert len(lines) < 100 and max(map(len, lines)) < 400
    ending = "\n".join(lines[-5:])
    assert all(words in ending for words in ("Verdict:", "in real time", "paper/replication.pdf"))


def test_tables_have_the_public_columns(built):
    def columns(name):
        return (built / f"results/wti/{name}.csv").read_text().splitlines()[0]

    assert columns("prices") == "month,nominal,real"
    for window in ("tuning", "evaluation"):
        assert columns(f"{window}/demands") == "replicate,month,demand"
        assert columns(f"{window}/costs") == (
            "policy,risk_weight,replicate,purchase_cost,holding_cost,total_cost"
        )


def test_next_run_tries_the_missing_series_again_and_nothing_else(built):
    output = built.run(config=SMALL)
    assert rules_in(output) == {"fetch_prices"}
    assert "Figures 9-13" in output


def report_pages(project, name="replication"):
    pages = pypdf.PdfReader(project / f"paper/{name}.pdf").pages
    return [" ".join(page.extract_text().split()) for page in pages]


def test_report_says_what_is_missing_and_quotes_the_results(built):
    first_page = report_pages(built)[0]
    assert "Figures 9 to 13 are missing" in first_page
    assert "departs from the paper" in first_page and "2001-01 to 2003-12" in first_page
    assert "partial replication" not in first_page
    fits = pd.read_csv(built / "results/wti/fits.csv").query(
        "policy == 'revised' and risk_weight == 5"
    )
    for ratio in fits["cost_ratio"]:
        assert (
            f"saves {100 - ratio:.2f}%" if ratio < 100 else f"costs {ratio - 100:.2f}% more"
        ) in first_page
    claims = pd.read_csv(built / "results/claims.csv")
    assert list(claims)[:5] == ["claim", "commodity", "paper", "ours", "verdict"]
    verdicts = claims.groupby("commodity")["verdict"].agg(set).to_dict()
    assert verdicts == {"aluminium": {"not run"}, "wti": {"not judged"}}


def test_manifest_hashes_every_output(built):
    listed = json.loads((built / "results/manifest.json").read_text())["outputs"]
    files = [
        p
        for pattern in ("results/**/*.csv", "figures/*.p*", "paper/*.pdf")
        for p in built.folder.glob(pattern)
    ]
    found = {
        str(p.relative_to(built.folder)): hashlib.sha256(p.read_bytes()).hexdigest() for p in files
    }
    del found["results/sources/aluminium.csv"]
    assert listed == found


def test_snakemake_report_has_captions_and_categories(built):
    built.run("--report", "report.html", config=SMALL)
    page = (built / "report.html").read_text()
    assert all(text in page for text in ("Verdict", "Evidence", "refitted each month"))


def test_killed_runs_elsewhere_on_more_cores_finish_with_the_same_bytes(built, tmp_path):
    project = Project(tmp_path)
    for rule in ("fetch_prices", "simulate_policies", "typeset_report"):
        process = project.start(config=SMALL, cores=8)
        next(line for line in process.stdout if line.startswith(f"rule {rule}:"))
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        project.run("--unlock", config=SMALL)
    project.run(config=SMALL, cores=8)
    assert (project / "results/manifest.json").read_text() == (
        built / "results/manifest.json"
    ).read_text()


def test_a_job_killed_after_writing_runs_again(built, tmp_path):
    project, path = built.copy(tmp_path), "figures/fig04_wti_prices.pdf"
    (project / path).write_bytes(b"half")
    (mark := project / ".snakemake/forwardbuy/unfinished" / path).parent.mkdir(
        parents=True, exist_ok=True
    )
    mark.touch()
    project.would_run(config=SMALL)
    assert (project / path).read_bytes() == b"half"
    project.run(config=SMALL)
    assert (project / path).read_bytes() == (built / path).read_bytes()


def test_an_edit_reruns_only_what_depends_on_it(built, tmp_path):
    built = built.copy(tmp_path)
    config = SMALL | {"commodities": {"aluminium": None}}
    built.run(config=config)
    assert built.would_run(config=config) == set()

    def after_editing(module):
        path = built / "src/forwardbuy" / module
        before = path.read_text()
        path.write_text(before + "# edited\n")
        try:
            return built.would_run(config=config)
        finally:
            path.write_text(before)

    documents = {"typeset_report", "write_manifest"}
    assert after_editing("plots/price_history.py") == {"plot_prices", "find_stale", *documents}
    upstream = {"fetch_prices", "deflate_prices", "fit_forecasts", "plot_prices", "draw_diagrams"}
    rules = after_editing("policy/golabi.py")
    assert {"solve_programs", "simulate_policies"} <= rules
    assert not rules & upstream  # Demands can be drawn for each policy, so they rerun too.
    rules = built.would_run(config=config | {"seed": 1})
    assert {"draw_demands", "repeat_seeds"} <= rules
    assert not rules & {*upstream, "solve_programs"}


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
    assert "Trend" in " ".join(report_pages(project))
    source = project / "examples/trend.py"
    source.write_text(source.read_text().replace("changes.mean()", "1 / (len(history) - 100)"))
    output = project.run(config=config, succeeds=False)
    assert "policy trend, in 2000-04 raised ZeroDivisionError at line 10 of trend.py" in output
    assert "Traceback" not in output
    assert not rules_in(output) & {"fit_forecasts", "solve_programs", "repeat_seeds"}


def test_row_order_changes_nothing_and_a_lost_row_is_refused(built, tmp_path):
    project = built.copy(tmp_path)
    for name in ("evaluation/costs", "evaluation/demands", "tuning/summary", "in_sample/solutions"):
        path = project / f"results/wti/{name}.csv"
        pd.read_csv(path).sample(frac=1, random_state=0).to_csv(path, index=False)
    assert "judge_claims" in rules_in(project.run(config=SMALL))
    for path in ("results/claims.csv", "paper/replication.pdf"):
        assert (project / path).read_bytes() == (built / path).read_bytes()
    path = project / "results/wti/evaluation/costs.csv"
    pd.read_csv(path).query("replicate < 8").to_csv(path, index=False)
    output = project.run(config=SMALL, succeeds=False)
    assert "evaluation/costs.csv was edited" in output and "replicate 8 is missing" in output


def test_missing_series_can_be_an_error(tmp_path):
    output = Project(tmp_path).run(config={"require_all_series": True}, succeeds=False)
    assert "No prices for aluminium" in output
    assert "Traceback" not in output


def test_misspelt_key_is_refused(tmp_path):
    output = Project(tmp_path).run(config={"replicats": 3}, succeeds=False)
    assert "replicats: unknown key" in output
    assert "Traceback" not in output


def test_literal_engine_writes_the_same_tables(tmp_path):
    windows = {"tuning": ["1995-01", "1995-12"]}
    config = {"replicates": 2, "risk_weights": [1, 5], "fit": "real_time", "windows": windows}
    project, tables = Project(tmp_path), []
    for engine in ("fast", "literal"):
        output = project.run("results/wti/tuning/costs.csv", config=config | {"engine": engine})
        tables.append(pd.read_csv(project / "results/wti/tuning/ledger.csv"))
    assert "simulate_literally" in rules_in(output)
    pd.testing.assert_frame_equal(*tables, atol=1e-5)
    assert np.ptp(tables[0]["stock"]) > 0


def test_a_commodity_is_added_by_config_alone(tmp_path):
    project, months = Project(tmp_path), pd.period_range("2005-01", "2015-12", freq="M")
    prices = 700 * np.exp(np.random.default_rng(0).normal(0, 0.05, len(months)).cumsum())
    rows = [
        f"{month.strftime('15.%m.%Y')};{p:.2f};1".replace(f"{p:.2f}", f"{p:.2f}".replace(".", ","))
        for month, p in zip(months, prices, strict=True)
    ]
    (project / "steel.txt").write_text("\n".join(["Datum;Stahl;Kurs", *rows]))
    windows = {
        "history_start": "2005-01",
        "study_start": "2005-01",
        "tuning": ["2008-01", "2010-12"],
        "evaluation": ["2011-01", "2015-12"],
    }
    steel = {"file": "steel.txt", "reading": {"series": "Stahl"}, "windows": windows}
    steel |= {"label": "Steel #1 $x^ *[a]", "unit": "$ per tonne"}
    project.run(config=SMALL | {"commodities": {"steel": steel, "wti": None, "aluminium": None}})
    assert len(list((project / "figures").glob("extra_steel_*.png"))) == 5
    assert np.allclose(
        pd.read_csv(project / "results/steel/prices.csv")["nominal"], prices, atol=0.01
    )
    assert steel["label"] in report_pages(project)[0]


def test_studies_run_on_the_snapshot_and_say_what_is_missing(built, tmp_path):
    built = built.copy(tmp_path)
    spans = {"design": ["2000-01", "2002-12"], "later": ["2003-01", "2005-12"], "paths": 4}
    windows = {"tuning": ["2000-07", "2000-12"], "evaluation": ["2001-01", "2001-08"]}
    extra = {"extra_policies": ["examples/trend.py:trend"]}
    built.run("studies", config=SMALL | {"studies": spans, "windows": windows} | extra)
    text = " ".join(report_pages(built, "studies"))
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


def test_a_large_run_equals_a_small_one_whatever_its_chunks(tmp_path):
    project, folder = Project(tmp_path), tmp_path / "results/wti/evaluation"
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
