"""The docs' examples run as printed, and their links lead somewhere."""

import doctest
import re
import shlex

import pytest
from click.testing import CliRunner
from conftest import ROOT

import forwardbuy
from forwardbuy.cli.main import main

PAGES = [
    path
    for pattern in ("*.md", "*/*.md", "data/snapshot/*.md")
    for path in sorted(ROOT.glob(pattern))
    if not path.parent.name.startswith(".")
]
EXAMPLES = [
    pytest.param(command, printed, id=f"{page.name}: {command[:20]}")
    for page in PAGES
    for command, printed in re.findall(
        r"```console\n\$ forwardbuy (.*?)\n(.*?)```", page.read_text(), re.DOTALL
    )
]


@pytest.mark.parametrize(("command", "printed"), EXAMPLES)
def test_commands(command, printed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, shlex.split(command))
    assert result.exit_code == 0
    assert doctest.OutputChecker().check_output(printed, result.stdout, doctest.ELLIPSIS)


def test_api_page():
    page = ROOT / "docs" / "api.md"
    assert tuple(doctest.testfile(str(page), module_relative=False)) == (0, 7)
    assert all(
        getattr(forwardbuy, name) and f"`{name}" in page.read_text() for name in forwardbuy.__all__
    )


def test_links():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    ]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert len(links) > 20
