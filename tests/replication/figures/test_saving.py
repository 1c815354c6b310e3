"""A figure at the config's width and font, in each format, and drawn again from its job's log."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pypdf
import pytest
from conftest import ROOT
from PIL import Image

from forwardbuy.errors import ForwardbuyError
from forwardbuy.replication.config.excerpt import read_excerpt
from forwardbuy.replication.config.settings import Figures
from forwardbuy.replication.figures.drawing import panels
from forwardbuy.replication.figures.opaque import make_opaque
from forwardbuy.replication.figures.redrawing import redraw
from forwardbuy.replication.figures.saving import save, save_figure
from forwardbuy.replication.workflow.job import Job
from forwardbuy.style import house_style, page_settings

POINTS_PER_MM = 72 / 25.4
SEVEN = "figures/fig07_wti_weight_costs"


def config(**changes):
    return read_excerpt(json.dumps({"figures": Figures(**changes).model_dump()}))


@house_style()
def two_panels():
    figure, [row] = panels(1, 2, 2.0)
    for axes in row:
        axes.plot([0, 1], [1, 2], "o-")
        axes.set_xlabel("Risk weight $k$")
    return figure


def width_mm(pdf):
    return float(pypdf.PdfReader(pdf).pages[0].mediabox.width) / POINTS_PER_MM


def test_every_format_has_the_same_bytes_each_time_and_the_defaults_are_the_reports(
    tmp_path, monkeypatch
):
    endings = "pdf", "png", "svg", "tiff", "eps"
    for name, settings in (("a", config()), ("b", read_excerpt("{}"))):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(ord(name)))  # matplotlib's idea of now
        save_figure([tmp_path / f"{name}.{ending}" for ending in endings], settings, two_panels)
    for ending in endings:
        assert (tmp_path / f"a.{ending}").read_bytes() == (tmp_path / f"b.{ending}").read_bytes()


def test_a_tiff_is_rgb_at_600_dpi_and_compressed_without_loss(tmp_path):
    save_figure([tmp_path / "a.tiff"], config(width_mm=127), two_panels)
    with Image.open(tmp_path / "a.tiff") as image:
        assert (image.mode, image.width) == ("RGB", 3000)
        assert (image.info["dpi"], image.info["compression"]) == ((600, 600), "tiff_lzw")


@house_style()
def translucent():
    figure, [[axes]] = panels(1, 1, 2.0)
    axes.fill_between([0, 1], 0, 1, color="blue", alpha=0.15, lw=0, label="Band")
    axes.stairs([1, 2], [2.1, 2.5, 2.9], fill=True, color="red", alpha=0.75)
    axes.bar([4], [1], facecolor="none", edgecolor="black", alpha=0.5)
    axes.plot([1.5], [1.5], "o", color="green", ms=20, mew=0, alpha=0.5)
    axes.set_yticks([0.5])
    axes.grid(axis="y", color="black", lw=2)
    axes.legend()
    return figure


def test_an_opaque_figure_has_the_same_colours_and_hides_no_line(tmp_path):
    figure, pictures = translucent(), []
    for _ in range(2):
        save(figure, [tmp_path / "a.png"])
        with Image.open(tmp_path / "a.png") as image:
            pictures.append(np.asarray(image.convert("RGB"), float))
        make_opaque(figure)
    before, after = pictures
    assert (np.abs(before - after).max(axis=2) > 3).mean() < 0.01
    assert after[before.max(axis=2) < 50].max() < 100


def test_an_eps_has_nothing_translucent_and_changes_no_other_format(tmp_path, caplog):
    save(translucent(), [tmp_path / "a.eps", tmp_path / "a.pdf"])
    save(translucent(), [tmp_path / "b.pdf"])
    assert "transparency" not in caplog.text
    assert b"0.85 0.85 1 setrgbcolor" in (tmp_path / "a.eps").read_bytes()
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


def test_the_width_and_the_font_reach_the_file(tmp_path):
    save_figure([pdf := tmp_path / "a.pdf"], config(width_mm=85, font="DejaVu Serif"), two_panels)
    assert width_mm(pdf) == pytest.approx(85)
    fonts = pypdf.PdfReader(pdf).pages[0]["/Resources"]["/Font"].values()
    assert all("DejaVuSerif" in font.get_object()["/BaseFont"] for font in fonts)


def test_a_font_that_is_not_installed_is_refused_with_the_nearest_that_is(tmp_path):
    with pytest.raises(ForwardbuyError, match=r"figures\.font: .*'dejavu serrif'.* DejaVu Serif\."):
        save_figure([tmp_path / "a.pdf"], config(font="dejavu serrif"), two_panels)


def test_nothing_is_drawn_without_a_path():
    save_figure([], config(), lambda: pytest.fail("It was drawn."))


@pytest.mark.parametrize(
    ("width", "font_size", "columns"), [(165.1, 9, 2), (85, 9, 1), (165.1, 14, 1), (110, 7, 2)]
)
def test_panels_stack_when_they_are_too_narrow_for_their_font(width, font_size, columns):
    with house_style(page_settings(width, "STIXGeneral", font_size)):
        _, grid = panels(2, 2, 4.0, sharey="row")
        assert grid[0, 0].set_xlabel("k").get_fontsize() == font_size
    assert grid.shape == (2, 2)
    assert len({axes.get_position().x0 for axes in grid.flat}) == columns
    grid[0, 0].set_ylim(3, 4)
    assert [axes.get_ylim() == (3, 4) for axes in grid.flat] == [True, True, False, False]
    assert np.all(np.diff([axes.get_position().y0 for axes in grid.flat]) <= 0)


def test_a_narrow_figure_is_redrawn_as_it_is_for_svg_and_at_full_size_for_the_report(
    built, tmp_path
):
    shutil.copytree(built / "results", tmp_path / "results")
    log = (built / "logs/plot_weight_costs_fig07_wti.log").read_text()
    entry = json.loads(log.partition("Finished: ")[2])
    narrow = entry["config"] | {"figures": Figures(width_mm=85).model_dump()}
    command = [sys.executable, ROOT / "scripts/plot_weight_costs.py", "--commodity", "wti"]
    for name, paths in entry["inputs"].items():
        command += [
            "--" + name.replace("_", "-"),
            *(p.replace("forwardbuy:", f"{ROOT}/") for p in paths),
        ]
    command += ["--out-figure", f"{SEVEN}.pdf", "--out-numbers", f"{SEVEN}.csv"]
    command += ["--config", json.dumps(narrow), "--log", "logs/seven.log"]
    subprocess.run(command, cwd=tmp_path, check=True)

    job = Job("redraw_figure", {}, {}, {}, read_excerpt("{}"), tmp_path)
    for_report = SEVEN.replace("figures/", "figures/report/") + ".pdf"
    for copy in (f"{SEVEN}.svg", for_report):
        redraw(f"{SEVEN}.pdf", [copy], job)
    assert width_mm(tmp_path / f"{SEVEN}.pdf") == pytest.approx(85)
    assert 'width="240.94' in (tmp_path / f"{SEVEN}.svg").read_text()
    assert (tmp_path / for_report).read_bytes() == (built / f"{SEVEN}.pdf").read_bytes()

    (tmp_path / "logs/seven.log").unlink()
    with pytest.raises(ForwardbuyError, match="--forcerun"):
        redraw(f"{SEVEN}.pdf", [for_report], job)
