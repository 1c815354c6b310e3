"""Refuse a deposit that would give away a key, a login or a path on the user's machine."""

import json
import os
import re
from collections.abc import Mapping

from forwardbuy.errors import ForwardbuyError, printable
from forwardbuy.replication.deposit.relocation import LOGIN
from forwardbuy.replication.fetching.reasons import KEY_VARIABLES
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.layout import SOURCES_FILE
from forwardbuy.replication.workflow.targets import STUDY_INPUT_FILES

_SHORTEST_SECRET = 8  # A shorter one would be met by chance.
_ABSOLUTE_PATH = re.compile(r"(?<=\s)/[^\s/,][^\s,]*")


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
        has_notices = name in (SOURCES_FILE, *STUDY_INPUT_FILES) or name.endswith(
            "/provenance.json"
        )
        if has_notices and (path := _ABSOLUTE_PATH.search(content.decode())):
            raise ForwardbuyError(
                f"A notice in {name} names {printable(path[0], 200)}, which a deposit would "
                "publish. Do what the notice asks, or unset raw_files and FORWARDBUY_RAW_FILES, "
                "and run the workflow again."
            )
