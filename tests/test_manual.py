"""The manual says what is so."""

import json
import re
import shutil
from pathlib import Path

import pytest

from lotsched import make_plan, solve
from lotsched.cli import main
from lotsched.examples import example_paths
from lotsched.plan import KINDS
from lotsched.plan.columns import fields_of
from lotsched_app.window.manual import anchor_of, manual_pages

ROOT = Path(__file__).parent.parent
PAGES = sorted((ROOT / "docs").glob("*.md"))


def text_of(path):
    return (ROOT / path).read_text(encoding="utf-8")


def code_in(path, language):
    return re.search(rf"```{language}\n(.*?)```", text_of(path), re.DOTALL)[1]


def test_the_index_lists_every_page():
    assert set(manual_pages()) == {page.stem for page in PAGES}


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_every_link_and_picture_is_there(page):
    for name, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        if heading:
            assert heading in map(anchor_of, re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE))


def test_the_file_format_names_every_field():
    text = text_of("docs/file-format.md")
    for kind in KINDS.values():
        names = [*fields_of(kind.SETTINGS), *(name for table in kind.TABLES for name in (table.name, *table.fields))]
        assert [name for name in names if f"`{name}`" not in text] == []


def test_the_sample_file_solves():
    assert solve(make_plan(json.loads(code_in("docs/file-format.md", "json"))), max_moves=20_000).keeps_rules


def test_the_sample_script_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example_paths()["tyres"], tmp_path)
    exec(code_in("docs/scripting.md", "python"), {})
    assert capsys.readouterr().out.startswith("optimal")


def test_the_readme_shows_what_its_example_prints(capsys):
    main(["solve", str(example_paths()["tyres"])])
    printed = re.sub(r"in [\d.]+ s", "in 0.0 s", capsys.readouterr().out)
    assert printed in text_of("README.md")
