"""The recommended policy and the studies, against independent answers."""

import numpy as np
import pandas as pd
import pytest
from loopback import Provider, reply
from scipy.stats import norm

from forwardbuy import Terms, backtest, example_prices
from forwardbuy.files.opening import file_content
from forwardbuy.files.reader import find_columns
from forwardbuy.model.catalogue import with_built_in
from forwardbuy.model.forecasts import FittedAutoregression, Outlook
from forwardbuy.model.recommended import shrinkage_forecast
from forwardbuy.replication.config.settings import Download, Reference, Studies
from forwardbuy.replication.fetching.extras import fetch_extra
from forwardbuy.replication.fetching.options import FetchOptions
from forwardbuy.replication.reports.console import _study_notices
from forwardbuy.replication.studies import myopia, trials
from forwardbuy.replication.studies.panel import cost_ratios, run_month_ends
from forwardbuy.replication.studies.price_risk import budget_gaps
from forwardbuy.replication.studies.pricings import run_pricings
from forwardbuy.replication.studies.series import (
    SPOT_SERIES,
    daily_edition,
    fetch_editions,
    gather_spot_quotes,
    month_end_quotes,
    panel_members,
)
from forwardbuy.replication.studies.skill import run_skill
from forwardbuy.replication.studies.spot_pricings import run_spot_pricings
from forwardbuy.replication.tables.reader import in_key_order
from forwardbuy.replication.tables.studies import SPOT_PRICINGS

PRICES = example_prices()[:"2012-06"]
MONTHS = pd.period_range("2007-01", "2009-12", freq="M")


def monthly(values):
    return pd.Series(values, pd.period_range("1980-01", periods=len(values), freq="M"))


def test_the_forecaster_learns_a_season_and_a_volatility():
    season = 0.15 * np.sin(np.arange(366) * np.pi / 6)
    noise = np.random.default_rng(0).normal(0, 0.01, 366).cumsum()
    prices = monthly(np.exp(season + noise))
    assert np.allclose(shrinkage_forecast(prices[:360], 6).mean, prices[360:], rtol=0.06)
    walk = monthly(np.exp(np.random.default_rng(1).normal(0, 0.05, 600).cumsum()))
    forecast = shrinkage_forecast(walk, 6)
    spread = np.sqrt(forecast.covariance.diagonal()) / forecast.mean
    assert spread[[0, 5]] == pytest.approx([0.05, 0.05 * 6**0.5], rel=0.3)


def test_the_forecast_stays_sane_on_odd_histories():
    draw = np.random.default_rng(2)
    for _ in range(60):
        jumps = draw.normal(0, 0.3, 80) * (draw.random(80) < draw.choice([0, 0.02, 0.2]))
        prices = monthly(np.exp((jumps + draw.choice([0, 0.02])).cumsum()))[: draw.integers(24, 80)]
        mean, covariance = shrinkage_forecast(prices, 6)
        assert np.abs(np.log(mean / prices.iloc[-1])).max() < 0.6
        assert np.linalg.eigvalsh(covariance).min() >= -1e-12


def test_the_panel_runs_the_buyers_policies(settings):
    prices, trial = (
        PRICES * trials.level_factor(PRICES, MONTHS[0]),
        trials.Trial.from_config(settings),
    )
    factor = trials.level_factor(PRICES, MONTHS[0])
    table = trial.savings(trial.outlooks(PRICES, MONTHS), PRICES[MONTHS], factor)
    ratios = cost_ratios(table.assign(series="wti")).query("series == 'wti'").set_index("policy")
    for weight, policies in (
        (0, ["recommended", "golabi", "perfect_foresight"]),
        (1, ["original"]),
        (5, ["revised"]),
    ):
        terms = Terms(holding_cost=trial.holding_cost, risk_weight=weight)
        summary = backtest(prices, start=MONTHS[0], end=MONTHS[-1], terms=terms).summary
        assert np.allclose(summary["cost_ratio"][policies], ratios["cost_ratio"][policies])


def test_copies_of_a_series_do_not_narrow_the_panels_interval():
    one = pd.DataFrame(
        {"month": MONTHS.astype(str), "bill": 100.0, "own": np.sin(np.arange(36) / 5)}
    )
    means = [
        cost_ratios(pd.concat(one.assign(series=f"s{n}") for n in range(copies))).query(
            "series == 'mean'"
        )
        for copies in (1, 9)
    ]
    assert np.allclose(*(mean[["low", "high"]] for mean in means))


def test_stopping_values_match_a_dynamic_program_on_a_grid():
    constant, slope, cost = 4.0, 0.8, 0.1
    projection = np.array([[20 * (1 - slope**t), slope**t] for t in range(1, 5)])
    fitted = FittedAutoregression(np.array([constant, slope]), None, None, projection, np.eye(4))
    training = myopia.simulate_states(fitted, np.array([20.0]), 150, 500, np.random.default_rng(0))[
        30:
    ]
    grid = np.linspace(10, 30, 1001)
    moves = norm.pdf(grid - constant - slope * grid[:, None])
    moves, value, inner = moves / moves.sum(axis=1, keepdims=True), grid, slice(375, 600)
    values = myopia.stopping_values(fitted, training, grid[inner, None], cost, 4)
    for lead in range(1, 5):
        now, later = grid + lead * cost, moves @ value
        assert np.abs(values[:, lead - 1] - (now - later)[inner]).max() < 0.03
        value = np.minimum(now, later)


def test_budget_gaps_by_hand():
    outlook = Outlook(None, np.array([10.0, 12, 15]), np.array([[11.0], [13], [0]]), None)
    # Month 1 has 50 left to buy, at 12 and not 11. Month 2 has 20, at 15 and not 13.
    assert budget_gaps(np.array([150.0, 130, 20]), outlook, 1.0, 1).tolist() == [50, 40]


def test_skill_runs_from_no_gain_to_foresight(settings):
    ratios = (
        run_skill(PRICES["2001-01":].to_numpy(), trials.Trial.from_config(settings), 30, 2013)
        .set_index(["correlation", "forecaster", "policy"])["cost_ratio"]
        .sort_index()
    )
    assert (ratios[0.0, "calibrated"] == 100).all()
    assert (ratios[0.0, "overconfident"] > 100).all()
    assert np.ptp(ratios[1.0]) < 1e-9
    assert ratios[1.0].iloc[0] == pytest.approx(ratios.min())


def test_averaging_a_random_walk_fakes_a_saving(settings):
    days = np.exp(np.random.default_rng(0).normal(0, 0.02, (480, 21)).cumsum()).reshape(480, 21)
    series = {"average": monthly(days.mean(axis=1)), "month_end": monthly(days[:, -1])}
    table = (
        pd.concat(series, names=["series", "month"])
        .rename("real")
        .reset_index()
        .assign(group="daily")
    )
    month_ends = run_month_ends(
        table, trials.Trial.from_config(settings.model_copy(update={"horizon": 1})), "1990-01"
    )
    ours = month_ends.query("policy == 'recommended'").set_index("setting")
    assert ours["autocorrelation"]["averages"] > 0.15 > ours["autocorrelation"]["quotes"]
    assert ours["cost_ratio"]["averages"] < ours["cost_ratio"]["averages_dealt_at_quote"]


def test_the_pricings_are_the_commands_back_tests(monkeypatch):
    monkeypatch.setattr("forwardbuy.replication.studies.pricings.ORDER_DAYS", [5])
    monkeypatch.setattr("forwardbuy.replication.studies.pricings.CAPS", [("maximum_order", 1.5)])
    days = pd.bdate_range("1990-01-01", "1997-12-31")
    quotes = pd.Series(np.exp(np.random.default_rng(0).normal(0, 0.02, len(days)).cumsum()), days)
    daily = pd.DataFrame({"date": days.astype(str), "quote": quotes.to_numpy()})
    terms = {"horizon": 2, "holding_rate": 0.05}
    given = with_built_in()[:3], Terms(**terms), {"design": ("1995-01", "1995-12")}
    tables = run_pricings(daily, *given)
    assert tables["coverage"]["coverage"].between(75, 100).tolist() == [True] * 4
    for pricing, day, limit, limits in [
        ("spot", 20, "none", {}),
        ("previous-month", 5, "storage_limit", {"storage_limit": 100}),
        ("previous-month", 20, "maximum_order", {"maximum_order": 150}),
    ]:
        rows = tables["ratios"].set_index(["pricing", "order_day", "limit"]).sort_index()
        rows = rows.loc[[(pricing, day, limit)]].set_index("policy")
        within = Terms(**terms, **limits)
        summary = backtest(
            quotes, start="1995-01", pricing=pricing, order_day=day, terms=within
        ).summary
        assert np.allclose(rows["cost_ratio"], summary["cost_ratio"][rows.index])
        assert np.allclose(rows["low"], 100 - summary["high"][rows.index])
    assert run_pricings(daily[:0], *given)["ratios"].empty


def test_the_real_files_give_the_panel_and_the_month_ends(shared, tmp_path):
    assert (
        len(
            panel_members(
                find_columns(file_content(shared / "raw/external-data.xls")), "1992-01", "2025-06"
            )
        )
        == 58
    )
    download = Download(timeout=5, retries=0, longest_wait=0)
    options = FetchOptions([shared / "raw"], tmp_path, "", download, offline=False)
    with Provider() as provider:
        url = provider.serve(
            "/d", reply((shared / "provider-files/eia_download_daily_2025.csv").read_bytes())
        )
        for _ in range(2):
            fetched, _ = fetch_extra("daily", url, month_end_quotes, options)
    assert (len(provider.requests), str(fetched["month_end"].index[-1])) == (1, "2025-02")
    assert fetched["month_end"]["2008-06"] == 139.96
    assert fetched["quotes"]["2020-04-20"] < 0
    assert fetched["quotes"].index[-1] == pd.Timestamp("2025-02-28")


def test_a_chosen_address_drops_the_archive_and_the_pins_are_optional(config):
    given = config["studies"]
    assert Studies(**given).workbook_archive
    assert not Studies(**given | {"workbook_url": "http://127.0.0.1/a"}).workbook_archive
    for key in ("workbook_archive", "workbook_reference", "daily_reference"):
        del given[key]
    assert Studies(**given).workbook_url
    older = {key: value for key, value in given.items() if not key.startswith("spot_")}
    assert Studies(**older) == Studies(**given | {"spot_reference": None})


def test_other_editions_get_a_notice_and_the_published_one_goes_first(shared, settings, tmp_path):
    def editions(**files):
        for name, path in files.items():
            (tmp_path / name).write_bytes((shared / path).read_bytes())
        options = FetchOptions([], str(tmp_path), "", settings.download, offline=True)
        return fetch_editions(settings.studies, options)

    others = editions(
        a="provider-files/imf_external-data_2025-09_is_xlsx.xls",
        b="provider-files/eia_download_daily_2025.csv",
    )
    assert "another edition" in others["imf"][0].notice
    assert "covers only 1986-01..2025-02" in others["daily"][0].notice
    published = editions(c="raw/external-data.xls", d="provider-files/eia_PET_PRI_SPT_S1_D.xls")
    assert [(edition.fingerprint, origin) for edition, origin in published.values()] == [
        (settings.studies.workbook_reference.fingerprint, "c"),
        (settings.studies.daily_reference.fingerprint, "d"),
    ]


def test_only_days_within_the_span_change_the_fingerprint():
    def fingerprint_of(last, revised=None):
        days = pd.bdate_range("2000-01-01", last).strftime("%Y-%m-%d")
        text = "date,RWTC\n" + "".join(f"{day},{50 + (day == revised)}\n" for day in days)
        return daily_edition(find_columns(text.encode()), ("2000-01", "2001-05"), None).fingerprint

    assert fingerprint_of("2001-05-31") == fingerprint_of("2002-03-12", revised="2001-06-01")
    assert fingerprint_of("2001-05-31") != fingerprint_of("2001-05-31", revised="2001-05-31")


def test_the_closing_message_gives_the_studies_notice(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "results/studies/inputs.csv").parent.mkdir(parents=True)
    path.write_text("group,found,origin,notice\nimf,True,a,It differs.\ndaily,True,b,\n")
    assert _study_notices() == ["Notice on the studies: It differs."]
    path.write_text("group,found,origin\nimf,True,a\n")
    assert _study_notices() == []


def invented_quotes(first="2000-01-03", last="2008-12-31"):
    days = pd.bdate_range(first, last)
    return pd.Series(
        50 * np.exp(np.random.default_rng(3).normal(0, 0.02, len(days)).cumsum()), days
    )


def spot_pricings_of(**series):
    table = pd.concat(series, names=["series", "date"]).rename("quote").reset_index()
    ratios = run_spot_pricings(table, Terms(), ("2005-01", "2008-12"), days=[10])
    return in_key_order(ratios, SPOT_PRICINGS, SPOT_PRICINGS.path)


def test_each_spot_series_is_a_backtest_and_the_mean_is_theirs():
    quotes, late = invented_quotes(), invented_quotes("2001-01-01")
    ratios = spot_pricings_of(early=quotes, late=late, short=quotes["2003":])
    assert len(ratios) == 3 * 3
    rows = ratios.query("limit == 'storage_limit'").set_index("series")
    assert rows["first"].to_dict() == {"early": "2005-01", "late": "2006-01", "mean": "2005-01"}
    assert rows["cost_ratio"]["mean"] == pytest.approx(rows["cost_ratio"].drop("mean").mean())
    expected = backtest(
        quotes,
        demand=trials.DEMAND,
        terms=Terms(storage_limit=trials.DEMAND),
        start="2005-01",
        pricing="previous-month",
        order_day=10,
    ).summary.loc["recommended"]
    early = rows.loc["early"]
    assert early["worst_year"] == str(expected["worst_year"])
    assert [100 - early[name] for name in ("cost_ratio", "high", "worst_ratio")] == pytest.approx(
        [expected[name] for name in ("saving", "low", "worst_year_saving")]
    )


def test_a_copy_of_a_spot_series_does_not_narrow_the_means_interval():
    ratios = spot_pricings_of(one=invented_quotes(), copy=invented_quotes()).set_index("series")
    bounds = ratios[["low", "high"]]
    assert np.allclose(bounds.loc["mean"], bounds.loc["one"])


def test_the_spot_prices_are_kept_and_fingerprinted_or_said_to_be_missing(
    settings, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (saved := tmp_path / "saved").mkdir()
    options = FetchOptions([str(saved)], "store", "", settings.download, offline=True)
    studies = settings.studies.model_copy(update={"spot_span": ("2000-01", "2000-06")})

    def gathered(last, codes=SPOT_SERIES):
        quotes = pd.DataFrame(dict.fromkeys(codes, invented_quotes(last=last).round(2)))
        quotes.to_csv(saved / "spot.csv", index_label="date")
        return gather_spot_quotes(studies, options)

    missing = gathered("2000-06-30", codes=["RWTC", "RBRTE"])
    assert run_spot_pricings(missing["quotes"], Terms(), studies.spot_span).empty
    (path := tmp_path / "results/studies/spot_inputs.csv").parent.mkdir(parents=True)
    missing["inputs"].to_csv(path, index=False)
    (notice,) = _study_notices()
    assert "NOT run" in notice and studies.spot_url in notice

    other = gathered("2000-06-30")["inputs"].iloc[0]
    assert "not those behind our published figures" in other["notice"]
    assert list((tmp_path / "store/spot_prices").glob("*.json"))
    reference = Reference(span=studies.spot_span, fingerprint=other["fingerprint"])
    studies = studies.model_copy(update={"spot_reference": reference})
    longer = gathered("2000-09-12")
    assert longer["inputs"].iloc[0][["fingerprint", "notice"]].tolist() == [
        other["fingerprint"],
        "",
    ]
    assert longer["quotes"].groupby("series")["date"].max().tolist() == ["2000-06-30"] * 11
