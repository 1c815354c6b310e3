"""Set what needs a person apart from the routine notices, for every output to lead with."""

from collections.abc import Sequence
from typing import NamedTuple

from forwardbuy.buying.notices import NEEDS_A_PERSON, Notice, NoticeKind
from forwardbuy.buying.questions import ItemResult
from forwardbuy.buying.remarks import in_full

_FAILED = "Failed"
_WHOLE_LIST = "The whole list"


class Entry(NamedTuple):
    """A notice or an error, with the items that have it. A routine notice has no `label`."""

    label: str
    items: str
    text: str


def row_label(result: ItemResult) -> str:
    """Return a few words on each thing about an item that needs a person, or none."""
    if result.error:
        return _FAILED
    kinds = {notice.kind for notice in result.notices}
    if result.need:
        kinds.add(NoticeKind.OVER_BUDGET)
    labels = {kind: label for kind, label in NEEDS_A_PERSON.items() if kind in kinds}
    if result.plan and NoticeKind.SHORT in labels:
        labels[NoticeKind.SHORT] += f" by {in_full(result.plan.short_by)}"
    return "; ".join(labels.values())


def entries(results: Sequence[ItemResult], shared: Sequence[Notice] = ()) -> list[Entry]:
    """Return each error and each notice once, the most urgent first and the routine last.

    `shared` are the notices that are for the whole list.
    """
    items: dict[Notice, list[str]] = {notice: [_WHOLE_LIST] for notice in shared}
    for result in results:
        for notice in [] if result.error else result.notices:
            if notice not in shared:
                items.setdefault(notice, []).append(result.item)
    failures = [Entry(_FAILED, r.item, f"Not planned: {r.error}") for r in results if r.error]
    notices = [
        Entry(NEEDS_A_PERSON.get(notice.kind, ""), ", ".join(names), notice)
        for notice, names in items.items()
    ]
    urgency = [*NEEDS_A_PERSON.values(), ""]
    return failures + sorted(notices, key=lambda entry: urgency.index(entry.label))


def exceptions(results: Sequence[ItemResult], shared: Sequence[Notice]) -> list[Entry]:
    """Return the `entries` that need a person."""
    return [entry for entry in entries(results, shared) if entry.label]
