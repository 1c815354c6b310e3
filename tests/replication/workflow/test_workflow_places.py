"""The workflow runs what is beside its Snakefile, from any folder and on any account."""

import os
import subprocess
import sys

import numpy as np
import pytest
from workflow_runs import PRICES, SMALL, Project, differing, rules_in

from forwardbuy.files.csv_tables import read_table

MODULE = """
module fb:
    snakefile: {snakefile!r}
    config: {config!r}
    prefix: "park"

use rule * from fb as fb_*
"""


def test_edits_to_a_clones_script_and_library_run_though_another_copy_is_installed(built, tmp_path):
    project = built.copy(tmp_path)
    project.edit(
        "scripts/deflate_prices.py", "prices(quotes,", "prices(quotes.eval('price = 2 * price'),"
    )
    project.append(
        "src/forwardbuy/model/prices.py",
        "\nplain = real_price_table\n"
        "real_price_table = lambda quotes, *rest: plain(3 * quotes, *rest)\n",
    )
    project.run(PRICES, config=SMALL)
    ours, before = (read_table(each / PRICES)["real"] for each in (project, built))
    assert np.allclose(ours, 6 * before)


@pytest.mark.slow
def test_edits_to_a_clones_claims_and_report_source_are_typeset(built, tmp_path):
    project = built.copy(tmp_path)
    project.edit("config/claims.csv", "Order of total cost", "Ranking by cost")
    project.append("paper/source/replication.typ", "\nA remark of my own.\n")
    assert "simulate_policies" not in rules_in(project.run(config=SMALL))
    assert "Ranking by cost" in (project / "results/claims.csv").read_text()
    text = " ".join(project.pages())
    assert "Ranking by cost" in text and "A remark of my own." in text


def module_user(folder):
    """A clone, and beside it a workflow that uses the clone as a module."""
    source, user = Project.clone(folder / "the source"), Project(folder / "user")
    user.folder.mkdir()
    (user / "Snakefile").write_text(
        MODULE.format(snakefile=str(source / "Snakefile"), config=SMALL)
    )
    return source, user


def test_one_table_from_a_module_with_a_prefix(built, tmp_path):
    _, user = module_user(tmp_path)
    user.run(f"park/{PRICES}", "--scheduler", "greedy")
    assert (user / f"park/{PRICES}").read_bytes() == (built / PRICES).read_bytes()


@pytest.mark.slow
def test_as_a_module_with_a_prefix_from_another_folder(built, tmp_path):
    source, user = module_user(tmp_path)
    user.run("fb_all", "--scheduler", "greedy")
    assert differing(Project(user / "park").outputs(), built.outputs()) == []
    assert user.outputs() == source.outputs() == {}


def test_replicate_with_a_long_tmpdir_and_an_unwritable_home(built, tmp_path):
    """A cluster's account may have both."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    (scratch := tmp_path / ("scratch" * 30)).mkdir()
    (tmp_path / "file").touch()  # Not even root can make a folder under a file.
    environment |= {"TMPDIR": str(scratch), "HOME": str(tmp_path / "file/home")}
    figure = "figures/fig01_original_algorithm.png"
    command = [sys.executable, "-m", "forwardbuy", "replicate", tmp_path / "my run", figure]
    result = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "Traceback" not in result.stderr
    assert (tmp_path / "my run" / figure).read_bytes() == (built / figure).read_bytes()
