"""The workflow as a newcomer meets it: offline, with nothing but the snapshot."""

import numpy as np
import pandas as pd
import pytest
from workflow_runs import Project, rules_in

SMALL = {"replicates": 8, "risk_weights": [0, 1, 5]}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("workflow") / "with space")
    project.output = project.run(config=SMALL)
    return project


def test_snapshot_makes_figures_1_to_8_and_says_what_is_missing(built):
    for suffix in ("pdf", "png"):
        numbers = sorted(int(path.name[3:5]) for path in (built / "figures").glob(f"fig*.{suffix}"))
        assert numbers == list(range(1, 9))
    ending = "\n".join(built.output.splitlines()[-14:])
    for phrase in ("Figures 9-13", "NOT made", "offline", "external-data.xlsx", "data/raw"):
        assert phrase in ending
    assert "snapshot" in ending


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
