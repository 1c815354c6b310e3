"""Gather a deposit's files, check that they give nothing private away, and write the zip."""

import io
import json
import os
import re
import stat
import zipfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path, PurePath

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.files.integrity import write_atomically
from forwardbuy.packaged import WORKFLOW_ROOT
from forwardbuy.replication.deposit.further import FurtherFile, further_files, refuse_withheld
from forwardbuy.replication.deposit.raw import (
    RawFile,
    provenance_files,
    series_files,
    study_files,
)
from forwardbuy.replication.deposit.readme import Manifests, Statements, readme
from forwardbuy.replication.deposit.relocation import (
    LOGIN,
    Policies,
    config_file,
    relocated_config,
    relocated_policies,
)
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.routes import KEY_VARIABLES
from forwardbuy.replication.runs.audit import audit_run
from forwardbuy.replication.runs.copies import Unlisted, copy_notices, unlisted_files
from forwardbuy.replication.runs.finished import (
    PROVENANCE_TABLES,
    FinishedRun,
    current_files,
    has_sweep,
    is_output_path,
)
from forwardbuy.replication.runs.manifest import manifest_bytes
from forwardbuy.replication.workflow.code import library_files, workflow_hashes
from forwardbuy.replication.workflow.layout import (
    MANIFEST,
    STUDIES_MANIFEST,
)

TOP_FOLDER = "replication"

_DATE = (1980, 1, 2, 0, 0, 0)  # A day after the earliest that a zip can hold, in any time zone.
_UNIX = 3
_SHORTEST_SECRET = 8  # A shorter one would be met by chance.
_ABSOLUTE_PATH = re.compile(r"(?<=\s)/[^\s/,][^\s,]*")
# What a deposit holds beside the code that the manifest records.
_SUPPORTING = (
    "CITATION.cff",
    "LICENSE",
    "Makefile",
    "pyproject.toml",
    "config/README.md",
    "data/snapshot/README.md",
    "envs/check_platform.py",
    "examples/walkthrough.py",
    "figures/README.md",
    "profiles/default/config.yaml",
    "results/README.md",
    "scripts/README.md",
    "tests/expected_headlines.csv",
    "tests/expected_headlines_snapshot.csv",
)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Return a zip with the files in one folder, in the order of their names."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in sorted(files.items()):
            entry = zipfile.ZipInfo(f"{TOP_FOLDER}/{name}", _DATE)
            entry.create_system, entry.external_attr = _UNIX, (stat.S_IFREG | 0o644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def code_files(folder: Path, manifests: Manifests) -> dict[str, bytes]:
    """Return the code in the run's folder, or else the installed one, if it is what ran."""
    has_code = (folder / "Snakefile").is_file() and (folder / "src" / "forwardbuy").is_dir()
    root = folder if has_code else WORKFLOW_ROOT
    hashes = workflow_hashes(root)
    for name, manifest in manifests.items():
        rerun = "the workflow's target `studies`" if name == STUDIES_MANIFEST else "the workflow"
        if not isinstance(ran := manifest.get("code"), dict):
            raise ForwardbuyError(
                f"{folder / name} does not record the code that ran, as it is from an older "
                f"version. Run {rerun} again with this one."
            )
        if changed := sorted(path for path in hashes | ran if hashes.get(path) != ran.get(path)):
            others = f" and {len(changed) - 1} more" if changed[1:] else ""
            raise ForwardbuyError(
                f"The code in {root.resolve()} is not the code behind {name}: see "
                f"{printable(changed[0], 200)}{others}. Restore that code, or run {rerun} again."
            )
    paths = {name: root / name for name in [*hashes, *library_files(root)]}
    # The codebooks link to the manual.
    for pattern in ("docs/*.md", "docs/figures/*.png", "docs/*.pdf"):
        for page in WORKFLOW_ROOT.glob(pattern):
            paths[page.relative_to(WORKFLOW_ROOT).as_posix()] = page
    for name in _SUPPORTING:
        paths[name] = (root if (root / name).is_file() else WORKFLOW_ROOT) / name
    return {name: path.read_bytes() for name, path in paths.items()}


def refuse_private_text(run: FinishedRun, files: Mapping[str, bytes]) -> None:
    """Raise an error that names the first file with something private in it."""
    secrets = {name: os.environ.get(name, "").strip() for name in KEY_VARIABLES.values()}
    for number, login in enumerate(LOGIN.findall(json.dumps(run.manifest_config)), 1):
        secrets[f"login {number} of the config's addresses"] = f"://{login}"
    for name, content in sorted(files.items()):
        for title, secret in secrets.items():
            if len(secret) >= _SHORTEST_SECRET and secret.encode() in content:
                raise ForwardbuyError(
                    f"{printable(name, 200)} holds {title}, which a deposit would publish. Take "
                    "it out of your files and config, and run the workflow again."
                )
        has_notices = name in PROVENANCE_TABLES or name.endswith("/provenance.json")
        if has_notices and (path := _ABSOLUTE_PATH.search(content.decode(errors="replace"))):
            raise ForwardbuyError(
                f"A notice in {name} names {printable(path[0], 200)}, which a deposit would "
                "publish. Do what the notice asks, or unset raw_files and FORWARDBUY_RAW_FILES, "
                "and run the workflow again."
            )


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
            if not is_output_path(path):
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


def _unlisted_notices(unlisted: Unlisted, packed: Collection[str]) -> list[str]:
    """Say which files beside the run were left out, and which included copies are in doubt."""
    left_out = {
        "as stale, or not the workflow's": [*unlisted.stale, *unlisted.others],
        "as copies that may be current or stale": unlisted.unknown,
        "as current copies, which --include would pack": unlisted.current,
    }
    lines = []
    for reason, paths in left_out.items():
        if paths := [path for path in paths if path not in packed]:
            lines.append(f"Left out {reason}: {len(paths)}, such as {paths[0]}.")
    included = Unlisted(
        stale=[path for path in unlisted.stale if path in packed],
        unknown=[path for path in unlisted.unknown if path in packed],
    )
    return lines + [f"Notice: --include packed {notice}" for notice in copy_notices(included)]


def _summary(
    out: Path,
    packed: Collection[str],
    raw: list[RawFile],
    withheld: list[RawFile],
    unlisted: Unlisted,
) -> list[str]:
    lines = [f"Wrote {out}: {len(packed)} files, {out.stat().st_size / 1e6:.1f} MB."]
    lines += _unlisted_notices(unlisted, packed)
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


def _reminders(policies: Policies, further: list[FurtherFile], statements: Statements) -> list[str]:
    """Return what only the depositor can check or supply."""
    lines = []
    if further:
        lines.append(f"Further files included: {len(further)}, such as {further[0].place}.")
    if moved := [file.place for file in further if file.is_moved]:
        lines.append(
            "Files from outside the run's folder and the policies' folders are now where no policy "
            f"will look for them: {len(moved)}, such as {moved[0]}."
        )
    if policies.files:
        lines.append(
            "Your policies' code is packed, but a data file that it opens is not, unless you name "
            "it with --include. To be sure, unzip the deposit elsewhere and rerun it."
        )
    if not statements.rights:
        lines.append("Its README has no statement of your rights to the data. --rights gives one.")
    if not statements.results_licence:
        lines.append("Its README names no licence for the results. --results-licence gives one.")
    return [printable(line, 1000) for line in lines]


def write_deposit(
    folder: Path,
    out: Path,
    *,
    without_raw: bool = False,
    force: bool = False,
    include: Sequence[Path] = (),
    rights: str = "",
    results_licence: str = "",
) -> list[str]:
    """Pack the run in `folder` as the zip `out`, and return what to tell the user."""
    _check_target(out, force)
    run = FinishedRun(folder)
    manifests = _current_manifests(run)
    code = code_files(folder, manifests)
    policies = relocated_policies(run, manifests[MANIFEST].get("policy_code", []))
    policy_folders = [(path.parent, place.parent) for place, path in policies.files]
    further = further_files(include, [(folder, PurePath()), *policy_folders], out)
    statements = Statements(rights.strip(), results_licence.strip())
    # Before the README's escapes can disguise anything.
    refuse_private_text(run, {"--rights or --results-licence": " ".join(statements).encode()})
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
    refuse_withheld(further, {file.sha256: file.series for file in withheld})
    withheld_series = {file.series for file in withheld}
    config = relocated_config(run.manifest_config, policies.references, withheld_series)
    manifests = {name: manifest | {"config": config} for name, manifest in manifests.items()}
    entries = [
        *code.items(),
        *((place.as_posix(), path.read_bytes()) for place, path in policies.files),
        *((file.place, file.content) for file in further),
        *((file.place, file.content) for file in raw if file not in withheld),
        *provenance_files(raw).items(),
        *_output_files(folder, manifests).items(),
        *((name, manifest_bytes(manifest)) for name, manifest in manifests.items()),
        ("config/config.yaml", config_file(run, config)),
    ]
    page = readme(folder, manifests, dict(entries), raw, withheld, further, statements)
    files = _joined([*entries, ("README.md", page)])
    refuse_private_text(run, files)

    content = zipped(files)
    _check_target(out, force)  # Again, since the audit takes a while.
    write_atomically(out, content)
    listed = [path for name, each in manifests.items() for path in (name, *each["outputs"])]
    summary = _summary(out, files, raw, withheld, unlisted_files(folder, listed))
    if has_sweep(folder):
        summary.append("A sweep's files are packed only if --include names them.")
    return summary + _reminders(policies, further, statements)
