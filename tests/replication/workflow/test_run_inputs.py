"""Where a run gets its prices, and what it does without them."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from loopback import Provider, reply
from workflow_runs import BOTH_SMALL, PRICES, SMALL, Project, differing, rules_in

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import read_table
from forwardbuy.replication.config.settings import resolve_config
from forwardbuy.replication.deposit.packing import write_deposit
from forwardbuy.replication.runs.audit import audit_run
from forwardbuy.replication.runs.finished import FinishedRun

NO_SNAPSHOT = BOTH_SMALL | {"commodities": {"aluminium": {"snapshot": None}}}


def own_wti(price):
    """WTI's snapshot, with another price in March 2002."""
    text = (ROOT / "data/snapshot/MCOILWTICO.csv").read_text()
    return re.sub(r"2002-03,.*", f"2002-03,{price}", text)


def price_in_march(project):
    return read_table(project / PRICES).set_index("month")["nominal"]["2002-03"]


def test_a_saved_file_is_read_when_it_changes_and_outlives_its_variable(tmp_path):
    project, saved = Project.clone(tmp_path / "run"), tmp_path / "saved files"
    saved.mkdir()
    for price in (25.5, 26.5):
        (saved / "MCOILWTICO.csv").write_text(own_wti(price))
        project.run(PRICES, config=SMALL, FORWARDBUY_RAW_FILES=str(saved))
        assert price_in_march(project) == price
    before = project.outputs()
    shutil.rmtree(saved)
    project.run(PRICES, config=SMALL)
    assert differing(project.outputs(), before) == []
    record = json.loads((project / "data/raw/wti/provenance.json").read_text())["downloads"][-1]
    assert (project / "data/raw/wti" / record["file"]).read_text() == own_wti(26.5)


def test_a_failed_download_is_tried_again_only_on_refresh(tmp_path):
    project = Project.clone(tmp_path)
    with Provider() as provider:
        url = provider.serve("/wti.csv", reply(b"gone", status=404))
        wti = {"routes": [{"series": "MCOILWTICO", "url": url}]}
        deflator = {"routes": [{"series": "PPIACO", "url": url}]}
        config = SMALL | {"commodities": {"aluminium": None, "wti": wti}, "deflator": deflator}
        counts = []
        for refresh in (False, False, True):
            project.run("fetch_prices", config=config | {"refresh": refresh}, FORWARDBUY_OFFLINE="")
            counts.append(len(provider.requests))
    assert 0 < counts[0] == counts[1] < counts[2]


def test_a_commodity_without_a_snapshot_is_added_to_a_finished_run(built, tmp_path):
    project, copper = built.copy(tmp_path), {"fred": "PCOPPUSDM", "unit": "USD per tonne"}
    rows = own_wti(25.5).splitlines()[1:]
    (project / "data/raw").mkdir(exist_ok=True)
    (project / "data/raw/PCOPPUSDM.csv").write_text("\n".join(["DATE,PCOPPUSDM", *rows]))
    config = SMALL | {"commodities": {"aluminium": None, "copper": copper}}
    project.run("list_series", config=config)
    assert "copper" in set(read_table(project / "results/sources/sources.csv")["series"])
    assert "figures/extra_copper_prices.pdf" in project.run("--dry-run", config=config)


def test_missing_series_can_be_an_error(tmp_path):
    config = NO_SNAPSHOT | {"require_all_series": True}
    output = Project.clone(tmp_path).run(config=config, succeeds=False)
    assert "No prices for aluminium" in output
    assert "Traceback" not in output


@pytest.fixture(scope="module")
def steel(tmp_path_factory):
    """A run on a commodity of the user's, beside one that has no prices."""
    project = Project.clone(tmp_path_factory.mktemp("steel"))
    months = pd.period_range("2005-01", "2015-12", freq="M")
    project.prices = 700 * np.exp(np.random.default_rng(0).normal(0, 0.05, len(months)).cumsum())
    rows = [
        month.strftime("15.%m.%Y") + f";{price:.2f};1".replace(".", ",")
        for month, price in zip(months, project.prices, strict=True)
    ]
    (project / "steel.txt").write_text("\n".join(["Datum;Stahl;Kurs", *rows]))
    windows = {
        "history_start": "2005-01",
        "study_start": "2005-01",
        "tuning": ["2008-01", "2010-12"],
        "evaluation": ["2011-01", "2015-12"],
    }
    project.append("steel.txt", "\n15.01.2005;1,00;007")
    own = {"file": "steel.txt", "columns": {"date": "Datum", "price": "Stahl"}, "windows": windows}
    own |= {"skip": {"Kurs": ["007"]}, "date_format": "%d.%m.%Y"}
    # No font has the unit's last character, which Unicode leaves unassigned.
    own |= {"label": "Steel #1 $x^ *[a]", "unit": "$ per \ud1a4 \u0378"}
    commodities = NO_SNAPSHOT["commodities"] | {"steel": own, "wti": None}
    project.config = SMALL | {"commodities": commodities}
    project.output = project.run(config=project.config)
    return project


@pytest.mark.slow
def test_a_commodity_is_added_by_config_alone(steel):
    assert len(list((steel / "figures").glob("extra_steel_*.png"))) == 5
    nominal = read_table(steel / "results/steel/prices.csv")["nominal"]
    assert np.allclose(nominal, steel.prices, atol=0.01)
    assert "Steel #1 $x^ *[a]" in steel.pages()[0]


@pytest.mark.slow
def test_a_report_without_the_papers_commodities_has_none_of_its_claims(steel):
    text = " ".join(steel.pages())
    for phrase in ("Missing: wti", "Verdict", "The claims, one by one", "departs from"):
        assert phrase not in text


@pytest.mark.slow
def test_a_label_that_no_font_draws_reaches_the_terminal(steel):
    assert re.search(r"^Notice: .*install a font", steel.output, re.MULTILINE)


@pytest.mark.slow
def test_a_commodity_without_prices_is_left_out_and_named(steel):
    assert "list_series" in rules_in(steel.output)
    assert not list(steel.folder.glob("figures/*aluminium*"))
    ending = "\n".join(steel.output.splitlines()[-14:])
    for phrase in ("Figures 9-13", "NOT made", "offline", "external-data.xlsx", "data/raw"):
        assert phrase in ending
    assert "Missing: Aluminium" in steel.pages()[0]
    assert steel.would_run(config=steel.config) == set()


@pytest.mark.slow
def test_a_mapping_reaches_the_manifest_the_audit_and_a_deposit(steel, tmp_path):
    assert FinishedRun(steel.folder).config.commodities["steel"].skip == {"Kurs": ["007"]}
    assert not audit_run(steel.folder).faults
    write_deposit(steel.folder, tmp_path / "run.zip")
    shutil.unpack_archive(tmp_path / "run.zip", tmp_path / "unpacked")
    (config,) = (tmp_path / "unpacked").rglob("config/config.yaml")
    assert yaml.safe_load(config.read_text())["commodities"]["steel"]["skip"] == {"Kurs": ["007"]}
    assert not audit_run(config.parents[1]).faults


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"columns": {"date": "D", "prise": "P"}}, "columns.prise: there is no such meaning"),
        ({"sheet": "A"}, "a mapping needs the key columns"),
        ({"columns": {"date": "D", "price": "P"}, "keep": {"Land": [False]}}, "in quotation marks"),
        ({"columns": {"date": "D", "price": "P"}, "factor": 2}, "factor: unknown key"),
    ],
)
def test_a_bad_mapping_in_the_config_is_refused_by_its_key(config, keys, words):
    config["commodities"]["wti"] |= {"file": "oil.csv", **keys}
    with pytest.raises(ForwardbuyError, match=f"commodities.wti.*{words}"):
        resolve_config(config)
