"""A change reruns what it touches, and a run in a used folder equals a clean one."""

import os
import random
import re
import time

import pytest
from workflow_runs import SMALL, differing, planned_jobs

ROUNDS = int(os.environ.get("FORWARDBUY_TEST_ROUNDS", 1))
DOCUMENTS = {"typeset_report", "write_manifest"}
UPSTREAM = {"fetch_prices", "deflate_prices", "fit_forecasts", "draw_diagrams"}


@pytest.fixture(scope="module")
def moved(built, tmp_path_factory):
    """A copy in another place, with each file newer than the files made from it."""
    project = built.copy(tmp_path_factory.mktemp("moved"))
    files = sorted(project.folder.glob("**/*"), key=os.path.getmtime, reverse=True)
    start = time.time() - len(files)
    for number, path in enumerate(files):
        os.utime(path, (start + number, start + number))
    return project


def after_editing(project, module):
    path = project / "src/forwardbuy" / module
    before = path.read_text()
    path.write_text(before + "# Edited.\n")
    try:
        return project.would_run(config=SMALL)
    finally:
        path.write_text(before)


def test_moving_a_folder_and_touching_its_files_reruns_nothing(moved):
    assert moved.would_run(config=SMALL) == set()


def test_editing_a_plot_reruns_no_simulation(moved):
    rules = after_editing(moved, "replication/figures/price_history.py")
    assert rules == {"plot_prices", *DOCUMENTS}


def test_another_width_redraws_every_figure_and_the_reports_copy_and_nothing_else(moved):
    jobs = planned_jobs(moved.run("--dry-run", config=SMALL | {"figures": {"width_mm": 85}}))
    plots = sum(count for rule, count in jobs.items() if rule.startswith("plot_"))
    assert plots == len(list(moved.folder.glob("figures/*.csv")))
    assert jobs["redraw_for_report"] == len(list(moved.folder.glob("figures/*.pdf")))
    others = {rule for rule in jobs if not rule.startswith("plot_")}
    assert others == {"draw_diagrams", "redraw_for_report", *DOCUMENTS}


def test_the_papers_figures_need_only_the_papers_experiment(moved):
    plan = moved.run("paper_figures", "--dry-run", "--forceall", "--printshellcmds")
    drawn = set(re.findall(r"--out-\w+ figures/(\w+)\.pdf", plan))
    assert sorted(stem[:5] for stem in drawn) == [f"fig{number:02}" for number in range(1, 14)]
    jobs = planned_jobs(plan)
    assert jobs["fit_forecasts"] == 2
    assert not jobs.keys() & {"trace_savings", "repeat_seeds", "compare_fits", *DOCUMENTS}


def test_editing_a_policy_refits_no_forecast(moved):
    rules = after_editing(moved, "model/policies.py")
    assert {"solve_programs", "simulate_policies"} <= rules
    assert not rules & UPSTREAM


def test_another_seed_solves_no_program_again(moved):
    rules = moved.would_run(config=SMALL | {"seed": 1})
    assert {"draw_demands", "repeat_seeds"} <= rules
    assert not rules & {*UPSTREAM, "solve_programs"}


def test_an_edit_of_the_claims_is_seen_whatever_its_time(built, tmp_path):
    project = built.copy(tmp_path)
    project.edit("config/claims.csv", "Order of total cost", "Ranking by cost")
    os.utime(project / "config/claims.csv", (0, 0))
    rules = project.would_run(config=SMALL)
    assert "judge_claims" in rules and not rules & UPSTREAM


def test_a_rule_that_gains_an_output_misses_no_change_of_config(built, tmp_path):
    """The earlier jobs run first, and on their own, so that no input is about to change."""
    project, config = built.copy(tmp_path), SMALL | {"demand_draws": "independent", "seed": 1}
    project.run("fetch_prices", config=config)
    assert "draw_demands" in project.would_run("results/wti/tuning/demands.csv", config=config)


def toggle(key, value):
    return lambda _, config: config.pop(key, None) or config.update({key: value})


def edit(path, old, new):
    def change(project, _):
        project.edit(path, *((new, old) if new in (project / path).read_text() else (old, new)))

    return change


CHANGES = [
    toggle("seed", 7),
    toggle("csv_replicates", 5),
    toggle("published_risk_weights", {"revised": 10}),
    edit("src/forwardbuy/model/prices.py", "rate / 12", "rate / 11"),
    toggle("fit", "rolling"),
    toggle("extra_policies", ["examples/trend.py:trend"]),
    toggle("holding_rate", 0.2),
    edit("data/snapshot/MCOILWTICO.csv", "2002-03,2", "2002-03,3"),
    edit("examples/trend.py", "[-12:]", "[-9:]"),
    edit("config/claims.csv", "Order of total cost", "Ranking by cost"),
]


@pytest.mark.slow
def test_a_seeded_sequence_of_changes(built, tmp_path):
    project, changed, draw = built.copy(tmp_path), {}, random.Random(0)
    for number in range(ROUNDS):
        for change in draw.sample(CHANGES, 2) if number else CHANGES[:5]:
            change(project, changed)
        before = project.outputs()
        output = project.run(config=SMALL | changed)
        made = ["results", "logs", ".snakemake", "*.png", "*.pdf"]
        clean = project.copy(tmp_path / str(number), without=made)
        clean.run(config=SMALL | changed)
        used, fresh = project.outputs(), clean.outputs()
        leftovers = {path: before[path] for path in before.keys() - fresh.keys()}
        assert differing(used, fresh | leftovers) == []
        assert bool(leftovers) == ("Kept, but not part of this run" in output)
