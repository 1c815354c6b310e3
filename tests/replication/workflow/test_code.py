"""A job's fingerprint follows the library's files that Python would run for it."""

import pytest

from forwardbuy.replication.workflow import code

FILES = ["__init__", "top", "model/__init__", "model/shift", "model/deep/__init__", "model/deep/x"]


@pytest.mark.parametrize(
    ("statement", "imported"),
    [
        ("", []),
        ("from .shift import SHIFT", ["model/shift"]),
        ("from .shift import *", ["model/shift"]),
        ("from . import shift", ["model/shift"]),
        ("def f():\n from .. import top", ["top"]),
        ("from ..top import SHIFT", ["top"]),
        ("try:\n f()\nexcept OSError:\n from .. import top", ["top"]),
        ("try:\n f()\nfinally:\n from .. import top", ["top"]),
        ("match f():\n case 1:\n  from .. import top", ["top"]),
        ("for x in f():\n pass\nelse:\n with x:\n  from .. import top", ["top"]),
        ("from .deep import SHIFT", ["model/deep/__init__", "model/deep/x"]),
        ("import forwardbuy.model.deep", ["model/deep/__init__", "model/deep/x"]),
        ("if TYPE_CHECKING:\n from . import shift\nelse:\n from .. import top", ["top"]),
    ],
)
def test_only_an_edit_to_an_imported_file_counts(tmp_path, monkeypatch, statement, imported):
    monkeypatch.setattr(code, "_SOURCE_ROOT", tmp_path / "src")
    library, script = tmp_path / "src/forwardbuy", tmp_path / "script.py"
    (library / "model/deep").mkdir(parents=True)
    for name in FILES:
        (library / f"{name}.py").touch()
    (library / "model/deep/__init__.py").write_text("from .x import SHIFT")
    (library / "model/used.py").write_text(statement)
    script.write_text("from forwardbuy.model.used import f")

    noticed = set()
    for name in FILES:
        before = code.code_fingerprint.__wrapped__(script)
        with (library / f"{name}.py").open("a") as file:
            file.write("\nSHIFT = 1")
        if code.code_fingerprint.__wrapped__(script) != before:
            noticed.add(name)
    assert noticed == {"__init__", "model/__init__", *imported}
