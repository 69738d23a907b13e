import sys
from xml.etree import ElementTree

import pytest

from tests.comparison.rules import lines, longest
from ualbp import InputError, MissingExtraError
from ualbp.comparison import compare


@pytest.fixture
def result(paper_example):
    return compare({"[a]_1 & 50%\x1b": paper_example}, {"ctm": "ctm", r"$\x^2$": longest})


def test_the_terminal_shows_both_tables(result):
    shown = [" ".join(line.split()) for line in str(result).splitlines()]
    assert shown[3:6] == [
        r"[a]_1 & 50%\x1b 12 Stations 5 5 5",
        "Smoothness 1.8439 4.0497",
        "Efficiency % 83.33 83.33",
    ]
    assert shown[8] == "Rule Wins Optimal Failed Stations Gap % Seconds"
    assert shown[10].startswith("ctm 1 1 0 5 0.00 ")


def test_latex_is_escaped(result, tmp_path):
    result.write(tmp_path / "tables.tex")
    text = (tmp_path / "tables.tex").read_text()
    assert r"{[}a]\_1 \& 50\%\textbackslash{}x1b & 12 & Stations & 5 & 5 & 5 \\" in text
    assert r"\$\textbackslash{}x\textasciicircum{}2\$" in text


def test_a_long_latex_table_comes_in_pieces(tmp_path):
    compare(lines(13), "spt", output=tmp_path / "tables.tex")
    text = (tmp_path / "tables.tex").read_text()
    assert text.count(r"\begin{tabular}") == text.count(r"\end{tabular}") == 3
    assert text.count("& Smoothness &") == 13


def test_the_plot_names_each_rule_as_text(result, tmp_path):
    result.write(tmp_path / "wins.svg")
    assert {"ctm", r"$\x^2$"} < set(ElementTree.parse(tmp_path / "wins.svg").getroot().itertext())


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("csv", b"case,"), ("TEX", b"% "), ("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")],
)
def test_only_a_comparisons_own_files_are_replaced(result, tmp_path, suffix, start):
    path = tmp_path / f"out.{suffix}"
    result.write(path)
    result.write(path)
    assert path.read_bytes().startswith(start)
    path.write_bytes(start + b"a year of work")
    for write in (result.write, lambda path: compare(lines(1), output=path)):
        with pytest.raises(InputError, match="something other than a comparison"):
            write(path)
    assert path.read_bytes() == start + b"a year of work"


def test_a_missing_matplotlib_is_noticed_before_the_study(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(MissingExtraError, match="'plot' extra"):
        compare(lines(1), output=[tmp_path / "results.csv", tmp_path / "wins.png"])
    assert not list(tmp_path.iterdir())


def test_a_wide_latex_table_comes_in_pieces(tmp_path):
    compare(lines(1), seeds=1, output=tmp_path / "tables.tex")
    headers = [
        row.removesuffix(r" \\").split(" & ")
        for row in (tmp_path / "tables.tex").read_text().splitlines()
        if row.startswith("Case")
    ]
    assert max(map(len, headers)) <= 8
    assert sum(len(header) - 3 for header in headers) == 1 + 13
