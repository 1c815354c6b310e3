"""A deposit holds a run and nothing else, and makes that run again by itself."""

import json
import shutil
import tomllib
import zipfile
from types import SimpleNamespace

import pytest
import yaml
from click.testing import CliRunner
from conftest import ROOT
from workflow_runs import Project, differing

from forwardbuy.cli.replication import deposit
from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.csv_tables import write_table
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.deposit import packing, readme
from forwardbuy.replication.evidence.claims import departures
from forwardbuy.replication.fetching import store
from forwardbuy.replication.fetching.options import fetch_options
from forwardbuy.replication.fetching.sources import fetch_all
from forwardbuy.replication.runs.audit import check_sources
from forwardbuy.replication.runs.finished import FinishedRun
from forwardbuy.replication.workflow.code import policy_hashes
from forwardbuy.replication.workflow.layout import read_rows

MANIFEST = "results/manifest.json"
SOURCES = "results/sources/sources.csv"
FRED_FILE = "https://fred.stlouisfed.org/graph/fredgraph.csv?id=PPIACO"


@pytest.fixture(autouse=True)
def faults(monkeypatch):
    """The audit has its own tests. Here it finds what a test puts in this dictionary."""
    report = SimpleNamespace(faults={})
    monkeypatch.setattr(packing, "audit_run", lambda *_: report)
    return report.faults


@pytest.fixture
def run(built, tmp_path):
    return built.copy(tmp_path, without=[".snakemake", "__pycache__"])


def packed(run, **options):
    out = run.folder.parent / "run.zip"
    packing.write_deposit(run.folder, out, force=True, **options)
    with zipfile.ZipFile(out) as archive:
        return {
            name.removeprefix("replication/"): archive.read(name) for name in archive.namelist()
        }


def unzipped(run, **options):
    packed(run, **options)
    shutil.unpack_archive(run.folder.parent / "run.zip", run.folder.parent / "else where")
    return Project(run.folder.parent / "else where" / "replication")


def change_manifest(run, change):
    manifest = json.loads((run / MANIFEST).read_text())
    change(manifest)
    (run / MANIFEST).write_text(json.dumps(manifest))


def use_files_from_elsewhere(run):
    """Make the manifest that of a run on a price file and a policy outside its folder."""
    home = run.folder.parent / "private"
    home.mkdir()
    prices = shutil.copy(ROOT / "data/snapshot/MCOILWTICO.csv", home / "my `oil`|.csv")
    (home / "helper.py").write_text("MONTHS = 12\n")
    (home / "unrelated.py").write_text("")
    (home / "it's.py").write_text("import helper\n" + (ROOT / "examples/trend.py").read_text())
    policy = f"{home}/it's.py:trend"

    def change(manifest):
        wti = manifest["config"]["commodities"]["wti"]
        wti.update(file=str(prices), routes=[], snapshot=None, reference=None)
        wti.update(stated_units=[], typical_range=None, label="Oil | <b>\n# x")
        manifest["config"]["extra_policies"] = [policy]
        manifest["policy_code"] = [policy_hashes(policy)]
        manifest["inputs"][1].update(origin="file", route=prices.name)

    change_manifest(run, change)
    return home


def use_a_download(run):
    """Make the manifest that of a run on FRED's index, which has an older edition beside it."""
    rows = (ROOT / "data/snapshot/PPIACO.csv").read_text().splitlines()[1:]
    content = "\n".join(["observation_date,PPIACO", *rows, ""]).encode()
    for edition in (b"older", content):
        store.keep(run / "data/raw/deflator", edition, route=FRED_FILE, series="PPIACO")
    row = {"origin": "download", "route": FRED_FILE, "sha256": store.sha256_of(content)}
    change_manifest(run, lambda manifest: manifest["inputs"][0].update(row))
    return row["sha256"]


def fetched(project):
    config = FinishedRun(project.folder).config.model_copy(update={"offline": True})
    return fetch_all(config.deflator, config.commodities, fetch_options(config, project.folder))[1]


@pytest.mark.slow
def test_a_plain_rerun_of_a_deposit_makes_the_same_bytes(run):
    project = unzipped(run)
    before = project.outputs()
    assert differing(before, run.outputs()) == ["figures/README.md", "results/README.md"]
    project.run(FORWARDBUY_OFFLINE="")
    assert (project / "logs/simulate_policies_wti_evaluation.log").exists()
    assert differing(project.outputs(), before) == []


def test_the_same_run_gives_the_same_bytes_and_nothing_else_from_its_folder(built, run, tmp_path):
    for name in ("results/old.csv", "scripts/notes.py", "data/raw/other.csv", ".env"):
        (run / name).parent.mkdir(exist_ok=True)
        (run / name).write_text("private")
    packed(run)
    result = CliRunner().invoke(deposit, [str(built.folder), "--out", str(tmp_path / "first.zip")])
    assert result.exit_code == 0, result.output
    assert sha256_of(tmp_path / "first.zip") == sha256_of(tmp_path / "run.zip")


def test_it_has_every_file_that_its_pyproject_names(run):
    project = unzipped(run)
    settings = tomllib.loads((project / "pyproject.toml").read_text())
    included = settings["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    assert [name for name in [*included, "README.md"] if not (project / name).exists()] == []
    assert all(name.startswith(tuple(included)) for name in packing._SUPPORTING)


def test_a_folder_without_code_takes_the_installed_code(built, run, monkeypatch):
    before = packed(run)
    installed = unzipped(run).folder
    shutil.rmtree(run / "src")
    monkeypatch.setattr(packing, "WORKFLOW_ROOT", installed)
    assert packed(run) == before


def test_the_users_files_are_copied_in_and_their_names_stay_text(run):
    home = use_files_from_elsewhere(run)
    files = packed(run)
    assert [name for name in files if name.startswith("inputs/")] == [
        "inputs/policies/1/helper.py",
        "inputs/policies/1/it's.py",
        "inputs/prices/wti/my `oil`|.csv",
    ]
    assert not any(str(home).encode() in content for content in files.values())
    config = yaml.safe_load(files["config/config.yaml"])
    assert json.loads(files[MANIFEST])["config"].items() <= config.items()
    assert config["commodities"]["wti"]["file"] in files
    page = files["README.md"].decode()
    assert r"| Oil \| \<b\> \# x | Depositor | inputs/prices/wti/my \`oil\`\|.csv |" in page
    assert """audit --policy='inputs/policies/1/it'"'"'s.py:trend'\n\n""" in page
    assert readme.argument("a\n# b") == "'a\n    # b'"


def test_an_included_file_lies_where_a_policy_opens_it(run, tmp_path):
    home = use_files_from_elsewhere(run)
    beside, in_run, apart = home / "tables", run / "data/weights.csv", tmp_path / "letter.txt"
    beside.mkdir()
    for file in (beside / "a.csv", beside / ".hidden", in_run, apart):
        file.write_text(file.name)
    (run / "link.csv").symlink_to(apart)
    plain = packed(run)
    files = packed(run, include=[beside, in_run, apart, run / "link.csv"])
    assert {name: files[name] for name in files.keys() - plain.keys()} == {
        "inputs/policies/1/tables/a.csv": b"a.csv",
        "data/weights.csv": b"weights.csv",
        "inputs/further/letter.txt": b"letter.txt",
        "link.csv": b"letter.txt",
    }
    assert f"| `data/weights.csv` | `{sha256_of(in_run)}` |" in files["README.md"].decode()
    assert b"their data may not be" in plain["README.md"]
    arguments = [str(run.folder), "--out", str(tmp_path / "other.zip"), "--include", str(apart)]
    output = CliRunner().invoke(deposit, arguments).output
    assert "a data file that it opens is not" in output and "no policy will look" in output


def test_what_must_not_be_included_or_stated_is_refused(run, monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", "made_up_for_a_test")
    (run / "key.txt").write_text("made_up_for_a_test")
    use_a_download(run)
    refusals = {
        "key.txt holds FRED_API_KEY": {"include": [run / "key.txt"]},
        "licence holds FRED_API_KEY": {"rights": "Our key is made_up_for_a_test."},
        "no file to include": {"include": [run / "absent.csv"]},
        "the workflow's records": {"include": [run / "logs"]},
        "--without-raw leaves out": {"include": [run / "data/raw"], "without_raw": True},
        "Two different files": {"include": [run / "config/config.yaml"]},
    }
    for words, options in refusals.items():
        with pytest.raises(ForwardbuyError, match=words):
            packed(run, **options)


def test_the_readme_states_what_is_known_and_what_the_depositor_says(run):
    use_a_download(run)
    year = store.downloads(run / "data/raw/deflator")[-1]["time"][:4]
    page = packed(run)["README.md"].decode()
    assert "All the prices are publicly available" in page and "data may not be" not in page
    assert "has made no statement" in page and "has named no licence" in page
    assert "all but 9, 10, 11, 12, 13," in page
    assert f"- Federal Reserve Bank of St. Louis ({year}). " in page

    use_files_from_elsewhere(run)
    options = {"rights": "We may.\n# <b>", "results_licence": "CC BY 4.0", "without_raw": True}
    page = packed(run, **options)["README.md"].decode()
    assert "not known to be public:** Oil" in page and "has 1 of the 2 price files" in page
    assert "> We may. \\# \\<b\\>\n" in page and "licenses them: CC BY 4.0\n" in page
    assert "(n.d.). *The depositor's price file*" in page


@pytest.mark.parametrize("name", ["=oil.csv", "+oil.csv", "-oil.csv", "@oil.csv"])
def test_a_file_named_like_a_formula_passes_its_audit_and_is_packed(run, name, tmp_path):
    rows = (ROOT / "data/snapshot/MCOILWTICO.csv").read_text().splitlines()[1:]
    (run / "data/raw").mkdir(exist_ok=True)
    (run / "data/raw" / name).write_text("\n".join(["observation_date,MCOILWTICO", *rows, ""]))
    write_table(fetched(run), run / SOURCES)
    inputs, hashes = read_rows(run / SOURCES), {SOURCES: sha256_of(run / SOURCES)}
    assert inputs[1]["route"] == f"'{name}"
    change_manifest(run, lambda each: each.update(inputs=inputs, outputs=each["outputs"] | hashes))
    assert check_sources(FinishedRun(run.folder), tmp_path).faults == {}
    assert (run / "data/raw" / name).read_bytes() in packed(run).values()


def test_a_departure_names_a_file_without_its_folder(settings):
    config = settings.model_copy(deep=True)
    config.deflator.file = "/somewhere/index.csv"
    assert [departure.ours for departure in departures(config, {})] == ["index.csv"]


def test_only_the_download_that_was_used_is_packed_and_a_rerun_takes_it(run):
    sha256 = use_a_download(run)
    project = unzipped(run)
    assert len(list((project / "data/raw/deflator").iterdir())) == 2
    assert [each["sha256"] for each in store.downloads(project / "data/raw/deflator")] == [sha256]
    assert list(fetched(project)["origin"]) == ["download", "snapshot"]


def test_without_raw_no_snapshot_stands_in_until_the_file_is_saved(run):
    sha256 = use_a_download(run)
    project, name = unzipped(run, without_raw=True), f"{sha256[:12]}.csv"
    row = f"`{FRED_FILE}` | `data/raw/{name}` | `{sha256}`"
    assert row in (project / "README.md").read_text()
    with pytest.raises(ForwardbuyError, match="No prices for deflator"):
        fetched(project)
    shutil.copy(run / "data/raw/deflator" / name, project / "data/raw")
    assert fetched(project)["sha256"][0] == sha256


def test_the_readme_gives_programs_and_resources_or_says_that_the_logs_are_gone(run):
    files = packed(run)
    page = files["README.md"].decode()
    assert "| `results/claims.csv` | `scripts/judge_claims.py` |" in page
    assert all(f"scripts/{job['rule']}.py" in files for job in json.loads(files[MANIFEST])["jobs"])
    assert "logical cores" in page and "MB in the largest job" in page and "gone" not in page
    shutil.rmtree(run / "logs")
    assert packed(run)["README.md"].count(b": not known, because") == 3


def test_a_login_is_taken_out_of_an_address(run):
    run.edit(MANIFEST, "https://www.eia.gov", "https://ann:sesame@www.eia.gov")
    assert not any(b"ann:sesame" in content for content in packed(run).values())


def add_notice(run):
    run.append("results/sources/sources.csv", "The raw_files folder, /ann/raw, does not exist.")
    hashes = {"results/sources/sources.csv": sha256_of(run / "results/sources/sources.csv")}
    change_manifest(run, lambda manifest: manifest["outputs"].update(hashes))


def lose_download(run):
    (run / f"data/raw/deflator/{use_a_download(run)[:12]}.csv").unlink()


def list_a_private_file(run):
    manifest = json.loads((run / MANIFEST).read_text())
    manifest["outputs"] = {"test.yaml": sha256_of(run / "test.yaml")}
    (run / "results/studies").mkdir(exist_ok=True)
    (run / "results/studies/inputs.csv").write_text("group,found,origin\n")
    (run / "results/studies/manifest.json").write_text(json.dumps(manifest))


REFUSALS = {
    "is not the code behind": lambda run: run.append("scripts/test_costs.py", "# Edited.\n"),
    "does not record the code": lambda run: change_manifest(run, lambda each: each.pop("code")),
    "has changed since results": lambda run: run.append("results/claims.csv", "\n"),
    "a file that it imports": lambda run: (use_files_from_elsewhere(run) / "helper.py").unlink(),
    "since the run read wti": lambda run: next(
        use_files_from_elsewhere(run).glob("*.csv")
    ).unlink(),
    "no longer has that file": lose_download,
    "names /ann/raw": add_notice,
    "holds FRED_API_KEY": lambda run: (run / "Makefile").write_text("KEY = made-up-for-a-test"),
    "no output of the": list_a_private_file,
}


@pytest.mark.parametrize("words", REFUSALS)
def test_it_refuses_and_writes_nothing(run, words, monkeypatch):
    monkeypatch.setenv("FRED_API_KEY", "made-up-for-a-test")
    REFUSALS[words](run)
    with pytest.raises(ForwardbuyError, match=words):
        packed(run)
    assert not (run.folder.parent / "run.zip").exists()


def test_it_refuses_a_failed_audit_and_an_existing_file(built, tmp_path, faults):
    out = tmp_path / "run.zip"
    out.write_text("mine")
    with pytest.raises(ForwardbuyError, match="add --force"):
        packing.write_deposit(built.folder, out)
    with pytest.raises(ForwardbuyError, match=r"End it in \.zip"):
        packing.write_deposit(built.folder, tmp_path / "run.csv")
    faults["results/claims.csv"] = "is missing"
    with pytest.raises(ForwardbuyError, match="fails its audit"):
        packing.write_deposit(built.folder, out, force=True)
    assert out.read_text() == "mine"
