"""Run the benchmarks: `python -m benchmarks [NAME ...]`, after a default run of the workflow."""

import os
import platform
import sys

# One thread each, as Snakemake gives its jobs. Set before numpy is imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from benchmarks import baselines, chance, intervals, order_lines, scaling, setups, startup, workflow

BENCHMARKS = {"memory": startup.report_memory}  # First, since it reads the peak of all before it.
BENCHMARKS |= {"speed": baselines.report, "default_run": workflow.report_default_run}
BENCHMARKS |= {"paper_figures": workflow.report_paper_figures, "redraw": workflow.report_redraw}
BENCHMARKS |= {"plan": startup.report_plan}
BENCHMARKS |= {"scaling": scaling.report, "million": scaling.report_million}
BENCHMARKS |= {"intervals": intervals.report, "items": startup.report_items}
BENCHMARKS |= {"chance": chance.report, "lines": order_lines.report, "setup": setups.report}

if unknown := set(sys.argv[1:]) - set(BENCHMARKS):
    sys.exit(f"No benchmark {unknown.pop()}; choose from {', '.join(BENCHMARKS)}.")
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n== {name}", flush=True)
    BENCHMARKS[name]()
