"""The docs' examples run as printed, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner
from conftest import ROOT

import forwardbuy
from forwardbuy.cli.main import main

PAGES = [
    path
    for pattern in ("*.md", "*/*.md", "data/*/*.md")
    for path in sorted(ROOT.glob(pattern))
    if not path.parent.name.startswith(".")
]
EXAMPLES = [
    pytest.param(command.replace("\\\n", ""), printed, id=f"{page.name}: {command[:20]}")
    for page in PAGES
    for command, printed in re.findall(
        r"```console\n\$ forwardbuy (.*?)(?<!\\)\n(.*?)```", page.read_text(), re.DOTALL
    )
]
BUYERS_COMMANDS = sorted(
    {
        line
        for page in (ROOT / "README.md", ROOT / "docs" / "buying.md")
        for line in re.findall(r"(?m)^forwardbuy (\w+ --example .*)", page.read_text())
    }
)


@pytest.fixture
def folder_with_items(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples" / "exports", tmp_path, dirs_exist_ok=True)
    assert CliRunner().invoke(main, ["example-items", "items.xlsx"]).exit_code == 0


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.usefixtures("folder_with_items")
@pytest.mark.parametrize(("command", "printed"), EXAMPLES)
def test_commands(command, printed):
    result = CliRunner().invoke(main, shlex.split(command))
    is_stop = printed.startswith("Error:")
    assert result.exit_code == int(is_stop)
    shown = result.stderr if is_stop else result.stdout
    assert doctest.OutputChecker().check_output(printed, shown, doctest.ELLIPSIS)


@pytest.mark.usefixtures("folder_with_items")
@pytest.mark.parametrize("command", BUYERS_COMMANDS)
def test_commands_shown_without_their_output(command):
    result = CliRunner().invoke(main, shlex.split(command))
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize("command", ["plan", "backtest"])
def test_every_option_is_in_the_reference(command):
    text = "".join((ROOT / "docs" / name).read_text() for name in ("reference.md", "files.md"))
    flags = re.findall(r"(?m)^  (--[\w-]+)", CliRunner().invoke(main, [command, "--help"]).stdout)
    assert len(flags) > 20
    assert [flag for flag in flags if not re.search(rf"`{flag}[` ]", text)] == []


def test_api_page():
    page = ROOT / "docs" / "api.md"
    assert tuple(doctest.testfile(str(page), module_relative=False)) == (0, 10)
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


def test_links_to_headings():
    links = [
        (page.parent / path if path else page, anchor)
        for page in PAGES
        for path, anchor in re.findall(r"\]\(([^)#:]*)#([^)]+)\)", page.read_text())
    ]
    assert [(page.name, anchor) for page, anchor in links if anchor not in anchors_of(page)] == []
