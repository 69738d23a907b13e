import re

import pytest

from tests.report import plans
from ualbp import explain, solve

PAPER_PLAN = """\
U-line of 12 tasks, by rule ctm

Station  Front  Back    Load  Idle
-------  -----  ------  ----  ----
      1  -      11, 12    11     1
      2  1      8         11     1
      3  4, 2   9, 10     11     1
      4  5, 3   -         10     2
      5  6, 7   -          7     5

Stations:         5
Cycle time:       12
Efficiency:       83.33 %
Smoothness index: 1.8439
Proven optimal: no plan with this cycle time has fewer stations."""


def test_the_papers_plan():
    assert str(plans.paper_plan()) == PAPER_PLAN


def test_a_straight_line_has_no_back(paper_example):
    text = str(solve(paper_example, rule="ctm", layout="straight"))
    assert text.splitlines()[2].split() == ["Station", "Tasks", "Load", "Idle"]


def test_descriptions_empty_stations_restrictions_and_moves():
    rows = [" ".join(line.split()) for line in str(plans.restricted_plan()).splitlines()]
    assert rows[4:8] == ["1 a - 7.5 0.5", "b", "2 - - 0 8", "3 - c Press 6 2"]
    assert {"Together in one station: a, b", "From station 2 to 3: c (Press)"} <= set(rows)


@pytest.mark.parametrize("layout", ["u", "straight"])
@pytest.mark.parametrize("long_names", [False, True])
def test_a_long_line_fits_eighty_columns_and_shows_every_task(layout, long_names):
    text = str(plans.generated_plan(300, layout, long_names))
    assert max(map(len, text.splitlines())) <= 80
    assert set(range(1, 301)) <= set(map(int, re.findall(r"\d+", text)))


def test_names_stay_text():
    plan = plans.awkward_plan()
    for text in (str(plan), str(explain(plan.problem, 10))):
        assert all(name in text for name in plans.SHOWN)
        assert text.replace("\n", "").isprintable()
