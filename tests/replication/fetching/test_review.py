"""Typos, gaps and revisions in the months that a run uses, those after the study included."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT
from loopback import Provider, reply
from workflow_runs import Project

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.settings import Download, Settings
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.reports.console import recall_failed_downloads

PATIENCE = Download(timeout=2, retries=0, longest_wait=0)
OPTIONS = FetchOptions([], "raw", str(ROOT / "data/snapshot"), PATIENCE, offline=True)
CODES = {"wti": "MCOILWTICO", "deflator": "PPIACO"}
LEVELS = {"wti": 40, "deflator": 150}


def series_file(name, changes=(), last="2020-12"):
    """A level series from 1990, with some months changed; None leaves a month out."""
    values = dict.fromkeys(pd.period_range("1990-01", last, freq="M").astype(str), LEVELS[name])
    values.update(changes)
    rows = [f"{month}-01,{value}\n" for month, value in values.items() if value is not None]
    return f"observation_date,{CODES[name]}\n" + "".join(rows)


@pytest.fixture
def sources(config, tmp_path, monkeypatch):
    """The config of oil and of the deflator, which are both read from a level `file`."""
    monkeypatch.chdir(tmp_path)
    config["commodities"]["aluminium"] = None
    by_name = {"wti": config["commodities"]["wti"], "deflator": config["deflator"]}
    for name, source in by_name.items():
        source.update(file=f"{name}.csv", reference=None)
        Path(source["file"]).write_text(series_file(name))
    return by_name


@pytest.fixture
def fetch(config, sources):
    def table(**changes):
        settings = Settings.model_validate(config)
        _, rows = fetch_all(settings.deflator, settings.commodities, replace(OPTIONS, **changes))
        return rows.set_index("series")

    return table


@pytest.fixture
def serve(sources):
    """Have oil downloaded from loopback, which gives these replies in turn."""
    with Provider() as provider:

        def replies(*answers):
            route = {"url": provider.serve("/oil", *answers), "series": CODES["wti"]}
            sources["wti"].update(file=None, routes=[route])

        yield replies


@pytest.mark.parametrize("month", ["1993-05", "2005-03", "2020-12"])
@pytest.mark.parametrize("name", ["wti", "deflator"])
def test_a_slipped_decimal_point_stops_the_run_unless_accepted(fetch, name, month):
    typo = 10 * LEVELS[name]
    Path(f"{name}.csv").write_text(series_file(name, {month: typo}))
    finding = f"{month} is {typo:,}, 10.0 times"
    with pytest.raises(ForwardbuyError, match=f"{name} looks like .*{finding}.*accept_prices=true"):
        fetch()
    assert finding in fetch(accept_prices=True).notice[name]


def test_a_download_and_its_kept_copy_and_a_saved_file_are_checked(fetch, serve):
    serve(reply(series_file("wti", {"2015-02": 400})))
    for offline in (False, True):
        with pytest.raises(ForwardbuyError, match="2015-02 is 400"):
            fetch(offline=offline)
    Path("raw/by_hand.csv").write_text(series_file("wti", {"2016-02": 4}))
    with pytest.raises(ForwardbuyError, match="2016-02 is 4,"):
        fetch()


def test_one_wrong_daily_quote_is_found(fetch):
    quotes = pd.Series(40, pd.bdate_range("1992-01-01", "2014-12-31", name="date"), name="price")
    quotes["2014-03-05"] = 400
    quotes.to_csv("wti.csv")
    with pytest.raises(ForwardbuyError, match="2014-03-05 is 400"):
        fetch()


def test_months_that_the_run_does_not_use_are_not_judged(fetch):
    Path("wti.csv").write_text(
        series_file("wti", {"1991-06": 400, "1991-09": None, "2020-11": 400})
    )
    Path("deflator.csv").write_text(series_file("deflator", {"1991-06": 1500}, last="2020-10"))
    assert fetch().notice.tolist() == ["", "Missing months, with no value: 1991-09."]


@pytest.mark.parametrize(
    ("name", "changes", "last", "words"),
    [
        ("wti", {"2012-09": None}, "2020-12", "no value for 2012-09, so the later months are left"),
        ("wti", {"2015-01": 0}, "2020-12", "is 0 in 2015-01, so the later months stop at 2014-12"),
        ("deflator", {"2015-01": None}, "2020-12", "the deflator has no value for 2015-01"),
        ("deflator", {}, "2013-05", "the deflator ends in 2013-05, so the later months are left"),
        ("deflator", {}, "2013-06", "ends in 2013-06, so the later months stop at 2013-06"),
    ],
)
def test_the_cause_of_missing_later_months_is_named(fetch, name, changes, last, words):
    Path(f"{name}.csv").write_text(series_file(name, changes, last))
    assert words in fetch().notice["wti"]


def test_a_revision_after_the_study_is_named(fetch, serve):
    serve(reply(series_file("wti")), reply(series_file("wti", {"2001-01": 41, "2018-04": 50})))
    fetch(offline=False)
    notice = fetch(offline=False, refresh=True).notice["wti"]
    assert "2 of the months in 1992-01..2020-12" in notice
    assert "most in 2018-04 (25.00%)" in notice


def test_a_shorter_reply_does_not_replace_the_kept_copy(fetch, serve):
    serve(reply(series_file("wti")), reply(series_file("wti", last="2014-02")))
    fetch(offline=False)
    refreshed = fetch(offline=False, refresh=True).loc["wti"]
    assert "ends in 2014-02, and the copy kept from before in 2020-12" in refreshed["notice"]
    assert refreshed["last"] == fetch().loc["wti", "last"] == "2020-12"


@pytest.mark.parametrize("offline", [False, True])
def test_only_a_failed_download_is_recalled(fetch, serve, capsys, offline):
    serve(reply(status=404))
    Path("results/sources").mkdir(parents=True)
    fetch(offline=offline).to_csv("results/sources/sources.csv")
    recall_failed_downloads(Path())
    assert ("snapshot is used. To try the download again" in capsys.readouterr().err) != offline


def test_a_run_with_nothing_to_be_done_recalls_the_failed_download(sources, serve, tmp_path):
    serve(reply(status=404))
    config = {
        "deflator": sources["deflator"],
        "commodities": {"wti": sources["wti"], "aluminium": None},
    }
    project, online = (
        Project.clone(tmp_path),
        {"FORWARDBUY_OFFLINE": "", "FORWARDBUY_RAW_FILES": ""},
    )
    outputs = [
        project.run("results/sources/sources.csv", config=config, **online) for _ in range(2)
    ]
    assert "Nothing to be done" in outputs[1]
    assert [output.count("add `--config refresh=true`") for output in outputs] == [1, 1]


def test_the_readme_of_the_store_is_not_taken_for_prices(settings, tmp_path):
    (tmp_path / "README.md").write_bytes((ROOT / "data/raw/README.md").read_bytes())
    options = replace(OPTIONS, store=str(tmp_path))
    _, rows = fetch_all(settings.deflator, settings.commodities, options)
    assert not rows["notice"].str.contains("README").any()


def test_the_snapshots_pass_without_a_remark(settings, tmp_path):
    options = replace(OPTIONS, store=str(tmp_path))
    _, rows = fetch_all(settings.deflator, settings.commodities, options)
    assert set(rows["origin"]) == {"snapshot"}
    assert not rows["notice"].str.contains("typo|After the evaluation").any()


@pytest.mark.parametrize("name", ["wti", "deflator"])
def test_a_typo_before_the_history_is_named_and_costs_only_the_starts_before_it(fetch, name):
    Path(f"{name}.csv").write_text(series_file(name, {"1990-08": 10 * LEVELS[name]}))
    notices, accepted = fetch().notice, fetch(accept_prices=True).notice
    assert "1990-08 is" in notices[name] and "1990-08 is" in accepted[name]
    assert "history.csv has no start before 1992-01" in notices["wti"]
    assert "history.csv" not in accepted["wti"]


@pytest.mark.parametrize(
    ("factor", "words"),
    [(0.81, "falls 19% in 2005-03"), (1.16, "rises 16% in 2005-03"), (0.86, "")],
)
def test_a_deflator_that_changes_its_base_is_named(fetch, factor, words):
    later = pd.period_range("2005-03", "2020-12", freq="M").astype(str)
    for name in ("deflator", "wti"):
        Path(f"{name}.csv").write_text(
            series_file(name, dict.fromkeys(later, factor * LEVELS[name]))
        )
    notices = fetch().notice
    assert words in notices["deflator"] and bool(notices["deflator"]) == bool(words)
    assert notices["wti"] == ""
