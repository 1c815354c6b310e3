"""A script's function receives what the types of its parameters ask for."""

import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.workflow import script
from forwardbuy.replication.workflow.job import Job

SOURCE = """
from pathlib import Path
from typing import Annotated

from pandas import DataFrame

from forwardbuy.replication.tables.experiment import PRICES
from forwardbuy.replication.workflow.script import *


@writes(joined=PRICES)
def run(
    commodity: CommodityName,
    whole: Annotated[DataFrame, PRICES],
    optional: Annotated[DataFrame | None, PRICES],
    each: Annotated[ByCommodity, PRICES],
    text: Annotated[DataFrame, "any table"],
    out_whole: Annotated[list[Path], "a file"],
    config: Config,
):
    config.commodities[commodity].update(locals())
    return {"joined": whole[::-1]}
"""
WTI, TIN = "results/wti/prices.csv", "results/tin/prices.csv"


@pytest.fixture
def job(tmp_path, monkeypatch):
    (tmp_path / "example.py").write_text(SOURCE)
    monkeypatch.setattr(script, "script_path", lambda rule: tmp_path / f"{rule}.py")
    for path, row in ((WTI, "2000-01,1.50,2"), (TIN, "2000-02,3,4")):
        (tmp_path / path).parent.mkdir(parents=True)
        (tmp_path / path).write_text(f"month,nominal,real\n{row}\n")
    inputs = {"whole": [WTI, TIN], "each": [WTI, TIN], "text": [WTI]}
    outputs = {"joined": ["results/both/prices.csv"], "whole": ["figures/whole.png"]}
    config = read_excerpt('{"commodities": {"wti": {}}}')
    return Job("example", {"commodity": "wti"}, inputs, outputs, config, tmp_path)


def test_each_kind_of_parameter(job):
    tables = script.derive(job)
    received = job.config.commodities["wti"]
    assert list(received["whole"]["real"]) == [2, 4]
    assert received["optional"] is None
    assert {name: table["real"][0] for name, table in received["each"].items()} == {
        "wti": 2,
        "tin": 4,
    }
    assert received["text"]["nominal"][0] == "1.50"
    assert received["out_whole"] == [job.folder / "figures/whole.png"]
    assert list(tables["results/both/prices.csv"]["month"]) == ["2000-01", "2000-02"]


def test_a_table_without_a_file_is_refused(job):
    job.inputs["whole"] = []
    with pytest.raises(ForwardbuyError, match="The input whole has no file"):
        script.derive(job)


def test_a_commodity_that_the_config_lacks_is_named(job):
    job.wildcards["commodity"] = "tin"
    with pytest.raises(ForwardbuyError, match="--config lacks the key tin"):
        script.derive(job)
