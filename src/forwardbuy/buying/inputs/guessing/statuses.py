"""What the statuses of order lines and of items mean, as stock systems write them."""

import re
from enum import Enum, auto
from functools import cache


class Stage(Enum):
    """How far a line has come."""

    VOID = auto()  # Never placed, or withdrawn.
    OPEN = auto()
    PARTLY_DONE = auto()
    DONE = auto()


_STATUSES = {
    Stage.VOID: (
        "cancel, cancelled, canceled, void, voided, deleted, rejected, rejected by supervisor, "
        "draft, proposed, new rfq, rfq, rfq sent, request for quotation, quotation, "
        "quotation sent, to approve, pending approval, pending supervisor approval, "
        "not approved, quote, blanket order, return order, credit memo, storniert, gelöscht"
    ),
    Stage.OPEN: (
        "open, released, approved, confirmed, acknowledged, ordered, on order, placed, issued, "
        "submitted, active, firm, forecast, actual, pending, outstanding, late, overdue, past due, "
        "delayed, backorder, backordered, shipped, in transit, expected, scheduled, due, "
        "not received, not yet received, not delivered, not yet delivered, to be received, "
        "to be delivered, awaiting delivery, purchase, purchase order, sales order, to receive, "
        "to receive and bill, to deliver, to deliver and bill, pending receipt, "
        "pending fulfillment, pending prepayment, approved by supervisor pending receipt, order, "
        "on time, locked, offen"
    ),
    Stage.PARTLY_DONE: (
        "partial, partially received, partly received, part received, partially delivered, "
        "partly delivered, partially fulfilled, pending billing partially received, "
        "pending billing partially fulfilled"
    ),
    Stage.DONE: (
        "closed, complete, completed, done, finished, received, fully received, delivered, "
        "fully delivered, fulfilled, to bill, pending bill, pending billing, fully billed, "
        "full, erledigt, geliefert"
    ),
}
_STAGES = {
    status.replace(" ", ""): stage
    for stage, statuses in _STATUSES.items()
    for status in statuses.split(", ")
}

# The statuses of a list's items.
IN_USE = (
    "active",
    "a",
    "released",
    "approved",
    "enabled",
    "current",
    "open",
    "ok",
    "new",
    "live",
    "in stock",
    "low",
    "low stock",
    "out of stock",
    "reorder",
    "yes",
    "y",
    "true",
    "1",
    "x",
)
OUT_OF_USE = ("inactive", "blocked", "disabled", "discontinued", "obsolete", "deleted", "archived")


@cache
def stage_of(status: str) -> Stage | None:
    """Return what a whole status means, in any case and spacing, or None if it is unknown."""
    without_kind = status.rpartition(":")[2]  # NetSuite writes "Purchase Order:Closed".
    return _STAGES.get(re.sub(r"[\W_]", "", without_kind.casefold()))
