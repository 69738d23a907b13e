"""From a row for each run to the paper's Tables IV and V."""

from collections.abc import Iterable, Sequence
from statistics import mean
from typing import Any, TypeAlias

import attrs

from ualbp.comparison.rows import Row, case_of
from ualbp.quantities import format_limit

_AVERAGED = ("stations", "smoothness_index", "efficiency", "gap", "seconds")

# By case and then by rule, the means over the seeds, or None where a run failed.
Cells: TypeAlias = dict[tuple[str, Any], dict[str, Row | None]]


@attrs.frozen
class Table:
    """Text to set in columns. Rows come in groups, and the first `labels` columns hold words."""

    title: str
    header: list[str]
    groups: list[list[list[str]]]
    labels: int


def cells(rows: Iterable[Row]) -> Cells:
    """Average each rule's runs on each case."""
    runs: dict[tuple[str, Any], dict[str, list[Row]]] = {}
    for row in rows:
        runs.setdefault(case_of(row), {}).setdefault(row["rule"], []).append(row)
    return {case: {rule: _means(each[rule]) for rule in each} for case, each in runs.items()}


def _means(runs: Sequence[Row]) -> Row | None:
    # The mean of the seeds that happened to work would flatter the rule.
    if any(run["error"] for run in runs):
        return None
    # statistics.mean is exact, so that equal runs still tie with a rule that ran once.
    means = {name: mean(run[name] for run in runs) for name in _AVERAGED}
    return means | {"bound": runs[0]["stations"] - runs[0]["gap"]}


def summary(by_case: Cells) -> list[Row]:
    """Return each rule's wins, gaps and run time."""
    best = [
        min(map(_rank, filter(None, by_rule.values())), default=None)
        for by_rule in by_case.values()
    ]
    rows = []
    for rule in next(iter(by_case.values()), ()):
        own = [by_rule[rule] for by_rule in by_case.values()]
        solved = [cell for cell in own if cell]
        gaps = [100 * cell["gap"] / cell["bound"] for cell in solved]
        rows.append(
            {
                "rule": rule,
                "wins": sum(_rank(c) == top for c, top in zip(own, best, strict=True) if c),
                "optimal": sum(cell["gap"] == 0 for cell in solved),
                "failed": len(own) - len(solved),
                "stations": round(sum(cell["stations"] for cell in solved), 9),
                "gap_percent": mean(gaps) if solved else None,
                "seconds": mean(cell["seconds"] for cell in solved) if solved else None,
            }
        )
    return rows


def _rank(cell: Row) -> tuple[float, float]:
    return cell["stations"], cell["smoothness_index"]


def tables(rows: Iterable[Row]) -> tuple[Table, Table]:
    """Return Table IV, with each case's bound, and Table V, with gaps and run times."""
    by_case = cells(rows)
    totals = summary(by_case)
    results = Table(
        "Table IV. Results by case and rule",
        ["Case", "Cycle time", "Measure", "Bound", *(total["rule"] for total in totals)],
        [_case_lines(*case, list(by_rule.values())) for case, by_rule in by_case.items()],
        labels=3,
    )
    lines = [
        [
            total["rule"],
            *(_count(total[name]) for name in ("wins", "optimal", "failed", "stations")),
            "-" if total["gap_percent"] is None else f"{total['gap_percent']:.2f}",
            "-" if total["seconds"] is None else f"{total['seconds']:.4f}",
        ]
        for total in totals
    ]
    header = ["Rule", "Wins", "Optimal", "Failed", "Stations", "Gap %", "Seconds"]
    cases = f"{len(by_case)} case{'s' * (len(by_case) != 1)}"
    return results, Table(f"Table V. Wins, gaps and run times over {cases}", header, [lines], 1)


def _case_lines(name: str, cycle_time: Any, own: list[Row | None]) -> list[list[str]]:
    bound = next((str(cell["bound"]) for cell in own if cell), "-")
    return [
        [name, format_limit(cycle_time), "Stations", bound]
        + [_count(cell["stations"]) if cell else "failed" for cell in own],
        ["", "", "Smoothness", "", *(f"{c['smoothness_index']:.4f}" if c else "" for c in own)],
        ["", "", "Efficiency %", "", *(f"{c['efficiency']:.2f}" if c else "" for c in own)],
    ]


def _count(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
