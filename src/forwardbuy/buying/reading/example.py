"""A filled-in list of items, for the bundled fuels."""

import pandas as pd

_COLUMNS = {
    "Item": ["Crude oil", "Truck diesel", "Heating oil", "Jet fuel", "Propane"],
    "Series": ["MCOILWTICO", "MDFUELUSGULF", "MHOILNYH", "MJFUELUSGULF", "MPROPANEMBTX"],
    "Supplier": ["Basin Crude", "Gulf Fuels", "Harbor Energy", "Gulf Fuels", "Harbor Energy"],
    "Currency": ["USD"] * 5,
    "Unit": ["barrel", "gallon", "gallon", "gallon", "gallon"],
    "Demand": [1000, 42000, "8000; 12000; 20000; 26000; 28000; 24000; 16000", 90000, 15000],
    "On hand": [400, 15000, 2000, 95000, 6000],
    "Storage limit": [3000, 120000, 60000, 200000, None],
    "Minimum order": [None, 7500, None, None, 10000],
    "Order multiple": [100, 7500, None, None, None],
    "Safety stock": [None, 5000, None, None, None],
    "Lead time": [None, None, None, 1, None],
    "Quote": [None, 3.1, None, None, None],
    "Price change": [None, None, None, None, "2022-10=+8%"],
}


def example_items() -> pd.DataFrame:
    """Return the list, under its headings."""
    return pd.DataFrame(_COLUMNS, dtype=object)
