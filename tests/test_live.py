"""Opt-in, with `pytest -m live`: does each provider still serve what the config expects?"""

import pytest
import yaml
from conftest import ROOT

from forwardbuy.prices.files.reader import find_columns
from forwardbuy.replication.config.settings import Settings
from forwardbuy.replication.fetching.acceptance import accept_columns
from forwardbuy.replication.fetching.client import Client
from forwardbuy.replication.fetching.routes import api_key, download, route_name
from forwardbuy.replication.fetching.wanted import wanted_series

pytestmark = pytest.mark.live

SETTINGS = Settings.model_validate(yaml.safe_load((ROOT / "config" / "config.yaml").read_text()))
ROUTES = [
    pytest.param(wanted, route, id=route_name(route))
    for wanted in wanted_series(SETTINGS.deflator, SETTINGS.commodities).values()
    for route in wanted.source.routes
]


@pytest.fixture(scope="session", autouse=True)
def own_environment():
    """Unlike every other test, this one keeps the user's keys and proxy."""


@pytest.mark.parametrize(("wanted", "route"), ROUTES)
def test_route(wanted, route):
    if route.api and not api_key(route):
        pytest.skip("needs this API's key in the environment")
    content = download(route, Client(SETTINGS.download))
    prices = accept_columns(find_columns(content), [route.series], wanted).prices
    assert prices.index[-1].year >= 2025
