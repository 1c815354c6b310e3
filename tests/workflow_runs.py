"""Run the real workflow in a scratch copy of the project."""

import os
import re
import shutil
import subprocess
import sys

import pypdf
import yaml
from conftest import ROOT

PARTS = [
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
BOTH_SMALL = {
    "replicates": 8,
    "risk_weights": [0, 1, 5],
    "windows": {"tuning": ["1999-01", "2000-12"], "evaluation": ["2001-01", "2003-12"]},
    "repeats": {"seeds": 5, "replicates": 8},
    "placebo": {"paths": 5},
    "audit": {"decisions": 10},
}
SMALL = BOTH_SMALL | {"commodities": {"aluminium": None}}
PRICES = "results/wti/prices.csv"  # The earliest target: two jobs make it.


class Project:
    def __init__(self, folder):
        self.folder = folder

    @classmethod
    def clone(cls, folder):
        """The working tree, with no results."""
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / "Snakefile", folder)
        for part in PARTS:
            unwanted = shutil.ignore_patterns("*.pdf")
            shutil.copytree(ROOT / part, folder / part, ignore=unwanted, dirs_exist_ok=True)
        return cls(folder)

    def copy(self, folder, without=()):
        unwanted = shutil.ignore_patterns(*without)
        return Project(shutil.copytree(self.folder, folder / "copy", ignore=unwanted))

    def __truediv__(self, path):
        return self.folder / path

    def edit(self, path, old, new):
        text = (self / path).read_text()
        assert old in text, path
        (self / path).write_text(text.replace(old, new))

    def append(self, path, text):
        (self / path).write_text((self / path).read_text() + text)

    def outputs(self):
        """The bytes of each result, figure and report."""
        patterns = "results/**/*", "figures/**/*", "paper/*.pdf"
        files = (path for each in patterns for path in self.folder.glob(each) if path.is_file())
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in files}

    def pages(self, name="replication"):
        pages = pypdf.PdfReader(self / f"paper/{name}.pdf").pages
        return [" ".join(page.extract_text().split()) for page in pages]

    def start(self, *arguments, cores=2, config=None, **environment):
        command = [sys.executable, "-m", "snakemake", *arguments, "--cores", str(cores)]
        if config:
            (self / "test.yaml").write_text(yaml.safe_dump(config))
            command += ["--configfile", "test.yaml"]
        return subprocess.Popen(
            command,
            cwd=self.folder,
            env=os.environ | environment,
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
        return set(planned_jobs(self.run(*arguments, "--dry-run", **options)))


def rules_in(output):
    """The rules whose jobs a run started."""
    return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", output, re.MULTILINE)) - {"all"}


def planned_jobs(output):
    """The number of each rule's jobs in a dry run."""
    rows = re.findall(r"^(\w+) +(\d+)$", output, re.MULTILINE)
    return {rule: int(count) for rule, count in rows if rule not in ("all", "total")}


def differing(ours, theirs):
    """The paths that only one of two sets of outputs has, or that have other bytes."""
    return sorted(path for path in ours | theirs if ours.get(path) != theirs.get(path))
