"""The series in a provider's JSON or XML reply."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from defusedxml import ElementTree

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.cells import SAVE_AS, Column

_CUT_SHORT = "The {} is cut short or malformed. Get the file again."


def is_json(text: str) -> bool:
    """Tell JSON by its first characters."""
    return bool(re.match(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])', text))


def is_markup(text: str) -> bool:
    """Tell XML and HTML from a table with headings such as <DATE>, which nothing closes."""
    starts_with_tag = re.match(r"\s*<[?!a-zA-Z]", text)
    return bool(starts_with_tag and re.search(r"""<[?!/]|/>|=["']|><""", text))


def _column(names: Iterable[Any], entries: Iterable[tuple[Any, Any]], context: str = "") -> Column:
    pairs = [(str(date), "" if value is None else str(value)) for date, value in entries]
    return Column(
        [str(name) for name in names if name],
        [date for date, _ in pairs],
        [value for _, value in pairs],
        list(range(1, len(pairs) + 1)),
        context,
        row_word="entry",
        decimal=".",
    )


def _filled(columns: list[Column]) -> list[Column]:
    if not any(column.dates for column in columns):
        raise ForwardbuyError(
            "The reply holds no series: nothing matched the request. Check the series' code."
        )
    return [column for column in columns if column.dates]


def _error_reply(message: object) -> ForwardbuyError:
    return ForwardbuyError(
        f"This is the provider's error message, not data: {printable(str(message), 200)}. "
        "Correct the request, and get the file again."
    )


def json_columns(text: str) -> list[Column]:
    """Read a reply of EIA's API v2, of FRED's API, or in SDMX-JSON."""
    try:
        reply = json.loads(text)
        if "status_code" in reply and "text" in reply:  # A recorded exchange.
            reply = json.loads(reply["text"])
    except (ValueError, RecursionError, TypeError):
        raise ForwardbuyError(_CUT_SHORT.format("JSON")) from None
    try:
        for key in ("error_message", "error", "errors"):
            if reply.get(key):
                raise _error_reply(reply[key])
        if "observations" in reply:
            return _filled(_fred(reply))
        if "response" in reply:
            return _filled(_eia(reply["response"]))
        return _filled(_sdmx(reply.get("data", reply)))
    except ForwardbuyError:
        raise
    except (LookupError, TypeError, AttributeError, ValueError):
        raise ForwardbuyError(
            f"This JSON is not a data reply of EIA, FRED or an SDMX service. {SAVE_AS}"
        ) from None


def _page_notices(count: int, total: Any) -> list[str]:
    is_part = total is not None and count < int(total)
    return [f"The reply is one page: it holds {count} of {int(total)} entries."] if is_part else []


def _fred(reply: dict[str, Any]) -> list[Column]:
    # FRED's replies do not name their series; a download adds `series_id` from its request.
    code, units = reply.get("series_id", "value"), reply.get("units", "lin")
    entries = [(entry["date"], entry["value"]) for entry in reply["observations"]]
    column = _column([code if units == "lin" else f"{code}_{units.upper()}"], entries)
    column.notices = _page_notices(len(entries), reply.get("count"))
    return [column]


def _eia(response: dict[str, Any]) -> list[Column]:
    if response.get("error"):
        raise _error_reply(response["error"])
    groups = defaultdict(list)
    for entry in response["data"]:
        # Each route names its own fields of data, and gives each a field of units.
        fields = [key for key in entry if f"{key}-units" in entry] or ["value"]
        data = {"period", *fields, *(f"{field}-units" for field in fields)}
        facets = [key for key in entry if key not in data]
        if "series" in entry:
            facets = ["series", "series-description", "units"]
        for field in fields:
            measure = [field, entry[f"{field}-units"]] if f"{field}-units" in entry else []
            names = (*map(entry.get, facets), *measure)
            groups[names if any(names) else (field,)].append((entry["period"], entry[field]))
    columns = [_column(names, entries) for names, entries in groups.items()]
    for column in columns:
        column.notices = _page_notices(len(response["data"]), response.get("total"))
    return columns


def _sdmx(data: dict[str, Any]) -> list[Column]:
    if "dataStructures" in data or "dataflows" in data:
        raise ForwardbuyError(
            "This describes a dataset's structure, and holds no data. Get the data reply instead."
        )
    columns = []
    for dataset in data["dataSets"]:
        for key, series in dataset.get("series", {}).items():
            structure = data.get("structure") or data["structures"][dataset.get("structure", 0)]
            dimensions = structure["dimensions"]
            periods = [v.get("value") or v["id"] for v in dimensions["observation"][0]["values"]]
            codes = [
                dimension["values"][int(index)]["id"]
                for dimension, index in zip(dimensions["series"], key.split(":"), strict=True)
            ]
            observations = series.get("observations", {}).items()
            entries = [(periods[int(index)], values[0]) for index, values in observations]
            columns.append(_column([".".join(codes), *codes], entries))
    return columns


def markup_columns(text: str) -> list[Column]:
    """Read SDMX 2.1 structure-specific XML, and refuse other markup by name."""
    start = text[:3000].lower()
    if any(
        tag in start for tag in ("<html", "<!doctype html", "<body", "<head>", "<table>", "<h1")
    ):
        raise ForwardbuyError(
            "This is an HTML page, not a data file. If it is an error page, get the file again. "
            "If it shows the prices, open it in a spreadsheet and save it as CSV or xlsx."
        )
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ValueError, SyntaxError):
        raise ForwardbuyError(_CUT_SHORT.format("XML")) from None
    kind = root.tag.rpartition("}")[2]
    if kind.lower() == "error":
        raise _error_reply(" ".join("".join(root.itertext()).split()) or root.get("message"))
    if "StructureSpecific" not in kind:
        raise ForwardbuyError(f"This XML is not structure-specific SDMX data. {SAVE_AS}")
    columns = []
    for series in root.iterfind(".//{*}Series"):
        codes = [series.get(key) for key in ("INDICATOR", "DATA_TRANSFORMATION", "COUNTRY")]
        others = [value for value in series.attrib.values() if value not in codes]
        entries = [(o.get("TIME_PERIOD"), o.get("OBS_VALUE")) for o in series.iterfind("{*}Obs")]
        columns.append(_column([*codes, *others], entries))
    return _filled(columns)
