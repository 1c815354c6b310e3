"""Layouts that the reader accepts, and what it says where it cannot be sure."""

import datetime
import io
import json
import random
import zipfile

import openpyxl
import pytest
from click.testing import CliRunner
from price_files import read, values, workbook

from forwardbuy.cli.main import main
from forwardbuy.errors import ForwardbuyError, ForwardbuyWarning
from forwardbuy.files.cells import MOST_ROWS
from forwardbuy.files.reader import read_prices

EXPECTED = {"2012-01": 5.5, "2012-02": 6.0, "2012-03": 7.25}
MONTHS = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("2012-01,5.5\n2012-02,6\n2012-03,7.25", None),
        ("price,date\n5.5,2012-01\n6,2012-02\n7.25,2012-03", None),
        (",date,price\n0,2012-01,5.5\n1,2012-02,6\n2,2012-03,7.25", None),
        ("sep=;\nMonat;Preis\nJän. 2012;5,5\nFeb. 2012;6,-\nMärz 2012;7,25", None),
        ("Jan 2012 5.5\nFeb 2012 6\nMar 2012 7.25", None),
        ("DATE PRICE\n2012-01-01 5.5\n2012-02-01 6\n2012-03-01 7.25", None),
        ("date a b\n2012-01 1 5.5\n2012-02 2 6\n2012-03 4 7.25", "b"),
        ("year,month,price\n2012,1,5.5\n2012,2,6\n2012,3,7.25", None),
        ("Year\tMonth\tPrice\n2012\tJan\t5.5\n\tFeb\t6\n\tMar\t7.25", None),
        (
            "Series,Year,Period,Value\nW1,2012,M01,5.5\nW1,2012,M02,6\nW1,2012,M03,7.25\nW1,2012,M13,9",
            None,
        ),
        (f"Prices\nYear,{MONTHS},Annual\n2012,5.5,6,7.25", None),
        ("item,2012-01,2012-02,2012-03\ntin,5.5,6,7.25\nzinc,1,2,4", "tin"),
        ("d,p\n2012,9\n2012 Q1,8\n2012 JAN,5.5\n2012 FEB,6\n2012 MAR,7.25\nTotal,18.75", None),
        ("date,price,note\n2012-01,5.5,\n2012-02,6,new supplier\n2012-03,7.25,", None),
        ("date,qty,price\n2012-01,10,5.5\n2012-02,30,6\n2012-03,20,7.25", None),
        ("d,zinc,d,tin\n2011-01,1,2012-01,5.5\n2011-02,2,2012-02,6\n2011-03,3,2012-03,7.25", "tin"),
        ("d,k,p\n2012-01,a,5.5\n2012-01,b,1\n2012-02,a,6\n2012-02,b,1\n2012-03,a,7.25", "a"),
        ("Steel prices\n40909,5.5\n40940,6\n40969,7.25", None),
        ("d,k,qty,price\n,,kg,$\n2012-01,a b,1,5.5\n2012-02,a\xa0b,1,6\n2012-03,a b,1,7.25", None),
        ("k,d,p\na,5/1/2012,5.5\n,5/2/2012,6\n,5/3/2012,7.25\nb,20/1/2012,1\n,20/2/2012,1", "a"),
        ("d,k,p\n2012-01,a,5.5\n2012-02,a,6\n2012-03,a,7.25\n2012-04,b,90\n2012-05,b,91", "1"),
        (
            "d,Material,p\n"
            + "".join(f"{m}-05,7001,{v}\n{m}-20,7002,90\n" for m, v in EXPECTED.items()),
            "7001",
        ),
        ("d,p\n2012/1/4,5.5\n2012/2/4,6\n2012/3/4,7.25\n2012 1/4,9", None),
        ("d,p,,\n2012-01,5.5,,\n2012-02,6,,61\n2012-03,7.25,,", None),
        ("code,2012,2012Q1,2012M1,2012M2,2012M3\nT,9\nT,,8\nT,,,5.5,6,7.25", "T"),
        (
            "d,Item,p\n2012-01,71,5.5\n2012-01,72,1\n2012-02,71,6\n2012-02,72,1\n2012-03,71,7.25",
            "71",
        ),
        (
            json.dumps(
                {
                    "response": {
                        "data": [
                            {"period": month, "stateid": state, "price": price * factor}
                            | {"price-units": "cents", "sales": 3, "sales-units": "kWh"}
                            for month, price in EXPECTED.items()
                            for state, factor in (("AA", 1), ("BB", 2))
                        ]
                    }
                }
            ),
            "AA price",
        ),
        ("d,p\n2012-01,5.5\n2012-02,6\n2012-02,6\nd,p\n2012-03,7.25", None),
        ('A 5" pipe\nd,p\n2012-01,5.5\n2012-02,6\n2012-03,7.25\n"unclosed', None),
        ("Updated,2024-05-01\n2024-05-01\nd,p\n2012-01,5.5\n2012-02,6\n2012-03,7.25", None),
        ("날짜,단가\n2012년 1월,\\5.5\n2012년 2월,6원\n2012년 3월,7.25".encode("cp949"), "단가"),
        ("mois;coût\njanv.-12;5,5 €\nfévr.-12;6 €\nmars-12;7,25 €".encode("cp1252"), "coût"),
        (
            "DATAFLOW,INDICATOR,DATA_TRANSFORMATION,TIME_PERIOD,OBS_VALUE,SCALE\nP,PALUM,USD,,,0\n"
            + "".join(
                f"P,PALUM,USD,{m[:5]}M{m[5:]},{v},0\nP,PALUM,INDEX,{m[:5]}M{m[5:]},9,0\n"
                for m, v in EXPECTED.items()
            ),
            "PALUM USD",
        ),
        (
            workbook(
                Annual=[["Updated on", datetime.date(2024, 5, 1), 3]],
                Monthly=[["World prices"], [None, "Tin", "Zinc"], [None, "($/mt)", "($/mt)"]]
                + [["2011M12", "…", 2]]
                + [[month.replace("-", "M"), price, "..."] for month, price in EXPECTED.items()]
                + [["2012M04", "...", 1], ["2012M05", "...", 1], ["2012M06", "...", 1]],
            ),
            "tin",
        ),
    ],
)
def test_layouts(text, series):
    assert values(text, series=series) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("d,p\n01/02/2012,5\n01/03/2012,6", r"ambiguous.*row 2.*--date-order dmy"),
        ("d,p\n13/02/2012,5\n03/14/2012,6", r"row 3.*day first.*row 2"),
        ("d,p\n2012-01,5\n2012-01,6", r"5 in row 2 and 6 in row 3.*--duplicates"),
        ("d,p\n2012-01,5\n\n2012-02,call us\n2012-03,6", r'"call us" in row 4 is not a number'),
        ("d,p\n2012-01,5\n2012-02,6¹\n2012-03,6", "row 3 is not a number"),
        ("d,p\n2012-01,5\n2012-13,6\n2012-03,6", 'row 3, "2012-13" is not a date'),
        ("d,p\n2O12-01,5\n2012-02,6\n2012-03,6", "row 2.* is not a date"),
        ("d,p\n2012-01,5\n2012-02,6\n2012-03,6\n2012-O4,7", "row 5.* is not a date"),
        ("d,p\n2012-01,5\n,6\n2012-03,6", "row 3, there is a price but no date"),
        ("d,p\n2012-01,5\n2012-04,6\n2012-07,6", "quarterly"),
        ("d,p\n2012Q1,5\n2012Q2,6", "quarterly"),
        ("year,p\n2012,5\n2013,6\n2014,7", "annual"),
        ("d,p\n12-Jan,5\n13-Jan,6\n14-Jan,6", "no year"),
        ("d\tp\n2012-01\t1,234\n2012-02\t1,250", "ambiguous.*--decimal"),
        ("d;p\n2012-01;1,5\n2012-02;1.5", "row 2.*row 3"),
        ("d,p\n2012-01,987\n2012-02,1,023", "Row 3 has more cells"),
        ("d,p\n2012-01,$5\n2012-02,€6", "currencies or units differ"),
        ("d,item,p\n2012-01,a,1\n2012-02,b,9\n2012-03,a,1\n2012-04,b,9", "2 series"),
        ("<!DOCTYPE html><html>Access denied</html>", "HTML page"),
        ('{"error_code": 400, "error_message": "Bad Request"}', "error message"),
        ('{"observations": [{"date": "20', "cut short"),
        (b"PK\x03\x04 and no more", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b"%PDF-1.7", "PDF"),
        ("", "empty"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12", "Git LFS pointer"),
        ("d,p\n2012-01,5\n2012-02,6\nMar 2012 (estimate),7", "row 4.* is not a date"),
        ("d,what,p\n2012-01,rod,5\n2012-02,rod, long,6", "Row 3 has more cells"),
        ("Beleg,Due date,p\n45001,00:00.0,4\n45008,00:00.0,5", '"Due date" holds no dates'),
        (
            workbook(
                P=[["d", "Item", "p"]]
                + [[datetime.date(2024, 5, m), "tin", 5] for m in (1, 2)]
                + [[f"0{m}/20/2024", "zinc", 1] for m in (1, 2)]
            ),
            "row 2 of sheet.*probably 2024-01-05",
        ),
        ("Invoice,p\n45001,4\n45008,5\n45020,6", "No dates"),
        (f"Year,{MONTHS[12:]},{MONTHS[:11]}\n2012,1,2,3", "in which year each month lies"),
        (
            workbook(P=[["03/29/2024", 4], [datetime.date(2024, 9, 4), 5], ["05/30/2024", 6]]),
            "row 2 of sheet.*probably 2024-04-09",
        ),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(ForwardbuyError, match=message):
        read(text)


def test_options_settle_ambiguities():
    assert list(values("d,p\n01/02/2012,5\n01/03/2012,6", date_order="dmy")) == [
        "2012-02",
        "2012-03",
    ]
    assert values("d\tp\n2012-01\t1,234", decimal="point") == {"2012-01": 1234}
    twice = "d,p\n2012-01,5\n2012-01,6"
    assert [values(twice, duplicates=rule)["2012-01"] for rule in ("first", "last", "mean")] == [
        5,
        6,
        5.5,
    ]


def test_inferences_and_gaps_are_reported():
    assert "read as 1023" in read("d;p\n2012-01;987\n2012-02;1.023").notices[0]
    assert "2012-02..2012-03" in read("d,p\n2012-01,5\n2012-02,.\n2012-04,6").notices[0]
    rows = [f"01/{month % 12 + 1:02}/{2012 + month // 12},5" for month in range(14)]
    assert "day first" in read("\n".join(rows)).notices[0]


def test_weekly_quotes_are_averaged_and_the_last_month_flagged():
    fridays = [datetime.date(2012, 1, 6) + datetime.timedelta(7 * week) for week in range(8)]
    rows = [f"{day},{number + 1}" for number, day in enumerate(fridays)]
    assert values("\n".join(rows)) == {"2012-01": 2.5, "2012-02": 6.5}
    assert not read("\n".join(rows)).is_unfinished
    assert "2012-02, is unfinished" in read("\n".join(rows[:-1])).notices[-1]


def test_two_digit_years_can_span_over_a_century():
    rows = [f"{name}-{year % 100:02},5" for year in range(1913, 2025) for name in MONTHS.split(",")]
    months = list(values("\n".join(rows)))
    assert (months[0], months[-1], len(months)) == ("1913-01", "2024-12", len(rows))


def test_a_workbook_keeps_october_apart_from_january():
    rows = [[2012 + month / 100, month + 0.5] for month in range(1, 13)]
    assert values(workbook(Prices=rows))["2012-10"] == 10.5


def test_limits(monkeypatch):
    with pytest.raises(ForwardbuyError, match="rows, over the limit"):
        read("2012-01,5\n" * (MOST_ROWS + 1))
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD400000"] = 1
    book.save(stream)
    with pytest.raises(ForwardbuyError, match="cells, over the limit"):
        read(stream.getvalue())
    monkeypatch.setattr("forwardbuy.files.cells.MOST_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/padding.xml", bytes(2 * 10**6))
    with pytest.raises(ForwardbuyError, match="1 MB unpacked"):
        read(stream.getvalue())


def test_damaged_files_are_read_or_refused_but_never_crash():
    chance, outcomes = random.Random(0), set()
    rows = [
        ["date", "item", "price"],
        *([month, "tin", price] for month, price in EXPECTED.items()),
    ]
    entries = [{"date": month, "value": str(price)} for month, price in EXPECTED.items()]
    samples = ["\n".join(",".join(map(str, row)) for row in rows).encode(), workbook(Prices=rows)]
    for sample in [*samples, json.dumps({"observations": entries}).encode()] * 300:
        damaged = bytearray(sample)
        for _ in range(chance.randint(1, 4)):
            damaged[chance.randrange(len(damaged))] = chance.choice(b'\n,;". -/019M\x00\xe9')
        try:
            outcomes.add(bool(len(read(bytes(damaged)).prices)))
        except ForwardbuyError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_command_keeps_data_and_notices_apart(tmp_path):
    (path := tmp_path / "p.xls").write_text("d,p\n2012-01,5\n2012-03,6")
    result = CliRunner().invoke(main, ["prices", str(path)])
    assert result.stdout == "month,price\n2012-01,5.0\n2012-03,6.0\n"
    assert "2012-02" in result.stderr
    result = CliRunner().invoke(main, ["prices", str(tmp_path / "absent.csv")])
    assert (result.exit_code, result.stdout) == (1, "")
    assert "absent.csv: No such file" in result.stderr


@pytest.mark.parametrize("years", [("2010/11", "2011/12"), ("2010-2011", "2011-2012")])
def test_a_year_may_start_in_any_month(years):
    rows = [
        f"{year},{','.join(str(n + 20 * k) for n in range(12))}" for k, year in enumerate(years)
    ]
    found = values("\n".join([f"Crop year,{MONTHS[24:]},{MONTHS[:23]}", *rows]))
    assert [found[month] for month in ("2010-07", "2011-01", "2012-06")] == [0, 6, 31]


def test_a_change_of_supplier_is_one_series_with_a_notice():
    rows = [f"2012-{m:02},{'Ann,50' if m < 7 else 'Bo,70'}" for m in range(1, 13)]
    found = read("\n".join(["d,seller,p", *rows]))
    assert len(found.prices) == 12
    assert '"seller" ("Ann", "Bo") were pooled' in found.notices[0]


ORDERS = "Date,Seller,Item,Qty,Price\n" + "".join(
    f"2012-0{m}-09,Ann,Tin,1,10\n2012-0{m}-09,Bo,Tin,3,14\n2012-0{m}-09,Bo,Zinc,5,2\n"
    for m in (1, 2)
)


def test_pooling_and_weights(tmp_path):
    assert values(ORDERS, series="tin", pool=True)["2012-01"] == 12
    assert '--weights "Qty"' in read(ORDERS, series="tin", pool=True).notices[-1]
    (path := tmp_path / "orders.csv").write_text(ORDERS)
    flags = ["--series", "tin", "--pool", "--weights", "qty"]
    result = CliRunner().invoke(main, ["prices", str(path), *flags])
    assert result.stdout == "month,price\n2012-01,13.0\n2012-02,13.0\n"
    assert '"Seller" ("Ann", "Bo") were pooled' in result.stderr
    with pytest.warns(ForwardbuyWarning):
        assert read_prices(path, "tin", pool=True, weights="Qty").tolist() == [13, 13]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ORDERS, {"pool": False}, "(?s)matches 2 series.*--pool"),
        (ORDERS, {"weights": "Qyt"}, 'columns of numbers: "Qty"'),
        (ORDERS, {"duplicates": "last"}, "leave out --duplicates"),
        (ORDERS.replace(",3,", ",,", 1), {"weights": "Qty"}, "is empty in row 3"),
        (ORDERS.replace(",3,", ",-3,", 1), {"weights": "Qty"}, "is -3 in row 3"),
        (ORDERS.replace("Seller", "Currency"), {}, "cannot be pooled"),
        ("d,tin a,tin b\n2012-01,1,2", {}, "only rows of one column"),
    ],
)
def test_what_cannot_be_pooled_or_weighted(text, options, message):
    with pytest.raises(ForwardbuyError, match=message):
        read(text, **{"series": "tin", "pool": True, **options})
