"""Gather a deposit's files, check them, and write the zip."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.audit.auditing import audit_run
from forwardbuy.replication.deposit.archive import zipped
from forwardbuy.replication.deposit.code import code_files
from forwardbuy.replication.deposit.privacy import refuse_private_text
from forwardbuy.replication.deposit.raw import (
    RawFile,
    provenance_files,
    series_files,
    study_files,
)
from forwardbuy.replication.deposit.readme import readme
from forwardbuy.replication.deposit.relocation import (
    config_file,
    relocated_config,
    relocated_policies,
)
from forwardbuy.replication.fetching import store
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.runs.leftovers import current_files, other_files
from forwardbuy.replication.runs.manifest import manifest_bytes
from forwardbuy.replication.workflow.layout import MANIFEST, OUTPUT_FOLDERS, STUDIES_MANIFEST

Manifests = Mapping[str, dict[str, Any]]


def _check_target(out: Path, force: bool) -> None:
    if out.suffix.lower() != ".zip":
        raise ForwardbuyError(f"A deposit is a zip, and {out} is not named so. End it in .zip.")
    if out.exists() and not force:
        raise ForwardbuyError(f"{out} already exists. Choose another name, or add --force.")


def _current_manifests(run: FinishedRun) -> Manifests:
    names = [MANIFEST]
    if STUDIES_MANIFEST in current_files(run.folder, run.manifest_config):
        names.append(STUDIES_MANIFEST)
    return {name: json.loads((run.folder / name).read_bytes()) for name in names}


def _refuse_failed_audit(folder: Path) -> None:
    if faults := audit_run(folder, ()).faults:
        path, fault = min(faults.items())
        raise ForwardbuyError(
            f"The run fails its audit, so it was not packed. {path}: {fault}. "
            "`forwardbuy audit` names every such file, and says what to do."
        )


def _output_files(folder: Path, manifests: Manifests) -> dict[str, bytes]:
    files = {}
    for name, manifest in manifests.items():
        for path, sha256 in manifest["outputs"].items():
            if not path.startswith(OUTPUT_FOLDERS) or ".." in Path(path).parts:
                raise ForwardbuyError(
                    f"{folder / name} lists {printable(path, 200)}, which is no output of the "
                    "workflow. Move the manifest aside, and run the workflow again."
                )
            files[path] = (folder / path).read_bytes()
            if store.sha256_of(files[path]) != sha256:
                raise ForwardbuyError(
                    f"{folder / path} has changed since {name} was written. Run the workflow again."
                )
    return files


def _joined(entries: Iterable[tuple[str, bytes]]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for name, content in entries:
        if files.setdefault(name, content) != content:
            raise ForwardbuyError(
                f"Two different files would be {printable(name, 200)} in the deposit. Rename "
                "yours, and run the workflow again."
            )
    return files


def _summary(
    out: Path, count: int, raw: list[RawFile], withheld: list[RawFile], stale: list[str]
) -> list[str]:
    lines = [f"Wrote {out}: {count} files, {out.stat().st_size / 1e6:.1f} MB."]
    if stale:
        lines.append(f"Left out as stale, or not the workflow's: {len(stale)}, such as {stale[0]}.")
    restricted = ", ".join(file.series for file in raw if file.provider.is_restricted)
    if withheld:
        lines.append(
            f"Left out the files of {restricted}; its README says where to get them. "
            "The results still hold their values."
        )
    elif restricted:
        lines.append(
            f"The files of {restricted} have terms that restrict passing them on. "
            "--without-raw leaves them out."
        )
    return lines


def write_deposit(
    folder: Path, out: Path, *, without_raw: bool = False, force: bool = False
) -> list[str]:
    """Pack the run in `folder` as the zip `out`, and return what to tell the user."""
    _check_target(out, force)
    run = FinishedRun(folder)
    manifests = _current_manifests(run)
    code = code_files(folder, manifests)
    policies, policy_code = relocated_policies(run, manifests[MANIFEST].get("policy_code", []))
    raw = series_files(run, code)
    if STUDIES_MANIFEST in manifests:
        if manifests[STUDIES_MANIFEST].get("policy_code") != manifests[MANIFEST].get("policy_code"):
            raise ForwardbuyError(
                "The studies ran another version of your policies. Run the workflow's target "
                "`studies` again."
            )
        raw += study_files(run)
    _refuse_failed_audit(folder)

    withheld = [file for file in raw if without_raw and file.provider.is_restricted]
    config = relocated_config(run.manifest_config, policies, {file.series for file in withheld})
    manifests = {name: manifest | {"config": config} for name, manifest in manifests.items()}
    entries = [
        *code.items(),
        *policy_code,
        *((file.place, file.content) for file in raw if file not in withheld),
        *provenance_files(raw).items(),
        *_output_files(folder, manifests).items(),
        *((name, manifest_bytes(manifest)) for name, manifest in manifests.items()),
        ("config/config.yaml", config_file(run, config)),
    ]
    page = readme(folder, manifests, dict(entries), raw, withheld)
    files = _joined([*entries, ("README.md", page)])
    refuse_private_text(run, files)

    content = zipped(files)
    _check_target(out, force)  # Again, since the audit takes a while.
    write_atomically(out, content)
    return _summary(out, len(files), raw, withheld, other_files(folder, files))
