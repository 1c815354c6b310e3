"""The picture in docs/workflow.md is Snakemake's own graph of the rules."""

import re

from conftest import ROOT
from workflow_runs import Project

LEFT_OUT = {"begin_records", "draw_diagrams", "paper_figures"}


def picture_of(rulegraph):
    """Mermaid for Snakemake's graph, with one box for all the rules that plot."""
    names = {
        node: "figures" if rule.startswith("plot_") else rule
        for node, rule in re.findall(r"(id\d+)\[(\w+)\]", rulegraph)
    }
    arrows = {
        f"    {names[source]} --> {names[target]}"
        for source, target in re.findall(r"(id\d+) --> (id\d+)", rulegraph)
        if LEFT_OUT.isdisjoint([names[source], names[target]])
    }
    return "\n".join(
        ["```mermaid", "flowchart TB", '    figures(["plot_*"])', *sorted(arrows), "```"]
    )


def test_the_picture_is_the_graph_of_paper_figures(tmp_path):
    picture = picture_of(Project.clone(tmp_path).run("paper_figures", "--rulegraph", "mermaid-js"))
    page = (ROOT / "docs" / "workflow.md").read_text()
    assert picture in page, f"docs/workflow.md should open with:\n{picture}"
