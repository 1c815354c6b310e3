"""A run deletes nothing but the outputs of the jobs that it runs."""

import json

import pytest
from workflow_runs import PRICES, SMALL, differing, rules_in

DEMANDS = "results/wti/tuning/demands.csv"


@pytest.fixture
def project(built, tmp_path):
    return built.copy(tmp_path)


def test_one_figure_in_a_copy_without_snakemakes_folder(built, tmp_path):
    project = built.copy(tmp_path, without=[".snakemake"])
    output = project.run("figures/fig01_original_algorithm.png", config=SMALL)
    assert rules_in(output) == {"begin_records", "draw_diagrams"}
    assert differing(project.outputs(), built.outputs()) == []


@pytest.mark.parametrize("lost", [".snakemake", "logs"])
def test_a_folder_without_its_records_misses_no_change_of_config(built, tmp_path, lost):
    project = built.copy(tmp_path, without=[lost])
    assert "draw_demands" in project.would_run(DEMANDS, config=SMALL | {"seed": 1})


def test_looking_at_a_folder_without_its_logs_changes_nothing(project):
    def times():
        files = [*project.folder.glob(".snakemake/*"), *project.folder.glob("results/**/*")]
        return {path: path.stat().st_mtime_ns for path in files if path.is_file()}

    before = times()
    (project / "logs").rename(project / "aside")
    assert "solve_programs" in project.would_run(config=SMALL)
    project.run("--list-rules", config=SMALL | {"demand_draws": "independent"})
    assert times() == before
    (project / "aside").rename(project / "logs")
    assert project.would_run(config=SMALL) == set()


def test_touch(built, project):
    project.run("--touch", config=SMALL | {"seed": 1})
    assert differing(project.outputs(), built.outputs()) == []


def test_one_target_with_another_seed(built, project):
    output = project.run(DEMANDS, "--config", "seed=1", config=SMALL)
    assert project.outputs().keys() == built.outputs().keys()
    changed = differing(project.outputs(), built.outputs())
    assert changed == ["results/wti/evaluation/demands.csv", DEMANDS]
    assert "from an earlier run" in output and "Verdict" not in output
    assert {"draw_demands", "typeset_report"} <= project.would_run(config=SMALL)


def test_one_target_after_a_comment_in_a_module_of_tables(built, project):
    project.append("src/forwardbuy/replication/tables/experiment.py", "# A comment.\n")
    assert "deflate_prices" in rules_in(project.run(PRICES, config=SMALL))
    assert differing(project.outputs(), built.outputs()) == []


def test_other_files_stay_and_are_named(project):
    mine = ["figures/fig99_mine.png", "results/mine/prices.csv", "results/wti/notes.csv"]
    for path in mine:
        (project / path).parent.mkdir(exist_ok=True)
        (project / path).write_text("mine")
    output = project.run(
        "write_manifest", "--force", "--allowed-rules", "write_manifest", config=SMALL
    )
    assert f"Kept, but not part of this run: {', '.join(mine)}." in output
    assert [(project / path).read_text() for path in mine] == ["mine"] * 3
    assert not json.loads((project / "results/manifest.json").read_text())["outputs"].keys() & mine
