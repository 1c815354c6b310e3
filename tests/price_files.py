"""Read a price file that a test spells out, as text or as the rows of a workbook."""

import io

import openpyxl

from forwardbuy.files.options import ReadOptions
from forwardbuy.files.reader import read_content


def read(text, **options):
    return read_content(text.encode() if isinstance(text, str) else text, ReadOptions(**options))


def values(text, **options):
    return {str(month): price for month, price in read(text, **options).prices.items()}


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.sheet_state = "hidden"
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.active = 1
    book.save(stream)
    return stream.getvalue()
