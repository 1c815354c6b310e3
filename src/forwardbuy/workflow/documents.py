"""Typeset a document from its Typst source and the result files that it reads."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import typst

from forwardbuy.atomic import write_atomically


def typeset(
    source: str, parts: Iterable[str], results: Iterable[str], facts: Mapping[str, Any], output: str
) -> None:
    """Compile `source` in a folder that holds only its declared inputs.

    `parts` are put beside it, and `results` under their own relative paths. Typst reads every
    value as data, so no user's text can become markup.
    """
    small = [path for path in results if not path.endswith((".parquet", "demands.csv"))]
    with tempfile.TemporaryDirectory() as scratch:
        places = {path: Path(scratch, Path(path).name) for path in [source, *parts]}
        for path, place in (places | {path: Path(scratch, path) for path in small}).items():
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, place)
        # The built-in fonts alone give the same bytes on every machine.
        content = typst.compile(
            str(places[source]), sys_inputs={"facts": json.dumps(facts)}, ignore_system_fonts=True
        )
    write_atomically(output, content)
