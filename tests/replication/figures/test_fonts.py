"""A label that the bundled fonts lack is drawn with a system font, or is reported once."""

import io
import subprocess
import sys
import warnings

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure
from pypdf import PdfReader

from forwardbuy.errors import ForwardbuyWarning
from forwardbuy.replication.figures.drawing import panels
from forwardbuy.replication.figures.fonts import typst_needs_system_fonts
from forwardbuy.replication.figures.saving import save
from forwardbuy.style import legend_below

KOREAN = "알루미늄"


def write_font(path, family, characters, weight):
    """Write a font that draws each character as a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    pen.lineTo((500, 700))
    pen.lineTo((900, 0))
    pen.closePath()
    names = {ord(character): f"uni{ord(character):04X}" for character in characters}
    glyphs = [".notdef", *names.values()]
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(glyphs)
    builder.setupCharacterMap(names)
    builder.setupGlyf(dict.fromkeys(glyphs, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 100)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
    builder.setupOS2(usWeightClass=weight, sTypoAscender=800, sTypoDescender=-200, fsType=0)
    builder.setupPost()
    builder.save(path)


@pytest.fixture(autouse=True)
def system_fonts(monkeypatch):
    """Stand in for a system that has no fonts, and that matplotlib's cache knows nothing of."""
    paths = []
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [*font_manager.fontManager.ttflist])
    return paths


@pytest.fixture
def install(system_fonts, tmp_path):
    def install_font(family, characters=KOREAN, weight=400):
        path = tmp_path / f"{family}.ttf"
        write_font(path, family, characters, weight)
        system_fonts.append(str(path))

    return install_font


def labelled(label):
    figure, [[axes]] = panels(1, 1, 2)
    axes.plot([1, 2], label=label.split("$")[0])
    axes.set_title(f"{label}, fitted in real time")
    legend_below(figure, axes)
    return figure


def embedded_fonts(content):
    fonts = PdfReader(io.BytesIO(content)).pages[0]["/Resources"]["/Font"]
    return " ".join(font.get_object()["/BaseFont"] for font in fonts.values())


def saved_quietly(label, folder):
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        save(labelled(label), [folder / "figure.pdf", folder / "figure.png"])
    return (folder / "figure.pdf").read_bytes()


@pytest.mark.parametrize("label", [KOREAN, f"Variance, ({KOREAN})$^2$", f"{KOREAN}$k$"])
def test_a_system_font_draws_what_the_bundled_ones_cannot(label, install, tmp_path, caplog):
    # A label with mathematics has one font, which must have its Latin letters too.
    install("Hangul", KOREAN + (", fitted in real time" if "$k$" in label else ""))
    assert "Hangul" in embedded_fonts(saved_quietly(label, tmp_path))
    assert "glyph" not in caplog.text


def test_two_scripts_take_two_fonts(install, tmp_path):
    install("Korean")
    install("Chinese", "鋁")
    fonts = embedded_fonts(saved_quietly(f"{KOREAN} 鋁", tmp_path))
    assert "Korean" in fonts and "Chinese" in fonts


def test_the_choice_is_a_whole_regular_font_in_any_order(install, system_fonts, tmp_path):
    install("Partial", KOREAN[:2])
    install("Heavy", weight=700)
    install("LastResort")
    install("Whole")
    install("WholeToo")
    (tmp_path / "damaged.ttf").write_text("not a font")
    system_fonts.append(str(tmp_path / "damaged.ttf"))
    first = saved_quietly(KOREAN, tmp_path)
    system_fonts.reverse()
    assert saved_quietly(KOREAN, tmp_path) == first
    assert "Whole" in embedded_fonts(first) and "WholeToo" not in embedded_fonts(first)


def test_ordinary_labels_never_look_at_the_system(monkeypatch, tmp_path):
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: pytest.fail("It searched."))
    saved_quietly("Café, Алюминий, Χαλκός (€)", tmp_path)
    assert not typst_needs_system_fonts(["₩ per tonne, k ≥ 1", "Café, Алюминий, Χαλκός (€)"])


@pytest.mark.parametrize("label", [KOREAN, f"({KOREAN})$^2$", f"{KOREAN}, $k$"])
def test_a_label_that_no_font_draws_is_reported_once(label, tmp_path, caplog):
    with pytest.warns(ForwardbuyWarning, match=f"{KOREAN}.*install a font") as caught:
        save(labelled(label), [tmp_path / "figure.pdf", tmp_path / "figure.png"])
    assert len(caught) == 1
    assert "glyph" not in caplog.text


@pytest.mark.skipif(sys.platform != "linux", reason="gives Typst its fonts through fontconfig")
@pytest.mark.parametrize("is_installed", [True, False])
def test_typst_draws_a_label_with_a_system_font_or_reports_it(
    install, is_installed, tmp_path, monkeypatch
):
    install("Reported", KOREAN if is_installed else "鋁")
    (tmp_path / "fonts.conf").write_text(f"<fontconfig><dir>{tmp_path}</dir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    # In a process of its own, since Typst may remember the system's fonts.
    code = f"""
import sys, typst
from forwardbuy.replication.figures.fonts import typst_needs_system_fonts
is_needed = typst_needs_system_fonts(["Tin", "{KOREAN}", "{KOREAN}"])
text = "Tin and {KOREAN}".encode()
sys.stdout.buffer.write(typst.compile(text, ignore_system_fonts=not is_needed))"""
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code], check=True, capture_output=True
    )
    assert run.stderr.decode().count(f"label '{KOREAN}'") == (0 if is_installed else 1)
    if is_installed:
        assert "Reported" in embedded_fonts(run.stdout)


def test_ordinary_reports_import_nothing_heavy():
    code = (
        "import sys\n"
        "from forwardbuy.replication.figures.fonts import typst_needs_system_fonts\n"
        "assert not typst_needs_system_fonts(['Café', 'Алюминий', 'Χαλκός (€)'])\n"
        "assert not {'matplotlib', 'numpy'} & set(sys.modules)\n"
    )
    subprocess.run([sys.executable, "-X", "utf8", "-c", code], check=True)


def test_saving_makes_the_folder_and_draws_once_for_each_file(tmp_path):
    figure, draws = labelled("Tin"), []
    figure.canvas.mpl_connect("draw_event", draws.append)
    save(figure, [tmp_path / "new" / "figure.pdf", tmp_path / "new" / "figure.png"])
    assert {path.name for path in (tmp_path / "new").iterdir()} == {"figure.pdf", "figure.png"}
    assert len(draws) == 2


def test_a_failed_drawing_leaves_the_old_file(tmp_path):
    path = tmp_path / "figure.pdf"
    path.write_text("old")
    figure = Figure()
    figure.text(0, 0, r"$\nonsense$")
    with pytest.raises(ValueError, match="nonsense"):
        save(figure, [path])
    assert path.read_text() == "old"
