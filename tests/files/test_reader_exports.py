"""Invented files in the shapes that statistics offices and purchasing systems export."""

import datetime
import json
import os
import subprocess
import sys

import pytest
from price_files import read, values, workbook

from forwardbuy.errors import ForwardbuyError

MONTHS = range(1, 7)


def rising(first, months=MONTHS):
    return {f"2023-{month:02}": first + month - 1 for month in months}


def oil_bulletin():
    def sheet(tax, base):
        codes, names, units = ["Consumer prices of petroleum products"], [None], ["Date"]
        for country in ("AT", "SE"):
            codes += ["CTR", *(f"{country}_price_{tax}_tax_{f}" for f in ("euro95", "diesel"))]
            names += [None, "Euro-super 95  (I)", "Gas oil automobile Automotive gas oil " * 3]
            units += [None, "1000 l", "1000 l"]
        rows = [
            [datetime.date(2023, m, day), "AT_", 9 + m, base + m, "SE_", 7 + m, base + 50 + m]
            for m in reversed(MONTHS)
            for day in (22, 15, 8, 1)
        ]
        return [codes, names, units, *rows, [], ["Notes:"], ["(I) Prices are provisional."]]

    return workbook(
        **{"Prices with taxes": sheet("with", 1500), "Prices wo taxes": sheet("wo", 700)}
    )


EUROSTAT = (
    "freq,indic,unit,geo\\TIME_PERIOD\t2023-01 \t2023-02 \t2023-03 \t2023-04 \t2023-05 \t2023-06 \n"
    "M,PRC_PRR,I21,DE\t101.0 \t102.0 b\t: c\t104.0 \t105.0 ep\t106.0 p\n"
    "M,PRC_PRR,I21,FR\t: \t202.0 e\t203.0 e\t204.0 e\t205.0 p\t: @C\n"
    "M,PRC_PRR,PCH_PRE,DE\t0.1 \t0.2 \t0.3 \t0.4 \t0.5 \t0.6 p\n"
)


def quick_stats():
    lines = ["Program,Year,Period,Week Ending,Geo Level,State,State ANSI,watershed_code,Commodity,"]
    lines[0] += "Data Item,Domain,Value,CV (%)"
    periods = {"MARKETING YEAR": 99, "APR": 4, "FEB": 2, "JAN": 1, "JUN": 6, "MAR": 3, "MAY": 5}
    for period, step in periods.items():
        for state, code, base in (("KANSAS", 20, 10), ("ARKANSAS", "05", 20), ("IOWA", 19, 30)):
            value = "                 (D)" if (state, period) == ("IOWA", "MAR") else base + step
            lines.append(
                f"SURVEY,2023,{period},,STATE,{state},{code},00000000,OATS,"
                f'"OATS - PRICE RECEIVED, MEASURED IN $ / BU",TOTAL,{value},'
            )
    return "\n".join(lines)


def quickbooks(memo=True):
    lines = ["Acme Bakery", "Purchases by Product/Service Detail", "January - June 2023", ""]
    lines.append(",Date,Transaction Type,Num,Vendor,Memo/Description,Qty,Rate,Amount,Balance")
    for item, base in (("Flour", 20), ("Sugar", 24)):
        lines.append(item)
        lines += [
            f",{m:02}/{base}/2023,Bill,{base}0{m},Mill Co,{item * memo},10.00,{base + m}.00,"
            f"{base + m}0.00,{300 * m}.00"
            for m in MONTHS
        ]
        lines.append(f'Total for {item},,,,,,60.00,,"$1,410.00",')
    return "\n".join([*lines, 'TOTAL,,,,,,120.00,,"$2,820.00",', "", "Accrual Basis"])


def odoo_orders():
    lines = ["Order Reference,Vendor,Confirmation Date,"]
    lines[0] += "Order Lines/Product,Order Lines/Quantity,Order Lines/Unit Price"
    for m in MONTHS:
        lines.append(f"P0000{m},Mill Co,2023-{m:02}-15 09:30:00,[FL1] Flour,10.0,{20 + m}.0")
        lines.append(f",,,[SU1] Sugar,5.0,{40 + m}.0")
    return "\n".join(lines)


def odoo_grouped():
    rows = [["Order Reference", "Order Date", "Product", "Quantity", "Unit Price", "Subtotal"]]
    for item, base in (("[FL1] Flour", 20), ("[SU1] Sugar", 40)):
        rows.append([f"{item} (6)", None, None, 60, 6 * base + 21, 999])
        rows += [
            [f"P0{base}{m}", datetime.datetime(2023, m, 15, 9), item, 10, base + m, 10 * (base + m)]
            for m in MONTHS
        ]
    return workbook(Sheet1=rows)


def test_the_oil_bulletin_is_chosen_by_code_and_listed_by_it():
    assert values(oil_bulletin(), series="SE_price_wo_tax_diesel") == rising(751)
    with pytest.raises(
        ForwardbuyError, match=r"(?s)AT_price_wo_tax_diesel.*SE_price_wo_tax_diesel"
    ):
        read(oil_bulletin(), series="diesel")


def test_eurostat_flags_and_gaps():
    assert values(EUROSTAT, series="I21 DE") == rising(101, (1, 2, 4, 5, 6))
    assert values(EUROSTAT, series="FR") == rising(201, (2, 3, 4, 5))
    assert any("as flags" in notice for notice in read(EUROSTAT, series="FR").notices)
    assert read(EUROSTAT, series="PCH_PRE").is_change


def test_pence_beside_pounds_are_no_flag():
    with pytest.raises(ForwardbuyError, match="another unit"):
        read("date,price\n2023-01,£1.02\n2023-02,95 p")


def test_quick_stats_leaves_out_years_and_withheld_values():
    assert values(quick_stats(), series="kansas") == rising(11)
    assert values(quick_stats(), series="iowa") == rising(31, (1, 2, 4, 5, 6))
    earlier = quick_stats().replace("2023", "2022").partition("\n")[2]
    assert len(values(f"{quick_stats()}\n{earlier}", series="kansas")) == 12


@pytest.mark.parametrize(
    "export",
    [quickbooks(), quickbooks(memo=False), odoo_orders(), odoo_grouped()],
    ids=["quickbooks", "quickbooks without memos", "odoo orders", "odoo groups"],
)
def test_a_purchase_report_gives_the_price_of_the_item(export):
    assert values(export, series="flour") == rising(21)
    assert len(values(export, series="sugar")) == 6


RESINS = "Date,Item,Supplier,Quantity,Price\n" + "".join(
    f"2023-0{month}-10,{item},{supplier},10,{price + extra}\n"
    for month in MONTHS
    for item, price in (("Resin 20 kg", 50), ("Resin 20 kg food grade", 90))
    for supplier, extra in (("North", 0), ("South", 2))
)


@pytest.mark.parametrize(
    ("series", "price"),
    [("Resin 20 kg", 51), ("Resin 20 kg Price", 51), ("resin 20 kg north", 50), ("food", 91)],
)
def test_a_whole_name_leaves_out_longer_ones(series, price):
    assert values(RESINS, series=series, pool=True)["2023-01"] == price


def test_a_name_that_fits_unlike_items_does_not_pool_them():
    with pytest.raises(ForwardbuyError, match=r"(?s)too unlike to pool.*food grade"):
        read(RESINS, series="resin", pool=True)
    alike = RESINS.replace(",90", ",50").replace(",92", ",52")
    assert values(alike, series="resin", pool=True)["2023-01"] == 51


def test_an_index_is_not_taken_for_one_of_its_parts():
    text = "date,Metals index including tin and zinc,Oats\n2023-01,1,2\n2023-02,3,4"
    assert values(text, series="metals")["2023-01"] == 1
    with pytest.raises(ForwardbuyError, match=r"(?s)wider one.*1  Metals"):
        read(text, series="tin")


def test_long_names_are_listed_with_the_words_that_differ():
    start = "Producer price " * 8
    with pytest.raises(ForwardbuyError, match=r"(?s)\(oats\).*\(rye\)"):
        read(f"date,{start}oats,{start}rye\n2023-01,1,2\n2023-02,3,4")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_name_that_the_terminal_lacks(tmp_path, encoding):
    (path := tmp_path / "p.csv").write_text("Date,철근,Tin\n2023-01,1,2\n2023-02,3,4", "utf-8")

    def run(*flags):
        command = [sys.executable, "-c", "from forwardbuy.cli.main import main; main()"]
        environment = {**os.environ, "PYTHONIOENCODING": encoding}
        return subprocess.run(
            [*command, "prices", path, *flags], env=environment, capture_output=True, check=False
        )

    assert rb"\ucca0\uadfc" in run("--list").stdout
    assert rb"\ucca0\uadfc" in run().stderr
    assert json.loads(run("--list", "--json").stdout)["series"] == ["철근", "Tin"]
