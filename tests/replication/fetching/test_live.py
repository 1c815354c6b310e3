"""Opt-in, with `pytest -m live`: does each provider still serve what the config expects?"""

from functools import partial

import pytest
import yaml
from conftest import ROOT
from live_routes import report, try_route

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.settings import Route, Settings
from forwardbuy.replication.fetching.acceptance import accept_columns
from forwardbuy.replication.fetching.options import wanted_series
from forwardbuy.replication.studies.series import daily_edition, panel_edition, spot_edition

pytestmark = pytest.mark.live

SETTINGS = Settings.model_validate(yaml.safe_load((ROOT / "config" / "config.yaml").read_text()))


@pytest.fixture(scope="session", autouse=True)
def own_environment():
    """Unlike every other test, this one keeps the user's keys and proxy."""


def check_monthly(columns, route, wanted):
    last = accept_columns(columns, [route.series], wanted).prices.index[-1]
    if last.year < 2025:
        raise ForwardbuyError(f"it ends in {last}")
    return f"to {last}"


def checked_routes(settings):
    """Yield each series' name with each of its routes, and the check of that route's reply."""
    for name, wanted in wanted_series(settings.deflator, settings.commodities).items():
        for route in wanted.source.routes:
            yield name, route, partial(check_monthly, route=route, wanted=wanted)
    studies = settings.studies
    span = studies.history_start, studies.later[1]

    def check_panel(columns):
        return panel_edition(columns, span, studies.workbook_reference).notice

    def check_daily(columns):
        return daily_edition(columns, span, studies.daily_reference).notice

    def check_spot(columns):
        return spot_edition(columns, studies.spot_span[1], studies.spot_reference).notice

    if archive := studies.workbook_archive:
        yield "imf_workbook", Route(series="panel", **archive.model_dump()), check_panel
    yield "imf_workbook", Route(series="panel", url=studies.workbook_url), check_panel
    yield "wti_daily", Route(series="RWTC", url=studies.daily_url), check_daily
    yield "spot_prices", Route(series="spot", url=studies.spot_url), check_spot


def test_every_series_has_a_working_route():
    report([try_route(*checked, SETTINGS.download) for checked in checked_routes(SETTINGS)])
