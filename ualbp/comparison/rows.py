"""The record of one run."""

from typing import Any, TypeAlias

Row: TypeAlias = dict[str, Any]

# What a run finds out, with the type that each has in a row. None stands for "does not apply".
OUTCOME = {
    "seed": int,
    "stations": int,
    "smoothness_index": float,
    "efficiency": float,
    "lower_bound": int,
    "seconds": float,
    "operators": int,
    "operator_bound": int,
}
COLUMNS = (
    "case", "cycle_time", "rule", "seed", "stations", "smoothness_index", "efficiency",
    "lower_bound", "gap", "seconds", "error", "layout", "samples", "key", "operators",
    "operator_bound",
)  # fmt: skip


def case_of(row: Row) -> tuple[str, Any]:
    """Return what tells a row's case from the others."""
    return row["case"], row["cycle_time"]


def with_gaps(rows: list[Row]) -> list[Row]:
    """Give each row the stations that it has above the best bound of any run on its case."""
    bounds: dict[tuple[str, Any], int] = {}
    for row in rows:
        bounds[case_of(row)] = max(bounds.get(case_of(row), 0), row["lower_bound"] or 0)
    return [
        row if row["error"] else row | {"gap": row["stations"] - bounds[case_of(row)]}
        for row in rows
    ]
