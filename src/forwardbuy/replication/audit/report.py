"""What an audit found, and its wording."""

from dataclasses import dataclass, field

from forwardbuy.errors import printable


@dataclass
class AuditReport:
    """What is wrong by file, what was derived again, and what could only be compared."""

    faults: dict[str, str] = field(default_factory=dict)
    derived: list[str] = field(default_factory=list)
    compared: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    decisions: int = 0


def audit_text(report: AuditReport) -> str:
    """Return each wrong file on a line, and then what was and was not checked."""
    lines = [f"{path}: {fault.rstrip('.')}." for path, fault in sorted(report.faults.items())]
    lines += [
        f"{path}: stale, or not the workflow's; it was not checked." for path in report.others
    ]
    lines.append(
        f"Derived {len(report.derived)} tables again, and solved {report.decisions} decisions as "
        f"the paper prints them. Compared {len(report.compared)} other files with the run's record."
    )
    reasons = {
        "/extra_policies/": "Your policies' forecasts were not derived; --policy names their code.",
        "/sources/": "Some providers' files were not found; set FORWARDBUY_RAW_FILES.",
    }
    known = [path for path in report.compared if path.startswith("results/")]
    lines += [text for part, text in reasons.items() if any(part in path for path in known)]
    lines += report.notes
    count = len(report.faults)
    ending = f"{count} files are" if count > 1 else "1 file is"
    lines.append(
        f"{ending} wrong. Keep this folder as it is, run the workflow in a new one, and see what "
        "differs with `forwardbuy compare`."
        if count
        else "The audit passed."
    )
    return "\n".join(printable(line, 1000) for line in lines)
