"""The aluminium snapshot, the notices, and the copies of files from a raw_files folder."""

import hashlib
import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT
from loopback import Provider, reply
from provider_replies import fred_file

from forwardbuy.files.guessing.choosing import with_code
from forwardbuy.files.guessing.series import read_column
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import find_columns
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.config.settings import Download, Settings
from forwardbuy.replication.evidence.claims import departures
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.studies.series import panel_members

SNAPSHOTS = ROOT / "data" / "snapshot"
STORE = Path("data/raw")
PATIENCE = Download(timeout=2, retries=0, longest_wait=0)
OPTIONS = FetchOptions([], str(STORE), str(SNAPSHOTS), PATIENCE, offline=True)
OIL = fred_file("MCOILWTICO")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def provider(config):
    """A server on loopback, to which every route of the config is moved."""
    with Provider() as server:
        for source in (config["deflator"], *config["commodities"].values()):
            for route in source["routes"]:
                route["url"] = f"{server.address}/{route['series']}"
        yield server


def as_in_a_job(config):
    return read_excerpt(Settings.model_validate(config).model_dump_json())


@pytest.fixture
def fetch(config, provider):
    def rows(**changes):
        settings = as_in_a_job(config)
        _, sources = fetch_all(settings.deflator, settings.commodities, replace(OPTIONS, **changes))
        return sources.set_index("series").to_dict("index")

    return rows


def save(path, text):
    """Write a file, and return its folder's absolute path."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text)
    return str(Path(path).parent.resolve())


def records(series):
    provenance = json.loads((STORE / series / "provenance.json").read_text())
    assert provenance["format"] == 1
    return provenance["downloads"]


def test_the_note_gives_the_measured_distance_from_the_imfs_series(shared, fetch):
    [column] = with_code(find_columns((shared / "raw/external-data.xls").read_bytes()), "PALUM")
    imf = read_column(column, ReadOptions()).prices["1992-01":"2012-06"].rename(index=str)
    world_bank = pd.read_csv(SNAPSHOTS / "worldbank_aluminium.csv", index_col="month")["Aluminum"]
    gaps = (world_bank[imf.index] / imf - 1).abs()
    measured = f"{gaps.mean():.2%} on average and {gaps.max():.2%} at most over 1992-01..2012-06"
    assert measured in fetch()["aluminium"]["notice"]


def test_the_snapshot_is_named_as_the_world_banks_and_is_no_departure(config, fetch):
    rows = fetch(require_all_series=True)
    assert {row["origin"] for row in rows.values()} == {"snapshot"}
    assert [name for name, row in rows.items() if "World Bank" in row["notice"]] == ["aluminium"]
    assert not any(
        "revised" in row["notice"] or "refresh" in row["notice"] for row in rows.values()
    )
    fingerprints = {name: row["fingerprint"] for name, row in rows.items()}
    assert departures(as_in_a_job(config), fingerprints) == []


def test_the_imfs_series_comes_first_and_is_still_checked_for_revisions(provider, fetch):
    provider.serve("/PALUM", reply(fred_file("PALUM", 1500)))
    row = fetch(offline=False)["aluminium"]
    assert row["origin"] == "download"
    assert "revised history" in row["notice"] and "World Bank" not in row["notice"]


@pytest.mark.parametrize("has_snapshot", [True, False])
@pytest.mark.parametrize("reason", ["", "We are closed for maintenance. " * 9])
def test_a_failed_download_gives_a_short_notice_with_the_remedy(
    config, provider, fetch, has_snapshot, reason
):
    if not has_snapshot:
        config["commodities"]["aluminium"]["snapshot"] = None
    address = provider.serve("/PALUM", reply(reason, 403))
    notices = [row["notice"] for row in fetch(offline=False, raw_files=["absent"]).values()]
    notices.append(fetch_extra("extra", address, list, replace(OPTIONS, offline=False))[1])
    for notice in notices:
        assert "status 40" in notice and "--config refresh=true" in notice
        assert len(notice) < 350


def test_offline_notices_mention_a_folder_only_if_it_does_not_exist(fetch):
    Path("empty").mkdir()
    assert fetch(raw_files=["empty"]) == fetch()
    assert "typo, does not exist" in fetch(raw_files=["typo"])["aluminium"]["notice"]


def test_a_copy_gives_the_same_row_without_its_folder(fetch, tmp_path):
    folders = [save("a/short.csv", fred_file("RWTC", keep=slice(9))), save("b/oil.csv", OIL)]
    save(STORE / "older.csv", fred_file("RWTC", 50))
    save(STORE / "notes.txt", "Not prices.")
    first = fetch(raw_files=folders)["wti"]
    assert (first["origin"], first["route"]) == ("file", "oil.csv")
    assert "short.csv was not used" in first["notice"]
    for folder in folders:
        shutil.rmtree(folder)
    assert fetch()["wti"] == first
    [record] = records("wti")
    assert (STORE / "wti" / record["file"]).read_text() == OIL
    assert (record["route"], record["series"]) == ("oil.csv", "MCOILWTICO")
    assert str(tmp_path) not in json.dumps(record)


def test_a_copy_gives_way_to_a_file_saved_later_and_to_a_refresh(provider, fetch):
    fetch(raw_files=[save("saved/oil.csv", OIL)])
    save(STORE / "newer.csv", fred_file("RWTC", 50))
    assert fetch()["wti"]["route"] == "newer.csv"
    (STORE / "newer.csv").unlink()
    assert fetch(offline=False, refresh=True)["wti"]["route"] == "oil.csv"
    address = provider.serve("/RWTC", reply(fred_file("RWTC")))
    assert fetch(offline=False, refresh=True)["wti"]["route"] == fetch()["wti"]["route"] == address


def test_only_other_bytes_add_a_record(fetch):
    folders = [save("saved/oil.csv", OIL)]
    fetch(raw_files=folders)
    Path("saved/oil.csv").rename("saved/renamed.csv")
    fetch(raw_files=folders)
    [record] = records("wti")
    (STORE / "wti" / record["file"]).unlink()
    assert fetch(raw_files=folders) == fetch()
    assert (fetch()["wti"]["route"], len(records("wti"))) == ("renamed.csv", 1)
    save("saved/renamed.csv", fred_file("RWTC", 50))
    assert fetch(raw_files=folders) == fetch()
    assert len(records("wti")) == 2


def test_a_record_with_only_the_keys_of_a_download_opens_and_keeps_them(fetch):
    record = {
        "file": "kept.csv",
        "sha256": hashlib.sha256(OIL.encode()).hexdigest(),
        "time": "2026-01-02T03:04:05+00:00",
        "route": "http://127.0.0.1/oil",
        "series": "MCOILWTICO",
        "fingerprint": "0123456789abcdef",
    }
    save(STORE / "wti/kept.csv", OIL)
    save(STORE / "wti/provenance.json", json.dumps({"format": 1, "downloads": [record]}))
    assert fetch()["wti"]["origin"] == "download"
    assert fetch(raw_files=[save("saved/oil.csv", OIL)]) == fetch()
    [marked] = records("wti")
    assert record.items() < marked.items()


def test_the_real_files_stand_alone_once_copied(shared, provider, fetch):
    def panel(**changes):
        def names(columns):
            return list(panel_members(columns, "1992-01", "2025-06"))

        return fetch_extra("imf_workbook", provider.address, names, replace(OPTIONS, **changes))

    folders = [str(shared / "raw")]
    rows, members = fetch(raw_files=folders), panel(raw_files=folders)
    assert [(row["origin"], row["notice"]) for row in rows.values()] == [("file", "")] * 3
    assert (fetch(), panel()) == (rows, members)


def test_a_file_of_the_studies_is_copied_and_stays_first(provider):
    def first_code(**changes):
        options = replace(OPTIONS, **changes)
        return fetch_extra("extra", provider.address, lambda columns: columns[0].names[0], options)

    save(STORE / "older.csv", fred_file("OLDER"))
    folders = [save("saved/quotes.csv", fred_file("QUOTES"))]
    for raw_files in (folders, folders, []):
        assert first_code(raw_files=raw_files) == ("QUOTES", "quotes.csv")
    assert len(records("extra")) == 1


def test_nothing_is_written_when_files_are_not_kept(provider, fetch):
    address = provider.serve("/PALUM", reply(fred_file("PALUM", 1500)))
    folders = [save("saved/oil.csv", OIL)]
    rows = fetch(raw_files=folders, offline=False, keeps_files=False)
    assert (rows["wti"]["origin"], rows["aluminium"]["origin"]) == ("file", "download")
    for raw_files in (folders, []):
        options = replace(OPTIONS, raw_files=raw_files, offline=False, keeps_files=False)
        assert fetch_extra("extra", address, list, options)[0]
    assert not STORE.exists()


def test_an_offline_fetch_imports_neither_requests_nor_the_schema(config, provider):
    program = """
import sys
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.fetching.sources import fetch_all
config = read_excerpt(sys.argv[1])
options = FetchOptions([], "raw", sys.argv[2], config.download, offline=True)
fetch_all(config.deflator, config.commodities, options)
fetch_extra("extra", config.deflator.routes[0].url, list, options)
print(sorted({"requests", "urllib3", "pydantic"} & set(sys.modules)))"""
    arguments = [Settings.model_validate(config).model_dump_json(), SNAPSHOTS]
    printed = subprocess.check_output([sys.executable, "-c", program, *arguments], text=True)
    assert printed == "[]\n"
