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


def is_two_sided(rows: Iterable[Row]) -> bool:
    """Whether a study counts operators as well as stations."""
    return any(row["layout"] == "two-sided" for row in rows)


def cells(rows: Iterable[Row]) -> Cells:
    """Average each rule's runs on each case."""
    runs: dict[tuple[str, Any], dict[str, list[Row]]] = {}
    # Each run's bound on operators holds for the plans with the fewest stations.
    bounds: dict[tuple[str, Any], int] = {}
    for row in rows:
        case = case_of(row)
        runs.setdefault(case, {}).setdefault(row["rule"], []).append(row)
        bounds[case] = max(
            bounds.get(case, 0), row.get("operator_bound") or row["lower_bound"] or 0
        )
    return {
        case: {rule: _means(each[rule], bounds[case]) for rule in each}
        for case, each in runs.items()
    }


def _means(runs: Sequence[Row], operator_bound: int) -> Row | None:
    # The mean of the seeds that happened to work would flatter the rule.
    if any(run["error"] for run in runs):
        return None
    # statistics.mean is exact, so that equal runs still tie with a rule that ran once.
    means = {name: mean(run[name] for run in runs) for name in _AVERAGED}
    # The rows of a study from an earlier version have no operators.
    means["operators"] = mean(run.get("operators") or run["stations"] for run in runs)
    return means | {"bound": runs[0]["stations"] - runs[0]["gap"], "operator_bound": operator_bound}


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
                "optimal": sum(
                    not c["gap"] and c["operators"] == c["operator_bound"] for c in solved
                ),
                "failed": len(own) - len(solved),
                "stations": round(sum(cell["stations"] for cell in solved), 9),
                "operators": round(sum(cell["operators"] for cell in solved), 9),
                "gap_percent": mean(gaps) if solved else None,
                "seconds": mean(cell["seconds"] for cell in solved) if solved else None,
            }
        )
    return rows


def _rank(cell: Row) -> tuple[float, float, float]:
    return cell["stations"], cell["operators"], cell["smoothness_index"]


def tables(rows: Sequence[Row], counted: str) -> tuple[Table, Table]:
    """Return Table IV, with each case's bound, and Table V, with gaps and run times.

    `counted` is the word for what the rows hold under "stations".
    """
    by_case = cells(rows)
    totals, sided = summary(by_case), is_two_sided(rows)
    counts = ["wins", "optimal", "failed", "stations", *["operators"] * sided]
    results = Table(
        "Table IV. Results by case and rule",
        ["Case", "Cycle time", "Measure", "Bound", *(total["rule"] for total in totals)],
        [
            _case_lines(*case, list(by_rule.values()), counted, sided)
            for case, by_rule in by_case.items()
        ],
        labels=3,
    )
    lines = [
        [
            total["rule"],
            *(_count(total[name]) for name in counts),
            "-" if total["gap_percent"] is None else f"{total['gap_percent']:.2f}",
            "-" if total["seconds"] is None else f"{total['seconds']:.4f}",
        ]
        for total in totals
    ]
    titles = ((counted if name == "stations" else name).title() for name in counts)
    header = ["Rule", *titles, "Gap %", "Seconds"]
    cases = f"{len(by_case)} case{'s' * (len(by_case) != 1)}"
    return results, Table(f"Table V. Wins, gaps and run times over {cases}", header, [lines], 1)


def _case_lines(
    name: str, cycle_time: Any, own: list[Row | None], counted: str, sided: bool
) -> list[list[str]]:
    least = next((str(cell["operator_bound"]) for cell in own if cell), "-")
    operators = ["", "", "Operators", least, *(_count(c["operators"]) if c else "" for c in own)]
    bound = next((str(cell["bound"]) for cell in own if cell), "-")
    return [
        [name, format_limit(cycle_time), counted.title(), bound]
        + [_count(cell["stations"]) if cell else "failed" for cell in own],
        *[operators] * sided,
        ["", "", "Smoothness", "", *(f"{c['smoothness_index']:.4f}" if c else "" for c in own)],
        ["", "", "Efficiency %", "", *(f"{c['efficiency']:.2f}" if c else "" for c in own)],
    ]


def _count(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
