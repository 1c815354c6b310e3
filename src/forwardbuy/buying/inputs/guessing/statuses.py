"""What the statuses of order lines and of items mean, as stock systems write them."""

import re
from enum import Enum, auto
from functools import cache

from forwardbuy.buying.inputs.meanings import FileKind
from forwardbuy.files.cells import Cell, cell_text, is_empty, plain_name, words_of
from forwardbuy.files.dates import kind_of
from forwardbuy.files.numbers import number


class Stage(Enum):
    """How far a line has come."""

    VOID = auto()  # Never placed, or withdrawn.
    DRAFT = auto()  # Goods that are not ordered yet, or demand that is not final.
    OPEN = auto()
    SENT = auto()  # Still to come on a purchase, and gone on a sale.
    PARTLY_DONE = auto()
    DONE = auto()


_STATUSES = {
    Stage.VOID: (
        "cancel, cancelled, canceled, void, voided, deleted, rejected, rejected by supervisor, "
        "new rfq, rfq, rfq sent, request for quotation, quotation, quotation sent, quote, "
        "blanket order, return order, credit memo, storniert, gelöscht"
    ),
    Stage.DRAFT: (
        "draft, proposed, to approve, pending approval, pending supervisor approval, not approved"
    ),
    Stage.SENT: "shipped, in transit",
    Stage.OPEN: (
        "open, released, approved, confirmed, acknowledged, ordered, on order, placed, issued, "
        "submitted, active, firm, forecast, actual, pending, outstanding, late, overdue, past due, "
        "delayed, backorder, backordered, expected, scheduled, due, "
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

# The statuses of a list's items that are no longer bought.
OUT_OF_USE = ("inactive", "blocked", "disabled", "discontinued", "obsolete", "deleted", "archived")
_NO = re.compile(r"no?|f|false|nein|0+([.,]0+)?")


@cache
def stage_of(status: Cell) -> Stage | None:
    """Return what a whole status means, in any case and spacing, or None if it is unknown."""
    without_kind = cell_text(status).rpartition(":")[2]  # NetSuite writes "Purchase Order:Closed".
    return _STAGES.get("".join(words_of(without_kind)))


def is_to_come(stage: Stage, kind: FileKind) -> bool:
    """Tell whether all of a line at this stage is still to be delivered, or to be met."""
    return stage in (Stage.OPEN, Stage.SENT if kind is FileKind.OPEN_ORDERS else Stage.DRAFT)


def is_no(cell: Cell) -> bool:
    """Tell whether a cell says no, or is 0."""
    return bool(_NO.fullmatch(plain_name(cell)))


def says_something(cell: Cell) -> bool:
    """Tell whether a cell has anything but a blank, a no or a 0."""
    return not (is_empty(cell) or is_no(cell))


@cache
def flag_of(cell: Cell) -> bool | None:
    """Tell whether a cell under a heading such as Closed is set, or None if it does not show.

    A yes, a short code such as X, a date and a status such as Cancelled set it.
    """
    stage = stage_of(cell)
    is_pending = stage not in (None, Stage.VOID, Stage.DRAFT, Stage.DONE)
    if is_pending or not says_something(cell):
        return False
    if stage or plain_name(cell) in OUT_OF_USE or kind_of(cell) == "date":
        return True
    if parsed := number(cell):  # Any other number may be the quantity that is closed.
        return True if 1 in parsed.values.values() else None
    return True if len(cell_text(cell)) <= len("false") else None
