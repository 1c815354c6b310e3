"""What the terminal shows during a run: a line for each job, and errors in full."""

import logging
import sys

_EXECUTOR_PLUGIN = "snakemake_executor_plugin_"  # The name of each such package starts so.


def keep_brief(logger: logging.Logger) -> None:
    """Print one line for each job, where Snakemake prints nine; its own log file has them all.

    No choice of --quiet does that without hiding the jobs from -n and their commands from -p.
    Only the terminal is filtered, so a --logger plugin gets every event.
    """

    def is_shown(record: logging.LogRecord) -> bool:
        # These fields are the ones that Snakemake documents for its logger plugins.
        fields = vars(record)
        if fields.get("event") == "job_info" and fields.get("rule_msg"):
            print(f"rule {fields['rule_name']}: {fields['rule_msg']}", file=sys.stderr)
        if _EXECUTOR_PLUGIN in record.pathname:  # Such as the id that Slurm gave a job.
            return True
        return record.levelno != logging.INFO or fields.get("event") == "shellcmd"

    if logger.isEnabledFor(logging.DEBUG):  # --verbose
        return
    terminal = (sys.stdout, sys.stderr)
    for handler in logger.handlers:
        if isinstance(handler, logging.StreamHandler) and handler.stream in terminal:
            handler.addFilter(is_shown)
