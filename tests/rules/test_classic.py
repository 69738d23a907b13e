import csv
from fractions import Fraction

import pytest

from ualbp import explain, solve
from ualbp.io.read import read
from ualbp.rules import ctm_random_ties


# Worked out from Table III for tasks 1 and 12 of the paper's example, which has 50 of work.
@pytest.mark.parametrize(
    ("rule", "of_first", "of_last"),
    [
        ("spt", -5, -7),
        ("nis", (2, True, 0), (0, False, 11)),
        ("stn", 0, -11),
        ("rpw", 50, 7),
        ("g_pt_ub", (Fraction(5, 8), 0), (Fraction(7, 12), 11)),
        ("slb", -1, -5),
        ("mslk", 1 - 8, 5 - 12),
        ("nip", (0, 0), (3, 11)),
        ("sub", -8, -12),
        ("gns", (11, 0), (0, 11)),
        ("garpw", Fraction(50, 12), 7),
    ],
)
def test_scores_follow_table_iii(paper_example, rule, of_first, of_last):
    scores = explain(paper_example, rule=rule).steps[0].scores
    assert set(scores) == {(1, "front", of_first), (12, "back", of_last)}


def test_ctm_with_random_ties_takes_either_end_of_the_critical_path(paper_example):
    firsts = {explain(paper_example, rule=ctm_random_ties, seed=s).steps[0].task for s in range(10)}
    assert firsts == {1, 12}


@pytest.mark.parametrize(
    ("rule", "same_stations", "same_smoothness"),
    [
        ("ctm", 27, 8),
        ("spt", 30, 30),
        ("stn", 30, 30),
        ("rpw", 30, 24),
        ("slb", 30, 23),
        ("g_pt_ub", 30, 28),
        ("nip", 29, 26),
        ("gns", 29, 24),
        ("nis", 27, 19),
    ],
)
def test_agreement_with_table_iv(data_folder, rule, same_stations, same_smoothness):
    table = data_folder.parent / "paper" / "table4.csv"
    if not table.exists():
        pytest.skip(f"needs the paper's Table IV as {table}")
    rows = [row for row in csv.DictReader(table.read_text().splitlines()) if row["rule"] == rule]
    assert len(rows) == 30
    stations = smoothness = 0
    for row in rows:
        problem = read(data_folder / "scholl" / f"{row['graph']}.IN2")
        plan = solve(problem, int(row["cycle_time"]), rule=rule)
        if len(plan.stations) == int(row["stations"]):
            stations += 1
            printed = float(row["smoothness_index"])
            smoothness += plan.smoothness_index == pytest.approx(printed, rel=1e-4)
    assert stations >= same_stations
    assert smoothness >= same_smoothness
