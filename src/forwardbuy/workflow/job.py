"""What every script does around its library call: keep a log, and fail without a traceback."""

import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from forwardbuy.errors import ForwardbuyError


@contextmanager
def logged(snakemake: Any) -> Iterator[None]:
    """Send a job's messages, warnings and errors to its log file."""
    handler = logging.FileHandler(snakemake.log[0], "w", encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.captureWarnings(True)
    log = logging.getLogger("forwardbuy")
    # Not the root logger: urllib3 would log addresses, keys and all.
    for logger in (log, logging.getLogger("py.warnings")):
        logger.addHandler(handler)
    log.setLevel(logging.INFO)
    log.info("Rule %s reads: %s", snakemake.rule, " ".join(snakemake.input) or "no file")
    try:
        yield
    except ForwardbuyError as error:
        log.error("%s", error)
        where = " ".join([snakemake.rule, *snakemake.wildcards])
        sys.exit(f"\nError in {where}: {error}\n")
    except Exception:
        log.exception("Unexpected error")
        raise
    log.info("Wrote: %s", " ".join(snakemake.output))
    gc.freeze()  # The job is about to exit; collecting the libraries' objects would only delay it.
