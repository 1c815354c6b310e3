"""What an audit found, and how it is told."""

from dataclasses import dataclass, field

from forwardbuy.errors import printable
from forwardbuy.replication.runs.copies import Unlisted, copy_notices, forcing

_MOST_FORCED = 8  # More files make a command too long to read.


@dataclass
class AuditReport:
    """What is wrong by file, what was derived again, and what could only be compared."""

    faults: dict[str, str] = field(default_factory=dict)
    derived: list[str] = field(default_factory=list)
    compared: list[str] = field(default_factory=list)
    unlisted: Unlisted = field(default_factory=Unlisted)
    notes: list[str] = field(default_factory=list)
    decisions: int = 0


def _verdict(report: AuditReport) -> list[str]:
    wrong = sorted(report.faults)
    if not wrong:
        if count := len(report.unlisted.stale):
            copies = f"{count} copies named above are" if count > 1 else "1 copy named above is"
            return [f"The audit passed. The run is right, but {copies} stale."]
        return ["The audit passed."]
    files = f"{len(wrong)} files are" if len(wrong) > 1 else "1 file is"
    option = forcing(wrong) if len(wrong) <= _MOST_FORCED else "`--forceall`"
    return [
        f"{files} wrong. To see what differs, keep this folder as it is, run the workflow in a "
        "new one, and use `forwardbuy compare`.",
        "To replace what is wrong instead, run the workflow here with the config that you want "
        f"and {option}. Without that option, Snakemake may find nothing to do.",
    ]


def audit_text(report: AuditReport) -> str:
    """Return each wrong file on a line, and then what was and was not checked."""
    unlisted = report.unlisted
    lines = [f"{path}: {fault.rstrip('.')}." for path, fault in sorted(report.faults.items())]
    lines += copy_notices(unlisted)
    lines += [f"{path}: current." for path in unlisted.current]
    lines += [
        f"{path}: stale, or not the workflow's; it was not checked." for path in unlisted.others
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
    lines += [*report.notes, *_verdict(report)]
    return "\n".join(printable(line, 1000) for line in lines)
