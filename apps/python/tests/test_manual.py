"""The Python blocks of the manual print what the text blocks after them show."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

import dask
import pytest

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize("page", ["../README.md", "python.md", "recipes/python.md"])
def test_a_page_prints_what_it_shows(
    page: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    monkeypatch.chdir(shutil.copytree(DOCS / "recipes", tmp_path / "recipes"))
    monkeypatch.setenv("MPLBACKEND", "agg")
    text = (DOCS / page).read_text(encoding="utf-8")
    code, shown = ("".join(re.findall(f"^```{kind}\n(.*?)^```", text, re.M | re.S)) for kind in ("python", "text"))
    with dask.config.set(scheduler="sync"):
        exec(code, {})
    assert shown
    assert capsys.readouterr().out.split() == shown.split()
