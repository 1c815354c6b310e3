"""Whole commands, against doing nothing but their imports."""

import ast
import shutil
import tempfile
from pathlib import Path

from benchmarks.work import ROOT, python, seconds, snakemake

_PARTS = ("workflow", "scripts", "config", "envs", "data/snapshot", "paper/source")


def _hollow_copy(folder: Path, finished: Path) -> None:
    """Copy the workflow, with scripts that import as usual and then copy their outputs."""
    for part in _PARTS:
        shutil.copytree(ROOT / part, folder / part)
    shutil.copy(ROOT / "Snakefile", folder)
    for script in (folder / "scripts").glob("*.py"):
        body = ast.parse(script.read_text()).body
        imports = [
            ast.unparse(node) for node in body if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        copying = f"[shutil.copyfile({str(finished)!r} + '/' + p, p) for p in snakemake.output]"
        script.write_text(
            "\n".join([*imports, "import shutil", f"with logged(snakemake): {copying}"])
        )


def report(baseline: float) -> None:
    """Print a clean run's time against the CVXOPT baseline and against its floor."""
    with tempfile.TemporaryDirectory() as scratch:
        real, hollow, floor_run = (Path(scratch, name) for name in ("real", "hollow", "floor"))
        whole = seconds(lambda: snakemake(ROOT, real, 8))
        _hollow_copy(hollow, real)
        floor = seconds(lambda: snakemake(hollow, floor_run, 8))
    print(f"A clean run: {whole:.0f} s, 1/{baseline / whole:.0f} of the CVXOPT baseline")
    print(f"Its imports alone: {floor:.0f} s; the run is {whole / floor:.2f} times that")


def report_plan() -> None:
    """Print `plan`'s time against importing pandas and scipy.stats."""
    imports = seconds(lambda: python("-c", "import pandas, scipy.stats"), 9)
    print(f"Importing pandas and scipy.stats: {imports:.2f} s")
    for policy in ("recommended", "revised"):
        command = ["-m", "forwardbuy", "plan", "--example", "--demand=100", f"--policy={policy}"]
        taken = seconds(lambda command=command: python(*command), 9)
        print(f"plan --policy {policy}: {taken:.2f} s, {taken / imports:.2f} times that")
