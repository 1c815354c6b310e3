"""The one table of whole headings, and the words that put any other heading in doubt."""

import difflib
import re
from typing import NamedTuple

from forwardbuy.buying.inputs.meanings import (
    BRACKETS,
    DESCRIPTION,
    DETAILS,
    DUE,
    FLAG,
    HEADINGS,
    ITEM,
    LISTS,
    MONEY,
    NOTES,
    NUMBERS,
    OPEN,
    PASSED_OVER,
    PAST_DUE,
    PERCENT_RECEIVED,
    PLACED,
    QUANTITY,
    RECEIVED,
    REFERENCE,
    SITE,
    STATUS,
    UNIT,
    FileKind,
    key_of,
    without_brackets,
)
from forwardbuy.buying.inputs.units import is_unit
from forwardbuy.files.cells import Cell, cell_text, words_of

STOCK_OR_MONEY = re.compile(r"(?i)\b(stock|inventory|on hand|costs?|prices?)\b")
THOUSANDS = re.compile(r"(?i)[(\[][^)\]]*(000|thousand|\bk\b)")


# Under each meaning, the heading that is preferred comes first.
_IN_ANY_FILE = {
    ITEM: "Item; Item code; Item no; Item number; Item ID; Material; Material number; Material no;"
    "Material code; MATNR; SKU; Part number; Part no; Part; Product code; Product number;"
    "Product ID; Internal reference; Default code; Stock code; Article; Article number; Product;"
    "Product variant; Commodity; Code; No",
    DESCRIPTION: "Description; Desc; Item description; Item desc; Material description;"
    "Material desc; Product description; Product desc; Item name; Product name; Material name;"
    "Short text; Display name; MAKTX; TXZ01",
    UNIT: "Unit; UoM; Order unit; OUn; Unit of measure code; Unit of measure; Units of measure;"
    "Unit of measurement; Units of measurement; U/M; Units; Product UoM; Unit measure code; MEINS;"
    "Base unit of measure; Base unit; BUn; Stock UOM; Default unit of measure; Primary stock unit",
    SITE: "Site; Plant; WERKS; Location; Location code; Warehouse; Target warehouse;"
    "Storage location",
    STATUS: "Status; Line status; Order status; PO status; Document status; Item status",
    FLAG: "Deletion indicator; Deletion flag; Deleted; Is deleted; LOEKZ; LVORM; Cancelled;"
    "Canceled; Is cancelled; Void; Voided; Closed; Is closed; Blocked; Purchasing blocked;"
    "Disabled; Inactive; Discontinued; Obsolete",
    NOTES: "Notes; Note; Comments; Comment; Remarks; Remark; Memo",
}
_IN_A_LIST = {
    UNIT: "Unit; UoM; Base unit of measure; Base unit; Stock UOM",  # The unit of the stock.
    STATUS: "Active",
    "on_hand": "Quantity on hand; Qty on hand; On hand quantity; On hand qty; Stock on hand;"
    "Inventory; Stock; SOH; QOH; Unrestricted; Unrestricted stock; Unrestricted use; LABST;"
    "Actual qty; Balance qty; Location on hand",
    "open_orders": "On order; On order qty; On order quantity; Qty on order; Quantity on order;"
    "Qty on purch order; Location on order; Incoming; Incoming qty; Open PO; Open PO quantity",
    "demand": "Monthly demand; Monthly usage",
    "safety_stock": "Safety stock quantity; Safety stock level; EISBE",
    "minimum_order": "Minimum order quantity; Minimum order qty; Min order qty;"
    "Min order quantity; MOQ; Minimum lot size; BSTMI",
    "maximum_order": "Maximum order quantity; Maximum order qty; Max order qty;"
    "Max order quantity; Maximum lot size; BSTMA",
    "order_multiple": "Rounding value; Multiple quantity; Reorder multiple; Size multiple; BSTRF",
    "supplier": "Supplier; Supplier name; Vendor; Vendor name; Seller; Seller name;"
    "Preferred vendor; Default supplier; Vendor no",
    "currency": "Currency; Currency code; Ccy; Curr",
}
_DUE_DATES = (
    "Expected receipt date; Expected arrival; Expected delivery date; Delivery date;"
    "Deliv date; Item delivery date; EINDT; Receipt date; PO receipt date; Planned receipt date;"
    "Promised receipt date; Promised date; Due date/Receive by; Receive by; Expected date; ETA;"
    "Arrival date; Due date; Due; Expected; Arrival; Delivery; Delivery by; Delivery month;"
    "Due month; Date planned; Scheduled date; Schedule date; Required by; Reqd by date;"
    "Required date; Requirement date; Requirements date; Reqmt date; Need date; Need by;"
    "Requested receipt date"
)
_MONTHS, _PERIODS = "Month; Year month", "Period; Week; Bucket; Forecast date"
_IN_QUANTITIES = {
    QUANTITY: "Quantity; Qty; Scheduled quantity; Order quantity; Order qty; Ordered;"
    "Ordered quantity; Ordered qty; Quantity ordered; Qty ordered; PO quantity; PO qty;"
    "Product qty; Qty in stock UOM; Stock qty; MENGE; Volume; Tonnes; Tons; Kg",
    OPEN: "Open quantity; Open qty; Outstanding quantity; Outstanding qty; Outstanding;"
    "Still to be delivered (qty); Pending qty; Pending quantity; Quantity remaining;"
    "Remaining quantity; Remaining qty; Qty remaining; Quantity open; Qty open; Open PO quantity;"
    "Qty due; Quantity due; Due qty; O/S; O/S qty",
    STATUS: "Approval status; Receipt status",
    PAST_DUE: "Past due; Overdue; Past due quantity; Past due qty; Backlog; Arrears",
    REFERENCE: "Purchasing document; EBELN; Document no; Document number; Order reference;"
    "Purchase order; Purchase order ID; PO; PO number; PO no; Order; Order no; Order number;"
    "Sales order; Reference",
    PLACED: "Order date; Ordering date; Date ordered; Ordered on; PO date; Document date; BEDAT;"
    "Posting date; Transaction date; Created; Created on; Date created; Creation date; Placed;"
    "Issued; Issue date; Order deadline; Confirmation date; Modified date; Last modified;"
    "Updated; Last updated",
    MONEY: "Price; Unit price; Net price; Rate; Cost; Unit cost; Direct unit cost; Line amount;"
    "Line total; Subtotal; Net order value; Outstanding amount; Pending amount; Billed amount;"
    "Received qty amount; Still to be delivered (value); Still to be invoiced (val.)",
    PASSED_OVER: "Still to be invoiced (qty); Quantity invoiced; Qty to invoice;"
    "Billed qty; Qty to bill; Quantity billed; Billing status; Invoice status;"
    "Price unit; Order price unit; Stockkeeping unit; Quantity in SKU;"
    "Rejected qty; Stocked qty; Item category; Item group; Material group; Product category;"
    "Shipping advice; Payment status",
}
_IN_DEMAND = {
    DUE: f"{_MONTHS}; {_DUE_DATES}; Shipment date; Date; {_PERIODS}",
    QUANTITY: "Demand; Demand quantity; Demand qty; Usage; Inventory usage; Consumption; Forecast;"
    "Forecast quantity; Forecast qty; Requirement; Requirements; Requirement quantity;"
    "Required qty; Required quantity; Planned quantity; Planned qty; BDMNG;"
    "Gross requirements; Dependent requirements; Independent requirements; Total demand;"
    "Consensus demand",
    RECEIVED: "Quantity shipped; Delivered qty; Quantity withdrawn; Quantity fulfilled/received",
}
_IN_OPEN_ORDERS = {
    DUE: f"{_DUE_DATES}; {_MONTHS}; {_PERIODS}; Date",
    OPEN: "Open orders; On order; Open",
    RECEIVED: "Received; Received qty; Received quantity; Quantity received; Qty received;"
    "Quantity fulfilled/received; Delivered; Delivered qty; Quantity delivered; Qty delivered;"
    "WEMNG",
    PERCENT_RECEIVED: "% received; Received %; Per received; Pct received",
    FLAG: "Delivery completed; Delivery complete; Deliv compl; ELIKZ; Completely received",
}
_IN_EARMARKS = {DUE: _IN_DEMAND[DUE], QUANTITY: "Earmarked; Reserved; Reserved qty"}

# A heading that is not in the table but has such words could change an order. Its cells decide
# whether it stops the run.
AMOUNT, RESERVED, SLIP = "amount", "reserved", "slip"
_SIGNS_IN_A_LIST = {
    AMOUNT: r"lead|leadtime|lt|delivery days|deliv\w* time|plifz|safety|buffer|ss|capacity|storage"
    r"|moq|min|minimum|max|maximum|limits?|cap|multiples?|shelf|expir\w+|best before|use by"
    r"|(pack|case|lot|batch|pallet|box) ?(size|qty|quantity)|reorder|eoq|demand|usage|consumption"
    r"|quoted?|holding|carrying",
    RESERVED: r"back ?orders?|backlog|past due|overdue|(on|open) sales orders?"
    r"|reserved|committed|allocated|outgoing",
    "open_orders": r"on order|open orders?|in transit|(open|on) pos?|due in|inbound|incoming"
    r"|ordered (qty|quantity)|(qty|quantity) ordered|^ordered$",
    "on_hand": r"stocks?|inventory|soh|qoh|on hand|available|^(qty|quantity|balance)$",
}
_SIGNS_IN_QUANTITIES = {
    FLAG: r"returns?|closed|completed?|draft",
    PAST_DUE: r"past due|overdue|backlog|back ?order\w*",
    OPEN: r"open|outstanding|remaining|pending|balance|unreceived|undelivered|to receive",
    RECEIVED: r"received|recd|rcvd|delivered|fulfilled|grn?|actual (delivery|receipt|arrival)",
    UNIT: r"uom|unit of \w+",
}
_SIGNS_IN_ANY_FILE = {
    STATUS: r"\w*status|active",
    FLAG: r"cancel\w*|delet\w+|void\w*|rejected|blocked|hold",
}
_NO_QUANTITY = re.compile(r".* (code|id|no|number|ref|location|group|by|to|amount|value|price)")
_CLOSE = 0.8  # difflib's ratio for a slip of one letter in five
_ODOO_LINES = re.compile(r"(?i)^(order[ _]lines?|items)/|/(display[ _])?name$")


class Known(NamedTuple):
    """A heading's meaning. Of two columns with one meaning, the lower `rank` is preferred."""

    meaning: str
    rank: int


def _by_key(*parts: dict[str, str]) -> dict[str, Known]:
    pairs = [
        (key_of(heading), meaning)
        for part in parts
        for meaning, headings in part.items()
        for heading in headings.split(";")
    ]
    table: dict[str, Known] = {}
    for rank, (key, meaning) in enumerate(pairs):
        table.setdefault(key, Known(meaning, rank))
    return table


_TABLE = {
    FileKind.LIST: _by_key(HEADINGS, _IN_A_LIST, _IN_ANY_FILE),
    FileKind.DEMAND: _by_key(_IN_ANY_FILE, _IN_DEMAND, _IN_QUANTITIES),
    FileKind.OPEN_ORDERS: _by_key(_IN_ANY_FILE, _IN_OPEN_ORDERS, _IN_QUANTITIES),
    FileKind.EARMARKS: _by_key(_IN_ANY_FILE, _IN_EARMARKS, _IN_QUANTITIES),
}


def look_up(cell: Cell, kind: FileKind) -> Known | None:
    """Return what the table says of a heading: as it stands, or else without its brackets.

    Brackets that tell of other goods, as in Stock (blocked), are part of the heading.
    """
    text = re.sub(r"(?i)^(notes?|comments?|remarks?|memo) ?\d+$", r"\1", cell_text(cell))
    if whole := _TABLE[kind].get(key_of(text)):
        return whole
    known = _TABLE[kind].get(key_of(without_brackets(_ODOO_LINES.sub("", text)).replace("%", "")))
    if known and known.meaning in (*NUMBERS, *LISTS, QUANTITY, OPEN):
        bracketed = {suspected_meaning(words, kind) for words in BRACKETS.findall(text)}
        if bracketed & ({FLAG, RESERVED, "open_orders", RECEIVED} - {known.meaning}):
            return None
    return known


def is_our_heading(heading: str, kind: FileKind) -> bool:
    """Tell whether a heading is one that the docs give for a file of one's own, with any unit."""
    if kind is FileKind.LIST:
        ours = [*HEADINGS.values(), *DETAILS, SITE]
    else:
        ours = [ITEM, DESCRIPTION, DUE, "Due date", "Month", QUANTITY, "Qty", SITE, UNIT, NOTES]
        ours += [kind.value, RECEIVED if kind is FileKind.OPEN_ORDERS else "Date"]
    has_only_units = all(map(is_unit, BRACKETS.findall(heading)))
    return has_only_units and key_of(without_brackets(heading).rstrip("%")) in map(key_of, ours)


def suspected_meaning(text: str, kind: FileKind) -> str | None:
    """Return what an unknown heading may mean, if that could change an order."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    words = " ".join(words_of(without_brackets(spaced)))
    if kind is FileKind.LIST:
        ours = [*map(str.lower, HEADINGS.values()), "stock", "inventory", "usage"]
        is_shuffled = sorted(words) in map(sorted, ours)
        if is_shuffled or difflib.get_close_matches(words, ours, 1, _CLOSE):
            return SLIP
    signs = _SIGNS_IN_A_LIST if kind is FileKind.LIST else _SIGNS_IN_QUANTITIES
    if _NO_QUANTITY.fullmatch(words):
        signs = {FLAG: signs[FLAG]} if FLAG in signs else {}
    for meaning, pattern in (*_SIGNS_IN_ANY_FILE.items(), *signs.items()):
        if re.search(rf"\b({pattern})\b", words):
            return meaning
    return None
