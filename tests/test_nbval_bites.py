"""The notebooks notice a changed solver. Each method names a constant in its tests/<method>/mutation.toml."""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from jointcalc.methods import METHODS

ROOT = Path(__file__).parents[1]
CHAPTER = "chapters/pull_through/equation.ipynb"


@pytest.fixture
def scratch(tmp_path):
    for name in ("jointcalc", "jointbook", "data", "chapters"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "tests").mkdir()
    for name in ("pyproject.toml", "_toc.yml", "references.bib", "tests/nbval.cfg"):
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def change(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, f"{old!r} must occur once in {path.name}"
    path.write_text(text.replace(old, new), encoding="utf-8")


def run(scratch, *arguments):
    environment = os.environ | {"PYTHONPATH": str(scratch), "PYTHONUTF8": "1"}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=scratch, env=environment, capture_output=True, encoding="utf-8", check=False)


def nbval(scratch, notebook):
    return run(scratch, "-m", "pytest", "--exitfirst", "--color=no", notebook)


def mutate(scratch, method):
    mutation = tomllib.loads((ROOT / "tests" / method / "mutation.toml").read_text(encoding="utf-8"))
    change(scratch / mutation["file"], mutation["old"], mutation["new"])
    return mutation["notebook"]


def test_an_unchanged_copy_passes(scratch):
    done = nbval(scratch, CHAPTER)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("method", METHODS)
def test_a_changed_constant_fails_the_chapter(scratch, method):
    done = nbval(scratch, mutate(scratch, method))
    assert done.returncode == 1, done.stdout
    assert "Cell outputs differ" in done.stdout or "AssertionError" in done.stdout, done.stdout


def test_a_changed_equation_fails_the_chapter(scratch):
    change(scratch / CHAPTER, "c0: 2.9,", "c0: 2.4,")
    done = nbval(scratch, CHAPTER)
    assert done.returncode == 1 and "Cell outputs differ" in done.stdout, done.stdout


def test_one_stored_digit_fails_the_chapter(scratch):
    """No assertion is involved here: the comparison of outputs alone must see it."""
    change(scratch / CHAPTER, "6 | 0.76 | 11825 | 175 | 11674", "6 | 0.76 | 11825 | 175 | 11675")
    done = nbval(scratch, CHAPTER)
    assert done.returncode == 1
    assert "Cell outputs differ" in done.stdout


def test_neither_a_refresh_nor_the_ledger_blesses_a_wrong_number(scratch):
    notebook = scratch / mutate(scratch, "pull_through")
    stored = notebook.read_bytes()
    refresh = run(scratch, ROOT / "jointbook" / "scripts" / "refresh.py", notebook)
    assert refresh.returncode == 1
    assert "AssertionError" in refresh.stderr
    assert notebook.read_bytes() == stored

    validate = run(scratch, "-m", "jointcalc", "validate", "--part", "pull_through")
    assert validate.returncode == 1
    assert "drift: pull_through.stated" in validate.stderr
