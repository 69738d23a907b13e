import pytest
from hypothesis import given
from hypothesis import strategies as st

from ualbp.report.terminal import columns_taken, printable, table_text, wrapped


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("\x1b]0;title\x07", r"\x1b]0;title\x07"),
        ("\x9b2J", r"\x9b2J"),
        ("a\r\nb", r"a\r\nb"),
        ("\u202egnp", r"\u202egnp"),
        ("\udc80", r"\udc80"),
        ("装配 ığ [/red] :smile:", "装配 ığ [/red] :smile:"),
    ],
)
def test_only_control_characters_are_changed(text, shown):
    assert printable(text) == shown


def test_wide_characters_keep_columns_aligned():
    table = table_text(["Task", "Time"], [["安装前轮", 1], ["a", 20]], title="T", right=[1])
    assert table.splitlines() == [
        "T",
        "Task      Time",
        "--------  ----",
        "安装前轮     1",
        "a           20",
    ]


def test_cells_are_never_cut():
    assert "x" * 500 in table_text(["Name"], [["x" * 500]])


def test_a_table_may_have_no_rows():
    assert table_text(["Name"], []) == "Name\n----"


@given(st.lists(st.text("ab装", min_size=1, max_size=30)), st.integers(6, 20))
def test_wrapping_loses_nothing_and_keeps_the_width(words, width):
    lines = wrapped(words, width, indent="  ")
    assert "".join(lines).replace(" ", "") == "".join(words)
    assert all(columns_taken(line) <= width for line in lines)
