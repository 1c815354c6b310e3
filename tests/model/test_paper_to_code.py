"""The examples in the model's docstrings, and the tables of docs/model.md that lead to its code."""

import doctest
import re
from importlib import import_module
from inspect import getdoc
from operator import attrgetter

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from forwardbuy.model.forecasts import Outlook
from forwardbuy.model.policies import simulate, simulate_literally
from forwardbuy.replication.experiment.parameters import RiskWeights
from forwardbuy.replication.experiment.solutions import paper_allowances, solve_windows

PACKAGE = ROOT / "src/forwardbuy"
PAGE = (ROOT / "docs/model.md").read_text(encoding="utf-8")
MODULES = sorted(path.stem for path in (PACKAGE / "model").glob("[a-z]*.py"))
WITH_EXAMPLES = {"catalogue", "forecasts", "policies", "prices", "programs", "public_programs"}
IN_THE_PAPER = {
    *(f"Equation ({number})" for number in (1, 2, 3, 4, 5, 7, 12)),
    *("IM(i,j)", "IM(i)", "OM(i)", "RM(i)", "SM(i,j)"),
    *(f"Figure {number}" for number in (1, 2, 3)),
}


def table_under(heading):
    """Return the cells of the first table of a section, without its header."""
    section = PAGE.split(f"## {heading}\n")[1].split("\n#")[0]
    rows = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in row] for row in rows[2:]]


def linked_file(cell):
    return ROOT / re.search(r"\]\(\.\./(.+?)\)", cell)[1]


def functions_in(cell, path):
    """Return what a cell names, each of which must be defined in that file."""
    module = import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    functions = [attrgetter(name)(module) for name in re.findall(r"`([\w.]+)`", cell)]
    assert functions, cell
    assert {function.__module__ for function in functions} == {module.__name__}
    return functions


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_run(name):
    failed, attempted = doctest.testmod(import_module(f"forwardbuy.model.{name}"))
    assert not failed
    assert attempted or name not in WITH_EXAMPLES


def test_the_table_leads_to_a_function_whose_help_cites_the_paper():
    rows = table_under("From the paper to the code")
    assert {label for label, *_ in rows} >= IN_THE_PAPER
    for label, _, file, names in rows:
        function, *_ = functions_in(names, linked_file(file))
        if label in IN_THE_PAPER:
            assert label.lower() in " ".join(getdoc(function).lower().split()), label


def test_the_steps_of_figure_3_name_functions_that_exist():
    rows = table_under("Checking Figure 3")
    assert rows
    for step, file, names in rows:
        assert all(map(callable, functions_in(names, linked_file(file)))), step


@pytest.mark.parametrize("policy", ["original", "revised"])
@pytest.mark.parametrize("risk_weight", [1, 50, 1000])
def test_the_fast_form_orders_what_the_printed_algorithm_does(policy, risk_weight):
    generator = np.random.default_rng(0)
    months = pd.period_range("2001-01", periods=8, freq="M")
    means = generator.normal(10, 1, (8, 3))
    covariances = np.tile(np.minimum.outer([1.0, 2, 3], [1.0, 2, 3]), (8, 1, 1))
    outlook = Outlook(months, np.full(8, 10.0), means, covariances)
    demands = generator.uniform(50, 150, (8, 2))
    holding_cost = 0.1
    weights = RiskWeights((), {policy: risk_weight}, mean_demand=100)

    solutions = solve_windows({"evaluation": outlook}, holding_cost, "backward")
    [allowances] = [each for each in paper_allowances(solutions, weights) if each.policy == policy]
    fast = simulate(allowances, demands)
    risk_aversion = weights.risk_aversion(risk_weight)
    printed = simulate_literally(policy, outlook, holding_cost, risk_aversion, demands)

    assert fast.orders == pytest.approx(printed.orders, abs=1e-6)
    assert fast.orders != pytest.approx(demands)  # Agreeing never to buy ahead would prove little.
