"""The manual's commands, and the README's Python. Sphinx runs the manual's Python."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import pytest

from tests.lines import ROOT


def commands(page):
    """Yield each '$ ualbp' command of a page with the output shown beneath it."""
    blocks = re.findall(r"code-block:: console\n((?:\n| .*\n)+)", page.read_text("utf-8"))
    for block in blocks:
        for example in re.split(r"^\$ ", textwrap.dedent(block), flags=re.MULTILINE)[1:]:
            command, _, shown = example.partition("\n")
            yield shlex.split(command), shown.strip()


PAGES = [page for page in sorted((ROOT / "docs").glob("*.rst")) if any(commands(page))]


def test_there_are_commands_to_run():
    assert "tutorial.rst" in [page.name for page in PAGES]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_print_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for words, shown in commands(page):
        done = subprocess.run(
            [sys.executable, "-X", "utf8", "-u", "-m", *words],
            cwd=tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        assert done.returncode == ("Not feasible" in shown), done.stdout
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown or "...", done.stdout, flags), done.stdout


def test_the_readme_example():
    result = doctest.testfile(str(ROOT / "README.rst"), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
