"""Every real file gives the right values or the right refusal."""

import pytest

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_file
from forwardbuy.model.prices import check_deflator

# File, series, first and last month, and a month with its value as the file shows it.
READ = [
    ("../raw/RWTCm.xls", None, "1986-01", "2022-05", "1986-02", 15.46),
    ("../raw/PPIACO.csv", None, "1913-01", "2026-05", "1913-01", 12.1),
    ("../raw/external-data.xls", "PALUM", "1990-01", "2025-09", "1990-01", 1528),
    (
        "alfred_PAYEMS_vintages_2022.csv",
        "PAYEMS_CHG_20220107",
        "1939-02",
        "2021-12",
        "1939-04",
        -186,
    ),
    ("eia_PET_PRI_SPT_S1_M_2014-03.xls", "brent", "1987-05", "2014-01", "2014-01", 108.12),
    ("eia_PET_PRI_SPT_S1_M_2014-03.xls", "rwtc", "1986-01", "2014-01", "2014-01", 94.62),
    ("eia_PET_PRI_SPT_S1_D.xls", "RWTC", "1986-01", "2026-01", "2012-06", 82.30),
    ("eia_download_daily_2025.csv", None, "1986-01", "2025-03", "1986-01", 22.93),
    ("eia_download_monthly_2024.csv", "RWTC", "1986-01", "2024-09", "2024-08", 76.68),
    ("eia_v2_monthly_NOT_RWTC_2024.json", None, "2006-06", "2024-07", "2024-07", 1072),
    ("fred_CPIAUCSL_2014-01.txt", "CPIAUCSL", "1947-01", "2013-12", "2013-11", 233.887),
    ("fred_CPIAUCSL_2025-12.xlsx", None, "1947-01", "2025-09", "1947-02", 21.62),
    ("fred_PALUMUSDM_from1990_2025.csv", None, "1990-01", "2025-04", "1990-02", 1454),
    ("fred_PPIACO_2022.xls", None, "1913-01", "2022-09", "2022-09", 269.294),
    ("fred_PPIACO_PC1_transformed_2024.csv", None, "1914-01", "2024-05", "1914-03", -2.5),
    ("fred_PPIACO_old_header_2024-11.csv", None, "1913-01", "2024-10", "2024-09", 252.737),
    ("fred_api_CPIAUCSL_2026-08.json", None, "2000-01", "2026-07", "2000-04", 170.9),
    ("imf_External_Data_2016-03.xls", "aluminium", "1980-01", "2016-02", "1980-01", 2054.86),
    ("imf_external-data_2025-09_is_xlsx.xls", "PALUM", "1992-01", "2025-08", "1992-01", 1181.227),
]
REFUSED = [
    ("alfred_PAYEMS_vintages_2022.csv", None, "has 12 series"),
    ("eia_PET_PRI_SPT_S1_M_2014-03.xls", None, r"has 11 series:\n +1  RWTC"),
    ("eia_v2_monthly_NOT_RWTC_2024.json", "RWTC", "No series is called"),
    ("fred_PPIACO_PC1_transformed_2024.csv", "PPIACO", "(?s)nearest.*PPIACO_PC1"),
    ("imf_External_Data_2016-03.xls", "PALLUM", r"nearest:\n +\d+  PALUM"),
    ("imf_sdmx21_WEO_NOT_PCPS_2026-04.xml", None, "annual"),
    ("imf_sdmx30_PCPS_structure_recorded_2025-11.json", None, "structure"),
    ("imf_sdmx30_data_NOT_PCPS_recorded_2025-11.json", None, "annual"),
    ("imf_sdmx30_empty_200_recorded_2025-11.json", None, "no series"),
]


def read(shared, name, series=None):
    return read_file(shared / "provider-files" / name, ReadOptions(series))


@pytest.mark.parametrize(("name", "series", "first", "last", "month", "value"), READ)
def test_values(shared, name, series, first, last, month, value):
    prices = read(shared, name, series).prices
    assert (str(prices.index[0]), str(prices.index[-1])) == (first, last)
    assert prices[month] == pytest.approx(value, abs=0.005)


@pytest.mark.parametrize(("name", "series", "message"), REFUSED)
def test_refusals(shared, name, series, message):
    with pytest.raises(ForwardbuyError, match=message):
        read(shared, name, series)


def test_no_file_is_left_out(shared):
    names = {path.name for path in (shared / "provider-files").iterdir()} - {"SOURCES.tsv"}
    assert names <= {case[0] for case in READ + REFUSED}


def test_daily_quotes_average_to_the_providers_months(shared):
    daily = read(shared, "eia_download_daily_2025.csv")
    monthly = read(shared, "eia_download_monthly_2024.csv").prices
    assert (daily.prices - monthly).abs().quantile(0.95) < 0.02
    assert daily.is_unfinished
    assert "averaged" in daily.notices[0]


def test_percent_changes_are_no_deflator_whatever_their_label(shared):
    monthly = read(shared, "fred_PPIACO_PC1_transformed_2024.csv")
    assert monthly.is_change
    with pytest.raises(ForwardbuyError, match="percent changes"):
        check_deflator(monthly.prices["2003-01":"2006-06"], is_change=False)
