"""After any change, a run in a used folder equals a clean run."""

import io
import os
import random
import shutil
import subprocess
import tarfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT
from workflow_runs import PARTS, SMALL, Project

from forwardbuy.replication.workflow.runner import exit_status

RELEASE = "9eb7c2c"
ROUNDS = int(os.environ.get("FORWARDBUY_TEST_ROUNDS", 2))
BRENT = {"file": "brent.csv", "unit": "USD per barrel"}
MINE = ("results/mine/prices.csv", "results/wti/notes.csv", "figures/fig99_mine.png")


def toggle(key, value):
    return lambda _, config: config.pop(key, None) or config.update({key: value})


def edit(path, old, new):
    def change(project, _):
        text = (project / path).read_text()
        assert old in text or new in text
        (project / path).write_text(text.replace(*((old, new) if old in text else (new, old))))

    return change


CHANGES = [
    toggle("commodities", {"brent": BRENT}),
    toggle("seed", 7),
    toggle("fit", "rolling"),
    toggle("csv_replicates", 5),
    toggle("extra_policies", ["examples/trend.py:trend"]),
    toggle("published_risk_weights", {"revised": 10}),
    toggle("holding_rate", 0.2),
    edit("brent.csv", "2002-03,2", "2002-03,3"),
    edit("src/forwardbuy/prices/holding.py", "rate / 12", "rate / 11"),
    edit("examples/trend.py", "[-12:]", "[-9:]"),
    edit("config/claims.csv", "Order of total cost", "Ranking by cost"),
]


def outputs(project):
    places = [(project / name).glob("**/*") for name in ("results", "figures")]
    paths = [*places[0], *places[1], *(project / "paper").glob("*.pdf")]
    return {str(p.relative_to(project.folder)): p.read_bytes() for p in paths if p.is_file()}


def clean_run(project, folder, config):
    clean = project.copy(folder)
    for name in ("results", "figures", "logs", ".snakemake"):
        shutil.rmtree(clean / name)
    for document in (clean / "paper").glob("*.pdf"):
        document.unlink()
    clean.run(config=config)
    return outputs(clean)


def assert_same(used, clean):
    assert sorted(used) == sorted(clean)
    assert [path for path in used if used[path] != clean[path]] == []


def test_a_seeded_sequence_of_changes(built, tmp_path):
    project, changed, draw = built.copy(tmp_path), {}, random.Random(0)
    shutil.copy(ROOT / "data/snapshot/fuels/MCOILBRENTEU.csv", project / "brent.csv")
    for path in MINE:
        (project / path).parent.mkdir(exist_ok=True)
        (project / path).write_text("mine")
    for number in range(ROUNDS):
        # The first rounds add a commodity and much else, and then take it all away.
        for change in (CHANGES[:5] if number < 2 else []) + draw.sample(
            CHANGES[5:] if number < 2 else CHANGES, 2
        ):
            change(project, changed)
        project.run(config=SMALL | changed)
        used = outputs(project)
        assert [used.pop(path) for path in MINE] == [b"mine"] * len(MINE)
        assert_same(used, clean_run(project, tmp_path / str(number), SMALL | changed))


def test_a_folder_built_by_the_first_release(built, tmp_path):
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.skip("needs the project's git history")
    project = Project(tmp_path / "used")
    for part in PARTS:
        shutil.move(project / part, tmp_path / part.replace("/", "_"))
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as released:
        released.extractall(project.folder, filter="data")
    shutil.copy(ROOT / "data/snapshot/fuels/MCOILBRENTEU.csv", project / "brent.csv")
    targets = "figures/extra_brent_prices.png", "results/wti/tuning/demands.csv"
    project.run(*targets, config=SMALL | {"seed": 3, "commodities": {"brent": BRENT}})
    for part in PARTS:
        shutil.rmtree(project / part, ignore_errors=True)
        shutil.move(tmp_path / part.replace("/", "_"), project / part)
    assert "Removed, as no longer current" in project.run(config=SMALL)
    used = {path: content for path, content in outputs(project).items() if "README" not in path}
    assert_same(used, outputs(built))


def test_an_outdated_file_goes_even_with_nothing_to_do_unless_it_was_edited(built, tmp_path):
    project, config = built.copy(tmp_path), SMALL | {"commodities": {"aluminium": None}}
    skill, myopia = (f"results/studies/{name}/wti.csv" for name in ("skill", "myopia"))
    config |= {"studies": {"paths": 2}}
    project.run("all", skill, myopia, config=config)
    edit("src/forwardbuy/studies/skill.py", "0, 1, 21", "0, 1, 11")(project, None)
    (project / myopia).write_text("mine")
    output = project.run(config=config)
    assert not (project / skill).exists()
    assert f"kept because you edited them: {myopia}" in output
    assert (project / myopia).read_text() == "mine"


def test_jobs_that_end_together_each_keep_their_exit_status():
    with ThreadPoolExecutor(8) as threads:
        assert set(threads.map(lambda _: exit_status(int), range(80))) == {0}
