"""A user's matplotlib settings do not reach our pictures, and ours do not reach the user's."""

import os
import subprocess
import sys

import matplotlib as mpl
import pytest
from click.testing import CliRunner

from forwardbuy.cli.main import main
from forwardbuy.replication.figures.diagrams import monthly_loop
from forwardbuy.replication.figures.saving import save

USERS_SETTINGS = {
    "text.usetex": True,
    "text.color": "white",
    "figure.facecolor": "black",
    "axes.facecolor": "black",
    "axes.autolimit_mode": "round_numbers",
    "font.size": 20,
    "savefig.bbox": "tight",
    "svg.fonttype": "none",
    "timezone": "Asia/Seoul",
}
PROGRAM = """
import matplotlib as mpl
before = dict(mpl.rcParams)
import forwardbuy.buying.writing.backtest_page, forwardbuy.buying.writing.plan_page
from forwardbuy.replication.figures import diagrams, saving
assert dict(mpl.rcParams) == before
saving.save(diagrams.monthly_loop(), ["theirs.pdf"])
assert dict(mpl.rcParams) == before and mpl.get_backend() == "svg"
"""


def test_a_matplotlibrc_changes_no_figure_and_stays_in_force(tmp_path):
    settings = USERS_SETTINGS | {"backend": "svg"}
    (tmp_path / "matplotlibrc").write_text("".join(f"{k}: {v}\n" for k, v in settings.items()))
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, env=environment, check=True)
    save(monthly_loop(), [tmp_path / "ours.pdf"])
    assert (tmp_path / "theirs.pdf").read_bytes() == (tmp_path / "ours.pdf").read_bytes()


@pytest.mark.parametrize(
    "command", ["backtest --from 2021-01 --report", "plan --month 2008-05 --out"]
)
def test_a_buyers_page_is_the_same_under_any_settings(tmp_path, command):
    pages = []
    for settings in ({}, USERS_SETTINGS):
        page = tmp_path / f"{len(pages)}.html"
        with mpl.rc_context(settings):
            result = CliRunner().invoke(main, [*command.split(), str(page), "--example"])
            assert result.exit_code == 0, result.output
            assert {key: mpl.rcParams[key] for key in settings} == settings
        pages.append(page.read_bytes())
    assert pages[0] == pages[1]
