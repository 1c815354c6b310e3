# The checked config, and the few names that all rules share.

import json
import shlex
import sys
import time
from importlib.util import find_spec

import yaml
from snakemake.utils import update_config

from forwardbuy.errors import ForwardbuyError
from forwardbuy.files.integrity import sha256_of
from forwardbuy.replication.config.excerpt import excerpt
from forwardbuy.replication.config.given import (
    config_files_in,
    refuse_lost_settings,
    refuse_misread_numbers,
    with_nulls,
)
from forwardbuy.replication.config.settings import (
    FETCH_KEYS,
    RECORDED_KEYS,
    SOURCE_KEYS,
    STUDY_KEYS,
    Figures,
    resolve_config,
)
from forwardbuy.replication.config.sweep import combinations_of
from forwardbuy.replication.figures.fonts import require_font
from forwardbuy.replication.reports.console import (
    closing_words,
    recall_failed_downloads,
)
from forwardbuy.replication.tables.studies import FURTHER_GOLABI_WINDOW
from forwardbuy.replication.workflow.code import (
    code_fingerprint,
    policy_fingerprint,
    versions,
)
from forwardbuy.replication.workflow.job import last_writers
from forwardbuy.replication.workflow.progress import keep_brief
from forwardbuy.replication.workflow.stamp import new_file
from forwardbuy.replication.fetching.options import may_lack_prices, saved_file_stamps
from forwardbuy.replication.workflow.layout import (
    PANEL_PARTS,
    REPORT_FIGURES,
    available,
    figure_number_pattern,
    figure_stems,
    flag,
)

# Not `configfile:`, which a module skips as soon as it is given any config.
DEFAULTS = Path(ROOT, "config", "config.yaml")
full_config = yaml.safe_load(DEFAULTS.read_bytes())
given_config = with_nulls(config)
update_config(full_config, given_config)
try:
    # The command line of a workflow that imports this one is its own affair.
    arguments = sys.argv[1:] if Path(workflow.basedir) == ROOT else []
    config_files = config_files_in(arguments)
    refuse_lost_settings(given_config, DEFAULTS, config_files)
    SETTINGS = resolve_config(full_config)
    refuse_misread_numbers([DEFAULTS, *config_files])
    COMBINATIONS = combinations_of(full_config)
    # Now, since a job's old figure is deleted when it starts. Under conda, matplotlib may be absent.
    if SETTINGS.figures.font != Figures().font and find_spec("matplotlib"):
        require_font(SETTINGS.figures.font)
except ForwardbuyError as error:
    sys.exit(str(error))

IS_LARGE = SETTINGS.replicates > SETTINGS.csv_replicates
IS_SHARED = SETTINGS.demand_draws == "shared"
EXTRA_SOLUTIONS = (
    "results/{commodity}/extra_policies/solutions.csv"
    if SETTINGS.extra_policies
    else []
)
# stamp.smk says what these two files are for.
RECORDS_BEGUN = ".snakemake/records_begun"
SWEEP_BEGUN = ".snakemake/sweep_begun"
IMPORTING_RULES = list(workflow.rules)  # Those of a workflow that has this as a module.
CLAIMS = ROOT / "config/claims.csv"
TYPST = ROOT / "paper" / "source"
DOCUMENT_PARTS = sorted([*TYPST.glob("*.typ"), *ROOT.glob("workflow/report/*.rst")])

FURTHER_READINGS = [
    "configured",
    "separate_draws",
    "nominal_prices",
    "carried_stock",
    "selling_back",
]
# This reading needs its months of history on each of the paper's commodities.
if all(
    commodity.windows.first_history >= FURTHER_GOLABI_WINDOW
    for name, commodity in SETTINGS.commodities.items()
    if name in ("wti", "aluminium")
):
    FURTHER_READINGS.append("golabi_window")


wildcard_constraints:
    commodity="|".join(SETTINGS.commodities),
    fit="in_sample|real_time|tuning_only|rolling",
    window="tuning|evaluation",
    part=r"\d+",
    draws="seeds|seeds_shared|seeds_independent",
    reading="|".join(FURTHER_READINGS),
    number=figure_number_pattern(SETTINGS.commodities),
    stem=r"(studies/)?\w+",


def config_keys(*keys):
    """These keys of the config, as JSON. The job sees no others, and reruns when they change."""
    whole = SETTINGS.model_dump(mode="json")
    return lambda wildcards: json.dumps(
        excerpt(whole, [key.format(**wildcards) for key in keys])
    )


def run_script(name, **own_files):
    """The parameters `command` and `code` of a rule that runs this file of scripts/.

    The command has a flag for each of the rule's wildcards, named inputs and outputs:

        python scripts/deflate_prices.py --commodity wti --quotes ... --out-prices ...

    An input without a name gets none, and only makes the job wait for it. `code` is a hash of
    the script and of the library modules that it imports, so that an edit reruns the job.

    `own_files` are lists of the workflow's own files. They get flags as inputs do, but count by
    their hashes: as inputs they would have other paths in a moved folder, and rerun the job.
    """
    path = ROOT / "scripts" / name

    # Snakemake does not watch a parameter that takes `input`, so a moved folder reruns nothing.
    def command(wildcards, input, output):
        outputs = {f"out_{key}": files for key, files in output.items()}
        # Only quicker than `python SCRIPT`. -P keeps the run's folder off the import path.
        words = ["-P", "-m", "forwardbuy.replication.workflow.start", str(path)]
        inputs = own_files | dict(input.items())
        # A figure's number only names its files.
        named = {key: value for key, value in wildcards.items() if key != "number"}
        for key, value in [*named.items(), *inputs.items(), *outputs.items()]:
            values = [value] if isinstance(value, str) else value
            words += [flag(key), *map(str, values)]
        return f"{python_command()} {shlex.join(words)}"

    def code(wildcards):
        hashes = [sha256_of(file) for files in own_files.values() for file in files]
        return [code_fingerprint(path), *hashes]

    return {"command": command, "code": code}


def python_command():
    """The start of a shell command that runs Python on this workflow's library.

    It is Snakemake's own Python, unless envs/jobs.yaml is active and names its own. It has one
    thread, so that rounding is the same on any number of cores.
    """
    library, python = shlex.quote(str(ROOT / "src")), shlex.quote(sys.executable)
    variables = f"PYTHONPATH={library}${{PYTHONPATH:+:$PYTHONPATH}} OMP_NUM_THREADS=1"
    return f"{variables} ${{FORWARDBUY_PYTHON:-{python}}}"


def extra_policies_hash(wildcards):
    """A hash of the code of each of `extra_policies`."""
    return [policy_fingerprint(policy) for policy in SETTINGS.extra_policies]


def run_folder():
    """Where the results go. A module's prefix shows only in the paths of its rules."""
    return Path(rules.fetch_prices.output.sources).parents[2]


def newer_than_any_output(wildcards):
    """A stamp's input. Without records, a newer input is Snakemake's only reason to run a job."""
    return new_file()


def saved_files(wildcards):
    """The price files that were saved by hand, so that a new or changed one is read."""
    return saved_file_stamps(SETTINGS, run_folder())


def commodities():
    """The commodities that have prices."""
    if may_lack_prices(SETTINGS):
        return available(checkpoints.list_series.get().output[0], SETTINGS.commodities)
    return list(SETTINGS.commodities)


def for_each_commodity(pattern):
    """One input for each commodity that has prices."""
    return lambda wildcards: expand(pattern, commodity=commodities())


def prices_to_fit(wildcards):
    """A commodity's prices. Too few for this fit are refused now, before any result is replaced."""
    if obstacle := SETTINGS.obstacle_to_fit(wildcards.fit, wildcards.commodity):
        sys.exit(
            f"This target needs the {wildcards.fit} fit in the tuning window, as well as the "
            f"config's own. {obstacle} The targets paper_figures and sweep can run as they are."
        )
    return f"results/{wildcards.commodity}/prices.csv"


def sources_if_own_prices(wildcards):
    """The table that shows whether a series of the user's own is the paper's."""
    series = SETTINGS.deflator, SETTINGS.commodities[wildcards.commodity]
    is_own = any(each.file or each.fred for each in series)
    return "results/sources/sources.csv" if is_own else []


def policy_demands(window):
    """The file of each policy's own demands, or none if all policies share theirs."""
    return [] if IS_SHARED else f"results/{{commodity}}/{window}/policy_demands.csv"


def in_report(path, caption, category):
    """A figure's file, which `snakemake --report` lists with its script and a caption."""

    def labels(wildcards, params):
        words = shlex.split(params.command)
        script = next(Path(word).name for word in words if word.endswith(".py"))
        return {"File": Path(path).name, "Script": f"scripts/{script}"}

    return report(
        path,
        caption=f"../../report/{caption}",
        category=category,
        subcategory="Figures",  # Labels are shown only where every file has them.
        labels=labels,
    )


def figure(stem, caption, category):
    """A figure's PDF and PNG. `snakemake --report` shows the PNG, with a caption from report/."""
    return [f"{stem}.pdf", in_report(f"{stem}.png", caption, category)]


def figure_with_numbers(stem, caption, category):
    """The outputs of a figure's rule: `figure`, as above, and `numbers`, the CSV of what it shows."""
    return {
        "figure": figure(stem, caption, category),
        "numbers": in_report(f"{stem}.csv", "numbers.rst", category),
    }


def walkthrough_in_report():
    """The walkthrough, for `snakemake --report` to offer. A run does not need it."""
    path = ROOT / "examples/walkthrough.py"
    if not path.is_file():
        return []
    caption = (
        "workflow/report/walkthrough.rst"  # From the Snakefile, whose `all` lists it.
    )
    return report(str(path), caption=caption, category="Walkthrough")


def for_reports(figures):
    """These PDFs, or their copies at the reports' own size if the config asks for another."""
    if SETTINGS.figures == Figures():
        return figures
    return lambda wildcards: [
        path.replace("figures/", REPORT_FIGURES, 1) for path in figures(wildcards)
    ]
