"""What --help shows."""

import re

import pytest

from ualbp.cli import main

TERMS = ["factory lines", "workers"]


@pytest.mark.parametrize(
    ("command", "headings"),
    [
        ("solve", ["output", "reading a table", "rebalancing", *TERMS, "priority rules"]),
        ("check", ["reading a table", *TERMS]),
        ("board", ["the board", "reading a table", "rebalancing", *TERMS, "priority rules"]),
        ("what-if", ["reading a table", *TERMS]),
        ("compare", ["output", *TERMS, "priority rules", "long studies"]),
    ],
)
def test_the_plain_line_comes_first_and_every_flag_has_a_heading(command, headings, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    text = capsys.readouterr().out
    assert re.findall(r"^(\w[\w ]*):$", text, re.MULTILINE)[2:] == ["balancing", *headings]
    assert re.findall(r"--[\w-]+", text.partition("balancing:")[0]) == ["--help"]
