"""Each user's policy imports its own neighbours, and an edit to any of them is noticed."""

import sys
from itertools import permutations
from pathlib import Path

import pytest

from forwardbuy import ForwardbuyError, example_prices, plan
from forwardbuy.buying.writing.backtest_page import policy_words
from forwardbuy.loading import load_extra_policies, load_policy
from forwardbuy.model.catalogue import PAPER_MODEL, recommended
from forwardbuy.replication.workflow.code import policy_files

POLICY = """
from forwardbuy import Policy
{at_top}
def waiting(price, forecast, holding_cost):
    "Expect a shift."
    {inside}
    return price + SHIFT
mine = Policy("{name}", rule=waiting)
"""
IMPORTS = {
    "from helper import SHIFT": ["helper.py"],
    "from .helper import SHIFT": ["__init__.py", "helper.py"],
    "from . import helper; SHIFT = helper.SHIFT": ["__init__.py", "helper.py"],
    "from . import SHIFT": ["__init__.py", "helper.py"],
    "from tools import SHIFT": ["tools/__init__.py", "tools/shift.py"],
    "from bare.shift import SHIFT": ["bare/shift.py"],
}
UNTRACED = [
    "import importlib; SHIFT = importlib.import_module('helper').SHIFT",
    "import sys; sys.path.insert(0, __file__[:-9] + 'bare'); from shift import SHIFT",
]


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_policy(name, shift, at_top="", inside=""):
    files = dict.fromkeys(["helper.py", "tools/shift.py", "bare/shift.py"], f"SHIFT = {shift}")
    files["__init__.py"] = "from .helper import SHIFT"
    files["tools/__init__.py"] = "from .shift import SHIFT"
    files["policy.py"] = POLICY.format(name=name, at_top=at_top, inside=inside)
    for path, text in files.items():
        Path(name, path).parent.mkdir(exist_ok=True, parents=True)
        Path(name, path).write_text(text)
    return f"{name}/policy.py:mine"


@pytest.mark.parametrize("where", ["at_top", "inside"])
@pytest.mark.parametrize("statement", [*IMPORTS, *UNTRACED])
def test_each_policy_has_its_own_neighbours_in_any_order(statement, where):
    shifts = {"a": 1, "b": 2}
    references = [write_policy(name, shifts[name], **{where: statement}) for name in shifts]
    search_path = list(sys.path)
    for order in permutations(references):
        for policy in load_extra_policies(order)[::-1] * 2:
            assert policy.rule(10, None, 0) == 10 + shifts[policy.name]
    assert sys.path == search_path
    assert not {"helper", "tools", "bare", "shift"} & set(sys.modules)
    assert not list(Path().rglob("__pycache__"))


def test_a_neighbour_comes_before_the_working_directorys_module(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)  # As under `python -m forwardbuy`.
    Path("helper.py").write_text("SHIFT = 7")
    write_policy("lab", 2, at_top="from helper import SHIFT")
    by_file = write_policy("a", 1, inside="from helper import SHIFT")
    policies = load_extra_policies(["lab.policy:mine", by_file])
    assert [policy.rule(0, None, 0) for policy in policies] == [7, 1]


def test_a_neighbour_shadows_no_library(monkeypatch):
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    reference = write_policy("a", 1, at_top="from colorsys import ONE_THIRD as SHIFT")
    Path("a/colorsys.py").write_text("ONE_THIRD = 5")
    assert load_policy(reference).rule(0, None, 0) == 1 / 3


def test_a_loaded_policy_keeps_its_names_and_its_built_in_parts():
    policy = load_policy(write_policy("a", 1, inside="import absent"))
    assert policy.forecaster is PAPER_MODEL
    assert load_policy("forwardbuy.model.catalogue:recommended") is recommended
    assert "waiting (Expect a shift)" in policy_words(policy)
    with pytest.raises(ForwardbuyError, match=r"ModuleNotFoundError at line 6 of policy\.py"):
        plan(example_prices(), 100, policy=policy)


@pytest.mark.parametrize(("statement", "neighbours"), IMPORTS.items())
def test_a_policys_files_are_those_that_it_imports(tmp_path, statement, neighbours):
    reference = write_policy("a", 1, inside=statement)
    assert set(policy_files(reference, tmp_path)) == {"policy.py", *neighbours}
    Path("link.py").symlink_to("a/policy.py")
    assert set(policy_files("link.py:mine", tmp_path)) == {"link.py", *neighbours}
