"""Run the real workflow in a scratch copy of the project."""

import copy
import os
import re
import shutil
import subprocess
import sys

import yaml
from conftest import ROOT

PARTS = [
    "Snakefile",
    "workflow",
    "scripts",
    "config",
    "profiles",
    "envs",
    "data/snapshot",
    "src",
    "examples",
    "paper",
]
SMALL = {
    "replicates": 8,
    "risk_weights": [0, 1, 5],
    "windows": {"tuning": ["1999-01", "2000-12"], "evaluation": ["2001-01", "2003-12"]},
    "repeats": {"seeds": 5, "replicates": 8},
    "audit": {"decisions": 10},
}


class Project:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        for part in PARTS:
            if (ROOT / part).is_dir():
                shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("*.pdf"))
            else:
                shutil.copy(ROOT / part, folder / part)

    def copy(self, folder):
        other = copy.copy(self)
        other.folder = shutil.copytree(self.folder, folder / "copy")
        return other

    def __truediv__(self, path):
        return self.folder / path

    def start(self, *arguments, cores=2, config=None, **environment):
        (self / "test.yaml").write_text(yaml.safe_dump(config or {}))
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores)]
        return subprocess.Popen(
            [*command, *(["--configfile", "test.yaml"] if config else [])],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": str(self / "src")} | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, *arguments, succeeds=True, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert (process.returncode == 0) == succeeds, output[-4000:]
        return output

    def would_run(self, *arguments, **options):
        return rules_in(self.run(*arguments, "--dry-run", **options))


def rules_in(output):
    return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", output, re.MULTILINE)) - {"all"}
