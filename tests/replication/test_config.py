import datetime
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT
from workflow_runs import Project

from forwardbuy.errors import ForwardbuyError
from forwardbuy.model.forecasts import Autoregression
from forwardbuy.replication.config.given import (
    config_files_in,
    refuse_lost_settings,
    refuse_misread_numbers,
)
from forwardbuy.replication.config.settings import Section, resolve_config


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("replicats", 5, "replicats: unknown key; did you mean replicates"),
        ("forecast.lag", 5, "forecast.lag: unknown key; did you mean lags"),
        ("commodities.wti.units", "x", "commodities.wti.units: unknown key"),
        ("replicates", 0, "replicates: should be greater than or equal to 2"),
        ("engine", "quick", "engine: should be 'fast' or 'literal'"),
        ("holding_rate", float("nan"), "holding_rate"),
        ("risk_weights", [1, 5, -1], "risk_weights.2"),
        ("demand.low", 200, "demand: low must not be above high"),
        ("windows.study_start", "1994-13", "windows.study_start: should be a month"),
        ("windows.tuning", ["1995-01", "2003-12"], "windows: history_start, study_start"),
        ("windows.study_start", datetime.date(1994, 1, 1), "without a day: write 1994-01 "),
        ("windows.study_start", "1994-01-01", "without a day: write 1994-01 "),
        ("windows.study_start", 199401, "should be a month written as YYYY-MM"),
        ("commodities.wti.label", False, "YAML read it as false, as it does NO.*in quotes"),
        ("commodities.wti.reading", {"series": 8}, "YAML read it as the number 8; put it in q"),
        ("commodities.wti.file", datetime.date(2024, 1, 2), "as the date 2024-01-02; put it in"),
        ("forecast.lags", 40, "forecast.lags: 40 lags need as many months"),
    ],
)
def test_mistakes_are_refused_by_name(config, key, value, message):
    *parents, last = key.split(".")
    section = config
    for parent in parents:
        section = section[parent]
    section[last] = value
    with pytest.raises(ForwardbuyError, match=message) as refusal:
        resolve_config(config)
    assert len(str(refusal.value).splitlines()) == 3


def test_environment_sets_the_input_keys(config, monkeypatch):
    monkeypatch.setenv("FORWARDBUY_RAW_FILES", "saved")
    monkeypatch.setenv("FORWARDBUY_OFFLINE", "0")
    resolved = resolve_config(config)
    assert (resolved.raw_files, resolved.offline) == ("saved", False)


def test_every_key_is_documented():
    def keys(section):
        return set(section.model_fields).union(*map(keys, section.__subclasses__()))

    text = (ROOT / "config" / "README.md").read_text()
    assert [key for key in keys(Section) if f"`{key}`" not in text and f".{key}`" not in text] == []


def test_a_fred_code_stands_for_its_routes(config):
    config["commodities"]["copper"] = {"fred": "PCOPPUSDM", "unit": "USD per tonne"}
    routes = resolve_config(config).commodities["copper"].routes
    assert [(route.series, route.api) for route in routes] == [
        ("PCOPPUSDM", None),
        ("PCOPPUSDM", "fred"),
    ]
    assert routes[0].url.endswith("fredgraph.csv?id=PCOPPUSDM")


DEFAULTS = ROOT / "config" / "config.yaml"


def test_only_a_commodity_that_is_defined_can_be_dropped(tmp_path):
    (added := tmp_path / "added.yaml").write_text("commodities: {tin: {fred: PTINUSDM}}")
    (dropped := tmp_path / "dropped.yaml").write_text("commodities: {aluminum: null}")
    refuse_lost_settings({"commodities": {"aluminium": None, "tin": None}}, DEFAULTS, [added])
    with pytest.raises(ForwardbuyError, match=r"aluminum is null.*one of aluminium, wti"):
        refuse_lost_settings({"commodities": {"aluminum": None}}, DEFAULTS, [dropped])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("forecast: {lags: 3}\nseed: 1\nforecast: {}", "forecast twice, on lines 1 and 3"),
        ("deflator:\n  routes:\n  - url: a\n    url: b", "url twice, on lines 3 and 4"),
        ('{"seed": 1,\n "seed": 2}', "seed twice, on lines 1 and 2"),
    ],
)
def test_a_key_given_twice_is_refused(tmp_path, text, message):
    (file := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(ForwardbuyError, match=message):
        refuse_lost_settings({}, DEFAULTS, [file])


def test_a_key_may_replace_one_that_an_anchor_brings(tmp_path):
    text = "commodities:\n  tin: &tin {unit: t, fred: A}\n  lead: {<<: *tin, fred: B}"
    (file := tmp_path / "mine.yaml").write_text(text)
    assert refuse_lost_settings({"commodities": {"lead": None}}, DEFAULTS, [file]) is None


def test_config_files_are_found_where_snakemake_was_started(monkeypatch):
    monkeypatch.setenv("PWD", "/start")
    arguments = ["all", "-np", "-c8", "--configfile", "a", "b", "--config", "seed=1", "horizon=3"]
    assert config_files_in(arguments) == [Path("a"), Path("b")]
    assert config_files_in(["--directory=run", "--configfiles", "a"]) == [Path("/start/a")]


@pytest.mark.parametrize(
    "arguments", ["--config seed=1 -C horizon=3", "--configfile a --configfile=b"]
)
def test_an_option_that_snakemake_would_drop_is_refused(arguments):
    with pytest.raises(ForwardbuyError, match="more than once"):
        config_files_in(arguments.split())


def test_a_number_that_yaml_reads_in_base_eight_is_refused(tmp_path):
    (file := tmp_path / "mine.yaml").write_text("seed: 007\nhorizon: 10\nunit: '010'\n")
    refuse_misread_numbers([file, DEFAULTS])
    file.write_text("horizon: 3\nseed: 0010\n")
    with pytest.raises(ForwardbuyError, match=r'line 2: YAML reads 0010 as 8.*write 10.*"0010"'):
        refuse_misread_numbers([file])


@pytest.mark.parametrize("method", ["iterated", "direct"])
def test_a_fit_is_refused_just_when_the_model_would_refuse_it(config, method):
    config["forecast"]["method"] = method
    needed = Autoregression(6, method=method).fewest_prices(config["horizon"])
    for months in (needed - 1, needed):
        start = str(pd.Period("1995-01") - months + 1)
        config["windows"] |= {"history_start": start, "study_start": "1994-06"}
        settings = resolve_config(config)
        assert bool(settings.obstacle_to_fit("real_time", "wti")) == (months < needed)
        assert settings.obstacle_to_fit("in_sample", "wti") == ""


def test_the_papers_own_start_serves_every_target_that_fits_only_in_sample(tmp_path):
    project, config = Project.clone(tmp_path), {"windows": {"history_start": "1994-01"}}
    assert "plot_costs" in project.would_run("paper_figures", config=config)
    refusal = project.run(config=config, succeeds=False)
    assert "needs the real_time fit in the tuning window" in refusal and "wti has 13" in refusal
    assert "Traceback" not in refusal and not (project / "results").exists()
