"""Every route and every bad day, over real HTTP on loopback."""

import gzip
import hashlib
import json
import logging
import signal
import subprocess
import sys
from dataclasses import replace
from urllib.parse import urlsplit

import pandas as pd
import pytest
from conftest import ROOT
from live_routes import report, try_route
from loopback import Provider, hang, reply
from provider_replies import KEY, LEVELS, eia_api, fred_api, fred_file, points, sdmx

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.settings import Archive, Download, Route, Settings
from forwardbuy.replication.fetching import client
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions, Wanted, wanted_series
from forwardbuy.replication.fetching.sources import fetch_all, fetch_series
from forwardbuy.replication.studies.series import panel_members


@pytest.fixture
def provider():
    with Provider() as server:
        yield server


@pytest.fixture
def series(config):
    settings = Settings.model_validate(config)
    return wanted_series(settings.deflator, settings.commodities)


@pytest.fixture
def options(tmp_path):
    patience = Download(timeout=0.5, retries=1, longest_wait=0.01)
    snapshots = str(ROOT / "data" / "snapshot")
    return FetchOptions([], str(tmp_path / "raw"), snapshots, patience, offline=False)


@pytest.fixture
def fetch(series, options, provider):
    """Fetch one series with the default config's routes, each moved to loopback."""

    def run(name="wti", routes=(), file=None, span=None, pin=None, **changes):
        default = series[name]
        moved = [
            route.model_copy(update={"url": provider.address + urlsplit(route.url).path})
            for route in default.source.routes
        ]
        given = [Route(series="RWTC", url=url, sha256=pin) for url in routes]
        source = default.source.model_copy(update={"routes": given or moved, "file": file})
        wanted = Wanted(source, span or default.span, default.is_deflator)
        tables, sources = fetch_series({name: wanted}, replace(options, **changes))
        return sources.iloc[0], tables[name].set_index("month")["price"]

    return run


@pytest.mark.parametrize(
    ("name", "position", "real_file", "value"),
    [
        ("deflator", 0, "raw/PPIACO.csv", 199.8),
        ("wti", 0, "raw/RWTCm.xls", 82.3),
        ("aluminium", 1, "raw/external-data.xls", 1885.51),
        ("aluminium", 1, "provider-files/imf_external-data_2025-09_is_xlsx.xls", 1885.51),
        ("aluminium", 2, "provider-files/fred_PALUMUSDM_from1990_2025.csv", 1885.51),
        ("aluminium", -1, "raw/external-data.xls", 1885.51),
    ],
)
def test_routes_with_real_files(
    shared, series, provider, fetch, tmp_path, name, position, real_file, value
):
    content = (shared / real_file).read_bytes()
    path = urlsplit(series[name].source.routes[position].url).path
    address = provider.serve(path, reply(content))
    row, prices = fetch(name)
    assert (row["origin"], row["route"], row["notice"]) == ("download", address, "")
    assert prices["2012-06"] == pytest.approx(value, abs=0.01)
    [record] = json.loads((tmp_path / "raw" / name / "provenance.json").read_text())["downloads"]
    assert (tmp_path / "raw" / name / record["file"]).read_bytes() == content
    assert (record["sha256"], record["route"]) == (hashlib.sha256(content).hexdigest(), address)
    assert pd.Timestamp(record["time"]).tzinfo


@pytest.mark.parametrize(
    ("name", "position"),
    [
        ("deflator", 0),
        ("deflator", 1),
        ("wti", 1),
        ("wti", 2),
        ("wti", 3),
        ("aluminium", 0),
        ("aluminium", 3),
    ],
)
def test_routes_with_documented_replies(
    series, provider, fetch, tmp_path, monkeypatch, caplog, capsys, name, position
):
    caplog.set_level(logging.INFO)
    for variable in ("EIA_API_KEY", "FRED_API_KEY"):
        monkeypatch.setenv(variable, KEY)
    route = series[name].source.routes[position]
    shapes = {
        "eia": eia_api,
        "fred": fred_api,
        None: sdmx if "sdmx" in route.url else lambda *a: reply(fred_file(*a)),
    }
    address = provider.serve(
        urlsplit(route.url).path, shapes[route.api](route.series, LEVELS[name])
    )
    row, prices = fetch(name)
    assert (row["route"], list(prices.items())) == (address, points(LEVELS[name]))
    assert ("not endorsed" in row["notice"]) == (route.api == "fred")
    assert provider.requests[-1].headers["User-Agent"].startswith("python-requests")
    count = len(provider.requests)
    assert fetch(name)[1].equals(prices)
    assert len(provider.requests) == count
    files = "".join(path.read_text() for path in (tmp_path / "raw").rglob("*.*"))
    assert KEY not in files + row.to_json() + caplog.text + capsys.readouterr().err


GOOD = fred_file("RWTC")
FAULTS = {
    "status 403": reply("<html>Denied</html>", 403),
    "status 404": reply(status=404),
    "status 429": reply(status=429),
    "status 503": reply(status=503),
    "asks to wait 3600 s": reply(status=429, Retry_After=3600),
    "no answer in 0.5 s": hang,
    "connection was dropped": lambda request: None,
    "cut off": reply(GOOD[:-3], Content_Length=len(GOOD)),
    "HTML page": reply("<!DOCTYPE html><html>Maintenance</html>"),
    "error message": reply('{"error": {"code": "API_KEY_MISSING"}}'),
    "holds no series": reply('{"response": {"total": 0, "data": []}}'),
    "No dates with prices": reply("observation_date,RWTC\n"),
    "RBRTE, not RWTC": reply(fred_file("RBRTE")),
    "changes, not prices": reply(fred_file("RWTC_PC1")),
    "outside typical_range": reply(fred_file("RWTC", 4000)),
    "unit is not dollars per barrel": reply("date,Dollars per Gallon\n" + GOOD),
    "no value for 2012-06": reply(fred_file("RWTC", keep=slice(-1))),
    "quarterly": reply(fred_file("RWTC", keep=slice(None, None, 3))),
    "daily or weekly": reply(GOOD + "\n2012-06-02,50"),
    "redirect is malformed": reply(status=302, Location="http://[127.0.0.1"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_failed_refresh_names_the_fault_and_keeps_the_good_file(provider, fetch, fault):
    routes = [provider.serve("/a", reply(GOOD), FAULTS[fault])]
    _, before = fetch(routes=routes)
    row, after = fetch(routes=routes, refresh=True)
    assert fault in row["notice"]
    assert (row["origin"], after.equals(before)) == ("download", True)
    assert len(provider.requests) <= 3


def test_retry_after_is_obeyed(provider, fetch, monkeypatch):
    monkeypatch.setattr(client.time, "sleep", (waits := []).append)
    packed = reply(gzip.compress(GOOD.encode()), Content_Encoding="gzip")
    routes = [provider.serve("/a", reply(status=429, Retry_After=7), reply(status=502), packed)]
    row, _ = fetch(routes=routes, download=Download(timeout=5, retries=2, longest_wait=30))
    assert (row["origin"], waits) == ("download", [7, 1])


def test_a_silent_host_is_tried_once_before_the_snapshot(provider, fetch):
    row, prices = fetch(routes=[provider.serve("/a", hang), provider.serve("/b", hang)])
    assert (row["origin"], prices["2008-07"], len(provider.requests)) == ("snapshot", 133.37, 1)


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (eia_api("RWTC", 40, overlap=5), "different entries of 246"),
        (reply(f'{{"error": "bad key {KEY}"}}'), "not the API's data"),
        (reply('{"error": "Invalid facet"}'), "Invalid facet"),
        (reply(KEY, 403), "status 403"),
        (hang, "no answer"),
    ],
)
def test_api_faults_do_not_show_the_key(provider, fetch, monkeypatch, caplog, answer, fault):
    monkeypatch.setenv("EIA_API_KEY", KEY)
    provider.serve("/v2/petroleum/pri/spt/data/", answer)
    notice = fetch()[0]["notice"]
    assert fault in notice
    assert KEY not in notice + caplog.text


def test_the_archive_serves_the_studies_and_never_replaces_a_kept_copy(
    shared, series, provider, fetch, options
):
    first, *_, last = (urlsplit(route.url).path for route in series["aluminium"].source.routes)
    archive = provider.serve(last, reply((shared / "raw/external-data.xls").read_bytes()))
    assert fetch("aluminium")[0]["route"] == archive
    members, _ = fetch_extra(
        "imf_workbook",
        provider.address + "/gone",
        lambda columns: panel_members(columns, "1992-01", "2025-06"),
        options,
    )
    assert "PALUM" in members
    months = pd.period_range("1992-01", "2025-12", freq="M")
    longer = "observation_date,PALUM\n" + "".join(f"{month}-01,1500\n" for month in months)
    newer = provider.serve(first, reply(longer), reply(status=403))
    assert [fetch("aluminium", refresh=True)[0]["route"] for _ in range(2)] == [newer, newer]


def test_a_pinned_route_takes_no_other_bytes_even_if_kept(provider, fetch, tmp_path):
    routes = [provider.serve("/a", reply(GOOD))]
    right, wrong = (hashlib.sha256(text.encode()).hexdigest() for text in (GOOD, GOOD + "1"))
    assert f"its SHA-256 is {right}" in fetch(routes=routes, pin=wrong)[0]["notice"]
    assert not (tmp_path / "raw").exists()
    assert fetch(routes=routes, pin=right.upper())[0]["origin"] == "download"
    assert fetch(routes=routes, pin=wrong)[0]["origin"] == "snapshot"
    for mistake in ({"sha256": ""}, {"sha256": "g" * 64}, {"sha256": right, "api": "eia"}):
        with pytest.raises(ValueError, match="64 hexadecimal digits"):
            Route(url=routes[0], series="RWTC", **mistake)


def test_no_failure_of_a_route_stops_the_fallback(provider, fetch, options, monkeypatch, tmp_path):
    def broken(*_):
        raise RuntimeError(KEY)

    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "absent.pem"))
    good = provider.serve("/a", reply(GOOD))
    routes = [good.replace("http", "https").replace("//", "//user@"), "http://[127.0.0.1/a"]
    row, _ = fetch(routes=routes)
    assert row["origin"] == "snapshot"
    assert "REQUESTS_CA_BUNDLE names no" in row["notice"]
    assert "unexpectedly (RuntimeError)" in fetch_extra("extra", good, broken, options)[1]
    monkeypatch.setattr("forwardbuy.replication.fetching.sources.accept_columns", broken)
    row, _ = fetch(routes=[good])
    assert (row["origin"], KEY in row["notice"]) == ("snapshot", False)


def test_a_download_that_cannot_be_kept_is_still_used(provider, fetch, tmp_path):
    (tmp_path / "raw").write_text("A file is in the folder's place.")
    row, _ = fetch(routes=[provider.serve("/a", reply(GOOD))])
    assert row["origin"] == "download"
    assert "could not be kept" in row["notice"]


def test_the_environments_proxy_is_used(provider, fetch, monkeypatch):
    with Provider() as proxy:
        proxy.serve("/a", reply(GOOD))
        monkeypatch.setenv("http_proxy", proxy.address)
        assert fetch(routes=[provider.address + "/a"])[0]["origin"] == "download"
    assert not provider.requests


def test_revised_history_is_reported(provider, fetch):
    extended = GOOD + "\n2012-07-01,70"
    revised = extended.replace("1992-03-01,40.2", "1992-03-01,44.22")
    routes = [provider.serve("/a", reply(GOOD), reply(extended), reply(revised))]
    first, longer, changed = (fetch(routes=routes, refresh=True)[0] for _ in range(3))
    assert first["fingerprint"] == longer["fingerprint"] != changed["fingerprint"]
    assert "copy kept before" not in longer["notice"]
    assert "most in 1992-03 (10.00%)" in changed["notice"]


def test_a_kill_in_mid_write_leaves_the_good_file(provider, fetch, tmp_path):
    routes = [provider.serve("/a", reply(GOOD))]
    _, before = fetch(routes=routes)
    for writes in (0, 1):
        program = f"""
import os, pathlib, signal
from forwardbuy.replication.fetching.store import keep
turns = iter(range(9))
os.fsync = lambda _: next(turns) == {writes} and os.kill(os.getpid(), signal.SIGKILL)
keep(pathlib.Path("raw/wti"), b"half a file", route="r", series="RWTC")"""
        assert (
            subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode
            == -signal.SIGKILL
        )
        row, after = fetch(routes=routes, offline=True)
        assert (row["origin"], after.equals(before)) == ("download", True)


def test_saved_files_come_first_and_wrong_ones_are_named(provider, fetch, tmp_path):
    (saved := tmp_path / "saved").mkdir()
    (saved / "PPIACO.csv").write_text(fred_file("PPIACO_PC1", 3))
    (saved / "anything.dat").write_text(fred_file("MCOILWTICO"))
    assert fetch(raw_files=[str(saved)])[0]["route"] == "anything.dat"
    assert not provider.requests
    row, _ = fetch("deflator", raw_files=[str(saved)], offline=True)
    assert row["origin"] == "snapshot"
    assert "PPIACO.csv was not used: PPIACO_PC1 holds percent changes" in row["notice"]


def test_a_gap_stops_a_run_only_inside_its_span(fetch, tmp_path):
    (path := tmp_path / "own.csv").write_text(fred_file("price") + "\n2012-09-01,50")
    assert "2012-07..2012-08" in fetch(file=str(path))[0]["notice"]
    with pytest.raises(ForwardbuyError, match="no value for 2012-07"):
        fetch(file=str(path), span=("2000-01", "2012-09"))


def test_the_deflator_spans_its_base_month_and_every_commodity(config):
    config["deflator"]["base_month"] = "2020-01"
    config["commodities"]["aluminium"]["windows"] = {"history_start": "1990-01"}
    settings = Settings.model_validate(config)
    series = wanted_series(settings.deflator, settings.commodities)
    assert [wanted.span for wanted in series.values()] == [
        ("1990-01", "2020-01"),
        ("1992-01", "2012-06"),
        ("1990-01", "2012-06"),
    ]


def test_only_a_required_series_stops_the_fetch(config, options, tmp_path):
    config["commodities"]["aluminium"]["snapshot"] = None
    settings = Settings.model_validate(config)

    def fetch_offline(**changes):
        offline = replace(options, offline=True, **changes)
        return fetch_all(settings.deflator, settings.commodities, offline)

    tables, sources = fetch_offline()
    assert list(tables) == ["deflator", "wti", "aluminium"]
    assert list(sources["origin"]) == ["snapshot", "snapshot", "missing"]
    with pytest.raises(ForwardbuyError, match="No prices for aluminium"):
        fetch_offline(require_all_series=True)
    with pytest.raises(ForwardbuyError, match="No prices for deflator"):
        fetch_offline(snapshots=str(tmp_path))


def first_code(columns):
    return columns[0].names[0]


@pytest.mark.parametrize(
    ("answer", "served"),
    [(reply(GOOD), "/archive"), (reply(GOOD + "1"), "/latest"), (reply(status=403), "/latest")],
)
def test_the_archive_goes_first_if_its_bytes_are_the_pinned_ones(provider, options, answer, served):
    digest = hashlib.sha256(GOOD.encode()).hexdigest()
    archive = Archive(url=provider.serve("/archive", answer), sha256=digest.upper())
    url = provider.serve("/latest", reply(GOOD))
    for offline in (False, True):
        given = replace(options, offline=offline)
        _, origin = fetch_extra("extra", url, first_code, given, archive=archive)
        assert origin == provider.address + served


def test_a_chosen_address_goes_ahead_of_an_earlier_download(provider, options):
    earlier = provider.serve("/earlier", reply(GOOD))
    chosen = provider.serve("/chosen", reply(status=404), reply(fred_file("RBRTE")))
    fetch_extra("extra", earlier, first_code, options)
    origins = [
        fetch_extra("extra", chosen, first_code, options, insists_on_url=True)[1] for _ in range(3)
    ]
    assert (origins, len(provider.requests)) == ([earlier, chosen, chosen], 3)


def test_the_live_job_fails_only_for_a_series_with_no_route(
    provider, options, tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(summary := tmp_path / "summary.md"))

    def attempt(name, path, answer, api=None):
        route = Route(series="RWTC", url=provider.serve(path, answer), api=api)
        return try_route(name, route, first_code, options.download)

    attempts = [attempt("wti", "/a", reply("a | b", 403)), attempt("wti", "/b", reply(GOOD))]
    report(attempts)
    assert "| fails | status 403" in summary.read_text()
    assert summary.read_text() in capsys.readouterr().out
    attempts.append(attempt("tin", "/c", reply("<!DOCTYPE html><html>Maintenance</html>")))
    attempts.append(attempt("tin", "/d", reply(GOOD), api="fred"))
    with pytest.raises(ForwardbuyError, match=r"No route works for tin\."):
        report(attempts)
    assert "| skipped |" in summary.read_text()


@pytest.mark.parametrize(
    ("answer", "key", "is_advised"),
    [(hang, "", True), (hang, KEY, False), (reply(status=404), "", False)],
)
def test_a_stall_at_fred_names_the_key_as_the_remedy(
    provider, fetch, monkeypatch, answer, key, is_advised
):
    monkeypatch.setenv("FRED_API_KEY", key)
    provider.serve("/graph/fredgraph.csv", answer)
    row, _ = fetch("deflator")
    assert row["origin"] == "snapshot"
    assert ("does not help: set FRED_API_KEY" in row["notice"]) == is_advised


def test_a_stall_elsewhere_does_not_blame_fred(provider, fetch):
    provider.serve("/oil", hang)
    row, _ = fetch(routes=[provider.address + "/oil"])
    assert "no answer" in row["notice"] and "FRED_API_KEY" not in row["notice"]
